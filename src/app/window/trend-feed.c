#include "app/window/trend-feed.h"

#include "app/model/signal-group.h"
#include "app/window/silence-hint.h"

#define POLL_PERIOD_MS 100

struct _NtTrendFeed {
    GObject parent_instance;

    NtWorkbench *workbench;
    NtTrendPanel *panel;
    NtSilenceHint *hint;

    NtSession *session;
    GHashTable *polls; /* NtSignal to the ID of its poll */
    GPtrArray *accompanied; /* the signals that have a preview beside them */
    GSignalGroup *subject_signals;
    GSignalGroup *tuner_signals;
    GSignalGroup *list_signals;
    GSignalGroup *event_signals;
};

G_DEFINE_FINAL_TYPE(NtTrendFeed, nt_trend_feed, G_TYPE_OBJECT)

/* The panel's source */

static gint64 get_now_us(gpointer data)
{
    NtSession *session = NT_TREND_FEED(data)->session;
    return session != NULL ? nt_client_now(nt_session_get_client(session)) : nt_tuner_offline_now_us();
}

static char *dup_node_name(guint8 node_id, gpointer data)
{
    NtNode *node =
        nt_monitor_find_node(nt_session_get_monitor(NT_TREND_FEED(data)->session), node_id);
    return node != NULL && *nt_node_get_name(node) != '\0' ? g_strdup(nt_node_get_name(node))
                                                           : NULL;
}

static void add_marker(const NtEvent *event, gpointer markers)
{
    g_autofree char *title = nt_event_dup_title(event);
    g_autofree char *text = g_strdup_printf("%u: %s", event->node_id, title);

    nt_trend_markers_add(
        markers, event->time_us,
        event->kind == NT_EVENT_EMCY ? NT_TREND_SEVERITY_ERROR : NT_TREND_SEVERITY_INFO, text);
}

static void list_markers(NtTrendMarkers *markers, gint64 from_us, gint64 to_us, gpointer data)
{
    NtMonitor *monitor = nt_session_get_monitor(NT_TREND_FEED(data)->session);
    nt_event_log_foreach_emcy(nt_monitor_get_events(monitor), from_us, to_us, add_marker, markers);
}

static void set_source(NtTrendFeed *self)
{
    NtMonitor *monitor = nt_workbench_get_monitor(self->workbench);
    NtTrendSource source = {.get_now_us = get_now_us, .user_data = self};

    g_hash_table_remove_all(self->polls);
    nt_trend_panel_set_source(self->panel, NULL);
    g_set_object(&self->session, nt_workbench_get_session(self->workbench));
    g_signal_group_set_target(self->event_signals,
                              monitor != NULL ? nt_monitor_get_events(monitor) : NULL);
    if (monitor != NULL) {
        source.signals = nt_monitor_get_signals(monitor);
        source.dup_node_name = dup_node_name;
        source.list_markers = list_markers;
    }
    nt_trend_panel_set_source(self->panel, &source);
    nt_trend_panel_set_origin(self->panel, get_now_us(self));
}

/* The shown subject */

static void add_pdo_signals(GPtrArray *shown, GListModel *signals)
{
    for (guint i = 0; i < g_list_model_get_n_items(signals); i++) {
        g_autoptr(NtSignal) signal = g_list_model_get_item(signals, i);
        if (nt_signal_get_origin(signal) == NT_SIGNAL_ORIGIN_PDO &&
            !g_ptr_array_find(shown, signal, NULL))
            g_ptr_array_add(shown, signal);
    }
}

static void show_companions(NtTrendFeed *self, const GArray *traces)
{
    g_autoptr(GPtrArray) before = g_steal_pointer(&self->accompanied);

    self->accompanied = g_ptr_array_new_with_free_func(g_object_unref);
    for (guint i = 0; traces != NULL && i < traces->len; i++) {
        const NtTunerTrace *trace = &g_array_index(traces, NtTunerTrace, i);
        if (trace->companion != NULL) {
            g_ptr_array_add(self->accompanied, g_object_ref(trace->signal));
            nt_trend_panel_set_companion(self->panel, trace->signal, trace->companion);
        }
    }
    for (guint i = 0; before != NULL && i < before->len; i++)
        if (!g_ptr_array_find(self->accompanied, g_ptr_array_index(before, i), NULL))
            nt_trend_panel_set_companion(self->panel, g_ptr_array_index(before, i), NULL);
}

static void show_subject(NtTrendFeed *self)
{
    NtSubject *subject = nt_workbench_get_subject(self->workbench);
    NtNode *node = subject != NULL ? nt_subject_get_node(subject) : NULL;
    NtTuner *tuner = subject != NULL ? nt_subject_get_tuner(subject) : NULL;
    g_autoptr(GArray) traces = tuner != NULL ? nt_tuner_list_traces(tuner) : NULL;
    g_autoptr(GPtrArray) shown = g_ptr_array_new();

    g_signal_group_set_target(self->subject_signals, subject);
    g_signal_group_set_target(self->tuner_signals, tuner);
    g_signal_group_set_target(self->list_signals, node != NULL ? nt_node_get_signals(node) : NULL);

    for (guint i = 0; traces != NULL && i < traces->len; i++)
        g_ptr_array_add(shown, g_array_index(traces, NtTunerTrace, i).signal);
    /* An editor's own signals get all the room. */
    if (node != NULL && (shown->len == 0 || !nt_tuner_has_focus(tuner)))
        add_pdo_signals(shown, nt_node_get_signals(node));

    nt_trend_panel_show_signals(self->panel, (NtSignal *const *)shown->pdata, shown->len);
    show_companions(self, traces);
    nt_silence_hint_update(self->hint, subject);
}

static void on_session_changed(NtTrendFeed *self)
{
    set_source(self);
    show_subject(self);
}

/* Polling */

static gboolean stop_unless_plotted(gpointer signal, gpointer poll_id, gpointer data)
{
    NtTrendFeed *self = data;

    if (nt_trend_panel_has_signal(self->panel, signal))
        return FALSE;
    nt_session_stop_poll(self->session, GPOINTER_TO_UINT(poll_id));
    return TRUE;
}

static void on_plotted_changed(NtTrendFeed *self)
{
    g_hash_table_foreach_remove(self->polls, stop_unless_plotted, self);
    if (self->session == NULL)
        return;

    /* A signal that was polled before can come back through the panel's own chooser. */
    g_autoptr(GPtrArray) pinned = nt_trend_panel_list_signals(self->panel, TRUE);
    for (guint i = 0; i < pinned->len; i++) {
        NtSignal *signal = g_ptr_array_index(pinned, i);
        NtNode *node = nt_monitor_find_node(nt_session_get_monitor(self->session),
                                            nt_signal_get_node_id(signal));
        if (node == NULL || nt_signal_get_origin(signal) != NT_SIGNAL_ORIGIN_POLLED ||
            g_hash_table_contains(self->polls, signal))
            continue;

        guint id = nt_session_start_poll(self->session, node, nt_signal_get_address(signal),
                                         POLL_PERIOD_MS, NULL);
        if (id != 0)
            g_hash_table_insert(self->polls, g_object_ref(signal), GUINT_TO_POINTER(id));
    }
}

gboolean nt_trend_feed_plot(NtTrendFeed *self, NtSubject *subject, NtAddress address,
                            GError **error)
{
    NtNode *node = nt_subject_get_node(subject);
    g_return_val_if_fail(node != NULL, FALSE);

    NtSignal *signal = nt_node_find_signal(node, address);
    gboolean needs_poll = signal == NULL || (nt_subject_can_send(subject) &&
                                             !g_hash_table_contains(self->polls, signal));
    if (needs_poll) {
        guint id = nt_session_start_poll(self->session, node, address, POLL_PERIOD_MS, error);
        if (id == 0)
            return FALSE;
        signal = nt_node_find_signal(node, address);
        g_hash_table_insert(self->polls, g_object_ref(signal), GUINT_TO_POINTER(id));
    }
    if (!nt_trend_panel_add_signal(self->panel, signal))
        on_plotted_changed(self);
    return TRUE;
}

/* The type */

NtTrendFeed *nt_trend_feed_new(NtWorkbench *workbench, NtTrendPanel *panel)
{
    NtTrendFeed *self = g_object_new(NT_TYPE_TREND_FEED, NULL);

    self->workbench = g_object_ref(workbench);
    self->panel = g_object_ref(panel);
    self->hint = g_object_new(NT_TYPE_SILENCE_HINT, NULL);
    nt_trend_panel_set_placeholder(panel, GTK_WIDGET(self->hint));

    g_signal_group_connect_swapped(self->event_signals, "changed",
                                   G_CALLBACK(nt_trend_panel_markers_changed), panel);
    g_signal_connect_object(panel, "plotted-changed", G_CALLBACK(on_plotted_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(workbench, "session-changed", G_CALLBACK(on_session_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(workbench, "selection-changed", G_CALLBACK(show_subject), self,
                            G_CONNECT_SWAPPED);
    set_source(self);
    return self;
}

static void nt_trend_feed_finalize(GObject *object)
{
    NtTrendFeed *self = NT_TREND_FEED(object);

    nt_trend_panel_set_source(self->panel, NULL);
    g_clear_object(&self->subject_signals);
    g_clear_object(&self->tuner_signals);
    g_clear_object(&self->list_signals);
    g_clear_pointer(&self->accompanied, g_ptr_array_unref);
    g_clear_object(&self->event_signals);
    g_hash_table_unref(self->polls);
    g_clear_object(&self->session);
    g_clear_object(&self->panel);
    g_clear_object(&self->workbench);
    G_OBJECT_CLASS(nt_trend_feed_parent_class)->finalize(object);
}

static void nt_trend_feed_class_init(NtTrendFeedClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_trend_feed_finalize;
}

static void nt_trend_feed_init(NtTrendFeed *self)
{
    self->polls = g_hash_table_new_full(NULL, NULL, g_object_unref, NULL);
    self->event_signals = nt_signal_group_new(NT_TYPE_EVENT_LOG);
    self->subject_signals = nt_signal_group_new(NT_TYPE_SUBJECT);
    g_signal_group_connect_swapped(self->subject_signals, "changed", G_CALLBACK(show_subject),
                                   self);
    self->tuner_signals = nt_signal_group_new(NT_TYPE_TUNER);
    g_signal_group_connect_swapped(self->tuner_signals, "changed", G_CALLBACK(show_subject), self);
    self->list_signals = nt_signal_group_new(G_TYPE_LIST_MODEL);
    g_signal_group_connect_swapped(self->list_signals, "items-changed", G_CALLBACK(show_subject),
                                   self);
}
