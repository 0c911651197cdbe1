#include "app/plot/plot-draw.h"
#include "support/test.h"

#include <math.h>

static char *join_ticks(const NtTicks *ticks)
{
    GString *text = g_string_new(NULL);
    for (int i = 0; i < ticks->count; i++) {
        char label[NT_TICK_LABEL_SIZE];
        nt_ticks_format(ticks, i, label);
        g_string_append_printf(text, "%s%s", i > 0 ? " " : "", label);
    }
    return g_string_free(text, FALSE);
}

static const struct {
    double min;
    double max;
    const char *labels;
} tick_rows[] = {
    {0, 5, "0 1 2 3 4 5"},
    {0.325, 3.731, "1 2 3"},
    {-0.3, 0.3, "−0.2 0.0 0.2"},
    {0.1, 0.3, "0.10 0.15 0.20 0.25 0.30"},
    {-32768, 32767, "−20000 0 20000"},
    {4294967290, 4294967295, "4294967290 4294967291 4294967292 4294967293 4294967294 4294967295"},
    {1e20, 2e20, "1.0e+20 1.2e+20 1.4e+20 1.6e+20 1.8e+20 2.0e+20"},
    {0, 3e-12, "0 1e-12 2e-12 3e-12"},
    {7, 7, ""},
};

NT_TEST_EACH(ticks_are_round_and_have_just_the_decimals_they_need, tick_rows)
{
    NtAxis axis = {tick_rows[_i].min, tick_rows[_i].max, 200, 0};
    NtTicks ticks = nt_axis_get_ticks(&axis, 40);
    g_autofree char *labels = join_ticks(&ticks);
    ck_assert_str_eq(labels, tick_rows[_i].labels);
}

NT_TEST(an_upright_axis_maps_both_ways)
{
    NtAxis axis = {10, 20, 100, 0};
    ck_assert_double_eq(nt_axis_to_pixel(&axis, 12.5), 75);
    ck_assert_double_eq(nt_axis_to_value(&axis, 75), 12.5);
}

static const struct {
    double low, high, min_span, min, max;
} fit_rows[] = {
    {0.325, 3.731, 0.004, 0, 4},
    {-18, 97, 1, -20, 100},
    {5, 5, 2, 4, 6},
    {0, 0, 2, 0, 2},
};

NT_TEST_EACH(a_fitted_axis_ends_on_round_numbers, fit_rows)
{
    NtAxis axis;
    nt_axis_fit(&axis, fit_rows[_i].low, fit_rows[_i].high, fit_rows[_i].min_span);
    ck_assert_double_eq_tol(axis.min, fit_rows[_i].min, 1e-9);
    ck_assert_double_eq_tol(axis.max, fit_rows[_i].max, 1e-9);
}

static const struct {
    gint64 time_us;
    gint64 least_step_us;
    const char *label;
} time_rows[] = {
    {12500000, 400000, "12.5 s"},         {-2000000, 1500000, "−2 s"},
    {59999600, 1000, "1:00.000"},         {75000000, 11000000, "1:15"},
    {28800000000, 3000000000, "8:00:00"}, {1000020, 17, "1.00002 s"},
};

NT_TEST_EACH(times_read_like_a_stopwatch, time_rows)
{
    char label[NT_TICK_LABEL_SIZE];
    nt_time_format(time_rows[_i].time_us, nt_time_step(time_rows[_i].least_step_us), label);
    ck_assert_str_eq(label, time_rows[_i].label);
}

NT_TEST(time_steps_are_round_on_a_clock)
{
    ck_assert_int_eq(nt_time_step(300000), 500000);
    ck_assert_int_eq(nt_time_step(11 * G_TIME_SPAN_SECOND), 15 * G_TIME_SPAN_SECOND);
    ck_assert_int_eq(nt_time_step(31 * G_TIME_SPAN_MINUTE), G_TIME_SPAN_HOUR);
    ck_assert_int_eq(nt_time_step(13 * G_TIME_SPAN_HOUR), G_TIME_SPAN_DAY);
}

/* Luminance, contrast and the thresholds are those of WCAG 2. */
static double linearize(double channel)
{
    return channel <= 0.04045 ? channel / 12.92 : pow((channel + 0.055) / 1.055, 2.4);
}

static double get_luminance(const GdkRGBA *color)
{
    return 0.2126 * linearize(color->red) + 0.7152 * linearize(color->green) +
           0.0722 * linearize(color->blue);
}

static double get_contrast(const GdkRGBA *a, const GdkRGBA *b)
{
    double ratio = (get_luminance(a) + 0.05) / (get_luminance(b) + 0.05);
    return fmax(ratio, 1 / ratio);
}

NT_TEST_FULL(traces_and_text_stand_out_in_every_theme, 4, NULL)
{
    const NtPlotTheme *theme = nt_plot_theme_get(_i & 1, _i & 2);
    ck_assert_double_ge(get_contrast(&theme->text, &theme->background), 7);
    ck_assert_double_ge(get_contrast(&theme->dim_text, &theme->background), _i & 2 ? 7 : 4.5);
    for (int i = 0; i < NT_PLOT_N_COLORS; i++)
        ck_assert_double_ge(get_contrast(&theme->traces[i], &theme->background), 3);
}

NT_TEST(long_or_broken_text_stays_within_its_room)
{
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, 100, 20);
    cairo_t *cr = cairo_create(image);
    g_autoptr(NtPlotText) text = nt_plot_text_new(NULL);
    double width =
        nt_plot_text_draw_within(text, cr, "<b>A long name\n\xFF of a signal", 0, 0, 0, 60);
    ck_assert(width > 30 && width <= 61);
    cairo_destroy(cr);
    cairo_surface_destroy(image);
}
