#include "cli/object-access.h"
#include "cli/output.h"
#include "cli/rows.h"
#include "core/base/error.h"
#include "core/base/file.h"
#include "core/base/input-limits.h"
#include "core/base/text.h"

#include <glib/gi18n-lib.h>

static NtObjectOptions object_options;
static char *output_path;

static const GOptionEntry options[] = {
    NT_OBJECT_OPTION_ENTRIES(object_options),
    {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output_path,
     N_("Save the bytes to a file instead of printing the value"), "PATH"},
    G_OPTION_ENTRY_NULL,
};

static NtDataType guess_type(GBytes *bytes)
{
    static const NtDataType by_size[] = {NT_OCTET_STRING, NT_UNSIGNED8, NT_UNSIGNED16,
                                         NT_UNSIGNED24, NT_UNSIGNED32};
    gsize size = 0;
    const char *data = g_bytes_get_data(bytes, &size);

    if (size < G_N_ELEMENTS(by_size))
        return by_size[size];
    while (size > 0 && data[size - 1] == '\0')
        size--;
    return size > NT_SDO_EXPEDITED_SIZE && nt_text_is_safe(data, size) ? NT_VISIBLE_STRING
                                                                       : NT_OCTET_STRING;
}

/* A value that has been read is worth showing even if the node will not say who it is. */
static gboolean find_type(NtObjectAccess *access, GBytes *bytes, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (access->type == 0 && !nt_object_access_identify(access, &cause) &&
        g_cancellable_set_error_if_cancelled(access->remote.cancellable, error))
        return FALSE;

    if (access->type == 0) {
        access->type = guess_type(bytes);
        nt_warn(
            _("The type of %04X:%02X is not known, so it is shown as %s. Give --type or --eds."),
            NT_ADDRESS_ARGS(access->request.address), nt_data_type_name(access->type));
    }
    return TRUE;
}

static void add_units(JsonObject *object, const NtMeaning *meaning, const NtValue *value)
{
    g_autofree char *text = nt_meaning_format(meaning, value);

    json_object_set_string_member(object, "text", text);
    json_object_set_string_member(object, "unit", meaning->quantity.unit);
}

static void print_json(const NtObjectAccess *access, const NtValue *value)
{
    g_autoptr(JsonObject) object = json_object_new();
    g_autofree char *address =
        g_strdup_printf(NT_ADDRESS_FORMAT, NT_ADDRESS_ARGS(access->request.address));

    json_object_set_int_member(object, "node", access->request.node_id);
    json_object_set_string_member(object, "object", address);
    json_object_set_string_member(object, "type", nt_data_type_name(access->type));
    json_object_set_member(object, "value", nt_json_from_value(value));
    if (access->has_meaning)
        add_units(object, &access->meaning, value);
    nt_json_print(json_node_init_object(json_node_alloc(), object));
}

static gboolean print_value(const NtObjectAccess *access, GBytes *bytes, gboolean json,
                            GError **error)
{
    gsize size = 0;
    gconstpointer data = g_bytes_get_data(bytes, &size);
    g_autoptr(NtValue) value = nt_value_new_from_bytes(access->type, data, size);

    if (value == NULL) {
        g_set_error(error, NT_ERROR, NT_ERROR_WRONG_KIND,
                    g_dngettext(GETTEXT_PACKAGE,
                                "The node sent %zu byte, which is no %s. Try --type os.",
                                "The node sent %zu bytes, which is no %s. Try --type os.", size),
                    size, nt_data_type_name(access->type));
        return FALSE;
    }
    if (json) {
        print_json(access, value);
        return TRUE;
    }

    g_autofree char *text = access->has_meaning ? nt_meaning_format(&access->meaning, value)
                                                : nt_value_to_string(value);
    puts(text);
    return TRUE;
}

static gboolean run(const NtInvocation *invocation, GError **error)
{
    g_auto(NtObjectAccess) access = {0};

    if (!nt_object_access_open(&access, invocation, &object_options, error))
        return FALSE;

    /* The object comes before the node's identity, so that a failure names what was asked for. */
    access.request.size = nt_data_type_size(access.type);
    access.request.max_size = output_path != NULL ? NT_LIMIT_SDO_FILE_SIZE : 0;
    g_autoptr(GBytes) bytes =
        nt_client_read(access.remote.client, &access.request, invocation->interrupted, error);
    if (bytes == NULL)
        return FALSE;
    if (output_path != NULL)
        return nt_file_save(output_path, bytes, error);

    if (invocation->units && !(nt_object_access_identify(&access, error) &&
                               nt_object_access_learn_meaning(&access, error)))
        return FALSE;
    return find_type(&access, bytes, error) && print_value(&access, bytes, invocation->json, error);
}

const NtCommand nt_read_command = {
    .name = "read",
    .usage = "NODE OBJ",
    .summary = N_("Read an object of a node"),
    .min_arguments = 2,
    .max_arguments = 2,
    .takes = NT_TAKES_BUS | NT_TAKES_TIMEOUT | NT_TAKES_JSON | NT_TAKES_UNITS,
    .options = options,
    .run = run,
};
