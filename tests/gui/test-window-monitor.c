/* Watching a bus in the real window. */
#include "gui/window-harness.h"

#define AX031701 "sim:ax031701@127"
#define FIELD_VALUE NT_ADDRESS(0x7100, 1)

static NtSignal *find_plotted(NtWindow *window, NtAddress address)
{
    g_autoptr(GPtrArray) signals = nt_trend_panel_list_signals(nt_window_get_trend(window), FALSE);

    for (guint i = 0; i < signals->len; i++)
        if (nt_signal_get_address(g_ptr_array_index(signals, i)) == address)
            return g_ptr_array_index(signals, i);
    return NULL;
}

static NtSimDevice *get_device(NtWindow *window)
{
    return nt_subject_get_sim_device(nt_workbench_get_subject(nt_window_get_workbench(window)));
}

NT_TEST(without_a_bus_the_window_offers_the_demo)
{
    NtWindow *window = nt_gui_open_window();

    nt_gui_wait_text(window, "Connect to a Bus");
    nt_gui_screenshot("start");
    nt_gui_click_text(window, "Try the Demo");

    nt_gui_wait_text(window, "Node 127 · Operational");
    nt_gui_wait_until(nt_trend_panel_get_frame_count(nt_window_get_trend(window)) > 0);
    nt_gui_close_window(window);
}

NT_TEST(a_bus_that_cannot_be_opened_is_explained)
{
    NtWindow *window = nt_gui_open_window();

    nt_gui_enter(nt_gui_wait_name(window, "address"), "sim:toaster@3");

    nt_gui_wait_text(nt_gui_wait_name(window, "failure"), "toaster");
    nt_gui_close_window(window);
}

NT_TEST(a_silent_node_is_found_and_its_trend_moves_once_it_is_started)
{
    NtWindow *window = nt_gui_open_node(AX031701, 127);

    nt_gui_wait_text(window, "AA031701h");
    nt_gui_screenshot("silent");
    ck_assert_uint_eq(nt_trend_panel_get_frame_count(nt_window_get_trend(window)), 0);
    nt_gui_click_text(window, "Start Node");

    NtNode *node = nt_subject_get_node(nt_window_get_subject(window));
    nt_gui_wait_until(nt_trend_panel_get_frame_count(nt_window_get_trend(window)) > 0);
    ck_assert_str_eq(nt_signal_get_quantity(find_plotted(window, FIELD_VALUE))->unit, "V");

    gint64 first = nt_value_get_int(nt_node_get_value(node, FIELD_VALUE));
    guint64 frames = nt_trend_panel_get_frame_count(nt_window_get_trend(window));
    nt_gui_wait_until(ABS(nt_value_get_int(nt_node_get_value(node, FIELD_VALUE)) - first) > 500);
    nt_gui_wait_until(nt_trend_panel_get_frame_count(nt_window_get_trend(window)) > frames);
    nt_gui_screenshot("overview");
    nt_gui_close_window(window);
}

NT_TEST(the_run_led_follows_the_nmt_buttons)
{
    NtWindow *window = nt_gui_open_node(AX031701, 127);
    GtkWidget *run_text = nt_gui_wait_name(window, "run_text");

    nt_gui_click_text(nt_gui_wait_name(window, "controls"), "Stop");
    nt_gui_wait_text(run_text, "Single flash");
    nt_gui_click_text(nt_gui_wait_name(window, "controls"), "Pre-operational");
    nt_gui_wait_text(run_text, "Blinking");

    GtkWidget *lamp = nt_gui_wait_name(nt_gui_wait_name(window, "status_card"), "run_lamp");
    nt_gui_wait_until(gtk_widget_has_css_class(lamp, "resting"));
    nt_gui_move_pointer(lamp, 4, 4);
    nt_gui_wait_until(gtk_widget_has_css_class(lamp, "lit"));
    nt_gui_wait_until(!gtk_widget_has_css_class(lamp, "lit"));
    nt_gui_close_window(window);
}

NT_TEST(an_emcy_comes_and_goes)
{
    NtWindow *window = nt_gui_open_node(AX031701, 127);

    nt_gui_click_text(window, "Start Node");
    nt_gui_click_text(window, "Events");
    ck_assert(nt_sim_device_set_fault(get_device(window), "open-wire", TRUE));

    GtkWidget *events = nt_gui_wait_name(window, "events_page");
    nt_gui_wait_text(nt_gui_wait_name(events, "list"), "Active");
    nt_gui_wait_text(nt_gui_wait_name(events, "list"), "F001h");
    nt_gui_wait_text(nt_gui_wait_name(window, "fault_count"), "1");
    nt_gui_click_text(nt_gui_wait_name(events, "fault_card"), "Read");
    nt_gui_wait_text(nt_gui_wait_name(events, "history"), "F001h");
    nt_gui_screenshot("events");

    nt_sim_device_set_fault(get_device(window), "open-wire", FALSE);
    nt_gui_wait_text(nt_gui_wait_name(events, "list"), "Cleared");
    nt_gui_wait_until(nt_gui_find_name(window, "fault_count") == NULL);
    nt_gui_close_window(window);
}

NT_TEST(a_node_whose_heartbeat_stops_is_shown_as_lost)
{
    NtWindow *window = nt_gui_open_node(AX031701, 127);
    NtConfig *config = nt_subject_get_config(nt_window_get_subject(window));

    ck_assert(nt_config_set_number(config, NT_ADDRESS(0x1017, 0), 200, NULL));
    nt_gui_activate(window, "write", NULL);
    nt_gui_wait_text(window, "Every 200 ms");
    nt_gui_wait_until(
        !nt_node_is_state_inferred(nt_subject_get_node(nt_window_get_subject(window))));
    nt_sim_device_set_powered(get_device(window), FALSE);

    nt_gui_wait_text(nt_gui_wait_name(window, "sidebar"), "Heartbeat lost");
    nt_gui_screenshot("lost");
    nt_gui_close_window(window);
}

NT_TEST(an_object_without_a_pdo_is_plotted_by_polling)
{
    NtWindow *window = nt_gui_open_node(AX031701, 127);

    nt_gui_show_page(window, "Objects");
    nt_gui_enter(nt_gui_wait_name(window, "search"), "5020");
    nt_gui_click_text(nt_gui_wait_name(window, "editor"), "Plot");

    nt_gui_wait_until(nt_trend_panel_get_frame_count(nt_window_get_trend(window)) > 0);
    NtSignal *signal = find_plotted(window, NT_ADDRESS(0x5020, 0));
    ck_assert_int_eq(nt_signal_get_origin(signal), NT_SIGNAL_ORIGIN_POLLED);
    nt_gui_close_window(window);
}

NT_TEST(listening_only_offers_nothing_that_sends)
{
    NtWindow *window = nt_gui_open_window();

    nt_gui_click_text(window, "Listen Only");
    nt_gui_click_text(window, "Try the Demo");
    nt_gui_wait_text(nt_gui_wait_name(window, "bus_picker"), "Listen only");

    const char *const sending[] = {"scan", "nmt", "nmt-all", "send-sync", "sync-period", "write"};
    for (gsize i = 0; i < G_N_ELEMENTS(sending); i++)
        ck_assert(!g_action_group_get_action_enabled(G_ACTION_GROUP(window), sending[i]));
    nt_gui_close_window(window);
}

static const char unknown_device[] = "[DeviceInfo]\nProductName=Thermometer\n"
                                     "[1000]\nDataType=7\nAccessType=ro\nDefaultValue=0\n"
                                     "[1018]\nObjectType=9\n"
                                     "[1018sub1]\nDataType=7\nAccessType=ro\nDefaultValue=0x77\n"
                                     "[1018sub2]\nDataType=7\nAccessType=ro\nDefaultValue=0x42\n"
                                     "[1800]\nObjectType=9\n"
                                     "[1800sub1]\nDataType=7\nAccessType=rw\n"
                                     "DefaultValue=$NODEID+0x180\n"
                                     "[1800sub2]\nDataType=5\nAccessType=rw\nDefaultValue=1\n"
                                     "[1A00]\nObjectType=9\n"
                                     "[1A00sub0]\nDataType=5\nAccessType=ro\nDefaultValue=1\n"
                                     "[1A00sub1]\nDataType=7\nAccessType=ro\n"
                                     "DefaultValue=0x20000010\n"
                                     "[2000]\nParameterName=Coolant\nDataType=3\nAccessType=ro\n"
                                     "PDOMapping=1\n";

NT_TEST(a_node_without_an_eds_plots_on_sync_and_gets_names_from_a_chosen_file)
{
    NtWindow *window = nt_gui_open_window();
    const char *path = nt_test_write_file("thermometer.eds", unknown_device);
    g_autofree char *bus = g_strdup_printf("sim:%s@9", path);

    nt_gui_activate(window, "connect", bus);
    nt_gui_select_node(window, 9);
    nt_gui_wait_text(window, "There is no EDS for this device");
    nt_gui_click_text(window, "Start Node");
    nt_gui_click_text(window, "Send SYNC");
    nt_gui_wait_until(nt_trend_panel_get_frame_count(nt_window_get_trend(window)) > 0);
    ck_assert_ptr_nonnull(find_plotted(window, NT_ADDRESS(0x2000, 0)));
    nt_gui_screenshot("unknown");

    nt_gui_activate(window, "use-eds", path);
    nt_gui_wait_text(nt_gui_wait_name(window, "trend"), "Coolant");
    nt_gui_wait_text(nt_gui_wait_name(window, "sidebar"), "Thermometer");
    nt_gui_close_window(window);
}
