/* The command line, and the application's own actions. */
#include "app/application.h"

#include "app/dialogs/dialog.h"
#include "app/files/drafts-dialog.h"
#include "app/files/file-opener.h"
#include "app/files/library-dialog.h"
#include "app/preferences/preferences.h"
#include "app/style.h"
#include "app/window/keeper.h"
#include "app/window/shortcuts.h"

#include <glib/gi18n.h>
#include <stdlib.h>

#define EXIT_USAGE 2

struct _NtApplication {
    AdwApplication parent_instance;

    char *bus_name;
    GStrv files;
    gboolean listen_only;
    gboolean demo;
    gboolean version;
};

G_DEFINE_FINAL_TYPE(NtApplication, nt_application, ADW_TYPE_APPLICATION)

static void show_about(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    adw_show_about_window(gtk_application_get_active_window(data), "application-name", "Nodetune",
                          "application-icon", NT_APP_ID, "version", NT_VERSION, "comments",
                          _("Monitor and configure CANopen devices"), "license-type",
                          GTK_LICENSE_MIT_X11,
                          /* Translators: who made your translation, one to a line. */
                          "translator-credits", _("translator-credits"), NULL);
}

/* Closes the windows, rather than quitting, so that each can ask about unsaved work. */
static void quit(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    g_autoptr(GList) windows = g_list_copy(gtk_application_get_windows(data));
    for (GList *link = windows; link != NULL; link = link->next)
        gtk_window_close(link->data);
}

static int nt_application_handle_local_options(GApplication *application, GVariantDict *options)
{
    NtApplication *self = NT_APPLICATION(application);

    if (self->version) {
        g_print("nodetune %s\n", NT_VERSION);
        return EXIT_SUCCESS;
    }
    if (self->demo && self->bus_name != NULL) {
        g_printerr("%s\n", _("nodetune: --demo is a bus of its own, so leave out --bus"));
        return EXIT_USAGE;
    }
    return -1;
}

/* GApplication would exit with 1 for an unknown option, where wrong usage is 2. */
static gboolean nt_application_local_command_line(GApplication *application, char ***arguments,
                                                  int *status)
{
    gboolean handled = G_APPLICATION_CLASS(nt_application_parent_class)
                           ->local_command_line(application, arguments, status);
    if (*status == EXIT_FAILURE && !g_application_get_is_registered(application))
        *status = EXIT_USAGE;
    return handled;
}

static void nt_application_startup(GApplication *application)
{
    static const GActionEntry actions[] = {
        {.name = "about", .activate = show_about},
        {.name = "quit", .activate = quit},
    };

    G_APPLICATION_CLASS(nt_application_parent_class)->startup(application);
    nt_style_load();
    nt_preferences_attach(GTK_APPLICATION(application));
    gtk_window_set_default_icon_name(NT_APP_ID);
    g_action_map_add_action_entries(G_ACTION_MAP(application), actions, G_N_ELEMENTS(actions),
                                    application);
    nt_shortcuts_install(GTK_APPLICATION(application));
}

/* The command line has the say if it names anything. A bus that was only listened to stays so. */
static void open_first(NtApplication *self, NtWindow *window)
{
    g_auto(NtWorkspaceOpen) kept =
        nt_workspace_get_open(nt_workbench_get_workspace(nt_window_get_workbench(window)));
    NtWorkspaceOpen given = {.bus = self->bus_name, .demo = self->demo, .files = self->files};
    gboolean is_given = self->demo || self->bus_name != NULL || self->files != NULL;
    gboolean is_other_bus = self->bus_name != NULL && g_strcmp0(self->bus_name, kept.bus) != 0;

    nt_window_set_action_state(
        window, "listen-only",
        g_variant_new_boolean(self->listen_only || (kept.listen_only && !is_other_bus)));
    nt_window_reopen(window, is_given || !nt_preferences_should_reopen() ? &given : &kept);
}

static void nt_application_activate(GApplication *application)
{
    NtApplication *self = NT_APPLICATION(application);
    NtWindow *window = nt_window_new(GTK_APPLICATION(self));
    g_autoptr(GError) error = self->demo ? NULL : nt_window_keep_workspace(window);

    open_first(self, window);
    gtk_window_present(GTK_WINDOW(window));
    if (error != NULL)
        nt_tell(window, _("Could Not Restore the Workspace"), error->message);
    nt_drafts_dialog_offer(GTK_WINDOW(window));
    nt_library_dialog_warn(GTK_WINDOW(window));
}

static void nt_application_finalize(GObject *object)
{
    g_free(NT_APPLICATION(object)->bus_name);
    g_strfreev(NT_APPLICATION(object)->files);
    G_OBJECT_CLASS(nt_application_parent_class)->finalize(object);
}

static void nt_application_class_init(NtApplicationClass *klass)
{
    GApplicationClass *application_class = G_APPLICATION_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = nt_application_finalize;
    application_class->local_command_line = nt_application_local_command_line;
    application_class->handle_local_options = nt_application_handle_local_options;
    application_class->startup = nt_application_startup;
    application_class->activate = nt_application_activate;
}

static void nt_application_init(NtApplication *self)
{
    const GOptionEntry options[] = {
        {"bus", 'b', 0, G_OPTION_ARG_STRING, &self->bus_name,
         _("Connect to can0, sim:, sim:DEVICE@NODE,… or socketcand://HOST[:PORT]/IFACE"), "BUS"},
        {"listen-only", 0, 0, G_OPTION_ARG_NONE, &self->listen_only, _("Send nothing at all"),
         NULL},
        {"demo", 0, 0, G_OPTION_ARG_NONE, &self->demo, _("Open the running demo network"), NULL},
        {"version", 0, 0, G_OPTION_ARG_NONE, &self->version, _("Print the version"), NULL},
        /* Not left to GApplication, which would take a bundled name for a path. */
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &self->files, NULL, _("[FILE…]")},
        G_OPTION_ENTRY_NULL,
    };
    g_application_add_main_option_entries(G_APPLICATION(self), options);
}

NtApplication *nt_application_new(void)
{
    /* A process for each launch: a window has one bus, and a crash takes only that one along. */
    return g_object_new(NT_TYPE_APPLICATION, "application-id", NT_APP_ID, "flags",
                        G_APPLICATION_NON_UNIQUE, NULL);
}
