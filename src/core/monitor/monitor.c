#include "core/monitor/monitor-private.h"

/* How often the nodes are checked for silence within a batch, which may span a whole recording. */
#define WATCH_PERIOD_US (100 * G_TIME_SPAN_MILLISECOND)
#define RATE_WINDOW_US G_TIME_SPAN_SECOND
/* In a pause, the checks grow apart by this part of its length so far. */
#define PAUSE_STEPS 16

G_DEFINE_FINAL_TYPE(NtMonitor, nt_monitor, G_TYPE_OBJECT)

enum {
    CHANGED,
    ADVANCED,
    N_SIGNALS,
};

static guint signals[N_SIGNALS];

static NtNode *node_at(NtMonitor *self, guint position)
{
    return g_ptr_array_index(self->nodes, position);
}

static void nt_monitor_finalize(GObject *object)
{
    NtMonitor *self = NT_MONITOR(object);

    for (guint i = 0; i < self->nodes->len; i++)
        node_at(self, i)->context = NULL;
    for (gsize i = 0; i < G_N_ELEMENTS(self->sdo_under_way); i++)
        g_clear_pointer(&self->sdo_under_way[i], g_array_unref);
    g_clear_pointer(&self->journal_keys, g_array_unref);
    g_clear_pointer(&self->context.journal, nt_journal_free);
    g_clear_pointer(&self->frames, nt_frame_store_unref);
    nt_routes_clear(&self->routes);
    nt_sdo_observer_free(self->observer);
    nt_twin_watch_free(self->twins);
    g_object_unref(self->signal_list);
    g_object_unref(self->node_list);
    g_ptr_array_unref(self->nodes);
    g_object_unref(self->context.events);
    nt_history_pool_unref(self->context.pool);
    nt_library_unref(self->context.library);
    G_OBJECT_CLASS(nt_monitor_parent_class)->finalize(object);
}

static void nt_monitor_class_init(NtMonitorClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_monitor_finalize;

    signals[CHANGED] = g_signal_new("changed", NT_TYPE_MONITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                    NULL, G_TYPE_NONE, 0);
    signals[ADVANCED] = g_signal_new("advanced", NT_TYPE_MONITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                     NULL, G_TYPE_NONE, 0);
}

static void nt_monitor_init(NtMonitor *self)
{
    self->context = (NtNodeContext){
        .pool = nt_history_pool_new(NT_HISTORY_DEFAULT_CAP),
        .events = nt_event_log_new(),
        .last_sync_us = NT_LONG_AGO,
        .keep_history = TRUE,
    };
    self->nodes = g_ptr_array_new_with_free_func(g_object_unref);
    self->node_list = g_list_store_new(NT_TYPE_NODE);
    self->signal_list = g_list_store_new(NT_TYPE_SIGNAL);
    self->observer = nt_sdo_observer_new();
    self->twins = nt_twin_watch_new();
    self->next_watch_us = G_MININT64;
    nt_routes_init(&self->routes);
    for (gsize i = 0; i < G_N_ELEMENTS(self->other_master_us); i++)
        self->other_master_us[i] = NT_LONG_AGO;
}

NtMonitor *nt_monitor_new(NtLibrary *library)
{
    NtMonitor *self = g_object_new(NT_TYPE_MONITOR, NULL);

    self->context.library = library != NULL ? nt_library_ref(library) : nt_library_new(NULL);
    return self;
}

/* Keeps the list of all signals in step with one node's part of it. */
static void on_signals_changed(NtMonitor *self, guint position, guint removed, guint added,
                               GListModel *list)
{
    g_autoptr(GPtrArray) additions = g_ptr_array_new_with_free_func(g_object_unref);
    guint offset = 0;

    for (guint i = 0; nt_node_get_signals(node_at(self, i)) != list; i++)
        offset += g_list_model_get_n_items(nt_node_get_signals(node_at(self, i)));
    for (guint i = 0; i < added; i++)
        g_ptr_array_add(additions, g_list_model_get_item(list, position + i));
    g_list_store_splice(self->signal_list, offset + position, removed, additions->pdata, added);
}

gboolean nt_monitor_has_other_master(NtMonitor *self, guint8 node_id)
{
    return self->context.now_us - self->other_master_us[node_id] <
           NT_OTHER_MASTER_HOLD_S * G_TIME_SPAN_SECOND;
}

void nt_monitor_update_shared_id(NtMonitor *self, NtNode *node)
{
    nt_node_set_shared_id(node,
                          nt_twin_watch_is_shared(self->twins, node->id, self->context.now_us));
}

NtNode *nt_monitor_ensure_node(NtMonitor *self, guint8 node_id)
{
    if (self->node_of_id[node_id] != NULL)
        return self->node_of_id[node_id];

    NtNode *node = nt_node_new(&self->context, node_id);
    guint position = 0;
    while (position < self->nodes->len && node_at(self, position)->id < node_id)
        position++;
    g_ptr_array_insert(self->nodes, (int)position, node);
    self->node_of_id[node_id] = node;

    g_signal_connect_object(nt_node_get_signals(node), "items-changed",
                            G_CALLBACK(on_signals_changed), self, G_CONNECT_SWAPPED);
    nt_node_set_other_master(node, nt_monitor_has_other_master(self, node_id));
    return node;
}

void nt_monitor_update_routes(NtMonitor *self)
{
    if (self->context.routes_stale)
        nt_routes_rebuild(&self->routes, self->nodes);
    self->context.routes_stale = FALSE;
}

static void measure_rates(NtMonitor *self)
{
    double seconds = (double)(self->context.now_us - self->window_start_us) / G_TIME_SPAN_SECOND;
    guint64 n_frames = self->counters.frames - self->window_first_frame;

    self->changed |= n_frames > 0 || self->frame_rate > 0;
    self->bit_rate_used = (double)self->window_bits / seconds;
    self->frame_rate = (double)n_frames / seconds;
    self->window_start_us = self->context.now_us;
    self->window_bits = 0;
    self->window_first_frame = self->counters.frames;
    for (guint i = 0; i < self->nodes->len; i++)
        nt_node_measure_rates(node_at(self, i));
    if (self->frames != NULL)
        nt_frame_store_measure_rates(self->frames, self->context.now_us);
}

static void set_time(NtMonitor *self, gint64 now_us)
{
    if (!self->started) {
        self->started = TRUE;
        self->start_us = now_us;
        self->window_start_us = now_us;
        self->context.now_us = now_us;
    }
    self->context.now_us = MAX(self->context.now_us, now_us);
}

void nt_monitor_pass_time(NtMonitor *self, gint64 now_us)
{
    set_time(self, now_us);
    self->next_watch_us = self->context.now_us + WATCH_PERIOD_US;

    for (guint i = 0; i < self->nodes->len; i++) {
        NtNode *node = node_at(self, i);
        if (self->context.fed_by != NT_FED_BY_UNTIMED_LOG)
            nt_node_watch(node);
        nt_monitor_update_shared_id(self, node);
        if (node->other_master)
            nt_node_set_other_master(node, nt_monitor_has_other_master(self, node->id));
    }
    if (self->context.now_us - self->window_start_us >= RATE_WINDOW_US)
        measure_rates(self);
    nt_monitor_journal_statuses(self);
}

void nt_monitor_reach_time(NtMonitor *self, gint64 now_us)
{
    gint64 paused_us = self->context.now_us;
    gboolean has_clock = self->context.fed_by == NT_FED_BY_BUS;

    for (gint64 at_us = self->next_watch_us; !has_clock && at_us > G_MININT64 && at_us < now_us;
         at_us += MAX(WATCH_PERIOD_US, (at_us - paused_us) / PAUSE_STEPS))
        nt_monitor_pass_time(self, at_us);
    if (now_us >= self->next_watch_us)
        nt_monitor_pass_time(self, now_us);
    set_time(self, now_us);
}

static void add_bus_event(NtMonitor *self, NtEvent event)
{
    event.time_us = self->context.now_us;
    nt_event_log_add(self->context.events, &event);
}

static void take_blackout(NtMonitor *self)
{
    nt_sdo_observer_reset(self->observer);
    nt_twin_watch_reset(self->twins);
    for (guint i = 0; i < self->nodes->len; i++)
        nt_node_take_blackout(node_at(self, i));
}

/* While the link was away, any node may have rebooted or changed its state unseen. */
static void take_link_change(NtMonitor *self, gboolean is_lost)
{
    self->context.link_lost = is_lost;
    take_blackout(self);
    for (guint i = 0; i < self->nodes->len; i++)
        nt_node_take_link_change(node_at(self, i));
}

void nt_monitor_set_bus_status(NtMonitor *self, const NtBusStatus *status, gint64 now_us)
{
    NtBusStatus old = self->status;

    set_time(self, now_us);
    self->status = *status;
    self->changed |= old.state != status->state || old.bit_rate != status->bit_rate ||
                     old.tx_errors != status->tx_errors || old.rx_errors != status->rx_errors ||
                     old.unacknowledged != status->unacknowledged || old.dropped != status->dropped;

    if (self->context.note_func != NULL &&
        (old.state != status->state || old.bit_rate != status->bit_rate ||
         old.unacknowledged != status->unacknowledged || old.dropped != status->dropped))
        self->context.note_func(
            &(NtNote){.kind = NT_NOTE_BUS, .time_us = self->context.now_us, .bus = *status},
            self->context.note_data);

    if (status->state != old.state)
        add_bus_event(self, (NtEvent){.kind = NT_EVENT_LINK, .detail = status->state});
    if (nt_bus_state_is_lost(status->state) != nt_bus_state_is_lost(old.state))
        take_link_change(self, nt_bus_state_is_lost(status->state));
    if (status->unacknowledged && !old.unacknowledged)
        add_bus_event(self, (NtEvent){.kind = NT_EVENT_NO_ACK});
    if (status->dropped > old.dropped) {
        guint64 count = status->dropped - old.dropped;
        self->counters.lost_frames += count;
        add_bus_event(self, (NtEvent){.kind = NT_EVENT_FRAMES_LOST, .count = count});
        take_blackout(self);
    }
}

static void announce_new_nodes(NtMonitor *self)
{
    GListModel *list = G_LIST_MODEL(self->node_list);

    for (guint i = 0; g_list_model_get_n_items(list) < self->nodes->len; i++) {
        g_autoptr(NtNode) listed = g_list_model_get_item(list, i);
        if (listed != node_at(self, i))
            g_list_store_insert(self->node_list, i, node_at(self, i));
        /* A handler has added a node, perhaps before this position. */
        if (self->announce_again)
            return;
    }
}

static void announce_once(NtMonitor *self)
{
    guint n_faults = 0;

    for (guint i = 0; i < self->nodes->len; i++) {
        if (!nt_monitor_shows_past(self))
            nt_node_update_silence(node_at(self, i));
        n_faults += node_at(self, i)->faults->len;
    }
    self->changed |= n_faults != self->n_faults;
    self->n_faults = n_faults;

    announce_new_nodes(self);
    for (guint i = 0; i < self->nodes->len; i++)
        nt_node_announce(node_at(self, i));
    nt_event_log_announce(self->context.events);
    if (self->changed) {
        self->changed = FALSE;
        g_signal_emit(self, signals[CHANGED], 0);
    }
}

void nt_monitor_announce(NtMonitor *self)
{
    self->announce_again = TRUE;
    if (self->announcing)
        return;

    g_object_ref(self);
    self->announcing = TRUE;
    while (self->announce_again) {
        self->announce_again = FALSE;
        announce_once(self);
    }
    self->announcing = FALSE;
    g_object_unref(self);
}

void nt_monitor_end_batch(NtMonitor *self)
{
    for (guint i = 0; self->context.condenses && i < self->nodes->len; i++)
        nt_node_tell_condensed(node_at(self, i));

    g_object_ref(self);
    nt_monitor_announce(self);
    g_signal_emit(self, signals[ADVANCED], 0);
    g_object_unref(self);
}

void nt_monitor_advance(NtMonitor *self, gint64 now_us)
{
    g_return_if_fail(!self->announcing && !nt_monitor_shows_past(self));

    nt_monitor_pass_time(self, now_us);
    nt_monitor_end_batch(self);
}

NtNode *nt_monitor_assign_datasheet(NtMonitor *self, guint8 node_id, NtDatasheet *datasheet)
{
    g_return_val_if_fail(node_id >= 1 && node_id <= NT_NODE_ID_MAX, NULL);

    NtNode *node = nt_monitor_ensure_node(self, node_id);
    nt_node_assign_datasheet(node, datasheet);
    nt_monitor_announce(self);
    return node;
}

gint64 nt_monitor_get_now_us(NtMonitor *self)
{
    return self->context.now_us;
}

gint64 nt_monitor_get_start_us(NtMonitor *self)
{
    return self->start_us;
}

void nt_monitor_vacate(NtMonitor *self, guint8 node_id)
{
    NtNode *node = nt_monitor_find_node(self, node_id);

    if (node == NULL)
        return;
    nt_node_vacate(node);
    nt_monitor_announce(self);
}

GListModel *nt_monitor_get_nodes(NtMonitor *self)
{
    return G_LIST_MODEL(self->node_list);
}

NtNode *nt_monitor_find_node(NtMonitor *self, guint8 node_id)
{
    return node_id <= NT_NODE_ID_MAX ? self->node_of_id[node_id] : NULL;
}

gboolean nt_monitor_suspects_node(NtMonitor *self, guint8 node_id)
{
    return node_id <= NT_NODE_ID_MAX && self->suspected[node_id];
}

GListModel *nt_monitor_get_signals(NtMonitor *self)
{
    return G_LIST_MODEL(self->signal_list);
}

NtHistoryPool *nt_monitor_get_history_pool(NtMonitor *self)
{
    return self->context.pool;
}

NtEventLog *nt_monitor_get_events(NtMonitor *self)
{
    return self->context.events;
}

guint nt_monitor_get_n_faults(NtMonitor *self)
{
    return self->n_faults;
}

const NtBusStatus *nt_monitor_get_bus_status(NtMonitor *self)
{
    return &self->status;
}

double nt_monitor_get_bus_load(NtMonitor *self)
{
    return self->status.bit_rate > 0 ? MIN(self->bit_rate_used / self->status.bit_rate, 1) : -1;
}

double nt_monitor_get_frame_rate(NtMonitor *self)
{
    return self->frame_rate;
}

const NtMonitorCounters *nt_monitor_get_counters(NtMonitor *self)
{
    return &self->counters;
}

void nt_monitor_set_keep_history(NtMonitor *self, gboolean keep_history)
{
    self->context.keep_history = keep_history;
}

void nt_monitor_set_sample_func(NtMonitor *self, NtMonitorSampleFunc func, gpointer data)
{
    self->context.sample_func = func;
    self->context.sample_data = data;
}

void nt_monitor_condense_samples(NtMonitor *self)
{
    g_return_if_fail(!self->context.keep_history);

    self->context.condenses = TRUE;
}

void nt_monitor_set_frame_func(NtMonitor *self, NtMonitorFrameFunc func, gpointer data)
{
    self->frame_func = func;
    self->frame_data = data;
}

void nt_monitor_set_fed_by(NtMonitor *self, NtFedBy fed_by)
{
    self->context.fed_by = fed_by;
}

void nt_monitor_keep_frames(NtMonitor *self, gsize cap_bytes)
{
    g_return_if_fail(self->frames == NULL);

    self->frames = nt_frame_store_new(cap_bytes);
    self->context.journal = nt_journal_new(NT_JOURNAL_CAP);
}

NtFrameStore *nt_monitor_get_frames(NtMonitor *self)
{
    return self->frames;
}
