/* Parses a recording on a thread of its own, a little ahead of whoever takes the frames. */
#pragma once

#include "core/log/reader.h"

#define NT_READ_AHEAD_BLOCK_FRAMES 4096

typedef struct NtReadAhead NtReadAhead;

typedef struct {
    gsize n_frames; /* 0 at the end */
    double progress;
    NtFrame frames[NT_READ_AHEAD_BLOCK_FRAMES];
} NtFrameBlock;

/* Borrows the reader, which nobody else may use until the last block has been taken. A pipe is read
 * without a thread, as one that waits for it could not be stopped. */
NtReadAhead *nt_read_ahead_new(NtLogReader *reader);
void nt_read_ahead_free(NtReadAhead *self);

/* Borrowed until the next call, which must not follow the end. NULL after an error. */
const NtFrameBlock *nt_read_ahead_take(NtReadAhead *self, GError **error);
