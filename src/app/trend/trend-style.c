#include "app/trend/trend-style.h"

#define NO_VALUE "—"

const GdkRGBA *nt_trend_trace_get_color(const NtTrendTrace *trace, const NtPlotTheme *theme)
{
    return &theme->traces[trace->style % NT_PLOT_N_COLORS];
}

void nt_trend_trace_draw_symbol(const NtTrendTrace *trace, cairo_t *cr, const NtPlotTheme *theme,
                                double x, double y)
{
    /* When the colours start again, they get other symbols. */
    guint symbol = trace->style + trace->style / NT_PLOT_N_COLORS;
    gdk_cairo_set_source_rgba(cr, &theme->background);
    nt_plot_add_symbol(cr, symbol, x, y, NT_TREND_SYMBOL_RADIUS + 1.2);
    cairo_fill(cr);
    gdk_cairo_set_source_rgba(cr, nt_trend_trace_get_color(trace, theme));
    nt_plot_add_symbol(cr, symbol, x, y, NT_TREND_SYMBOL_RADIUS);
    cairo_fill(cr);
    if (trace->is_companion) {
        gdk_cairo_set_source_rgba(cr, &theme->background);
        nt_plot_add_symbol(cr, symbol, x, y, NT_TREND_SYMBOL_RADIUS * 0.6);
        cairo_fill(cr);
    }
}

static const char *get_doubt(const NtHistory *history, gint64 time_us)
{
    gint64 until_us;
    return nt_history_get_thinned_until(history, &until_us) && time_us < until_us ? "≈ " : "";
}

char *nt_trend_format_value_at(NtSignal *signal, gint64 time_us)
{
    const NtHistory *history = nt_signal_get_history(signal);
    NtSample sample;
    if (!nt_history_get_at(history, time_us, &sample))
        return g_strdup(NO_VALUE);
    g_autofree char *value = nt_signal_format_value(signal, sample.value);
    return g_strconcat(get_doubt(history, time_us), value, NULL);
}

char *nt_trend_format_difference(NtSignal *signal, gint64 from_us, gint64 to_us)
{
    const NtHistory *history = nt_signal_get_history(signal);
    NtSample from;
    NtSample to;
    if (!nt_history_get_at(history, from_us, &from) || !nt_history_get_at(history, to_us, &to))
        return g_strdup(NO_VALUE);

    /* An offset cancels out. */
    NtQuantity quantity = *nt_signal_get_quantity(signal);
    quantity.offset = 0;
    double difference = to.value - from.value;
    g_autofree char *value = nt_quantity_format(&quantity, difference);
    return g_strconcat(get_doubt(history, MIN(from_us, to_us)),
                       difference * quantity.factor > 0 ? "+" : "", value, NULL);
}
