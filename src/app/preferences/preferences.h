/* The user's preferences, which GSettings keeps, and their effect on the windows. What was open and
 * how it was laid out is the workspace's. */
#pragma once

#include <gtk/gtk.h>

/* Borrowed. NULL if there is no schema to be had; then the defaults hold. */
GSettings *nt_preferences_get(void);

/* Applies them from now on, and adds the action "app.preferences". Call it at start-up. */
void nt_preferences_attach(GtkApplication *application);

/* Whether a start without arguments brings back the last bus, recording and files. */
gboolean nt_preferences_should_reopen(void);
