#include "cli/frame-output.h"
#include "cli/invocation.h"
#include "cli/log-input.h"
#include "cli/output.h"
#include "core/base/replacement.h"
#include "core/log/candump.h"

#include <glib/gi18n-lib.h>
#include <sys/stat.h>

#define BATCH_SIZE 256

static NtDecodeOptions decode_options;
static char *channel;
static char *output_path;

static const GOptionEntry options[] = {
    NT_DECODE_OPTION_ENTRIES(decode_options),
    NT_CHANNEL_OPTION_ENTRY(channel),
    {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output_path, N_("Write to this file"), "PATH"},
    G_OPTION_ENTRY_NULL,
};

static gboolean writes_to_file(void)
{
    return output_path != NULL && !g_str_equal(output_path, "-");
}

static gboolean check_output_path(const char *log_path, GError **error)
{
    struct stat input;
    struct stat output;

    if (writes_to_file() && stat(log_path, &input) == 0 && stat(output_path, &output) == 0 &&
        S_ISREG(input.st_mode) && input.st_dev == output.st_dev && input.st_ino == output.st_ino)
        return nt_usage_error(error, _("-o names the recording itself, which would be lost"));
    return TRUE;
}

/* Needs no monitor, and keeps what a monitor's frames lack: channels, and all of CAN FD. */
static gboolean convert(const char *argument, FILE *stream, GError **error)
{
    g_autoptr(NtLogReader) reader =
        nt_log_reader_open(nt_log_argument_path(argument), channel, error);
    g_autoptr(GPtrArray) interfaces = g_ptr_array_new_with_free_func(g_free);
    g_autofree NtLogRecord *records = g_new(NtLogRecord, BATCH_SIZE);
    char line[NT_CANDUMP_RECORD_SIZE];

    if (reader == NULL)
        return FALSE;
    for (gssize count = 1; count > 0;) {
        const NtLogInfo *info = nt_log_reader_get_info(reader);

        count = nt_log_reader_read(reader, records, BATCH_SIZE, error);
        if (count < 0)
            return FALSE;
        while (interfaces->len < info->n_channels)
            g_ptr_array_add(interfaces, nt_candump_channel_name(info, interfaces->len));
        for (gssize i = 0; i < count; i++) {
            const char *interface = g_ptr_array_index(interfaces, records[i].channel);
            gsize length = nt_candump_format_record(&records[i], interface, line);
            fwrite(line, 1, length, stream);
        }
        if (!nt_output_flush(stream, error))
            return FALSE;
    }
    nt_log_warn(argument, nt_log_reader_list_warnings(reader));
    return TRUE;
}

static void suggest_datasheets(NtMonitor *monitor)
{
    g_autoptr(GString) list = g_string_new(NULL);
    guint count = 0;

    for (guint8 id = 1; id <= NT_NODE_ID_MAX; id++) {
        NtNode *node = nt_monitor_find_node(monitor, id);

        if (nt_monitor_suspects_node(monitor, id) &&
            (node == NULL || nt_node_get_n_pdos(node) == 0))
            g_string_append_printf(list, "%s%u", count++ > 0 ? ", " : "", id);
    }
    if (count > 0)
        nt_warn(g_dngettext(GETTEXT_PACKAGE,
                            "Frames that look like PDOs of node %s were not decoded. Give its EDS "
                            "with --eds NODE=FILE.",
                            "Frames that look like PDOs of nodes %s were not decoded. Give their "
                            "EDS files with --eds NODE=FILE.",
                            count),
                list->str);
}

static gboolean decode(const char *argument, NtFrameOutput *output, FILE *stream, GError **error)
{
    g_autoptr(NtDecoder) decoder = nt_decoder_open(nt_log_argument_path(argument), channel, error);
    if (decoder == NULL)
        return FALSE;

    g_autoptr(NtMonitor) monitor = nt_log_monitor_new();
    nt_frame_output_attach(output, monitor, NULL);
    for (gssize count = 1; count > 0;) {
        count = nt_decoder_step(decoder, monitor, error);
        if (count < 0 || !nt_frame_output_flush(output, stream, error))
            return FALSE;
    }
    if (!nt_frame_output_finish(output, stream, error))
        return FALSE;

    nt_log_warn(argument, nt_decoder_list_warnings(decoder));
    suggest_datasheets(monitor);
    return TRUE;
}

static gboolean run(const NtInvocation *invocation, GError **error)
{
    const char *argument = invocation->arguments[0];
    g_autoptr(NtFrameOutput) output =
        nt_frame_output_new(&decode_options, invocation, !writes_to_file(), error);

    if (output == NULL || !check_output_path(nt_log_argument_path(argument), error))
        return FALSE;

    g_autoptr(NtReplacement) file =
        writes_to_file() ? nt_replacement_new(output_path, error) : NULL;
    if (writes_to_file() && file == NULL)
        return FALSE;

    FILE *stream = file != NULL ? nt_replacement_get_stream(file) : stdout;
    gboolean is_done = g_strcmp0(decode_options.format, "candump") == 0
                           ? convert(argument, stream, error)
                           : decode(argument, output, stream, error);
    return is_done && (file == NULL || nt_replacement_commit(file, error));
}

const NtCommand nt_decode_command = {
    .name = "decode",
    .usage = "LOG",
    .summary = N_("Decode a recording"),
    .min_arguments = 1,
    .max_arguments = 1,
    .takes = NT_TAKES_JSON | NT_TAKES_UNITS,
    .options = options,
    .run = run,
};
