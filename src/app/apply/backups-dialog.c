#include "app/apply/backups-dialog.h"

#include "app/apply/device-work.h"
#include "app/dialogs/dialog.h"
#include "app/dialogs/help.h"
#include "app/dialogs/list-dialog.h"
#include "app/files/file-opener.h"

#include <glib/gi18n.h>

#define ENTRY_KEY "nt-backup"

typedef struct {
    NtWorkbench *workbench;
    NtSubject *subject;
    char *path;
    char *title;
    gboolean restores; /* else it opens */
} Entry;

static void free_entry(gpointer data)
{
    Entry *entry = data;

    g_object_unref(entry->workbench);
    g_object_unref(entry->subject);
    g_free(entry->path);
    g_free(entry->title);
    g_free(entry);
}

/* It opens as a starting point, so that saving cannot change the backup. */
static void load_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    const Entry *entry = data;
    GError *error = NULL;
    g_autoptr(NtDatasheet) saved = nt_library_load(nt_library_get_default(), entry->path, &error);

    if (saved == NULL) {
        g_task_return_error(task, error);
        return;
    }
    g_autoptr(NtDatasheet) named = nt_datasheet_new(entry->title, NULL, nt_datasheet_get_eds(saved),
                                                    nt_datasheet_get_profile(saved));
    g_task_return_pointer(task, nt_config_file_new_unnamed(named), g_object_unref);
}

static void on_loaded(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GtkWindow) dialog = data;
    const Entry *entry = g_task_get_task_data(G_TASK(result));
    g_autoptr(GError) error = NULL;
    g_autoptr(NtConfigFile) file = g_task_propagate_pointer(G_TASK(result), &error);
    GtkWindow *window = gtk_window_get_transient_for(dialog);

    if (!nt_dialog_is_open(dialog))
        return;
    if (file == NULL) {
        nt_tell(dialog, _("Could Not Open the Backup"), error->message);
        return;
    }
    gtk_window_close(dialog);
    if (entry->restores)
        nt_work_review(window, entry->subject, nt_config_file_get_config(file), entry->title);
    else
        nt_files_show(window, entry->workbench, file);
}

static void load(GtkWidget *row, gboolean restores)
{
    Entry *entry = g_object_get_data(G_OBJECT(row), ENTRY_KEY);
    g_autoptr(GTask) task =
        g_task_new(NULL, NULL, on_loaded, g_object_ref(gtk_widget_get_root(row)));

    entry->restores = restores;
    g_task_set_task_data(task, entry, NULL);
    g_task_run_in_thread(task, load_in_thread);
}

static void open_backup(GtkWidget *row)
{
    load(row, FALSE);
}

static void restore_backup(GtkWidget *row)
{
    load(row, TRUE);
}

static GtkWidget *backup_row_new(NtWorkbench *workbench, NtSubject *subject, const NtBackup *backup,
                                 gboolean is_latest)
{
    g_autofree char *date = nt_date_format(backup->time);
    GtkWidget *row = nt_choice_row_new(date, is_latest ? _("Before the latest write") : NULL);
    Entry *entry = g_new0(Entry, 1);

    entry->workbench = g_object_ref(workbench);
    entry->subject = g_object_ref(subject);
    entry->path = g_strdup(backup->path);
    entry->title =
        g_strdup_printf(_("Backup of node %u, %s"), nt_subject_get_node_id(subject), date);
    g_object_set_data_full(G_OBJECT(row), ENTRY_KEY, entry, free_entry);
    nt_choice_row_add_button(row, _("Open"), open_backup);
    gtk_widget_set_sensitive(nt_choice_row_add_button(row, _("Restore…"), restore_backup),
                             nt_subject_can_send(subject) &&
                                 nt_subject_get_config(subject) != NULL);
    return row;
}

void nt_backups_dialog_present(GtkWindow *window, NtWorkbench *workbench, NtSubject *subject)
{
    g_autoptr(GPtrArray) backups = nt_device_link_list_backups(nt_subject_get_link(subject));
    g_autofree char *title =
        g_strdup_printf(_("Backups of Node %u"), nt_subject_get_node_id(subject));
    g_autofree char *description = g_strdup_printf(
        _("What this device held before it was written to. The latest %d are kept."),
        NT_BACKUP_MAX_COUNT);
    NtListDialog *dialog = nt_list_dialog_new(title);
    AdwPreferencesGroup *group = nt_list_dialog_add_group(dialog, NULL, description);

    for (guint i = 0; i < backups->len; i++)
        adw_preferences_group_add(
            group, backup_row_new(workbench, subject, g_ptr_array_index(backups, i), i == 0));
    if (backups->len == 0)
        nt_list_dialog_show_empty(
            dialog, "document-revert-symbolic", _("No Backups Yet"),
            _("Nodetune saves what the device holds before it writes to it."));
    gtk_window_set_default_size(GTK_WINDOW(dialog), 560, 440);
    nt_help_offer(dialog, NT_HELP_WRITE_CHANGES);
    nt_dialog_present(dialog, window);
}
