#include "cli/invocation.h"

#include "cli/interrupt.h"
#include "cli/output.h"

#include <glib/gi18n-lib.h>

#define MAX_TIMEOUT_MS 3600000

gboolean nt_usage_error(GError **error, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_propagate_error(error,
                      g_error_new_valist(G_OPTION_ERROR, G_OPTION_ERROR_FAILED, format, arguments));
    va_end(arguments);
    return FALSE;
}

gboolean nt_as_usage_error(GError **error)
{
    (*error)->domain = G_OPTION_ERROR;
    (*error)->code = G_OPTION_ERROR_BAD_VALUE;
    return FALSE;
}

gboolean nt_option_parse_number(const char *option, const char *text, guint min, guint max,
                                guint *number, GError **error)
{
    guint64 parsed = *number;

    if (text != NULL && !g_ascii_string_to_unsigned(text, 10, min, max, &parsed, NULL))
        return nt_usage_error(error, _("%s takes a whole number from %u to %u, not “%s”"), option,
                              min, max, text);
    *number = parsed;
    return TRUE;
}

typedef struct {
    NtInvocation invocation;
    char *timeout;
    gboolean help;
} Parsed;

static void parsed_clear(Parsed *parsed)
{
    g_strfreev(parsed->invocation.arguments);
    g_free(parsed->invocation.bus);
    g_free(parsed->timeout);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Parsed, parsed_clear)

/* Returns an array of GOptionEntry that ends with a zeroed one. */
static GArray *list_options(const NtCommand *command, Parsed *parsed)
{
    NtInvocation *invocation = &parsed->invocation;
    const struct {
        NtTakes needs;
        GOptionEntry entry;
    } common[] = {
        {NT_TAKES_BUS,
         {"bus", 0, 0, G_OPTION_ARG_FILENAME, &invocation->bus,
          N_("The bus to use; see “nodetune-cli --help”"), "BUS"}},
        {NT_TAKES_TIMEOUT,
         {"timeout", 0, 0, G_OPTION_ARG_FILENAME, &parsed->timeout,
          N_("How long to wait for each answer"), "MS"}},
        {NT_TAKES_UNITS,
         {"units", 0, 0, G_OPTION_ARG_NONE, &invocation->units,
          N_("Use engineering units and names instead of raw values"), NULL}},
        {NT_TAKES_JSON,
         {"json", 0, 0, G_OPTION_ARG_NONE, &invocation->json, N_("Print JSON"), NULL}},
        {0, {"help", 'h', 0, G_OPTION_ARG_NONE, &parsed->help, N_("Show this help"), NULL}},
    };
    GArray *options = g_array_new(TRUE, TRUE, sizeof(GOptionEntry));

    for (const GOptionEntry *own = command->options; own != NULL && own->long_name; own++)
        g_array_append_vals(options, own, 1);
    for (gsize i = 0; i < G_N_ELEMENTS(common); i++) {
        if ((command->takes & common[i].needs) == common[i].needs)
            g_array_append_vals(options, &common[i].entry, 1);
    }
    return options;
}

static gboolean is_option(const char *word)
{
    return word[0] == '-' && word[1] != '\0' && !g_ascii_isdigit(word[1]) && word[1] != '.';
}

static gboolean needs_value(const GOptionEntry *option, const char *word)
{
    for (; option->long_name != NULL; option++) {
        gboolean matches = word[1] == '-' ? g_str_equal(word + 2, option->long_name)
                                          : word[1] == option->short_name && word[2] == '\0';
        if (matches)
            return option->arg != G_OPTION_ARG_NONE;
    }
    return FALSE;
}

/* GOptionContext would take a negative number for an option, so it is given only the options. */
static GStrv separate_options(const GOptionEntry *options, char **words, GStrv *arguments)
{
    g_autoptr(GStrvBuilder) option_words = g_strv_builder_new();
    g_autoptr(GStrvBuilder) others = g_strv_builder_new();

    g_strv_builder_add(option_words, NT_PROGRAM);
    for (; *words != NULL && !g_str_equal(*words, "--"); words++) {
        g_strv_builder_add(is_option(*words) ? option_words : others, *words);
        if (is_option(*words) && needs_value(options, *words) && words[1] != NULL)
            g_strv_builder_add(option_words, *++words);
    }
    if (*words != NULL)
        g_strv_builder_addv(others, (const char **)words + 1);

    *arguments = g_strv_builder_end(others);
    return g_strv_builder_end(option_words);
}

static void print_help(const NtCommand *command, const GOptionEntry *option)
{
    printf(_("Usage: %s %s [OPTION…] %s\n"), NT_PROGRAM, command->name, command->usage);
    printf("\n%s\n", _(command->summary));
    if (command->details != NULL)
        printf("\n%s\n", _(command->details));
    printf("\n%s\n", _("Options:"));

    for (; option->long_name != NULL; option++) {
        const char *value = option->arg_description != NULL ? option->arg_description : "";
        g_autofree char *name = g_strdup_printf("--%s %s", option->long_name, value);

        if (option->short_name != 0)
            printf("  -%c, %-18s %s\n", option->short_name, name, _(option->description));
        else
            printf("      %-18s %s\n", name, _(option->description));
    }
}

static gboolean check_argument_count(const NtCommand *command, GStrv arguments, GError **error)
{
    guint count = g_strv_length(arguments);

    if (count < command->min_arguments)
        return nt_usage_error(error, _("“%s” needs %s"), command->name, command->usage);
    if (count > command->max_arguments)
        return nt_usage_error(error, _("“%s” is one argument too many"),
                              arguments[command->max_arguments]);
    return TRUE;
}

gboolean nt_invoke(const NtCommand *command, char **words, GError **error)
{
    g_auto(Parsed) parsed = {0};
    NtInvocation *invocation = &parsed.invocation;
    g_autoptr(GArray) option_array = list_options(command, &parsed);
    const GOptionEntry *options = &g_array_index(option_array, GOptionEntry, 0);
    g_auto(GStrv) option_words = separate_options(options, words, &invocation->arguments);
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);

    /* GLib's own help turns what the locale lacks into question marks. */
    g_option_context_set_help_enabled(context, FALSE);
    g_option_context_add_main_entries(context, options, NULL);
    if (!g_option_context_parse_strv(context, &option_words, error))
        return FALSE;
    if (parsed.help) {
        print_help(command, options);
        return TRUE;
    }
    if (!check_argument_count(command, invocation->arguments, error) ||
        !nt_option_parse_number("--timeout", parsed.timeout, 1, MAX_TIMEOUT_MS,
                                &invocation->timeout_ms, error))
        return FALSE;

    if (command->takes & NT_TAKES_BUS)
        invocation->interrupted = nt_interrupt_catch();
    return command->run(invocation, error);
}
