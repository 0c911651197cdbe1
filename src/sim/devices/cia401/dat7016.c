/* Datexel DAT 7016, a four-channel mV and thermocouple input. Its manual gives no scale, so the
 * ranges here are made up: 10 µV or 0.1 °C a count. */
#include "sim/devices/cia401/module.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define N_CHANNELS 4
#define MILLIVOLT_END 10000
#define THERMOCOUPLE_END 4000
#define EVENTS_ENABLED 255

enum {
    INDEX_NODE_ID = 0x2101,
    INDEX_SENSOR_TYPE = 0x2107,
};

enum {
    SENSOR_NONE = 0,
    SENSOR_MILLIVOLT = 1,
    SENSOR_FIRST_THERMOCOUPLE = 24,
    SENSOR_LAST_THERMOCOUPLE = 31,
};

/* One for each channel, in their order. */
static const NtSimFaultKind faults[N_CHANNELS] = {
    {"open-1", N_("Sensor 1 open")},
    {"open-2", N_("Sensor 2 open")},
    {"open-3", N_("Sensor 3 open")},
    {"open-4", N_("Sensor 4 open")},
};

typedef struct {
    NtSimModule module;
    guint32 sampled_faults;
} Dat7016;

static gint64 get_sensor(const NtSimModule *module, guint channel)
{
    return nt_sim_memory_get_int(module->server->memory, INDEX_SENSOR_TYPE, channel + 1);
}

static void find_range(gint64 sensor, double *low, double *high)
{
    *low = sensor == SENSOR_MILLIVOLT ? -MILLIVOLT_END : 0;
    *high = sensor == SENSOR_MILLIVOLT ? MILLIVOLT_END : THERMOCOUPLE_END;
}

static gint32 convert(const NtSimModule *module, guint channel, double signal)
{
    gint64 sensor = get_sensor(module, channel);
    double low;
    double high;

    if (sensor == SENSOR_NONE)
        return 0;
    if (module->analog[channel].stimulus.waveform == NT_WAVEFORM_OPEN_WIRE ||
        (channel < N_CHANNELS && module->server->faults & 1U << channel))
        return G_MAXINT16;

    find_range(sensor, &low, &high);
    return (gint32)round(low + signal * (high - low));
}

static void describe_analog(const NtSimModule *module, guint channel, NtSimInput *input)
{
    g_snprintf(input->name, sizeof input->name, _("Channel %u"), channel + 1);
    find_range(get_sensor(module, channel), &input->low, &input->high);
}

static const NtSimModuleKind kind = {
    .rule = NT_TRIGGER_ONE_LIMIT_AND_CHANGE,
    .upper_inclusive = TRUE,
    .convert = convert,
    .describe_analog = describe_analog,
};

static gpointer create(NtSimServer *server)
{
    Dat7016 *self = g_new0(Dat7016, 1);

    nt_sim_module_init(&self->module, server, &kind);
    /* Temperatures move slowly, and not far. */
    for (guint i = 0; i < N_CHANNELS; i++) {
        NtStimulus *stimulus = &self->module.analog[i].stimulus;

        stimulus->level = 0.55 + 0.05 * i;
        stimulus->amplitude = 0.03;
        stimulus->period_ms *= 3;
    }
    return self;
}

static void reset(gpointer data)
{
    NtSimModule *module = data;

    nt_sim_module_reset(module);
    nt_sim_memory_set_int(module->server->memory, INDEX_NODE_ID, 0, module->server->node_id);
}

static gint64 advance(gpointer data, gint64 uptime_ms)
{
    Dat7016 *self = data;

    if (self->sampled_faults != self->module.server->faults)
        self->module.sampled_ms = -1;
    self->sampled_faults = self->module.server->faults;
    return nt_sim_module_advance(self, uptime_ms);
}

static guint32 check(gpointer data, const NtEntry *entry, const NtValue *value)
{
    gint64 number = nt_value_get_int(value);
    gboolean is_valid = TRUE;

    if (entry->object->index == INDEX_SENSOR_TYPE)
        is_valid = number == SENSOR_NONE || number == SENSOR_MILLIVOLT ||
                   (number >= SENSOR_FIRST_THERMOCOUPLE && number <= SENSOR_LAST_THERMOCOUPLE);
    else if (entry->object->index == NT_INDEX_ANALOG_ENABLE)
        is_valid = number == 0 || number == EVENTS_ENABLED;
    return is_valid ? 0 : NT_SDO_ABORT_INVALID_VALUE;
}

const NtSimBehaviour nt_sim_dat7016_behaviour = {
    .vendor = 0x3CD,
    .product = 0x4,
    .traits = NT_SIM_TPDO_BY_EVENT | NT_SIM_RESTORE_RESETS,
    .faults = faults,
    .n_faults = G_N_ELEMENTS(faults),
    .create = create,
    .destroy = g_free,
    .reset = reset,
    .advance = advance,
    .check = check,
    .written = nt_sim_module_written,
    .poked = nt_sim_module_poked,
    .sent = nt_sim_module_sent,
    .get_input = nt_sim_module_get_input,
    .set_input = nt_sim_module_set_input,
};
