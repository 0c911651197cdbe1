/* Telling and asking the user. All text is plain, never markup. */
#pragma once

#include <adwaita.h>

/* A toast in the window that holds `widget`, or that its dialog belongs to. */
void nt_toast(gpointer widget, const char *text);
/* Shows an error other than a cancellation. Returns whether there was any error. */
gboolean nt_toast_error(gpointer widget, const GError *error);

typedef void (*NtConfirmedFunc)(gpointer widget);

/* Asks before something that cannot be taken back, and calls `confirmed` with `widget` if the user
 * agrees while it lives. `verb` is the agreeing button's label, with a mnemonic. */
void nt_confirm(gpointer widget, const char *heading, const char *body, const char *verb,
                NtConfirmedFunc confirmed);

typedef void (*NtFileChosenFunc)(gpointer widget, const char *path);

/* Asks for a file, and calls `chosen` with `widget` if the user picks one while it lives. Takes the
 * filter, which may be NULL. With a `suggested_name`, which may be an absolute path, it asks where
 * to save, else what to open. */
void nt_choose_file(gpointer widget, const char *title, GtkFileFilter *filter,
                    const char *suggested_name, NtFileChosenFunc chosen);
void nt_choose_folder(gpointer widget, const char *title, NtFileChosenFunc chosen);
GtkFileFilter *nt_eds_file_filter_new(void);
