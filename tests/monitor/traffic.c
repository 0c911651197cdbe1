#include "monitor/traffic.h"

#include "support/test.h"

#include <stdlib.h>
#include <string.h>

#define START_US (1700000000 * G_TIME_SPAN_SECOND)

NtLibrary *nt_test_library_new(void)
{
    return nt_library_new(nt_test_source_path("tests/monitor"));
}

NtMonitor *nt_test_monitor_new(void)
{
    g_autoptr(NtLibrary) library = nt_test_library_new();
    NtMonitor *monitor = nt_monitor_new(library);

    nt_monitor_advance(monitor, START_US);
    return monitor;
}

NtNode *nt_test_assign(NtMonitor *monitor, guint8 node_id, const char *name)
{
    g_autoptr(NtLibrary) library = nt_test_library_new();
    g_autoptr(GError) error = NULL;
    g_autoptr(NtDatasheet) datasheet = nt_library_load(library, name, &error);

    nt_assert_no_error(error);
    return nt_monitor_assign_datasheet(monitor, node_id, datasheet);
}

NtFrame nt_test_frame(const char *text)
{
    NtFrame frame = {.flags = text[0] == '>' ? NT_FRAME_SENT : 0};
    const char *id = text[0] == '>' ? text + 1 : text;
    char *end;

    frame.id = strtoul(id, &end, 16);
    ck_assert_int_eq(*end, '#');
    if (end - id > 3)
        frame.flags |= NT_FRAME_EXTENDED;
    if (end[1] == 'R') {
        frame.flags |= NT_FRAME_REMOTE;
        return frame;
    }
    for (const char *digit = end + 1; *digit != '\0'; digit += 2)
        frame.data[frame.length++] =
            16 * g_ascii_xdigit_value(digit[0]) + g_ascii_xdigit_value(digit[1]);
    return frame;
}

static void feed_one(NtMonitor *monitor, NtFrame frame)
{
    frame.time_us = nt_monitor_get_now_us(monitor) + NT_TEST_MS;
    nt_monitor_feed(monitor, &frame, 1);
}

void nt_test_pass_ms(NtMonitor *monitor, gint64 duration_ms)
{
    gint64 end_us = nt_monitor_get_now_us(monitor) + duration_ms * NT_TEST_MS;

    do
        nt_monitor_advance(monitor, MIN(nt_monitor_get_now_us(monitor) + 100 * NT_TEST_MS, end_us));
    while (nt_monitor_get_now_us(monitor) < end_us);
}

void nt_test_feed(NtMonitor *monitor, const char *frames)
{
    g_auto(GStrv) words = g_strsplit(frames, " ", -1);

    for (char **word = words; *word != NULL; word++)
        feed_one(monitor, nt_test_frame(*word));
    nt_test_pass_ms(monitor, 0);
}

void nt_test_repeat(NtMonitor *monitor, const char *frames, guint count, gint64 period_ms)
{
    for (guint i = 0; i < count; i++) {
        gint64 end_us = nt_monitor_get_now_us(monitor) + period_ms * NT_TEST_MS;
        nt_test_feed(monitor, frames);
        nt_monitor_advance(monitor, end_us);
    }
}

static void feed_exchange(NtMonitor *monitor, NtFrame request, NtFrame reply)
{
    request.flags = NT_FRAME_SENT;
    feed_one(monitor, request);
    feed_one(monitor, reply);
    nt_test_pass_ms(monitor, 0);
}

void nt_test_feed_read(NtMonitor *monitor, guint8 node_id, NtAddress address, guint size,
                       guint32 value)
{
    feed_exchange(monitor, nt_sdo_frame_new(0x600 + node_id, 0x40, address, 0),
                  nt_sdo_frame_new(0x580 + node_id, 0x53 - 4 * size, address, value));
}

void nt_test_feed_write(NtMonitor *monitor, guint8 node_id, NtAddress address, guint size,
                        guint32 value)
{
    feed_exchange(monitor, nt_sdo_frame_new(0x600 + node_id, 0x33 - 4 * size, address, value),
                  nt_sdo_frame_new(0x580 + node_id, 0x60, address, 0));
}

void nt_test_feed_refusal(NtMonitor *monitor, guint8 node_id, NtAddress address, guint32 code)
{
    feed_exchange(monitor, nt_sdo_frame_new(0x600 + node_id, 0x40, address, 0),
                  nt_sdo_frame_new(0x580 + node_id, 0x80, address, code));
}

const char *nt_test_samples(NtNode *node, NtAddress address)
{
    static char text[4096];
    NtSignal *signal = nt_node_find_signal(node, address);
    NtHistoryIter iter;
    NtSample sample;

    if (signal == NULL)
        return "none";
    text[0] = '\0';
    nt_history_iter_init(&iter, nt_signal_get_history(signal), 0);
    while (nt_history_iter_next(&iter, &sample)) {
        char number[G_ASCII_DTOSTR_BUF_SIZE];
        g_ascii_formatd(number, sizeof number, "%.10g", sample.value);
        g_strlcat(text, nt_sample_is_gap(&sample) ? "gap" : number, sizeof text);
        g_strlcat(text, " ", sizeof text);
    }
    return g_strchomp(text);
}

guint nt_test_count_events(NtMonitor *monitor, NtEventKind kind)
{
    guint n_events;
    const NtEvent *events = nt_event_log_get_events(nt_monitor_get_events(monitor), &n_events);
    guint count = 0;

    for (guint i = 0; i < n_events; i++)
        count += events[i].kind == kind;
    return count;
}

const NtEvent *nt_test_last_event(NtMonitor *monitor, NtEventKind kind)
{
    guint position;
    const NtEvent *events = nt_event_log_get_events(nt_monitor_get_events(monitor), &position);

    ck_assert_uint_gt(nt_test_count_events(monitor, kind), 0);
    while (events[position - 1].kind != kind)
        position--;
    return &events[position - 1];
}

static void count_emission(guint *count)
{
    (*count)++;
}

void nt_test_count_emissions(gpointer instance, const char *signal, guint *count)
{
    g_signal_connect_swapped(instance, signal, G_CALLBACK(count_emission), count);
}
