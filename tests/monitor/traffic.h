/* Frames written as in a candump log, a device to decode them by, and ways to look at the result.
 */
#pragma once

#include "core/monitor/monitor.h"

#define NT_TEST_MS G_TIME_SPAN_MILLISECOND

/* The gauge, of which tests/monitor/gauge.eds and gauge.profile tell the rest. */
#define NT_GAUGE_VENDOR 0x0ABC
#define NT_GAUGE_PRODUCT 7
#define NT_GAUGE_PRESSURE NT_ADDRESS(0x2000, 1)
#define NT_GAUGE_OFFSET NT_ADDRESS(0x2000, 2)
#define NT_GAUGE_DECIMALS NT_ADDRESS(0x2001, 0)
#define NT_GAUGE_ALARM NT_ADDRESS(0x2002, 1)
#define NT_GAUGE_READY NT_ADDRESS(0x2002, 2)
#define NT_GAUGE_SETPOINT NT_ADDRESS(0x2003, 0)
#define NT_GAUGE_FLOW NT_ADDRESS(0x2004, 0)

/* The bundled devices and the gauge. */
NtLibrary *nt_test_library_new(void);
NtMonitor *nt_test_monitor_new(void);
/* Assigns a datasheet of that library. */
NtNode *nt_test_assign(NtMonitor *monitor, guint8 node_id, const char *name);

/* From "185#0102", "705#R" or "12345678#00". A leading ">" marks a frame of our own. */
NtFrame nt_test_frame(const char *text);
/* Feeds frames separated by spaces, 1 ms apart, as one batch. */
void nt_test_feed(NtMonitor *monitor, const char *frames);
void nt_test_pass_ms(NtMonitor *monitor, gint64 duration_ms);
/* Feeds the frames that many times, a period apart. */
void nt_test_repeat(NtMonitor *monitor, const char *frames, guint count, gint64 period_ms);
/* Feeds an expedited transfer of ours and its reply. */
void nt_test_feed_read(NtMonitor *monitor, guint8 node_id, NtAddress address, guint size,
                       guint32 value);
void nt_test_feed_write(NtMonitor *monitor, guint8 node_id, NtAddress address, guint size,
                        guint32 value);
void nt_test_feed_refusal(NtMonitor *monitor, guint8 node_id, NtAddress address, guint32 code);

/* A signal's raw history, such as "1 2 gap 3"; "none" without the signal. Valid until the next
 * call. */
const char *nt_test_samples(NtNode *node, NtAddress address);
guint nt_test_count_events(NtMonitor *monitor, NtEventKind kind);
/* Fails the test if there is none. */
const NtEvent *nt_test_last_event(NtMonitor *monitor, NtEventKind kind);
/* Adds 1 to `*count` for each emission. */
void nt_test_count_emissions(gpointer instance, const char *signal, guint *count);
