/* Reads the [Limit], [Order], [Effect] and [Preset] sections of a profile. */
#include "core/base/error.h"
#include "core/tuning/rules-private.h"
#include "core/tuning/section.h"

#include <glib/gi18n-lib.h>

static NtRule *rule_new(void)
{
    NtRule *rule = g_new0(NtRule, 1);

    rule->patterns = g_array_new(FALSE, FALSE, sizeof(NtPattern));
    rule->values = g_array_new(FALSE, FALSE, sizeof(gint64));
    rule->then = g_array_new(FALSE, FALSE, sizeof(NtReference));
    rule->assignments = g_array_new(FALSE, FALSE, sizeof(NtAssignment));
    rule->resets = g_array_new(FALSE, FALSE, sizeof(NtReset));
    rule->certain = TRUE;
    return rule;
}

static void rule_free(gpointer data)
{
    NtRule *rule = data;

    g_array_unref(rule->patterns);
    g_array_unref(rule->values);
    g_array_unref(rule->then);
    g_array_unref(rule->assignments);
    g_array_unref(rule->resets);
    nt_condition_free(rule->condition);
    nt_condition_free(rule->on_flip);
    g_free(rule->preset);
    g_free(rule);
}

/* Each of these reads one item of a key's value into the rule. */
typedef gboolean (*ItemReader)(NtRule *rule, const char *text, GError **error);

/* As in conditions, a reference needs its sub-index, to tell it from a number. */
static gboolean parse_operand(const char *text, NtOperand *operand, GError **error)
{
    if (strchr(text, ':') != NULL) {
        operand->kind = NT_OPERAND_REFERENCE;
        return nt_reference_parse(text, &operand->reference, error);
    }
    operand->kind = NT_OPERAND_NUMBER;
    return nt_profile_number_parse(text, &operand->number, error);
}

static gboolean read_min(NtRule *rule, const char *text, GError **error)
{
    return parse_operand(text, &rule->min, error);
}

static gboolean read_max(NtRule *rule, const char *text, GError **error)
{
    return parse_operand(text, &rule->max, error);
}

static gboolean read_value(NtRule *rule, const char *text, GError **error)
{
    gint64 number;

    if (!nt_profile_number_parse(text, &number, error))
        return FALSE;
    g_array_append_val(rule->values, number);
    return TRUE;
}

static gboolean read_gap(NtRule *rule, const char *text, GError **error)
{
    g_auto(GStrv) ends = g_strsplit(text, "..", 2);

    if (g_strv_length(ends) != 2 || rule->has_gap) {
        g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX, _("It must be one range, such as 1..9."));
        return FALSE;
    }
    rule->has_gap = TRUE;
    return nt_profile_number_parse(g_strstrip(ends[0]), &rule->gap[0], error) &&
           nt_profile_number_parse(g_strstrip(ends[1]), &rule->gap[1], error);
}

static gboolean read_then(NtRule *rule, const char *text, GError **error)
{
    NtReference reference;

    if (!nt_reference_parse(text, &reference, error))
        return FALSE;
    g_array_append_val(rule->then, reference);
    return TRUE;
}

static gboolean read_assignment(NtRule *rule, const char *text, GError **error)
{
    g_auto(GStrv) sides = g_strsplit(text, "=", 2);
    NtAssignment assignment = {0};

    if (g_strv_length(sides) != 2) {
        g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX,
                    _("“%s” is not an entry and its value, such as 2100:s=0."), text);
        return FALSE;
    }
    if (!nt_reference_parse(g_strstrip(sides[0]), &assignment.target, error) ||
        !parse_operand(g_strstrip(sides[1]), &assignment.value, error))
        return FALSE;
    g_array_append_val(rule->assignments, assignment);
    return TRUE;
}

static gboolean read_reset(NtRule *rule, const char *text, gboolean to_default, GError **error)
{
    NtReset reset = {.to_default = to_default};

    reset.is_pattern = nt_pattern_parse(text, &reset.pattern, NULL);
    if (!reset.is_pattern && !nt_reference_parse(text, &reset.reference, error))
        return FALSE;
    g_array_append_val(rule->resets, reset);
    return TRUE;
}

static gboolean read_default(NtRule *rule, const char *text, GError **error)
{
    return read_reset(rule, text, TRUE, error);
}

static gboolean read_forget(NtRule *rule, const char *text, GError **error)
{
    return read_reset(rule, text, FALSE, error);
}

static gboolean read_preset(NtRule *rule, const char *text, GError **error)
{
    g_free(rule->preset);
    rule->preset = g_ascii_strdown(text, -1);
    return TRUE;
}

static gboolean read_on_flip(NtRule *rule, const char *text, GError **error)
{
    nt_condition_free(rule->on_flip);
    rule->on_flip = nt_condition_parse(text, error);
    return rule->on_flip != NULL;
}

static gboolean read_pattern(NtRule *rule, const char *text, GError **error)
{
    NtPattern pattern;

    if (!nt_pattern_parse(text, &pattern, error))
        return FALSE;
    g_array_append_val(rule->patterns, pattern);
    return TRUE;
}

static const char *const kind_words[NT_N_RULE_KINDS] = {"Limit", "Order", "Effect", "Preset"};

/* A key without a reader is a flag, at that offset in the rule. */
static const struct {
    NtRuleKind kind;
    const char *name;
    ItemReader read;
    glong flag;
} keys[] = {
    {NT_RULE_LIMIT, "Min", read_min, 0},
    {NT_RULE_LIMIT, "Max", read_max, 0},
    {NT_RULE_LIMIT, "Values", read_value, 0},
    {NT_RULE_LIMIT, "Except", read_gap, 0},
    {NT_RULE_LIMIT, "FromSource", NULL, G_STRUCT_OFFSET(NtRule, from_source)},
    {NT_RULE_LIMIT, "OnWrite", NULL, G_STRUCT_OFFSET(NtRule, on_write)},
    {NT_RULE_ORDER, "Then", read_then, 0},
    {NT_RULE_ORDER, "Strict", NULL, G_STRUCT_OFFSET(NtRule, strict)},
    {NT_RULE_EFFECT, "Set", read_assignment, 0},
    {NT_RULE_EFFECT, "Preset", read_preset, 0},
    {NT_RULE_EFFECT, "Default", read_default, 0},
    {NT_RULE_EFFECT, "Forget", read_forget, 0},
    {NT_RULE_EFFECT, "OnFlip", read_on_flip, 0},
    {NT_RULE_EFFECT, "OnChange", NULL, G_STRUCT_OFFSET(NtRule, on_change)},
    {NT_RULE_EFFECT, "Spread", NULL, G_STRUCT_OFFSET(NtRule, spread)},
    {NT_RULE_EFFECT, "Certain", NULL, G_STRUCT_OFFSET(NtRule, certain)},
    {NT_RULE_PRESET, "Set", read_assignment, 0},
};

static gboolean read_keys(NtSection section, NtRuleKind kind, NtRule *rule, GError **error)
{
    const char *names[G_N_ELEMENTS(keys) + 1] = {NULL};
    guint n_names = 0;

    for (guint k = 0; k < G_N_ELEMENTS(keys); k++) {
        if (keys[k].kind != kind)
            continue;
        names[n_names++] = keys[k].name;
        if (keys[k].read == NULL) {
            if (!nt_profile_get_boolean(section.profile, section.name, keys[k].name,
                                        G_STRUCT_MEMBER_P(rule, keys[k].flag), error))
                return FALSE;
            continue;
        }

        g_auto(GStrv) items = nt_profile_get_list(section.profile, section.name, keys[k].name);

        for (guint i = 0; items[i] != NULL; i++) {
            if (!keys[k].read(rule, items[i], error))
                return nt_section_blame(section, keys[k].name, error);
        }
    }
    return nt_section_check_keys(section, names, error);
}

/* "Kind SUBJECT, … when CONDITION" */
static gboolean read_heading(const char *heading, NtRuleKind kind, NtRule *rule, GError **error)
{
    static const char separator[] = " when ";
    g_autofree char *subjects = g_strdup(heading + strlen(kind_words[kind]));
    char *when = strcasestr(subjects, separator);

    if (when != NULL) {
        rule->condition = nt_condition_parse(when + strlen(separator), error);
        if (rule->condition == NULL)
            return FALSE;
        *when = '\0';
    }
    if (*g_strstrip(subjects) == '\0') {
        g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX,
                    _("The heading does not say what the section is for."));
        return FALSE;
    }
    if (kind == NT_RULE_PRESET)
        return read_preset(rule, subjects, error);

    g_auto(GStrv) items = g_strsplit(subjects, ",", -1);

    for (guint i = 0; items[i] != NULL; i++) {
        if (!read_pattern(rule, g_strstrip(items[i]), error))
            return FALSE;
    }
    return TRUE;
}

static gboolean check_preset(const NtRules *self, const char *name, GError **error)
{
    const GPtrArray *presets = self->rules[NT_RULE_PRESET];

    for (guint i = 0; i < presets->len; i++) {
        if (g_str_equal(((const NtRule *)presets->pdata[i])->preset, name))
            return TRUE;
    }
    g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX, _("There is no section [Preset %s]."), name);
    return FALSE;
}

static gboolean read_sections(NtRules *self, NtRuleKind kind, GError **error)
{
    const NtProfile *profile = nt_datasheet_get_profile(self->datasheet);
    g_auto(GStrv) names = nt_profile_list_sections(profile, kind_words[kind]);

    for (guint i = 0; names[i] != NULL; i++) {
        NtSection section = {profile, names[i]};
        NtRule *rule = rule_new();

        g_ptr_array_add(self->rules[kind], rule);
        if (!read_heading(names[i], kind, rule, error))
            return nt_section_blame(section, NULL, error);
        if (!read_keys(section, kind, rule, error))
            return FALSE;
        if (kind == NT_RULE_EFFECT && rule->preset != NULL &&
            !check_preset(self, rule->preset, error))
            return nt_section_blame(section, "Preset", error);
    }
    return TRUE;
}

static void chain_clear(gpointer data)
{
    g_array_unref(((NtChain *)data)->addresses);
}

static void chain_append(const NtRules *self, NtChain *chain, NtAddress address)
{
    const NtEntry *entry = nt_dictionary_find(self->dictionary, address);

    if (entry != NULL && nt_data_type_is_number(entry->type))
        nt_addresses_add(chain->addresses, address);
}

/* With Then, each entry that fits starts a chain. Without, those of one object form one. */
static void add_chains(NtRules *self, const NtRule *rule)
{
    guint n_entries;
    const NtEntry *entries = nt_dictionary_get_entries(self->dictionary, &n_entries);
    const NtObject *object = NULL;
    NtChain chain = {0};

    for (guint i = 0; i < n_entries; i++) {
        NtBindings bindings;

        if (!nt_rule_fits(rule, &entries[i], &bindings))
            continue;
        if (chain.addresses == NULL || rule->then->len > 0 || entries[i].object != object) {
            chain = (NtChain){rule, bindings, nt_addresses_new()};
            object = entries[i].object;
            g_array_append_val(self->chains, chain);
        }
        chain_append(self, &chain, entries[i].address);
        for (guint t = 0; t < rule->then->len; t++) {
            const NtReference *next = &g_array_index(rule->then, NtReference, t);

            chain_append(self, &chain, nt_reference_resolve(next, &bindings, NULL));
        }
    }
}

gboolean nt_rules_read_profile(NtRules *self, GError **error)
{
    self->chains = g_array_new(FALSE, FALSE, sizeof(NtChain));
    g_array_set_clear_func(self->chains, chain_clear);
    for (guint kind = 0; kind < NT_N_RULE_KINDS; kind++)
        self->rules[kind] = g_ptr_array_new_with_free_func(rule_free);

    /* Presets come before the effects that name them. */
    if (!read_sections(self, NT_RULE_LIMIT, error) || !read_sections(self, NT_RULE_ORDER, error) ||
        !read_sections(self, NT_RULE_PRESET, error) ||
        !read_sections(self, NT_RULE_EFFECT, error) || !nt_rules_check_reach(self, error))
        return FALSE;

    for (guint i = 0; i < self->rules[NT_RULE_ORDER]->len; i++)
        add_chains(self, self->rules[NT_RULE_ORDER]->pdata[i]);
    return TRUE;
}
