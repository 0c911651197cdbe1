#include "faults/outside.h"

#include "core/can/socketcand.h"
#include "sim/station.h"

static gpointer serve(gpointer data)
{
    NtOutside *self = data;

    nt_sim_network_serve(self->network, self->bus, self->stop);
    return NULL;
}

NtOutside *nt_outside_new(const char *devices, const char *bus_name)
{
    g_autofree char *name = g_strconcat(NT_SIM_BUS_PREFIX, devices, NULL);
    g_autoptr(GError) error = NULL;
    NtOutside *self = g_new0(NtOutside, 1);

    self->network = nt_sim_network_new(name, &error);
    nt_assert_no_error(error);
    self->device = nt_sim_network_get_device(self->network, 0);
    if (bus_name != NULL)
        nt_sim_device_add_to_serial(self->device, 1000);

    self->bus = bus_name != NULL ? nt_bus_open(bus_name, NULL, &error)
                                 : nt_socketcand_server_open(0, &error);
    nt_assert_no_error(error);
    self->bus_name = g_strdup(nt_bus_get_name(self->bus));
    self->stop = g_cancellable_new();
    self->thread = g_thread_new("outside", serve, self);
    return self;
}

void nt_outside_free(NtOutside *self)
{
    g_cancellable_cancel(self->stop);
    g_thread_join(self->thread);
    g_object_unref(self->stop);
    nt_bus_free(self->bus);
    nt_sim_network_unref(self->network);
    g_free(self->bus_name);
    g_free(self);
}

void nt_tap_send(GSocket *tap, const char *messages)
{
    for (gssize sent = 0; *messages != '\0'; messages += sent) {
        sent = g_socket_send(tap, messages, strlen(messages), NULL, NULL);
        ck_assert_int_gt(sent, 0);
    }
}

/* The server answers in order, so its echo follows all that it had for us. */
static char *read_up_to_echo(GSocket *tap)
{
    GString *text = g_string_new(NULL);

    nt_tap_send(tap, "< echo >");
    while (!g_str_has_suffix(text->str, "< echo >")) {
        char byte = 0;
        ck_assert_int_eq(g_socket_receive(tap, &byte, 1, NULL, NULL), 1);
        g_string_append_c(text, byte);
    }
    return g_string_free(text, FALSE);
}

GSocket *nt_tap_open(const char *bus_name)
{
    g_autoptr(GUri) uri = g_uri_parse(bus_name, G_URI_FLAGS_NONE, NULL);
    g_autoptr(GSocketAddress) address =
        g_inet_socket_address_new_from_string("127.0.0.1", g_uri_get_port(uri));
    GSocket *tap =
        g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, G_SOCKET_PROTOCOL_TCP, NULL);

    ck_assert(g_socket_connect(tap, address, NULL, NULL));
    nt_tap_send(tap, "< open can0 >< rawmode >");
    g_free(read_up_to_echo(tap));
    return tap;
}

GStrv nt_tap_take_frames(GSocket *tap)
{
    g_autofree char *text = read_up_to_echo(tap);
    g_auto(GStrv) messages = g_strsplit(text, "< frame ", -1);
    g_autoptr(GStrvBuilder) frames = g_strv_builder_new();

    for (char **message = messages + 1; *message != NULL; message++) {
        g_auto(GStrv) words = g_strsplit(*message, " ", 4);
        g_autofree char *frame = g_strconcat(words[0], "#", words[2], NULL);
        g_strv_builder_add(frames, frame);
    }
    return g_strv_builder_end(frames);
}

guint nt_frames_assert_only_reads(GStrv frames)
{
    /* By CiA 301: an upload's first request, those for its segments, and giving it up. */
    g_autoptr(GRegex) reads = g_regex_new("^6[0-7].#(40|60|70|80)", 0, 0, NULL);
    g_autoptr(GRegex) devices = g_regex_new("^(5[89A-F]|7[0-7]).#.", 0, 0, NULL);
    guint count = 0;

    for (char **frame = frames; *frame != NULL; frame++) {
        if (g_regex_match(devices, *frame, 0, NULL))
            continue;
        ck_assert_msg(g_regex_match(reads, *frame, 0, NULL), "%s is no read", *frame);
        count++;
    }
    return count;
}
