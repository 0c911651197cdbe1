/* Opening, saving, closing, comparing and applying files. Each action that asks for a file has a
 * twin that takes the path. */
#include "app/window/window.h"

#include "app/apply/apply-dialog.h"
#include "app/compare/compare-dialog.h"
#include "app/files/drafts-dialog.h"
#include "app/files/file-opener.h"
#include "app/files/library-dialog.h"
#include "app/files/new-dialog.h"
#include "app/widgets/feedback.h"
#include "app/window/closing.h"
#include "app/window/saving.h"
#include "core/sandbox/portal.h"

#include <glib/gi18n.h>

static void open_one(NtWindow *self, NtOpenKind kind, GVariant *name)
{
    nt_files_open(GTK_WINDOW(self), nt_window_get_workbench(self), kind,
                  (const char *[]){g_variant_get_string(name, NULL), NULL});
}

static void new_file(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_new_dialog_present(data);
}

static void choose_file(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_files_choose(data);
}

static void open_file(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    open_one(data, NT_OPEN_FILE, parameter);
}

static void open_example(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    open_one(data, NT_OPEN_EXAMPLE, parameter);
}

static void show_drafts(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_drafts_dialog_present(data);
}

static void restore_draft(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    open_one(data, NT_OPEN_DRAFT, parameter);
}

static void show_library(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_library_dialog_present(data);
}

static void add_to_library(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_library_dialog_add(data, g_variant_get_string(parameter, NULL));
}

/* The portal remembers the choice, so only what is open has yet to learn of it. */
static void on_folder_allowed(gpointer self, const char *folder)
{
    NtWorkbench *workbench = nt_window_get_workbench(self);
    NtRecording *recording = nt_workbench_get_recording(workbench);

    nt_toast(self, _("Notes and profiles in this folder are now used"));
    if (recording != NULL && nt_portal_is_lone(nt_recording_get_path(recording)))
        nt_workbench_decode_again(workbench, nt_recording_get_options(recording)->channel);
}

static void allow_folder(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_choose_folder(data, _("Allow Access to a Folder"), on_folder_allowed);
}

static void save(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    if (nt_window_has_all_typing(data))
        nt_window_save(data, nt_window_get_subject(data), NULL);
}

static void save_as(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    if (nt_window_has_all_typing(data))
        nt_window_save_as(data, nt_window_get_subject(data));
}

static void save_to(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_window_save_to(data, nt_window_get_subject(data), g_variant_get_string(parameter, NULL));
}

static void close_file(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_window_close_file(data, nt_window_get_subject(data));
}

static void compare(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_window_finish_typing(data);
    nt_compare_dialog_present(data, nt_window_get_workbench(data));
}

static void apply(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    if (nt_window_has_all_typing(data))
        nt_apply_dialog_present(data, nt_window_get_workbench(data));
}

static gboolean on_drop(NtWindow *self, const GValue *value)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

    for (const GSList *link = g_value_get_boxed(value); link != NULL; link = link->next) {
        if (g_file_peek_path(link->data) == NULL) {
            nt_toast(self, _("Only files on this computer can be opened"));
            return FALSE;
        }
        g_strv_builder_add(builder, g_file_peek_path(link->data));
    }
    g_auto(GStrv) paths = g_strv_builder_end(builder);
    nt_files_open(GTK_WINDOW(self), nt_window_get_workbench(self), NT_OPEN_FILE,
                  (const char *const *)paths);
    return TRUE;
}

static void update(NtWindow *self)
{
    NtSubject *subject = nt_window_get_subject(self);
    gboolean has_config = subject != NULL && nt_subject_get_config(subject) != NULL;

    nt_window_enable_action(self, "save", has_config);
    nt_window_enable_action(self, "save-as", has_config);
    nt_window_enable_action(self, "save-to", has_config);
    nt_window_enable_action(self, "close-file", has_config && nt_subject_get_file(subject) != NULL);
    nt_window_enable_action(self, "compare", subject != NULL);
    nt_window_enable_action(self, "apply",
                            subject != NULL &&
                                nt_workbench_get_connecting(nt_window_get_workbench(self)) == NULL);
}

void nt_window_add_file_actions(NtWindow *self)
{
    static const GActionEntry actions[] = {
        {.name = "new", .activate = new_file},
        {.name = "open", .activate = choose_file},
        {.name = "open-file", .activate = open_file, .parameter_type = "s"},
        {.name = "open-example", .activate = open_example, .parameter_type = "s"},
        {.name = "drafts", .activate = show_drafts},
        {.name = "restore-draft", .activate = restore_draft, .parameter_type = "s"},
        {.name = "library", .activate = show_library},
        {.name = "add-to-library", .activate = add_to_library, .parameter_type = "s"},
        {.name = "save", .activate = save},
        {.name = "save-as", .activate = save_as},
        {.name = "save-to", .activate = save_to, .parameter_type = "s"},
        {.name = "close-file", .activate = close_file},
        {.name = "compare", .activate = compare},
        {.name = "apply", .activate = apply},
    };
    static const GActionEntry sandbox_action = {.name = "allow-folder", .activate = allow_folder};
    GtkDropTarget *target = gtk_drop_target_new(GDK_TYPE_FILE_LIST, GDK_ACTION_COPY);

    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
    if (nt_portal_is_needed())
        g_action_map_add_action_entries(G_ACTION_MAP(self), &sandbox_action, 1, self);
    g_signal_connect_swapped(target, "drop", G_CALLBACK(on_drop), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(target));
    nt_window_watch(self, update);
}
