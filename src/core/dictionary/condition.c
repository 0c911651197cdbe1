#include "core/dictionary/condition.h"

#include "core/base/error.h"
#include "core/base/number.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define INDEX_DIGITS 4
#define NO_VARIABLE (-1)
#define LESS_ONE "-1"

static const char *const variable_names[NT_N_VARIABLES] = {"x",  "y",  "z",  "n",  "s",
                                                           "b3", "b4", "b5", "b6", "b7"};

/* The outcomes of a comparison that make a term true. */
enum {
    BELOW = 1 << 0,
    EQUAL = 1 << 1,
    ABOVE = 1 << 2,
};

typedef struct {
    gboolean starts_alternative; /* it follows a "|" */
    int variable;                /* or NO_VARIABLE for `left` */
    NtReference left;
    gboolean has_mask;
    gint64 mask;
    guint outcomes;
    GArray *numbers; /* gint64; or NULL for `right` */
    NtReference right;
} Term;

struct NtCondition {
    GArray *terms;
};

void nt_bindings_set(NtBindings *self, NtVariable variable, guint value)
{
    self->known |= 1U << variable;
    self->values[variable] = value;
}

static gboolean is_bound(const NtBindings *bindings, int variable)
{
    return bindings != NULL && (bindings->known & 1U << variable) != 0;
}

static int find_variable(const char *name, gsize length)
{
    for (int i = 0; i < NT_N_VARIABLES; i++) {
        if (strlen(variable_names[i]) == length &&
            g_ascii_strncasecmp(name, variable_names[i], length) == 0)
            return i;
    }
    return NO_VARIABLE;
}

char *nt_bindings_expand(const NtBindings *self, const char *text)
{
    g_autoptr(GString) out = g_string_new(NULL);

    for (const char *at = text; *at != '\0'; at++) {
        gsize length = *at == '{' ? strcspn(at + 1, "{}") : 0;
        gboolean from_zero = length > strlen(LESS_ONE) && at[length + 1] == '}' &&
                             g_str_has_prefix(at + 1 + length - strlen(LESS_ONE), LESS_ONE);
        int variable = length > 0 && at[length + 1] == '}'
                           ? find_variable(at + 1, length - (from_zero ? strlen(LESS_ONE) : 0))
                           : NO_VARIABLE;

        if (variable == NO_VARIABLE) {
            g_string_append_c(out, *at);
            continue;
        }
        if (!is_bound(self, variable))
            return NULL;
        g_string_append_printf(out, "%" G_GINT64_FORMAT,
                               (gint64)self->values[variable] - from_zero);
        at += length + 1;
    }
    return g_string_free(g_steal_pointer(&out), FALSE);
}

gboolean nt_profile_number_parse(const char *text, gint64 *number, GError **error)
{
    NtNumber read;

    if (strpbrk(text, ".,") != NULL || !nt_number_parse(text, &read, NULL, NULL) ||
        !read.is_whole || read.magnitude > G_MAXINT64) {
        g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX,
                    _("“%s” is not a whole number: write it like 31 or 0x1F"), text);
        return FALSE;
    }
    *number = read.negative ? -(gint64)read.magnitude : (gint64)read.magnitude;
    return TRUE;
}

static gboolean take(const char **cursor, char mark)
{
    const char *at = *cursor + strspn(*cursor, " \t");

    if (g_ascii_tolower(*at) != mark)
        return FALSE;
    *cursor = mark != '\0' ? at + 1 : at;
    return TRUE;
}

static gsize count_alphanumerics(const char *text)
{
    gsize count = 0;

    while (g_ascii_isalnum(text[count]))
        count++;
    return count;
}

static gboolean take_index(const char **cursor, NtIndexTemplate *index)
{
    const char *at = *cursor + strspn(*cursor, " \t");

    if (g_ascii_strncasecmp(at, "0x", 2) == 0 && count_alphanumerics(at) == INDEX_DIGITS + 2)
        at += 2;
    index->fixed = 0;
    for (int digit = INDEX_DIGITS - 1; digit >= 0; digit--, at++) {
        int variable = *at != '\0' ? find_variable(at, 1) : NO_VARIABLE;
        if (variable > NT_VARIABLE_Z || (variable == NO_VARIABLE && !g_ascii_isxdigit(*at)))
            return FALSE;
        index->variables[digit] = (gint8)variable;
        if (variable == NO_VARIABLE)
            index->fixed |= g_ascii_xdigit_value(*at) << 4 * digit;
    }
    *cursor = at + (g_ascii_tolower(*at) == 'h');
    return TRUE;
}

static gboolean has_letters(const NtIndexTemplate *index)
{
    for (int digit = 0; digit < INDEX_DIGITS; digit++) {
        if (index->variables[digit] != NO_VARIABLE)
            return TRUE;
    }
    return FALSE;
}

static gboolean take_sub(const char **cursor, guint8 *sub)
{
    const char *at = *cursor + strspn(*cursor, " \t");
    char *end = NULL;
    guint64 number = g_ascii_isxdigit(*at) ? g_ascii_strtoull(at, &end, 16) : G_MAXUINT64;

    if (number > G_MAXUINT8)
        return FALSE;
    *sub = (guint8)number;
    *cursor = end + (g_ascii_tolower(*end) == 'h');
    return TRUE;
}

static gboolean take_pattern(const char *at, NtPattern *pattern)
{
    *pattern = (NtPattern){.last_sub = G_MAXUINT8};
    if (!take_index(&at, &pattern->index))
        return FALSE;

    if (take(&at, '-')) {
        NtIndexTemplate last;
        if (!take_index(&at, &last) || has_letters(&pattern->index) || has_letters(&last) ||
            last.fixed < pattern->index.fixed)
            return FALSE;
        pattern->last_index = last.fixed;
    }
    if (take(&at, ':')) {
        pattern->has_sub = TRUE;
        if (!take_sub(&at, &pattern->first_sub))
            return FALSE;
        pattern->last_sub = pattern->first_sub;
        if (take(&at, '-') && !take_sub(&at, &pattern->last_sub))
            return FALSE;
    }
    return pattern->first_sub <= pattern->last_sub && take(&at, '\0');
}

gboolean nt_pattern_parse(const char *text, NtPattern *pattern, GError **error)
{
    if (take_pattern(text, pattern))
        return TRUE;
    g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX,
                _("“%s” is not a pattern: write it like 7100, 30z5:01-0B or 1800-19FF:01"), text);
    return FALSE;
}

static gboolean match_digits(const NtIndexTemplate *template, guint16 index, NtBindings *bindings)
{
    for (int digit = 0; digit < INDEX_DIGITS; digit++) {
        guint value = index >> 4 * digit & 0xF;
        int variable = (int)template->variables[digit];

        if (variable == NO_VARIABLE) {
            if (value != (template->fixed >> 4 * digit & 0xF))
                return FALSE;
        } else if (is_bound(bindings, variable) && bindings->values[variable] != value) {
            return FALSE;
        } else {
            nt_bindings_set(bindings, variable, value);
        }
    }
    return TRUE;
}

gboolean nt_pattern_match(const NtPattern *self, NtAddress address, NtBindings *bindings)
{
    guint16 index = NT_ADDRESS_INDEX(address);
    guint8 sub = NT_ADDRESS_SUB(address);
    NtBindings found = {0};

    if (sub < self->first_sub || sub > self->last_sub || index < self->index.fixed)
        return FALSE;
    if (self->last_index != 0 ? index > self->last_index
                              : !match_digits(&self->index, index, &found))
        return FALSE;

    nt_bindings_set(&found, NT_VARIABLE_N,
                    self->last_index != 0 ? index - self->index.fixed + 1 : 1);
    nt_bindings_set(&found, NT_VARIABLE_S, sub);
    for (int i = 0; bindings != NULL && i < NT_N_VARIABLES; i++) {
        if (is_bound(&found, i))
            nt_bindings_set(bindings, i, found.values[i]);
    }
    return TRUE;
}

/* Reads what may follow an index: a colon, and a number or a letter. */
static gboolean take_reference_sub(const char **cursor, NtReference *reference)
{
    if (!take(cursor, ':'))
        return TRUE;

    *cursor += strspn(*cursor, " \t");
    reference->sub_variable =
        (gint8)(count_alphanumerics(*cursor) == 1 ? find_variable(*cursor, 1) : NO_VARIABLE);
    if (reference->sub_variable == NO_VARIABLE)
        return take_sub(cursor, &reference->sub);
    (*cursor)++;
    return TRUE;
}

static gboolean take_reference(const char **cursor, NtReference *reference)
{
    *reference = (NtReference){.sub_variable = NO_VARIABLE};
    if (!take_index(cursor, &reference->index))
        return FALSE;

    const char *at = *cursor;
    reference->indirect = take(&at, ':') && take(&at, '(');
    if (!reference->indirect)
        return take_reference_sub(cursor, reference);
    *cursor = at;
    return take_index(cursor, &reference->sub_holder) && take_reference_sub(cursor, reference) &&
           take(cursor, ')');
}

gboolean nt_reference_parse(const char *text, NtReference *reference, GError **error)
{
    const char *at = text;

    if (take_reference(&at, reference) && take(&at, '\0'))
        return TRUE;
    g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX,
                _("“%s” is not a reference to an object: write it like 2000, 6110:01 or 6132:s"),
                text);
    return FALSE;
}

/* Returns 0 where a letter has no value that fits a digit. */
static guint16 resolve_index(const NtIndexTemplate *template, const NtBindings *bindings)
{
    guint16 index = template->fixed;

    for (int digit = 0; digit < INDEX_DIGITS; digit++) {
        int variable = (int)template->variables[digit];
        if (variable == NO_VARIABLE)
            continue;
        if (!is_bound(bindings, variable) || bindings->values[variable] > 0xF)
            return 0;
        index |= bindings->values[variable] << 4 * digit;
    }
    return index;
}

static const NtValue *look_up(const NtValueSource *values, NtAddress address)
{
    return values != NULL && address != 0 ? values->get(values->data, address) : NULL;
}

NtAddress nt_reference_resolve(const NtReference *self, const NtBindings *bindings,
                               const NtValueSource *values)
{
    guint16 index = resolve_index(&self->index, bindings);
    gint64 sub = self->sub;

    if (self->sub_variable != NO_VARIABLE)
        sub = is_bound(bindings, self->sub_variable) ? (gint64)bindings->values[self->sub_variable]
                                                     : -1;
    if (self->indirect && sub >= 0 && sub <= G_MAXUINT8) {
        guint16 holder = resolve_index(&self->sub_holder, bindings);
        const NtValue *value = holder != 0 ? look_up(values, NT_ADDRESS(holder, sub)) : NULL;
        sub = value != NULL ? nt_value_get_int(value) : -1;
    }
    return index != 0 && sub >= 0 && sub <= G_MAXUINT8 ? NT_ADDRESS(index, sub) : 0;
}

static gboolean parse_left(char *text, Term *term, GError **error)
{
    char *mask = strcasestr(text, "mask");

    if (mask != NULL) {
        *mask = '\0';
        term->has_mask = TRUE;
        if (!nt_profile_number_parse(g_strstrip(mask + strlen("mask")), &term->mask, error))
            return FALSE;
    }
    g_strstrip(text);
    term->variable = find_variable(text, strlen(text));
    return term->variable != NO_VARIABLE || nt_reference_parse(text, &term->left, error);
}

static gboolean parse_right(const char *text, Term *term, GError **error)
{
    if (strchr(text, ':') != NULL)
        return nt_reference_parse(text, &term->right, error);

    g_auto(GStrv) items = g_strsplit(text, ",", -1);
    term->numbers = g_array_new(FALSE, FALSE, sizeof(gint64));
    for (guint i = 0; items[i] != NULL; i++) {
        gint64 number = 0;
        if (!nt_profile_number_parse(g_strstrip(items[i]), &number, error))
            return FALSE;
        g_array_append_val(term->numbers, number);
    }
    return TRUE;
}

static gboolean parse_term(const char *text, Term *term, GError **error)
{
    static const struct {
        const char *mark;
        guint outcomes;
    } operators[] = {{"!=", BELOW | ABOVE}, {"<=", BELOW | EQUAL}, {">=", ABOVE | EQUAL},
                     {"==", EQUAL},         {"=", EQUAL},          {"<", BELOW},
                     {">", ABOVE}};
    const char *mark = text + strcspn(text, "!<=>");

    for (guint i = 0; i < G_N_ELEMENTS(operators); i++) {
        if (!g_str_has_prefix(mark, operators[i].mark) || mark[strlen(operators[i].mark)] == '\0')
            continue;

        g_autofree char *left = g_strndup(text, mark - text);
        term->outcomes = operators[i].outcomes;
        return parse_left(left, term, error) &&
               parse_right(mark + strlen(operators[i].mark), term, error);
    }
    g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX,
                _("“%s” is not a comparison: write it like 6110:01=40"), text);
    return FALSE;
}

static void clear_term(gpointer term)
{
    g_clear_pointer(&((Term *)term)->numbers, g_array_unref);
}

NtCondition *nt_condition_parse(const char *text, GError **error)
{
    g_autoptr(NtCondition) self = g_new(NtCondition, 1);

    self->terms = g_array_new(FALSE, TRUE, sizeof(Term));
    g_array_set_clear_func(self->terms, clear_term);
    for (const char *at = text;; at++) {
        gsize length = strcspn(at, "&|");
        g_autofree char *piece = g_strstrip(g_strndup(at, length));

        g_array_set_size(self->terms, self->terms->len + 1);
        Term *term = &g_array_index(self->terms, Term, self->terms->len - 1);
        term->starts_alternative = at > text && at[-1] == '|';
        if (!parse_term(piece, term, error))
            return NULL;
        at += length;
        if (*at == '\0')
            return g_steal_pointer(&self);
    }
}

void nt_condition_free(NtCondition *self)
{
    if (self == NULL)
        return;
    g_array_unref(self->terms);
    g_free(self);
}

static gboolean holds(const Term *term, double left, double right)
{
    return (term->outcomes & (left < right ? BELOW : left == right ? EQUAL : ABOVE)) != 0;
}

static NtTruth evaluate_term(const Term *term, const NtBindings *bindings,
                             const NtValueSource *values)
{
    const NtValue *left = NULL;
    const NtValue *right = NULL;

    if (term->variable == NO_VARIABLE)
        left = look_up(values, nt_reference_resolve(&term->left, bindings, values));
    if (term->numbers == NULL)
        right = look_up(values, nt_reference_resolve(&term->right, bindings, values));
    if ((term->variable == NO_VARIABLE ? left == NULL : !is_bound(bindings, term->variable)) ||
        (term->numbers == NULL && right == NULL))
        return NT_TRUTH_UNKNOWN;

    gint64 whole = left != NULL ? nt_value_get_int(left) : bindings->values[term->variable];
    double number = left != NULL ? nt_value_get_number(left) : (double)whole;
    if (term->has_mask)
        number = (double)(whole & term->mask);
    if (term->numbers == NULL)
        return holds(term, number, nt_value_get_number(right)) ? NT_TRUTH_TRUE : NT_TRUTH_FALSE;

    guint count = 0;
    for (guint i = 0; i < term->numbers->len; i++)
        count += holds(term, number, (double)g_array_index(term->numbers, gint64, i));
    gboolean result = term->outcomes == EQUAL ? count > 0 : count == term->numbers->len;
    return result ? NT_TRUTH_TRUE : NT_TRUTH_FALSE;
}

/* Three-valued "and" where FALSE decides, and "or" where TRUE does. */
static NtTruth combine(NtTruth a, NtTruth b, NtTruth deciding)
{
    if (a == deciding || b == deciding)
        return deciding;
    return a == NT_TRUTH_UNKNOWN ? a : b;
}

NtTruth nt_condition_evaluate(const NtCondition *self, const NtBindings *bindings,
                              const NtValueSource *values)
{
    NtTruth any = NT_TRUTH_FALSE;
    NtTruth all = NT_TRUTH_TRUE;

    /* Every term is read, so that what a condition depends on does not change with its result. */
    for (guint i = 0; self != NULL && i < self->terms->len; i++) {
        const Term *term = &g_array_index(self->terms, Term, i);
        if (term->starts_alternative) {
            any = combine(any, all, NT_TRUTH_TRUE);
            all = NT_TRUTH_TRUE;
        }
        all = combine(all, evaluate_term(term, bindings, values), NT_TRUTH_FALSE);
    }
    return combine(any, all, NT_TRUTH_TRUE);
}

static NtValue *record(gpointer data, NtAddress address)
{
    NtRecorder *self = data;
    guint i = 0;

    while (i < self->addresses->len && g_array_index(self->addresses, NtAddress, i) != address)
        i++;
    if (i == self->addresses->len)
        g_array_append_val(self->addresses, address);
    return self->values != NULL ? self->values->get(self->values->data, address) : NULL;
}

NtValueSource nt_recorder_get_source(NtRecorder *self)
{
    return (NtValueSource){record, self};
}

void nt_condition_list_addresses(const NtCondition *self, const NtBindings *bindings,
                                 const NtValueSource *values, GArray *addresses)
{
    NtRecorder recorder = {values, addresses};
    NtValueSource source = nt_recorder_get_source(&recorder);

    nt_condition_evaluate(self, bindings, &source);
}
