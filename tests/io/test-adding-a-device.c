/* Follows docs/devices.md, with the files and the commands that are printed there. */
#include "core/dictionary/library.h"
#include "core/io/channels.h"
#include "support/test.h"

#define FENCE "```"
#define PROMPT "$ nodetune-cli "

/* The contents of the first block that starts like this. */
static char *take_block(const char *language, const char *start)
{
    g_autofree char *fence = g_strconcat(FENCE, language, "\n", NULL);
    g_autofree char *opening = g_strconcat(fence, start, NULL);
    g_autofree char *page = NULL;

    ck_assert(g_file_get_contents(nt_test_source_path("docs/devices.md"), &page, NULL, NULL));
    const char *at = strstr(page, opening);
    ck_assert_ptr_nonnull(at);
    at += strlen(fence);
    return g_strndup(at, strstr(at, FENCE) - at);
}

static void install(const char *name, const char *first_line)
{
    const char *folder = nt_library_get_user_folder(nt_library_get_default());
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autofree char *text = take_block("ini", first_line);

    ck_assert_int_eq(g_mkdir_with_parents(folder, 0700), 0);
    ck_assert(g_file_set_contents(path, text, -1, NULL));
}

static void install_both(void)
{
    install("tank2.eds", "; tank2.eds");
    install("tank2.profile", "# tank2.profile");
}

NT_TEST(the_page_s_commands_print_what_it_says)
{
    g_autofree char *session = take_block("console", PROMPT);
    g_auto(GStrv) commands = g_strsplit(session, PROMPT, -1);

    install_both();
    ck_assert_uint_gt(g_strv_length(commands), 3);
    for (guint i = 1; commands[i] != NULL; i++) {
        g_auto(GStrv) halves = g_strsplit(commands[i], "\n", 2);
        g_autofree char *program = g_shell_quote(nt_test_build_path("nodetune-cli"));
        g_autofree char *line = g_strconcat(program, " ", halves[0], NULL);
        g_auto(GStrv) argv = NULL;

        ck_assert(g_shell_parse_argv(line, NULL, &argv, NULL));
        g_auto(NtTestRun) run = nt_test_run((const char *const *)argv);
        ck_assert_msg(run.status == 0, "%s: %s", halves[0], run.err);
        ck_assert_str_eq(run.out, halves[1]);
    }
}

NT_TEST(the_page_s_device_has_its_channels_and_faults)
{
    guint n_channels = 0;

    install_both();
    g_autoptr(NtDatasheet) datasheet = nt_library_load(nt_library_get_default(), "tank2", NULL);
    g_autoptr(NtIo) io = nt_io_new(datasheet, NULL);
    const NtIoChannel *channels = nt_io_get_channels(io, NT_IO_ANALOG_INPUT, &n_channels);
    g_autofree char *fault = nt_profile_describe_emcy(nt_datasheet_get_profile(datasheet), 0x5030,
                                                      (const guint8[]){2}, 1, NULL);

    ck_assert_uint_eq(n_channels, 2);
    ck_assert_str_eq(channels[1].label, "Tank 2 level");
    ck_assert_str_eq(fault, "Probe 2 is dry");
}
