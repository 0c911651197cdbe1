/* Reads that the user asks for: a list of objects, and the error history. */
#include "core/base/error.h"
#include "core/monitor/session-private.h"

#include <glib/gi18n-lib.h>

/* One object without an answer may be one that the device ignores. More mean that it is gone. */
#define MAX_TIMEOUTS_IN_A_ROW 2

typedef struct {
    NtNode *node;
    guint n_replacements;
    GArray *addresses;
    guint n_done;
    guint n_refused;
    guint n_timeouts;
    gboolean is_history; /* the count of 1003h tells what else to read */
    NtSessionProgressFunc progress;
    gpointer user_data;
} Reading;

static void reading_free(Reading *reading)
{
    g_array_unref(reading->addresses);
    g_object_unref(reading->node);
    g_free(reading);
}

static void add_address(Reading *reading, NtAddress address)
{
    g_array_append_val(reading->addresses, address);
}

static NtAddress get_current_address(const Reading *reading)
{
    return g_array_index(reading->addresses, NtAddress, reading->n_done);
}

/* Returns NULL if the task has failed already. */
static GTask *start_task(NtSession *self, NtNode *node, gpointer tag, GCancellable *cancellable,
                         GAsyncReadyCallback callback, gpointer user_data)
{
    g_autoptr(GTask) task = g_task_new(self, cancellable, callback, user_data);
    GError *error = NULL;

    g_task_set_source_tag(task, tag);
    if (!nt_session_check_can_send(self, &error)) {
        g_task_return_error(task, error);
        return NULL;
    }

    Reading *reading = g_new0(Reading, 1);
    reading->node = g_object_ref(node);
    reading->n_replacements = node->n_replacements;
    reading->addresses = g_array_new(FALSE, FALSE, sizeof(NtAddress));
    reading->user_data = user_data;
    g_task_set_task_data(task, reading, (GDestroyNotify)reading_free);
    return g_steal_pointer(&task);
}

static void read_next(GTask *task);

/* Whether the failure is one object's, so that the others can still be read. */
static gboolean can_pass_over(Reading *reading, const GError *error)
{
    if (g_error_matches(error, NT_ERROR, NT_ERROR_TIMEOUT))
        return !reading->is_history && ++reading->n_timeouts < MAX_TIMEOUTS_IN_A_ROW &&
               reading->n_done + 1 < reading->addresses->len;

    reading->n_timeouts = 0;
    if (reading->is_history && get_current_address(reading) == NT_ERROR_COUNT_ADDRESS)
        return FALSE;
    return error->domain == NT_SDO_ABORT || g_error_matches(error, NT_ERROR, NT_ERROR_PROTOCOL) ||
           g_error_matches(error, NT_ERROR, NT_ERROR_TOO_LARGE);
}

static void on_read(GObject *client, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    g_autoptr(GError) error = NULL;
    NtSession *self = g_task_get_source_object(task);
    Reading *reading = g_task_get_task_data(task);

    g_bytes_unref(nt_client_read_finish(NT_CLIENT(client), result, &error));
    if (self->closed || (error != NULL && !can_pass_over(reading, error))) {
        nt_session_fail_task(self, task, g_steal_pointer(&error));
        return;
    }
    if (error != NULL)
        reading->n_refused++;
    else
        reading->n_timeouts = 0;

    if (reading->is_history && get_current_address(reading) == NT_ERROR_COUNT_ADDRESS) {
        for (guint sub = 1; sub <= reading->node->history_count; sub++)
            add_address(reading, NT_ADDRESS(NT_ERROR_HISTORY_INDEX, sub));
    }
    reading->n_done++;
    if (reading->progress != NULL && !g_cancellable_is_cancelled(g_task_get_cancellable(task)))
        reading->progress(reading->n_done, reading->addresses->len, reading->user_data);
    read_next(task);
}

static void read_next(GTask *task)
{
    NtSession *self = g_task_get_source_object(task);
    Reading *reading = g_task_get_task_data(task);

    if (reading->n_replacements != reading->node->n_replacements) {
        g_task_return_new_error(task, NT_ERROR, NT_ERROR_WRONG_KIND,
                                _("A different device has taken node ID %u. Read it again."),
                                reading->node->id);
    } else if (reading->n_done == reading->addresses->len) {
        g_task_return_int(task, reading->n_refused);
    } else {
        NtSdoRequest request = nt_node_make_request(reading->node, get_current_address(reading));
        request.max_size = NT_SDO_OBSERVER_MAX_SIZE;
        nt_client_read_async(self->client, &request, g_task_get_cancellable(task), on_read,
                             g_object_ref(task));
    }
}

static void add_all_readable(Reading *reading)
{
    guint n_entries;
    const NtEntry *entries = nt_dictionary_get_entries(
        nt_datasheet_get_dictionary(reading->node->datasheet), &n_entries);

    for (guint i = 0; i < n_entries; i++) {
        if (nt_entry_is_readable(&entries[i]) && entries[i].type != NT_DOMAIN)
            add_address(reading, entries[i].address);
    }
}

void nt_session_read_objects_async(NtSession *self, NtNode *node, const NtAddress *addresses,
                                   guint n_addresses, GCancellable *cancellable,
                                   NtSessionProgressFunc progress, GAsyncReadyCallback callback,
                                   gpointer user_data)
{
    g_autoptr(GTask) task =
        start_task(self, node, nt_session_read_objects_async, cancellable, callback, user_data);
    if (task == NULL)
        return;

    Reading *reading = g_task_get_task_data(task);
    reading->progress = progress;
    if (addresses != NULL)
        g_array_append_vals(reading->addresses, addresses, n_addresses);
    else
        add_all_readable(reading);
    read_next(task);
}

gboolean nt_session_read_objects_finish(NtSession *self, GAsyncResult *result, guint *n_refused,
                                        GError **error)
{
    g_return_val_if_fail(g_async_result_is_tagged(result, nt_session_read_objects_async), FALSE);

    gssize count = g_task_propagate_int(G_TASK(result), error);
    if (n_refused != NULL)
        *n_refused = MAX(count, 0);
    return count >= 0;
}

static void on_history_cleared(GObject *client, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    GError *error = NULL;

    if (nt_client_write_finish(NT_CLIENT(client), result, &error))
        read_next(task);
    else
        nt_session_fail_task(g_task_get_source_object(task), task, error);
}

void nt_session_read_errors_async(NtSession *self, NtNode *node, gboolean clear,
                                  GCancellable *cancellable, GAsyncReadyCallback callback,
                                  gpointer user_data)
{
    g_autoptr(GTask) task =
        start_task(self, node, nt_session_read_errors_async, cancellable, callback, user_data);
    if (task == NULL)
        return;

    Reading *reading = g_task_get_task_data(task);
    reading->is_history = TRUE;
    add_address(reading, NT_ERROR_REGISTER_ADDRESS);
    add_address(reading, NT_ERROR_COUNT_ADDRESS);
    if (!clear) {
        read_next(task);
        return;
    }

    static const guint8 zero[sizeof(guint32)];
    NtSdoRequest request = nt_node_make_request(node, NT_ERROR_COUNT_ADDRESS);
    g_autoptr(GBytes) data = g_bytes_new_static(zero, CLAMP(request.size, 1, sizeof zero));
    nt_client_write_async(self->client, &request, data, cancellable, on_history_cleared,
                          g_steal_pointer(&task));
}

gboolean nt_session_read_errors_finish(NtSession *self, GAsyncResult *result, GError **error)
{
    g_return_val_if_fail(g_async_result_is_tagged(result, nt_session_read_errors_async), FALSE);
    return g_task_propagate_int(G_TASK(result), error) >= 0;
}
