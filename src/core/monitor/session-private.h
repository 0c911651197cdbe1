/* The inside of a session. Each session-*.c has one kind of its work. */
#pragma once

#include "core/monitor/monitor-private.h"
#include "core/monitor/session.h"
#include "core/monitor/survey.h"

/* The session's own reads of one node. */
typedef struct {
    NtSurvey *survey;   /* NULL until the node has been heard */
    gboolean surveying; /* a read for the survey is under way */
    gboolean polling;
    gboolean checking;   /* a read that only asks whether the node is there */
    gboolean was_probed; /* before it was ever heard */
    guint n_failures;    /* its reads without an answer, in a row */
    gint64 next_check_us;
    guint n_comebacks; /* the node's, as last seen */
    guint gap_ms;
    guint guard_period_ms;
} NtPeer;

struct _NtSession {
    GObject parent_instance;

    NtClient *client;
    NtMonitor *monitor;
    char *bus_name;
    gboolean listen_only;
    gboolean closed;
    guint sync_period_ms;
    guint32 sync_cob_id;
    NtPeer peers[NT_NODE_ID_MAX + 1];

    GPtrArray *scans; /* of GTask: those that wait for identities */
    GPtrArray *polls;
    guint last_poll_id;
    GSource *poll_timer; /* NULL on a virtual clock, where the batches keep time */
};

/* session.c */
/* Fails once closed, and in listen-only. */
gboolean nt_session_check_can_send(NtSession *self, GError **error);
/* Ends an operation, and reports one that the closing broke off as cancelled. Takes `error`. */
void nt_session_fail_task(NtSession *self, GTask *task, GError *error);
/* Whether the session may read from this ID of its own accord. */
gboolean nt_session_may_read(NtSession *self, guint8 node_id);

/* `error` is NULL if the node answered, even with a refusal. The monitor has seen the answer. */
typedef void (*NtSessionReadFunc)(NtSession *self, const NtSdoRequest *request,
                                  const GError *error);
/* Reads without keeping the session alive. `func` is not called once it is closed. */
void nt_session_read(NtSession *self, const NtSdoRequest *request, NtSessionReadFunc func);
/* Starts whatever reads are due, and announces the outcome. */
void nt_session_proceed(NtSession *self);

/* session-identify.c */
void nt_session_step_peers(NtSession *self);
/* Whether the node's identity is being read, with a prospect of an answer. */
gboolean nt_session_awaits_identity(NtSession *self, guint8 node_id);

/* session-scan.c */
void nt_session_step_scans(NtSession *self);

/* session-poll.c */
void nt_session_init_polls(NtSession *self, gboolean real_clock);
void nt_session_end_polls(NtSession *self);
void nt_session_step_polls(NtSession *self);
