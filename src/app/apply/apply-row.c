#include "app/apply/apply-row.h"

#include "app/apply/device-work.h"
#include "app/apply/report-dialog.h"
#include "app/apply/review-dialog.h"
#include "app/widgets/shorthand.h"
#include "core/base/error.h"
#include "core/config/identity.h"

#include <glib/gi18n.h>

/* What the row's button leads to. */
typedef enum {
    OFFER_PLAN,
    OFFER_CONFIRM,
    OFFER_FORCE,
    OFFER_RESUME,
} Offer;

struct _NtApplyRow {
    GtkListBoxRow parent_instance;

    NtSubject *node;
    NtSubject *file;
    gboolean locked;

    NtRowState state;
    NtRowJob job;
    NtApplyFlags flags;
    gboolean awaits_link; /* it is working, and the node's settings have to be read first */
    gboolean has_asked_to_read;
    gboolean is_applied;
    char *result;
    Offer offer;

    GtkCheckButton *check;
    GtkLabel *title;
    GtkImage *icon;
    GtkLabel *status;
    GtkProgressBar *progress;
    GtkButton *button;
};

G_DEFINE_FINAL_TYPE(NtApplyRow, nt_apply_row, GTK_TYPE_LIST_BOX_ROW)

static guint changed_signal;

static NtDeviceLink *get_link(NtApplyRow *self)
{
    return nt_subject_get_link(self->node);
}

static gboolean is_other_product(NtApplyRow *self)
{
    return self->file != NULL &&
           !nt_identity_check_product(nt_node_get_identity(nt_subject_get_node(self->node)),
                                      nt_subject_get_node_id(self->node),
                                      nt_subject_get_datasheet(self->file), NULL);
}

static const char *describe_state(NtApplyRow *self)
{
    NtConfig *config = nt_subject_get_config(self->node);

    if (self->state == NT_ROW_QUEUED)
        return _("Waiting for its turn");
    if (self->state == NT_ROW_WORKING)
        return nt_device_link_get_status(get_link(self));
    if (self->result != NULL)
        return self->result;
    if (nt_node_is_lost(nt_subject_get_node(self->node)))
        return _("Cannot be reached");
    if (is_other_product(self))
        return _("Another product than the file is for");
    if (config != NULL && nt_config_is_modified(config))
        return _("Has edits of its own, which stay pending");
    return NULL;
}

static void show(NtApplyRow *self)
{
    static const char *const offers[] = {
        [OFFER_PLAN] = N_("Plan…"),
        [OFFER_CONFIRM] = N_("Confirm…"),
        [OFFER_FORCE] = N_("Apply Anyway…"),
        [OFFER_RESUME] = N_("Finish or Undo…"),
    };
    gboolean has_failed = self->state == NT_ROW_FAILED;

    nt_label_printf(self->title, _("Node %u · %s"), nt_subject_get_node_id(self->node),
                    nt_subject_get_title(self->node));
    nt_widget_set_accessible_name(self->check, gtk_label_get_text(self->title));
    nt_label_show(self->status, describe_state(self));
    nt_widget_set_class(self->status, "dim-label", !has_failed);

    gtk_widget_set_visible(GTK_WIDGET(self->icon), has_failed || self->state == NT_ROW_SUCCEEDED);
    gtk_image_set_from_icon_name(self->icon,
                                 has_failed ? "dialog-error-symbolic" : "emblem-ok-symbolic");
    nt_widget_set_accessible_name(self->icon, has_failed ? _("Failed") : _("Done"));
    nt_widget_set_class(self->icon, "error", has_failed);
    nt_widget_set_class(self->icon, "success", !has_failed);

    gtk_widget_set_visible(GTK_WIDGET(self->progress), self->state == NT_ROW_WORKING);
    if (self->state == NT_ROW_WORKING)
        gtk_progress_bar_set_fraction(self->progress, nt_device_link_get_progress(get_link(self)));

    gtk_button_set_label(self->button, _(offers[self->offer]));
    gtk_widget_set_sensitive(GTK_WIDGET(self->button), !self->locked && self->file != NULL);
    gtk_widget_set_sensitive(GTK_WIDGET(self->check), !self->locked);
}

static void announce(NtApplyRow *self)
{
    show(self);
    g_signal_emit(self, changed_signal, 0);
}

static void end_work(NtApplyRow *self, NtRowState state, const char *result)
{
    g_free(self->result);
    self->result = g_strdup(result);
    self->state = state;
    self->awaits_link = FALSE;
    announce(self);
}

/* The work */

static Offer choose_offer(NtApplyRow *self, const NtReport *report)
{
    if (nt_device_link_get_incomplete(get_link(self)) != NULL)
        return OFFER_RESUME;
    if (g_error_matches(report->cause, NT_ERROR, NT_ERROR_WRONG_KIND))
        return OFFER_FORCE;
    return g_error_matches(report->cause, NT_ERROR, NT_ERROR_PERMISSION) ? OFFER_CONFIRM
                                                                         : OFFER_PLAN;
}

static void on_applied(GObject *link, GAsyncResult *result, gpointer data)
{
    g_autoptr(NtApplyRow) self = data;
    g_autoptr(NtReport) report = nt_device_link_apply_finish(NT_DEVICE_LINK(link), result);
    g_autofree char *text = nt_report_describe(report);

    if (gtk_widget_get_root(GTK_WIDGET(self)) == NULL)
        return;
    self->is_applied = report->outcome == NT_OUTCOME_APPLIED;
    self->offer = choose_offer(self, report);
    end_work(self, self->is_applied ? NT_ROW_SUCCEEDED : NT_ROW_FAILED, text);
}

static void on_stored(GObject *link, GAsyncResult *result, gpointer data)
{
    g_autoptr(NtApplyRow) self = data;
    g_autoptr(GError) error = NULL;
    gboolean is_stored = nt_device_link_finish(NT_DEVICE_LINK(link), result, &error);

    if (gtk_widget_get_root(GTK_WIDGET(self)) == NULL)
        return;
    self->is_applied = !is_stored;
    end_work(self, is_stored ? NT_ROW_SUCCEEDED : NT_ROW_FAILED,
             is_stored ? _("Written, read back, and stored in flash.") : error->message);
}

static void proceed(NtApplyRow *self)
{
    NtDeviceLink *link = get_link(self);
    NtLinkState state = nt_device_link_get_state(link);

    if (nt_link_is_working(link) || state == NT_LINK_WAITING)
        return;
    if (state == NT_LINK_READY || (state != NT_LINK_LOST && nt_device_link_get_incomplete(link))) {
        self->awaits_link = FALSE;
        nt_device_link_apply_async(link, nt_subject_get_config(self->file), self->flags, on_applied,
                                   g_object_ref(self));
    } else if (state != NT_LINK_LOST && !self->has_asked_to_read) {
        self->has_asked_to_read = TRUE;
        nt_device_link_load(link);
    } else {
        g_autofree char *text = g_strdup_printf(
            _("Nothing was written. %s"), state == NT_LINK_LOST ? _("The device cannot be reached.")
                                                                : nt_device_link_get_status(link));
        end_work(self, NT_ROW_FAILED, text);
    }
}

static void on_node_changed(NtApplyRow *self)
{
    if (self->awaits_link)
        proceed(self);
    show(self);
}

void nt_apply_row_queue(NtApplyRow *self, NtRowJob job)
{
    self->state = NT_ROW_QUEUED;
    self->job = job;
    self->flags = 0;
    show(self);
}

void nt_apply_row_start(NtApplyRow *self)
{
    NtDeviceLink *link = nt_subject_open_link(self->node);

    self->state = NT_ROW_WORKING;
    if (self->job == NT_ROW_STORE) {
        nt_device_link_store_async(link, on_stored, g_object_ref(self));
    } else {
        self->is_applied = FALSE;
        self->has_asked_to_read = FALSE;
        self->awaits_link = TRUE;
        proceed(self);
    }
    announce(self);
}

void nt_apply_row_cancel(NtApplyRow *self)
{
    if (self->state == NT_ROW_QUEUED || self->awaits_link)
        end_work(self, NT_ROW_IDLE, _("Cancelled before its turn."));
    else if (self->state == NT_ROW_WORKING)
        nt_device_link_cancel(get_link(self));
}

/* The button */

static void on_plan_accepted(NtApplyRow *self, NtSubject *node, NtConfig *file, guint flags)
{
    nt_apply_row_queue(self, NT_ROW_APPLY);
    self->flags = flags;
    announce(self);
}

static void on_resume_chosen(NtApplyRow *self, gboolean undo)
{
    self->state = NT_ROW_WORKING;
    nt_device_link_resume_async(get_link(self), undo, on_applied, g_object_ref(self));
    announce(self);
}

static void on_button_clicked(NtApplyRow *self)
{
    if (self->offer == OFFER_RESUME && nt_device_link_get_incomplete(get_link(self)) != NULL) {
        g_signal_connect_object(nt_report_dialog_present(self, self->node), "resume",
                                G_CALLBACK(on_resume_chosen), self, G_CONNECT_SWAPPED);
        return;
    }
    NtReviewDialog *review = nt_review_dialog_present(
        self, self->node, nt_subject_get_config(self->file), nt_subject_get_title(self->file),
        self->offer == OFFER_FORCE ? NT_APPLY_FORCE : 0);
    g_signal_connect_object(review, "accepted", G_CALLBACK(on_plan_accepted), self,
                            G_CONNECT_SWAPPED);
}

/* The type */

NtApplyRow *nt_apply_row_new(NtSubject *node, gboolean chosen)
{
    NtApplyRow *self = g_object_new(NT_TYPE_APPLY_ROW, NULL);

    self->node = g_object_ref(node);
    g_signal_connect_object(node, "changed", G_CALLBACK(on_node_changed), self, G_CONNECT_SWAPPED);
    gtk_check_button_set_active(self->check, chosen);
    show(self);
    return self;
}

void nt_apply_row_set_file(NtApplyRow *self, NtSubject *file)
{
    if (!g_set_object(&self->file, file))
        return;
    g_clear_pointer(&self->result, g_free);
    self->state = NT_ROW_IDLE;
    self->offer = OFFER_PLAN;
    self->is_applied = FALSE;
    show(self);
}

void nt_apply_row_set_locked(NtApplyRow *self, gboolean locked)
{
    self->locked = locked;
    show(self);
}

gboolean nt_apply_row_is_chosen(NtApplyRow *self)
{
    return gtk_check_button_get_active(self->check);
}

void nt_apply_row_toggle(NtApplyRow *self)
{
    if (!self->locked)
        gtk_check_button_set_active(self->check, !nt_apply_row_is_chosen(self));
}

NtRowState nt_apply_row_get_state(NtApplyRow *self)
{
    return self->state;
}

gboolean nt_apply_row_can_store(NtApplyRow *self)
{
    return self->is_applied && nt_device_link_can_store(get_link(self));
}

static void nt_apply_row_finalize(GObject *object)
{
    NtApplyRow *self = NT_APPLY_ROW(object);

    g_clear_object(&self->node);
    g_clear_object(&self->file);
    g_free(self->result);
    G_OBJECT_CLASS(nt_apply_row_parent_class)->finalize(object);
}

static void nt_apply_row_class_init(NtApplyRowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = nt_apply_row_finalize;
    changed_signal = g_signal_new("changed", NT_TYPE_APPLY_ROW, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);

    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "apply-row.ui");
    gtk_widget_class_bind_template_child(widget_class, NtApplyRow, check);
    gtk_widget_class_bind_template_child(widget_class, NtApplyRow, title);
    gtk_widget_class_bind_template_child(widget_class, NtApplyRow, icon);
    gtk_widget_class_bind_template_child(widget_class, NtApplyRow, status);
    gtk_widget_class_bind_template_child(widget_class, NtApplyRow, progress);
    gtk_widget_class_bind_template_child(widget_class, NtApplyRow, button);
    gtk_widget_class_bind_template_callback(widget_class, announce);
    gtk_widget_class_bind_template_callback(widget_class, on_button_clicked);
}

static void nt_apply_row_init(NtApplyRow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
