#include "cli/config/assignment.h"

#include "cli/invocation.h"
#include "cli/output.h"
#include "core/base/error.h"
#include "core/dictionary/library.h"

#include <glib/gi18n-lib.h>

static gboolean has_unreadable_part(const NtDatasheet *datasheet)
{
    guint count;
    const NtProblem *problems = nt_eds_get_problems(nt_datasheet_get_eds(datasheet), &count);

    for (guint i = 0; i < count; i++) {
        if (problems[i].severity == NT_SEVERITY_ERROR)
            return TRUE;
    }
    const NtEntry *entries =
        nt_dictionary_get_entries(nt_datasheet_get_dictionary(datasheet), &count);
    for (guint i = 0; i < count; i++) {
        if (entries[i].configured.unreadable)
            return TRUE;
    }
    return FALSE;
}

NtConfig *nt_open_config(const char *file, GError **error)
{
    g_autoptr(NtDatasheet) datasheet = nt_library_load(nt_library_get_default(), file, error);
    if (!datasheet)
        return NULL;

    if (has_unreadable_part(datasheet))
        nt_warn(_("Some settings in %s cannot be read, as “nodetune-cli check” shows."), file);
    return nt_config_new(datasheet, 0);
}

gboolean nt_assignment_split(const char *text, NtAddress *address, const char **value_text,
                             GError **error)
{
    const char *equals = strchr(text, '=');
    if (!equals) {
        nt_usage_error(error, _("“%s” is not of the form OBJ=VALUE, as in 1017=500"), text);
        return FALSE;
    }

    g_autofree char *object = g_strndup(text, equals - text);
    *value_text = equals + 1;
    return nt_address_parse(object, address, error) || nt_as_usage_error(error);
}

NtValue *nt_assignment_parse_value(NtConfig *config, NtAddress address, const char *text,
                                   gboolean units, GError **error)
{
    NtMeaning meaning;

    if (!nt_dictionary_find(nt_config_get_dictionary(config), address)) {
        g_set_error(
            error, NT_ERROR, NT_ERROR_NOT_FOUND,
            _("The file has no object %04X:%02X. “nodetune-cli inspect” lists its objects."),
            NT_ADDRESS_ARGS(address));
        return NULL;
    }
    nt_config_describe(config, address, &meaning);

    /* Where the profile reads a number with another sign than the EDS, both spellings name it. */
    NtValue *value =
        !units && meaning.read_as != meaning.type ? nt_value_parse(meaning.type, text, NULL) : NULL;
    if (!value)
        value = units ? nt_meaning_parse(&meaning, text, error)
                      : nt_value_parse(meaning.read_as, text, error);
    if (!value)
        g_prefix_error(error, "%s (" NT_ADDRESS_FORMAT "): ", meaning.label,
                       NT_ADDRESS_ARGS(address));
    return value;
}
