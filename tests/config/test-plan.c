/* The order of writes. Each plan is also carried out on the simulator, which must accept it. */
#include "config/device-bench.h"
#include "core/base/error.h"

#define INPUT_ON_TABLE_1 "3010=2 3011=1 "

static const struct {
    const char *held;
    const char *wanted;
    const char *writes;
} plans[] = {
    {"", "", ""},
    {"", "1017=100 3016:02=7", "1017:00=100 3016:02=7"},

    /* Resetters come first, and what they load needs no write. */
    {"", "6110:01=50 2100:01=1 7120:01=5000", "6110:01=50 2100:01=1 7120:01=5000"},
    /* What they clobber is put back. */
    {"2111:01=50", "2100:01=1 2111:01=50", "2100:01=1 2111:01=50"},

    /* Chains: up from the top, down from the bottom. */
    {"", "3015:09=200 3015:0A=300 3015:0B=400", "3015:0B=400 3015:0A=300 3015:09=200"},
    {"", "3015:01=-30 3015:02=-20 3015:03=-10", "3015:01=-30 3015:02=-20 3015:03=-10"},
    {"", "7148:01=4600 7120:01=4700 7122:01=4900 7149:01=5000",
     "7149:01=5000 7122:01=4900 7120:01=4700 7148:01=4600"},
    /* The source's range before the points that need it. */
    {INPUT_ON_TABLE_1, INPUT_ON_TABLE_1 "7122:01=4700 3015:0B=4700", "7122:01=4700 3015:0B=4700"},

    /* Section 3.2.14 of the manual. */
    {"", "1A00:02=0x71300110",
     "1800:01=0xC0000185 1A00:00=0 1A00:02=0x71300110 1A00:00=2 1800:01=0x40000185"},
    {"", "1800:05=50", "1800:05=50"},
    {"", "1800:03=100", "1800:01=0xC0000185 1800:03=100 1800:01=0x40000185"},
    {"", "1800:01=0x40000190", "1800:01=0xC0000185 1800:01=0xC0000190 1800:01=0x40000190"},
    {"", "1803:01=0x40000485", "1803:01=0x40000485"},
    {"", "1A01:01=0x30170010 1A01:00=1", "1A01:01=0x30170010 1A01:00=1"},

    {"1016:01=0x000A0064 1016:02=0x000B0064", "1016:01=0x000B0064 1016:02=0x000A0064",
     "1016:02=0 1016:01=0x000B0064 1016:02=0x000A0064"},
};

static void assert_applies_as(NtDeviceBench *bench, NtConfig *wanted, NtApplyFlags flags,
                              const char *expected)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(NtApply) apply = nt_apply_prepare(&bench->remote, wanted, NULL, flags, &error);
    guint n_steps;

    nt_assert_no_error(error);
    const NtStep *steps = nt_plan_get_steps(nt_apply_get_plan(apply), &n_steps);
    g_autofree char *planned = nt_test_list_writes(steps, n_steps);
    ck_assert_str_eq(planned, expected);

    g_autoptr(NtReport) report = nt_apply_run(apply, &bench->remote);
    g_autofree char *made = nt_test_list_writes(report->writes, report->n_writes);
    nt_assert_no_error(report->cause);
    ck_assert_str_eq(made, expected);
    nt_device_bench_assert_holds(bench->device, wanted);
}

NT_TEST_EACH(only_what_differs_is_written_in_an_order_that_the_device_accepts, plans)
{
    g_autoptr(NtDeviceBench) bench = nt_device_bench_new("ax031701@5");

    nt_device_bench_poke(bench, plans[_i].held);
    g_autoptr(NtConfig) wanted = nt_device_bench_read(bench);
    nt_test_edit(wanted, plans[_i].wanted);
    assert_applies_as(bench, wanted, 0, plans[_i].writes);
}

NT_TEST(a_source_is_widened_for_a_moment)
{
    g_autoptr(NtDeviceBench) bench = nt_device_bench_new("ax031701@5");

    nt_device_bench_poke(bench, INPUT_ON_TABLE_1);
    g_autoptr(NtConfig) wanted = nt_device_bench_read(bench);
    nt_test_force(wanted, "3015:0B=4900");
    assert_applies_as(bench, wanted, 0,
                      "7149:01=4900 7122:01=4900 3015:0B=4900 7122:01=4500 7149:01=4800");
}

NT_TEST(points_are_written_before_a_change_of_range_that_would_refuse_them)
{
    g_autoptr(NtDeviceBench) bench = nt_device_bench_new("ax031701@5");

    nt_device_bench_poke(bench, INPUT_ON_TABLE_1 "2100:01=1 7122:01=9500 7149:01=9800");
    g_autoptr(NtConfig) wanted = nt_device_bench_read(bench);
    nt_test_edit(wanted, "3015:0B=9000");
    nt_test_edit(wanted, "2100:01=0");
    assert_applies_as(bench, wanted, NT_APPLY_EDITS, "3015:0B=9000 2100:01=0");
}

NT_TEST(points_that_cannot_be_reached_are_refused_before_the_first_write)
{
    g_autoptr(NtDeviceBench) bench = nt_device_bench_new("ax031701@5");
    g_autoptr(NtConfig) wanted = nt_device_bench_read(bench);
    g_autoptr(GError) error = NULL;

    nt_test_force(wanted, INPUT_ON_TABLE_1 "1017=100 3015:0B=9000");
    ck_assert_ptr_null(nt_apply_prepare(&bench->remote, wanted, NULL, 0, &error));
    ck_assert(g_error_matches(error, NT_ERROR, NT_ERROR_RANGE));
    nt_assert_contains(error->message, "Table 1");
    ck_assert_int_eq(nt_test_peek(bench->device, "1017"), 0);
}

NT_TEST(a_plan_that_could_not_be_undone_says_so_and_needs_a_confirmation)
{
    g_autoptr(NtDeviceBench) bench = nt_device_bench_new("ax031701@5");

    nt_device_bench_poke(bench, INPUT_ON_TABLE_1 "3015:0B=9000");
    g_autoptr(NtConfig) wanted = nt_device_bench_read(bench);
    nt_test_edit(wanted, "3015:0B=4000");
    g_autoptr(NtApply) apply = nt_apply_prepare(&bench->remote, wanted, NULL, 0, NULL);
    nt_assert_contains(nt_plan_get_warnings(nt_apply_get_plan(apply))[0], "written back");

    g_autoptr(NtReport) refused = nt_apply_run(apply, &bench->remote);
    ck_assert_int_eq(refused->outcome, NT_OUTCOME_UNTOUCHED);
    ck_assert(g_error_matches(refused->cause, NT_ERROR, NT_ERROR_PERMISSION));
    assert_applies_as(bench, wanted, NT_APPLY_CONFIRMED, "3015:0B=4000");
}

NT_TEST(times_out_of_order_become_an_ordered_data_table)
{
    g_autoptr(NtDeviceBench) bench = nt_device_bench_new("ax031701@5");
    g_autoptr(NtConfig) wanted = nt_device_bench_read(bench);

    nt_device_bench_poke(bench, "3014:01=1 3015:02=5000 3015:03=15 3015:04=9000 3015:05=1");
    g_autoptr(NtReport) report = nt_device_bench_apply(bench, wanted, 0);
    nt_assert_no_error(report->cause);
    nt_device_bench_assert_holds(bench->device, wanted);
}

NT_TEST(edits_leave_alone_what_others_changed_and_restore_what_they_clobber)
{
    g_autoptr(NtDeviceBench) bench = nt_device_bench_new("ax031701@5");
    g_autoptr(NtConfig) wanted = nt_device_bench_read(bench);

    nt_test_edit(wanted, "2100:01=1");
    nt_device_bench_poke(bench, "1017=300 7120:01=600");
    g_autoptr(NtReport) report = nt_device_bench_apply(bench, wanted, NT_APPLY_EDITS);
    g_autofree char *writes = nt_test_list_writes(report->writes, report->n_writes);
    ck_assert_str_eq(writes, "2100:01=1 7120:01=600");
    ck_assert_int_eq(nt_test_peek(bench->device, "1017"), 300);
}

NT_TEST(steps_speak_in_names_and_units_and_tell_of_what_is_special)
{
    const char *eds = nt_test_derive_device("ax031701", "[Object 1017]\nSelfSaving=true\n");
    g_autoptr(NtDeviceBench) bench = nt_device_bench_new("ax031701@5");
    g_autoptr(NtConfig) wanted = nt_test_config(eds, 5);
    guint n_steps;

    nt_test_edit(wanted, "1017=100 2100:01=1 7120:01=750 1800:03=100");
    g_autoptr(NtApply) apply = nt_apply_prepare(&bench->remote, wanted, NULL, 0, NULL);
    const NtStep *steps = nt_plan_get_steps(nt_apply_get_plan(apply), &n_steps);
    g_autofree char *scaling = nt_step_describe(&steps[2]);

    ck_assert_uint_eq(n_steps, 7);
    nt_assert_contains(steps[0].remark, "resets");
    ck_assert_int_eq(steps[1].kind, NT_STEP_READ_AGAIN);
    nt_assert_contains(scaling, ": 0.500 V → 0.750 V");
    ck_assert(steps[3].temporary && !steps[5].temporary);
    ck_assert(steps[6].self_saving);
    nt_assert_contains(steps[6].remark, "written last");
}

#define VARIABLE(index, type, access, value)                                           \
    "[" index "]\nParameterName=" index "\nDataType=" type "\nAccessType=" access "\n" \
    "PDOMapping=1\nDefaultValue=" value "\n"
#define RECORD(index) "[" index "]\nParameterName=" index "\nObjectType=9\n"

/* Only TPDO 22, with a mapping that is fixed. */
/* clang-format off */
static const char odd_device[] =
    VARIABLE("1000", "7", "ro", "0")
    VARIABLE("1005", "7", "rw", "0x80")
    VARIABLE("1014", "7", "rw", "$NODEID+0x80")
    RECORD("1815")
    VARIABLE("1815sub0", "5", "ro", "5")
    VARIABLE("1815sub1", "7", "rw", "0x20012345")
    VARIABLE("1815sub2", "5", "rw", "254")
    VARIABLE("1815sub3", "6", "rw", "0")
    VARIABLE("1815sub5", "6", "rw", "0")
    RECORD("1A15")
    VARIABLE("1A15sub0", "5", "ro", "1")
    VARIABLE("1A15sub1", "7", "ro", "0x20000008")
    VARIABLE("2000", "5", "ro", "0");
/* clang-format on */

static const struct {
    const char *wanted;
    const char *writes;
} odd_plans[] = {
    {"1815:05=20", "1815:05=20"},
    {"1815:03=20", "1815:01=0xA0012345 1815:03=20 1815:01=0x20012345"},
    {"1014=0x99", "1014:00=0x80000087 1014:00=0x80000099 1014:00=153"},
};

NT_TEST_EACH(a_device_without_a_profile_gets_the_procedures_of_cia_301, odd_plans)
{
    const char *eds = nt_test_write_file("odd.eds", odd_device);
    g_autofree char *devices = g_strconcat(eds, "@7", NULL);
    g_autoptr(NtDeviceBench) bench = nt_device_bench_new(devices);
    g_autoptr(NtConfig) wanted = nt_test_config(eds, 7);

    nt_test_edit(wanted, odd_plans[_i].wanted);
    assert_applies_as(bench, wanted, 0, odd_plans[_i].writes);
}
