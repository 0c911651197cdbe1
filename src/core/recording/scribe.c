#include "core/recording/scribe.h"

#include "core/base/error.h"
#include "core/base/file.h"
#include "core/base/input-limits.h"
#include "core/base/text.h"
#include "core/log/candump.h"
#include "core/recording/notes.h"
#include "core/sandbox/portal.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <stdio.h>
#include <unistd.h>

/* Gathering frames saves wake-ups, and leaves the log's writer time to keep its second. */
#define ROUND_US (100 * G_TIME_SPAN_MILLISECOND)
#define NEW_FILE_MODE 0666

struct NtScribe {
    char *notes_path;
    NtCandumpWriter *log;
    FILE *notes_file; /* may be NULL */

    GMutex finish_lock;
    GThread *thread;

    GMutex lock;
    GCond woken;
    GArray *frames;
    GByteArray *notes;
    gboolean is_ending;
    GError *error;
};

static gboolean write_notes(NtScribe *self, const GByteArray *notes, GError **error)
{
    if (self->notes_file == NULL || notes->len == 0 ||
        (fwrite(notes->data, notes->len, 1, self->notes_file) == 1 &&
         fflush(self->notes_file) == 0))
        return TRUE;
    g_propagate_error(error, nt_candump_error_new(self->notes_path, errno));
    return FALSE;
}

/* Returns whether another round is to follow. */
static gboolean write_round(NtScribe *self, GError **error)
{
    gint64 due_us = g_get_monotonic_time() + ROUND_US;

    g_mutex_lock(&self->lock);
    while (!self->is_ending && g_cond_wait_until(&self->woken, &self->lock, due_us))
        continue;

    gboolean is_last = self->is_ending;
    g_autoptr(GArray) frames = self->frames;
    g_autoptr(GByteArray) notes = self->notes;
    self->frames = g_array_new(FALSE, FALSE, sizeof(NtFrame));
    self->notes = g_byte_array_new();
    g_mutex_unlock(&self->lock);

    return write_notes(self, notes, error) &&
           nt_candump_writer_write(self->log, (const NtFrame *)frames->data, frames->len,
                                   g_get_monotonic_time(), error) &&
           !is_last;
}

/* With the lock held. */
static void fail(NtScribe *self, GError *error)
{
    if (self->error == NULL)
        self->error = error;
    else
        g_clear_error(&error);
}

static gpointer run(gpointer data)
{
    NtScribe *self = data;
    GError *error = NULL;

    while (write_round(self, &error))
        continue;
    nt_candump_writer_close(self->log, error == NULL ? &error : NULL);
    g_clear_pointer(&self->notes_file, fclose);

    g_mutex_lock(&self->lock);
    fail(self, error);
    g_mutex_unlock(&self->lock);
    return NULL;
}

/* Whatever has the name is replaced, so that a link there leads no writing elsewhere. */
static FILE *create_notes(const char *path, char **warning)
{
    if (nt_portal_is_lone(path)) {
        *warning =
            g_strdup(_("Only the log itself can be reached from the sandbox, so no notes are "
                       "saved beside it. Decoding it may need the nodes’ EDS files."));
        return NULL;
    }
    unlink(path);

    int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, NEW_FILE_MODE);
    if (fd >= 0)
        return fdopen(fd, "w");

    const char *cause = g_strerror(errno);
    g_autofree char *shown = nt_text_sanitize(path, -1);
    *warning = g_strdup_printf(_("%s cannot be written: %s. Without it, decoding the recording may "
                                 "need the nodes’ EDS files."),
                               shown, cause);
    return NULL;
}

NtScribe *nt_scribe_new(const char *path, const char *bus_name, char **warning, GError **error)
{
    NtCandumpWriter *log = nt_candump_writer_new(path, bus_name, error);
    if (log == NULL)
        return NULL;

    NtScribe *self = g_new0(NtScribe, 1);
    self->log = log;
    self->notes_path = g_strconcat(path, NT_NOTES_SUFFIX, NULL);
    /* /dev/stdout may lead to a file, but nothing belongs beside it. */
    g_autofree char *folder = g_path_get_dirname(path);
    if (g_file_test(path, G_FILE_TEST_IS_REGULAR) && !g_str_equal(folder, "/dev"))
        self->notes_file = create_notes(self->notes_path, warning);

    g_mutex_init(&self->finish_lock);
    g_mutex_init(&self->lock);
    g_cond_init(&self->woken);
    self->frames = g_array_new(FALSE, FALSE, sizeof(NtFrame));
    self->notes = g_byte_array_new();
    self->thread = g_thread_new("recorder", run, self);
    return self;
}

/* With the lock held. */
static gboolean report(const NtScribe *self, GError **error)
{
    if (self->error != NULL)
        g_propagate_error(error, g_error_copy(self->error));
    return self->error == NULL;
}

gboolean nt_scribe_add(NtScribe *self, const NtFrame *frames, gsize n_frames, GBytes *notes,
                       GError **error)
{
    g_autoptr(GBytes) taken = notes;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    if (self->frames->len * sizeof(NtFrame) > NT_SCRIBE_MAX_BACKLOG_MIB * NT_MIB)
        fail(self, g_error_new(NT_ERROR, NT_ERROR_TOO_LARGE,
                               _("The disk has fallen more than %d MiB behind, so the recording "
                                 "ends here. Record to a faster disk."),
                               NT_SCRIBE_MAX_BACKLOG_MIB));
    if (!report(self, error))
        return FALSE;

    g_array_append_vals(self->frames, frames, n_frames);
    if (taken != NULL)
        g_byte_array_append(self->notes, g_bytes_get_data(taken, NULL), g_bytes_get_size(taken));
    return TRUE;
}

gboolean nt_scribe_finish(NtScribe *self, GError **error)
{
    g_mutex_lock(&self->lock);
    self->is_ending = TRUE;
    g_cond_signal(&self->woken);
    g_mutex_unlock(&self->lock);

    g_mutex_lock(&self->finish_lock);
    g_clear_pointer(&self->thread, g_thread_join);
    g_mutex_unlock(&self->finish_lock);
    return report(self, error);
}

void nt_scribe_free(NtScribe *self)
{
    nt_scribe_finish(self, NULL);
    nt_candump_writer_free(self->log);
    g_array_unref(self->frames);
    g_byte_array_unref(self->notes);
    g_clear_error(&self->error);
    g_cond_clear(&self->woken);
    g_mutex_clear(&self->lock);
    g_mutex_clear(&self->finish_lock);
    g_free(self->notes_path);
    g_free(self);
}
