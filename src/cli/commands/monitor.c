#include "cli/connection.h"
#include "cli/frame-output.h"
#include "cli/invocation.h"
#include "cli/output.h"
#include "cli/starter.h"
#include "core/base/number.h"
#include "core/can/bus-text.h"
#include "core/recording/recorder.h"

#include <glib/gi18n-lib.h>

#define MAX_SYNC_MS 3600000
#define MAX_DURATION_S 1e9

static NtDecodeOptions decode_options;
static gboolean start;
static gboolean listen_only;
static char *sync_text;
static char *duration_text;
static char *record_path;

static const GOptionEntry options[] = {
    {"start", 0, 0, G_OPTION_ARG_NONE, &start, N_("Start all nodes"), NULL},
    {"sync", 0, 0, G_OPTION_ARG_FILENAME, &sync_text, N_("Send SYNC with this period"), "MS"},
    {"listen-only", 0, 0, G_OPTION_ARG_NONE, &listen_only,
     N_("Send nothing, not even the reads that identify nodes"), NULL},
    {"duration", 0, 0, G_OPTION_ARG_FILENAME, &duration_text, N_("Stop after this many seconds"),
     "S"},
    {"record", 0, 0, G_OPTION_ARG_FILENAME, &record_path,
     N_("Also write a candump log, and beside it what is needed to decode it"), "LOG"},
    NT_DECODE_OPTION_ENTRIES(decode_options),
    G_OPTION_ENTRY_NULL,
};

typedef struct {
    gint64 duration_us; /* 0 for no end */
    gint64 opened_us;
    gint64 stop_us; /* when a signal came; NT_NEVER before */

    NtSession *session;
    NtFrameOutput *output;
    NtLogRecorder *recorder;
    NtStarter starter;
    NtBusStatus status;

    gboolean is_over;
    GError *error;
} Watch;

static void watch_clear(Watch *watch)
{
    watch->is_over = TRUE;
    g_clear_pointer(&watch->output, nt_frame_output_free);
    g_clear_object(&watch->recorder);
    g_clear_pointer(&watch->session, nt_disconnect_session);
    g_clear_error(&watch->error);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Watch, watch_clear)

static gboolean read_options(Watch *watch, GError **error)
{
    NtNumber seconds;

    if (listen_only && (start || sync_text != NULL))
        return nt_usage_error(error, _("--listen-only does not go with --start or --sync"));
    if (duration_text != NULL) {
        if (!nt_number_parse(duration_text, &seconds, NULL, NULL) ||
            !(seconds.value > 0 && seconds.value <= MAX_DURATION_S))
            return nt_usage_error(error, _("--duration takes a number of seconds, not “%s”"),
                                  duration_text);
        watch->duration_us = MAX((gint64)(seconds.value * G_USEC_PER_SEC), 1);
    }
    return nt_option_parse_number("--sync", sync_text, 1, MAX_SYNC_MS, &watch->starter.sync_ms,
                                  error);
}

static void tell_status(Watch *watch, const NtBusStatus *status)
{
    const char *name = nt_session_get_bus_name(watch->session);
    const char *advice = nt_bus_status_advice(status);
    gboolean is_back =
        nt_bus_state_is_lost(watch->status.state) && !nt_bus_state_is_lost(status->state);

    if (is_back && watch->starter.sync_ms != 0 && watch->starter.began_us != 0)
        nt_tell(_("%s is back. SYNC is not sent again."), name);
    else if (is_back)
        nt_tell(_("%s is back."), name);
    if (advice != NULL && advice != nt_bus_status_advice(&watch->status))
        nt_warn("%s: %s", name, advice);
    watch->status = *status;
}

/* The duration counts from when the nodes were started, if they are to be. */
static gint64 end_time(const Watch *watch)
{
    const NtStarter *starter = &watch->starter;
    gint64 from_us = nt_starter_has_commands(starter) ? starter->began_us : watch->opened_us;

    if (watch->duration_us == 0 || from_us == 0)
        return watch->stop_us;
    return MIN(from_us + watch->duration_us, watch->stop_us);
}

static void take_batch(NtSession *session, const NtBatch *batch, Watch *watch)
{
    if (watch->is_over)
        return;

    tell_status(watch, &batch->status);
    gboolean goes_on = nt_frame_output_flush(watch->output, stdout, &watch->error) &&
                       (watch->stop_us != NT_NEVER ||
                        nt_starter_step(&watch->starter, session, batch, &watch->error));
    watch->is_over = !goes_on || batch->now_us >= end_time(watch);
}

/* A scan that fails has a cause that the bus's status tells. */
static void end_scan(GObject *session, GAsyncResult *result, gpointer watch)
{
    nt_session_scan_finish(NT_SESSION(session), result, NULL);
    ((Watch *)watch)->starter.scanned = TRUE;
}

/* The recorder gives the cause once it is stopped. */
static void end_watch(Watch *watch)
{
    watch->is_over = TRUE;
}

static gboolean start_recording(Watch *watch, GError **error)
{
    watch->recorder = nt_log_recorder_new(watch->session, record_path, error);
    if (watch->recorder == NULL)
        return FALSE;

    if (nt_log_recorder_get_warning(watch->recorder) != NULL)
        nt_warn("%s", nt_log_recorder_get_warning(watch->recorder));
    g_signal_connect_swapped(watch->recorder, "failed", G_CALLBACK(end_watch), watch);
    return TRUE;
}

static gboolean set_up(Watch *watch, const NtInvocation *invocation, GError **error)
{
    watch->output = nt_frame_output_new(&decode_options, invocation, TRUE, error);
    if (watch->output == NULL)
        return FALSE;
    watch->session = nt_connect_session(invocation, listen_only, error);
    if (watch->session == NULL)
        return FALSE;

    const char *bus_name = nt_session_get_bus_name(watch->session);
    watch->opened_us = nt_client_now(nt_session_get_client(watch->session));
    nt_frame_output_attach(watch->output, nt_session_get_monitor(watch->session), bus_name);
    if (record_path != NULL && !start_recording(watch, error))
        return FALSE;
    g_signal_connect(watch->session, "batch", G_CALLBACK(take_batch), watch);

    /* A node without a heartbeat is found only by asking, and its PDOs mean nothing until then. */
    if (!listen_only)
        nt_session_scan_async(watch->session, invocation->timeout_ms, NULL, NULL, end_scan, watch);
    return TRUE;
}

static gboolean run(const NtInvocation *invocation, GError **error)
{
    g_auto(Watch) watch = {.stop_us = NT_NEVER, .starter.start = start};

    if (!read_options(&watch, error) || !set_up(&watch, invocation, error))
        return FALSE;

    while (!watch.is_over && !g_cancellable_is_cancelled(invocation->interrupted))
        g_main_context_iteration(NULL, TRUE);
    /* What has come by now still counts. */
    watch.stop_us = nt_client_now(nt_session_get_client(watch.session));
    while (!watch.is_over)
        g_main_context_iteration(NULL, TRUE);

    if (watch.status.dropped > 0)
        nt_warn(g_dngettext(GETTEXT_PACKAGE, "%llu frame was lost.", "%llu frames were lost.",
                            watch.status.dropped),
                (unsigned long long)watch.status.dropped);

    nt_frame_output_finish(watch.output, stdout, watch.error ? NULL : &watch.error);
    if (watch.error != NULL) {
        g_propagate_error(error, g_steal_pointer(&watch.error));
        return FALSE;
    }
    return (watch.recorder == NULL || nt_log_recorder_stop(watch.recorder, error)) &&
           !nt_bus_state_is_lost(watch.status.state);
}

const NtCommand nt_monitor_command = {
    .name = "monitor",
    .usage = "",
    .summary = N_("Decode a live bus until interrupted"),
    .takes = NT_TAKES_BUS | NT_TAKES_TIMEOUT | NT_TAKES_JSON | NT_TAKES_UNITS,
    .options = options,
    .run = run,
};
