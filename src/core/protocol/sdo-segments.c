/* The SDO client's states for expedited and segmented transfers. */
#include "core/protocol/sdo-client-private.h"

#include <string.h>

static void ask_for_segment(NtSdoClient *self);
static void send_segment(NtSdoClient *self);

static gboolean check_toggle(NtSdoClient *self, const NtFrame *reply)
{
    if ((reply->data[0] & NT_SDO_TOGGLE) != self->toggle) {
        nt_sdo_client_reject(self, NT_SDO_ABORT_TOGGLE);
        return FALSE;
    }
    self->toggle ^= NT_SDO_TOGGLE;
    return TRUE;
}

static void take_upload_segment(NtSdoClient *self, const NtFrame *reply)
{
    gsize size = NT_SDO_SEGMENT_LENGTH(reply->data[0]);
    gboolean last = reply->data[0] & NT_SDO_LAST_SEGMENT;

    if (!check_toggle(self, reply))
        return;
    /* Empty segments could go on for ever. */
    if (reply->length <= size || (size == 0 && !last)) {
        nt_sdo_client_reject(self, NT_SDO_ABORT_LENGTH);
        return;
    }
    if (!nt_sdo_client_append(self, reply->data + 1, size, 0))
        return;

    if (last)
        nt_sdo_client_end_read(self);
    else
        ask_for_segment(self);
}

static const NtSdoState upload_segment = {
    .mask = NT_SDO_COMMAND_MASK,
    .command = NT_SDO_REPLY_UPLOAD_SEGMENT,
    .receive = take_upload_segment,
};

static void ask_for_segment(NtSdoClient *self)
{
    nt_sdo_client_ask(self,
                      nt_sdo_client_new_request(self, NT_SDO_REQUEST_UPLOAD_SEGMENT | self->toggle),
                      &upload_segment);
}

static void take_expedited(NtSdoClient *self, const NtFrame *reply)
{
    gsize expected = self->job->request.size;
    gsize present = MIN(reply->length, NT_FRAME_MAX_LENGTH) - NT_SDO_DATA_OFFSET;
    gsize size = expected != 0 ? NT_SDO_EXPEDITED_SIZE : present;

    if (reply->data[0] & NT_SDO_SIZE_GIVEN)
        size = NT_SDO_EXPEDITED_LENGTH(reply->data[0]);
    if (expected != 0)
        size = MIN(size, expected);

    if (size == 0 || size > present)
        nt_sdo_client_reject(self, NT_SDO_ABORT_TOO_SHORT);
    else if (nt_sdo_client_append(self, reply->data + NT_SDO_DATA_OFFSET, size, 0))
        nt_sdo_client_end_read(self);
}

void nt_sdo_segments_take_upload_reply(NtSdoClient *self, const NtFrame *reply)
{
    if (reply->data[0] & NT_SDO_EXPEDITED)
        take_expedited(self, reply);
    else if (nt_sdo_client_take_size(self, reply, NT_SDO_SIZE_GIVEN))
        ask_for_segment(self);
}

static const NtSdoState upload = {
    .mask = NT_SDO_COMMAND_MASK,
    .command = NT_SDO_REPLY_UPLOAD,
    .is_first = TRUE,
    .receive = nt_sdo_segments_take_upload_reply,
};

static void take_expedited_confirmation(NtSdoClient *self, const NtFrame *reply)
{
    self->state = NULL;
}

static const NtSdoState expedited_download = {
    .mask = NT_SDO_COMMAND_MASK,
    .command = NT_SDO_REPLY_DOWNLOAD,
    .is_first = TRUE,
    .is_final = TRUE,
    .receive = take_expedited_confirmation,
};

static void take_last_confirmation(NtSdoClient *self, const NtFrame *reply)
{
    if (check_toggle(self, reply))
        self->state = NULL;
}

static const NtSdoState last_download_segment = {
    .mask = NT_SDO_COMMAND_MASK,
    .command = NT_SDO_REPLY_DOWNLOAD_SEGMENT,
    .is_final = TRUE,
    .receive = take_last_confirmation,
};

static void take_segment_confirmation(NtSdoClient *self, const NtFrame *reply)
{
    if (!check_toggle(self, reply))
        return;
    self->offset += NT_SDO_SEGMENT_SIZE;
    send_segment(self);
}

static const NtSdoState download_segment = {
    .mask = NT_SDO_COMMAND_MASK,
    .command = NT_SDO_REPLY_DOWNLOAD_SEGMENT,
    .receive = take_segment_confirmation,
};

static void send_segment(NtSdoClient *self)
{
    gsize total;
    const guint8 *data = g_bytes_get_data(self->job->input, &total);
    gsize size = MIN(total - self->offset, NT_SDO_SEGMENT_SIZE);
    gboolean last = self->offset + size == total;
    NtFrame request = nt_sdo_client_new_request(self, NT_SDO_REQUEST_DOWNLOAD_SEGMENT |
                                                          self->toggle | NT_SDO_SEGMENT_BITS(size));

    if (size > 0)
        memcpy(request.data + 1, data + self->offset, size);
    if (last)
        request.data[0] |= NT_SDO_LAST_SEGMENT;
    nt_sdo_client_ask(self, request, last ? &last_download_segment : &download_segment);
}

static void take_download_reply(NtSdoClient *self, const NtFrame *reply)
{
    send_segment(self);
}

static const NtSdoState download = {
    .mask = NT_SDO_COMMAND_MASK,
    .command = NT_SDO_REPLY_DOWNLOAD,
    .is_first = TRUE,
    .receive = take_download_reply,
};

static void start_download(NtSdoClient *self)
{
    gsize size;
    const guint8 *data = g_bytes_get_data(self->job->input, &size);
    guint8 command = NT_SDO_REQUEST_DOWNLOAD | NT_SDO_SIZE_GIVEN;

    if (size == 0 || size > NT_SDO_EXPEDITED_SIZE) {
        nt_sdo_client_ask(self, nt_sdo_client_new_first_request(self, command, size), &download);
        return;
    }

    command |= NT_SDO_EXPEDITED | NT_SDO_EXPEDITED_BITS(size);
    NtFrame request = nt_sdo_client_new_first_request(self, command, 0);
    memcpy(request.data + NT_SDO_DATA_OFFSET, data, size);
    nt_sdo_client_ask(self, request, &expedited_download);
}

void nt_sdo_segments_start(NtSdoClient *self)
{
    if (self->job->input != NULL)
        start_download(self);
    else
        nt_sdo_client_ask(self, nt_sdo_client_new_first_request(self, NT_SDO_REQUEST_UPLOAD, 0),
                          &upload);
}
