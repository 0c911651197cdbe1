/* The engine's calls, which change its state under the lock and leave the sending to its loop. */
#include "core/client/engine-private.h"

#include "core/base/error.h"
#include "core/can/interface.h"
#include "core/can/local-bus.h"

#include <glib/gi18n-lib.h>

void nt_engine_add_to_outbox(const NtFrame *frame, gpointer outbox)
{
    nt_outbox_add(outbox, frame);
}

static void end_job(NtSdoJob *sdo, gpointer data)
{
    NtEngine *self = data;
    NtEngineJob *job = (NtEngineJob *)sdo;

    job->queued = FALSE;
    if (g_error_matches(sdo->error, NT_ERROR, NT_ERROR_TIMEOUT))
        self->absences[sdo->request.node_id].n_silences++;
    if (job->task != NULL)
        g_queue_push_tail(&self->finished, g_steal_pointer(&job->task));
    self->urgent = TRUE;
}

NtEngine *nt_engine_new(NtBus *bus, gboolean listen_only, NtAnnouncer *announcer)
{
    NtEngine *self = g_atomic_rc_box_new0(NtEngine);

    g_rec_mutex_init(&self->turn);
    g_mutex_init(&self->lock);
    g_cond_init(&self->settled);
    g_cond_init(&self->woken);
    self->listen_only = listen_only;
    self->is_virtual = nt_bus_has_virtual_clock(bus);
    self->bus_name = g_strdup(nt_bus_get_name(bus));
    self->announcer = announcer;
    self->bus = bus;
    self->status = nt_bus_get_status(bus);
    self->horizon_us = nt_bus_now(bus);
    self->sdo =
        nt_sdo_queue_new(&(NtFrameSink){nt_engine_add_to_outbox, &self->outbox}, end_job, self);
    nt_sdo_queue_set_bit_rate(self->sdo, nt_bus_get_real_bit_rate(bus));
    self->twins = nt_twin_watch_new();
    self->sync.frame = nt_sync_frame_new();
    self->producers_due_us = NT_NEVER;
    self->heard = g_array_new(FALSE, FALSE, sizeof(NtFrame));

    if (!self->is_virtual)
        g_thread_unref(g_thread_new("nt-client", nt_engine_run, g_atomic_rc_box_acquire(self)));
    return self;
}

static void clear_engine(gpointer data)
{
    NtEngine *self = data;

    nt_announcer_free(self->announcer);
    nt_sdo_queue_free(self->sdo);
    nt_twin_watch_free(self->twins);
    g_array_unref(self->heard);
    g_clear_error(&self->unsent_error);
    g_free(self->bus_name);
    g_cond_clear(&self->woken);
    g_cond_clear(&self->settled);
    g_mutex_clear(&self->lock);
    g_rec_mutex_clear(&self->turn);
}

void nt_engine_release(NtEngine *self)
{
    g_atomic_rc_box_release_full(self, clear_engine);
}

/* Holds the lock, and on a virtual clock the turn as well, which lets us ask the bus itself. */
typedef NtEngine Access;

static Access *gain_access(NtEngine *self)
{
    if (self->is_virtual)
        g_rec_mutex_lock(&self->turn);
    g_mutex_lock(&self->lock);
    return self;
}

static void end_access(Access *self)
{
    g_mutex_unlock(&self->lock);
    if (self->is_virtual)
        g_rec_mutex_unlock(&self->turn);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Access, end_access)

static void wake(NtEngine *self)
{
    self->has_work = TRUE;
    g_cond_signal(&self->woken);
    if (self->bus != NULL)
        nt_bus_wake(self->bus);
}

static GError *new_closed_error(const NtEngine *self)
{
    return g_error_new(NT_ERROR, NT_ERROR_LINK, _("The connection to %s has been closed."),
                       self->bus_name);
}

void nt_engine_close(NtEngine *self)
{
    g_autoptr(NtBus) bus = NULL;
    g_autoptr(Access) access = gain_access(self);

    if (self->closed)
        return;

    g_autoptr(GError) error = new_closed_error(self);
    self->closed = TRUE;
    self->horizon_us = nt_bus_now(self->bus);
    nt_announcer_close(self->announcer);
    nt_engine_fail_pending(self, error);
    nt_engine_publish(self);
    wake(self);
    if (self->is_virtual)
        bus = g_steal_pointer(&self->bus);
}

gboolean nt_engine_is_closed(NtEngine *self)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    return self->closed;
}

const char *nt_engine_get_bus_name(NtEngine *self)
{
    return self->bus_name;
}

gint64 nt_engine_now(NtEngine *self)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    return self->closed ? self->horizon_us : nt_bus_now(self->bus);
}

static NtBusStatus current_status(const NtEngine *self)
{
    return self->is_virtual && !self->closed ? nt_bus_get_status(self->bus) : self->status;
}

NtBusStatus nt_engine_get_status(NtEngine *self)
{
    g_autoptr(Access) access = gain_access(self);
    NtBusStatus status = current_status(self);

    status.dropped += nt_announcer_count_overflow(self->announcer);
    return status;
}

static gboolean is_running_before(NtEngine *self, gint64 time_us)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    return !self->closed && self->horizon_us < time_us;
}

void nt_engine_run_for(NtEngine *self, gint64 duration_us)
{
    if (!self->is_virtual) {
        g_usleep(duration_us);
        return;
    }

    gint64 end_us = nt_engine_now(self) + duration_us;
    nt_announcer_dispatch(self->announcer);
    do {
        if (nt_engine_step(self, end_us))
            nt_announcer_dispatch(self->announcer);
    } while (is_running_before(self, end_us));

    g_mutex_lock(&self->lock);
    self->urgent = TRUE;
    nt_engine_publish(self);
    g_mutex_unlock(&self->lock);
    nt_announcer_dispatch(self->announcer);
}

static gboolean check_sending(const NtEngine *self, GError **error)
{
    NtBusStatus status = current_status(self);

    if (self->closed) {
        g_propagate_error(error, new_closed_error(self));
        return FALSE;
    }
    if (self->listen_only) {
        g_set_error(error, NT_ERROR, NT_ERROR_LISTEN_ONLY,
                    _("Nothing is sent on %s while it is only listened to. Connect without "
                      "listen-only to do this."),
                    self->bus_name);
        return FALSE;
    }
    if (nt_bus_state_is_lost(status.state)) {
        g_propagate_error(error, nt_engine_new_link_error(self, &status));
        return FALSE;
    }
    return TRUE;
}

static gboolean check_frame(const NtEngine *self, const NtFrame *frame, GError **error)
{
    return check_sending(self, error) && nt_bus_check_frame(self->bus, frame, error);
}

static gboolean check_node_id(const NtEngine *self, guint8 node_id, GError **error)
{
    if (!nt_twin_watch_is_shared(self->twins, node_id, self->horizon_us))
        return TRUE;
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_ADDRESS_IN_USE,
                _("Two devices answer as node %u, so nothing is written to it. Unplug one, or give "
                  "it another node ID."),
                node_id);
    return FALSE;
}

gboolean nt_engine_check_node_id(NtEngine *self, guint8 node_id, GError **error)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    return check_node_id(self, node_id, error);
}

NtAbsences nt_engine_count_absences(NtEngine *self, guint8 node_id)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    return self->absences[node_id];
}

static gboolean check_job(const NtEngine *self, NtSdoJob *job)
{
    return check_sending(self, &job->error) &&
           (job->input == NULL || check_node_id(self, job->request.node_id, &job->error));
}

void nt_engine_submit(NtEngine *self, NtEngineJob *job)
{
    g_autoptr(Access) access = gain_access(self);

    if (check_job(self, &job->sdo)) {
        job->queued = TRUE;
        nt_sdo_queue_add(self->sdo, &job->sdo);
        if (job->cancelled)
            nt_sdo_queue_cancel(self->sdo, &job->sdo);
        wake(self);
    } else {
        end_job(&job->sdo, self);
    }
    if (self->urgent)
        nt_engine_publish(self);
}

void nt_engine_cancel(NtEngine *self, NtEngineJob *job)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    job->cancelled = TRUE;
    if (!job->queued)
        return;

    nt_sdo_queue_cancel(self->sdo, &job->sdo);
    nt_engine_publish(self);
    wake(self);
}

/* Lets the bus get on a little; called with the lock held. */
static void wait_for_progress(NtEngine *self)
{
    if (!self->is_virtual) {
        g_cond_wait(&self->settled, &self->lock);
        return;
    }
    g_mutex_unlock(&self->lock);
    nt_engine_step(self, NT_NEVER);
    g_mutex_lock(&self->lock);
}

void nt_engine_wait(NtEngine *self, NtEngineJob *job)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    while (job->queued)
        wait_for_progress(self);
}

void nt_engine_set_timeout(NtEngine *self, guint timeout_ms)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    nt_sdo_queue_set_timeout(self->sdo, timeout_ms);
}

void nt_engine_set_gap(NtEngine *self, guint8 node_id, guint gap_ms)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    for (guint8 id = 1; id <= NT_NODE_ID_MAX; id++) {
        if (node_id == 0 || node_id == id)
            nt_sdo_queue_set_gap(self->sdo, id, gap_ms);
    }
    wake(self);
}

static gboolean start_lss(NtEngine *self, const NtLssRequest *request, GError **error)
{
    g_autoptr(Access) access = gain_access(self);

    if (!check_sending(self, error))
        return FALSE;
    if (self->lss_is_taken) {
        g_set_error(error, NT_ERROR, NT_ERROR_FAILED,
                    _("LSS is already at work on %s. Wait until that has ended."), self->bus_name);
        return FALSE;
    }

    self->lss_is_taken = TRUE;
    nt_lss_master_start(&self->lss, request);
    wake(self);
    return TRUE;
}

gboolean nt_engine_run_lss(NtEngine *self, const NtLssRequest *request, NtLssResult *result,
                           GCancellable *cancellable, GError **error)
{
    if (g_cancellable_set_error_if_cancelled(cancellable, error) ||
        !start_lss(self, request, error))
        return FALSE;

    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    while (self->lss.busy) {
        if (g_cancellable_set_error_if_cancelled(cancellable, &self->lss_error))
            nt_lss_master_stop(&self->lss);
        else
            wait_for_progress(self);
    }

    self->lss_is_taken = FALSE;
    *result = self->lss.result;
    if (self->lss_error == NULL)
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&self->lss_error));
    return FALSE;
}

void nt_engine_set_quiet(NtEngine *self, gboolean quiet)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    self->quiet = quiet;
    wake(self);
}

static gboolean set_local_bit_rate(NtEngine *self, guint32 bit_rate, GError **error)
{
    if (current_status(self).bit_rate == 0) {
        g_set_error(error, NT_ERROR, NT_ERROR_WRONG_KIND, _("%s has no bit rate"), self->bus_name);
        return FALSE;
    }
    nt_local_bus_set_bit_rate(self->bus, bit_rate);
    wake(self);
    return TRUE;
}

gboolean nt_engine_set_bit_rate(NtEngine *self, guint32 bit_rate, GError **error)
{
    g_autoptr(Access) access = gain_access(self);

    if (self->closed) {
        g_propagate_error(error, new_closed_error(self));
        return FALSE;
    }
    if (nt_bus_is_local(self->bus))
        return set_local_bit_rate(self, bit_rate, error);

    /* The kernel may take seconds. */
    g_clear_pointer(&access, end_access);
    return nt_interface_change(
        &(NtInterfaceChange){self->bus_name, NT_INTERFACE_SET_BIT_RATE, bit_rate}, error);
}

gboolean nt_engine_send(NtEngine *self, const NtFrame *frame, GError **error)
{
    g_autoptr(Access) access = gain_access(self);

    if (!check_frame(self, frame, error))
        return FALSE;
    if (nt_outbox_get_length(&self->outbox) >= NT_CLIENT_MAX_UNSENT_FRAMES) {
        g_set_error(error, NT_ERROR, NT_ERROR_TOO_LARGE,
                    _("No more than %d frames can wait to be sent on %s. Send them more slowly."),
                    NT_CLIENT_MAX_UNSENT_FRAMES, self->bus_name);
        return FALSE;
    }

    nt_outbox_add(&self->outbox, frame);
    self->last_single = self->outbox.n_added;
    wake(self);
    return TRUE;
}

gboolean nt_engine_flush(NtEngine *self, GError **error)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    guint64 n_queued = self->outbox.n_added;

    while (self->outbox.n_settled < n_queued)
        wait_for_progress(self);

    if (self->unsent_error == NULL && !self->closed)
        return TRUE;
    g_propagate_error(error, self->unsent_error != NULL ? g_steal_pointer(&self->unsent_error)
                                                        : new_closed_error(self));
    return FALSE;
}

void nt_engine_set_sync_frame(NtEngine *self, const NtFrame *frame)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    self->sync.frame = *frame;
}

NtFrame nt_engine_get_sync_frame(NtEngine *self)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);
    return self->sync.frame;
}

static void start_producer(NtEngine *self, NtProducer *producer, NtFrame frame, guint period_ms)
{
    gint64 now_us = self->closed ? self->horizon_us : nt_bus_now(self->bus);

    nt_producer_start(producer, &frame, period_ms, now_us);
    self->producers_due_us = now_us;
    wake(self);
}

gboolean nt_engine_set_sync_period(NtEngine *self, guint period_ms, GError **error)
{
    g_autoptr(Access) access = gain_access(self);

    if (period_ms != 0 && !check_frame(self, &self->sync.frame, error))
        return FALSE;
    start_producer(self, &self->sync, self->sync.frame, period_ms);
    return TRUE;
}

gboolean nt_engine_set_guard_period(NtEngine *self, guint8 node_id, guint period_ms, GError **error)
{
    g_autoptr(Access) access = gain_access(self);

    for (guint8 id = 1; id <= NT_NODE_ID_MAX; id++) {
        NtFrame request = nt_guard_request_new(id);

        if (node_id != 0 && node_id != id)
            continue;
        if (period_ms != 0 && !check_frame(self, &request, error))
            return FALSE;
        start_producer(self, &self->guards[id], request, period_ms);
    }
    return TRUE;
}
