#include "core/client/announcer.h"

#define GATHER_US (10 * G_TIME_SPAN_MILLISECOND)
#define IDLE_US (100 * G_TIME_SPAN_MILLISECOND)

/* A source that is always ready must not keep virtual time from passing. */
#define MAX_ITERATIONS 100

struct NtAnnouncer {
    GSource source;
    GMainContext *context;
    NtBatchFunc on_batch;
    gpointer data;
    GSourceFunc finish_task;

    GMutex lock; /* for all below */
    gboolean closed;
    GArray *frames;
    GQueue tasks;
    guint64 overflowed;
    gint64 now_us;
    NtBusStatus status;
    gint64 due_us;
};

static GArray *new_store(void)
{
    return g_array_new(FALSE, FALSE, sizeof(NtFrame));
}

static gboolean announce(GSource *source, GSourceFunc callback, gpointer user_data)
{
    NtAnnouncer *self = (NtAnnouncer *)source;

    g_mutex_lock(&self->lock);
    g_source_set_ready_time(source, -1);
    g_autoptr(GArray) frames = self->frames;
    GQueue tasks = self->tasks;
    NtBatch batch = {(const NtFrame *)frames->data, frames->len, self->now_us, self->status};
    gboolean closed = self->closed;
    batch.status.dropped += self->overflowed;
    self->frames = new_store();
    g_queue_init(&self->tasks);
    g_mutex_unlock(&self->lock);

    if (self->on_batch != NULL && !closed)
        self->on_batch(&batch, self->data);
    while (!g_queue_is_empty(&tasks))
        self->finish_task(g_queue_pop_head(&tasks));
    return G_SOURCE_CONTINUE;
}

static void finalize(GSource *source)
{
    NtAnnouncer *self = (NtAnnouncer *)source;

    g_array_unref(self->frames);
    g_mutex_clear(&self->lock);
}

NtAnnouncer *nt_announcer_new(NtBatchFunc on_batch, gpointer data, GSourceFunc finish_task)
{
    static GSourceFuncs funcs = {.dispatch = announce, .finalize = finalize};
    NtAnnouncer *self = (NtAnnouncer *)g_source_new(&funcs, sizeof(NtAnnouncer));

    self->context = g_main_context_ref_thread_default();
    self->on_batch = on_batch;
    self->data = data;
    self->finish_task = finish_task;
    self->frames = new_store();
    g_mutex_init(&self->lock);
    g_source_set_static_name(&self->source, "NtAnnouncer");
    g_source_attach(&self->source, self->context);
    return self;
}

void nt_announcer_free(NtAnnouncer *self)
{
    g_autoptr(GMainContext) context = self->context;

    g_source_destroy(&self->source);
    g_source_unref(&self->source);
}

void nt_announcer_close(NtAnnouncer *self)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    self->closed = TRUE;
}

static void store_frames(NtAnnouncer *self, const NtBatch *news)
{
    gsize count = MIN(news->n_frames, NT_CLIENT_MAX_STORED_FRAMES - self->frames->len);

    g_array_append_vals(self->frames, news->frames, count);
    self->overflowed += news->n_frames - count;
}

static void store_task(NtAnnouncer *self, GTask *task)
{
    if (g_task_get_context(task) == self->context) {
        g_queue_push_tail(&self->tasks, task);
        return;
    }

    /* Our own context may not be running, or be waiting for the thread that has this one. */
    g_autoptr(GSource) idle = g_idle_source_new();
    g_source_set_priority(idle, G_PRIORITY_DEFAULT);
    g_source_set_callback(idle, self->finish_task, task, NULL);
    g_source_attach(idle, g_task_get_context(task));
}

static gboolean status_equal(const NtBusStatus *a, const NtBusStatus *b)
{
    return a->state == b->state && a->bit_rate == b->bit_rate && a->tx_errors == b->tx_errors &&
           a->rx_errors == b->rx_errors && a->unacknowledged == b->unacknowledged &&
           a->dropped == b->dropped;
}

gboolean nt_announcer_publish(NtAnnouncer *self, const NtBatch *news, GQueue *tasks,
                              gboolean urgent)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    gboolean wants_batches = self->on_batch != NULL && !self->closed;

    if (wants_batches) {
        store_frames(self, news);
        if (news->n_frames > 0 || !status_equal(&news->status, &self->status))
            self->due_us = MIN(self->due_us, news->now_us + GATHER_US);
    }
    self->now_us = news->now_us;
    self->status = news->status;
    while (!g_queue_is_empty(tasks))
        store_task(self, g_queue_pop_head(tasks));

    if (!urgent && news->now_us < self->due_us)
        return FALSE;
    self->due_us = news->now_us + IDLE_US;
    if (wants_batches || !g_queue_is_empty(&self->tasks))
        g_source_set_ready_time(&self->source, 0);
    return TRUE;
}

gint64 nt_announcer_get_deadline(NtAnnouncer *self)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    return self->due_us;
}

guint64 nt_announcer_count_overflow(NtAnnouncer *self)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    return self->overflowed;
}

void nt_announcer_dispatch(NtAnnouncer *self)
{
    for (int i = 0; i < MAX_ITERATIONS; i++) {
        if (!g_main_context_iteration(self->context, FALSE))
            break;
    }
}
