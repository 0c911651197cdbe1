#include "app/trend/trend-markers.h"
#include "app/trend/trend-render.h"
#include "app/trend/trend-style.h"
#include "gui/trend/signals.h"
#include "support/test.h"

static NtTrendScene scene;
static NtTrendRenderer *renderer;
static cairo_surface_t *image;
static const NtTrendLayout *layout;

static void set_up(void)
{
    scene = (NtTrendScene){
        .model = nt_trend_model_new(),
        .theme = nt_plot_theme_get(FALSE, FALSE),
        .width = 800,
        .height = 400,
        .scale = 1,
    };
    renderer = nt_trend_renderer_new(NULL);
}

/* The model keeps the signal. */
static NtSignal *plot(NtSignal *signal)
{
    g_autoptr(NtSignal) taken = signal;
    nt_trend_model_add_signal(scene.model, taken);
    return signal;
}

static void render(void)
{
    g_clear_pointer(&image, cairo_surface_destroy);
    image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, scene.width * scene.scale,
                                       scene.height * scene.scale);
    cairo_surface_set_device_scale(image, scene.scale, scene.scale);
    cairo_t *cr = cairo_create(image);
    nt_trend_model_get_extent(scene.model, &scene.extent);
    nt_trend_renderer_draw(renderer, cr, &scene);
    ck_assert_int_eq(cairo_status(cr), CAIRO_STATUS_SUCCESS);
    cairo_destroy(cr);
    cairo_surface_flush(image);
    layout = nt_trend_renderer_get_layout(renderer);
}

/* The first trace is the only thing that is clearly blue. */
static gboolean has_ink(double x, double y)
{
    const guchar *row = cairo_image_surface_get_data(image) +
                        (gsize)(y * scene.scale) * cairo_image_surface_get_stride(image);
    guint32 pixel = ((const guint32 *)row)[(int)(x * scene.scale)];
    return (int)(pixel & 0xFF) - (int)(pixel >> 16 & 0xFF) > 60;
}

static double get_y(double value)
{
    return nt_axis_to_pixel(&layout->scales[0].axis, value);
}

static gboolean passes_through(gint64 time_us, double value)
{
    double x = nt_trend_layout_get_x(layout, time_us);
    return has_ink(x - 1, get_y(value)) || has_ink(x, get_y(value)) || has_ink(x + 1, get_y(value));
}

static const struct {
    gsize cap_bytes;
    gint64 span_us;
    int scale;
    gboolean as_paths;
} spike_rows[] = {
    {NT_HISTORY_DEFAULT_CAP, 10 * SECOND, 1, FALSE},
    {NT_HISTORY_DEFAULT_CAP, 8 * G_TIME_SPAN_HOUR, 1, FALSE},
    {NT_HISTORY_DEFAULT_CAP, 8 * G_TIME_SPAN_HOUR, 2, FALSE},
    {NT_HISTORY_DEFAULT_CAP, 8 * G_TIME_SPAN_HOUR, 1, TRUE},
    {1024 * 1024, 8 * G_TIME_SPAN_HOUR, 1, FALSE},
    {1024 * 1024, G_TIME_SPAN_MINUTE, 1, FALSE},
};

NT_TEST_EACH(a_spike_of_one_sample_in_eight_hours_is_drawn, spike_rows)
{
    set_up();
    NtSignal *signal = plot(make_signal_with_cap(spike_rows[_i].cap_bytes, 1, 1, "In", "V"));
    const gint64 spike_us = 3 * G_TIME_SPAN_HOUR + 1230 * MILLISECOND;
    for (gint64 time_us = 0; time_us <= 8 * G_TIME_SPAN_HOUR; time_us += 10 * MILLISECOND)
        feed(signal, time_us, time_us == spike_us ? 4700 : (double)(1000 + time_us % 97));

    gint64 span_us = spike_rows[_i].span_us;
    scene.scale = spike_rows[_i].scale;
    scene.as_paths = spike_rows[_i].as_paths;
    scene.view.paused = TRUE;
    for (int shift = 0; shift < 10; shift++) {
        gint64 from_us = spike_us - span_us / 3 - shift * span_us / 7919;
        scene.view.held = (NtTrendRange){from_us, from_us + span_us};
        render();
        ck_assert(passes_through(spike_us, 4.68));
        ck_assert(!passes_through(spike_us + span_us / 10, 3));
    }
}

NT_TEST(lines_slope_and_steps_hold_until_the_present)
{
    set_up();
    NtSignal *signal = plot(make_signal(1, 1, "In", "V"));
    feed(signal, 0, 0);
    feed(signal, 4 * SECOND, 4000);
    feed(signal, 8 * SECOND, 1000);
    feed(plot(make_signal(1, 2, "Later", "V")), 10 * SECOND, 0);
    scene.view.span_us = 20 * SECOND;
    render();
    ck_assert(passes_through(2 * SECOND, 2));
    ck_assert(!passes_through(9 * SECOND, 1));

    nt_signal_set_shape(signal, NT_SIGNAL_SHAPE_STEPS);
    render();
    ck_assert(!passes_through(2 * SECOND, 2));
    ck_assert(passes_through(2 * SECOND, 0));
    ck_assert(passes_through(4 * SECOND, 2));
    ck_assert(passes_through(9 * SECOND, 1));
    ck_assert(!passes_through(12 * SECOND, 1));
}

NT_TEST(a_line_crosses_a_view_that_lies_between_two_samples)
{
    set_up();
    NtSignal *signal = plot(make_signal(1, 1, "In", "V"));
    feed(signal, 0, 0);
    feed(signal, 100 * SECOND, 10000);
    scene.view = (NtTrendView){.paused = TRUE, .held = {40 * SECOND, 50 * SECOND}};
    render();
    ck_assert(passes_through(42 * SECOND, 4.2));
    ck_assert(passes_through(48 * SECOND, 4.8));
}

NT_TEST_FULL(nothing_is_drawn_across_a_gap, 2, NULL)
{
    set_up();
    NtSignal *signal = plot(make_signal(1, 1, "In", "V"));
    nt_signal_set_shape(signal, _i == 0 ? NT_SIGNAL_SHAPE_LINE : NT_SIGNAL_SHAPE_STEPS);
    for (int second = 0; second <= 10; second++)
        feed(signal, second * SECOND, second >= 4 && second < 7 ? NAN : 2000);
    render();
    ck_assert(passes_through(2500 * MILLISECOND, 2));
    ck_assert(!passes_through(5 * SECOND, 2));
    ck_assert(passes_through(7500 * MILLISECOND, 2));
}

NT_TEST(a_companion_is_dashed_on_its_signals_axis)
{
    set_up();
    NtSignal *real = plot(make_signal(1, 1, "Out", "V"));
    g_autoptr(NtSignal) preview = make_signal(1, 1, "Preview", "V");
    nt_trend_model_set_companion(scene.model, real, preview);
    for (int second = 0; second <= 10; second++) {
        feed(real, second * SECOND, 4000);
        feed(preview, second * SECOND, 1000);
    }
    render();

    int solid = 0;
    int dashed = 0;
    for (int x = 300; x < 600; x++) {
        solid += has_ink(x, get_y(4));
        dashed += has_ink(x, get_y(1));
    }
    ck_assert_uint_eq(layout->n_scales, 1);
    ck_assert_int_eq(solid, 300);
    ck_assert(dashed > 120 && dashed < 220);
}

NT_TEST_FULL(a_broad_band_of_noise_does_not_hide_a_line, 2, NULL)
{
    set_up();
    NtSignal *line = plot(make_signal(1, 1, "Line", "V"));
    NtSignal *noise = plot(make_signal(1, 2, "Noise", "V"));
    for (int i = 0; i < 10000; i++) {
        feed(line, i * MILLISECOND, 2000);
        feed(noise, i * MILLISECOND, i % 2 * 4000);
    }
    scene.as_paths = _i == 1;
    render();
    ck_assert(passes_through(4 * SECOND, 2));
    ck_assert(passes_through(7 * SECOND, 2));
}

NT_TEST(lanes_go_by_node_and_unit_and_an_overlay_by_unit)
{
    set_up();
    plot(make_signal(1, 1, "A", "V"));
    plot(make_signal(1, 2, "B", "%"));
    plot(make_signal(1, 3, "C", "V"));
    plot(make_signal(2, 1, "D", "V"));
    nt_signal_set_shape(plot(make_signal(1, 4, "E", NULL)), NT_SIGNAL_SHAPE_DIGITAL);
    render();
    ck_assert_uint_eq(layout->n_lanes, 4);
    ck_assert_uint_eq(layout->scale_of[2], layout->scale_of[0]);
    ck_assert(layout->lanes[3].digital);

    scene.view.overlay = TRUE;
    render();
    ck_assert_uint_eq(layout->n_lanes, 2);
    ck_assert_uint_eq(layout->n_scales, 3);
    ck_assert_uint_eq(layout->scale_of[3], layout->scale_of[0]);
}

NT_TEST(an_axis_follows_the_unit_even_when_it_turns_the_value_round)
{
    set_up();
    NtSignal *signal = plot(make_signal(1, 1, "Level", NULL));
    nt_signal_set_quantity(signal, &(NtQuantity){-0.5, 100, 1, "mm", FALSE});
    feed(signal, 0, 200);
    feed(signal, 10 * SECOND, 0);
    render();

    char label[NT_TREND_LABEL_SIZE];
    const NtTrendScale *scale = &layout->scales[0];
    nt_trend_layout_format_tick(layout, scale, scale->ticks.count - 1, label);
    ck_assert_str_eq(label, "100 mm");
    ck_assert(passes_through(3 * SECOND, 30));
}

NT_TEST(any_values_are_drawn_at_any_size)
{
    static const double values[] = {0, 1, -G_MAXDOUBLE, G_MAXDOUBLE, 5e-324, 1e-40, 1.8e19, NAN};
    static const int sizes[] = {1, 60, 130, 700};
    set_up();
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    for (int round = 0; round < 150; round++) {
        nt_trend_model_set_source(scene.model, NULL);
        nt_trend_renderer_reset(renderer);
        for (int i = g_rand_int_range(rand, 0, NT_TREND_MAX_SIGNALS); i >= 0; i--) {
            NtSignal *signal = plot(make_signal(1 + i, 1, "In", round % 2 ? "V" : NULL));
            nt_signal_set_shape(signal, g_rand_int_range(rand, 0, 3));
            for (int n = g_rand_int_range(rand, 0, 6); n > 0; n--)
                feed(signal, g_rand_int_range(rand, -2000000, 2000000),
                     values[g_rand_int_range(rand, 0, G_N_ELEMENTS(values))]);
        }
        scene.width = sizes[g_rand_int_range(rand, 0, 4)];
        scene.height = sizes[g_rand_int_range(rand, 0, 4)];
        scene.view.span_us = round % 3 ? 0 : NT_TREND_MIN_SPAN_US;
        scene.view.cursors = scene.hovering = TRUE;
        scene.hover_x = scene.hover_y = 80;
        render();
        for (guint i = 0; layout != NULL && i < layout->n_scales; i++)
            ck_assert(isfinite(layout->scales[i].axis.min) &&
                      layout->scales[i].axis.min < layout->scales[i].axis.max);
    }
}

static void list_a_storm(NtTrendMarkers *markers, gint64 from_us, gint64 to_us, gpointer data)
{
    for (int i = 999; i >= 0; i--)
        nt_trend_markers_add(markers, 5 * SECOND + i * 10, NT_TREND_SEVERITY_ERROR,
                             i == 0 ? "First" : "Again");
    nt_trend_markers_add(markers, 2 * SECOND, NT_TREND_SEVERITY_INFO, "Alone");
}

NT_TEST(markers_tell_their_time_and_text_and_a_storm_is_cut_short)
{
    set_up();
    nt_trend_model_set_source(scene.model, &(NtTrendSource){.list_markers = list_a_storm});
    NtSignal *signal = plot(make_signal(1, 1, "In", "V"));
    feed(signal, 0, 0);
    feed(signal, 10 * SECOND, 0);
    render();

    g_autofree char *alone =
        nt_trend_describe_markers(layout, &scene, nt_trend_layout_get_x(layout, 2 * SECOND));
    g_autofree char *storm =
        nt_trend_describe_markers(layout, &scene, nt_trend_layout_get_x(layout, 5 * SECOND));
    ck_assert_str_eq(alone, "2.000 s · Alone");
    ck_assert(g_str_has_prefix(storm, "5.000 s · First\n"));
    nt_assert_contains(storm, "992 more events");
    ck_assert_ptr_null(nt_trend_describe_markers(layout, &scene, layout->right));
}

NT_TEST(a_value_from_thinned_data_is_marked_as_approximate)
{
    g_autoptr(NtSignal) signal = make_signal_with_cap(0, 1, 1, "In", "V");
    for (int i = 0; i < 10000; i++)
        feed(signal, i * MILLISECOND, 2500);
    g_autofree char *old = nt_trend_format_value_at(signal, SECOND);
    g_autofree char *recent = nt_trend_format_value_at(signal, 9990 * MILLISECOND);
    ck_assert_str_eq(old, "≈ 2.500 V");
    ck_assert_str_eq(recent, "2.500 V");
}
