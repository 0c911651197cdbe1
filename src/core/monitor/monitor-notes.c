/* Gives and takes notes. */
#include "core/monitor/monitor-private.h"

typedef struct {
    NtNode *node;
    NtNoteFunc func;
    gpointer data;
} Listing;

static void tell(const Listing *listing, NtNote note)
{
    note.time_us = listing->node->context->now_us;
    note.node_id = listing->node->id;
    listing->func(&note, listing->data);
}

void nt_node_give_note(NtNode *self, NtNote note)
{
    if (self->context->note_func != NULL)
        tell(&(Listing){self, self->context->note_func, self->context->note_data}, note);
}

static void tell_value(const NtNote *note, gpointer listing)
{
    tell(listing, *note);
}

static void list_node(Listing *listing)
{
    NtNode *node = listing->node;

    if (node->vacated)
        return;
    if (node->identity.known != 0 || node->identity.name[0] != '\0')
        tell(listing, (NtNote){.kind = NT_NOTE_IDENTITY, .identity = node->identity});
    if (!node->datasheet_is_generic)
        tell(listing, (NtNote){.kind = NT_NOTE_DATASHEET, .datasheet = node->datasheet});
    nt_node_list_values(node, tell_value, listing);
    if (node->heard)
        tell(listing, (NtNote){.kind = NT_NOTE_STATUS,
                               .status = {node->state, node->state_inferred, node->lost}});

    for (guint i = 0; i < node->faults->len; i++)
        tell(listing,
             (NtNote){.kind = NT_NOTE_FAULT, .fault = g_array_index(node->faults, NtFault, i)});
    for (guint i = 0; i < node->channels->len; i++) {
        const NtChannel *channel = g_ptr_array_index(node->channels, i);
        if (channel->polled)
            tell(listing, (NtNote){.kind = NT_NOTE_POLL, .poll = {channel->address, TRUE}});
    }
}

void nt_monitor_list_notes(NtMonitor *self, NtNoteFunc func, gpointer data)
{
    NtNote note = {.kind = NT_NOTE_BUS, .time_us = self->context.now_us, .bus = self->status};

    func(&note, data);
    for (guint i = 0; i < self->nodes->len; i++)
        list_node(&(Listing){g_ptr_array_index(self->nodes, i), func, data});

    note.kind = NT_NOTE_SDO_FRAME;
    for (note.node_id = 1; note.node_id <= NT_NODE_ID_MAX; note.node_id++) {
        const GArray *frames = self->sdo_under_way[note.node_id];

        for (guint i = 0; frames != NULL && i < frames->len; i++) {
            note.frame = g_array_index(frames, NtFrame, i);
            func(&note, data);
        }
    }
}

void nt_monitor_set_note_func(NtMonitor *self, NtNoteFunc func, gpointer data)
{
    self->context.note_func = func;
    self->context.note_data = data;
}

void nt_monitor_await_datasheet(NtMonitor *self, guint8 node_id)
{
    g_return_if_fail(node_id <= NT_NODE_ID_MAX);

    self->context.awaits_datasheet[node_id] = TRUE;
}

static void take_node_note(NtNode *node, const NtNote *note)
{
    switch (note->kind) {
    case NT_NOTE_IDENTITY:
        nt_node_restore_identity(node, &note->identity);
        break;
    case NT_NOTE_DATASHEET:
        nt_node_restore_datasheet(node, note->datasheet);
        break;
    case NT_NOTE_VALUE:
        nt_node_restore_value(node, note);
        break;
    case NT_NOTE_STATUS:
        nt_node_restore_status(node, note);
        break;
    case NT_NOTE_FAULT:
        nt_node_restore_fault(node, &note->fault);
        break;
    case NT_NOTE_POLL:
        nt_node_set_polled(node, note->poll.address, note->poll.on);
        break;
    default:
        g_return_if_reached();
    }
}

void nt_monitor_take_note(NtMonitor *self, const NtNote *note)
{
    g_return_if_fail(note->node_id <= NT_NODE_ID_MAX);
    g_return_if_fail(note->node_id != 0 || note->kind == NT_NOTE_BUS);

    nt_monitor_reach_time(self, note->time_us);
    if (note->kind == NT_NOTE_BUS) {
        /* What was lost before the first note does not concern this monitor. */
        if (!self->has_bus_note)
            self->status.dropped = note->bus.dropped;
        self->has_bus_note = TRUE;
        nt_monitor_set_bus_status(self, &note->bus, note->time_us);
    } else if (note->kind == NT_NOTE_SDO_FRAME) {
        nt_sdo_observer_receive(self->observer, &note->frame);
    } else {
        take_node_note(nt_monitor_ensure_node(self, note->node_id), note);
    }
    if (note->kind != NT_NOTE_VALUE)
        nt_monitor_journal_statuses(self);
}
