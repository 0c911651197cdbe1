#include "sim/devices/cia401/module.h"

#include "blocks/port.h"

/* Inputs are read in steps of this, which bounds the rate of their events. */
#define SAMPLE_MS 10
/* After the longest debounce time, what a line did before makes no difference. */
#define MEMORY_MS 260

#define FIRST_PERIOD_MS 8000
#define PERIOD_STEP_MS 1700
#define LINE_THRESHOLD 0.5

enum {
    INDEX_INPUT_POLARITY = 0x6002,
    INDEX_DIGITAL_ENABLE = 0x6005,
    INDEX_ANY_EDGE = 0x6006,
    INDEX_RISING_EDGE = 0x6007,
    INDEX_FALLING_EDGE = 0x6008,
    INDEX_DIGITAL_OUTPUT = 0x6200,
    INDEX_OUTPUT_POLARITY = 0x6202,
    INDEX_ERROR_MODE = 0x6206,
    INDEX_ERROR_VALUE = 0x6207,
    INDEX_TRIGGERS = 0x6421,
    INDEX_TRIGGER_SOURCE = 0x6422,
    INDEX_UPPER_LIMIT = 0x6424,
    INDEX_LOWER_LIMIT = 0x6425,
    INDEX_DELTA = 0x6426,
    INDEX_FALL = 0x6427,
    INDEX_RISE = 0x6428,
};

static gboolean has(const NtSimModule *self, guint16 index, guint sub)
{
    return nt_sim_memory_has(self->server->memory, index, sub);
}

static gint64 get(const NtSimModule *self, guint16 index, guint sub)
{
    return nt_sim_memory_get_int(self->server->memory, index, sub);
}

static gint64 get_or(const NtSimModule *self, guint16 index, guint sub, gint64 fallback)
{
    return has(self, index, sub) ? get(self, index, sub) : fallback;
}

static gint32 get_int32(const NtSimModule *self, guint16 index, guint sub)
{
    gint64 number = get(self, index, sub);

    return (gint32)CLAMP(number, G_MININT32, G_MAXINT32);
}

static void set(const NtSimModule *self, guint16 index, guint sub, gint64 number)
{
    nt_sim_memory_set_int(self->server->memory, index, sub, number);
}

static guint count_entries(const NtSimModule *self, guint16 index, guint most)
{
    guint count = 0;

    while (count < most && has(self, index, count + 1))
        count++;
    return count;
}

static guint count_analog(const NtSimModule *self)
{
    return count_entries(self, NT_INDEX_ANALOG_INPUT, NT_SIM_MAX_ANALOG);
}

void nt_sim_module_init(NtSimModule *self, NtSimServer *server, const NtSimModuleKind *kind)
{
    self->server = server;
    self->kind = kind;
    for (guint i = 0; i < NT_SIM_MAX_ANALOG; i++) {
        self->analog[i].stimulus = (NtStimulus){
            .waveform = NT_WAVEFORM_SINE,
            .level = 0.5,
            .amplitude = 0.4,
            .period_ms = FIRST_PERIOD_MS + i * PERIOD_STEP_MS,
        };
    }
    for (guint i = 0; i < NT_SIM_MAX_LINES; i++)
        self->lines[i].stimulus.period_ms = FIRST_PERIOD_MS;
}

void nt_sim_module_toggle_line(NtSimModule *self, guint line, guint32 period_ms)
{
    self->lines[line].stimulus = (NtStimulus){NT_WAVEFORM_STEPS, 0.4, 0.3, period_ms};
}

void nt_sim_module_reset(gpointer data)
{
    NtSimModule *self = data;

    for (guint i = 0; i < NT_SIM_MAX_ANALOG; i++)
        self->analog[i].held = FALSE;
    for (guint i = 0; i < NT_SIM_MAX_LINES; i++)
        self->lines[i].state = (NtDigitalState){0};
    self->held_ports = 0;
    self->stepped_ms = self->server->uptime_ms - MEMORY_MS;
    self->sampled_ms = -1;
}

/* Steps by the millisecond, since that is what debouncing counts. */
static bool step_line(NtSimModule *self, guint line, gint64 until_ms)
{
    NtSimLine *own = &self->lines[line];
    guint16 index = self->kind->debounce_index;
    NtDigitalConfig config = {.debounce_ms = index != 0 ? get(self, index, line + 1) : 0};
    gint64 time_ms = MAX(self->stepped_ms, until_ms - config.debounce_ms - 1);

    while (time_ms++ < until_ms) {
        gboolean is_on = nt_stimulus_value(&own->stimulus, MAX(time_ms, 0)) >= LINE_THRESHOLD;

        nt_digital_step(&config, &own->state, is_on ? NT_LEVEL_HIGH : NT_LEVEL_LOW);
    }
    return own->state.active;
}

static guint32 step_lines(NtSimModule *self, gint64 until_ms)
{
    guint32 lines = 0;

    for (guint line = self->first_line; line < self->first_line + self->n_lines; line++)
        lines |= (guint32)step_line(self, line, until_ms) << line;
    self->stepped_ms = until_ms;
    return lines;
}

static void sample_port(NtSimModule *self, guint position, guint8 lines)
{
    guint sub = position + 1;
    NtInputPort port = {
        .polarity = get(self, INDEX_INPUT_POLARITY, sub),
        .events_enabled = get_or(self, INDEX_DIGITAL_ENABLE, 0, TRUE) != 0,
        .any_edge = get_or(self, INDEX_ANY_EDGE, sub, G_MAXUINT8),
        .rising_edge = get(self, INDEX_RISING_EDGE, sub),
        .falling_edge = get(self, INDEX_FALLING_EDGE, sub),
    };

    if (!(self->held_ports & 1U << position))
        set(self, NT_INDEX_DIGITAL_INPUT, sub, nt_input_port_read(&port, lines));

    guint8 value = get(self, NT_INDEX_DIGITAL_INPUT, sub);
    if (nt_input_port_events(&port, self->reported[position], value) != 0)
        nt_sim_pdos_trigger(self->server, NT_ADDRESS(NT_INDEX_DIGITAL_INPUT, sub));
    self->reported[position] = value;
}

static void sample_analog(NtSimModule *self, guint channel, gint64 time_ms)
{
    NtSimAnalog *input = &self->analog[channel];
    guint sub = channel + 1;
    NtTriggerConfig trigger = {
        .rule = self->kind->rule,
        .upper_inclusive = self->kind->upper_inclusive,
        .enabled = get(self, NT_INDEX_ANALOG_ENABLE, 0) != 0,
        .selected = get_or(self, INDEX_TRIGGERS, sub, NT_TRIGGER_LIMITS | NT_TRIGGER_DELTA),
        .upper = get_int32(self, INDEX_UPPER_LIMIT, sub),
        .lower = get_int32(self, INDEX_LOWER_LIMIT, sub),
        .delta = get_int32(self, INDEX_DELTA, sub),
        .fall = get_int32(self, INDEX_FALL, sub),
        .rise = get_int32(self, INDEX_RISE, sub),
    };

    if (!input->held) {
        input->value =
            self->kind->convert(self, channel, nt_stimulus_value(&input->stimulus, time_ms));
        set(self, NT_INDEX_ANALOG_INPUT, sub, input->value);
    }
    if (self->server->state != NT_NMT_OPERATIONAL ||
        nt_trigger_judge(&trigger, input->sent, input->value) != NT_TRIGGER_FIRES)
        return;

    set(self, INDEX_TRIGGER_SOURCE, 1, get(self, INDEX_TRIGGER_SOURCE, 1) | 1U << channel);
    nt_sim_pdos_trigger(self->server, NT_ADDRESS(NT_INDEX_ANALOG_INPUT, sub));
}

static void sample(NtSimModule *self, gint64 uptime_ms, gint64 sample_ms)
{
    guint32 lines = step_lines(self, uptime_ms);
    guint n_ports = count_entries(self, NT_INDEX_DIGITAL_INPUT, NT_SIM_MAX_PORTS);
    guint n_analog = count_analog(self);

    for (guint i = 0; i < n_ports; i++)
        sample_port(self, i, lines >> i * NT_SIM_PORT_LINES & G_MAXUINT8);
    for (guint i = 0; i < n_analog; i++)
        sample_analog(self, i, sample_ms);
    self->sampled_ms = sample_ms;
}

gint64 nt_sim_module_advance(gpointer data, gint64 uptime_ms)
{
    NtSimModule *self = data;
    gint64 sample_ms = uptime_ms - uptime_ms % SAMPLE_MS;

    if (self->source_was_read)
        set(self, INDEX_TRIGGER_SOURCE, 1, 0);
    self->source_was_read = FALSE;
    if (sample_ms != self->sampled_ms)
        sample(self, uptime_ms, sample_ms);
    return self->server->state == NT_NMT_OPERATIONAL ? sample_ms + SAMPLE_MS : NT_NEVER;
}

void nt_sim_module_written(gpointer data, const NtEntry *entry, const NtValue *previous)
{
    NtSimModule *self = data;

    self->sampled_ms = -1;
}

void nt_sim_module_poked(gpointer data, const NtEntry *entry)
{
    NtSimModule *self = data;
    guint16 index = entry->object->index;
    guint position = NT_ADDRESS_SUB(entry->address) - 1U;

    if (index == NT_INDEX_DIGITAL_INPUT && position < NT_SIM_MAX_PORTS)
        self->held_ports |= 1U << position;
    if (index == NT_INDEX_ANALOG_INPUT && position < NT_SIM_MAX_ANALOG) {
        self->analog[position].held = TRUE;
        self->analog[position].value = get_int32(self, index, position + 1);
    }
    self->sampled_ms = -1;
}

void nt_sim_module_sent(gpointer data, NtAddress address, gboolean by_pdo)
{
    NtSimModule *self = data;
    guint position = NT_ADDRESS_SUB(address) - 1U;

    if (address == NT_ADDRESS(INDEX_TRIGGER_SOURCE, 1))
        self->source_was_read = TRUE;
    if (by_pdo && NT_ADDRESS_INDEX(address) == NT_INDEX_ANALOG_INPUT &&
        position < NT_SIM_MAX_ANALOG)
        self->analog[position].sent = self->analog[position].value;
}

/* 6200h then reads as the value that would give the lines their error state. */
void nt_sim_module_halted(gpointer data)
{
    const NtSimModule *self = data;
    guint n_ports = count_entries(self, INDEX_DIGITAL_OUTPUT, NT_SIM_MAX_PORTS);

    for (guint sub = 1; sub <= n_ports; sub++) {
        NtOutputPort port = {
            .polarity = get(self, INDEX_OUTPUT_POLARITY, sub),
            .filter = G_MAXUINT8,
            .error_mode = get(self, INDEX_ERROR_MODE, sub),
            .error_value = get(self, INDEX_ERROR_VALUE, sub),
        };
        guint32 lines = nt_output_port_write(&port, 0, get(self, INDEX_DIGITAL_OUTPUT, sub));

        set(self, INDEX_DIGITAL_OUTPUT, sub, nt_output_port_fail(&port, lines) ^ port.polarity);
    }
}

gboolean nt_sim_module_get_input(gpointer data, guint position, NtSimInput *input)
{
    const NtSimModule *self = data;
    guint n_analog = count_analog(self);

    if (position >= n_analog + self->n_lines)
        return FALSE;

    *input = (NtSimInput){.high = 1, .quantity = NT_QUANTITY_RAW};
    if (position < n_analog) {
        input->address = NT_ADDRESS(NT_INDEX_ANALOG_INPUT, position + 1);
        input->stimulus = self->analog[position].stimulus;
        self->kind->describe_analog(self, position, input);
    } else {
        guint line = self->first_line + position - n_analog;

        input->address = NT_ADDRESS(NT_INDEX_DIGITAL_INPUT, line / NT_SIM_PORT_LINES + 1);
        input->stimulus = self->lines[line].stimulus;
        self->kind->describe_line(position - n_analog, input);
    }
    return TRUE;
}

void nt_sim_module_set_input(gpointer data, guint position, const NtStimulus *stimulus)
{
    NtSimModule *self = data;
    guint n_analog = count_analog(self);

    if (position < n_analog) {
        self->analog[position].stimulus = *stimulus;
        self->analog[position].held = FALSE;
    } else {
        guint line = self->first_line + position - n_analog;

        /* The time up to now belongs to the former signal. */
        step_lines(self, self->server->uptime_ms);
        self->lines[line].stimulus = *stimulus;
        self->held_ports &= ~(1U << line / NT_SIM_PORT_LINES);
    }
    self->sampled_ms = -1;
}
