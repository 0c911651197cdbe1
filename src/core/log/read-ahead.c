#include "core/log/read-ahead.h"

#include "core/log/reader-private.h"

#define N_BLOCKS 4
/* Small enough to stay in the processor's first cache. */
#define BATCH_SIZE 128

struct NtReadAhead {
    NtLogReader *reader;
    GError *error; /* which comes with the last block */

    GThread *thread;
    GAsyncQueue *empty;
    GAsyncQueue *filled;
    gboolean is_stopping; /* atomic */
    NtFrameBlock *taken;

    NtLogRecord records[BATCH_SIZE];
    NtFrameBlock blocks[N_BLOCKS];
};

/* A short batch means that the reader has used up its input, and might have to wait for more. */
static void fill(NtReadAhead *self, NtFrameBlock *block)
{
    gssize count = BATCH_SIZE;

    block->n_frames = 0;
    while (self->error == NULL && count == BATCH_SIZE &&
           block->n_frames < NT_READ_AHEAD_BLOCK_FRAMES) {
        count = nt_log_reader_read(self->reader, self->records, BATCH_SIZE, &self->error);
        for (gssize i = 0; i < count; i++)
            block->frames[block->n_frames + i] = self->records[i].frame;
        block->n_frames += MAX(count, 0);
    }
    block->progress = nt_log_reader_get_progress(self->reader);
}

static gpointer run(gpointer data)
{
    NtReadAhead *self = data;

    for (gboolean has_more = TRUE; has_more;) {
        NtFrameBlock *block = g_async_queue_pop(self->empty);

        if (g_atomic_int_get(&self->is_stopping))
            break;
        fill(self, block);
        has_more = block->n_frames > 0;
        g_async_queue_push(self->filled, block);
    }
    return NULL;
}

NtReadAhead *nt_read_ahead_new(NtLogReader *reader)
{
    NtReadAhead *self = g_new0(NtReadAhead, 1);

    self->reader = reader;
    self->empty = g_async_queue_new();
    self->filled = g_async_queue_new();
    for (gsize i = 0; i < N_BLOCKS; i++)
        g_async_queue_push(self->empty, &self->blocks[i]);
    if (!reader->input.is_pipe)
        self->thread = g_thread_new("read-ahead", run, self);
    return self;
}

void nt_read_ahead_free(NtReadAhead *self)
{
    g_atomic_int_set(&self->is_stopping, TRUE);
    g_async_queue_push(self->empty, self->blocks);
    g_clear_pointer(&self->thread, g_thread_join);
    g_async_queue_unref(self->filled);
    g_async_queue_unref(self->empty);
    g_clear_error(&self->error);
    g_free(self);
}

const NtFrameBlock *nt_read_ahead_take(NtReadAhead *self, GError **error)
{
    if (self->thread == NULL) {
        self->taken = self->blocks;
        fill(self, self->taken);
    } else {
        if (self->taken != NULL)
            g_async_queue_push(self->empty, self->taken);
        self->taken = g_async_queue_pop(self->filled);
    }

    if (self->taken->n_frames > 0 || self->error == NULL)
        return self->taken;
    g_propagate_error(error, g_error_copy(self->error));
    return NULL;
}
