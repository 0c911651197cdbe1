#include "core/base/file.h"
#include "core/log/reader-private.h"

#include <sys/stat.h>

#define ESCAPE '\033'
/* What a file without channels calls its only one. */
#define ONLY_CHANNEL "1"

static void look_for_decoration(NtLogReader *self)
{
    gsize length = nt_log_input_get_length(&self->input);

    self->is_decorated = memchr(self->input.at, ESCAPE, length) != NULL ||
                         memchr(self->input.at, NT_NO_BREAK_SPACE, length) != NULL;
}

NtLogReader *nt_log_reader_open(const char *path, const char *channel, GError **error)
{
    g_autoptr(NtLogReader) self = g_new0(NtLogReader, 1);

    self->path = g_strdup(path);
    self->wanted = g_strdup(channel);
    self->info.channels = self->channels;
    self->raw_length = G_MAXSIZE;
    if (!nt_log_input_open(&self->input, path, error) || !nt_log_reader_detect(self, error)) {
        nt_file_prefix_error(error, path);
        return NULL;
    }
    look_for_decoration(self);
    return g_steal_pointer(&self);
}

void nt_log_reader_free(NtLogReader *self)
{
    nt_log_input_close(&self->input);
    g_free(self->wanted);
    g_free(self->path);
    g_free(self);
}

gboolean nt_log_is_recording(const char *path)
{
    struct stat status;

    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) || status.st_size == 0)
        return FALSE;

    g_autoptr(NtLogReader) reader = nt_log_reader_open(path, NULL, NULL);
    return reader != NULL;
}

static void count_bad(NtLogReader *self, NtBadCause cause)
{
    if (self->info.n_bad++ > 0)
        return;
    self->info.first_bad = self->parse_line != NULL ? self->line_number : self->capture.n_packets;
    self->info.bad_cause = nt_bad_cause_describe(cause);
}

G_GNUC_NO_INLINE static gboolean change_channel(NtLogReader *self, NtSpan raw)
{
    char name[NT_LOG_CHANNEL_NAME_SIZE] = ONLY_CHANNEL;
    gsize length = MIN(nt_span_length(raw), sizeof name - 1);
    guint position = 0;

    if (length > 0 && nt_text_is_safe(raw.at, length))
        *(char *)mempcpy(name, raw.at, length) = '\0';
    else if (length > 0)
        nt_text_sanitize_into(name, sizeof name, raw.at, (gssize)length);

    while (position < self->info.n_channels && !g_str_equal(self->channels[position].name, name))
        position++;
    if (position == G_N_ELEMENTS(self->channels))
        return FALSE;
    if (position == self->info.n_channels) {
        g_strlcpy(self->channels[position].name, name, sizeof name);
        self->is_wanted[position] = self->wanted == NULL || g_str_equal(self->wanted, name);
        self->info.n_channels++;
    }

    self->channel = position;
    self->raw_length = length;
    if (length > 0)
        memcpy(self->raw_name, raw.at, length);
    return TRUE;
}

static inline gboolean is_same_channel(const NtLogReader *self, NtSpan raw)
{
    if (nt_span_length(raw) != self->raw_length)
        return FALSE;
    for (gsize i = 0; i < self->raw_length; i++) {
        if (raw.at[i] != self->raw_name[i])
            return FALSE;
    }
    return TRUE;
}

static inline void remember_frame(NtLogReader *self, const NtFrame *frame)
{
    self->info.n_steps_back += frame->time_us < self->last_us - G_TIME_SPAN_SECOND;
    self->last_us = frame->time_us;
    self->lengths[frame->id & CAN_SFF_MASK] = frame->length;
}

/* Returns whether the record is one to hand out. */
static inline gboolean accept(NtLogReader *self, NtParsed parsed, NtLogRecord *record)
{
    NtFrame *frame = &record->frame;

    if (G_UNLIKELY(parsed != NT_PARSED_FRAME)) {
        if (parsed == NT_PARSED_BAD)
            count_bad(self, self->parser.cause);
        return FALSE;
    }
    if (G_UNLIKELY(!is_same_channel(self, self->parser.channel)) &&
        !change_channel(self, self->parser.channel)) {
        count_bad(self, NT_BAD_CHANNEL_LIMIT);
        return FALSE;
    }

    record->channel = self->channel;
    self->channels[self->channel].n_frames++;
    if (G_UNLIKELY(!self->is_wanted[self->channel]))
        return FALSE;

    if (G_UNLIKELY(self->parser.untimed))
        frame->time_us = self->info.n_frames > 0 ? self->last_us + NT_LOG_UNTIMED_GAP_US : 0;
    remember_frame(self, frame);
    self->info.n_frames++;
    return TRUE;
}

char *nt_log_make_plain(char *at, const char *end)
{
    char *out = at;

    while (at < end) {
        if (end - at >= 2 && memcmp(at, "\u00A0", 2) == 0) {
            at++;
        } else if (*at != ESCAPE) {
            *out++ = (char)((guint8)*at == NT_NO_BREAK_SPACE ? ' ' : *at);
            at++;
        } else if (++at < end && *at == '[') {
            while (at < end && *at != '\n' && !g_ascii_isalpha(*at))
                at++;
            at += at < end && *at != '\n';
        }
    }
    return out;
}

static inline NtParsed parse_line(NtLogReader *self, char *at, const char *end, NtLogRecord *record)
{
    self->line_number++;
    if (G_UNLIKELY(self->in_long_line || (gsize)(end - at) > NT_LIMIT_LOG_LINE)) {
        self->in_long_line = FALSE;
        return nt_parser_refuse(&self->parser, NT_BAD_LINE_LIMIT);
    }
    if (G_UNLIKELY(self->is_decorated))
        end = nt_log_make_plain(at, end);
    return nt_log_parse_line(self->parse_line, &self->parser, (NtSpan){at, end}, record);
}

/* A last line without an end may be whole, as editors leave it, or cut anywhere. */
static gsize read_last_line(NtLogReader *self, NtLogRecord *record)
{
    NtLogInput *input = &self->input;
    gboolean is_long = self->in_long_line;
    NtParsed parsed = parse_line(self, input->at, input->end, record);
    const NtFrame *frame = &record->frame;

    input->at = input->end;
    if (parsed == NT_PARSED_FRAME && self->parser.open_ended)
        self->info.cut_off = frame->length < self->lengths[frame->id & CAN_SFF_MASK];
    else
        self->info.cut_off = parsed == NT_PARSED_BAD && !is_long;
    return !self->info.cut_off && accept(self, parsed, record);
}

static gsize read_by_pattern(NtLogReader *self, NtLogRecord *records, gsize capacity)
{
    const NtCandumpPattern pattern = self->pattern;
    char *at = self->input.at;
    const char *end = self->input.end;
    gsize count = 0;

    for (; count < capacity && (gsize)(end - at) >= NT_PATTERN_REACH; count++) {
        gsize length = nt_candump_pattern_match(&pattern, at, &records[count].frame);

        if (length == 0)
            break;
        at += length;
        records[count].channel = self->channel;
        remember_frame(self, &records[count].frame);
    }
    self->input.at = at;
    self->line_number += count;
    self->channels[self->channel].n_frames += count;
    self->info.n_frames += count;
    return count;
}

static gsize read_lines(NtLogReader *self, NtLogRecord *records, gsize capacity)
{
    NtLogInput *input = &self->input;
    gboolean has_patterns = self->info.format == NT_LOG_CANDUMP && !self->is_decorated;
    gsize count = 0;

    while (count < capacity) {
        if (self->pattern.id_at != 0 && !self->in_long_line)
            count += read_by_pattern(self, records + count, capacity - count);

        char *at = input->at;
        char *end = count < capacity ? memchr(at, self->line_end, input->end - at) : NULL;
        if (G_UNLIKELY(end == NULL))
            break;

        NtLogRecord *record = &records[count];
        gboolean is_accepted = accept(self, parse_line(self, at, end, record), record);
        self->pattern.id_at = 0;
        if (is_accepted && has_patterns && self->parser.open_ended && self->line_end == '\n')
            nt_candump_pattern_learn(&self->pattern, (NtSpan){at, end}, &record->frame);
        input->at = end + 1;
        count += is_accepted;
    }
    if (count > 0)
        return count;

    gsize length = nt_log_input_get_length(input);
    if (length > NT_LIMIT_LOG_LINE) {
        self->in_long_line = TRUE;
        input->at = input->end;
    }
    return input->at_end && (length > 0 || self->in_long_line) ? read_last_line(self, records) : 0;
}

/* Nothing after a damaged block can be found again. */
static void give_up(NtLogReader *self)
{
    self->info.cut_off = TRUE;
    self->input.at = self->input.end;
    self->input.at_end = TRUE;
}

static gsize read_blocks(NtLogReader *self, NtLogRecord *records, gsize capacity)
{
    NtLogInput *input = &self->input;
    gsize count = 0;

    while (count < capacity) {
        gsize n_skipped = MIN(self->n_to_skip, nt_log_input_get_length(input));
        input->at += n_skipped;
        self->n_to_skip -= n_skipped;

        const guint8 *data = (const guint8 *)input->at;
        gsize length = nt_log_input_get_length(input);
        if (length < NT_CAPTURE_SIZE_PREFIX)
            break;

        gsize size = nt_capture_measure(&self->capture, data);
        gsize needed = MIN(size, NT_LIMIT_LOG_LINE);
        if (size == 0)
            give_up(self);
        if (size == 0 || length < needed)
            break;

        NtLogRecord *record = &records[count];
        record->frame = (NtFrame){0};
        count += accept(self, nt_capture_parse(&self->capture, &self->parser, data, needed, record),
                        record);
        self->n_to_skip = size;
    }
    if (count == 0 && input->at_end && (input->at < input->end || self->n_to_skip > 0))
        give_up(self);
    return count;
}

static gboolean check_channel(NtLogReader *self, GError **error)
{
    if (self->wanted == NULL || self->info.n_frames > 0 || self->info.n_channels == 0)
        return TRUE;
    nt_log_reader_refuse_channel(self, error);
    return FALSE;
}

static gssize read_records(NtLogReader *self, NtLogRecord *records, gsize capacity, GError **error)
{
    NtLogInput *input = &self->input;

    while (TRUE) {
        gsize count = self->parse_line != NULL ? read_lines(self, records, capacity)
                                               : read_blocks(self, records, capacity);
        if (count > 0)
            return (gssize)count;
        if (input->at_end)
            return check_channel(self, error) ? 0 : -1;
        if (!nt_log_input_fill(input, error))
            return -1;
        look_for_decoration(self);
    }
}

gssize nt_log_reader_read(NtLogReader *self, NtLogRecord *records, gsize capacity, GError **error)
{
    g_return_val_if_fail(capacity > 0, -1);

    gssize count = read_records(self, records, capacity, error);
    if (count < 0)
        nt_file_prefix_error(error, self->path);
    return count;
}

const NtLogInfo *nt_log_reader_get_info(const NtLogReader *self)
{
    return &self->info;
}

double nt_log_reader_get_progress(const NtLogReader *self)
{
    return nt_log_input_get_progress(&self->input);
}
