#include "app/model/bus-opener.h"

#include "core/tuning/examples.h"

#define DEMO_EXAMPLE "joystick-dead-band"

typedef struct {
    NtConnectFlags flags;
    char name[];
} Request;

void nt_opened_bus_free(NtOpenedBus *self)
{
    g_clear_pointer(&self->bus, nt_bus_free);
    g_clear_pointer(&self->network, nt_sim_network_unref);
    g_free(self);
}

static void prepare_demo(NtSimNetwork *network)
{
    g_autoptr(NtDatasheet) example = nt_example_load(nt_library_get_default(), DEMO_EXAMPLE, NULL);
    NtSimDevice *device = nt_sim_network_find(network, NT_DEMO_NODE_ID);

    if (example != NULL && device != NULL)
        nt_sim_device_preload(device, nt_datasheet_get_dictionary(example));
    nt_sim_network_enable_demo_events(network);
    nt_sim_network_start_all(network);
}

static void open_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    const Request *request = data;
    g_autoptr(NtOpenedBus) opened = g_new0(NtOpenedBus, 1);
    GError *error = NULL;

    opened->flags = request->flags;
    opened->bus = nt_sim_open_any_bus(request->name, &opened->network, cancellable, &error);
    if (opened->bus == NULL) {
        g_task_return_error(task, error);
        return;
    }
    if (request->flags & NT_CONNECT_DEMO && opened->network != NULL)
        prepare_demo(opened->network);
    g_task_return_pointer(task, g_steal_pointer(&opened), (GDestroyNotify)nt_opened_bus_free);
}

void nt_bus_opener_start(const char *name, NtConnectFlags flags, GCancellable *cancellable,
                         GAsyncReadyCallback callback, gpointer user_data)
{
    g_autoptr(GTask) task = g_task_new(NULL, cancellable, callback, user_data);
    gsize size = strlen(name) + 1;
    Request *request = g_malloc(sizeof *request + size);

    request->flags = flags;
    memcpy(request->name, name, size);
    g_task_set_task_data(task, request, g_free);
    g_task_run_in_thread(task, open_in_thread);
}

NtOpenedBus *nt_bus_opener_finish(GAsyncResult *result, GError **error)
{
    return g_task_propagate_pointer(G_TASK(result), error);
}
