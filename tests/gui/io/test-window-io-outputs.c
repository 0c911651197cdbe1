/* Driving outputs from the I/O page. */
#include "gui/io/io-harness.h"

#include "app/io/output-driver.h"

#define OUTPUTS NT_ADDRESS(0x6200, 1)
#define MORE_OUTPUTS NT_ADDRESS(0x6200, 2)

static void drive(GtkWidget *page, const char *how)
{
    nt_gui_choose(nt_gui_wait_name(page, "drive"), how);
}

static void start_node(NtWindow *window, GtkWidget *page)
{
    nt_gui_click_text(page, "Start Node");
    nt_gui_wait_until(nt_node_get_state(nt_subject_get_node(nt_window_get_subject(window))) ==
                      NT_NMT_OPERATIONAL);
    nt_gui_settle();
}

static NtSimWriteFate count_write(NtAddress address, const NtValue *value, gpointer count)
{
    g_atomic_int_inc((int *)count);
    return NT_SIM_WRITE_NORMALLY;
}

static NtSimWriteFate refuse_write(NtAddress address, const NtValue *value, gpointer count)
{
    g_atomic_int_inc((int *)count);
    return NT_SIM_WRITE_REFUSE;
}

static void hook_writes(NtWindow *window, NtSimWriteHook hook, int *count)
{
    nt_sim_device_set_write_hook(nt_subject_get_sim_device(nt_window_get_subject(window)), hook,
                                 count);
}

static void edit(NtWindow *window, guint16 index, guint8 sub, double number)
{
    g_autoptr(GError) error = NULL;

    nt_config_set_number(nt_subject_get_config(nt_window_get_subject(window)),
                         NT_ADDRESS(index, sub), number, &error);
    nt_assert_no_error(error);
}

NT_TEST(a_switch_acts_only_while_outputs_are_driven_and_writes_once)
{
    static int n_writes;
    NtWindow *window = nt_gui_open_node("sim:mcb402@3", 3);
    GtkWidget *page = nt_gui_show_io(window, "Digital outputs");
    GtkWidget *toggle = nt_gui_wait_name(page, "OUT2: Value");

    hook_writes(window, count_write, &n_writes);
    nt_gui_move_pointer(toggle, 10, 10);
    nt_gui_press();
    nt_gui_release();
    nt_gui_poke_number(window, 0x6200, 1, 0x01);
    nt_gui_wait_text(page, "OUT0: On");
    drive(page, "Drive by SDO");
    nt_gui_click(toggle);
    nt_gui_wait_until(nt_gui_peek(window, OUTPUTS) == 0x05);
    nt_gui_wait_text(page, "OUT2: On");
    nt_gui_screenshot("io-outputs");
    ck_assert_int_eq(g_atomic_int_get(&n_writes), 1);
    ck_assert(!nt_config_is_modified(nt_subject_get_config(nt_window_get_subject(window))));

    nt_gui_show_page(window, "Overview");
    nt_gui_show_page(window, "I/O");
    nt_gui_wait_text(page, "Watch only");
    ck_assert(!gtk_widget_is_sensitive(toggle));
    nt_gui_close_window(window);
}

NT_TEST(a_refused_write_is_told_and_the_switch_goes_back)
{
    static int n_writes;
    NtWindow *window = nt_gui_open_node("sim:mcb402@3", 3);
    GtkWidget *page = nt_gui_show_io(window, "Digital outputs");
    GtkWidget *toggle = nt_gui_wait_name(page, "OUT1: Value");

    hook_writes(window, refuse_write, &n_writes);
    drive(page, "Drive by SDO");
    nt_gui_click(toggle);
    nt_gui_wait_text(nt_gui_wait_name(page, "problem"), "6200:01");
    nt_gui_wait_until(!gtk_switch_get_active(GTK_SWITCH(toggle)));
    nt_gui_screenshot("io-refused");
    ck_assert_int_eq(g_atomic_int_get(&n_writes), 1);
    nt_gui_close_window(window);
}

NT_TEST(an_rpdo_waits_for_an_operational_node_and_keeps_the_other_outputs)
{
    static int n_writes;
    NtWindow *window = nt_gui_open_node("sim:chipf40-3@64", 64);
    GtkWidget *page = nt_gui_show_io(window, "Digital outputs");

    hook_writes(window, count_write, &n_writes);
    drive(page, "Drive by RPDO");
    start_node(window, page);
    nt_gui_poke_number(window, 0x6200, 1, 0x80);
    nt_gui_poke_number(window, 0x6200, 2, 0xA5);
    nt_gui_click(nt_gui_wait_name(page, "DO 1: Value"));
    nt_gui_wait_until(nt_gui_peek(window, OUTPUTS) == 0x82);
    ck_assert_int_eq(nt_gui_peek(window, MORE_OUTPUTS), 0xA5);
    nt_gui_screenshot("io-sixteen-outputs");

    nt_gui_activate(window, "nmt", "pre-op");
    nt_gui_wait_text(page, "takes RPDOs only while it is operational");
    nt_gui_click(nt_gui_wait_name(page, "DO 2: Value"));
    nt_gui_wait_text(page, "Start it, or drive it by SDO");
    ck_assert_int_eq(g_atomic_int_get(&n_writes), 0);
    nt_gui_close_window(window);
}

/* With the page out of sight nothing polls, so what the node last told is out of date. */
NT_TEST(the_outputs_that_share_a_frame_are_read_just_before_it_is_sent)
{
    NtWindow *window = nt_gui_open_node("sim:chipf40-3@64", 64);
    NtSubject *subject = nt_window_get_subject(window);
    g_autoptr(NtIo) io = nt_io_new(nt_subject_get_datasheet(subject), NULL);
    NtOutputDriver *driver = nt_output_driver_new(subject, io);
    guint n_outputs = 0;
    const NtIoChannel *outputs = nt_io_get_channels(io, NT_IO_DIGITAL_OUTPUT, &n_outputs);

    nt_gui_activate(window, "nmt", "start");
    nt_gui_wait_until(nt_node_get_state(nt_subject_get_node(subject)) == NT_NMT_OPERATIONAL);
    nt_output_driver_set(driver, &outputs[0], NT_DRIVE_BY_RPDO, 1);
    nt_gui_wait_until(!nt_output_driver_get_wish(driver, &outputs[0], &(double){0}));
    ck_assert_int_eq(nt_gui_peek(window, OUTPUTS), 0x01);

    nt_gui_poke_number(window, 0x6200, 1, 0x10);
    nt_gui_poke_number(window, 0x6200, 2, 0x0F);
    nt_output_driver_set(driver, &outputs[1], NT_DRIVE_BY_RPDO, 1);
    nt_output_driver_set(driver, &outputs[15], NT_DRIVE_BY_RPDO, 1);
    nt_gui_wait_until(!nt_output_driver_get_wish(driver, &outputs[15], &(double){0}));
    ck_assert_int_eq(nt_gui_peek(window, OUTPUTS), 0x12);
    ck_assert_int_eq(nt_gui_peek(window, MORE_OUTPUTS), 0x8F);

    nt_output_driver_set(driver, &outputs[2], NT_DRIVE_BY_RPDO, 1);
    nt_output_driver_cancel(driver);
    nt_gui_wait_until(!nt_output_driver_get_wish(driver, &outputs[2], &(double){0}));
    ck_assert_int_eq(nt_gui_peek(window, OUTPUTS), 0x12);
    g_object_unref(driver);
    nt_gui_close_window(window);
}

NT_TEST(an_rpdo_that_another_node_takes_too_is_not_sent)
{
    NtWindow *window = nt_gui_open_node("sim:chipf40@64,chipf40@65", 65);

    edit(window, 0x1400, 1, 0x240);
    nt_gui_write_edits(window);
    nt_gui_select_node(window, 64);
    GtkWidget *page = nt_gui_show_io(window, "Digital outputs");
    nt_gui_wait_until(nt_device_link_get_state(
                          nt_subject_get_link(nt_window_get_subject(window))) == NT_LINK_READY);
    drive(page, "Drive by RPDO");
    start_node(window, page);
    nt_gui_click(nt_gui_wait_name(page, "DO 0: Value"));
    nt_gui_wait_text(page, "RPDO 1 is shared with other nodes");
    ck_assert_int_eq(nt_gui_peek(window, OUTPUTS), 0);
    nt_gui_close_window(window);
}

NT_TEST(an_rpdo_with_room_for_another_nodes_outputs_is_not_sent)
{
    NtWindow *window = nt_gui_open_node("sim:mcb402@3", 3);

    edit(window, 0x1600, 2, 0x00050008);
    edit(window, 0x1600, 0, 2);
    nt_gui_write_edits(window);
    GtkWidget *page = nt_gui_show_io(window, "Digital outputs");
    drive(page, "Drive by RPDO");
    start_node(window, page);
    nt_gui_click(nt_gui_wait_name(page, "OUT0: Value"));
    nt_gui_wait_text(page, "RPDO 1 is shared with other nodes");
    ck_assert_int_eq(nt_gui_peek(window, OUTPUTS), 0);
    nt_gui_close_window(window);
}

NT_TEST(listen_only_offers_no_way_to_drive)
{
    NtWindow *window = nt_gui_open_window();
    NtWorkbench *workbench = nt_window_get_workbench(window);
    g_autoptr(NtDatasheet) datasheet = nt_library_load(nt_library_get_default(), "chipf40", NULL);

    nt_workbench_connect(workbench, "sim:chipf40@64", NT_CONNECT_LISTEN_ONLY);
    nt_gui_wait_until(nt_workbench_get_monitor(workbench) != NULL);
    nt_monitor_assign_datasheet(nt_workbench_get_monitor(workbench), 64, datasheet);
    nt_gui_select_node(window, 64);

    GtkWidget *page = nt_gui_show_io(window, "Digital outputs");
    ck_assert(!gtk_widget_is_sensitive(nt_gui_wait_name(page, "drive")));
    ck_assert(!gtk_widget_is_sensitive(nt_gui_wait_name(page, "DO 0: Value")));
    nt_gui_wait_text(page, "DO 0: Not known");
    nt_gui_screenshot("io-listen-only");
    nt_gui_show_io(window, "PWM outputs");
    ck_assert(!gtk_widget_is_sensitive(nt_gui_wait_name(page, "slider")));
    nt_gui_show_io(window, "Analog inputs");
    nt_gui_wait_text(page, "The value of this input is not known.");
    nt_gui_close_window(window);
}

NT_TEST(an_outputs_error_state_is_one_choice_and_the_device_obeys_it)
{
    NtWindow *window = nt_gui_open_node("sim:chipf40@64", 64);
    GtkWidget *page = nt_gui_show_io(window, "Digital outputs");
    int modes = (int)nt_gui_get_setting(window, "6206:01");

    nt_gui_choose(nt_gui_wait_name(page, "DO 0: On an error"), "Hold");
    nt_gui_choose(nt_gui_wait_name(page, "DO 3: On an error"), "On");
    ck_assert_int_eq(nt_gui_get_setting(window, "6206:01"), (modes & ~0x01) | 0x08);
    ck_assert_int_eq(nt_gui_get_setting(window, "6207:01"), 0x08);

    nt_gui_write_edits(window);
    nt_gui_activate(window, "nmt", "start");
    nt_gui_activate(window, "nmt", "stop");
    nt_gui_wait_text(page, "The node is stopped");
    nt_gui_wait_text(page, "DO 3: Not known");
    start_node(window, page);
    nt_gui_wait_text(page, "DO 3: On");
    nt_gui_close_window(window);
}

NT_TEST(a_pwm_output_takes_its_period_and_duty_but_not_the_wheel)
{
    NtWindow *window = nt_gui_open_node("sim:chipf40@64", 64);
    GtkWidget *page = nt_gui_show_io(window, "PWM outputs");
    GtkWidget *card = nt_gui_wait_name(page, "PWM 1");
    GtkWidget *slider = nt_gui_wait_name(card, "slider");

    nt_gui_enter_setting(card, "6510:02", "20");
    nt_gui_wait_text(card, "43");
    nt_gui_enter_setting(card, "6510:02", "2000");
    nt_gui_write_edits(window);
    drive(page, "Drive by SDO");
    nt_gui_enter(nt_gui_wait_name(card, "level"), "25 %");
    nt_gui_wait_until(nt_gui_peek(window, NT_ADDRESS(0x6500, 2)) == 0x4000);
    nt_gui_wait_text(card, "On for 500 µs of every 2000 µs");

    nt_gui_move_pointer(slider, 20, 2);
    nt_gui_scroll(3);
    nt_gui_settle();
    ck_assert_double_eq(gtk_range_get_value(GTK_RANGE(slider)), 0x4000);
    nt_gui_screenshot("io-pwm");

    drive(page, "Drive by RPDO");
    start_node(window, page);
    gtk_widget_grab_focus(nt_gui_wait_name(nt_gui_wait_name(page, "PWM 0"), "slider"));
    nt_gui_keys("End");
    nt_gui_wait_until(nt_gui_peek(window, NT_ADDRESS(0x6500, 1)) == 0xFFFF);
    ck_assert_int_eq(nt_gui_peek(window, NT_ADDRESS(0x6500, 2)), 0x4000);
    nt_gui_close_window(window);
}

NT_TEST(a_files_output_is_previewed_through_its_polarity)
{
    NtWindow *window = nt_gui_open_file("mcb402");
    GtkWidget *page = nt_gui_show_io(window, "Digital outputs");

    nt_gui_click(nt_gui_wait_name(page, "OUT1: Value"));
    nt_gui_wait_text(page, "OUT1: On");
    ck_assert(!nt_config_is_modified(nt_subject_get_config(nt_window_get_subject(window))));
    nt_gui_click(nt_gui_wait_name(page, "OUT1: Inverted"));
    nt_gui_wait_text(page, "OUT1: Off");
    ck_assert_ptr_null(nt_gui_find_name(page, "drive"));
    nt_gui_close_window(window);
}

NT_CORPUS_TEST(a_vendors_module_without_a_profile_gets_all_its_channels)
{
    const char *path = nt_test_corpus_path("eds/KITmedical__kacanopen__phyPS409Y.eds");
    g_autofree char *bus = g_strdup_printf("sim:%s@9", path);
    g_autoptr(NtDatasheet) datasheet = nt_library_load(nt_library_get_default(), path, NULL);
    NtWindow *window = nt_gui_open_node(bus, 9);
    NtSubject *subject = nt_window_get_subject(window);

    nt_monitor_assign_datasheet(nt_workbench_get_monitor(nt_window_get_workbench(window)), 9,
                                datasheet);
    nt_gui_wait_until(nt_subject_get_datasheet(subject) == datasheet &&
                      nt_device_link_get_state(nt_subject_get_link(subject)) == NT_LINK_READY);
    ck_assert_str_eq(nt_profile_get_name(nt_datasheet_get_profile(datasheet)), "cia401");

    GtkWidget *page = nt_gui_show_io(window, "Digital outputs");
    drive(page, "Drive by SDO");
    nt_gui_click(nt_gui_wait_name(page, "Output 3: Value"));
    nt_gui_wait_until(nt_gui_peek(window, OUTPUTS) == 0x04);

    nt_gui_show_io(window, "Analog outputs");
    nt_gui_enter(nt_gui_wait_name(nt_gui_wait_name(page, "Analog output 2"), "level"), "1234");
    nt_gui_wait_until(nt_gui_peek(window, NT_ADDRESS(0x6411, 2)) == 1234);
    nt_gui_screenshot("io-vendor-outputs");

    nt_gui_poke_number(window, 0x6401, 1, 4321);
    nt_gui_show_io(window, "Analog inputs");
    nt_gui_wait_text(nt_gui_wait_name(page, "list"), "4321");
    nt_gui_wait_text(page, "This rule is assumed");
    nt_gui_screenshot("io-vendor-inputs");
    nt_gui_close_window(window);
}

/* Criticals are fatal, so this fails on any file that upsets a widget. */
NT_CORPUS_TEST(every_section_of_the_vendors_io_modules_opens)
{
    static const char *const files[] = {
        "CANopenNode__CANopenDemo__demoDevice.eds",
        "UniSwarm__UDTStudio__uio8ad_v1.0.3.eds",
        "kleini__ewa__CO4011A0.eds",
        "ngblume__python-canopen-tests__pe552c_can_io_v01000007.eds",
        "pawelgates__CANopen-Analyzer__PEAK.eds",
    };

    for (guint i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autofree char *relative = g_build_filename("eds", files[i], NULL);
        NtWindow *window = nt_gui_open_file(nt_test_corpus_path(relative));
        guint n_sections = 0;

        nt_gui_show_page(window, "I/O");
        for (GtkWidget *button = gtk_widget_get_first_child(nt_gui_wait_name(window, "sections"));
             button != NULL; button = gtk_widget_get_next_sibling(button)) {
            g_autofree char *name = g_strdup_printf("io-corpus-%u-%u", i, n_sections++);

            nt_gui_click(button);
            ck_assert_ptr_null(nt_gui_find_name(window, "problem"));
            nt_gui_screenshot(name);
        }
        ck_assert_uint_ge(n_sections, 2);
        nt_gui_show_page(window, "Supervision");
        nt_gui_wait_text(window, "SYNC");
        nt_gui_close_window(window);
    }
}
