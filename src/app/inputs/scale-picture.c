#include "app/inputs/scale-picture.h"

#include <glib/gi18n.h>
#include <math.h>

#define MARGIN 12
#define X_TICK_SPACING 56
#define Y_TICK_SPACING 36
#define PADDING_SHARE 0.04
#define POINT_RADIUS 5.5
#define POINT_REACH 12
#define EDGE_REACH 6
#define HATCH_SPACING 7
#define LINE_PIECES 96

static double x_of(const NtScalePicture *self, double field)
{
    return nt_axis_to_pixel(&self->x, nt_quantity_from_raw(&self->scale.field_quantity, field));
}

static double y_of(const NtScalePicture *self, double process)
{
    return nt_axis_to_pixel(&self->y, nt_quantity_from_raw(&self->scale.process_quantity, process));
}

/* In engineering units, and without the steps that rounding would draw. */
static double line_at(const NtInputScale *scale, double field)
{
    NtInputScale smooth = *scale;

    smooth.process_is_whole = FALSE;
    double raw = nt_input_scale_apply(&smooth, nt_quantity_to_raw(&scale->field_quantity, field));
    if (scale->process_is_whole)
        raw = CLAMP(raw, scale->process_limits.low, scale->process_limits.high);
    return nt_quantity_from_raw(&scale->process_quantity, raw);
}

/* Geometry */

static void enclose(NtAxis *axis, double value)
{
    axis->min = fmin(axis->min, value);
    axis->max = fmax(axis->max, value);
}

static void pad(NtAxis *axis)
{
    double width = axis->max - axis->min;
    double padding = width > 0 ? PADDING_SHARE * width : fmax(1, PADDING_SHARE * fabs(axis->max));

    axis->min -= padding;
    axis->max += padding;
}

void nt_scale_picture_fit(NtScalePicture *self)
{
    const NtInputScale *scale = &self->scale;
    const NtQuantity *field = &scale->field_quantity;

    self->x.min = self->y.min = INFINITY;
    self->x.max = self->y.max = -INFINITY;
    enclose(&self->x, nt_quantity_from_raw(field, scale->field_low));
    enclose(&self->x, nt_quantity_from_raw(field, scale->field_high));
    for (guint i = 0; i < 2 && scale->kind == NT_SCALE_POINTS; i++) {
        enclose(&self->x, nt_quantity_from_raw(field, scale->field[i]));
        enclose(&self->y, nt_quantity_from_raw(&scale->process_quantity, scale->process[i]));
    }
    if (self->has_span)
        enclose(&self->x, nt_quantity_from_raw(field, self->span.end));

    /* A steep line would otherwise press its two points together. */
    double rise = self->y.max - self->y.min;
    double least = rise > 0 ? self->y.min - rise : -INFINITY;
    double most = rise > 0 ? self->y.max + rise : INFINITY;
    enclose(&self->y, fmin(fmax(line_at(scale, self->x.min), least), most));
    enclose(&self->y, fmin(fmax(line_at(scale, self->x.max), least), most));
    pad(&self->x);
    pad(&self->y);
}

void nt_scale_picture_place(NtScalePicture *self, NtPlotText *text, int width, int height)
{
    double line = nt_plot_text_get_height(text);
    double widest = 0;

    self->y.end = round(MARGIN + line);
    self->y.start = fmax(round(height - 2 * line - MARGIN), self->y.end + 1);

    NtTicks ticks = nt_axis_get_ticks(&self->y, Y_TICK_SPACING);
    for (int i = 0; i < ticks.count; i++) {
        char label[NT_TICK_LABEL_SIZE];
        nt_ticks_format(&ticks, i, label);
        widest = fmax(widest, nt_plot_text_get_width(text, label));
    }
    self->x.start = round(widest + 1.5 * MARGIN);
    self->x.end = fmax(width - MARGIN, self->x.start + 1);
}

gboolean nt_scale_picture_locate(const NtScalePicture *self, NtGrip grip, double *x, double *y)
{
    if (grip == NT_GRIP_SPAN_START || grip == NT_GRIP_SPAN_END) {
        *x = x_of(self, grip == NT_GRIP_SPAN_START ? self->span.start : self->span.end);
        /* Each in the corner that a rising line leaves free. */
        *y = self->y.start + (self->y.end - self->y.start) * (grip == NT_GRIP_SPAN_END ? 0.2 : 0.8);
        return self->has_span;
    }
    *x = x_of(self, self->scale.field[grip == NT_GRIP_POINT_2]);
    *y = y_of(self, self->scale.process[grip == NT_GRIP_POINT_2]);
    return grip != NT_GRIP_NONE && self->scale.kind == NT_SCALE_POINTS;
}

NtGrip nt_scale_picture_pick(const NtScalePicture *self, double x, double y)
{
    for (NtGrip grip = NT_GRIP_POINT_1; grip <= NT_GRIP_SPAN_END; grip++) {
        double grip_x;
        double grip_y;

        if (!nt_scale_picture_locate(self, grip, &grip_x, &grip_y))
            continue;
        if (grip <= NT_GRIP_POINT_2 ? hypot(x - grip_x, y - grip_y) <= POINT_REACH
                                    : fabs(x - grip_x) <= EDGE_REACH && y <= self->y.start)
            return grip;
    }
    return NT_GRIP_NONE;
}

/* Drawing */

typedef struct {
    const NtScalePicture *picture;
    cairo_t *cr;
    NtPlotText *text;
    const NtPlotTheme *theme;
} Pen;

static void set_color(const Pen *pen, const GdkRGBA *color, double alpha)
{
    cairo_set_source_rgba(pen->cr, color->red, color->green, color->blue, color->alpha * alpha);
}

static char *name_axis(const char *name, const NtQuantity *quantity)
{
    return *quantity->unit != '\0' ? g_strdup_printf("%s (%s)", name, quantity->unit)
                                   : g_strdup(name);
}

static void draw_axes(const Pen *pen)
{
    const NtScalePicture *self = pen->picture;
    NtTicks x_ticks = nt_axis_get_ticks(&self->x, X_TICK_SPACING);
    NtTicks y_ticks = nt_axis_get_ticks(&self->y, Y_TICK_SPACING);
    g_autofree char *x_name = name_axis(_("Field value"), &self->scale.field_quantity);
    g_autofree char *y_name = name_axis(_("Process value"), &self->scale.process_quantity);

    nt_plot_draw_x_grid(pen->cr, pen->text, pen->theme, &self->x, &self->y, &x_ticks);
    nt_plot_draw_y_grid(pen->cr, pen->text, pen->theme, &self->x, &self->y, &y_ticks);
    set_color(pen, &pen->theme->frame, 1);
    nt_plot_draw_horizontal(pen->cr, self->x.start, self->x.end, self->y.start);
    nt_plot_draw_vertical(pen->cr, self->x.start, self->y.start, self->y.end);
    set_color(pen, &pen->theme->dim_text, 1);
    nt_plot_text_draw(pen->text, pen->cr, y_name, MARGIN, self->y.end - 5, 0, 1);
    nt_plot_text_draw(pen->text, pen->cr, x_name, self->x.end,
                      self->y.start + nt_plot_text_get_height(pen->text) + 5, 1, 0);
}

static void fill_band(const Pen *pen, double x0, double x1, const GdkRGBA *color, gboolean hatched)
{
    const NtAxis *y = &pen->picture->y;
    double height = y->start - y->end;

    cairo_save(pen->cr);
    cairo_rectangle(pen->cr, round(fmin(x0, x1)), y->end, round(fabs(x1 - x0)), height);
    cairo_clip(pen->cr);
    set_color(pen, color, hatched ? 0.08 : 0.22);
    cairo_paint(pen->cr);

    int n_lines = hatched ? (int)((fabs(x1 - x0) + height) / HATCH_SPACING) : 0;
    for (int i = 1; i <= n_lines; i++) {
        cairo_move_to(pen->cr, fmin(x0, x1) + i * HATCH_SPACING, y->end);
        cairo_rel_line_to(pen->cr, -height, height);
    }
    set_color(pen, color, 0.3);
    cairo_set_line_width(pen->cr, 1);
    cairo_stroke(pen->cr);
    cairo_restore(pen->cr);
}

static gboolean shows_bands(const NtScalePicture *self)
{
    return self->has_span && self->span.enabled;
}

static void draw_bands(const Pen *pen)
{
    const NtScalePicture *self = pen->picture;
    double start = x_of(self, self->span.start);
    double end = x_of(self, self->span.end);
    double middle = (start + end) / 2;
    double clear_low = x_of(self, (double)self->span.start + self->span.hysteresis);
    double clear_high = x_of(self, (double)self->span.end - self->span.hysteresis);

    fill_band(pen, self->x.start, start, &pen->theme->error, TRUE);
    fill_band(pen, end, self->x.end, &pen->theme->error, TRUE);
    fill_band(pen, start, fmin(clear_low, middle), &pen->theme->warning, FALSE);
    fill_band(pen, fmax(clear_high, middle), end, &pen->theme->warning, FALSE);
}

/* Returns where the next entry ends. */
static double draw_key_name(const Pen *pen, const char *name, double right)
{
    set_color(pen, &pen->theme->dim_text, 1);
    nt_plot_text_draw(pen->text, pen->cr, name, right, pen->picture->y.end - 5, 1, 1);
    return round(right - nt_plot_text_get_width(pen->text, name) - 5);
}

static void draw_key(const Pen *pen)
{
    const NtScalePicture *self = pen->picture;
    double middle = round(self->y.end - 5 - nt_plot_text_get_height(pen->text) / 2);
    double right = self->x.end;
    NtScalePicture swatch = {.y = {.start = middle + 5, .end = middle - 5}};
    Pen swatch_pen = {&swatch, pen->cr, pen->text, pen->theme};

    if (shows_bands(self)) {
        right = draw_key_name(pen, _("Hysteresis"), right);
        fill_band(&swatch_pen, right - 10, right, &pen->theme->warning, FALSE);
        right = draw_key_name(pen, _("Fault"), right - 20);
        fill_band(&swatch_pen, right - 10, right, &pen->theme->error, TRUE);
        right -= 20;
    }
    if (self->former_name != NULL) {
        right = draw_key_name(pen, self->former_name, right);
        nt_plot_draw_horizontal(pen->cr, right - 14, right, middle);
    }
}

static void draw_line(const Pen *pen, const NtInputScale *scale, const GdkRGBA *color, double width)
{
    const NtScalePicture *self = pen->picture;
    double far = 100 * (self->y.start - self->y.end);

    for (int i = 0; i <= LINE_PIECES; i++) {
        double x = self->x.start + (self->x.end - self->x.start) * i / LINE_PIECES;
        double y = nt_axis_to_pixel(&self->y, line_at(scale, nt_axis_to_value(&self->x, x)));

        /* Cairo's coordinates are fixed-point numbers. */
        cairo_line_to(pen->cr, x, fmin(fmax(y, -far), far));
    }
    set_color(pen, color, 1);
    cairo_set_line_width(pen->cr, width);
    cairo_stroke(pen->cr);
}

static void draw_edge(const Pen *pen, NtGrip grip, double x, double y)
{
    const NtScalePicture *self = pen->picture;
    const GdkRGBA *color = self->span.enabled ? &pen->theme->error : &pen->theme->dim_text;
    double half = self->lit == grip ? 4.5 : 3;

    set_color(pen, color, 0.75);
    nt_plot_draw_vertical(pen->cr, x, self->y.start, self->y.end);
    nt_plot_add_rounded_box(pen->cr, floor(x) + 0.5 - half, y - 11, 2 * half, 22, half);
    set_color(pen, color, 1);
    cairo_fill(pen->cr);
}

static void draw_point(const Pen *pen, NtGrip grip, double x, double y)
{
    gboolean is_lit = pen->picture->lit == grip;
    const double *process = pen->picture->scale.process;

    cairo_new_path(pen->cr);
    cairo_arc(pen->cr, x, y, POINT_RADIUS + is_lit, 0, 2 * G_PI);
    set_color(pen, is_lit ? &pen->theme->accent : &pen->theme->background, 1);
    cairo_fill_preserve(pen->cr);
    set_color(pen, &pen->theme->accent, 1);
    cairo_set_line_width(pen->cr, 2);
    cairo_stroke(pen->cr);

    /* Towards the middle, and off the line. */
    gboolean is_first = grip == NT_GRIP_POINT_1;
    gboolean above = is_first == (process[1] < process[0]);
    nt_plot_text_draw(pen->text, pen->cr, is_first ? "1" : "2", x + (is_first ? 12 : -12),
                      y + (above ? -8 : 8), 0.5, 0.5);
}

static void draw_reading_label(const Pen *pen, double process, double x, double y)
{
    const NtScalePicture *self = pen->picture;
    g_autofree char *from = nt_quantity_format(&self->scale.field_quantity, self->reading);
    g_autofree char *to = nt_quantity_format(&self->scale.process_quantity, process);
    g_autofree char *label = g_strdup_printf("%s → %s", from, to);
    double width = nt_plot_text_get_width(pen->text, label) + 12;
    double height = nt_plot_text_get_height(pen->text) + 4;
    gboolean rises = line_at(&self->scale, self->x.max) >= line_at(&self->scale, self->x.min);
    gboolean to_left = x > (self->x.start + self->x.end) / 2;
    double left = to_left ? x - width - 10 : x + 10;
    double top = to_left == rises ? y - height - 8 : y + 8;

    left = round(fmax(fmin(left, self->x.end - width), self->x.start));
    top = round(fmax(fmin(top, self->y.start - height), self->y.end));
    nt_plot_add_rounded_box(pen->cr, left, top, width, height, 5);
    set_color(pen, &pen->theme->background, 0.9);
    cairo_fill_preserve(pen->cr);
    set_color(pen, &pen->theme->frame, 1);
    cairo_set_line_width(pen->cr, 1);
    cairo_stroke(pen->cr);
    set_color(pen, &pen->theme->text, 1);
    nt_plot_text_draw(pen->text, pen->cr, label, left + 6, top + height / 2, 0, 0.5);
}

static void draw_reading(const Pen *pen)
{
    const NtScalePicture *self = pen->picture;
    const GdkRGBA *color = self->is_faulty ? &pen->theme->error : &pen->theme->text;
    double process = nt_input_scale_apply(&self->scale, self->reading);
    double x = fmin(fmax(x_of(self, self->reading), self->x.start), self->x.end);
    double y = fmin(fmax(y_of(self, process), self->y.end), self->y.start);
    const guint diamond = 3;

    set_color(pen, color, 0.35);
    nt_plot_draw_vertical(pen->cr, x, self->y.start, y);
    nt_plot_draw_horizontal(pen->cr, self->x.start, x, y);
    nt_plot_add_symbol(pen->cr, diamond, x, y, 5);
    set_color(pen, color, 1);
    cairo_fill(pen->cr);
    draw_reading_label(pen, process, x, y);
}

void nt_scale_picture_draw(const NtScalePicture *self, cairo_t *cr, NtPlotText *text,
                           const NtPlotTheme *theme)
{
    const Pen pen = {self, cr, text, theme};

    set_color(&pen, &theme->background, 1);
    cairo_paint(cr);
    draw_axes(&pen);
    draw_key(&pen);

    cairo_save(cr);
    cairo_rectangle(cr, self->x.start, self->y.end, self->x.end - self->x.start,
                    self->y.start - self->y.end);
    cairo_clip(cr);
    if (shows_bands(self))
        draw_bands(&pen);
    if (self->former_name != NULL)
        draw_line(&pen, &self->former, &theme->dim_text, 1);
    draw_line(&pen, &self->scale, &theme->accent, theme->line_width + 0.5);
    cairo_restore(cr);

    for (NtGrip grip = NT_GRIP_SPAN_END; grip != NT_GRIP_NONE; grip--) {
        double x;
        double y;

        if (!nt_scale_picture_locate(self, grip, &x, &y))
            continue;
        if (grip >= NT_GRIP_SPAN_START)
            draw_edge(&pen, grip, x, y);
        else
            draw_point(&pen, grip, x, y);
    }
    if (self->has_reading)
        draw_reading(&pen);
}
