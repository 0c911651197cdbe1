#include "app/io/line-bank.h"

#include "app/io/flag-check.h"
#include "app/widgets/lamp.h"
#include "app/widgets/place-mark.h"
#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

/* In the order of the drop-down. */
enum {
    ON_ERROR_KEEP,
    ON_ERROR_OFF,
    ON_ERROR_ON,
    ON_ERROR_UNKNOWN,
};

/* Each of its widgets may be NULL. */
typedef struct {
    NtLineBank *bank;
    const NtIoChannel *channel;
    gboolean has_state;
    double state; /* an input's previewed value, or the level of an output's line */
    double reading;

    GtkWidget *toggle;
    GtkWidget *lamp;
    GtkWidget *preview_lamp;
    GtkWidget *on_error;
    GtkWidget *on_error_mark;
} Line;

struct _NtLineBank {
    GtkGrid parent_instance;

    NtDesk *desk;
    Line lines[NT_LINE_BANK_SIZE];
    guint n_lines;
    int n_rows;
    gboolean updating;

    int preview_row; /* 0 for none */
    GtkWidget *verdict;
};

G_DEFINE_FINAL_TYPE(NtLineBank, nt_line_bank, GTK_TYPE_GRID)

static gboolean has_part(const Line *line, NtIoPart part)
{
    return line->channel->fields[part].entry != NULL;
}

/* Values */

static void show_lamp(GtkWidget *lamp, const Line *line, gboolean known, double state)
{
    if (lamp == NULL)
        return;

    const char *word = state != 0 ? _("On") : _("Off");
    g_autofree char *text =
        g_strdup_printf("%s: %s", line->channel->label, known ? word : _("Not known"));
    nt_lamp_set_pattern(NT_LAMP(lamp), known && state != 0 ? NT_LED_ON : NT_LED_OFF, text);
    nt_widget_set_class(lamp, "unknown", !known);
}

static void show_edge(NtLineBank *self, const Line *line, double value)
{
    NtIoVerdict verdict =
        nt_io_preview_sending(line->channel, nt_desk_get_settings(self->desk), line->state, value);
    g_autofree char *reason = nt_desk_dup_reason(self->desk, &verdict);

    nt_label_printf(self->verdict, value != 0 ? _("%s went on. %s") : _("%s went off. %s"),
                    line->channel->label, reason);
}

static void tick_input(NtLineBank *self, Line *line)
{
    double value = 0;
    double reading = 0;
    gboolean known = nt_desk_get_value(self->desk, line->channel, &value);

    show_lamp(line->lamp, line, known, value);
    known = nt_desk_preview(self->desk, line->channel, &reading, &value);
    show_lamp(line->preview_lamp, line, known, value);
    if (line->toggle != NULL)
        gtk_switch_set_active(GTK_SWITCH(line->toggle), reading != 0);
    if (known && line->has_state && reading != line->reading && value != line->state)
        show_edge(self, line, value);
    line->has_state = known;
    line->state = value;
    line->reading = reading;
}

static void tick_output(NtLineBank *self, Line *line)
{
    const NtValueSource *settings = nt_desk_get_settings(self->desk);
    double value = 0;
    double follows = 1;
    gboolean known = nt_desk_get_value(self->desk, line->channel, &value);

    gtk_switch_set_active(GTK_SWITCH(line->toggle), known && value != 0);
    known =
        known && nt_io_preview_output(line->channel, settings, line->state, value, &line->state);

    /* A line that ignores writes stays as it was, which we may not have seen. */
    nt_io_channel_get(line->channel, NT_IO_FILTER, settings, &follows);
    line->has_state = known && (line->has_state || follows != 0);
    show_lamp(line->lamp, line, line->has_state, line->state);
}

static void tick(NtLineBank *self)
{
    self->updating = TRUE;
    for (guint i = 0; i < self->n_lines; i++) {
        if (self->lines[i].channel->kind == NT_IO_DIGITAL_INPUT)
            tick_input(self, &self->lines[i]);
        else
            tick_output(self, &self->lines[i]);
    }
    self->updating = FALSE;
}

static void on_switched(Line *line)
{
    if (!line->bank->updating)
        nt_desk_put(line->bank->desk, line->channel,
                    gtk_switch_get_active(GTK_SWITCH(line->toggle)));
}

/* Settings */

static guint get_error_choice(NtLineBank *self, const Line *line)
{
    const NtValueSource *settings = nt_desk_get_settings(self->desk);
    double from_off = 0;
    double from_on = 0;

    if (!nt_io_preview_error(line->channel, settings, 0, &from_off) ||
        !nt_io_preview_error(line->channel, settings, 1, &from_on))
        return ON_ERROR_UNKNOWN;
    if (from_off != from_on)
        return ON_ERROR_KEEP;
    return from_off != 0 ? ON_ERROR_ON : ON_ERROR_OFF;
}

static void show_error_choice(NtLineBank *self, const Line *line)
{
    guint choice = get_error_choice(self, line);
    const char *names[] = {_("Hold"), _("Off"), _("On"), choice == ON_ERROR_UNKNOWN ? "–" : NULL,
                           NULL};
    NtPlace mode = nt_desk_get_place(self->desk, line->channel, NT_IO_ERROR_MODE);
    NtPlace value = nt_desk_get_place(self->desk, line->channel, NT_IO_ERROR_VALUE);
    g_autofree char *mode_tip = nt_desk_dup_tooltip(self->desk, line->channel, NT_IO_ERROR_MODE);
    g_autofree char *value_tip = nt_desk_dup_tooltip(self->desk, line->channel, NT_IO_ERROR_VALUE);
    g_autofree char *tooltip = g_strjoin("\n\n", mode_tip, value_tip, NULL);

    nt_string_list_update(GTK_STRING_LIST(gtk_drop_down_get_model(GTK_DROP_DOWN(line->on_error))),
                          names);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(line->on_error), choice);
    gtk_widget_set_sensitive(line->on_error,
                             nt_desk_can_edit(self->desk, line->channel, NT_IO_ERROR_MODE));
    nt_widget_update_tooltip(line->on_error, tooltip);
    nt_place_mark_set(line->on_error_mark,
                      mode == NT_PLACE_FOUND || value == NT_PLACE_EDITED ? value : mode,
                      nt_desk_is_file(self->desk));
}

static void on_error_chosen(Line *line)
{
    static const NtIoPart parts[] = {NT_IO_ERROR_MODE, NT_IO_ERROR_VALUE};
    guint choice = gtk_drop_down_get_selected(GTK_DROP_DOWN(line->on_error));
    const double numbers[] = {choice != ON_ERROR_KEEP, choice == ON_ERROR_ON};

    if (!line->bank->updating && choice < ON_ERROR_UNKNOWN)
        nt_desk_edit(line->bank->desk, line->channel, parts, numbers,
                     choice == ON_ERROR_KEEP ? 1 : G_N_ELEMENTS(parts));
}

static void show_preview_row(NtLineBank *self)
{
    gboolean differs = FALSE;

    for (guint i = 0; i < self->n_lines; i++)
        differs |= nt_desk_get_place(self->desk, self->lines[i].channel, NT_IO_POLARITY) ==
                   NT_PLACE_EDITED;
    for (guint i = 0; i <= self->n_lines; i++)
        gtk_widget_set_visible(gtk_grid_get_child_at(GTK_GRID(self), (int)i, self->preview_row),
                               differs);
}

static void refresh(NtLineBank *self)
{
    self->updating = TRUE;
    for (guint i = 0; i < self->n_lines; i++) {
        const Line *line = &self->lines[i];

        if (line->toggle != NULL)
            gtk_widget_set_sensitive(line->toggle, nt_desk_can_put(self->desk));
        if (line->on_error != NULL)
            show_error_choice(self, line);
    }
    if (self->preview_row != 0)
        show_preview_row(self);
    self->updating = FALSE;
}

/* Cells. Each of these returns NULL where its line has nothing for the row. */

typedef GtkWidget *(*CellFunc)(Line *line, NtIoPart part);

static void name_cell(GtkWidget *cell, const Line *line, const char *what)
{
    g_autofree char *name = g_strdup_printf("%s: %s", line->channel->label, what);

    gtk_widget_set_name(cell, name);
    nt_widget_set_accessible_name(cell, name);
}

static GtkWidget *new_heading(Line *line, NtIoPart part)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    GtkWidget *name = nt_label_new(line->channel->label, "heading");
    g_autofree char *tooltip = nt_desk_dup_tooltip(line->bank->desk, line->channel, part);

    g_object_set(name, "xalign", 0.5, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, NULL);
    gtk_box_append(GTK_BOX(box), name);
    if (*line->channel->pin != '\0') {
        GtkWidget *pin = nt_label_new(NULL, "caption dim-label");

        g_object_set(pin, "xalign", 0.5, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
        nt_label_printf(pin, _("Pin %s"), line->channel->pin);
        gtk_box_append(GTK_BOX(box), pin);
    }
    gtk_widget_set_tooltip_text(box, tooltip);
    return box;
}

static GtkWidget *new_toggle(Line *line, NtIoPart part)
{
    line->toggle =
        g_object_new(GTK_TYPE_SWITCH, "halign", GTK_ALIGN_CENTER, "valign", GTK_ALIGN_CENTER, NULL);
    name_cell(line->toggle, line, nt_io_part_label(line->channel->kind, part));
    g_signal_connect_swapped(line->toggle, "notify::active", G_CALLBACK(on_switched), line);
    return line->toggle;
}

static GtkWidget *new_lamp(Line *line, NtIoPart part)
{
    GtkWidget *lamp = g_object_new(NT_TYPE_LAMP, NULL);

    gtk_widget_add_css_class(lamp, "line");
    *(part == NT_IO_VALUE ? &line->lamp : &line->preview_lamp) = lamp;
    return lamp;
}

static GtkWidget *new_setting(Line *line, NtIoPart part)
{
    if (!has_part(line, part))
        return NULL;
    if (part == NT_IO_DEBOUNCE)
        return nt_desk_new_row(line->bank->desk, line->channel, part, "", NULL);

    GtkWidget *check = nt_flag_check_new(line->bank->desk, line->channel, part, NULL);
    gtk_widget_set_halign(check, GTK_ALIGN_CENTER);
    return check;
}

static GtkWidget *new_error_choice(Line *line, NtIoPart part)
{
    if (!has_part(line, NT_IO_ERROR_MODE) || !has_part(line, NT_IO_ERROR_VALUE))
        return NULL;

    GtkWidget *box = g_object_new(GTK_TYPE_BOX, "spacing", 2, "css-name", "errorchoice", NULL);
    line->on_error = gtk_drop_down_new(G_LIST_MODEL(gtk_string_list_new(NULL)), NULL);
    line->on_error_mark = nt_place_mark_new();
    gtk_widget_set_hexpand(line->on_error, TRUE);
    name_cell(line->on_error, line, _("On an error"));
    gtk_box_append(GTK_BOX(box), line->on_error);
    gtk_box_append(GTK_BOX(box), line->on_error_mark);
    g_signal_connect_swapped(line->on_error, "notify::selected", G_CALLBACK(on_error_chosen), line);
    return box;
}

/* Rows */

static void add_row(NtLineBank *self, const char *title, const char *help, CellFunc new_cell,
                    NtIoPart part)
{
    gboolean is_empty = TRUE;

    for (guint i = 0; i < self->n_lines; i++) {
        GtkWidget *cell = new_cell(&self->lines[i], part);
        if (cell != NULL) {
            gtk_grid_attach(GTK_GRID(self), cell, (int)i + 1, self->n_rows, 1, 1);
            is_empty = FALSE;
        }
    }
    if (is_empty)
        return;

    GtkWidget *label = nt_label_new(title, "dim-label");
    gtk_widget_set_tooltip_text(label, help);
    gtk_grid_attach(GTK_GRID(self), label, 0, self->n_rows++, 1, 1);
}

static void add_setting_row(NtLineBank *self, NtIoPart part, const char *help)
{
    add_row(self, nt_io_part_label(self->lines[0].channel->kind, part), help, new_setting, part);
}

static void add_input_rows(NtLineBank *self)
{
    if (nt_desk_is_file(self->desk))
        add_row(self, _("Test input"), _("Stands in for the signal at the pin."), new_toggle,
                NT_IO_VALUE);
    add_row(self, _("State"), _("What the device reports."), new_lamp, NT_IO_VALUE);
    if (!nt_desk_is_file(self->desk)) {
        self->preview_row = self->n_rows;
        add_row(self, _("As edited"), _("What it will report once your changes are written."),
                new_lamp, NT_IO_POLARITY);
    }
    add_setting_row(self, NT_IO_POLARITY, _("The device reports the opposite of the signal."));
    add_setting_row(self, NT_IO_FILTER, _("The device applies its own filter to the signal."));
    add_setting_row(self, NT_IO_DEBOUNCE, _("How long a change must last before it counts."));
    add_setting_row(self, NT_IO_ANY_EDGE, _("The device sends its PDO on every change."));
    add_setting_row(self, NT_IO_RISING_EDGE, _("The device sends its PDO when the state goes on."));
    add_setting_row(self, NT_IO_FALLING_EDGE,
                    _("The device sends its PDO when the state goes off."));

    self->verdict = nt_label_new(
        _("When an input changes, this tells whether the device sends it."), "caption dim-label");
    gtk_label_set_ellipsize(GTK_LABEL(self->verdict), PANGO_ELLIPSIZE_END);
    gtk_grid_attach(GTK_GRID(self), self->verdict, 0, self->n_rows, NT_LINE_BANK_SIZE + 1, 1);
}

static void add_output_rows(NtLineBank *self)
{
    const Line *first = &self->lines[0];

    add_row(self, nt_desk_is_file(self->desk) ? _("Test value") : _("Value"),
            _("What the device is told."), new_toggle, NT_IO_VALUE);
    add_row(self, _("Line"),
            _("What the settings shown here make of the value. It is not measured."), new_lamp,
            NT_IO_VALUE);
    add_setting_row(self, NT_IO_POLARITY, _("The line is the opposite of the value."));
    add_setting_row(self, NT_IO_FILTER, _("Without this, the line keeps its state."));
    if (has_part(first, NT_IO_ERROR_MODE) && has_part(first, NT_IO_ERROR_VALUE)) {
        add_row(self, _("On an error"),
                _("What the line does when the device is stopped or has an error, such as a lost "
                  "heartbeat."),
                new_error_choice, NT_IO_ERROR_MODE);
    } else {
        add_setting_row(self, NT_IO_ERROR_MODE, _("Without this, the line keeps its state."));
        add_setting_row(self, NT_IO_ERROR_VALUE, _("The line goes on when there is an error."));
    }
}

GtkWidget *nt_line_bank_new(NtDesk *desk, const NtIoChannel *channels, guint n_channels)
{
    NtLineBank *self = g_object_new(NT_TYPE_LINE_BANK, NULL);

    self->desk = g_object_ref(desk);
    self->n_lines = MIN(n_channels, NT_LINE_BANK_SIZE);
    for (guint i = 0; i < self->n_lines; i++)
        self->lines[i] = (Line){.bank = self, .channel = &channels[i]};

    add_row(self, "", NULL, new_heading, NT_IO_VALUE);

    /* Every bank has all its columns, so that lines are the same distance apart in each. */
    if (self->n_lines < NT_LINE_BANK_SIZE)
        gtk_grid_attach(GTK_GRID(self), gtk_label_new(NULL), (int)self->n_lines + 1, 0,
                        NT_LINE_BANK_SIZE - (int)self->n_lines, 1);
    if (channels->kind == NT_IO_DIGITAL_INPUT)
        add_input_rows(self);
    else
        add_output_rows(self);
    nt_desk_follow(desk, self, G_CALLBACK(refresh), G_CALLBACK(tick));
    return GTK_WIDGET(self);
}

static void nt_line_bank_dispose(GObject *object)
{
    NT_LINE_BANK(object)->updating = TRUE;
    G_OBJECT_CLASS(nt_line_bank_parent_class)->dispose(object);
}

static void nt_line_bank_finalize(GObject *object)
{
    g_clear_object(&NT_LINE_BANK(object)->desk);
    G_OBJECT_CLASS(nt_line_bank_parent_class)->finalize(object);
}

static void nt_line_bank_class_init(NtLineBankClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = nt_line_bank_dispose;
    G_OBJECT_CLASS(klass)->finalize = nt_line_bank_finalize;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(klass), "linebank");
}

static void nt_line_bank_init(NtLineBank *self)
{
    g_object_set(self, "row-spacing", 3, "column-spacing", 6, "column-homogeneous", TRUE, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(self), "card");
    gtk_widget_add_css_class(GTK_WIDGET(self), "section");
}
