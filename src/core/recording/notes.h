/* The file beside a log that holds a monitor's notes (docs/recordings.md). It names no other file:
 * the EDS files and profiles are inside it. It is only ever added to, a line at a time.
 */
#pragma once

#include "core/monitor/note.h"

#define NT_NOTES_SUFFIX ".nodetune"
#define NT_NOTES_MAGIC "nodetune-notes"
#define NT_NOTES_VERSION 1

/* The first word of a note's line. */
const char *nt_note_kind_token(NtNoteKind kind);

/* Turns notes into text. */
typedef struct NtNotesWriter NtNotesWriter;

/* Starts with all that the monitor knows now. */
NtNotesWriter *nt_notes_writer_new(NtMonitor *monitor);
void nt_notes_writer_free(NtNotesWriter *self);

/* An NtNoteFunc. */
void nt_notes_writer_add(const NtNote *note, gpointer writer);
/* States the time of the log's first frame, and later that of its last. By these, notes are told
 * from those of another log that had the same name. */
void nt_notes_writer_add_bound(NtNotesWriter *self, gint64 time_us);
/* The text since the last call, or NULL. */
GBytes *nt_notes_writer_take(NtNotesWriter *self);

typedef struct {
    GArray *notes;   /* of NtNote, in the order in which they were made */
    guint n_initial; /* those that come before any frame */
    gint64 first_us; /* the bounds; first_us > last_us if there were no frames */
    gint64 last_us;
    GPtrArray *profiles;
    GPtrArray *datasheets;
} NtNotes;

/* Reads the notes beside a log. Returns NULL without an error if there are none. */
NtNotes *nt_notes_load(const char *log_path, GError **error);
void nt_notes_free(NtNotes *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtNotes, nt_notes_free)
