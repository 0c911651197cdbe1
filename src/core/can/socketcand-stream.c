#include "core/can/socketcand-stream.h"

#include <errno.h>
#include <gio/gnetworking.h>

NtSocketcandStream *nt_socketcand_stream_new(GSocket *socket)
{
    NtSocketcandStream *self = g_new0(NtSocketcandStream, 1);

    self->socket = g_object_ref(socket);
    self->output = g_string_new(NULL);
    self->input_at = self->input;
    self->input_end = self->input;
    /* SDO is question and answer: waiting to fill a packet would cost 40 ms a turn. */
    g_socket_set_option(socket, IPPROTO_TCP, TCP_NODELAY, TRUE, NULL);
    return self;
}

void nt_socketcand_stream_free(NtSocketcandStream *self)
{
    g_object_unref(self->socket);
    g_string_free(self->output, TRUE);
    g_free(self);
}

static gboolean is_fatal(int code)
{
    return code != EAGAIN && code != EINTR;
}

gboolean nt_socketcand_stream_fill(NtSocketcandStream *self)
{
    gsize kept = self->input_end - self->input_at;

    /* The caller is behind, and moving that much for every few messages would be slow. */
    if (kept >= NT_SOCKETCAND_MAX_MESSAGE)
        return FALSE;

    memmove(self->input, self->input_at, kept);
    self->input_at = self->input;
    self->input_end = self->input + kept;

    /* GSocket would allocate a GError each time that there is nothing to read. */
    gssize room = sizeof self->input - kept;
    gssize size = recv(g_socket_get_fd(self->socket), self->input_end, room, MSG_DONTWAIT);
    if (size == 0 || (size < 0 && is_fatal(errno)))
        self->is_broken = TRUE;
    self->is_drained = size < room;
    self->input_end += MAX(size, 0);
    return size > 0;
}

void nt_socketcand_stream_flush(NtSocketcandStream *self)
{
    gsize backlog = nt_socketcand_stream_backlog(self);
    if (backlog == 0)
        return;

    gssize size = send(g_socket_get_fd(self->socket), self->output->str + self->output_written,
                       backlog, MSG_DONTWAIT | MSG_NOSIGNAL);
    if (size < 0 && !is_fatal(errno))
        return;

    /* If the other end has gone, reading finds that out, after the last of what it said. */
    self->output_written += size < 0 ? backlog : (gsize)size;
    if (self->output_written >= self->output->len / 2) {
        g_string_erase(self->output, 0, self->output_written);
        self->output_written = 0;
    }
}

void nt_socketcand_stream_prepare_wait(const NtSocketcandStream *self, gboolean writing,
                                       NtBusWait *wait)
{
    gboolean needs_room = writing && nt_socketcand_stream_backlog(self) > 0;

    nt_bus_wait_for_fd(wait, g_socket_get_fd(self->socket), POLLIN | (needs_room ? POLLOUT : 0));
}
