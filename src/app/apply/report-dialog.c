#include "app/apply/report-dialog.h"

#include "app/apply/device-work.h"
#include "app/dialogs/dialog.h"
#include "app/dialogs/help.h"
#include "app/dialogs/row-list.h"
#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

struct _NtReportDialog {
    AdwWindow parent_instance;

    NtSubject *subject;

    GtkLabel *summary;
    NtRowList *list;
    GtkLabel *status;
    GtkWidget *undo_button;
    GtkWidget *finish_button;
};

G_DEFINE_FINAL_TYPE(NtReportDialog, nt_report_dialog, ADW_TYPE_WINDOW)

static guint resume_signal;

char *nt_report_dup_paragraphs(const NtReport *report)
{
    g_autofree char *text = nt_report_describe(report);
    const char *rest = g_strchug(text + strlen(report->summary));

    return g_strjoin("\n\n", report->summary, *rest != '\0' ? rest : NULL, NULL);
}

static void add_item(NtReportDialog *self, const NtReportItem *item)
{
    static const char *const styles[] = {
        [NT_HOLDS_OLD] = NULL,
        [NT_HOLDS_NEW] = "success",
        [NT_HOLDS_OTHER] = "warning",
        [NT_HOLDS_UNKNOWN] = "error",
    };
    g_autofree char *raw = nt_row_describe_raw(item->address, item->old_value, item->new_value);

    nt_row_list_add(self->list, &(NtRow){
                                    .title = item->label,
                                    .badge = nt_holds_describe(item->holds),
                                    .style = styles[item->holds],
                                    .after = *item->text != '\0' ? item->text : "–",
                                    .tooltip = raw,
                                });
}

static void show_report(NtReportDialog *self, const NtReport *report)
{
    static const NtHolds worst_first[] = {NT_HOLDS_UNKNOWN, NT_HOLDS_OTHER, NT_HOLDS_NEW,
                                          NT_HOLDS_OLD};
    g_autofree char *title = g_strdup_printf(_("Node %u Was Left Half-Way"), report->node_id);
    g_autofree char *text = nt_report_dup_paragraphs(report);

    gtk_window_set_title(GTK_WINDOW(self), title);
    nt_label_update(self->summary, text);
    nt_row_list_begin(self->list);
    for (gsize kind = 0; kind < G_N_ELEMENTS(worst_first); kind++)
        for (guint i = 0; i < report->n_items; i++)
            if (report->items[i].holds == worst_first[kind])
                add_item(self, &report->items[i]);
    nt_row_list_end(self->list);
}

static void update(NtReportDialog *self)
{
    NtDeviceLink *link = nt_subject_get_link(self->subject);
    gboolean can_resume =
        nt_device_link_get_incomplete(link) != NULL && nt_subject_is_reachable(self->subject);

    nt_label_update(self->status, can_resume || nt_device_link_get_status(link) == NULL
                                      ? _("Both ways first check that it is the same device.")
                                      : nt_device_link_get_status(link));
    gtk_widget_set_sensitive(self->undo_button, can_resume);
    gtk_widget_set_sensitive(self->finish_button, can_resume);
}

static void on_resume_clicked(NtReportDialog *self, GtkWidget *button)
{
    g_signal_emit(self, resume_signal, 0, button == self->undo_button);
    gtk_window_close(GTK_WINDOW(self));
}

NtReportDialog *nt_report_dialog_present(gpointer parent, NtSubject *subject)
{
    NtReportDialog *self = g_object_new(NT_TYPE_REPORT_DIALOG, NULL);

    self->subject = g_object_ref(subject);
    g_signal_connect_object(subject, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    show_report(self, nt_device_link_get_incomplete(nt_subject_get_link(subject)));
    update(self);
    nt_dialog_present(self, parent);
    return self;
}

NtSubject *nt_report_dialog_get_subject(NtReportDialog *self)
{
    return self->subject;
}

static void nt_report_dialog_finalize(GObject *object)
{
    g_object_unref(NT_REPORT_DIALOG(object)->subject);
    G_OBJECT_CLASS(nt_report_dialog_parent_class)->finalize(object);
}

static void nt_report_dialog_class_init(NtReportDialogClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = nt_report_dialog_finalize;
    resume_signal = g_signal_new("resume", NT_TYPE_REPORT_DIALOG, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 1, G_TYPE_BOOLEAN);

    g_type_ensure(NT_TYPE_ROW_LIST);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "report-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, NtReportDialog, summary);
    gtk_widget_class_bind_template_child(widget_class, NtReportDialog, list);
    gtk_widget_class_bind_template_child(widget_class, NtReportDialog, status);
    gtk_widget_class_bind_template_child(widget_class, NtReportDialog, undo_button);
    gtk_widget_class_bind_template_child(widget_class, NtReportDialog, finish_button);
    gtk_widget_class_bind_template_callback(widget_class, on_resume_clicked);
}

static void nt_report_dialog_init(NtReportDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    nt_help_offer(self, NT_HELP_WRITE_CHANGES);
}
