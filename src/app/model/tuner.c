#include "app/model/tuner-private.h"

#include <glib/gi18n.h>

#define STEP_MS 25
/* For a node that sends no process data, and is asked for none. */
#define RESTING_STEP_MS 1000
/* A node's preview has a sample for each of its input's, and otherwise one this often. */
#define NODE_RECORD_US (150 * 1000)
#define HISTORY_CAP ((gsize)32 * 1024 * 1024)

G_DEFINE_FINAL_TYPE(NtTuner, nt_tuner, G_TYPE_OBJECT)

static guint changed_signal;

static NtTunerChannel *channel_at(NtTuner *self, guint position)
{
    return &g_array_index(self->channels, NtTunerChannel, position);
}

gint64 nt_tuner_offline_now_us(void)
{
    static gint64 offset_us;

    if (offset_us == 0)
        offset_us = g_get_real_time() - g_get_monotonic_time();
    return g_get_monotonic_time() + offset_us;
}

gint64 nt_tuner_get_now_us(NtTuner *self)
{
    return self->node != NULL ? nt_monitor_get_now_us(self->monitor) : nt_tuner_offline_now_us();
}

gboolean nt_tuner_is_on_recording(NtTuner *self)
{
    return self->node != NULL && self->session == NULL;
}

static void describe(NtTuner *self, NtAddress address, NtMeaning *meaning)
{
    NtValueSource values = nt_config_get_source(self->config);
    const NtEntry *entry = nt_dictionary_find(nt_config_get_dictionary(self->config), address);

    nt_datasheet_describe(nt_config_get_datasheet(self->config), entry, &values, meaning);
}

/* The notice */

static char *describe_disagreement(NtTuner *self)
{
    g_autoptr(GArray) found = nt_cross_check_list(self->cross_check, self->time_us);
    if (found->len == 0)
        return NULL;

    const NtDisagreement *first = &g_array_index(found, NtDisagreement, 0);
    NtMeaning meaning;
    describe(self, first->address, &meaning);

    g_autofree char *theirs = nt_quantity_format(&meaning.quantity, first->device);
    g_autofree char *ours = nt_quantity_format(&meaning.quantity, first->ours);
    return g_strdup_printf(_("%s: the device gives %s, where Nodetune computes %s. An assumption "
                             "in its profile may be wrong, so do not rely on the preview."),
                           meaning.label, theirs, ours);
}

static gboolean update_notice(NtTuner *self)
{
    g_autofree char *notice = NULL;

    if (nt_tuner_is_on_recording(self))
        notice = nt_tuner_describe_what_if(self);
    else if (self->node != NULL && nt_config_is_modified(self->config))
        notice = g_strdup(nt_fidelity_describe(nt_preview_get_fidelity(self->preview)));
    else if (self->node != NULL)
        notice = describe_disagreement(self);

    if (g_strcmp0(notice, self->notice) == 0)
        return FALSE;
    g_free(self->notice);
    self->notice = g_steal_pointer(&notice);
    return TRUE;
}

void nt_tuner_announce(NtTuner *self)
{
    update_notice(self);
    g_signal_emit(self, changed_signal, 0);
}

/* Stepping */

static void run_until(NtTuner *self, gint64 time_us)
{
    gint64 steps = (time_us - self->time_us) / 1000;

    if (steps > 0) {
        nt_preview_run(self->preview, MIN(steps, MAX_CATCH_UP_MS));
        self->time_us += steps * 1000;
    }
}

static gboolean read_channel(NtTuner *self, const NtTunerChannel *channel, double *raw)
{
    if (!nt_tuner_is_live(self, channel->block))
        return FALSE;
    if (!channel->is_input || channel->block.kind == NT_SOURCE_INPUT)
        return nt_preview_get_output(self->preview, channel->address, raw);

    NtReading reading = nt_blocks_read(nt_preview_get_blocks(self->preview), channel->block);
    *raw = reading.value;
    return reading.status != NT_READING_ABSENT;
}

static void record(NtTuner *self, gint64 time_us)
{
    self->recorded_us = time_us;
    for (guint i = 0; i < self->channels->len; i++) {
        const NtTunerChannel *channel = channel_at(self, i);
        double raw = 0;
        /* A file's traces go on behind another page, as a node's do. */
        gboolean goes_on = channel->previewed || (self->node == NULL && channel->computed != NULL);

        if (goes_on && read_channel(self, channel, &raw))
            nt_history_append(nt_signal_get_history(channel->computed), time_us, raw);
        else if (channel->computed != NULL)
            nt_history_append_gap(nt_signal_get_history(channel->computed), time_us);
    }
}

void nt_tuner_forget_sample(NtTuner *self, const NtTunerChannel *channel)
{
    self->unsampled |= nt_source_set_of(channel->block);
    nt_preview_clear_input(self->preview, channel->address);
}

/* Returns whether an input has moved on. */
static gboolean take_sample(NtTuner *self, NtTunerChannel *channel)
{
    NtSignal *signal = nt_node_find_signal(self->node, channel->address);
    NtSample sample;

    if (signal == NULL || !nt_history_get_last(nt_signal_get_history(signal), &sample))
        return FALSE;

    /* A gap may begin at the very time of the last sample. */
    gboolean has_ended = nt_sample_is_gap(&sample) && channel->is_input &&
                         !(self->unsampled & nt_source_set_of(channel->block));
    if (sample.time_us == channel->seen_us && !has_ended)
        return FALSE;

    channel->seen_us = sample.time_us;
    if (!nt_sample_is_gap(&sample))
        nt_cross_check_observe(self->cross_check, channel->address, sample.value, sample.time_us);
    if (!channel->is_input)
        return FALSE;

    run_until(self, sample.time_us);
    if (!nt_sample_is_gap(&sample) &&
        nt_preview_set_input(self->preview, channel->address, sample.value, NULL))
        self->unsampled &= ~nt_source_set_of(channel->block);
    else
        nt_tuner_forget_sample(self, channel);
    return TRUE;
}

static gboolean step(gpointer data)
{
    NtTuner *self = data;
    gint64 now_us = nt_tuner_get_now_us(self);
    gboolean sampled = FALSE;

    if (nt_tuner_is_on_recording(self)) {
        nt_tuner_follow_recording(self, FALSE);
        return G_SOURCE_CONTINUE;
    }
    for (guint i = 0; self->node != NULL && i < self->channels->len; i++)
        sampled |= take_sample(self, channel_at(self, i));
    if (sampled) {
        /* Recorded at the time of the sample, so that it lies exactly over the device's own. */
        run_until(self, self->time_us + 1000);
        record(self, self->time_us);
    }

    run_until(self, now_us);
    if (self->node == NULL || now_us - self->recorded_us >= NODE_RECORD_US)
        record(self, now_us);
    if (update_notice(self))
        g_signal_emit(self, changed_signal, 0);
    return G_SOURCE_CONTINUE;
}

/* Following the settings */

static void prepare_signal(NtTuner *self, NtTunerChannel *channel)
{
    NtMeaning meaning;

    if (channel->computed == NULL)
        channel->computed = nt_signal_new(self->pool, nt_config_get_node_id(self->config),
                                          channel->address, NT_SIGNAL_ORIGIN_PREVIEW);
    describe(self, channel->address, &meaning);
    /* Its past would be read on another scale. */
    if (nt_signal_get_native_quantity(channel->computed)->factor != meaning.quantity.factor)
        nt_history_clear(nt_signal_get_history(channel->computed));
    nt_signal_set_real(channel->computed, nt_data_type_kind(meaning.type) == NT_KIND_REAL);
    g_autofree char *beside_real = g_strdup_printf(_("%s, preview"), meaning.label);
    nt_signal_set_label(channel->computed, self->node != NULL ? beside_real : meaning.label);
    g_autofree char *plain =
        g_strconcat(meaning.plain_label, self->node != NULL ? ", preview" : "", NULL);
    nt_signal_set_plain_label(channel->computed, plain);
    nt_signal_set_quantity(channel->computed, &meaning.quantity);
    if (meaning.type == NT_BOOLEAN)
        nt_signal_set_shape(channel->computed, NT_SIGNAL_SHAPE_DIGITAL);
}

static void update_poll(NtTuner *self, NtTunerChannel *channel)
{
    /* A node that nobody has started stays silent, unless its editor needs the values. */
    gboolean may_poll = self->timer != 0 && (nt_tuner_has_focus(self) ||
                                             nt_node_get_state(self->node) == NT_NMT_OPERATIONAL);
    guint period_ms = may_poll ? channel->wanted_poll_ms : 0;
    guint previous = channel->poll_id;

    if (period_ms == channel->poll_ms)
        return;
    channel->poll_ms = period_ms;
    channel->poll_id = period_ms == 0 ? 0
                                      : nt_session_start_poll(self->session, self->node,
                                                              channel->address, period_ms, NULL);
    if (previous != 0)
        nt_session_stop_poll(self->session, previous);
}

static void update_pace(NtTuner *self)
{
    gboolean rests = self->session != NULL && !nt_tuner_has_focus(self) &&
                     nt_node_get_state(self->node) != NT_NMT_OPERATIONAL;
    guint step_ms = rests ? RESTING_STEP_MS : STEP_MS;

    if (self->timer == 0 || step_ms == self->step_ms)
        return;
    g_source_remove(self->timer);
    self->step_ms = step_ms;
    self->timer = g_timeout_add(step_ms, step, self);
}

static void plan(NtTuner *self)
{
    update_pace(self);
    nt_tuner_channels_plan(self->channels, self->layout, self->preview, self->config, self->focus,
                           !self->is_file);
    if (nt_tuner_is_on_recording(self)) {
        nt_tuner_follow_recording(self, TRUE);
        nt_tuner_update_what_if(self);
        nt_tuner_announce(self);
        return;
    }
    for (guint i = 0; i < self->channels->len; i++) {
        if (channel_at(self, i)->previewed)
            prepare_signal(self, channel_at(self, i));
        if (self->node != NULL)
            update_poll(self, channel_at(self, i));
    }
    nt_tuner_announce(self);
}

/* Their settings are not among those of the blocks. */
static gboolean has_standard_inputs(const NtLayout *layout)
{
    const NtInputLayout *last =
        nt_layout_get_input(layout, nt_layout_count(layout, NT_SOURCE_INPUT));
    return last != NULL && !last->universal;
}

static void load_device_settings(NtTuner *self)
{
    NtValueSource baseline = nt_config_get_baseline_source(self->config);
    NtBlocksConfig held;

    /* Zeroed, so that the padding compares equal too. */
    memset(&held, 0, sizeof held);
    nt_layout_load(self->layout, &baseline, &held);
    nt_preview_set_origin(self->preview, &baseline);
    // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison)
    if (memcmp(&held, &self->checked, sizeof held) != 0 || has_standard_inputs(self->layout)) {
        memcpy(&self->checked, &held, sizeof held);
        nt_cross_check_load(self->cross_check, &baseline);
    }
}

static void on_config_changed(NtTuner *self)
{
    NtValueSource values = nt_config_get_source(self->config);

    if (self->session != NULL) {
        load_device_settings(self);
    } else if (self->node != NULL) {
        NtValueSource recorded = nt_node_get_value_source(self->node);
        nt_preview_set_origin(self->preview, &recorded);
    }
    self->is_what_if_current = FALSE;
    nt_preview_load(self->preview, &values);
    plan(self);
}

static void on_node_changed(NtTuner *self, guint changes)
{
    if (changes & NT_NODE_CHANGED_STATUS)
        plan(self);
}

void nt_tuner_set_running(NtTuner *self, gboolean running)
{
    if (running == (self->timer != 0))
        return;

    g_clear_handle_id(&self->timer, g_source_remove);
    self->time_us = nt_tuner_get_now_us(self);
    self->step_ms = STEP_MS;
    if (running)
        self->timer = g_timeout_add(STEP_MS, step, self);
    for (guint i = 0; i < self->channels->len; i++)
        if (channel_at(self, i)->computed != NULL)
            nt_history_append_gap(nt_signal_get_history(channel_at(self, i)->computed),
                                  self->time_us);
    plan(self);
}

void nt_tuner_set_focus(NtTuner *self, gconstpointer editor, NtSource block)
{
    if (block.kind == NT_SOURCE_NONE && editor != self->editor)
        return;
    self->editor = editor;
    if (!nt_source_equal(block, self->focus)) {
        self->focus = block;
        plan(self);
    }
}

/* Results */

gboolean nt_tuner_has_focus(NtTuner *self)
{
    return self->focus.kind != NT_SOURCE_NONE;
}

NtPreview *nt_tuner_get_preview(NtTuner *self)
{
    return self->preview;
}

gboolean nt_tuner_is_live(NtTuner *self, NtSource block)
{
    const NtBlocksConfig *blocks = &nt_preview_get_blocks(self->preview)->config;
    return ((nt_source_set_of(block) | nt_flow_get_upstream(blocks, block)) & self->unsampled) == 0;
}

char *nt_tuner_format(NtTuner *self, NtSource source)
{
    NtReading reading = nt_blocks_read(nt_preview_get_blocks(self->preview), source);
    NtValueSource values = nt_config_get_source(self->config);
    NtSourceInfo info;

    if (reading.status == NT_READING_ABSENT || !nt_tuner_is_live(self, source) ||
        !nt_layout_describe_source(self->layout, source, &values, &info))
        return g_strdup("–");
    return nt_quantity_format(&info.quantity, reading.value);
}

static const NtTunerChannel *find_channel(NtTuner *self, NtAddress address)
{
    for (guint i = 0; i < self->channels->len; i++)
        if (channel_at(self, i)->address == address)
            return channel_at(self, i);
    return NULL;
}

gboolean nt_tuner_read(NtTuner *self, NtAddress address, double *raw)
{
    const NtTunerChannel *channel = find_channel(self, address);
    return channel != NULL && read_channel(self, channel, raw);
}

NtSignal *nt_tuner_find_signal(NtTuner *self, NtAddress address)
{
    const NtTunerChannel *channel = find_channel(self, address);

    if (self->node != NULL)
        return nt_node_find_signal(self->node, address);
    return channel != NULL ? channel->computed : NULL;
}

const NtStimulus *nt_tuner_get_stimulus(NtTuner *self)
{
    return &self->stimulus;
}

void nt_tuner_set_stimulus(NtTuner *self, const NtStimulus *stimulus)
{
    g_return_if_fail(self->node == NULL);

    self->stimulus = *stimulus;
    nt_preview_set_stimulus(self->preview, &self->stimulus);
}

GArray *nt_tuner_list_traces(NtTuner *self)
{
    GArray *traces = g_array_new(FALSE, FALSE, sizeof(NtTunerTrace));

    for (guint i = 0; i < self->channels->len; i++) {
        const NtTunerChannel *channel = channel_at(self, i);
        NtTunerTrace trace = {channel->computed, NULL};

        if (nt_tuner_is_on_recording(self)) {
            trace = nt_tuner_find_recorded_trace(self, channel);
        } else if (self->node != NULL) {
            trace.signal = nt_node_find_signal(self->node, channel->address);
            trace.companion = channel->previewed ? channel->computed : NULL;
        }
        if (channel->traced && trace.signal != NULL)
            g_array_append_val(traces, trace);
    }
    return traces;
}

const char *nt_tuner_get_notice(NtTuner *self)
{
    return self->notice;
}

/* The type */

static NtTuner *create(NtLayout *layout, NtConfig *config)
{
    NtTuner *self = g_object_new(NT_TYPE_TUNER, NULL);

    self->layout = nt_layout_ref(layout);
    self->config = g_object_ref(config);
    self->preview = nt_preview_new(layout);
    self->channels = nt_tuner_channels_new(layout, self->preview);
    self->pool = nt_history_pool_new(HISTORY_CAP);
    g_signal_connect_object(config, "changed", G_CALLBACK(on_config_changed), self,
                            G_CONNECT_SWAPPED);
    return self;
}

NtTuner *nt_tuner_new_for_recording(NtLayout *layout, NtConfig *config, NtMonitor *monitor,
                                    NtNode *node, gboolean is_file)
{
    NtTuner *self = create(layout, config);

    self->monitor = g_object_ref(monitor);
    self->node = g_object_ref(node);
    self->is_file = is_file;
    on_config_changed(self);
    return self;
}

NtTuner *nt_tuner_new(NtLayout *layout, NtConfig *config, NtSession *session, NtNode *node)
{
    static const NtStimulus slow_sine = {NT_WAVEFORM_SINE, 0.5, 0.38, 8000};
    NtTuner *self = create(layout, config);

    self->is_file = node == NULL;
    if (node != NULL) {
        self->session = g_object_ref(session);
        self->monitor = g_object_ref(nt_session_get_monitor(session));
        self->node = g_object_ref(node);
        self->cross_check = nt_cross_check_new(layout);
        for (guint i = 0; i < self->channels->len; i++)
            if (channel_at(self, i)->is_input)
                nt_tuner_forget_sample(self, channel_at(self, i));
        g_signal_connect_object(node, "changed", G_CALLBACK(on_node_changed), self,
                                G_CONNECT_SWAPPED);
    } else {
        nt_tuner_set_stimulus(self, &slow_sine);
    }
    on_config_changed(self);
    return self;
}

static void nt_tuner_dispose(GObject *object)
{
    nt_tuner_set_running(NT_TUNER(object), FALSE);
    G_OBJECT_CLASS(nt_tuner_parent_class)->dispose(object);
}

static void nt_tuner_finalize(GObject *object)
{
    NtTuner *self = NT_TUNER(object);

    g_array_unref(self->channels);
    nt_history_pool_unref(self->pool);
    g_clear_pointer(&self->cross_check, nt_cross_check_free);
    nt_preview_free(self->preview);
    g_clear_object(&self->what_if);
    g_clear_object(&self->node);
    g_clear_object(&self->monitor);
    g_clear_object(&self->session);
    g_object_unref(self->config);
    nt_layout_unref(self->layout);
    g_free(self->notice);
    G_OBJECT_CLASS(nt_tuner_parent_class)->finalize(object);
}

static void nt_tuner_class_init(NtTunerClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = nt_tuner_dispose;
    G_OBJECT_CLASS(klass)->finalize = nt_tuner_finalize;
    changed_signal = g_signal_new("changed", NT_TYPE_TUNER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 0);
}

static void nt_tuner_init(NtTuner *self)
{
}
