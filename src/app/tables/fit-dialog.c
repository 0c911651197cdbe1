#include "app/tables/fit-dialog.h"

#include "app/dialogs/help.h"
#include "app/tables/curve-canvas.h"
#include "app/tables/fit-job.h"
#include "app/widgets/shorthand.h"
#include "core/base/path.h"

#include <glib/gi18n.h>

/* In raw steps. */
#define LEAST_SPAN 10

/* In the order of the list. */
static const char decimal_marks[] = {'\0', '.', ','};

struct _NtFitDialog {
    AdwWindow parent_instance;

    NtTableEditor *editor;
    char *path;
    GBytes *bytes;
    NtFitJob *result;          /* of the last job that ended, or NULL */
    GCancellable *cancellable; /* of the one that runs, or NULL */
    gboolean updating;

    AdwWindowTitle *title;
    GtkSpinner *spinner;
    GtkWidget *apply;
    GtkWidget *options;
    GtkDropDown *x_series;
    GtkDropDown *y_series;
    GtkStringList *series_names;
    GtkSpinButton *max_points;
    GtkDropDown *y_decimals;
    GtkStringList *decimals_names;
    GtkWidget *mark_box;
    GtkDropDown *mark;
    GtkStack *views;
    GtkDrawingArea *plot;
    GtkLabel *problem;
    GtkLabel *worst;
    GtkLabel *counts;
    GtkLabel *notes;
};

G_DEFINE_FINAL_TYPE(NtFitDialog, nt_fit_dialog, ADW_TYPE_WINDOW)

/* Showing the result */

static void fit_axes(NtCurveCanvas *canvas, const NtFit *fit)
{
    NtExtent extent = nt_extent_of_curve(&fit->curve);

    for (guint i = 0; i < fit->measured->len; i++) {
        NtMeasured point = g_array_index(fit->measured, NtMeasured, i);

        nt_extent_include(&extent, point.x, point.y);
    }
    nt_axis_fit(&canvas->x, extent.x_low, extent.x_high, ABS(fit->curve.x_quantity.factor));
    nt_axis_fit(&canvas->y, extent.y_low, extent.y_high,
                ABS(fit->curve.y_quantity.factor) * LEAST_SPAN);
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    NtFitDialog *self = data;

    if (self->result == NULL || self->result->fit == NULL)
        return;

    const NtFit *fit = self->result->fit;
    g_autoptr(NtPlotText) text = nt_plot_text_new(gtk_widget_get_pango_context(GTK_WIDGET(area)));
    NtCurveCanvas canvas = {.text = text};

    fit_axes(&canvas, fit);
    nt_curve_canvas_arrange(&canvas, width, height);
    nt_curve_canvas_draw_frame(&canvas, cr, &fit->curve, nt_table_editor_get_number(self->editor));
    nt_curve_canvas_draw_fit(&canvas, cr, fit);

    double right = canvas.x.end;

    if (fit->worst_error > 0)
        nt_curve_canvas_draw_key(&canvas, cr, &right, NT_MARK_WORST, _("Worst error"));
    nt_curve_canvas_draw_key(&canvas, cr, &right, NT_MARK_CURVE, _("Fit"));
    nt_curve_canvas_draw_key(&canvas, cr, &right, NT_MARK_MEASURED, _("Measured"));
}

static void show_fit(NtFitDialog *self, const NtFit *fit)
{
    const NtCurve *curve = &fit->curve;
    /* With one more decimal than Y, so that what rounding costs shows. */
    NtQuantity precise = {1, 0, MAX(curve->y_quantity.decimals, 0) + 1, curve->y_quantity.unit,
                          FALSE};
    g_autofree char *error = nt_quantity_format(&precise, fit->worst_error);
    g_autofree char *x = nt_quantity_format(&curve->x_quantity,
                                            nt_quantity_to_raw(&curve->x_quantity, fit->worst.x));
    g_autofree char *notes = g_strjoinv("\n", fit->notes);

    if (fit->worst_error > 0)
        nt_label_printf(self->worst, _("Worst error %s, at %s"), error, x);
    else
        nt_label_update(self->worst, _("The table meets every point exactly"));
    nt_label_printf(self->counts,
                    ngettext("%u measured point, fitted with %u of the table’s %u",
                             "%u measured points, fitted with %u of the table’s %u",
                             fit->measured->len),
                    fit->measured->len, nt_curve_count(curve), curve->capacity);
    nt_label_show(self->notes, notes);
    gtk_widget_queue_draw(GTK_WIDGET(self->plot));
}

static void show_series(NtFitDialog *self, const NtFitJob *job)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

    for (guint i = 0; i < nt_sheet_count(job->sheet); i++) {
        g_strv_builder_add(builder, nt_sheet_get(job->sheet, i)->name);
        if (nt_sheet_get(job->sheet, i)->is_ambiguous)
            gtk_widget_show(self->mark_box);
    }

    g_auto(GStrv) names = g_strv_builder_end(builder);

    self->updating = TRUE;
    nt_string_list_update(self->series_names, (const char *const *)names);
    gtk_drop_down_set_selected(self->x_series, job->x_series);
    gtk_drop_down_set_selected(self->y_series, job->y_series);
    self->updating = FALSE;
}

static void show_problem(NtFitDialog *self, const char *message)
{
    nt_label_update(self->problem, message);
    gtk_stack_set_visible_child_name(self->views, "problem");
}

static void on_job_done(gpointer data, NtFitJob *job)
{
    NtFitDialog *self = data;
    gboolean is_first = self->result == NULL;

    g_clear_object(&self->cancellable);
    g_clear_pointer(&self->result, nt_fit_job_free);
    self->result = job;
    if (self->bytes == NULL && job->bytes != NULL)
        self->bytes = g_bytes_ref(job->bytes);

    gtk_spinner_stop(self->spinner);
    gtk_widget_set_sensitive(self->apply, job->fit != NULL);
    gtk_widget_set_visible(self->options, job->sheet != NULL);
    if (job->sheet != NULL)
        show_series(self, job);
    if (job->fit == NULL) {
        show_problem(self, job->error->message);
        return;
    }
    show_fit(self, job->fit);
    gtk_stack_set_visible_child_name(self->views, "fit");
    if (is_first)
        gtk_widget_grab_focus(self->apply);
}

/* Fitting */

static void cancel_job(NtFitDialog *self)
{
    g_cancellable_cancel(self->cancellable);
    g_clear_object(&self->cancellable);
}

static void start_job(NtFitDialog *self)
{
    if (self->editor == NULL || self->updating)
        return;

    NtFitJob *job = g_new(NtFitJob, 1);
    const NtCurve *curve = nt_table_editor_get_curve(self->editor);
    int decimals_row = (int)gtk_drop_down_get_selected(self->y_decimals);

    *job = (NtFitJob){
        .bytes = self->bytes != NULL ? g_bytes_ref(self->bytes) : NULL,
        .path = g_strdup(self->path),
        .decimal_mark = decimal_marks[gtk_drop_down_get_selected(self->mark)],
        .curve = *curve,
        .x_series = gtk_drop_down_get_selected(self->x_series),
        .y_series = gtk_drop_down_get_selected(self->y_series),
        .max_points = gtk_spin_button_get_value_as_int(self->max_points),
        .y_decimals = decimals_row > 0 ? curve->decimals_limits.low + decimals_row - 1
                                       : NT_FIT_CHOOSE_DECIMALS,
    };
    if (self->result != NULL && self->result->sheet != NULL &&
        self->result->decimal_mark == job->decimal_mark)
        job->sheet = nt_sheet_ref(self->result->sheet);

    cancel_job(self);
    self->cancellable = g_cancellable_new();
    gtk_spinner_start(self->spinner);
    gtk_widget_set_sensitive(self->apply, FALSE);
    nt_fit_job_start(job, self->cancellable, on_job_done, self);
}

static void on_apply(NtFitDialog *self)
{
    g_autofree char *label = g_strdup_printf(_("Fit Table %u to measured points"),
                                             nt_table_editor_get_number(self->editor));

    if (nt_table_editor_apply(self->editor, &self->result->fit->curve, label))
        gtk_window_destroy(GTK_WINDOW(self));
    else
        show_problem(self, nt_table_editor_get_problem(self->editor));
}

GtkWindow *nt_fit_dialog_new(GtkWindow *parent, NtTableEditor *editor, const char *text,
                             const char *path)
{
    NtFitDialog *self = g_object_new(NT_TYPE_FIT_DIALOG, "transient-for", parent, NULL);
    const NtCurve *curve = nt_table_editor_get_curve(editor);
    g_autofree char *title = g_strdup_printf(_("Fit Table %u"), nt_table_editor_get_number(editor));
    g_autofree char *origin =
        path == NULL ? g_strdup(_("Pasted points")) : nt_path_dup_shown_name(path);

    gtk_window_set_title(GTK_WINDOW(self), title);
    adw_window_title_set_title(self->title, title);
    adw_window_title_set_subtitle(self->title, origin);
    gtk_spin_button_set_range(self->max_points, 2, curve->capacity);
    gtk_spin_button_set_value(self->max_points, curve->capacity);
    gtk_string_list_append(self->decimals_names, _("Automatic"));
    for (int i = curve->decimals_limits.low; i <= curve->decimals_limits.high; i++)
        gtk_string_list_take(self->decimals_names, g_strdup_printf("%d", i));

    self->editor = g_object_ref(editor);
    self->path = g_strdup(path);
    self->bytes = text != NULL ? g_bytes_new(text, strlen(text)) : NULL;
    start_job(self);
    return GTK_WINDOW(self);
}

/* The type */

static void nt_fit_dialog_dispose(GObject *object)
{
    NtFitDialog *self = NT_FIT_DIALOG(object);

    cancel_job(self);
    g_clear_object(&self->editor);
    g_clear_pointer(&self->result, nt_fit_job_free);
    g_clear_pointer(&self->bytes, g_bytes_unref);
    g_clear_pointer(&self->path, g_free);
    G_OBJECT_CLASS(nt_fit_dialog_parent_class)->dispose(object);
}

static void nt_fit_dialog_class_init(NtFitDialogClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = nt_fit_dialog_dispose;
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "table-fit-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, NtFitDialog, title);
    gtk_widget_class_bind_template_child(widget_class, NtFitDialog, spinner);
    gtk_widget_class_bind_template_child(widget_class, NtFitDialog, apply);
    gtk_widget_class_bind_template_child(widget_class, NtFitDialog, options);
    gtk_widget_class_bind_template_child(widget_class, NtFitDialog, x_series);
    gtk_widget_class_bind_template_child(widget_class, NtFitDialog, y_series);
    gtk_widget_class_bind_template_child(widget_class, NtFitDialog, series_names);
    gtk_widget_class_bind_template_child(widget_class, NtFitDialog, max_points);
    gtk_widget_class_bind_template_child(widget_class, NtFitDialog, y_decimals);
    gtk_widget_class_bind_template_child(widget_class, NtFitDialog, decimals_names);
    gtk_widget_class_bind_template_child(widget_class, NtFitDialog, mark_box);
    gtk_widget_class_bind_template_child(widget_class, NtFitDialog, mark);
    gtk_widget_class_bind_template_child(widget_class, NtFitDialog, views);
    gtk_widget_class_bind_template_child(widget_class, NtFitDialog, plot);
    gtk_widget_class_bind_template_child(widget_class, NtFitDialog, problem);
    gtk_widget_class_bind_template_child(widget_class, NtFitDialog, worst);
    gtk_widget_class_bind_template_child(widget_class, NtFitDialog, counts);
    gtk_widget_class_bind_template_child(widget_class, NtFitDialog, notes);
    gtk_widget_class_bind_template_callback(widget_class, start_job);
    gtk_widget_class_bind_template_callback(widget_class, on_apply);
}

static void nt_fit_dialog_init(NtFitDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    nt_help_offer(self, NT_HELP_FIT_CURVE);
    gtk_drop_down_set_model(self->y_series, G_LIST_MODEL(self->series_names));
    nt_drop_down_ellipsize(self->x_series);
    nt_drop_down_ellipsize(self->y_series);
    gtk_drawing_area_set_draw_func(self->plot, draw, self, NULL);
    nt_plot_theme_watch(GTK_WIDGET(self->plot));
}
