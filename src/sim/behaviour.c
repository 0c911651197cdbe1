#include "sim/behaviour.h"

static const NtSimBehaviour *const behaviours[] = {
    &nt_sim_ax031701_behaviour,
};

const NtSimBehaviour *nt_sim_behaviour_find(const NtIdentity *identity)
{
    for (guint i = 0; i < G_N_ELEMENTS(behaviours); i++) {
        if (behaviours[i]->vendor == identity->vendor &&
            behaviours[i]->product == identity->product)
            return behaviours[i];
    }
    return &nt_sim_generic_behaviour;
}
