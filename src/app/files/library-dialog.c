#include "app/files/library-dialog.h"

#include "app/dialogs/dialog.h"
#include "app/dialogs/help.h"
#include "app/dialogs/list-dialog.h"
#include "app/files/library-survey.h"
#include "app/widgets/feedback.h"
#include "core/base/text.h"
#include "core/dictionary/library.h"

#include <glib/gi18n.h>

static void on_chosen(gpointer dialog, const char *path)
{
    nt_library_dialog_add(gtk_window_get_transient_for(dialog), path);
    gtk_window_close(dialog);
}

static void choose_file(GtkWidget *row)
{
    GtkFileFilter *filter = nt_eds_file_filter_new();

    gtk_file_filter_set_name(filter, _("EDS files and profiles"));
    gtk_file_filter_add_suffix(filter, "profile");
    nt_choose_file(gtk_widget_get_root(row), _("Add to the Library"), filter, NULL, on_chosen);
}

static void add_own_files(NtListDialog *dialog, char **problems)
{
    g_autofree char *folder =
        nt_text_sanitize(nt_library_get_user_folder(nt_library_get_default()), -1);
    AdwPreferencesGroup *group = nt_list_dialog_add_group(
        dialog, _("Your Files"),
        _("An EDS names a device’s objects, and a profile gives them units and editors. What you "
          "add counts for files that are opened, and nodes that are found, from then on."));
    GtkWidget *row = nt_choice_row_new(_("Folder"), folder);

    nt_choice_row_add_button(row, _("Add a File…"), choose_file);
    adw_preferences_group_add(group, row);
    for (char **problem = problems; *problem != NULL; problem++) {
        g_autofree char *text = nt_text_sanitize(*problem, -1);

        row = nt_choice_row_new(_("A file cannot be used"), text);
        adw_action_row_set_icon_name(ADW_ACTION_ROW(row), "dialog-warning-symbolic");
        adw_preferences_group_add(group, row);
    }
}

static void present(GtkWindow *window, const NtLibrarySurvey *survey)
{
    if (survey->add_error != NULL) {
        nt_tell(window, _("Could Not Add the File"), survey->add_error->message);
        return;
    }

    NtListDialog *dialog = nt_list_dialog_new(_("Device Library"));
    add_own_files(dialog, survey->problems);

    AdwPreferencesGroup *devices = nt_list_dialog_add_group(dialog, _("Known Devices"), NULL);
    for (guint i = 0; i < survey->devices->len; i++) {
        const NtLibraryDevice *device = &g_array_index(survey->devices, NtLibraryDevice, i);
        adw_preferences_group_add(devices, nt_choice_row_new(device->title, device->subtitle));
    }
    nt_help_offer(dialog, NT_HELP_FIND_DEVICES);
    nt_dialog_present(dialog, window);
}

void nt_library_dialog_present(GtkWindow *window)
{
    nt_library_survey(window, NT_SURVEY_DEVICES, NULL, present);
}

void nt_library_dialog_add(GtkWindow *window, const char *path)
{
    nt_library_survey(window, NT_SURVEY_DEVICES, path, present);
}

static void warn(GtkWindow *window, const NtLibrarySurvey *survey)
{
    guint count = g_strv_length(survey->problems);
    g_autofree char *text = g_strdup_printf(
        ngettext("%u file in your device library cannot be used; see Device Library in the menu",
                 "%u files in your device library cannot be used; see Device Library in the menu",
                 count),
        count);

    if (count > 0)
        nt_toast(window, text);
}

void nt_library_dialog_warn(GtkWindow *window)
{
    nt_library_survey(window, NT_SURVEY_PROBLEMS, NULL, warn);
}
