/* Starts and stops recording the bus, through "win.record", and shows the time and the size. */
#pragma once

#include "app/model/workbench.h"

#include <gtk/gtk.h>

#define NT_TYPE_RECORD_BUTTON (nt_record_button_get_type())
G_DECLARE_FINAL_TYPE(NtRecordButton, nt_record_button, NT, RECORD_BUTTON, GtkButton)

/* Call once. */
void nt_record_button_set_workbench(NtRecordButton *self, NtWorkbench *workbench);
