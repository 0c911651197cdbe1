#include "core/log/input.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define LAST_ASCII 0x7F

static gboolean fail_with_errno(GError **error)
{
    int code = errno;

    g_set_error_literal(error, G_FILE_ERROR, g_file_error_from_errno(code), g_strerror(code));
    return FALSE;
}

gboolean nt_log_input_open(NtLogInput *self, const char *path, GError **error)
{
    struct stat status;

    self->at = self->buffer;
    self->end = self->buffer;
    self->unit_size = 1;
    self->fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (self->fd < 0 || fstat(self->fd, &status) != 0)
        return fail_with_errno(error);

    self->is_pipe = !S_ISREG(status.st_mode);
    self->size = self->is_pipe ? 0 : status.st_size;
    return TRUE;
}

void nt_log_input_close(NtLogInput *self)
{
    if (self->fd >= 0)
        close(self->fd);
    self->fd = -1;
}

/* Narrows the window's bytes from `from` on, and puts aside the start of a character. */
static void narrow(NtLogInput *self, char *from)
{
    char *out = from;

    for (; self->end - from >= self->unit_size; from += self->unit_size) {
        gunichar unit = 0;
        for (guint i = 0; i < self->unit_size; i++)
            unit = unit << 8 | (guint8)from[self->big_endian ? i : self->unit_size - 1 - i];
        *out++ = (char)(unit <= LAST_ASCII || unit == NT_NO_BREAK_SPACE ? unit : '?');
    }
    self->n_partial = self->end - from;
    memcpy(self->partial, from, self->n_partial);
    self->end = out;
}

gboolean nt_log_input_fill(NtLogInput *self, GError **error)
{
    gsize length = nt_log_input_get_length(self);
    char *fresh = self->buffer + length;
    gssize count;

    self->at = memmove(self->buffer, self->at, length);
    self->end = mempcpy(fresh, self->partial, self->n_partial);
    do
        count = read(self->fd, self->end, self->buffer + sizeof self->buffer - self->end);
    while (count < 0 && errno == EINTR);
    if (count < 0)
        return fail_with_errno(error);

    self->at_end = count == 0;
    self->end += count;
    self->n_read += count;
    if (self->unit_size > 1)
        narrow(self, fresh);
    return TRUE;
}

void nt_log_input_set_text(NtLogInput *self, NtTextFormat format)
{
    NtEncoding encoding = format.encoding;

    self->at += format.bom_size;
    self->big_endian = encoding == NT_ENCODING_UTF16BE || encoding == NT_ENCODING_UTF32BE;
    if (encoding == NT_ENCODING_UTF16LE || encoding == NT_ENCODING_UTF16BE)
        self->unit_size = sizeof(gunichar2);
    else if (encoding == NT_ENCODING_UTF32LE || encoding == NT_ENCODING_UTF32BE)
        self->unit_size = sizeof(gunichar);
    if (self->unit_size > 1)
        narrow(self, self->at);
}

double nt_log_input_get_progress(const NtLogInput *self)
{
    double n_used = (double)self->n_read - (double)nt_log_input_get_length(self) * self->unit_size;

    return self->size > 0 ? CLAMP(n_used / (double)self->size, 0, 1) : 0;
}
