/* A form that sends one raw frame. */
#pragma once

#include "app/model/workbench.h"

#include <gtk/gtk.h>

#define NT_TYPE_FRAME_SENDER (nt_frame_sender_get_type())
G_DECLARE_FINAL_TYPE(NtFrameSender, nt_frame_sender, NT, FRAME_SENDER, GtkBox)

/* Call once. */
void nt_frame_sender_set_workbench(NtFrameSender *self, NtWorkbench *workbench);
