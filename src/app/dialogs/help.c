#include "app/dialogs/help.h"

#include "app/dialogs/dialog.h"
#include "core/base/error.h"
#include "core/base/locale.h"
#include "core/sandbox/portal.h"

#include <glib/gi18n-lib.h>

static const char *const page_files[NT_HELP_N_PAGES] = {
    [NT_HELP_CONNECT] = "connect.page",
    [NT_HELP_FIND_DEVICES] = "find-devices.page",
    [NT_HELP_WATCH_SIGNALS] = "watch-signals.page",
    [NT_HELP_READ_FAULT] = "read-fault.page",
    [NT_HELP_LOOK_AT_FRAMES] = "look-at-frames.page",
    [NT_HELP_REPLAY] = "replay.page",
    [NT_HELP_SCALE_SENSOR] = "scale-sensor.page",
    [NT_HELP_DRIVE_IO] = "drive-io.page",
    [NT_HELP_SHAPE_CURVE] = "shape-curve.page",
    [NT_HELP_FIT_CURVE] = "fit-curve.page",
    [NT_HELP_SET_CONDITIONS] = "set-conditions.page",
    [NT_HELP_MAP_PDOS] = "map-pdos.page",
    [NT_HELP_SUPERVISE] = "supervise.page",
    [NT_HELP_EDIT_OBJECT] = "edit-object.page",
    [NT_HELP_WRITE_CHANGES] = "write-changes.page",
    [NT_HELP_CHANGE_NODE_ID] = "change-node-id.page",
    [NT_HELP_WORK_OFFLINE] = "work-offline.page",
    [NT_HELP_COMPARE] = "compare.page",
    [NT_HELP_COPY_SETTINGS] = "copy-settings.page",
};

char *nt_help_find_page(NtHelpPage page)
{
    g_return_val_if_fail(page < NT_HELP_N_PAGES, NULL);

    g_autofree char *folder = nt_locale_find_folder(NT_LOCALE_HELP);

    /* The list ends with "C", which is English. */
    for (const char *const *language = g_get_language_names(); *language != NULL; language++) {
        g_autofree char *path =
            g_build_filename(folder, *language, GETTEXT_PACKAGE, page_files[page], NULL);

        if (g_file_test(path, G_FILE_TEST_IS_REGULAR))
            return g_steal_pointer(&path);
    }
    return NULL;
}

/* For a Flatpak whose runtime has no viewer. The portal passes the address to the desktop's, or
 * says that there is none. Returns FALSE outside a Flatpak. */
static gboolean ask_desktop(GtkWidget *window, const char *path)
{
    g_autofree char *outside = nt_portal_find_outside(path);
    if (outside == NULL)
        return FALSE;

    g_autofree char *escaped = g_uri_escape_string(outside, "/", FALSE);
    g_autofree char *uri = g_strconcat("ghelp:", escaped, NULL);
    gtk_show_uri(GTK_WINDOW(gtk_widget_get_root(window)), uri, GDK_CURRENT_TIME);
    return TRUE;
}

/* The viewer gets the file itself, since it looks for a help: address only in the system's folders
 * and would miss a build folder or a moved installation. */
static gboolean start_viewer(GtkWidget *window, NtHelpPage page, GError **error)
{
    g_autofree char *path = nt_help_find_page(page);
    g_autoptr(GAppInfo) viewer = g_app_info_get_default_for_uri_scheme("help");

    if (path == NULL) {
        g_autofree char *folder = nt_locale_find_folder(NT_LOCALE_HELP);
        g_set_error(error, NT_ERROR, NT_ERROR_NOT_FOUND,
                    _("Its pages are missing from %s. Install Nodetune again."), folder);
        return FALSE;
    }
    if (viewer == NULL && ask_desktop(window, path))
        return TRUE;
    if (viewer == NULL) {
        g_set_error_literal(error, NT_ERROR, NT_ERROR_NOT_FOUND,
                            _("There is no help viewer. Install GNOME Help, whose package is "
                              "called “yelp”."));
        return FALSE;
    }

    g_autoptr(GdkAppLaunchContext) context =
        gdk_display_get_app_launch_context(gtk_widget_get_display(window));
    g_autoptr(GFile) file = g_file_new_for_path(path);
    GList files = {.data = file};
    return g_app_info_launch(viewer, &files, G_APP_LAUNCH_CONTEXT(context), error);
}

void nt_help_show(gpointer window, NtHelpPage page)
{
    g_autoptr(GError) error = NULL;

    if (!start_viewer(window, page, &error))
        nt_tell(window, _("Could Not Show the Help"), error->message);
}

static gboolean show_offered_page(GtkWidget *dialog, GVariant *arguments, gpointer page)
{
    nt_help_show(dialog, GPOINTER_TO_UINT(page));
    return TRUE;
}

void nt_help_offer(gpointer dialog, NtHelpPage page)
{
    GtkEventController *keys = gtk_shortcut_controller_new();
    GtkShortcutAction *show =
        gtk_callback_action_new(show_offered_page, GUINT_TO_POINTER(page), NULL);

    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(keys),
        gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_F1, 0), show));
    gtk_widget_add_controller(dialog, keys);
}
