#include "cli/connection.h"
#include "cli/frame-output.h"
#include "cli/invocation.h"
#include "cli/output.h"
#include "core/base/number.h"
#include "core/can/bus-text.h"
#include "core/log/candump.h"
#include "core/protocol/service.h"

#include <glib/gi18n-lib.h>

#define MAX_SYNC_MS 3600000
#define MAX_DURATION_S 1e9

/* How long --start and --sync wait for the nodes' PDOs to be read, so that the first are decoded.
 * For as long again, --start also covers nodes that were still booting. */
#define STARTING_US (3 * G_TIME_SPAN_SECOND)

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
    {"record", 0, 0, G_OPTION_ARG_FILENAME, &record_path, N_("Also write a candump log"), "LOG"},
    NT_DECODE_OPTION_ENTRIES(decode_options),
    G_OPTION_ENTRY_NULL,
};

typedef struct {
    guint sync_ms;
    gint64 duration_us; /* 0 for no end */

    NtSession *session;
    NtMonitor *monitor;
    NtFrameOutput *output;
    NtCandumpWriter *recording;
    NtBusStatus status;

    gboolean scanned;
    gint64 opened_us;
    gint64 began_us; /* when --start and --sync were carried out; 0 before */
    gint64 end_us;
    gboolean booted_late[NT_NODE_ID_MAX + 1];

    gboolean is_stopping;
    gboolean is_over;
    GError *error;
} Watch;

static void watch_clear(Watch *watch)
{
    watch->is_over = TRUE;
    g_clear_pointer(&watch->output, nt_frame_output_free);
    g_clear_pointer(&watch->session, nt_disconnect_session);
    g_clear_pointer(&watch->recording, nt_candump_writer_free);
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
    return nt_option_parse_number("--sync", sync_text, 1, MAX_SYNC_MS, &watch->sync_ms, error);
}

static void tell_status(Watch *watch, const NtBusStatus *status)
{
    const char *name = nt_session_get_bus_name(watch->session);
    const char *advice = nt_bus_status_advice(status);
    gboolean is_back =
        nt_bus_state_is_lost(watch->status.state) && !nt_bus_state_is_lost(status->state);

    if (is_back && watch->sync_ms != 0 && watch->began_us != 0)
        nt_tell(_("%s is back. SYNC is not sent again."), name);
    else if (is_back)
        nt_tell(_("%s is back."), name);
    if (advice != NULL && advice != nt_bus_status_advice(&watch->status))
        nt_warn("%s: %s", name, advice);
    watch->status = *status;
}

static gboolean is_identifying(NtMonitor *monitor, guint8 node_id)
{
    NtNode *node = nt_monitor_find_node(monitor, node_id);
    return node != NULL && nt_node_is_identifying(node);
}

static gboolean all_are_known(const Watch *watch)
{
    for (guint8 id = 1; id <= NT_NODE_ID_MAX; id++) {
        if (is_identifying(watch->monitor, id))
            return FALSE;
    }
    return watch->scanned;
}

static void count_duration_from(Watch *watch, gint64 now_us)
{
    if (watch->duration_us != 0)
        watch->end_us = now_us + watch->duration_us;
}

static gboolean begin(Watch *watch, gint64 now_us, GError **error)
{
    watch->began_us = now_us;
    count_duration_from(watch, now_us);
    if (start && !nt_session_send_nmt(watch->session, NT_NMT_ALL_NODES, NT_NMT_START, error))
        return FALSE;
    return watch->sync_ms == 0 || nt_session_set_sync_period(watch->session, watch->sync_ms, error);
}

static gboolean start_latecomers(Watch *watch, const NtBatch *batch, GError **error)
{
    for (const NtFrame *frame = batch->frames; frame < batch->frames + batch->n_frames; frame++) {
        NtConnection connection = nt_service_classify(frame);

        if (connection.service == NT_SERVICE_HEARTBEAT && !(frame->flags & NT_FRAME_REMOTE) &&
            frame->length > 0 && frame->data[0] == NT_NMT_BOOT_UP)
            watch->booted_late[connection.node_id] = TRUE;
    }
    for (guint8 id = 1; id <= NT_NODE_ID_MAX; id++) {
        if (watch->booted_late[id] && !is_identifying(watch->monitor, id)) {
            watch->booted_late[id] = FALSE;
            if (!nt_session_send_nmt(watch->session, id, NT_NMT_START, error))
                return FALSE;
        }
    }
    return TRUE;
}

static gboolean command_nodes(Watch *watch, const NtBatch *batch, GError **error)
{
    if (watch->is_stopping || (!start && watch->sync_ms == 0))
        return TRUE;
    if (watch->began_us == 0) {
        gboolean is_due = all_are_known(watch) || batch->now_us >= watch->opened_us + STARTING_US;
        return !is_due || begin(watch, batch->now_us, error);
    }
    if (start && batch->now_us < watch->began_us + STARTING_US &&
        !nt_bus_state_is_lost(batch->status.state))
        return start_latecomers(watch, batch, error);
    return TRUE;
}

static void take_batch(NtSession *session, const NtBatch *batch, Watch *watch)
{
    if (watch->is_over)
        return;

    tell_status(watch, &batch->status);
    gboolean goes_on = (watch->recording == NULL ||
                        nt_candump_writer_write(watch->recording, batch->frames, batch->n_frames,
                                                batch->now_us, &watch->error)) &&
                       nt_frame_output_flush(watch->output, &watch->error) &&
                       command_nodes(watch, batch, &watch->error);
    watch->is_over = !goes_on || batch->now_us >= watch->end_us;
}

/* A scan that fails has a cause that the bus's status tells. */
static void end_scan(GObject *session, GAsyncResult *result, gpointer watch)
{
    nt_session_scan_finish(NT_SESSION(session), result, NULL);
    ((Watch *)watch)->scanned = TRUE;
}

static gboolean set_up(Watch *watch, const NtInvocation *invocation, GError **error)
{
    watch->output = nt_frame_output_new(&decode_options, invocation, stdout, error);
    if (watch->output == NULL)
        return FALSE;
    watch->session = nt_connect_session(invocation, listen_only, error);
    if (watch->session == NULL)
        return FALSE;

    const char *bus_name = nt_session_get_bus_name(watch->session);
    if (record_path != NULL) {
        watch->recording = nt_candump_writer_new(record_path, bus_name, error);
        if (watch->recording == NULL)
            return FALSE;
    }

    watch->monitor = nt_session_get_monitor(watch->session);
    watch->opened_us = nt_client_now(nt_session_get_client(watch->session));
    if (!start && watch->sync_ms == 0)
        count_duration_from(watch, watch->opened_us);
    nt_frame_output_attach(watch->output, watch->monitor, bus_name);
    g_signal_connect(watch->session, "batch", G_CALLBACK(take_batch), watch);

    /* A node without a heartbeat is found only by asking, and its PDOs mean nothing until then. */
    if (!listen_only)
        nt_session_scan_async(watch->session, invocation->timeout_ms, NULL, NULL, end_scan, watch);
    return TRUE;
}

static gboolean run(const NtInvocation *invocation, GError **error)
{
    g_auto(Watch) watch = {.end_us = NT_NEVER};

    if (!read_options(&watch, error) || !set_up(&watch, invocation, error))
        return FALSE;

    while (!watch.is_over && !g_cancellable_is_cancelled(invocation->interrupted))
        g_main_context_iteration(NULL, TRUE);
    /* What has come by now still counts. */
    watch.end_us = nt_client_now(nt_session_get_client(watch.session));
    watch.is_stopping = TRUE;
    while (!watch.is_over)
        g_main_context_iteration(NULL, TRUE);

    if (watch.status.dropped > 0)
        nt_warn(g_dngettext(GETTEXT_PACKAGE, "%llu frame was lost.", "%llu frames were lost.",
                            watch.status.dropped),
                (unsigned long long)watch.status.dropped);

    nt_frame_output_finish(watch.output, watch.error ? NULL : &watch.error);
    if (watch.error != NULL) {
        g_propagate_error(error, g_steal_pointer(&watch.error));
        return FALSE;
    }
    return (watch.recording == NULL || nt_candump_writer_close(watch.recording, error)) &&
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
