#include "app/overview/led-lookup.h"

#include "app/dialogs/help.h"
#include "app/widgets/lamp.h"
#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

#define N_PATTERNS (NT_LED_QUADRUPLE_FLASH + 1)

/* One colour of one LED, with a button for each pattern. */
typedef struct {
    guint led;
    NtLedColour colour;
    GtkToggleButton *buttons[N_PATTERNS];
} Light;

struct _NtLedLookup {
    AdwWindow parent_instance;

    NtDatasheet *datasheet;
    const NtLedTable *table;
    GArray *lights;

    AdwWindowTitle *window_title;
    GtkBox *choices;
    GtkLabel *prompt;
    GtkBox *meanings;
};

G_DEFINE_FINAL_TYPE(NtLedLookup, nt_led_lookup, ADW_TYPE_WINDOW)

static gboolean has_several_colours(const NtLedInfo *led)
{
    return (led->colours & (led->colours - 1)) != 0;
}

char *nt_led_dup_name(const NtLedInfo *led, NtLedColour colour)
{
    if (!has_several_colours(led))
        return g_strdup(led->label);
    return g_strdup_printf("%s, %s", led->label, nt_led_colour_describe(colour));
}

static GtkWidget *new_text(const char *text, const char *css_classes)
{
    GtkWidget *label = nt_label_new(text, css_classes);

    g_object_set(label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);
    return label;
}

/* The answer */

static void add_meaning(NtLedLookup *self, const char *seen, const char *meaning, gboolean assumed)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    GtkWidget *caption = new_text(seen, "caption dim-label");

    if (assumed)
        nt_label_printf(caption, _("%s (assumed: the device’s manual does not give this)"), seen);
    gtk_box_append(GTK_BOX(box), caption);
    gtk_box_append(GTK_BOX(box), new_text(meaning, NULL));
    gtk_box_append(self->meanings, box);
}

static void add_row(NtLedLookup *self, const NtLedRow *row)
{
    g_autofree char *seen = nt_led_table_describe_row(self->table, row);
    add_meaning(self, seen, row->meaning, row->assumed);
}

static gboolean has_part(const NtLedRow *row, const NtLedPart *part)
{
    for (guint i = 0; i < row->n_parts; i++) {
        if (row->parts[i].led == part->led && row->parts[i].colour == part->colour &&
            row->parts[i].pattern == part->pattern)
            return TRUE;
    }
    return FALSE;
}

/* For a pattern that no row explains: the rows that it may be a part of. */
static void add_candidates(NtLedLookup *self, const NtLedPart *part, const GPtrArray *found)
{
    const NtLedInfo *led = &self->table->leds[part->led];
    gboolean has_any = FALSE;

    for (guint i = 0; i < found->len; i++) {
        if (has_part(found->pdata[i], part))
            return;
    }
    /* A colour is usually off just because the LED shows another. */
    if (part->pattern == NT_LED_OFF && has_several_colours(led))
        return;

    for (guint i = 0; i < self->table->n_rows; i++) {
        if (has_part(&self->table->rows[i], part)) {
            add_row(self, &self->table->rows[i]);
            has_any = TRUE;
        }
    }
    if (!has_any) {
        g_autofree char *name = nt_led_dup_name(led, part->colour);
        g_autofree char *seen =
            g_strdup_printf("%s: %s", name, nt_led_pattern_describe(part->pattern));
        add_meaning(self, seen, _("No meaning is known for this on this device."), FALSE);
    }
}

static GArray *list_seen(NtLedLookup *self)
{
    GArray *seen = g_array_new(FALSE, FALSE, sizeof(NtLedPart));

    for (guint i = 0; i < self->lights->len; i++) {
        const Light *light = &g_array_index(self->lights, Light, i);

        for (NtLedPattern pattern = 0; pattern < N_PATTERNS; pattern++) {
            NtLedPart part = {light->led, light->colour, pattern};
            if (gtk_toggle_button_get_active(light->buttons[pattern]))
                g_array_append_val(seen, part);
        }
    }
    return seen;
}

static void look_up(NtLedLookup *self)
{
    g_autoptr(GArray) seen = list_seen(self);
    g_autoptr(GPtrArray) found =
        nt_led_table_look_up(self->table, (const NtLedPart *)(gpointer)seen->data, seen->len);

    nt_box_clear(self->meanings);
    for (guint i = 0; i < found->len; i++)
        add_row(self, found->pdata[i]);
    for (guint i = 0; i < seen->len; i++)
        add_candidates(self, &g_array_index(seen, NtLedPart, i), found);
    gtk_widget_set_visible(GTK_WIDGET(self->prompt),
                           gtk_widget_get_first_child(GTK_WIDGET(self->meanings)) == NULL);
}

/* The choices */

static GtkToggleButton *new_pattern_button(const Light *light, const char *light_name,
                                           NtLedPattern pattern)
{
    g_autofree char *name = g_strdup_printf("%s: %s", light_name, nt_led_pattern_describe(pattern));
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
    GtkWidget *lamp = g_object_new(NT_TYPE_LAMP, NULL);
    GtkToggleButton *button = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "child", box, "name", name,
                                           "group", pattern > 0 ? light->buttons[0] : NULL, NULL);
    GtkWidget *label = nt_label_new(nt_led_pattern_describe(pattern), "caption");

    gtk_label_set_xalign(GTK_LABEL(label), 0.5F);
    gtk_widget_add_css_class(lamp, "large");
    gtk_widget_add_css_class(lamp, nt_led_colour_token(light->colour));
    nt_lamp_keep_blinking(NT_LAMP(lamp));
    nt_lamp_set_pattern(NT_LAMP(lamp), pattern, name);
    gtk_box_append(GTK_BOX(box), lamp);
    gtk_box_append(GTK_BOX(box), label);
    gtk_widget_add_css_class(GTK_WIDGET(button), "led-pattern");
    nt_widget_set_accessible_name(button, name);
    return button;
}

static void add_light(NtLedLookup *self, guint position, NtLedColour colour)
{
    g_autofree char *name = nt_led_dup_name(&self->table->leds[position], colour);
    GtkWidget *row = g_object_new(GTK_TYPE_BOX, "homogeneous", TRUE, NULL);
    Light light = {.led = position, .colour = colour};

    gtk_widget_add_css_class(row, "linked");
    for (NtLedPattern pattern = 0; pattern < N_PATTERNS; pattern++) {
        light.buttons[pattern] = new_pattern_button(&light, name, pattern);
        g_signal_connect_swapped(light.buttons[pattern], "toggled", G_CALLBACK(look_up), self);
        gtk_box_append(GTK_BOX(row), GTK_WIDGET(light.buttons[pattern]));
    }
    g_array_append_val(self->lights, light);
    if (has_several_colours(&self->table->leds[position]))
        gtk_box_append(self->choices, new_text(name, "caption dim-label"));
    gtk_box_append(self->choices, row);
}

/* Meanings without a pattern can only be listed. Returns whether the LED has any with one. */
static gboolean list_unpatterned(NtLedLookup *self, guint position)
{
    gboolean has_patterns = FALSE;
    gboolean has_others = FALSE;

    for (guint i = 0; i < self->table->n_rows; i++) {
        const NtLedRow *row = &self->table->rows[i];

        for (guint part = 0; part < row->n_parts; part++)
            has_patterns |= row->parts[part].led == position;
        if (row->n_parts > 0 || row->led != position)
            continue;

        g_autofree char *text = g_strdup_printf("• %s", row->meaning);
        if (!has_others)
            gtk_box_append(self->choices,
                           new_text(_("It can mean these, for which no pattern is known:"),
                                    "caption dim-label"));
        gtk_box_append(self->choices, new_text(text, NULL));
        has_others = TRUE;
    }
    return has_patterns;
}

static void add_led(NtLedLookup *self, guint position)
{
    const NtLedInfo *led = &self->table->leds[position];
    GtkWidget *line = g_object_new(GTK_TYPE_BOX, "spacing", 10, "margin-top", 8, NULL);

    gtk_box_append(GTK_BOX(line), new_text(led->label, "heading"));
    gtk_box_append(GTK_BOX(line), new_text(led->note, "dim-label"));
    gtk_box_append(self->choices, line);
    if (!list_unpatterned(self, position))
        return;
    for (NtLedColour colour = 0; colour < NT_LED_N_COLOURS; colour++) {
        if (led->colours & 1U << colour)
            add_light(self, position, colour);
    }
}

void nt_led_lookup_present(GtkWindow *parent, NtDatasheet *datasheet, const char *device)
{
    NtLedLookup *self = g_object_new(NT_TYPE_LED_LOOKUP, "transient-for", parent, NULL);

    self->datasheet = nt_datasheet_ref(datasheet);
    self->table = nt_profile_get_leds(nt_datasheet_get_profile(datasheet));
    adw_window_title_set_subtitle(self->window_title, device);
    for (guint i = 0; i < self->table->n_leds; i++)
        add_led(self, i);
    gtk_window_present(GTK_WINDOW(self));
}

static void nt_led_lookup_finalize(GObject *object)
{
    nt_datasheet_unref(NT_LED_LOOKUP(object)->datasheet);
    g_array_unref(NT_LED_LOOKUP(object)->lights);
    G_OBJECT_CLASS(nt_led_lookup_parent_class)->finalize(object);
}

static void nt_led_lookup_class_init(NtLedLookupClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = nt_led_lookup_finalize;
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "led-lookup.ui");
    gtk_widget_class_bind_template_child(widget_class, NtLedLookup, window_title);
    gtk_widget_class_bind_template_child(widget_class, NtLedLookup, choices);
    gtk_widget_class_bind_template_child(widget_class, NtLedLookup, prompt);
    gtk_widget_class_bind_template_child(widget_class, NtLedLookup, meanings);
}

static void nt_led_lookup_init(NtLedLookup *self)
{
    self->lights = g_array_new(FALSE, FALSE, sizeof(Light));
    gtk_widget_init_template(GTK_WIDGET(self));
    nt_help_offer(self, NT_HELP_READ_FAULT);
}
