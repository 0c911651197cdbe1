/* The time to draw a frame of sixteen noisy traces at 1600×700, while the view scrolls. */
#include "app/trend/trend-render.h"

#include <stdio.h>
#include <time.h>

#define N_TRACES 16
#define WIDTH 1600
#define HEIGHT 700
#define N_FRAMES 61

/* Each trace has a node and so a lane of its own. Noise is a quarter of the height or more. */
static NtTrendModel *record(gint64 duration_us, gint64 period_us)
{
    NtTrendModel *model = nt_trend_model_new();
    g_autoptr(NtHistoryPool) pool = nt_history_pool_new(NT_HISTORY_DEFAULT_CAP);
    NtHistory *histories[N_TRACES];
    for (int i = 0; i < N_TRACES; i++) {
        g_autoptr(NtSignal) signal =
            nt_signal_new(pool, i + 1, NT_ADDRESS(0x7100, 1), NT_SIGNAL_ORIGIN_PDO);
        nt_signal_set_label(signal, "Analog input 1");
        nt_signal_set_quantity(signal, &(NtQuantity){0.001, 0, 3, "V", FALSE});
        nt_trend_model_add_signal(model, signal);
        histories[i] = nt_signal_get_history(signal);
    }

    guint32 noise = 1;
    for (gint64 time_us = 0; time_us < duration_us; time_us += period_us) {
        double wave = sin((double)time_us / G_USEC_PER_SEC);
        for (int i = 0; i < N_TRACES; i++) {
            noise = noise * 1664525 + 1013904223;
            nt_history_append(histories[i], time_us, 2000 + wave * (i - 7.5) * 200 + (noise >> 22));
        }
    }
    return model;
}

static int compare_doubles(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Prints the median. */
static void measure(const char *what, NtTrendModel *model, gint64 span_us, gboolean overlay)
{
    NtTrendScene scene = {
        .model = model,
        .view = {.span_us = span_us, .overlay = overlay},
        .theme = nt_plot_theme_get(FALSE, FALSE),
        .width = WIDTH,
        .height = HEIGHT,
        .scale = 1,
    };
    nt_trend_model_get_extent(model, &scene.extent);
    g_autoptr(NtTrendRenderer) renderer = nt_trend_renderer_new(NULL);
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, WIDTH, HEIGHT);

    double times_ms[N_FRAMES];
    for (int frame = 0; frame < N_FRAMES; frame++) {
        clock_t start = clock();
        cairo_t *cr = cairo_create(image);
        scene.extent.now_us += 3 * G_TIME_SPAN_MILLISECOND;
        nt_trend_renderer_draw(renderer, cr, &scene);
        cairo_destroy(cr);
        times_ms[frame] = (double)(clock() - start) * 1000 / CLOCKS_PER_SEC;
    }
    qsort(times_ms, N_FRAMES, sizeof(double), compare_doubles);
    printf("draw 16 noisy traces, %s\t%.1f ms\t8 ms\n", what, times_ms[N_FRAMES / 2]);
    cairo_surface_destroy(image);
}

int main(void)
{
    const gint64 ten_seconds = 10 * G_TIME_SPAN_SECOND;
    g_autoptr(NtTrendModel) slow = record(G_TIME_SPAN_MINUTE, 20 * G_TIME_SPAN_MILLISECOND);
    measure("10 s at 50 Hz", slow, ten_seconds, FALSE);

    g_autoptr(NtTrendModel) fast = record(8 * G_TIME_SPAN_HOUR, G_TIME_SPAN_MILLISECOND);
    measure("10 s at 1 kHz", fast, ten_seconds, FALSE);
    measure("1 min at 1 kHz", fast, G_TIME_SPAN_MINUTE, FALSE);
    measure("15 min at 1 kHz", fast, 15 * G_TIME_SPAN_MINUTE, FALSE);
    measure("8 h at 1 kHz", fast, 8 * G_TIME_SPAN_HOUR, FALSE);
    measure("overlaid, 10 s at 1 kHz", fast, ten_seconds, TRUE);
    measure("overlaid, 8 h at 1 kHz", fast, 8 * G_TIME_SPAN_HOUR, TRUE);
    return 0;
}
