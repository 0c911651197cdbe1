/* The Frames page in the real window. */
#include "app/frames/frame-list.h"
#include "app/trend/trend-plot.h"
#include "gui/replay/replay-steps.h"

static GtkWidget *show_frames(NtWindow *window)
{
    nt_gui_click(nt_gui_wait_name(window, "frames_row"));
    return nt_gui_wait_name(window, "frames_page");
}

static NtFrameList *get_list(NtWindow *window)
{
    return NT_FRAME_LIST(nt_gui_find_type(window, NT_TYPE_FRAME_LIST));
}

static NtTrendView get_trend_view(NtWindow *window)
{
    return nt_trend_plot_get_scene(NT_TREND_PLOT(nt_gui_find_type(window, NT_TYPE_TREND_PLOT)))
        .view;
}

NT_TEST(frames_are_filtered_by_node_and_service_with_transfers_joined)
{
    NtWindow *window = nt_gui_open_window();
    nt_replay_open(window, nt_replay_write_log());
    nt_replay_assign_eds(window);
    GtkWidget *page = show_frames(window);

    nt_gui_wait_text(page, "13 frames");
    nt_gui_wait_text(page, "= 7.000 V");
    ck_assert_ptr_null(nt_gui_find_name(page, "send_menu"));
    nt_step_screenshots("frames-recorded");

    nt_gui_choose(nt_gui_wait_name(page, "services"), "SDO");
    nt_gui_wait_text(page, "1 frame");
    nt_gui_wait_text(get_list(window), "Valve bank");
    nt_gui_click_text(page, "Join SDO");
    nt_gui_wait_text(page, "6 frames");

    nt_gui_choose(nt_gui_wait_name(page, "nodes"), "Node 127");
    nt_gui_wait_text(page, "No Frame Matches");
    nt_gui_choose(nt_gui_wait_name(page, "services"), "PDO");
    nt_gui_wait_text(page, "7 frames");
    nt_gui_click_text(page, "By Identifier");
    nt_gui_wait_text(page, "1 identifier");
    nt_gui_wait_text(get_list(window), "58 1B");
    nt_gui_close_window(window);
}

NT_TEST(a_frame_and_the_trends_cursor_move_each_other)
{
    NtWindow *window = nt_gui_open_window();
    NtRecording *recording = NULL;

    nt_replay_open(window, nt_replay_write_log());
    nt_replay_assign_eds(window);
    recording = nt_workbench_get_recording(nt_window_get_workbench(window));
    nt_gui_click_text(show_frames(window), "= 5.000 V");
    ck_assert(get_trend_view(window).cursors);
    ck_assert_int_eq(get_trend_view(window).cursor_us[0], 106 * G_USEC_PER_SEC);
    ck_assert_int_eq(nt_recording_get_position_us(recording), 106 * G_USEC_PER_SEC);
    ck_assert_uint_eq(nt_frame_list_get_selected(get_list(window)), 8);

    gtk_widget_grab_focus(nt_gui_find_type(window, NT_TYPE_TREND_PLOT));
    nt_gui_keys("Left");
    ck_assert_int_lt(get_trend_view(window).cursor_us[0], 106 * G_USEC_PER_SEC);
    nt_gui_wait_until(nt_frame_list_get_selected(get_list(window)) < 8);
    nt_gui_close_window(window);
}

NT_TEST(a_live_list_follows_the_newest_until_it_is_scrolled_away)
{
    NtWindow *window = nt_gui_open_window();
    nt_gui_activate(window, "demo", NULL);
    nt_gui_select_node(window, NT_DEMO_NODE_ID);
    GtkWidget *page = show_frames(window);
    NtFrameStore *store =
        nt_monitor_get_frames(nt_workbench_get_monitor(nt_window_get_workbench(window)));
    GtkLabel *top = GTK_LABEL(nt_gui_wait_name(get_list(window), "time"));
    g_autofree char *first = g_strdup(gtk_label_get_text(top));

    nt_gui_wait_until(!g_str_equal(gtk_label_get_text(top), first));
    nt_step_screenshots("frames-live");
    nt_gui_move_pointer(get_list(window), 200, 40);
    nt_gui_scroll(-2);
    nt_gui_wait_text(page, "Follow the Newest");

    g_autofree char *held = g_strdup(gtk_label_get_text(top));
    guint64 end = nt_frame_store_get_end(store);
    nt_gui_wait_until(nt_frame_store_get_end(store) > end + 100);
    ck_assert_str_eq(gtk_label_get_text(top), held);
    nt_gui_click_text(page, "Follow the Newest");
    nt_gui_wait_until(!g_str_equal(gtk_label_get_text(top), held));

    nt_gui_click_text(page, "By Identifier");
    nt_gui_wait_text(get_list(window), "2FF");
    nt_gui_wait_text(get_list(window), "/s");
    nt_step_screenshots("frames-identifiers");
    nt_gui_close_window(window);
}

NT_TEST(a_raw_frame_is_explained_and_sent_but_never_in_listen_only)
{
    NtWindow *window = nt_gui_open_node(AX031701, 127);
    NtNode *node = nt_subject_get_node(nt_window_get_subject(window));
    GtkWidget *page = show_frames(window);

    nt_gui_click(nt_gui_wait_name(page, "send_menu"));
    nt_gui_enter(nt_gui_wait_name(page, "identifier"), "800");
    nt_gui_wait_text(page, "needs 29 bits");
    gtk_editable_set_text(GTK_EDITABLE(nt_gui_wait_name(page, "bytes")), "01 7");
    nt_gui_enter(nt_gui_wait_name(page, "identifier"), "0");
    nt_gui_wait_text(page, "two hexadecimal digits");
    ck_assert_int_ne(nt_node_get_state(node), NT_NMT_OPERATIONAL);

    nt_gui_enter(nt_gui_wait_name(page, "bytes"), "01 7F");
    nt_gui_wait_text(get_list(window), "TPDO1");
    nt_gui_screenshot("frames-send");
    nt_gui_keys("Escape");

    nt_gui_activate(window, "listen-only", NULL);
    nt_gui_wait_text(window, "Listen only");
    ck_assert(!gtk_widget_is_sensitive(nt_gui_wait_name(show_frames(window), "send_menu")));
    nt_gui_close_window(window);
}
