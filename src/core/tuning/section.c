#include "core/tuning/section.h"

#include "core/base/error.h"

#include <glib/gi18n-lib.h>

const char *nt_section_get(NtSection section, const char *key)
{
    const char *text = nt_profile_get_string(section.profile, section.name, key);

    return text != NULL && *text != '\0' ? text : NULL;
}

gboolean nt_section_blame(NtSection section, const char *key, GError **error)
{
    g_prefix_error(error, "%s.profile: [%s]%s%s: ", nt_profile_get_name(section.profile),
                   section.name, key != NULL ? " " : "", key != NULL ? key : "");
    return FALSE;
}

int nt_find_word(const char *const *words, const char *word)
{
    for (int i = 0; words[i] != NULL; i++) {
        if (g_ascii_strcasecmp(words[i], word) == 0)
            return i;
    }
    return -1;
}

gboolean nt_section_check_keys(NtSection section, const char *const *keys, GError **error)
{
    g_auto(GStrv) present = nt_profile_list_keys(section.profile, section.name);

    for (guint i = 0; present[i] != NULL; i++) {
        if (nt_find_word(keys, present[i]) < 0) {
            g_autofree char *known = g_strjoinv(", ", (GStrv)keys);

            g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX,
                        _("There is no such key. The keys are: %s."), known);
            return nt_section_blame(section, present[i], error);
        }
    }
    return TRUE;
}

gboolean nt_section_get_word(NtSection section, const char *key, const char *const *words,
                             int *position, GError **error)
{
    const char *text = nt_section_get(section, key);

    *position = text != NULL ? nt_find_word(words, text) : 0;
    if (*position >= 0)
        return TRUE;

    g_autofree char *known = g_strjoinv(", ", (GStrv)words);

    g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX, _("It must be one of: %s."), known);
    return nt_section_blame(section, key, error);
}

gboolean nt_pattern_match_entry(const NtPattern *pattern, const NtEntry *entry,
                                NtBindings *bindings)
{
    if (!pattern->has_sub && NT_ADDRESS_SUB(entry->address) == 0 &&
        entry->object->kind != NT_OBJECT_VARIABLE)
        return FALSE;
    return nt_pattern_match(pattern, entry->address, bindings);
}

GArray *nt_addresses_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(NtAddress));
}

void nt_addresses_add(GArray *addresses, NtAddress address)
{
    if (address == 0)
        return;
    for (guint i = 0; i < addresses->len; i++) {
        if (g_array_index(addresses, NtAddress, i) == address)
            return;
    }
    g_array_append_val(addresses, address);
}

static int compare_addresses(gconstpointer a, gconstpointer b)
{
    NtAddress left = *(const NtAddress *)a;
    NtAddress right = *(const NtAddress *)b;

    return (left > right) - (left < right);
}

void nt_addresses_sort(GArray *addresses)
{
    g_array_sort(addresses, compare_addresses);
}
