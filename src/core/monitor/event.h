/* What happened on a network, as plain records, and a bounded list of them. */
#pragma once

#include "core/dictionary/datasheet.h"
#include "core/protocol/emcy.h"

#include <gio/gio.h>

/* Past this many, the oldest events are forgotten. */
#define NT_EVENT_LOG_MAX_EVENTS 10000

typedef enum {
    NT_EVENT_EMCY,        /* a fault, in `emcy` */
    NT_EVENT_EMCY_RESET,  /* code 0000h, in `emcy` */
    NT_EVENT_STATE,       /* `detail` is the NtNmtState that the node reported */
    NT_EVENT_NMT_COMMAND, /* `detail` is the NtNmtCommand; node 0 is all nodes */
    NT_EVENT_BOOT_UP,
    NT_EVENT_LOST, /* `detail` is an NtLossCause */
    NT_EVENT_RETURNED,
    NT_EVENT_REPLACED,     /* a different device answers under the node's ID */
    NT_EVENT_OTHER_MASTER, /* someone else uses the node's SDO channel */
    NT_EVENT_SHARED_ID,    /* `detail` is whether two devices answer under the ID from now on */
    NT_EVENT_MALFORMED,    /* `detail` is an NtMalformation, and `frame` the first such frame */
    NT_EVENT_LINK,         /* `detail` is the new NtBusState */
    NT_EVENT_NO_ACK,       /* no other node acknowledges our frames */
    NT_EVENT_BUS_ERROR,    /* `frame` is the controller's report */
    NT_EVENT_FRAMES_LOST,  /* `count` is how many */
} NtEventKind;

typedef enum {
    NT_LOSS_HEARTBEAT, /* also node guarding */
    NT_LOSS_PDO,
    NT_LOSS_SDO,
} NtLossCause;

typedef enum {
    NT_MALFORMED_PDO,
    NT_MALFORMED_HEARTBEAT,
    NT_MALFORMED_EMCY,
    NT_MALFORMED_NMT,
} NtMalformation;

typedef enum {
    NT_EVENT_SEVERITY_INFO,
    NT_EVENT_SEVERITY_WARNING,
    NT_EVENT_SEVERITY_ERROR,
} NtEventSeverity;

typedef enum {
    NT_FAULT_NONE, /* the event is not an NT_EVENT_EMCY */
    NT_FAULT_ACTIVE,
    NT_FAULT_UNCERTAIN, /* it may be over: the node cleared some faults, or could not be heard */
    NT_FAULT_CLEARED,
} NtFaultState;

typedef struct {
    guint64 serial; /* from 1, in order of time */
    gint64 time_us;
    gint64 last_us; /* of the latest repeat */
    guint64 count;  /* how often it happened: repeats in quick succession are one event */
    NtEventKind kind;
    guint8 node_id; /* 0 for the bus itself */
    guint32 detail;
    NtFrame frame;
    NtEmcy emcy;
    NtFaultState fault;
    gint64 cleared_us;      /* with NT_FAULT_CLEARED */
    NtDatasheet *datasheet; /* of the device that sent the EMCY, or NULL */
    guint64 earlier;        /* the serial of the previous event of the same fault, or 0 */
} NtEvent;

NtEventSeverity nt_event_get_severity(const NtEvent *event);
/* Translated plain text, without the node and the time. The title is a phrase. The details may be
 * empty; they give an EMCY's code, error register and maker's bytes, or else what to do. */
char *nt_event_dup_title(const NtEvent *event);
char *nt_event_dup_details(const NtEvent *event);
/* "Active", "Uncertain" or "Cleared", translated; "" for NT_FAULT_NONE. */
const char *nt_fault_state_describe(NtFaultState state);

/* An item of the list. It emits "changed" () when its event's count, fault state or words do. */
#define NT_TYPE_EVENT_ROW (nt_event_row_get_type())
G_DECLARE_FINAL_TYPE(NtEventRow, nt_event_row, NT, EVENT_ROW, GObject)

const NtEvent *nt_event_row_get_event(NtEventRow *self);

/* A GListModel of NtEventRow, oldest first, which makes rows only when asked for them. It emits
 * "changed" () once for each batch in which an event was added or changed. */
#define NT_TYPE_EVENT_LOG (nt_event_log_get_type())
G_DECLARE_FINAL_TYPE(NtEventLog, nt_event_log, NT, EVENT_LOG, GObject)

/* The records, oldest first; valid until the monitor is next fed or advanced. */
const NtEvent *nt_event_log_get_events(NtEventLog *self, guint *n_events);

typedef void (*NtEventFunc)(const NtEvent *event, gpointer data);

/* Visits what belongs on a time axis and began in a range, ends included: each EMCY, and each event
 * that opens or closes a gap in the signals. */
void nt_event_log_foreach_mark(NtEventLog *self, gint64 from_us, gint64 to_us, NtEventFunc func,
                               gpointer data);

/* Empties the list. The nodes keep their active faults. */
void nt_event_log_clear(NtEventLog *self);
