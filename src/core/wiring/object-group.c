#include "core/wiring/object-group.h"

#include "core/base/error.h"
#include "core/tuning/section.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define HEADING_WORD "Group"

static void group_free(gpointer data)
{
    NtObjectGroup *group = data;

    g_free(group->name);
    g_free(group->label);
    g_ptr_array_unref(group->entries);
    g_free(group);
}

NtObjectGroup *nt_object_groups_find(const GPtrArray *groups, const char *name)
{
    for (guint i = 0; groups != NULL && i < groups->len; i++) {
        NtObjectGroup *group = groups->pdata[i];
        if (g_str_equal(group->name, name))
            return group;
    }
    return NULL;
}

static NtObjectGroup *find_or_add(GPtrArray *groups, const char *name)
{
    NtObjectGroup *group = nt_object_groups_find(groups, name);

    if (group == NULL) {
        group = g_new(NtObjectGroup, 1);
        *group = (NtObjectGroup){g_strdup(name), g_strdup(name), g_ptr_array_new()};
        g_ptr_array_add(groups, group);
    }
    return group;
}

static gboolean add_entries(NtObjectGroup *group, const NtDictionary *dictionary, const char *text,
                            GError **error)
{
    guint n_entries = 0;
    const NtEntry *entries = nt_dictionary_get_entries(dictionary, &n_entries);
    NtPattern pattern;

    if (!nt_pattern_parse(text, &pattern, error))
        return FALSE;

    for (guint i = 0; i < n_entries; i++) {
        NtBindings bindings = {0};
        if (!nt_pattern_match_entry(&pattern, &entries[i], &bindings) ||
            g_ptr_array_find(group->entries, &entries[i], NULL))
            continue;

        if (group->entries->len == NT_GROUP_MAX_ENTRIES) {
            g_set_error(error, NT_ERROR, NT_ERROR_TOO_LARGE,
                        _("A group can have at most %u entries."), NT_GROUP_MAX_ENTRIES);
            return FALSE;
        }
        g_ptr_array_add(group->entries, (gpointer)&entries[i]);
    }
    return TRUE;
}

static gboolean read_section(GPtrArray *groups, NtSection section, const NtDictionary *dictionary,
                             GError **error)
{
    static const char *const keys[] = {"Label", "Objects", NULL};
    g_autofree char *name = g_strchug(g_ascii_strdown(section.name + strlen(HEADING_WORD), -1));
    g_auto(GStrv) patterns = nt_profile_get_list(section.profile, section.name, "Objects");

    name[strcspn(name, " \t")] = '\0';
    if (*name == '\0') {
        g_set_error_literal(error, NT_ERROR, NT_ERROR_SYNTAX,
                            _("A group needs a name, as in [Group start-up]."));
        return nt_section_blame(section, NULL, error);
    }
    if (!nt_section_check_keys(section, keys, error))
        return FALSE;

    NtObjectGroup *group = find_or_add(groups, name);
    if (nt_section_get(section, "Label") != NULL) {
        g_free(group->label);
        group->label = g_strdup(nt_profile_get_text(section.profile, section.name, "Label"));
    }
    for (guint i = 0; patterns[i] != NULL; i++) {
        if (!add_entries(group, dictionary, patterns[i], error))
            return nt_section_blame(section, "Objects", error);
    }
    return TRUE;
}

GPtrArray *nt_object_groups_list(NtDatasheet *datasheet, GError **error)
{
    const NtProfile *profile = nt_datasheet_get_profile(datasheet);
    g_auto(GStrv) sections = nt_profile_list_sections(profile, HEADING_WORD);
    g_autoptr(GPtrArray) groups = g_ptr_array_new_with_free_func(group_free);

    for (guint i = 0; sections[i] != NULL; i++) {
        if (!read_section(groups, (NtSection){profile, sections[i]},
                          nt_datasheet_get_dictionary(datasheet), error))
            return NULL;
    }
    for (guint i = groups->len; i-- > 0;) {
        const NtObjectGroup *group = groups->pdata[i];
        if (group->entries->len == 0)
            g_ptr_array_remove_index(groups, i);
    }
    return g_steal_pointer(&groups);
}
