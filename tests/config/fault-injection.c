#include "config/fault-injection.h"

#include "config/random-settings.h"

#define SEED 306
#define LARGE_PLAN 200

static NtSimWriteFate decide(NtAddress address, const NtValue *value, gpointer data)
{
    NtFaultRig *self = data;

    if (self->n_seen++ != self->fail_at)
        return NT_SIM_WRITE_NORMALLY;
    if (self->drops_link)
        nt_local_bus_set_state(self->rig->bus, NT_BUS_GONE);
    return self->fate;
}

NtFaultRig *nt_fault_rig_new(void)
{
    NtFaultRig *self = g_new0(NtFaultRig, 1);
    g_autoptr(GRand) rand = g_rand_new_with_seed(SEED);

    self->rig = nt_rig_new("ax031701@5");
    self->old = nt_test_config("ax031701", 5);
    self->new = nt_config_copy(self->old);
    nt_test_randomize(self->old, rand, TRUE);
    nt_test_randomize(self->new, rand, TRUE);
    nt_sim_device_set_write_hook(self->rig->device, decide, self);

    g_autoptr(NtApply) apply = nt_fault_rig_prepare(self, G_MAXUINT, NT_SIM_WRITE_NORMALLY, FALSE);
    g_autoptr(NtReport) report = nt_apply_run(apply, &self->rig->remote);
    ck_assert_int_eq(report->outcome, NT_OUTCOME_APPLIED);
    self->n_writes = self->n_seen;
    ck_assert_uint_ge(self->n_writes, LARGE_PLAN);
    return self;
}

void nt_fault_rig_free(NtFaultRig *self)
{
    nt_rig_free(self->rig);
    g_object_unref(self->old);
    g_object_unref(self->new);
    g_free(self);
}

NtApply *nt_fault_rig_prepare(NtFaultRig *self, guint fail_at, NtSimWriteFate fate,
                              gboolean drops_link)
{
    g_autoptr(GError) error = NULL;

    nt_test_poke_config(self->rig->device, self->old);
    self->n_seen = 0;
    self->fail_at = fail_at;
    self->fate = fate;
    self->drops_link = drops_link;
    NtApply *apply = nt_apply_prepare(&self->rig->remote, self->new, NULL, 0, &error);
    nt_assert_no_error(error);
    return apply;
}
