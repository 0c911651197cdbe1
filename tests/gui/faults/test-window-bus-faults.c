/* The window on a bus that fails, and what it puts on the wire by itself. */
#include "app/window/page-stack.h"
#include "cli/cli-helpers.h"
#include "faults/outside.h"
#include "gui/faults/watching.h"

#include <signal.h>

static NtWindow *open_running(const char *bus_name)
{
    NtWindow *window = nt_gui_open_node(bus_name, 127);

    nt_gui_click_text(window, "Start Node");
    nt_gui_wait_until(nt_watch_count_stretches(window) == 1);
    nt_step_edit(window, SPAN_START, 350);
    return window;
}

static void assert_nothing_is_replayed(NtWindow *window, GSocket *tap)
{
    nt_gui_wait_until(nt_watch_banner(window) == NULL);
    nt_step_wait_ready(window);
    nt_gui_wait_text(window, "1 change not on the device");

    g_auto(GStrv) frames = nt_tap_take_frames(tap);
    ck_assert_uint_gt(nt_frames_assert_only_reads(frames), 0);
}

NT_TEST(a_server_that_dies_is_told_of_and_its_successor_gets_no_old_command)
{
    g_auto(NtTestJob) server = nt_test_job_start_simulator(NULL);
    NtWindow *window = open_running(server.bus);
    g_autoptr(GUri) uri = g_uri_parse(server.bus, G_URI_FLAGS_NONE, NULL);
    g_autofree char *port = g_strdup_printf("%d", g_uri_get_port(uri));

    g_action_group_change_action_state(G_ACTION_GROUP(window), "sync-period",
                                       g_variant_new_int32(100));
    nt_watch_pass_ms(window, 1000);
    g_auto(NtTestRun) killed = nt_test_job_end(&server, SIGKILL);
    nt_watch_await_banner(window, "start it again");
    nt_gui_wait_text(window, "Edits are kept until it is back");
    ck_assert(!nt_watch_is_enabled(window, "write"));
    nt_gui_activate(window, "nmt", "start");
    nt_step_answer("is lost", "Close");
    nt_step_screenshots("server-dead");

    g_auto(NtTestJob) successor = nt_test_job_start("sim", "ax031701@127", "--listen", port);
    nt_test_job_await(&successor, "socketcand://");
    g_autoptr(GSocket) tap = nt_tap_open(server.bus);
    assert_nothing_is_replayed(window, tap);

    nt_gui_activate(window, "nmt", "start");
    nt_gui_wait_until(nt_watch_count_stretches(window) == 2);
    nt_watch_pass_ms(window, 1000);
    nt_step_screenshots("server-back");
    nt_gui_close_window(window);
}

NT_TEST(a_server_that_stalls_is_noticed_and_taken_up_again_with_a_gap)
{
    g_auto(NtTestJob) server = nt_test_job_start_simulator(NULL);
    NtWindow *window = open_running(server.bus);

    g_subprocess_send_signal(server.process, SIGSTOP);
    nt_watch_await_banner(window, "has stopped answering");
    ck_assert_uint_eq(nt_watch_count_stretches(window), 1);

    g_subprocess_send_signal(server.process, SIGCONT);
    nt_gui_wait_until(nt_watch_banner(window) == NULL && nt_watch_count_stretches(window) == 2);
    nt_step_wait_ready(window);
    nt_gui_click(nt_gui_wait_name(window, "write_button"));
    nt_gui_wait_text(window, "1 written, not stored");
    nt_gui_close_window(window);
}

static void visit_every_page(NtWindow *window, guint8 node_id, NtLinkState state)
{
    NtSubject *subject = nt_gui_select_node(window, node_id);
    GtkStack *stack = nt_page_stack_get_stack(NT_PAGE_STACK(nt_gui_wait_name(window, "pages")));

    nt_gui_wait_until(nt_device_link_get_state(nt_subject_get_link(subject)) == state);
    for (GtkWidget *page = gtk_widget_get_first_child(GTK_WIDGET(stack)); page != NULL;
         page = gtk_widget_get_next_sibling(page)) {
        gtk_stack_set_visible_child(stack, page);
        nt_gui_settle();
    }
}

NT_TEST(connecting_and_looking_at_every_page_sends_nothing_but_reads)
{
    static const guint8 node_ids[] = {2, 3, 16, 64, 127};
    g_autoptr(NtOutside) outside =
        nt_outside_new("mcan4sg@2,mcb402@3,dat7016@16,chipf40@64,ax031701@127", NULL);
    g_autoptr(GSocket) tap = nt_tap_open(outside->bus_name);
    NtWindow *window = nt_gui_open_node(outside->bus_name, 127);

    for (gsize i = 0; i < G_N_ELEMENTS(node_ids); i++)
        visit_every_page(window, node_ids[i], NT_LINK_READY);
    nt_gui_close_window(window);

    g_auto(GStrv) frames = nt_tap_take_frames(tap);
    ck_assert_uint_gt(nt_frames_assert_only_reads(frames), 127);
}

static void force(NtWindow *window, const char *detailed_action)
{
    g_autofree char *name = NULL;
    g_autoptr(GVariant) target = NULL;

    ck_assert(g_action_parse_detailed_name(detailed_action, &name, &target, NULL));
    g_action_group_activate_action(G_ACTION_GROUP(window), name, target);
}

NT_TEST(listen_only_sends_no_frame_whatever_is_looked_at_or_pressed)
{
    static const char *const actions[] = {
        "scan", "send-sync", "sync-period(100)", "nmt::start", "read-settings", "store", "write",
    };
    g_autoptr(NtOutside) outside = nt_outside_new("ax031701@127", NULL);
    g_autoptr(GSocket) tap = nt_tap_open(outside->bus_name);
    NtWindow *window = nt_gui_open_window();

    force(window, "listen-only");
    nt_gui_activate(window, "connect", outside->bus_name);
    nt_gui_wait_text(window, "Listen only");
    nt_sim_device_set_powered(outside->device, FALSE);
    nt_sim_device_set_powered(outside->device, TRUE);
    nt_gui_select_node(window, 127);
    nt_gui_activate(window, "use-eds", "ax031701");
    visit_every_page(window, 127, NT_LINK_HELD_BACK);
    for (gsize i = 0; i < G_N_ELEMENTS(actions); i++)
        force(window, actions[i]);
    nt_watch_pass_ms(window, 1000);
    nt_gui_close_window(window);

    g_auto(GStrv) frames = nt_tap_take_frames(tap);
    ck_assert(g_strv_contains((const char *const *)frames, "77F#00"));
    ck_assert_uint_eq(nt_frames_assert_only_reads(frames), 0);
}

NT_TEST(a_write_from_the_window_provokes_no_abort)
{
    g_autoptr(NtOutside) outside = nt_outside_new("ax031701@127", NULL);
    NtWindow *window = nt_gui_open_node(outside->bus_name, 127);
    g_autoptr(GSocket) tap = nt_tap_open(outside->bus_name);

    nt_step_edit(window, SPAN_START, 350);
    nt_step_edit(window, TABLE_1_Y(2), 7);
    nt_step_edit(window, NT_ADDRESS(0x1A00, 0), 1);
    nt_gui_click(nt_gui_wait_name(window, "write_button"));
    nt_gui_wait_text(window, "3 written, not stored");
    nt_watch_pass_ms(window, 1500);
    nt_gui_close_window(window);

    g_auto(GStrv) frames = nt_tap_take_frames(tap);
    for (char **frame = frames; *frame != NULL; frame++)
        ck_assert_msg(!g_str_has_prefix(*frame, "5FF#80") && !g_str_has_prefix(*frame, "67F#80"),
                      "%s", *frame);
}
