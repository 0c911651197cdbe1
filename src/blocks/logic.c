#include "blocks/logic.h"

#include "blocks/arithmetic.h"

static bool compare(NtOperator comparison, float left, float right)
{
    switch (comparison) {
    case NT_OPERATOR_EQUAL:
        return left == right;
    case NT_OPERATOR_NOT_EQUAL:
        return left != right;
    case NT_OPERATOR_GREATER:
        return left > right;
    case NT_OPERATOR_GREATER_EQUAL:
        return left >= right;
    case NT_OPERATOR_LESS:
        return left < right;
    case NT_OPERATOR_LESS_EQUAL:
        return left <= right;
    default:
        return false;
    }
}

NtConditionResult nt_logic_compare(NtOperator comparison, NtReading left, NtReading right)
{
    if (left.status == NT_READING_ABSENT || right.status == NT_READING_ABSENT)
        return NT_CONDITION_UNUSED;
    if (left.status == NT_READING_FAULTY || right.status == NT_READING_FAULTY)
        return NT_CONDITION_ERROR;
    return compare(comparison, left.value, right.value) ? NT_CONDITION_TRUE : NT_CONDITION_FALSE;
}

bool nt_combination_holds(NtCombination combination,
                          const NtConditionResult results[NT_LOGIC_CONDITIONS])
{
    NtConditionResult also =
        combination == NT_COMBINE_ALL ? NT_CONDITION_UNUSED : NT_CONDITION_TRUE;
    bool one = results[0] == NT_CONDITION_TRUE || results[0] == also;
    bool two = results[1] == NT_CONDITION_TRUE || results[1] == also;
    bool three = results[2] == NT_CONDITION_TRUE || results[2] == also;

    switch (combination) {
    case NT_COMBINE_DEFAULT:
        return true;
    case NT_COMBINE_ALL:
        return one && two && three;
    case NT_COMBINE_ANY:
        return one || two || three;
    case NT_COMBINE_AND_OR:
        return (one && two) || three;
    case NT_COMBINE_OR_AND:
        return (one || two) && three;
    default:
        return false;
    }
}

int16_t nt_logic_output(const NtTableConfig *table, int16_t table_output)
{
    NtRange range = nt_table_range(table);

    if (range.low == range.high)
        return 0;

    /* A time table that is off gives 0, which may lie outside its range. */
    int64_t share = nt_divide_rounded((int64_t)(table_output - range.low) * NT_LOGIC_FULL_SCALE,
                                      range.high - range.low);

    return (int16_t)nt_saturate(share, INT16_MIN, INT16_MAX);
}
