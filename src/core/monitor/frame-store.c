#include "core/base/memory.h"
#include "core/monitor/frame-store-private.h"
#include "core/monitor/pdo-view.h"

/* An array that grows by doubling may have as much room again. */
#define WITH_SLACK(size) (2 * (size))

typedef struct {
    guint16 position;
    guint8 outcome;
    guint8 is_write;
    NtAddress address;
    guint32 abort_code;
    guint32 size;
    guint32 data_at;
} Result;

static void clear_kind(gpointer data)
{
    nt_pdo_view_unref(((NtFrameKind *)data)->sense.view);
}

static void free_chunk(gpointer data)
{
    NtFrameChunk *chunk = data;

    g_array_unref(chunk->kinds);
    g_array_unref(chunk->results);
    g_byte_array_unref(chunk->result_data);
    g_free(chunk);
}

NtFrameStore *nt_frame_store_new(gsize cap_bytes)
{
    NtFrameStore *self = g_rc_box_new0(NtFrameStore);

    self->cap_bytes = cap_bytes;
    self->chunks = g_ptr_array_new_with_free_func(free_chunk);
    self->rows = g_ptr_array_new_with_free_func(g_free);
    self->other_rows = g_hash_table_new(NULL, NULL);
    return self;
}

NtFrameStore *nt_frame_store_ref(NtFrameStore *self)
{
    return g_rc_box_acquire(self);
}

static void clear_store(gpointer data)
{
    NtFrameStore *self = data;

    g_hash_table_unref(self->other_rows);
    g_ptr_array_unref(self->rows);
    g_ptr_array_unref(self->chunks);
}

void nt_frame_store_unref(NtFrameStore *self)
{
    g_rc_box_release_full(self, clear_store);
}

static NtFrameChunk *chunk_at(const NtFrameStore *self, guint position)
{
    return g_ptr_array_index(self->chunks, position);
}

static void charge(NtFrameStore *self, NtFrameChunk *chunk, gsize size)
{
    chunk->size += size;
    self->size += size;
}

G_GNUC_NO_INLINE static void add_chunk(NtFrameStore *self)
{
    gint64 latest_us =
        self->end > 0 ? chunk_at(self, self->chunks->len - 1)->latest_us : G_MININT64;

    while (self->chunks->len > 1 && self->size + sizeof(NtFrameChunk) > self->cap_bytes) {
        self->size -= chunk_at(self, 0)->size;
        self->first += NT_CHUNK_FRAMES;
        g_ptr_array_remove_index(self->chunks, 0);
    }

    NtFrameChunk *chunk = g_new(NtFrameChunk, 1);
    nt_memory_prefault(chunk, sizeof *chunk);
    chunk->count = 0;
    chunk->latest_us = latest_us;
    chunk->size = 0;
    chunk->kinds = g_array_new(FALSE, FALSE, sizeof(NtFrameKind));
    g_array_set_clear_func(chunk->kinds, clear_kind);
    chunk->results = g_array_new(FALSE, FALSE, sizeof(Result));
    chunk->result_data = g_byte_array_new();
    charge(self, chunk, sizeof *chunk);
    g_ptr_array_add(self->chunks, chunk);
}

static inline gboolean is_of_kind(const NtFrameKind *kind, const NtFrame *frame,
                                  const NtFrameSense *sense)
{
    gint64 offset_us = frame->time_us - kind->base_us;

    return kind->id == frame->id && kind->flags == frame->flags && kind->length == frame->length &&
           kind->sense.view == sense->view && kind->sense.service == sense->service &&
           kind->sense.node_id == sense->node_id && kind->sense.part == sense->part &&
           offset_us >= G_MININT32 && offset_us <= G_MAXINT32;
}

G_GNUC_NO_INLINE static guint add_kind(NtFrameStore *self, NtFrameChunk *chunk,
                                       const NtFrame *frame, const NtFrameSense *sense)
{
    NtFrameKind kind = {*sense, frame->time_us, frame->id, frame->flags, frame->length, 0};

    /* A view is paid for by the chunk that is the first to use it. */
    if (sense->view != NULL) {
        charge(self, chunk, sense->view->is_stored ? 0 : nt_pdo_view_get_size(sense->view));
        nt_pdo_view_ref(sense->view)->is_stored = TRUE;
    }
    charge(self, chunk, WITH_SLACK(sizeof kind));
    g_array_append_val(chunk->kinds, kind);
    return chunk->kinds->len - 1;
}

static void add_result(NtFrameStore *self, NtFrameChunk *chunk, const NtSdoTransfer *transfer)
{
    gboolean keeps_data = transfer->outcome == NT_SDO_DONE && transfer->size <= NT_MAX_SHOWN_SIZE;
    guint n_kept = keeps_data ? transfer->size : 0;
    Result result = {
        .position = chunk->count,
        .outcome = transfer->outcome,
        .is_write = transfer->is_write,
        .address = transfer->address,
        .abort_code = transfer->abort_code,
        .size = MIN(transfer->size, G_MAXUINT32),
        .data_at = chunk->result_data->len,
    };

    g_array_append_val(chunk->results, result);
    if (n_kept > 0)
        g_byte_array_append(chunk->result_data, transfer->data, n_kept);
    charge(self, chunk, WITH_SLACK(sizeof result + n_kept));
}

void nt_frame_store_add(NtFrameStore *self, const NtFrame *frame, const NtFrameSense *sense,
                        const NtSdoTransfer *transfer)
{
    if (G_UNLIKELY(self->end % NT_CHUNK_FRAMES == 0))
        add_chunk(self);

    NtFrameChunk *chunk = chunk_at(self, self->chunks->len - 1);
    NtRowState *row = nt_frame_store_count(self, frame, sense);
    guint number = row != NULL ? row->kind_numbers[sense->part] : chunk->kinds->len;
    if (G_UNLIKELY(number >= chunk->kinds->len ||
                   !is_of_kind(&g_array_index(chunk->kinds, NtFrameKind, number), frame, sense))) {
        number = add_kind(self, chunk, frame, sense);
        if (row != NULL)
            row->kind_numbers[sense->part] = number;
    }
    if (G_UNLIKELY(sense->part == NT_PART_RESULT))
        add_result(self, chunk, transfer);

    NtFrameKind *kind = &g_array_index(chunk->kinds, NtFrameKind, number);
    kind->count++;
    memcpy(chunk->data[chunk->count], frame->data, sizeof frame->data);
    chunk->offsets_us[chunk->count] = (gint32)(frame->time_us - kind->base_us);
    chunk->kind_numbers[chunk->count++] = number;
    chunk->latest_us = MAX(chunk->latest_us, frame->time_us);
    self->end++;
}

guint64 nt_frame_store_get_first(const NtFrameStore *self)
{
    return self->first;
}

guint64 nt_frame_store_get_end(const NtFrameStore *self)
{
    return self->end;
}

static gint64 get_time(const NtFrameChunk *chunk, guint position)
{
    return nt_frame_chunk_get_kind(chunk, position)->base_us + chunk->offsets_us[position];
}

gboolean nt_frame_store_get(const NtFrameStore *self, guint64 serial, NtStoredFrame *stored)
{
    const NtFrameChunk *chunk = nt_frame_store_find_chunk(self, serial);
    guint position = serial % NT_CHUNK_FRAMES;

    if (chunk == NULL)
        return FALSE;

    const NtFrameKind *kind = nt_frame_chunk_get_kind(chunk, position);
    *stored = (NtStoredFrame){
        .serial = serial,
        .frame = {get_time(chunk, position), kind->id, kind->flags, kind->length, {0}},
        .service = kind->sense.service,
        .node_id = kind->sense.node_id,
    };
    memcpy(stored->frame.data, chunk->data[position], sizeof stored->frame.data);
    return TRUE;
}

static int compare_result(const void *position, const void *result)
{
    return (int)*(const guint *)position - ((const Result *)result)->position;
}

const NtFrameSense *nt_frame_store_get_sense(const NtFrameStore *self, guint64 serial,
                                             NtSdoTransfer *transfer)
{
    const NtFrameChunk *chunk = nt_frame_store_find_chunk(self, serial);
    guint position = serial % NT_CHUNK_FRAMES;

    if (chunk == NULL)
        return NULL;

    const NtFrameSense *sense = &nt_frame_chunk_get_kind(chunk, position)->sense;
    if (sense->part != NT_PART_RESULT)
        return sense;

    const Result *result = bsearch(&position, chunk->results->data, chunk->results->len,
                                   sizeof(Result), compare_result);
    const GByteArray *data = chunk->result_data;
    *transfer = (NtSdoTransfer){
        .node_id = sense->node_id,
        .address = result->address,
        .is_write = result->is_write,
        .outcome = result->outcome,
        .abort_code = result->abort_code,
        .data = data->len > 0 ? data->data + result->data_at : NULL,
        .size = result->size,
    };
    return sense;
}

/* The times of a recording need not be in order, so a chunk is searched from its start. */
guint64 nt_frame_store_find_time(const NtFrameStore *self, gint64 time_us)
{
    guint low = 0;

    for (guint high = self->chunks->len; low < high;) {
        guint middle = (low + high) / 2;
        if (chunk_at(self, middle)->latest_us < time_us)
            low = middle + 1;
        else
            high = middle;
    }
    if (low == self->chunks->len)
        return self->end;

    const NtFrameChunk *chunk = chunk_at(self, low);
    guint position = 0;
    while (position < chunk->count && get_time(chunk, position) < time_us)
        position++;
    return self->first + (guint64)low * NT_CHUNK_FRAMES + position;
}
