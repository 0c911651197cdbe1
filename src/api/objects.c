/* Reading and writing objects, as bytes and as values. */
#include "api/api-private.h"
#include "core/dictionary/value.h"

#include <glib/gi18n-lib.h>

GBytes *nodetune_read_bytes(NodetuneBus *bus, guint node_id, guint16 index, guint8 sub,
                            GError **error)
{
    g_return_val_if_fail(bus != NULL, NULL);

    if (!nt_api_check_node_id(node_id, error))
        return NULL;

    NtSdoRequest request = {.node_id = node_id, .address = NT_ADDRESS(index, sub)};
    GError *cause = NULL;
    GBytes *bytes = nt_client_read(bus->client, &request, NULL, &cause);
    if (bytes == NULL)
        nt_api_fail(cause, error);
    return bytes;
}

gboolean nodetune_write_bytes(NodetuneBus *bus, guint node_id, guint16 index, guint8 sub,
                              const void *data, gsize size, GError **error)
{
    g_return_val_if_fail(bus != NULL, FALSE);
    g_return_val_if_fail(data != NULL || size == 0, FALSE);

    if (!nt_api_check_node_id(node_id, error))
        return FALSE;

    NtSdoRequest request = {.node_id = node_id, .address = NT_ADDRESS(index, sub)};
    g_autoptr(GBytes) bytes = g_bytes_new(data, size);
    GError *cause = NULL;
    return nt_client_write(bus->client, &request, bytes, NULL, &cause) || nt_api_fail(cause, error);
}

static gboolean check_type(NodetuneType type, gboolean wants_real, GError **error)
{
    gboolean is_real = nt_data_type_kind((NtDataType)type) == NT_KIND_REAL;

    if (nt_data_type_is_number((NtDataType)type) && is_real == wants_real)
        return TRUE;
    return nt_api_refuse(error, NODETUNE_ERROR_INVALID,
                         wants_real ? _("Data type %02Xh is not a real type")
                                    : _("Data type %02Xh is not an integer type"),
                         type);
}

static NtValue *read_value(NodetuneBus *bus, guint node_id, guint16 index, guint8 sub,
                           NtDataType type, GError **error)
{
    g_autoptr(GBytes) bytes = nodetune_read_bytes(bus, node_id, index, sub, error);
    if (bytes == NULL)
        return NULL;

    gsize size = 0;
    gconstpointer data = g_bytes_get_data(bytes, &size);
    gsize width = nt_data_type_size(type);

    /* Only an expedited reply may be padded; a longer one is of another type. */
    gboolean is_too_long = width > 0 && size > MAX(width, NT_SDO_EXPEDITED_SIZE);
    NtValue *value = is_too_long ? NULL : nt_value_new_from_bytes(type, data, size);
    if (value == NULL)
        nt_api_refuse(error, NODETUNE_ERROR_WRONG_TYPE,
                      g_dngettext(GETTEXT_PACKAGE,
                                  "Node %u sent %zu byte for %04X:%02X, which is no %s",
                                  "Node %u sent %zu bytes for %04X:%02X, which is no %s", size),
                      node_id, size, index, sub, nt_data_type_name(type));
    return value;
}

static gboolean write_value(NodetuneBus *bus, guint node_id, guint16 index, guint8 sub,
                            const NtValue *value, GError **error)
{
    gsize size = 0;
    const guint8 *data = nt_value_get_data(value, &size);

    return nodetune_write_bytes(bus, node_id, index, sub, data, size, error);
}

gboolean nodetune_read_integer(NodetuneBus *bus, guint node_id, guint16 index, guint8 sub,
                               NodetuneType type, gint64 *value, GError **error)
{
    g_return_val_if_fail(bus != NULL && value != NULL, FALSE);

    if (!check_type(type, FALSE, error))
        return FALSE;

    g_autoptr(NtValue) read = read_value(bus, node_id, index, sub, (NtDataType)type, error);
    if (read != NULL)
        *value = nt_value_get_int(read);
    return read != NULL;
}

gboolean nodetune_write_integer(NodetuneBus *bus, guint node_id, guint16 index, guint8 sub,
                                NodetuneType type, gint64 value, GError **error)
{
    g_return_val_if_fail(bus != NULL, FALSE);

    if (!check_type(type, FALSE, error))
        return FALSE;

    /* By way of text, since a double would round the wider types. */
    g_autofree char *text = type == NODETUNE_UNSIGNED64
                                ? g_strdup_printf("%" G_GUINT64_FORMAT, (guint64)value)
                                : g_strdup_printf("%" G_GINT64_FORMAT, value);
    GError *cause = NULL;
    g_autoptr(NtValue) checked = nt_value_parse((NtDataType)type, text, &cause);
    if (checked == NULL)
        return nt_api_fail(cause, error);
    return write_value(bus, node_id, index, sub, checked, error);
}

gboolean nodetune_read_real(NodetuneBus *bus, guint node_id, guint16 index, guint8 sub,
                            NodetuneType type, double *value, GError **error)
{
    g_return_val_if_fail(bus != NULL && value != NULL, FALSE);

    if (!check_type(type, TRUE, error))
        return FALSE;

    g_autoptr(NtValue) read = read_value(bus, node_id, index, sub, (NtDataType)type, error);
    if (read != NULL)
        *value = nt_value_get_number(read);
    return read != NULL;
}

gboolean nodetune_write_real(NodetuneBus *bus, guint node_id, guint16 index, guint8 sub,
                             NodetuneType type, double value, GError **error)
{
    g_return_val_if_fail(bus != NULL, FALSE);

    if (!check_type(type, TRUE, error))
        return FALSE;

    GError *cause = NULL;
    g_autoptr(NtValue) checked = nt_value_new_number((NtDataType)type, value, &cause);
    if (checked == NULL)
        return nt_api_fail(cause, error);
    return write_value(bus, node_id, index, sub, checked, error);
}

char *nodetune_read_text(NodetuneBus *bus, guint node_id, guint16 index, guint8 sub, GError **error)
{
    g_return_val_if_fail(bus != NULL, NULL);

    g_autoptr(NtValue) read = read_value(bus, node_id, index, sub, NT_VISIBLE_STRING, error);
    return read != NULL ? nt_value_to_string(read) : NULL;
}

gboolean nodetune_write_text(NodetuneBus *bus, guint node_id, guint16 index, guint8 sub,
                             const char *text, GError **error)
{
    g_return_val_if_fail(text != NULL, FALSE);

    return nodetune_write_bytes(bus, node_id, index, sub, text, strlen(text), error);
}
