/* A window onto the bytes of a file or a pipe. */
#pragma once

#include "core/base/input-limits.h"
#include "core/base/text.h"

#define NT_NO_BREAK_SPACE 0xA0
#define NT_LOG_INPUT_SIZE (4 * NT_LIMIT_LOG_LINE)

typedef struct {
    /* What has been read and not used yet. The user moves `at`, and may change the bytes. */
    char *at;
    char *end;
    gboolean at_end; /* nothing follows that */
    gboolean is_pipe;

    int fd;
    guint64 size;
    guint64 n_read;
    guint unit_size; /* of wide text; else 1 */
    gboolean big_endian;
    char partial[sizeof(gunichar)];
    guint n_partial;
    char buffer[NT_LOG_INPUT_SIZE];
} NtLogInput;

/* Close it even if this fails. */
gboolean nt_log_input_open(NtLogInput *self, const char *path, GError **error);
void nt_log_input_close(NtLogInput *self);

static inline gsize nt_log_input_get_length(const NtLogInput *self)
{
    return self->end - self->at;
}

/* Adds to the window, which must not be full, with one read. Pointers into it become invalid. */
gboolean nt_log_input_fill(NtLogInput *self, GError **error);

/* Treats the window and all that follows as text in this format: drops the byte-order mark, and
 * turns wide characters into ASCII, no-break spaces or "?". */
void nt_log_input_set_text(NtLogInput *self, NtTextFormat format);

double nt_log_input_get_progress(const NtLogInput *self);
