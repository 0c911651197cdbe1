#include "cli/preview-log.h"

#include "cli/frame-output.h"
#include "cli/invocation.h"
#include "cli/log-input.h"
#include "cli/output.h"
#include "core/base/error.h"
#include "core/recording/trial.h"

#include <glib/gi18n-lib.h>

typedef struct {
    guint8 node_id;
    NtLayout *layout;
    NtPreview *preview;
    NtTrial *trial;
    NtFrameOutput *output;
    GPtrArray *signals; /* which only name the outputs */
    GArray *types;      /* of NtDataType */
    gboolean has_rows;
} Run;

static void run_clear(Run *run)
{
    g_clear_pointer(&run->trial, nt_trial_free);
    g_clear_pointer(&run->output, nt_frame_output_free);
    g_clear_pointer(&run->signals, g_ptr_array_unref);
    g_clear_pointer(&run->types, g_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Run, run_clear)

static void describe_outputs(Run *run, NtConfig *config, NtHistoryPool *pool)
{
    g_autoptr(GArray) outputs = nt_preview_list_outputs(run->preview);

    run->signals = g_ptr_array_new_with_free_func(g_object_unref);
    run->types = g_array_new(FALSE, FALSE, sizeof(NtDataType));
    for (guint i = 0; i < outputs->len; i++) {
        NtAddress address = g_array_index(outputs, NtAddress, i);
        NtSignal *signal = nt_signal_new(pool, run->node_id, address, NT_SIGNAL_ORIGIN_PREVIEW);
        NtMeaning meaning;

        nt_config_describe(config, address, &meaning);
        nt_signal_set_label(signal, meaning.label);
        nt_signal_set_quantity(signal, &meaning.quantity);
        g_ptr_array_add(run->signals, signal);
        g_array_append_val(run->types, meaning.read_as);
    }
}

static void print_output(guint output, gint64 time_us, double raw, gpointer data)
{
    Run *run = data;

    if (isnan(raw))
        return;
    run->has_rows = TRUE;
    nt_frame_output_add_sample(run->output,
                               &(NtMonitorSample){
                                   .time_us = time_us,
                                   .signal = g_ptr_array_index(run->signals, output),
                                   .raw = raw,
                                   .type = g_array_index(run->types, NtDataType, output),
                                   .bits = llround(raw),
                                   .count = 1,
                               });
}

/* The trial begins with the node's first sample, when the settings that it measures by are known
 * if the recording has them. */
static void take_sample(const NtMonitorSample *sample, gpointer data)
{
    Run *run = data;

    if (nt_node_get_id(sample->node) != run->node_id)
        return;
    if (run->trial == NULL) {
        NtValueSource origin = nt_node_get_value_source(sample->node);

        nt_preview_set_origin(run->preview, &origin);
        run->trial = nt_trial_new(run->layout, run->preview, print_output, run);
    }
    nt_trial_take(run->trial, nt_signal_get_address(sample->signal), sample->time_us, sample->raw);
}

static gboolean read_options(Run *run, const NtPreviewLogOptions *options,
                             const NtInvocation *invocation, GError **error)
{
    char format[] = "csv";

    if (options->node == NULL)
        return nt_usage_error(error, _("--log needs --node, the node whose inputs were recorded"));
    if (!nt_node_id_parse(options->node, &run->node_id, error))
        return nt_as_usage_error(error);
    run->output = nt_frame_output_new(&(NtDecodeOptions){format, options->assignments}, invocation,
                                      TRUE, error);
    return run->output != NULL;
}

static gboolean finish(Run *run, const char *log, GError **error)
{
    g_autofree char *notice = run->trial != NULL ? nt_trial_dup_notice(run->trial) : NULL;

    if (run->trial != NULL)
        nt_trial_finish(run->trial);
    if (notice != NULL)
        nt_warn("%s", notice);
    if (run->has_rows)
        return nt_frame_output_finish(run->output, stdout, error);

    g_set_error(error, NT_ERROR, NT_ERROR_NOT_FOUND,
                _("%s has no samples of node %u that this configuration reads. Check --node, and "
                  "give the recorded device’s EDS with --eds if its PDOs differ."),
                log, run->node_id);
    return FALSE;
}

gboolean nt_preview_log(const NtPreviewLogOptions *options, const NtInvocation *invocation,
                        NtConfig *config, NtPreview *preview, GError **error)
{
    g_auto(Run) run = {
        .layout = nt_rules_get_layout(nt_config_get_rules(config, NULL)),
        .preview = preview,
    };
    if (!read_options(&run, options, invocation, error))
        return FALSE;

    g_autoptr(NtDecoder) decoder =
        nt_decoder_open(nt_log_argument_path(options->log), options->channel, error);
    if (decoder == NULL)
        return FALSE;

    g_autoptr(NtMonitor) monitor = nt_log_monitor_new();
    if (!nt_decoder_knows_datasheet(decoder, run.node_id))
        nt_monitor_assign_datasheet(monitor, run.node_id, nt_config_get_datasheet(config));
    nt_frame_output_attach(run.output, monitor, NULL);
    nt_monitor_set_sample_func(monitor, take_sample, &run);
    describe_outputs(&run, config, nt_monitor_get_history_pool(monitor));

    for (gssize count = 1; count > 0;) {
        count = nt_decoder_step(decoder, monitor, error);
        if (count < 0 || (run.has_rows && !nt_frame_output_flush(run.output, stdout, error)))
            return FALSE;
    }
    nt_log_warn(options->log, nt_decoder_list_warnings(decoder));
    return finish(&run, options->log, error);
}
