/* One line of the Frames page: a frame, an identifier, or the columns' titles. */
#pragma once

#include "core/monitor/monitor.h"

#include <gtk/gtk.h>

#define NT_TYPE_FRAME_LINE (nt_frame_line_get_type())
G_DECLARE_FINAL_TYPE(NtFrameLine, nt_frame_line, NT, FRAME_LINE, GtkBox)

void nt_frame_line_show_frame(NtFrameLine *self, NtMonitor *monitor, const NtStoredFrame *stored,
                              gint64 origin_us);
void nt_frame_line_show_identifier(NtFrameLine *self, NtMonitor *monitor,
                                   const NtIdentifierRow *row);
void nt_frame_line_show_titles(NtFrameLine *self, gboolean by_identifier);
