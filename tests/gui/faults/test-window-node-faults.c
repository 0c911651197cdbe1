/* The window with nodes that misbehave, and with edits that must neither be lost nor go astray. */
#include "faults/outside.h"
#include "gui/faults/watching.h"

#define STORM_LENGTH 20000

static NtSimWriteFate count_write(NtAddress address, const NtValue *value, gpointer count)
{
    g_atomic_int_inc((gint *)count);
    return NT_SIM_WRITE_NORMALLY;
}

static gint64 peek(const NtOutside *outside, NtAddress address)
{
    g_autoptr(NtValue) value = nt_sim_device_peek(outside->device, address);
    return nt_value_get_int(value);
}

static void write_the_edit(NtWindow *window, const NtOutside *outside)
{
    nt_gui_wait_text(window, "1 change not on the device");
    nt_gui_activate(window, "write", NULL);
    nt_gui_wait_text(window, "1 written, not stored");
    ck_assert_int_eq(peek(outside, SPAN_START), 350);
}

NT_TEST(a_second_device_with_the_same_id_is_named_and_neither_is_written_to)
{
    g_autoptr(NtOutside) outside = nt_outside_new("ax031701@127", NULL);
    NtWindow *window = nt_gui_open_node(outside->bus_name, 127);
    g_autoptr(GSocket) tap = nt_tap_open(outside->bus_name);

    nt_step_edit(window, SPAN_START, 350);
    NtOutside *twin = nt_outside_new("ax031701@127", outside->bus_name);
    nt_gui_wait_text(window, "Two devices, one ID");
    nt_gui_wait_text(nt_gui_wait_name(window, "link_notice"), "Unplug one");
    ck_assert(!nt_watch_is_enabled(window, "write") && !nt_watch_is_enabled(window, "live"));
    nt_step_screenshots("shared-id");
    nt_gui_click_text(window, "Events");
    nt_gui_wait_text(window, "Two devices share this node ID");
    nt_gui_screenshot("shared-id-events");
    g_auto(GStrv) frames = nt_tap_take_frames(tap);
    nt_frames_assert_only_reads(frames);

    nt_outside_free(twin);
    nt_gui_wait_text(window, "Only one device has this node ID now");
    nt_gui_select_node(window, 127);
    write_the_edit(window, outside);
    nt_gui_close_window(window);
}

NT_TEST(edits_wait_for_their_own_device_while_another_has_its_id)
{
    g_autoptr(NtOutside) outside = nt_outside_new("ax031701@127", NULL);
    NtWindow *window = nt_gui_open_node(outside->bus_name, 127);
    gint n_writes = 0;

    nt_step_edit(window, SPAN_START, 350);
    nt_sim_device_set_powered(outside->device, FALSE);
    g_autoptr(NtOutside) stranger = nt_outside_new("ax031701@127", outside->bus_name);
    nt_sim_device_set_write_hook(stranger->device, count_write, &n_writes);
    nt_gui_wait_text(window, "Your edits are kept for the former one");
    nt_gui_wait_text(window, "No changes");
    nt_gui_screenshot("stranger");

    nt_sim_device_set_powered(stranger->device, FALSE);
    nt_sim_device_set_powered(outside->device, TRUE);
    write_the_edit(window, outside);
    ck_assert_int_eq(g_atomic_int_get(&n_writes), 0);
    nt_gui_close_window(window);
}

static void switch_to(NtWindow *window, const NtOutside *outside)
{
    NtWorkbench *workbench = nt_window_get_workbench(window);

    nt_gui_activate(window, "connect", outside->bus_name);
    nt_gui_wait_until(g_strcmp0(nt_workbench_get_source_name(workbench), outside->bus_name) == 0);
    nt_gui_select_node(window, 127);
    nt_step_wait_ready(window);
}

NT_TEST(edits_stay_with_their_device_when_another_bus_has_one_like_it)
{
    g_autoptr(NtOutside) first = nt_outside_new("ax031701@127", NULL);
    g_autoptr(NtOutside) second = nt_outside_new("ax031701@127", NULL);
    g_autoptr(NtValue) serial = nt_value_new_int(NT_UNSIGNED32, 42);
    NtWindow *window = nt_gui_open_node(first->bus_name, 127);

    nt_sim_device_poke(second->device, NT_ADDRESS(0x1018, 4), serial);
    nt_step_edit(window, SPAN_START, 350);
    switch_to(window, second);
    nt_gui_wait_text(window, "No changes");

    switch_to(window, first);
    write_the_edit(window, first);
    ck_assert_int_eq(peek(second, SPAN_START), 200);
    nt_gui_close_window(window);
}

NT_TEST(a_restart_in_the_middle_of_a_drag_loses_no_edit)
{
    g_autoptr(NtOutside) outside = nt_outside_new("ax031701@127", NULL);
    NtWindow *window = nt_gui_open_node(outside->bus_name, 127);
    NtDeviceLink *link = nt_subject_get_link(nt_window_get_subject(window));

    nt_config_begin_group(nt_step_config(window), "Drag");
    nt_step_edit(window, SPAN_START, 300);
    nt_sim_device_set_powered(outside->device, FALSE);
    nt_sim_device_set_powered(outside->device, TRUE);
    nt_gui_wait_until(nt_device_link_get_state(link) != NT_LINK_READY);
    nt_step_wait_ready(window);
    nt_step_edit(window, SPAN_START, 350);
    nt_config_end_group(nt_step_config(window));

    write_the_edit(window, outside);
    nt_gui_close_window(window);
}

static const gboolean undoes[] = {FALSE, TRUE};

NT_TEST_EACH(a_write_that_was_cut_off_is_finished_or_undone_after_leaving_the_bus, undoes)
{
    g_autoptr(NtOutside) outside = nt_outside_new("ax031701@127", NULL);
    NtWindow *window = nt_gui_open_node(outside->bus_name, 127);
    gint n_writes = 0;

    nt_step_edit(window, FAULT_DELAY, 500);
    nt_step_edit(window, TABLE_1_Y(2), 7);
    nt_step_edit(window, SPAN_START, 350);
    NtWriteWatch watch = {
        .client = nt_session_get_client(nt_subject_get_session(nt_window_get_subject(window))),
        .node_id = 127,
        .slow_from = 1,
    };
    nt_step_watch_device(&watch, outside->device);
    nt_gui_activate(window, "write", NULL);
    nt_gui_wait_until(g_atomic_int_get(&watch.n_writes) > 0);
    nt_sim_device_set_fault(outside->device, "unplugged", TRUE);
    nt_sim_device_set_write_hook(outside->device, count_write, &n_writes);
    nt_step_speed_up(&watch);
    nt_step_answer("Node 127 Was Left Half-Way", "Later");
    nt_gui_activate(window, "disconnect", NULL);
    nt_step_dialog("Leave the Device Half-Way?");
    nt_gui_screenshot("leave-half-way");
    nt_step_answer("Leave the Device Half-Way?", "Leave for Now");
    nt_gui_wait_text(window, "Connect to a Bus");

    nt_sim_device_set_fault(outside->device, "unplugged", FALSE);
    switch_to(window, outside);
    GtkWidget *notice = nt_gui_wait_name(window, "link_notice");
    nt_gui_wait_text(notice, "was left half-way");
    nt_gui_screenshot("half-way-again");
    ck_assert_int_eq(g_atomic_int_get(&n_writes), 0);

    nt_gui_click_text(notice, undoes[_i] ? "Undo" : "Finish");
    nt_gui_wait_text(window, undoes[_i] ? "3 changes not on the device" : "3 written, not stored");
    ck_assert_int_eq(nt_config_is_modified(nt_step_config(window)), undoes[_i]);
    ck_assert_int_eq(peek(outside, FAULT_DELAY), undoes[_i] ? 1000 : 500);
    ck_assert_int_eq(peek(outside, SPAN_START), undoes[_i] ? 200 : 350);
    nt_gui_close_window(window);
}

NT_TEST(another_master_is_named_and_its_write_leaves_the_edits_alone)
{
    g_autoptr(NtOutside) outside = nt_outside_new("ax031701@127", NULL);
    NtWindow *window = nt_gui_open_node(outside->bus_name, 127);
    g_autoptr(GSocket) master = nt_tap_open(outside->bus_name);

    nt_step_edit(window, SPAN_START, 350);
    nt_tap_send(master, "< send 67F 8 2B 12 21 01 BC 02 00 00 >");
    nt_gui_wait_text(window, "Another master is using this node");
    nt_gui_wait_until(nt_step_get(nt_step_config(window), FAULT_DELAY) == 700);
    nt_gui_screenshot("other-master");

    nt_gui_activate(window, "write", NULL);
    nt_gui_wait_text(window, "2 written, not stored");
    ck_assert_int_eq(peek(outside, SPAN_START), 350);
    ck_assert_int_eq(peek(outside, FAULT_DELAY), 700);
    nt_gui_close_window(window);
}

NT_TEST(an_emcy_storm_is_counted_and_the_node_can_still_be_written_to)
{
    g_autoptr(NtOutside) outside = nt_outside_new("ax031701@127", NULL);
    NtWindow *window = nt_gui_open_node(outside->bus_name, 127);
    NtEventLog *log =
        nt_monitor_get_events(nt_workbench_get_monitor(nt_window_get_workbench(window)));
    g_autoptr(GSocket) storm = nt_tap_open(outside->bus_name);
    guint64 n_counted = 0;
    guint n_events = 0;

    nt_step_edit(window, SPAN_START, 350);
    nt_gui_click_text(window, "Start Node");
    nt_gui_activate(window, "write", NULL);
    for (guint i = 0; i < STORM_LENGTH; i++) {
        nt_tap_send(storm,
                    i % 2 ? "< send FF 8 0 0 0 0 0 0 0 0 >" : "< send FF 8 1 F0 1 0 0 0 0 0 >");
        if (i % 200 == 0)
            nt_gui_iterate();
    }
    nt_tap_send(storm, "< send FF 8 10 81 11 0 0 0 0 0 >");
    nt_gui_wait_text(window, "1 written, not stored");

    nt_gui_click_text(window, "Events");
    nt_gui_wait_text(window, "8110h");
    nt_step_screenshots("storm");
    const NtEvent *events = nt_event_log_get_events(log, &n_events);
    for (guint i = 0; i < n_events; i++)
        n_counted += events[i].kind == NT_EVENT_EMCY || events[i].kind == NT_EVENT_EMCY_RESET
                         ? events[i].count
                         : 0;
    ck_assert_uint_eq(n_counted, STORM_LENGTH + 1);
    ck_assert_uint_lt(n_events, STORM_LENGTH / 100);
    nt_gui_close_window(window);
}
