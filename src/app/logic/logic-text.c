#include "app/logic/logic-text.h"

#include <glib/gi18n.h>

const char *const nt_operator_signs[] = {"=", "≠", ">", "≥", "<", "≤"};

NtQuantity nt_condition_get_quantity(const NtLayout *layout, const NtValueSource *values,
                                     const NtLogicCondition *condition, NtSource argument)
{
    NtSourceInfo info;

    if (argument.kind == NT_SOURCE_CONSTANT)
        argument = condition->left.kind == NT_SOURCE_CONSTANT ? condition->right : condition->left;
    nt_layout_describe_source(layout, argument, values, &info);
    return info.quantity;
}

gboolean nt_condition_is_used(const NtLogicCondition *condition)
{
    return condition->left.kind != NT_SOURCE_NONE && condition->right.kind != NT_SOURCE_NONE;
}

static char *describe_argument(const NtLayout *layout, const NtValueSource *values,
                               const NtLogicCondition *condition, NtSource argument)
{
    NtAddress address = nt_layout_get_value_address(layout, argument);
    if (argument.kind != NT_SOURCE_CONSTANT || address == 0)
        return nt_source_name(argument);

    NtQuantity quantity = nt_condition_get_quantity(layout, values, condition, argument);
    return nt_quantity_format(&quantity, nt_layout_read_number(layout, address, values));
}

/* NULL for a condition that is not used. */
static char *describe_condition(const NtLayout *layout, const NtValueSource *values,
                                const NtLogicCondition *condition)
{
    if (!nt_condition_is_used(condition) || condition->comparison > NT_OPERATOR_LESS_EQUAL)
        return NULL;

    g_autofree char *left = describe_argument(layout, values, condition, condition->left);
    g_autofree char *right = describe_argument(layout, values, condition, condition->right);
    return g_strdup_printf("%s %s %s", left, nt_operator_signs[condition->comparison], right);
}

/* A clause is NULL where it is left out. Both of these take their clauses. */
static char *join(char *first, gboolean both, char *second)
{
    if (first == NULL || second == NULL)
        return first != NULL ? first : second;

    char *joined = g_strdup_printf(both ? _("%s and %s") : _("%s or %s"), first, second);
    g_free(first);
    g_free(second);
    return joined;
}

/* Outside "all", an unused condition is false, and so is whatever it is joined to by "and". */
static char *join_strictly(char *first, char *second)
{
    if (first != NULL && second != NULL)
        return join(first, TRUE, second);
    g_free(first);
    g_free(second);
    return NULL;
}

static char *bracket(char *clause, gboolean wanted)
{
    g_autofree char *inner = clause;
    return clause != NULL && wanted ? g_strdup_printf("(%s)", inner) : g_steal_pointer(&inner);
}

static char *combine(NtCombination combination, char *one, char *two, char *three)
{
    gboolean complete = one != NULL && two != NULL && three != NULL;

    switch (combination) {
    case NT_COMBINE_ANY:
        return join(join(one, FALSE, two), FALSE, three);
    case NT_COMBINE_AND_OR:
        return join(bracket(join_strictly(one, two), complete), FALSE, three);
    case NT_COMBINE_OR_AND:
        return join_strictly(bracket(join(one, FALSE, two), complete), three);
    default:
        return join(join(one, TRUE, two), TRUE, three);
    }
}

char *nt_function_describe(const NtLayout *layout, const NtValueSource *values,
                           const NtLogicFunction *function, guint position)
{
    g_autofree char *table = nt_source_name((NtSource){NT_SOURCE_TABLE, function->table});
    g_autofree char *clause = NULL;

    if (function->combination != NT_COMBINE_DEFAULT)
        clause = combine(function->combination,
                         describe_condition(layout, values, &function->conditions[0]),
                         describe_condition(layout, values, &function->conditions[1]),
                         describe_condition(layout, values, &function->conditions[2]));
    if (clause != NULL)
        return g_strdup_printf(_("%s when %s"), table, clause);
    if (function->combination != NT_COMBINE_DEFAULT && function->combination != NT_COMBINE_ALL)
        return g_strdup_printf(_("%s never"), table);
    return g_strdup_printf(position == 0 ? _("%s always") : _("%s otherwise"), table);
}
