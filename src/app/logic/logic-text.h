/* A logic block's functions as sentences. */
#pragma once

#include "core/tuning/layout.h"

/* By NtOperator. */
extern const char *const nt_operator_signs[NT_OPERATOR_LESS_EQUAL + 1];

/* The units of a condition's arguments: a constant takes those of what it is compared with. */
NtQuantity nt_condition_get_quantity(const NtLayout *layout, const NtValueSource *values,
                                     const NtLogicCondition *condition, NtSource argument);

gboolean nt_condition_is_used(const NtLogicCondition *condition);

/* "Table 2 when Input 1 > 2.500 V and Received 1 = 1.0". `position` counts from 0. */
char *nt_function_describe(const NtLayout *layout, const NtValueSource *values,
                           const NtLogicFunction *function, guint position);
