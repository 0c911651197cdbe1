#include "app/bus/interface-dialog.h"

#include "app/dialogs/dialog.h"
#include "app/dialogs/help.h"
#include "app/widgets/feedback.h"
#include "app/widgets/shorthand.h"
#include "core/base/error.h"
#include "core/can/interface.h"

#include <glib/gi18n.h>

#define USUAL_BIT_RATE 125000

/* One change on its way from the first question to the result. Counted by reference. */
typedef struct {
    GtkWindow *parent;
    NtInterface interface;
    NtInterfaceChange change;
    gboolean as_admin;
} Job;

static Job *job_new(GtkWindow *parent, const char *name, NtInterfaceAction action)
{
    Job *job = g_atomic_rc_box_new0(Job);

    g_set_weak_pointer(&job->parent, parent);
    g_strlcpy(job->interface.name, name, sizeof job->interface.name);
    job->change = (NtInterfaceChange){.name = job->interface.name, .action = action};
    return job;
}

static void job_clear(gpointer data)
{
    g_clear_weak_pointer(&((Job *)data)->parent);
}

static void job_unref(Job *job)
{
    g_atomic_rc_box_release_full(job, job_clear);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Job, job_unref)

/* `done` is given a reference to the job. */
static void run(Job *job, GTaskThreadFunc work, GAsyncReadyCallback done)
{
    g_autoptr(GTask) task = g_task_new(NULL, NULL, done, g_atomic_rc_box_acquire(job));
    g_task_set_task_data(task, job, NULL);
    g_task_run_in_thread(task, work);
}

static void end_task(GTask *task, GError *error)
{
    if (error != NULL)
        g_task_return_error(task, error);
    else
        g_task_return_boolean(task, TRUE);
}

static void release_job(gpointer job, GClosure *closure)
{
    job_unref(job);
}

static AdwMessageDialog *dialog_new(Job *job, const char *heading, const char *body,
                                    GtkWidget *child, GCallback on_response)
{
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(adw_message_dialog_new(NULL, heading, body));

    nt_help_offer(dialog, NT_HELP_CONNECT);
    adw_message_dialog_set_extra_child(dialog, child);
    adw_message_dialog_add_response(dialog, "close", _("_Cancel"));
    g_signal_connect_data(dialog, "response", on_response, g_atomic_rc_box_acquire(job),
                          release_job, 0);
    return dialog;
}

static void offer(AdwMessageDialog *dialog, const char *response, const char *label)
{
    adw_message_dialog_add_response(dialog, response, label);
    adw_message_dialog_set_default_response(dialog, response);
}

/* Making the change */

static void change_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    const Job *job = data;
    GError *error = NULL;

    if (job->as_admin)
        nt_interface_change_as_admin(&job->change, NULL, &error);
    else
        nt_interface_change(&job->change, &error);
    end_task(task, error);
}

static void on_changed(GObject *source, GAsyncResult *result, gpointer data);

static void on_permission_response(AdwMessageDialog *dialog, const char *response, Job *job)
{
    if (g_str_equal(response, "admin")) {
        job->as_admin = TRUE;
        run(job, change_in_thread, on_changed);
    } else if (g_str_equal(response, "copy") && job->parent != NULL) {
        g_autofree char *command = nt_interface_change_command(&job->change);
        gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(job->parent)), command);
        nt_toast(job->parent, _("Copied. Paste the command into a terminal."));
    }
}

static void explain_permission(Job *job)
{
    g_autofree char *command = nt_interface_change_command(&job->change);
    g_autofree char *body = g_strdup_printf(
        _("Only an administrator may set up %s. Run this in a terminal; Nodetune follows the "
          "change by itself."),
        job->change.name);
    GtkWidget *label = nt_label_new(command, "monospace card command");

    g_object_set(label, "selectable", TRUE, "focusable", FALSE, "wrap", TRUE, NULL);
    AdwMessageDialog *dialog =
        dialog_new(job, _("Permission Needed"), body, label, G_CALLBACK(on_permission_response));
    offer(dialog, "copy", _("Co_py Command"));
    if (nt_interface_can_ask_admin())
        offer(dialog, "admin", _("_Authenticate…"));
    nt_dialog_show_over(dialog, job->parent);
}

static void on_changed(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(Job) job = data;
    g_autoptr(GError) error = NULL;

    g_task_propagate_boolean(G_TASK(result), &error);
    if (job->parent == NULL)
        return;

    if (g_error_matches(error, NT_ERROR, NT_ERROR_PERMISSION) && !job->as_admin) {
        explain_permission(job);
    } else if (!nt_toast_error(job->parent, error)) {
        g_autofree char *rate = nt_bit_rate_format(job->change.bit_rate);
        g_autofree char *text = job->change.action == NT_INTERFACE_SET_BIT_RATE
                                    ? g_strdup_printf(_("%s runs at %s"), job->change.name, rate)
                                    : g_strdup_printf(_("%s is up"), job->change.name);
        nt_toast(job->parent, text);
    }
}

void nt_interface_restart(GtkWindow *parent, const char *name)
{
    g_autoptr(Job) job = job_new(parent, name, NT_INTERFACE_RESTART);
    run(job, change_in_thread, on_changed);
}

/* Asking for the bit rate */

static void on_rate_response(AdwMessageDialog *dialog, const char *response, Job *job)
{
    if (!g_str_equal(response, "set"))
        return;

    gsize n_rates = 0;
    GtkDropDown *chooser = GTK_DROP_DOWN(adw_message_dialog_get_extra_child(dialog));
    job->change.bit_rate = nt_standard_bit_rates(&n_rates)[gtk_drop_down_get_selected(chooser)];
    run(job, change_in_thread, on_changed);
}

static GtkWidget *rate_chooser_new(guint32 present)
{
    gsize n_rates = 0;
    const guint32 *rates = nt_standard_bit_rates(&n_rates);
    GtkStringList *names = gtk_string_list_new(NULL);
    GtkWidget *chooser = gtk_drop_down_new(G_LIST_MODEL(names), NULL);

    for (gsize i = 0; i < n_rates; i++) {
        gtk_string_list_take(names, nt_bit_rate_format(rates[i]));
        if (rates[i] == (present != 0 ? present : USUAL_BIT_RATE))
            gtk_drop_down_set_selected(GTK_DROP_DOWN(chooser), i);
    }
    gtk_widget_set_name(chooser, "bit_rate");
    nt_widget_set_accessible_name(chooser, _("Bit rate"));
    return chooser;
}

static void query_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Job *job = data;
    NtInterface found = {0};
    GError *error = NULL;

    if (nt_interface_query(job->change.name, &found, &error))
        job->interface = found;
    end_task(task, error);
}

static void on_queried(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(Job) job = data;
    g_autoptr(GError) error = NULL;

    g_task_propagate_boolean(G_TASK(result), &error);
    if (job->parent == NULL || nt_toast_error(job->parent, error))
        return;
    if (job->interface.is_virtual) {
        job->change.action = NT_INTERFACE_BRING_UP;
        run(job, change_in_thread, on_changed);
        return;
    }

    g_autofree char *heading = g_strdup_printf(_("Bit Rate of %s"), job->change.name);
    AdwMessageDialog *dialog =
        dialog_new(job, heading,
                   _("This changes the adapter, not the devices. At another rate than theirs it "
                     "disturbs the whole bus."),
                   rate_chooser_new(job->interface.bit_rate), G_CALLBACK(on_rate_response));
    offer(dialog, "set", _("_Set Bit Rate"));
    adw_message_dialog_set_response_appearance(dialog, "set", ADW_RESPONSE_SUGGESTED);
    nt_dialog_show_over(dialog, job->parent);
}

void nt_interface_dialog_present(GtkWindow *parent, const char *name)
{
    g_autoptr(Job) job = job_new(parent, name, NT_INTERFACE_SET_BIT_RATE);
    run(job, query_in_thread, on_queried);
}
