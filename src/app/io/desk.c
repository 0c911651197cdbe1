#include "app/io/desk.h"

#include "app/io/channel-scale.h"
#include "app/model/subject-custom.h"
#include "app/widgets/setting-row.h"

#include <glib/gi18n.h>
#include <math.h>

/* Eight channels then take 8 % of a bus at 125 kbit/s. */
#define POLL_PERIOD_MS 200

struct _NtDesk {
    GObject parent_instance;

    NtSubject *subject;
    NtIo *io;
    NtValueSource settings;

    /* Of a node. */
    NtNode *node;
    NtOutputDriver *driver;
    NtDrive drive;
    GArray *polls;

    /* Of a file: from a channel to the number that the user tries. */
    GHashTable *tried;
};

G_DEFINE_FINAL_TYPE(NtDesk, nt_desk, G_TYPE_OBJECT)

enum {
    REFRESH,
    TICK,
    PROBLEM,
    N_SIGNALS
};
static guint signals[N_SIGNALS];

static void report(NtDesk *self, const char *message)
{
    g_signal_emit(self, signals[PROBLEM], 0, message);
}

NtDesk *nt_desk_new(NtSubject *subject, NtIo *io)
{
    NtDesk *self = g_object_new(NT_TYPE_DESK, NULL);

    self->subject = g_object_ref(subject);
    self->io = nt_io_ref(io);
    self->settings = nt_subject_get_source(subject);
    self->node = nt_subject_get_node(subject);
    if (self->node != NULL) {
        self->driver = nt_output_driver_new(subject, io);
        g_signal_connect_object(self->driver, "failed", G_CALLBACK(report), self,
                                G_CONNECT_SWAPPED);
    }
    return self;
}

NtSubject *nt_desk_get_subject(NtDesk *self)
{
    return self->subject;
}

gboolean nt_desk_is_file(NtDesk *self)
{
    return self->node == NULL;
}

const NtValueSource *nt_desk_get_settings(NtDesk *self)
{
    return &self->settings;
}

void nt_desk_refresh(NtDesk *self)
{
    /* A wish must not wait for a node to come back, or for a write of settings to end. */
    if (self->driver != NULL && !nt_desk_can_put(self))
        nt_output_driver_cancel(self->driver);
    g_signal_emit(self, signals[REFRESH], 0);
    nt_desk_tick(self);
}

void nt_desk_tick(NtDesk *self)
{
    g_signal_emit(self, signals[TICK], 0);
}

void nt_desk_follow(NtDesk *self, gpointer object, GCallback refresh, GCallback tick)
{
    if (refresh != NULL)
        g_signal_connect_object(self, "refresh", refresh, object, G_CONNECT_SWAPPED);
    if (tick != NULL)
        g_signal_connect_object(self, "tick", tick, object, G_CONNECT_SWAPPED);
}

/* Values */

void nt_desk_watch(NtDesk *self, const NtIoChannel *channels, guint n_channels)
{
    NtSession *session = nt_subject_get_session(self->subject);
    NtAddress previous = 0;

    for (guint i = 0; i < self->polls->len; i++)
        nt_session_stop_poll(session, g_array_index(self->polls, guint, i));
    g_array_set_size(self->polls, 0);
    if (!nt_subject_can_send(self->subject) || nt_subject_get_config(self->subject) == NULL)
        return;

    for (guint i = 0; i < n_channels; i++) {
        NtAddress address = nt_io_channel_get_address(&channels[i], NT_IO_VALUE);
        /* One that cannot be polled, such as a write-only output, shows what was last seen. */
        guint id = address != previous
                       ? nt_session_start_poll(session, self->node, address, POLL_PERIOD_MS, NULL)
                       : 0;

        if (id != 0)
            g_array_append_val(self->polls, id);
        previous = address;
    }
}

static double get_tried(NtDesk *self, const NtIoChannel *channel)
{
    const double *tried = g_hash_table_lookup(self->tried, channel);

    if (tried != NULL)
        return *tried;
    if (channel->kind == NT_IO_ANALOG_INPUT && channel->low >= 0)
        return floor((channel->low + channel->high) / 2);
    return CLAMP(0, channel->low, channel->high);
}

static gboolean get_live(NtDesk *self, const NtIoChannel *channel, double *value)
{
    NtValueSource values = nt_node_get_value_source(self->node);

    return !nt_node_is_lost(self->node) && nt_node_get_state(self->node) != NT_NMT_STOPPED &&
           nt_io_channel_get(channel, NT_IO_VALUE, &values, value) && isfinite(*value);
}

gboolean nt_desk_get_value(NtDesk *self, const NtIoChannel *channel, double *value)
{
    if (self->node != NULL)
        return nt_output_driver_get_wish(self->driver, channel, value) ||
               get_live(self, channel, value);

    *value = get_tried(self, channel);
    return nt_io_kind_is_output(channel->kind) ||
           nt_io_preview_value(channel, &self->settings, *value, value);
}

gboolean nt_desk_preview(NtDesk *self, const NtIoChannel *channel, double *reading, double *value)
{
    if (self->node != NULL) {
        NtValueSource held = nt_node_get_value_source(self->node);

        if (!get_live(self, channel, value) ||
            !nt_io_preview_reading(channel, &held, *value, reading))
            return FALSE;
    } else {
        *reading = get_tried(self, channel);
    }
    return nt_io_preview_value(channel, &self->settings, *reading, value);
}

void nt_desk_describe(NtDesk *self, const NtIoChannel *channel, NtIoPart part, NtMeaning *meaning)
{
    NtSignalCustom custom = nt_channel_scale_get(self->subject, channel, part);

    nt_datasheet_describe(channel->datasheet, channel->fields[part].entry, &self->settings,
                          meaning);
    nt_meaning_apply_custom(meaning, &custom);
}

char *nt_desk_format(NtDesk *self, const NtIoChannel *channel, NtIoPart part, double raw)
{
    NtMeaning meaning;

    nt_desk_describe(self, channel, part, &meaning);
    if (nt_meaning_is_invalid(&meaning, raw))
        return g_strdup(_("No reading"));
    return nt_quantity_format(&meaning.quantity, raw);
}

char *nt_desk_dup_tooltip(NtDesk *self, const NtIoChannel *channel, NtIoPart part)
{
    const NtIoField *field = &channel->fields[part];
    const NtValue *value = nt_subject_get_value(self->subject, field->entry->address);
    GString *text = g_string_new(NULL);
    NtMeaning meaning;

    nt_subject_describe(self->subject, field->entry, &meaning);
    g_string_printf(text, "%s\n" NT_ADDRESS_FORMAT, meaning.label,
                    NT_ADDRESS_ARGS(field->entry->address));
    if (value != NULL && part != NT_IO_VALUE) {
        g_autofree char *raw = nt_value_to_string(value);
        g_string_append_printf(text, " = %s", raw);
    }
    if (field->bit != NT_IO_WHOLE) {
        g_string_append(text, " · ");
        g_string_append_printf(text, _("bit %d"), field->bit);
    }
    if (meaning.note != NULL)
        g_string_append_printf(text, "\n%s", meaning.note);
    return g_string_free(text, FALSE);
}

char *nt_desk_dup_reason(NtDesk *self, const NtIoVerdict *verdict)
{
    gboolean sends = verdict->sending == NT_IO_SENDS || verdict->sending == NT_IO_SENDS_LATER;

    if (sends && self->node != NULL && nt_node_get_state(self->node) != NT_NMT_OPERATIONAL)
        /* Translators: %s is a sentence, such as “Sent: a rising edge.” */
        return g_strdup_printf(_("%s But the node must be operational for that."), verdict->reason);
    return g_strdup(verdict->reason);
}

/* Outputs, and a file's inputs */

NtDrive nt_desk_get_drive(NtDesk *self)
{
    return self->drive;
}

void nt_desk_set_drive(NtDesk *self, NtDrive drive)
{
    self->drive = drive;
    if (self->driver != NULL)
        nt_output_driver_cancel(self->driver);
    report(self, NULL);
}

gboolean nt_desk_can_put(NtDesk *self)
{
    NtDeviceLink *link = nt_subject_get_link(self->subject);

    return self->node == NULL ||
           (self->drive != NT_DRIVE_NOT && nt_subject_can_send(self->subject) && link != NULL &&
            nt_device_link_get_state(link) == NT_LINK_READY &&
            nt_node_get_state(self->node) != NT_NMT_STOPPED);
}

void nt_desk_put(NtDesk *self, const NtIoChannel *channel, double raw)
{
    report(self, NULL);
    if (self->node == NULL)
        g_hash_table_insert(self->tried, (gpointer)channel, g_memdup2(&raw, sizeof raw));
    else if (nt_desk_can_put(self) && nt_io_kind_is_output(channel->kind))
        nt_output_driver_set(self->driver, channel, self->drive, raw);
    nt_desk_tick(self);
}

/* Settings */

gboolean nt_desk_can_edit(NtDesk *self, const NtIoChannel *channel, NtIoPart part)
{
    NtConfig *config = nt_subject_get_config(self->subject);

    return config != NULL && nt_config_is_setting(config, nt_io_channel_get_address(channel, part));
}

void nt_desk_edit(NtDesk *self, const NtIoChannel *channel, const NtIoPart *parts,
                  const double *numbers, guint n_parts)
{
    g_autoptr(GPtrArray) values = g_ptr_array_new_with_free_func((GDestroyNotify)nt_value_unref);
    g_autoptr(GError) error = NULL;
    NtSetting settings[NT_DESK_MAX_PARTS];

    g_return_if_fail(n_parts <= NT_DESK_MAX_PARTS);

    for (guint i = 0; i < n_parts && error == NULL; i++) {
        settings[i] = (NtSetting){
            nt_io_channel_get_address(channel, parts[i]),
            nt_io_channel_new_value(channel, parts[i], &self->settings, numbers[i], &error),
        };
        g_ptr_array_add(values, settings[i].value);
    }
    if (error == NULL)
        nt_config_set_many(nt_subject_get_config(self->subject), settings, n_parts, NULL, &error);
    report(self, error != NULL ? error->message : NULL);
    if (error != NULL)
        nt_desk_refresh(self);
}

NtPlace nt_desk_get_place(NtDesk *self, const NtIoChannel *channel, NtIoPart part)
{
    NtPlace place = nt_subject_get_place(self->subject, nt_io_channel_get_address(channel, part));
    double before = 0;
    double now = 0;

    if (place != NT_PLACE_EDITED)
        return place;

    NtValueSource baseline = nt_config_get_baseline_source(nt_subject_get_config(self->subject));
    return nt_io_channel_get(channel, part, &baseline, &before) &&
                   nt_io_channel_get(channel, part, &self->settings, &now) && before == now
               ? NT_PLACE_FOUND
               : place;
}

static void refresh_row(NtSettingRow *row, NtDesk *self)
{
    const NtIoChannel *channel = g_object_get_data(G_OBJECT(row), "channel");
    NtIoPart part = GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(row), "part"));
    NtSignalCustom custom = nt_channel_scale_get(self->subject, channel, part);

    nt_setting_row_set_custom(row, &custom);
    nt_setting_row_show(row, self->subject, nt_io_channel_get_address(channel, part));
}

GtkWidget *nt_desk_new_row(NtDesk *self, const NtIoChannel *channel, NtIoPart part,
                           const char *title, GtkSizeGroup *titles)
{
    NtSettingRow *row = nt_setting_row_new(title, titles);

    g_object_set_data(G_OBJECT(row), "channel", (gpointer)channel);
    g_object_set_data(G_OBJECT(row), "part", GUINT_TO_POINTER(part));
    nt_desk_follow(self, row, G_CALLBACK(refresh_row), NULL);
    return GTK_WIDGET(row);
}

/* The type */

static void nt_desk_finalize(GObject *object)
{
    NtDesk *self = NT_DESK(object);

    g_clear_object(&self->driver);
    g_array_unref(self->polls);
    g_hash_table_unref(self->tried);
    nt_io_unref(self->io);
    g_object_unref(self->subject);
    G_OBJECT_CLASS(nt_desk_parent_class)->finalize(object);
}

static void nt_desk_class_init(NtDeskClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_desk_finalize;
    signals[REFRESH] = g_signal_new("refresh", NT_TYPE_DESK, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                    G_TYPE_NONE, 0);
    signals[TICK] =
        g_signal_new("tick", NT_TYPE_DESK, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    signals[PROBLEM] = g_signal_new("problem", NT_TYPE_DESK, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                    G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void nt_desk_init(NtDesk *self)
{
    self->polls = g_array_new(FALSE, FALSE, sizeof(guint));
    self->tried = g_hash_table_new_full(NULL, NULL, NULL, g_free);
}
