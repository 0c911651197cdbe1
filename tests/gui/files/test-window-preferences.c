#include "app/preferences/preferences.h"
#include "core/base/input-limits.h"
#include "gui/files/steps.h"

#define ABSENT_NODE 99

static GtkWidget *open_dialog(void)
{
    nt_gui_keys("ctrl+comma");
    return nt_step_dialog("Follow the Desktop");
}

NT_TEST(the_style_is_chosen_in_the_dialog_and_kept_in_the_settings)
{
    NtWindow *window = nt_gui_open_window();
    GtkWidget *dialog = open_dialog();

    nt_gui_screenshot("preferences");
    nt_gui_choose(nt_gui_find_name(dialog, "color_scheme"), "Dark");
    nt_gui_wait_until(adw_style_manager_get_dark(adw_style_manager_get_default()));
    nt_gui_settle();
    nt_gui_screenshot("preferences-dark");

    g_autofree char *kept = g_settings_get_string(nt_preferences_get(), "color-scheme");
    ck_assert_str_eq(kept, "dark");
    nt_gui_close_window(window);
}

static char *describe_timeout(NtWindow *window)
{
    NtSession *session = nt_workbench_get_session(nt_window_get_workbench(window));
    NtSdoRequest request = {.node_id = ABSENT_NODE, .address = NT_ADDRESS(0x1000, 0)};
    g_autoptr(GError) error = NULL;

    ck_assert_ptr_null(nt_client_read(nt_session_get_client(session), &request, NULL, &error));
    return g_strdup(error->message);
}

NT_TEST(a_timeout_that_is_typed_holds_for_the_open_bus_and_the_next)
{
    NtWindow *window = nt_gui_open_node(AX031701, 127);
    NtWorkbench *workbench = nt_window_get_workbench(window);
    GtkWidget *dialog = open_dialog();

    gtk_editable_set_text(GTK_EDITABLE(nt_gui_find_name(dialog, "sdo_timeout")), "730");
    gtk_window_close(GTK_WINDOW(dialog));
    nt_gui_settle();
    g_autofree char *now = describe_timeout(window);
    nt_assert_contains(now, "730 ms");

    nt_workbench_reconnect(workbench, FALSE);
    nt_gui_wait_until(nt_workbench_get_session(workbench) != NULL);
    g_autofree char *later = describe_timeout(window);
    nt_assert_contains(later, "730 ms");
    nt_gui_close_window(window);
}

NT_TEST(the_history_of_a_bus_stays_within_the_chosen_memory)
{
    NtWindow *window = nt_gui_open_window();
    NtWorkbench *workbench = nt_window_get_workbench(window);

    g_settings_set_uint(nt_preferences_get(), "history-memory", 32);
    nt_gui_activate(window, "connect", AX031701);
    nt_gui_wait_until(nt_workbench_get_session(workbench) != NULL);

    /* 48 MB of samples. */
    NtHistoryPool *pool = nt_monitor_get_history_pool(nt_workbench_get_monitor(workbench));
    g_autoptr(NtHistory) history = nt_history_new(pool);
    for (gint64 i = 0; i < 3000000; i++)
        nt_history_append(history, i, 0.1);
    ck_assert_uint_le(nt_history_pool_get_used_bytes(pool), 32 * NT_MIB);
    ck_assert_uint_gt(nt_history_pool_get_used_bytes(pool), 8 * NT_MIB);
    nt_gui_close_window(window);
}

NT_TEST(the_defaults_are_the_cores)
{
    g_autoptr(GVariant) timeout = g_settings_get_default_value(nt_preferences_get(), "sdo-timeout");
    g_autoptr(GVariant) memory =
        g_settings_get_default_value(nt_preferences_get(), "history-memory");

    ck_assert_uint_eq(g_variant_get_uint32(timeout), NT_SDO_DEFAULT_TIMEOUT_MS);
    ck_assert_uint_eq(g_variant_get_uint32(memory) * NT_MIB, NT_HISTORY_DEFAULT_CAP);
}

static void install_schema(const char *text)
{
    nt_test_write_file("schemas/installed.gschema.xml", text);
    g_auto(NtTestRun) run =
        nt_test_run_args("glib-compile-schemas", "--strict", nt_test_scratch_path("schemas"));
    ck_assert_int_eq(run.status, 0);
    g_setenv("GSETTINGS_SCHEMA_DIR", nt_test_scratch_path("schemas"), TRUE);
}

NT_TEST(an_administrators_default_counts)
{
    g_autofree char *text = NULL;

    g_file_get_contents(nt_test_source_path("data/" NT_APP_ID ".gschema.xml"), &text, NULL, NULL);
    nt_test_write_file("schemas/site.gschema.override", "[" NT_APP_ID "]\nreopen=false\n");
    install_schema(text);
    ck_assert(!nt_preferences_should_reopen());
}

NT_TEST(an_installed_schema_that_lacks_keys_is_passed_over)
{
    install_schema("<schemalist><schema id='" NT_APP_ID "' path='/app/nodetune/Nodetune/'>"
                   "<key name='reopen' type='b'><default>false</default></key>"
                   "</schema></schemalist>");
    ck_assert(nt_preferences_should_reopen());
    ck_assert_uint_eq(g_settings_get_uint(nt_preferences_get(), "sdo-timeout"), 500);
}
