/* The part of a transfer that does not depend on its mode: matching replies, time, and failure. */
#include "core/protocol/sdo-client-private.h"

#include "core/base/error.h"

#include <gio/gio.h>
#include <glib/gi18n-lib.h>

#define STORE_INDEX 0x1010
#define RESTORE_INDEX 0x1011

void nt_sdo_job_clear(NtSdoJob *job)
{
    g_clear_pointer(&job->input, g_bytes_unref);
    g_clear_pointer(&job->output, g_bytes_unref);
    g_clear_error(&job->error);
}

NtSdoClient *nt_sdo_client_new(const NtFrameSink *sink)
{
    NtSdoClient *self = g_new0(NtSdoClient, 1);

    self->sink = *sink;
    self->requested_us = G_MININT64;
    nt_sdo_client_set_gap(self, NT_SDO_DEFAULT_GAP_MS);
    return self;
}

void nt_sdo_client_free(NtSdoClient *self)
{
    g_clear_pointer(&self->received, g_byte_array_unref);
    g_free(self);
}

void nt_sdo_client_set_gap(NtSdoClient *self, guint gap_ms)
{
    self->gap_us = gap_ms * G_TIME_SPAN_MILLISECOND;
}

gint64 nt_sdo_client_get_ready_time(const NtSdoClient *self)
{
    return self->requested_us + self->gap_us;
}

gboolean nt_sdo_client_is_busy(const NtSdoClient *self)
{
    return self->state != NULL || self->has_next || self->unsent > 0;
}

static gboolean is_write(const NtSdoClient *self)
{
    return self->job->input != NULL;
}

static char *format_object(const NtSdoClient *self)
{
    return g_strdup_printf(NT_ADDRESS_FORMAT, NT_ADDRESS_ARGS(self->job->request.address));
}

NtFrame nt_sdo_client_new_request(const NtSdoClient *self, guint8 first_byte)
{
    return nt_sdo_frame_new(NT_SDO_REQUEST_ID + self->job->request.node_id, first_byte, 0, 0);
}

NtFrame nt_sdo_client_new_first_request(const NtSdoClient *self, guint8 first_byte, guint32 number)
{
    const NtSdoRequest *request = &self->job->request;
    return nt_sdo_frame_new(NT_SDO_REQUEST_ID + request->node_id, first_byte, request->address,
                            number);
}

void nt_sdo_client_ask(NtSdoClient *self, NtFrame request, const NtSdoState *state)
{
    self->next = request;
    self->has_next = TRUE;
    self->state = state;
    self->deadline_us = NT_NEVER;
}

void nt_sdo_client_send_now(NtSdoClient *self, const NtFrame *frame)
{
    self->begun = TRUE;
    self->unsent++;
    self->sink.send(frame, self->sink.data);
}

static void end_silently(NtSdoClient *self, GError *error)
{
    g_clear_pointer(&self->received, g_byte_array_unref);
    g_clear_pointer(&self->job->output, g_bytes_unref);
    self->job->error = error;
    self->state = NULL;
    self->has_next = FALSE;
}

static void end_with_abort(NtSdoClient *self, NtSdoAbort code, GError *error)
{
    end_silently(self, error);
    nt_sdo_client_ask(self, nt_sdo_client_new_first_request(self, NT_SDO_COMMAND_ABORT, code),
                      NULL);
}

/* Ends the transfer without waiting for the reply that may be owed. */
static void give_up(NtSdoClient *self, NtSdoAbort code, GError *error)
{
    gboolean is_probe = self->state->is_first && (self->job->request.flags & NT_SDO_PROBE);

    self->job->unanswered = self->begun && !self->has_next;
    if (!self->begun || is_probe)
        end_silently(self, error);
    else
        end_with_abort(self, code, error);
}

void nt_sdo_client_reject(NtSdoClient *self, NtSdoAbort code)
{
    g_autofree char *object = format_object(self);

    /* Translators: the last two %s are sentences that give the cause and the remedy. */
    end_with_abort(self, code,
                   g_error_new(NT_ERROR, NT_ERROR_PROTOCOL,
                               _("Node %u sent a faulty reply for %s. %s %s"),
                               self->job->request.node_id, object, nt_sdo_abort_describe(code),
                               nt_sdo_abort_remedy(code)));
}

static gboolean check_limit(NtSdoClient *self, gsize size)
{
    gsize limit = self->job->request.max_size;

    /* A GByteArray counts in guint, and needs room for a last segment's padding. */
    limit = limit == 0 ? NT_SDO_DEFAULT_MAX_SIZE : MIN(limit, G_MAXINT32);
    if (size <= limit)
        return TRUE;

    g_autofree char *object = format_object(self);
    g_autofree char *most = g_format_size_full(limit, G_FORMAT_SIZE_IEC_UNITS);
    end_with_abort(self, NT_SDO_ABORT_OUT_OF_MEMORY,
                   g_error_new(NT_ERROR, NT_ERROR_TOO_LARGE,
                               _("%s of node %u is larger than the limit of %s for this read."),
                               object, self->job->request.node_id, most));
    return FALSE;
}

gboolean nt_sdo_client_take_size(NtSdoClient *self, const NtFrame *reply, guint8 size_bit)
{
    self->size_given = (reply->data[0] & size_bit) && reply->length >= NT_FRAME_MAX_LENGTH;
    self->given_size = nt_sdo_frame_get_number(reply);
    return !self->size_given || check_limit(self, self->given_size);
}

gboolean nt_sdo_client_append(NtSdoClient *self, const guint8 *data, gsize size, gsize padding)
{
    gsize least = self->received->len + size - padding;

    /* Some devices do not mark the unused bytes of their last segment. */
    if (self->size_given && least >= (gsize)self->given_size + NT_SDO_SEGMENT_SIZE) {
        nt_sdo_client_reject(self, NT_SDO_ABORT_LENGTH);
        return FALSE;
    }
    if (!self->size_given && !check_limit(self, least))
        return FALSE;

    g_byte_array_append(self->received, data, size);
    return TRUE;
}

gboolean nt_sdo_client_end_read(NtSdoClient *self)
{
    gsize size = self->received->len;

    if (self->size_given && size < self->given_size) {
        nt_sdo_client_reject(self, NT_SDO_ABORT_LENGTH);
        return FALSE;
    }
    if (self->size_given)
        size = self->given_size;
    if (self->job->request.size != 0)
        size = MIN(size, self->job->request.size);
    if (!check_limit(self, size))
        return FALSE;

    g_byte_array_set_size(self->received, size);
    self->job->output = g_byte_array_free_to_bytes(g_steal_pointer(&self->received));
    self->state = NULL;
    return TRUE;
}

static guint choose_timeout_ms(const NtSdoJob *job, guint default_ms)
{
    guint16 index = NT_ADDRESS_INDEX(job->request.address);

    if (job->request.timeout_ms != 0)
        return job->request.timeout_ms;
    if (job->input != NULL && (index == STORE_INDEX || index == RESTORE_INDEX))
        return MAX(default_ms, NT_SDO_STORE_TIMEOUT_MS);
    return default_ms;
}

void nt_sdo_client_start(NtSdoClient *self, NtSdoJob *job, guint default_timeout_ms)
{
    g_return_if_fail(!nt_sdo_client_is_busy(self));

    *self = (NtSdoClient){
        .sink = self->sink,
        .gap_us = self->gap_us,
        .requested_us = self->requested_us,
        .job = job,
        .timeout_us = choose_timeout_ms(job, default_timeout_ms) * G_TIME_SPAN_MILLISECOND,
        .received = job->input == NULL ? g_byte_array_new() : NULL,
    };
    if (job->request.flags & NT_SDO_BLOCK)
        nt_sdo_blocks_start(self);
    else
        nt_sdo_segments_start(self);
}

void nt_sdo_client_cancel(NtSdoClient *self)
{
    if (self->state == NULL)
        return;
    if (self->begun && is_write(self) &&
        (self->state->is_final || g_bytes_get_size(self->job->input) <= NT_SDO_UNBROKEN_WRITE_SIZE))
        return;

    give_up(
        self, NT_SDO_ABORT_GENERAL,
        g_error_new_literal(G_IO_ERROR, G_IO_ERROR_CANCELLED, _("The transfer was cancelled.")));
}

void nt_sdo_client_fail(NtSdoClient *self, const GError *error)
{
    if (self->state != NULL) {
        self->job->unanswered = self->begun && !self->has_next;
        end_silently(self, g_error_copy(error));
    }
    self->has_next = FALSE;
    self->unsent = 0;
}

static void time_out(NtSdoClient *self)
{
    g_autofree char *object = format_object(self);
    GError *error = g_error_new(
        NT_ERROR, NT_ERROR_TIMEOUT,
        is_write(self) ? _("Node %u did not confirm the write to %s within %u ms. It may or may "
                           "not have taken effect: read the object to find out.")
                       : _("Node %u did not answer the read of %s within %u ms. Check that it has "
                           "power, uses this bit rate and is not stopped."),
        self->job->request.node_id, object, (guint)(self->timeout_us / G_TIME_SPAN_MILLISECOND));

    give_up(self, NT_SDO_ABORT_TIMEOUT, error);
}

/* The node has dropped our transfer for the other's, which an abort of ours would now break. */
static void yield_to_other_master(NtSdoClient *self)
{
    g_autofree char *object = format_object(self);

    end_silently(self,
                 g_error_new(NT_ERROR, NT_ERROR_PROTOCOL,
                             is_write(self)
                                 ? _("Another master used node %u during the write to %s, which "
                                     "may or may not have taken effect. Stop that master, then "
                                     "read the object.")
                                 : _("Another master used node %u during the read of %s. Stop "
                                     "that master, or try again."),
                             self->job->request.node_id, object));
}

/* A single exchange survives another master's request, as long as the replies can be told apart. */
static void take_foreign_request(NtSdoClient *self, const NtFrame *request)
{
    if (self->state == NULL || !self->begun)
        return;

    gboolean same_object = nt_sdo_frame_get_address(request) == self->job->request.address;
    gboolean both_read = !is_write(self) && request->data[0] == NT_SDO_REQUEST_UPLOAD;

    self->disturbed = TRUE;
    if (!self->state->is_first || (same_object && !both_read))
        yield_to_other_master(self);
}

static gboolean take_request(NtSdoClient *self, const NtFrame *request)
{
    if (!(request->flags & NT_FRAME_SENT) || self->unsent == 0) {
        take_foreign_request(self, request);
        return FALSE;
    }

    self->unsent--;
    self->requested_us = request->time_us;
    self->deadline_us = request->time_us + self->timeout_us;
    return TRUE;
}

static gboolean is_abort(const NtFrame *reply)
{
    return reply->data[0] == NT_SDO_COMMAND_ABORT;
}

static gboolean names_our_object(const NtSdoClient *self, const NtFrame *reply)
{
    return reply->length >= NT_SDO_DATA_OFFSET &&
           nt_sdo_frame_get_address(reply) == self->job->request.address;
}

static gboolean is_awaited(const NtSdoClient *self, const NtFrame *reply)
{
    const NtSdoState *state = self->state;

    if (state == NULL || !self->begun || reply->length == 0)
        return FALSE;
    /* A device that does not know block mode may not have read the address either. */
    if (is_abort(reply) && self->block.is_asked &&
        nt_sdo_frame_get_number(reply) == NT_SDO_ABORT_COMMAND)
        return TRUE;
    if (state->is_first && !names_our_object(self, reply))
        return FALSE;
    return is_abort(reply) ||
           ((reply->data[0] & state->mask) == state->command && reply->length >= state->min_length);
}

gboolean nt_sdo_client_is_overtaken(const NtSdoClient *self, const NtFrame *reply)
{
    return is_awaited(self, reply) && self->unsent > 0 && !self->has_next && !self->disturbed &&
           !self->state->is_streamed;
}

static void take_abort(NtSdoClient *self, const NtFrame *reply)
{
    const NtSdoRequest *request = &self->job->request;

    /* Devices refuse block mode with all kinds of code. If the object is the cause, the second
     * attempt says so; no data has been sent yet. */
    if (self->block.is_asked) {
        self->block.is_asked = FALSE;
        nt_sdo_segments_start(self);
        return;
    }
    end_silently(self, nt_sdo_abort_error_new(request->node_id, request->address, is_write(self),
                                              nt_sdo_frame_get_number(reply)));
}

static gboolean take_reply(NtSdoClient *self, const NtFrame *reply)
{
    if (self->state == NULL && nt_sdo_client_is_busy(self) && names_our_object(self, reply))
        self->job->unanswered = FALSE;
    if (!is_awaited(self, reply))
        return FALSE;

    /* Until our request has left, only an abort of the transfer under way can be meant for us. */
    gboolean asked = !self->has_next && (self->unsent == 0 || self->state->is_streamed);
    if (!asked && (self->state->is_first || !is_abort(reply)))
        return FALSE;

    if (is_abort(reply))
        take_abort(self, reply);
    else
        self->state->receive(self, reply);

    if (self->disturbed && self->state != NULL)
        yield_to_other_master(self);
    return TRUE;
}

gboolean nt_sdo_client_receive(NtSdoClient *self, const NtFrame *frame)
{
    return frame->id >= NT_SDO_REQUEST_ID ? take_request(self, frame) : take_reply(self, frame);
}

gint64 nt_sdo_client_advance(NtSdoClient *self, gint64 now_us)
{
    if (self->state != NULL && self->state->is_streamed && !self->has_next)
        nt_sdo_blocks_stream(self);
    if (self->unsent > 0 || !nt_sdo_client_is_busy(self))
        return NT_NEVER;

    if (!self->has_next) {
        if (now_us < self->deadline_us)
            return self->deadline_us;
        if (!nt_sdo_blocks_recover(self))
            time_out(self);
    }
    if (self->has_next) {
        if (now_us < nt_sdo_client_get_ready_time(self))
            return nt_sdo_client_get_ready_time(self);
        self->has_next = FALSE;
        nt_sdo_client_send_now(self, &self->next);
    }
    return NT_NEVER;
}
