/* How frames are stored: in chunks, as their data, a short time, and the number of their kind. A
 * kind has all that frames tend to share, and a count, so that a filter need not look at frames.
 */
#pragma once

#include "core/monitor/frame-store.h"
#include "core/monitor/rate.h"
#include "core/monitor/routes.h"

#define NT_CHUNK_FRAMES 16384
/* A longer SDO value is given by its size, to keep the line a line. */
#define NT_MAX_SHOWN_SIZE 64

typedef enum {
    NT_PART_WHOLE, /* it is not part of an SDO transfer */
    NT_PART_STEP,
    NT_PART_BLOCK_SEGMENT,
    NT_PART_RESULT,
    NT_N_PARTS,
} NtSdoPart;

/* What a frame was taken for when it came. */
typedef struct {
    NtPdoView *view; /* NULL unless it is a known PDO */
    guint8 service;  /* NtService */
    guint8 node_id;
    guint8 part; /* NtSdoPart */
} NtFrameSense;

typedef struct {
    NtFrameSense sense; /* with a reference to the view */
    gint64 base_us;
    guint32 id;
    guint8 flags;
    guint8 length;
    guint16 count;
} NtFrameKind;

typedef struct {
    guint count;
    gint64 latest_us; /* of this chunk and all before it */
    gsize size;
    GArray *kinds;
    GArray *results; /* by position */
    GByteArray *result_data;

    guint8 data[NT_CHUNK_FRAMES][NT_FRAME_MAX_LENGTH];
    gint32 offsets_us[NT_CHUNK_FRAMES];
    guint16 kind_numbers[NT_CHUNK_FRAMES];
} NtFrameChunk;

typedef struct {
    NtStoredFrame last;
    guint64 count;
    gint64 first_us;
    gint64 last_us;
    NtRateMark rate_mark;
    double rate_hz;
    /* The bits that differed: in the last frame, in this second, and in the one before. */
    guint64 changed;
    guint64 changed_now;
    guint64 changed_before;
    /* Where the kinds of its last frames were. They are checked before they are used again. */
    guint16 kind_numbers[NT_N_PARTS];
} NtRowState;

struct NtFrameStore {
    GPtrArray *chunks;
    guint64 first; /* a multiple of NT_CHUNK_FRAMES */
    guint64 end;
    gsize size;
    gsize cap_bytes;

    GPtrArray *rows; /* in order */
    NtRowState *standard_rows[NT_STANDARD_IDS];
    GHashTable *other_rows;
};

NtFrameStore *nt_frame_store_new(gsize cap_bytes);
/* `transfer` goes with NT_PART_RESULT. */
void nt_frame_store_add(NtFrameStore *self, const NtFrame *frame, const NtFrameSense *sense,
                        const NtSdoTransfer *transfer);
/* Borrowed until the next frame is added. `transfer` is filled for NT_PART_RESULT, but has data
 * only up to NT_MAX_SHOWN_SIZE. NULL for a frame that is not there. */
const NtFrameSense *nt_frame_store_get_sense(const NtFrameStore *self, guint64 serial,
                                             NtSdoTransfer *transfer);

/* The chunk that holds a frame, or NULL. */
static inline const NtFrameChunk *nt_frame_store_find_chunk(const NtFrameStore *self,
                                                            guint64 serial)
{
    if (serial < self->first || serial >= self->end)
        return NULL;
    return g_ptr_array_index(self->chunks, (serial - self->first) / NT_CHUNK_FRAMES);
}

static inline NtFrameKind *nt_frame_chunk_get_kind(const NtFrameChunk *chunk, guint position)
{
    return &g_array_index(chunk->kinds, NtFrameKind, chunk->kind_numbers[position]);
}

/* frame-rows.c */
/* Counts the frame in its row, which it returns; NULL if there is no room for one. */
NtRowState *nt_frame_store_count(NtFrameStore *self, const NtFrame *frame,
                                 const NtFrameSense *sense);
void nt_frame_store_measure_rates(NtFrameStore *self, gint64 now_us);
