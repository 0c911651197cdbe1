#include "cli/invocation.h"
#include "cli/output.h"
#include "core/base/locale.h"

#include <glib/gi18n-lib.h>
#include <signal.h>

enum {
    STATUS_DONE,
    STATUS_FAILED,
    STATUS_WRONG_USAGE,
};

/* clang-format off */
static const NtCommand *const commands[] = {
    &nt_interfaces_command,
    &nt_scan_command,
    &nt_read_command,
    &nt_write_command,
    &nt_nmt_command,
    &nt_monitor_command,
    &nt_decode_command,
    &nt_inspect_command,
    &nt_check_command,
    &nt_set_command,
    &nt_preview_command,
    &nt_dump_command,
    &nt_diff_command,
    &nt_apply_command,
    &nt_store_command,
    &nt_restore_command,
    &nt_lss_command,
    &nt_sim_command,
};
/* clang-format on */

static void print_help(FILE *stream)
{
    fprintf(stream, _("Usage: %s COMMAND [OPTION…] [ARGUMENT…]\n"), NT_PROGRAM);
    fprintf(stream, "\n%s\n\n%s\n", _("Monitors and configures CANopen devices."), _("Commands:"));
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++)
        fprintf(stream, "  %-12s%s\n", commands[i]->name, _(commands[i]->summary));

    fprintf(stream, "\n%s\n%s\n",
            _("Buses, for --bus (by default, the only CAN interface that is up):\n"
              "  can0                            A SocketCAN interface\n"
              "  sim:                            The simulated demo network\n"
              "  sim:DEVICE@NODE,…               Simulated devices, by name or EDS file\n"
              "  socketcand://HOST[:PORT]/IFACE  A bus on another machine\n"),
            _("NODE is decimal or 0x…. OBJ is hexadecimal INDEX[:SUB], such as 1018:01.\n"
              "“nodetune-cli COMMAND --help” lists a command's options."));
}

static const NtCommand *find_command(const char *name)
{
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
        if (g_str_equal(name, commands[i]->name))
            return commands[i];
    }
    return NULL;
}

static gboolean run_without_command(const char *word, GError **error)
{
    if (g_str_equal(word, "--help") || g_str_equal(word, "-h") || g_str_equal(word, "help"))
        print_help(stdout);
    else if (g_str_equal(word, "--version"))
        printf("%s %s\n", NT_PROGRAM, NT_VERSION);
    else if (word[0] == '-')
        return nt_usage_error(error, _("Name a command first; options such as %s follow it"), word);
    else
        return nt_usage_error(error, _("“%s” is not a command"), word);
    return TRUE;
}

static int report(const GError *error, const NtCommand *command)
{
    gboolean cancelled = g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    nt_tell("%s", cancelled ? _("Interrupted") : error->message);
    if (error->domain != G_OPTION_ERROR)
        return STATUS_FAILED;

    g_autofree char *call = g_strjoin(" ", NT_PROGRAM, command ? command->name : NULL, NULL);
    fprintf(stderr, _("Try “%s --help”.\n"), call);
    return STATUS_WRONG_USAGE;
}

int main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;

    nt_locale_init();
    nt_locale_keep_names();
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    if (argc < 2) {
        print_help(stderr);
        return STATUS_WRONG_USAGE;
    }

    const NtCommand *command = find_command(argv[1]);
    gboolean done = command != NULL ? nt_invoke(command, argv + 2, &error)
                                    : run_without_command(argv[1], &error);
    if (error == NULL)
        nt_output_flush(stdout, &error);

    if (error != NULL)
        return report(error, command);
    return done ? STATUS_DONE : STATUS_FAILED;
}
