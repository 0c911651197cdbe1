/* The objects of a device as its EDS or DCF describes them. Immutable once read, counted by
 * reference, and safe to share between threads. It owns every object and entry that it returns.
 */
#pragma once

#include "core/base/address.h"
#include "core/dictionary/value.h"

typedef struct NtDictionary NtDictionary;
typedef struct NtObject NtObject;

typedef enum {
    NT_ACCESS_RO,
    NT_ACCESS_WO,
    NT_ACCESS_RW,
    NT_ACCESS_RWR, /* writable, and mappable into a TPDO */
    NT_ACCESS_RWW, /* writable, and mappable into an RPDO */
    NT_ACCESS_CONST,
} NtAccess;

typedef enum {
    NT_OBJECT_VARIABLE,
    NT_OBJECT_ARRAY,
    NT_OBJECT_RECORD,
} NtObjectKind;

/* A value as a file states it, perhaps as an offset from the node ID. */
typedef struct {
    NtValue *value; /* NULL where absent */
    gboolean adds_node_id;
    gboolean unreadable; /* the file gives something that is no value of the type */
} NtStated;

typedef struct {
    NtAddress address;
    const NtObject *object;
    const char *name;
    NtDataType type;
    NtAccess access;
    gboolean mappable;
    NtStated default_value;
    NtStated configured; /* a DCF's ParameterValue */
    NtStated low_limit;
    NtStated high_limit;
} NtEntry;

struct NtObject {
    guint16 index;
    NtObjectKind kind;
    const char *name;
    const NtEntry *entries; /* by sub-index; one for a variable */
    guint n_entries;
};

typedef enum {
    NT_IDENTITY_DEVICE_TYPE = 1 << 0,
    NT_IDENTITY_VENDOR = 1 << 1,
    NT_IDENTITY_PRODUCT = 1 << 2,
    NT_IDENTITY_REVISION = 1 << 3,
    NT_IDENTITY_SERIAL = 1 << 4,
} NtIdentityField;

/* Objects 1000h, 1018h and 1008h, of which a device may lack any. */
typedef struct {
    guint known; /* NtIdentityField */
    guint32 device_type;
    guint32 vendor;
    guint32 product;
    guint32 revision;
    guint32 serial;
    char name[128]; /* safe to show; empty where unknown */
} NtIdentity;

typedef struct {
    const char *vendor_name;  /* never NULL */
    const char *product_name; /* never NULL */
    NtIdentity identity;
    guint8 node_id;     /* a DCF's own, else 0 */
    guint32 bit_rate;   /* a DCF's own in bit/s, else 0 */
    guint8 granularity; /* of PDO mappings in bits; 0 where they are fixed */
    guint8 dummy_types; /* bit n is set where data type n may be mapped as a dummy */
    gboolean has_lss;
} NtDeviceInfo;

/* Where code that needs other objects' present values finds them. `get` returns a borrowed value,
 * or NULL where none is known. */
typedef struct {
    NtValue *(*get)(gpointer data, NtAddress address);
    gpointer data;
} NtValueSource;

NtDictionary *nt_dictionary_ref(NtDictionary *self);
void nt_dictionary_unref(NtDictionary *self);

const NtDeviceInfo *nt_dictionary_get_info(const NtDictionary *self);
/* Both lists are in dictionary order, so an entry's position can index an array of values. */
const NtObject *nt_dictionary_get_objects(const NtDictionary *self, guint *n_objects);
const NtEntry *nt_dictionary_get_entries(const NtDictionary *self, guint *n_entries);
const NtObject *nt_dictionary_find_object(const NtDictionary *self, guint16 index);
const NtEntry *nt_dictionary_find(const NtDictionary *self, NtAddress address);

/* Returns a new reference, or NULL where the value is absent. */
NtValue *nt_stated_resolve(const NtStated *stated, guint8 node_id);

/* The configured value, else the default: a new reference, or NULL. */
NtValue *nt_entry_resolve(const NtEntry *entry, guint8 node_id);
gboolean nt_entry_is_readable(const NtEntry *entry);
gboolean nt_entry_is_writable(const NtEntry *entry);
/* Checks a value against the entry's limits. */
gboolean nt_entry_check(const NtEntry *entry, guint8 node_id, const NtValue *value, GError **error);

/* As an EDS spells it: "ro", "rww"… */
const char *nt_access_name(NtAccess access);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtDictionary, nt_dictionary_unref)
