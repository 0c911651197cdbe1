#include "app/window/trend-feed.h"

#include "app/model/signal-group.h"
#include "app/window/silence-hint.h"
#include "app/window/trend-pins.h"

struct _NtTrendFeed {
    GObject parent_instance;

    NtWorkbench *workbench;
    NtTrendPanel *panel;
    NtSilenceHint *hint;

    NtSession *session;
    NtRecording *recording;
    NtMonitor *monitor;
    NtTrendPins *pins;
    gint64 live_span_us;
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
    NtTrendFeed *self = data;

    if (self->recording != NULL)
        return nt_recording_get_end_us(self->recording);
    return self->session != NULL ? nt_client_now(nt_session_get_client(self->session))
                                 : nt_tuner_offline_now_us();
}

static gint64 get_playhead_us(gpointer data)
{
    return nt_recording_get_position_us(NT_TREND_FEED(data)->recording);
}

static char *dup_node_name(guint8 node_id, gpointer data)
{
    NtNode *node = nt_monitor_find_node(NT_TREND_FEED(data)->monitor, node_id);
    return node != NULL && *nt_node_get_name(node) != '\0' ? g_strdup(nt_node_get_name(node))
                                                           : NULL;
}

static void add_marker(const NtEvent *event, gpointer markers)
{
    static const NtTrendSeverity severities[] = {
        [NT_EVENT_SEVERITY_INFO] = NT_TREND_SEVERITY_INFO,
        [NT_EVENT_SEVERITY_WARNING] = NT_TREND_SEVERITY_WARNING,
        [NT_EVENT_SEVERITY_ERROR] = NT_TREND_SEVERITY_ERROR,
    };
    g_autofree char *title = nt_event_dup_title(event);
    g_autofree char *text =
        event->node_id != 0 ? g_strdup_printf("%u: %s", event->node_id, title) : g_strdup(title);

    nt_trend_markers_add(markers, event->time_us, severities[nt_event_get_severity(event)], text);
}

static void list_markers(NtTrendMarkers *markers, gint64 from_us, gint64 to_us, gpointer data)
{
    NtMonitor *monitor = NT_TREND_FEED(data)->monitor;
    nt_event_log_foreach_mark(nt_monitor_get_events(monitor), from_us, to_us, add_marker, markers);
}

/* A recording opens as a whole, and leaves the width of a live view as it was. */
static void fit_span(NtTrendFeed *self, NtRecording *next)
{
    if (self->recording == NULL && next != NULL) {
        g_object_get(self->panel, "span", &self->live_span_us, NULL);
        g_object_set(self->panel, "span", (gint64)0, NULL);
    } else if (self->recording != NULL && next == NULL) {
        g_object_set(self->panel, "span", self->live_span_us, NULL);
    }
}

/* `monitor` is the workbench's, or NULL. */
static void set_source(NtTrendFeed *self, NtMonitor *monitor)
{
    NtRecording *recording = monitor != NULL ? nt_workbench_get_recording(self->workbench) : NULL;
    NtTrendSource source = {.get_now_us = get_now_us, .user_data = self};

    g_clear_object(&self->pins);
    nt_trend_panel_set_source(self->panel, NULL);
    fit_span(self, recording);
    g_set_object(&self->session, nt_workbench_get_session(self->workbench));
    g_set_object(&self->recording, recording);
    g_set_object(&self->monitor, monitor);
    g_signal_group_set_target(self->event_signals,
                              monitor != NULL ? nt_monitor_get_events(monitor) : NULL);
    if (monitor != NULL) {
        source.signals = nt_monitor_get_signals(monitor);
        source.get_playhead_us = recording != NULL ? get_playhead_us : NULL;
        source.dup_node_name = dup_node_name;
        source.list_markers = list_markers;
    }
    nt_trend_panel_set_source(self->panel, &source);
    nt_trend_panel_set_origin(self->panel, monitor != NULL
                                               ? nt_workbench_get_origin_us(self->workbench)
                                               : get_now_us(self));
    if (monitor != NULL)
        self->pins = nt_trend_pins_new(self->workbench, self->panel);
}

/* A file's test signal runs in the present, which is far from a recording's time. */
static NtMonitor *choose_monitor(NtTrendFeed *self, NtTuner *tuner)
{
    gboolean is_apart = nt_workbench_get_recording(self->workbench) != NULL && tuner != NULL &&
                        !nt_tuner_is_on_recording(tuner) &&
                        nt_workbench_get_view(self->workbench) == NT_VIEW_SUBJECT;
    return is_apart ? NULL : nt_workbench_get_monitor(self->workbench);
}

/* The user's names and scales */

static const char *name_datasheet(NtTrendFeed *self, NtSignal *signal)
{
    NtSubject *subject = nt_workbench_get_subject(self->workbench);
    NtNode *node = self->monitor != NULL && nt_signal_get_origin(signal) != NT_SIGNAL_ORIGIN_PREVIEW
                       ? nt_monitor_find_node(self->monitor, nt_signal_get_node_id(signal))
                       : NULL;

    if (node != NULL)
        return nt_datasheet_get_name(nt_node_get_datasheet_or_generic(node));
    return subject != NULL ? nt_datasheet_get_name(nt_subject_get_datasheet(subject)) : "";
}

static void customize_traces(NtTrendFeed *self, const GArray *traces)
{
    for (guint i = 0; traces != NULL && i < traces->len; i++) {
        const NtTunerTrace *trace = &g_array_index(traces, NtTunerTrace, i);

        if (nt_signal_get_origin(trace->signal) == NT_SIGNAL_ORIGIN_PREVIEW)
            nt_workbench_customize(self->workbench, trace->signal,
                                   name_datasheet(self, trace->signal));
        if (trace->companion != NULL)
            nt_signal_set_custom(trace->companion, nt_signal_get_custom(trace->signal));
    }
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
    NtMonitor *monitor = choose_monitor(self, tuner);
    gboolean fits = tuner != NULL &&
                    (monitor == NULL || nt_tuner_is_on_recording(tuner) ==
                                            (nt_workbench_get_recording(self->workbench) != NULL));
    g_autoptr(GArray) traces = fits ? nt_tuner_list_traces(tuner) : NULL;
    g_autoptr(GPtrArray) shown = g_ptr_array_new();

    if (monitor != self->monitor)
        set_source(self, monitor);
    customize_traces(self, traces);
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

static void on_customized(NtTrendFeed *self, NtSignal *signal)
{
    nt_workspace_set_custom(nt_workbench_get_workspace(self->workbench),
                            name_datasheet(self, signal), nt_signal_get_node_id(signal),
                            nt_signal_get_address(signal), nt_signal_get_custom(signal));
    /* Its pages show the scale too. */
    if (nt_workbench_get_subject(self->workbench) != NULL)
        g_signal_emit_by_name(nt_workbench_get_subject(self->workbench), "changed");
}

gboolean nt_trend_feed_plot(NtTrendFeed *self, NtSubject *subject, NtAddress address,
                            GError **error)
{
    g_return_val_if_fail(nt_subject_get_node(subject) != NULL && self->pins != NULL, FALSE);
    return nt_trend_pins_add(self->pins, nt_subject_get_node(subject), address, error);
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
    g_signal_connect_object(panel, "customized", G_CALLBACK(on_customized), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(workbench, "session-changed", G_CALLBACK(show_subject), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(workbench, "selection-changed", G_CALLBACK(show_subject), self,
                            G_CONNECT_SWAPPED);
    set_source(self, NULL);
    return self;
}

static void nt_trend_feed_finalize(GObject *object)
{
    NtTrendFeed *self = NT_TREND_FEED(object);

    g_clear_object(&self->pins);
    nt_trend_panel_set_source(self->panel, NULL);
    g_clear_object(&self->subject_signals);
    g_clear_object(&self->tuner_signals);
    g_clear_object(&self->list_signals);
    g_clear_pointer(&self->accompanied, g_ptr_array_unref);
    g_clear_object(&self->event_signals);
    g_clear_object(&self->monitor);
    g_clear_object(&self->recording);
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
