/* The signals of a node: which there are, what they are called, and the samples that go in. */
#include "core/base/input-limits.h"
#include "core/monitor/node-private.h"

void nt_channel_free(NtChannel *channel)
{
    if (channel->frozen)
        g_object_thaw_notify(G_OBJECT(channel->signal));
    g_object_unref(channel->signal);
    g_free(channel);
}

static NtChannel *channel_at(NtNode *self, guint position)
{
    return g_ptr_array_index(self->channels, position);
}

NtChannel *nt_node_find_channel(NtNode *self, NtAddress address)
{
    return g_hash_table_lookup(self->channel_of_address, GUINT_TO_POINTER(address));
}

/* NULL for an object that is no number, and past the limit. */
static NtChannel *get_channel(NtNode *self, NtAddress address)
{
    NtChannel *channel = nt_node_find_channel(self, address);
    const NtEntry *entry = nt_node_find_entry(self, address);

    if (entry != NULL && !nt_data_type_is_number(entry->type))
        return NULL;
    if (channel != NULL || self->channels->len >= NT_LIMIT_NODE_SIGNALS)
        return channel;

    channel = g_new0(NtChannel, 1);
    channel->address = address;
    channel->signal = nt_signal_new(self->context->pool, self->id, address, NT_SIGNAL_ORIGIN_PDO);
    channel->history = nt_signal_get_history(channel->signal);
    channel->last_pdo_us = NT_LONG_AGO;
    g_ptr_array_add(self->channels, channel);
    g_hash_table_insert(self->channel_of_address, GUINT_TO_POINTER(address), channel);
    return channel;
}

static NtSignalShape choose_shape(const NtChannel *channel)
{
    const NtMeaning *meaning = &channel->meaning;

    if (channel->kind == NT_KIND_BOOLEAN || channel->width == 1)
        return NT_SIGNAL_SHAPE_DIGITAL;
    if (meaning->n_choices > 0 || meaning->n_bits > 0 || meaning->hex ||
        (channel->in_pdo && channel->on_event))
        return NT_SIGNAL_SHAPE_STEPS;
    return NT_SIGNAL_SHAPE_LINE;
}

static void name_values(NtChannel *channel)
{
    const NtMeaning *meaning = &channel->meaning;
    g_autofree NtSignalValueName *names = g_new(NtSignalValueName, meaning->n_choices);

    for (guint i = 0; i < meaning->n_choices; i++)
        names[i] = (NtSignalValueName){meaning->choices[i].value, meaning->choices[i].name};
    nt_signal_set_value_names(channel->signal, names, meaning->n_choices);
}

static void describe_channel(NtNode *self, NtChannel *channel)
{
    NtSignal *signal = channel->signal;
    gboolean certain = nt_node_describe(self, channel->address, channel->width, &channel->meaning);

    channel->told_range = 0;
    channel->kind = nt_data_type_kind(channel->meaning.read_as);
    if (channel->kind == NT_KIND_REAL && channel->width != 0 &&
        channel->width != 8 * nt_data_type_size(channel->meaning.type)) {
        channel->kind = NT_KIND_UNSIGNED;
        certain = FALSE;
    }

    if (!channel->frozen)
        g_object_freeze_notify(G_OBJECT(signal));
    channel->frozen = TRUE;
    nt_signal_set_real(signal, channel->kind == NT_KIND_REAL);
    nt_signal_set_label(signal, channel->meaning.label);
    nt_signal_set_plain_label(signal, channel->meaning.plain_label);
    nt_signal_set_quantity(signal, &channel->meaning.quantity);
    name_values(channel);
    /* A signal whose source has ended goes on telling where its samples came from. */
    if (!channel->in_pdo && !channel->polled)
        return;
    nt_signal_set_shape(signal, choose_shape(channel));
    nt_signal_set_origin(signal, channel->in_pdo ? NT_SIGNAL_ORIGIN_PDO : NT_SIGNAL_ORIGIN_POLLED);
    nt_signal_set_assumed(signal, !certain || channel->mapping_assumed);
}

void nt_node_describe_channels(NtNode *self)
{
    nt_node_tell_condensed(self);
    g_hash_table_remove_all(self->dependencies);
    self->has_big_endian = FALSE;
    for (guint i = 0; i < self->channels->len; i++) {
        NtChannel *channel = channel_at(self, i);
        describe_channel(self, channel);
        self->has_big_endian |= channel->meaning.pdo_big_endian;
        nt_node_list_dependencies(self, channel->address, channel->width, self->dependencies);
    }
    for (guint i = 0; i < self->channels->len; i++) {
        NtChannel *channel = channel_at(self, i);
        channel->is_dependency =
            g_hash_table_contains(self->dependencies, GUINT_TO_POINTER(channel->address));
    }
    self->n_dependencies++;
    self->channels_changed = TRUE;
}

static gboolean is_sent_on_event(const NtPdo *pdo)
{
    if (pdo->transmission >= NT_PDO_EVENT_MAKER)
        return pdo->is_rpdo || pdo->event_timer_ms == 0;
    return pdo->transmission == NT_PDO_SYNC_ACYCLIC;
}

static void bind_pdo(NtNode *self, NtPdoState *state)
{
    const NtPdo *pdo = &state->pdo;

    state->bound = pdo->enabled && (!pdo->is_rpdo || pdo->n_frames > 0);
    for (guint i = 0; i < pdo->layout.n_fields; i++) {
        NtChannel *channel = state->bound ? get_channel(self, pdo->layout.fields[i].address) : NULL;

        state->channels[i] = channel;
        if (channel == NULL)
            continue;
        channel->on_event = is_sent_on_event(pdo) && (!channel->in_pdo || channel->on_event);
        channel->in_pdo = TRUE;
        channel->in_tpdo |= !pdo->is_rpdo;
        channel->mapping_assumed |= pdo->assumed;
        channel->width = pdo->layout.fields[i].bits;
    }
}

void nt_node_bind_pdos(NtNode *self)
{
    for (guint i = 0; i < self->channels->len; i++) {
        NtChannel *channel = channel_at(self, i);
        channel->in_pdo = FALSE;
        channel->in_tpdo = FALSE;
        channel->mapping_assumed = FALSE;
    }
    for (guint i = 0; i < self->pdos->len; i++)
        bind_pdo(self, nt_node_get_pdo_state(self, i));

    for (guint i = 0; i < self->channels->len; i++) {
        NtChannel *channel = channel_at(self, i);
        channel->proven |= channel->in_pdo && !channel->mapping_assumed;
        if (!channel->in_pdo && !channel->polled)
            nt_history_append_gap(channel->history, self->context->now_us);
    }
    nt_node_describe_channels(self);
}

void nt_node_retract_field(NtNode *self, const NtPdoField *field)
{
    NtChannel *channel = nt_node_find_channel(self, field->address);

    if (channel == NULL || channel->proven)
        return;
    nt_history_clear(channel->history);
    channel->has_bits = FALSE;
    channel->bits_unstored = FALSE;
    nt_node_forget_value(self, field->address);
}

void nt_node_set_polled(NtNode *self, NtAddress address, gboolean polled)
{
    NtChannel *channel = polled ? get_channel(self, address) : nt_node_find_channel(self, address);

    if (channel == NULL || channel->polled == polled)
        return;
    channel->polled = polled;
    channel->proven = TRUE;
    nt_node_bind_pdos(self);
    nt_node_give_note(self, (NtNote){.kind = NT_NOTE_POLL, .poll = {address, polled}});
}

void nt_node_pause_poll(NtNode *self, NtAddress address)
{
    NtChannel *channel = nt_node_find_channel(self, address);

    if (channel != NULL && !(channel->in_pdo && self->state == NT_NMT_OPERATIONAL))
        nt_history_append_gap(channel->history, self->context->now_us);
}

static void tell_sample(NtNode *self, const NtChannel *channel, gint64 time_us, double raw,
                        guint64 bits, guint64 count)
{
    const NtNodeContext *context = self->context;
    NtMonitorSample sample = {time_us, self, channel->signal, raw, channel->meaning.read_as,
                              bits,    count};

    if (context->sample_func != NULL)
        context->sample_func(&sample, context->sample_data);
}

void nt_node_tell_condensed(NtNode *self)
{
    for (guint i = 0; self->context->condenses && i < self->channels->len; i++) {
        NtChannel *channel = channel_at(self, i);

        if (channel->n_untold > 0)
            tell_sample(self, channel, self->context->now_us, (double)(gint64)channel->told_from,
                        channel->told_from, channel->n_untold);
        channel->n_untold = 0;
    }
}

/* Only plain integers of up to 32 bits are condensed, as any between two of them is valid. */
static void widen_told_range(NtChannel *channel, guint64 bits)
{
    if (channel->kind == NT_KIND_REAL || channel->meaning.has_invalid || channel->width == 0 ||
        channel->width > 32 || channel->polled)
        return;

    gint64 from = (gint64)(channel->told_range > 0 ? channel->told_from : bits);
    gint64 end = MAX(from + (gint64)channel->told_range, (gint64)bits + 1);
    channel->told_from = MIN(from, (gint64)bits);
    channel->told_range = end - channel->told_from;
}

static inline void add_sample(NtNode *self, NtChannel *channel, gint64 time_us, double raw,
                              guint64 bits)
{
    const NtNodeContext *context = self->context;

    if (G_UNLIKELY(channel->meaning.has_invalid) && nt_meaning_is_invalid(&channel->meaning, raw)) {
        nt_history_append_gap(channel->history, time_us);
        return;
    }
    if (context->keep_history)
        nt_history_append(channel->history, time_us, raw);
    else if (context->condenses)
        widen_told_range(channel, bits);
    if (context->sample_func != NULL)
        tell_sample(self, channel, time_us, raw, bits, 1);
}

/* Returns whether a value has changed on which the meaning of a signal depends. Whether a noisy
 * value changes cannot be predicted, so nothing here branches on that. */
static inline gboolean keep_bits(NtPdoState *state, const NtFrame *frame)
{
    const NtPdoLayout *layout = &state->pdo.layout;
    const NtFrame copy = *frame; /* which the compiler knows that no store changes */
    gboolean any_changed = FALSE;
    gboolean meanings_changed = FALSE;

    for (guint i = 0; i < layout->n_fields && nt_pdo_has_field(&copy, &layout->fields[i]); i++) {
        NtChannel *channel = state->channels[i];
        if (channel == NULL)
            continue;

        guint64 bits = nt_field_get_bits(channel->kind, &copy, &layout->fields[i]);
        gboolean changed = (bits != channel->bits) | (channel->has_bits == FALSE);
        channel->last_pdo_us = copy.time_us;
        channel->bits = bits;
        channel->has_bits = TRUE;
        channel->bits_unstored |= changed;
        channel->bits_unannounced |= changed;
        any_changed |= changed;
        meanings_changed |= changed & channel->is_dependency;
    }
    state->node->bits_changed |= any_changed;
    return meanings_changed;
}

static inline void count_frame(NtPdoState *state)
{
    const NtNodeContext *context = state->node->context;
    NtPdo *pdo = &state->pdo;

    pdo->n_frames++;
    if (state->run++ == 0)
        state->rate_mark = (NtRateMark){pdo->n_frames, context->now_us};
    state->interval_us = context->now_us - pdo->last_us;
    state->n_syncs_at_last = context->n_syncs;
    pdo->last_us = context->now_us;
}

static NtFrame to_little_endian(const NtPdoState *state, const NtFrame *frame)
{
    NtFrame turned = *frame;

    for (guint i = 0; i < state->pdo.layout.n_fields; i++) {
        if (state->channels[i] != NULL && state->channels[i]->meaning.pdo_big_endian)
            nt_pdo_reverse(&turned, &state->pdo.layout.fields[i]);
    }
    return turned;
}

gboolean nt_node_take_pdo(NtPdoState *state, const NtFrame *frame)
{
    NtNode *self = state->node;
    const NtPdoLayout *layout = &state->pdo.layout;
    NtFrame turned;

    count_frame(state);
    if (G_UNLIKELY(!state->bound))
        nt_node_bind_pdos(self);
    if (G_UNLIKELY(self->has_big_endian)) {
        turned = to_little_endian(state, frame);
        frame = &turned;
    }
    if (G_UNLIKELY(keep_bits(state, frame)))
        nt_node_describe_channels(self);

    for (guint i = 0; i < layout->n_fields; i++) {
        NtChannel *channel = state->channels[i];
        const NtPdoField *field = &layout->fields[i];

        if (channel == NULL)
            continue;
        if (G_UNLIKELY(!nt_pdo_has_field(frame, field)))
            nt_history_append_gap(channel->history, frame->time_us);
        else if (channel->bits - channel->told_from < channel->told_range)
            channel->n_untold++;
        else
            add_sample(self, channel, frame->time_us, nt_field_get_raw(channel->kind, frame, field),
                       nt_field_get_bits(channel->kind, frame, field));
    }
    if (G_LIKELY(frame->length >= layout->length))
        return TRUE;
    state->pdo.n_short++;
    return FALSE;
}

void nt_node_take_reading(NtNode *self, NtAddress address, const NtValue *value)
{
    NtChannel *channel = nt_node_find_channel(self, address);
    gint64 now_us = self->context->now_us;

    if (channel == NULL || !channel->polled)
        return;
    if (value == NULL || !nt_data_type_is_number(nt_value_get_type(value))) {
        nt_history_append_gap(channel->history, now_us);
        return;
    }

    /* Without an entry, only the first answer tells the width. */
    if (channel->width == 0 && channel->meaning.type != nt_value_get_type(value))
        nt_node_describe_channels(self);

    double raw = nt_meaning_get_raw(&channel->meaning, value);
    gboolean is_exact = nt_data_type_size(nt_value_get_type(value)) <= sizeof(guint32) &&
                        channel->kind != NT_KIND_REAL;
    add_sample(self, channel, now_us, raw, is_exact ? (gint64)raw : nt_value_get_int(value));
}

void nt_node_break_signals(NtNode *self, gint64 time_us, gboolean only_pdos)
{
    for (guint i = 0; i < self->channels->len; i++) {
        NtChannel *channel = channel_at(self, i);
        if (!only_pdos || !channel->polled)
            nt_history_append_gap(channel->history, time_us);
        channel->last_pdo_us = NT_LONG_AGO;
    }
}

void nt_node_drop_channels(NtNode *self)
{
    nt_node_tell_condensed(self);
    nt_node_break_signals(self, self->context->now_us, FALSE);
    g_ptr_array_set_size(self->pdos, 0);
    g_hash_table_remove_all(self->channel_of_address);
    g_ptr_array_set_size(self->channels, 0);
    self->context->routes_stale = TRUE;
    self->channels_changed = TRUE;
}

static void remove_unused_channels(NtNode *self)
{
    for (guint i = self->channels->len; i-- > 0;) {
        const NtChannel *channel = channel_at(self, i);
        if (channel->in_pdo || channel->polled || nt_history_get_count(channel->history) > 0 ||
            channel->has_bits)
            continue;
        g_hash_table_remove(self->channel_of_address, GUINT_TO_POINTER(channel->address));
        g_ptr_array_remove_index(self->channels, i);
    }
}

/* Each step looks at the channels anew, since a handler may add one by starting a poll. */
void nt_node_announce_signals(NtNode *self)
{
    GListModel *list = G_LIST_MODEL(self->signals);

    self->channels_changed = FALSE;
    remove_unused_channels(self);
    for (guint i = g_list_model_get_n_items(list); i-- > 0;) {
        g_autoptr(NtSignal) signal = g_list_model_get_item(list, i);
        if (nt_node_find_signal(self, nt_signal_get_address(signal)) != signal)
            g_list_store_remove(self->signals, i);
    }

    g_autoptr(GPtrArray) added = g_ptr_array_new();
    for (guint i = 0; i < self->channels->len; i++) {
        NtChannel *channel = channel_at(self, i);
        if (!channel->listed)
            g_ptr_array_add(added, channel->signal);
        channel->listed = TRUE;
        if (channel->frozen) {
            channel->frozen = FALSE;
            g_object_thaw_notify(G_OBJECT(channel->signal));
        }
    }
    if (added->len > 0)
        g_list_store_splice(self->signals, g_list_model_get_n_items(list), 0, added->pdata,
                            added->len);
}

GListModel *nt_node_get_signals(NtNode *self)
{
    return G_LIST_MODEL(self->signals);
}

NtSignal *nt_node_find_signal(NtNode *self, NtAddress address)
{
    const NtChannel *channel = nt_node_find_channel(self, address);
    return channel != NULL ? channel->signal : NULL;
}

gboolean nt_node_transmits(NtNode *self, NtAddress address)
{
    const NtChannel *channel = nt_node_find_channel(self, address);
    return channel != NULL && channel->in_tpdo;
}
