#include "app/trend/trend-view.h"
#include "gui/trend/signals.h"
#include "support/test.h"

#define N_SIGNALS (NT_TREND_MAX_SIGNALS + 1)

static NtTrendModel *model;
static NtSignal *signals[N_SIGNALS];

/* Signals are called a, b, c and so on. */
static void set_up(void)
{
    model = nt_trend_model_new();
    for (int i = 0; i < N_SIGNALS; i++)
        signals[i] = make_signal(1, i + 1, (char[]){'a' + i % 26, '\0'}, "V");
}

/* Each trace as its name and style, with * if it is pinned and ~ if it is a companion. */
static void assert_traces(const char *expected)
{
    guint n_traces;
    const NtTrendTrace *traces = nt_trend_model_get_traces(model, &n_traces);
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < n_traces; i++)
        g_string_append_printf(text, "%s%s%u%s%s", i > 0 ? " " : "", traces[i].name,
                               traces[i].style, traces[i].pinned ? "*" : "",
                               traces[i].is_companion ? "~" : "");
    ck_assert_str_eq(text->str, expected);
}

static void count(int *counter)
{
    ++*counter;
}

NT_TEST(showing_other_signals_keeps_those_that_are_pinned)
{
    set_up();
    nt_trend_model_show_signals(model, signals, 3);
    nt_trend_model_add_signal(model, signals[1]);
    assert_traces("a0 b1* c2");
    nt_trend_model_show_signals(model, signals + 3, 2);
    assert_traces("b1* d0 e2");
    nt_trend_model_unpin_signal(model, signals[1]);
    assert_traces("b1 d0 e2");
    nt_trend_model_show_signals(model, NULL, 0);
    assert_traces("");
}

NT_TEST(a_node_shows_a_readable_number_of_signals_and_the_same_offer_changes_nothing)
{
    set_up();
    int changes = 0;
    g_signal_connect_swapped(model, "changed", G_CALLBACK(count), &changes);
    nt_trend_model_show_signals(model, signals, 20);
    nt_trend_model_show_signals(model, signals, 21);
    assert_traces("a0 b1 c2 d3 e4 f5");
    ck_assert_int_eq(changes, 1);
}

NT_TEST(a_removed_signal_stays_away_until_its_node_is_selected_anew)
{
    set_up();
    nt_trend_model_show_signals(model, signals, 2);
    nt_trend_model_remove_signal(model, signals[0]);
    nt_trend_model_show_signals(model, signals, 3);
    assert_traces("b1 c0");
    nt_trend_model_show_signals(model, signals + 3, 1);
    nt_trend_model_show_signals(model, signals, 2);
    assert_traces("a0 b1");
}

NT_TEST(a_companion_follows_its_signal_and_keeps_it_plotted)
{
    set_up();
    nt_trend_model_show_signals(model, signals, 1);
    nt_trend_model_set_companion(model, signals[1], signals[15]);
    nt_trend_model_show_signals(model, signals + 2, 1);
    assert_traces("b1 p1~ c0");
    nt_trend_model_set_companion(model, signals[1], NULL);
    assert_traces("c0");
}

NT_TEST(a_full_plot_refuses_another_signal)
{
    set_up();
    for (int i = 0; i < NT_TREND_MAX_SIGNALS; i++)
        ck_assert(nt_trend_model_add_signal(model, signals[i]));
    ck_assert(!nt_trend_model_add_signal(model, signals[NT_TREND_MAX_SIGNALS]));
    nt_trend_model_show_signals(model, signals + NT_TREND_MAX_SIGNALS, 1);
    ck_assert(!nt_trend_model_has_signal(model, signals[NT_TREND_MAX_SIGNALS]));
}

NT_TEST(names_follow_labels_and_give_the_node_once_there_are_several)
{
    set_up();
    g_autoptr(NtSignal) other = make_signal(127, 1, "z", NULL);
    nt_trend_model_show_signals(model, signals, 1);
    nt_signal_set_label(signals[0], "x");
    assert_traces("x0");
    nt_trend_model_add_signal(model, other);
    assert_traces("1 · x0 127 · z1*");
}

#define assert_range(view, extent, from_s, to_s)                    \
    do {                                                            \
        NtTrendRange range = nt_trend_view_get_range(view, extent); \
        ck_assert_int_eq(range.from_us, (from_s)*SECOND);           \
        ck_assert_int_eq(range.to_us, (to_s)*SECOND);               \
    } while (0)

NT_TEST(a_live_view_fills_then_scrolls_and_a_paused_one_stands)
{
    NtTrendView view = {.span_us = 30 * SECOND};
    NtTrendExtent extent = {.now_us = 10 * SECOND};
    assert_range(&view, &extent, 0, 30);
    extent.now_us = 100 * SECOND;
    assert_range(&view, &extent, 70, 100);
    nt_trend_view_pause(&view, &extent);
    extent.now_us = 200 * SECOND;
    assert_range(&view, &extent, 70, 100);
}

NT_TEST(panning_and_zooming_stay_within_the_recording)
{
    NtTrendView view = {.span_us = 40 * SECOND};
    NtTrendExtent extent = {.now_us = 100 * SECOND};
    nt_trend_view_pan_to(&view, &extent, -50 * SECOND);
    assert_range(&view, &extent, 0, 40);
    nt_trend_view_pan_to(&view, &extent, 500 * SECOND);
    assert_range(&view, &extent, 60, 100);
    nt_trend_view_zoom_to(&view, &extent, 8 * SECOND, 0.25);
    assert_range(&view, &extent, 68, 76);
    nt_trend_view_zoom_to(&view, &extent, 0, 0.5);
    assert_range(&view, &extent, 0, 100);
    nt_trend_view_zoom_to(&view, &extent, 1, 0.5);
    ck_assert_int_eq(view.span_us, NT_TREND_MIN_SPAN_US);
}
