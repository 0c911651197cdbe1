/* The frame store's row for each identifier. */
#include "core/monitor/frame-store-private.h"

#define KEY_EXTENDED (1U << 29)
#define KEY_ERROR (1U << 30)

static guint32 get_key(const NtFrame *frame)
{
    if (frame->flags & NT_FRAME_ERROR)
        return KEY_ERROR;
    return frame->flags & NT_FRAME_EXTENDED ? KEY_EXTENDED | frame->id : frame->id;
}

static NtRowState *row_at(const NtFrameStore *self, guint position)
{
    return g_ptr_array_index(self->rows, position);
}

G_GNUC_NO_INLINE static NtRowState *add_row(NtFrameStore *self, const NtFrame *frame)
{
    guint32 key = get_key(frame);
    guint position = self->rows->len;

    if (key >= NT_STANDARD_IDS && key != KEY_ERROR &&
        g_hash_table_size(self->other_rows) >= NT_FRAME_STORE_MAX_EXTENDED_ROWS)
        return NULL;

    NtRowState *row = g_new0(NtRowState, 1);
    row->last.frame = *frame;
    row->first_us = frame->time_us;
    row->rate_mark = (NtRateMark){1, frame->time_us};
    while (position > 0 && get_key(&row_at(self, position - 1)->last.frame) > key)
        position--;
    g_ptr_array_insert(self->rows, (int)position, row);

    if (key < NT_STANDARD_IDS)
        self->standard_rows[key] = row;
    else
        g_hash_table_insert(self->other_rows, GUINT_TO_POINTER(key), row);
    return row;
}

static inline guint64 get_bits(const NtFrame *frame)
{
    guint64 bits;

    memcpy(&bits, frame->data, sizeof bits);
    return GUINT64_FROM_LE(bits);
}

NtRowState *nt_frame_store_count(NtFrameStore *self, const NtFrame *frame,
                                 const NtFrameSense *sense)
{
    guint32 key = get_key(frame);
    NtRowState *row = G_LIKELY(key < NT_STANDARD_IDS)
                          ? self->standard_rows[key]
                          : g_hash_table_lookup(self->other_rows, GUINT_TO_POINTER(key));

    if (G_UNLIKELY(row == NULL))
        row = add_row(self, frame);
    if (G_UNLIKELY(row == NULL))
        return NULL;

    row->count++;
    row->last_us = frame->time_us;
    /* A request, as in node guarding, does not hide the answers. */
    if ((frame->flags & NT_FRAME_REMOTE) && !(row->last.frame.flags & NT_FRAME_REMOTE))
        return row;

    row->changed = get_bits(frame) ^ get_bits(&row->last.frame);
    row->changed_now |= row->changed;
    row->last = (NtStoredFrame){self->end, *frame, sense->service, sense->node_id};
    return row;
}

void nt_frame_store_measure_rates(NtFrameStore *self, gint64 now_us)
{
    for (guint i = 0; i < self->rows->len; i++) {
        NtRowState *row = row_at(self, i);

        row->rate_hz = nt_rate_measure(&row->rate_mark, (NtRateMark){row->count, row->last_us},
                                       row->rate_hz, now_us);
        row->changed_before = row->changed_now;
        row->changed_now = 0;
    }
}

guint nt_frame_store_get_n_rows(const NtFrameStore *self)
{
    return self->rows->len;
}

static guint8 mark_bytes(guint64 bits, guint length)
{
    guint8 marks = 0;

    for (guint i = 0; i < length; i++)
        marks |= ((guint8)(bits >> (8 * i)) != 0) << i;
    return marks;
}

NtIdentifierRow nt_frame_store_get_row(const NtFrameStore *self, guint position)
{
    g_return_val_if_fail(position < self->rows->len, (NtIdentifierRow){0});

    const NtRowState *row = row_at(self, position);
    guint length = row->last.frame.length;
    return (NtIdentifierRow){
        .last = row->last,
        .count = row->count,
        .first_us = row->first_us,
        .rate_hz = row->rate_hz,
        .changed = mark_bytes(row->changed, length),
        .changed_lately = mark_bytes(row->changed_now | row->changed_before, length),
    };
}
