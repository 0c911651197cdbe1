#pragma once

#include <adwaita.h>

#define NT_TYPE_PREFERENCES_DIALOG (nt_preferences_dialog_get_type())
G_DECLARE_FINAL_TYPE(NtPreferencesDialog, nt_preferences_dialog, NT, PREFERENCES_DIALOG,
                     AdwPreferencesWindow)

/* Each change goes into the settings at once. */
void nt_preferences_dialog_present(GtkWindow *window, GSettings *settings);
