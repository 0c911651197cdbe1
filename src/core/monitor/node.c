#include "core/monitor/node-private.h"

G_DEFINE_FINAL_TYPE(NtNode, nt_node, G_TYPE_OBJECT)

enum {
    CHANGED,
    VALUE_CHANGED,
    REBOOTED,
    REPLACED,
    N_SIGNALS,
};

static guint signals[N_SIGNALS];

static void nt_node_finalize(GObject *object)
{
    NtNode *self = NT_NODE(object);

    g_bytes_unref(self->journaled_status);
    g_object_unref(self->signals);
    g_hash_table_unref(self->dependencies);
    g_hash_table_unref(self->channel_of_address);
    g_ptr_array_unref(self->channels);
    g_ptr_array_unref(self->pdos);
    g_array_unref(self->error_history);
    g_array_unref(self->fault_events);
    g_array_unref(self->faults);
    g_hash_table_unref(self->values);
    g_hash_table_unref(self->changed_values);
    g_clear_pointer(&self->datasheet, nt_datasheet_unref);
    g_clear_pointer(&self->matched, nt_datasheet_unref);
    g_clear_pointer(&self->noted, nt_datasheet_unref);
    g_clear_pointer(&self->assigned, nt_datasheet_unref);
    G_OBJECT_CLASS(nt_node_parent_class)->finalize(object);
}

static void nt_node_class_init(NtNodeClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_node_finalize;

    signals[CHANGED] = g_signal_new("changed", NT_TYPE_NODE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                    G_TYPE_NONE, 1, G_TYPE_UINT);
    signals[VALUE_CHANGED] = g_signal_new("value-changed", NT_TYPE_NODE, G_SIGNAL_RUN_LAST, 0, NULL,
                                          NULL, NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
    signals[REBOOTED] = g_signal_new("rebooted", NT_TYPE_NODE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                     NULL, G_TYPE_NONE, 0);
    signals[REPLACED] = g_signal_new("replaced", NT_TYPE_NODE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                     NULL, G_TYPE_NONE, 0);
}

static void nt_node_init(NtNode *self)
{
    self->changed_values = g_hash_table_new(NULL, NULL);
    self->values = nt_node_values_new();
    self->faults = g_array_new(FALSE, FALSE, sizeof(NtFault));
    self->fault_events = g_array_new(FALSE, FALSE, sizeof(guint64));
    self->error_history = g_array_new(FALSE, TRUE, sizeof(NtEmcy));
    self->pdos = g_ptr_array_new_with_free_func((GDestroyNotify)nt_pdo_state_free);
    self->channels = g_ptr_array_new_with_free_func((GDestroyNotify)nt_channel_free);
    self->channel_of_address = g_hash_table_new(NULL, NULL);
    self->dependencies = g_hash_table_new(NULL, NULL);
    self->signals = g_list_store_new(NT_TYPE_SIGNAL);
    self->replaced_us = NT_LONG_AGO;
    nt_node_init_status(self);
}

NtNode *nt_node_new(NtNodeContext *context, guint8 id)
{
    NtNode *self = g_object_new(NT_TYPE_NODE, NULL);

    self->id = id;
    self->context = context;
    self->first_event = nt_event_log_get_next_serial(context->events);
    nt_node_match_datasheet(self);
    return self;
}

guint8 nt_node_get_id(NtNode *self)
{
    return self->id;
}

guint64 nt_node_add_event(NtNode *self, NtEvent event)
{
    event.node_id = self->id;
    if (event.time_us == 0)
        event.time_us = self->context->now_us;
    return nt_event_log_add(self->context->events, &event);
}

/* Brings up to date whatever is derived from an object. */
static void follow_value(NtNode *self, NtAddress address, gboolean written)
{
    if (nt_index_is_pdo_parameter(NT_ADDRESS_INDEX(address)))
        nt_node_update_pdo(self, NT_ADDRESS_INDEX(address), written);
    else if (address == NT_EMCY_COB_ID_ADDRESS || address == NT_SYNC_COB_ID_ADDRESS)
        self->context->routes_stale = TRUE;
    else if (address == nt_node_get_variant_object(self))
        nt_node_match_datasheet(self);

    if (g_hash_table_contains(self->dependencies, GUINT_TO_POINTER(address)))
        nt_node_describe_channels(self);
}

static void take_value(NtNode *self, const NtSdoTransfer *transfer)
{
    NtAddress address = transfer->address;

    if (nt_node_store_value(self, address, transfer->data, transfer->size, transfer->is_write))
        follow_value(self, address, transfer->is_write);

    const NtValue *value = nt_node_get_value(self, address);
    if (value == NULL)
        return;
    if (address == NT_HEARTBEAT_TIME_ADDRESS)
        nt_node_take_heartbeat_period(self, (guint16)nt_value_get_int(value));
    else if (address == NT_ERROR_REGISTER_ADDRESS ||
             NT_ADDRESS_INDEX(address) == NT_ERROR_HISTORY_INDEX)
        nt_node_take_error_object(self, address, nt_value_get_int(value), transfer->is_write);
}

void nt_node_restore_value(NtNode *self, const NtNote *note)
{
    NtAddress address = note->value.address;

    nt_node_store_note(self, note);
    follow_value(self, address, TRUE);

    const NtValue *value = nt_node_get_value(self, address);
    if (value != NULL && address == NT_HEARTBEAT_TIME_ADDRESS)
        nt_node_take_heartbeat_period(self, (guint16)nt_value_get_int(value));
    else if (value != NULL && address == NT_ERROR_REGISTER_ADDRESS)
        nt_node_take_error_object(self, address, nt_value_get_int(value), FALSE);
}

static void take_write(NtNode *self, const NtSdoTransfer *transfer)
{
    NtAddress address = transfer->address;
    NtMeaning meaning;

    nt_node_describe(self, address, 0, &meaning);
    self->n_writes++;
    if (NT_ADDRESS_INDEX(address) >= NT_FIRST_MAKER_INDEX && meaning.role != NT_ROLE_OUTPUT)
        self->n_settings_written++;
    if (address == NT_STORE_ALL_ADDRESS || address == NT_RESTORE_ALL_ADDRESS)
        nt_node_set_values_lasting(self, address == NT_STORE_ALL_ADDRESS);

    /* What is written to a command object is not what it holds afterwards. */
    if (transfer->truncated ||
        (meaning.role == NT_ROLE_COMMAND && address != NT_ERROR_COUNT_ADDRESS))
        nt_node_forget_value(self, address);
    else
        take_value(self, transfer);
}

static void take_read(NtNode *self, const NtSdoTransfer *transfer)
{
    NtAddress address = transfer->address;

    if (transfer->truncated) {
        nt_node_forget_value(self, address);
        return;
    }

    nt_node_take_identity(self, transfer);
    if (transfer->outcome == NT_SDO_DONE)
        take_value(self, transfer);
    else if (nt_node_store_refusal(self, address, transfer->abort_code))
        follow_value(self, address, FALSE);
    nt_node_take_reading(self, address, nt_node_get_value(self, address));
}

void nt_node_take_transfer(NtNode *self, const NtSdoTransfer *transfer)
{
    if (transfer->outcome == NT_SDO_ABANDONED) {
        if (transfer->abort_code != NT_SDO_ABORT_TIMEOUT)
            return;
        if (transfer->is_write)
            nt_node_forget_value(self, transfer->address);
        else
            nt_node_take_reading(self, transfer->address, NULL);
        nt_node_take_timeout(self, transfer->start_us);
        return;
    }

    nt_node_hear(self);
    if (!transfer->is_write)
        take_read(self, transfer);
    else if (transfer->outcome == NT_SDO_DONE)
        take_write(self, transfer);
}

void nt_node_forget_device(NtNode *self)
{
    nt_node_forget_faults(self);
    nt_node_drop_channels(self);
    nt_node_forget_values(self);
    nt_node_add_event(self, (NtEvent){.kind = NT_EVENT_REPLACED});
    self->first_event = nt_event_log_get_next_serial(self->context->events);
    self->replaced = TRUE;
    self->replaced_us = self->context->now_us;
    g_clear_pointer(&self->noted, nt_datasheet_unref);
    self->n_replacements++;
    self->n_comebacks++;
    nt_node_update_all_pdos(self);
}

static void collect_changed_bits(NtNode *self)
{
    gboolean wanted = g_signal_has_handler_pending(self, signals[VALUE_CHANGED], 0, FALSE);

    self->bits_changed = FALSE;
    for (guint i = 0; i < self->channels->len; i++) {
        NtChannel *channel = g_ptr_array_index(self->channels, i);
        if (channel->bits_unannounced && wanted)
            g_hash_table_add(self->changed_values, GUINT_TO_POINTER(channel->address));
        channel->bits_unannounced = FALSE;
    }
}

static void announce_values(NtNode *self)
{
    /* A handler may change the set, by assigning a datasheet. */
    guint n_addresses;
    g_autofree gpointer *addresses =
        g_hash_table_get_keys_as_array(self->changed_values, &n_addresses);

    g_hash_table_remove_all(self->changed_values);
    for (guint i = 0; i < n_addresses; i++)
        g_signal_emit(self, signals[VALUE_CHANGED], 0, GPOINTER_TO_UINT(addresses[i]));
}

static void emit_if_due(NtNode *self, gboolean *due, guint signal)
{
    if (!*due)
        return;
    *due = FALSE;
    g_signal_emit(self, signals[signal], 0);
}

void nt_node_announce(NtNode *self)
{
    if (self->bits_changed)
        collect_changed_bits(self);
    emit_if_due(self, &self->replaced, REPLACED);
    emit_if_due(self, &self->rebooted, REBOOTED);
    if (self->channels_changed)
        nt_node_announce_signals(self);

    NtNodeChanges changes = self->changes;
    self->changes = 0;
    if (changes != 0)
        g_signal_emit(self, signals[CHANGED], 0, changes);
    if (g_hash_table_size(self->changed_values) > 0)
        announce_values(self);
}
