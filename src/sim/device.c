#include "sim/device.h"

#include "sim/access.h"
#include "sim/server.h"
#include "sim/station.h"

#include <glib/gi18n-lib.h>

/* Every device has this fault, after those of its behaviour. */
static const NtSimFaultKind unplugged = {"unplugged", N_("Bus cable unplugged")};

struct NtSimDevice {
    char *name;

    GMutex lock;
    NtSimServer *server;
    gboolean powered;
    NtBus *bus;
    void (*rouse)(NtBus *bus);
};

#define LOCKED(self) \
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&(self)->lock)

NtSimDevice *nt_sim_device_new(const char *name, NtDictionary *dictionary, guint8 node_id)
{
    NtSimDevice *self = g_atomic_rc_box_new0(NtSimDevice);

    self->name = g_strdup(name);
    g_mutex_init(&self->lock);
    self->server = nt_sim_server_new(dictionary, node_id);
    self->powered = TRUE;
    return self;
}

static void finalize(gpointer data)
{
    NtSimDevice *self = data;

    nt_sim_server_free(self->server);
    g_mutex_clear(&self->lock);
    g_free(self->name);
}

void nt_sim_device_unref(NtSimDevice *self)
{
    g_atomic_rc_box_release_full(self, finalize);
}

void nt_sim_device_add_to_serial(NtSimDevice *self, guint32 offset)
{
    nt_sim_memory_add_to_serial(self->server->memory, offset);
}

static gboolean is_unplugged(const NtSimDevice *self)
{
    return (self->server->faults & 1U << self->server->behaviour->n_faults) != 0;
}

static gboolean is_on_the_wire(const NtSimDevice *self, gint64 time_us)
{
    return nt_sim_lss_is_in_tune(self->server, nt_bus_get_status(self->bus).bit_rate, time_us) &&
           !is_unplugged(self);
}

static void flush(NtSimDevice *self, const NtFrameSink *sink)
{
    while (self->server->outbox.length > 0) {
        NtFrame frame = nt_frame_queue_pop(&self->server->outbox);

        if (is_on_the_wire(self, frame.time_us))
            sink->send(&frame, sink->data);
    }
}

static void station_receive(gpointer data, const NtFrame *frame, const NtFrameSink *sink)
{
    NtSimDevice *self = data;
    LOCKED(self);

    if (self->powered && is_on_the_wire(self, frame->time_us)) {
        nt_sim_server_receive(self->server, frame);
        flush(self, sink);
    }
}

static gint64 station_advance(gpointer data, gint64 now_us, const NtFrameSink *sink)
{
    NtSimDevice *self = data;
    LOCKED(self);

    if (!self->powered)
        return NT_NEVER;

    gint64 deadline_us = nt_sim_server_advance(self->server, now_us);
    flush(self, sink);
    return deadline_us;
}

static void station_destroy(gpointer data)
{
    NtSimDevice *self = data;

    g_mutex_lock(&self->lock);
    self->bus = NULL;
    g_mutex_unlock(&self->lock);
    nt_sim_device_unref(self);
}

static void restart(NtSimDevice *self)
{
    nt_frame_queue_clear(&self->server->outbox);
    nt_sim_server_reset(self->server);
}

NtStation nt_sim_device_connect(NtSimDevice *self, NtBus *bus, void (*rouse)(NtBus *bus))
{
    LOCKED(self);

    g_warn_if_fail(self->bus == NULL);
    self->bus = bus;
    self->rouse = rouse;
    /* What was poked before the first bus stays; the times of an earlier bus mean nothing here. */
    if (self->server->started_us != NT_NEVER)
        restart(self);
    self->server->now_us = 0;
    nt_sim_lss_is_in_tune(self->server, nt_bus_get_status(bus).bit_rate, 0);
    return (NtStation){
        .receive = station_receive,
        .advance = station_advance,
        .destroy = station_destroy,
        .data = g_atomic_rc_box_acquire(self),
    };
}

/* Holds the lock for a control, which meets a device that is up to date, and has the bus look at
 * the device afterwards if the control changed it. */
typedef NtSimDevice Control;

static Control *control_begin(NtSimDevice *self)
{
    g_mutex_lock(&self->lock);
    if (self->bus != NULL && self->powered)
        nt_sim_server_catch_up(self->server, nt_bus_now(self->bus));
    return self;
}

static void control_end(Control *self)
{
    if (self->bus != NULL && self->powered && self->server->deadline_us == NT_SIM_AT_ONCE)
        self->rouse(self->bus);
    g_mutex_unlock(&self->lock);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Control, control_end)

#define CONTROL(self) G_GNUC_UNUSED g_autoptr(Control) control = control_begin(self)

const char *nt_sim_device_get_name(const NtSimDevice *self)
{
    return self->name;
}

guint8 nt_sim_device_get_node_id(NtSimDevice *self)
{
    LOCKED(self);

    return self->server->node_id;
}

NtDictionary *nt_sim_device_get_dictionary(NtSimDevice *self)
{
    LOCKED(self);

    return self->server->dictionary;
}

void nt_sim_device_set_powered(NtSimDevice *self, gboolean powered)
{
    CONTROL(self);

    if (self->powered && !powered)
        restart(self);
    self->powered = powered;
}

gboolean nt_sim_device_is_powered(NtSimDevice *self)
{
    LOCKED(self);

    return self->powered;
}

void nt_sim_device_start(NtSimDevice *self)
{
    CONTROL(self);

    self->server->start_pending = TRUE;
    nt_sim_server_touch(self->server);
}

void nt_sim_device_preload(NtSimDevice *self, const NtDictionary *configuration)
{
    CONTROL(self);

    nt_sim_memory_preload(self->server->memory, configuration);
    restart(self);
}

NtValue *nt_sim_device_peek(NtSimDevice *self, NtAddress address)
{
    CONTROL(self);
    const NtEntry *entry = nt_dictionary_find(self->server->dictionary, address);

    return entry != NULL ? nt_value_ref(nt_sim_memory_get(self->server->memory, entry)) : NULL;
}

gboolean nt_sim_device_poke(NtSimDevice *self, NtAddress address, NtValue *value)
{
    CONTROL(self);
    const NtEntry *entry = nt_dictionary_find(self->server->dictionary, address);

    if (entry == NULL)
        return FALSE;
    g_return_val_if_fail(nt_value_get_type(value) == entry->type, FALSE);

    nt_sim_access_poke(self->server, entry, value);
    nt_sim_server_touch(self->server);
    return TRUE;
}

gboolean nt_sim_device_get_input(NtSimDevice *self, guint position, NtSimInput *input)
{
    LOCKED(self);

    return self->server->behaviour->get_input(self->server->behaviour_data, position, input);
}

gboolean nt_sim_device_set_input(NtSimDevice *self, guint position, const NtStimulus *stimulus)
{
    CONTROL(self);
    const NtSimServer *server = self->server;
    NtSimInput input;

    if (!server->behaviour->get_input(server->behaviour_data, position, &input))
        return FALSE;

    server->behaviour->set_input(server->behaviour_data, position, stimulus);
    nt_sim_server_touch(self->server);
    return TRUE;
}

static const NtSimFaultKind *get_fault_kind(const NtSimDevice *self, guint position)
{
    const NtSimBehaviour *behaviour = self->server->behaviour;

    if (position < behaviour->n_faults)
        return &behaviour->faults[position];
    return position == behaviour->n_faults ? &unplugged : NULL;
}

gboolean nt_sim_device_get_fault(NtSimDevice *self, guint position, NtSimFault *fault)
{
    LOCKED(self);
    const NtSimFaultKind *kind = get_fault_kind(self, position);

    if (kind == NULL)
        return FALSE;

    *fault = (NtSimFault){kind->id, _(kind->label), (self->server->faults & 1U << position) != 0};
    return TRUE;
}

gboolean nt_sim_device_set_fault(NtSimDevice *self, const char *id, gboolean active)
{
    CONTROL(self);

    for (guint i = 0; get_fault_kind(self, i) != NULL; i++) {
        if (!g_str_equal(get_fault_kind(self, i)->id, id))
            continue;

        self->server->faults = (self->server->faults & ~(1U << i)) | (active ? 1U << i : 0);
        nt_sim_server_touch(self->server);
        return TRUE;
    }
    return FALSE;
}

void nt_sim_device_set_options(NtSimDevice *self, NtSimOptions options)
{
    LOCKED(self);

    self->server->options = options;
}

void nt_sim_device_set_write_hook(NtSimDevice *self, NtSimWriteHook hook, gpointer data)
{
    LOCKED(self);

    self->server->write_hook = hook;
    self->server->write_hook_data = data;
}

guint nt_sim_device_count_aborts(NtSimDevice *self)
{
    LOCKED(self);

    return self->server->sdo.aborts;
}
