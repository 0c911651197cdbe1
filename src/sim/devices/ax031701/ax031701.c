/* The Axiomatic AX031701: src/blocks in steps of 1 ms, fed by test signals. */
#include "sim/devices/ax031701/objects.h"
#include "sim/devices/ax031701/rules.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* The steps are taken when a value is needed, and at least this often. A fault is therefore
 * reported up to this late; one that comes and goes meanwhile is still reported. */
#define CATCH_UP_MS 50

#define SINE_PERIOD_MS 10000
/* Of the sensor's default scaling range. */
#define SINE_AMPLITUDE 0.45
#define OVER_RANGE_LEVEL 1.1

/* In 1020h: the date of the manual, at noon, in the hexadecimal digits that the device uses. */
#define BUILD_DATE 0x31052016
#define BUILD_TIME 0x1200

#define EMCY_CODE_COMMUNICATION 0x8100
#define EMCY_CODE_INPUT_OVERLOAD 0xF001
#define REACTION_ANALOG_INPUT 3

/* The second of the maker's bytes; the first is the channel. */
enum {
    CAUSE_LIFE_GUARDING = 0x10,
    CAUSE_TOO_HIGH = 0x20,
    CAUSE_TOO_LOW = 0x40,
    CAUSE_HEARTBEAT = 0x80,
};

enum {
    FAULT_OPEN_WIRE,
    FAULT_OVER_RANGE,
};

static const NtSimFaultKind faults[] = {
    [FAULT_OPEN_WIRE] = {"open-wire", N_("Open wire")},
    [FAULT_OVER_RANGE] = {"over-range", N_("Signal above its range")},
};

enum {
    CHANNEL_INPUT,
    CHANNEL_SUPPLY,
    CHANNEL_TEMPERATURE,
    CHANNELS,
};

static const struct {
    const char *name;
    NtAddress address;
    const char *unit;
    double low;
    double high;
    double usual;
} channels[CHANNELS] = {
    /* The rest of the first depends on the sensor. */
    {.name = N_("Input 1"), .address = NT_ADDRESS(AX_FIELD_VALUE, AX_INPUT)},
    {N_("Supply voltage"), NT_ADDRESS(AX_SUPPLY, 0), "V", 0, 70, 24},
    {N_("Processor temperature"), NT_ADDRESS(AX_TEMPERATURE, 0), "°C", -50, 150, 40},
};

typedef struct {
    NtSimServer *server;
    NtBlocks blocks;
    gint64 stepped_ms;

    NtStimulus stimuli[CHANNELS];
    NtStimulusState pin_state;
    gboolean is_driven; /* the input's stimulus was set from outside */
    gboolean is_held;   /* at a field value that was poked */
} Ax;

static NtStimulus constant_at(guint channel, double value)
{
    return (NtStimulus){
        .waveform = NT_WAVEFORM_CONSTANT,
        .level = (value - channels[channel].low) / (channels[channel].high - channels[channel].low),
        .period_ms = SINE_PERIOD_MS,
    };
}

static gpointer create(NtSimServer *server)
{
    Ax *self = g_new0(Ax, 1);

    self->server = server;
    for (guint channel = CHANNEL_SUPPLY; channel < CHANNELS; channel++)
        self->stimuli[channel] = constant_at(channel, channels[channel].usual);
    return self;
}

static NtMeasure get_measure(const Ax *self)
{
    return nt_sensor_measure(&self->blocks.config.input.sensor);
}

/* Until someone drives the input, it stays clear of the default span of whatever it measures. */
static void fit_sine(Ax *self)
{
    const NtMeasureDefaults *defaults = nt_measure_defaults(get_measure(self));
    double width = defaults->scaling_2 - defaults->scaling_1;

    if (self->is_driven)
        return;

    self->stimuli[CHANNEL_INPUT] = (NtStimulus){
        .waveform = NT_WAVEFORM_SINE,
        .level = (defaults->scaling_1 + width / 2) / defaults->full_scale,
        .amplitude = SINE_AMPLITUDE * width / defaults->full_scale,
        .period_ms = SINE_PERIOD_MS,
    };
}

static float measure(const Ax *self, guint channel)
{
    double signal = nt_stimulus_value(&self->stimuli[channel], self->stepped_ms);

    return (float)(channels[channel].low +
                   signal * (channels[channel].high - channels[channel].low));
}

static void step(Ax *self)
{
    static const NtStimulus open_wire = {.waveform = NT_WAVEFORM_OPEN_WIRE};
    static const NtStimulus over_range = {NT_WAVEFORM_CONSTANT, .level = OVER_RANGE_LEVEL};
    const NtStimulus *stimulus = &self->stimuli[CHANNEL_INPUT];
    NtBlocksInputs *inputs = &self->blocks.inputs;

    if (self->server->faults & 1U << FAULT_OPEN_WIRE)
        stimulus = &open_wire;
    else if (self->server->faults & 1U << FAULT_OVER_RANGE)
        stimulus = &over_range;

    inputs->follow = self->is_held && stimulus == &self->stimuli[CHANNEL_INPUT];
    inputs->pin = nt_stimulus_step(stimulus, &self->pin_state, &self->blocks.config.input);
    inputs->supply_v = measure(self, CHANNEL_SUPPLY);
    inputs->temperature_c = measure(self, CHANNEL_TEMPERATURE);
    nt_blocks_step(&self->blocks);
    self->stepped_ms++;
}

static void reset(gpointer data)
{
    Ax *self = data;

    self->blocks.state = (NtBlocksState){0};
    self->pin_state = (NtStimulusState){0};
    /* The first step is taken while the device boots, so that it never shows an empty reading. */
    self->stepped_ms = 0;
    nt_ax_load_all(self->server->memory, &self->blocks);
    fit_sine(self);
    step(self);
    nt_ax_publish(self->server->memory, &self->blocks);
}

static void set_overload(const Ax *self, NtSpanFault fault, gboolean present)
{
    NtSimError error = {
        .code = EMCY_CODE_INPUT_OVERLOAD,
        .maker = {AX_INPUT, fault == NT_SPAN_HIGH ? CAUSE_TOO_HIGH : CAUSE_TOO_LOW},
        .reaction = REACTION_ANALOG_INPUT,
    };

    nt_sim_emergency_set(self->server, &error, present);
}

static void report_span(const Ax *self)
{
    NtSpanFault fault = self->blocks.state.input.span.fault;

    if (fault != NT_SPAN_LOW)
        set_overload(self, NT_SPAN_LOW, FALSE);
    if (fault != NT_SPAN_HIGH)
        set_overload(self, NT_SPAN_HIGH, FALSE);
    if (fault != NT_SPAN_OK)
        set_overload(self, fault, TRUE);
}

static gint64 advance(gpointer data, gint64 uptime_ms)
{
    Ax *self = data;
    NtSimMemory *memory = self->server->memory;
    const NtSpanState *span = &self->blocks.state.input.span;

    /* A reset of communication forgets both. */
    report_span(self);
    nt_sim_memory_set_int(memory, AX_FIRMWARE_BUILD, 1, BUILD_DATE);
    nt_sim_memory_set_int(memory, AX_FIRMWARE_BUILD, 2, BUILD_TIME);

    if (self->stepped_ms <= uptime_ms) {
        while (self->stepped_ms <= uptime_ms) {
            NtSpanFault before = span->fault;
            step(self);
            if (span->fault != before)
                report_span(self);
        }
        nt_ax_publish(memory, &self->blocks);
    }
    return uptime_ms - uptime_ms % CATCH_UP_MS + CATCH_UP_MS;
}

static guint32 check(gpointer data, const NtEntry *entry, const NtValue *value)
{
    const Ax *self = data;

    return nt_ax_check(&self->blocks.config, entry->address, nt_value_get_int(value));
}

static void take_settings(Ax *self, const NtEntry *entry)
{
    nt_ax_load(self->server->memory, &self->blocks, entry->object->index);
    fit_sine(self);
    nt_sim_memory_set_int(self->server->memory, AX_FIELD_DECIMALS, AX_INPUT,
                          nt_measure_defaults(get_measure(self))->decimals);
}

static void written(gpointer data, const NtEntry *entry, const NtValue *previous)
{
    Ax *self = data;

    nt_ax_load(self->server->memory, &self->blocks, entry->object->index);
    nt_ax_follow_write(self->server, &self->blocks.config, entry->address,
                       nt_value_get_int(previous));
    take_settings(self, entry);
}

static void set_input(gpointer data, guint channel, const NtStimulus *stimulus)
{
    Ax *self = data;

    self->stimuli[channel] = *stimulus;
    if (channel == CHANNEL_INPUT) {
        self->is_driven = TRUE;
        self->is_held = FALSE;
    }
}

static void hold_input(Ax *self, const NtValue *value)
{
    gint32 field = nt_ax_decode_field(&self->blocks.config.input.sensor, nt_value_get_int(value));
    NtStimulus constant = self->stimuli[CHANNEL_INPUT];

    constant.waveform = NT_WAVEFORM_CONSTANT;
    constant.level = (double)field / nt_measure_defaults(get_measure(self))->full_scale;
    set_input(self, CHANNEL_INPUT, &constant);
    self->is_held = TRUE;
    self->blocks.inputs.field_value = field;
}

static void poked(gpointer data, const NtEntry *entry)
{
    Ax *self = data;
    const NtValue *value = nt_sim_memory_get(self->server->memory, entry);

    if (entry->address == channels[CHANNEL_INPUT].address)
        hold_input(self, value);
    for (guint channel = CHANNEL_SUPPLY; channel < CHANNELS; channel++) {
        if (entry->address == channels[channel].address)
            self->stimuli[channel] = constant_at(channel, nt_value_get_number(value));
    }
    take_settings(self, entry);
}

static gboolean adapt_error(NtSimError *error)
{
    error->register_bits = 0;
    error->reaction = NT_SIM_REACTION_COMMUNICATION;
    if (error->code == NT_EMCY_CODE_ERROR_CONTROL) {
        error->maker[1] = error->maker[0] != 0 ? CAUSE_HEARTBEAT : CAUSE_LIFE_GUARDING;
        return TRUE;
    }
    if (error->code == NT_EMCY_CODE_RPDO_TIMEOUT) {
        error->code = EMCY_CODE_COMMUNICATION;
        memset(error->maker, 0, sizeof error->maker);
        return TRUE;
    }
    return FALSE;
}

static void describe_sensor(const Ax *self, NtSimInput *input)
{
    static const char *const units[] = {
        [NT_MEASURE_0_5_V] = "V",    [NT_MEASURE_0_10_V] = "V",     [NT_MEASURE_0_20_MA] = "mA",
        [NT_MEASURE_4_20_MA] = "mA", [NT_MEASURE_FREQUENCY] = "Hz", [NT_MEASURE_RPM] = "RPM",
        [NT_MEASURE_PWM] = "%",      [NT_MEASURE_DIGITAL] = "",
    };
    const NtMeasureDefaults *defaults = nt_measure_defaults(get_measure(self));
    const char *unit = units[get_measure(self)];

    /* A counter's signal is the rate of its pulses, not what it reads. */
    gboolean counts = unit == NULL;
    int decimals = counts ? 0 : defaults->decimals;
    input->high = counts ? NT_STIMULUS_PULSES_PER_S : defaults->full_scale;
    input->quantity = (NtQuantity){
        .factor = pow(10, -decimals),
        .decimals = decimals,
        .unit = g_intern_static_string(counts ? "Hz" : unit),
    };
}

static gboolean get_input(gpointer data, guint channel, NtSimInput *input)
{
    const Ax *self = data;
    if (channel >= CHANNELS)
        return FALSE;

    *input = (NtSimInput){
        .address = channels[channel].address,
        .stimulus = self->stimuli[channel],
        .low = channels[channel].low,
        .high = channels[channel].high,
        .quantity = {.factor = 1, .decimals = 1},
    };
    g_strlcpy(input->name, _(channels[channel].name), sizeof input->name);
    if (channel == CHANNEL_INPUT)
        describe_sensor(self, input);
    else
        input->quantity.unit = g_intern_static_string(channels[channel].unit);
    return TRUE;
}

const NtSimBehaviour nt_sim_ax031701_behaviour = {
    .vendor = 0x00000055,
    .product = 0xAA031701,
    .traits = NT_SIM_TPDO_BY_TIMER | NT_SIM_RPDO_AWAITED | NT_SIM_LISTS_ACTIVE_ERRORS |
              NT_SIM_MINIMAL_LSS,
    .start_flag = NT_ADDRESS(AX_START_OPERATIONAL, 0),
    .faults = faults,
    .n_faults = G_N_ELEMENTS(faults),
    .create = create,
    .destroy = g_free,
    .reset = reset,
    .advance = advance,
    .check = check,
    .written = written,
    .poked = poked,
    .adapt_error = adapt_error,
    .get_input = get_input,
    .set_input = set_input,
};
