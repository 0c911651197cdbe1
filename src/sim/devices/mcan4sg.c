/* The MicroControl µCAN.4.sg-BOX in its 24-bit version: four strain gauge channels. */
#include "blocks/filter.h"
#include "blocks/gain.h"
#include "sim/objects.h"
#include "sim/server.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum {
    MODULE_STATUS = 0x1002,
    NMT_STARTUP = 0x1F80,
    CUSTOMER_DATA = 0x2010,
    PDO_DATA_FORMAT = 0x2E00,
    DISABLE_BOOT_UP = 0x2E10,
    BUS_STATISTICS = 0x2E22,
    CALIBRATE_LOW = 0x5380,
    CALIBRATE_HIGH = 0x5381,
    OPERATING_MODE = 0x6112,
    SCALE_FACTOR = 0x6126,
    SCALE_OFFSET = 0x6127,
    STATUS = 0x6150,
    FILTER_TYPE = 0x61A0,
    FILTER_CONSTANT = 0x61A1,
    FIELD_VALUE = 0x9100,
    PROCESS_VALUE = 0x9130,
};

#define CHANNELS 4
#define TPDOS 4
#define SAMPLE_MS 5
/* Samples are taken when a value is needed, and at least this often. */
#define CATCH_UP_MS 50
#define TIMER_STEP_MS 5

/* The converter's counts, and the unscaled process value's steps, in a millivolt. */
#define COUNTS_PER_MV 131072.0
#define STEPS_PER_MV 100000.0
#define OVERLOAD_MV 55
#define SENSOR_FAULT_MV 60
/* A test signal reaches a little past both limits. */
#define SIGNAL_MV 62.5
#define OVER_RANGE_MV 57.5
#define INVALID_READING 0x8888

enum {
    STATUS_NOT_VALID = 1 << 0,
    STATUS_POSITIVE_OVERLOAD = 1 << 1,
    STATUS_NEGATIVE_OVERLOAD = 1 << 2,
};

#define MODULE_CONVERTER_2_STOPPED 0x0200

enum {
    STARTUP_WAIT = 0x00,
    STARTUP_START_ALL = 0x02,
    STARTUP_OPERATIONAL = 0x08,
};

enum {
    STATISTIC_RECEIVED = 1,
    STATISTIC_SENT,
    STATISTIC_ERRORS,
};

#define EMCY_CODE_SENSOR_FAULT 0x5030
#define EMCY_CODE_ERROR_PASSIVE 0x8120
#define EMCY_CAUSE_NO_ACKNOWLEDGEMENT 0x50
/* So many make a CAN controller error passive. */
#define ERROR_PASSIVE_FRAMES 16

enum {
    FAULT_OPEN_WIRE,
    FAULT_OVER_RANGE,
    FAULT_CONVERTER,
    FAULT_CAN_ERRORS,
};

static const NtSimFaultKind faults[] = {
    [FAULT_OPEN_WIRE] = {"open-wire", N_("Open wires on channels 2 and 3")},
    [FAULT_OVER_RANGE] = {"over-range", N_("Overload on channel 1")},
    [FAULT_CONVERTER] = {"converter", N_("Converter of channels 3 and 4 stopped")},
    [FAULT_CAN_ERRORS] = {"can-errors", N_("Errors on the CAN bus")},
};

typedef struct {
    NtStimulus stimulus;
    NtFilterState filter;
    gint32 counts;
    guint8 status;

    /* The first point of a calibration. */
    gint32 low_steps;
    gint32 low_value;
} Channel;

typedef struct {
    NtSimServer *server;
    Channel channels[CHANNELS];
    gint64 sampled_ms; /* the time of the next sample */
    NtSimError sensor_fault;
    gboolean is_passive;
    guint32 error_frames;
} Module;

static double level_of(double millivolts)
{
    return (millivolts + SIGNAL_MV) / (2 * SIGNAL_MV);
}

static NtStimulus stimulus_of(NtWaveform waveform, double middle_mv, double swing_mv,
                              guint32 period_ms)
{
    return (NtStimulus){waveform, level_of(middle_mv), swing_mv / (2 * SIGNAL_MV), period_ms};
}

/* A press, a scale that is loaded in steps, a tensile test, and a gauge at rest. */
static gpointer create(NtSimServer *server)
{
    Module *self = g_new0(Module, 1);

    self->server = server;
    self->channels[0].stimulus = stimulus_of(NT_WAVEFORM_SINE, 12, 10, 6000);
    self->channels[1].stimulus = stimulus_of(NT_WAVEFORM_STEPS, 4.5, 4, 20000);
    self->channels[2].stimulus = stimulus_of(NT_WAVEFORM_RAMP, 0, 16, 24000);
    self->channels[3].stimulus = stimulus_of(NT_WAVEFORM_NOISE, 1.2, 0.05, 1000);
    return self;
}

static gboolean has_fault(const Module *self, guint fault)
{
    return (self->server->faults & 1U << fault) != 0;
}

static gint64 get_int(const Module *self, guint16 index, guint8 sub)
{
    return nt_sim_memory_get_int(self->server->memory, index, sub);
}

/* Measuring. Channels are named by their sub-index. */

static double get_signal_mv(const Module *self, guint8 sub)
{
    const NtStimulus *stimulus = &self->channels[sub - 1].stimulus;

    /* An open input drifts to the end of the converter's range. */
    if (stimulus->waveform == NT_WAVEFORM_OPEN_WIRE ||
        (has_fault(self, FAULT_OPEN_WIRE) && (sub == 2 || sub == 3)))
        return SIGNAL_MV;
    if (has_fault(self, FAULT_OVER_RANGE) && sub == 1)
        return OVER_RANGE_MV;
    return SIGNAL_MV * (2 * fmin(nt_stimulus_value(stimulus, self->sampled_ms), 1) - 1);
}

static void sample(Module *self, guint8 sub)
{
    Channel *channel = &self->channels[sub - 1];
    NtFilterConfig filter = {
        .type = get_int(self, FILTER_TYPE, sub) != 0 ? NT_FILTER_MOVING : NT_FILTER_NONE,
        .constant = (guint16)get_int(self, FILTER_CONSTANT, sub),
    };
    double millivolts = get_signal_mv(self, sub);

    channel->counts =
        nt_filter_step(&filter, &channel->filter, (gint32)lround(millivolts * COUNTS_PER_MV));
    channel->status = 0;
    if (fabs(millivolts) > OVERLOAD_MV)
        channel->status = millivolts > 0 ? STATUS_POSITIVE_OVERLOAD : STATUS_NEGATIVE_OVERLOAD;
    if (fabs(millivolts) > SENSOR_FAULT_MV || (has_fault(self, FAULT_CONVERTER) && sub > 2))
        channel->status |= STATUS_NOT_VALID;
}

static gboolean is_on(const Module *self, guint8 sub)
{
    return get_int(self, OPERATING_MODE, sub) != 0;
}

static gboolean is_invalid(const Module *self, guint8 sub)
{
    return is_on(self, sub) && self->channels[sub - 1].status & STATUS_NOT_VALID;
}

static gint32 get_steps(const Module *self, guint8 sub)
{
    return (gint32)lround(self->channels[sub - 1].counts * STEPS_PER_MV / COUNTS_PER_MV);
}

static NtGain get_gain(const Module *self, guint8 sub)
{
    return (NtGain){nt_sim_memory_get_real(self->server->memory, SCALE_FACTOR, sub),
                    nt_sim_memory_get_real(self->server->memory, SCALE_OFFSET, sub)};
}

static gboolean is_scaled(const Module *self, guint8 sub)
{
    NtGain gain = get_gain(self, sub);

    return gain.factor != 1 || gain.offset != 0;
}

static void publish(const Module *self, guint8 sub)
{
    NtSimMemory *memory = self->server->memory;
    const Channel *channel = &self->channels[sub - 1];
    NtGain gain = get_gain(self, sub);
    gint32 steps = get_steps(self, sub);
    gint32 field = is_scaled(self, sub) ? steps : channel->counts;
    gint32 process = nt_gain_apply_whole(&gain, steps, (NtRange){G_MININT32, G_MAXINT32});

    if (is_invalid(self, sub))
        field = process = INVALID_READING;
    if (!is_on(self, sub))
        field = process = 0;
    nt_sim_memory_set_int(memory, FIELD_VALUE, sub, field);
    nt_sim_memory_set_int(memory, PROCESS_VALUE, sub, process);
    nt_sim_memory_set_int(memory, STATUS, sub, is_on(self, sub) ? channel->status : 0);
}

/* One message names all channels, so it is taken back and sent anew when they change. */
static void report_sensor_fault(Module *self)
{
    NtSimError error = {EMCY_CODE_SENSOR_FAULT, .register_bits = NT_ERROR_REGISTER_VOLTAGE};
    gboolean is_present = FALSE;

    for (guint8 sub = 1; sub <= CHANNELS; sub++) {
        error.maker[sub - 1] = is_invalid(self, sub);
        is_present |= is_invalid(self, sub);
    }
    if (memcmp(error.maker, self->sensor_fault.maker, sizeof error.maker) != 0)
        nt_sim_emergency_set(self->server, &self->sensor_fault, FALSE);
    self->sensor_fault = error;
    nt_sim_emergency_set(self->server, &error, is_present);
}

static void report_module(Module *self)
{
    static const NtSimError passive = {EMCY_CODE_ERROR_PASSIVE,
                                       {EMCY_CAUSE_NO_ACKNOWLEDGEMENT},
                                       .register_bits = NT_ERROR_REGISTER_COMMUNICATION};
    NtSimServer *server = self->server;

    if (has_fault(self, FAULT_CAN_ERRORS) && !self->is_passive)
        self->error_frames += ERROR_PASSIVE_FRAMES;
    self->is_passive = has_fault(self, FAULT_CAN_ERRORS);
    nt_sim_emergency_set(server, &passive, self->is_passive);

    nt_sim_memory_set_int(server->memory, MODULE_STATUS, 0,
                          has_fault(self, FAULT_CONVERTER) ? MODULE_CONVERTER_2_STOPPED : 0);
    nt_sim_memory_set_int(server->memory, BUS_STATISTICS, STATISTIC_RECEIVED, server->n_received);
    nt_sim_memory_set_int(server->memory, BUS_STATISTICS, STATISTIC_SENT, server->n_sent);
    nt_sim_memory_set_int(server->memory, BUS_STATISTICS, STATISTIC_ERRORS, self->error_frames);
}

/* The maker's event is a new sample. Returns whether any TPDO waits for it. */
static gboolean raise_events(const Module *self, gboolean has_sampled)
{
    gboolean is_awaited = FALSE;

    for (guint16 i = 0; i < TPDOS && self->server->state == NT_NMT_OPERATIONAL; i++) {
        guint32 mapped = get_int(self, NT_TPDO_MAPPING_INDEX + i, 1);

        if (get_int(self, NT_TPDO_COMMUNICATION_INDEX + i, NT_PDO_SUB_TRANSMISSION) !=
            NT_PDO_EVENT_MAKER)
            continue;
        is_awaited = TRUE;
        if (has_sampled)
            nt_sim_pdos_trigger(self->server, NT_PDO_ENTRY_ADDRESS(mapped));
    }
    return is_awaited;
}

static gint64 advance(gpointer data, gint64 uptime_ms)
{
    Module *self = data;
    gboolean has_sampled = self->sampled_ms <= uptime_ms;

    for (; self->sampled_ms <= uptime_ms; self->sampled_ms += SAMPLE_MS) {
        for (guint8 sub = 1; sub <= CHANNELS; sub++)
            sample(self, sub);
    }
    for (guint8 sub = 1; sub <= CHANNELS; sub++)
        publish(self, sub);
    report_sensor_fault(self);
    report_module(self);
    return raise_events(self, has_sampled) ? self->sampled_ms
                                           : uptime_ms - uptime_ms % CATCH_UP_MS + CATCH_UP_MS;
}

static void reset(gpointer data)
{
    Module *self = data;

    for (guint i = 0; i < CHANNELS; i++)
        self->channels[i] = (Channel){.stimulus = self->channels[i].stimulus};
    self->sampled_ms = 0;
    self->is_passive = FALSE;
    self->error_frames = 0;
}

static void booted(gpointer data)
{
    const Module *self = data;

    if (get_int(self, NMT_STARTUP, 0) == STARTUP_START_ALL) {
        NtFrame start = nt_nmt_frame_new(NT_NMT_ALL_NODES, NT_NMT_START);
        nt_sim_server_send(self->server, &start);
    }
}

/* Writing */

static gboolean is_channel(guint8 sub)
{
    return sub >= 1 && sub <= CHANNELS;
}

static guint32 check_calibration(const Module *self, guint16 index, guint8 sub)
{
    if (!is_channel(sub) || !is_on(self, sub) || is_invalid(self, sub))
        return NT_SDO_ABORT_DEVICE_STATE;
    if (index == CALIBRATE_HIGH && get_steps(self, sub) == self->channels[sub - 1].low_steps)
        return NT_SDO_ABORT_DEVICE_STATE;
    return 0;
}

static guint32 check(gpointer data, const NtEntry *entry, const NtValue *value)
{
    guint16 index = entry->object->index;
    guint8 sub = NT_ADDRESS_SUB(entry->address);
    gint64 number = nt_value_get_int(value);
    gboolean is_tpdo =
        index >= NT_TPDO_COMMUNICATION_INDEX && index < NT_TPDO_COMMUNICATION_INDEX + TPDOS;
    gboolean is_valid = TRUE;

    if (index == CALIBRATE_LOW || index == CALIBRATE_HIGH)
        return check_calibration(data, index, sub);

    if (index == NMT_STARTUP)
        is_valid =
            number == STARTUP_WAIT || number == STARTUP_START_ALL || number == STARTUP_OPERATIONAL;
    else if (is_tpdo && sub == NT_PDO_SUB_EVENT_TIMER)
        is_valid = number == 0 || number >= TIMER_STEP_MS;
    else if (is_tpdo && sub == NT_PDO_SUB_TRANSMISSION)
        is_valid = number <= NT_PDO_SYNC_MAX || number >= NT_PDO_EVENT_MAKER;
    return is_valid ? 0 : NT_SDO_ABORT_INVALID_VALUE;
}

static void written(gpointer data, const NtEntry *entry, const NtValue *previous)
{
    Module *self = data;
    NtSimMemory *memory = self->server->memory;
    guint16 index = entry->object->index;
    guint8 sub = NT_ADDRESS_SUB(entry->address);
    NtGain gain;

    if (index == CUSTOMER_DATA)
        nt_sim_memory_fix(memory, entry);
    if (index != CALIBRATE_LOW && index != CALIBRATE_HIGH)
        return;

    Channel *channel = &self->channels[sub - 1];
    gint32 value = (gint32)get_int(self, index, sub);
    if (index == CALIBRATE_LOW) {
        channel->low_steps = get_steps(self, sub);
        channel->low_value = value;
    } else if (nt_gain_from_points(&gain, channel->low_steps, channel->low_value,
                                   get_steps(self, sub), value)) {
        nt_sim_memory_set_real(memory, SCALE_FACTOR, sub, gain.factor);
        nt_sim_memory_set_real(memory, SCALE_OFFSET, sub, gain.offset);
    }
}

static gboolean adapt_error(NtSimError *error)
{
    memset(error->maker, 0, sizeof error->maker);
    return error->code == NT_EMCY_CODE_ERROR_CONTROL;
}

/* The test bench */

static void set_input(gpointer data, guint position, const NtStimulus *stimulus)
{
    Module *self = data;

    self->channels[position].stimulus = *stimulus;
}

/* Holds the signal that gives a reading. */
static void poked(gpointer data, const NtEntry *entry)
{
    Module *self = data;
    guint16 index = entry->object->index;
    guint8 sub = NT_ADDRESS_SUB(entry->address);

    if ((index != FIELD_VALUE && index != PROCESS_VALUE) || !is_channel(sub))
        return;

    NtGain gain = get_gain(self, sub);
    double number = (double)get_int(self, index, sub);
    gboolean is_count = index == FIELD_VALUE && !is_scaled(self, sub);
    if (index == PROCESS_VALUE && gain.factor != 0)
        number = (number - gain.offset) / gain.factor;

    NtStimulus *stimulus = &self->channels[sub - 1].stimulus;
    stimulus->waveform = NT_WAVEFORM_CONSTANT;
    stimulus->level =
        fmin(fmax(level_of(number / (is_count ? COUNTS_PER_MV : STEPS_PER_MV)), 0), 1);
    sample(self, sub);
}

static gboolean get_input(gpointer data, guint position, NtSimInput *input)
{
    const Module *self = data;
    if (position >= CHANNELS)
        return FALSE;

    *input = (NtSimInput){
        .address = NT_ADDRESS(FIELD_VALUE, position + 1),
        .stimulus = self->channels[position].stimulus,
        .low = -SIGNAL_MV * COUNTS_PER_MV,
        .high = SIGNAL_MV * COUNTS_PER_MV,
        .quantity = {1 / COUNTS_PER_MV, .decimals = 1, .unit = g_intern_static_string("mV")},
    };
    g_snprintf(input->name, sizeof input->name, _("Input %u"), position + 1);
    return TRUE;
}

const NtSimBehaviour nt_sim_mcan4sg_behaviour = {
    .vendor = 0x0000000E,
    .product = 0x0012F779,
    .traits = NT_SIM_TPDO_BY_EVENT | NT_SIM_LENIENT_PDOS | NT_SIM_TPDO_AT_START |
              NT_SIM_ANY_COB_ID | NT_SIM_PLAIN_SDO | NT_SIM_SWITCHES_BAR_LSS,
    .start_flag = NT_ADDRESS(NMT_STARTUP, 0),
    .silent_boot_flag = NT_ADDRESS(DISABLE_BOOT_UP, 0),
    .big_endian_flag = NT_ADDRESS(PDO_DATA_FORMAT, 0),
    .request_gap_ms = 10,
    .timer_step_ms = TIMER_STEP_MS,
    .faults = faults,
    .n_faults = G_N_ELEMENTS(faults),
    .create = create,
    .destroy = g_free,
    .reset = reset,
    .booted = booted,
    .advance = advance,
    .check = check,
    .written = written,
    .poked = poked,
    .adapt_error = adapt_error,
    .get_input = get_input,
    .set_input = set_input,
};
