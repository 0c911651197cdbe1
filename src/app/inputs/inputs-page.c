#include "app/inputs/inputs-page.h"

#include "app/inputs/calibration-panel.h"
#include "app/inputs/input-form.h"
#include "app/inputs/input-reading.h"
#include "app/inputs/input-strip.h"
#include "app/inputs/received-grid.h"
#include "app/inputs/scale-plot.h"
#include "app/widgets/lamp.h"
#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

struct _NtInputsPage {
    NtPage parent_instance;

    NtTuner *tuner; /* of the configuration that the page is bound to */
    guint input;    /* the one chosen last; 0 where the device has none */
    gboolean shows_received;
    gboolean calibrating;

    NtInputStrip *strip;
    GtkLabel *fault;
    GtkWidget *calibrate;
    GtkStack *views;
    GtkStack *editors;
    NtInputForm *form;
    NtCalibrationPanel *calibration;
    GtkStack *displays;
    NtScalePlot *plot;
    NtLamp *lamp;
    GtkLabel *readout;
    GtkLabel *caption;
    NtReceivedGrid *received;
};

G_DEFINE_FINAL_TYPE(NtInputsPage, nt_inputs_page, NT_TYPE_PAGE)

static void update_focus(NtInputsPage *self)
{
    nt_page_focus_block(self,
                        self->input != 0 ? (NtSource){NT_SOURCE_INPUT, self->input} : NT_NO_BLOCK);
}

/* Showing */

/* In place of the plot, for an input that has no scaling to draw. */
static void show_readout(NtInputsPage *self, NtSubject *subject, const NtInputReading *reading)
{
    NtAddress state = nt_input_get_part(subject, self->input, NT_INPUT_STATE);
    gboolean is_on = nt_input_applies(subject, self->input, NT_INPUT_FIELD_VALUE) ||
                     nt_input_applies(subject, self->input, NT_INPUT_PROCESS_VALUE);
    const char *text = reading->value;
    const char *caption = _("This input has no scaling.");
    double raw = 0;

    if (!is_on) {
        caption = _("The input is off. Choose a mode to switch it on.");
    } else if (state != 0 && nt_tuner_read(self->tuner, state, &raw)) {
        text = raw != 0 ? _("On") : _("Off");
        caption = _("The state after debounce and polarity.");
    } else if (state != 0) {
        text = "–";
        caption = _("There is no state to show, until the device reads the input as a switch.");
    }
    gtk_widget_set_visible(GTK_WIDGET(self->lamp), state != 0);
    nt_lamp_set_pattern(self->lamp, raw != 0 ? NT_LED_ON : NT_LED_OFF, text);
    nt_label_update(self->readout, text);
    nt_label_update(self->caption, caption);
}

static void tick(NtPage *page)
{
    NtInputsPage *self = NT_INPUTS_PAGE(page);
    NtSubject *subject = nt_page_get_subject(self);

    nt_input_strip_show_readings(self->strip, subject);
    if (self->shows_received) {
        nt_label_show(self->fault, NULL);
        nt_received_grid_show_values(self->received, subject);
        return;
    }

    g_auto(NtInputReading) reading = nt_input_reading_take(subject, self->input);
    nt_label_show(self->fault, reading.fault);
    if (gtk_stack_get_visible_child(self->displays) == GTK_WIDGET(self->plot))
        nt_scale_plot_show_reading(self->plot, reading.fault != NULL);
    else
        show_readout(self, subject, &reading);
    if (self->calibrating)
        nt_calibration_panel_tick(self->calibration);
}

static void stop_calibrating(NtInputsPage *self)
{
    self->calibrating = FALSE;
    nt_calibration_panel_start(self->calibration, NULL, 0);
}

/* Returns whether it has a scaling. */
static gboolean show_input(NtInputsPage *self, NtSubject *subject)
{
    nt_input_form_show(self->form, subject, self->input);
    nt_calibration_panel_refresh(self->calibration);

    gboolean is_scaled = nt_scale_plot_show(self->plot, subject, self->input,
                                            nt_calibration_panel_get_proposal(self->calibration));
    if (!is_scaled)
        stop_calibrating(self);
    gtk_stack_set_visible_child_name(self->displays, is_scaled ? "plot" : "readout");
    gtk_stack_set_visible_child_name(self->editors, self->calibrating ? "calibration" : "form");
    return is_scaled;
}

static void refresh(NtPage *page)
{
    NtInputsPage *self = NT_INPUTS_PAGE(page);
    NtSubject *subject = nt_page_get_subject(self);
    gboolean is_scaled = FALSE;

    if (self->shows_received)
        nt_received_grid_show(self->received, subject);
    else
        is_scaled = show_input(self, subject);
    nt_input_strip_select(self->strip, self->shows_received ? NT_RECEIVED_TAB : self->input);
    gtk_stack_set_visible_child_name(self->views, self->shows_received ? "received" : "input");
    gtk_widget_set_visible(self->calibrate, is_scaled);
    gtk_widget_set_sensitive(self->calibrate, !self->calibrating);
    update_focus(self);
    tick(page);
}

/* Choosing */

static void reveal(NtPage *page, guint item)
{
    NtInputsPage *self = NT_INPUTS_PAGE(page);
    NtLayout *layout = nt_subject_get_layout(nt_page_get_subject(self));

    if (nt_layout_get_input(layout, item) != NULL) {
        self->input = item;
        self->shows_received = FALSE;
    } else if (item == NT_RECEIVED_TAB && nt_layout_count(layout, NT_SOURCE_RECEIVED) > 0) {
        self->shows_received = TRUE;
    }
    stop_calibrating(self);
    refresh(page);
}

static void on_calibrate_clicked(NtInputsPage *self)
{
    self->calibrating = TRUE;
    nt_calibration_panel_start(self->calibration, nt_page_get_subject(self), self->input);
    refresh(NT_PAGE(self));
    gtk_widget_grab_focus(GTK_WIDGET(self->calibration));
}

static void on_calibration_finished(NtInputsPage *self)
{
    stop_calibrating(self);
    refresh(NT_PAGE(self));
    gtk_widget_grab_focus(self->calibrate);
}

/* The subject */

static gboolean fits(NtSubject *subject)
{
    NtLayout *layout = nt_subject_get_layout(subject);

    /* Received values matter only where tables can read them. */
    return layout != NULL && (nt_layout_count(layout, NT_SOURCE_INPUT) > 0 ||
                              (nt_layout_count(layout, NT_SOURCE_RECEIVED) > 0 &&
                               nt_layout_count(layout, NT_SOURCE_TABLE) > 0));
}

static void bind(NtPage *page, NtSubject *subject)
{
    NtInputsPage *self = NT_INPUTS_PAGE(page);
    NtLayout *layout = nt_subject_get_layout(subject);

    self->tuner = g_object_ref(nt_subject_get_tuner(subject));
    self->input = MIN(1, nt_layout_count(layout, NT_SOURCE_INPUT));
    self->shows_received = self->input == 0;
    nt_input_strip_fill(self->strip, layout);
}

static void unbind(NtPage *page)
{
    NtInputsPage *self = NT_INPUTS_PAGE(page);

    stop_calibrating(self);
    nt_input_form_show(self->form, NULL, 0);
    nt_scale_plot_show(self->plot, NULL, 0, NULL);
    nt_received_grid_show(self->received, NULL);
    g_clear_object(&self->tuner);
}

/* The type */

static void nt_inputs_page_class_init(NtInputsPageClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    NtPageClass *page_class = NT_PAGE_CLASS(klass);

    page_class->needs_config = TRUE;
    page_class->fits = fits;
    page_class->bind = bind;
    page_class->unbind = unbind;
    page_class->refresh = refresh;
    page_class->tick = tick;
    page_class->reveal = reveal;

    g_type_ensure(NT_TYPE_CALIBRATION_PANEL);
    g_type_ensure(NT_TYPE_INPUT_FORM);
    g_type_ensure(NT_TYPE_INPUT_STRIP);
    g_type_ensure(NT_TYPE_LAMP);
    g_type_ensure(NT_TYPE_RECEIVED_GRID);
    g_type_ensure(NT_TYPE_SCALE_PLOT);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "inputs-page.ui");
    gtk_widget_class_bind_template_child(widget_class, NtInputsPage, strip);
    gtk_widget_class_bind_template_child(widget_class, NtInputsPage, fault);
    gtk_widget_class_bind_template_child(widget_class, NtInputsPage, calibrate);
    gtk_widget_class_bind_template_child(widget_class, NtInputsPage, views);
    gtk_widget_class_bind_template_child(widget_class, NtInputsPage, editors);
    gtk_widget_class_bind_template_child(widget_class, NtInputsPage, form);
    gtk_widget_class_bind_template_child(widget_class, NtInputsPage, calibration);
    gtk_widget_class_bind_template_child(widget_class, NtInputsPage, displays);
    gtk_widget_class_bind_template_child(widget_class, NtInputsPage, plot);
    gtk_widget_class_bind_template_child(widget_class, NtInputsPage, lamp);
    gtk_widget_class_bind_template_child(widget_class, NtInputsPage, readout);
    gtk_widget_class_bind_template_child(widget_class, NtInputsPage, caption);
    gtk_widget_class_bind_template_child(widget_class, NtInputsPage, received);
    gtk_widget_class_bind_template_callback(widget_class, nt_page_queue_refresh);
    gtk_widget_class_bind_template_callback(widget_class, on_calibrate_clicked);
    gtk_widget_class_bind_template_callback(widget_class, on_calibration_finished);
    gtk_widget_class_bind_template_callback(widget_class, reveal);
}

static void nt_inputs_page_init(NtInputsPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
