/* The real window, in German. */
#include "app/dialogs/help.h"
#include "base/locales.h"
#include "gui/window-harness.h"

#define SPAN_START NT_ADDRESS(0x7148, 1)

static void type_span_start(NtWindow *window, const char *text)
{
    nt_gui_show_page(window, "Objekte");
    nt_gui_enter(nt_gui_wait_name(window, "search"), "7148:1");

    GtkWidget *editor = nt_gui_wait_name(window, "editor");
    nt_gui_wait_text(editor, "7148:01");
    nt_gui_enter(nt_gui_wait_name(editor, "field"), text);
}

static char *read_file(const char *path)
{
    char *text = NULL;

    ck_assert(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

NT_TEST(a_decimal_comma_is_taken_and_the_file_is_saved_as_in_english)
{
    const char *edited = nt_test_scratch_path("edited.dcf");
    const char *expected = nt_test_scratch_path("expected.dcf");
    g_auto(NtTestRun) begun = nt_test_run_cli("set", "ax031701", "1017=500", "-o", edited);
    g_auto(NtTestRun) ended = nt_test_run_cli("set", edited, "7148:01=350", "-o", expected);

    ck_assert_int_eq(begun.status + ended.status, 0);
    nt_test_use_locale("de_DE");
    NtWindow *window = nt_gui_open_file(edited);

    type_span_start(window, "0,35 V");
    nt_gui_wait_text(window, "1 ungespeicherte Änderung");
    nt_gui_screenshot("german-file");
    nt_gui_keys("ctrl+s");
    nt_gui_wait_until(!nt_config_is_modified(nt_subject_get_config(nt_window_get_subject(window))));

    g_autofree char *saved = read_file(edited);
    g_autofree char *in_english = read_file(expected);
    ck_assert(g_str_equal(saved, in_english));
    nt_gui_close_window(window);
}

NT_TEST(names_from_profiles_and_eds_files_are_shown_in_german_and_kept_for_exports)
{
    nt_test_use_locale("de_DE");
    NtWindow *window = nt_gui_open_node("sim:ax031701@127", 127);
    NtSubject *subject = nt_window_get_subject(window);

    nt_gui_show_page(window, "Objekte");
    nt_gui_enter(nt_gui_wait_name(window, "search"), "Table 2 X10");
    nt_gui_wait_text(window, "Tabelle 2 X-Punkte › Tabelle 2 X10");

    type_span_start(window, "0,35");
    nt_gui_click_text(window, "Ins Gerät schreiben");
    nt_gui_wait_until(nt_gui_peek(window, SPAN_START) == 350);

    nt_gui_wait_text(nt_window_get_trend(window), "Eingang 1");
    NtSignal *input = nt_node_find_signal(nt_subject_get_node(subject), NT_ADDRESS(0x7100, 1));
    ck_assert_str_eq(nt_signal_get_label(input), "Eingang 1");
    ck_assert_str_eq(nt_signal_get_plain_label(input), "Input 1");

    g_autofree char *page = nt_help_find_page(NT_HELP_CONNECT);
    g_autofree char *help = read_file(page);
    nt_assert_contains(help, "Einen Adapter verbinden");
    nt_gui_close_window(window);
}
