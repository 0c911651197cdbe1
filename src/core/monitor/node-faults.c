/* A node's active faults, error register and error history. */
#include "core/base/input-limits.h"
#include "core/monitor/node-private.h"

static NtFault *fault_at(NtNode *self, guint position)
{
    return &g_array_index(self->faults, NtFault, position);
}

static void mark_events(NtNode *self, guint position, NtFaultState state)
{
    nt_event_log_set_fault(self->context->events,
                           g_array_index(self->fault_events, guint64, position), state,
                           self->context->now_us);
    self->changes |= NT_NODE_CHANGED_FAULTS;
}

static void set_uncertain(NtNode *self, guint position, gboolean uncertain)
{
    if (fault_at(self, position)->uncertain == uncertain)
        return;
    fault_at(self, position)->uncertain = uncertain;
    mark_events(self, position, uncertain ? NT_FAULT_UNCERTAIN : NT_FAULT_ACTIVE);
}

static void remove_fault(NtNode *self, guint position, NtFaultState state)
{
    mark_events(self, position, state);
    g_array_remove_index(self->faults, position);
    g_array_remove_index(self->fault_events, position);
}

static void clear_faults(NtNode *self)
{
    while (self->faults->len > 0)
        remove_fault(self, self->faults->len - 1, NT_FAULT_CLEARED);
}

void nt_node_doubt_faults(NtNode *self)
{
    for (guint i = 0; i < self->faults->len; i++)
        set_uncertain(self, i, TRUE);
}

void nt_node_forget_faults(NtNode *self)
{
    clear_faults(self);
    g_array_set_size(self->error_history, 0);
    self->history_count = 0;
    self->history_next_sub = 0;
    self->has_error_register = FALSE;
    self->changes |= NT_NODE_CHANGED_FAULTS;
}

static gint64 get_channel(NtNode *self, const NtEmcy *emcy)
{
    return nt_profile_get_emcy_channel(nt_datasheet_get_profile(self->datasheet), emcy->code,
                                       emcy->maker, emcy->n_maker);
}

static guint find_or_add_fault(NtNode *self, const NtEmcy *emcy)
{
    gint64 channel = get_channel(self, emcy);

    for (guint i = 0; i < self->faults->len; i++) {
        const NtEmcy *known = &fault_at(self, i)->emcy;
        if (known->code == emcy->code && get_channel(self, known) == channel)
            return i;
    }
    if (self->faults->len == NT_LIMIT_NODE_FAULTS)
        remove_fault(self, 0, NT_FAULT_UNCERTAIN);

    NtFault fault = {.since_us = self->context->now_us};
    guint64 no_event = 0;
    g_array_append_val(self->faults, fault);
    g_array_append_val(self->fault_events, no_event);
    return self->faults->len - 1;
}

static void raise_fault(NtNode *self, const NtEmcy *emcy)
{
    guint position = find_or_add_fault(self, emcy);
    guint64 *serial = &g_array_index(self->fault_events, guint64, position);

    set_uncertain(self, position, FALSE);
    fault_at(self, position)->emcy = *emcy;
    *serial = nt_node_add_event(self, (NtEvent){
                                          .kind = NT_EVENT_EMCY,
                                          .emcy = *emcy,
                                          .fault = NT_FAULT_ACTIVE,
                                          .datasheet = self->datasheet,
                                          .earlier = *serial,
                                      });
}

void nt_node_restore_fault(NtNode *self, const NtFault *fault)
{
    raise_fault(self, &fault->emcy);

    guint position = find_or_add_fault(self, &fault->emcy);
    fault_at(self, position)->since_us = fault->since_us;
    set_uncertain(self, position, fault->uncertain);
    self->changes |= NT_NODE_CHANGED_FAULTS;
}

static void set_error_register(NtNode *self, guint8 error_register)
{
    if (!self->has_error_register || self->error_register != error_register)
        self->changes |= NT_NODE_CHANGED_FAULTS;
    self->has_error_register = TRUE;
    self->error_register = error_register;
}

void nt_node_take_emcy(NtNode *self, const NtEmcy *emcy)
{
    self->n_emcy++;
    self->history_next_sub = 0;
    self->changes |= NT_NODE_CHANGED_FAULTS;
    if (emcy->has_register)
        set_error_register(self, emcy->error_register);

    if (emcy->kind == NT_EMCY_FAULT) {
        raise_fault(self, emcy);
        return;
    }
    nt_node_add_event(self, (NtEvent){.kind = NT_EVENT_EMCY_RESET, .emcy = *emcy});
    if (emcy->kind == NT_EMCY_ALL_CLEARED)
        clear_faults(self);
    else
        nt_node_doubt_faults(self);
}

/* What names no channel may stand for any. */
static gboolean is_in_history(NtNode *self, const NtEmcy *emcy)
{
    gint64 channel = get_channel(self, emcy);

    for (guint i = 0; i < self->error_history->len; i++) {
        const NtEmcy *entry = &g_array_index(self->error_history, NtEmcy, i);
        if (entry->code != emcy->code)
            continue;

        gint64 listed = get_channel(self, entry);
        if (listed == channel || listed == NT_EMCY_NO_CHANNEL || channel == NT_EMCY_NO_CHANNEL)
            return TRUE;
    }
    return FALSE;
}

/* A fault from before we listened shows only in the error register and the history. */
static void adopt_latest_entry(NtNode *self)
{
    const NtEmcy *latest = &g_array_index(self->error_history, NtEmcy, 0);

    if (!self->has_error_register || self->error_register == 0 || latest->kind != NT_EMCY_FAULT)
        return;

    guint position = find_or_add_fault(self, latest);
    fault_at(self, position)->emcy = *latest;
    set_uncertain(self, position, TRUE);
}

/* Some devices keep every past error in 1003h, and others only the present ones. So a fault that
 * is listed is certain only if the device has shown that it takes the others out. */
static void settle_faults(NtNode *self)
{
    guint n_before = self->faults->len;

    if (self->error_history->len == 0)
        return;
    for (guint i = n_before; i-- > 0;) {
        if (fault_at(self, i)->uncertain && !is_in_history(self, &fault_at(self, i)->emcy))
            remove_fault(self, i, NT_FAULT_CLEARED);
    }
    for (guint i = 0; self->faults->len < n_before && i < self->faults->len; i++)
        set_uncertain(self, i, FALSE);
    if (self->faults->len == 0)
        adopt_latest_entry(self);
}

static void take_history_count(NtNode *self, guint count)
{
    self->history_count = MIN(count, NT_ERROR_HISTORY_MAX_ENTRIES);
    self->history_next_sub = 1;
    if (self->history_count < self->error_history->len) {
        g_array_set_size(self->error_history, self->history_count);
        self->changes |= NT_NODE_CHANGED_FAULTS;
    }
}

static void take_history_entry(NtNode *self, guint sub, guint32 field)
{
    if (sub > self->history_count || sub > self->error_history->len + 1)
        return;

    g_array_set_size(self->error_history, MAX(sub, self->error_history->len));
    g_array_index(self->error_history, NtEmcy, sub - 1) = (NtEmcy){
        .kind = (guint16)field == NT_EMCY_CODE_RESET ? NT_EMCY_SOME_CLEARED : NT_EMCY_FAULT,
        .code = (guint16)field,
        .n_maker = 2,
        .maker = {(guint8)(field >> 16), (guint8)(field >> 24)},
    };
    self->changes |= NT_NODE_CHANGED_FAULTS;
    if (sub == self->history_next_sub && self->history_next_sub++ == self->history_count)
        settle_faults(self);
}

void nt_node_take_error_object(NtNode *self, NtAddress address, guint32 number, gboolean written)
{
    if (address == NT_ERROR_COUNT_ADDRESS) {
        take_history_count(self, number);
    } else if (written) {
        return;
    } else if (address != NT_ERROR_REGISTER_ADDRESS) {
        take_history_entry(self, NT_ADDRESS_SUB(address), number);
    } else {
        /* Some devices raise faults without ever setting the register, so 0 only counts as an
         * end where it was seen to be otherwise. */
        if (number == 0 && self->has_error_register && self->error_register != 0)
            clear_faults(self);
        set_error_register(self, number);
    }
}

const NtFault *nt_node_get_faults(NtNode *self, guint *n_faults)
{
    *n_faults = self->faults->len;
    return (const NtFault *)self->faults->data;
}

gboolean nt_node_get_error_register(NtNode *self, guint8 *error_register)
{
    *error_register = self->has_error_register ? self->error_register : 0;
    return self->has_error_register;
}

const NtEmcy *nt_node_get_error_history(NtNode *self, guint *n_entries)
{
    *n_entries = self->error_history->len;
    return (const NtEmcy *)self->error_history->data;
}

char *nt_node_dup_emcy_title(NtNode *self, const NtEmcy *emcy)
{
    return nt_emcy_dup_title(emcy, self->datasheet);
}

NtLed nt_node_get_error_led(NtNode *self)
{
    NtLedFaults faults = 0;

    for (guint i = 0; i < self->faults->len; i++)
        faults |= nt_led_faults_from_emcy(fault_at(self, i)->emcy.code);
    return nt_led_table_infer_error(nt_profile_get_leds(nt_datasheet_get_profile(self->datasheet)),
                                    faults);
}
