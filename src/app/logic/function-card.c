#include "app/logic/function-card.h"

#include "app/logic/condition-row.h"
#include "app/logic/logic-text.h"
#include "app/widgets/advice-view.h"
#include "app/widgets/option-chooser.h"
#include "app/widgets/place-mark.h"
#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

static const char *const combination_names[] = {
    [NT_COMBINE_DEFAULT] = N_("No conditions"), [NT_COMBINE_ALL] = N_("All conditions"),
    [NT_COMBINE_ANY] = N_("Any condition"),     [NT_COMBINE_AND_OR] = N_("(1 and 2) or 3"),
    [NT_COMBINE_OR_AND] = N_("(1 or 2) and 3"),
};

struct _NtFunctionCard {
    GtkBox parent_instance;

    NtSubject *subject;
    guint block;
    guint function;

    GtkLabel *letter;
    GtkLabel *sentence;
    GtkBox *mark_slot;
    GtkWidget *mark;
    GtkWidget *winner;
    NtOptionChooser *table;
    NtOptionChooser *combination;
    GtkBox *conditions;
    NtConditionRow *rows[NT_LOGIC_CONDITIONS];
    NtAdviceView *advice;
    GtkLabel *problem;
};

G_DEFINE_FINAL_TYPE(NtFunctionCard, nt_function_card, GTK_TYPE_BOX)

static const NtBlocks *get_blocks(NtFunctionCard *self)
{
    return nt_preview_get_blocks(nt_tuner_get_preview(nt_subject_get_tuner(self->subject)));
}

static const NtLogicFunction *get_function(NtFunctionCard *self)
{
    return &get_blocks(self)->config.logic[self->block - 1].functions[self->function];
}

static const NtFunctionLayout *get_objects(NtFunctionCard *self)
{
    return &nt_layout_get_logic(nt_subject_get_layout(self->subject), self->block)
                ->functions[self->function];
}

/* The place of whichever of its objects is furthest from the device's flash. */
static NtPlace find_place(NtFunctionCard *self)
{
    const NtFunctionLayout *objects = get_objects(self);
    g_autoptr(GArray) addresses = g_array_new(FALSE, FALSE, sizeof(NtAddress));

    g_array_append_val(addresses, objects->table);
    g_array_append_val(addresses, objects->combination);
    for (guint i = 0; i < NT_LOGIC_CONDITIONS; i++) {
        const NtConditionLayout *condition = &objects->conditions[i];
        NtSource right = get_function(self)->conditions[i].right;
        NtAddress constant =
            right.kind == NT_SOURCE_CONSTANT
                ? nt_layout_get_value_address(nt_subject_get_layout(self->subject), right)
                : 0;
        const NtAddress parts[] = {condition->left.kind,  condition->left.number,
                                   condition->right.kind, condition->right.number,
                                   condition->comparison, constant};
        g_array_append_vals(addresses, parts, G_N_ELEMENTS(parts));
    }
    return nt_subject_get_common_place(self->subject, (NtAddress *)(gpointer)addresses->data,
                                       addresses->len);
}

/* With "all" and "any", one empty row is enough to add the next condition in. */
static void show_conditions(NtFunctionCard *self, const NtLogicFunction *function)
{
    gboolean order_matters =
        function->combination == NT_COMBINE_AND_OR || function->combination == NT_COMBINE_OR_AND;
    gboolean offered = FALSE;

    gtk_widget_set_visible(GTK_WIDGET(self->conditions),
                           function->combination != NT_COMBINE_DEFAULT);
    for (guint i = 0; i < NT_LOGIC_CONDITIONS; i++) {
        gboolean is_empty = function->conditions[i].left.kind == NT_SOURCE_NONE;

        nt_condition_row_show(self->rows[i], self->subject,
                              (NtConditionPlace){self->block, self->function, i});
        gtk_widget_set_visible(GTK_WIDGET(self->rows[i]), order_matters || !is_empty || !offered);
        offered = offered || is_empty;
    }
}

void nt_function_card_show(NtFunctionCard *self, NtSubject *subject, guint block, guint function,
                           const GArray *advice)
{
    self->subject = subject;
    self->block = block;
    self->function = function;
    nt_label_show(self->problem, NULL);

    NtLayout *layout = nt_subject_get_layout(subject);
    NtValueSource values = nt_config_get_source(nt_subject_get_config(subject));
    const NtLogicFunction *settings = get_function(self);
    g_autofree char *sentence = nt_function_describe(layout, &values, settings, function);

    nt_label_printf(self->letter, "%c", 'A' + function);
    nt_label_update(self->sentence, sentence);
    nt_place_mark_set(self->mark, find_place(self), nt_subject_get_file(subject) != NULL);
    nt_option_chooser_show_sources(self->table, layout, NT_SOURCE_TABLE,
                                   (NtSource){NT_SOURCE_TABLE, settings->table});
    nt_option_chooser_show(self->combination, layout, NT_CODES_COMBINATION, combination_names,
                           G_N_ELEMENTS(combination_names), settings->combination);
    nt_advice_view_show(self->advice, advice, (NtSource){NT_SOURCE_LOGIC, block}, function);
    show_conditions(self, settings);
    nt_function_card_show_results(self);
}

void nt_function_card_clear(NtFunctionCard *self)
{
    self->subject = NULL;
    for (guint i = 0; i < NT_LOGIC_CONDITIONS; i++)
        nt_condition_row_show(self->rows[i], NULL, (NtConditionPlace){0});
}

void nt_function_card_show_results(NtFunctionCard *self)
{
    const NtLogicState *state = &get_blocks(self)->state.logic[self->block - 1];
    gboolean wins = state->table != 0 && state->function == self->function &&
                    nt_tuner_is_live(nt_subject_get_tuner(self->subject),
                                     (NtSource){NT_SOURCE_LOGIC, self->block});

    gtk_widget_set_visible(self->winner, wins);
    nt_widget_set_class(self, "winning", wins);
    for (guint i = 0; i < NT_LOGIC_CONDITIONS; i++)
        if (gtk_widget_get_mapped(GTK_WIDGET(self->rows[i])))
            nt_condition_row_show_result(self->rows[i]);
}

static void show_problem(NtFunctionCard *self, const char *message)
{
    nt_label_show(self->problem, message);
}

static void set(NtFunctionCard *self, NtAddress address, double raw)
{
    g_autoptr(GError) error = NULL;

    if (!nt_config_set_number(nt_subject_get_config(self->subject), address, raw, &error))
        show_problem(self, error->message);
}

static void on_table_chosen(NtFunctionCard *self)
{
    set(self, get_objects(self)->table, nt_option_chooser_get_source(self->table).number);
}

static void on_combination_chosen(NtFunctionCard *self)
{
    set(self, get_objects(self)->combination,
        (double)nt_layout_encode(nt_subject_get_layout(self->subject), NT_CODES_COMBINATION,
                                 nt_option_chooser_get(self->combination)));
}

static void on_edit_table_clicked(NtFunctionCard *self)
{
    gtk_widget_activate_action(GTK_WIDGET(self), "win.reveal", "(su)", "tables",
                               get_function(self)->table);
}

static void nt_function_card_class_init(NtFunctionCardClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    g_type_ensure(NT_TYPE_ADVICE_VIEW);
    g_type_ensure(NT_TYPE_OPTION_CHOOSER);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "function-card.ui");
    gtk_widget_class_bind_template_child(widget_class, NtFunctionCard, letter);
    gtk_widget_class_bind_template_child(widget_class, NtFunctionCard, sentence);
    gtk_widget_class_bind_template_child(widget_class, NtFunctionCard, mark_slot);
    gtk_widget_class_bind_template_child(widget_class, NtFunctionCard, winner);
    gtk_widget_class_bind_template_child(widget_class, NtFunctionCard, table);
    gtk_widget_class_bind_template_child(widget_class, NtFunctionCard, combination);
    gtk_widget_class_bind_template_child(widget_class, NtFunctionCard, conditions);
    gtk_widget_class_bind_template_child(widget_class, NtFunctionCard, advice);
    gtk_widget_class_bind_template_child(widget_class, NtFunctionCard, problem);
    gtk_widget_class_bind_template_callback(widget_class, on_combination_chosen);
    gtk_widget_class_bind_template_callback(widget_class, on_edit_table_clicked);
    gtk_widget_class_bind_template_callback(widget_class, on_table_chosen);
}

static void nt_function_card_init(NtFunctionCard *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    nt_option_chooser_set_accessible_name(self->table, _("Table"));
    nt_option_chooser_set_accessible_name(self->combination, _("Which conditions must hold"));
    self->mark = nt_place_mark_new();
    gtk_box_append(self->mark_slot, self->mark);

    for (guint i = 0; i < NT_LOGIC_CONDITIONS; i++) {
        g_autofree char *name = g_strdup_printf("condition_%u", i + 1);
        self->rows[i] = g_object_new(NT_TYPE_CONDITION_ROW, "name", name, NULL);
        g_signal_connect_swapped(self->rows[i], "refused", G_CALLBACK(show_problem), self);
        gtk_box_append(self->conditions, GTK_WIDGET(self->rows[i]));
    }
}
