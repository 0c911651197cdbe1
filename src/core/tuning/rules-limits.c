/* What may be written where, and the words for what may not. */
#include "core/base/error.h"
#include "core/tuning/layout-private.h"
#include "core/tuning/rules-private.h"

#include <float.h>
#include <glib/gi18n-lib.h>
#include <math.h>

/* Finer than NtBounds: a state that a device holds obeys only some of what a write must. */
typedef enum {
    CHECK_ALWAYS = 1 << 0,
    CHECK_ON_WRITE = 1 << 1,
    CHECK_SOURCE = 1 << 2,
    CHECK_BELOW = 1 << 3, /* the neighbour before it in a chain */
    CHECK_ABOVE = 1 << 4,
    CHECK_ALL = (1 << 5) - 1,
} Checks;

/* One end of an interval, and what sets it. */
typedef struct {
    double value;
    NtAddress from;
    NtSource source;
    gboolean strict; /* `value` is one step short of the value of `from` */
} End;

/* An entry under examination. */
typedef struct {
    const NtRules *rules;
    const NtEntry *entry;
    const NtValueSource *values;
    NtMeaning meaning;
    End low;
    End high;
} Subject;

static gboolean subject_init(Subject *subject, const NtRules *self, const NtEntry *entry,
                             const NtValueSource *values)
{
    if (entry == NULL || !nt_data_type_is_number(entry->type))
        return FALSE;
    subject->rules = self;
    subject->entry = entry;
    subject->values = values;
    nt_datasheet_describe(self->datasheet, entry, values, &subject->meaning);
    return TRUE;
}

static void raise_low(Subject *subject, End end)
{
    if (end.value > subject->low.value)
        subject->low = end;
}

static void lower_high(Subject *subject, End end)
{
    if (end.value < subject->high.value)
        subject->high = end;
}

static void start_from_type(Subject *subject)
{
    NtDataType type = subject->meaning.read_as;
    int bits = 8 * (int)nt_data_type_size(type);

    subject->low = subject->high = (End){0};
    switch (nt_data_type_kind(type)) {
    case NT_KIND_BOOLEAN:
        subject->high.value = 1;
        break;
    case NT_KIND_UNSIGNED:
        subject->high.value = ldexp(1, bits) - 1;
        break;
    case NT_KIND_SIGNED:
        subject->low.value = -ldexp(1, bits - 1);
        subject->high.value = ldexp(1, bits - 1) - 1;
        break;
    default:
        subject->high.value = type == NT_REAL32 ? FLT_MAX : DBL_MAX;
        subject->low.value = -subject->high.value;
    }
}

/* Limits that count from the node ID are left to nt_entry_check(), and those written for the other
 * signedness say nothing about this one. */
static void narrow_by_eds(Subject *subject)
{
    const NtStated *low = &subject->entry->low_limit;
    const NtStated *high = &subject->entry->high_limit;

    if (subject->meaning.read_as != subject->entry->type)
        return;
    if (low->value != NULL && !low->adds_node_id)
        raise_low(subject, (End){.value = nt_value_get_number(low->value)});
    if (high->value != NULL && !high->adds_node_id)
        lower_high(subject, (End){.value = nt_value_get_number(high->value)});
}

static void narrow_by_source(Subject *subject)
{
    const NtLayout *layout = subject->rules->layout;
    const NtTableLayout *table = nt_rules_find_table(subject->rules, subject->entry->address);
    NtRange range;

    if (table == NULL)
        return;

    NtSource source = nt_layout_read_selector(layout, table->source, subject->values);

    if (!nt_layout_read_range(layout, source, subject->values, &range))
        return;
    raise_low(subject, (End){MIN(range.low, 0), table->source.kind, source, FALSE});
    lower_high(subject, (End){range.high, table->source.kind, source, FALSE});
}

/* Returns the next limit after `*position` that applies to the subject now, or NULL. */
static const NtRule *next_limit(const Subject *subject, guint *position, NtBindings *bindings)
{
    const GPtrArray *limits = subject->rules->rules[NT_RULE_LIMIT];

    while (*position < limits->len) {
        const NtRule *rule = limits->pdata[(*position)++];

        if (nt_rule_fits(rule, subject->entry, bindings) &&
            nt_rule_holds(rule, bindings, subject->values))
            return rule;
    }
    return NULL;
}

static gboolean is_checked(const NtRule *rule, Checks checks)
{
    return (checks & (rule->on_write ? CHECK_ON_WRITE : CHECK_ALWAYS)) != 0;
}

static void narrow_by_limits(Subject *subject, Checks checks)
{
    const NtRules *rules = subject->rules;
    const NtRule *rule;
    NtBindings bindings;
    guint position = 0;

    while ((rule = next_limit(subject, &position, &bindings)) != NULL) {
        End end = {0};

        if (rule->from_source && (checks & CHECK_SOURCE))
            narrow_by_source(subject);
        if (!is_checked(rule, checks))
            continue;
        if (nt_rules_evaluate(rules, &rule->min, &bindings, subject->values, &end.value, &end.from))
            raise_low(subject, end);
        if (nt_rules_evaluate(rules, &rule->max, &bindings, subject->values, &end.value, &end.from))
            lower_high(subject, end);
    }
}

/* `side` is -1 for the neighbour below and 1 for the one above. */
static void narrow_by_neighbour(Subject *subject, const NtChain *chain, int position, int side)
{
    if (position + side < 0 || position + side >= (int)chain->addresses->len)
        return;

    NtAddress from = g_array_index(chain->addresses, NtAddress, position + side);
    End end = {.from = from, .strict = chain->rule->strict};

    if (!nt_value_is_known(subject->values, from))
        return;
    end.value = nt_layout_read_number(subject->rules->layout, from, subject->values);
    if (end.strict && nt_data_type_kind(subject->entry->type) == NT_KIND_REAL)
        end.value = nextafter(end.value, -side * DBL_MAX);
    else if (end.strict)
        end.value -= side;

    if (side < 0)
        raise_low(subject, end);
    else
        lower_high(subject, end);
}

static void find_ends(Subject *subject, Checks checks)
{
    const GArray *chains = subject->rules->chains;

    start_from_type(subject);
    if (checks & CHECK_ALWAYS)
        narrow_by_eds(subject);
    narrow_by_limits(subject, checks);

    for (guint i = 0; i < chains->len && (checks & (CHECK_BELOW | CHECK_ABOVE)); i++) {
        const NtChain *chain = &g_array_index(chains, NtChain, i);
        int position = nt_chain_find(chain, subject->entry->address);

        if (position < 0 || !nt_rule_holds(chain->rule, &chain->bindings, subject->values))
            continue;
        if (checks & CHECK_BELOW)
            narrow_by_neighbour(subject, chain, position, -1);
        if (checks & CHECK_ABOVE)
            narrow_by_neighbour(subject, chain, position, 1);
    }
}

gboolean nt_rules_get_interval(const NtRules *self, NtAddress address, NtBounds bounds,
                               const NtValueSource *values, NtInterval *interval)
{
    Subject subject;
    Checks checks = 0;

    if (!subject_init(&subject, self, nt_dictionary_find(self->dictionary, address), values))
        return FALSE;
    if (bounds & NT_BOUND_FIXED)
        checks |= CHECK_ALWAYS | CHECK_ON_WRITE;
    if (bounds & NT_BOUND_CHAIN)
        checks |= CHECK_BELOW | CHECK_ABOVE;
    if (bounds & NT_BOUND_SOURCE)
        checks |= CHECK_SOURCE;

    find_ends(&subject, checks);
    *interval =
        (NtInterval){subject.low.value, subject.high.value, subject.low.from, subject.high.from};
    return TRUE;
}

char *nt_rules_name_entry(const NtRules *self, NtAddress address, const NtValueSource *values)
{
    const NtEntry *entry = nt_dictionary_find(self->dictionary, address);
    NtMeaning meaning;

    if (entry == NULL)
        return g_strdup_printf(NT_ADDRESS_FORMAT, NT_ADDRESS_ARGS(address));
    nt_datasheet_describe(self->datasheet, entry, values, &meaning);
    return g_strdup_printf("%s (" NT_ADDRESS_FORMAT ")", meaning.label, NT_ADDRESS_ARGS(address));
}

static char *format_number(const Subject *subject, double number)
{
    return nt_quantity_format(&subject->meaning.quantity, number);
}

static char *explain_neighbour(const Subject *subject, const End *end, const char *name,
                               const char *given)
{
    const NtRules *rules = subject->rules;
    g_autofree char *other = nt_rules_name_entry(rules, end->from, subject->values);
    g_autofree char *limit =
        format_number(subject, nt_layout_read_number(rules->layout, end->from, subject->values));

    if (end == &subject->low) {
        return g_strdup_printf(
            end->strict ? _("%s cannot be %s: it must be above %s, which is %s. Lower that first.")
                        : _("%s cannot be %s: it must not be below %s, which is %s. Lower that "
                            "first."),
            name, given, other, limit);
    }
    return g_strdup_printf(
        end->strict ? _("%s cannot be %s: it must be below %s, which is %s. Raise that first.")
                    : _("%s cannot be %s: it must not be above %s, which is %s. Raise that first."),
        name, given, other, limit);
}

static char *explain_end(const Subject *subject, const End *end, double number)
{
    g_autofree char *name =
        nt_rules_name_entry(subject->rules, subject->entry->address, subject->values);
    g_autofree char *given = format_number(subject, number);
    g_autofree char *limit = format_number(subject, end->value);
    gboolean too_low = end == &subject->low;

    if (end->source.kind != NT_SOURCE_NONE) {
        g_autofree char *source = nt_source_name(end->source);

        return g_strdup_printf(too_low ? _("%s, at %s, lies below the range of %s, which starts at "
                                           "%s. Move the point, or widen that range.")
                                       : _("%s, at %s, lies above the range of %s, which ends at "
                                           "%s. Move the point, or widen that range."),
                               name, given, source, limit);
    }
    if (end->from != 0)
        return explain_neighbour(subject, end, name, given);
    return g_strdup_printf(too_low ? _("%s cannot be %s: it must be at least %s.")
                                   : _("%s cannot be %s: it must be at most %s."),
                           name, given, limit);
}

static gboolean limits_allow(const Subject *subject, Checks checks, double number)
{
    const NtRule *rule;
    NtBindings bindings;
    guint position = 0;

    while ((rule = next_limit(subject, &position, &bindings)) != NULL) {
        gboolean listed = rule->values->len == 0 || !is_checked(rule, checks);

        for (guint i = 0; i < rule->values->len && !listed; i++)
            listed = (double)g_array_index(rule->values, gint64, i) == number;
        if (!listed)
            return FALSE;
    }
    return TRUE;
}

/* The values that the entry is confined to, as gint64, or NULL where it is not. */
static GArray *list_options(const Subject *subject, Checks checks)
{
    const NtMeaning *meaning = &subject->meaning;
    const NtRule *rule;
    NtBindings bindings;
    guint position = 0;

    if (meaning->n_choices > 0 && !meaning->other_values && !meaning->incomplete &&
        (checks & CHECK_ALWAYS)) {
        GArray *options = g_array_sized_new(FALSE, FALSE, sizeof(gint64), meaning->n_choices);

        for (guint i = 0; i < meaning->n_choices; i++)
            g_array_append_val(options, meaning->choices[i].value);
        return options;
    }
    while ((rule = next_limit(subject, &position, &bindings)) != NULL) {
        if (rule->values->len > 0 && is_checked(rule, checks))
            return g_array_copy(rule->values);
    }
    return NULL;
}

static char *explain_options(const Subject *subject, Checks checks, const GArray *options,
                             double number)
{
    g_autofree char *name =
        nt_rules_name_entry(subject->rules, subject->entry->address, subject->values);
    g_autofree char *given = nt_quantity_format_bare(&NT_QUANTITY_RAW, number);
    g_autoptr(GString) list = g_string_new(NULL);

    for (guint i = 0; i < options->len; i++) {
        gint64 option = g_array_index(options, gint64, i);
        const NtChoice *choice = nt_meaning_find_choice(&subject->meaning, option);

        if (!limits_allow(subject, checks, (double)option))
            continue;
        g_string_append_printf(list, "%s%" G_GINT64_FORMAT, list->len > 0 ? ", " : "", option);
        if (choice != NULL)
            g_string_append_printf(list, " (%s)", choice->name);
    }
    return g_strdup_printf(_("%s cannot be %s: it must be one of %s."), name, given, list->str);
}

static char *explain_gap(const Subject *subject, Checks checks, double number)
{
    const NtRule *rule;
    NtBindings bindings;
    guint position = 0;

    while ((rule = next_limit(subject, &position, &bindings)) != NULL) {
        if (!rule->has_gap || !is_checked(rule, checks) || number < (double)rule->gap[0] ||
            number > (double)rule->gap[1])
            continue;

        g_autofree char *name =
            nt_rules_name_entry(subject->rules, subject->entry->address, subject->values);
        g_autofree char *given = format_number(subject, number);
        g_autofree char *first = format_number(subject, (double)rule->gap[0]);
        g_autofree char *last = format_number(subject, (double)rule->gap[1]);

        return g_strdup_printf(_("%s cannot be %s: it must be below %s or above %s."), name, given,
                               first, last);
    }
    return NULL;
}

/* Returns why a number is not allowed, or NULL. `other` gets the entry that it conflicts with. */
static char *find_objection(Subject *subject, Checks checks, double number, NtAddress *other)
{
    g_autoptr(GArray) options = list_options(subject, checks);

    *other = 0;
    if (options != NULL) {
        gboolean listed = FALSE;

        for (guint i = 0; i < options->len && !listed; i++)
            listed = (double)g_array_index(options, gint64, i) == number;
        if (!listed || !limits_allow(subject, checks, number))
            return explain_options(subject, checks, options, number);
    }

    find_ends(subject, checks);

    const End *end = number < subject->low.value ? &subject->low : &subject->high;

    /* An infinity is a value of its type, so only a stated limit rules it out. */
    if (!(number < subject->low.value || number > subject->high.value) ||
        fabs(end->value) >= FLT_MAX)
        return explain_gap(subject, checks, number);
    *other = end->from;
    return explain_end(subject, end, number);
}

gboolean nt_rules_check_write(const NtRules *self, NtAddress address, const NtValue *value,
                              const NtValueSource *values, GError **error)
{
    const NtEntry *entry = nt_dictionary_find(self->dictionary, address);
    Subject subject;
    NtAddress other;

    g_return_val_if_fail(value != NULL, FALSE);

    if (entry == NULL) {
        g_set_error(error, NT_ERROR, NT_ERROR_NOT_FOUND, _("The device has no object %04X:%02X."),
                    NT_ADDRESS_ARGS(address));
        return FALSE;
    }
    if (!nt_entry_is_writable(entry)) {
        g_autofree char *name = nt_rules_name_entry(self, address, values);

        g_set_error(error, NT_ERROR, NT_ERROR_RANGE, _("%s is read-only."), name);
        return FALSE;
    }
    if (!subject_init(&subject, self, entry, values))
        return TRUE;

    g_autofree char *objection =
        find_objection(&subject, CHECK_ALL, nt_meaning_get_raw(&subject.meaning, value), &other);

    if (objection != NULL)
        g_set_error_literal(error, NT_ERROR, NT_ERROR_RANGE, objection);
    return objection == NULL;
}

static void violation_clear(gpointer data)
{
    g_free(((NtViolation *)data)->message);
}

GArray *nt_rules_validate(const NtRules *self, const NtValueSource *values)
{
    GArray *violations = g_array_new(FALSE, FALSE, sizeof(NtViolation));
    guint n_entries;
    const NtEntry *entries = nt_dictionary_get_entries(self->dictionary, &n_entries);

    g_array_set_clear_func(violations, violation_clear);
    for (guint i = 0; i < n_entries; i++) {
        NtViolation violation = {.address = entries[i].address, .severity = NT_SEVERITY_ERROR};
        Subject subject;

        if (!nt_entry_is_writable(&entries[i]) || !nt_value_is_known(values, violation.address) ||
            !subject_init(&subject, self, &entries[i], values) ||
            subject.meaning.role != NT_ROLE_SETTING)
            continue;

        double number =
            nt_meaning_get_raw(&subject.meaning, values->get(values->data, violation.address));

        /* Looking only below names each pair that is out of order once. */
        violation.message =
            find_objection(&subject, CHECK_ALWAYS | CHECK_BELOW, number, &violation.other);
        if (violation.message == NULL) {
            violation.severity = NT_SEVERITY_WARNING;
            violation.message =
                find_objection(&subject, CHECK_ON_WRITE | CHECK_SOURCE, number, &violation.other);
        }
        if (violation.message != NULL)
            g_array_append_val(violations, violation);
    }
    return violations;
}
