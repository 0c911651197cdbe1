#include "cli/command.h"
#include "cli/output.h"
#include "cli/rows.h"
#include "core/can/bus-text.h"
#include "core/can/interface.h"

#include <glib/gi18n-lib.h>

static const NtColumn columns[] = {
    {"name", N_("NAME")},
    {"state", N_("STATE")},
    {"bit_rate", N_("BIT RATE")},
};

static gboolean run(const NtInvocation *invocation, GError **error)
{
    g_autoptr(GArray) interfaces = nt_interface_list(error);
    if (interfaces == NULL)
        return FALSE;

    g_autoptr(NtRows) rows = nt_rows_new(columns, G_N_ELEMENTS(columns));
    for (guint i = 0; i < interfaces->len; i++) {
        const NtInterface *interface = &g_array_index(interfaces, NtInterface, i);

        nt_rows_add_text(rows, interface->name);
        nt_rows_add_text(rows, nt_bus_state_token(interface->state));
        nt_rows_add_number(rows, interface->bit_rate, interface->bit_rate != 0);
    }
    nt_rows_print(rows, invocation->json);

    if (interfaces->len == 0)
        nt_tell(_("There is no CAN interface. Plug in an adapter, or try the demo network with "
                  "“nodetune-cli scan --bus sim:”."));
    return TRUE;
}

const NtCommand nt_interfaces_command = {
    .name = "interfaces",
    .usage = "",
    .summary = N_("List this machine's CAN interfaces"),
    .takes = NT_TAKES_JSON,
    .run = run,
};
