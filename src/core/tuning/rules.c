#include "core/tuning/layout-private.h"
#include "core/tuning/rules-private.h"
#include "core/tuning/section.h"

NtRules *nt_rules_new(NtDatasheet *datasheet, GError **error)
{
    NtLayout *layout = nt_layout_new(datasheet, error);

    if (layout == NULL)
        return NULL;

    g_autoptr(NtRules) self = g_atomic_rc_box_new0(NtRules);

    self->layout = layout;
    self->datasheet = datasheet;
    self->dictionary = nt_datasheet_get_dictionary(datasheet);
    if (!nt_rules_read_profile(self, error))
        return NULL;
    return g_steal_pointer(&self);
}

static void rules_clear(gpointer data)
{
    NtRules *self = data;

    g_array_unref(self->chains);
    for (guint kind = 0; kind < NT_N_RULE_KINDS; kind++)
        g_ptr_array_unref(self->rules[kind]);
    nt_layout_unref(self->layout);
}

void nt_rules_unref(NtRules *self)
{
    g_atomic_rc_box_release_full(self, rules_clear);
}

NtLayout *nt_rules_get_layout(const NtRules *self)
{
    return self->layout;
}

gboolean nt_rule_fits(const NtRule *rule, const NtEntry *entry, NtBindings *bindings)
{
    for (guint i = 0; i < rule->patterns->len; i++) {
        *bindings = (NtBindings){0};
        if (nt_pattern_match_entry(&g_array_index(rule->patterns, NtPattern, i), entry, bindings))
            return TRUE;
    }
    return FALSE;
}

gboolean nt_rule_holds(const NtRule *rule, const NtBindings *bindings, const NtValueSource *values)
{
    return nt_condition_evaluate(rule->condition, bindings, values) == NT_TRUTH_TRUE;
}

gboolean nt_rules_evaluate(const NtRules *self, const NtOperand *operand,
                           const NtBindings *bindings, const NtValueSource *values, double *number,
                           NtAddress *from)
{
    *number = (double)operand->number;
    *from = 0;
    if (operand->kind != NT_OPERAND_REFERENCE)
        return operand->kind == NT_OPERAND_NUMBER;

    *from = nt_reference_resolve(&operand->reference, bindings, values);
    *number = nt_layout_read_number(self->layout, *from, values);
    return nt_value_is_known(values, *from);
}

const NtTableLayout *nt_rules_find_table(const NtRules *self, NtAddress address)
{
    NtSource block = nt_layout_find_block(self->layout, address);

    return block.kind == NT_SOURCE_TABLE ? nt_layout_get_table(self->layout, block.number) : NULL;
}

int nt_chain_find(const NtChain *chain, NtAddress address)
{
    for (guint i = 0; i < chain->addresses->len; i++) {
        if (g_array_index(chain->addresses, NtAddress, i) == address)
            return (int)i;
    }
    return -1;
}

GArray *nt_rules_get_chain(const NtRules *self, NtAddress address, const NtValueSource *values,
                           gboolean *strict)
{
    for (guint i = 0; i < self->chains->len; i++) {
        const NtChain *chain = &g_array_index(self->chains, NtChain, i);

        if (nt_chain_find(chain, address) < 0 ||
            !nt_rule_holds(chain->rule, &chain->bindings, values))
            continue;
        if (strict != NULL)
            *strict = chain->rule->strict;
        return g_array_copy(chain->addresses);
    }
    if (strict != NULL)
        *strict = FALSE;
    return nt_addresses_new();
}

static void list_limit_inputs(const NtRules *self, const NtRule *rule, NtAddress address,
                              const NtBindings *bindings, const NtValueSource *values,
                              GArray *addresses)
{
    const NtTableLayout *table = rule->from_source ? nt_rules_find_table(self, address) : NULL;
    const NtOperand *ends[] = {&rule->min, &rule->max};

    if (rule->condition != NULL)
        nt_condition_list_addresses(rule->condition, bindings, values, addresses);
    if (nt_condition_evaluate(rule->condition, bindings, values) == NT_TRUTH_FALSE)
        return;

    for (guint i = 0; i < G_N_ELEMENTS(ends); i++) {
        if (ends[i]->kind == NT_OPERAND_REFERENCE)
            nt_addresses_add(addresses,
                             nt_reference_resolve(&ends[i]->reference, bindings, values));
    }
    if (table != NULL) {
        nt_addresses_add(addresses, table->source.kind);
        nt_addresses_add(addresses, table->source.number);
        nt_layout_list_range_objects(
            self->layout, nt_layout_read_selector(self->layout, table->source, values), addresses);
    }
}

/* The entries that decide which named values this one has. */
static void list_choice_inputs(const NtRules *self, const NtEntry *entry,
                               const NtValueSource *values, GArray *addresses)
{
    NtMeaning meaning;

    nt_datasheet_describe(self->datasheet, entry, values, &meaning);
    if (meaning.n_choices == 0 || meaning.other_values)
        return;

    g_autoptr(GArray) inputs = nt_datasheet_list_dependencies(self->datasheet, entry, values);

    for (guint i = 0; i < inputs->len; i++)
        nt_addresses_add(addresses, g_array_index(inputs, NtAddress, i));
}

GArray *nt_rules_list_prerequisites(const NtRules *self, NtAddress address,
                                    const NtValueSource *values)
{
    const NtEntry *entry = nt_dictionary_find(self->dictionary, address);
    const GPtrArray *limits = self->rules[NT_RULE_LIMIT];
    GArray *addresses = nt_addresses_new();
    NtBindings bindings;

    if (entry == NULL)
        return addresses;

    list_choice_inputs(self, entry, values, addresses);
    for (guint i = 0; i < limits->len; i++) {
        if (nt_rule_fits(limits->pdata[i], entry, &bindings))
            list_limit_inputs(self, limits->pdata[i], address, &bindings, values, addresses);
    }
    for (guint i = 0; i < self->chains->len; i++) {
        const NtChain *chain = &g_array_index(self->chains, NtChain, i);

        if (chain->rule->condition != NULL && nt_chain_find(chain, address) >= 0)
            nt_condition_list_addresses(chain->rule->condition, &chain->bindings, values,
                                        addresses);
    }

    for (guint i = addresses->len; i-- > 0;) {
        NtAddress other = g_array_index(addresses, NtAddress, i);

        if (other == address || nt_dictionary_find(self->dictionary, other) == NULL)
            g_array_remove_index(addresses, i);
    }
    nt_addresses_sort(addresses);
    return addresses;
}
