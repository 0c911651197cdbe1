/* What a device's objects mean, from a profile and those that it extends (docs/profiles.md).
 * Immutable, counted by reference, and safe to share between threads.
 */
#pragma once

#include "core/dictionary/condition.h"
#include "core/dictionary/led-table.h"
#include "core/dictionary/meaning.h"

typedef struct NtProfile NtProfile;

/* Returns a new reference to the profile that an Extends key names. */
typedef NtProfile *(*NtProfileLookup)(const char *name, gpointer data, GError **error);

/* `name` is the file's name without ".profile". Most callers want nt_library_parse_profile(). */
NtProfile *nt_profile_new(const char *name, GBytes *bytes, NtProfileLookup lookup, gpointer data,
                          GError **error);
NtProfile *nt_profile_ref(NtProfile *self);
void nt_profile_unref(NtProfile *self);

const char *nt_profile_get_name(const NtProfile *self);
/* The device's name for people; the profile's name where it gives none. */
const char *nt_profile_get_title(const NtProfile *self);
/* Both borrowed: the file that it was read from, and the profile that it extends or NULL. */
GBytes *nt_profile_get_bytes(const NtProfile *self);
NtProfile *nt_profile_get_parent(const NtProfile *self);
/* Whether it is, or extends, the profile of this name, such as "cia404". */
gboolean nt_profile_is_a(const NtProfile *self, const char *name);

/* How well [Identity] fits: 0 for not at all, more for better. `product_name` is an EDS's, or NULL.
 */
guint nt_profile_match(const NtProfile *self, const NtIdentity *identity, const char *product_name);
/* The object whose value chooses among the device's EDS files, or 0. */
NtAddress nt_profile_get_variant_object(const NtProfile *self);
/* The library name of the EDS for a value of that object, or NULL. */
const char *nt_profile_get_variant(const NtProfile *self, gint64 value);

typedef struct {
    guint request_gap_ms; /* between SDO requests */
    guint store_timeout_ms;
    guint boot_time_ms;
    gboolean store_needs_pre_operational; /* restoring too */
    gboolean restore_resets;              /* the device restarts by itself after 1011h */
} NtTiming;

const NtTiming *nt_profile_get_timing(const NtProfile *self);

const NtLedTable *nt_profile_get_leds(const NtProfile *self);

/* `values` gives the other objects' present values, and may be NULL. */
void nt_profile_describe(const NtProfile *self, const NtEntry *entry, const NtValueSource *values,
                         NtMeaning *meaning);
/* The addresses (NtAddress) whose values the entry's meaning depends on, given those known so far.
 * Ask again when one arrives or changes, since it may lead to more. */
GArray *nt_profile_list_dependencies(const NtProfile *self, const NtEntry *entry,
                                     const NtValueSource *values);

/* The device's own words for an EMCY, or NULL where it has none. `maker` holds those of the frame's
 * bytes 3 to 7 that it has. `assumed` may be NULL. */
char *nt_profile_describe_emcy(const NtProfile *self, guint16 code, const guint8 *maker,
                               gsize maker_size, gboolean *assumed);
/* The same for an entry of 1003h. */
char *nt_profile_describe_error_field(const NtProfile *self, guint32 field, gboolean *assumed);
/* What tells apart the faults of one code: the bytes that those words give as numbers, such as a
 * channel's. Flags do not, since each EMCY repeats all that are set. */
#define NT_EMCY_NO_CHANNEL (-1)
gint64 nt_profile_get_emcy_channel(const NtProfile *self, guint16 code, const guint8 *maker,
                                   gsize maker_size);

/* Any section, for the layers that give it a meaning. Names ignore letter case. A profile's keys
 * replace those of the one it extends, whose sections and keys are listed first. */

/* The sections whose first word is `kind`, or all for NULL. Free the lists with g_strfreev(). */
GStrv nt_profile_list_sections(const NtProfile *self, const char *kind);
GStrv nt_profile_list_keys(const NtProfile *self, const char *section);
/* As written, or NULL where absent. */
const char *nt_profile_get_string(const NtProfile *self, const char *section, const char *key);
/* Translated, or NULL where absent. */
const char *nt_profile_get_text(const NtProfile *self, const char *section, const char *key);
/* Split at semicolons and trimmed; empty where absent. */
GStrv nt_profile_get_list(const NtProfile *self, const char *section, const char *key);
/* Both leave the result alone where the key is absent, and fail where it cannot be read. */
gboolean nt_profile_get_int(const NtProfile *self, const char *section, const char *key,
                            gint64 *number, GError **error);
gboolean nt_profile_get_boolean(const NtProfile *self, const char *section, const char *key,
                                gboolean *flag, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtProfile, nt_profile_unref)
