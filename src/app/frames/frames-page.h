/* Every frame in words: in order of time, or a line for each identifier. Selecting one activates
 * "win.reveal-time". */
#pragma once

#include "app/model/workbench.h"

#include <adwaita.h>

#define NT_TYPE_FRAMES_PAGE (nt_frames_page_get_type())
G_DECLARE_FINAL_TYPE(NtFramesPage, nt_frames_page, NT, FRAMES_PAGE, AdwBin)

/* Call once. */
void nt_frames_page_set_workbench(NtFramesPage *self, NtWorkbench *workbench);
/* Selects the last frame at or before a time, now or when the page is next shown. */
void nt_frames_page_reveal_time(NtFramesPage *self, gint64 time_us);
