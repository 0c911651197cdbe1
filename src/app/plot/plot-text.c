#include "app/plot/plot-draw.h"

#include <math.h>

#define FONT_SCALE 0.8
#define MAX_LAYOUTS 512

struct NtPlotText {
    PangoContext *context;
    GHashTable *layouts; /* by their text */
};

NtPlotText *nt_plot_text_new(PangoContext *context)
{
    NtPlotText *self = g_new0(NtPlotText, 1);
    self->context = context != NULL
                        ? g_object_ref(context)
                        : pango_font_map_create_context(pango_cairo_font_map_get_default());
    if (context == NULL) {
        PangoFontDescription *font = pango_font_description_from_string("Cantarell, Sans 11");
        pango_context_set_font_description(self->context, font);
        pango_font_description_free(font);
    }
    self->layouts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);
    return self;
}

void nt_plot_text_free(NtPlotText *self)
{
    if (self == NULL)
        return;
    g_hash_table_unref(self->layouts);
    g_object_unref(self->context);
    g_free(self);
}

/* Layouts follow later changes of their context's font by themselves. */
static PangoLayout *get_layout(NtPlotText *self, const char *text)
{
    PangoLayout *layout = g_hash_table_lookup(self->layouts, text);
    if (layout != NULL)
        return layout;
    if (g_hash_table_size(self->layouts) >= MAX_LAYOUTS)
        g_hash_table_remove_all(self->layouts);

    PangoAttrList *attributes = pango_attr_list_new();
    pango_attr_list_insert(attributes, pango_attr_scale_new(FONT_SCALE));
    pango_attr_list_insert(attributes, pango_attr_font_features_new("tnum"));
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    layout = pango_layout_new(self->context);
    pango_layout_set_attributes(layout, attributes);
    pango_layout_set_single_paragraph_mode(layout, TRUE);
    pango_layout_set_auto_dir(layout, FALSE);
    pango_layout_set_text(layout, valid, -1);
    pango_attr_list_unref(attributes);
    g_hash_table_insert(self->layouts, g_strdup(text), layout);
    return layout;
}

double nt_plot_text_get_height(NtPlotText *self)
{
    int height;
    pango_layout_get_pixel_size(get_layout(self, "0"), NULL, &height);
    return height;
}

double nt_plot_text_get_width(NtPlotText *self, const char *text)
{
    int width;
    pango_layout_get_pixel_size(get_layout(self, text), &width, NULL);
    return width;
}

static double show(cairo_t *cr, PangoLayout *layout, double x, double y, double x_align,
                   double y_align)
{
    PangoRectangle box;
    pango_layout_get_pixel_extents(layout, NULL, &box);
    cairo_move_to(cr, round(x - box.width * x_align) - box.x, round(y - box.height * y_align));
    pango_cairo_show_layout(cr, layout);
    cairo_new_path(cr);
    return box.width;
}

void nt_plot_text_draw(NtPlotText *self, cairo_t *cr, const char *text, double x, double y,
                       double x_align, double y_align)
{
    show(cr, get_layout(self, text), x, y, x_align, y_align);
}

double nt_plot_text_draw_within(NtPlotText *self, cairo_t *cr, const char *text, double x, double y,
                                double y_align, double max_width)
{
    if (nt_plot_text_get_width(self, text) <= max_width)
        return show(cr, get_layout(self, text), x, y, 0, y_align);
    if (max_width < nt_plot_text_get_width(self, "…"))
        return 0;

    g_autoptr(PangoLayout) shortened = pango_layout_copy(get_layout(self, text));
    pango_layout_set_ellipsize(shortened, PANGO_ELLIPSIZE_MIDDLE);
    pango_layout_set_width(shortened, pango_units_from_double(max_width));
    return show(cr, shortened, x, y, 0, y_align);
}
