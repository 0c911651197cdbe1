/* What the widgets of the I/O page share: a subject's channels, their values, and the ways to
 * change them. A node's values are live; a file's are those that the user tries. Numbers are raw.
 *
 * Signals:
 *   "refresh" ()                     settings, the subject's status or the way of driving changed
 *   "tick" ()                        values may have changed; it follows every "refresh"
 *   "problem" (const char *message)  why the last action failed; NULL as the next one begins
 */
#pragma once

#include "app/io/output-driver.h"
#include "core/io/io-preview.h"

#include <gtk/gtk.h>

#define NT_TYPE_DESK (nt_desk_get_type())
G_DECLARE_FINAL_TYPE(NtDesk, nt_desk, NT, DESK, GObject)

NtDesk *nt_desk_new(NtSubject *subject, NtIo *io);

NtSubject *nt_desk_get_subject(NtDesk *self);
gboolean nt_desk_is_file(NtDesk *self);
/* As edited. */
const NtValueSource *nt_desk_get_settings(NtDesk *self);

void nt_desk_refresh(NtDesk *self);
void nt_desk_tick(NtDesk *self);
/* Connects to the two signals for as long as `object` lives. Each function, which may be NULL, is
 * given just that object. */
void nt_desk_follow(NtDesk *self, gpointer object, GCallback refresh, GCallback tick);

/* Keeps the values of these channels fresh, by polling where no PDO does, and of no others. */
void nt_desk_watch(NtDesk *self, const NtIoChannel *channels, guint n_channels);

/* What a node reports or an output holds. For a file, an input's is that of the tried reading. */
gboolean nt_desk_get_value(NtDesk *self, const NtIoChannel *channel, double *value);
/* What is at an input's pin, and the value that the edited settings make of it. */
gboolean nt_desk_preview(NtDesk *self, const NtIoChannel *channel, double *reading, double *value);
/* What a part means, in the user's own scale for the channel. */
void nt_desk_describe(NtDesk *self, const NtIoChannel *channel, NtIoPart part, NtMeaning *meaning);
/* In the unit of one of the channel's parts, such as "2.513 V". */
char *nt_desk_format(NtDesk *self, const NtIoChannel *channel, NtIoPart part, double raw);
/* The names of the channel and the part, its address and its raw value. */
char *nt_desk_dup_tooltip(NtDesk *self, const NtIoChannel *channel, NtIoPart part);
/* A verdict's reason, with a caveat where the node is in no state to send. */
char *nt_desk_dup_reason(NtDesk *self, const NtIoVerdict *verdict);

/* NT_DRIVE_NOT to begin with. */
NtDrive nt_desk_get_drive(NtDesk *self);
void nt_desk_set_drive(NtDesk *self, NtDrive drive);
/* Whether the user may put a file's readings and outputs, or the node's outputs. */
gboolean nt_desk_can_put(NtDesk *self);
void nt_desk_put(NtDesk *self, const NtIoChannel *channel, double raw);

gboolean nt_desk_can_edit(NtDesk *self, const NtIoChannel *channel, NtIoPart part);
/* Gives one or two parts of a channel their numbers, as one step of the configuration. */
#define NT_DESK_MAX_PARTS 2
void nt_desk_edit(NtDesk *self, const NtIoChannel *channel, const NtIoPart *parts,
                  const double *numbers, guint n_parts);
/* A bit that is not edited itself is not marked so for its neighbours' sake. */
NtPlace nt_desk_get_place(NtDesk *self, const NtIoChannel *channel, NtIoPart part);

/* A setting row for a part that is a whole object, which keeps itself up to date. `title` and
 * `titles` are as for nt_setting_row_new(). */
GtkWidget *nt_desk_new_row(NtDesk *self, const NtIoChannel *channel, NtIoPart part,
                           const char *title, GtkSizeGroup *titles);
