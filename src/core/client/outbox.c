#include "core/client/outbox.h"

#include <string.h>

#define KIND_FLAGS (NT_FRAME_EXTENDED | NT_FRAME_REMOTE)

static int compare_frames(gconstpointer first, gconstpointer second)
{
    const NtFrame *a = first;
    const NtFrame *b = second;

    if (a->id != b->id || a->length != b->length || ((a->flags ^ b->flags) & KIND_FLAGS))
        return 1;
    if (a->flags & NT_FRAME_REMOTE)
        return 0;
    return memcmp(a->data, b->data, MIN(a->length, NT_FRAME_MAX_LENGTH));
}

void nt_outbox_add(NtOutbox *self, const NtFrame *frame)
{
    g_queue_push_tail(&self->waiting, g_memdup2(frame, sizeof *frame));
    self->n_added++;
}

gboolean nt_outbox_holds(NtOutbox *self, const NtFrame *frame)
{
    return g_queue_find_custom(&self->flying, frame, compare_frames) != NULL ||
           g_queue_find_custom(&self->waiting, frame, compare_frames) != NULL;
}

const NtFrame *nt_outbox_peek(NtOutbox *self)
{
    return g_queue_peek_head(&self->waiting);
}

void nt_outbox_pop(NtOutbox *self, gint64 now_us)
{
    if (g_queue_is_empty(&self->flying))
        self->oldest_us = now_us;
    g_queue_push_tail(&self->flying, g_queue_pop_head(&self->waiting));
}

/* Takes a frame out of `flying`, and returns it as its echo. */
static NtFrame settle(NtOutbox *self, GList *link, gint64 now_us)
{
    g_autofree NtFrame *frame = link->data;

    self->passed = link != self->flying.head;
    if (!self->passed)
        self->oldest_us = now_us;
    g_queue_delete_link(&self->flying, link);
    self->n_settled++;

    frame->time_us = now_us;
    frame->flags |= NT_FRAME_SENT;
    return *frame;
}

static void forget_old_presumptions(NtOutbox *self, gint64 now_us)
{
    const NtFrame *oldest;

    while ((oldest = g_queue_peek_head(&self->presumed)) != NULL &&
           now_us - oldest->time_us > NT_OUTBOX_STALL_US)
        g_free(g_queue_pop_head(&self->presumed));
}

NtEcho nt_outbox_take_echo(NtOutbox *self, const NtFrame *echo)
{
    forget_old_presumptions(self, echo->time_us);

    /* Controllers with several mailboxes do not always send in order. */
    GList *link = g_queue_find_custom(&self->flying, echo, compare_frames);
    if (link != NULL) {
        settle(self, link, echo->time_us);
        return NT_ECHO_AWAITED;
    }

    link = g_queue_find_custom(&self->presumed, echo, compare_frames);
    if (link == NULL)
        return NT_ECHO_UNKNOWN;
    g_free(link->data);
    g_queue_delete_link(&self->presumed, link);
    return NT_ECHO_PRESUMED;
}

gboolean nt_outbox_presume(NtOutbox *self, guint32 id, gint64 now_us, NtFrame *echo)
{
    forget_old_presumptions(self, now_us);
    for (GList *link = self->flying.head; link != NULL; link = link->next) {
        const NtFrame *frame = link->data;

        if (frame->id == id && !(frame->flags & KIND_FLAGS)) {
            *echo = settle(self, link, now_us);
            g_queue_push_tail(&self->presumed, g_memdup2(echo, sizeof *echo));
            return TRUE;
        }
    }
    return FALSE;
}

gboolean nt_outbox_write_off(NtOutbox *self, gint64 now_us, NtFrame *echo)
{
    if (g_queue_is_empty(&self->flying))
        return FALSE;
    *echo = settle(self, self->flying.head, now_us);
    return TRUE;
}

void nt_outbox_excuse(NtOutbox *self, gint64 now_us)
{
    if (!self->passed)
        self->oldest_us = MAX(self->oldest_us, now_us);
}

gint64 nt_outbox_get_deadline(const NtOutbox *self)
{
    return self->flying.length > 0 ? self->oldest_us + NT_OUTBOX_STALL_US : NT_NEVER;
}

void nt_outbox_clear(NtOutbox *self)
{
    g_queue_clear_full(&self->waiting, g_free);
    g_queue_clear_full(&self->flying, g_free);
    g_queue_clear_full(&self->presumed, g_free);
    self->passed = FALSE;
    self->n_settled = self->n_added;
}
