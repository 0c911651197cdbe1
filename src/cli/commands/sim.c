#include "cli/connection.h"
#include "cli/invocation.h"
#include "cli/output.h"
#include "core/base/error.h"
#include "core/can/socketcand.h"
#include "sim/network.h"

#include <glib/gi18n-lib.h>

static char *port_text;

static const GOptionEntry options[] = {
    {"listen", 0, 0, G_OPTION_ARG_FILENAME, &port_text,
     N_("Serve as socketcand on 127.0.0.1; 0 takes any free port"), "PORT"},
    G_OPTION_ENTRY_NULL,
};

static gboolean run(const NtInvocation *invocation, GError **error)
{
    guint port = 0;

    /* Simulated nodes must not turn up on a real bus by default. */
    if ((invocation->bus == NULL) == (port_text == NULL))
        return nt_usage_error(error, _("Give either --bus or --listen"));
    if (invocation->bus != NULL && g_str_has_prefix(invocation->bus, NT_SIM_BUS_PREFIX))
        return nt_usage_error(error, _("No other program could reach the devices on “%s”"),
                              invocation->bus);
    if (!nt_option_parse_number("--listen", port_text, 0, G_MAXUINT16, &port, error))
        return FALSE;

    g_autoptr(NtSimNetwork) network =
        nt_sim_network_new_from_list((const char *const *)invocation->arguments, error);
    if (network == NULL)
        return g_error_matches(*error, NT_ERROR, NT_ERROR_SYNTAX) && nt_as_usage_error(error);

    g_autoptr(NtBus) bus = port_text != NULL ? nt_socketcand_server_open(port, error)
                                             : nt_connect_bus(invocation, error);
    if (bus == NULL)
        return FALSE;

    /* A script waits for this line, and passes it to --bus. */
    puts(nt_bus_get_name(bus));
    nt_output_flush(stdout, NULL);
    nt_sim_network_serve(network, bus, invocation->interrupted);
    return TRUE;
}

const NtCommand nt_sim_command = {
    .name = "sim",
    .usage = "DEVICE@NODE…",
    .summary = N_("Serve simulated devices until interrupted"),
    .min_arguments = 1,
    .max_arguments = G_MAXUINT,
    .takes = NT_TAKES_BUS,
    .options = options,
    .run = run,
};
