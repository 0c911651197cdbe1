#include "config/random-applies.h"

#include "config/device-bench.h"
#include "config/random-settings.h"

#define N_ROUNDS 500

void nt_test_apply_at_random(guint32 seed, NtSimOptions options, gboolean strays)
{
    g_autoptr(NtDeviceBench) bench = nt_device_bench_new("ax031701@5");
    g_autoptr(NtConfig) start = nt_test_config("ax031701", 5);
    g_autoptr(NtConfig) target = nt_config_copy(start);
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);

    nt_sim_device_set_options(bench->device, options);
    for (guint round = 0; round < N_ROUNDS; round++) {
        g_autoptr(GError) error = NULL;
        NtRecipe recipe = {.strays = strays && round % 3 != 0};

        /* Parts that stay as they are matter too, since others may reset them. */
        nt_recipe_vary(&recipe, rand, 100);
        nt_recipe_follow(&recipe, start);
        nt_recipe_vary(&recipe, rand, round % 10 == 0 ? 100 : 25);
        recipe.strays = strays && round % 3 != 1;
        nt_recipe_follow(&recipe, target);
        nt_test_poke_config(bench->device, start);
        g_autoptr(NtApply) apply = nt_apply_prepare(&bench->remote, target, NULL, 0, &error);
        ck_assert_msg(apply != NULL, "round %u: %s", round, error ? error->message : "");

        /* The identity check is over, with its request for the name that this device lacks. */
        guint n_aborts = nt_sim_device_count_aborts(bench->device);
        g_autoptr(NtReport) report = nt_apply_run(apply, &bench->remote);
        g_autofree char *text = nt_report_describe(report);
        ck_assert_msg(report->outcome == NT_OUTCOME_APPLIED, "round %u: %s", round, text);
        ck_assert_uint_eq(nt_sim_device_count_aborts(bench->device), n_aborts);
        nt_device_bench_assert_holds(bench->device, target);
    }
}
