#include "app/window/keeper.h"

#include "app/files/file-opener.h"
#include "app/widgets/feedback.h"

#include <glib/gi18n.h>

/* Gathers a burst of changes, such as those of a resize, into one write. */
#define SAVE_DELAY_MS 1000

typedef struct {
    NtWindow *window;
    NtWorkbench *workbench;
    NtWorkspace *workspace;
    NtWorkspaceOpen open;
    NtWorkspaceView view;
    guint timer;
    gboolean has_failed;
} Keeper;

static void take_files(Keeper *self)
{
    GListModel *files = nt_workbench_get_files(self->workbench);
    g_autoptr(GStrvBuilder) paths = g_strv_builder_new();

    for (guint i = 0; i < g_list_model_get_n_items(files); i++) {
        g_autoptr(NtSubject) subject = g_list_model_get_item(files, i);
        const char *path = nt_config_file_get_path(nt_subject_get_file(subject));

        if (path != NULL)
            g_strv_builder_add(paths, path);
    }
    g_strfreev(self->open.files);
    self->open.files = g_strv_builder_end(paths);
}

static void take_view(Keeper *self)
{
    NtTrendPanel *trend = nt_window_get_trend(self->window);

    gtk_window_get_default_size(GTK_WINDOW(self->window), &self->view.width, &self->view.height);
    self->view.maximized = gtk_window_is_maximized(GTK_WINDOW(self->window));
    self->view.pane = gtk_paned_get_position(nt_window_get_paned(self->window));
    g_object_get(trend, "overlay", &self->view.overlay, NULL);
    if (nt_workbench_get_recording(self->workbench) == NULL)
        g_object_get(trend, "span", &self->view.span_us, NULL);
}

static void save(Keeper *self)
{
    g_autoptr(GError) error = NULL;

    take_files(self);
    take_view(self);
    nt_workspace_set_open(self->workspace, &self->open);
    nt_workspace_set_view(self->workspace, &self->view);
    g_clear_handle_id(&self->timer, g_source_remove);

    if (!nt_workspace_save(self->workspace, &error) && !self->has_failed &&
        gtk_widget_get_mapped(GTK_WIDGET(self->window))) {
        g_autofree char *text =
            g_strdup_printf(_("The workspace was not saved: %s"), error->message);
        nt_toast(self->window, text);
    }
    self->has_failed = error != NULL;
}

static gboolean on_due(gpointer data)
{
    ((Keeper *)data)->timer = 0;
    save(data);
    return G_SOURCE_REMOVE;
}

static void queue_save(Keeper *self)
{
    if (self->timer == 0)
        self->timer = g_timeout_add(SAVE_DELAY_MS, on_due, self);
}

/* A bus that cannot be opened changes nothing here, so it is tried again next time. */
static void on_session_changed(Keeper *self)
{
    NtSession *session = nt_workbench_get_session(self->workbench);
    NtRecording *recording = nt_workbench_get_recording(self->workbench);
    gboolean listen_only =
        session != NULL ? nt_session_is_listen_only(session) : self->open.listen_only;

    nt_workspace_open_clear(&self->open);
    self->open.listen_only = listen_only;
    self->open.demo = nt_workbench_is_demo(self->workbench);
    if (session != NULL)
        self->open.bus = g_strdup(nt_session_get_bus_name(session));
    if (recording != NULL) {
        self->open.recording = g_strdup(nt_recording_get_path(recording));
        self->open.channel = g_strdup(nt_recording_get_options(recording)->channel);
    }
    queue_save(self);
}

static void on_mode_changed(Keeper *self, const char *action, GVariant *state)
{
    self->open.listen_only = g_variant_get_boolean(state);
    queue_save(self);
}

/* This comes before the window lets go of its bus. */
static void on_unrealize(Keeper *self)
{
    gpointer watched[] = {self->window,
                          self->workbench,
                          self->workspace,
                          nt_workbench_get_files(self->workbench),
                          nt_window_get_trend(self->window),
                          nt_window_get_paned(self->window)};

    save(self);
    for (gsize i = 0; i < G_N_ELEMENTS(watched); i++)
        g_signal_handlers_disconnect_by_data(watched[i], self);
    nt_workspace_open_clear(&self->open);
    g_free(self);
}

static void restore_view(Keeper *self)
{
    take_view(self);
    nt_workspace_get_view(self->workspace, &self->view);
    gtk_window_set_default_size(GTK_WINDOW(self->window), self->view.width, self->view.height);
    if (self->view.maximized)
        gtk_window_maximize(GTK_WINDOW(self->window));
    gtk_paned_set_position(nt_window_get_paned(self->window), self->view.pane);
    g_object_set(nt_window_get_trend(self->window), "span", self->view.span_us, "overlay",
                 self->view.overlay, NULL);
}

static void watch(Keeper *self, gpointer object, const char *signal)
{
    g_signal_connect_swapped(object, signal, G_CALLBACK(queue_save), self);
}

GError *nt_window_keep_workspace(NtWindow *window)
{
    Keeper *self = g_new0(Keeper, 1);
    g_autofree char *path = nt_workspace_dup_default_path();
    GError *error = NULL;

    self->window = window;
    self->workbench = nt_window_get_workbench(window);
    self->workspace = nt_workbench_get_workspace(self->workbench);
    nt_workspace_load(self->workspace, path, &error);
    self->open = nt_workspace_get_open(self->workspace);
    restore_view(self);

    watch(self, self->workspace, "changed");
    watch(self, nt_workbench_get_files(self->workbench), "items-changed");
    watch(self, window, "notify::default-width");
    watch(self, window, "notify::default-height");
    watch(self, window, "notify::maximized");
    watch(self, nt_window_get_paned(window), "notify::position");
    watch(self, nt_window_get_trend(window), "notify::span");
    watch(self, nt_window_get_trend(window), "notify::overlay");
    g_signal_connect_swapped(self->workbench, "session-changed", G_CALLBACK(on_session_changed),
                             self);
    g_signal_connect_swapped(window, "action-state-changed::listen-only",
                             G_CALLBACK(on_mode_changed), self);
    g_signal_connect_swapped(window, "unrealize", G_CALLBACK(on_unrealize), self);
    return error;
}

void nt_window_reopen(NtWindow *window, const NtWorkspaceOpen *open)
{
    NtWorkbench *workbench = nt_window_get_workbench(window);
    GActionGroup *actions = G_ACTION_GROUP(window);

    if (open->demo)
        g_action_group_activate_action(actions, "demo", NULL);
    else if (open->bus != NULL)
        g_action_group_activate_action(actions, "connect", g_variant_new_string(open->bus));
    else if (open->recording != NULL)
        nt_workbench_open_recording(workbench, open->recording, open->channel);
    if (open->files != NULL && open->files[0] != NULL)
        nt_files_open(GTK_WINDOW(window), workbench, NT_OPEN_FILE,
                      (const char *const *)open->files);
}
