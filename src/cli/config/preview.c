#include "core/tuning/preview.h"
#include "cli/config/assignment.h"
#include "cli/config/preview-io.h"
#include "cli/invocation.h"
#include "cli/log-input.h"
#include "cli/preview-log.h"
#include "cli/rows.h"
#include "core/base/error.h"

#include <glib/gi18n-lib.h>

#define DEFAULT_AFTER_MS 100

static GStrv inputs;
static GStrv former;
static char *after_text;
static NtPreviewLogOptions recorded;

static const GOptionEntry options[] = {
    {"input", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &inputs,
     N_("The value of an input, such as 7100:01=2500; those not given are 0"), "OBJ=VALUE"},
    {"since", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &former,
     N_("What an I/O module last sent; adds whether it sends again, and why"), "OBJ=VALUE"},
    {"after", 0, 0, G_OPTION_ARG_FILENAME, &after_text,
     N_("Hold the inputs for this long (default 100)"), "MS"},
    {"log", 0, 0, G_OPTION_ARG_FILENAME, &recorded.log,
     N_("Take the inputs from a recording, and print the outputs as CSV"), "LOG"},
    {"node", 0, 0, G_OPTION_ARG_FILENAME, &recorded.node, N_("The node whose inputs were recorded"),
     "N"},
    {"eds", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &recorded.assignments,
     N_("Decode the recorded node by this file"), "NODE=FILE"},
    NT_CHANNEL_OPTION_ENTRY(recorded.channel),
    G_OPTION_ENTRY_NULL,
};

static const NtColumn columns[] = {{"object", N_("OBJECT")}, {"value", N_("VALUE")}};

static gboolean set_input(NtPreview *preview, NtConfig *config, const char *text, gboolean units,
                          GError **error)
{
    NtAddress address;
    const char *value_text;
    NtMeaning meaning;

    if (!nt_assignment_split(text, &address, &value_text, error))
        return FALSE;
    g_autoptr(NtValue) value = nt_assignment_parse_value(config, address, value_text, units, error);
    if (!value)
        return FALSE;
    nt_config_describe(config, address, &meaning);
    return nt_preview_set_input(preview, address, nt_meaning_get_raw(&meaning, value), error);
}

static void add_output(NtRows *rows, const NtPreview *preview, NtConfig *config, NtAddress address,
                       const NtInvocation *invocation)
{
    NtMeaning meaning;
    double raw;

    nt_config_describe(config, address, &meaning);
    g_autoptr(NtValue) value = NULL;
    if (nt_preview_get_output(preview, address, &raw))
        value = invocation->units ? nt_meaning_new_value(&meaning, raw, NULL)
                                  : nt_value_new_number(meaning.read_as, raw, NULL);
    nt_rows_add_address(rows, address);
    if (value)
        nt_rows_add_value(rows, value, invocation->units ? &meaning : NULL);
    else
        nt_rows_add_text(rows, invocation->json ? NULL : "n/a");
}

static gboolean check_options(GError **error)
{
    if (recorded.log && (inputs || after_text))
        return nt_usage_error(error, _("--log does not go with --input or --after"));
    if (!recorded.log && (recorded.node || recorded.assignments || recorded.channel))
        return nt_usage_error(error, _("--node, --eds and --channel go only with --log"));
    return TRUE;
}

static gboolean run(const NtInvocation *invocation, GError **error)
{
    const char *file = invocation->arguments[0];
    guint after_ms = DEFAULT_AFTER_MS;

    if (!check_options(error) ||
        !nt_option_parse_number("--after", after_text, 0, G_MAXINT32, &after_ms, error))
        return FALSE;
    g_autoptr(NtConfig) config = nt_open_config(file, error);
    NtRules *rules = config ? nt_config_get_rules(config, error) : NULL;
    if (!rules)
        return FALSE;

    g_autoptr(NtPreview) preview = nt_preview_new(nt_rules_get_layout(rules));
    g_autoptr(GArray) outputs = nt_preview_list_outputs(preview);
    g_autoptr(NtIo) io = nt_io_new(nt_config_get_datasheet(config), error);
    if (!io)
        return FALSE;
    if (outputs->len == 0 && !nt_io_is_empty(io))
        return nt_preview_io(io, config, (const char *const *)inputs, (const char *const *)former,
                             invocation, error);
    if (former) {
        g_set_error(error, NT_ERROR, NT_ERROR_WRONG_KIND,
                    _("--since is for I/O modules, and %s is none."), file);
        return FALSE;
    }
    if (outputs->len == 0) {
        g_set_error(error, NT_ERROR, NT_ERROR_WRONG_KIND,
                    _("%s has no function blocks that its profile describes, so there is nothing "
                      "to preview."),
                    file);
        return FALSE;
    }
    if (recorded.log)
        return nt_preview_log(&recorded, invocation, config, preview, error);

    for (char **text = inputs; text && *text; text++) {
        if (!set_input(preview, config, *text, invocation->units, error))
            return FALSE;
    }
    nt_preview_hold(preview, after_ms);

    g_autoptr(NtRows) rows = nt_rows_new(columns, G_N_ELEMENTS(columns));
    for (guint i = 0; i < outputs->len; i++)
        add_output(rows, preview, config, g_array_index(outputs, NtAddress, i), invocation);
    nt_rows_print(rows, invocation->json);
    return TRUE;
}

const NtCommand nt_preview_command = {
    .name = "preview",
    .usage = "FILE",
    .summary = N_("Compute the outputs that a configuration gives for some inputs"),
    .min_arguments = 1,
    .max_arguments = 1,
    .takes = NT_TAKES_JSON | NT_TAKES_UNITS,
    .options = options,
    .run = run,
};
