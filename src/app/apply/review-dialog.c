#include "app/apply/review-dialog.h"

#include "app/apply/device-work.h"
#include "app/dialogs/dialog.h"
#include "app/dialogs/help.h"
#include "app/dialogs/row-list.h"
#include "app/widgets/shorthand.h"
#include "core/base/error.h"
#include "core/protocol/pdo.h"

#include <glib/gi18n.h>

struct _NtReviewDialog {
    AdwWindow parent_instance;

    NtSubject *subject;
    NtConfig *file;
    NtApplyFlags flags;
    gboolean wants_plan; /* once the link has time for it */
    gboolean is_planning;

    GtkStack *title_stack;
    AdwWindowTitle *title;
    GtkStack *views;
    NtRowList *changes;
    GtkStack *plan_stack;
    GtkLabel *activity;
    GtkProgressBar *progress;
    GtkLabel *reason;
    GtkWidget *force_button;
    NtRowList *steps;
    GtkWidget *caution;
    GtkLabel *caution_text;
    GtkLabel *summary;
    GtkButton *accept_button;
};

G_DEFINE_FINAL_TYPE(NtReviewDialog, nt_review_dialog, ADW_TYPE_WINDOW)

static guint accepted_signal;

/* The changes */

static gboolean is_mapping_entry(NtAddress address)
{
    const guint n_pdos = NT_RPDO_MAPPING_INDEX - NT_RPDO_COMMUNICATION_INDEX;
    guint index = NT_ADDRESS_INDEX(address);

    return NT_ADDRESS_SUB(address) > 0 &&
           (index - NT_RPDO_MAPPING_INDEX < n_pdos || index - NT_TPDO_MAPPING_INDEX < n_pdos);
}

/* An entry of a PDO's mapping goes by the name of what it maps. */
static char *format_value(NtConfig *config, NtAddress address, const NtMeaning *meaning,
                          const NtValue *value)
{
    NtAddress mapped = NT_PDO_ENTRY_ADDRESS((guint32)nt_value_get_int(value));
    NtMeaning named;

    if (!is_mapping_entry(address) ||
        nt_dictionary_find(nt_config_get_dictionary(config), mapped) == NULL)
        return nt_meaning_format(meaning, value);
    nt_config_describe(config, mapped, &named);
    return g_strdup(named.label);
}

static void add_change(NtReviewDialog *self, NtConfig *config, const NtChange *change)
{
    NtDatasheet *datasheet = nt_config_get_datasheet(config);
    NtValueSource baseline = nt_config_get_baseline_source(config);
    NtMeaning was;
    NtMeaning is;

    /* An edit may have changed the unit too. */
    nt_datasheet_describe(datasheet,
                          nt_dictionary_find(nt_config_get_dictionary(config), change->address),
                          &baseline, &was);
    nt_config_describe(config, change->address, &is);

    g_autofree char *before = format_value(config, change->address, &was, change->before);
    g_autofree char *after = format_value(config, change->address, &is, change->after);
    g_autofree char *raw = nt_row_describe_raw(change->address, change->before, change->after);
    nt_row_list_add(self->changes, &(NtRow){
                                       .title = is.label,
                                       .before = *before != '\0' ? before : "–",
                                       .after = *after != '\0' ? after : "–",
                                       .tooltip = raw,
                                   });
}

static void show_changes(NtReviewDialog *self)
{
    NtConfig *config = nt_subject_get_config(self->subject);
    g_autoptr(GArray) changes = nt_config_list_changes(config);

    nt_row_list_begin(self->changes);
    for (guint i = 0; i < changes->len; i++)
        add_change(self, config, &g_array_index(changes, NtChange, i));
    nt_row_list_end(self->changes);
    nt_label_printf(self->summary, ngettext("%u change", "%u changes", changes->len), changes->len);
}

/* The plan */

static void add_step(NtReviewDialog *self, const NtStep *step, guint number)
{
    g_autofree char *lead = g_strdup_printf("%u", number);
    g_autofree char *raw = nt_row_describe_raw(step->address, step->before, step->after);
    NtRow row = {.lead = lead, .title = step->label, .detail = step->remark};

    if (step->kind == NT_STEP_WRITE) {
        row.before = *step->before_text != '\0' ? step->before_text : "–";
        row.after = *step->after_text != '\0' ? step->after_text : "–";
        row.tooltip = raw;
    }
    if (step->hazard != NULL) {
        row.badge = _("Hazardous");
        row.style = "error";
    } else if (step->self_saving) {
        row.badge = _("Saves itself");
        row.style = "warning";
    } else if (step->temporary) {
        row.badge = _("For a moment");
    }
    nt_row_list_add(self->steps, &row);
}

static void add_line(GString *text, const char *line)
{
    if (strstr(text->str, line) == NULL)
        g_string_append_printf(text, "%s%s", text->len > 0 ? "\n" : "", line);
}

static void show_cautions(NtReviewDialog *self, const NtPlan *plan)
{
    g_autoptr(GString) text = g_string_new(NULL);
    guint n_steps = 0;
    const NtStep *steps = nt_plan_get_steps(plan, &n_steps);

    if (self->flags & NT_APPLY_FORCE)
        add_line(text, _("This configuration is not meant for this device. Objects with the same "
                         "number can mean something else there."));
    for (guint i = 0; i < n_steps; i++) {
        if (steps[i].hazard != NULL) {
            /* Translators: a setting, and the warning about writing it. */
            g_autofree char *line = g_strdup_printf(_("%s: %s"), steps[i].label, steps[i].hazard);
            add_line(text, line);
        }
    }
    if (nt_plan_needs_confirmation(plan))
        add_line(text, _("Confirming also allows writing the former values back, should that be "
                         "needed."));
    for (const char *const *warning = nt_plan_get_warnings(plan); *warning != NULL; warning++)
        add_line(text, *warning);

    nt_label_update(self->caution_text, text->str);
    gtk_widget_set_visible(self->caution, text->len > 0);
}

static void show_no_steps(NtReviewDialog *self, const char *reason)
{
    nt_label_update(self->reason, reason);
    gtk_stack_set_visible_child_name(self->plan_stack, "none");
}

static void show_plan(NtReviewDialog *self, const NtPlan *plan)
{
    guint n_writes = nt_plan_count_writes(plan);
    guint n_steps = 0;
    const NtStep *steps = nt_plan_get_steps(plan, &n_steps);

    nt_row_list_begin(self->steps);
    for (guint i = 0; i < n_steps; i++)
        add_step(self, &steps[i], i + 1);
    nt_row_list_end(self->steps);
    gtk_stack_set_visible_child_name(self->plan_stack, "steps");
    if (n_steps == 0)
        show_no_steps(self, _("The device holds these settings already."));
    else
        nt_label_printf(self->summary,
                        ngettext("%u write, after a backup; then all is read back",
                                 "%u writes, after a backup; then all is read back", n_writes),
                        n_writes);
    show_cautions(self, plan);

    if (nt_plan_needs_confirmation(plan))
        self->flags |= NT_APPLY_CONFIRMED;
    if (self->flags != 0) {
        gtk_button_set_label(self->accept_button, _("Confirm and _Write"));
        nt_widget_set_class(self->accept_button, "suggested-action", FALSE);
        nt_widget_set_class(self->accept_button, "destructive-action", TRUE);
    }
    gtk_widget_set_sensitive(GTK_WIDGET(self->accept_button), TRUE);
}

static void on_planned(GObject *link, GAsyncResult *result, gpointer data)
{
    g_autoptr(NtReviewDialog) self = data;
    g_autoptr(GError) error = NULL;
    g_autoptr(NtPlan) plan = nt_device_link_plan_finish(NT_DEVICE_LINK(link), result, &error);

    self->is_planning = FALSE;
    if (!nt_dialog_is_open(self))
        return;
    if (plan != NULL) {
        show_plan(self, plan);
        return;
    }
    show_no_steps(self, error->message);
    gtk_stack_set_visible_child_name(self->views, "plan");
    gtk_widget_set_visible(self->force_button,
                           self->file != NULL && !(self->flags & NT_APPLY_FORCE) &&
                               g_error_matches(error, NT_ERROR, NT_ERROR_WRONG_KIND));
}

static void update(NtReviewDialog *self)
{
    NtDeviceLink *link = nt_subject_get_link(self->subject);

    if (self->wants_plan && nt_subject_is_reachable(self->subject)) {
        self->wants_plan = FALSE;
        self->is_planning = TRUE;
        nt_device_link_plan_async(link, self->file, self->flags, on_planned, g_object_ref(self));
    }
    if (!self->wants_plan && !self->is_planning)
        return;

    gtk_stack_set_visible_child_name(self->plan_stack, "busy");
    nt_label_show(self->activity, nt_device_link_get_status(link));
    gtk_widget_set_visible(GTK_WIDGET(self->progress), nt_link_is_working(link));
    gtk_progress_bar_set_fraction(self->progress, nt_device_link_get_progress(link));
}

static void on_force_clicked(NtReviewDialog *self)
{
    self->flags |= NT_APPLY_FORCE;
    self->wants_plan = TRUE;
    gtk_widget_set_visible(self->force_button, FALSE);
    update(self);
}

/* The dialog */

static void on_accept_clicked(NtReviewDialog *self)
{
    g_autoptr(NtReviewDialog) held = g_object_ref(self);

    gtk_window_close(GTK_WINDOW(self));
    g_signal_emit(self, accepted_signal, 0, self->subject, self->file, self->flags);
}

static gboolean nt_review_dialog_close_request(GtkWindow *window)
{
    NtReviewDialog *self = NT_REVIEW_DIALOG(window);

    self->wants_plan = FALSE;
    if (self->is_planning)
        nt_device_link_cancel(nt_subject_get_link(self->subject));
    return GTK_WINDOW_CLASS(nt_review_dialog_parent_class)->close_request(window);
}

static void set_up_for_file(NtReviewDialog *self)
{
    gtk_window_set_title(GTK_WINDOW(self), _("Unsaved Changes"));
    adw_window_title_set_subtitle(self->title, nt_subject_get_title(self->subject));
    gtk_button_set_label(self->accept_button, _("_Save"));
    gtk_widget_set_sensitive(GTK_WIDGET(self->accept_button), TRUE);
}

static void set_up_for_node(NtReviewDialog *self, const char *origin)
{
    g_autofree char *title =
        g_strdup_printf(_("Plan for Node %u"), nt_subject_get_node_id(self->subject));

    gtk_window_set_title(GTK_WINDOW(self), title);
    if (self->file != NULL) {
        adw_window_title_set_subtitle(self->title, origin);
        gtk_stack_set_visible_child_name(self->views, "plan");
    } else {
        gtk_stack_set_visible_child_name(self->title_stack, "switcher");
    }
    self->wants_plan = TRUE;
    nt_subject_open_link(self->subject);
    g_signal_connect_object(self->subject, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    update(self);
}

NtReviewDialog *nt_review_dialog_present(gpointer parent, NtSubject *subject, NtConfig *file,
                                         const char *origin, NtApplyFlags flags)
{
    NtReviewDialog *self = g_object_new(NT_TYPE_REVIEW_DIALOG, NULL);

    self->subject = g_object_ref(subject);
    self->flags = flags;
    g_set_object(&self->file, file);
    if (file == NULL)
        show_changes(self);
    if (nt_subject_get_node(subject) != NULL)
        set_up_for_node(self, origin);
    else
        set_up_for_file(self);
    adw_window_title_set_title(self->title, gtk_window_get_title(GTK_WINDOW(self)));
    nt_dialog_present(self, parent);
    return self;
}

static void nt_review_dialog_finalize(GObject *object)
{
    g_clear_object(&NT_REVIEW_DIALOG(object)->subject);
    g_clear_object(&NT_REVIEW_DIALOG(object)->file);
    G_OBJECT_CLASS(nt_review_dialog_parent_class)->finalize(object);
}

static void nt_review_dialog_class_init(NtReviewDialogClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = nt_review_dialog_finalize;
    GTK_WINDOW_CLASS(klass)->close_request = nt_review_dialog_close_request;
    accepted_signal =
        g_signal_new("accepted", NT_TYPE_REVIEW_DIALOG, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                     G_TYPE_NONE, 3, NT_TYPE_SUBJECT, NT_TYPE_CONFIG, G_TYPE_UINT);

    g_type_ensure(NT_TYPE_ROW_LIST);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "review-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, NtReviewDialog, title_stack);
    gtk_widget_class_bind_template_child(widget_class, NtReviewDialog, title);
    gtk_widget_class_bind_template_child(widget_class, NtReviewDialog, views);
    gtk_widget_class_bind_template_child(widget_class, NtReviewDialog, changes);
    gtk_widget_class_bind_template_child(widget_class, NtReviewDialog, plan_stack);
    gtk_widget_class_bind_template_child(widget_class, NtReviewDialog, activity);
    gtk_widget_class_bind_template_child(widget_class, NtReviewDialog, progress);
    gtk_widget_class_bind_template_child(widget_class, NtReviewDialog, reason);
    gtk_widget_class_bind_template_child(widget_class, NtReviewDialog, force_button);
    gtk_widget_class_bind_template_child(widget_class, NtReviewDialog, steps);
    gtk_widget_class_bind_template_child(widget_class, NtReviewDialog, caution);
    gtk_widget_class_bind_template_child(widget_class, NtReviewDialog, caution_text);
    gtk_widget_class_bind_template_child(widget_class, NtReviewDialog, summary);
    gtk_widget_class_bind_template_child(widget_class, NtReviewDialog, accept_button);
    gtk_widget_class_bind_template_callback(widget_class, on_force_clicked);
    gtk_widget_class_bind_template_callback(widget_class, on_accept_clicked);
}

static void nt_review_dialog_init(NtReviewDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    nt_help_offer(self, NT_HELP_WRITE_CHANGES);
}
