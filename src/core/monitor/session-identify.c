/* The reads that a session makes by itself: each node's survey, and checks that it is there. */
#include "core/base/error.h"
#include "core/monitor/session-private.h"

#define MS G_TIME_SPAN_MILLISECOND

/* Each check without an answer doubles the wait for the next, up to the last of these. */
#define FIRST_RETRY_US (250 * MS)
#define MAX_RETRY_DOUBLINGS 4
/* While two devices share an ID, their serial numbers show how long that lasts. */
#define SHARED_CHECK_US (NT_TWIN_QUIET_US / 3)
/* More than any name needs. */
#define MAX_SURVEY_SIZE 1024

static NtNode *node_of(NtSession *self, guint8 node_id)
{
    return nt_monitor_find_node(self->monitor, node_id);
}

static gboolean went_unanswered(const GError *error)
{
    return g_error_matches(error, NT_ERROR, NT_ERROR_TIMEOUT) ||
           g_error_matches(error, NT_ERROR, NT_ERROR_LINK);
}

static void on_checked(NtSession *self, const NtSdoRequest *request, const GError *error)
{
    NtPeer *peer = &self->peers[request->node_id];

    peer->checking = FALSE;
    if (!went_unanswered(error)) {
        peer->n_failures = 0;
        if (request->address == NT_SERIAL_ADDRESS)
            peer->next_check_us = nt_monitor_get_now_us(self->monitor) + SHARED_CHECK_US;
        return;
    }

    peer->next_check_us = nt_monitor_get_now_us(self->monitor) +
                          (FIRST_RETRY_US << MIN(peer->n_failures, MAX_RETRY_DOUBLINGS));
    /* The object that the survey last asked for was not to blame. */
    if (peer->n_failures == 1 && peer->survey != NULL)
        nt_survey_put_back(peer->survey);
    peer->n_failures = MIN(peer->n_failures + 1, G_MAXUINT8);
}

static void check(NtSession *self, guint8 node_id, NtAddress address)
{
    NtSdoRequest request = {
        .node_id = node_id,
        .address = address,
        .max_size = MAX_SURVEY_SIZE,
        .flags = NT_SDO_PROBE,
    };

    self->peers[node_id].checking = TRUE;
    nt_session_read(self, &request, on_checked);
}

/* Some devices ignore a request for what they lack, so a check tells that from being gone. */
static void on_surveyed(NtSession *self, const NtSdoRequest *request, const GError *error)
{
    NtPeer *peer = &self->peers[request->node_id];

    peer->surveying = FALSE;
    if (!went_unanswered(error))
        return;
    peer->n_failures = 1;
    peer->next_check_us = 0;
    if (request->address == NT_DEVICE_TYPE_ADDRESS || error->code == NT_ERROR_LINK)
        nt_survey_put_back(peer->survey);
}

static void set_request_gap(NtSession *self, NtNode *node)
{
    NtPeer *peer = &self->peers[node->id];
    guint gap_ms = NT_SDO_DEFAULT_GAP_MS;

    if (!node->datasheet_is_generic && !node->lost && nt_survey_has_identity(peer->survey))
        gap_ms = nt_profile_get_timing(nt_datasheet_get_profile(node->datasheet))->request_gap_ms;
    if (gap_ms != peer->gap_ms)
        nt_client_set_request_gap(self->client, node->id, gap_ms);
    peer->gap_ms = gap_ms;
}

static void continue_survey(NtSession *self, NtNode *node)
{
    NtPeer *peer = &self->peers[node->id];
    NtAddress address = nt_survey_take_next(peer->survey);

    if (address == 0)
        return;

    NtSdoRequest request = nt_node_make_request(node, address);
    request.max_size = MAX_SURVEY_SIZE;
    /* A scan waits for the identity. */
    if (nt_survey_has_identity(peer->survey))
        request.flags |= NT_SDO_PACED;
    nt_node_hold_match(node, nt_survey_reads_identity(peer->survey));
    peer->surveying = TRUE;
    nt_session_read(self, &request, on_surveyed);
}

/* A stopped node answers no request, and a lost one with a heartbeat will say when it is back. */
static gboolean is_worth_asking(NtSession *self, NtNode *node)
{
    return nt_session_may_read(self, node->id) && node->state != NT_NMT_STOPPED &&
           !(node->lost && nt_node_is_watched(node));
}

static gboolean is_answering(NtSession *self, NtNode *node)
{
    return is_worth_asking(self, node) && !node->lost && !node->shared_id &&
           self->peers[node->id].n_failures <= 1;
}

static void step_node(NtSession *self, NtNode *node)
{
    NtPeer *peer = &self->peers[node->id];
    gint64 now_us = nt_monitor_get_now_us(self->monitor);

    if (peer->survey == NULL) {
        peer->survey = nt_survey_new(node);
        peer->gap_ms = NT_SDO_DEFAULT_GAP_MS;
    }
    if (peer->n_comebacks != node->n_comebacks) {
        peer->n_comebacks = node->n_comebacks;
        peer->n_failures = 0;
        peer->next_check_us = 0;
    }
    nt_survey_update(peer->survey, now_us);
    set_request_gap(self, node);

    if (!peer->surveying && !peer->checking && is_worth_asking(self, node)) {
        if (peer->n_failures == 0 && !node->lost && !node->shared_id && !nt_node_is_in_doubt(node))
            continue_survey(self, node);
        else if (now_us >= peer->next_check_us)
            check(self, node->id, node->shared_id ? NT_SERIAL_ADDRESS : NT_DEVICE_TYPE_ADDRESS);
    }

    gboolean answering = is_answering(self, node);
    nt_node_set_identifying(node, answering && !nt_survey_is_complete(peer->survey));
    if (!answering)
        nt_node_hold_match(node, FALSE);
}

/* A PDO or an assigned datasheet proves no node, but is reason enough to ask once. */
static void step_unheard(NtSession *self, guint8 node_id)
{
    NtPeer *peer = &self->peers[node_id];
    gboolean expected = self->monitor->suspected[node_id] || node_of(self, node_id) != NULL;

    if (!expected || peer->was_probed || !nt_session_may_read(self, node_id))
        return;
    peer->was_probed = TRUE;
    check(self, node_id, NT_DEVICE_TYPE_ADDRESS);
}

void nt_session_step_peers(NtSession *self)
{
    for (guint node_id = 1; node_id <= NT_NODE_ID_MAX; node_id++) {
        NtNode *node = node_of(self, node_id);

        if (node != NULL && node->heard)
            step_node(self, node);
        else
            step_unheard(self, node_id);
    }
}

gboolean nt_session_awaits_identity(NtSession *self, guint8 node_id)
{
    const NtSurvey *survey = self->peers[node_id].survey;

    return survey != NULL && !nt_survey_has_identity(survey) &&
           is_answering(self, node_of(self, node_id));
}
