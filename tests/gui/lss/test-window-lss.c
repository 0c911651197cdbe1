/* Changing a node ID and a bit rate in the real window. */
#include "app/lss/lss-dialog.h"
#include "cli/cli-helpers.h"
#include "commission/lss-rig.h"
#include "core/monitor/note.h"
#include "gui/window-harness.h"

#define ONLY_DEVICE "only device with LSS"

static GtkWidget *open_dialog(NtWindow *window, const char *action)
{
    nt_gui_activate(window, action, NULL);
    nt_gui_wait_until(nt_gui_find_type(NULL, NT_TYPE_LSS_DIALOG) != NULL);
    nt_gui_settle();
    return nt_gui_find_type(NULL, NT_TYPE_LSS_DIALOG);
}

static void close_dialog(GtkWidget *dialog)
{
    nt_gui_click(nt_gui_wait_name(dialog, "close"));
    nt_gui_wait_until(nt_gui_find_type(NULL, NT_TYPE_LSS_DIALOG) == NULL);
}

static void type_node_id(GtkWidget *dialog, const char *text)
{
    nt_gui_click(gtk_editable_get_delegate(GTK_EDITABLE(nt_gui_wait_name(dialog, "node_id"))));
    nt_gui_keys("ctrl+a");
    nt_gui_type(text);
    nt_gui_settle();
}

static gboolean can_change(GtkWidget *dialog)
{
    nt_gui_settle();
    return gtk_widget_get_sensitive(nt_gui_wait_name(dialog, "change"));
}

static NtWindow *open_valves(const char *format)
{
    g_autoptr(GString) bus = g_string_new(format);

    g_string_replace(bus, "valve", NT_TEST_VALVE_EDS, 0);
    return nt_gui_open_node(bus->str, 127);
}

static guint8 get_shown_id(NtWindow *window)
{
    return nt_subject_get_node_id(nt_window_get_subject(window));
}

NT_TEST(the_demos_ax031701_gets_a_new_id_and_rate_and_is_shown_there)
{
    NtWindow *window = nt_gui_open_node("sim:", 127);
    NtWorkbench *workbench = nt_window_get_workbench(window);

    nt_gui_wait_until(!nt_workbench_is_scanning(workbench));
    GtkWidget *dialog = open_dialog(window, "change-node-id");
    ck_assert(!can_change(dialog));
    type_node_id(dialog, "80");
    nt_gui_choose(nt_gui_wait_name(dialog, "bit_rate"), "250 kbit/s");
    nt_gui_wait_text(dialog, "are on this bus too");
    nt_gui_wait_text(dialog, "would be left at the old bit rate");
    ck_assert(!can_change(dialog));
    nt_gui_click(nt_gui_wait_name(dialog, "global"));
    ck_assert(can_change(dialog));
    nt_gui_screenshot("lss-form");

    nt_gui_click(nt_gui_wait_name(dialog, "change"));
    nt_gui_wait_text(dialog, "Node 80 at 250 kbit/s");
    nt_gui_screenshot("lss-done");
    close_dialog(dialog);

    ck_assert_uint_eq(get_shown_id(window), 80);
    ck_assert_ptr_null(nt_workbench_find_node(workbench, 127));
    nt_gui_wait_text(nt_gui_wait_name(window, "bus_picker"), "250 kbit/s");
    nt_gui_wait_until(nt_subject_get_config(nt_window_get_subject(window)) != NULL);
    ck_assert_int_eq(nt_gui_peek(window, NT_ADDRESS(0x1800, 1)) & 0x7FF, 0x1D0);
    nt_gui_close_window(window);
}

static void count_note(const NtNote *note, gpointer count)
{
    *(guint *)count += note->kind == NT_NOTE_STATUS && note->node_id == 127;
}

NT_TEST(unstored_settings_are_warned_of_and_the_old_id_is_not_missed)
{
    NtWindow *window = nt_gui_open_node("sim:ax031701@127", 127);
    NtMonitor *monitor = nt_workbench_get_monitor(nt_window_get_workbench(window));
    guint n_notes = 0;

    ck_assert(nt_config_set_number(nt_subject_get_config(nt_window_get_subject(window)),
                                   NT_ADDRESS(0x1017, 0), 1000, NULL));
    nt_gui_activate(window, "write", NULL);
    nt_gui_wait_name(window, "written");

    GtkWidget *dialog = open_dialog(window, "change-node-id");
    nt_gui_wait_text(dialog, "1 written setting is not stored");
    type_node_id(dialog, "20");
    nt_gui_click(nt_gui_wait_name(dialog, "global"));
    nt_gui_click(nt_gui_wait_name(dialog, "change"));
    close_dialog(dialog);

    gint64 missed_us = nt_monitor_get_now_us(monitor) + 3 * G_TIME_SPAN_SECOND;
    nt_gui_wait_until(nt_monitor_get_now_us(monitor) > missed_us);
    nt_gui_activate(window, "show-events", NULL);
    nt_gui_wait_text(window, "Boot-up");
    ck_assert_ptr_null(nt_gui_find_text(window, "Heartbeat lost"));
    nt_monitor_list_notes(monitor, count_note, &n_notes);
    ck_assert_uint_eq(n_notes, 0);
    nt_gui_close_window(window);
}

NT_TEST(a_taken_id_is_refused_as_it_is_typed)
{
    NtWindow *window = open_valves("sim:ax031701@127,valve@5");

    nt_gui_wait_until(nt_workbench_find_node(nt_window_get_workbench(window), 5) != NULL);
    nt_gui_set_dark(TRUE);
    GtkWidget *dialog = open_dialog(window, "change-node-id");
    nt_gui_click(nt_gui_wait_name(dialog, "global"));
    type_node_id(dialog, "5");
    nt_gui_wait_text(dialog, "Node ID 5 is taken");
    ck_assert(!can_change(dialog));
    nt_gui_screenshot("lss-taken");
    type_node_id(dialog, "200");
    nt_gui_wait_text(dialog, "from 1 to 127");
    ck_assert(!can_change(dialog));

    nt_gui_keys("Escape");
    nt_gui_wait_until(nt_gui_find_type(NULL, NT_TYPE_LSS_DIALOG) == NULL);
    nt_gui_close_window(window);
}

NT_TEST(a_device_with_switches_says_so_instead)
{
    NtWindow *window = nt_gui_open_node("sim:dat7016@16", 16);
    GtkWidget *dialog = open_dialog(window, "change-node-id");

    nt_gui_wait_text(dialog, "DIP switches");
    ck_assert_ptr_null(nt_gui_find_name(dialog, "change"));
    nt_gui_screenshot("lss-switches");
    close_dialog(dialog);
    nt_gui_close_window(window);
}

NT_TEST(an_unconfigured_device_is_found_and_given_a_free_id_by_keyboard)
{
    NtWindow *window = open_valves("sim:ax031701@127,generic/cia301@1,valve@255");
    GtkWidget *dialog = open_dialog(window, "find-unconfigured");

    nt_gui_wait_text(dialog, NT_TEST_VALVE "100255");
    nt_gui_screenshot("lss-found");
    nt_gui_click_text(dialog, NT_TEST_VALVE "100255");
    nt_gui_wait_name(dialog, "node_id");
    ck_assert_ptr_null(nt_gui_find_name(dialog, "global"));
    nt_gui_keys("Return");
    nt_gui_wait_text(dialog, "Node 2 at 125 kbit/s");
    nt_gui_keys("Return");
    nt_gui_wait_until(nt_gui_find_type(NULL, NT_TYPE_LSS_DIALOG) == NULL);
    ck_assert_uint_eq(get_shown_id(window), 2);
    nt_gui_close_window(window);
}

NT_TEST(a_device_is_named_by_its_identity)
{
    NtWindow *window = open_valves("sim:ax031701@127,valve@5");
    GtkWidget *dialog = open_dialog(window, "find-unconfigured");

    nt_gui_wait_text(dialog, "No device without a node ID answers");
    nt_gui_enter(nt_gui_wait_name(dialog, "identity"), "1:2:3");
    nt_gui_wait_text(dialog, "is not an identity");
    nt_gui_enter(nt_gui_wait_name(dialog, "identity"), NT_TEST_VALVE "100005");
    type_node_id(dialog, "6");
    nt_gui_keys("Return");
    nt_gui_wait_text(dialog, "Node 6 at 125 kbit/s");
    close_dialog(dialog);
    ck_assert_uint_eq(get_shown_id(window), 6);
    ck_assert_ptr_null(nt_workbench_find_node(nt_window_get_workbench(window), 5));
    nt_gui_close_window(window);
}

NT_TEST(a_failure_says_where_the_device_is_and_leads_back)
{
    NtWindow *window = nt_gui_open_node("sim:ax031701@127", 127);

    nt_sim_device_set_options(nt_subject_get_sim_device(nt_window_get_subject(window)),
                              NT_SIM_LSS_CANNOT_STORE);
    GtkWidget *dialog = open_dialog(window, "change-node-id");
    nt_gui_click(nt_gui_wait_name(dialog, "global"));
    type_node_id(dialog, "9");
    nt_gui_keys("Return");
    nt_gui_wait_text(dialog, "now answers as node 127 at 125 kbit/s");
    nt_gui_screenshot("lss-failed");
    nt_gui_click(nt_gui_wait_name(dialog, "back"));
    ck_assert(!can_change(dialog));
    ck_assert_uint_eq(get_shown_id(window), 127);
    nt_gui_close_window(window);
}

NT_TEST(closing_the_window_during_a_search_is_safe)
{
    NtWindow *window = open_valves("sim:ax031701@127,valve@255");

    nt_gui_wait_text(open_dialog(window, "find-unconfigured"), "Looking for devices");
    nt_gui_close_window(window);
    ck_assert_ptr_null(nt_gui_find_type(NULL, NT_TYPE_LSS_DIALOG));
}

/* The long switch delay of this profile keeps the pause on screen. */
NT_TEST(over_socketcand_it_shows_the_command_and_goes_on)
{
    g_autofree char *folder = g_build_filename(g_get_user_data_dir(), "nodetune", "devices", NULL);
    g_autofree char *path = g_build_filename(folder, "ax031701.profile", NULL);

    g_mkdir_with_parents(folder, 0700);
    g_file_set_contents(path, "[Profile]\nFormat=1\nExtends=ax031701\n[LSS]\nSwitchDelay=3000\n",
                        -1, NULL);
    g_auto(NtTestJob) sim = nt_test_job_start_simulator(NULL);
    NtWindow *window = nt_gui_open_node(sim.bus, 127);
    GtkWidget *dialog = open_dialog(window, "change-node-id");

    nt_gui_choose(nt_gui_wait_name(dialog, "bit_rate"), "500 kbit/s");
    nt_gui_click(nt_gui_wait_name(dialog, "global"));
    nt_gui_click(nt_gui_wait_name(dialog, "change"));
    nt_gui_wait_text(dialog, "type can bitrate 500000");
    nt_gui_screenshot("lss-paused");

    /* The device has changed its rate and stored nothing yet, so the window has to stay. */
    gtk_window_close(GTK_WINDOW(window));
    nt_gui_wait_text(NULL, "A Device Is Being Changed");
    ck_assert(gtk_widget_get_visible(GTK_WIDGET(window)));
    nt_gui_wait_text(dialog, "Node 127 at 500 kbit/s");
    nt_gui_close_window(window);
}
