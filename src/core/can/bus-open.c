/* Chooses the kind of bus by its name. */
#include "core/can/bus.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/can/socketcan.h"
#include "core/can/socketcand.h"

#include <glib/gi18n-lib.h>

NtBus *nt_bus_open(const char *name, GCancellable *cancellable, GError **error)
{
    /* From here on, the name goes into messages and commands as it is. */
    if (!nt_text_is_safe(name, strlen(name))) {
        g_autofree char *shown = nt_text_sanitize(name, -1);

        g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX,
                    _("“%s” is not a bus: its name has a control code or is not UTF-8"), shown);
        return NULL;
    }
    /* No interface has a slash in its name, so this also catches a mistyped URL. */
    if (strchr(name, '/') != NULL)
        return nt_socketcand_client_open(name, cancellable, error);
    return nt_socketcan_open(name, error);
}
