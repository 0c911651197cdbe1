#include "app/tables/table-editor.h"

#include "core/base/error.h"

#include <glib/gi18n.h>

struct _NtTableEditor {
    GObject parent_instance;

    NtConfig *config;
    const NtRules *rules;
    guint number;
    guint selected;
    NtCurve curve;
    NtCurve baseline;
    char *problem;

    gboolean moving;
    NtCurve before_move;
};

G_DEFINE_FINAL_TYPE(NtTableEditor, nt_table_editor, G_TYPE_OBJECT)

enum {
    CHANGED,
    REPORTED,
    N_SIGNALS
};
static guint signals[N_SIGNALS];

static void reload(NtTableEditor *self)
{
    NtValueSource values = nt_config_get_source(self->config);
    NtValueSource baseline = nt_config_get_baseline_source(self->config);

    nt_curve_load(&self->curve, self->rules, self->number, &values);
    nt_curve_load(&self->baseline, self->rules, self->number, &baseline);
    self->selected = MIN(self->selected, nt_curve_count(&self->curve) - 1);
    nt_table_editor_set_problem(self, NULL);
}

NtTableEditor *nt_table_editor_new(NtConfig *config, guint number)
{
    NtTableEditor *self = g_object_new(NT_TYPE_TABLE_EDITOR, NULL);

    self->config = g_object_ref(config);
    self->rules = nt_config_get_rules(config, NULL);
    self->number = number;
    g_signal_connect_object(config, "changed", G_CALLBACK(reload), self, G_CONNECT_SWAPPED);
    reload(self);
    return self;
}

NtConfig *nt_table_editor_get_config(NtTableEditor *self)
{
    return self->config;
}

const NtLayout *nt_table_editor_get_layout(NtTableEditor *self)
{
    return nt_rules_get_layout(self->rules);
}

const NtTableLayout *nt_table_editor_get_objects(NtTableEditor *self)
{
    return nt_layout_get_table(nt_table_editor_get_layout(self), self->number);
}

const NtCurve *nt_table_editor_get_curve(NtTableEditor *self)
{
    return &self->curve;
}

const NtCurve *nt_table_editor_get_baseline(NtTableEditor *self)
{
    const NtCurve *baseline = &self->baseline;

    if (baseline->table.source.kind == NT_SOURCE_NONE ||
        baseline->table.axis != self->curve.table.axis ||
        !g_str_equal(baseline->x_quantity.unit, self->curve.x_quantity.unit) ||
        nt_curve_has_same_points(baseline, &self->curve))
        return NULL;
    return baseline;
}

const char *nt_table_editor_get_problem(NtTableEditor *self)
{
    return self->problem;
}

void nt_table_editor_set_problem(NtTableEditor *self, const char *message)
{
    char *copy = g_strdup(message);

    g_free(self->problem);
    self->problem = copy;
    g_signal_emit(self, signals[CHANGED], 0);
}

guint nt_table_editor_get_number(NtTableEditor *self)
{
    return self->number;
}

void nt_table_editor_set_number(NtTableEditor *self, guint number)
{
    if (number == self->number ||
        nt_layout_get_table(nt_table_editor_get_layout(self), number) == NULL)
        return;

    nt_table_editor_finish_move(self);
    self->number = number;
    self->selected = 0;
    reload(self);
}

void nt_table_editor_select(NtTableEditor *self, guint point)
{
    if (point == self->selected || point >= nt_curve_count(&self->curve))
        return;

    nt_table_editor_finish_move(self);
    self->selected = point;
    g_signal_emit(self, signals[CHANGED], 0);
}

guint nt_table_editor_get_selected(NtTableEditor *self)
{
    return self->selected;
}

/* Writing to the configuration */

/* Values that go in together. The first that the device has no place for spoils them all. */
typedef struct {
    NtTableEditor *editor;
    GArray *settings;
    GError *error;
} Batch;

static void clear_setting(gpointer data)
{
    nt_value_unref(((NtSetting *)data)->value);
}

static Batch batch_begin(NtTableEditor *editor)
{
    Batch batch = {editor, g_array_new(FALSE, FALSE, sizeof(NtSetting)), NULL};

    g_array_set_clear_func(batch.settings, clear_setting);
    return batch;
}

static void batch_add(Batch *batch, NtAddress address, double raw)
{
    NtSetting setting = {address, NULL};
    NtMeaning meaning;

    if (address == 0 || batch->error != NULL)
        return;
    nt_config_describe(batch->editor->config, address, &meaning);
    setting.value = nt_meaning_new_value(&meaning, raw, &batch->error);
    if (setting.value != NULL)
        g_array_append_val(batch->settings, setting);
}

static void batch_add_option(Batch *batch, NtAddress address, NtCodeSet set, int option)
{
    gint64 code = nt_layout_encode(nt_table_editor_get_layout(batch->editor), set, option);

    if ((address == 0 || code < 0) && batch->error == NULL)
        g_set_error_literal(&batch->error, NT_ERROR, NT_ERROR_RANGE,
                            _("The tables of this device do not offer that."));
    batch_add(batch, address, (double)code);
}

static gboolean batch_end(Batch *batch, const char *label)
{
    NtTableEditor *self = batch->editor;
    gboolean done = batch->error == NULL &&
                    nt_config_set_many(self->config, (NtSetting *)(gpointer)batch->settings->data,
                                       batch->settings->len, label, &batch->error);

    nt_table_editor_set_problem(self, done ? NULL : batch->error->message);
    g_clear_error(&batch->error);
    g_array_unref(batch->settings);
    return done;
}

gboolean nt_table_editor_apply(NtTableEditor *self, const NtCurve *curve, const char *label)
{
    const NtTableLayout *objects = nt_table_editor_get_objects(self);
    const NtTableConfig *present = &self->curve.table;
    const NtTableConfig *wanted = &curve->table;
    Batch batch = batch_begin(self);

    if (wanted->y_decimals != present->y_decimals)
        batch_add(&batch, objects->y_decimals, wanted->y_decimals);
    for (guint i = 0; i < objects->n_points; i++) {
        if (wanted->x[i] != present->x[i])
            batch_add(&batch, objects->x[i], wanted->x[i]);
        if (wanted->y[i] != present->y[i])
            batch_add(&batch, objects->y[i], wanted->y[i]);
        if (i > 0 && wanted->response[i] != present->response[i])
            batch_add_option(&batch, objects->response[i], NT_CODES_RESPONSE, wanted->response[i]);
    }
    return batch_end(&batch, label);
}

/* Source and axis */

static void add_x_decimals(Batch *batch, NtSource source, NtTableAxis axis)
{
    NtTableEditor *self = batch->editor;
    NtValueSource values = nt_config_get_source(self->config);
    NtSourceInfo info;

    if (nt_layout_describe_source(nt_table_editor_get_layout(self), source, &values, &info))
        batch_add(batch, nt_table_editor_get_objects(self)->x_decimals,
                  axis == NT_AXIS_TIME ? 0 : info.decimals);
}

static void report_stretch(NtTableEditor *self, const NtCurve *former)
{
    const NtCurve *curve = &self->curve;
    gint64 end = nt_curve_get_point(curve, nt_curve_count(curve) - 1).position;
    g_autofree char *first =
        nt_quantity_format(&curve->x_quantity, (double)nt_curve_get_point(curve, 0).position);
    g_autofree char *last = nt_quantity_format(&curve->x_quantity, (double)end);
    g_autofree char *y = nt_quantity_format(&curve->y_quantity, curve->table.y[0]);
    g_autofree char *text =
        curve->table.y[0] == former->table.y[0]
            ? g_strdup_printf(_("X was reset: the points now run from %s to %s"), first, last)
            : g_strdup_printf(_("X now runs from %s to %s, and the first Y was reset to %s"), first,
                              last, y);

    g_signal_emit(self, signals[REPORTED], 0, text);
}

/* The limits of X are known only once the source and the axis are in, so this takes two edits. */
static void change_x(Batch *batch, const char *label)
{
    NtTableEditor *self = batch->editor;
    NtCurve former = self->curve;

    nt_config_begin_group(self->config, label);

    gboolean done = batch_end(batch, label);
    NtCurve stretched = self->curve;

    nt_curve_stretch(&stretched, &former);
    if (done && nt_table_editor_apply(self, &stretched, label)) {
        nt_config_end_group(self->config);
        report_stretch(self, &former);
        return;
    }

    g_autofree char *problem = g_strdup(self->problem);

    nt_config_cancel_group(self->config);
    nt_table_editor_set_problem(self, problem);
}

void nt_table_editor_set_source(NtTableEditor *self, NtSource source)
{
    const NtTableLayout *objects = nt_table_editor_get_objects(self);

    if (nt_source_equal(source, self->curve.table.source))
        return;

    g_autofree char *label = g_strdup_printf(_("Choose the source of Table %u"), self->number);
    Batch batch = batch_begin(self);

    batch_add_option(&batch, objects->source.kind, NT_CODES_SOURCE, source.kind);
    if (source.kind != NT_SOURCE_NONE)
        batch_add(&batch, objects->source.number, source.number);
    add_x_decimals(&batch, source, self->curve.table.axis);
    if (source.kind == NT_SOURCE_NONE || nt_curve_is_timed(&self->curve))
        batch_end(&batch, label);
    else
        change_x(&batch, label);
}

void nt_table_editor_set_axis(NtTableEditor *self, NtTableAxis axis)
{
    if (axis == self->curve.table.axis)
        return;

    g_autofree char *label = g_strdup_printf(_("Choose the response of Table %u"), self->number);
    Batch batch = batch_begin(self);

    batch_add_option(&batch, nt_table_editor_get_objects(self)->axis, NT_CODES_AXIS, axis);
    add_x_decimals(&batch, self->curve.table.source, axis);
    change_x(&batch, label);
}

void nt_table_editor_set_y_decimals(NtTableEditor *self, int decimals)
{
    g_autofree char *label = g_strdup_printf(_("Change the Y decimals of Table %u"), self->number);
    g_autoptr(GError) error = NULL;
    NtCurve curve = self->curve;
    int former = curve.table.y_decimals;

    if (!nt_curve_set_y_decimals(&curve, decimals, &error))
        nt_table_editor_set_problem(self, error->message);
    else if (decimals != former && nt_table_editor_apply(self, &curve, label))
        g_signal_emit(
            self, signals[REPORTED], 0,
            decimals > former
                ? _("Y keeps its values, so whatever reads this table gets larger raw numbers")
                : _("Y was rounded, and whatever reads this table gets smaller raw numbers"));
}

/* Points */

void nt_table_editor_set_response(NtTableEditor *self, guint point, NtResponse response)
{
    g_autofree char *label = g_strdup_printf(_("Change the segment of point %u"), point + 1);
    NtCurve curve = self->curve;

    nt_table_editor_finish_move(self);
    nt_curve_set_response(&curve, point, response);
    nt_table_editor_apply(self, &curve, label);
}

void nt_table_editor_insert(NtTableEditor *self, double position, double y)
{
    NtCurve curve = self->curve;
    int point = nt_curve_insert(&curve, position, y);

    nt_table_editor_finish_move(self);
    if (point < 0)
        nt_table_editor_set_problem(self, nt_curve_count(&curve) == curve.capacity
                                              ? _("All points are in use. Remove one first.")
                                              : _("There is no room for a point there."));
    else if (nt_table_editor_apply(self, &curve, _("Add a point")))
        nt_table_editor_select(self, point);
}

void nt_table_editor_add(NtTableEditor *self)
{
    double position = nt_curve_suggest_position(&self->curve, self->selected);

    nt_table_editor_insert(self, position, nt_curve_get_value(&self->curve, position));
}

void nt_table_editor_remove(NtTableEditor *self)
{
    g_autofree char *label = g_strdup_printf(_("Remove point %u"), self->selected + 1);
    NtCurve curve = self->curve;

    nt_table_editor_finish_move(self);
    if (!nt_curve_can_remove(&curve, self->selected)) {
        nt_table_editor_set_problem(self, nt_curve_count(&curve) > 2
                                              ? _("A time table keeps its first point.")
                                              : _("A curve keeps at least two points."));
        return;
    }
    nt_curve_remove(&curve, self->selected);
    nt_table_editor_apply(self, &curve, label);
}

void nt_table_editor_move(NtTableEditor *self, double position, double y)
{
    g_autofree char *label = g_strdup_printf(_("Move point %u"), self->selected + 1);

    if (!self->moving) {
        self->moving = TRUE;
        self->before_move = self->curve;
        nt_config_begin_group(self->config, label);
    }

    /* From the start each time, so that ignored points that were pushed aside come back. */
    NtCurve curve = self->before_move;

    nt_curve_move(&curve, self->selected, position, y);
    nt_table_editor_apply(self, &curve, label);
}

gboolean nt_table_editor_is_moving(NtTableEditor *self)
{
    return self->moving;
}

static void end_move(NtTableEditor *self, void (*end_group)(NtConfig *config))
{
    if (self->moving) {
        self->moving = FALSE;
        end_group(self->config);
        g_signal_emit(self, signals[CHANGED], 0);
    }
}

void nt_table_editor_finish_move(NtTableEditor *self)
{
    end_move(self, nt_config_end_group);
}

void nt_table_editor_cancel_move(NtTableEditor *self)
{
    end_move(self, nt_config_cancel_group);
}

static void nt_table_editor_finalize(GObject *object)
{
    NtTableEditor *self = NT_TABLE_EDITOR(object);

    g_object_unref(self->config);
    g_free(self->problem);
    G_OBJECT_CLASS(nt_table_editor_parent_class)->finalize(object);
}

static void nt_table_editor_class_init(NtTableEditorClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_table_editor_finalize;
    signals[CHANGED] = g_signal_new("changed", NT_TYPE_TABLE_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL,
                                    NULL, NULL, G_TYPE_NONE, 0);
    signals[REPORTED] = g_signal_new("reported", NT_TYPE_TABLE_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL,
                                     NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void nt_table_editor_init(NtTableEditor *self)
{
}
