#include "app/files/problems-button.h"

#include "app/dialogs/dialog.h"
#include "app/dialogs/help.h"
#include "app/dialogs/row-list.h"
#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

struct _NtProblemsButton {
    GtkButton parent_instance;

    NtConfig *config;

    GtkImage *icon;
    GtkLabel *count;
};

G_DEFINE_FINAL_TYPE(NtProblemsButton, nt_problems_button, GTK_TYPE_BUTTON)

typedef void (*ProblemFunc)(const NtProblem *problem, gpointer data);

/* What is not a matter of the text has line 0. */
static void for_each_problem(NtConfig *config, ProblemFunc func, gpointer data)
{
    guint n_problems = 0;
    const NtProblem *problems =
        nt_eds_get_problems(nt_datasheet_get_eds(nt_config_get_datasheet(config)), &n_problems);
    g_autoptr(GError) error = NULL;
    NtRules *rules = nt_config_get_rules(config, &error);

    for (guint i = 0; i < n_problems; i++)
        func(&problems[i], data);
    if (rules == NULL) {
        func(&(NtProblem){0, NT_SEVERITY_ERROR, error->message}, data);
        return;
    }

    NtValueSource values = nt_config_get_source(config);
    g_autoptr(GArray) violations = nt_rules_validate(rules, &values);
    for (guint i = 0; i < violations->len; i++) {
        const NtViolation *violation = &g_array_index(violations, NtViolation, i);
        func(&(NtProblem){0, violation->severity, violation->message}, data);
    }
}

static const char *get_icon_name(gboolean is_error)
{
    return is_error ? "dialog-error-symbolic" : "dialog-warning-symbolic";
}

static void count_problem(const NtProblem *problem, gpointer counts)
{
    ((guint *)counts)[problem->severity]++;
}

static void update(NtProblemsButton *self)
{
    guint counts[NT_SEVERITY_ERROR + 1] = {0};

    if (self->config != NULL)
        for_each_problem(self->config, count_problem, counts);

    gboolean has_errors = counts[NT_SEVERITY_ERROR] > 0;
    guint count = counts[NT_SEVERITY_WARNING] + counts[NT_SEVERITY_ERROR];
    gtk_widget_set_visible(GTK_WIDGET(self), count > 0);
    gtk_image_set_from_icon_name(self->icon, get_icon_name(has_errors));
    nt_widget_set_class(self->icon, "error", has_errors);
    nt_widget_set_class(self->icon, "warning", !has_errors);
    nt_label_printf(self->count,
                    has_errors ? ngettext("%u Problem", "%u Problems", count)
                               : ngettext("%u Warning", "%u Warnings", count),
                    count);
    nt_widget_set_accessible_name(self, gtk_label_get_text(self->count));
}

void nt_problems_button_set_config(NtProblemsButton *self, NtConfig *config)
{
    if (config == self->config)
        return;
    if (self->config != NULL)
        g_signal_handlers_disconnect_by_data(self->config, self);
    if (config != NULL)
        g_signal_connect_object(config, "edit-finished", G_CALLBACK(update), self,
                                G_CONNECT_SWAPPED);
    g_set_object(&self->config, config);
    update(self);
}

static void add_problem(const NtProblem *problem, gpointer list)
{
    gboolean is_error = problem->severity == NT_SEVERITY_ERROR;
    g_autofree char *line =
        problem->line > 0 ? g_strdup_printf(_("Line %u"), problem->line) : g_strdup(_("Setting"));

    nt_row_list_add(list, &(NtRow){
                              .icon_name = get_icon_name(is_error),
                              .style = is_error ? "error" : "warning",
                              .title = problem->message,
                              .badge = line,
                          });
}

static void nt_problems_button_clicked(GtkButton *button)
{
    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(NT_UI_PATH "problems-dialog.ui");
    NtRowList *list = NT_ROW_LIST(gtk_builder_get_object(builder, "list"));

    nt_row_list_begin(list);
    for_each_problem(NT_PROBLEMS_BUTTON(button)->config, add_problem, list);
    nt_row_list_end(list);
    nt_help_offer(gtk_builder_get_object(builder, "dialog"), NT_HELP_WORK_OFFLINE);
    nt_dialog_present(gtk_builder_get_object(builder, "dialog"), button);
}

static void nt_problems_button_finalize(GObject *object)
{
    g_clear_object(&NT_PROBLEMS_BUTTON(object)->config);
    G_OBJECT_CLASS(nt_problems_button_parent_class)->finalize(object);
}

static void nt_problems_button_class_init(NtProblemsButtonClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = nt_problems_button_finalize;
    GTK_BUTTON_CLASS(klass)->clicked = nt_problems_button_clicked;
    g_type_ensure(NT_TYPE_ROW_LIST);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "problems-button.ui");
    gtk_widget_class_bind_template_child(widget_class, NtProblemsButton, icon);
    gtk_widget_class_bind_template_child(widget_class, NtProblemsButton, count);
}

static void nt_problems_button_init(NtProblemsButton *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
