#include "cli/invocation.h"
#include "cli/output.h"
#include "cli/rows.h"
#include "core/dictionary/library.h"

#include <glib/gi18n-lib.h>

static char *node_text;

static const GOptionEntry options[] = {
    {"node", 0, 0, G_OPTION_ARG_FILENAME, &node_text, N_("The node ID that $NODEID stands for"),
     "N"},
    G_OPTION_ENTRY_NULL,
};

static const NtColumn columns[] = {
    {"object", N_("OBJECT")}, {"type", N_("TYPE")}, {"access", N_("ACCESS")},
    {"value", N_("VALUE")},   {"name", N_("NAME")},
};

static void add_value(NtRows *rows, const NtEntry *entry, guint8 node_id, const NtMeaning *meaning)
{
    const NtStated *stated = entry->configured.value ? &entry->configured : &entry->default_value;
    g_autoptr(NtValue) value = nt_stated_resolve(stated, node_id);

    if (value != NULL && stated->adds_node_id && node_id == 0) {
        g_autofree char *formula =
            g_strdup_printf("$NODEID+0x%" G_GINT64_MODIFIER "X", nt_value_get_int(value));
        nt_rows_add_text(rows, formula);
    } else {
        nt_rows_add_value(rows, value, meaning);
    }
}

static gboolean run(const NtInvocation *invocation, GError **error)
{
    const char *file = invocation->arguments[0];
    guint8 node_id = 0;

    if (node_text != NULL && !nt_node_id_parse(node_text, &node_id, error))
        return nt_as_usage_error(error);

    g_autoptr(NtDatasheet) datasheet = nt_library_load(nt_library_get_default(), file, error);
    if (datasheet == NULL)
        return FALSE;

    NtDictionary *dictionary = nt_datasheet_get_dictionary(datasheet);
    if (node_id == 0)
        node_id = nt_dictionary_get_info(dictionary)->node_id;

    g_autoptr(NtRows) rows = nt_rows_new(columns, G_N_ELEMENTS(columns));
    guint count = 0;
    const NtEntry *entries = nt_dictionary_get_entries(dictionary, &count);
    for (const NtEntry *entry = entries; entry < entries + count; entry++) {
        NtMeaning meaning;

        if (invocation->units)
            nt_datasheet_describe(datasheet, entry, NULL, &meaning);
        nt_rows_add_address(rows, entry->address);
        nt_rows_add_text(rows, nt_data_type_name(entry->type));
        nt_rows_add_text(rows, nt_access_name(entry->access));
        add_value(rows, entry, node_id, invocation->units ? &meaning : NULL);
        nt_rows_add_text(rows, invocation->units ? meaning.label : entry->name);
    }
    nt_rows_print(rows, invocation->json);

    nt_eds_get_problems(nt_datasheet_get_eds(datasheet), &count);
    if (count > 0)
        nt_warn(g_dngettext(GETTEXT_PACKAGE, "%s has %u problem, which “nodetune-cli check” shows.",
                            "%s has %u problems, which “nodetune-cli check” shows.", count),
                file, count);
    return TRUE;
}

const NtCommand nt_inspect_command = {
    .name = "inspect",
    .usage = "FILE",
    .summary = N_("List the objects of an EDS, a DCF or a bundled device"),
    .min_arguments = 1,
    .max_arguments = 1,
    .takes = NT_TAKES_JSON | NT_TAKES_UNITS,
    .options = options,
    .run = run,
};
