#include "config/device-bench.h"
#include "core/base/error.h"
#include "core/config/backup.h"
#include "core/config/config-file.h"
#include "core/protocol/service.h"

#include <glib/gstdio.h>

#define CURVE "6110:01=50 2100:01=1 3010=2 3011=1 3016:02=33 1A00:02=0x71300110"

#define OTHER_PRODUCT                                                                  \
    "[DeviceInfo]\nProductName=Valve\nVendorNumber=0x99\nProductNumber=7\n"            \
    "[1017]\nParameterName=Heartbeat\nDataType=6\nAccessType=rw\nParameterValue=250\n" \
    "[2FFF]\nParameterName=Stroke\nDataType=6\nAccessType=rw\nDefaultValue=0\nParameterValue=1\n"

/* Notes each NMT command and SDO write that is sent: "pre-op 1017:00 start ". */
static void spy_on_frame(gpointer data, const NtFrame *frame, const NtFrameSink *sink)
{
    guint8 node_id;
    NtNmtCommand command;

    if (nt_nmt_decode(frame, &node_id, &command))
        g_string_append_printf(data, "%s ", nt_nmt_command_token(command));
    else if ((frame->id & ~NT_NODE_ID_MAX) == NT_SDO_REQUEST_ID &&
             (frame->data[0] & NT_SDO_COMMAND_MASK) == NT_SDO_REQUEST_DOWNLOAD)
        g_string_append_printf(data, NT_ADDRESS_FORMAT " ",
                               NT_ADDRESS_ARGS(nt_sdo_frame_get_address(frame)));
}

static gint64 never_due(gpointer data, gint64 now_us, const NtFrameSink *sink)
{
    return NT_NEVER;
}

static void free_trace(gpointer data)
{
    g_string_free(data, TRUE);
}

/* The bus owns the result. */
static GString *start_trace(NtDeviceBench *bench)
{
    GString *trace = g_string_new(NULL);

    nt_local_bus_attach(bench->bus, &(NtStation){spy_on_frame, never_due, free_trace, trace});
    return trace;
}

static void power_cycle(NtDeviceBench *bench)
{
    nt_sim_device_set_powered(bench->device, FALSE);
    nt_sim_device_set_powered(bench->device, TRUE);
    nt_client_run_for(bench->remote.client, 2 * G_USEC_PER_SEC);
}

NT_TEST(a_backup_is_saved_and_brings_the_former_settings_back)
{
    g_autoptr(NtDeviceBench) bench = nt_device_bench_new("ax031701@5");
    g_autoptr(NtConfig) wanted = nt_test_config("ax031701", 5);

    nt_device_bench_poke(bench, "7120:01=777 1017=400");
    g_autoptr(NtConfig) before = nt_device_bench_read(bench);
    nt_test_edit(wanted, CURVE);
    g_autoptr(NtReport) report = nt_device_bench_apply(bench, wanted, 0);
    nt_device_bench_assert_holds(bench->device, wanted);

    g_autoptr(NtConfig) backup = nt_test_config(report->backup_path, 0);
    g_autoptr(NtReport) restored = nt_device_bench_apply(bench, backup, 0);
    nt_device_bench_assert_holds(bench->device, before);

    g_autoptr(NtReport) again = nt_device_bench_apply(bench, backup, 0);
    ck_assert_int_eq(again->outcome, NT_OUTCOME_APPLIED);
    ck_assert_uint_eq(again->n_writes, 0);
    ck_assert_ptr_null(again->backup_path);
}

NT_TEST(nothing_is_written_without_a_backup)
{
    g_autoptr(NtDeviceBench) bench = nt_device_bench_new("ax031701@5");
    g_autoptr(NtConfig) wanted = nt_test_config("ax031701", 5);
    GString *trace = start_trace(bench);

    g_mkdir_with_parents(nt_test_scratch_path(".local/share/nodetune"), 0700);
    nt_test_write_file(".local/share/nodetune/backups", "in the way");
    nt_test_edit(wanted, CURVE);
    g_autoptr(NtReport) report = nt_device_bench_apply(bench, wanted, 0);
    ck_assert_int_eq(report->outcome, NT_OUTCOME_UNTOUCHED);
    nt_assert_contains(report->cause->message, "backup");
    ck_assert_str_eq(trace->str, "");
}

NT_TEST(another_product_needs_force_and_is_backed_up_by_its_own_eds)
{
    g_autoptr(NtDeviceBench) bench = nt_device_bench_new("ax031701@5");
    g_autoptr(NtConfig) wanted = nt_test_config(nt_test_write_file("valve.dcf", OTHER_PRODUCT), 0);
    g_autoptr(GError) error = NULL;

    ck_assert_ptr_null(nt_apply_prepare(&bench->remote, wanted, NULL, 0, &error));
    ck_assert(g_error_matches(error, NT_ERROR, NT_ERROR_WRONG_KIND));
    nt_assert_contains(error->message, "Valve");

    g_autoptr(NtApply) apply = nt_apply_prepare(&bench->remote, wanted, NULL, NT_APPLY_FORCE, NULL);
    nt_assert_contains(nt_plan_get_warnings(nt_apply_get_plan(apply))[0], "2FFF:00");
    g_autoptr(NtReport) report = nt_apply_run(apply, &bench->remote);
    ck_assert_int_eq(nt_test_peek(bench->device, "1017"), 250);

    g_autoptr(NtConfig) backup = nt_test_config(report->backup_path, 0);
    ck_assert_int_eq(nt_test_get(backup, "7122:01"), 4500);
}

NT_TEST(a_partial_file_gets_the_devices_rules_and_never_its_commands_or_outputs)
{
    const char *dcf = "[1010]\nObjectType=8\n"
                      "[1010sub1]\nDataType=7\nAccessType=rw\nParameterValue=0x65766173\n"
                      "[2500]\nObjectType=8\n"
                      "[2500sub1]\nDataType=3\nAccessType=rww\nParameterValue=5\n"
                      "[2111]\nObjectType=8\n"
                      "[2111sub1]\nDataType=3\nAccessType=rw\nParameterValue=100\n"
                      "[6110]\nObjectType=8\n"
                      "[6110sub1]\nDataType=6\nAccessType=rw\nParameterValue=50\n";
    g_autoptr(NtDeviceBench) bench = nt_device_bench_new("ax031701@5");
    g_autoptr(NtConfig) wanted = nt_test_config(nt_test_write_file("part.dcf", dcf), 0);
    GString *trace = start_trace(bench);
    g_autoptr(NtReport) report = nt_device_bench_apply(bench, wanted, 0);

    ck_assert_int_eq(report->outcome, NT_OUTCOME_APPLIED);
    ck_assert_str_eq(trace->str, "6110:01 2111:01 ");
    ck_assert_int_eq(nt_test_peek(bench->device, "7122:01"), 20000);
}

NT_TEST(one_file_goes_to_several_nodes_with_a_result_for_each)
{
    g_autoptr(NtDeviceBench) bench = nt_device_bench_new("ax031701@9,ax031701@11");
    g_autoptr(NtConfig) five = nt_test_config("ax031701", 5);

    nt_test_edit(five, CURVE " 1803:01=0x40000485 1400:01=0x40000333");
    ck_assert(nt_config_save_copy(five, nt_test_scratch_path("five.dcf"), NULL));
    g_autoptr(NtConfig) file = nt_test_config(nt_test_scratch_path("five.dcf"), 0);
    g_autoptr(NtReport) first = nt_test_apply_to(bench, 9, file, NT_APPLY_STORE);
    g_autoptr(NtReport) absent = nt_test_apply_to(bench, 10, file, NT_APPLY_STORE);
    g_autoptr(NtReport) last = nt_test_apply_to(bench, 11, file, NT_APPLY_STORE);

    ck_assert_int_eq(first->outcome, NT_OUTCOME_APPLIED);
    ck_assert_int_eq(absent->outcome, NT_OUTCOME_UNTOUCHED);
    ck_assert_int_eq(last->outcome, NT_OUTCOME_APPLIED);
    power_cycle(bench);
    ck_assert_int_eq(nt_test_peek(bench->device, "1803:01"), 0x40000489);
    ck_assert_int_eq(nt_test_peek(bench->device, "1400:01"), 0x40000333);
    ck_assert_int_eq(nt_test_peek(nt_sim_network_find(bench->network, 11), "1800:01"), 0x4000018B);
}

static void spoil_before_reading_back(const NtProgress *progress, gpointer data)
{
    NtDeviceBench *bench = data;

    if (g_str_equal(progress->text, "Reading back") && nt_test_peek(bench->device, "3016:02") == 33)
        nt_device_bench_poke(bench, "3016:02=32");
}

NT_TEST(a_mismatch_is_undone_and_not_stored)
{
    g_autoptr(NtDeviceBench) bench = nt_device_bench_new("ax031701@5");
    g_autoptr(NtConfig) before = nt_device_bench_read(bench);
    g_autoptr(NtConfig) wanted = nt_config_copy(before);
    GString *trace = start_trace(bench);

    nt_test_edit(wanted, CURVE);
    bench->remote.progress = spoil_before_reading_back;
    bench->remote.data = bench;
    g_autoptr(NtReport) report = nt_device_bench_apply(bench, wanted, NT_APPLY_STORE);
    ck_assert_int_eq(report->outcome, NT_OUTCOME_UNDONE);
    nt_assert_contains(report->cause->message, "(3016:02) reads back as 32");
    nt_device_bench_assert_holds(bench->device, before);
    ck_assert_ptr_null(strstr(trace->str, "1010"));
}

static void cancel_while_writing(const NtProgress *progress, gpointer data)
{
    if (g_str_equal(progress->text, "Writing") && progress->done == progress->total - 2)
        g_cancellable_cancel(data);
}

NT_TEST(a_cancel_is_undone)
{
    g_autoptr(NtDeviceBench) bench = nt_device_bench_new("ax031701@5");
    g_autoptr(NtConfig) before = nt_device_bench_read(bench);
    g_autoptr(NtConfig) wanted = nt_config_copy(before);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();

    nt_test_edit(wanted, CURVE);
    bench->remote.progress = cancel_while_writing;
    bench->remote.data = bench->remote.cancellable = cancellable;
    g_autoptr(NtReport) report = nt_device_bench_apply(bench, wanted, 0);
    ck_assert_int_eq(report->outcome, NT_OUTCOME_UNDONE);
    ck_assert(g_error_matches(report->cause, G_IO_ERROR, G_IO_ERROR_CANCELLED));
    nt_device_bench_assert_holds(bench->device, before);
}

static NtSimWriteFate refuse_address(NtAddress address, const NtValue *value, gpointer data)
{
    return address == GPOINTER_TO_UINT(data) ? NT_SIM_WRITE_REFUSE : NT_SIM_WRITE_NORMALLY;
}

static void refuse(NtDeviceBench *bench, const char *address)
{
    nt_sim_device_set_write_hook(bench->device, refuse_address,
                                 GUINT_TO_POINTER(nt_test_address(address)));
}

NT_TEST(an_undo_that_is_refused_restores_the_rest_and_names_what_is_left)
{
    g_autoptr(NtDeviceBench) bench = nt_device_bench_new("ax031701@5");

    nt_device_bench_poke(bench, "2111:01=50 7120:01=600");
    g_autoptr(NtConfig) wanted = nt_device_bench_read(bench);
    nt_test_edit(wanted, "2100:01=1 2111:01=60");
    refuse(bench, "2111:01");
    g_autoptr(NtReport) report = nt_device_bench_apply(bench, wanted, 0);

    ck_assert_int_eq(report->outcome, NT_OUTCOME_INCOMPLETE);
    nt_assert_contains(report->obstacle->message, "2111:01");
    ck_assert_int_eq(nt_test_peek(bench->device, "7120:01"), 600);
    for (guint i = 0; i < report->n_items; i++)
        ck_assert_int_eq(report->items[i].holds,
                         report->items[i].address == nt_test_address("2111:01") ? NT_HOLDS_OTHER
                                                                                : NT_HOLDS_OLD);
}

static NtSimWriteFate drop_link(NtAddress address, const NtValue *value, gpointer data)
{
    nt_local_bus_set_state(data, NT_BUS_GONE);
    return NT_SIM_WRITE_DROP_REPLY;
}

NT_TEST(an_incomplete_apply_is_never_carried_on_with_another_device)
{
    g_autoptr(NtDeviceBench) bench = nt_device_bench_new("ax031701@5");
    g_autoptr(NtConfig) wanted = nt_device_bench_read(bench);

    nt_test_edit(wanted, CURVE);
    nt_sim_device_set_write_hook(bench->device, drop_link, bench->bus);
    g_autoptr(NtApply) apply = nt_apply_prepare(&bench->remote, wanted, NULL, 0, NULL);
    g_autoptr(NtReport) lost = nt_apply_run(apply, &bench->remote);
    ck_assert_int_eq(lost->outcome, NT_OUTCOME_INCOMPLETE);

    nt_local_bus_set_state(bench->bus, NT_BUS_ACTIVE);
    nt_device_bench_poke(bench, "1018:04=42");
    nt_client_run_for(bench->remote.client, G_USEC_PER_SEC);
    g_autoptr(NtReport) finished = nt_apply_finish(apply, &bench->remote);
    g_autoptr(NtReport) undone = nt_apply_undo(apply, &bench->remote);
    nt_assert_contains(finished->cause->message, "Another device");
    nt_assert_contains(undone->obstacle->message, "Another device");
    ck_assert_uint_eq(finished->n_writes + undone->n_writes, 0);
}

NT_TEST(a_hazard_needs_a_confirmation_which_covers_undoing_it)
{
    const char *eds = nt_test_derive_device("ax031701", "[Object 2020]\nHazard=Mind the pins.\n");
    g_autoptr(NtDeviceBench) bench = nt_device_bench_new("ax031701@5");
    g_autoptr(NtConfig) wanted = nt_test_config(eds, 5);
    GString *trace = start_trace(bench);

    nt_test_edit(wanted, "2020:01=1 3016:02=33");
    g_autoptr(NtReport) unconfirmed = nt_device_bench_apply(bench, wanted, 0);
    ck_assert(g_error_matches(unconfirmed->cause, NT_ERROR, NT_ERROR_PERMISSION));
    nt_assert_contains(unconfirmed->cause->message, "Mind the pins.");
    ck_assert_str_eq(trace->str, "");

    refuse(bench, "3016:02");
    g_autoptr(NtReport) confirmed = nt_device_bench_apply(bench, wanted, NT_APPLY_CONFIRMED);
    ck_assert_int_eq(confirmed->outcome, NT_OUTCOME_UNDONE);
    ck_assert_str_eq(trace->str, "2020:01 3016:02 2020:01 ");
}

NT_TEST(the_variant_is_written_first_and_the_plan_made_anew)
{
    const char *eds = nt_test_derive_device("ax031701", "[Variants]\nObject=5555\nEds.0=derived\n");
    g_autoptr(NtDeviceBench) bench = nt_device_bench_new("ax031701@5");
    g_autoptr(NtConfig) wanted = nt_test_config(eds, 5);
    GString *trace = start_trace(bench);

    /* The plan expects the variant to reset this, which the simulator does not. */
    nt_device_bench_poke(bench, "3016:02=33");
    nt_test_edit(wanted, "1017=100 5555=1");
    g_autoptr(NtReport) report = nt_device_bench_apply(bench, wanted, 0);
    nt_assert_no_error(report->cause);
    ck_assert_str_eq(trace->str, "5555:00 1017:00 3016:02 ");
}

static NtNmtState tell_state(const NtRemote *remote)
{
    return GPOINTER_TO_UINT(remote->data);
}

static const struct {
    NtNmtState state;
    const char *refused;
    const char *trace;
} states[] = {
    {NT_NMT_OPERATIONAL, "1000", "1017:00 pre-op 1800:05 1803:05 start "},
    {NT_NMT_OPERATIONAL, "1803:05", "1017:00 pre-op 1800:05 1803:05 1017:00 pre-op 1800:05 start "},
    {NT_NMT_PRE_OPERATIONAL, "1000", "1017:00 pre-op 1800:05 1803:05 "},
    {NT_NMT_UNKNOWN, "1000", "1017:00 pre-op 1800:05 1803:05 "},
};

NT_TEST_EACH(a_state_that_the_profile_asks_for_is_entered_and_left_again, states)
{
    const char *eds = nt_test_derive_device("ax031701", "[Apply]\nPreOperational=1400-1BFF\n");
    g_autoptr(NtDeviceBench) bench = nt_device_bench_new("ax031701@5");
    g_autoptr(NtConfig) wanted = nt_test_config(eds, 5);
    GString *trace = start_trace(bench);
    guint n_steps;

    bench->remote.find_state = tell_state;
    bench->remote.data = GUINT_TO_POINTER(states[_i].state);
    refuse(bench, states[_i].refused);
    nt_test_edit(wanted, "1017=100 1800:05=50 1803:05=50");
    g_autoptr(NtApply) apply = nt_apply_prepare(&bench->remote, wanted, NULL, 0, NULL);
    const NtStep *steps = nt_plan_get_steps(nt_apply_get_plan(apply), &n_steps);
    ck_assert((steps[1].kind == NT_STEP_ENTER_PRE_OPERATIONAL) ==
              (states[_i].state != NT_NMT_PRE_OPERATIONAL));
    ck_assert((steps[n_steps - 1].kind == NT_STEP_START) ==
              (states[_i].state == NT_NMT_OPERATIONAL));

    g_autoptr(NtReport) report = nt_apply_run(apply, &bench->remote);
    ck_assert_str_eq(trace->str, states[_i].trace);
}

NT_TEST(a_device_that_answers_with_two_bytes_gets_two_bytes)
{
    g_autoptr(GRegex) regex = g_regex_new("(\\[30.5sub[1-9AB]\\][^[]*DataType=0x000)4", 0, 0, NULL);
    g_autofree char *eds = NULL;
    g_autoptr(GError) error = NULL;

    ck_assert(g_file_get_contents(nt_test_source_path("eds/ax031701.eds"), &eds, NULL, NULL));
    g_autofree char *narrow = g_regex_replace(regex, eds, -1, 0, "\\g<1>3", 0, NULL);
    g_autofree char *devices = g_strconcat(nt_test_write_file("narrow.eds", narrow), "@5", NULL);
    g_autoptr(NtDeviceBench) bench = nt_device_bench_new(devices);
    g_autoptr(NtConfig) wanted = nt_test_config("ax031701", 5);

    nt_test_edit(wanted, "3015:01=-5 3015:0B=32767");
    g_autoptr(NtReport) report = nt_device_bench_apply(bench, wanted, 0);
    nt_assert_no_error(report->cause);
    ck_assert_int_eq(nt_test_peek(bench->device, "3015:01"), -5);

    nt_test_edit(wanted, "3015:0B=32768");
    ck_assert_ptr_null(nt_apply_prepare(&bench->remote, wanted, NULL, 0, &error));
    nt_assert_contains(error->message, "fewer bytes");
}

static void count_reads(const NtProgress *progress, gpointer data)
{
    *(guint *)data += g_str_has_prefix(progress->text, "Reading");
}

NT_TEST(a_quick_apply_reads_only_what_takes_part)
{
    g_autoptr(NtDeviceBench) bench = nt_device_bench_new("ax031701@5");
    g_autoptr(NtConfig) wanted = nt_device_bench_read(bench);
    guint n_reads = 0;

    nt_test_edit(wanted, "3015:02=15 3016:02=33");
    bench->remote.progress = count_reads;
    bench->remote.data = &n_reads;
    g_autoptr(NtReport) report =
        nt_device_bench_apply(bench, wanted, NT_APPLY_EDITS | NT_APPLY_QUICK);
    nt_device_bench_assert_holds(bench->device, wanted);
    ck_assert_uint_eq(n_reads, 4);
    ck_assert_ptr_null(report->backup_path);
}

NT_TEST(stored_settings_outlast_a_restart_until_the_defaults_are_restored)
{
    g_autoptr(NtDeviceBench) bench = nt_device_bench_new("ax031701@5");
    g_autoptr(NtConfig) factory = nt_device_bench_read(bench);
    g_autoptr(NtConfig) wanted = nt_config_copy(factory);
    NtDatasheet *datasheet = nt_config_get_datasheet(wanted);

    nt_test_edit(wanted, CURVE);
    nt_report_unref(nt_device_bench_apply(bench, wanted, 0));
    power_cycle(bench);
    nt_device_bench_assert_holds(bench->device, factory);

    nt_report_unref(nt_device_bench_apply(bench, wanted, 0));
    ck_assert(nt_remote_store(&bench->remote, datasheet, NULL));
    power_cycle(bench);
    nt_device_bench_assert_holds(bench->device, wanted);

    ck_assert(nt_remote_restore_defaults(&bench->remote, datasheet, NULL));
    power_cycle(bench);
    nt_device_bench_assert_holds(bench->device, factory);
}

static NtSimWriteFate stay_silent(NtAddress address, const NtValue *value, gpointer data)
{
    return NT_SIM_WRITE_DROP_REPLY;
}

NT_TEST(a_store_gets_its_state_and_timeout_and_no_second_attempt)
{
    const char *eds = nt_test_derive_device(
        "ax031701", "[Timing]\nStoreTimeout=20000\nStoreState=pre-operational\n");
    g_autoptr(NtDeviceBench) bench = nt_device_bench_new("ax031701@5");
    g_autoptr(NtConfig) config = nt_test_config(eds, 5);
    g_autoptr(GError) error = NULL;
    GString *trace = start_trace(bench);
    gint64 start_us = nt_client_now(bench->remote.client);

    bench->remote.find_state = tell_state;
    bench->remote.data = GUINT_TO_POINTER(NT_NMT_OPERATIONAL);
    nt_sim_device_set_write_hook(bench->device, stay_silent, NULL);
    ck_assert(!nt_remote_store(&bench->remote, nt_config_get_datasheet(config), &error));
    nt_assert_contains(error->message, "not known");
    ck_assert_int_ge(nt_client_now(bench->remote.client) - start_us, 20 * G_USEC_PER_SEC);
    ck_assert_str_eq(trace->str, "pre-op 1010:01 start ");
}
