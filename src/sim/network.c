#include "sim/network.h"

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/dictionary/library.h"
#include "core/protocol/lss.h"
#include "sim/devices/cia401/module.h"
#include "sim/station.h"

#include <glib/gi18n-lib.h>

#define FRAMES_PER_ROUND 256

#define ANALOG_TPDO_INDEX (NT_TPDO_COMMUNICATION_INDEX + 1)
/* In 100 µs. */
#define DEMO_INHIBIT_TIME 500
#define DEMO_EVENT_TIMER_MS 100

/* The demo network has those of these that are in the library. */
static const struct {
    const char *name;
    guint8 node_id;
    guint8 events_on; /* the value of 6423h that makes it send its analog inputs, or 0 */
    guint8 n_timed;   /* how many of its TPDOs go by a timer, where they would wait for a SYNC */
} demo_devices[] = {
    {"mcan4sg", 2, 0, 4},  {"mcb402", 3, 1, 0},     {"dat7016", 16, 255, 0},
    {"chipf40", 64, 1, 0}, {"ax031701", 127, 0, 0},
};

struct NtSimNetwork {
    char *name;
    GPtrArray *devices;
};

static NtSimNetwork *network_new(const char *list)
{
    NtSimNetwork *self = g_atomic_rc_box_new0(NtSimNetwork);

    self->name = g_strconcat(NT_SIM_BUS_PREFIX, list, NULL);
    self->devices = g_ptr_array_new_with_free_func((GDestroyNotify)nt_sim_device_unref);
    return self;
}

NtSimNetwork *nt_sim_network_ref(NtSimNetwork *self)
{
    return g_atomic_rc_box_acquire(self);
}

static void finalize(gpointer data)
{
    NtSimNetwork *self = data;

    g_ptr_array_unref(self->devices);
    g_free(self->name);
}

void nt_sim_network_unref(NtSimNetwork *self)
{
    g_atomic_rc_box_release_full(self, finalize);
}

static gboolean add_device(NtSimNetwork *self, const char *file, guint8 node_id, GError **error)
{
    const NtSimDevice *other = nt_sim_network_find(self, node_id);
    if (other != NULL && node_id != NT_LSS_UNCONFIGURED) {
        g_set_error(error, NT_ERROR, NT_ERROR_RANGE,
                    _("“%s” and “%s” cannot both be node %u: give each device its own node ID"),
                    nt_sim_device_get_name(other), file, node_id);
        return FALSE;
    }

    g_autoptr(NtDatasheet) datasheet = nt_library_load(nt_library_get_default(), file, error);
    if (datasheet == NULL)
        return FALSE;

    NtDictionary *dictionary = nt_datasheet_get_dictionary(datasheet);
    if (node_id == NT_LSS_UNCONFIGURED && !nt_dictionary_get_info(dictionary)->has_lss) {
        g_set_error(error, NT_ERROR, NT_ERROR_RANGE,
                    _("“%s” has no LSS, so it needs a node ID from 1 to 127"), file);
        return FALSE;
    }

    NtSimDevice *device = nt_sim_device_new(nt_datasheet_get_name(datasheet), dictionary, node_id);
    if (other != NULL)
        nt_sim_device_add_to_serial(device, self->devices->len);
    g_ptr_array_add(self->devices, device);
    return TRUE;
}

static gboolean parse_node_id(const char *text, guint8 *node_id, GError **error)
{
    NtNumber number;

    *node_id = NT_LSS_UNCONFIGURED;
    return (nt_number_parse(text, &number, NULL, NULL) && number.value == NT_LSS_UNCONFIGURED) ||
           nt_node_id_parse(text, node_id, error);
}

static gboolean add_from_text(NtSimNetwork *self, const char *text, GError **error)
{
    g_autofree char *file = g_strdup(text);
    char *at = strrchr(file, '@');
    guint8 node_id = 0;

    if (at == NULL || at == file) {
        g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX,
                    _("“%s” is not a simulated device: write DEVICE@NODE, such as ax031701@127"),
                    text);
        return FALSE;
    }
    *at = '\0';
    return parse_node_id(g_strstrip(at + 1), &node_id, error) &&
           add_device(self, g_strstrip(file), node_id, error);
}

NtSimNetwork *nt_sim_network_new_from_list(const char *const *devices, GError **error)
{
    g_autofree char *list = g_strjoinv(",", (char **)devices);
    g_autoptr(NtSimNetwork) self = network_new(list);

    for (guint i = 0; devices[i] != NULL; i++) {
        if (!add_from_text(self, devices[i], error))
            return NULL;
    }
    return g_steal_pointer(&self);
}

static NtSimNetwork *demo_new(GError **error)
{
    g_autoptr(NtSimNetwork) self = network_new("");
    g_auto(GStrv) known = nt_library_list(nt_library_get_default());

    for (guint i = 0; i < G_N_ELEMENTS(demo_devices); i++) {
        if (g_strv_contains((const char *const *)known, demo_devices[i].name) &&
            !add_device(self, demo_devices[i].name, demo_devices[i].node_id, error))
            return NULL;
    }
    return g_steal_pointer(&self);
}

NtSimNetwork *nt_sim_network_new(const char *name, GError **error)
{
    if (!g_str_has_prefix(name, NT_SIM_BUS_PREFIX)) {
        g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX,
                    _("“%s” is not a simulated bus: write sim: or sim:DEVICE@NODE,…"), name);
        return NULL;
    }

    const char *list = name + strlen(NT_SIM_BUS_PREFIX);
    if (*list == '\0')
        return demo_new(error);

    g_auto(GStrv) devices = g_strsplit(list, ",", -1);
    return nt_sim_network_new_from_list((const char *const *)devices, error);
}

guint nt_sim_network_get_n_devices(const NtSimNetwork *self)
{
    return self->devices->len;
}

NtSimDevice *nt_sim_network_get_device(const NtSimNetwork *self, guint position)
{
    g_return_val_if_fail(position < self->devices->len, NULL);

    return self->devices->pdata[position];
}

NtSimDevice *nt_sim_network_find(const NtSimNetwork *self, guint8 node_id)
{
    for (guint i = 0; i < self->devices->len; i++) {
        if (nt_sim_device_get_node_id(self->devices->pdata[i]) == node_id)
            return self->devices->pdata[i];
    }
    return NULL;
}

void nt_sim_network_start_all(NtSimNetwork *self)
{
    for (guint i = 0; i < self->devices->len; i++)
        nt_sim_device_start(self->devices->pdata[i]);
}

static void poke_number(NtSimDevice *device, NtAddress address, gint64 number)
{
    const NtEntry *entry = nt_dictionary_find(nt_sim_device_get_dictionary(device), address);
    g_autoptr(NtValue) value = entry != NULL ? nt_value_new_int(entry->type, number) : NULL;

    if (value != NULL)
        nt_sim_device_poke(device, address, value);
}

static void send_by_timer(NtSimDevice *device, guint16 index)
{
    poke_number(device, NT_ADDRESS(index, NT_PDO_SUB_TRANSMISSION), NT_PDO_EVENT_PROFILE);
    poke_number(device, NT_ADDRESS(index, NT_PDO_SUB_EVENT_TIMER), DEMO_EVENT_TIMER_MS);
}

void nt_sim_network_enable_demo_events(NtSimNetwork *self)
{
    for (guint i = 0; i < G_N_ELEMENTS(demo_devices); i++) {
        NtSimDevice *device = nt_sim_network_find(self, demo_devices[i].node_id);

        if (device == NULL || !g_str_equal(nt_sim_device_get_name(device), demo_devices[i].name))
            continue;
        for (guint pdo = 0; pdo < demo_devices[i].n_timed; pdo++)
            send_by_timer(device, NT_TPDO_COMMUNICATION_INDEX + pdo);
        if (demo_devices[i].events_on == 0)
            continue;
        poke_number(device, NT_ADDRESS(NT_INDEX_ANALOG_ENABLE, 0), demo_devices[i].events_on);
        poke_number(device, NT_ADDRESS(ANALOG_TPDO_INDEX, NT_PDO_SUB_INHIBIT_TIME),
                    DEMO_INHIBIT_TIME);
    }
}

void nt_sim_network_attach(NtSimNetwork *self, NtBus *local_bus)
{
    for (guint i = 0; i < self->devices->len; i++) {
        NtStation station =
            nt_sim_device_connect(self->devices->pdata[i], local_bus, nt_local_bus_rouse);
        nt_local_bus_attach(local_bus, &station);
    }
}

NtBus *nt_sim_network_open_bus(NtSimNetwork *self, NtClockKind clock)
{
    NtBus *bus = nt_local_bus_new(self->name, NT_SIM_BIT_RATE, clock);

    nt_sim_network_attach(self, bus);
    return bus;
}

NtBus *nt_sim_open_any_bus(const char *name, NtSimNetwork **network, GCancellable *cancellable,
                           GError **error)
{
    if (network != NULL)
        *network = NULL;
    if (!g_str_has_prefix(name, NT_SIM_BUS_PREFIX))
        return nt_bus_open(name, cancellable, error);

    g_autoptr(NtSimNetwork) self = nt_sim_network_new(name, error);
    if (self == NULL)
        return NULL;
    if (network != NULL)
        *network = nt_sim_network_ref(self);
    return nt_sim_network_open_bus(self, NT_CLOCK_REAL);
}

static void send_to_bus(const NtFrame *frame, gpointer bus)
{
    nt_bus_send(bus, frame, NULL);
}

static void wake_bus(GCancellable *cancellable, gpointer bus)
{
    nt_bus_wake(bus);
}

/* Our own frames come back from the bus too, which is how the devices hear each other. */
static void run_stations(const NtStation *stations, guint n_stations, NtBus *bus,
                         GCancellable *cancellable)
{
    const NtFrameSink sink = {send_to_bus, bus};
    NtFrame frames[FRAMES_PER_ROUND];

    while (!g_cancellable_is_cancelled(cancellable)) {
        gint64 now_us = nt_bus_now(bus);
        gint64 deadline_us = NT_NEVER;

        for (guint i = 0; i < n_stations; i++) {
            gint64 next_us = stations[i].advance(stations[i].data, now_us, &sink);
            deadline_us = MIN(deadline_us, next_us);
        }

        gsize count = nt_bus_receive(bus, frames, G_N_ELEMENTS(frames), deadline_us);
        for (gsize n = 0; n < count; n++) {
            for (guint i = 0; i < n_stations; i++) {
                stations[i].receive(stations[i].data, &frames[n], &sink);
                stations[i].advance(stations[i].data, frames[n].time_us, &sink);
            }
        }
    }
}

void nt_sim_network_serve(NtSimNetwork *self, NtBus *bus, GCancellable *cancellable)
{
    guint n_stations = self->devices->len;
    g_autofree NtStation *stations = g_new(NtStation, n_stations);
    gulong handler = g_cancellable_connect(cancellable, G_CALLBACK(wake_bus), bus, NULL);

    for (guint i = 0; i < n_stations; i++)
        stations[i] = nt_sim_device_connect(self->devices->pdata[i], bus, nt_bus_wake);
    run_stations(stations, n_stations, bus, cancellable);
    for (guint i = 0; i < n_stations; i++)
        stations[i].destroy(stations[i].data);
    g_cancellable_disconnect(cancellable, handler);
}
