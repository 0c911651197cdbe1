/* A check box for a setting of a channel that is on or off, with its place mark. */
#pragma once

#include "app/io/desk.h"

#define NT_TYPE_FLAG_CHECK (nt_flag_check_get_type())
G_DECLARE_FINAL_TYPE(NtFlagCheck, nt_flag_check, NT, FLAG_CHECK, GtkBox)

/* For a part that reads as 0 or 1. `label` may be NULL. The check box's widget name is the same as
 * its accessible one, such as "Input 3: Inverted". */
GtkWidget *nt_flag_check_new(NtDesk *desk, const NtIoChannel *channel, NtIoPart part,
                             const char *label);
/* For one of the NtTriggers of an analog input. */
GtkWidget *nt_flag_check_new_trigger(NtDesk *desk, const NtIoChannel *channel, NtTriggers trigger,
                                     const char *label);
