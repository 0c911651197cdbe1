/* What a write does to other entries. */
#include "blocks/arithmetic.h"
#include "core/tuning/layout-private.h"
#include "core/tuning/rules-private.h"
#include "core/tuning/section.h"

static void effect_clear(gpointer data)
{
    nt_value_unref(((NtEffect *)data)->value);
}

GArray *nt_effects_new(void)
{
    GArray *effects = g_array_new(FALSE, FALSE, sizeof(NtEffect));

    g_array_set_clear_func(effects, effect_clear);
    return effects;
}

static NtEffect *find_effect(GArray *effects, NtAddress address)
{
    for (guint i = 0; i < effects->len; i++) {
        if (g_array_index(effects, NtEffect, i).address == address)
            return &g_array_index(effects, NtEffect, i);
    }
    return NULL;
}

void nt_effects_put(GArray *effects, NtAddress address, NtValue *value, gboolean certain)
{
    NtEffect effect = {address, value, certain && value != NULL};
    NtEffect *earlier = find_effect(effects, address);

    if (earlier == NULL) {
        g_array_append_val(effects, effect);
        return;
    }
    effect_clear(earlier);
    *earlier = effect;
}

static NtValue *overlay_get(gpointer data, NtAddress address)
{
    NtOverlay *overlay = data;
    NtEffect *effect = find_effect(overlay->effects, address);

    if (effect != NULL)
        return effect->value;
    return overlay->base != NULL ? overlay->base->get(overlay->base->data, address) : NULL;
}

NtValueSource nt_overlay_get_source(NtOverlay *overlay)
{
    return (NtValueSource){overlay_get, overlay};
}

/* One write whose effects are being gathered. The write itself is the first of them, and each rule
 * sees what those before it did. With `any_values`, every rule that could apply does. */
typedef struct {
    const NtRules *rules;
    NtAddress address;
    NtBindings bindings;
    gboolean any_values;
    NtOverlay overlay;
    NtValueSource after;
} Write;

static void put(Write *write, NtAddress address, NtValue *value, gboolean certain)
{
    if (address == write->address)
        nt_value_unref(value);
    else
        nt_effects_put(write->overlay.effects, address, value, certain);
}

static const NtEntry *resolve(const Write *write, const NtReference *reference)
{
    return nt_dictionary_find(write->rules->dictionary,
                              nt_reference_resolve(reference, &write->bindings, &write->after));
}

/* An integer keeps its low bits, which is right for either signedness. */
static NtValue *new_value(const NtEntry *entry, double number)
{
    if (nt_data_type_kind(entry->type) == NT_KIND_REAL)
        return nt_value_new_number(entry->type, number, NULL);
    if (!nt_data_type_is_number(entry->type) || !(ABS(number) < (double)G_MAXINT64))
        return NULL;
    return nt_value_new_int(entry->type, (gint64)number);
}

static void assign(Write *write, const GArray *assignments, gboolean certain)
{
    for (guint i = 0; i < assignments->len; i++) {
        const NtAssignment *assignment = &g_array_index(assignments, NtAssignment, i);
        const NtEntry *entry = resolve(write, &assignment->target);
        double number;
        NtAddress from;

        if (entry == NULL)
            continue;

        gboolean known = nt_rules_evaluate(write->rules, &assignment->value, &write->bindings,
                                           &write->after, &number, &from);

        put(write, entry->address, known ? new_value(entry, number) : NULL, certain);
    }
}

static void load_preset(Write *write, const NtRule *effect)
{
    const GPtrArray *presets = write->rules->rules[NT_RULE_PRESET];

    for (guint i = 0; i < presets->len; i++) {
        const NtRule *preset = presets->pdata[i];

        if (!g_str_equal(preset->preset, effect->preset))
            continue;

        NtTruth truth = nt_condition_evaluate(preset->condition, &write->bindings, &write->after);

        if (truth == NT_TRUTH_TRUE || write->any_values) {
            assign(write, preset->assignments, effect->certain);
            continue;
        }
        for (guint a = 0; truth == NT_TRUTH_UNKNOWN && a < preset->assignments->len; a++) {
            const NtEntry *entry =
                resolve(write, &g_array_index(preset->assignments, NtAssignment, a).target);

            if (entry != NULL)
                put(write, entry->address, NULL, FALSE);
        }
    }
}

static void reset_entry(Write *write, const NtEntry *entry, const NtReset *reset, gboolean certain)
{
    const NtStated *stated = &entry->default_value;
    gboolean known = reset->to_default && stated->value != NULL && !stated->adds_node_id;

    put(write, entry->address, known ? nt_value_ref(stated->value) : NULL, certain);
}

/* A letter in both patterns stands for the same digit. */
static gboolean letters_agree(const NtBindings *a, const NtBindings *b)
{
    for (guint letter = NT_VARIABLE_X; letter <= NT_VARIABLE_Z; letter++) {
        if ((a->known & b->known & (1U << letter)) && a->values[letter] != b->values[letter])
            return FALSE;
    }
    return TRUE;
}

static void apply_reset(Write *write, const NtReset *reset, gboolean certain)
{
    guint n_entries;
    const NtEntry *entries = nt_dictionary_get_entries(write->rules->dictionary, &n_entries);

    if (!reset->is_pattern) {
        const NtEntry *entry = resolve(write, &reset->reference);

        if (entry != NULL)
            reset_entry(write, entry, reset, certain);
        return;
    }
    for (guint i = 0; i < n_entries; i++) {
        NtBindings bindings = {0};

        /* Unlike elsewhere, sub-index 0 counts: that of a PDO mapping is a setting. */
        if (nt_entry_is_writable(&entries[i]) &&
            nt_pattern_match(&reset->pattern, entries[i].address, &bindings) &&
            letters_agree(&bindings, &write->bindings))
            reset_entry(write, &entries[i], reset, certain);
    }
}

/* The points stay where the source has no range. */
static void spread_points(Write *write, gboolean certain)
{
    const NtLayout *layout = write->rules->layout;
    const NtTableLayout *table = nt_rules_find_table(write->rules, write->address);
    NtRange range;

    if (table == NULL)
        return;

    NtSource source = nt_layout_read_selector(layout, table->source, &write->after);
    gboolean has_range = nt_layout_read_range(layout, source, &write->after, &range);
    gint64 last = table->n_points - 1;

    for (gint64 i = 0; i <= last; i++) {
        const NtEntry *entry = nt_dictionary_find(write->rules->dictionary, table->x[i]);
        NtValue *value = overlay_get(&write->overlay, entry->address);
        gint64 x = range.low + nt_divide_rounded(((gint64)range.high - range.low) * i, last);

        if (has_range)
            value = new_value(entry, (double)x);
        else if (value != NULL)
            nt_value_ref(value);
        put(write, entry->address, value, certain);
    }
}

static NtTruth is_triggered(const Write *write, const NtRule *rule)
{
    const NtValueSource *before = write->overlay.base;
    NtTruth truth = nt_condition_evaluate(rule->condition, &write->bindings, &write->after);

    if (truth == NT_TRUTH_FALSE || (!rule->on_change && rule->on_flip == NULL))
        return truth;
    if (!nt_value_is_known(before, write->address))
        return NT_TRUTH_UNKNOWN;
    if (nt_value_equal(before->get(before->data, write->address),
                       write->after.get(write->after.data, write->address)))
        return NT_TRUTH_FALSE;
    if (rule->on_flip == NULL)
        return truth;

    NtTruth was = nt_condition_evaluate(rule->on_flip, &write->bindings, before);
    NtTruth is = nt_condition_evaluate(rule->on_flip, &write->bindings, &write->after);

    if (was == NT_TRUTH_UNKNOWN || is == NT_TRUTH_UNKNOWN)
        return NT_TRUTH_UNKNOWN;
    return was != is ? truth : NT_TRUTH_FALSE;
}

static void apply_rule(Write *write, const NtRule *rule)
{
    for (guint i = 0; i < rule->resets->len; i++)
        apply_reset(write, &g_array_index(rule->resets, NtReset, i), rule->certain);
    assign(write, rule->assignments, rule->certain);
    if (rule->preset != NULL)
        load_preset(write, rule);
    if (rule->spread)
        spread_points(write, rule->certain);
}

/* Where it is not known whether a rule applies, neither are the values of what it would set. */
static void forget_targets(Write *write, const NtRule *rule)
{
    g_autoptr(GArray) targets = nt_effects_new();
    Write trial = *write;

    trial.any_values = TRUE;
    trial.overlay = (NtOverlay){NULL, targets};
    trial.after = nt_overlay_get_source(&trial.overlay);
    apply_rule(&trial, rule);
    for (guint i = 0; i < targets->len; i++)
        put(write, g_array_index(targets, NtEffect, i).address, NULL, FALSE);
}

/* Without a value, gathers all that any write could reset. */
static GArray *gather(const NtRules *self, NtAddress address, NtValue *value,
                      const NtValueSource *values)
{
    const NtEntry *entry = nt_dictionary_find(self->dictionary, address);
    const GPtrArray *rules = self->rules[NT_RULE_EFFECT];
    Write write = {.rules = self, .address = address, .overlay = {values, nt_effects_new()}};

    write.after = nt_overlay_get_source(&write.overlay);
    nt_effects_put(write.overlay.effects, address, value != NULL ? nt_value_ref(value) : NULL,
                   TRUE);
    for (guint i = 0; entry != NULL && i < rules->len; i++) {
        if (!nt_rule_fits(rules->pdata[i], entry, &write.bindings))
            continue;

        NtTruth truth = is_triggered(&write, rules->pdata[i]);

        if (truth == NT_TRUTH_FALSE)
            continue;
        if (truth == NT_TRUTH_UNKNOWN || value == NULL)
            forget_targets(&write, rules->pdata[i]);
        else
            apply_rule(&write, rules->pdata[i]);
    }
    return g_array_remove_index(write.overlay.effects, 0);
}

GArray *nt_rules_list_effects(const NtRules *self, NtAddress address, NtValue *value,
                              const NtValueSource *values)
{
    g_return_val_if_fail(value != NULL, NULL);

    return gather(self, address, value, values);
}

GArray *nt_rules_list_resets(const NtRules *self, NtAddress address)
{
    g_autoptr(GArray) effects = gather(self, address, NULL, NULL);
    GArray *addresses = nt_addresses_new();

    for (guint i = 0; i < effects->len; i++)
        g_array_append_val(addresses, g_array_index(effects, NtEffect, i).address);
    nt_addresses_sort(addresses);
    return addresses;
}
