#include "cli/frame-output.h"

#include "cli/field.h"
#include "cli/invocation.h"
#include "cli/output.h"
#include "cli/tally.h"
#include "core/base/csv.h"
#include "core/base/locale.h"
#include "core/log/candump.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <unistd.h>

#define STANDARD_ID_DIGITS 3
#define EXTENDED_ID_DIGITS 8
#define DATA_WIDTH (3 * NT_FRAME_MAX_LENGTH - 1)

typedef enum {
    FORMAT_TEXT,
    FORMAT_CSV,
    FORMAT_SUMMARY,
    FORMAT_CANDUMP,
} Format;

struct NtFrameOutput {
    Format format;
    gboolean json;
    gboolean units;
    NtDatasheet *datasheets[NT_NODE_ID_MAX + 1];

    gboolean on_terminal;
    GString *text; /* gathered, and not printed yet */
    GString *scratch;

    NtMonitor *monitor;
    char *interface;
    NtTally *summary;
};

static void append_data(GString *text, const NtFrame *frame, gboolean spaced)
{
    for (guint i = 0; i < frame->length; i++) {
        if (spaced && i > 0)
            g_string_append_c(text, ' ');
        nt_field_append_hex(text, frame->data[i], 2);
    }
}

static void append_meaning(NtFrameOutput *self, const NtFrame *frame, GString *text)
{
    G_GNUC_UNUSED g_auto(NtPlainScope) plain = nt_locale_enter_plain();

    nt_monitor_describe_frame(self->monitor, frame, text);
}

static void print_text(const NtFrame *frame, gpointer data)
{
    NtFrameOutput *self = data;
    GString *text = self->text;
    gboolean is_long = (frame->flags & (NT_FRAME_EXTENDED | NT_FRAME_ERROR)) != 0;

    nt_field_append_time(text, frame->time_us);
    g_string_append_c(text, '\t');
    nt_field_append_hex(text, frame->id, is_long ? EXTENDED_ID_DIGITS : STANDARD_ID_DIGITS);
    g_string_append_c(text, '\t');

    gsize start = text->len;
    if (frame->flags & NT_FRAME_REMOTE)
        g_string_append_c(text, 'R');
    else
        append_data(text, frame, TRUE);
    while (self->on_terminal && text->len < start + DATA_WIDTH)
        g_string_append_c(text, ' ');

    g_string_append_c(text, '\t');
    append_meaning(self, frame, text);
    g_string_append_c(text, '\n');
}

static void print_frame_json(const NtFrame *frame, gpointer data)
{
    static const char *const flag_names[] = {"extended", "remote", "error", "fd", "sent", "echo"};
    NtFrameOutput *self = data;
    GString *text = self->text;

    nt_field_append_time(g_string_append(text, "{\"time\":"), frame->time_us);
    nt_field_append_unsigned(g_string_append(text, ",\"id\":"), frame->id);
    for (gsize bit = 0; bit < G_N_ELEMENTS(flag_names); bit++) {
        if (frame->flags & 1U << bit)
            g_string_append_printf(text, ",\"%s\":true", flag_names[bit]);
    }
    g_string_append(text, ",\"data\":\"");
    if (!(frame->flags & NT_FRAME_REMOTE))
        append_data(text, frame, FALSE);

    append_meaning(self, frame, g_string_truncate(self->scratch, 0));
    nt_field_append_json(g_string_append(text, "\",\"text\":"), self->scratch->str);
    g_string_append(text, "}\n");
}

static void print_candump(const NtFrame *frame, gpointer data)
{
    NtFrameOutput *self = data;
    char line[NT_CANDUMP_LINE_SIZE];
    gsize length = nt_candump_format(frame, self->interface, line);

    g_string_append_len(self->text, line, length);
}

static void print_csv(const NtMonitorSample *sample, gpointer data)
{
    GString *text = ((NtFrameOutput *)data)->text;
    NtSignal *signal = sample->signal;

    if (!isfinite(sample->raw))
        return;
    nt_field_append_time(text, sample->time_us);
    nt_field_append_unsigned(g_string_append_c(text, ','), nt_signal_get_node_id(signal));
    nt_field_append_address(g_string_append_c(text, ','), nt_signal_get_address(signal));
    nt_csv_append_text(g_string_append_c(text, ','), nt_signal_get_label(signal));
    nt_field_append_raw(g_string_append_c(text, ','), sample);
    nt_field_append_scaled(g_string_append_c(text, ','), sample);
    nt_csv_append_text(g_string_append_c(text, ','), nt_signal_get_quantity(signal)->unit);
    g_string_append_c(text, '\n');
}

static void print_sample_json(const NtMonitorSample *sample, gpointer data)
{
    GString *text = ((NtFrameOutput *)data)->text;
    NtSignal *signal = sample->signal;

    if (!isfinite(sample->raw))
        return;
    nt_field_append_time(g_string_append(text, "{\"time\":"), sample->time_us);
    nt_field_append_unsigned(g_string_append(text, ",\"node\":"), nt_signal_get_node_id(signal));
    nt_field_append_address(g_string_append(text, ",\"object\":\""), nt_signal_get_address(signal));
    nt_field_append_json(g_string_append(text, "\",\"name\":"), nt_signal_get_label(signal));
    nt_field_append_raw(g_string_append(text, ",\"raw\":"), sample);
    nt_field_append_scaled(g_string_append(text, ",\"value\":"), sample);
    nt_field_append_json(g_string_append(text, ",\"unit\":"), nt_signal_get_quantity(signal)->unit);
    g_string_append(text, "}\n");
}

static gboolean read_format(NtFrameOutput *self, const char *name, GError **error)
{
    static const char *const names[] = {
        [FORMAT_TEXT] = "text",
        [FORMAT_CSV] = "csv",
        [FORMAT_SUMMARY] = "summary",
        [FORMAT_CANDUMP] = "candump",
    };

    while (name != NULL && !g_str_equal(name, names[self->format])) {
        if (self->format++ == FORMAT_CANDUMP)
            return nt_usage_error(error,
                                  _("“%s” is not a format: choose text, csv, summary or "
                                    "candump"),
                                  name);
    }
    if (self->json && self->format == FORMAT_CANDUMP)
        return nt_usage_error(error, _("--json does not go with the candump format"));
    return TRUE;
}

static gboolean read_assignment(NtFrameOutput *self, const char *assignment, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(assignment, "=", 2);
    guint8 node_id = 0;

    if (g_strv_length(parts) != 2 || *parts[1] == '\0')
        return nt_usage_error(error, _("--eds takes NODE=FILE, such as 127=sensor.eds, not “%s”"),
                              assignment);
    if (!nt_node_id_parse(parts[0], &node_id, error))
        return nt_as_usage_error(error);
    if (self->datasheets[node_id] != NULL)
        return nt_usage_error(error, _("--eds names node %u twice"), node_id);

    self->datasheets[node_id] = nt_library_load(nt_library_get_default(), parts[1], error);
    return self->datasheets[node_id] != NULL;
}

NtFrameOutput *nt_frame_output_new(const NtDecodeOptions *options, const NtInvocation *invocation,
                                   gboolean to_stdout, GError **error)
{
    g_autoptr(NtFrameOutput) self = g_new0(NtFrameOutput, 1);

    self->json = invocation->json;
    self->units = invocation->units;
    self->on_terminal = to_stdout && isatty(STDOUT_FILENO);
    self->text = g_string_new(NULL);
    self->scratch = g_string_new(NULL);

    if (!read_format(self, options->format, error))
        return NULL;
    for (char **at = options->assignments; at != NULL && *at != NULL; at++) {
        if (!read_assignment(self, *at, error))
            return NULL;
    }
    return g_steal_pointer(&self);
}

void nt_frame_output_free(NtFrameOutput *self)
{
    if (self->monitor != NULL) {
        nt_monitor_set_frame_func(self->monitor, NULL, NULL);
        nt_monitor_set_sample_func(self->monitor, NULL, NULL);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(self->datasheets); i++)
        g_clear_pointer(&self->datasheets[i], nt_datasheet_unref);
    g_clear_pointer(&self->summary, nt_tally_free);
    g_clear_object(&self->monitor);
    g_string_free(self->text, TRUE);
    g_string_free(self->scratch, TRUE);
    g_free(self->interface);
    g_free(self);
}

void nt_frame_output_attach(NtFrameOutput *self, NtMonitor *monitor, const char *bus_name)
{
    self->monitor = g_object_ref(monitor);
    for (guint8 id = 1; id <= NT_NODE_ID_MAX; id++) {
        if (self->datasheets[id] != NULL)
            nt_monitor_assign_datasheet(monitor, id, self->datasheets[id]);
    }

    switch (self->format) {
    case FORMAT_TEXT:
        nt_monitor_set_frame_func(monitor, self->json ? print_frame_json : print_text, self);
        if (self->on_terminal && !self->json)
            g_string_append_printf(self->text, "%-17s\t%s\t%-*s\t%s\n", _("TIME"), _("ID"),
                                   DATA_WIDTH, _("DATA"), _("MEANING"));
        break;
    case FORMAT_CSV:
        nt_monitor_set_sample_func(monitor, self->json ? print_sample_json : print_csv, self);
        if (!self->json)
            g_string_append(self->text, "time,node,object,name,raw,value,unit\n");
        break;
    case FORMAT_SUMMARY:
        self->summary = nt_tally_new();
        nt_monitor_condense_samples(monitor);
        nt_monitor_set_sample_func(monitor, nt_tally_add, self->summary);
        break;
    case FORMAT_CANDUMP:
        self->interface = nt_candump_interface_name(bus_name);
        nt_monitor_set_frame_func(monitor, print_candump, self);
        break;
    }
}

void nt_frame_output_add_sample(NtFrameOutput *self, const NtMonitorSample *sample)
{
    (self->json ? print_sample_json : print_csv)(sample, self);
}

gboolean nt_frame_output_flush(NtFrameOutput *self, FILE *stream, GError **error)
{
    fwrite(self->text->str, 1, self->text->len, stream);
    g_string_truncate(self->text, 0);
    return nt_output_flush(stream, error);
}

gboolean nt_frame_output_finish(NtFrameOutput *self, FILE *stream, GError **error)
{
    if (self->summary != NULL)
        nt_tally_append(self->summary, self->text, nt_monitor_get_counters(self->monitor)->frames,
                        self->json, self->units);
    return nt_frame_output_flush(self, stream, error);
}
