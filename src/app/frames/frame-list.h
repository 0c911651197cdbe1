/* A list of any length that has lines only for what is visible. GtkListView keeps some two hundred,
 * and would fill them all anew for each batch of a busy bus.
 *
 * Signals:
 *   "fill" (NtFrameLine *line, guint position)
 *   "chosen" (guint position)  the user selected a line
 *   "moved" ()                 it began or ceased to follow
 */
#pragma once

#include "app/frames/frame-line.h"

#define NT_TYPE_FRAME_LIST (nt_frame_list_get_type())
G_DECLARE_FINAL_TYPE(NtFrameList, nt_frame_list, NT, FRAME_LIST, GtkWidget)

/* Starts afresh, with nothing selected. A list that `can_follow` starts at its end. */
void nt_frame_list_reset(NtFrameList *self, guint count, gboolean can_follow);
/* `n_removed` items have left the start. What is in view stays, unless the list follows its end. */
void nt_frame_list_update(NtFrameList *self, guint count, guint n_removed);

/* Brings an item into view, and stops following. */
void nt_frame_list_select(NtFrameList *self, guint position);
/* GTK_INVALID_LIST_POSITION for none. */
guint nt_frame_list_get_selected(NtFrameList *self);

void nt_frame_list_follow(NtFrameList *self);
gboolean nt_frame_list_is_following(NtFrameList *self);
