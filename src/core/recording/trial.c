#include "core/recording/trial.h"

#include "core/tuning/flow.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define STEP_US G_TIME_SPAN_MILLISECOND
/* A longer pause in the samples is cut short, since it is rather a clock that was set. */
#define MAX_PAUSE_US G_TIME_SPAN_HOUR

typedef struct {
    NtAddress address;
    NtSourceSet source;
    gboolean is_used;
    gboolean is_pending;
} Input;

typedef struct {
    NtAddress address;
    guint position;
    NtSourceSet needs;
    double raw; /* as last told */
} Output;

struct NtTrial {
    NtPreview *preview;
    NtTrialFunc func;
    gpointer data;
    GArray *inputs;
    GArray *outputs; /* without those of blocks that are switched off */
    gboolean moves_by_itself;

    NtSourceSet unsampled;
    NtSourceSet never_sampled;
    gboolean has_begun;
    gint64 clock_us; /* of the blocks' next step */
    /* The samples that the next step is the first to see. */
    gboolean has_pending;
    gint64 first_pending_us;
    gint64 last_pending_us;
};

static NtAddress get_state_address(const NtLayout *layout)
{
    const NtInputLayout *input = nt_layout_get_input(layout, 1);

    return input != NULL ? input->parts[NT_INPUT_STATE] : 0;
}

GArray *nt_trial_list_inputs(NtLayout *layout)
{
    g_autoptr(NtPreview) preview = nt_preview_new(layout);
    GArray *addresses = nt_preview_list_inputs(preview, FALSE);
    NtAddress state = get_state_address(layout);

    if (state != 0)
        g_array_append_val(addresses, state);
    return addresses;
}

static gboolean holds_address(const GArray *addresses, NtAddress address)
{
    for (guint i = 0; i < addresses->len; i++) {
        if (g_array_index(addresses, NtAddress, i) == address)
            return TRUE;
    }
    return FALSE;
}

static void find_inputs(NtTrial *self, NtLayout *layout, const NtBlocksConfig *config)
{
    g_autoptr(GArray) all = nt_trial_list_inputs(layout);
    g_autoptr(GArray) used = nt_preview_list_inputs(self->preview, TRUE);

    for (guint i = 0; i < all->len; i++) {
        NtAddress address = g_array_index(all, NtAddress, i);
        Input input = {
            .address = address,
            .source = nt_source_set_of(nt_layout_find_block(layout, address)),
            .is_used = holds_address(used, address),
        };

        /* A digital input's state stands for its field value. */
        if (input.is_used || (address == get_state_address(layout) &&
                              config->input.sensor.mode == NT_INPUT_DIGITAL)) {
            g_array_append_val(self->inputs, input);
            self->unsampled |= input.source;
        }
    }
    self->never_sampled = self->unsampled;
}

static void find_outputs(NtTrial *self, NtLayout *layout, const NtBlocksConfig *config)
{
    g_autoptr(GArray) addresses = nt_preview_list_outputs(self->preview);

    for (guint i = 0; i < addresses->len; i++) {
        NtAddress address = g_array_index(addresses, NtAddress, i);
        NtSource block = nt_layout_find_block(layout, address);
        Output output = {address, i, nt_flow_get_upstream(config, block) | nt_source_set_of(block),
                         NAN};

        if (!nt_flow_is_active(config, block))
            continue;
        g_array_append_val(self->outputs, output);
        self->moves_by_itself |=
            block.kind == NT_SOURCE_TABLE && config->tables[block.number - 1].axis == NT_AXIS_TIME;
    }
}

NtTrial *nt_trial_new(NtLayout *layout, const NtPreview *preview, NtTrialFunc func, gpointer data)
{
    NtTrial *self = g_new0(NtTrial, 1);
    const NtBlocksConfig *config = &nt_preview_get_blocks(preview)->config;

    self->preview = nt_preview_copy(preview);
    self->func = func;
    self->data = data;
    self->inputs = g_array_new(FALSE, FALSE, sizeof(Input));
    self->outputs = g_array_new(FALSE, FALSE, sizeof(Output));
    nt_preview_set_stimulus(self->preview, NULL);
    nt_preview_restart(self->preview);
    self->moves_by_itself = nt_preview_get_fidelity(self->preview) == NT_FIDELITY_FILTERED;
    find_inputs(self, layout, config);
    find_outputs(self, layout, config);
    return self;
}

void nt_trial_free(NtTrial *self)
{
    g_array_unref(self->outputs);
    g_array_unref(self->inputs);
    nt_preview_free(self->preview);
    g_free(self);
}

void nt_trial_keep_outputs(NtTrial *self, const GArray *addresses)
{
    for (guint i = self->outputs->len; i-- > 0;) {
        if (!holds_address(addresses, g_array_index(self->outputs, Output, i).address))
            g_array_remove_index(self->outputs, i);
    }
}

static void tell_outputs(NtTrial *self, gint64 time_us, gboolean only_changes)
{
    for (guint i = 0; i < self->outputs->len; i++) {
        Output *output = &g_array_index(self->outputs, Output, i);
        double raw;

        if ((output->needs & self->unsampled) ||
            !nt_preview_get_output(self->preview, output->address, &raw))
            raw = NAN;

        gboolean is_news = isnan(raw) ? !isnan(output->raw) : !only_changes || raw != output->raw;
        output->raw = raw;
        if (is_news)
            self->func(output->position, time_us, raw, self->data);
    }
}

static void run(NtTrial *self, gint64 n_steps)
{
    nt_preview_run(self->preview, n_steps);
    self->clock_us += n_steps * STEP_US;
}

/* Takes the steps that end by that time. */
static void run_until(NtTrial *self, gint64 time_us)
{
    gint64 n_steps = MIN(time_us - self->clock_us, MAX_PAUSE_US) / STEP_US;

    for (; self->moves_by_itself && n_steps > NT_TRIAL_TICK_MS; n_steps -= NT_TRIAL_TICK_MS) {
        run(self, NT_TRIAL_TICK_MS);
        tell_outputs(self, self->clock_us - STEP_US, TRUE);
    }
    if (n_steps > 0)
        run(self, n_steps);
    if (time_us - self->clock_us >= STEP_US)
        self->clock_us = time_us;
}

void nt_trial_finish(NtTrial *self)
{
    if (!self->has_pending)
        return;

    self->has_pending = FALSE;
    for (guint i = 0; i < self->inputs->len; i++)
        g_array_index(self->inputs, Input, i).is_pending = FALSE;
    run(self, 1);
    tell_outputs(self, self->last_pending_us, FALSE);
}

static Input *find_input(const NtTrial *self, NtAddress address)
{
    for (guint i = 0; i < self->inputs->len; i++) {
        if (g_array_index(self->inputs, Input, i).address == address)
            return &g_array_index(self->inputs, Input, i);
    }
    return NULL;
}

/* Samples of several inputs within a step count as simultaneous. Those of one input each get a step
 * of their own, unless they come so fast that the blocks' time would run away. */
static gboolean needs_new_step(const NtTrial *self, const Input *input, gint64 time_us)
{
    return time_us - self->first_pending_us >= STEP_US ||
           (input->is_pending && self->clock_us <= time_us);
}

void nt_trial_take(NtTrial *self, NtAddress address, gint64 time_us, double raw)
{
    Input *input = find_input(self, address);

    if (input == NULL)
        return;
    if (!self->has_begun)
        self->clock_us = time_us;
    self->has_begun = TRUE;
    time_us = MAX(time_us, self->last_pending_us);

    if (needs_new_step(self, input, time_us))
        nt_trial_finish(self);
    if (!self->has_pending) {
        run_until(self, time_us);
        self->has_pending = TRUE;
        self->first_pending_us = time_us;
    }
    self->last_pending_us = time_us;
    input->is_pending = TRUE;

    if (!isnan(raw) && nt_preview_set_input(self->preview, address, raw, NULL))
        self->unsampled &= ~input->source;
    else
        self->unsampled |= input->source;
    self->never_sampled &= self->unsampled;
}

char *nt_trial_dup_notice(const NtTrial *self)
{
    g_autoptr(GString) list = g_string_new(NULL);
    guint n_missing = 0;

    for (guint i = 0; i < self->inputs->len; i++) {
        const Input *input = &g_array_index(self->inputs, Input, i);

        if (input->is_used && (input->source & self->never_sampled))
            g_string_append_printf(list, "%s" NT_ADDRESS_FORMAT, n_missing++ > 0 ? ", " : "",
                                   NT_ADDRESS_ARGS(input->address));
    }
    if (n_missing == 0)
        return g_strdup(nt_fidelity_describe(nt_preview_get_fidelity(self->preview)));
    return g_strdup_printf(
        g_dngettext(GETTEXT_PACKAGE,
                    "The recording has no samples of the input %s, so the outputs that depend on "
                    "it are left out.",
                    "The recording has no samples of the inputs %s, so the outputs that depend on "
                    "them are left out.",
                    n_missing),
        list->str);
}
