/* Describes an entry by the [Object] sections that fit it. */
#include "core/dictionary/profile-rule.h"

#include "core/base/locale.h"
#include "core/base/text.h"

#include <math.h>
#include <string.h>

/* Ends a chain of Like keys that runs in a circle. */
#define LIKE_DEPTH_MAX 8

/* For each field, the last statement about an entry, with the letters of its section. */
typedef struct {
    const Statement *statements[N_FIELDS];
    NtBindings bindings[N_FIELDS];
} Findings;

typedef struct {
    const NtProfile *profile;
    const NtValueSource *values;
    gboolean incomplete;
} Search;

static void find_statements(Search *search, NtAddress address, gboolean is_count,
                            Findings *findings)
{
    const GPtrArray *rules = search->profile->object_rules;

    *findings = (Findings){0};
    for (guint i = 0; i < rules->len; i++) {
        const Rule *rule = rules->pdata[i];
        NtBindings bindings = {0};
        NtTruth fits =
            nt_selector_match(&rule->selector, address, is_count, search->values, &bindings);

        search->incomplete = search->incomplete || fits == NT_TRUTH_UNKNOWN;
        if (fits != NT_TRUTH_TRUE)
            continue;

        gboolean resets_scale = rule->statements[FIELD_LIKE].syntax != SYNTAX_NONE;
        for (guint field = 0; field < N_FIELDS; field++) {
            const Statement *statement = &rule->statements[field];
            if (statement->syntax != SYNTAX_NONE) {
                findings->statements[field] = statement;
                findings->bindings[field] = bindings;
            } else if (resets_scale && field < FIELD_LIKE) {
                findings->statements[field] = NULL;
            }
        }
    }
}

static const Statement *get(const Findings *findings, Field field)
{
    const Statement *statement = findings->statements[field];
    return statement != NULL && statement->syntax != SYNTAX_EMPTY ? statement : NULL;
}

static gboolean get_flag(const Findings *findings, Field field)
{
    return get(findings, field) != NULL && get(findings, field)->number != 0;
}

static const char *get_text(const Findings *findings, Field field)
{
    return get(findings, field) != NULL ? get(findings, field)->text : NULL;
}

static const NtChoice *get_choices(const Findings *findings, Field field, guint *count)
{
    const Statement *statement = get(findings, field);

    *count = statement != NULL ? statement->choices->len : 0;
    return statement != NULL ? (const NtChoice *)statement->choices->data : NULL;
}

static NtAddress resolve(Search *search, const Findings *findings, Field field)
{
    NtAddress address = nt_reference_resolve(&get(findings, field)->reference,
                                             &findings->bindings[field], search->values);

    search->incomplete = search->incomplete || address == 0;
    return address;
}

static const NtValue *follow(Search *search, const Findings *findings, Field field)
{
    NtAddress address = resolve(search, findings, field);
    const NtValueSource *values = search->values;
    const NtValue *value =
        address != 0 && values != NULL ? values->get(values->data, address) : NULL;

    search->incomplete = search->incomplete || value == NULL;
    return value;
}

/* Fills in the parts of the scale that no section states from the entry that Like names. */
static void inherit_scale(Search *search, Findings *findings)
{
    for (guint depth = 0; depth < LIKE_DEPTH_MAX && get(findings, FIELD_LIKE) != NULL; depth++) {
        NtAddress model = resolve(search, findings, FIELD_LIKE);
        Findings other;
        if (model == 0)
            return;

        find_statements(search, model, FALSE, &other);
        findings->statements[FIELD_LIKE] = NULL;
        for (guint field = 0; field <= FIELD_LIKE; field++) {
            if (findings->statements[field] == NULL) {
                findings->statements[field] = other.statements[field];
                findings->bindings[field] = other.bindings[field];
            }
        }
    }
}

static const char *find_unit(Search *search, const Findings *findings)
{
    const Statement *unit = get(findings, FIELD_UNIT);

    if (unit == NULL)
        return g_intern_static_string("");
    if (unit->syntax == SYNTAX_REFERENCE)
        return nt_unit_from_code(nt_value_get_int(follow(search, findings, FIELD_UNIT)));
    return unit->text;
}

static NtQuantity make_quantity(Search *search, const Findings *findings)
{
    const Statement *point = get(findings, FIELD_DECIMALS);
    NtQuantity quantity = NT_QUANTITY_RAW;
    gint64 decimals = point != NULL ? point->number : -1;

    quantity.unit = find_unit(search, findings);
    if (point != NULL && point->syntax == SYNTAX_REFERENCE) {
        const NtValue *value = follow(search, findings, FIELD_DECIMALS);
        decimals = value != NULL ? nt_value_get_int(value) : -1;
        /* Without its point, a number in these units would be wrong by powers of ten. */
        if (decimals < 0 || decimals > NT_DECIMALS_MAX)
            return (NtQuantity){.factor = 1, .decimals = -1, .unit = g_intern_static_string("")};
    }

    if (get(findings, FIELD_FACTOR) != NULL)
        quantity.factor = get(findings, FIELD_FACTOR)->fraction;
    if (get(findings, FIELD_OFFSET) != NULL)
        quantity.offset = get(findings, FIELD_OFFSET)->fraction;
    if (decimals > 0)
        quantity.factor /= pow(10, (double)decimals);
    if (get(findings, FIELD_SHOWN_DECIMALS) != NULL)
        decimals = get(findings, FIELD_SHOWN_DECIMALS)->number;
    quantity.decimals = (int)decimals;
    quantity.assumed = get_flag(findings, FIELD_ASSUMED);
    return quantity;
}

static NtDataType choose_reading(const Findings *findings, NtDataType type)
{
    NtDataKind kind = nt_data_type_kind(type);

    if (get(findings, FIELD_SIGNED) == NULL || (kind != NT_KIND_SIGNED && kind != NT_KIND_UNSIGNED))
        return type;
    return nt_data_type_find(get_flag(findings, FIELD_SIGNED) ? NT_KIND_SIGNED : NT_KIND_UNSIGNED,
                             nt_data_type_size(type));
}

static NtRole choose_role(const Findings *findings, const NtEntry *entry)
{
    const Statement *stated = get(findings, FIELD_ROLE);

    if (stated != NULL && (stated->number != NT_ROLE_SETTING || nt_entry_is_writable(entry)))
        return (NtRole)stated->number;
    if (!nt_entry_is_writable(entry))
        return entry->mappable && stated == NULL ? NT_ROLE_INPUT : NT_ROLE_STATUS;
    if (entry->access == NT_ACCESS_WO)
        return entry->mappable ? NT_ROLE_OUTPUT : NT_ROLE_COMMAND;
    return entry->access == NT_ACCESS_RWW ? NT_ROLE_OUTPUT : NT_ROLE_SETTING;
}

static char *expand_label(const Findings *findings, gboolean translated)
{
    const char *stated = get_text(findings, FIELD_LABEL);

    return nt_bindings_expand(&findings->bindings[FIELD_LABEL],
                              translated ? nt_locale_translate_name(stated) : stated);
}

static char *dup_name(const char *name, gboolean translated)
{
    return translated ? nt_locale_translate_object_name(name) : g_strdup(name);
}

static char *join_names(const NtEntry *entry, gboolean translated)
{
    g_autofree char *name = dup_name(entry->name, translated);

    /* An element's name, such as "Channel 1", often says little without its object's. */
    if (entry->object == NULL || strcasestr(entry->name, entry->object->name) != NULL)
        return g_steal_pointer(&name);

    g_autofree char *object_name = dup_name(entry->object->name, translated);
    return g_strdup_printf("%s: %s", object_name, name);
}

static void make_label(const Findings *findings, const NtEntry *entry, gboolean translated,
                       char label[NT_LABEL_SIZE])
{
    g_autofree char *text =
        get_text(findings, FIELD_LABEL) != NULL ? expand_label(findings, translated) : NULL;

    /* Also where the label has a letter that its pattern lacks. */
    if (text == NULL)
        text = join_names(entry, translated);
    nt_text_sanitize_into(label, NT_LABEL_SIZE, text, -1);
}

void nt_profile_describe(const NtProfile *self, const NtEntry *entry, const NtValueSource *values,
                         NtMeaning *meaning)
{
    Search search = {self, values, FALSE};
    gboolean is_count = NT_ADDRESS_SUB(entry->address) == 0 && entry->object != NULL &&
                        entry->object->kind != NT_OBJECT_VARIABLE;
    Findings findings;

    find_statements(&search, entry->address, is_count, &findings);
    inherit_scale(&search, &findings);

    const Statement *invalid = get(&findings, FIELD_INVALID);
    *meaning = (NtMeaning){
        .note = nt_profile_translate(get_text(&findings, FIELD_NOTE)),
        .hazard = nt_profile_translate(get_text(&findings, FIELD_HAZARD)),
        .role = choose_role(&findings, entry),
        .role_is_stated = get(&findings, FIELD_ROLE) != NULL,
        .type = entry->type,
        .read_as = choose_reading(&findings, entry->type),
        .quantity = make_quantity(&search, &findings),
        .invalid = invalid != NULL ? invalid->number : 0,
        .has_invalid = invalid != NULL,
        .other_values = get_flag(&findings, FIELD_OTHER_VALUES),
        .hex = get_flag(&findings, FIELD_HEX),
        .self_saving = get_flag(&findings, FIELD_SELF_SAVING),
        .pdo_big_endian = get_flag(&findings, FIELD_PDO_BIG_ENDIAN),
    };
    meaning->choices = get_choices(&findings, FIELD_CHOICES, &meaning->n_choices);
    meaning->bits = get_choices(&findings, FIELD_BITS, &meaning->n_bits);
    meaning->incomplete = search.incomplete;
    make_label(&findings, entry, FALSE, meaning->plain_label);
    if (nt_locale_translates_names())
        make_label(&findings, entry, TRUE, meaning->label);
    else
        g_strlcpy(meaning->label, meaning->plain_label, sizeof meaning->label);
}

GArray *nt_profile_list_dependencies(const NtProfile *self, const NtEntry *entry,
                                     const NtValueSource *values)
{
    NtRecorder recorder = {values, g_array_new(FALSE, FALSE, sizeof(NtAddress))};
    NtValueSource source = nt_recorder_get_source(&recorder);
    NtMeaning meaning;

    nt_profile_describe(self, entry, &source, &meaning);
    return recorder.addresses;
}
