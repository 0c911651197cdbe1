/* Keeps the nodes' past in the journal, and puts them back there. */
#include "core/monitor/monitor-private.h"

/* No object has this address, so the journal keeps a node's status under it. */
#define STATUS_ADDRESS 0

/* In the journal, the faults follow it. */
typedef struct {
    gint64 lost_since_us;
    NtNmtState state;
    NtSilence silence;
    gboolean state_inferred;
    gboolean heard;
    gboolean lost;
    guint16 has_error_register;
    guint16 error_register;
} Status;

static const Status unheard = {.state = NT_NMT_UNKNOWN, .silence = NT_SILENCE_ABSENT};

static Status get_status(const NtNode *node)
{
    return (Status){
        .lost_since_us = node->lost ? node->last_seen_us : 0,
        .state = node->state,
        .silence = node->silence,
        .state_inferred = node->state_inferred,
        .heard = node->heard,
        .lost = node->lost,
        .has_error_register = node->has_error_register,
        .error_register = node->error_register,
    };
}

static gsize get_faults_size(const NtNode *node)
{
    return node->faults->len * sizeof(NtFault);
}

/* NULL stands for a node that has not been heard. */
static gboolean has_status(const NtNode *node, GBytes *bytes)
{
    Status status = get_status(node);
    gsize size = sizeof unheard;
    const guint8 *data = bytes != NULL ? g_bytes_get_data(bytes, &size) : (const guint8 *)&unheard;

    return size == sizeof status + get_faults_size(node) &&
           memcmp(data, &status, sizeof status) == 0 &&
           (node->faults->len == 0 ||
            memcmp(data + sizeof status, node->faults->data, get_faults_size(node)) == 0);
}

void nt_node_journal_status(NtNode *self)
{
    nt_node_update_silence(self);
    if (has_status(self, self->journaled_status))
        return;

    Status status = get_status(self);
    GByteArray *record = g_byte_array_sized_new(sizeof status + get_faults_size(self));
    g_byte_array_append(record, (const guint8 *)&status, sizeof status);
    g_byte_array_append(record, (const guint8 *)self->faults->data, get_faults_size(self));

    g_bytes_unref(self->journaled_status);
    self->journaled_status = g_byte_array_free_to_bytes(record);
    nt_journal_add(self->context->journal, NT_JOURNAL_KEY(self->id, STATUS_ADDRESS),
                   self->context->now_us, self->journaled_status);
}

void nt_monitor_journal_statuses(NtMonitor *self)
{
    for (guint i = 0; self->context.journal != NULL && i < self->nodes->len; i++)
        nt_node_journal_status(g_ptr_array_index(self->nodes, i));
}

static void show_status(NtNode *node, gint64 time_us)
{
    const NtJournalEntry *entry =
        nt_journal_find(node->context->journal, NT_JOURNAL_KEY(node->id, STATUS_ADDRESS), time_us);
    gsize size = sizeof unheard;
    const Status *status = entry != NULL ? g_bytes_get_data(entry->bytes, &size) : &unheard;

    node->last_seen_us = status->lost ? status->lost_since_us : MIN(time_us, node->final_seen_us);
    if (has_status(node, entry != NULL ? entry->bytes : NULL))
        return;

    node->state = status->state;
    node->silence = status->silence;
    node->state_inferred = status->state_inferred;
    node->heard = status->heard;
    node->lost = status->lost;
    node->has_error_register = status->has_error_register;
    node->error_register = status->error_register;
    g_array_set_size(node->faults, 0);
    g_array_append_vals(node->faults, status + 1, (size - sizeof *status) / sizeof(NtFault));
    node->changes |= NT_NODE_CHANGED_STATUS | NT_NODE_CHANGED_FAULTS;
}

/* A value stays known through a gap in its signal, as it does on a live bus. */
static gboolean find_sample(const NtChannel *channel, gint64 time_us, NtSample *sample)
{
    NtHistoryIter iter;

    nt_history_iter_init(&iter, channel->history, time_us + 1);
    while (nt_history_iter_previous(&iter, sample)) {
        if (!nt_sample_is_gap(sample))
            return TRUE;
    }
    return FALSE;
}

static GBytes *make_bytes(const NtChannel *channel, double raw)
{
    NtDataType type = channel->kind == NT_KIND_REAL || channel->width == 0
                          ? channel->meaning.read_as
                          : (raw < 0 ? NT_INTEGER64 : NT_UNSIGNED64);
    g_autoptr(NtValue) value = nt_value_new_number(type, raw, NULL);
    gsize size = 0;
    const guint8 *data = value != NULL ? nt_value_get_data(value, &size) : NULL;

    return data != NULL ? g_bytes_new(data, MIN(size, nt_data_type_size(channel->meaning.type)))
                        : NULL;
}

GBytes *nt_node_dup_bytes_at(NtNode *self, NtAddress address, gint64 time_us)
{
    const NtJournalEntry *entry =
        nt_journal_find(self->context->journal, NT_JOURNAL_KEY(self->id, address), time_us);
    const NtChannel *channel = nt_node_find_channel(self, address);
    NtSample sample;

    if (channel != NULL && find_sample(channel, time_us, &sample) &&
        (entry == NULL || sample.time_us > entry->time_us))
        return make_bytes(channel, sample.value);
    return entry != NULL && entry->bytes != NULL ? g_bytes_ref(entry->bytes) : NULL;
}

static void show_value(NtNode *node, NtAddress address, gint64 time_us)
{
    g_autoptr(GBytes) bytes = nt_node_dup_bytes_at(node, address, time_us);

    nt_node_show_value(node, address, bytes);
}

static void begin_showing(NtMonitor *self)
{
    nt_monitor_journal_statuses(self);
    self->journal_keys = nt_journal_list_keys(self->context.journal);
    for (guint i = 0; i < self->nodes->len; i++) {
        NtNode *node = g_ptr_array_index(self->nodes, i);
        node->final_seen_us = node->last_seen_us;
    }
}

void nt_monitor_show_time(NtMonitor *self, gint64 time_us)
{
    g_return_if_fail(self->context.journal != NULL && !self->announcing);

    if (!nt_monitor_shows_past(self))
        begin_showing(self);
    self->context.now_us = time_us;

    for (guint i = 0; i < self->nodes->len; i++) {
        NtNode *node = g_ptr_array_index(self->nodes, i);

        show_status(node, time_us);
        for (guint k = 0; k < node->channels->len; k++)
            show_value(node, ((NtChannel *)g_ptr_array_index(node->channels, k))->address, time_us);
    }
    for (guint i = 0; i < self->journal_keys->len; i++) {
        guint32 key = g_array_index(self->journal_keys, guint32, i);

        if (NT_JOURNAL_KEY_ADDRESS(key) != STATUS_ADDRESS)
            show_value(self->node_of_id[NT_JOURNAL_KEY_NODE(key)], NT_JOURNAL_KEY_ADDRESS(key),
                       time_us);
    }
    nt_monitor_end_batch(self);
}
