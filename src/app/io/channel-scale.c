#include "app/io/channel-scale.h"

#include "app/model/subject-custom.h"
#include "app/trend/signal-dialog.h"

#include <math.h>

#define REQUEST_KEY "nt-channel-scale"
/* For the one sample that the dialog shows as an example. */
#define EXAMPLE_CAP ((gsize)64 * 1024)

typedef struct {
    NtDesk *desk; /* keeps the channels alive */
    const NtIoChannel *channels;
    guint n_channels;
} Request;

NtSignalCustom nt_channel_scale_get(NtSubject *subject, const NtIoChannel *channel, NtIoPart part)
{
    /* Digital channels share their value's object with their neighbours. */
    if (channel->fields[NT_IO_VALUE].bit != NT_IO_WHOLE)
        return NT_SIGNAL_CUSTOM_NONE;

    NtSignalCustom custom =
        nt_subject_get_custom(subject, nt_io_channel_get_address(channel, NT_IO_VALUE));
    switch (part) {
    case NT_IO_VALUE:
    case NT_IO_UPPER_LIMIT:
    case NT_IO_LOWER_LIMIT:
    case NT_IO_ERROR_VALUE:
        return custom;
    case NT_IO_DELTA:
    case NT_IO_FALL:
    case NT_IO_RISE:
        /* A distance between two values. */
        custom.scale = fabs(custom.scale);
        custom.offset = 0;
        return custom;
    default:
        return NT_SIGNAL_CUSTOM_NONE;
    }
}

static void free_request(gpointer data)
{
    Request *request = data;

    g_object_unref(request->desk);
    g_free(request);
}

static void on_answered(NtSignal *signal, gboolean for_all, gpointer owner)
{
    const Request *request = g_object_get_data(G_OBJECT(signal), REQUEST_KEY);
    NtSubject *subject = nt_desk_get_subject(request->desk);

    nt_subject_set_custom(subject, nt_signal_get_address(signal), nt_signal_get_custom(signal));
    for (guint i = 0; for_all && i < request->n_channels; i++) {
        NtAddress address = nt_io_channel_get_address(&request->channels[i], NT_IO_VALUE);
        NtSignalCustom own = nt_subject_get_custom(subject, address);
        NtSignalCustom custom = *nt_signal_get_custom(signal);

        memcpy(custom.name, own.name, sizeof custom.name);
        nt_subject_set_custom(subject, address, &custom);
    }
}

void nt_channel_scale_ask(GtkWidget *owner, NtDesk *desk, const NtIoChannel *channel,
                          const NtIoChannel *channels, guint n_channels)
{
    NtSubject *subject = nt_desk_get_subject(desk);
    NtAddress address = nt_io_channel_get_address(channel, NT_IO_VALUE);
    NtSignalCustom custom = nt_subject_get_custom(subject, address);
    g_autoptr(NtHistoryPool) pool = nt_history_pool_new(EXAMPLE_CAP);
    /* A stand-in, since a file has no signals, and a node none for what it has never sent. */
    g_autoptr(NtSignal) signal =
        nt_signal_new(pool, nt_subject_get_node_id(subject), address, NT_SIGNAL_ORIGIN_PREVIEW);
    Request *request = g_new(Request, 1);
    NtMeaning meaning;
    double value = 0;

    nt_datasheet_describe(channel->datasheet, channel->fields[NT_IO_VALUE].entry,
                          nt_desk_get_settings(desk), &meaning);
    nt_signal_set_label(signal, channel->label);
    nt_signal_set_quantity(signal, &meaning.quantity);
    nt_signal_set_custom(signal, &custom);
    if (nt_desk_get_value(desk, channel, &value))
        nt_history_append(nt_signal_get_history(signal), 0, value);

    *request = (Request){g_object_ref(desk), channels, n_channels};
    g_object_set_data_full(G_OBJECT(signal), REQUEST_KEY, request, free_request);
    nt_signal_dialog_present(owner, signal, n_channels > 1, on_answered);
}
