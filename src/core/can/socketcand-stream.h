/* One TCP connection that carries socketcand messages, for either end. It never blocks. */
#pragma once

#include "core/can/bus-private.h"
#include "core/can/socketcand-message.h"

#define NT_SOCKETCAND_READ_SIZE 65536

typedef struct {
    GSocket *socket;
    gboolean is_broken;  /* the other end has gone */
    gboolean is_drained; /* the latest read took all there was */

    GString *output;
    gsize output_written;

    const char *input_at;
    char *input_end;
    char input[NT_SOCKETCAND_READ_SIZE];
} NtSocketcandStream;

/* Takes a reference to the socket, which may still be connecting. */
NtSocketcandStream *nt_socketcand_stream_new(GSocket *socket);
void nt_socketcand_stream_free(NtSocketcandStream *self);

/* Tops up the input from the socket, and returns whether anything came. */
gboolean nt_socketcand_stream_fill(NtSocketcandStream *self);

/* Takes the next whole message from the input. */
static inline gboolean nt_socketcand_stream_next(NtSocketcandStream *self,
                                                 NtSocketcandMessage *message)
{
    return nt_socketcand_message_read(&self->input_at, self->input_end, message);
}

/* Writes as much of `output` as the socket takes. */
void nt_socketcand_stream_flush(NtSocketcandStream *self);

static inline gsize nt_socketcand_stream_backlog(const NtSocketcandStream *self)
{
    return self->output->len - self->output_written;
}

/* Waits for input, and with `writing` also for room for the backlog. */
void nt_socketcand_stream_prepare_wait(const NtSocketcandStream *self, gboolean writing,
                                       NtBusWait *wait);
