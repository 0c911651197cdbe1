#include "monitor/rig.h"

#include "support/test.h"

typedef struct {
    guint size;
    guint32 value;
} Object;

static void device_free(NtRigDevice *device)
{
    g_hash_table_unref(device->objects);
    g_free(device);
}

void nt_rig_device_set(NtRigDevice *device, NtAddress address, guint size, guint32 value)
{
    g_hash_table_insert(device->objects, GUINT_TO_POINTER(address),
                        g_memdup2(&(Object){size, value}, sizeof(Object)));
}

static void device_receive(gpointer data, const NtFrame *frame, const NtFrameSink *sink)
{
    NtRigDevice *device = data;
    NtAddress address = nt_sdo_frame_get_address(frame);
    Object *object = g_hash_table_lookup(device->objects, GUINT_TO_POINTER(address));
    guint32 id = 0x580 + device->node_id;
    NtFrame reply;

    if (device->off || frame->id != 0x600U + device->node_id || frame->data[0] == 0x80 ||
        (object == NULL && device->ignores_unknown))
        return;
    if (object == NULL) {
        reply = nt_sdo_frame_new(id, 0x80, address, NT_SDO_ABORT_NO_OBJECT);
    } else if (frame->data[0] == 0x40) {
        reply = nt_sdo_frame_new(id, 0x53 - 4 * object->size, address, object->value);
    } else {
        object->value = nt_sdo_frame_get_number(frame);
        reply = nt_sdo_frame_new(id, 0x60, address, 0);
    }
    sink->send(&reply, sink->data);
}

static gint64 send_if_due(NtFrame frame, guint period_ms, gint64 *due_us, gint64 now_us,
                          const NtFrameSink *sink)
{
    if (period_ms == 0)
        return NT_NEVER;
    if (now_us >= *due_us) {
        sink->send(&frame, sink->data);
        *due_us = now_us + period_ms * NT_TEST_MS;
    }
    return *due_us;
}

static gint64 device_advance(gpointer data, gint64 now_us, const NtFrameSink *sink)
{
    NtRigDevice *device = data;
    NtFrame heartbeat = {.id = 0x700 + device->node_id, .length = 1, .data = {0x7F}};
    NtFrame pdo = {.id = 0x180 + device->node_id, .length = 4};

    if (device->off)
        return NT_NEVER;
    for (guint i = 0; i < pdo.length; i++)
        pdo.data[i] = device->pdo_data >> (8 * i);

    gint64 heartbeat_us =
        send_if_due(heartbeat, device->heartbeat_ms, &device->heartbeat_due_us, now_us, sink);
    gint64 pdo_us = send_if_due(pdo, device->pdo_ms, &device->pdo_due_us, now_us, sink);
    return MIN(heartbeat_us, pdo_us);
}

NtRigDevice *nt_rig_add_device(NtRig *self, guint8 node_id)
{
    NtRigDevice *device = g_new0(NtRigDevice, 1);

    device->node_id = node_id;
    device->objects = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    g_ptr_array_add(self->devices, device);
    nt_local_bus_attach(self->bus, &(NtStation){device_receive, device_advance, NULL, device});
    return device;
}

NtRigDevice *nt_rig_add_gauge(NtRig *self, guint8 node_id)
{
    NtRigDevice *device = nt_rig_add_device(self, node_id);
    g_autoptr(NtEds) eds = nt_eds_load(nt_test_source_path("tests/monitor/gauge.eds"), NULL);
    guint n_entries;
    const NtEntry *entries = nt_dictionary_get_entries(nt_eds_get_dictionary(eds), &n_entries);

    for (guint i = 0; i < n_entries; i++) {
        g_autoptr(NtValue) value = nt_entry_resolve(&entries[i], node_id);
        if (nt_data_type_is_number(entries[i].type))
            nt_rig_device_set(device, entries[i].address, nt_data_type_size(entries[i].type),
                              nt_value_get_int(value));
    }
    return device;
}

/* The devices' own frames are all below 600h or heartbeats, and the injected ones never get here.
 * So this sees the session's frames as the wire has them, not as the session reports them. */
static void tap_receive(gpointer data, const NtFrame *frame, const NtFrameSink *sink)
{
    NtRig *self = data;
    gboolean from_device = (frame->id > 0x080 && frame->id < 0x600 && frame->length > 0) ||
                           (frame->id > 0x700 && !(frame->flags & NT_FRAME_REMOTE));

    if (!from_device)
        g_array_append_vals(self->sent, frame, 1);
}

static gint64 tap_advance(gpointer data, gint64 now_us, const NtFrameSink *sink)
{
    NtRig *self = data;

    for (guint i = 0; i < self->injected->len; i++)
        sink->send(&g_array_index(self->injected, NtFrame, i), sink->data);
    g_array_set_size(self->injected, 0);
    return NT_NEVER;
}

NtRig *nt_rig_new(void)
{
    NtRig *self = g_new0(NtRig, 1);

    self->bus = nt_local_bus_new("rig", 125000, NT_CLOCK_VIRTUAL);
    self->sent = g_array_new(FALSE, FALSE, sizeof(NtFrame));
    self->injected = g_array_new(FALSE, FALSE, sizeof(NtFrame));
    self->devices = g_ptr_array_new_with_free_func((GDestroyNotify)device_free);
    nt_local_bus_attach(self->bus, &(NtStation){tap_receive, tap_advance, NULL, self});
    return self;
}

void nt_rig_free(NtRig *self)
{
    if (self->session != NULL)
        nt_session_close(self->session);
    g_clear_object(&self->session);
    while (g_main_context_iteration(NULL, FALSE))
        continue;
    g_ptr_array_unref(self->devices);
    g_array_unref(self->injected);
    g_array_unref(self->sent);
    g_free(self);
}

void nt_rig_connect(NtRig *self, gboolean listen_only)
{
    g_autoptr(NtLibrary) library = nt_test_library_new();

    self->session = nt_session_new(self->bus, listen_only, library);
    self->monitor = nt_session_get_monitor(self->session);
}

void nt_rig_run_ms(NtRig *self, gint64 duration_ms)
{
    nt_local_bus_rouse(self->bus);
    nt_client_run_for(nt_session_get_client(self->session), duration_ms * NT_TEST_MS);
}

void nt_rig_inject(NtRig *self, const char *frames)
{
    g_auto(GStrv) words = g_strsplit(frames, " ", -1);

    for (char **word = words; *word != NULL; word++) {
        NtFrame frame = nt_test_frame(*word);
        g_array_append_val(self->injected, frame);
    }
}

guint nt_rig_count_reads(NtRig *self, guint8 node_id, NtAddress address)
{
    guint count = 0;

    for (guint i = 0; i < self->sent->len; i++) {
        const NtFrame *frame = &g_array_index(self->sent, NtFrame, i);
        count += frame->id == 0x600U + node_id && frame->data[0] == 0x40 &&
                 (address == 0 || nt_sdo_frame_get_address(frame) == address);
    }
    return count;
}

guint nt_rig_count_sent(NtRig *self, guint32 id)
{
    guint count = 0;

    for (guint i = 0; i < self->sent->len; i++)
        count += g_array_index(self->sent, NtFrame, i).id == id;
    return count;
}

void nt_rig_keep_result(GObject *source, GAsyncResult *result, gpointer slot)
{
    *(GAsyncResult **)slot = g_object_ref(result);
}

void nt_rig_await(NtRig *self, GAsyncResult **slot)
{
    for (guint ms = 0; *slot == NULL; ms++) {
        ck_assert_uint_lt(ms, 60000);
        nt_rig_run_ms(self, 1);
    }
}

void nt_rig_scan(NtRig *self)
{
    g_autoptr(GAsyncResult) result = NULL;
    g_autoptr(GError) error = NULL;

    nt_session_scan_async(self->session, 0, NULL, NULL, nt_rig_keep_result, &result);
    nt_rig_await(self, &result);
    nt_session_scan_finish(self->session, result, &error);
    nt_assert_no_error(error);
}
