#include "app/lss/lss-dialog.h"

#include "app/dialogs/dialog.h"
#include "app/dialogs/help.h"
#include "app/lss/lss-finder.h"
#include "app/lss/lss-form.h"
#include "app/lss/lss-steps.h"
#include "app/widgets/shorthand.h"
#include "core/base/error.h"
#include "core/can/interface.h"

#include <glib/gi18n.h>

struct _NtLssDialog {
    AdwWindow parent_instance;

    GtkWidget *cancel;
    GtkWidget *back;
    GtkWidget *change;
    GtkWidget *close;
    GtkStack *pages;
    NtLssFinder *finder;
    NtLssForm *form;
    NtLssSteps *steps;
    GtkWidget *result;
    GtkImage *result_icon;
    GtkLabel *result_title;
    GtkLabel *result_text;

    NtWorkbench *workbench;
    NtSession *session;
    NtLssRunner *runner;
    gboolean has_finder;
    gboolean can_retry;
};

G_DEFINE_FINAL_TYPE(NtLssDialog, nt_lss_dialog, ADW_TYPE_WINDOW)

static gboolean shows(NtLssDialog *self, gpointer page)
{
    return gtk_stack_get_visible_child(self->pages) == page;
}

static void update_buttons(NtLssDialog *self)
{
    gboolean is_over = shows(self, self->result);
    gboolean goes_back = is_over ? self->can_retry : shows(self, self->form) && self->has_finder;

    gtk_widget_set_visible(self->back, goes_back);
    gtk_widget_set_visible(self->cancel, !is_over && !goes_back);
    gtk_widget_set_visible(self->change, shows(self, self->form));
    gtk_widget_set_sensitive(self->change,
                             shows(self, self->form) && nt_lss_form_is_complete(self->form));
    gtk_widget_set_visible(self->close, is_over);
}

static void show_page(NtLssDialog *self, gpointer page)
{
    gtk_stack_set_visible_child(self->pages, page);
    nt_dialog_set_busy(self, page == self->steps);
    gtk_widget_set_sensitive(self->cancel, TRUE);
    update_buttons(self);
    if (page == self->form)
        gtk_widget_grab_focus(page);
    else if (page == self->result)
        gtk_widget_grab_focus(self->close);
}

static void show_result(NtLssDialog *self, const char *icon, const char *title, const char *text)
{
    gtk_image_set_from_icon_name(self->result_icon, icon);
    nt_label_update(self->result_title, title);
    nt_label_update(self->result_text, text);
    show_page(self, self->result);
}

static guint count_unstored(NtLssDialog *self, const NtLssDevice *device)
{
    NtSubject *subject = nt_workbench_find_node(self->workbench, device->node_id);
    NtDeviceLink *link = subject != NULL ? nt_subject_get_link(subject) : NULL;

    return link != NULL ? nt_device_link_count_unstored(link) : 0;
}

static void show_form(NtLssDialog *self, const NtLssDevice *device, NtDatasheet *datasheet)
{
    NtLssPlan plan = {.device = *device, .datasheet = datasheet};
    g_autoptr(GError) error = NULL;

    self->can_retry = FALSE;
    if (nt_lss_plan_check(&plan, NULL, &error)) {
        nt_lss_form_set_unstored(self->form, count_unstored(self, device));
        nt_lss_form_set_device(self->form, nt_session_get_monitor(self->session), device, datasheet,
                               FALSE);
        show_page(self, self->form);
    } else if (g_error_matches(error, NT_ERROR, NT_ERROR_WRONG_KIND)) {
        show_result(self, "dialog-information-symbolic", _("Set on the Device Itself"),
                    error->message);
    } else {
        show_result(self, "dialog-warning-symbolic", _("Faulty Profile"), error->message);
    }
}

static void on_chosen(NtLssDialog *self, const NtLssDevice *device)
{
    g_autoptr(NtDatasheet) match = nt_library_match(nt_library_get_default(), &device->identity);

    show_form(self, device, match);
}

static void on_back(NtLssDialog *self)
{
    show_page(self, shows(self, self->result) ? (gpointer)self->form : self->finder);
}

/* The change */

static void on_change(NtLssDialog *self)
{
    const NtLssPlan *plan = nt_lss_form_get_plan(self->form);

    if (!nt_lss_form_is_complete(self->form))
        return;
    nt_lss_steps_clear(self->steps);
    show_page(self, self->steps);
    nt_lss_runner_commission(self->runner, plan);
}

static void on_progress(NtLssDialog *self, const NtProgress *progress)
{
    if (shows(self, self->steps))
        nt_lss_steps_add(self->steps, progress);
}

static void on_paused(NtLssDialog *self, const NtLssPause *pause)
{
    nt_lss_steps_pause(self->steps, pause);
}

static void follow_device(NtLssDialog *self, guint8 former_id, guint8 node_id)
{
    if (nt_workbench_get_session(self->workbench) != self->session)
        return;

    /* An EDS that the user chose belongs to the device, not to its old ID. */
    NtMonitor *monitor = nt_session_get_monitor(self->session);
    NtNode *old = nt_monitor_find_node(monitor, former_id);
    gboolean has_moved = old != NULL && node_id != former_id;
    if (has_moved && nt_node_has_assigned_datasheet(old)) {
        nt_monitor_assign_datasheet(monitor, node_id, nt_node_get_datasheet(old));
        nt_monitor_assign_datasheet(monitor, former_id, NULL);
    }

    NtSubject *subject = nt_workbench_find_node(self->workbench, node_id);
    if (subject != NULL)
        nt_workbench_show_subject(self->workbench, subject);
    if (has_moved)
        nt_workbench_forget_node(self->workbench, former_id);
}

static void show_success(NtLssDialog *self, const NtLssOutcome *outcome)
{
    g_autofree char *rate = nt_bit_rate_format(outcome->bit_rate);
    g_autofree char *title =
        outcome->bit_rate != 0 ? g_strdup_printf(_("Node %u at %s"), outcome->device.node_id, rate)
                               : g_strdup_printf(_("Node %u"), outcome->device.node_id);

    show_result(self, "emblem-ok-symbolic", title,
                _("The device has stored its node ID and bit rate, and answers with them."));
}

static void on_ended(NtLssDialog *self, const NtLssOutcome *outcome, const GError *error)
{
    NtLssPlan plan = *nt_lss_form_get_plan(self->form);

    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
        show_page(self, self->form);
        return;
    }
    if (outcome->found && nt_lss_device_has_node_id(&outcome->device))
        follow_device(self, outcome->former_node_id, outcome->device.node_id);

    self->can_retry = error != NULL;
    if (error == NULL) {
        show_success(self, outcome);
        return;
    }
    nt_lss_form_set_device(self->form, nt_session_get_monitor(self->session), &outcome->device,
                           plan.datasheet, g_error_matches(error, NT_ERROR, NT_ERROR_NOT_FOUND));
    show_result(self, "dialog-warning-symbolic", _("The Change Was Not Completed"), error->message);
}

/* The window */

/* A change has to come to its end, and the user has to see how it ended. */
static gboolean nt_lss_dialog_close_request(GtkWindow *window)
{
    NtLssDialog *self = NT_LSS_DIALOG(window);

    nt_lss_runner_cancel(self->runner);
    if (!shows(self, self->steps))
        return GTK_WINDOW_CLASS(nt_lss_dialog_parent_class)->close_request(window);

    gtk_widget_set_sensitive(self->cancel, FALSE);
    return GDK_EVENT_STOP;
}

void nt_lss_dialog_present(GtkWindow *parent, NtWorkbench *workbench, NtNode *node)
{
    NtLssDialog *self = g_object_new(NT_TYPE_LSS_DIALOG, NULL);

    self->workbench = g_object_ref(workbench);
    self->session = g_object_ref(nt_workbench_get_session(workbench));
    self->runner = nt_lss_runner_new(nt_session_get_client(self->session));
    g_signal_connect_swapped(self->runner, "progress", G_CALLBACK(on_progress), self);
    g_signal_connect_swapped(self->runner, "paused", G_CALLBACK(on_paused), self);
    g_signal_connect_swapped(self->runner, "ended", G_CALLBACK(on_ended), self);

    self->has_finder = node == NULL;
    if (node != NULL) {
        show_form(self, &(NtLssDevice){nt_node_get_id(node), *nt_node_get_identity(node)},
                  nt_node_get_datasheet(node));
    } else {
        gtk_window_set_title(GTK_WINDOW(self), _("Give a Device a Node ID"));
        show_page(self, self->finder);
        nt_lss_finder_start(self->finder, self->runner);
    }
    nt_dialog_present(self, parent);
}

static void nt_lss_dialog_dispose(GObject *object)
{
    NtLssDialog *self = NT_LSS_DIALOG(object);

    if (self->runner != NULL) {
        nt_lss_runner_cancel(self->runner);
        g_signal_handlers_disconnect_by_data(self->runner, self);
    }
    g_clear_object(&self->runner);
    g_clear_object(&self->session);
    g_clear_object(&self->workbench);
    G_OBJECT_CLASS(nt_lss_dialog_parent_class)->dispose(object);
}

static void nt_lss_dialog_class_init(NtLssDialogClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = nt_lss_dialog_dispose;
    GTK_WINDOW_CLASS(klass)->close_request = nt_lss_dialog_close_request;
    g_type_ensure(NT_TYPE_LSS_FINDER);
    g_type_ensure(NT_TYPE_LSS_FORM);
    g_type_ensure(NT_TYPE_LSS_STEPS);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "lss-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, NtLssDialog, cancel);
    gtk_widget_class_bind_template_child(widget_class, NtLssDialog, back);
    gtk_widget_class_bind_template_child(widget_class, NtLssDialog, change);
    gtk_widget_class_bind_template_child(widget_class, NtLssDialog, close);
    gtk_widget_class_bind_template_child(widget_class, NtLssDialog, pages);
    gtk_widget_class_bind_template_child(widget_class, NtLssDialog, finder);
    gtk_widget_class_bind_template_child(widget_class, NtLssDialog, form);
    gtk_widget_class_bind_template_child(widget_class, NtLssDialog, steps);
    gtk_widget_class_bind_template_child(widget_class, NtLssDialog, result);
    gtk_widget_class_bind_template_child(widget_class, NtLssDialog, result_icon);
    gtk_widget_class_bind_template_child(widget_class, NtLssDialog, result_title);
    gtk_widget_class_bind_template_child(widget_class, NtLssDialog, result_text);
    gtk_widget_class_bind_template_callback(widget_class, update_buttons);
    gtk_widget_class_bind_template_callback(widget_class, on_chosen);
    gtk_widget_class_bind_template_callback(widget_class, on_back);
    gtk_widget_class_bind_template_callback(widget_class, on_change);
}

static void nt_lss_dialog_init(NtLssDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    nt_help_offer(self, NT_HELP_CHANGE_NODE_ID);
}
