/* Random legal settings of an AX031701, made from its manual and without the profile's rules. */
#pragma once

#include "core/config/config.h"
#include "sim/device.h"

/* The input, the received values, a logic block, the heartbeats, 8 PDOs, and 6 tables' X and Y. */
#define NT_RECIPE_N_PARTS 24

typedef struct {
    guint32 seeds[NT_RECIPE_N_PARTS];
    /* Some tables have points outside their source's range, as a later change of it leaves them. */
    gboolean strays;
} NtRecipe;

/* Gives each part a new seed with this chance, in percent. */
void nt_recipe_vary(NtRecipe *self, GRand *rand, int percent);
/* Gives a configuration of that device the recipe's values, past its checks. */
void nt_recipe_follow(const NtRecipe *self, NtConfig *config);

/* Puts a configuration's settings into a device, past its checks. */
void nt_test_poke_config(NtSimDevice *device, NtConfig *config);
