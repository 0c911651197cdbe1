/* A range takes a few bytes to write, and may tie every entry to every other. */
#include "core/base/error.h"
#include "core/base/input-limits.h"
#include "core/tuning/rules-private.h"

#include <glib/gi18n-lib.h>

static guint64 count_subjects(const NtRules *self, const NtRule *rule)
{
    guint n_entries = 0;
    const NtEntry *entries = nt_dictionary_get_entries(self->dictionary, &n_entries);
    guint64 count = 0;

    for (guint i = 0; i < n_entries; i++) {
        NtBindings bindings;

        count += nt_rule_fits(rule, &entries[i], &bindings);
    }
    return count;
}

/* Stops soon after the limit. */
static guint64 count_resets(const NtRules *self, const NtRule *effect)
{
    guint n_entries = 0;
    const NtEntry *entries = nt_dictionary_get_entries(self->dictionary, &n_entries);
    const GPtrArray *presets = self->rules[NT_RULE_PRESET];
    guint64 count = effect->assignments->len;

    for (guint r = 0; r < effect->resets->len && count <= NT_LIMIT_PROFILE_RESETS; r++) {
        const NtReset *reset = &g_array_index(effect->resets, NtReset, r);

        count += !reset->is_pattern;
        for (guint i = 0; reset->is_pattern && i < n_entries; i++)
            count += nt_entry_is_writable(&entries[i]) &&
                     nt_pattern_match(&reset->pattern, entries[i].address, NULL);
    }
    for (guint i = 0; effect->preset != NULL && i < presets->len; i++) {
        const NtRule *preset = presets->pdata[i];

        count += g_str_equal(preset->preset, effect->preset) ? preset->assignments->len : 0;
    }
    return count;
}

gboolean nt_rules_check_reach(const NtRules *self, GError **error)
{
    const char *name = nt_profile_get_name(nt_datasheet_get_profile(self->datasheet));
    const GPtrArray *orders = self->rules[NT_RULE_ORDER];
    const GPtrArray *effects = self->rules[NT_RULE_EFFECT];
    guint64 n_ties = 0;

    for (guint i = 0; i < orders->len && n_ties <= NT_LIMIT_PROFILE_TIES; i++) {
        const NtRule *order = orders->pdata[i];

        n_ties += count_subjects(self, order) * MAX(order->then->len, 1);
    }
    for (guint i = 0; i < effects->len && n_ties <= NT_LIMIT_PROFILE_TIES; i++) {
        guint64 n_resets = count_resets(self, effects->pdata[i]);

        if (n_resets > NT_LIMIT_PROFILE_RESETS) {
            g_set_error(error, NT_ERROR, NT_ERROR_TOO_LARGE,
                        _("%s.profile: An [Effect] resets more entries than the limit of %d."),
                        name, NT_LIMIT_PROFILE_RESETS);
            return FALSE;
        }
        n_ties += count_subjects(self, effects->pdata[i]) * n_resets;
    }
    if (n_ties > NT_LIMIT_PROFILE_TIES)
        g_set_error(
            error, NT_ERROR, NT_ERROR_TOO_LARGE,
            _("%s.profile: [Order] and [Effect] sections tie more pairs of entries together "
              "than the limit of %d. Narrow their ranges."),
            name, NT_LIMIT_PROFILE_TIES);
    return n_ties <= NT_LIMIT_PROFILE_TIES;
}
