/* The core's codes may change from release to release, so none of them reaches a caller. */
#include "api/api-private.h"
#include "core/base/error.h"

#include <glib/gi18n-lib.h>

GQuark nodetune_error_quark(void)
{
    return g_quark_from_static_string("nodetune-error");
}

GQuark nodetune_sdo_abort_quark(void)
{
    return g_quark_from_static_string("nodetune-sdo-abort");
}

static NodetuneError find_public_code(const GError *cause)
{
    if (g_error_matches(cause, G_FILE_ERROR, G_FILE_ERROR_NOENT))
        return NODETUNE_ERROR_NOT_FOUND;
    if (cause->domain != NT_ERROR)
        return NODETUNE_ERROR_FAILED;

    switch (cause->code) {
    case NT_ERROR_SYNTAX:
    case NT_ERROR_RANGE:
    case NT_ERROR_WRONG_KIND:
        return NODETUNE_ERROR_INVALID;
    case NT_ERROR_NOT_FOUND:
        return NODETUNE_ERROR_NOT_FOUND;
    case NT_ERROR_PERMISSION:
        return NODETUNE_ERROR_PERMISSION;
    case NT_ERROR_LINK:
        return NODETUNE_ERROR_LINK;
    case NT_ERROR_TIMEOUT:
        return NODETUNE_ERROR_TIMEOUT;
    case NT_ERROR_PROTOCOL:
        return NODETUNE_ERROR_PROTOCOL;
    default:
        return NODETUNE_ERROR_FAILED;
    }
}

gboolean nt_api_fail(GError *cause, GError **error)
{
    if (cause->domain == NT_SDO_ABORT)
        g_set_error_literal(error, NODETUNE_SDO_ABORT, cause->code, cause->message);
    else
        g_set_error_literal(error, NODETUNE_ERROR, find_public_code(cause), cause->message);
    g_error_free(cause);
    return FALSE;
}

gboolean nt_api_refuse(GError **error, NodetuneError code, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(NODETUNE_ERROR, code, format, arguments));
    va_end(arguments);
    return FALSE;
}

gboolean nt_api_check_node_id(guint node_id, GError **error)
{
    if (node_id >= 1 && node_id <= NT_NODE_ID_MAX)
        return TRUE;
    return nt_api_refuse(error, NODETUNE_ERROR_INVALID, _("%u is not a node ID from 1 to 127"),
                         node_id);
}
