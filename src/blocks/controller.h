/* All the blocks of one controller, stepped in order: input, tables, logic. A block that reads
 * itself or a later one gets that block's previous output.
 *
 * The caller owns every struct. Settings may change between any two steps, and no value of any
 * field leads to undefined behaviour.
 */
#pragma once

#include "blocks/input.h"
#include "blocks/logic.h"

#define NT_BLOCKS_RECEIVED 6
#define NT_BLOCKS_CONSTANTS 6
#define NT_BLOCKS_TABLES 6
#define NT_BLOCKS_LOGIC 4

typedef struct {
    NtInputConfig input;
    NtRange received[NT_BLOCKS_RECEIVED]; /* their scaling values */
    float constants[NT_BLOCKS_CONSTANTS];
    NtTableConfig tables[NT_BLOCKS_TABLES];
    NtLogicConfig logic[NT_BLOCKS_LOGIC];
} NtBlocksConfig;

/* What comes from outside. */
typedef struct {
    NtPin pin;
    bool follow;     /* take `field_value` as already measured, in place of `pin` */
    bool unmeasured; /* there is no reading, so the input is not available */
    int32_t field_value;
    int16_t received[NT_BLOCKS_RECEIVED];
    float supply_v;
    float temperature_c;
} NtBlocksInputs;

/* Starts as zeros. */
typedef struct {
    NtInputState input;
    NtTableState tables[NT_BLOCKS_TABLES];
    NtLogicState logic[NT_BLOCKS_LOGIC];
} NtBlocksState;

typedef struct {
    NtBlocksConfig config;
    NtBlocksInputs inputs;
    NtBlocksState state;
} NtBlocks;

/* Factory settings, with inputs and state at zero. */
void nt_blocks_init(NtBlocks *blocks);

/* Advances by 1 ms. */
void nt_blocks_step(NtBlocks *blocks);
/* The same as so many steps with the inputs held, but cheaper. */
void nt_blocks_run(NtBlocks *blocks, uint32_t steps);

/* A source's present value. One that does not exist or is switched off is absent. */
NtReading nt_blocks_read(const NtBlocks *blocks, NtSource source);
/* A condition's result on the present values. */
NtConditionResult nt_blocks_test(const NtBlocks *blocks, const NtLogicCondition *condition);
/* A source's scaling values. For one that has none, returns false and gives 0 and 1. */
bool nt_blocks_source_range(const NtBlocksConfig *config, NtSource source, NtRange *range);
