/* Chooses the kind of bus by its name. */
#include "core/can/bus.h"

#include "core/can/socketcan.h"
#include "core/can/socketcand.h"

NtBus *nt_bus_open(const char *name, GCancellable *cancellable, GError **error)
{
    /* No interface has a slash in its name, so this also catches a mistyped URL. */
    if (strchr(name, '/') != NULL)
        return nt_socketcand_client_open(name, cancellable, error);
    return nt_socketcan_open(name, error);
}
