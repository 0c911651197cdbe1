#include "core/recording/decoder.h"

#include "core/log/read-ahead.h"
#include "core/recording/notes.h"
#include "core/sandbox/portal.h"

#include <glib/gi18n-lib.h>

struct NtDecoder {
    NtLogReader *reader;
    NtReadAhead *read_ahead;
    NtNotes *notes;
    char *notes_warning;
    guint next_note;
    gboolean has_begun;
    gboolean untimed;
    double progress;
};

static void load_notes(NtDecoder *self, const char *given_path, NtLogFormat format)
{
    g_autofree char *path = nt_portal_find_in_folder(given_path);
    g_autoptr(GError) cause = NULL;

    if (!nt_portal_is_lone(path))
        self->notes = nt_notes_load(path, &cause);
    else if (format == NT_LOG_CANDUMP)
        self->notes_warning = g_strdup(
            _("Only the log itself can be reached from the sandbox. If it has notes beside it, "
              "choose Allow Access to a Folder in the main menu, and pick the log’s folder."));
    if (cause != NULL)
        self->notes_warning =
            g_strdup_printf(_("The notes beside the recording are not used. %s."), cause->message);
}

NtDecoder *nt_decoder_open(const char *path, const char *channel, GError **error)
{
    NtLogReader *reader = nt_log_reader_open(path, channel, error);
    if (reader == NULL)
        return NULL;

    NtDecoder *self = g_new0(NtDecoder, 1);
    NtLogFormat format = nt_log_reader_get_info(reader)->format;
    self->reader = reader;
    self->untimed = nt_log_reader_get_info(reader)->untimed;
    self->read_ahead = nt_read_ahead_new(reader);
    load_notes(self, path, format);
    return self;
}

void nt_decoder_free(NtDecoder *self)
{
    g_clear_pointer(&self->notes, nt_notes_free);
    nt_read_ahead_free(self->read_ahead);
    nt_log_reader_free(self->reader);
    g_free(self->notes_warning);
    g_free(self);
}

static guint count_notes(const NtDecoder *self)
{
    return self->notes != NULL ? self->notes->notes->len : 0;
}

static const NtNote *note_at(const NtDecoder *self, guint position)
{
    return &g_array_index(self->notes->notes, NtNote, position);
}

gboolean nt_decoder_knows_datasheet(const NtDecoder *self, guint8 node_id)
{
    for (guint i = 0; i < count_notes(self); i++) {
        const NtNote *note = note_at(self, i);
        if (note->kind == NT_NOTE_DATASHEET && note->node_id == node_id && note->datasheet != NULL)
            return TRUE;
    }
    return FALSE;
}

/* `first` is NULL for a log without frames. */
static void check_notes(NtDecoder *self, const NtFrame *first)
{
    if (self->notes == NULL || first == NULL ||
        (first->time_us >= self->notes->first_us && first->time_us <= self->notes->last_us))
        return;
    g_clear_pointer(&self->notes, nt_notes_free);
    self->notes_warning = g_strdup(
        _("The notes beside the recording are not used, since they were made for another log."));
}

static void begin(NtDecoder *self, NtMonitor *monitor, const NtFrame *first)
{
    self->has_begun = TRUE;
    nt_monitor_set_fed_by(monitor, self->untimed ? NT_FED_BY_UNTIMED_LOG : NT_FED_BY_LOG);
    check_notes(self, first);

    for (guint i = 0; i < count_notes(self); i++) {
        if (note_at(self, i)->kind == NT_NOTE_DATASHEET)
            nt_monitor_await_datasheet(monitor, note_at(self, i)->node_id);
    }
    while (self->notes != NULL && self->next_note < self->notes->n_initial)
        nt_monitor_take_note(monitor, note_at(self, self->next_note++));
}

static gint64 get_next_note_time(const NtDecoder *self)
{
    return self->next_note < count_notes(self) ? note_at(self, self->next_note)->time_us : NT_NEVER;
}

static void feed(NtDecoder *self, NtMonitor *monitor, const NtFrame *frames, gsize count)
{
    while (count > 0) {
        gint64 note_us = get_next_note_time(self);
        gsize n_due = note_us == NT_NEVER ? count : 0;

        while (n_due < count && frames[n_due].time_us <= note_us)
            n_due++;
        nt_monitor_feed(monitor, frames, n_due);
        frames += n_due;
        count -= n_due;
        if (count > 0)
            nt_monitor_take_note(monitor, note_at(self, self->next_note++));
    }
}

gssize nt_decoder_step(NtDecoder *self, NtMonitor *monitor, GError **error)
{
    const NtFrameBlock *block = nt_read_ahead_take(self->read_ahead, error);
    if (block == NULL)
        return -1;

    if (!self->has_begun)
        begin(self, monitor, block->n_frames > 0 ? block->frames : NULL);
    feed(self, monitor, block->frames, block->n_frames);
    self->progress = block->progress;

    /* An EDS that was chosen after the last frame still names what is known. */
    for (; block->n_frames == 0 && self->next_note < count_notes(self); self->next_note++) {
        NtNote note = *note_at(self, self->next_note);

        note.time_us = nt_monitor_get_now_us(monitor);
        if (note.kind == NT_NOTE_DATASHEET || note.kind == NT_NOTE_BUS)
            nt_monitor_take_note(monitor, &note);
    }
    nt_monitor_advance(monitor, nt_monitor_get_now_us(monitor));
    return (gssize)block->n_frames;
}

double nt_decoder_get_progress(const NtDecoder *self)
{
    return self->progress;
}

const NtLogInfo *nt_decoder_get_info(const NtDecoder *self)
{
    return nt_log_reader_get_info(self->reader);
}

GStrv nt_decoder_list_warnings(const NtDecoder *self)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_auto(GStrv) warnings = nt_log_reader_list_warnings(self->reader);

    g_strv_builder_addv(builder, (const char **)warnings);
    if (self->notes_warning != NULL)
        g_strv_builder_add(builder, self->notes_warning);
    return g_strv_builder_end(builder);
}
