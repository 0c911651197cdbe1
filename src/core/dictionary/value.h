/* The data types of CiA 301, and immutable values of them. */
#pragma once

#include <glib.h>

/* Numbered as in the dictionary. Any other number is treated as raw bytes. */
typedef enum {
    NT_BOOLEAN = 0x01,
    NT_INTEGER8 = 0x02,
    NT_INTEGER16 = 0x03,
    NT_INTEGER32 = 0x04,
    NT_UNSIGNED8 = 0x05,
    NT_UNSIGNED16 = 0x06,
    NT_UNSIGNED32 = 0x07,
    NT_REAL32 = 0x08,
    NT_VISIBLE_STRING = 0x09,
    NT_OCTET_STRING = 0x0A,
    NT_UNICODE_STRING = 0x0B,
    NT_TIME_OF_DAY = 0x0C,
    NT_TIME_DIFFERENCE = 0x0D,
    NT_DOMAIN = 0x0F,
    NT_INTEGER24 = 0x10,
    NT_REAL64 = 0x11,
    NT_INTEGER40 = 0x12,
    NT_INTEGER48 = 0x13,
    NT_INTEGER56 = 0x14,
    NT_INTEGER64 = 0x15,
    NT_UNSIGNED24 = 0x16,
    NT_UNSIGNED40 = 0x18,
    NT_UNSIGNED48 = 0x19,
    NT_UNSIGNED56 = 0x1A,
    NT_UNSIGNED64 = 0x1B,
} NtDataType;

typedef enum {
    NT_KIND_BYTES,
    NT_KIND_TEXT,
    NT_KIND_BOOLEAN,
    NT_KIND_SIGNED,
    NT_KIND_UNSIGNED,
    NT_KIND_REAL,
} NtDataKind;

NtDataKind nt_data_type_kind(NtDataType type);
gboolean nt_data_type_is_number(NtDataType type);
/* Bytes in an SDO; 0 where the length varies. */
gsize nt_data_type_size(NtDataType type);
/* The CiA name, such as "UNSIGNED32"; "DOMAIN" for a type that CiA 301 does not define. */
const char *nt_data_type_name(NtDataType type);
/* The type of this kind and size, such as NT_UNSIGNED16; 0 where there is none. */
NtDataType nt_data_type_find(NtDataKind kind, gsize size);
/* Reads a CiA name or a short one: bool, i8…i64, u8…u64, r32, r64, vs, os, us, domain. */
gboolean nt_data_type_parse(const char *text, NtDataType *type, GError **error);

/* Counted by reference, and safe to share between threads. NULL stands for no value. */
typedef struct NtValue NtValue;

NtValue *nt_value_ref(NtValue *value);
/* Accepts NULL. */
void nt_value_unref(NtValue *value);

/* From bytes as they are on the wire. A number is cut to its width; a shorter one is extended by
 * its sign. Returns NULL where the bytes cannot be a value of the type. */
NtValue *nt_value_new_from_bytes(NtDataType type, const void *data, gsize size);
/* For number types. Keeps the low bits of an integer. */
NtValue *nt_value_new_int(NtDataType type, gint64 number);
/* For number types. Rounds half away from zero, and fails outside the type's range. */
NtValue *nt_value_new_number(NtDataType type, double number, GError **error);
/* Reads a raw value as people type it, whatever the locale: 31, 0x1F, 1Fh, 2.5, 2,5, true, text,
 * or hexadecimal bytes. What is ambiguous or does not fit is refused with the reason. */
NtValue *nt_value_parse(NtDataType type, const char *text, GError **error);

NtDataType nt_value_get_type(const NtValue *value);
/* The bytes as they are on the wire. */
const guint8 *nt_value_get_data(const NtValue *value, gsize *size);
/* The first eight of them, as a little-endian number. */
guint64 nt_value_get_bits(const NtValue *value);
GBytes *nt_value_to_bytes(const NtValue *value);
/* Both give 0 for NULL and for what is not a number. */
gint64 nt_value_get_int(const NtValue *value);
double nt_value_get_number(const NtValue *value);
/* Accepts NULL. Text is compared up to its NUL, since devices pad it. */
gboolean nt_value_equal(const NtValue *a, const NtValue *b);
/* Orders two numbers of one type exactly: negative, zero or positive. */
int nt_value_compare(const NtValue *a, const NtValue *b);

/* Raw and independent of the locale: numbers in decimal, text up to its NUL as valid UTF-8 without
 * control codes, bytes in hexadecimal. */
char *nt_value_to_string(const NtValue *value);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtValue, nt_value_unref)
