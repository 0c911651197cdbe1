#include "core/tuning/cross-check.h"

#include "core/tuning/channels.h"
#include "core/tuning/flow.h"
#include "core/tuning/ports.h"

#include <math.h>

/* A measured signal is never quite still. It is steady within this share of its range. */
#define STEADY_SHARE 0.01
/* The same for supply and temperature, in volts and degrees. */
#define STEADY_PHYSICAL 0.5
/* The share of a result that a few steps of arithmetic in REAL32 may lose. */
#define SINGLE_PRECISION 1e-6
/* Enough for a value to pass through every block, in whatever order they read each other. */
#define SETTLING_STEPS (NT_BLOCKS_TABLES + NT_BLOCKS_LOGIC + 1)

typedef struct {
    double low;
    double high;
} Band;

/* The samples of one port since it last moved. */
typedef struct {
    gboolean seen;
    Band band;
    double latest;
    gint64 since_us;
    gint64 latest_us;
} Track;

struct NtCrossCheck {
    NtLayout *layout;
    NtPorts ports;
    gboolean loaded;
    NtBlocksConfig config;
    Track tracks[NT_MAX_PORTS];
    GArray *channels;
    Track *channel_tracks; /* for each channel, its field value and then its process value */
};

NtCrossCheck *nt_cross_check_new(NtLayout *layout)
{
    NtCrossCheck *self = g_new0(NtCrossCheck, 1);

    self->layout = nt_layout_ref(layout);
    nt_ports_init(&self->ports, layout);
    self->channels = nt_channels_new(layout);
    self->channel_tracks = g_new0(Track, (gsize)2 * self->channels->len);
    return self;
}

void nt_cross_check_free(NtCrossCheck *self)
{
    nt_layout_unref(self->layout);
    g_array_unref(self->channels);
    g_free(self->channel_tracks);
    g_free(self);
}

void nt_cross_check_load(NtCrossCheck *self, const NtValueSource *values)
{
    self->loaded = nt_layout_load(self->layout, values, &self->config);
    memset(self->tracks, 0, sizeof self->tracks);
    for (gsize i = 0; i < self->channels->len; i++) {
        NtChannel *channel = &g_array_index(self->channels, NtChannel, i);

        nt_channel_setup_load(&channel->setup, self->layout, channel->number, values);
        memset(&self->channel_tracks[2 * i], 0, 2 * sizeof(Track));
    }
}

static double steady_width(const NtCrossCheck *self, const NtPort *port)
{
    const NtScaling *scaling = &self->config.input.scaling;
    NtRange range;

    if (port->kind == NT_PORT_PROCESS_VALUE)
        return STEADY_SHARE * fabs((double)scaling->process_2 - scaling->process_1);
    if (port->kind != NT_PORT_VALUE || port->block.kind == NT_SOURCE_RECEIVED)
        return 0;
    if (!nt_blocks_source_range(&self->config, port->block, &range))
        return STEADY_PHYSICAL;
    return STEADY_SHARE * fmin((double)range.high - range.low, G_MAXUINT16);
}

static void follow(Track *track, double raw, gint64 time_us, double width)
{
    Band band = {fmin(track->band.low, raw), fmax(track->band.high, raw)};
    gboolean continues = track->seen && time_us >= track->latest_us &&
                         time_us - track->latest_us <= NT_CROSS_CHECK_STALE_US &&
                         band.high - band.low <= width;

    track->seen = isfinite(raw);
    track->band = continues ? band : (Band){raw, raw};
    track->since_us = continues ? track->since_us : time_us;
    track->latest = raw;
    track->latest_us = time_us;
}

static Track *get_channel_tracks(const NtCrossCheck *self, const NtChannel *channel)
{
    return &self->channel_tracks[2 * (channel - &g_array_index(self->channels, NtChannel, 0))];
}

void nt_cross_check_observe(NtCrossCheck *self, NtAddress address, double raw, gint64 time_us)
{
    const NtPort *port = nt_ports_find(&self->ports, address);
    const NtChannel *channel = nt_channels_find(self->channels, address);

    if (port != NULL)
        follow(&self->tracks[port - self->ports.ports], raw, time_us, steady_width(self, port));
    if (channel == NULL || channel->setup.scale.kind == NT_SCALE_NONE)
        return;

    const NtInputScale *scale = &channel->setup.scale;
    gboolean is_process = address == channel->process;
    double width = is_process ? fabs(nt_input_scale_apply(scale, scale->field_high) -
                                     nt_input_scale_apply(scale, scale->field_low))
                              : scale->field_high - scale->field_low;

    follow(get_channel_tracks(self, channel) + is_process, raw, time_us, STEADY_SHARE * width);
}

/* One output being judged. */
typedef struct {
    const NtCrossCheck *check;
    const NtPort *output;
    NtSourceSet involved;     /* its block, and all that this reads */
    Band bands[NT_MAX_PORTS]; /* where each input that matters may have been */
} Trial;

static gboolean matters(const Trial *trial, const NtPort *port)
{
    return nt_port_is_input(port) && (trial->involved & nt_source_set_of(port->block)) != 0 &&
           nt_flow_is_active(&trial->check->config, port->block);
}

/* Whether the output and its inputs were all steady over one recent stretch of time. */
static gboolean is_steady(const Trial *trial, gint64 now_us)
{
    const NtCrossCheck *self = trial->check;
    gint64 from_us = G_MININT64;
    gint64 to_us = G_MAXINT64;

    for (guint i = 0; i < self->ports.count; i++) {
        const NtPort *port = &self->ports.ports[i];

        if (port != trial->output && !matters(trial, port))
            continue;
        if (!self->tracks[i].seen)
            return FALSE;
        from_us = MAX(from_us, self->tracks[i].since_us);
        to_us = MIN(to_us, self->tracks[i].latest_us);
    }
    return to_us - from_us >= NT_CROSS_CHECK_STEADY_US && now_us - to_us <= NT_CROSS_CHECK_STALE_US;
}

/* Between its samples, a noisy input may have strayed further than they show. */
static void widen_bands(Trial *trial)
{
    for (guint i = 0; i < trial->check->ports.count; i++) {
        Band seen = trial->check->tracks[i].band;
        double width = seen.high - seen.low;

        trial->bands[i] = (Band){seen.low - width, seen.high + width};
    }
}

static gboolean input_has_history(const Trial *trial, Band field)
{
    const NtInputConfig *input = &trial->check->config.input;

    if (input->sensor.mode == NT_INPUT_DIGITAL)
        return FALSE;
    if (trial->output->kind == NT_PORT_STATE) {
        return input->sensor.mode == NT_INPUT_ANALOG_SWITCH && field.low < input->scaling.field_2 &&
               field.high > input->scaling.field_1;
    }

    /* Conditions see a fault, which may be pending or may linger near the ends of the span. */
    gboolean feeds_logic = FALSE;
    NtSourceSet involved = trial->involved;
    NtSource block;

    while (nt_source_set_next(&involved, &block))
        feeds_logic |= block.kind == NT_SOURCE_LOGIC;
    return feeds_logic && input->span.enabled &&
           (field.low - input->span.hysteresis < input->span.start ||
            field.high + input->span.hysteresis > input->span.end);
}

static gboolean has_history(const Trial *trial)
{
    const NtCrossCheck *self = trial->check;

    for (guint i = 0; i < self->ports.count; i++) {
        const NtPort *port = &self->ports.ports[i];
        NtSource block = port->block;

        if ((trial->involved & nt_source_set_of(block)) == 0)
            continue;
        if (nt_flow_is_in_loop(&self->config, block) ||
            (block.kind == NT_SOURCE_TABLE &&
             self->config.tables[block.number - 1].axis == NT_AXIS_TIME))
            return TRUE;
        if (block.kind == NT_SOURCE_INPUT && matters(trial, port) &&
            input_has_history(trial, trial->bands[i]))
            return TRUE;
    }
    return FALSE;
}

static gboolean compute(const Trial *trial, NtBlocks *blocks, double *output)
{
    blocks->state = (NtBlocksState){0};
    nt_blocks_run(blocks, SETTLING_STEPS);
    return nt_port_read(trial->output, blocks, output);
}

/* Widens `outputs` to all that we get for the inputs from `position` on anywhere in their bands: at
 * every field value, and at both ends for the others. Fails if the output is ever unavailable. */
static gboolean sweep(const Trial *trial, NtBlocks *blocks, guint position, Band *outputs)
{
    const NtPorts *ports = &trial->check->ports;
    double output;

    while (position < ports->count && !matters(trial, &ports->ports[position]))
        position++;
    if (position == ports->count) {
        if (!compute(trial, blocks, &output))
            return FALSE;
        *outputs = (Band){fmin(outputs->low, output), fmax(outputs->high, output)};
        return TRUE;
    }

    const NtPort *port = &ports->ports[position];
    Band band = trial->bands[position];
    double step = port->block.kind == NT_SOURCE_INPUT ? 1 : band.high - band.low;
    guint steps = band.high > band.low ? (guint)lround((band.high - band.low) / step) : 0;

    for (guint i = 0; i <= steps; i++) {
        nt_port_write(port, blocks, band.low + i * step);
        if (!sweep(trial, blocks, position + 1, outputs))
            return FALSE;
    }
    return TRUE;
}

static gboolean disagrees(Trial *trial, gint64 now_us, NtDisagreement *disagreement)
{
    const NtCrossCheck *self = trial->check;
    const Track *device = &self->tracks[trial->output - self->ports.ports];
    NtBlocks blocks = {.config = self->config, .inputs.follow = true};
    Band ours = {INFINITY, -INFINITY};

    widen_bands(trial);
    if (!is_steady(trial, now_us) || has_history(trial))
        return FALSE;

    for (guint i = 0; i < self->ports.count; i++) {
        if (matters(trial, &self->ports.ports[i]))
            nt_port_write(&self->ports.ports[i], &blocks, self->tracks[i].latest);
    }
    *disagreement =
        (NtDisagreement){trial->output->address, trial->output->block, device->latest, 0};

    /* The sweep is only needed where the latest samples alone look wrong. */
    if (!compute(trial, &blocks, &disagreement->ours) ||
        (disagreement->ours >= device->band.low && disagreement->ours <= device->band.high))
        return FALSE;
    return sweep(trial, &blocks, 0, &ours) &&
           (ours.high < device->band.low || ours.low > device->band.high);
}

static gboolean channel_disagrees(const NtCrossCheck *self, const NtChannel *channel, gint64 now_us,
                                  NtDisagreement *disagreement)
{
    const NtInputScale *scale = &channel->setup.scale;
    const Track *field = get_channel_tracks(self, channel);
    const Track *device = field + 1;
    gint64 to_us = MIN(field->latest_us, device->latest_us);

    if (!channel->setup.enabled || !field->seen || !device->seen ||
        to_us - MAX(field->since_us, device->since_us) < NT_CROSS_CHECK_STEADY_US ||
        now_us - to_us > NT_CROSS_CHECK_STALE_US)
        return FALSE;

    /* Such a device may round in its own way, before scaling and after. */
    double stray = field->band.high - field->band.low + scale->field_is_whole;
    double first = nt_input_scale_apply(scale, field->band.low - stray);
    double second = nt_input_scale_apply(scale, field->band.high + stray);
    double slack = scale->process_is_whole + SINGLE_PRECISION * fmax(fabs(first), fabs(second));

    *disagreement = (NtDisagreement){channel->process,
                                     {NT_SOURCE_INPUT, channel->number},
                                     device->latest,
                                     nt_input_scale_apply(scale, field->latest)};
    return fmax(first, second) + slack < device->band.low ||
           fmin(first, second) - slack > device->band.high;
}

GArray *nt_cross_check_list(const NtCrossCheck *self, gint64 now_us)
{
    GArray *disagreements = g_array_new(FALSE, FALSE, sizeof(NtDisagreement));

    for (guint i = 0; self->loaded && i < self->ports.count; i++) {
        const NtPort *port = &self->ports.ports[i];
        Trial trial = {.check = self, .output = port};
        NtDisagreement disagreement;

        trial.involved =
            nt_source_set_of(port->block) | nt_flow_get_upstream(&self->config, port->block);
        if (!nt_port_is_input(port) && disagrees(&trial, now_us, &disagreement))
            g_array_append_val(disagreements, disagreement);
    }
    for (guint i = 0; i < self->channels->len; i++) {
        NtDisagreement disagreement;

        if (channel_disagrees(self, &g_array_index(self->channels, NtChannel, i), now_us,
                              &disagreement))
            g_array_append_val(disagreements, disagreement);
    }
    return disagreements;
}
