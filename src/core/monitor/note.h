/* What a monitor knows that is not in the frames still to come. A second monitor that is given the
 * same notes and frames, in order of time, decodes them in the same way.
 */
#pragma once

#include "core/monitor/monitor.h"

typedef enum {
    NT_NOTE_BUS,       /* `bus` */
    NT_NOTE_IDENTITY,  /* `identity` */
    NT_NOTE_DATASHEET, /* `datasheet`; NULL leaves the choice to the library */
    NT_NOTE_VALUE,     /* `value` */
    NT_NOTE_STATUS,    /* `status` of a node that has been heard */
    NT_NOTE_FAULT,     /* `fault`, which is active */
    NT_NOTE_POLL,      /* `poll` */
    NT_NOTE_SDO_FRAME, /* `frame`, of a transfer under way */
} NtNoteKind;

/* Its pointers are borrowed. */
typedef struct {
    NtNoteKind kind;
    gint64 time_us; /* it comes after the frames up to this time */
    guint8 node_id; /* 0 for the bus */
    union {
        NtBusStatus bus;
        NtIdentity identity;
        NtDatasheet *datasheet;
        struct {
            NtAddress address;
            GBytes *bytes; /* NULL with a refusal */
            guint32 refusal;
            gboolean lasting; /* it is expected again after a boot-up */
            gboolean doubted; /* it is from before the last boot-up */
        } value;
        struct {
            NtNmtState state;
            gboolean inferred;
            gboolean lost;
        } status;
        NtFault fault;
        struct {
            NtAddress address;
            gboolean on;
        } poll;
        NtFrame frame;
    };
} NtNote;

/* May only look at the monitor. */
typedef void (*NtNoteFunc)(const NtNote *note, gpointer data);

/* Tells all that is known now. */
void nt_monitor_list_notes(NtMonitor *self, NtNoteFunc func, gpointer data);
/* Tells of later changes to the bus, the datasheets and the polls. NULL ends that. */
void nt_monitor_set_note_func(NtMonitor *self, NtNoteFunc func, gpointer data);

/* Announces nothing, like feeding. A datasheet that the user assigns wins over a note's. */
void nt_monitor_take_note(NtMonitor *self, const NtNote *note);
/* Keeps the library from choosing a node's datasheet until a note has named one. */
void nt_monitor_await_datasheet(NtMonitor *self, guint8 node_id);
