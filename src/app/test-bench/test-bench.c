#include "app/test-bench/test-bench.h"

#include "app/test-bench/stimulus-editor.h"
#include "app/widgets/shorthand.h"
#include "core/tuning/input-scale.h"

#include <glib/gi18n.h>
#include <math.h>

/* The slider's range for a source without scaling values: volts or degrees. */
#define UNSCALED_HIGH 100

struct _NtTestBench {
    AdwBin parent_instance;

    NtSubject *subject;
    NtSimDevice *device;
    NtTuner *tuner;  /* of a file */
    GArray *sources; /* NtSource: the inputs of a file's preview */
    GtkStringList *names;
    gboolean updating;

    GtkLabel *heading;
    GtkSwitch *power;
    GtkDropDown *input;
    NtStimulusEditor *stimulus;
    GtkWidget *faults_button;
    GtkBox *faults;
};

G_DEFINE_FINAL_TYPE(NtTestBench, nt_test_bench, ADW_TYPE_BIN)

/* The inputs of a file */

static void list_sources(NtTestBench *self, GStrvBuilder *names)
{
    NtLayout *layout = nt_subject_get_layout(self->subject);
    g_autoptr(GArray) addresses = nt_preview_list_inputs(nt_tuner_get_preview(self->tuner), TRUE);
    const NtSource input = {NT_SOURCE_INPUT, 1};

    if (nt_layout_get_input(layout, 1) != NULL)
        g_array_append_val(self->sources, input);
    for (guint i = 0; i < addresses->len; i++) {
        NtSource source = nt_layout_find_block(layout, g_array_index(addresses, NtAddress, i));
        if (source.kind != NT_SOURCE_INPUT)
            g_array_append_val(self->sources, source);
    }
    for (guint i = 0; i < self->sources->len; i++) {
        g_autofree char *name = nt_source_name(g_array_index(self->sources, NtSource, i));
        g_strv_builder_add(names, name);
    }
}

static NtDrivenInput get_file_input(NtTestBench *self, NtSource source)
{
    const NtBlocks *blocks = nt_preview_get_blocks(nt_tuner_get_preview(self->tuner));
    NtValueSource values = nt_config_get_source(nt_subject_get_config(self->subject));
    NtSourceInfo info;

    nt_layout_describe_source(nt_subject_get_layout(self->subject), source, &values, &info);
    NtDrivenInput input = {.quantity = info.quantity, .high = UNSCALED_HIGH};

    if (source.kind == NT_SOURCE_INPUT) {
        NtInputScale scale;

        nt_input_scale_load(&scale, nt_subject_get_layout(self->subject), source.number, &values);
        input.stimulus = *nt_tuner_get_stimulus(self->tuner);
        input.low = scale.field_low;
        input.high = scale.field_high;
        return input;
    }
    if (info.has_range && info.range.high > info.range.low) {
        input.low = info.range.low;
        input.high = info.range.high;
    }
    input.level_only = TRUE;
    input.stimulus.level =
        (nt_blocks_read(blocks, source).value - input.low) / (input.high - input.low);
    return input;
}

static void drive_file_input(NtTestBench *self, NtSource source, const NtDrivenInput *input)
{
    double raw = round(input->low + input->stimulus.level * (input->high - input->low));

    if (source.kind == NT_SOURCE_INPUT)
        nt_tuner_set_stimulus(self->tuner, &input->stimulus);
    else
        nt_preview_set_input(
            nt_tuner_get_preview(self->tuner),
            nt_layout_get_value_address(nt_subject_get_layout(self->subject), source), raw, NULL);
}

/* Either kind of input */

static void show_input(NtTestBench *self)
{
    guint position = gtk_drop_down_get_selected(self->input);
    NtDrivenInput input;
    NtSimInput simulated;

    if (self->device != NULL && nt_sim_device_get_input(self->device, position, &simulated)) {
        input = (NtDrivenInput){simulated.stimulus, simulated.low, simulated.high,
                                simulated.quantity, FALSE};
    } else if (position < self->sources->len) {
        input = get_file_input(self, g_array_index(self->sources, NtSource, position));
    } else {
        gtk_widget_set_visible(GTK_WIDGET(self->stimulus), FALSE);
        return;
    }
    gtk_widget_set_visible(GTK_WIDGET(self->stimulus), TRUE);
    nt_stimulus_editor_show(self->stimulus, &input);
}

static void on_input_chosen(NtTestBench *self)
{
    if (!self->updating)
        show_input(self);
}

static void on_stimulus_changed(NtTestBench *self)
{
    guint position = gtk_drop_down_get_selected(self->input);
    const NtDrivenInput *input = nt_stimulus_editor_get(self->stimulus);

    if (self->device != NULL)
        nt_sim_device_set_input(self->device, position, &input->stimulus);
    else if (position < self->sources->len)
        drive_file_input(self, g_array_index(self->sources, NtSource, position), input);
}

static void list_inputs(NtTestBench *self)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    NtSimInput input;

    g_array_set_size(self->sources, 0);
    if (self->tuner != NULL)
        list_sources(self, builder);
    for (guint i = 0; self->device != NULL && nt_sim_device_get_input(self->device, i, &input); i++)
        g_strv_builder_add(builder, input.name);

    g_auto(GStrv) names = g_strv_builder_end(builder);
    nt_string_list_update(self->names, (const char *const *)names);
    gtk_widget_set_visible(GTK_WIDGET(self->input), g_strv_length(names) > 1);
}

/* Faults and power */

static void on_fault_toggled(NtTestBench *self, GtkCheckButton *button)
{
    nt_sim_device_set_fault(self->device, gtk_widget_get_name(GTK_WIDGET(button)),
                            gtk_check_button_get_active(button));
    show_input(self);
}

static void list_faults(NtTestBench *self)
{
    NtSimFault fault;

    nt_box_clear(self->faults);
    for (guint i = 0; nt_sim_device_get_fault(self->device, i, &fault); i++) {
        GtkWidget *button = g_object_new(GTK_TYPE_CHECK_BUTTON, "label", fault.label, "name",
                                         fault.id, "active", fault.active, NULL);
        g_signal_connect_swapped(button, "toggled", G_CALLBACK(on_fault_toggled), self);
        gtk_box_append(self->faults, button);
    }
}

/* A check button of GTK 4.8 takes an arrow key for a click. */
static gboolean on_fault_key(NtTestBench *self, guint key)
{
    if (key != GDK_KEY_Up && key != GDK_KEY_Down)
        return GDK_EVENT_PROPAGATE;

    GtkWidget *focus = gtk_widget_get_focus_child(GTK_WIDGET(self->faults));
    GtkWidget *next = focus == NULL       ? NULL
                      : key == GDK_KEY_Up ? gtk_widget_get_prev_sibling(focus)
                                          : gtk_widget_get_next_sibling(focus);
    if (next != NULL)
        gtk_widget_grab_focus(next);
    return GDK_EVENT_STOP;
}

static void on_power_switched(NtTestBench *self)
{
    if (!self->updating)
        nt_sim_device_set_powered(self->device, gtk_switch_get_active(self->power));
}

void nt_test_bench_update(NtTestBench *self, NtSubject *subject)
{
    NtSimFault fault;

    g_set_object(&self->subject, subject);
    self->device = subject != NULL ? nt_subject_get_sim_device(subject) : NULL;
    self->tuner = subject != NULL && nt_subject_get_file(subject) != NULL
                      ? nt_subject_get_tuner(subject)
                      : NULL;
    if (self->tuner != NULL && nt_tuner_is_on_recording(self->tuner))
        self->tuner = NULL;
    gtk_widget_set_visible(GTK_WIDGET(self), self->device != NULL || self->tuner != NULL);

    self->updating = TRUE;
    list_inputs(self);
    nt_label_update(self->heading, self->device != NULL ? _("Simulated Device") : _("Test Input"));
    gtk_widget_set_visible(GTK_WIDGET(self->power), self->device != NULL);
    gtk_switch_set_active(self->power,
                          self->device != NULL && nt_sim_device_is_powered(self->device));
    gtk_widget_set_visible(self->faults_button,
                           self->device != NULL &&
                               nt_sim_device_get_fault(self->device, 0, &fault));
    self->updating = FALSE;
    show_input(self);
}

static void nt_test_bench_finalize(GObject *object)
{
    g_clear_object(&NT_TEST_BENCH(object)->subject);
    g_array_unref(NT_TEST_BENCH(object)->sources);
    G_OBJECT_CLASS(nt_test_bench_parent_class)->finalize(object);
}

static void nt_test_bench_class_init(NtTestBenchClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = nt_test_bench_finalize;
    g_type_ensure(NT_TYPE_STIMULUS_EDITOR);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "test-bench.ui");
    gtk_widget_class_bind_template_child(widget_class, NtTestBench, heading);
    gtk_widget_class_bind_template_child(widget_class, NtTestBench, power);
    gtk_widget_class_bind_template_child(widget_class, NtTestBench, input);
    gtk_widget_class_bind_template_child(widget_class, NtTestBench, names);
    gtk_widget_class_bind_template_child(widget_class, NtTestBench, stimulus);
    gtk_widget_class_bind_template_child(widget_class, NtTestBench, faults_button);
    gtk_widget_class_bind_template_child(widget_class, NtTestBench, faults);
    gtk_widget_class_bind_template_callback(widget_class, list_faults);
    gtk_widget_class_bind_template_callback(widget_class, on_input_chosen);
    gtk_widget_class_bind_template_callback(widget_class, on_power_switched);
    gtk_widget_class_bind_template_callback(widget_class, on_stimulus_changed);
}

static void nt_test_bench_init(NtTestBench *self)
{
    self->sources = g_array_new(FALSE, FALSE, sizeof(NtSource));
    self->updating = TRUE;
    gtk_widget_init_template(GTK_WIDGET(self));
    nt_drop_down_ellipsize(self->input);

    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_fault_key), self);
    gtk_widget_add_controller(GTK_WIDGET(self->faults), keys);
}
