#include "app/apply/device-work.h"

#include "app/apply/report-dialog.h"
#include "app/apply/review-dialog.h"
#include "app/dialogs/dialog.h"
#include "app/widgets/feedback.h"
#include "core/base/error.h"

#include <glib/gi18n.h>

typedef struct {
    GtkWindow *window;
    NtSubject *subject;
    gboolean is_flagged; /* a write is confirmed, a restore restarts the node */
} Work;

static Work *work_new(GtkWindow *window, NtSubject *subject, gboolean is_flagged)
{
    Work *work = g_new(Work, 1);

    *work = (Work){g_object_ref(window), g_object_ref(subject), is_flagged};
    return work;
}

static void work_free(Work *work)
{
    g_object_unref(work->subject);
    g_object_unref(work->window);
    g_free(work);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Work, work_free)

gboolean nt_link_is_working(NtDeviceLink *link)
{
    return link != NULL && (nt_device_link_get_state(link) == NT_LINK_LOADING ||
                            nt_device_link_get_state(link) == NT_LINK_BUSY);
}

gboolean nt_subject_is_reachable(NtSubject *subject)
{
    NtDeviceLink *link = nt_subject_get_link(subject);

    return link != NULL && nt_subject_can_send(subject) && !nt_link_is_working(link) &&
           nt_device_link_get_state(link) != NT_LINK_LOST &&
           nt_device_link_get_state(link) != NT_LINK_WAITING;
}

/* Writing */

static void on_resume_chosen(GtkWindow *window, gboolean undo, NtReportDialog *dialog)
{
    nt_work_resume(window, nt_report_dialog_get_subject(dialog), undo);
}

void nt_work_show_incomplete(GtkWindow *window, NtSubject *subject)
{
    g_signal_connect_object(nt_report_dialog_present(window, subject), "resume",
                            G_CALLBACK(on_resume_chosen), window, G_CONNECT_SWAPPED);
}

static void tell_result(GtkWindow *window, NtSubject *subject, const NtReport *report)
{
    gboolean was_cancelled = g_error_matches(report->cause, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_autofree char *text = nt_report_describe(report);
    g_autofree char *paragraphs = nt_report_dup_paragraphs(report);

    if (report->outcome == NT_OUTCOME_INCOMPLETE &&
        nt_device_link_get_incomplete(nt_subject_get_link(subject)) != NULL)
        nt_work_show_incomplete(window, subject);
    else if (report->outcome != NT_OUTCOME_INCOMPLETE && (report->cause == NULL || was_cancelled))
        nt_toast(window, text);
    else
        nt_tell(window, _("Could Not Write the Settings"), paragraphs);
}

static void on_applied(GObject *link, GAsyncResult *result, gpointer data)
{
    g_autoptr(Work) work = data;
    g_autoptr(NtReport) report = nt_device_link_apply_finish(NT_DEVICE_LINK(link), result);

    if (!nt_dialog_is_open(work->window))
        return;
    if (!work->is_flagged && report->outcome == NT_OUTCOME_UNTOUCHED &&
        g_error_matches(report->cause, NT_ERROR, NT_ERROR_PERMISSION))
        nt_work_review(work->window, work->subject, NULL, NULL);
    else
        tell_result(work->window, work->subject, report);
}

void nt_work_write(GtkWindow *window, NtSubject *subject)
{
    nt_device_link_apply_async(nt_subject_get_link(subject), NULL, 0, on_applied,
                               work_new(window, subject, FALSE));
}

static void on_plan_accepted(GtkWindow *window, NtSubject *subject, NtConfig *file, guint flags)
{
    nt_device_link_apply_async(nt_subject_get_link(subject), file, flags, on_applied,
                               work_new(window, subject, TRUE));
}

void nt_work_review(GtkWindow *window, NtSubject *subject, NtConfig *file, const char *origin)
{
    g_signal_connect_object(nt_review_dialog_present(window, subject, file, origin, 0), "accepted",
                            G_CALLBACK(on_plan_accepted), window, G_CONNECT_SWAPPED);
}

void nt_work_resume(GtkWindow *window, NtSubject *subject, gboolean undo)
{
    nt_device_link_resume_async(nt_subject_get_link(subject), undo, on_applied,
                                work_new(window, subject, TRUE));
}

/* Reading */

static void read_anyway(gpointer window, gpointer subject, const char *answer)
{
    nt_device_link_load(nt_subject_get_link(subject));
}

void nt_work_read(GtkWindow *window, NtSubject *subject)
{
    static const NtAnswer answers[] = {
        {"read", N_("_Leave as It Is"), ADW_RESPONSE_DESTRUCTIVE},
        {0},
    };

    if (nt_device_link_get_incomplete(nt_subject_get_link(subject)) == NULL)
        nt_device_link_load(nt_subject_get_link(subject));
    else
        nt_ask(
            window, subject, _("Leave the Device Half-Way?"),
            _("Reading takes its mixture of old and new settings as it is, and the change can "
              "then no longer be finished or undone. Its former settings are among its backups."),
            answers, read_anyway);
}

/* Live mode */

static void on_live_write_failed(GtkWindow *window, const char *message)
{
    nt_tell(window, _("Live Mode Has Been Turned Off"), message);
}

static void start_live(GtkWindow *window, NtDeviceLink *link)
{
    g_signal_handlers_disconnect_by_func(link, on_live_write_failed, window);
    g_signal_connect_object(link, "live-write-failed", G_CALLBACK(on_live_write_failed), window,
                            G_CONNECT_SWAPPED);
    nt_device_link_set_live(link, TRUE);
}

static void write_and_start_live(gpointer window, gpointer subject, const char *answer)
{
    start_live(window, nt_subject_get_link(subject));
    nt_work_write(window, subject);
}

void nt_work_set_live(GtkWindow *window, NtSubject *subject, gboolean live)
{
    static const NtAnswer answers[] = {
        {"write", N_("_Write and Turn On"), ADW_RESPONSE_SUGGESTED},
        {0},
    };

    if (!live)
        nt_device_link_set_live(nt_subject_get_link(subject), FALSE);
    else if (!nt_config_is_modified(nt_subject_get_config(subject)))
        start_live(window, nt_subject_get_link(subject));
    else
        nt_ask(window, subject, _("Turn Live Mode On?"),
               _("Each edit then goes to the device as soon as it is finished. The changes that "
                 "are pending go first."),
               answers, write_and_start_live);
}

/* The flash */

static gboolean finish_flash(const Work *work, GAsyncResult *result, const char *heading)
{
    g_autoptr(GError) error = NULL;

    nt_device_link_finish(nt_subject_get_link(work->subject), result, &error);
    if (!nt_dialog_is_open(work->window))
        return FALSE;
    if (error != NULL && !g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        nt_tell(work->window, heading, error->message);
    return error == NULL;
}

static void on_stored(GObject *link, GAsyncResult *result, gpointer data)
{
    g_autoptr(Work) work = data;
    g_autofree char *text = g_strdup_printf(_("Node %u has stored its settings in flash"),
                                            nt_subject_get_node_id(work->subject));

    if (finish_flash(work, result, _("Could Not Store the Settings")))
        nt_toast(work->window, text);
}

void nt_work_store(GtkWindow *window, NtSubject *subject)
{
    nt_device_link_store_async(nt_subject_get_link(subject), on_stored,
                               work_new(window, subject, FALSE));
}

static void on_defaults_restored(GObject *link, GAsyncResult *result, gpointer data)
{
    g_autoptr(Work) work = data;
    g_autofree char *text =
        g_strdup_printf(work->is_flagged ? _("Node %u restarts with its factory settings")
                                         : _("Node %u gets its factory settings when it restarts"),
                        nt_subject_get_node_id(work->subject));

    if (finish_flash(work, result, _("Could Not Restore the Factory Settings")))
        nt_toast(work->window, text);
}

static void restore_defaults(gpointer window, gpointer subject, const char *answer)
{
    gboolean restart = g_str_equal(answer, "now");

    nt_device_link_restore_defaults_async(nt_subject_get_link(subject), restart,
                                          on_defaults_restored, work_new(window, subject, restart));
}

void nt_work_restore_defaults(GtkWindow *window, NtSubject *subject)
{
    static const NtAnswer answers[] = {
        {"later", N_("Restore at _Next Start"), ADW_RESPONSE_DESTRUCTIVE},
        {"now", N_("_Restore and Restart"), ADW_RESPONSE_DESTRUCTIVE},
        {0},
    };
    const NtProfile *profile = nt_datasheet_get_profile(nt_subject_get_datasheet(subject));
    gboolean restarts_anyway = nt_profile_get_timing(profile)->restore_resets;
    g_autofree char *heading = g_strdup_printf(_("Restore the Factory Settings of Node %u?"),
                                               nt_subject_get_node_id(subject));

    nt_ask(window, subject, heading,
           _("The device forgets every setting, those in its flash too. A backup of what it holds "
             "now is saved first."),
           restarts_anyway ? &answers[1] : answers, restore_defaults);
}
