/* What the user chose for nodes and signals. */
#include "core/base/text.h"
#include "core/workspace/workspace-private.h"

#define POLLED_WORD "polled"

/* Plotted signals */

static char *name_pins_group(const char *source)
{
    g_autofree char *escaped = nt_workspace_escape(source);
    return g_strconcat("Trend ", escaped, NULL);
}

GArray *nt_workspace_list_pins(NtWorkspace *self, const char *source)
{
    GArray *pins = g_array_new(FALSE, FALSE, sizeof(NtWorkspacePin));
    g_autofree char *group = name_pins_group(source);
    g_auto(GStrv) items = g_key_file_get_string_list(self->keys, group, "Pinned", NULL, NULL);

    for (char **item = items; item != NULL && *item != NULL; item++) {
        g_auto(GStrv) words = g_strsplit(*item, " ", 3);
        NtWorkspacePin pin = {0};

        if (g_strv_length(words) < 2 || !nt_node_id_parse(words[0], &pin.node_id, NULL) ||
            !nt_address_parse(words[1], &pin.address, NULL))
            continue;
        pin.polled = g_strcmp0(words[2], POLLED_WORD) == 0;
        g_array_append_val(pins, pin);
    }
    return pins;
}

void nt_workspace_set_pins(NtWorkspace *self, const char *source, const GArray *pins)
{
    g_autoptr(GKeyFile) keys = g_key_file_new();
    g_autofree char *group = name_pins_group(source);
    g_autoptr(GString) list = g_string_new(NULL);

    for (guint i = 0; i < pins->len; i++) {
        const NtWorkspacePin *pin = &g_array_index(pins, NtWorkspacePin, i);
        g_string_append_printf(list, "%u " NT_ADDRESS_FORMAT "%s;", pin->node_id,
                               NT_ADDRESS_ARGS(pin->address), pin->polled ? " " POLLED_WORD : "");
    }
    if (pins->len > 0)
        g_key_file_set_value(keys, group, "Pinned", list->str);
    nt_workspace_replace_group(self, group, keys);
}

/* EDS files */

static char *name_node_group(const char *source, guint8 node_id)
{
    g_autofree char *escaped = nt_workspace_escape(source);
    return g_strdup_printf("Node %u %s", node_id, escaped);
}

char *nt_workspace_dup_eds(NtWorkspace *self, const char *source, guint8 node_id, guint64 *device)
{
    g_autofree char *group = name_node_group(source, node_id);
    g_autofree char *digits = g_key_file_get_value(self->keys, group, "Device", NULL);

    *device = digits != NULL ? g_ascii_strtoull(digits, NULL, 16) : 0;
    return nt_workspace_dup_unescaped(self, group, "EDS");
}

void nt_workspace_set_eds(NtWorkspace *self, const char *source, guint8 node_id, const char *file,
                          guint64 device)
{
    g_autoptr(GKeyFile) keys = g_key_file_new();
    g_autofree char *group = name_node_group(source, node_id);
    g_autofree char *digits = g_strdup_printf("%016" G_GINT64_MODIFIER "X", device);

    nt_workspace_put_escaped(keys, group, "EDS", file);
    g_key_file_set_value(keys, group, "Device", digits);
    nt_workspace_replace_group(self, group, keys);
}

/* Names and scales */

static char *name_signal_group(const char *datasheet, guint8 node_id, NtAddress address)
{
    g_autofree char *escaped = nt_workspace_escape(datasheet);
    return g_strdup_printf("Signal %u " NT_ADDRESS_FORMAT " %s", node_id, NT_ADDRESS_ARGS(address),
                           escaped);
}

static void read_text(NtWorkspace *self, const char *group, const char *key, char *buffer,
                      gsize size)
{
    g_autofree char *text = g_key_file_get_string(self->keys, group, key, NULL);

    if (text != NULL)
        nt_text_sanitize_into(buffer, size, text, -1);
}

NtSignalCustom nt_workspace_get_custom(NtWorkspace *self, const char *datasheet, guint8 node_id,
                                       NtAddress address)
{
    g_autofree char *group = name_signal_group(datasheet, node_id, address);
    NtSignalCustom custom = NT_SIGNAL_CUSTOM_NONE;

    if (!g_key_file_has_group(self->keys, group))
        return custom;

    double scale = g_key_file_get_double(self->keys, group, "Scale", NULL);
    double offset = g_key_file_get_double(self->keys, group, "Offset", NULL);
    read_text(self, group, "Name", custom.name, sizeof custom.name);
    /* The unit would be wrong without its scale. */
    if (isnormal(scale) && isfinite(offset)) {
        read_text(self, group, "Unit", custom.unit, sizeof custom.unit);
        custom.scale = scale;
        custom.offset = offset;
    }
    return custom;
}

void nt_workspace_set_custom(NtWorkspace *self, const char *datasheet, guint8 node_id,
                             NtAddress address, const NtSignalCustom *custom)
{
    g_autoptr(GKeyFile) keys = g_key_file_new();
    g_autofree char *group = name_signal_group(datasheet, node_id, address);

    if (!nt_signal_custom_is_none(custom)) {
        g_key_file_set_string(keys, group, "Name", custom->name);
        g_key_file_set_string(keys, group, "Unit", custom->unit);
        g_key_file_set_double(keys, group, "Scale", custom->scale);
        g_key_file_set_double(keys, group, "Offset", custom->offset);
    }
    nt_workspace_replace_group(self, group, keys);
}
