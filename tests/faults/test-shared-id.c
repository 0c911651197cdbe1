/* Two devices under one node ID. */
#include "cli/cli-helpers.h"
#include "config/device-bench.h"
#include "core/monitor/session.h"
#include "core/protocol/twin-watch.h"
#include "faults/outside.h"
#include "monitor/traffic.h"
#include "sim/station.h"

#define ASK "605#4018100400000000 "
#define SERIAL_1 "585#4318100401000000 "
#define SERIAL_2 "585#4318100402000000 "
#define NO_SERIAL "585#8018100411000906 "
#define ASK_NAME "605#4008100000000000 585#410810000A000000 "
/* 101005: the simulator gives node 5 the number 100005, and a device that joins 1000 more. */
#define SECOND_SERIAL "585#431810048D8A0100"

static const struct {
    const char *frames;
    gboolean is_shared;
} exchanges[] = {
    {ASK SERIAL_1 SERIAL_2, TRUE},
    {ASK NO_SERIAL SERIAL_2, TRUE},
    {ASK NO_SERIAL NO_SERIAL ASK NO_SERIAL NO_SERIAL, TRUE},
    /* The slower device is a request behind. */
    {ASK SERIAL_1 "605#4000100000000000 585#4300100091010000 " SERIAL_2, TRUE},
    /* CAN itself may repeat a frame, but not again and again. */
    {ASK SERIAL_1 SERIAL_1, FALSE},
    {ASK SERIAL_1 SERIAL_1 ASK SERIAL_1 SERIAL_1, TRUE},
    /* Two masters, or a late reply and the one to the second attempt. */
    {ASK ASK SERIAL_1 SERIAL_2, FALSE},
    {ASK "605#8018100400000405 " ASK SERIAL_1 SERIAL_2, FALSE},
    /* A transfer that the device gives up: by itself, and at a segment. */
    {ASK_NAME "585#8008100000000405", FALSE},
    {ASK_NAME "605#7000000000000000 585#8008100000000305", FALSE},
    /* Segments of a block that happen to look like replies. */
    {ASK SERIAL_1 "605#A400200010000000 " SERIAL_2 SERIAL_1, FALSE},
    /* An adapter that reports each reply ahead of its request; and two devices asked as fast. */
    {ASK SERIAL_1 SERIAL_2 ASK SERIAL_1 ASK SERIAL_2 ASK, FALSE},
    {ASK SERIAL_1 SERIAL_2 ASK SERIAL_1 SERIAL_2 ASK SERIAL_1 SERIAL_2 ASK, TRUE},
    /* We joined after the requests. */
    {SERIAL_1 SERIAL_2, FALSE},
    {ASK SERIAL_1 "586#4318100402000000", FALSE},
};

static void feed(NtTwinWatch *watch, const char *frames, gint64 time_us)
{
    g_auto(GStrv) words = g_strsplit(frames, " ", -1);

    for (char **word = words; *word != NULL && **word != '\0'; word++) {
        NtFrame frame = nt_test_frame(*word);
        frame.time_us = time_us++;
        nt_twin_watch_receive(watch, &frame);
    }
}

NT_TEST_EACH(only_more_replies_than_requests_mean_two_devices, exchanges)
{
    g_autoptr(NtTwinWatch) watch = nt_twin_watch_new();

    feed(watch, exchanges[_i].frames, 1);
    ck_assert_int_eq(nt_twin_watch_is_shared(watch, 5, G_USEC_PER_SEC), exchanges[_i].is_shared);
}

NT_TEST(it_takes_a_single_answer_and_not_mere_silence_to_clear_the_id)
{
    g_autoptr(NtTwinWatch) watch = nt_twin_watch_new();
    gint64 later_us = G_TIME_SPAN_HOUR;

    feed(watch, ASK SERIAL_1 SERIAL_2, 1);
    ck_assert(nt_twin_watch_is_shared(watch, 5, later_us));
    feed(watch, ASK SERIAL_2, later_us);
    ck_assert(nt_twin_watch_is_shared(watch, 5, later_us + NT_TWIN_QUIET_US / 2));
    ck_assert(!nt_twin_watch_is_shared(watch, 5, later_us + 2 * NT_TWIN_QUIET_US));
}

static NtSimWriteFate count_write(NtAddress address, const NtValue *value, gpointer count)
{
    g_atomic_int_inc((gint *)count);
    return NT_SIM_WRITE_NORMALLY;
}

static const char *const twins[] = {"sim:ax031701@5", "sim:dat7016@5", "sim:mcan4sg@5"};

NT_TEST_EACH(a_session_names_a_shared_id_and_writes_to_it_only_once_that_is_over, twins)
{
    g_autoptr(NtSimNetwork) first = nt_sim_network_new("sim:ax031701@5", NULL);
    g_autoptr(NtSimNetwork) second = nt_sim_network_new(twins[_i], NULL);
    NtSimDevice *twin = nt_sim_network_get_device(second, 0);
    NtBus *bus = nt_sim_network_open_bus(first, NT_CLOCK_VIRTUAL);
    gint n_writes = 0;

    nt_sim_device_add_to_serial(twin, 1);
    nt_sim_device_set_write_hook(twin, count_write, &n_writes);
    nt_sim_device_set_write_hook(nt_sim_network_get_device(first, 0), count_write, &n_writes);
    nt_sim_network_attach(second, bus);
    g_autoptr(NtSession) session = nt_session_new(bus, FALSE, nt_library_get_default());
    NtMonitor *monitor = nt_session_get_monitor(session);
    NtClient *client = nt_session_get_client(session);

    nt_client_run_for(client, 30 * G_TIME_SPAN_SECOND);
    NtNode *node = nt_monitor_find_node(monitor, 5);
    ck_assert(nt_node_has_shared_id(node));
    ck_assert_uint_eq(nt_test_count_events(monitor, NT_EVENT_SHARED_ID), 1);
    ck_assert_uint_eq(nt_test_count_events(monitor, NT_EVENT_REPLACED), 0);

    NtSdoRequest request = {.node_id = 5, .address = NT_ADDRESS(0x1017, 0)};
    g_autoptr(GBytes) period = g_bytes_new_static("\x64", 2);
    g_autoptr(GError) error = NULL;
    ck_assert(!nt_client_write(client, &request, period, NULL, &error));
    nt_assert_contains(error->message, "Two devices answer as node 5");
    ck_assert_int_eq(n_writes, 0);

    nt_sim_device_set_powered(twin, FALSE);
    nt_client_run_for(client, 10 * G_TIME_SPAN_SECOND);
    ck_assert(!nt_node_has_shared_id(node));
    ck_assert_str_eq(nt_datasheet_get_name(nt_node_get_datasheet(node)), "ax031701");
    ck_assert_uint_eq(nt_node_get_identity(node)->serial,
                      nt_test_peek(nt_sim_network_get_device(first, 0), "1018:04"));
    ck_assert(nt_client_write(client, &request, period, NULL, NULL));
    ck_assert_int_eq(n_writes, 1);
    nt_session_close(session);
}

NT_TEST(the_command_line_names_a_shared_id_and_writes_nothing_to_it)
{
    g_autoptr(NtOutside) first = nt_outside_new("ax031701@5", NULL);
    g_autoptr(NtOutside) second = nt_outside_new("ax031701@5", first->bus_name);
    g_autoptr(GSocket) tap = nt_tap_open(first->bus_name);
    const char *bus = first->bus_name;
    g_auto(GStrv) booted = NULL;

    while (booted == NULL || !g_strv_contains((const char *const *)booted, SECOND_SERIAL)) {
        g_strfreev(booted);
        nt_tap_send(tap, "< send 605 8 40 18 10 4 0 0 0 0 >");
        g_usleep(50 * G_TIME_SPAN_MILLISECOND);
        booted = nt_tap_take_frames(tap);
    }

    g_auto(NtTestRun) scan = nt_test_run_cli("scan", "--bus", bus, "--timeout=2000");
    nt_assert_contains(scan.err, "Two devices answer as node 5");
    nt_assert_cli_fails(1, "Two devices answer", "write", "--bus", bus, "5", "1017", "100");
    nt_assert_cli_fails(1, "Two devices answer", "apply", "--bus", bus, "5", "ax031701");
    nt_assert_cli_fails(1, "Two devices answer", "store", "--bus", bus, "5");

    g_auto(GStrv) frames = nt_tap_take_frames(tap);
    nt_frames_assert_only_reads(frames);
}
