#include "sim/behaviour.h"

static const NtSimBehaviour *const behaviours[] = {
    &nt_sim_ax031701_behaviour, &nt_sim_chipf40_behaviour, &nt_sim_dat7016_behaviour,
    &nt_sim_mcan4sg_behaviour,  &nt_sim_mcb402_behaviour,
};

const NtSimBehaviour *nt_sim_behaviour_find(const NtDeviceInfo *info)
{
    for (guint i = 0; i < G_N_ELEMENTS(behaviours); i++) {
        const NtSimBehaviour *behaviour = behaviours[i];

        if ((behaviour->vendor == info->identity.vendor &&
             behaviour->product == info->identity.product) ||
            (behaviour->fits != NULL && behaviour->fits(info)))
            return behaviour;
    }
    return &nt_sim_generic_behaviour;
}
