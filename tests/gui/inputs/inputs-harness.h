/* Steps that the tests of the Inputs page share. Addresses are text, such as "7120:01". */
#pragma once

#include "app/inputs/scale-plot.h"
#include "gui/window-harness.h"

/* Shows the page, and returns it. */
GtkWidget *nt_gui_show_inputs(NtWindow *window);

void nt_gui_enter_setting(gpointer root, const char *address, const char *text);
void nt_gui_choose_setting(gpointer root, const char *address, const char *text);
/* Answers the question about what a change resets. */
void nt_gui_answer_reset(const char *button);

NtConfig *nt_gui_get_config(NtWindow *window);
/* The raw number that the configuration holds. */
double nt_gui_get_setting(NtWindow *window, const char *address);
/* Holds a simulated input, counted from 1, at a fraction of its range. */
void nt_gui_hold_input(NtWindow *window, guint input, double level);
/* Waits until the calibration shows that reading as steady, types a value, and presses the point's
 * button. */
void nt_gui_calibrate_point(gpointer page, guint point, const char *reading, const char *value);
