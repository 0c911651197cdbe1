#include "app/files/new-dialog.h"

#include "app/dialogs/dialog.h"
#include "app/dialogs/help.h"
#include "app/dialogs/list-dialog.h"
#include "app/files/library-survey.h"
#include "core/tuning/examples.h"

#include <glib/gi18n.h>

#define CHOICE_KEY "nt-choice"

typedef struct {
    const char *action;
    char name[]; /* its parameter, or "" */
} Choice;

static void on_chosen(GtkWidget *row)
{
    g_autoptr(GtkWindow) dialog = g_object_ref(GTK_WINDOW(gtk_widget_get_root(row)));
    GtkWidget *window = GTK_WIDGET(gtk_window_get_transient_for(dialog));
    const Choice *choice = g_object_get_data(G_OBJECT(row), CHOICE_KEY);

    gtk_window_close(dialog);
    gtk_widget_activate_action_variant(
        window, choice->action, *choice->name != '\0' ? g_variant_new_string(choice->name) : NULL);
}

static void add_choice(AdwPreferencesGroup *group, const char *title, const char *subtitle,
                       const char *action, const char *name)
{
    GtkWidget *row = nt_choice_row_new(title, subtitle);
    gsize size = strlen(name) + 1;
    Choice *choice = g_malloc(sizeof *choice + size);

    choice->action = action;
    memcpy(choice->name, name, size);
    g_object_set_data_full(G_OBJECT(row), CHOICE_KEY, choice, g_free);
    gtk_list_box_row_set_activatable(GTK_LIST_BOX_ROW(row), TRUE);
    adw_action_row_add_suffix(ADW_ACTION_ROW(row),
                              gtk_image_new_from_icon_name("go-next-symbolic"));
    g_signal_connect(row, "activated", G_CALLBACK(on_chosen), NULL);
    adw_preferences_group_add(group, row);
}

static void add_examples(NtListDialog *dialog)
{
    AdwPreferencesGroup *group = nt_list_dialog_add_group(dialog, _("Examples"), NULL);
    g_autoptr(GArray) examples = nt_examples_list();

    for (guint i = 0; i < examples->len; i++) {
        const NtExample *example = &g_array_index(examples, NtExample, i);
        add_choice(group, example->title, example->description, "win.open-example", example->name);
    }
}

static void present(GtkWindow *window, const NtLibrarySurvey *survey)
{
    NtListDialog *dialog = nt_list_dialog_new(_("New Configuration"));

    add_examples(dialog);
    AdwPreferencesGroup *devices =
        nt_list_dialog_add_group(dialog, _("From a Device’s Factory Settings"), NULL);
    for (guint i = 0; i < survey->devices->len; i++) {
        const NtLibraryDevice *device = &g_array_index(survey->devices, NtLibraryDevice, i);
        add_choice(devices, device->title, device->subtitle, "win.open-file", device->name);
    }
    add_choice(devices, _("Another Device…"), _("Choose its EDS file, which is left as it is"),
               "win.open", "");
    nt_help_offer(dialog, NT_HELP_WORK_OFFLINE);
    nt_dialog_present(dialog, window);
}

void nt_new_dialog_present(GtkWindow *window)
{
    nt_library_survey(window, NT_SURVEY_DEVICES, NULL, present);
}
