#include "app/test-bench/stimulus-editor.h"

#include "app/widgets/shorthand.h"

#include <math.h>

struct _NtStimulusEditor {
    AdwBin parent_instance;

    NtDrivenInput input;
    gboolean updating;

    GtkDropDown *waveform;
    GtkWidget *level_row;
    GtkRange *level;
    GtkLabel *level_text;
    GtkWidget *swing_row;
    GtkRange *swing;
    GtkLabel *swing_text;
    GtkWidget *period_row;
    GtkRange *period; /* the decimal logarithm of milliseconds */
    GtkLabel *period_text;
};

G_DEFINE_FINAL_TYPE(NtStimulusEditor, nt_stimulus_editor, ADW_TYPE_BIN)

static guint changed_signal;

static void show_texts(NtStimulusEditor *self)
{
    const NtDrivenInput *input = &self->input;
    NtWaveform waveform = input->stimulus.waveform;
    gboolean swings = waveform != NT_WAVEFORM_CONSTANT && waveform != NT_WAVEFORM_OPEN_WIRE;
    double range = input->high - input->low;
    NtQuantity difference = input->quantity;

    difference.offset = 0;
    g_autofree char *level =
        nt_quantity_format(&input->quantity, round(input->low + input->stimulus.level * range));
    g_autofree char *swing =
        nt_quantity_format(&difference, round(input->stimulus.amplitude * range));

    nt_label_update(self->level_text, level);
    nt_label_printf(self->swing_text, "±%s", swing);
    nt_label_printf(self->period_text, "%.1f s", input->stimulus.period_ms / 1000.0);
    gtk_widget_set_visible(GTK_WIDGET(self->waveform), !input->level_only);
    gtk_widget_set_visible(self->level_row, waveform != NT_WAVEFORM_OPEN_WIRE);
    gtk_widget_set_visible(self->swing_row, swings);
    gtk_widget_set_visible(self->period_row, swings && waveform != NT_WAVEFORM_NOISE);
}

void nt_stimulus_editor_show(NtStimulusEditor *self, const NtDrivenInput *input)
{
    self->input = *input;
    self->updating = TRUE;
    gtk_drop_down_set_selected(self->waveform, input->stimulus.waveform);
    gtk_range_set_value(self->level, input->stimulus.level);
    gtk_range_set_value(self->swing, input->stimulus.amplitude);
    gtk_range_set_value(self->period, log10(MAX(1, input->stimulus.period_ms)));
    self->updating = FALSE;
    show_texts(self);
}

const NtDrivenInput *nt_stimulus_editor_get(NtStimulusEditor *self)
{
    return &self->input;
}

static void on_changed(NtStimulusEditor *self)
{
    if (self->updating)
        return;

    self->input.stimulus = (NtStimulus){
        .waveform = gtk_drop_down_get_selected(self->waveform),
        .level = gtk_range_get_value(self->level),
        .amplitude = gtk_range_get_value(self->swing),
        .period_ms = (guint32)round(pow(10, gtk_range_get_value(self->period))),
    };
    show_texts(self);
    g_signal_emit(self, changed_signal, 0);
}

static void nt_stimulus_editor_class_init(NtStimulusEditorClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    changed_signal = g_signal_new("changed", NT_TYPE_STIMULUS_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL,
                                  NULL, NULL, G_TYPE_NONE, 0);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "stimulus-editor.ui");
    gtk_widget_class_bind_template_child(widget_class, NtStimulusEditor, waveform);
    gtk_widget_class_bind_template_child(widget_class, NtStimulusEditor, level_row);
    gtk_widget_class_bind_template_child(widget_class, NtStimulusEditor, level);
    gtk_widget_class_bind_template_child(widget_class, NtStimulusEditor, level_text);
    gtk_widget_class_bind_template_child(widget_class, NtStimulusEditor, swing_row);
    gtk_widget_class_bind_template_child(widget_class, NtStimulusEditor, swing);
    gtk_widget_class_bind_template_child(widget_class, NtStimulusEditor, swing_text);
    gtk_widget_class_bind_template_child(widget_class, NtStimulusEditor, period_row);
    gtk_widget_class_bind_template_child(widget_class, NtStimulusEditor, period);
    gtk_widget_class_bind_template_child(widget_class, NtStimulusEditor, period_text);
    gtk_widget_class_bind_template_callback(widget_class, on_changed);
}

static void nt_stimulus_editor_init(NtStimulusEditor *self)
{
    g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);

    self->input.quantity = NT_QUANTITY_RAW;
    self->updating = TRUE;
    gtk_widget_init_template(GTK_WIDGET(self));
    for (NtWaveform waveform = 0; waveform <= NT_WAVEFORM_OPEN_WIRE; waveform++)
        gtk_string_list_append(names, nt_waveform_label(waveform));
    gtk_drop_down_set_model(self->waveform, G_LIST_MODEL(names));
    self->updating = FALSE;
}
