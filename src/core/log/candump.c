#include "core/log/candump.h"

#include "core/base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gio.h>
#include <glib/gi18n-lib.h>
#include <linux/can.h>
#include <string.h>
#include <unistd.h>

#define DEFAULT_INTERFACE "can0"
#define BUFFER_SIZE ((gsize)64 * 1024)
/* Half of the promised second, which leaves the other half for the time between two calls. */
#define FLUSH_PERIOD_US (G_TIME_SPAN_SECOND / 2)

#define SECONDS_DIGITS 10
#define MICROSECONDS_DIGITS 6
#define STANDARD_ID_DIGITS 3
#define EXTENDED_ID_DIGITS 8

struct NtCandumpWriter {
    int fd; /* -1 once closed */
    char *path;
    char *interface;
    GError *error;

    off_t file_size;
    gint64 flushed_us;
    gsize used;
    char buffer[BUFFER_SIZE];
};

static gboolean is_interface_name(const char *name)
{
    gsize length = strspn(name, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "-_.");

    return length > 0 && length <= NT_CANDUMP_MAX_INTERFACE && name[length] == '\0';
}

char *nt_candump_interface_name(const char *bus_name)
{
    const char *slash = g_str_has_prefix(bus_name, "socketcand:") ? strrchr(bus_name, '/') : NULL;
    const char *name = slash != NULL ? slash + 1 : bus_name;

    return g_strdup(is_interface_name(name) ? name : DEFAULT_INTERFACE);
}

char *nt_candump_channel_name(const NtLogInfo *info, guint channel)
{
    const char *name = info->channels[channel].name;
    gboolean counts_from_1 = info->format == NT_LOG_PEAK || info->format == NT_LOG_VECTOR;
    guint64 number;

    if (!g_ascii_string_to_unsigned(name, 10, 0, G_MAXUINT, &number, NULL))
        return is_interface_name(name) ? g_strdup(name) : g_strdup_printf("can%u", channel);
    return g_strdup_printf("can%u", counts_from_1 && number > 0 ? (guint)number - 1 : channel);
}

static char *put_decimal(char *out, guint64 number, guint n_digits)
{
    for (guint i = n_digits; i-- > 0; number /= 10)
        out[i] = (char)('0' + number % 10);
    return out + n_digits;
}

static char *put_hex(char *out, guint32 number, guint n_digits)
{
    for (guint i = n_digits; i-- > 0; number >>= 4)
        out[i] = "0123456789ABCDEF"[number & 0xF];
    return out + n_digits;
}

static char *put_time(char *out, gint64 time_us)
{
    guint64 seconds = MAX(time_us, 0) / G_USEC_PER_SEC;
    guint n_digits = SECONDS_DIGITS;

    for (guint64 rest = seconds / G_GUINT64_CONSTANT(10000000000); rest > 0; rest /= 10)
        n_digits++;
    *out++ = '(';
    out = put_decimal(out, seconds, n_digits);
    *out++ = '.';
    out = put_decimal(out, MAX(time_us, 0) % G_USEC_PER_SEC, MICROSECONDS_DIGITS);
    *out++ = ')';
    return out;
}

static char *put_identifier(char *out, const NtFrame *frame)
{
    if (frame->flags & NT_FRAME_ERROR)
        return put_hex(out, (frame->id & CAN_ERR_MASK) | CAN_ERR_FLAG, EXTENDED_ID_DIGITS);
    if (frame->flags & NT_FRAME_EXTENDED)
        return put_hex(out, frame->id & CAN_EFF_MASK, EXTENDED_ID_DIGITS);
    return put_hex(out, frame->id & CAN_SFF_MASK, STANDARD_ID_DIGITS);
}

static char *put_bytes(char *out, const guint8 *data, guint length)
{
    for (guint i = 0; i < length; i++)
        out = put_hex(out, data[i], 2);
    return out;
}

/* `fd` has the whole of a CAN FD frame, or is NULL. */
static char *put_payload(char *out, const NtFrame *frame, const NtLogRecord *fd)
{
    guint length = MIN(frame->length, NT_FRAME_MAX_LENGTH);

    if (frame->flags & NT_FRAME_REMOTE) {
        *out++ = 'R';
        return length > 0 ? put_hex(out, length, 1) : out;
    }
    if (frame->flags & NT_FRAME_FD) {
        *out++ = '#';
        out = put_hex(out, fd != NULL ? fd->fd_flags : 0, 1);
    }
    return fd != NULL ? put_bytes(out, fd->fd_data, fd->fd_length)
                      : put_bytes(out, frame->data, length);
}

static gsize format(const NtFrame *frame, const NtLogRecord *fd, const char *interface, char *line)
{
    char *out = put_time(line, frame->time_us);

    *out++ = ' ';
    out = mempcpy(out, interface, strnlen(interface, NT_CANDUMP_MAX_INTERFACE));
    *out++ = ' ';
    out = put_identifier(out, frame);
    *out++ = '#';
    out = put_payload(out, frame, fd);
    *out++ = '\n';
    *out = '\0';
    return out - line;
}

gsize nt_candump_format(const NtFrame *frame, const char *interface,
                        char line[NT_CANDUMP_LINE_SIZE])
{
    return format(frame, NULL, interface, line);
}

gsize nt_candump_format_record(const NtLogRecord *record, const char *interface,
                               char line[NT_CANDUMP_RECORD_SIZE])
{
    return format(&record->frame, record->frame.flags & NT_FRAME_FD ? record : NULL, interface,
                  line);
}

GError *nt_candump_error_new(const char *path, int code)
{
    GError *error =
        code == ENOSPC || code == EDQUOT
            ? g_error_new_literal(G_IO_ERROR, G_IO_ERROR_NO_SPACE,
                                  _("The disk is full, so the recording ends here. Free some space "
                                    "or record to another disk."))
            : g_error_new(G_IO_ERROR, g_io_error_from_errno(code),
                          _("The recording cannot be written: %s."), g_strerror(code));

    nt_file_prefix_error(&error, path);
    return error;
}

NtCandumpWriter *nt_candump_writer_new(const char *path, const char *bus_name, GError **error)
{
    int fd = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (fd < 0) {
        g_propagate_error(error, nt_candump_error_new(path, errno));
        return NULL;
    }

    NtCandumpWriter *self = g_new0(NtCandumpWriter, 1);
    self->fd = fd;
    self->path = g_strdup(path);
    self->interface = nt_candump_interface_name(bus_name);
    return self;
}

/* Half a line would read as a shorter frame. A pipe or a device cannot be cut, and is left so. */
static void cut_last_line(NtCandumpWriter *self, gsize n_written)
{
    const char *end = memrchr(self->buffer, '\n', n_written);
    G_GNUC_UNUSED int result =
        ftruncate(self->fd, self->file_size + (end != NULL ? end + 1 - self->buffer : 0));
}

static void flush(NtCandumpWriter *self)
{
    gsize n_written = 0;

    while (self->error == NULL && n_written < self->used) {
        gssize result = write(self->fd, self->buffer + n_written, self->used - n_written);

        if (result > 0) {
            n_written += result;
        } else if (result == 0 || errno != EINTR) {
            self->error = nt_candump_error_new(self->path, result == 0 ? ENOSPC : errno);
            cut_last_line(self, n_written);
        }
    }
    self->file_size += (off_t)n_written;
    self->used = 0;
}

static gboolean report(NtCandumpWriter *self, GError **error)
{
    if (self->error != NULL)
        g_propagate_error(error, g_error_copy(self->error));
    return self->error == NULL;
}

gboolean nt_candump_writer_write(NtCandumpWriter *self, const NtFrame *frames, gsize n_frames,
                                 gint64 now_us, GError **error)
{
    g_return_val_if_fail(self->fd >= 0, FALSE);

    for (gsize i = 0; i < n_frames; i++) {
        if (BUFFER_SIZE - self->used < NT_CANDUMP_LINE_SIZE)
            flush(self);
        self->used += nt_candump_format(&frames[i], self->interface, self->buffer + self->used);
    }
    if (now_us - self->flushed_us >= FLUSH_PERIOD_US || now_us < self->flushed_us) {
        flush(self);
        self->flushed_us = now_us;
    }
    return report(self, error);
}

gboolean nt_candump_writer_close(NtCandumpWriter *self, GError **error)
{
    if (self->fd >= 0) {
        flush(self);
        if (close(self->fd) != 0 && self->error == NULL)
            self->error = nt_candump_error_new(self->path, errno);
        self->fd = -1;
    }
    return report(self, error);
}

void nt_candump_writer_free(NtCandumpWriter *self)
{
    nt_candump_writer_close(self, NULL);
    g_clear_error(&self->error);
    g_free(self->interface);
    g_free(self->path);
    g_free(self);
}
