#include "sim/lss.h"

#include "sim/objects.h"
#include "sim/server.h"

#define MINIMAL_ANSWER_LENGTH 3

static gboolean is_minimal(const NtSimServer *server)
{
    return (server->behaviour->traits & NT_SIM_MINIMAL_LSS) != 0;
}

gboolean nt_sim_lss_reset_communication(NtSimServer *server)
{
    NtSimLss *self = &server->lss;

    self->state = NT_LSS_WAITING;
    self->expected = 0;
    self->fastscan_part = NT_LSS_VENDOR;
    if (server->node_id == self->pending.node_id)
        return FALSE;

    server->node_id = self->pending.node_id;
    nt_sim_memory_move(server->memory, server->node_id);
    if (!(server->behaviour->traits & NT_SIM_NEW_ID_RESTORES))
        return FALSE;
    nt_sim_memory_restore(server->memory, NT_SIM_AREA_ALL);
    return TRUE;
}

void nt_sim_lss_reset_node(NtSimServer *server)
{
    NtSimLss *self = &server->lss;

    self->pending = self->stored;
    self->bit_rate = self->stored.bit_rate;
    self->silent_until_us = 0;
    nt_sim_lss_reset_communication(server);
}

gboolean nt_sim_lss_is_in_tune(NtSimServer *server, guint32 bit_rate, gint64 time_us)
{
    NtSimLss *self = &server->lss;

    if (self->bit_rate == 0 && bit_rate != 0)
        self->bit_rate = self->stored.bit_rate = self->pending.bit_rate = bit_rate;
    return time_us >= self->silent_until_us && (bit_rate == 0 || bit_rate == self->bit_rate);
}

gboolean nt_sim_lss_listens(const NtSimServer *server, const NtFrame *frame)
{
    if (frame->id != NT_LSS_REQUEST_ID || nt_service_classify(frame).service != NT_SERVICE_LSS ||
        !nt_dictionary_get_info(server->dictionary)->has_lss || server->lss.is_barred)
        return FALSE;
    if (is_minimal(server))
        return frame->data[0] <= NT_LSS_CS_STORE &&
               frame->length >= nt_lss_request_length(frame->data[0]);
    return frame->length == NT_FRAME_MAX_LENGTH;
}

static void answer(NtSimServer *server, guint8 command, guint32 number)
{
    NtFrame frame = nt_lss_frame_new(NT_LSS_REPLY_ID, command, number);

    if (is_minimal(server))
        frame.length = MINIMAL_ANSWER_LENGTH;
    nt_sim_server_send(server, &frame);
}

static guint32 get_part(const NtSimServer *server, NtLssPart part)
{
    return nt_sim_memory_get_int(server->memory, NT_INDEX_IDENTITY, part + 1);
}

static gboolean is_unconfigured(const NtSimServer *server)
{
    return server->node_id == NT_LSS_UNCONFIGURED &&
           server->lss.pending.node_id == NT_LSS_UNCONFIGURED;
}

static void switch_global(NtSimServer *server, guint8 state)
{
    gboolean leaves = server->lss.state == NT_LSS_CONFIGURATION && state == NT_LSS_WAITING;

    if (state == NT_LSS_WAITING || state == NT_LSS_CONFIGURATION)
        server->lss.state = state;
    if (leaves && is_minimal(server))
        nt_sim_server_reset(server);
    else if (leaves && server->node_id == NT_LSS_UNCONFIGURED && !is_unconfigured(server))
        nt_sim_server_reset_communication(server);
}

/* Follows a row of requests that must all match. Returns whether this one has completed it. */
static gboolean follow_row(NtSimLss *self, guint8 command, guint8 first, guint length,
                           gboolean matches)
{
    gboolean goes_on = matches && (command == first || command == self->expected);

    self->expected = goes_on ? command + 1 : 0;
    return goes_on && command == first + length - 1;
}

static void take_selection(NtSimServer *server, guint8 command, guint32 number)
{
    gboolean matches = number == get_part(server, command - NT_LSS_CS_SELECT_FIRST);

    if (follow_row(&server->lss, command, NT_LSS_CS_SELECT_FIRST, NT_LSS_N_PARTS, matches)) {
        server->lss.state = NT_LSS_CONFIGURATION;
        answer(server, NT_LSS_CS_SELECTED, 0);
    }
}

static void take_identification(NtSimServer *server, guint8 command, guint32 number)
{
    const gboolean matches[NT_LSS_IDENTIFY_FRAMES] = {
        number == get_part(server, NT_LSS_VENDOR),   number == get_part(server, NT_LSS_PRODUCT),
        number <= get_part(server, NT_LSS_REVISION), number >= get_part(server, NT_LSS_REVISION),
        number <= get_part(server, NT_LSS_SERIAL),   number >= get_part(server, NT_LSS_SERIAL),
    };

    if (follow_row(&server->lss, command, NT_LSS_CS_IDENTIFY, NT_LSS_IDENTIFY_FRAMES,
                   matches[command - NT_LSS_CS_IDENTIFY]))
        answer(server, NT_LSS_CS_IDENTIFIED, 0);
}

static void take_fastscan(NtSimServer *server, const NtFrame *frame)
{
    NtSimLss *self = &server->lss;
    guint8 bit = frame->data[NT_LSS_FASTSCAN_BIT_OFFSET];
    guint8 part = frame->data[NT_LSS_FASTSCAN_PART_OFFSET];
    guint8 next = frame->data[NT_LSS_FASTSCAN_NEXT_OFFSET];

    if (bit == NT_LSS_FASTSCAN_RESTART) {
        self->fastscan_part = NT_LSS_VENDOR;
        answer(server, NT_LSS_CS_IDENTIFIED, 0);
        return;
    }
    if (bit >= NT_LSS_PART_BITS || part != self->fastscan_part || next >= NT_LSS_N_PARTS ||
        (nt_lss_frame_get_number(frame) ^ get_part(server, part)) >> bit != 0)
        return;

    self->fastscan_part = next;
    if (bit == 0 && next < part)
        self->state = NT_LSS_CONFIGURATION;
    answer(server, NT_LSS_CS_IDENTIFIED, 0);
}

static guint8 configure_node_id(NtSimLss *self, guint8 node_id)
{
    if (node_id == 0 || (node_id > NT_NODE_ID_MAX && node_id != NT_LSS_UNCONFIGURED))
        return NT_LSS_UNSUPPORTED;

    self->pending.node_id = node_id;
    return NT_LSS_DONE;
}

static guint8 configure_bit_timing(NtSimServer *server, guint8 table, guint8 index)
{
    if (table != NT_LSS_STANDARD_TABLE || index >= NT_LSS_N_BIT_RATES ||
        (index == NT_LSS_RESERVED_BIT_RATE && !(server->behaviour->traits & NT_SIM_HAS_100_KBIT)))
        return NT_LSS_UNSUPPORTED;

    server->lss.pending.bit_rate = nt_lss_bit_rate_at(index);
    return NT_LSS_DONE;
}

static guint8 store(NtSimServer *server)
{
    if (server->options & NT_SIM_LSS_CANNOT_STORE)
        return NT_LSS_UNSUPPORTED;

    server->lss.stored = server->lss.pending;
    return NT_LSS_DONE;
}

static void take_configuration(NtSimServer *server, const NtFrame *frame)
{
    NtSimLss *self = &server->lss;
    guint8 command = frame->data[0];
    guint16 delay_ms = nt_lss_frame_get_number(frame);

    switch (command) {
    case NT_LSS_CS_NODE_ID:
        answer(server, command, configure_node_id(self, frame->data[1]));
        break;
    case NT_LSS_CS_BIT_TIMING:
        answer(server, command, configure_bit_timing(server, frame->data[1], frame->data[2]));
        break;
    case NT_LSS_CS_ACTIVATE:
        /* The delay passes once before the change and once after it. */
        self->bit_rate = self->pending.bit_rate;
        self->silent_until_us = server->now_us + 2 * G_TIME_SPAN_MILLISECOND * delay_ms;
        break;
    case NT_LSS_CS_STORE:
        answer(server, command, store(server));
        break;
    case NT_LSS_CS_INQUIRE_NODE_ID:
        answer(server, command, server->node_id);
        break;
    default:
        if (command >= NT_LSS_CS_INQUIRE_FIRST && command < NT_LSS_CS_INQUIRE_NODE_ID)
            answer(server, command, get_part(server, command - NT_LSS_CS_INQUIRE_FIRST));
    }
}

void nt_sim_lss_receive(NtSimServer *server, const NtFrame *frame)
{
    guint8 command = frame->data[0];
    guint32 number = nt_lss_frame_get_number(frame);

    if (command == NT_LSS_CS_SWITCH_GLOBAL)
        switch_global(server, frame->data[1]);
    else if (command >= NT_LSS_CS_IDENTIFY && command < NT_LSS_CS_IDENTIFY_UNCONFIGURED)
        take_identification(server, command, number);
    else if (command == NT_LSS_CS_IDENTIFY_UNCONFIGURED && is_unconfigured(server))
        answer(server, NT_LSS_CS_IDENTIFIED_UNCONFIGURED, 0);
    else if (server->lss.state == NT_LSS_CONFIGURATION)
        take_configuration(server, frame);
    else if (command >= NT_LSS_CS_SELECT_FIRST && command < NT_LSS_CS_SELECTED)
        take_selection(server, command, number);
    else if (command == NT_LSS_CS_FASTSCAN && is_unconfigured(server))
        take_fastscan(server, frame);
}
