#include "core/dictionary/value.h"

#include "core/base/error.h"
#include "core/base/text.h"

#include <glib/gi18n-lib.h>

typedef struct {
    const char *name;
    const char *short_name;
    NtDataKind kind;
    guint8 size;
} TypeInfo;

static const TypeInfo types[] = {
    [NT_BOOLEAN] = {"BOOLEAN", "bool", NT_KIND_BOOLEAN, 1},
    [NT_INTEGER8] = {"INTEGER8", "i8", NT_KIND_SIGNED, 1},
    [NT_INTEGER16] = {"INTEGER16", "i16", NT_KIND_SIGNED, 2},
    [NT_INTEGER24] = {"INTEGER24", "i24", NT_KIND_SIGNED, 3},
    [NT_INTEGER32] = {"INTEGER32", "i32", NT_KIND_SIGNED, 4},
    [NT_INTEGER40] = {"INTEGER40", "i40", NT_KIND_SIGNED, 5},
    [NT_INTEGER48] = {"INTEGER48", "i48", NT_KIND_SIGNED, 6},
    [NT_INTEGER56] = {"INTEGER56", "i56", NT_KIND_SIGNED, 7},
    [NT_INTEGER64] = {"INTEGER64", "i64", NT_KIND_SIGNED, 8},
    [NT_UNSIGNED8] = {"UNSIGNED8", "u8", NT_KIND_UNSIGNED, 1},
    [NT_UNSIGNED16] = {"UNSIGNED16", "u16", NT_KIND_UNSIGNED, 2},
    [NT_UNSIGNED24] = {"UNSIGNED24", "u24", NT_KIND_UNSIGNED, 3},
    [NT_UNSIGNED32] = {"UNSIGNED32", "u32", NT_KIND_UNSIGNED, 4},
    [NT_UNSIGNED40] = {"UNSIGNED40", "u40", NT_KIND_UNSIGNED, 5},
    [NT_UNSIGNED48] = {"UNSIGNED48", "u48", NT_KIND_UNSIGNED, 6},
    [NT_UNSIGNED56] = {"UNSIGNED56", "u56", NT_KIND_UNSIGNED, 7},
    [NT_UNSIGNED64] = {"UNSIGNED64", "u64", NT_KIND_UNSIGNED, 8},
    [NT_REAL32] = {"REAL32", "r32", NT_KIND_REAL, 4},
    [NT_REAL64] = {"REAL64", "r64", NT_KIND_REAL, 8},
    [NT_VISIBLE_STRING] = {"VISIBLE_STRING", "vs", NT_KIND_TEXT, 0},
    [NT_UNICODE_STRING] = {"UNICODE_STRING", "us", NT_KIND_TEXT, 0},
    [NT_OCTET_STRING] = {"OCTET_STRING", "os", NT_KIND_BYTES, 0},
    [NT_TIME_OF_DAY] = {"TIME_OF_DAY", "t", NT_KIND_BYTES, 6},
    [NT_TIME_DIFFERENCE] = {"TIME_DIFFERENCE", "td", NT_KIND_BYTES, 6},
    [NT_DOMAIN] = {"DOMAIN", "d", NT_KIND_BYTES, 0},
};

static const TypeInfo *get_info(NtDataType type)
{
    gboolean known = (guint)type < G_N_ELEMENTS(types) && types[type].name != NULL;
    return &types[known ? type : NT_DOMAIN];
}

NtDataKind nt_data_type_kind(NtDataType type)
{
    return get_info(type)->kind;
}

gboolean nt_data_type_is_number(NtDataType type)
{
    NtDataKind kind = nt_data_type_kind(type);
    return kind != NT_KIND_BYTES && kind != NT_KIND_TEXT;
}

gsize nt_data_type_size(NtDataType type)
{
    return get_info(type)->size;
}

const char *nt_data_type_name(NtDataType type)
{
    return get_info(type)->name;
}

NtDataType nt_data_type_find(NtDataKind kind, gsize size)
{
    for (guint i = 0; i < G_N_ELEMENTS(types); i++) {
        if (types[i].name != NULL && types[i].kind == kind && types[i].size == size)
            return i;
    }
    return 0;
}

gboolean nt_data_type_parse(const char *text, NtDataType *type, GError **error)
{
    for (guint i = 0; i < G_N_ELEMENTS(types); i++) {
        if (types[i].name != NULL && (g_ascii_strcasecmp(text, types[i].name) == 0 ||
                                      g_ascii_strcasecmp(text, types[i].short_name) == 0)) {
            *type = i;
            return TRUE;
        }
    }

    g_autofree char *quote = nt_text_sanitize(text, -1);
    g_set_error(
        error, NT_ERROR, NT_ERROR_SYNTAX,
        _("“%s” is not a data type: write bool, i8 to i64, u8 to u64, r32, r64, vs, os, us, "
          "domain, or a name such as UNSIGNED32"),
        quote);
    return FALSE;
}
