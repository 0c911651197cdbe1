#include "core/tuning/preview.h"

#include "core/base/error.h"
#include "core/tuning/channels.h"
#include "core/tuning/flow.h"
#include "core/tuning/layout-private.h"
#include "core/tuning/ports.h"
#include "core/tuning/section.h"

#include <float.h>
#include <glib/gi18n-lib.h>
#include <math.h>

struct NtPreview {
    NtLayout *layout;
    NtPorts ports;
    NtBlocks blocks;
    GArray *channels;

    gboolean has_stimulus;
    NtStimulus stimulus;
    NtStimulusState stimulus_state;

    gboolean has_origin;
    NtInputConfig origin;
    NtFilterState filter; /* runs on samples that the device has not filtered */
};

static NtChannel *channel_at(const NtPreview *self, guint position)
{
    return &g_array_index(self->channels, NtChannel, position);
}

NtPreview *nt_preview_new(NtLayout *layout)
{
    NtPreview *self = g_new0(NtPreview, 1);

    self->layout = nt_layout_ref(layout);
    nt_ports_init(&self->ports, layout);
    self->channels = nt_channels_new(layout);
    nt_preview_load(self, nt_datasheet_get_values(nt_layout_get_datasheet(layout)));
    return self;
}

NtPreview *nt_preview_copy(const NtPreview *self)
{
    NtPreview *copy = g_memdup2(self, sizeof *self);

    nt_layout_ref(self->layout);
    copy->channels = g_array_copy(self->channels);
    return copy;
}

void nt_preview_free(NtPreview *self)
{
    nt_layout_unref(self->layout);
    g_array_unref(self->channels);
    g_free(self);
}

void nt_preview_load(NtPreview *self, const NtValueSource *values)
{
    nt_layout_load(self->layout, values, &self->blocks.config);
    for (guint i = 0; i < self->channels->len; i++) {
        NtChannel *channel = channel_at(self, i);

        nt_channel_setup_load(&channel->setup, self->layout, channel->number, values);
    }
}

void nt_preview_restart(NtPreview *self)
{
    self->blocks.state = (NtBlocksState){0};
    self->stimulus_state = (NtStimulusState){0};
    self->filter = (NtFilterState){0};
}

void nt_preview_set_stimulus(NtPreview *self, const NtStimulus *stimulus)
{
    self->has_stimulus = stimulus != NULL;
    if (stimulus != NULL)
        self->stimulus = *stimulus;
}

void nt_preview_set_origin(NtPreview *self, const NtValueSource *values)
{
    self->has_origin =
        values != NULL && nt_layout_load_input(self->layout, 1, values, &self->origin);
    for (guint i = 0; i < self->channels->len; i++) {
        NtChannel *channel = channel_at(self, i);

        channel->has_origin = values != NULL;
        if (values != NULL)
            nt_channel_setup_load(&channel->origin, self->layout, channel->number, values);
    }
}

GArray *nt_preview_list_inputs(const NtPreview *self, gboolean used_only)
{
    GArray *addresses = nt_addresses_new();
    NtSourceSet used = 0;

    for (guint i = 0; i < self->ports.count; i++) {
        const NtPort *port = &self->ports.ports[i];

        if (port->block.kind != NT_SOURCE_INPUT)
            used |= nt_flow_get_sources(&self->blocks.config, port->block);
        else if (nt_flow_is_active(&self->blocks.config, port->block))
            used |= nt_source_set_of(port->block);
    }
    for (guint i = 0; i < self->ports.count; i++) {
        const NtPort *port = &self->ports.ports[i];

        if (nt_port_is_input(port) && (!used_only || (used & nt_source_set_of(port->block))))
            nt_addresses_add(addresses, port->address);
    }
    for (guint i = 0; i < self->channels->len; i++) {
        if (!used_only || channel_at(self, i)->setup.enabled)
            nt_addresses_add(addresses, channel_at(self, i)->field);
    }
    nt_addresses_sort(addresses);
    return addresses;
}

static void refuse_input(const NtPreview *self, NtAddress address, GError **error)
{
    g_autoptr(GArray) inputs = nt_preview_list_inputs(self, FALSE);
    g_autoptr(GString) list = g_string_new(NULL);

    if (inputs->len == 0) {
        g_set_error(error, NT_ERROR, NT_ERROR_NOT_FOUND,
                    _("The device's profile describes no function blocks."));
        return;
    }
    for (guint i = 0; i < inputs->len; i++) {
        g_string_append_printf(list, "%s" NT_ADDRESS_FORMAT, i > 0 ? ", " : "",
                               NT_ADDRESS_ARGS(g_array_index(inputs, NtAddress, i)));
    }
    g_set_error(error, NT_ERROR, NT_ERROR_NOT_FOUND,
                _("%04X:%02X is not an input of the function blocks. The inputs are %s."),
                NT_ADDRESS_ARGS(address), list->str);
}

/* Returns FALSE for an input that takes any finite number. */
static gboolean get_input_limits(const NtPreview *self, const NtPort *port, NtRange *limits)
{
    const NtInputConfig *measuring = self->has_origin ? &self->origin : &self->blocks.config.input;
    NtMeasure measure = nt_sensor_measure(&measuring->sensor);

    if (port->block.kind == NT_SOURCE_RECEIVED)
        *limits = (NtRange){G_MININT16, G_MAXINT16};
    else if (port->block.kind != NT_SOURCE_INPUT)
        return FALSE;
    else
        *limits = measure == NT_MEASURE_DIGITAL ? (NtRange){0, 1} : nt_measure_limits(measure);
    return TRUE;
}

static gboolean takes_samples(const NtPreview *self, const NtPort *port)
{
    /* A digital input's state and its field value are one and the same. */
    return port != NULL &&
           (nt_port_is_input(port) || (port->kind == NT_PORT_STATE &&
                                       self->blocks.config.input.sensor.mode == NT_INPUT_DIGITAL));
}

gboolean nt_preview_set_input(NtPreview *self, NtAddress address, double raw, GError **error)
{
    const NtPort *port = nt_ports_find(&self->ports, address);
    NtChannel *channel = nt_channels_find(self->channels, address);
    NtRange limits;

    if (channel != NULL ? channel->field != address : !takes_samples(self, port)) {
        refuse_input(self, address, error);
        return FALSE;
    }
    if (!(raw >= -FLT_MAX && raw <= FLT_MAX)) {
        g_set_error(error, NT_ERROR, NT_ERROR_RANGE, _("%04X:%02X must be a finite number."),
                    NT_ADDRESS_ARGS(address));
        return FALSE;
    }
    if (port != NULL && get_input_limits(self, port, &limits) &&
        (raw < limits.low || raw > limits.high)) {
        g_set_error(error, NT_ERROR, NT_ERROR_RANGE, _("%04X:%02X must lie between %d and %d."),
                    NT_ADDRESS_ARGS(address), limits.low, limits.high);
        return FALSE;
    }

    if (channel != NULL)
        nt_channel_sample(channel, raw);
    if (port != NULL)
        nt_port_write(port, &self->blocks, raw);
    if (port == NULL || port->block.kind == NT_SOURCE_INPUT)
        self->has_stimulus = FALSE;
    return TRUE;
}

void nt_preview_clear_input(NtPreview *self, NtAddress address)
{
    NtChannel *channel = nt_channels_find(self->channels, address);

    if (channel != NULL)
        nt_channel_sample(channel, NAN);
}

/* The two voltage ranges count the same thing, and so do the two for current. */
static NtMeasure unit_of(const NtSensor *sensor)
{
    NtMeasure measure = nt_sensor_measure(sensor);

    if (measure == NT_MEASURE_0_10_V)
        return NT_MEASURE_0_5_V;
    return measure == NT_MEASURE_4_20_MA ? NT_MEASURE_0_20_MA : measure;
}

static gboolean measure_alike(const NtInputConfig *a, const NtInputConfig *b)
{
    switch (nt_sensor_measure(&a->sensor)) {
    case NT_MEASURE_DIGITAL:
        return a->digital.pull == b->digital.pull && a->digital.polarity == b->digital.polarity &&
               a->digital.debounce_ms == b->digital.debounce_ms;
    case NT_MEASURE_RPM:
        return a->sensor.pulses_per_revolution == b->sensor.pulses_per_revolution;
    case NT_MEASURE_PULSE_COUNT:
        return a->counter.reset_count == b->counter.reset_count;
    case NT_MEASURE_TIME_WINDOW:
        return a->counter.time_window_ms == b->counter.time_window_ms;
    case NT_MEASURE_PULSE_WINDOW:
        return a->counter.pulse_window == b->counter.pulse_window;
    default:
        return TRUE;
    }
}

static gboolean is_filtering(const NtInputConfig *input)
{
    return input->sensor.mode != NT_INPUT_DIGITAL && input->filter.type != NT_FILTER_NONE &&
           input->filter.constant > 1;
}

/* For the input that the blocks read, if there is one. */
static NtFidelity get_blocks_fidelity(const NtPreview *self)
{
    NtAddress address = nt_layout_get_value_address(self->layout, (NtSource){NT_SOURCE_INPUT, 1});
    const NtInputConfig *edited = &self->blocks.config.input;
    const NtInputConfig *origin = &self->origin;

    if (nt_ports_find(&self->ports, address) == NULL)
        return NT_FIDELITY_EXACT;
    if (self->has_stimulus || !self->has_origin || edited->sensor.mode == NT_INPUT_OFF)
        return NT_FIDELITY_EXACT;
    if (origin->sensor.mode == NT_INPUT_OFF || unit_of(&origin->sensor) != unit_of(&edited->sensor))
        return NT_FIDELITY_NO_INPUT;
    if (!measure_alike(origin, edited))
        return NT_FIDELITY_AS_MEASURED;
    if (!is_filtering(origin))
        return is_filtering(edited) ? NT_FIDELITY_FILTERED : NT_FIDELITY_EXACT;
    if (origin->filter.type != edited->filter.type ||
        origin->filter.constant != edited->filter.constant)
        return NT_FIDELITY_AS_MEASURED;
    return NT_FIDELITY_EXACT;
}

NtFidelity nt_preview_get_fidelity(const NtPreview *self)
{
    NtFidelity worst = get_blocks_fidelity(self);

    for (guint i = 0; i < self->channels->len && !self->has_stimulus; i++)
        worst = MAX(worst, nt_channel_get_fidelity(channel_at(self, i)));
    return worst;
}

const char *nt_fidelity_describe(NtFidelity fidelity)
{
    switch (fidelity) {
    case NT_FIDELITY_FILTERED:
        return _("The preview filters the samples that the device sends. The device will filter "
                 "every millisecond's reading, so its output may be smoother.");
    case NT_FIDELITY_AS_MEASURED:
        return _("The device has already measured and filtered its readings, so the preview cannot "
                 "show changes to how it does that. Write them to see their effect.");
    case NT_FIDELITY_NO_INPUT:
        return _("The device is measuring something else, so there is no input to preview. Write "
                 "the new sensor type first.");
    default:
        return NULL;
    }
}

static void run_stimulus(NtPreview *self, guint32 ms)
{
    NtBlocks *blocks = &self->blocks;

    for (guint32 i = 0; i < ms; i++) {
        blocks->inputs.pin =
            nt_stimulus_step(&self->stimulus, &self->stimulus_state, &blocks->config.input);
        nt_blocks_step(blocks);
    }

    double signal = nt_stimulus_value(&self->stimulus, self->stimulus_state.time_ms);
    for (guint i = 0; i < self->channels->len; i++)
        nt_channel_drive(channel_at(self, i), signal);
}

/* Hands the blocks whole stretches over which the filter's output stands still. */
static void run_filtered(NtPreview *self, guint32 ms)
{
    NtBlocks *blocks = &self->blocks;
    gint32 sample = blocks->inputs.field_value;
    guint32 stretch = 0;

    for (guint32 i = 0; i < ms; i++) {
        gint32 filtered = nt_filter_step(&blocks->config.input.filter, &self->filter, sample);

        if (filtered != blocks->inputs.field_value) {
            nt_blocks_run(blocks, stretch);
            blocks->inputs.field_value = filtered;
            stretch = 0;
        }
        stretch++;
    }
    nt_blocks_run(blocks, stretch);
    blocks->inputs.field_value = sample;
}

void nt_preview_run(NtPreview *self, guint32 ms)
{
    NtFidelity fidelity = get_blocks_fidelity(self);

    self->blocks.inputs.follow = !self->has_stimulus;
    self->blocks.inputs.unmeasured = fidelity == NT_FIDELITY_NO_INPUT;
    if (fidelity != NT_FIDELITY_FILTERED)
        self->filter = (NtFilterState){0};

    if (self->has_stimulus)
        run_stimulus(self, ms);
    else if (fidelity == NT_FIDELITY_FILTERED)
        run_filtered(self, ms);
    else
        nt_blocks_run(&self->blocks, ms);
}

void nt_preview_hold(NtPreview *self, guint32 ms)
{
    nt_preview_restart(self);
    nt_preview_run(self, 1);
    nt_preview_run(self, ms);
}

static gboolean is_output(const NtPort *port)
{
    return !nt_port_is_input(port) || port->block.kind == NT_SOURCE_INPUT;
}

GArray *nt_preview_list_outputs(const NtPreview *self)
{
    GArray *addresses = nt_addresses_new();

    for (guint i = 0; i < self->ports.count; i++) {
        if (is_output(&self->ports.ports[i]))
            nt_addresses_add(addresses, self->ports.ports[i].address);
    }
    for (guint i = 0; i < self->channels->len; i++) {
        nt_addresses_add(addresses, channel_at(self, i)->field);
        nt_addresses_add(addresses, channel_at(self, i)->process);
    }
    nt_addresses_sort(addresses);
    return addresses;
}

gboolean nt_preview_get_output(const NtPreview *self, NtAddress address, double *raw)
{
    const NtPort *port = nt_ports_find(&self->ports, address);
    if (port != NULL)
        return is_output(port) && nt_port_read(port, &self->blocks, raw);

    const NtChannel *channel = nt_channels_find(self->channels, address);
    return channel != NULL && nt_channel_read(channel, address, raw);
}

const NtBlocks *nt_preview_get_blocks(const NtPreview *self)
{
    return &self->blocks;
}

NtConditionResult nt_preview_get_condition(const NtPreview *self, guint logic, guint function,
                                           guint condition)
{
    g_return_val_if_fail(logic >= 1 && logic <= NT_BLOCKS_LOGIC && function < NT_LOGIC_FUNCTIONS &&
                             condition < NT_LOGIC_CONDITIONS,
                         NT_CONDITION_UNUSED);

    return nt_blocks_test(
        &self->blocks,
        &self->blocks.config.logic[logic - 1].functions[function].conditions[condition]);
}
