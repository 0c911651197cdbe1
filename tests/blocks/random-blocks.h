/* Seeded random settings and inputs for the blocks. Freestanding, and the same on every machine. */
#pragma once

#include "blocks/controller.h"

/* Most settings are such as people would choose; some are at the ends of their types. */
void nt_test_randomize_config(uint32_t *seed, NtBlocksConfig *config);
/* Moves the inputs a little, or now and then anywhere. */
void nt_test_move_inputs(uint32_t *seed, NtBlocksInputs *inputs);
/* Folds the results of the blocks of CiA 401, for random settings and values, into a hash. */
uint32_t nt_test_hash_io(uint32_t hash, uint32_t *seed);
/* Folds every output and timer into a hash. */
uint32_t nt_test_hash_outputs(uint32_t hash, const NtBlocks *blocks);
