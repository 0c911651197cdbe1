/* The messages of socketcand's raw mode, as text. */
#pragma once

#include "core/can/frame.h"

/* Longer than any message of the protocol. */
#define NT_SOCKETCAND_MAX_MESSAGE 512

typedef enum {
    NT_SOCKETCAND_UNKNOWN, /* or malformed */
    NT_SOCKETCAND_HI,
    NT_SOCKETCAND_OK,
    NT_SOCKETCAND_OPEN,
    NT_SOCKETCAND_RAWMODE,
    NT_SOCKETCAND_ECHO,
    NT_SOCKETCAND_REFUSAL,
    NT_SOCKETCAND_SEND,  /* has a frame without a time */
    NT_SOCKETCAND_FRAME, /* has a frame, or an error frame, on the server's clock */
} NtSocketcandVerb;

typedef struct {
    NtSocketcandVerb verb;
    NtFrame frame;
} NtSocketcandMessage;

/* Reads the next message and moves the cursor past it. Returns FALSE if no whole one is left; the
 * cursor is then at what must be kept, which is shorter than NT_SOCKETCAND_MAX_MESSAGE. */
gboolean nt_socketcand_message_read(const char **cursor, const char *end,
                                    NtSocketcandMessage *message);

/* Append "< send … >" and "< frame … >". */
void nt_socketcand_append_send(GString *text, const NtFrame *frame);
void nt_socketcand_append_frame(GString *text, const NtFrame *frame);
