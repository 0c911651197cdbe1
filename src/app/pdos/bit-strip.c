#include "app/pdos/bit-strip.h"

#include "app/pdos/pdo-text.h"
#include "app/plot/plot-draw.h"
#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

#define RULER_HEIGHT 18
#define FIELD_HEIGHT 46
#define DRAG_THRESHOLD 6

struct _NtBitStrip {
    GtkDrawingArea parent_instance;

    NtPdoSetup setup;
    GPtrArray *names;
    guint selected;
    double drag_start_x;
    int drop_position; /* -1 unless a field is being dragged */
};

G_DEFINE_FINAL_TYPE(NtBitStrip, nt_bit_strip, GTK_TYPE_DRAWING_AREA)

enum {
    SELECTED,
    MOVE,
    REMOVE,
    N_SIGNALS
};
static guint signals[N_SIGNALS];

static double x_of_bit(NtBitStrip *self, guint bit)
{
    return 1 + (gtk_widget_get_width(GTK_WIDGET(self)) - 2.0) * MIN(bit, NT_PDO_MAX_BITS) /
                   NT_PDO_MAX_BITS;
}

static double x_of_field(NtBitStrip *self, guint position)
{
    guint bit = 0;

    for (guint i = 0; i < position; i++)
        bit += NT_PDO_ENTRY_BITS(self->setup.entries[i]);
    return x_of_bit(self, bit);
}

/* The number of entries where x is past them all. */
static guint field_at(NtBitStrip *self, double x)
{
    guint position = 0;

    while (position < self->setup.n_entries && x >= x_of_field(self, position + 1))
        position++;
    return position;
}

/* Drawing */

static void draw_bits(NtBitStrip *self, cairo_t *cr, NtPlotText *text, const NtPlotTheme *theme)
{
    for (guint bit = 0; bit <= NT_PDO_MAX_BITS; bit++) {
        gboolean starts_byte = bit % 8 == 0;

        gdk_cairo_set_source_rgba(cr, starts_byte ? &theme->frame : &theme->grid);
        nt_plot_draw_vertical(cr, x_of_bit(self, bit), starts_byte ? 2 : RULER_HEIGHT,
                              RULER_HEIGHT + FIELD_HEIGHT);
        if (starts_byte && bit < NT_PDO_MAX_BITS) {
            g_autofree char *label = g_strdup_printf(_("Byte %u"), bit / 8);
            gdk_cairo_set_source_rgba(cr, &theme->dim_text);
            nt_plot_text_draw(text, cr, label, x_of_bit(self, bit) + 5, RULER_HEIGHT / 2.0, 0, 0.5);
        }
    }
    gdk_cairo_set_source_rgba(cr, &theme->frame);
    nt_plot_draw_horizontal(cr, 1, x_of_bit(self, NT_PDO_MAX_BITS), RULER_HEIGHT);
    nt_plot_draw_horizontal(cr, 1, x_of_bit(self, NT_PDO_MAX_BITS), RULER_HEIGHT + FIELD_HEIGHT);
}

static void draw_field(NtBitStrip *self, cairo_t *cr, NtPlotText *text, const NtPlotTheme *theme,
                       guint position)
{
    guint32 entry = self->setup.entries[position];
    const GdkRGBA *color = nt_pdo_entry_is_dummy(entry)
                               ? &theme->dim_text
                               : &theme->traces[position % NT_PLOT_N_COLORS];
    double left = x_of_field(self, position) + 2;
    double width = x_of_field(self, position + 1) - left - 2;
    gboolean is_selected = position == self->selected;

    if (width <= 0)
        return;
    nt_plot_add_rounded_box(cr, left, RULER_HEIGHT + 3, width, FIELD_HEIGHT - 5, MIN(5, width / 2));
    gdk_cairo_set_source_rgba(cr, &theme->background);
    cairo_fill_preserve(cr);
    cairo_set_source_rgba(cr, color->red, color->green, color->blue, is_selected ? 0.3 : 0.14);
    cairo_fill_preserve(cr);
    gdk_cairo_set_source_rgba(cr, color);
    cairo_set_line_width(cr, is_selected ? 2.5 : 1);
    cairo_stroke(cr);
    if (width < 28)
        return;

    g_autofree char *address =
        g_strdup_printf(NT_ADDRESS_FORMAT, NT_ADDRESS_ARGS(NT_PDO_ENTRY_ADDRESS(entry)));
    gdk_cairo_set_source_rgba(cr, &theme->text);
    nt_plot_text_draw_within(text, cr, self->names->pdata[position], left + 7,
                             RULER_HEIGHT + FIELD_HEIGHT * 0.34, 0.5, width - 12);
    gdk_cairo_set_source_rgba(cr, &theme->dim_text);
    nt_plot_text_draw_within(text, cr, address, left + 7, RULER_HEIGHT + FIELD_HEIGHT * 0.7, 0.5,
                             width - 12);
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    NtBitStrip *self = NT_BIT_STRIP(area);
    const NtPlotTheme *theme = nt_plot_theme_get_current();
    g_autoptr(NtPlotText) text = nt_plot_text_new(gtk_widget_get_pango_context(GTK_WIDGET(area)));

    draw_bits(self, cr, text, theme);
    for (guint i = 0; i < self->setup.n_entries; i++)
        draw_field(self, cr, text, theme, i);

    if (self->drop_position >= 0 && (guint)self->drop_position != self->selected) {
        guint edge = self->drop_position + ((guint)self->drop_position > self->selected);
        gdk_cairo_set_source_rgba(cr, &theme->accent);
        cairo_rectangle(cr, x_of_field(self, edge) - 2, 0, 4, height);
        cairo_fill(cr);
    }
}

/* Input */

static void select_field(NtBitStrip *self, guint position)
{
    if (position < self->setup.n_entries && position != self->selected) {
        nt_bit_strip_set_selected(self, position);
        g_signal_emit(self, signals[SELECTED], 0);
    }
}

static void on_drag_begin(NtBitStrip *self, double x, double y)
{
    gtk_widget_grab_focus(GTK_WIDGET(self));
    self->drag_start_x = x;
    select_field(self, field_at(self, x));
}

static void on_drag_update(NtBitStrip *self, double dx, double dy)
{
    guint n_entries = self->setup.n_entries;

    if (self->setup.mapping_is_writable && field_at(self, self->drag_start_x) < n_entries &&
        (self->drop_position >= 0 || ABS(dx) > DRAG_THRESHOLD)) {
        guint under_pointer = field_at(self, self->drag_start_x + dx);
        self->drop_position = MIN(under_pointer, n_entries - 1);
        gtk_widget_queue_draw(GTK_WIDGET(self));
    }
}

static void move_selected(NtBitStrip *self, guint to)
{
    if (to < self->setup.n_entries && self->selected < self->setup.n_entries &&
        to != self->selected)
        g_signal_emit(self, signals[MOVE], 0, self->selected, to);
}

static void on_drag_end(NtBitStrip *self)
{
    int to = self->drop_position;

    self->drop_position = -1;
    gtk_widget_queue_draw(GTK_WIDGET(self));
    if (to >= 0)
        move_selected(self, to);
}

static gboolean on_key(NtBitStrip *self, guint key, guint code, GdkModifierType modifiers)
{
    guint neighbour = key == GDK_KEY_Left ? self->selected - 1 : self->selected + 1;

    if (key == GDK_KEY_Delete && self->selected < self->setup.n_entries)
        g_signal_emit(self, signals[REMOVE], 0);
    else if (key != GDK_KEY_Left && key != GDK_KEY_Right)
        return FALSE;
    else if (modifiers & GDK_ALT_MASK)
        move_selected(self, neighbour);
    else
        select_field(self, neighbour);
    return TRUE;
}

static gboolean on_tooltip(NtBitStrip *self, int x, int y, gboolean by_key, GtkTooltip *tooltip)
{
    guint position = by_key ? self->selected : field_at(self, x);

    if (position < self->setup.n_entries)
        gtk_tooltip_set_text(tooltip, self->names->pdata[position]);
    return position < self->setup.n_entries;
}

/* The strip */

void nt_bit_strip_show(NtBitStrip *self, NtSubject *subject, const NtPdoSetup *setup)
{
    self->setup = *setup;
    g_ptr_array_set_size(self->names, 0);
    for (guint i = 0; i < setup->n_entries; i++)
        g_ptr_array_add(self->names, nt_mapping_entry_describe(subject, setup->entries[i]));
    nt_bit_strip_set_selected(self, MIN(self->selected, MAX(setup->n_entries, 1) - 1));
}

guint nt_bit_strip_get_selected(NtBitStrip *self)
{
    return self->selected;
}

void nt_bit_strip_set_selected(NtBitStrip *self, guint position)
{
    self->selected = position;
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   position < self->names->len ? self->names->pdata[position] : "",
                                   -1);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void nt_bit_strip_finalize(GObject *object)
{
    g_ptr_array_unref(NT_BIT_STRIP(object)->names);
    G_OBJECT_CLASS(nt_bit_strip_parent_class)->finalize(object);
}

static void nt_bit_strip_class_init(NtBitStripClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_bit_strip_finalize;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(klass), "bitstrip");
    signals[SELECTED] = g_signal_new("selected", NT_TYPE_BIT_STRIP, G_SIGNAL_RUN_LAST, 0, NULL,
                                     NULL, NULL, G_TYPE_NONE, 0);
    signals[MOVE] = g_signal_new("move", NT_TYPE_BIT_STRIP, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 2, G_TYPE_UINT, G_TYPE_UINT);
    signals[REMOVE] = g_signal_new("remove", NT_TYPE_BIT_STRIP, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 0);
}

static void nt_bit_strip_init(NtBitStrip *self)
{
    GtkGesture *drag = gtk_gesture_drag_new();
    GtkEventController *keys = gtk_event_controller_key_new();

    self->names = g_ptr_array_new_with_free_func(g_free);
    self->drop_position = -1;
    g_object_set(self, "focusable", TRUE, "has-tooltip", TRUE, "content-height",
                 RULER_HEIGHT + FIELD_HEIGHT + 2, NULL);
    nt_widget_set_accessible_name(self, _("Mapped objects"));
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw, NULL, NULL);
    nt_plot_theme_watch(GTK_WIDGET(self));

    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), self);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), self);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
    g_signal_connect(self, "query-tooltip", G_CALLBACK(on_tooltip), NULL);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(drag));
    gtk_widget_add_controller(GTK_WIDGET(self), keys);
}
