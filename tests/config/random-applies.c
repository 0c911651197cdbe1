#include "config/random-applies.h"

#include "config/random-settings.h"
#include "config/rig.h"

void nt_test_apply_at_random(guint32 seed, guint count, NtSimOptions options)
{
    g_autoptr(NtRig) rig = nt_rig_new("ax031701@5");
    g_autoptr(NtConfig) start = nt_test_config("ax031701", 5);
    g_autoptr(NtConfig) target = nt_config_copy(start);
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);

    nt_sim_device_set_options(rig->device, options);
    for (guint round = 0; round < count; round++) {
        g_autoptr(GError) error = NULL;

        nt_test_randomize(start, rand, round % 4 == 1);
        nt_test_randomize(target, rand, round % 4 == 2);
        nt_test_poke_config(rig->device, start);
        g_autoptr(NtApply) apply = nt_apply_prepare(&rig->remote, target, NULL, 0, &error);
        ck_assert_msg(apply != NULL, "round %u: %s", round, error ? error->message : "");

        /* The identity check is over, with its request for the name that this device lacks. */
        guint n_aborts = nt_sim_device_count_aborts(rig->device);
        g_autoptr(NtReport) report = nt_apply_run(apply, &rig->remote);
        g_autofree char *text = nt_report_describe(report);
        ck_assert_msg(report->outcome == NT_OUTCOME_APPLIED, "round %u: %s", round, text);
        ck_assert_uint_eq(nt_sim_device_count_aborts(rig->device), n_aborts);
        nt_rig_assert_holds(rig->device, target);
    }
}
