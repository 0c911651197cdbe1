#include "app/logic/condition-row.h"

#include "app/logic/logic-text.h"
#include "app/widgets/option-chooser.h"
#include "app/widgets/shorthand.h"
#include "app/widgets/value-field.h"

#include <glib/gi18n.h>

struct _NtConditionRow {
    GtkBox parent_instance;

    NtSubject *subject;
    NtConditionPlace place;

    GtkWidget *result;
    GtkImage *result_icon;
    GtkLabel *result_text;
    NtOptionChooser *left;
    GtkWidget *hint;
    GtkWidget *rest;
    NtOptionChooser *comparison;
    NtOptionChooser *right;
    NtValueField *constant;
    GtkWidget *shared;
    GtkLabel *reading;
};

G_DEFINE_FINAL_TYPE(NtConditionRow, nt_condition_row, GTK_TYPE_BOX)

static guint refused_signal;

static const struct {
    const char *text;
    const char *icon_name;
    const char *css_class;
} results[] = {
    [NT_CONDITION_FALSE] = {N_("False"), "window-close-symbolic", "false"},
    [NT_CONDITION_TRUE] = {N_("True"), "object-select-symbolic", "success"},
    [NT_CONDITION_ERROR] = {N_("Error"), "dialog-warning-symbolic", "error"},
    [NT_CONDITION_UNUSED] = {N_("Unused"), "list-remove-symbolic", "dim-label"},
};

static NtPreview *get_preview(NtConditionRow *self)
{
    return nt_tuner_get_preview(nt_subject_get_tuner(self->subject));
}

static const NtLogicCondition *get_condition(NtConditionRow *self)
{
    return &nt_preview_get_blocks(get_preview(self))
                ->config.logic[self->place.block - 1]
                .functions[self->place.function]
                .conditions[self->place.condition];
}

static const NtConditionLayout *get_objects(NtConditionRow *self)
{
    return nt_condition_place_get_layout(self->place, nt_subject_get_layout(self->subject));
}

/* Showing */

static void show_constant(NtConditionRow *self, const NtLogicCondition *condition)
{
    NtLayout *layout = nt_subject_get_layout(self->subject);
    NtConfig *config = nt_subject_get_config(self->subject);
    NtValueSource values = nt_config_get_source(config);
    NtSourceInfo info;
    gboolean editable =
        nt_layout_describe_source(layout, condition->right, &values, &info) && info.is_editable;

    gtk_widget_set_visible(GTK_WIDGET(self->constant), editable);
    gtk_widget_set_visible(
        self->shared,
        editable && nt_blocks_count_readers(&nt_preview_get_blocks(get_preview(self))->config,
                                            condition->right) > 1);
    if (!editable)
        return;

    NtMeaning meaning;
    nt_subject_describe(self->subject,
                        nt_dictionary_find(nt_config_get_dictionary(config), info.address),
                        &meaning);
    meaning.quantity = nt_condition_get_quantity(layout, &values, condition, condition->right);
    nt_value_field_show(self->constant, &meaning, nt_config_get(config, info.address));

    g_autofree char *raw = nt_value_to_string(nt_config_get(config, info.address));
    g_autofree char *tooltip =
        g_strdup_printf(NT_ADDRESS_FORMAT " = %s", NT_ADDRESS_ARGS(info.address), raw);
    nt_widget_update_tooltip(self->constant, tooltip);
}

void nt_condition_row_show(NtConditionRow *self, NtSubject *subject, NtConditionPlace place)
{
    if (subject != self->subject || place.block != self->place.block)
        nt_value_field_reset(self->constant);
    self->subject = subject;
    self->place = place;
    if (subject == NULL)
        return;

    NtLayout *layout = nt_subject_get_layout(subject);
    const NtLogicCondition *condition = get_condition(self);
    gboolean is_empty = condition->left.kind == NT_SOURCE_NONE;

    nt_option_chooser_show_sources(self->left, layout, NT_SOURCE_NONE, condition->left);
    nt_option_chooser_show(self->comparison, layout, NT_CODES_OPERATOR, nt_operator_signs,
                           G_N_ELEMENTS(nt_operator_signs), condition->comparison);
    nt_option_chooser_show_sources(self->right, layout, NT_SOURCE_NONE, condition->right);
    gtk_widget_set_visible(self->hint, is_empty);
    gtk_widget_set_visible(self->rest, !is_empty);
    show_constant(self, condition);
    nt_condition_row_show_result(self);
}

void nt_condition_row_show_result(NtConditionRow *self)
{
    NtTuner *tuner = nt_subject_get_tuner(self->subject);
    const NtLogicCondition *condition = get_condition(self);
    NtConditionResult result = nt_preview_get_condition(
        get_preview(self), self->place.block, self->place.function, self->place.condition);
    gboolean known =
        !nt_condition_is_used(condition) ||
        (nt_tuner_is_live(tuner, condition->left) && nt_tuner_is_live(tuner, condition->right));

    nt_label_update(self->result_text, known ? _(results[result].text) : _("No data"));
    gtk_image_set_from_icon_name(self->result_icon,
                                 known ? results[result].icon_name : "dialog-question-symbolic");
    for (gsize i = 0; i < G_N_ELEMENTS(results); i++)
        nt_widget_set_class(self->result, results[i].css_class, known && i == result);

    g_autofree char *value = nt_tuner_format(tuner, condition->left);
    nt_label_printf(self->reading, _("now %s"), value);
}

/* Editing */

static void report(NtConditionRow *self, const char *message)
{
    g_signal_emit(self, refused_signal, 0, message);
}

static NtEdit *begin_edit(NtConditionRow *self)
{
    return nt_edit_new(nt_subject_get_config(self->subject), nt_subject_get_layout(self->subject));
}

static void commit(NtConditionRow *self, NtEdit *edit)
{
    g_autoptr(GError) error = NULL;

    if (!nt_edit_commit(edit, _("Change a condition"), &error))
        report(self, error->message);
}

static void set_left(NtConditionRow *self, NtSource source)
{
    g_autoptr(GError) error = NULL;

    if (!nt_logic_set_left(nt_subject_get_config(self->subject),
                           nt_subject_get_layout(self->subject), self->place, source, &error))
        report(self, error->message);
}

static void on_left_chosen(NtConditionRow *self)
{
    set_left(self, nt_option_chooser_get_source(self->left));
}

static void on_remove_clicked(NtConditionRow *self)
{
    set_left(self, NT_NO_BLOCK);
}

static void on_comparison_chosen(NtConditionRow *self)
{
    g_autoptr(NtEdit) edit = begin_edit(self);

    nt_edit_add_option(edit, get_objects(self)->comparison, NT_CODES_OPERATOR,
                       nt_option_chooser_get(self->comparison));
    commit(self, edit);
}

static void on_right_chosen(NtConditionRow *self)
{
    g_autoptr(NtEdit) edit = begin_edit(self);

    nt_edit_add_source(edit, get_objects(self)->right, nt_option_chooser_get_source(self->right));
    commit(self, edit);
}

static void on_constant_entered(NtConditionRow *self, NtValue *value)
{
    if (self->subject == NULL)
        return;

    NtAddress address = nt_layout_get_value_address(nt_subject_get_layout(self->subject),
                                                    get_condition(self)->right);
    g_autoptr(GError) error = NULL;

    if (!nt_config_set(nt_subject_get_config(self->subject), address, value, &error))
        nt_value_field_refuse(self->constant, error->message);
}

static void nt_condition_row_class_init(NtConditionRowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    refused_signal = g_signal_new("refused", NT_TYPE_CONDITION_ROW, G_SIGNAL_RUN_LAST, 0, NULL,
                                  NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
    g_type_ensure(NT_TYPE_OPTION_CHOOSER);
    g_type_ensure(NT_TYPE_VALUE_FIELD);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "condition-row.ui");
    gtk_widget_class_bind_template_child(widget_class, NtConditionRow, result);
    gtk_widget_class_bind_template_child(widget_class, NtConditionRow, result_icon);
    gtk_widget_class_bind_template_child(widget_class, NtConditionRow, result_text);
    gtk_widget_class_bind_template_child(widget_class, NtConditionRow, left);
    gtk_widget_class_bind_template_child(widget_class, NtConditionRow, hint);
    gtk_widget_class_bind_template_child(widget_class, NtConditionRow, rest);
    gtk_widget_class_bind_template_child(widget_class, NtConditionRow, comparison);
    gtk_widget_class_bind_template_child(widget_class, NtConditionRow, right);
    gtk_widget_class_bind_template_child(widget_class, NtConditionRow, constant);
    gtk_widget_class_bind_template_child(widget_class, NtConditionRow, shared);
    gtk_widget_class_bind_template_child(widget_class, NtConditionRow, reading);
    gtk_widget_class_bind_template_callback(widget_class, on_comparison_chosen);
    gtk_widget_class_bind_template_callback(widget_class, on_constant_entered);
    gtk_widget_class_bind_template_callback(widget_class, on_left_chosen);
    gtk_widget_class_bind_template_callback(widget_class, on_remove_clicked);
    gtk_widget_class_bind_template_callback(widget_class, on_right_chosen);
    gtk_widget_class_bind_template_callback(widget_class, report);
}

static void nt_condition_row_init(NtConditionRow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    nt_option_chooser_set_accessible_name(self->left, _("What is compared"));
    nt_option_chooser_set_accessible_name(self->comparison, _("Comparison"));
    nt_option_chooser_set_accessible_name(self->right, _("What it is compared with"));
}
