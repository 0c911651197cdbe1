#include "app/trend/trend-markers.h"

#include <glib/gi18n-lib.h>

#define SLOT_WIDTH 12
#define GLYPH_RADIUS 5.5
#define LINE_ALPHA 0.45
#define MAX_LINES 8

typedef struct {
    gboolean taken;
    gint64 time_us;
    NtTrendSeverity severity;
    char *text;
} Marker;

/* Keeps either the worst marker of each slot of time, or the earliest few with their texts. */
struct NtTrendMarkers {
    NtTrendRange range;
    gint64 slot_us; /* 0 to keep texts */
    Marker *kept;
    guint count;
};

static void keep_worst(NtTrendMarkers *markers, Marker marker)
{
    Marker *slot = &markers->kept[(marker.time_us - markers->range.from_us) / markers->slot_us];
    if (!slot->taken || marker.severity > slot->severity)
        *slot = marker;
}

static void keep_earliest(NtTrendMarkers *markers, Marker marker, const char *text)
{
    Marker *kept = markers->kept;
    guint position = MIN(markers->count, MAX_LINES);
    if (position == MAX_LINES) {
        if (marker.time_us >= kept[--position].time_us)
            return;
        g_free(kept[position].text);
    }
    for (; position > 0 && kept[position - 1].time_us > marker.time_us; position--)
        kept[position] = kept[position - 1];
    marker.text = g_utf8_make_valid(text, -1);
    kept[position] = marker;
}

void nt_trend_markers_add(NtTrendMarkers *markers, gint64 time_us, NtTrendSeverity severity,
                          const char *text)
{
    if (time_us < markers->range.from_us || time_us > markers->range.to_us)
        return;
    Marker marker = {TRUE, time_us, severity, NULL};
    if (markers->slot_us > 0)
        keep_worst(markers, marker);
    else
        keep_earliest(markers, marker, text);
    markers->count++;
}

static void collect(NtTrendMarkers *markers, const NtTrendScene *scene)
{
    const NtTrendSource *source = nt_trend_model_get_source(scene->model);
    if (source->list_markers != NULL)
        source->list_markers(markers, markers->range.from_us, markers->range.to_us,
                             source->user_data);
}

/* A disc with a cross, a triangle with a bar, or a ring. */
static void draw_glyph(cairo_t *cr, const NtPlotTheme *theme, NtTrendSeverity severity, double x,
                       double y)
{
    const double r = GLYPH_RADIUS;
    switch (severity) {
    case NT_TREND_SEVERITY_ERROR:
        cairo_arc(cr, x, y, r, 0, 2 * G_PI);
        cairo_fill(cr);
        for (int side = -1; side <= 1; side += 2) {
            cairo_move_to(cr, x - r * 0.4, y - side * r * 0.4);
            cairo_line_to(cr, x + r * 0.4, y + side * r * 0.4);
        }
        gdk_cairo_set_source_rgba(cr, &theme->background);
        break;
    case NT_TREND_SEVERITY_WARNING:
        cairo_move_to(cr, x, y - r - 1);
        cairo_line_to(cr, x + r + 1, y + r);
        cairo_line_to(cr, x - r - 1, y + r);
        cairo_fill(cr);
        cairo_move_to(cr, x, y - r * 0.4);
        cairo_line_to(cr, x, y + r * 0.3);
        cairo_move_to(cr, x, y + r * 0.5);
        cairo_line_to(cr, x, y + r * 0.8);
        gdk_cairo_set_source_rgba(cr, &theme->background);
        break;
    case NT_TREND_SEVERITY_INFO:
        cairo_arc(cr, x, y + 1.5, r - 2, 0, 2 * G_PI);
        break;
    }
    cairo_set_line_width(cr, 1.5);
    cairo_stroke(cr);
}

static void draw_marker(cairo_t *cr, const NtTrendLayout *layout, const NtPlotTheme *theme,
                        const Marker *marker)
{
    double x = floor(nt_trend_layout_get_x(layout, marker->time_us));
    if (x < layout->left)
        return;
    const GdkRGBA *color = marker->severity == NT_TREND_SEVERITY_ERROR     ? &theme->error
                           : marker->severity == NT_TREND_SEVERITY_WARNING ? &theme->warning
                                                                           : &theme->dim_text;
    cairo_set_source_rgba(cr, color->red, color->green, color->blue, color->alpha * LINE_ALPHA);
    nt_plot_draw_vertical(cr, x, layout->top - 2, layout->bottom);
    gdk_cairo_set_source_rgba(cr, color);
    draw_glyph(cr, theme, marker->severity, x + 0.5, layout->top - GLYPH_RADIUS - 2);
}

void nt_trend_draw_markers(cairo_t *cr, const NtTrendLayout *layout, const NtTrendScene *scene)
{
    /* Slots are fixed in time, so that markers do not regroup as the view scrolls. */
    gint64 slot_us = nt_trend_layout_get_pixel_us(layout) * SLOT_WIDTH;
    gint64 from_us =
        layout->columns.from_us - (layout->columns.from_us % slot_us + slot_us) % slot_us;
    gint64 to_us = nt_trend_layout_get_time(layout, layout->right);
    gsize n_slots = (to_us - from_us) / slot_us + 1;
    g_autofree Marker *slots = g_new0(Marker, n_slots);
    collect(&(NtTrendMarkers){{from_us, to_us}, slot_us, .kept = slots}, scene);

    for (int severity = 0; severity <= NT_TREND_SEVERITY_ERROR; severity++) {
        for (gsize i = 0; i < n_slots; i++) {
            if (slots[i].taken && (int)slots[i].severity == severity)
                draw_marker(cr, layout, scene->theme, &slots[i]);
        }
    }
}

char *nt_trend_describe_markers(const NtTrendLayout *layout, const NtTrendScene *scene, double x)
{
    Marker lines[MAX_LINES];
    NtTrendMarkers markers = {
        .range = {nt_trend_layout_get_time(layout, x - SLOT_WIDTH),
                  nt_trend_layout_get_time(layout, x + SLOT_WIDTH)},
        .kept = lines,
    };
    collect(&markers, scene);
    if (markers.count == 0)
        return NULL;

    GString *text = g_string_new(NULL);
    for (guint i = 0; i < MIN(markers.count, MAX_LINES); i++) {
        char time[NT_TICK_LABEL_SIZE];
        nt_time_format(lines[i].time_us - scene->extent.origin_us, G_TIME_SPAN_MILLISECOND, time);
        g_string_append_printf(text, "%s%s · %s", i > 0 ? "\n" : "", time, lines[i].text);
        g_free(lines[i].text);
    }
    if (markers.count > MAX_LINES) {
        guint more = markers.count - MAX_LINES;
        g_string_append_c(text, '\n');
        g_string_append_printf(
            text, g_dngettext(GETTEXT_PACKAGE, "%u more event", "%u more events", more), more);
    }
    return g_string_free(text, FALSE);
}
