/* Tells a file's format by trying every parser on its start. */
#include "core/base/error.h"
#include "core/log/reader-private.h"

#include <glib/gi18n-lib.h>

#define HEAD_SIZE NT_LIMIT_LOG_LINE
/* So many frames leave no doubt. */
#define ENOUGH_FRAMES 200
/* Times that fall once in so many frames are no clock's. */
#define RARE_FALLS 16

static const NtParseLine line_parsers[] = {
    [NT_LOG_CANDUMP] = nt_parse_candump,
    [NT_LOG_PEAK] = nt_parse_peak,
    [NT_LOG_IXXAT] = nt_parse_ixxat,
    [NT_LOG_VECTOR] = nt_parse_vector,
};

typedef struct {
    NtLogFormat format;
    guint n_frames;
    guint n_headers;
    guint n_bad;
    guint n_timed;

    /* Of the times on candump's screen. */
    gboolean maybe_delta;
    guint n_falls;
    guint n_repeats;
    gboolean has_halved;
    gint64 last_us;
} Trial;

static void note_time(Trial *trial, gint64 time_us)
{
    if (trial->n_timed++ > 0) {
        trial->n_falls += time_us < trial->last_us;
        trial->n_repeats += time_us == trial->last_us && time_us > 0;
        trial->has_halved |= time_us < trial->last_us / 2;
    } else {
        trial->maybe_delta = time_us < G_TIME_SPAN_DAY;
    }
    trial->last_us = time_us;
}

/* candump prints the time since the last frame (-t d) just like that since the first (-t z). */
static gboolean has_deltas(const Trial *trial)
{
    gboolean is_constant = trial->n_repeats > 0 && trial->n_repeats + 2 >= trial->n_timed;

    return trial->maybe_delta &&
           (trial->has_halved || trial->n_falls * RARE_FALLS > trial->n_timed || is_constant);
}

static Trial try_format(NtLogFormat format, NtSpan text, char line_end)
{
    Trial trial = {.format = format};
    NtParser parser = {0};
    NtLogRecord record;

    while (!nt_span_is_empty(text) && trial.n_frames < ENOUGH_FRAMES) {
        const char *end = memchr(text.at, line_end, nt_span_length(text));
        NtSpan line = {text.at, end != NULL ? end : text.end};
        NtParsed parsed = nt_log_parse_line(line_parsers[format], &parser, line, &record);

        trial.n_frames += parsed == NT_PARSED_FRAME;
        trial.n_headers += parsed == NT_PARSED_HEADER;
        trial.n_bad += parsed == NT_PARSED_BAD;
        if (parsed == NT_PARSED_FRAME && !parser.untimed)
            note_time(&trial, record.frame.time_us);
        text.at = line.end + (end != NULL);
    }
    trial.maybe_delta &= parser.maybe_delta;
    return trial;
}

static guint get_score(const Trial *trial)
{
    return trial->n_frames + trial->n_headers;
}

static Trial try_formats(NtLogReader *self)
{
    gsize length = nt_log_input_get_length(&self->input);
    g_autofree char *copy = g_memdup2(self->input.at, MAX(length, 1));
    NtSpan text = {copy, nt_log_make_plain(copy, copy + length)};
    gboolean has_only_cr = memchr(copy, '\n', length) == NULL && memchr(copy, '\r', length) != NULL;
    Trial best = {0};

    self->line_end = has_only_cr ? '\r' : '\n';
    for (guint format = 0; format < G_N_ELEMENTS(line_parsers); format++) {
        if (best.n_frames < ENOUGH_FRAMES) {
            Trial trial = try_format(format, text, self->line_end);
            best = get_score(&trial) > get_score(&best) ? trial : best;
        }
    }
    return best;
}

static gboolean refuse(const char *kind, GError **error)
{
    /* Translators: %s is a kind of file, such as “a PDF document”. */
    g_autofree char *cause = kind != NULL
                                 ? g_strdup_printf(_("This is %s, not a recording."), kind)
                                 : g_strdup(_("No CAN frames are found at the start of the file."));

    g_set_error(error, NT_ERROR, NT_ERROR_WRONG_KIND, "%s %s", cause,
                _("Nodetune reads candump logs and screen dumps, PEAK and IXXAT "
                  ".trc, Vector .asc, pcap and pcapng."));
    return FALSE;
}

/* Refuses the files that are most easily taken for a recording that we read. */
static gboolean check_relatives(NtSpan head, GError **error)
{
    static const struct {
        const char *start;
        const char *message;
    } relatives[] = {
        {"LOGG", N_("This is a Vector BLF file, which Nodetune does not read. Export it as .asc.")},
        {"MDF     ", N_("This is an MDF file, which Nodetune does not read. Export it as .asc.")},
        {"UnFinMF ", N_("This is an MDF file, which Nodetune does not read. Export it as .asc.")},
        {"***BUSMASTER",
         N_("This is a BUSMASTER log, which Nodetune does not read. Export it as .asc.")},
        {"nodetune-notes", N_("These are the notes of a recording. Open the log beside them.")},
        {"\x1F\x8B", N_("This is a gzip archive. Unpack the recording first.")},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(relatives); i++) {
        gsize length = strlen(relatives[i].start);

        if (nt_span_length(head) >= length && memcmp(head.at, relatives[i].start, length) == 0) {
            g_set_error_literal(error, NT_ERROR, NT_ERROR_WRONG_KIND, _(relatives[i].message));
            return FALSE;
        }
    }
    return TRUE;
}

static const char *name_text(NtSpan head)
{
    if (nt_span_contains(head, "[FileInfo]") || nt_span_contains(head, "[DeviceInfo]") ||
        nt_span_contains(head, "[1000]") || nt_span_contains(head, "[Device]"))
        return _("an EDS or DCF file");
    if (nt_span_contains(head, "\nBU_:"))
        return _("a DBC database");
    return NULL;
}

static NtSpan get_head(const NtLogReader *self)
{
    return (NtSpan){self->input.at, self->input.end};
}

static gboolean wants_more(const NtLogReader *self)
{
    return !self->input.at_end && nt_log_input_get_length(&self->input) < HEAD_SIZE;
}

static gboolean detect_text(NtLogReader *self, GError **error)
{
    NtLogInput *input = &self->input;
    const char *kind = nt_text_name_other_kind(input->at, nt_log_input_get_length(input));

    if (!check_relatives(get_head(self), error))
        return FALSE;
    nt_log_input_set_text(input, nt_text_detect(input->at, nt_log_input_get_length(input)));

    /* A pipe from a live candump is not kept waiting until a whole head has come. */
    Trial trial = try_formats(self);
    while (trial.n_frames == 0 && wants_more(self)) {
        if (!nt_log_input_fill(input, error))
            return FALSE;
        trial = try_formats(self);
    }

    gboolean is_blank =
        kind == NULL && input->at_end && nt_span_is_empty(nt_span_trim(get_head(self)));
    if (!is_blank && (get_score(&trial) == 0 || (kind != NULL && trial.n_bad > trial.n_frames)))
        return refuse(kind != NULL ? kind : name_text(get_head(self)), error);

    self->info.format = trial.format;
    self->info.untimed = trial.n_frames > 0 && trial.n_timed == 0;
    self->parse_line = line_parsers[trial.format];
    self->parser.deltas = has_deltas(&trial);
    return TRUE;
}

static gboolean detect_capture(NtLogReader *self, GError **error)
{
    g_autofree NtCapture *trial = g_memdup2(&self->capture, sizeof self->capture);
    const guint8 *data = (const guint8 *)self->input.at;
    gsize length = nt_log_input_get_length(&self->input);
    NtParser parser = {0};

    while (length >= NT_CAPTURE_SIZE_PREFIX) {
        gsize size = nt_capture_measure(trial, data);
        NtLogRecord record = {0};

        if (size == 0 || size > length)
            break;
        nt_capture_parse(trial, &parser, data, size, &record);
        data += size;
        length -= size;
    }

    g_autofree char *link = nt_capture_dup_other_link(trial);
    if (link != NULL) {
        /* Translators: %s is a kind of network, such as “Ethernet”. */
        g_set_error(error, NT_ERROR, NT_ERROR_WRONG_KIND,
                    _("This is a capture of %s, not of a CAN interface."), link);
        return FALSE;
    }
    self->capture.swaps_ids = trial->order_votes < 0;
    self->info.format = trial->is_next_generation ? NT_LOG_PCAPNG : NT_LOG_PCAP;
    self->info.untimed = parser.untimed;
    return TRUE;
}

gboolean nt_log_reader_detect(NtLogReader *self, GError **error)
{
    NtLogInput *input = &self->input;

    while (wants_more(self) &&
           (!input->is_pipe || nt_log_input_get_length(input) < NT_CAPTURE_SIZE_PREFIX)) {
        if (!nt_log_input_fill(input, error))
            return FALSE;
    }
    if (nt_capture_init(&self->capture, (const guint8 *)input->at, nt_log_input_get_length(input)))
        return detect_capture(self, error);
    return detect_text(self, error);
}
