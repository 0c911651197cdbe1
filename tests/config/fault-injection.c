#include "config/fault-injection.h"

#include "config/random-settings.h"

#define SEED 306
#define LARGE_PLAN 150

static NtSimWriteFate decide(NtAddress address, const NtValue *value, gpointer data)
{
    NtFaultRig *self = data;

    if (self->n_seen++ != self->fail_at)
        return NT_SIM_WRITE_NORMALLY;
    if (self->drops_link)
        nt_local_bus_set_state(self->bench->bus, NT_BUS_GONE);
    return self->fate;
}

NtFaultRig *nt_fault_rig_new(void)
{
    NtFaultRig *self = g_new0(NtFaultRig, 1);
    g_autoptr(GRand) rand = g_rand_new_with_seed(SEED);
    NtRecipe recipe = {.strays = TRUE};

    self->bench = nt_device_bench_new("ax031701@5");
    self->old = nt_test_config("ax031701", 5);
    self->new = nt_config_copy(self->old);
    nt_recipe_vary(&recipe, rand, 100);
    nt_recipe_follow(&recipe, self->old);
    nt_recipe_vary(&recipe, rand, 60);
    nt_recipe_follow(&recipe, self->new);
    nt_sim_device_set_write_hook(self->bench->device, decide, self);

    g_autoptr(NtApply) apply = nt_fault_rig_prepare(self, G_MAXUINT, NT_SIM_WRITE_NORMALLY, FALSE);
    g_autoptr(NtReport) report = nt_apply_run(apply, &self->bench->remote);
    ck_assert_int_eq(report->outcome, NT_OUTCOME_APPLIED);
    self->n_writes = self->n_seen;
    ck_assert_uint_ge(self->n_writes, LARGE_PLAN);
    return self;
}

void nt_fault_rig_free(NtFaultRig *self)
{
    nt_device_bench_free(self->bench);
    g_object_unref(self->old);
    g_object_unref(self->new);
    g_free(self);
}

NtApply *nt_fault_rig_prepare(NtFaultRig *self, guint fail_at, NtSimWriteFate fate,
                              gboolean drops_link)
{
    g_autoptr(GError) error = NULL;

    nt_test_poke_config(self->bench->device, self->old);
    self->n_seen = 0;
    self->fail_at = fail_at;
    self->fate = fate;
    self->drops_link = drops_link;
    NtApply *apply = nt_apply_prepare(&self->bench->remote, self->new, NULL, 0, &error);
    nt_assert_no_error(error);
    return apply;
}

void nt_test_undo_at_every_write(NtSimWriteFate fate, GQuark domain)
{
    g_autoptr(NtFaultRig) faults = nt_fault_rig_new();

    for (guint i = 0; i < faults->n_writes; i++) {
        g_autoptr(NtApply) apply = nt_fault_rig_prepare(faults, i, fate, FALSE);
        g_autoptr(NtReport) report = nt_apply_run(apply, &faults->bench->remote);
        g_autofree char *text = nt_report_describe(report);

        ck_assert_msg(report->outcome == NT_OUTCOME_UNDONE, "write %u: %s", i, text);
        ck_assert_uint_eq(report->cause->domain, domain);
        nt_assert_contains(text, report->writes[i].label);
        ck_assert_uint_eq(report->n_writes, faults->n_seen);
        nt_device_bench_assert_holds(faults->bench->device, faults->old);
    }
}
