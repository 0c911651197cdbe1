#include "app/trend/trend-panel.h"
#include "app/trend/trend-plot.h"
#include "gui/harness.h"
#include "gui/trend/signals.h"

enum {
    INPUT,
    SUPPLY,
    TABLE,
    SWITCH,
    FORCE,
    TEMPERATURE,
    PREVIEW,
    N_SIGNALS,
};

static NtSignal *signals[N_SIGNALS];
static GtkWidget *window;
static GtkWidget *page;
static NtTrendPanel *panel;
static GtkWidget *plot;
static gint64 now_us;
static guint clock_readings;
static char *message;
static gboolean used_file_chooser;

/* GTK's own file chooser leaks on several threads, and no suppression can single that out. The
 * tests of the export itself are checked for leaks. */
int __lsan_is_turned_off(void);
int __lsan_is_turned_off(void)
{
    return used_file_chooser;
}

static gint64 get_now_us(gpointer data)
{
    clock_readings++;
    return now_us;
}

static char *dup_node_name(guint8 node_id, gpointer data)
{
    return node_id == 127 ? g_strdup("AX031701") : NULL;
}

static void list_markers(NtTrendMarkers *markers, gint64 from_us, gint64 to_us, gpointer data)
{
    nt_trend_markers_add(markers, 42 * SECOND, NT_TREND_SEVERITY_ERROR, "Input <b>open</b>");
    nt_trend_markers_add(markers, 44 * SECOND, NT_TREND_SEVERITY_INFO, "Faults are over");
    nt_trend_markers_add(markers, 53 * SECOND, NT_TREND_SEVERITY_WARNING, "Heartbeat late");
}

/* The supply rises by a millivolt every tenth of a second, from 1 V. */
static void record_until(gint64 time_us)
{
    while (now_us < time_us) {
        now_us += 10 * MILLISECOND;
        double t = (double)now_us / SECOND;
        double input = round(2500 + 1700 * sin(t * 0.8) + 300 * sin(t * 2.9));
        gboolean lost = t > 42 && t < 44;
        feed(signals[INPUT], now_us, lost ? NAN : input);
        feed(signals[SUPPLY], now_us, 1000 + (double)(now_us / (100 * MILLISECOND)));
        feed(signals[TABLE], now_us, lost ? NAN : CLAMP((input - 1000) * 30, 0, 100000));
        feed(signals[PREVIEW], now_us, lost ? NAN : CLAMP((input - 1800) * 35, 0, 80000));
        feed(signals[SWITCH], now_us, input > 3000);
        feed(signals[FORCE], now_us, round(9000 * sin(t * 0.3) + g_random_double_range(-900, 900)));
        if (now_us % (2 * SECOND) == 0)
            feed(signals[TEMPERATURE], now_us, round(210 + 30 * sin(t / 5)) * 100);
    }
}

static void make_signals(gsize cap_bytes)
{
    signals[INPUT] = make_signal(127, 1, "Analog input 1", "V");
    signals[SUPPLY] = make_signal(127, 2, "Supply", "V");
    signals[TABLE] = make_signal(127, 3, "Table 1", "%");
    signals[SWITCH] = make_signal(127, 4, "Switch", NULL);
    signals[FORCE] = make_signal_with_cap(cap_bytes, 2, 1, "Force", "kN");
    signals[TEMPERATURE] = make_signal(16, 1, "Temperature", "°C");
    signals[PREVIEW] = make_signal(127, 3, "Table 1, preview", "%");
    nt_signal_set_shape(signals[SWITCH], NT_SIGNAL_SHAPE_DIGITAL);
    nt_signal_set_shape(signals[TEMPERATURE], NT_SIGNAL_SHAPE_STEPS);
    nt_signal_set_assumed(signals[TEMPERATURE], TRUE);
}

static void on_message(NtTrendPanel *source, const char *text)
{
    g_free(message);
    message = g_strdup(text);
}

static void open_panel(gsize cap_bytes)
{
    nt_gui_start();
    make_signals(cap_bytes);
    g_autoptr(GListStore) store = g_list_store_new(NT_TYPE_SIGNAL);
    g_list_store_splice(store, 0, 0, (gpointer *)signals, PREVIEW);

    panel = NT_TREND_PANEL(nt_trend_panel_new());
    NtTrendSource source = {.signals = G_LIST_MODEL(store),
                            .get_now_us = get_now_us,
                            .dup_node_name = dup_node_name,
                            .list_markers = list_markers};
    nt_trend_panel_set_source(panel, &source);
    nt_trend_panel_set_origin(panel, 0);
    g_signal_connect(panel, "message", G_CALLBACK(on_message), NULL);

    /* Stands for the rest of the window, and leaves the panel about 1000×230. */
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    page = g_object_new(GTK_TYPE_LABEL, "height-request", 490, NULL);
    gtk_box_append(GTK_BOX(box), page);
    gtk_box_append(GTK_BOX(box), GTK_WIDGET(panel));
    gtk_widget_set_margin_start(box, 280);
    g_object_bind_property(panel, "maximized", page, "visible", G_BINDING_INVERT_BOOLEAN);
    window = gtk_window_new();
    gtk_window_set_child(GTK_WINDOW(window), box);
    nt_gui_present(GTK_WINDOW(window));
    nt_gui_move_pointer(page, 5, 5);
}

static void show_a_minute(void)
{
    record_until(60 * SECOND);
    nt_trend_panel_show_signals(panel, signals, SWITCH + 1);
    nt_gui_wait_until(nt_trend_panel_get_frame_count(panel) > 0);
    plot = nt_gui_wait_name(panel, "plot");
}

static void open_with_a_minute(void)
{
    open_panel(NT_HISTORY_DEFAULT_CAP);
    show_a_minute();
}

static gboolean is_set(const char *property)
{
    gboolean value;
    g_object_get(panel, property, &value, NULL);
    return value;
}

static NtTrendRange get_range(void)
{
    NtTrendRange range;
    nt_trend_panel_get_visible_range(panel, &range.from_us, &range.to_us);
    return range;
}

static gint64 get_span(void)
{
    return get_range().to_us - get_range().from_us;
}

static double get_x(gint64 time_us)
{
    nt_gui_settle();
    return nt_trend_layout_get_x(nt_trend_plot_get_layout(NT_TREND_PLOT(plot)), time_us);
}

/* The panel reads its clock on every tick. */
static void wait_for_ticks(void)
{
    guint readings = clock_readings;
    nt_gui_wait_until(clock_readings > readings + 15);
    nt_gui_settle();
}

NT_TEST(the_placeholder_gives_way_to_the_first_sample)
{
    open_panel(NT_HISTORY_DEFAULT_CAP);
    nt_gui_wait_text(panel, "Select a node");
    nt_gui_screenshot("trend-empty");
    nt_trend_panel_set_placeholder(panel, gtk_button_new_with_label("Start node"));
    nt_trend_panel_show_signals(panel, signals, 2);
    nt_gui_wait_text(panel, "Start node");
    nt_gui_wait_text(panel, "Analog input 1");

    record_until(SECOND);
    nt_gui_wait_text(panel, "1.010 V");
    ck_assert_ptr_null(nt_gui_find_text(panel, "Start node"));
    gtk_window_destroy(GTK_WINDOW(window));
}

NT_TEST(a_pause_holds_the_view_while_the_legend_goes_on)
{
    open_with_a_minute();
    nt_gui_click_text(panel, "Pause");
    record_until(70 * SECOND);
    nt_gui_wait_text(panel, "1.700 V");
    ck_assert_int_eq(get_range().to_us, 60 * SECOND);

    nt_gui_click_text(panel, "Go Live");
    ck_assert_int_eq(get_range().to_us, 70 * SECOND);
    gtk_window_destroy(GTK_WINDOW(window));
}

NT_TEST(frames_are_drawn_only_when_something_in_view_has_changed)
{
    open_with_a_minute();
    wait_for_ticks();
    guint64 frames = nt_trend_panel_get_frame_count(panel);
    wait_for_ticks();
    ck_assert_uint_eq(nt_trend_panel_get_frame_count(panel), frames);
    record_until(61 * SECOND);
    nt_gui_wait_until(nt_trend_panel_get_frame_count(panel) > frames);

    g_object_set(panel, "paused", TRUE, NULL);
    record_until(64 * SECOND);
    wait_for_ticks();
    frames = nt_trend_panel_get_frame_count(panel);
    record_until(70 * SECOND);
    wait_for_ticks();
    ck_assert_uint_eq(nt_trend_panel_get_frame_count(panel), frames);

    nt_history_clear(nt_signal_get_history(signals[INPUT]));
    feed(signals[INPUT], now_us, 0);
    nt_gui_wait_until(nt_trend_panel_get_frame_count(panel) > frames);
    gtk_window_destroy(GTK_WINDOW(window));
}

NT_TEST(no_timer_runs_while_the_panel_is_hidden_or_empty)
{
    open_with_a_minute();
    ck_assert_ptr_nonnull(g_main_context_find_source_by_user_data(NULL, panel));
    gtk_widget_set_visible(GTK_WIDGET(panel), FALSE);
    ck_assert_ptr_null(g_main_context_find_source_by_user_data(NULL, panel));
    gtk_widget_set_visible(GTK_WIDGET(panel), TRUE);
    nt_gui_wait_until(g_main_context_find_source_by_user_data(NULL, panel) != NULL);
    nt_trend_panel_show_signals(panel, NULL, 0);
    ck_assert_ptr_null(g_main_context_find_source_by_user_data(NULL, panel));
    gtk_window_destroy(GTK_WINDOW(window));
}

NT_TEST(dragging_pans_and_the_wheel_zooms_about_the_pointer)
{
    open_with_a_minute();
    nt_gui_drag(plot, get_x(40 * SECOND), 80, get_x(50 * SECOND), 80);
    ck_assert(is_set("paused"));
    ck_assert_int_lt(ABS(get_range().to_us - 50 * SECOND), 200 * MILLISECOND);

    double x = get_x(25 * SECOND);
    nt_gui_move_pointer(plot, x, 80);
    nt_gui_scroll(-1);
    nt_gui_wait_text(panel, "24 s");
    ck_assert_double_eq_tol(get_x(25 * SECOND), x, 3);

    nt_gui_choose(nt_gui_find_type(panel, GTK_TYPE_DROP_DOWN), "All");
    ck_assert_int_eq(get_span(), 60 * SECOND);
    gtk_window_destroy(GTK_WINDOW(window));
}

NT_TEST(keys_pan_zoom_and_pause)
{
    open_with_a_minute();
    gtk_widget_grab_focus(plot);
    nt_gui_keys("plus");
    ck_assert(!is_set("paused"));
    ck_assert_int_eq(get_span(), 15 * SECOND);
    nt_gui_keys("Left Left");
    ck_assert_int_eq(get_range().to_us, 57 * SECOND);
    nt_gui_keys("Home");
    ck_assert_int_eq(get_range().from_us, 0);
    nt_gui_keys("space");
    ck_assert(!is_set("paused"));
    nt_gui_keys("Tab");
    ck_assert(!gtk_widget_is_focus(plot));
    gtk_window_destroy(GTK_WINDOW(window));
}

NT_TEST(cursors_measure_values_and_differences_by_key_and_by_pointer)
{
    open_with_a_minute();
    nt_gui_click_text(panel, "Cursors");
    nt_gui_wait_text(panel, "A  1.400 V");
    nt_gui_wait_text(panel, "B  1.500 V");
    nt_gui_wait_text(panel, "Δ  +0.100 V");
    nt_gui_wait_text(panel, "Δ  10.000 s");

    nt_gui_keys("b Right");
    nt_gui_wait_text(panel, "Δ  10.300 s");
    nt_gui_drag(plot, get_x(40 * SECOND), 80, get_x(35050 * MILLISECOND), 80);
    NtTrendView view = nt_trend_plot_get_scene(NT_TREND_PLOT(plot)).view;
    ck_assert_int_lt(ABS(view.cursor_us[0] - 35050 * MILLISECOND), 100 * MILLISECOND);
    ck_assert_int_eq(get_range().to_us, 60 * SECOND);

    nt_trend_panel_reveal_time(panel, 5 * SECOND);
    nt_gui_wait_text(panel, "A  1.050 V");
    ck_assert_int_eq(get_range().from_us, 0);
    gtk_window_destroy(GTK_WINDOW(window));
}

NT_TEST(the_chooser_finds_signals_and_the_legend_removes_them)
{
    open_with_a_minute();
    nt_gui_click_text(panel, "Signals");
    GtkWidget *chooser = nt_gui_wait_name(panel, "chooser");
    nt_gui_wait_text(chooser, "Node 127 (AX031701) · 7100:02");
    nt_gui_screenshot("trend-chooser");
    nt_gui_click_text(chooser, "Force");
    ck_assert(nt_trend_panel_has_signal(panel, signals[FORCE]));
    nt_gui_type("temp 16");
    nt_gui_wait_until(nt_gui_find_text(chooser, "Force") == NULL);
    nt_gui_keys("Return");

    nt_trend_panel_show_signals(panel, NULL, 0);
    nt_gui_wait_text(panel, "16 · Temperature");
    nt_gui_wait_text(panel, "assumed");
    nt_gui_click(nt_gui_wait_name(panel, "remove_button"));
    g_autoptr(GPtrArray) plotted = nt_trend_panel_list_signals(panel, TRUE);
    ck_assert_uint_eq(plotted->len, 1);
    ck_assert_ptr_eq(plotted->pdata[0], signals[TEMPERATURE]);
    gtk_window_destroy(GTK_WINDOW(window));
}

NT_TEST(the_chooser_works_by_keyboard_alone)
{
    open_with_a_minute();
    gtk_widget_grab_focus(nt_gui_wait_name(panel, "choose_button"));
    nt_gui_keys("space");
    nt_gui_wait_text(nt_gui_wait_name(panel, "chooser"), "Force");
    /* The four of the node that is shown come first. */
    nt_gui_keys("Down Down Down Down Down Down space Escape");
    ck_assert(nt_trend_panel_has_signal(panel, signals[TEMPERATURE]));
    ck_assert_ptr_null(nt_gui_find_name(panel, "chooser"));
    gtk_window_destroy(GTK_WINDOW(window));
}

NT_TEST(export_asks_for_a_file_and_says_how_it_went)
{
    /* The file chooser notes the file among the recent ones, under this name. */
    g_set_prgname("test");
    used_file_chooser = TRUE;
    open_with_a_minute();
    gtk_widget_activate_action(GTK_WIDGET(panel), "trend.export", "s", "csv");
    GtkWidget *dialog = NULL;
    nt_gui_wait_until((dialog = nt_gui_find_type(NULL, GTK_TYPE_FILE_CHOOSER_DIALOG)) != NULL);
    record_until(100 * SECOND);
    gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(dialog), nt_test_scratch_path("a.csv"));
    nt_gui_settle();
    gtk_dialog_response(GTK_DIALOG(dialog), GTK_RESPONSE_ACCEPT);
    nt_gui_wait_until(message != NULL);

    g_autofree char *csv = NULL;
    ck_assert_str_eq(message, "Exported “a.csv”");
    ck_assert(g_file_get_contents(nt_test_scratch_path("a.csv"), &csv, NULL, NULL));
    ck_assert_ptr_nonnull(strstr(csv, "\n30.000000,127,7100:02,Supply,1300,1.300,V\n"));
    ck_assert_ptr_null(strstr(csv, "\n60.010000,"));
    gtk_window_destroy(GTK_WINDOW(window));
}

NT_TEST(a_marker_tells_its_text_in_a_tooltip_without_markup)
{
    open_with_a_minute();
    nt_gui_move_pointer(plot, get_x(42 * SECOND), 8);
    nt_gui_wait_text(window, "42.000 s · Input <b>open</b>");
    gtk_window_destroy(GTK_WINDOW(window));
}

NT_TEST(the_plot_and_controls_without_a_label_have_accessible_names)
{
    static const char *const names[] = {"plot",       "export_button", "maximize_button",
                                        "pin_button", "remove_button", "legend"};
    open_with_a_minute();
    for (gsize i = 0; i < G_N_ELEMENTS(names); i++)
        ck_assert(gtk_test_accessible_has_property(
            GTK_ACCESSIBLE(nt_gui_wait_name(panel, names[i])), GTK_ACCESSIBLE_PROPERTY_LABEL));
    ck_assert(
        gtk_test_accessible_has_relation(GTK_ACCESSIBLE(nt_gui_wait_name(panel, "pause_button")),
                                         GTK_ACCESSIBLE_RELATION_LABELLED_BY));
    gtk_window_destroy(GTK_WINDOW(window));
}

NT_TEST(the_panel_fills_the_window_in_light_and_dark)
{
    open_panel(64 * 1024);
    show_a_minute();
    nt_trend_panel_set_companion(panel, signals[TABLE], signals[PREVIEW]);
    nt_gui_screenshot("trend-small-light");
    nt_trend_panel_add_signal(panel, signals[TEMPERATURE]);
    nt_gui_set_dark(TRUE);
    nt_gui_move_pointer(plot, get_x(47 * SECOND), 60);
    nt_gui_screenshot("trend-small-dark");

    int height = gtk_widget_get_height(plot);
    nt_trend_panel_add_signal(panel, signals[FORCE]);
    nt_gui_click(nt_gui_wait_name(panel, "maximize_button"));
    nt_gui_wait_until(gtk_widget_get_height(plot) > 3 * height);
    nt_gui_click_text(panel, "Cursors");
    nt_gui_move_pointer(plot, get_x(42 * SECOND), 8);
    nt_gui_screenshot("trend-large-dark");

    nt_gui_set_dark(FALSE);
    nt_gui_click_text(panel, "Cursors");
    nt_gui_click_text(panel, "Overlay");
    nt_gui_screenshot("trend-large-light");
    ck_assert_uint_eq(nt_trend_plot_get_layout(NT_TREND_PLOT(plot))->n_lanes, 2);
    gtk_window_destroy(GTK_WINDOW(window));
}
