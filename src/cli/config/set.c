#include "cli/config/assignment.h"
#include "cli/invocation.h"
#include "cli/output.h"
#include "core/config/config-file.h"

#include <glib/gi18n-lib.h>

/* One for a sensor type and its side effects, and one for given values that those have reset. */
#define REHEARSALS 2

static char *node_text;
static char *output;

static const GOptionEntry options[] = {
    {"node", 0, 0, G_OPTION_ARG_FILENAME, &node_text,
     N_("Make the file one for this node, with its default COB-IDs"), "N"},
    {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output, N_("The DCF to write"), "PATH"},
    G_OPTION_ENTRY_NULL,
};

/* A value's sign and unit may depend on another that is given, in whatever order. So they are read
 * by the meanings of a copy, on which each was tried first. */
static NtConfig *rehearse(NtConfig *config, char **assignments, gboolean units)
{
    NtConfig *copy = nt_config_copy(config);

    for (int round = 0; round < REHEARSALS; round++) {
        for (char **text = assignments; *text; text++) {
            NtAddress address;
            const char *value_text;
            g_autoptr(NtValue) value =
                nt_assignment_split(*text, &address, &value_text, NULL)
                    ? nt_assignment_parse_value(copy, address, value_text, units, NULL)
                    : NULL;
            if (value)
                nt_config_set(copy, address, value, NULL);
        }
    }
    return copy;
}

static void clear_setting(gpointer data)
{
    nt_value_unref(((NtSetting *)data)->value);
}

static gboolean assign(NtConfig *config, char **assignments, gboolean units, GError **error)
{
    g_autoptr(NtConfig) rehearsed = rehearse(config, assignments, units);
    g_autoptr(GArray) settings = g_array_new(FALSE, FALSE, sizeof(NtSetting));

    g_array_set_clear_func(settings, clear_setting);
    for (char **text = assignments; *text; text++) {
        NtSetting setting;
        const char *value_text;
        if (!nt_assignment_split(*text, &setting.address, &value_text, error))
            return FALSE;
        setting.value =
            nt_assignment_parse_value(rehearsed, setting.address, value_text, units, error);
        if (!setting.value)
            return FALSE;
        g_array_append_val(settings, setting);
    }
    return nt_config_set_many(config, (NtSetting *)settings->data, settings->len, NULL, error);
}

static void warn_of_violations(NtConfig *config)
{
    NtValueSource values = nt_config_get_source(config);
    g_autoptr(GArray) violations = nt_rules_validate(nt_config_get_rules(config, NULL), &values);

    for (guint i = 0; i < violations->len; i++)
        nt_warn("%s", g_array_index(violations, NtViolation, i).message);
}

static gboolean run(const NtInvocation *invocation, GError **error)
{
    guint8 node_id = 0;

    if (!output)
        return nt_usage_error(error, _("Name the file to write with -o PATH"));
    if (node_text && !nt_node_id_parse(node_text, &node_id, error))
        return nt_as_usage_error(error);

    g_autoptr(NtConfig) opened = nt_open_config(invocation->arguments[0], error);
    if (!opened)
        return FALSE;
    g_autoptr(NtConfig) config =
        nt_config_copy_for_node(opened, node_id ? node_id : nt_config_get_node_id(opened));
    if (!assign(config, invocation->arguments + 1, invocation->units, error))
        return FALSE;
    warn_of_violations(config);
    return nt_config_save_copy(config, output, error);
}

const NtCommand nt_set_command = {
    .name = "set",
    .usage = "FILE [OBJ=VALUE]… -o PATH",
    .summary = N_("Change settings in a file, as the device would"),
    .min_arguments = 1,
    .max_arguments = G_MAXUINT,
    .takes = NT_TAKES_JSON | NT_TAKES_UNITS,
    .options = options,
    .run = run,
};
