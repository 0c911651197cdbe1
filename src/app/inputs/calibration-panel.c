#include "app/inputs/calibration-panel.h"

#include "app/inputs/device-calibration.h"
#include "app/inputs/input-reading.h"
#include "app/inputs/unit-row.h"
#include "app/model/edit.h"
#include "app/widgets/shorthand.h"
#include "core/base/error.h"

#include <glib/gi18n.h>

#define N_POINTS 2

typedef struct {
    gboolean is_valid;
    gboolean steady;
    double field; /* in engineering units */
    char text[96];
} Reading;

struct _NtCalibrationPanel {
    AdwBin parent_instance;

    NtSubject *subject;
    guint input;
    NtInputScale scale;
    Reading live;
    Reading captured[N_POINTS];
    gboolean has_plan;
    NtCalibration plan;

    /* Where the device calibrates itself. */
    gboolean by_device;
    GCancellable *sending;
    guint n_sent;
    double first_raw;

    GtkLabel *guide;
    GtkLabel *reading;
    GtkLabel *steadiness;
    GtkBox *settings;
    NtSettingRow *unit;
    NtSettingRow *decimals;
    GtkEditable *values[N_POINTS];
    GtkWidget *buttons[N_POINTS];
    GtkLabel *results[N_POINTS];
    GtkLabel *outcome;
    GtkButton *close;
    GtkWidget *apply;
};

G_DEFINE_FINAL_TYPE(NtCalibrationPanel, nt_calibration_panel, ADW_TYPE_BIN)

enum {
    CHANGED,
    FINISHED,
    N_SIGNALS
};
static guint signals[N_SIGNALS];

static NtAddress get_part(NtCalibrationPanel *self, NtInputPart part)
{
    return self->subject != NULL ? nt_input_get_part(self->subject, self->input, part) : 0;
}

static void show_outcome(NtCalibrationPanel *self, const char *text, gboolean is_problem)
{
    nt_label_update(self->outcome, text != NULL ? text : "");
    nt_widget_set_class(self->outcome, "error", is_problem);
}

/* The live reading */

static Reading take_reading(NtCalibrationPanel *self)
{
    NtTuner *tuner = nt_subject_get_tuner(self->subject);
    NtAddress address = get_part(self, NT_INPUT_FIELD_VALUE);
    NtSignal *signal = nt_tuner_find_signal(tuner, address);
    Reading reading = {.text = "–"};
    NtAverage average;
    double latest;

    /* The tuner has no value while the device measures something else than the edits say. */
    if (signal == NULL || !nt_tuner_read(tuner, address, &latest))
        return reading;

    const NtQuantity *quantity = nt_signal_get_native_quantity(signal);
    double range = (self->scale.field_high - self->scale.field_low) *
                   fabs(self->scale.field_quantity.factor / quantity->factor);
    if (!nt_calibration_average(nt_signal_get_history(signal), nt_tuner_get_now_us(tuner), range,
                                &average))
        return reading;

    NtQuantity difference = *quantity;
    difference.offset = 0;
    g_autofree char *mean = nt_quantity_format_bare(quantity, average.mean);
    g_autofree char *spread = nt_quantity_format(&difference, average.spread / 2);
    reading = (Reading){TRUE, average.steady, nt_quantity_from_raw(quantity, average.mean), ""};
    g_snprintf(reading.text, sizeof reading.text, "%s ± %s", mean, spread);
    return reading;
}

static void update_buttons(NtCalibrationPanel *self)
{
    for (guint i = 0; i < N_POINTS; i++) {
        gboolean is_due = !self->by_device || (self->sending == NULL && i <= self->n_sent &&
                                               (i == 0 || self->n_sent < N_POINTS));

        gtk_widget_set_sensitive(self->buttons[i], self->live.is_valid && is_due);
    }
    /* The device has taken the first value in these decimals. */
    gtk_widget_set_sensitive(GTK_WIDGET(self->settings), self->n_sent != 1);
    gtk_widget_set_sensitive(self->apply, self->has_plan);
    gtk_button_set_label(self->close, self->n_sent == N_POINTS ? _("_Close") : _("_Cancel"));
}

void nt_calibration_panel_tick(NtCalibrationPanel *self)
{
    const Reading *live = &self->live;

    self->live = take_reading(self);
    nt_label_update(self->reading, live->text);
    nt_label_update(self->steadiness, !live->is_valid ? _("No reading")
                                      : live->steady  ? _("Steady")
                                                      : _("Moving"));
    nt_widget_set_class(self->steadiness, "success", live->steady);
    nt_widget_set_class(self->steadiness, "warning", live->is_valid && !live->steady);
    update_buttons(self);
}

static void show_captured(NtCalibrationPanel *self)
{
    for (guint i = 0; i < N_POINTS; i++) {
        const Reading *captured = &self->captured[i];

        if (captured->is_valid && !captured->steady)
            nt_label_printf(self->results[i], _("%s, moving"), captured->text);
        else
            nt_label_update(self->results[i], captured->is_valid ? captured->text : "");
        nt_widget_set_class(self->results[i], "warning", !captured->steady);
    }
}

/* The typed values */

static gboolean parse_value(NtCalibrationPanel *self, guint point, double *raw, GError **error)
{
    const char *text = gtk_editable_get_text(self->values[point]);

    if (*text != '\0')
        return nt_quantity_parse(&self->scale.process_quantity, text, raw, error);
    g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX, _("Type the value that reading %u stands for."),
                point + 1);
    return FALSE;
}

static gboolean make_plan(NtCalibrationPanel *self, const Reading readings[N_POINTS],
                          const double raws[N_POINTS], GError **error)
{
    NtConfig *config = nt_subject_get_config(self->subject);
    NtValueSource values = nt_config_get_source(config);
    NtRules *rules = nt_config_get_rules(config, error);
    NtCalibrationPoint points[N_POINTS];

    for (guint i = 0; i < N_POINTS; i++)
        points[i] = (NtCalibrationPoint){
            readings[i].field, nt_quantity_from_raw(&self->scale.process_quantity, raws[i])};
    return rules != NULL &&
           nt_calibration_plan(&self->plan, rules, self->input, &values, points, error);
}

/* Calibrating by an edit */

static char *describe_plan(const NtCalibration *plan)
{
    static const struct {
        NtCalibrationNotes note;
        const char *text;
    } sentences[] = {
        {NT_CALIBRATION_FALLS, N_("The value falls as the reading rises.")},
        {NT_CALIBRATION_WIDENS_SPAN, N_("The span grows to hold both readings.")},
        {NT_CALIBRATION_MOVES_POINT,
         N_("A point moves along the line, into the range that the device accepts.")},
        {NT_CALIBRATION_DROPS_DECIMALS, N_("The process value gets fewer decimals, to fit.")},
    };
    GString *text = g_string_new(_("The plot shows the new scaling."));

    for (gsize i = 0; i < G_N_ELEMENTS(sentences); i++)
        if (plan->notes & sentences[i].note)
            g_string_append_printf(text, " %s", _(sentences[i].text));
    return g_string_free(text, FALSE);
}

static void update_plan(NtCalibrationPanel *self)
{
    if (self->subject == NULL || self->by_device)
        return;

    g_autoptr(GError) error = NULL;
    double raws[N_POINTS];

    self->has_plan = self->captured[0].is_valid && self->captured[1].is_valid &&
                     parse_value(self, 0, &raws[0], &error) &&
                     parse_value(self, 1, &raws[1], &error) &&
                     make_plan(self, self->captured, raws, &error);
    self->plan.scale.process_quantity.unit = self->scale.process_quantity.unit;

    g_autofree char *description = self->has_plan ? describe_plan(&self->plan) : NULL;
    show_outcome(self, error != NULL ? error->message : description, error != NULL);
    update_buttons(self);
}

static void on_typed(NtCalibrationPanel *self)
{
    update_plan(self);
    g_signal_emit(self, signals[CHANGED], 0);
}

static void on_closed(NtCalibrationPanel *self)
{
    g_signal_emit(self, signals[FINISHED], 0);
}

static void on_applied(NtCalibrationPanel *self)
{
    g_autoptr(NtEdit) edit =
        nt_edit_new(nt_subject_get_config(self->subject), nt_subject_get_layout(self->subject));
    g_autoptr(GError) error = NULL;

    for (guint i = 0; i < self->plan.n_settings; i++)
        nt_edit_add_number(edit, self->plan.settings[i].address, self->plan.settings[i].raw);
    if (nt_edit_commit(edit, _("Calibrate"), &error))
        on_closed(self);
    else
        show_outcome(self, error->message, TRUE);
}

/* Calibrating by the device's commands */

static void on_sent(GObject *subject, GAsyncResult *result, gpointer data)
{
    g_autoptr(NtCalibrationPanel) self = data;
    g_autoptr(GError) error = NULL;
    gboolean is_sent = nt_device_calibration_send_finish(result, &error);

    if (g_cancellable_is_cancelled(g_task_get_cancellable(G_TASK(result))))
        return;

    g_clear_object(&self->sending);
    self->captured[self->n_sent].is_valid = is_sent;
    self->n_sent += is_sent;
    if (!is_sent)
        show_outcome(self, error->message, TRUE);
    else if (self->n_sent < N_POINTS)
        show_outcome(self, _("The device has the first point. Now apply the high load."), FALSE);
    else
        show_outcome(self,
                     _("The device is calibrated, until it restarts. Write any changes that are "
                       "pending, then store its settings."),
                     FALSE);
    show_captured(self);
    update_buttons(self);
}

/* The device is spared a second point that could give no scaling. */
static gboolean check_second_point(NtCalibrationPanel *self, double raw, GError **error)
{
    const Reading readings[] = {self->captured[0], self->live};
    const double raws[] = {self->first_raw, raw};

    return make_plan(self, readings, raws, error);
}

static void send_point(NtCalibrationPanel *self, guint point)
{
    g_autoptr(GError) error = NULL;
    double raw = 0;

    if (!parse_value(self, point, &raw, &error) ||
        (point > 0 && !check_second_point(self, raw, &error))) {
        show_outcome(self, error->message, TRUE);
        return;
    }
    if (point == 0)
        self->first_raw = raw;
    self->captured[1].is_valid = FALSE;
    self->captured[point] = self->live;
    self->n_sent = point;
    self->sending = g_cancellable_new();
    nt_device_calibration_send_async(self->subject, self->input, point, raw, self->sending, on_sent,
                                     g_object_ref(self));
    update_buttons(self);
}

static void on_captured(NtCalibrationPanel *self, GtkWidget *button)
{
    guint point = button == self->buttons[1];

    nt_calibration_panel_tick(self);
    if (!self->live.is_valid)
        return;
    if (self->by_device) {
        send_point(self, point);
        return;
    }
    self->captured[point] = self->live;
    show_captured(self);
    on_typed(self);
}

/* Starting */

void nt_calibration_panel_refresh(NtCalibrationPanel *self)
{
    nt_unit_row_show(self->unit, self->subject, get_part(self, NT_INPUT_PROCESS_UNIT));
    nt_setting_row_show(self->decimals, self->subject, get_part(self, NT_INPUT_PROCESS_DECIMALS));
    if (self->subject == NULL)
        return;

    NtValueSource values = nt_config_get_source(nt_subject_get_config(self->subject));
    nt_input_scale_load(&self->scale, nt_subject_get_layout(self->subject), self->input, &values);
    /* Without an object for it, a unit is only borrowed from the field value, and will not last. */
    if (get_part(self, NT_INPUT_PROCESS_UNIT) == 0 &&
        self->scale.process_quantity.unit == self->scale.field_quantity.unit)
        self->scale.process_quantity.unit = g_intern_static_string("");
    for (guint i = 0; i < N_POINTS; i++)
        gtk_entry_set_placeholder_text(GTK_ENTRY(self->values[i]),
                                       self->scale.process_quantity.unit);
    update_plan(self);
}

void nt_calibration_panel_start(NtCalibrationPanel *self, NtSubject *subject, guint input)
{
    g_cancellable_cancel(self->sending);
    g_clear_object(&self->sending);
    g_clear_object(&self->subject);
    self->has_plan = FALSE;
    self->n_sent = 0;
    for (guint i = 0; i < N_POINTS && subject != NULL; i++) {
        self->captured[i] = (Reading){0};
        gtk_editable_set_text(self->values[i], "");
    }

    g_set_object(&self->subject, subject);
    self->input = input;
    self->by_device = subject != NULL && nt_device_calibration_is_offered(subject, input);
    nt_calibration_panel_refresh(self);
    if (subject == NULL)
        return;

    nt_label_update(
        self->guide,
        self->by_device
            ? _("Apply the low load, type its value and send it; then the high one. "
                "The device changes its scaling at once, and Undo cannot take that back.")
            : _("Put the sensor into two known states, far apart. For each, type its "
                "value and capture the reading once it is steady."));
    for (guint i = 0; i < N_POINTS; i++)
        gtk_button_set_label(GTK_BUTTON(self->buttons[i]),
                             self->by_device ? _("Send to Device") : _("Capture"));
    gtk_widget_set_visible(self->apply, !self->by_device);
    show_outcome(self, NULL, FALSE);
    show_captured(self);
    nt_calibration_panel_tick(self);
}

const NtCalibration *nt_calibration_panel_get_proposal(NtCalibrationPanel *self)
{
    return self->has_plan ? &self->plan : NULL;
}

/* The type */

static gboolean nt_calibration_panel_grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(GTK_WIDGET(NT_CALIBRATION_PANEL(widget)->values[0]));
}

static void nt_calibration_panel_finalize(GObject *object)
{
    g_clear_object(&NT_CALIBRATION_PANEL(object)->subject);
    G_OBJECT_CLASS(nt_calibration_panel_parent_class)->finalize(object);
}

static void bind_pair(GtkWidgetClass *klass, const char *first, const char *second, gssize offset)
{
    gtk_widget_class_bind_template_child_full(klass, first, FALSE, offset);
    gtk_widget_class_bind_template_child_full(klass, second, FALSE,
                                              offset + (gssize)sizeof(gpointer));
}

static void nt_calibration_panel_class_init(NtCalibrationPanelClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = nt_calibration_panel_finalize;
    widget_class->grab_focus = nt_calibration_panel_grab_focus;
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "input-calibration.ui");
    gtk_widget_class_bind_template_child(widget_class, NtCalibrationPanel, guide);
    gtk_widget_class_bind_template_child(widget_class, NtCalibrationPanel, reading);
    gtk_widget_class_bind_template_child(widget_class, NtCalibrationPanel, steadiness);
    gtk_widget_class_bind_template_child(widget_class, NtCalibrationPanel, settings);
    gtk_widget_class_bind_template_child(widget_class, NtCalibrationPanel, outcome);
    gtk_widget_class_bind_template_child(widget_class, NtCalibrationPanel, close);
    gtk_widget_class_bind_template_child(widget_class, NtCalibrationPanel, apply);
    bind_pair(widget_class, "value_1", "value_2", G_STRUCT_OFFSET(NtCalibrationPanel, values));
    bind_pair(widget_class, "capture_1", "capture_2", G_STRUCT_OFFSET(NtCalibrationPanel, buttons));
    bind_pair(widget_class, "result_1", "result_2", G_STRUCT_OFFSET(NtCalibrationPanel, results));
    gtk_widget_class_bind_template_callback(widget_class, on_applied);
    gtk_widget_class_bind_template_callback(widget_class, on_captured);
    gtk_widget_class_bind_template_callback(widget_class, on_closed);
    gtk_widget_class_bind_template_callback(widget_class, on_typed);
    signals[CHANGED] = g_signal_new("changed", NT_TYPE_CALIBRATION_PANEL, G_SIGNAL_RUN_LAST, 0,
                                    NULL, NULL, NULL, G_TYPE_NONE, 0);
    signals[FINISHED] = g_signal_new("finished", NT_TYPE_CALIBRATION_PANEL, G_SIGNAL_RUN_LAST, 0,
                                     NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void nt_calibration_panel_init(NtCalibrationPanel *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->unit = nt_setting_row_new(_("Unit"), NULL);
    self->decimals = nt_setting_row_new(_("Decimals"), NULL);
    gtk_box_append(self->settings, GTK_WIDGET(self->unit));
    gtk_box_append(self->settings, GTK_WIDGET(self->decimals));
}
