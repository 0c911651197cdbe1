#include "app/window/shortcuts.h"

#include "app/dialogs/dialog.h"
#include "app/dialogs/list-dialog.h"

#include <glib/gi18n.h>

/* A line without keys is a heading. One without an action tells of keys that a widget handles. */
static const struct {
    const char *title;
    const char *keys; /* with spaces between alternatives */
    const char *action;
} lines[] = {
    {.title = N_("General")},
    {N_("Help for the current view"), "F1", "win.help"},
    {N_("Keyboard Shortcuts"), "<Control>question", "win.show-shortcuts"},
    {N_("Preferences"), "<Control>comma", "app.preferences"},
    {N_("Main Menu"), "F10", NULL},
    {N_("Quit"), "<Control>q", "app.quit"},

    {.title = N_("Moving About")},
    {N_("Next page"), "<Control>Page_Down", "win.step-page(1)"},
    {N_("Previous page"), "<Control>Page_Up", "win.step-page(-1)"},
    {N_("Next node or file"), "<Alt>Down", "win.step-subject(1)"},
    {N_("Previous node or file"), "<Alt>Up", "win.step-subject(-1)"},
    {N_("Next part of the window"), "F6", "win.step-part(1)"},
    {N_("Previous part of the window"), "<Shift>F6", "win.step-part(-1)"},
    {N_("Events"), "<Control>e", "win.show-events"},
    {N_("Frames"), "<Control><Shift>f", "win.show-frames"},
    {N_("Search on the Objects page"), "<Control>f", NULL},

    {.title = N_("Bus")},
    {N_("Choose a bus"), "<Control>b", "win.choose-bus"},
    {N_("Scan for nodes"), "<Control>r F5", "win.scan"},
    {N_("Start or stop recording"), "<Control><Shift>r", "win.record"},
    {N_("Play or pause a recording"), "<Control>space", "win.play"},

    {.title = N_("Changes")},
    {N_("Undo"), "<Control>z", "win.step-history::undo"},
    {N_("Redo"), "<Control><Shift>z <Control>y", "win.step-history::redo"},
    {N_("Review the changes"), "<Control><Shift>Return", "win.review"},
    {N_("Write to the device"), "<Control>Return", "win.write"},
    {N_("Store in the device’s flash"), "<Control>t", "win.store"},
    {N_("Compare"), "<Control>d", "win.compare"},

    {.title = N_("Files")},
    {N_("New configuration"), "<Control>n", "win.new"},
    {N_("Open a file or a recording"), "<Control>o", "win.open"},
    {N_("Save the file"), "<Control>s", "win.save"},
    {N_("Save under another name"), "<Control><Shift>s", "win.save-as"},
    {N_("Close the file"), "<Control>w", "win.close-file"},

    {.title = N_("Trend")},
    {N_("Fill the window"), "F11", "win.maximize-trend"},
    {N_("Pause or go on"), "space", NULL},
    {N_("Move in time, or move the cursor"), "Left Right", NULL},
    {N_("Zoom in or out"), "plus minus", NULL},
    {N_("Go to the start or to the present"), "Home End", NULL},
    {N_("Show or hide the cursors"), "c", NULL},
    {N_("Take cursor A or B"), "a b", NULL},

    {.title = N_("Curve of a Table")},
    {N_("Select the next or previous point"), "Page_Down Page_Up", NULL},
    {N_("Move the point"), "Left Right Up Down", NULL},
    {N_("Add or remove a point"), "Insert Delete", NULL},
    {N_("Make the segment a ramp or a jump"), "r j", NULL},
    {N_("Copy or paste points"), "<Control>c <Control>v", NULL},

    {.title = N_("Mapping of a PDO")},
    {N_("Select an object"), "Left Right", NULL},
    {N_("Move the object"), "<Alt>Left <Alt>Right", NULL},
    {N_("Remove the object"), "Delete", NULL},
};

void nt_shortcuts_install(GtkApplication *application)
{
    for (gsize i = 0; i < G_N_ELEMENTS(lines); i++) {
        if (lines[i].action == NULL)
            continue;

        g_auto(GStrv) keys = g_strsplit(lines[i].keys, " ", -1);
        gtk_application_set_accels_for_action(application, lines[i].action,
                                              (const char *const *)keys);
    }
}

static GtkWidget *row_new(const char *title, const char *keys)
{
    GtkWidget *row = nt_choice_row_new(title, NULL);

    adw_action_row_add_suffix(ADW_ACTION_ROW(row),
                              g_object_new(GTK_TYPE_SHORTCUT_LABEL, "accelerator", keys, "valign",
                                           GTK_ALIGN_CENTER, NULL));
    return row;
}

static void show_shortcuts(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    NtListDialog *dialog = nt_list_dialog_new(_("Keyboard Shortcuts"));
    AdwPreferencesGroup *group = NULL;

    gtk_widget_add_css_class(GTK_WIDGET(dialog), "shortcuts-list");
    for (gsize i = 0; i < G_N_ELEMENTS(lines); i++) {
        if (lines[i].keys == NULL)
            group = nt_list_dialog_add_group(dialog, _(lines[i].title), NULL);
        else
            adw_preferences_group_add(group, row_new(_(lines[i].title), lines[i].keys));
    }
    nt_dialog_present(dialog, data);
}

void nt_window_add_shortcuts_action(NtWindow *self)
{
    static const GActionEntry actions[] = {{.name = "show-shortcuts", .activate = show_shortcuts}};

    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
}
