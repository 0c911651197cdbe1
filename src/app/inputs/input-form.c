#include "app/inputs/input-form.h"

#include "app/inputs/input-reading.h"
#include "app/inputs/unit-row.h"
#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

/* The second has two fields in a line. */
static const int column_widths[] = {280, 336};

/* Each has the parts from `first` to `last`. */
static const struct {
    const char *title;
    guint column;
    NtInputPart first;
    NtInputPart last;
} groups[] = {
    {N_("Sensor"), 0, NT_INPUT_MODE, NT_INPUT_PULSE_WINDOW},
    {N_("Filter"), 0, NT_INPUT_MAINS_FILTER, NT_INPUT_FILTER_CONSTANT},
    {N_("Scaling"), 1, NT_INPUT_FIELD_1, NT_INPUT_PROCESS_DECIMALS},
    {N_("Faults"), 1, NT_INPUT_FAULT_ENABLE, NT_INPUT_FAULT_DELAY},
};

/* Shorter than a profile's labels, which must make sense without the page around them. */
static const char *const titles[] = {
    [NT_INPUT_MODE] = N_("Mode"),
    [NT_INPUT_SENSOR_TYPE] = N_("Type"),
    [NT_INPUT_RANGE] = N_("Range"),
    [NT_INPUT_PULSES_PER_REVOLUTION] = N_("Pulses per turn"),
    [NT_INPUT_PULL] = N_("Pull resistor"),
    [NT_INPUT_POLARITY] = N_("Polarity"),
    [NT_INPUT_DEBOUNCE] = N_("Debounce"),
    [NT_INPUT_EDGE_FILTER] = N_("Edge filter"),
    [NT_INPUT_FREQUENCY_OVERFLOW] = N_("Overflow"),
    [NT_INPUT_RESET_COUNT] = N_("Restart at"),
    [NT_INPUT_TIME_WINDOW] = N_("Time window"),
    [NT_INPUT_PULSE_WINDOW] = N_("Pulse window"),
    [NT_INPUT_MAINS_FILTER] = N_("Mains"),
    [NT_INPUT_FILTER_TYPE] = N_("Averaging"),
    [NT_INPUT_FILTER_CONSTANT] = N_("Constant"),
    [NT_INPUT_FIELD_1] = N_("Point 1"),
    [NT_INPUT_PROCESS_1] = "→",
    [NT_INPUT_FIELD_2] = N_("Point 2"),
    [NT_INPUT_PROCESS_2] = "→",
    [NT_INPUT_FACTOR] = N_("Factor"),
    [NT_INPUT_OFFSET] = N_("Offset"),
    [NT_INPUT_PROCESS_UNIT] = N_("Unit"),
    [NT_INPUT_PROCESS_DECIMALS] = N_("Decimals"),
    [NT_INPUT_FAULT_ENABLE] = N_("Detect"),
    [NT_INPUT_SPAN_START] = N_("Span start"),
    [NT_INPUT_SPAN_END] = N_("Span end"),
    [NT_INPUT_HYSTERESIS] = N_("Hysteresis"),
    [NT_INPUT_FAULT_DELAY] = N_("Delay"),
};

struct _NtInputForm {
    GtkBox parent_instance;

    GtkWidget *columns[G_N_ELEMENTS(column_widths)];
    GtkWidget *groups[G_N_ELEMENTS(groups)];
    NtSettingRow *rows[G_N_ELEMENTS(titles)];
};

G_DEFINE_FINAL_TYPE(NtInputForm, nt_input_form, GTK_TYPE_BOX)

/* The process value of a point shares a line with its field value. */
static gboolean is_second_half(guint part)
{
    return part == NT_INPUT_PROCESS_1 || part == NT_INPUT_PROCESS_2;
}

/* Returns whether it has anything to show. */
static gboolean show_group(NtInputForm *self, guint group, NtSubject *subject, guint input)
{
    gboolean has_rows = FALSE;

    for (guint part = groups[group].first; part <= groups[group].last; part++) {
        NtAddress address = subject != NULL ? nt_input_get_part(subject, input, part) : 0;
        GtkWidget *row = GTK_WIDGET(self->rows[part]);

        if (part == NT_INPUT_PROCESS_UNIT)
            nt_unit_row_show(self->rows[part], subject, address);
        else
            nt_setting_row_show(self->rows[part], subject, address);
        if (is_second_half(part))
            gtk_widget_set_visible(gtk_widget_get_parent(row),
                                   address != 0 ||
                                       gtk_widget_get_visible(GTK_WIDGET(self->rows[part - 1])));
        has_rows |= address != 0;
    }
    gtk_widget_set_visible(self->groups[group], has_rows);
    return has_rows;
}

void nt_input_form_show(NtInputForm *self, NtSubject *subject, guint input)
{
    gboolean is_used[G_N_ELEMENTS(self->columns)] = {FALSE};

    for (guint group = 0; group < G_N_ELEMENTS(groups); group++)
        is_used[groups[group].column] |= show_group(self, group, subject, input);
    for (guint i = 0; i < G_N_ELEMENTS(self->columns); i++)
        gtk_widget_set_visible(self->columns[i], is_used[i]);
}

static GtkWidget *build_group(NtInputForm *self, guint group, GtkSizeGroup *sizes)
{
    GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 3));
    GtkBox *pair = NULL;

    gtk_box_append(box, nt_label_new(_(groups[group].title), "heading"));
    for (guint part = groups[group].first; part <= groups[group].last; part++) {
        self->rows[part] = nt_setting_row_new(_(titles[part]), is_second_half(part) ? NULL : sizes);

        if (is_second_half(part + 1)) {
            pair = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0));
            gtk_box_append(box, GTK_WIDGET(pair));
        } else if (!is_second_half(part)) {
            pair = NULL;
        }
        gtk_box_append(pair != NULL ? pair : box, GTK_WIDGET(self->rows[part]));
        /* These decide how the process values read, and how large they can be. */
        if (part == NT_INPUT_PROCESS_UNIT || part == NT_INPUT_PROCESS_DECIMALS)
            gtk_box_reorder_child_after(box, GTK_WIDGET(self->rows[part]),
                                        gtk_widget_get_first_child(GTK_WIDGET(box)));
    }
    return GTK_WIDGET(box);
}

static void nt_input_form_class_init(NtInputFormClass *klass)
{
}

static void nt_input_form_init(NtInputForm *self)
{
    gtk_box_set_spacing(GTK_BOX(self), 10);
    for (guint i = 0; i < G_N_ELEMENTS(self->columns); i++) {
        g_autoptr(GtkSizeGroup) sizes = gtk_size_group_new(GTK_SIZE_GROUP_HORIZONTAL);

        self->columns[i] = gtk_box_new(GTK_ORIENTATION_VERTICAL, 8);
        gtk_widget_set_size_request(self->columns[i], column_widths[i], -1);
        gtk_box_append(GTK_BOX(self), self->columns[i]);
        for (guint group = 0; group < G_N_ELEMENTS(groups); group++) {
            if (groups[group].column != i)
                continue;
            self->groups[group] = build_group(self, group, sizes);
            gtk_box_append(GTK_BOX(self->columns[i]), self->groups[group]);
        }
    }
}
