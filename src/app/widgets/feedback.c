#include "app/widgets/feedback.h"

#include "app/dialogs/dialog.h"
#include "core/base/path.h"
#include "core/sandbox/portal.h"

#include <glib/gi18n.h>

/* A toast has one line. Anything longer needs reading, and so a dialog. */
#define TOAST_MAX_CHARACTERS 100

static AdwToastOverlay *find_overlay(GtkWindow *window)
{
    for (; window != NULL; window = gtk_window_get_transient_for(window)) {
        if (!ADW_IS_APPLICATION_WINDOW(window))
            continue;
        GtkWidget *content = adw_application_window_get_content(ADW_APPLICATION_WINDOW(window));
        if (ADW_IS_TOAST_OVERLAY(content))
            return ADW_TOAST_OVERLAY(content);
    }
    return NULL;
}

static GtkWindow *window_of(gpointer widget)
{
    GtkRoot *root = gtk_widget_get_root(widget);
    return GTK_IS_WINDOW(root) ? GTK_WINDOW(root) : NULL;
}

void nt_toast(gpointer widget, const char *text)
{
    GtkWindow *window = window_of(widget);
    AdwToastOverlay *overlay = find_overlay(window);
    if (window == NULL)
        return;

    if (overlay == NULL || g_utf8_strlen(text, -1) > TOAST_MAX_CHARACTERS) {
        nt_tell(window, NULL, text);
        return;
    }

    g_autofree char *markup = g_markup_escape_text(text, -1);
    AdwToast *toast = adw_toast_new(markup);
    adw_toast_set_priority(toast, ADW_TOAST_PRIORITY_HIGH);
    adw_toast_set_timeout(toast, 4);
    adw_toast_overlay_add_toast(overlay, toast);
}

gboolean nt_toast_error(gpointer widget, const GError *error)
{
    if (error != NULL && !g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        nt_toast(widget, error->message);
    return error != NULL;
}

void nt_confirm(gpointer widget, const char *heading, const char *body, const char *verb,
                NtConfirmedFunc confirmed)
{
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(adw_message_dialog_new(NULL, heading, body));

    adw_message_dialog_add_responses(dialog, "cancel", _("_Cancel"), "confirm", verb, NULL);
    adw_message_dialog_set_response_appearance(dialog, "confirm", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_default_response(dialog, "cancel");
    adw_message_dialog_set_close_response(dialog, "cancel");
    g_signal_connect_object(dialog, "response::confirm", G_CALLBACK(confirmed), widget,
                            G_CONNECT_SWAPPED);
    nt_dialog_show_over(dialog, widget);
}

typedef struct {
    GWeakRef widget;
    NtFileChosenFunc chosen;
} Choice;

static void on_chooser_response(GtkNativeDialog *chooser, int response, Choice *choice)
{
    g_autoptr(GtkWidget) widget = g_weak_ref_get(&choice->widget);

    if (widget != NULL && response == GTK_RESPONSE_ACCEPT) {
        g_autoptr(GFile) file = gtk_file_chooser_get_file(GTK_FILE_CHOOSER(chooser));
        if (file != NULL && g_file_peek_path(file) != NULL)
            choice->chosen(widget, g_file_peek_path(file));
        else
            nt_toast(widget, _("Choose a file on this computer"));
    }
    g_weak_ref_clear(&choice->widget);
    g_free(choice);
    g_object_unref(chooser);
}

static void show_chooser(GtkFileChooserNative *chooser, gpointer widget, NtFileChosenFunc chosen)
{
    Choice *choice = g_new0(Choice, 1);
    g_weak_ref_init(&choice->widget, widget);
    choice->chosen = chosen;
    g_signal_connect(chooser, "response", G_CALLBACK(on_chooser_response), choice);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}

static void suggest(GtkFileChooser *chooser, const char *path)
{
    g_autofree char *name = nt_path_dup_shown_name(path);

    /* Under another name, a file in the portal's own folder would never reach the user. */
    if (g_path_is_absolute(path) && !nt_portal_is_lone(path)) {
        g_autofree char *folder_path = g_path_get_dirname(path);
        g_autoptr(GFile) folder = g_file_new_for_path(folder_path);
        gtk_file_chooser_set_current_folder(chooser, folder, NULL);
    }
    gtk_file_chooser_set_current_name(chooser, name);
}

void nt_choose_file(gpointer widget, const char *title, GtkFileFilter *filter,
                    const char *suggested_name, NtFileChosenFunc chosen)
{
    GtkFileChooserNative *chooser = gtk_file_chooser_native_new(
        title, window_of(widget),
        suggested_name != NULL ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN, NULL,
        NULL);

    if (suggested_name != NULL)
        suggest(GTK_FILE_CHOOSER(chooser), suggested_name);
    if (filter != NULL) {
        g_autoptr(GtkFileFilter) wanted = filter;
        g_autoptr(GtkFileFilter) all = gtk_file_filter_new();
        gtk_file_filter_set_name(all, _("All files"));
        gtk_file_filter_add_pattern(all, "*");
        gtk_file_chooser_add_filter(GTK_FILE_CHOOSER(chooser), wanted);
        gtk_file_chooser_add_filter(GTK_FILE_CHOOSER(chooser), all);
    }
    show_chooser(chooser, widget, chosen);
}

void nt_choose_folder(gpointer widget, const char *title, NtFileChosenFunc chosen)
{
    show_chooser(gtk_file_chooser_native_new(title, window_of(widget),
                                             GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER, NULL, NULL),
                 widget, chosen);
}

GtkFileFilter *nt_eds_file_filter_new(void)
{
    GtkFileFilter *filter = gtk_file_filter_new();

    gtk_file_filter_set_name(filter, _("EDS and DCF files"));
    gtk_file_filter_add_suffix(filter, "eds");
    gtk_file_filter_add_suffix(filter, "dcf");
    return filter;
}
