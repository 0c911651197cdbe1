/* Reads the [Object] and [Values] sections of a profile. */
#include "core/dictionary/profile-rule.h"

#include "core/base/error.h"
#include "core/base/locale.h"
#include "core/base/number.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define BIT_MAX 63

static const struct {
    const char *name;
    Field field;
    Syntax syntax;
} keys[] = {
    {"Unit", FIELD_UNIT, SYNTAX_UNIT},
    {"UnitFrom", FIELD_UNIT, SYNTAX_REFERENCE},
    {"Decimals", FIELD_DECIMALS, SYNTAX_DIGITS},
    {"DecimalsFrom", FIELD_DECIMALS, SYNTAX_REFERENCE},
    {"Factor", FIELD_FACTOR, SYNTAX_FRACTION},
    {"Offset", FIELD_OFFSET, SYNTAX_FRACTION},
    {"ShownDecimals", FIELD_SHOWN_DECIMALS, SYNTAX_DIGITS},
    {"Signed", FIELD_SIGNED, SYNTAX_FLAG},
    {"Assumed", FIELD_ASSUMED, SYNTAX_FLAG},
    {"Like", FIELD_LIKE, SYNTAX_REFERENCE},
    {"Label", FIELD_LABEL, SYNTAX_TEXT},
    {"Note", FIELD_NOTE, SYNTAX_TEXT},
    {"Hazard", FIELD_HAZARD, SYNTAX_TEXT},
    {"Role", FIELD_ROLE, SYNTAX_ROLE},
    {"Hex", FIELD_HEX, SYNTAX_FLAG},
    {"OtherValues", FIELD_OTHER_VALUES, SYNTAX_FLAG},
    {"SelfSaving", FIELD_SELF_SAVING, SYNTAX_FLAG},
    {"PdoBigEndian", FIELD_PDO_BIG_ENDIAN, SYNTAX_FLAG},
    {"Invalid", FIELD_INVALID, SYNTAX_INTEGER},
    {"Values", FIELD_CHOICES, SYNTAX_CHOICES},
};

static void clear_statement(Statement *statement)
{
    if (statement->syntax == SYNTAX_CHOICES)
        g_array_unref(statement->choices);
    statement->syntax = SYNTAX_NONE;
}

void nt_object_rule_free(gpointer data)
{
    Rule *rule = data;

    for (guint i = 0; i < N_FIELDS; i++)
        clear_statement(&rule->statements[i]);
    nt_selector_clear(&rule->selector);
    g_free(rule);
}

static gboolean parse_bounded(const char *text, int max, gint64 *number, GError **error)
{
    if (!nt_profile_number_parse(text, number, error))
        return FALSE;
    if (*number < 0 || *number > max) {
        g_set_error(error, NT_ERROR, NT_ERROR_RANGE, _("Write a number from 0 to %d"), max);
        return FALSE;
    }
    return TRUE;
}

static gboolean parse_fraction(const char *text, double *fraction, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(text, "/", 2);
    NtNumber top;
    NtNumber bottom = {.value = 1};

    if (!nt_number_parse(parts[0], &top, NULL, error) ||
        (parts[1] != NULL && !nt_number_parse(parts[1], &bottom, NULL, error)))
        return FALSE;
    *fraction = top.value / bottom.value;
    if (!isfinite(*fraction)) {
        g_set_error(error, NT_ERROR, NT_ERROR_RANGE, _("“%s” is not a finite number"), text);
        return FALSE;
    }
    return TRUE;
}

static gboolean parse_role(const char *text, gint64 *role, GError **error)
{
    static const char *const names[] = {
        [NT_ROLE_SETTING] = "setting", [NT_ROLE_COMMAND] = "command", [NT_ROLE_INPUT] = "input",
        [NT_ROLE_OUTPUT] = "output",   [NT_ROLE_STATUS] = "status",
    };

    for (*role = 0; *role < (gint64)G_N_ELEMENTS(names); (*role)++) {
        if (g_ascii_strcasecmp(text, names[*role]) == 0)
            return TRUE;
    }
    g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX,
                _("“%s” is not a role: write setting, command, input, output or status"), text);
    return FALSE;
}

static int compare_choices(const void *first, const void *second)
{
    gint64 a = ((const NtChoice *)first)->value;
    gint64 b = ((const NtChoice *)second)->value;

    return (a > b) - (a < b);
}

/* Adds the choice of a Value.N or Bit.N key. An empty name stands for no choice. */
static gboolean add_choice(GArray *choices, const char *number, gboolean is_bit, const char *name,
                           GError **error)
{
    NtChoice choice = {.name = nt_locale_translate_name(name)};

    if (is_bit ? !parse_bounded(number, BIT_MAX, &choice.value, error)
               : !nt_profile_number_parse(number, &choice.value, error))
        return FALSE;
    if (*name != '\0')
        g_array_append_val(choices, choice);
    return TRUE;
}

/* Sorts the choices, and marks those in a list, which may be NULL, as assumed. */
static gboolean finish_choices(GArray *choices, const char *assumed, GError **error)
{
    g_auto(GStrv) items = nt_profile_split_list(assumed);

    g_array_sort(choices, compare_choices);
    for (guint i = 0; items[i] != NULL; i++) {
        NtChoice wanted = {0};
        guint position = 0;
        if (!nt_profile_number_parse(items[i], &wanted.value, error))
            return FALSE;
        if (g_array_binary_search(choices, &wanted, compare_choices, &position))
            g_array_index(choices, NtChoice, position).assumed = TRUE;
    }
    return TRUE;
}

static GArray *read_shared_choices(NtProfile *self, const char *section, GError **error)
{
    g_auto(GStrv) names = nt_profile_list_keys(self, section);
    g_autoptr(GArray) choices = g_array_new(FALSE, FALSE, sizeof(NtChoice));

    if (names[0] == NULL) {
        g_set_error(error, NT_ERROR, NT_ERROR_NOT_FOUND, _("There is no section [%s]"), section);
        return NULL;
    }
    for (guint i = 0; names[i] != NULL; i++) {
        const char *number = nt_profile_strip_prefix(names[i], "Value.");
        const char *text = nt_profile_get_string(self, section, names[i]);
        if (number != NULL ? !add_choice(choices, number, FALSE, text, error)
                           : g_ascii_strcasecmp(names[i], "AssumedValues") != 0 &&
                                 !nt_profile_refuse_key(error)) {
            nt_profile_locate_error(error, section, names[i]);
            return NULL;
        }
    }
    if (!finish_choices(choices, nt_profile_get_string(self, section, "AssumedValues"), error))
        return NULL;
    return g_steal_pointer(&choices);
}

static gboolean share_choices(NtProfile *self, const char *name, GArray **choices, GError **error)
{
    g_autofree char *section = g_strconcat("Values ", name, NULL);
    GArray *shared = g_hash_table_lookup(self->shared_choices, section);

    if (shared == NULL) {
        shared = read_shared_choices(self, section, error);
        if (shared == NULL)
            return FALSE;
        g_hash_table_insert(self->shared_choices, g_steal_pointer(&section), shared);
    }
    *choices = g_array_ref(shared);
    return TRUE;
}

static gboolean parse_statement(NtProfile *self, Syntax syntax, const char *text,
                                Statement *statement, GError **error)
{
    gboolean flag = FALSE;

    switch (syntax) {
    case SYNTAX_TEXT:
        statement->text = text;
        return TRUE;
    case SYNTAX_UNIT:
        statement->text = g_intern_string(text);
        return TRUE;
    case SYNTAX_DIGITS:
        return parse_bounded(text, NT_DECIMALS_MAX, &statement->number, error);
    case SYNTAX_INTEGER:
        return nt_profile_number_parse(text, &statement->number, error);
    case SYNTAX_FRACTION:
        return parse_fraction(text, &statement->fraction, error);
    case SYNTAX_FLAG:
        if (!nt_profile_flag_parse(text, &flag, error))
            return FALSE;
        statement->number = flag;
        return TRUE;
    case SYNTAX_ROLE:
        return parse_role(text, &statement->number, error);
    case SYNTAX_REFERENCE:
        return nt_reference_parse(text, &statement->reference, error);
    case SYNTAX_CHOICES:
        return share_choices(self, text, &statement->choices, error);
    default:
        return TRUE;
    }
}

static gboolean read_plain_key(NtProfile *self, Rule *rule, const char *key, const char *text,
                               GError **error)
{
    for (guint i = 0; i < G_N_ELEMENTS(keys); i++) {
        if (g_ascii_strcasecmp(key, keys[i].name) != 0)
            continue;

        Statement statement = {.syntax = *text != '\0' ? keys[i].syntax : SYNTAX_EMPTY};
        if (!parse_statement(self, statement.syntax, text, &statement, error))
            return FALSE;
        if (keys[i].field == FIELD_FACTOR && *text != '\0' && !isnormal(statement.fraction)) {
            g_set_error_literal(error, NT_ERROR, NT_ERROR_RANGE, _("A factor cannot be 0"));
            return FALSE;
        }
        clear_statement(&rule->statements[keys[i].field]);
        rule->statements[keys[i].field] = statement;
        return TRUE;
    }
    return g_ascii_strcasecmp(key, "AssumedValues") == 0 || nt_profile_refuse_key(error);
}

static void state_choices(Statement *statement, GArray *choices)
{
    if (choices->len == 0)
        return;
    clear_statement(statement);
    *statement = (Statement){.syntax = SYNTAX_CHOICES, .choices = g_array_ref(choices)};
}

gboolean nt_profile_add_object_rule(NtProfile *self, const NtProfileSection *section,
                                    const char *selector, GError **error)
{
    Rule *rule = g_new0(Rule, 1);
    g_autoptr(GArray) choices = g_array_new(FALSE, FALSE, sizeof(NtChoice));
    g_autoptr(GArray) bits = g_array_new(FALSE, FALSE, sizeof(NtChoice));

    g_ptr_array_add(self->object_rules, rule);
    if (!nt_selector_init(&rule->selector, selector, error))
        return nt_profile_locate_error(error, section->name, NULL);

    for (guint i = 0; i < section->keys->len; i++) {
        const char *key = section->keys->pdata[i];
        const char *text = g_hash_table_lookup(section->values, key);
        const char *value = nt_profile_strip_prefix(key, "Value.");
        const char *bit = nt_profile_strip_prefix(key, "Bit.");
        gboolean valid = value != NULL ? add_choice(choices, value, FALSE, text, error)
                         : bit != NULL ? add_choice(bits, bit, TRUE, text, error)
                                       : read_plain_key(self, rule, key, text, error);
        if (!valid)
            return nt_profile_locate_error(error, section->name, key);
    }

    if (!finish_choices(choices, g_hash_table_lookup(section->values, "AssumedValues"), error))
        return nt_profile_locate_error(error, section->name, "AssumedValues");
    g_array_sort(bits, compare_choices);
    state_choices(&rule->statements[FIELD_CHOICES], choices);
    state_choices(&rule->statements[FIELD_BITS], bits);
    return TRUE;
}
