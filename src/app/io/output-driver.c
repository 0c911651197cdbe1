#include "app/io/output-driver.h"

#include "core/base/error.h"

#include <glib/gi18n.h>

typedef struct {
    const NtIoChannel *channel;
    NtDrive drive;
    double raw;
} Wish;

struct _NtOutputDriver {
    GObject parent_instance;

    NtSubject *subject;
    NtIo *io;
    GArray *waiting;

    /* The wish under way, whose channel is NULL where there is none. */
    Wish current;
    NtIoCarrier carrier;
    gboolean cancelled;
};

G_DEFINE_FINAL_TYPE(NtOutputDriver, nt_output_driver, G_TYPE_OBJECT)

static guint failed_signal;

static void start_next(NtOutputDriver *self);

static void finish(NtOutputDriver *self, const GError *error)
{
    self->current.channel = NULL;
    if (error != NULL) {
        g_array_set_size(self->waiting, 0);
        g_signal_emit(self, failed_signal, 0, error->message);
    }
    start_next(self);
}

/* Checks */

static gboolean check_harmless(NtOutputDriver *self, const NtEntry *entry, GError **error)
{
    NtMeaning meaning;

    nt_subject_describe(self->subject, entry, &meaning);
    if (meaning.hazard != NULL)
        g_set_error(error, NT_ERROR, NT_ERROR_PERMISSION,
                    _("%s needs a confirmation, so write it on the Objects page. %s"),
                    meaning.label, meaning.hazard);
    return meaning.hazard == NULL;
}

static gboolean takes_rpdo(NtNode *node, guint32 cob_id)
{
    for (guint i = 0; i < nt_node_get_n_pdos(node); i++) {
        const NtPdo *pdo = nt_node_get_pdo(node, i);
        if (pdo->is_rpdo && pdo->enabled &&
            nt_cob_id_get_identifier(pdo->cob_id) == nt_cob_id_get_identifier(cob_id))
            return TRUE;
    }
    return FALSE;
}

/* Bytes that a node skips are there for another, which need not be on the list of nodes. */
static gboolean is_shared(NtOutputDriver *self)
{
    GListModel *nodes = nt_monitor_get_nodes(nt_subject_get_monitor(self->subject));
    const NtPdoLayout *layout = &self->carrier.layout;
    int n_skipped_bits = 8 * layout->length;

    for (guint i = 0; i < g_list_model_get_n_items(nodes); i++) {
        g_autoptr(NtNode) node = g_list_model_get_item(nodes, i);
        if (node != nt_subject_get_node(self->subject) && takes_rpdo(node, self->carrier.cob_id))
            return TRUE;
    }
    for (guint i = 0; i < layout->n_fields; i++)
        n_skipped_bits -= layout->fields[i].bits;
    return n_skipped_bits >= 8;
}

/* By what the device holds, whatever has been edited here. */
static gboolean find_rpdo(NtOutputDriver *self, GError **error)
{
    NtNode *node = nt_subject_get_node(self->subject);
    NtValueSource values = nt_node_get_value_source(node);
    NtNmtState state = nt_node_get_state(node);

    if (!nt_io_find_carrier(self->current.channel, &values, &self->carrier))
        g_set_error(error, NT_ERROR, NT_ERROR_NOT_FOUND,
                    _("No enabled RPDO of the device maps %s. Drive it by SDO, or map it on the "
                      "PDOs page."),
                    self->current.channel->label);
    else if (is_shared(self))
        g_set_error(
            error, NT_ERROR, NT_ERROR_PERMISSION,
            _("RPDO %u is shared with other nodes, whose outputs it would set too. Drive %s "
              "by SDO."),
            self->carrier.number, self->current.channel->label);
    else if (state != NT_NMT_OPERATIONAL && state != NT_NMT_UNKNOWN)
        g_set_error_literal(
            error, NT_ERROR, NT_ERROR_PERMISSION,
            _("Only an operational node takes RPDOs. Start it, or drive it by SDO."));
    else
        return TRUE;
    return FALSE;
}

/* The objects (NtAddress) that go out with the wish, and that it does not replace whole. */
static GArray *list_companions(NtOutputDriver *self, GError **error)
{
    const NtIoField *own = &self->current.channel->fields[NT_IO_VALUE];
    const NtDictionary *dictionary = nt_datasheet_get_dictionary(self->current.channel->datasheet);
    g_autoptr(GArray) addresses = g_array_new(FALSE, FALSE, sizeof(NtAddress));

    if (!check_harmless(self, own->entry, error))
        return NULL;
    if (own->bit != NT_IO_WHOLE && nt_entry_is_readable(own->entry))
        g_array_append_val(addresses, own->entry->address);
    if (self->current.drive != NT_DRIVE_BY_RPDO)
        return g_steal_pointer(&addresses);
    if (!find_rpdo(self, error))
        return NULL;

    for (guint i = 0; i < self->carrier.layout.n_fields; i++) {
        const NtEntry *entry =
            nt_dictionary_find(dictionary, self->carrier.layout.fields[i].address);
        if (entry == own->entry || (entry != NULL && !nt_entry_is_readable(entry)))
            continue;
        if (entry != NULL && !check_harmless(self, entry, error))
            return NULL;
        g_array_append_val(addresses, self->carrier.layout.fields[i].address);
    }
    return g_steal_pointer(&addresses);
}

/* Sending */

static void on_written(GObject *link, GAsyncResult *result, gpointer data)
{
    g_autoptr(NtOutputDriver) self = data;
    g_autoptr(GError) error = NULL;

    nt_device_link_finish(NT_DEVICE_LINK(link), result, &error);
    finish(self, error);
}

static void send_sdo(NtOutputDriver *self, const NtValueSource *values)
{
    const Wish *wish = &self->current;
    g_autoptr(GError) error = NULL;
    g_autoptr(NtValue) value =
        nt_io_channel_new_value(wish->channel, NT_IO_VALUE, values, wish->raw, &error);

    if (value == NULL)
        finish(self, error);
    else
        nt_device_link_write_async(nt_subject_get_link(self->subject),
                                   nt_io_channel_get_address(wish->channel, NT_IO_VALUE), value, 0,
                                   on_written, g_object_ref(self));
}

static void on_read_back(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(NtOutputDriver) self = data;
    g_autoptr(GError) error = NULL;

    nt_session_read_objects_finish(NT_SESSION(session), result, NULL, &error);
    finish(self, error);
}

/* Nothing confirms a PDO, so the output is read back. That also keeps a dragged slider from sending
 * faster than the node answers. */
static void send_rpdo(NtOutputDriver *self, const NtValueSource *values)
{
    const Wish *wish = &self->current;
    NtSession *session = nt_subject_get_session(self->subject);
    const NtEntry *entry = wish->channel->fields[NT_IO_VALUE].entry;
    g_autoptr(GError) error = NULL;
    NtFrame frame;

    if (nt_io_make_frame(wish->channel, &self->carrier, values, wish->raw, &frame, &error) &&
        nt_client_send_frame(nt_session_get_client(session), &frame, &error) &&
        nt_entry_is_readable(entry))
        nt_session_read_objects_async(session, nt_subject_get_node(self->subject), &entry->address,
                                      1, NULL, NULL, on_read_back, g_object_ref(self));
    else
        finish(self, error);
}

static void send_wish(NtOutputDriver *self)
{
    NtValueSource values = nt_node_get_value_source(nt_subject_get_node(self->subject));

    if (self->current.drive == NT_DRIVE_BY_RPDO)
        send_rpdo(self, &values);
    else
        send_sdo(self, &values);
}

static void on_companions_read(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(NtOutputDriver) self = data;
    g_autoptr(GError) error = NULL;
    guint n_refused = 0;

    if (nt_session_read_objects_finish(NT_SESSION(session), result, &n_refused, &error) &&
        n_refused > 0)
        g_set_error(&error, NT_ERROR, NT_ERROR_NOT_FOUND,
                    _("%s was not set: the device does not tell the state of the outputs that are "
                      "sent with it."),
                    self->current.channel->label);
    if (error != NULL || self->cancelled)
        finish(self, error);
    else
        send_wish(self);
}

static void start_next(NtOutputDriver *self)
{
    if (self->current.channel != NULL || self->waiting->len == 0)
        return;

    self->current = g_array_index(self->waiting, Wish, 0);
    self->cancelled = FALSE;
    g_array_remove_index(self->waiting, 0);

    g_autoptr(GError) error = NULL;
    g_autoptr(GArray) addresses = list_companions(self, &error);
    if (addresses == NULL)
        finish(self, error);
    else if (addresses->len == 0)
        send_wish(self);
    else
        nt_session_read_objects_async(nt_subject_get_session(self->subject),
                                      nt_subject_get_node(self->subject),
                                      &g_array_index(addresses, NtAddress, 0), addresses->len, NULL,
                                      NULL, on_companions_read, g_object_ref(self));
}

/* Wishes */

static Wish *find_waiting(NtOutputDriver *self, const NtIoChannel *channel)
{
    for (guint i = 0; i < self->waiting->len; i++) {
        if (g_array_index(self->waiting, Wish, i).channel == channel)
            return &g_array_index(self->waiting, Wish, i);
    }
    return NULL;
}

void nt_output_driver_set(NtOutputDriver *self, const NtIoChannel *channel, NtDrive drive,
                          double raw)
{
    const Wish wish = {channel, drive, raw};
    Wish *earlier = find_waiting(self, channel);

    g_return_if_fail(drive != NT_DRIVE_NOT);

    if (earlier != NULL)
        *earlier = wish;
    else
        g_array_append_val(self->waiting, wish);
    start_next(self);
}

gboolean nt_output_driver_get_wish(NtOutputDriver *self, const NtIoChannel *channel, double *raw)
{
    const Wish *wish = find_waiting(self, channel);

    if (wish == NULL && self->current.channel == channel)
        wish = &self->current;
    if (wish != NULL)
        *raw = wish->raw;
    return wish != NULL;
}

void nt_output_driver_cancel(NtOutputDriver *self)
{
    g_array_set_size(self->waiting, 0);
    self->cancelled = TRUE;
}

NtOutputDriver *nt_output_driver_new(NtSubject *subject, NtIo *io)
{
    NtOutputDriver *self = g_object_new(NT_TYPE_OUTPUT_DRIVER, NULL);

    self->subject = g_object_ref(subject);
    self->io = nt_io_ref(io);
    return self;
}

static void nt_output_driver_finalize(GObject *object)
{
    NtOutputDriver *self = NT_OUTPUT_DRIVER(object);

    g_array_unref(self->waiting);
    nt_io_unref(self->io);
    g_object_unref(self->subject);
    G_OBJECT_CLASS(nt_output_driver_parent_class)->finalize(object);
}

static void nt_output_driver_class_init(NtOutputDriverClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_output_driver_finalize;
    failed_signal = g_signal_new("failed", NT_TYPE_OUTPUT_DRIVER, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void nt_output_driver_init(NtOutputDriver *self)
{
    self->waiting = g_array_new(FALSE, FALSE, sizeof(Wish));
}
