/* A logic block: three functions of three conditions choose one of three tables. */
#pragma once

#include "blocks/lookup-table.h"

#define NT_LOGIC_FUNCTIONS 3
#define NT_LOGIC_CONDITIONS 3
/* The output counts 0.1 %. */
#define NT_LOGIC_FULL_SCALE 1000

typedef enum {
    NT_OPERATOR_EQUAL,
    NT_OPERATOR_NOT_EQUAL,
    NT_OPERATOR_GREATER,
    NT_OPERATOR_GREATER_EQUAL,
    NT_OPERATOR_LESS,
    NT_OPERATOR_LESS_EQUAL,
} NtOperator;

typedef enum {
    NT_COMBINE_DEFAULT, /* always holds */
    NT_COMBINE_ALL,     /* 1 and 2 and 3; only here does an unused condition count as true */
    NT_COMBINE_ANY,     /* 1 or 2 or 3 */
    NT_COMBINE_AND_OR,  /* (1 and 2) or 3 */
    NT_COMBINE_OR_AND,  /* (1 or 2) and 3 */
} NtCombination;

typedef enum {
    NT_CONDITION_FALSE,
    NT_CONDITION_TRUE,
    NT_CONDITION_ERROR,
    NT_CONDITION_UNUSED,
} NtConditionResult;

typedef struct {
    NtSource left;
    NtSource right;
    NtOperator comparison;
} NtLogicCondition;

typedef struct {
    uint8_t table; /* from 1 */
    NtCombination combination;
    NtLogicCondition conditions[NT_LOGIC_CONDITIONS];
} NtLogicFunction;

typedef struct {
    bool enabled;
    NtLogicFunction functions[NT_LOGIC_FUNCTIONS];
} NtLogicConfig;

/* Starts as zeros. */
typedef struct {
    NtReadingStatus status;
    int16_t output;
    uint8_t function; /* the winner, from 0; the first where none holds */
    uint8_t table;    /* the winner's, from 1; 0 while the block is disabled */
} NtLogicState;

NtConditionResult nt_logic_compare(NtOperator comparison, NtReading left, NtReading right);
bool nt_combination_holds(NtCombination combination,
                          const NtConditionResult results[NT_LOGIC_CONDITIONS]);
/* A table's output as a share of its range, in 0.1 %; 0 where the range has no width. */
int16_t nt_logic_output(const NtTableConfig *table, int16_t table_output);
