#include "app/inputs/scale-plot.h"

#include "app/inputs/input-reading.h"
#include "app/model/edit.h"
#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>
#include <math.h>

/* Less than this is a click, or a hand that meant to move along the other axis only. */
#define DRAG_THRESHOLD 3

static const struct {
    NtInputPart across;
    const char *label;
} grips[] = {
    [NT_GRIP_POINT_1] = {NT_INPUT_FIELD_1, N_("Move scaling point 1")},
    [NT_GRIP_POINT_2] = {NT_INPUT_FIELD_2, N_("Move scaling point 2")},
    [NT_GRIP_SPAN_START] = {NT_INPUT_SPAN_START, N_("Move the start of the span")},
    [NT_GRIP_SPAN_END] = {NT_INPUT_SPAN_END, N_("Move the end of the span")},
};

struct _NtScalePlot {
    GtkDrawingArea parent_instance;

    NtSubject *subject;
    guint input;
    gboolean is_proposal;
    NtScalePicture picture;
    NtPlotText *text;

    /* During a drag, which keeps a group of this configuration open. */
    NtConfig *dragged;
    double from_field;
    double from_process;
};

G_DEFINE_FINAL_TYPE(NtScalePlot, nt_scale_plot, GTK_TYPE_DRAWING_AREA)

static NtAddress get_part(NtScalePlot *self, NtInputPart part)
{
    return nt_input_get_part(self->subject, self->input, part);
}

static void end_drag(NtScalePlot *self, gboolean keep)
{
    g_autoptr(NtConfig) config = g_steal_pointer(&self->dragged);
    if (config == NULL)
        return;

    if (keep)
        nt_config_end_group(config);
    else
        nt_config_cancel_group(config);
    nt_scale_picture_fit(&self->picture);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

/* Showing */

static gboolean is_same_line(const NtInputScale *a, const NtInputScale *b)
{
    if (a->process_quantity.factor != b->process_quantity.factor)
        return FALSE;
    if (a->kind == NT_SCALE_GAIN)
        return a->gain.factor == b->gain.factor && a->gain.offset == b->gain.offset;
    return a->field[0] == b->field[0] && a->field[1] == b->field[1] &&
           a->process[0] == b->process[0] && a->process[1] == b->process[1];
}

static void load_former(NtScalePlot *self)
{
    NtScalePicture *picture = &self->picture;
    NtValueSource baseline = nt_config_get_baseline_source(nt_subject_get_config(self->subject));

    nt_input_scale_load(&picture->former, nt_subject_get_layout(self->subject), self->input,
                        &baseline);
    picture->former_name = NULL;
    if (picture->former.kind == picture->scale.kind &&
        picture->former.field_quantity.unit == picture->scale.field_quantity.unit &&
        !is_same_line(&picture->former, &picture->scale))
        picture->former_name =
            nt_subject_get_file(self->subject) != NULL ? _("Saved") : _("Device");
}

gboolean nt_scale_plot_show(NtScalePlot *self, NtSubject *subject, guint input,
                            const NtCalibration *proposal)
{
    NtScalePicture *picture = &self->picture;

    if (subject != self->subject || input != self->input)
        end_drag(self, TRUE);
    g_set_object(&self->subject, subject);
    self->input = input;
    self->is_proposal = proposal != NULL;
    picture->scale.kind = NT_SCALE_NONE;
    gtk_widget_queue_draw(GTK_WIDGET(self));
    if (subject == NULL || get_part(self, NT_INPUT_PROCESS_VALUE) == 0)
        return FALSE;

    NtLayout *layout = nt_subject_get_layout(subject);
    NtValueSource values = nt_config_get_source(nt_subject_get_config(subject));
    NtPreview *preview = nt_tuner_get_preview(nt_subject_get_tuner(subject));

    if (proposal != NULL)
        picture->scale = proposal->scale;
    else
        nt_input_scale_load(&picture->scale, layout, input, &values);
    if (picture->scale.kind == NT_SCALE_NONE)
        return FALSE;

    /* Other devices differ on whether their span is in field or in process values. */
    picture->has_span = nt_layout_get_input(layout, input)->universal &&
                        get_part(self, NT_INPUT_SPAN_START) != 0 &&
                        get_part(self, NT_INPUT_SPAN_END) != 0;
    picture->span = nt_preview_get_blocks(preview)->config.input.span;
    if (proposal != NULL) {
        picture->span.start = proposal->span.low;
        picture->span.end = proposal->span.high;
    }
    load_former(self);
    if (self->dragged == NULL)
        nt_scale_picture_fit(picture);
    return TRUE;
}

void nt_scale_plot_show_reading(NtScalePlot *self, gboolean is_faulty)
{
    NtScalePicture *picture = &self->picture;
    double reading = 0;
    gboolean has_reading = picture->scale.kind != NT_SCALE_NONE &&
                           nt_tuner_read(nt_subject_get_tuner(self->subject),
                                         get_part(self, NT_INPUT_FIELD_VALUE), &reading);

    if (has_reading == picture->has_reading && reading == picture->reading &&
        is_faulty == picture->is_faulty)
        return;
    picture->has_reading = has_reading;
    picture->reading = reading;
    picture->is_faulty = is_faulty;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

const NtScalePicture *nt_scale_plot_get_picture(NtScalePlot *self)
{
    return &self->picture;
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    NtScalePlot *self = NT_SCALE_PLOT(area);
    if (self->picture.scale.kind == NT_SCALE_NONE)
        return;

    if (self->text == NULL)
        self->text = nt_plot_text_new(gtk_widget_get_pango_context(GTK_WIDGET(self)));
    nt_scale_picture_place(&self->picture, self->text, width, height);
    nt_scale_picture_draw(&self->picture, cr, self->text, nt_plot_theme_get_current());
}

/* Dragging */

static void light_grip_at(NtScalePlot *self, double x, double y)
{
    NtGrip grip = NT_GRIP_NONE;

    if (self->dragged != NULL)
        return;
    if (self->picture.scale.kind != NT_SCALE_NONE && !self->is_proposal)
        grip = nt_scale_picture_pick(&self->picture, x, y);
    if (grip != NT_GRIP_NONE && !nt_config_is_setting(nt_subject_get_config(self->subject),
                                                      get_part(self, grips[grip].across)))
        grip = NT_GRIP_NONE;
    if (grip == self->picture.lit)
        return;

    const char *cursor = grip >= NT_GRIP_SPAN_START ? "ew-resize" : "move";
    self->picture.lit = grip;
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), grip != NT_GRIP_NONE ? cursor : NULL);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_left(NtScalePlot *self)
{
    light_grip_at(self, -INFINITY, -INFINITY);
}

static void on_drag_begun(NtScalePlot *self, double x, double y)
{
    light_grip_at(self, x, y);

    NtGrip grip = self->picture.lit;
    if (grip == NT_GRIP_NONE || self->dragged != NULL)
        return;

    /* Before the group opens, since a field that loses the focus makes its own edit. */
    gtk_widget_grab_focus(GTK_WIDGET(self));
    self->dragged = g_object_ref(nt_subject_get_config(self->subject));

    NtValueSource values = nt_config_get_source(self->dragged);
    self->from_field = nt_layout_read_number(nt_subject_get_layout(self->subject),
                                             get_part(self, grips[grip].across), &values);
    self->from_process = self->picture.scale.process[grip == NT_GRIP_POINT_2];
    nt_config_begin_group(self->dragged, _(grips[grip].label));
}

/* To a round number, within the plot and within what the device accepts. */
static void add_move(NtScalePlot *self, NtEdit *edit, NtInputPart part, const NtAxis *axis,
                     const NtQuantity *quantity, double from, double pixels)
{
    NtAddress address = get_part(self, part);
    NtRules *rules = nt_config_get_rules(self->dragged, NULL);
    NtValueSource values = nt_config_get_source(self->dragged);
    double step = nt_axis_get_ticks(axis, 1).step;
    double pixel = nt_axis_to_pixel(axis, nt_quantity_from_raw(quantity, from)) + pixels;
    double shown = fmin(fmax(nt_axis_to_value(axis, pixel), axis->min), axis->max);
    double raw = nt_quantity_to_raw(quantity, round(shown / step) * step);
    NtInterval interval;

    if (rules != NULL && nt_rules_get_interval(rules, address, NT_BOUND_ALL, &values, &interval))
        raw = fmin(fmax(raw, interval.low), interval.high);
    nt_edit_add_number(edit, address, fabs(pixels) < DRAG_THRESHOLD ? from : raw);
}

static void on_dragged(NtScalePlot *self, double dx, double dy)
{
    const NtScalePicture *picture = &self->picture;
    if (self->dragged == NULL)
        return;

    g_autoptr(NtEdit) edit = nt_edit_new(self->dragged, nt_subject_get_layout(self->subject));
    add_move(self, edit, grips[picture->lit].across, &picture->x, &picture->scale.field_quantity,
             self->from_field, dx);
    if (picture->lit <= NT_GRIP_POINT_2)
        add_move(self, edit,
                 picture->lit == NT_GRIP_POINT_1 ? NT_INPUT_PROCESS_1 : NT_INPUT_PROCESS_2,
                 &picture->y, &picture->scale.process_quantity, self->from_process, dy);
    /* Where a move is refused, the grip stays at the last place that was not. */
    nt_edit_commit(edit, NULL, NULL);
}

static void on_drag_ended(NtScalePlot *self)
{
    end_drag(self, TRUE);
}

static gboolean on_escape(GtkWidget *widget, GVariant *arguments, gpointer data)
{
    gboolean was_dragging = NT_SCALE_PLOT(widget)->dragged != NULL;

    end_drag(NT_SCALE_PLOT(widget), FALSE);
    return was_dragging;
}

/* The type */

static void nt_scale_plot_unmap(GtkWidget *widget)
{
    end_drag(NT_SCALE_PLOT(widget), TRUE);
    g_clear_pointer(&NT_SCALE_PLOT(widget)->text, nt_plot_text_free);
    GTK_WIDGET_CLASS(nt_scale_plot_parent_class)->unmap(widget);
}

static void nt_scale_plot_finalize(GObject *object)
{
    g_clear_object(&NT_SCALE_PLOT(object)->subject);
    G_OBJECT_CLASS(nt_scale_plot_parent_class)->finalize(object);
}

static void nt_scale_plot_class_init(NtScalePlotClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = nt_scale_plot_finalize;
    widget_class->unmap = nt_scale_plot_unmap;
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);
    gtk_widget_class_add_binding(widget_class, GDK_KEY_Escape, 0, on_escape, NULL);
}

static void nt_scale_plot_init(NtScalePlot *self)
{
    GtkGesture *drag = gtk_gesture_drag_new();
    GtkEventController *motion = gtk_event_controller_motion_new();

    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begun), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_dragged), self);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_ended), self);
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(light_grip_at), self);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_left), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(drag));
    gtk_widget_add_controller(GTK_WIDGET(self), motion);
    gtk_widget_set_focusable(GTK_WIDGET(self), TRUE);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw, NULL, NULL);
    nt_widget_set_accessible_name(self, _("Plot of process value against field value"));
    nt_plot_theme_watch(GTK_WIDGET(self));
}
