#include "sim/rig.h"

#include "core/protocol/sdo.h"

static void append_frame(GString *text, const NtFrame *frame)
{
    if (text->len > 0)
        g_string_append_c(text, ' ');
    g_string_append_printf(text, "%0*X#", frame->flags & NT_FRAME_EXTENDED ? 8 : 3, frame->id);
    for (guint i = 0; i < frame->length; i++)
        g_string_append_printf(text, "%02X", frame->data[i]);
}

static NtFrame parse_frame(const char *text)
{
    char *at = NULL;
    NtFrame frame = {.id = g_ascii_strtoull(text, &at, 16)};

    frame.flags = at - text > 3 ? NT_FRAME_EXTENDED : 0;
    for (at++; *at != '\0'; at++) {
        if (*at == 'R') {
            frame.flags |= NT_FRAME_REMOTE;
        } else if (*at != '.') {
            ck_assert_uint_lt(frame.length, NT_FRAME_MAX_LENGTH);
            frame.data[frame.length++] =
                g_ascii_xdigit_value(at[0]) << 4 | g_ascii_xdigit_value(at[1]);
            at++;
        }
    }
    return frame;
}

/* With `reply`, the SDO reply goes there rather than among the unread frames. */
static void run(NtSimRig *self, guint ms, NtFrame *reply)
{
    gint64 end_us = nt_bus_now(self->bus) + ms * G_TIME_SPAN_MILLISECOND;
    NtFrame frame;

    for (;;) {
        if (nt_bus_receive(self->bus, &frame, 1, end_us) == 0) {
            if (nt_bus_now(self->bus) >= end_us)
                return;
            continue;
        }
        g_array_append_val(self->traffic, frame);
        if (reply != NULL && frame.id == (guint32)NT_SDO_REPLY_ID + self->node_id)
            *reply = frame;
        else if (!(frame.flags & NT_FRAME_SENT))
            append_frame(self->unread, &frame);
    }
}

const char *nt_sim_rig_wait(NtSimRig *self, guint ms)
{
    run(self, ms, NULL);
    g_free(self->returned);
    self->returned = g_strdup(self->unread->str);
    g_string_truncate(self->unread, 0);
    return self->returned;
}

const char *nt_sim_rig_send(NtSimRig *self, const char *frames)
{
    g_auto(GStrv) texts = g_strsplit(frames, " ", -1);

    for (guint i = 0; texts[i] != NULL; i++) {
        NtFrame frame = parse_frame(texts[i]);

        run(self, 0, NULL);
        ck_assert(nt_bus_send(self->bus, &frame, NULL));
    }
    return nt_sim_rig_wait(self, 0);
}

NtSimRig *nt_sim_rig_new(const char *device)
{
    g_autoptr(GError) error = NULL;
    NtSimRig *self = g_new0(NtSimRig, 1);

    self->network = nt_sim_network_new_from_list((const char *const[]){device, NULL}, &error);
    nt_assert_no_error(error);
    self->device = nt_sim_network_get_device(self->network, 0);
    self->node_id = nt_sim_device_get_node_id(self->device);
    self->bus = nt_local_bus_new("rig", 0, NT_CLOCK_VIRTUAL);
    self->traffic = g_array_new(FALSE, FALSE, sizeof(NtFrame));
    self->unread = g_string_new(NULL);
    nt_sim_network_attach(self->network, self->bus);

    g_autofree char *boot_up = g_strdup_printf("%03X#00", 0x700 + self->node_id);
    nt_assert_frames(nt_sim_rig_wait(self, 0), boot_up);
    return self;
}

NtSimRig *nt_sim_rig_new_generic(void)
{
    g_autofree char *device = g_strconcat(nt_sim_rig_write_generic_eds(), "@5", NULL);

    return nt_sim_rig_new(device);
}

void nt_sim_rig_free(NtSimRig *self)
{
    nt_sim_network_unref(self->network);
    nt_bus_free(self->bus);
    g_array_unref(self->traffic);
    g_string_free(self->unread, TRUE);
    g_free(self->returned);
    g_free(self);
}

static NtDataType get_type(const NtSimRig *self, NtAddress address)
{
    const NtEntry *entry = nt_dictionary_find(nt_sim_device_get_dictionary(self->device), address);

    ck_assert_msg(entry != NULL, "no entry " NT_ADDRESS_FORMAT, NT_ADDRESS_ARGS(address));
    return entry->type;
}

static NtFrame transfer(NtSimRig *self, guint8 command, NtAddress address, guint32 number)
{
    NtFrame request = nt_sdo_frame_new(NT_SDO_REQUEST_ID + self->node_id, command, address, number);
    NtFrame reply = {0};

    run(self, 0, NULL);
    ck_assert(nt_bus_send(self->bus, &request, NULL));
    run(self, 0, &reply);
    ck_assert_uint_eq(nt_sdo_frame_get_address(&reply), address);
    return reply;
}

guint32 nt_sim_rig_try_write(NtSimRig *self, NtAddress address, gint64 number)
{
    g_autoptr(NtValue) value = nt_value_new_int(get_type(self, address), number);
    gsize size = 0;
    const guint8 *data = nt_value_get_data(value, &size);
    guint32 bits = 0;

    ck_assert_uint_le(size, sizeof bits);
    memcpy(&bits, data, size);
    NtFrame reply =
        transfer(self, 0x23 | NT_SDO_EXPEDITED_BITS(size), address, GUINT32_FROM_LE(bits));
    return reply.data[0] == NT_SDO_REPLY_DOWNLOAD ? 0 : nt_sdo_frame_get_number(&reply);
}

gint64 nt_sim_rig_read(NtSimRig *self, NtAddress address)
{
    NtFrame reply = transfer(self, NT_SDO_REQUEST_UPLOAD, address, 0);
    g_autoptr(NtValue) value = nt_value_new_from_bytes(
        get_type(self, address), reply.data + NT_SDO_DATA_OFFSET, NT_SDO_EXPEDITED_SIZE);

    ck_assert_uint_eq(reply.data[0] & 0xF3, 0x43);
    return nt_value_get_int(value);
}

void nt_sim_rig_poke(NtSimRig *self, NtAddress address, gint64 number)
{
    g_autoptr(NtValue) value = nt_value_new_int(get_type(self, address), number);

    ck_assert(nt_sim_device_poke(self->device, address, value));
}

void nt_sim_rig_check_frames(const char *heard, const char *expected, const char *file, int line)
{
    g_autoptr(GString) plain = g_string_new(expected);

    g_string_replace(plain, ".", "", 0);
    ck_assert_msg(g_str_equal(heard, plain->str), "%s:%d: heard “%s”, expected “%s”", file, line,
                  heard, plain->str);
}

void nt_sim_rig_drive(NtSimRig *self, guint position, double level)
{
    ck_assert(nt_sim_device_set_input(self->device, position, &(NtStimulus){.level = level}));
}

void nt_sim_rig_drive_all(NtSimRig *self, double level)
{
    NtSimInput input;

    for (guint i = 0; nt_sim_device_get_input(self->device, i, &input); i++)
        nt_sim_rig_drive(self, i, level);
}
