/* Closes a file, the bus or the window, and first asks about whatever that would cut short or lose.
 */
#pragma once

#include "app/window/window.h"

void nt_window_close_file(NtWindow *self, NtSubject *subject);

typedef void (*NtLeaveFunc)(NtWindow *self, GVariant *parameter);

/* Calls `leave` once no device is being written to, and the user has heard of those that were left
 * half-way; at once if there are none, and never if the user stays. `parameter` may be NULL. */
void nt_window_leave_bus(NtWindow *self, NtLeaveFunc leave, GVariant *parameter);

/* Ends by destroying the window, unless the user stays. */
void nt_window_ask_to_close(NtWindow *self);
