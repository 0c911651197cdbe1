/* Reads objects again and again. The monitor turns the answers into samples. */
#include "core/base/error.h"
#include "core/base/input-limits.h"
#include "core/monitor/session-private.h"

#include <glib/gi18n-lib.h>

#define MS G_TIME_SPAN_MILLISECOND

/* A refused object is asked for no more often than this, and one that PDOs bring only when they
 * have paused for as long. */
#define SLOW_PERIOD_US G_TIME_SPAN_SECOND

/* One user's wish. Those for the same object fall due together. */
typedef struct {
    guint id;
    NtNode *node;
    guint n_replacements;
    NtAddress address;
    gint64 period_us;
    gint64 due_us;
} Poll;

static Poll *poll_at(NtSession *self, guint position)
{
    return g_ptr_array_index(self->polls, position);
}

static gboolean is_for(const Poll *poll, const NtNode *node, NtAddress address)
{
    return poll->node == node && poll->address == address;
}

static gboolean on_timer(GSource *source, GSourceFunc callback, gpointer data)
{
    g_source_set_ready_time(source, -1);
    nt_session_step_polls(data);
    return G_SOURCE_CONTINUE;
}

void nt_session_init_polls(NtSession *self, gboolean real_clock)
{
    static GSourceFuncs funcs = {.dispatch = on_timer};

    self->polls = g_ptr_array_new_with_free_func(g_free);
    if (!real_clock)
        return;
    self->poll_timer = g_source_new(&funcs, sizeof(GSource));
    g_source_set_callback(self->poll_timer, NULL, self, NULL);
    g_source_set_static_name(self->poll_timer, "NtSession polls");
    g_source_attach(self->poll_timer, g_main_context_get_thread_default());
}

void nt_session_end_polls(NtSession *self)
{
    g_ptr_array_set_size(self->polls, 0);
    if (self->poll_timer != NULL)
        g_source_destroy(self->poll_timer);
    g_clear_pointer(&self->poll_timer, g_source_unref);
}

static void on_polled(NtSession *self, const NtSdoRequest *request, const GError *error)
{
    self->peers[request->node_id].polling = FALSE;
    if (error != NULL)
        nt_node_take_reading(nt_monitor_find_node(self->monitor, request->node_id),
                             request->address, NULL);
}

static gboolean can_poll(NtSession *self, NtNode *node)
{
    const NtPeer *peer = &self->peers[node->id];

    return nt_session_may_read(self, node->id) && node->heard && !node->lost && !node->shared_id &&
           node->state != NT_NMT_STOPPED && peer->n_failures == 0 && peer->survey != NULL &&
           nt_survey_has_identity(peer->survey);
}

static gboolean comes_by_pdo(const Poll *poll, gint64 now_us)
{
    const NtChannel *channel = nt_node_find_channel(poll->node, poll->address);

    return channel != NULL && channel->in_tpdo &&
           now_us - channel->last_pdo_us < MAX(poll->period_us, SLOW_PERIOD_US);
}

/* Keeps the rhythm through a small delay, and never catches up on a longer one. */
static void reschedule(NtSession *self, const Poll *due, gint64 now_us)
{
    gint64 start_us = now_us - due->due_us < due->period_us ? due->due_us : now_us;
    gboolean refused = nt_node_get_refusal(due->node, due->address) != 0;

    for (guint i = 0; i < self->polls->len; i++) {
        Poll *poll = poll_at(self, i);
        if (is_for(poll, due->node, due->address))
            poll->due_us = start_us + MAX(poll->period_us, refused ? SLOW_PERIOD_US : 0);
    }
}

static void send_poll(NtSession *self, const Poll *poll)
{
    NtSdoRequest request = nt_node_make_request(poll->node, poll->address);

    request.max_size = sizeof(guint64);
    request.flags |= NT_SDO_PACED;
    self->peers[poll->node->id].polling = TRUE;
    nt_session_read(self, &request, on_polled);
}

static void set_timer(NtSession *self, gint64 now_us)
{
    gint64 due_us = NT_NEVER;

    /* What is due already goes on when a read ends or the node becomes able. */
    for (guint i = 0; i < self->polls->len; i++) {
        if (poll_at(self, i)->due_us > now_us)
            due_us = MIN(due_us, poll_at(self, i)->due_us);
    }
    g_source_set_ready_time(self->poll_timer,
                            due_us == NT_NEVER ? -1 : g_get_monotonic_time() + due_us - now_us);
}

/* Each node has one poll under way at most, for the object that has waited longest. */
void nt_session_step_polls(NtSession *self)
{
    Poll *most_due[NT_NODE_ID_MAX + 1] = {NULL};
    gint64 now_us = nt_client_now(self->client);

    for (guint i = self->polls->len; i-- > 0;) {
        Poll *poll = poll_at(self, i);
        Poll **slot = &most_due[poll->node->id];

        if (poll->n_replacements != poll->node->n_replacements)
            g_ptr_array_remove_index(self->polls, i);
        else if (!can_poll(self, poll->node))
            nt_node_pause_poll(poll->node, poll->address);
        else if (poll->due_us <= now_us && comes_by_pdo(poll, now_us))
            reschedule(self, poll, now_us);
        else if (poll->due_us <= now_us && (*slot == NULL || poll->due_us <= (*slot)->due_us))
            *slot = poll;
    }
    for (guint node_id = 1; node_id <= NT_NODE_ID_MAX; node_id++) {
        if (most_due[node_id] == NULL || self->peers[node_id].polling)
            continue;
        reschedule(self, most_due[node_id], now_us);
        send_poll(self, most_due[node_id]);
    }
    if (self->poll_timer != NULL)
        set_timer(self, now_us);
}

static gboolean check_pollable(NtNode *node, NtAddress address, GError **error)
{
    const NtEntry *entry = nt_node_find_entry(node, address);
    g_autofree char *name = g_strdup_printf(NT_ADDRESS_FORMAT, NT_ADDRESS_ARGS(address));

    if (entry != NULL && !nt_data_type_is_number(entry->type)) {
        g_set_error(error, NT_ERROR, NT_ERROR_WRONG_KIND,
                    _("Object %s cannot be plotted, since it is of type %s and not a number."),
                    name, nt_data_type_name(entry->type));
    } else if (entry != NULL && !nt_entry_is_readable(entry)) {
        g_set_error(error, NT_ERROR, NT_ERROR_WRONG_KIND,
                    _("Object %s cannot be plotted, since it is write-only."), name);
    } else if (node->channels->len >= NT_LIMIT_NODE_SIGNALS &&
               nt_node_find_channel(node, address) == NULL) {
        g_set_error(error, NT_ERROR, NT_ERROR_TOO_LARGE,
                    _("Object %s cannot be plotted, since a node can have at most %u signals."),
                    name, NT_LIMIT_NODE_SIGNALS);
    } else {
        return TRUE;
    }
    return FALSE;
}

guint nt_session_start_poll(NtSession *self, NtNode *node, NtAddress address, guint period_ms,
                            GError **error)
{
    g_return_val_if_fail(period_ms > 0 && nt_monitor_find_node(self->monitor, node->id) == node, 0);

    if (!nt_session_check_can_send(self, error) || !check_pollable(node, address, error))
        return 0;

    Poll *poll = g_new(Poll, 1);
    guint id = ++self->last_poll_id;
    *poll = (Poll){
        .id = id,
        .node = node,
        .n_replacements = node->n_replacements,
        .address = address,
        .period_us = period_ms * MS,
        .due_us = nt_client_now(self->client),
    };
    g_ptr_array_add(self->polls, poll);
    nt_node_set_polled(node, address, TRUE);
    nt_session_step_polls(self);
    nt_monitor_announce(self->monitor);
    return id;
}

void nt_session_stop_poll(NtSession *self, guint poll_id)
{
    g_autofree Poll *stopped = NULL;

    for (guint i = 0; stopped == NULL && i < self->polls->len; i++) {
        if (poll_at(self, i)->id == poll_id)
            stopped = g_ptr_array_steal_index(self->polls, i);
    }
    if (stopped == NULL)
        return;

    for (guint i = 0; i < self->polls->len; i++) {
        if (is_for(poll_at(self, i), stopped->node, stopped->address))
            return;
    }
    nt_node_set_polled(stopped->node, stopped->address, FALSE);
    nt_monitor_announce(self->monitor);
}
