#include "app/window/closing.h"

#include "app/dialogs/dialog.h"
#include "app/window/saving.h"

#include <glib/gi18n.h>

#define LEAVING_KEY "nt-leaving"
#define POLL_PERIOD_MS 50

typedef gboolean (*SubjectTest)(NtSubject *subject);

static gboolean is_modified(NtSubject *subject)
{
    return nt_subject_get_config(subject) != NULL &&
           nt_config_is_modified(nt_subject_get_config(subject));
}

/* Edits of a recorded node are only tried, and have nowhere to go. */
static gboolean has_unwritten_edits(NtSubject *subject)
{
    return nt_subject_get_link(subject) != NULL && is_modified(subject);
}

static gboolean would_lose_edits(NtSubject *subject)
{
    return nt_subject_get_link(subject) != NULL &&
           !nt_device_link_keep_edits(nt_subject_get_link(subject));
}

static gboolean is_busy(NtSubject *subject)
{
    return nt_subject_get_link(subject) != NULL &&
           nt_device_link_get_state(nt_subject_get_link(subject)) == NT_LINK_BUSY;
}

static gboolean is_live(NtSubject *subject)
{
    return nt_subject_get_link(subject) != NULL &&
           nt_device_link_get_live(nt_subject_get_link(subject));
}

static gboolean is_incomplete(NtSubject *subject)
{
    return nt_subject_get_link(subject) != NULL &&
           nt_device_link_get_incomplete(nt_subject_get_link(subject)) != NULL;
}

/* The subjects are borrowed. */
static GPtrArray *list_where(GListModel *subjects, SubjectTest holds)
{
    GPtrArray *found = g_ptr_array_new();

    for (guint i = 0; i < g_list_model_get_n_items(subjects); i++) {
        g_autoptr(NtSubject) subject = g_list_model_get_item(subjects, i);
        if (holds(subject))
            g_ptr_array_add(found, subject);
    }
    return found;
}

static GPtrArray *list_nodes(NtWindow *self, SubjectTest holds)
{
    return list_where(nt_workbench_get_nodes(nt_window_get_workbench(self)), holds);
}

/* "5, 9" */
static char *join_node_ids(const GPtrArray *nodes)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < nodes->len; i++)
        g_string_append_printf(text, "%s%u", i > 0 ? ", " : "",
                               nt_subject_get_node_id(g_ptr_array_index(nodes, i)));
    return g_string_free(text, FALSE);
}

/* Files */

static void ask_about_file(NtWindow *self, NtSubject *subject, NtAnsweredFunc answered)
{
    static const NtAnswer answers[] = {
        {"discard", N_("_Discard"), ADW_RESPONSE_DESTRUCTIVE},
        {"save", N_("_Save"), ADW_RESPONSE_SUGGESTED},
        {0},
    };
    g_autoptr(GArray) changes = nt_config_list_changes(nt_subject_get_config(subject));
    g_autofree char *body = g_strdup_printf(
        ngettext("%s has %u change, which is lost unless you save it.",
                 "%s has %u changes, which are lost unless you save them.", changes->len),
        nt_subject_get_title(subject), changes->len);

    nt_workbench_show_subject(nt_window_get_workbench(self), subject);
    nt_ask(self, subject, _("Save the Changes?"), body, answers, answered);
}

static void remove_file(NtWindow *self, NtSubject *subject)
{
    /* Whatever still holds the file must find nothing to keep as a draft. */
    nt_config_revert(nt_subject_get_config(subject));
    nt_config_file_discard_draft(nt_subject_get_file(subject));
    nt_workbench_remove_file(nt_window_get_workbench(self), subject);
}

static void on_file_answer(gpointer self, gpointer subject, const char *answer)
{
    if (g_str_equal(answer, "save"))
        nt_window_save(self, subject, remove_file);
    else
        remove_file(self, subject);
}

void nt_window_close_file(NtWindow *self, NtSubject *subject)
{
    nt_window_finish_typing(self);
    if (nt_window_is_saving(self))
        nt_window_after_saving(self, subject, nt_window_close_file);
    else if (is_modified(subject))
        ask_about_file(self, subject, on_file_answer);
    else
        remove_file(self, subject);
}

/* The bus */

typedef struct {
    NtLeaveFunc leave;
    GVariant *parameter;
    GtkWindow *waiting; /* the dialog that is up while a device is busy */
    guint n_other_dialogs;
    guint timer;
} Leaving;

static void free_leaving(gpointer data)
{
    Leaving *leaving = data;

    g_clear_handle_id(&leaving->timer, g_source_remove);
    g_clear_pointer(&leaving->parameter, g_variant_unref);
    g_clear_weak_pointer(&leaving->waiting);
    g_free(leaving);
}

static void leave_now(gpointer self)
{
    Leaving *leaving = g_object_steal_data(self, LEAVING_KEY);

    if (leaving == NULL)
        return;

    /* No write may begin while the next bus is being opened, or edits are being discarded. */
    g_autoptr(GPtrArray) live = list_nodes(self, is_live);
    for (guint i = 0; i < live->len; i++)
        nt_device_link_set_live(nt_subject_get_link(g_ptr_array_index(live, i)), FALSE);
    leaving->leave(self, leaving->parameter);
    free_leaving(leaving);
}

static void drop_edits_and_leave(gpointer self, gpointer about, const char *answer)
{
    g_autoptr(GPtrArray) nodes = list_nodes(self, would_lose_edits);

    /* Live mode must not take that for an edit. */
    for (guint i = 0; i < nodes->len; i++) {
        NtSubject *node = g_ptr_array_index(nodes, i);

        nt_device_link_set_live(nt_subject_get_link(node), FALSE);
        if (is_modified(node))
            nt_config_revert(nt_subject_get_config(node));
    }
    leave_now(self);
}

static void ask_about_drafts(gpointer self, gpointer about, const char *answer)
{
    static const NtAnswer answers[] = {
        {"discard", N_("_Discard"), ADW_RESPONSE_DESTRUCTIVE},
        {0},
    };
    g_autoptr(GPtrArray) nodes = list_nodes(self, would_lose_edits);
    g_autofree char *ids = join_node_ids(nodes);
    g_autofree char *body = g_strdup_printf(
        ngettext("Node %s has changes that cannot be kept for later, as the disk is full or "
                 "read-only. Make room, or save them to another disk first.",
                 "Nodes %s have changes that cannot be kept for later, as the disk is full or "
                 "read-only. Make room, or save them to another disk first.",
                 nodes->len),
        ids);

    if (nodes->len == 0)
        leave_now(self);
    else
        nt_ask(self, NULL, _("Lose the Changes?"), body, answers, drop_edits_and_leave);
}

static void ask_about_incomplete(NtWindow *self)
{
    static const NtAnswer answers[] = {
        {"leave", N_("_Leave for Now"), ADW_RESPONSE_DESTRUCTIVE},
        {0},
    };
    g_autoptr(GPtrArray) nodes = list_nodes(self, is_incomplete);
    g_autofree char *ids = join_node_ids(nodes);
    g_autofree char *body = g_strdup_printf(
        ngettext("Node %s goes on running with a mixture of old and new settings. The change can "
                 "be finished or undone when it is next shown.",
                 "Nodes %s go on running with a mixture of old and new settings. The changes can "
                 "be finished or undone when each is next shown.",
                 nodes->len),
        ids);

    if (nodes->len == 0)
        ask_about_drafts(self, NULL, NULL);
    else
        nt_ask(self, NULL, _("Leave the Device Half-Way?"), body, answers, ask_about_drafts);
}

static gboolean poll_work(gpointer data)
{
    Leaving *leaving = g_object_get_data(data, LEAVING_KEY);
    gboolean stays = leaving->waiting == NULL || !nt_dialog_is_open(leaving->waiting) ||
                     !nt_dialog_is_open(data);
    g_autoptr(GPtrArray) busy = stays ? NULL : list_nodes(data, is_busy);

    if (busy != NULL && busy->len > 0)
        return G_SOURCE_CONTINUE;

    leaving->timer = 0;
    if (!stays) {
        gtk_window_destroy(leaving->waiting);
        /* A result that has to be read keeps the window as it is. */
        if (nt_dialog_count_over(data) <= leaving->n_other_dialogs)
            ask_about_incomplete(data);
    }
    return G_SOURCE_REMOVE;
}

static void cancel_work(NtWindow *self, GtkWidget *button)
{
    g_autoptr(GPtrArray) busy = list_nodes(self, is_busy);

    for (guint i = 0; i < busy->len; i++)
        nt_device_link_cancel(nt_subject_get_link(g_ptr_array_index(busy, i)));
    gtk_widget_set_sensitive(button, FALSE);
}

static void wait_for_work(NtWindow *self, Leaving *leaving)
{
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(NT_UI_PATH "waiting-dialog.ui");

    leaving->n_other_dialogs = nt_dialog_count_over(self);
    g_set_weak_pointer(&leaving->waiting, GTK_WINDOW(gtk_builder_get_object(builder, "dialog")));
    g_signal_connect_object(gtk_builder_get_object(builder, "stop_button"), "clicked",
                            G_CALLBACK(cancel_work), self, G_CONNECT_SWAPPED);
    nt_dialog_show_over(leaving->waiting, self);
    leaving->timer = g_timeout_add(POLL_PERIOD_MS, poll_work, self);
}

void nt_window_leave_bus(NtWindow *self, NtLeaveFunc leave, GVariant *parameter)
{
    GtkWindow *working = nt_dialog_find_busy(self);
    if (working != NULL) {
        nt_tell(working, _("A Device Is Being Changed"),
                _("Leaving now could leave it with a node ID or bit rate that nobody knows. Let "
                  "the change end, or cancel it, and try again."));
        return;
    }

    const Leaving *former = g_object_get_data(G_OBJECT(self), LEAVING_KEY);
    g_autoptr(GPtrArray) busy = list_nodes(self, is_busy);
    Leaving *leaving = g_new0(Leaving, 1);

    if (former != NULL && former->waiting != NULL)
        gtk_window_destroy(former->waiting);
    leaving->leave = leave;
    leaving->parameter = parameter != NULL ? g_variant_ref(parameter) : NULL;
    g_object_set_data_full(G_OBJECT(self), LEAVING_KEY, leaving, free_leaving);
    if (busy->len > 0)
        wait_for_work(self, leaving);
    else
        ask_about_incomplete(self);
}

/* The window */

static void on_nodes_answer(gpointer self, gpointer about, const char *answer)
{
    g_autoptr(GPtrArray) nodes = list_nodes(self, has_unwritten_edits);

    for (guint i = 0; g_str_equal(answer, "discard") && i < nodes->len; i++)
        nt_config_revert(nt_subject_get_config(g_ptr_array_index(nodes, i)));
    gtk_window_destroy(self);
}

static void ask_about_nodes(NtWindow *self)
{
    static const NtAnswer answers[] = {
        {"discard", N_("_Discard"), ADW_RESPONSE_DESTRUCTIVE},
        {"keep", N_("_Keep for Later"), ADW_RESPONSE_SUGGESTED},
        {0},
    };
    g_autoptr(GPtrArray) nodes = list_nodes(self, has_unwritten_edits);
    g_autofree char *ids = join_node_ids(nodes);
    g_autofree char *body = g_strdup_printf(
        ngettext("Node %s has changes that are not on the device. If you keep them, they come back "
                 "when it is next shown.",
                 "Nodes %s have changes that are not on the devices. If you keep them, they come "
                 "back when each is next shown.",
                 nodes->len),
        ids);

    if (nodes->len == 0)
        gtk_window_destroy(GTK_WINDOW(self));
    else
        nt_ask(self, NULL, _("Close Without Writing?"), body, answers, on_nodes_answer);
}

static void ask_about_work(NtWindow *self, GVariant *parameter);

static void go_on_closing(NtWindow *self, NtSubject *subject)
{
    ask_about_work(self, NULL);
}

static void on_closing_answer(gpointer self, gpointer subject, const char *answer)
{
    if (g_str_equal(answer, "save")) {
        nt_window_save(self, subject, go_on_closing);
    } else {
        remove_file(self, subject);
        ask_about_work(self, NULL);
    }
}

static void ask_about_work(NtWindow *self, GVariant *parameter)
{
    g_autoptr(GPtrArray) files =
        list_where(nt_workbench_get_files(nt_window_get_workbench(self)), is_modified);

    if (nt_window_is_saving(self))
        nt_window_after_saving(self, NULL, go_on_closing);
    else if (files->len > 0)
        ask_about_file(self, g_ptr_array_index(files, 0), on_closing_answer);
    else
        ask_about_nodes(self);
}

void nt_window_ask_to_close(NtWindow *self)
{
    nt_window_finish_typing(self);
    nt_window_leave_bus(self, ask_about_work, NULL);
}
