/* Whether a node is there, the state it is in, and why it sends no process data. */
#include "core/monitor/node-private.h"

#include <glib/gi18n-lib.h>

#define MS G_TIME_SPAN_MILLISECOND

/* A PDO that was already queued may follow the command that stops it. */
#define COMMAND_DELAY_US (100 * MS)
/* Timed PDOs have stopped after this many periods, but no sooner than the delays of a network. */
#define MISSED_PERIODS 3
#define MIN_PDO_SILENCE_US (300 * MS)
/* The time that a node then has to answer a request, or to say anything else. */
#define BENEFIT_OF_DOUBT_US (700 * MS)
/* This many frames show that a PDO is timed, where its event timer has not been read. */
#define MIN_TIMED_RUN 3
/* How long process data or SYNC count as coming, after the last frame. */
#define RECENT_US (2000 * MS)

void nt_node_init_status(NtNode *self)
{
    nt_heartbeat_watcher_init(&self->watcher);
    self->state = NT_NMT_UNKNOWN;
    self->commanded_us = NT_LONG_AGO;
    self->pdos_stopped_us = NT_NEVER;
    self->unanswered_us = NT_NEVER;
    self->silence = NT_SILENCE_ABSENT;
}

static void set_flag(NtNode *self, gboolean *flag, gboolean value)
{
    if (*flag != value)
        self->changes |= NT_NODE_CHANGED_STATUS;
    *flag = value;
}

static void end_pdo_runs(NtNode *self)
{
    for (guint i = 0; i < self->pdos->len; i++)
        nt_node_get_pdo_state(self, i)->run = 0;
}

static void set_state(NtNode *self, NtNmtState state, gboolean inferred)
{
    set_flag(self, &self->state_inferred, inferred && state != NT_NMT_UNKNOWN);
    if (state == self->state)
        return;

    if (self->state == NT_NMT_OPERATIONAL) {
        nt_node_break_signals(self, self->context->now_us, TRUE);
        end_pdo_runs(self);
    }
    self->state = state;
    self->state_since_us = self->context->now_us;
    self->changes |= NT_NODE_CHANGED_STATUS;
}

void nt_node_restore_status(NtNode *self, const NtNote *note)
{
    nt_node_hear(self);
    set_state(self, note->status.state, note->status.inferred);
    set_flag(self, &self->lost, note->status.lost);
    /* The next heartbeat then tells nothing new. */
    if (!note->status.inferred)
        self->watcher.state = note->status.state;
}

static void lose(NtNode *self, NtLossCause cause, gint64 time_us)
{
    if (self->lost)
        return;

    set_flag(self, &self->lost, TRUE);
    self->fresh_fields = 0;
    nt_node_break_signals(self, self->last_seen_us, FALSE);
    set_state(self, NT_NMT_UNKNOWN, FALSE);
    nt_node_doubt_faults(self);
    nt_node_add_event(self, (NtEvent){.kind = NT_EVENT_LOST, .detail = cause, .time_us = time_us});
}

void nt_node_vacate(NtNode *self)
{
    self->vacated = TRUE;
    self->fresh_fields = 0;
    nt_heartbeat_watcher_init(&self->watcher);
    nt_node_break_signals(self, self->last_seen_us, FALSE);
    nt_node_forget_faults(self);
    set_state(self, NT_NMT_UNKNOWN, FALSE);
    set_flag(self, &self->lost, TRUE);
}

G_GNUC_NO_INLINE static void come_back(NtNode *self)
{
    if (self->lost && !self->vacated)
        nt_node_add_event(self, (NtEvent){.kind = NT_EVENT_RETURNED});
    self->vacated = FALSE;
    self->n_comebacks++;
    set_flag(self, &self->heard, TRUE);
    set_flag(self, &self->lost, FALSE);
}

static inline void hear(NtNode *self)
{
    self->last_seen_us = self->context->now_us;
    self->pdos_stopped_us = NT_NEVER;
    self->unanswered_us = NT_NEVER;
    if (G_UNLIKELY(!self->heard || self->lost))
        come_back(self);
}

void nt_node_hear(NtNode *self)
{
    hear(self);
}

void nt_node_hear_tpdo(NtNode *self)
{
    hear(self);
    if (G_LIKELY(self->state == NT_NMT_OPERATIONAL))
        return;

    gboolean heartbeat_will_tell =
        self->state != NT_NMT_UNKNOWN && !self->state_inferred && self->watcher.period_us > 0;
    gboolean just_commanded = self->context->now_us - self->commanded_us < COMMAND_DELAY_US;
    if (!heartbeat_will_tell && !just_commanded)
        set_state(self, NT_NMT_OPERATIONAL, TRUE);
}

static void reboot(NtNode *self, gboolean was_heard)
{
    nt_node_add_event(self, (NtEvent){.kind = NT_EVENT_BOOT_UP});
    nt_node_break_signals(self, self->context->now_us, FALSE);
    set_state(self, NT_NMT_PRE_OPERATIONAL, TRUE);
    self->commanded_us = NT_LONG_AGO;
    if (!was_heard)
        return;

    self->rebooted = TRUE;
    self->n_comebacks++;
    self->fresh_fields = 0;
    nt_node_forget_faults(self);
    nt_node_doubt_values(self);
    nt_node_update_all_pdos(self);
}

static void watch_heartbeat(NtNode *self)
{
    gint64 deadline_us = nt_heartbeat_watcher_get_deadline(&self->watcher);

    if (nt_heartbeat_watcher_advance(&self->watcher, self->context->now_us) & NT_WATCH_LOST)
        lose(self, NT_LOSS_HEARTBEAT, deadline_us);
}

gboolean nt_node_take_heartbeat(NtNode *self, const NtFrame *frame)
{
    NtHeartbeat beat;
    NtFrame timed = *frame;
    gboolean was_heard = self->heard;
    guint old_period_ms = nt_node_get_heartbeat_ms(self);

    watch_heartbeat(self);
    nt_heartbeat_decode(frame, &beat);
    timed.time_us = self->context->now_us;
    NtWatchEvents events = nt_heartbeat_watcher_receive(&self->watcher, &timed);
    if (beat.kind == NT_HEARTBEAT_GUARD_REQUEST)
        return TRUE;
    if (frame->length > 0)
        nt_node_hear(self);

    if (beat.kind == NT_HEARTBEAT_BOOT_UP) {
        reboot(self, was_heard);
    } else if (beat.kind == NT_HEARTBEAT_STATE) {
        if (events & NT_WATCH_STATE_CHANGED)
            nt_node_add_event(self, (NtEvent){.kind = NT_EVENT_STATE, .detail = beat.state});
        set_state(self, beat.state, FALSE);
    }
    if (nt_node_get_heartbeat_ms(self) != old_period_ms)
        self->changes |= NT_NODE_CHANGED_STATUS;
    return !(events & NT_WATCH_MALFORMED);
}

void nt_node_take_heartbeat_period(NtNode *self, guint period_ms)
{
    if (period_ms != nt_node_get_heartbeat_ms(self))
        self->changes |= NT_NODE_CHANGED_STATUS;
    nt_heartbeat_watcher_set_period(&self->watcher, period_ms, self->context->now_us);
}

void nt_node_take_command(NtNode *self, NtNmtCommand command)
{
    NtNmtState state = nt_nmt_command_get_result(command);

    if (!self->heard || self->lost || state == self->state)
        return;
    self->commanded_us = self->context->now_us;
    if (state == NT_NMT_BOOT_UP) {
        /* The silence of a restart is no loss, unless it outlasts the heartbeat's patience. */
        const NtTiming *timing = nt_profile_get_timing(nt_datasheet_get_profile(self->datasheet));
        nt_heartbeat_watcher_restart(&self->watcher,
                                     self->commanded_us + timing->boot_time_ms * MS);
        state = NT_NMT_UNKNOWN;
    }
    set_state(self, state, TRUE);
}

gboolean nt_node_is_watched(NtNode *self)
{
    return self->watcher.period_us > 0;
}

void nt_node_take_timeout(NtNode *self, gint64 asked_us)
{
    /* A stopped node answers no request. */
    if (!self->heard || self->last_seen_us >= asked_us || self->state == NT_NMT_STOPPED ||
        nt_node_is_watched(self))
        return;

    if (self->unanswered_us == NT_NEVER)
        self->unanswered_us = self->context->now_us;
    else if (asked_us >= self->unanswered_us)
        lose(self, NT_LOSS_SDO, self->context->now_us);
}

void nt_node_take_blackout(NtNode *self)
{
    nt_heartbeat_watcher_restart(&self->watcher, self->context->now_us);
    nt_node_break_signals(self, self->context->now_us, FALSE);
    end_pdo_runs(self);
    self->pdos_stopped_us = NT_NEVER;
    self->unanswered_us = NT_NEVER;
    self->fresh_fields = 0;
}

void nt_node_take_link_change(NtNode *self)
{
    set_state(self, NT_NMT_UNKNOWN, FALSE);
    nt_node_doubt_faults(self);
    if (!self->context->link_lost)
        self->n_comebacks++;
}

static gboolean is_cyclic(const NtPdo *pdo)
{
    return pdo->transmission > NT_PDO_SYNC_ACYCLIC && pdo->transmission <= NT_PDO_SYNC_MAX;
}

static gboolean has_timer(const NtPdo *pdo)
{
    return pdo->transmission >= NT_PDO_EVENT_MAKER && pdo->event_timer_ms > 0;
}

static gboolean is_timed(const NtPdoState *state)
{
    const NtPdo *pdo = &state->pdo;

    return !pdo->is_rpdo && pdo->enabled && (is_cyclic(pdo) || has_timer(pdo)) &&
           state->run >= (state->timer_assumed ? MIN_TIMED_RUN : 1);
}

static gboolean is_overdue(const NtPdoState *state, const NtNodeContext *context)
{
    const NtPdo *pdo = &state->pdo;
    gint64 silence_us = context->now_us - pdo->last_us;

    if (silence_us < MIN_PDO_SILENCE_US)
        return FALSE;
    /* An inhibit time, or a timer that we only assume, may make it slower than stated. */
    if (state->run > 1 && silence_us <= MISSED_PERIODS * state->interval_us)
        return FALSE;
    if (is_cyclic(pdo))
        return context->n_syncs - state->n_syncs_at_last > MISSED_PERIODS * pdo->transmission;
    return silence_us > MISSED_PERIODS * pdo->event_timer_ms * MS;
}

static gboolean have_pdos_stopped(NtNode *self)
{
    gboolean stopped = FALSE;

    for (guint i = 0; i < self->pdos->len; i++) {
        const NtPdoState *state = nt_node_get_pdo_state(self, i);
        if (state->pdo.is_rpdo || state->run == 0)
            continue;
        if (is_timed(state) && is_overdue(state, self->context))
            stopped = TRUE;
        else if (self->context->now_us - state->pdo.last_us < MIN_PDO_SILENCE_US)
            return FALSE;
    }
    return stopped;
}

void nt_node_watch(NtNode *self)
{
    gint64 now_us = self->context->now_us;

    if (!self->heard || self->lost || self->context->link_lost)
        return;
    watch_heartbeat(self);
    if (nt_node_is_watched(self))
        return;

    if (self->pdos_stopped_us == NT_NEVER && have_pdos_stopped(self)) {
        nt_node_break_signals(self, self->last_seen_us, TRUE);
        end_pdo_runs(self);
        set_state(self, NT_NMT_UNKNOWN, FALSE);
        self->pdos_stopped_us = now_us;
    }
    if (self->pdos_stopped_us != NT_NEVER && now_us - self->pdos_stopped_us >= BENEFIT_OF_DOUBT_US)
        lose(self, NT_LOSS_PDO, self->pdos_stopped_us + BENEFIT_OF_DOUBT_US);
}

gboolean nt_node_is_in_doubt(NtNode *self)
{
    return !self->lost && (self->pdos_stopped_us != NT_NEVER || self->unanswered_us != NT_NEVER);
}

static gboolean is_flowing(NtNode *self, const NtPdo *pdo)
{
    const NtNodeContext *context = self->context;

    if (nt_pdo_transmission_needs_sync(pdo->transmission))
        return context->now_us - context->last_sync_us <
               MAX(RECENT_US, 2 * context->sync_interval_us);

    gint64 last_us = pdo->n_frames > 0 ? pdo->last_us : NT_LONG_AGO;
    if (!has_timer(pdo))
        return context->now_us - last_us < RECENT_US;
    return context->now_us - MAX(last_us, self->state_since_us) <
           RECENT_US + MISSED_PERIODS * pdo->event_timer_ms * MS;
}

static NtSilence find_silence(NtNode *self)
{
    gboolean has_tpdo = FALSE;
    gboolean needs_sync = FALSE;

    if (!self->heard || self->lost || self->context->link_lost)
        return NT_SILENCE_ABSENT;

    for (guint i = 0; i < self->pdos->len; i++) {
        const NtPdo *pdo = nt_node_get_pdo(self, i);
        if (pdo->is_rpdo || !pdo->enabled || pdo->layout.n_fields == 0)
            continue;
        if (self->state != NT_NMT_OPERATIONAL)
            return NT_SILENCE_NOT_STARTED;
        if (is_flowing(self, pdo))
            return NT_SILENCE_NONE;
        has_tpdo = TRUE;
        needs_sync |= nt_pdo_transmission_needs_sync(pdo->transmission);
    }
    if (has_tpdo)
        return needs_sync ? NT_SILENCE_WAITS_FOR_SYNC : NT_SILENCE_WAITS_FOR_EVENT;

    NtAddress first = NT_ADDRESS(NT_TPDO_COMMUNICATION_INDEX, NT_PDO_SUB_COB_ID);
    gboolean was_asked = nt_node_get_value(self, first) || nt_node_get_refusal(self, first) != 0;
    if (self->identifying || (self->datasheet_is_generic && !was_asked))
        return NT_SILENCE_UNKNOWN_MAPPING;
    return NT_SILENCE_NO_TPDO;
}

void nt_node_update_silence(NtNode *self)
{
    NtSilence silence = find_silence(self);

    if (silence != self->silence)
        self->changes |= NT_NODE_CHANGED_STATUS;
    self->silence = silence;
}

const char *nt_silence_describe(NtSilence silence)
{
    switch (silence) {
    case NT_SILENCE_ABSENT:
        return _("Nothing is heard from the node. Check its power, wiring and bit rate.");
    case NT_SILENCE_NOT_STARTED:
        return _("The node sends process data only once it has been started.");
    case NT_SILENCE_WAITS_FOR_SYNC:
        return _("The node sends process data only after a SYNC, and nobody is sending one.");
    case NT_SILENCE_WAITS_FOR_EVENT:
        return _("The node sends process data only when a value changes or is asked for.");
    case NT_SILENCE_NO_TPDO:
        return _("None of the node’s transmit PDOs is enabled and mapped. Its objects can still "
                 "be polled.");
    case NT_SILENCE_UNKNOWN_MAPPING:
        return _("The node’s PDOs are not known yet. An EDS file would give their defaults.");
    default:
        return "";
    }
}

void nt_node_set_identifying(NtNode *self, gboolean identifying)
{
    set_flag(self, &self->identifying, identifying);
}

void nt_node_set_other_master(NtNode *self, gboolean other_master)
{
    if (other_master && !self->other_master)
        nt_node_add_event(self, (NtEvent){.kind = NT_EVENT_OTHER_MASTER});
    set_flag(self, &self->other_master, other_master);
}

void nt_node_set_shared_id(NtNode *self, gboolean shared_id)
{
    if (shared_id == self->shared_id)
        return;

    nt_node_add_event(self, (NtEvent){.kind = NT_EVENT_SHARED_ID, .detail = shared_id});
    set_flag(self, &self->shared_id, shared_id);
    /* Either device may be the one that stays. */
    self->fresh_fields = 0;
    self->n_comebacks++;
}

NtNmtState nt_node_get_state(NtNode *self)
{
    return self->state;
}

gboolean nt_node_is_state_inferred(NtNode *self)
{
    return self->state_inferred;
}

gboolean nt_node_was_heard(NtNode *self)
{
    return self->heard;
}

gboolean nt_node_is_lost(NtNode *self)
{
    return self->lost;
}

gint64 nt_node_get_last_seen_us(NtNode *self)
{
    return self->last_seen_us;
}

guint nt_node_get_heartbeat_ms(NtNode *self)
{
    return MIN((self->watcher.period_us + MS / 2) / MS, G_MAXUINT16);
}

gboolean nt_node_is_identifying(NtNode *self)
{
    return self->identifying;
}

gboolean nt_node_has_other_master(NtNode *self)
{
    return self->other_master;
}

gboolean nt_node_has_shared_id(NtNode *self)
{
    return self->shared_id;
}

NtSilence nt_node_get_silence(NtNode *self)
{
    return self->silence;
}

NtLed nt_node_get_run_led(NtNode *self)
{
    return nt_led_table_infer_run(nt_profile_get_leds(nt_datasheet_get_profile(self->datasheet)),
                                  self->state);
}
