/* Checks that hold for whatever is on screen. Each fails the test with a list of the offenders. */
#pragma once

/* Every control and plot has a name for screen readers. */
void nt_gui_check_names(const char *view);

/* No window needs more than the screen, and whatever is shortened has a tooltip. */
void nt_gui_check_fit(const char *view);
