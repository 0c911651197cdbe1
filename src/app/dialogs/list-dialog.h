/* A dialog of things to choose from, in titled groups. All text is plain. */
#pragma once

#include <adwaita.h>

#define NT_TYPE_LIST_DIALOG (nt_list_dialog_get_type())
G_DECLARE_FINAL_TYPE(NtListDialog, nt_list_dialog, NT, LIST_DIALOG, AdwWindow)

NtListDialog *nt_list_dialog_new(const char *title);
/* Either text may be NULL. */
AdwPreferencesGroup *nt_list_dialog_add_group(NtListDialog *self, const char *title,
                                              const char *description);
/* Shows why there is nothing to choose, in place of the groups. */
void nt_list_dialog_show_empty(NtListDialog *self, const char *icon_name, const char *title,
                               const char *description);

/* `subtitle` may be NULL. */
GtkWidget *nt_choice_row_new(const char *title, const char *subtitle);
/* Adds a button at the row's end, which calls `clicked` with the row. */
GtkWidget *nt_choice_row_add_button(gpointer row, const char *label, void (*clicked)(GtkWidget *));

/* A time in seconds since 1970, in the user's zone: "2026-01-31 16:45:02". */
char *nt_date_format(gint64 time);
