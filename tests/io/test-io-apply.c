#include "config/device-bench.h"
#include "core/base/error.h"
#include "core/config/device-link.h"

#define NODE_ID 64
#define ROUNDS 25
#define EDITS_PER_ROUND 150
#define AWAIT(condition) \
    while (!(condition)) \
    g_main_context_iteration(NULL, TRUE)

static const struct {
    const char *name;
    guint n_variants;
} devices[] = {
    {"chipf40", 7}, {"chipf40-v3", 7}, {"chipf40-3301002", 7}, {"dat7016", 1}, {"mcb402", 1},
};

static NtDeviceBench *new_bench(const char *name)
{
    g_autofree char *device = g_strdup_printf("%s@%d", name, NODE_ID);

    return nt_device_bench_new(device);
}

NT_TEST_EACH(a_dump_holds_the_factory_settings_and_applies_without_a_write, devices)
{
    g_autofree char *bus = g_strdup_printf("--bus=sim:%s@64", devices[_i].name);
    const char *path = nt_test_scratch_path("dump.dcf");
    g_auto(NtTestRun) dump = nt_test_run_cli("dump", "64", bus, "--timeout=60000", "-o", path);
    g_auto(NtTestRun) check = nt_test_run_cli("check", path);
    g_autoptr(NtDeviceBench) bench = new_bench(devices[_i].name);

    ck_assert_msg(dump.status == 0, "%s", dump.err);
    ck_assert_str_eq(check.out, "");

    g_autoptr(NtConfig) dumped = nt_test_config(path, NODE_ID);
    g_autoptr(NtApply) apply = nt_apply_prepare(&bench->remote, dumped, NULL, 0, NULL);
    ck_assert_int_eq(nt_test_get(dumped, "1014"), 0x80 + NODE_ID);
    nt_device_bench_assert_holds(bench->device, dumped);
    ck_assert_uint_eq(nt_plan_count_writes(nt_apply_get_plan(apply)), 0);
}

/* Identifiers, mappings and consumers need values that fit together. */
static gboolean takes_any_number(NtAddress address)
{
    guint16 index = NT_ADDRESS_INDEX(address);

    if (index >= NT_TPDO_COMMUNICATION_INDEX && index < NT_TPDO_MAPPING_INDEX)
        return NT_ADDRESS_SUB(address) != NT_PDO_SUB_COB_ID;
    return index > 0x2000 || index == 0x100C || index == 0x1015 || index == 0x1029;
}

static void reverse_mapping(NtConfig *config, guint16 index)
{
    NtSetting settings[8];
    guint count = nt_value_get_int(nt_config_get(config, NT_ADDRESS(index, 0)));

    for (guint i = 0; i < count; i++)
        settings[i] = (NtSetting){NT_ADDRESS(index, i + 1),
                                  nt_config_get(config, NT_ADDRESS(index, count - i))};
    ck_assert(count == 0 || nt_config_set_many(config, settings, count, NULL, NULL));
}

/* What the profile refuses is left out, so the device must take all the rest. */
static NtConfig *make_random(guint row, GRand *rand)
{
    static const int ends[] = {2, 8, 32, 256, 20000};
    g_autoptr(NtDatasheet) first =
        nt_library_load(nt_library_get_default(), devices[row].name, NULL);
    g_autoptr(NtDatasheet) variant = nt_library_match_variant(
        nt_library_get_default(), first, g_rand_int_range(rand, 0, (int)devices[row].n_variants));
    NtConfig *config = nt_config_new(variant != NULL ? variant : first, NODE_ID);
    guint n_entries = 0;
    const NtEntry *entries =
        nt_dictionary_get_entries(nt_config_get_dictionary(config), &n_entries);

    for (int i = 0; i < EDITS_PER_ROUND; i++) {
        NtAddress address = entries[g_rand_int_range(rand, 0, (int)n_entries)].address;
        int end = ends[g_rand_int_range(rand, 0, G_N_ELEMENTS(ends))];

        if (takes_any_number(address) && nt_config_is_setting(config, address))
            nt_config_set_number(config, address, g_rand_int_range(rand, -end / 4, end), NULL);
    }
    if (g_rand_boolean(rand))
        reverse_mapping(config, 0x1A01);
    ck_assert(nt_config_is_modified(config));
    return config;
}

NT_TEST_EACH(any_configuration_applies_over_any_other_and_is_stored, devices)
{
    g_autoptr(NtDeviceBench) bench = new_bench(devices[_i].name);
    g_autoptr(GRand) rand = g_rand_new_with_seed(401);

    for (int round = 0; round < ROUNDS; round++) {
        g_autoptr(NtConfig) wanted = make_random(_i, rand);
        g_autoptr(NtReport) report =
            nt_device_bench_apply(bench, wanted, NT_APPLY_CONFIRMED | NT_APPLY_STORE);
        g_autofree char *text = nt_report_describe(report);

        ck_assert_msg(report->outcome == NT_OUTCOME_APPLIED && report->cause == NULL,
                      "round %d: %s", round, text);
        nt_sim_device_set_powered(bench->device, FALSE);
        nt_sim_device_set_powered(bench->device, TRUE);
        nt_client_run_for(bench->remote.client, 2 * G_TIME_SPAN_SECOND);
        nt_device_bench_assert_holds(bench->device, wanted);
    }
}

static char *list_plan(const NtApply *apply)
{
    guint n_steps = 0;
    const NtStep *steps = nt_plan_get_steps(nt_apply_get_plan(apply), &n_steps);

    return nt_test_list_writes(steps, n_steps);
}

NT_TEST(the_io_configuration_is_written_first_and_only_once_confirmed)
{
    g_autoptr(NtDeviceBench) bench = new_bench("chipf40");
    g_autoptr(NtConfig) wanted = nt_test_config("chipf40-4", NODE_ID);

    nt_test_edit(wanted, "100C=20 2001:02=900 6424:08=4096");
    g_autoptr(NtApply) apply = nt_apply_prepare(&bench->remote, wanted, NULL, 0, NULL);
    g_autofree char *writes = list_plan(apply);
    ck_assert_str_eq(writes, "2000:00=4 100C:00=20 6424:08=4096 2001:02=900");
    ck_assert(nt_plan_needs_confirmation(nt_apply_get_plan(apply)));

    g_autoptr(NtReport) refused = nt_apply_run(apply, &bench->remote);
    ck_assert(g_error_matches(refused->cause, NT_ERROR, NT_ERROR_PERMISSION));
    ck_assert_int_eq(nt_test_peek(bench->device, "2000"), 0);

    g_autoptr(NtReport) report = nt_device_bench_apply(bench, wanted, NT_APPLY_CONFIRMED);
    ck_assert_int_eq(report->outcome, NT_OUTCOME_APPLIED);
    nt_device_bench_assert_holds(bench->device, wanted);
}

static const NtApplyFlags scopes[] = {0, NT_APPLY_EDITS};

NT_TEST_EACH(editing_2000h_goes_on_with_the_new_dictionary, scopes)
{
    g_autoptr(NtDeviceBench) bench = new_bench("chipf40");
    g_autoptr(NtConfig) wanted = nt_device_bench_read(bench);

    nt_test_edit(wanted, "2000=3 6206:01=15 6423=1");
    g_autoptr(NtApply) apply =
        nt_apply_prepare(&bench->remote, wanted, NULL, scopes[_i] | NT_APPLY_CONFIRMED, NULL);
    g_autofree char *writes = list_plan(apply);
    ck_assert_str_eq(writes, "2000:00=3 6206:01=15");
    nt_assert_contains(nt_plan_get_warnings(nt_apply_get_plan(apply))[0], "(6423:00)");

    g_autoptr(NtReport) report = nt_apply_run(apply, &bench->remote);
    ck_assert_int_eq(report->outcome, NT_OUTCOME_APPLIED);
    ck_assert_int_eq(nt_test_peek(bench->device, "1600:02"), 0x62000208);
    ck_assert_int_eq(nt_test_peek(bench->device, "6206:01"), 15);
}

static NtSimWriteFate refuse_limit(NtAddress address, const NtValue *value, gpointer data)
{
    return address == NT_ADDRESS(0x6424, 8) ? NT_SIM_WRITE_REFUSE : NT_SIM_WRITE_NORMALLY;
}

NT_TEST(a_refusal_brings_back_the_former_io_configuration_and_its_settings)
{
    g_autoptr(NtDeviceBench) bench = new_bench("chipf40");
    g_autoptr(NtConfig) wanted = nt_test_config("chipf40-4", NODE_ID);

    nt_device_bench_poke(bench, "6207:01=9 1801:05=250");
    g_autoptr(NtConfig) former = nt_device_bench_read(bench);
    nt_test_edit(wanted, "6424:08=4096");
    nt_sim_device_set_write_hook(bench->device, refuse_limit, NULL);

    g_autoptr(NtReport) report = nt_device_bench_apply(bench, wanted, NT_APPLY_CONFIRMED);
    ck_assert_int_eq(report->outcome, NT_OUTCOME_UNDONE);
    nt_device_bench_assert_holds(bench->device, former);
}

NT_TEST(a_file_for_the_standard_version_is_refused_by_a_v3)
{
    g_autoptr(NtDeviceBench) bench = new_bench("chipf40-v3");
    g_autoptr(NtConfig) wanted = nt_test_config("chipf40", NODE_ID);
    g_autoptr(GError) error = NULL;

    ck_assert_ptr_null(nt_apply_prepare(&bench->remote, wanted, NULL, 0, &error));
    nt_assert_contains(error->message, "another product");
}

static NtNmtState say_operational(const NtRemote *remote)
{
    return NT_NMT_OPERATIONAL;
}

NT_TEST(a_running_mcb402_is_paused_to_store)
{
    g_autoptr(NtDeviceBench) bench = new_bench("mcb402");
    g_autoptr(NtConfig) config = nt_test_config("mcb402", NODE_ID);

    nt_sim_network_start_all(bench->network);
    nt_client_run_for(bench->remote.client, G_TIME_SPAN_SECOND);
    bench->remote.find_state = say_operational;
    ck_assert(nt_remote_store(&bench->remote, nt_config_get_datasheet(config), NULL));
    nt_client_run_for(bench->remote.client, G_TIME_SPAN_SECOND);
    ck_assert_int_eq(nt_test_peek(bench->device, "1002"), 0x80000000);
}

static void keep_result(GObject *source, GAsyncResult *result, gpointer data)
{
    g_set_object((GAsyncResult **)data, result);
}

static gboolean shows(NtDeviceLink *link, const char *name)
{
    return nt_device_link_get_state(link) == NT_LINK_READY &&
           g_str_equal(
               nt_datasheet_get_name(nt_config_get_datasheet(nt_device_link_get_config(link))),
               name);
}

/* On the real clock, since a link works on a thread. */
NT_TEST(a_link_shows_the_new_dictionary_once_2000h_is_written)
{
    g_autoptr(NtSimNetwork) network = nt_sim_network_new("sim:chipf40@64", NULL);
    g_autoptr(NtSession) session = nt_session_new(nt_sim_network_open_bus(network, NT_CLOCK_REAL),
                                                  FALSE, nt_library_get_default());
    NtMonitor *monitor = nt_session_get_monitor(session);
    GAsyncResult *result = NULL;

    nt_client_set_timeout(nt_session_get_client(session), 60000);
    AWAIT(nt_monitor_find_node(monitor, NODE_ID));
    NtDeviceLink *link = nt_device_link_new(session, nt_monitor_find_node(monitor, NODE_ID));
    AWAIT(shows(link, "chipf40"));

    nt_test_edit(nt_device_link_get_config(link), "2000=1 6206:01=15");
    nt_device_link_apply_async(link, NULL, NT_APPLY_CONFIRMED, keep_result, &result);
    AWAIT(result);
    g_autoptr(NtReport) report = nt_device_link_apply_finish(link, result);
    ck_assert_int_eq(report->outcome, NT_OUTCOME_APPLIED);

    AWAIT(shows(link, "chipf40-1"));
    ck_assert(!nt_config_is_modified(nt_device_link_get_config(link)));
    ck_assert_int_eq(nt_test_get(nt_device_link_get_config(link), "6206:01"), 15);
    ck_assert_int_eq(nt_test_get(nt_device_link_get_config(link), "1A02:00"), 4);
    AWAIT(nt_node_transmits(nt_monitor_find_node(monitor, NODE_ID), NT_ADDRESS(0x6401, 8)));

    nt_device_link_close(link);
    g_object_add_weak_pointer(G_OBJECT(link), (gpointer *)&link);
    g_object_unref(result);
    g_object_unref(link);
    AWAIT(link == NULL);
    nt_session_close(session);
}
