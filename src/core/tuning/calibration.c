#include "core/tuning/calibration.h"

#include "core/base/error.h"
#include "core/tuning/layout-private.h"

#include <glib/gi18n-lib.h>

/* A reading is steady within this share of its range. */
#define STEADY_SHARE 0.005
/* Readings closer than this share of the range are taken for one and the same, with noise. */
#define LEAST_DISTANCE_SHARE 0.0005
/* A span that has to grow leaves this share of the calibrated stretch beyond it. */
#define SPAN_MARGIN_SHARE 0.025

gboolean nt_calibration_average(const NtHistory *history, gint64 now_us, double range,
                                NtAverage *average)
{
    double low = INFINITY;
    double high = -INFINITY;
    double sum = 0;
    guint count = 0;
    NtHistoryIter iter;
    NtSample sample;

    nt_history_iter_init(&iter, history, now_us - NT_CALIBRATION_WINDOW_US);
    if (!nt_history_get_last(history, &sample))
        return FALSE;
    if (sample.time_us < now_us - NT_CALIBRATION_WINDOW_US)
        nt_history_iter_previous(&iter, &sample);

    while (nt_history_iter_next(&iter, &sample)) {
        if (nt_sample_is_gap(&sample))
            return FALSE;
        low = fmin(low, sample.value);
        high = fmax(high, sample.value);
        sum += sample.value;
        count++;
    }
    *average = (NtAverage){sum / count, high - low, count, high - low <= STEADY_SHARE * range};
    return TRUE;
}

typedef struct {
    NtCalibration *result;
    const NtRules *rules;
    const NtLayout *layout;
    const NtInputLayout *input;
    const NtValueSource *values;
    double field[2]; /* raw, rising */
    double process[2];
} Planner;

static void add(Planner *planner, NtInputPart part, double raw)
{
    NtCalibration *result = planner->result;

    result->settings[result->n_settings].address = planner->input->parts[part];
    result->settings[result->n_settings++].raw = raw;
}

static double read_part(const Planner *planner, NtInputPart part)
{
    return nt_layout_read_number(planner->layout, planner->input->parts[part], planner->values);
}

/* The nearest number that the object could hold if its neighbours made room. */
static double clamp_part(const Planner *planner, NtInputPart part, double raw)
{
    NtInterval interval;

    if (!nt_rules_get_interval(planner->rules, planner->input->parts[part], NT_BOUND_FIXED,
                               planner->values, &interval))
        return raw;
    return fmin(fmax(raw, interval.low), interval.high);
}

static gboolean process_fits(const Planner *planner)
{
    const NtInputScale *scale = &planner->result->scale;
    double low = round(fmin(planner->process[0], planner->process[1]));
    double high = round(fmax(planner->process[0], planner->process[1]));

    return !scale->process_is_whole ||
           (low >= scale->process_limits.low && high <= scale->process_limits.high);
}

static gboolean fit_decimals(Planner *planner, GError **error)
{
    NtQuantity *quantity = &planner->result->scale.process_quantity;
    const NtRange *limits = &planner->result->scale.process_limits;
    const NtEntry *entry =
        nt_dictionary_find(nt_datasheet_get_dictionary(planner->layout->datasheet),
                           planner->input->parts[NT_INPUT_PROCESS_DECIMALS]);
    gboolean can_drop = entry != NULL && nt_entry_is_writable(entry);
    int decimals = can_drop ? (int)read_part(planner, NT_INPUT_PROCESS_DECIMALS) : 0;

    for (; !process_fits(planner) && decimals > 0; decimals--) {
        planner->process[0] /= 10;
        planner->process[1] /= 10;
        quantity->factor *= 10;
        quantity->decimals = MAX(quantity->decimals - 1, 0);
        planner->result->notes |= NT_CALIBRATION_DROPS_DECIMALS;
    }
    if (!process_fits(planner)) {
        g_autofree char *low = nt_quantity_format(quantity, limits->low);
        g_autofree char *high = nt_quantity_format(quantity, limits->high);

        g_set_error(error, NT_ERROR, NT_ERROR_RANGE,
                    _("The process value can only lie between %s and %s. Use another unit."), low,
                    high);
        return FALSE;
    }
    if (planner->result->notes & NT_CALIBRATION_DROPS_DECIMALS)
        add(planner, NT_INPUT_PROCESS_DECIMALS, decimals);
    return TRUE;
}

/* Only a universal input is known to keep its span in field values. */
static void widen_span(Planner *planner)
{
    const double *field = planner->result->scale.field;
    const NtAddress *parts = planner->input->parts;
    double margin = round(SPAN_MARGIN_SHARE * (field[1] - field[0]));
    double start = read_part(planner, NT_INPUT_SPAN_START);
    double end = read_part(planner, NT_INPUT_SPAN_END);

    /* A fault could otherwise never clear at a calibrated point. */
    margin = fmax(margin, read_part(planner, NT_INPUT_HYSTERESIS));
    if (parts[NT_INPUT_SPAN_START] != 0 && field[0] < start) {
        start = clamp_part(planner, NT_INPUT_SPAN_START, field[0] - margin);
        add(planner, NT_INPUT_SPAN_START, start);
        planner->result->notes |= NT_CALIBRATION_WIDENS_SPAN;
    }
    if (parts[NT_INPUT_SPAN_END] != 0 && field[1] > end) {
        end = clamp_part(planner, NT_INPUT_SPAN_END, field[1] + margin);
        add(planner, NT_INPUT_SPAN_END, end);
        planner->result->notes |= NT_CALIBRATION_WIDENS_SPAN;
    }
    planner->result->span = (NtRange){(gint32)fmin(fmax(start, G_MININT16), G_MAXUINT16),
                                      (gint32)fmin(fmax(end, G_MININT16), G_MAXUINT16)};
}

static gboolean plan_points(Planner *planner, GError **error)
{
    static const NtInputPart fields[] = {NT_INPUT_FIELD_1, NT_INPUT_FIELD_2};
    static const NtInputPart processes[] = {NT_INPUT_PROCESS_1, NT_INPUT_PROCESS_2};
    NtInputScale *scale = &planner->result->scale;
    NtGain line;

    nt_gain_from_points(&line, planner->field[0], planner->process[0], planner->field[1],
                        planner->process[1]);
    for (guint i = 0; i < 2; i++) {
        double field = scale->field_is_whole ? round(planner->field[i]) : planner->field[i];
        double process = planner->process[i];

        scale->field[i] = clamp_part(planner, fields[i], field);
        if (scale->field[i] != field) {
            process = nt_gain_apply(&line, scale->field[i]);
            planner->result->notes |= NT_CALIBRATION_MOVES_POINT;
        }
        scale->process[i] = scale->process_is_whole ? round(process) : process;
        add(planner, fields[i], scale->field[i]);
        add(planner, processes[i], scale->process[i]);
    }
    if (scale->field[0] >= scale->field[1]) {
        g_set_error(error, NT_ERROR, NT_ERROR_RANGE,
                    _("Both readings lie outside the input’s range. Choose another range."));
        return FALSE;
    }
    if (planner->input->universal)
        widen_span(planner);
    return TRUE;
}

static void plan_gain(Planner *planner)
{
    NtInputScale *scale = &planner->result->scale;

    nt_gain_from_points(&scale->gain, planner->field[0] * scale->factor_weight, planner->process[0],
                        planner->field[1] * scale->factor_weight, planner->process[1]);
    add(planner, NT_INPUT_FACTOR, scale->gain.factor);
    add(planner, NT_INPUT_OFFSET, scale->gain.offset);
}

static gboolean check_points(const Planner *planner, GError **error)
{
    const NtInputScale *scale = &planner->result->scale;
    double least = LEAST_DISTANCE_SHARE * (scale->field_high - scale->field_low);
    double rise = fabs(planner->process[1] - planner->process[0]);
    const char *problem = NULL;

    if (scale->kind == NT_SCALE_NONE)
        problem = _("This input has no scaling to calibrate.");
    else if (!(planner->field[1] - planner->field[0] > fmax(least, scale->field_is_whole)))
        problem = _("The two readings are the same, or nearly. Change what the sensor measures, "
                    "and capture one of them again.");
    else if (!(rise > 0) || (scale->process_is_whole && rise < 1))
        problem = _("The two values are the same. Give each reading its own value.");

    if (problem != NULL)
        g_set_error_literal(error, NT_ERROR, NT_ERROR_RANGE, problem);
    return problem == NULL;
}

gboolean nt_calibration_plan(NtCalibration *self, const NtRules *rules, guint input,
                             const NtValueSource *values, const NtCalibrationPoint points[2],
                             GError **error)
{
    const NtLayout *layout = nt_rules_get_layout(rules);
    Planner planner = {
        .result = self,
        .rules = rules,
        .layout = layout,
        .input = nt_layout_get_input(layout, input),
        .values = values,
    };

    g_return_val_if_fail(planner.input != NULL, FALSE);

    *self = (NtCalibration){0};
    nt_input_scale_load(&self->scale, layout, input, values);

    const NtQuantity *field = &self->scale.field_quantity;
    guint lower =
        nt_quantity_to_raw(field, points[1].field) < nt_quantity_to_raw(field, points[0].field);
    for (guint i = 0; i < 2; i++) {
        planner.field[i] = nt_quantity_to_raw(field, points[i ^ lower].field);
        planner.process[i] =
            nt_quantity_to_raw(&self->scale.process_quantity, points[i ^ lower].process);
    }
    if (!check_points(&planner, error) || !fit_decimals(&planner, error))
        return FALSE;
    if (planner.process[1] < planner.process[0])
        self->notes |= NT_CALIBRATION_FALLS;

    if (self->scale.kind == NT_SCALE_POINTS)
        return plan_points(&planner, error);
    plan_gain(&planner);
    return TRUE;
}
