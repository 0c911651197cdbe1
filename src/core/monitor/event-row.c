#include "core/monitor/event-private.h"

struct _NtEventRow {
    GObject parent_instance;
    NtEvent event; /* a copy, since the row may outlive the record */
};

G_DEFINE_FINAL_TYPE(NtEventRow, nt_event_row, G_TYPE_OBJECT)

static guint changed_signal;

static void nt_event_row_finalize(GObject *object)
{
    nt_event_clear(&NT_EVENT_ROW(object)->event);
    G_OBJECT_CLASS(nt_event_row_parent_class)->finalize(object);
}

static void nt_event_row_class_init(NtEventRowClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_event_row_finalize;
    changed_signal = g_signal_new("changed", NT_TYPE_EVENT_ROW, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
}

static void nt_event_row_init(NtEventRow *self)
{
}

NtEventRow *nt_event_row_new(const NtEvent *event)
{
    NtEventRow *self = g_object_new(NT_TYPE_EVENT_ROW, NULL);
    nt_event_copy(&self->event, event);
    return self;
}

const NtEvent *nt_event_row_get_event(NtEventRow *self)
{
    return &self->event;
}

void nt_event_row_update(NtEventRow *self, const NtEvent *event)
{
    if (event->count == self->event.count && event->fault == self->event.fault &&
        event->datasheet == self->event.datasheet)
        return;

    nt_event_clear(&self->event);
    nt_event_copy(&self->event, event);
    g_signal_emit(self, changed_signal, 0);
}
