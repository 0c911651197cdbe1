/* How the monitor fills the event log. Nothing shows in the list before it is announced. */
#pragma once

#include "core/monitor/event.h"

/* `datasheet` may be NULL. */
char *nt_emcy_dup_title(const NtEmcy *emcy, NtDatasheet *datasheet);
char *nt_emcy_dup_details(const NtEmcy *emcy);

/* Copies a record, with a reference to its datasheet. */
void nt_event_copy(NtEvent *destination, const NtEvent *source);
void nt_event_clear(NtEvent *event);

NtEventRow *nt_event_row_new(const NtEvent *event);
/* Takes the record's present state, and emits "changed" if that is news. */
void nt_event_row_update(NtEventRow *self, const NtEvent *event);

NtEventLog *nt_event_log_new(void);

/* Adds an event, or counts it as a repeat of a recent one, and returns the serial. The log fills in
 * `serial` and `last_us`, and takes a `count` of 0 as 1. */
guint64 nt_event_log_add(NtEventLog *self, const NtEvent *event);
guint64 nt_event_log_get_next_serial(NtEventLog *self);

/* Changes an event and the earlier ones of its fault, as far as they are still there. */
void nt_event_log_set_fault(NtEventLog *self, guint64 serial, NtFaultState state, gint64 time_us);
/* Gives words to the EMCY that a node sent before it was identified. */
void nt_event_log_set_datasheet(NtEventLog *self, guint8 node_id, guint64 first_serial,
                                NtDatasheet *datasheet);

void nt_event_log_announce(NtEventLog *self);
