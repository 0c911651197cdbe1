/* A service is a row of steps. Each sends one frame, and listens until its answer has come or its
 * time is up. */
#include "core/protocol/lss-master.h"

#include <string.h>

#define MS G_TIME_SPAN_MILLISECOND

#define NO_ANSWER 0

/* After an answer we listen for this share of the timeout more, so that a slower device's answer
 * is counted, and is not taken for that of the next request. */
#define LINGER_DIVISOR 5
#define MAX_LINGER_MS 100

/* Fastscan restarts the devices' own scan. Then, for each part, it asks of each bit, from the
 * highest down, who has a 0 and who has a 1, and has the whole number confirmed. Silence alone
 * would do for a 1, but would show neither a second device nor an answer gone astray. */
#define FASTSCAN_PART_STEPS (2 * NT_LSS_PART_BITS + 1)
#define FASTSCAN_STEPS (1 + NT_LSS_N_PARTS * FASTSCAN_PART_STEPS)

typedef struct {
    guint8 command; /* of the first step */
    guint16 n_steps;
    guint8 answer;        /* the command specifier that answers the last step */
    guint8 answer_length; /* the least that will do */
} Kind;

static const Kind kinds[] = {
    [NT_LSS_SWITCH_GLOBAL] = {NT_LSS_CS_SWITCH_GLOBAL, 1, NO_ANSWER, 0},
    [NT_LSS_SWITCH_SELECTIVE] = {NT_LSS_CS_SELECT_FIRST, NT_LSS_N_PARTS, NT_LSS_CS_SELECTED, 1},
    [NT_LSS_CONFIGURE_NODE_ID] = {NT_LSS_CS_NODE_ID, 1, NT_LSS_CS_NODE_ID, 2},
    [NT_LSS_CONFIGURE_BIT_TIMING] = {NT_LSS_CS_BIT_TIMING, 1, NT_LSS_CS_BIT_TIMING, 2},
    [NT_LSS_ACTIVATE_BIT_TIMING] = {NT_LSS_CS_ACTIVATE, 1, NO_ANSWER, 0},
    [NT_LSS_STORE] = {NT_LSS_CS_STORE, 1, NT_LSS_CS_STORE, 2},
    [NT_LSS_INQUIRE_ADDRESS] = {NT_LSS_CS_INQUIRE_FIRST, NT_LSS_N_PARTS,
                                NT_LSS_CS_INQUIRE_FIRST + NT_LSS_SERIAL, 5},
    [NT_LSS_INQUIRE_NODE_ID] = {NT_LSS_CS_INQUIRE_NODE_ID, 1, NT_LSS_CS_INQUIRE_NODE_ID, 2},
    [NT_LSS_IDENTIFY] = {NT_LSS_CS_IDENTIFY, NT_LSS_IDENTIFY_FRAMES, NT_LSS_CS_IDENTIFIED, 1},
    [NT_LSS_IDENTIFY_UNCONFIGURED] = {NT_LSS_CS_IDENTIFY_UNCONFIGURED, 1,
                                      NT_LSS_CS_IDENTIFIED_UNCONFIGURED, 1},
    [NT_LSS_FASTSCAN] = {NT_LSS_CS_FASTSCAN, FASTSCAN_STEPS, NT_LSS_CS_IDENTIFIED, 1},
};

typedef struct {
    NtLssPart part;
    gboolean confirms;
    guint bit;
    gboolean asks_for_one;
} FastscanStep;

/* For every step but the first. */
static FastscanStep locate_fastscan_step(guint step)
{
    guint position = (step - 1) % FASTSCAN_PART_STEPS;
    gboolean confirms = position + 1 == FASTSCAN_PART_STEPS;

    return (FastscanStep){(step - 1) / FASTSCAN_PART_STEPS, confirms,
                          confirms ? 0 : NT_LSS_PART_BITS - 1 - position / 2, position % 2 == 1};
}

static NtFrame make_fastscan_frame(const NtLssMaster *self)
{
    NtFrame frame = nt_lss_frame_new(NT_LSS_REQUEST_ID, NT_LSS_CS_FASTSCAN, 0);

    if (self->step == 0) {
        frame.data[NT_LSS_FASTSCAN_BIT_OFFSET] = NT_LSS_FASTSCAN_RESTART;
        return frame;
    }

    FastscanStep at = locate_fastscan_step(self->step);
    guint32 number = self->result.address.parts[at.part] | (at.asks_for_one ? 1U << at.bit : 0);
    frame = nt_lss_frame_new(frame.id, NT_LSS_CS_FASTSCAN, number);
    frame.data[NT_LSS_FASTSCAN_BIT_OFFSET] = at.bit;
    frame.data[NT_LSS_FASTSCAN_PART_OFFSET] = at.part;
    frame.data[NT_LSS_FASTSCAN_NEXT_OFFSET] =
        at.confirms ? (at.part + 1) % NT_LSS_N_PARTS : at.part;
    return frame;
}

static guint32 get_step_number(const NtLssMaster *self)
{
    const guint32 *low = self->request.address.parts;
    const guint32 *high = self->request.highest.parts;
    const guint32 range[NT_LSS_IDENTIFY_FRAMES] = {
        low[NT_LSS_VENDOR],    low[NT_LSS_PRODUCT], low[NT_LSS_REVISION],
        high[NT_LSS_REVISION], low[NT_LSS_SERIAL],  high[NT_LSS_SERIAL],
    };

    switch (self->request.service) {
    case NT_LSS_SWITCH_SELECTIVE:
        return low[self->step];
    case NT_LSS_IDENTIFY:
        return range[self->step];
    case NT_LSS_CONFIGURE_BIT_TIMING:
        return NT_LSS_STANDARD_TABLE | self->request.number << 8;
    default:
        return self->request.number;
    }
}

static NtFrame make_frame(const NtLssMaster *self)
{
    if (self->request.service == NT_LSS_FASTSCAN)
        return make_fastscan_frame(self);

    guint8 command = kinds[self->request.service].command + self->step;
    NtFrame frame = nt_lss_frame_new(NT_LSS_REQUEST_ID, command, get_step_number(self));
    if (self->request.short_frames)
        frame.length = nt_lss_request_length(command);
    return frame;
}

static guint8 get_expected_answer(const NtLssMaster *self)
{
    const Kind *kind = &kinds[self->request.service];

    if (self->request.service == NT_LSS_INQUIRE_ADDRESS)
        return kind->command + self->step;
    if (self->request.service == NT_LSS_FASTSCAN || self->step + 1 == kind->n_steps)
        return kind->answer;
    return NO_ANSWER;
}

void nt_lss_master_start(NtLssMaster *self, const NtLssRequest *request)
{
    g_return_if_fail(!self->busy);

    *self = (NtLssMaster){.busy = TRUE, .request = *request};
    if (request->service == NT_LSS_FASTSCAN)
        self->result.address = request->address;
    if (request->timeout_ms == 0)
        self->request.timeout_ms = NT_LSS_DEFAULT_TIMEOUT_MS;
}

void nt_lss_master_stop(NtLssMaster *self)
{
    self->busy = FALSE;
}

/* When to stop listening, as of the echo or an answer that has just come. */
static gint64 find_deadline(const NtLssMaster *self, gint64 now_us)
{
    guint timeout_ms = MAX(self->request.timeout_ms, NT_LSS_GAP_MS);
    guint n_answers = self->result.n_answers;
    gboolean is_scan = self->request.service == NT_LSS_FASTSCAN;

    if (get_expected_answer(self) == NO_ANSWER)
        return self->left_us + NT_LSS_GAP_MS * MS;
    /* A device that is too slow for the scan must not pass for none at all. */
    if (is_scan && self->step == 0 && n_answers == 0)
        timeout_ms = MAX(timeout_ms, NT_LSS_DEFAULT_TIMEOUT_MS);

    /* A scan first counts the devices, and then hurries on only when all of them have answered. */
    gboolean awaits_more = is_scan && (self->step == 0 || n_answers < self->n_scanned);
    if (n_answers == 0 || awaits_more)
        return self->left_us + timeout_ms * MS;
    return now_us + CLAMP(timeout_ms / LINGER_DIVISOR, NT_LSS_GAP_MS, MAX_LINGER_MS) * MS;
}

static void read_answer(NtLssMaster *self, const NtFrame *frame)
{
    NtLssResult *result = &self->result;
    guint32 number = nt_lss_frame_get_number(frame);

    switch (self->request.service) {
    case NT_LSS_CONFIGURE_NODE_ID:
    case NT_LSS_CONFIGURE_BIT_TIMING:
    case NT_LSS_STORE:
        result->code = number;
        result->maker_code = number >> 8;
        break;
    case NT_LSS_INQUIRE_ADDRESS:
        result->address.parts[self->step] = number;
        break;
    case NT_LSS_INQUIRE_NODE_ID:
        result->node_id = number;
        break;
    default:
        break;
    }
}

static gboolean is_answer(const NtLssMaster *self, const NtFrame *frame)
{
    guint8 expected = get_expected_answer(self);

    return frame->id == NT_LSS_REPLY_ID && expected != NO_ANSWER && frame->data[0] == expected &&
           frame->length >= kinds[self->request.service].answer_length;
}

static gboolean is_echo(const NtLssMaster *self, const NtFrame *frame)
{
    return frame->flags & NT_FRAME_SENT && frame->id == self->sent.id &&
           memcmp(frame->data, self->sent.data, self->sent.length) == 0;
}

void nt_lss_master_receive(NtLssMaster *self, const NtFrame *frame)
{
    if (!self->busy || self->phase == NT_LSS_DUE ||
        nt_service_classify(frame).service != NT_SERVICE_LSS)
        return;

    if (self->phase == NT_LSS_LEAVING && is_echo(self, frame)) {
        self->phase = NT_LSS_LISTENING;
        self->left_us = frame->time_us;
        self->deadline_us = find_deadline(self, frame->time_us);
    }
    if (!is_answer(self, frame))
        return;

    /* Some adapters report an answer before they confirm the request. */
    if (self->result.n_answers++ == 0)
        read_answer(self, frame);
    if (self->phase == NT_LSS_LISTENING && self->result.n_answers <= MAX(self->n_scanned, 1))
        self->deadline_us = find_deadline(self, frame->time_us);
}

/* Returns whether there is a device to go on with. */
static gboolean end_fastscan_step(NtLssMaster *self)
{
    NtLssResult *result = &self->result;
    gboolean answered = result->n_answers > 0;

    if (self->step == 0) {
        self->n_scanned = result->n_answers;
        return answered;
    }

    FastscanStep at = locate_fastscan_step(self->step);
    if (at.confirms)
        result->garbled = !answered;
    else if (!at.asks_for_one)
        self->has_zero = answered;
    else if (answered)
        (self->has_zero ? &result->forks : &result->address)->parts[at.part] |= 1U << at.bit;
    else
        result->garbled = !self->has_zero;
    return !result->garbled;
}

/* Whether the step would ask for a bit that the request has given. */
static gboolean is_known(const NtLssMaster *self)
{
    if (self->request.service != NT_LSS_FASTSCAN)
        return FALSE;

    FastscanStep at = locate_fastscan_step(self->step);
    return !at.confirms && (at.part + 1) * NT_LSS_PART_BITS - at.bit <= self->request.number;
}

static void end_step(NtLssMaster *self)
{
    gboolean goes_on = TRUE;

    if (self->request.service == NT_LSS_FASTSCAN)
        goes_on = end_fastscan_step(self);
    else if (self->request.service == NT_LSS_INQUIRE_ADDRESS)
        goes_on = self->result.n_answers == 1;

    do {
        self->step++;
    } while (is_known(self));
    self->phase = NT_LSS_DUE;
    self->busy = goes_on && self->step < kinds[self->request.service].n_steps;
}

gint64 nt_lss_master_advance(NtLssMaster *self, gint64 now_us, const NtFrameSink *sink)
{
    if (self->busy && self->phase == NT_LSS_LISTENING && now_us >= self->deadline_us)
        end_step(self);
    if (!self->busy)
        return NT_NEVER;

    if (self->phase == NT_LSS_DUE) {
        self->result.n_answers = 0;
        self->sent = make_frame(self);
        self->phase = NT_LSS_LEAVING;
        sink->send(&self->sent, sink->data);
    }
    return self->phase == NT_LSS_LISTENING ? self->deadline_us : NT_NEVER;
}
