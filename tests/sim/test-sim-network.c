#include "core/base/error.h"
#include "core/can/socketcand.h"
#include "core/dictionary/library.h"
#include "core/protocol/nmt.h"
#include "core/protocol/sdo.h"
#include "sim/rig.h"

static NtFrame await(NtBus *bus, guint32 id)
{
    gint64 deadline_us = nt_bus_now(bus) + 20 * G_TIME_SPAN_SECOND;
    NtFrame frame;

    while (nt_bus_now(bus) < deadline_us) {
        if (nt_bus_receive(bus, &frame, 1, deadline_us) == 1 && frame.id == id)
            return frame;
    }
    ck_abort_msg("no frame %03X came", id);
}

static gint64 peek(NtSimDevice *device, NtAddress address)
{
    g_autoptr(NtValue) value = nt_sim_device_peek(device, address);

    ck_assert_ptr_nonnull(value);
    return nt_value_get_int(value);
}

NT_TEST(the_demo_bus_has_an_ax031701_at_node_127_and_125_kbit_s)
{
    g_autoptr(NtSimNetwork) network = NULL;
    g_autoptr(NtBus) bus = nt_sim_open_any_bus("sim:", &network, NULL, NULL);

    ck_assert_str_eq(nt_bus_get_name(bus), "sim:");
    ck_assert_uint_eq(nt_bus_get_status(bus).bit_rate, 125000);
    ck_assert_str_eq(nt_sim_device_get_name(nt_sim_network_find(network, 127)), "ax031701");
    ck_assert_ptr_null(nt_sim_network_find(network, 126));
    ck_assert_uint_eq(await(bus, 0x77F).data[0], 0);
}

NT_TEST(the_demo_s_modules_can_be_made_to_send_their_analog_inputs)
{
    static const guint32 tpdos[] = {0x182, 0x282, 0x283, 0x290, 0x2C0};
    g_autoptr(NtSimNetwork) network = nt_sim_network_new("sim:", NULL);
    g_autoptr(NtBus) bus = nt_sim_network_open_bus(network, NT_CLOCK_VIRTUAL);
    gint64 end_us = nt_bus_now(bus) + 5 * G_TIME_SPAN_SECOND;
    guint counts[G_N_ELEMENTS(tpdos)] = {0};
    NtFrame frame;

    nt_sim_network_enable_demo_events(network);
    nt_sim_network_start_all(network);
    while (nt_bus_now(bus) < end_us) {
        if (nt_bus_receive(bus, &frame, 1, end_us) == 0)
            continue;
        for (guint i = 0; i < G_N_ELEMENTS(tpdos); i++)
            counts[i] += frame.id == tpdos[i];
    }
    for (guint i = 0; i < G_N_ELEMENTS(tpdos); i++) {
        ck_assert_uint_gt(counts[i], 10);
        ck_assert_uint_le(counts[i], 101);
    }
}

NT_TEST(a_list_gives_its_devices_in_order)
{
    g_autofree char *name =
        g_strdup_printf("sim:ax031701@0x10, %s@3", nt_sim_rig_write_generic_eds());
    g_autoptr(NtSimNetwork) network = nt_sim_network_new(name, NULL);

    ck_assert_uint_eq(nt_sim_network_get_n_devices(network), 2);
    ck_assert_uint_eq(nt_sim_device_get_node_id(nt_sim_network_get_device(network, 0)), 16);
    ck_assert_str_eq(nt_sim_device_get_name(nt_sim_network_get_device(network, 1)), "generic");
    ck_assert_int_eq(peek(nt_sim_network_find(network, 16), 0x180001), 0x40000190);
    ck_assert_ptr_null(nt_sim_device_peek(nt_sim_network_find(network, 3), 0x5FFF00));
}

static const struct {
    const char *name;
    const char *cause;
} wrong_names[] = {
    {"sim:ax031701", "DEVICE@NODE"},
    {"sim:@5", "DEVICE@NODE"},
    {"sim:ax031701@5,", "DEVICE@NODE"},
    {"sim:ax031701@128", "1 to 127"},
    {"sim:ax031701@5,ax031701@0x05", "cannot both be node 5"},
    {"sim:nothing@5", "ax031701"},
    {"sim:missing/device.eds@5", "missing/device.eds"},
};

NT_TEST_EACH(a_wrong_name_is_refused_with_the_cause, wrong_names)
{
    g_autoptr(GError) error = NULL;
    NtSimNetwork *network = NULL;

    ck_assert_ptr_null(nt_sim_open_any_bus(wrong_names[_i].name, &network, NULL, &error));
    ck_assert_ptr_null(network);
    nt_assert_contains(error->message, wrong_names[_i].cause);
}

NT_TEST(devices_that_were_started_run_at_once_and_outlive_their_network)
{
    NtSimNetwork *network = nt_sim_network_new("sim:ax031701@1,ax031701@2", NULL);

    nt_sim_network_start_all(network);
    g_autoptr(NtBus) bus = nt_sim_network_open_bus(network, NT_CLOCK_VIRTUAL);
    nt_sim_network_unref(network);
    ck_assert_uint_eq(await(bus, 0x181).length, 4);
    ck_assert_uint_eq(await(bus, 0x182).length, 4);
}

NT_TEST(devices_boot_again_on_another_bus)
{
    g_autoptr(NtSimNetwork) network = nt_sim_network_new("sim:ax031701@1", NULL);

    for (guint i = 0; i < 2; i++) {
        g_autoptr(NtBus) bus =
            nt_sim_network_open_bus(network, i == 0 ? NT_CLOCK_REAL : NT_CLOCK_VIRTUAL);

        await(bus, 0x701);
        nt_sim_network_start_all(network);
        gint64 first_us = await(bus, 0x181).time_us;
        ck_assert_int_eq(await(bus, 0x181).time_us - first_us, 100000);
    }
}

static const char dcf[] = "[DeviceComissioning]\nNodeID=9\n"
                          "[1017]\nDataType=6\nAccessType=rw\nDefaultValue=0\nParameterValue=500\n"
                          "[1800]\nObjectType=9\n"
                          "[1800sub1]\nDataType=7\nAccessType=rw\nParameterValue=0x40000189\n"
                          "[1400]\nObjectType=9\n"
                          "[1400sub1]\nDataType=7\nAccessType=rw\nParameterValue=0x183\n";

NT_TEST(a_dcf_starts_as_configured_and_its_own_identifiers_move_with_the_node)
{
    g_autofree char *device = g_strconcat(nt_test_write_file("nine.dcf", dcf), "@5", NULL);
    g_autoptr(NtSimRig) rig = nt_sim_rig_new(device);

    ck_assert_int_eq(nt_sim_rig_read(rig, 0x180001), 0x40000185);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x140001), 0x183);
    nt_assert_frames(nt_sim_rig_wait(rig, 500), "705#7F");
}

NT_TEST(a_preloaded_configuration_is_stored_and_can_be_restored_away)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new("ax031701@127");
    g_autoptr(NtDatasheet) file =
        nt_library_load(nt_library_get_default(), nt_test_write_file("nine.dcf", dcf), NULL);

    nt_sim_device_preload(rig->device, nt_datasheet_get_dictionary(file));
    nt_assert_frames(nt_sim_rig_wait(rig, 500), "77F#00 77F#7F");
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x180001), 0x400001FF);
    nt_sim_rig_write(rig, 0x101101, 0x64616F6C);
    nt_sim_rig_send(rig, "000#817F");
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x101700), 0);
}

NT_TEST(a_device_without_pdos_has_moving_values_to_poll)
{
    const char *path = nt_test_write_file(
        "probe.eds", "[1000]\nDataType=7\nAccessType=ro\n"
                     "[2000]\nParameterName=Level\nDataType=3\nAccessType=ro\nPDOMapping=1\n"
                     "[2001]\nParameterName=Status\nDataType=3\nAccessType=ro\nPDOMapping=1\n"
                     "[2002]\nDataType=3\nAccessType=ro\nPDOMapping=1\nDefaultValue=12\n");
    g_autofree char *device = g_strconcat(path, "@5", NULL);
    g_autoptr(NtSimRig) rig = nt_sim_rig_new(device);
    gint64 level = nt_sim_rig_read(rig, 0x200000);

    nt_sim_rig_wait(rig, 1000);
    ck_assert_int_ne(nt_sim_rig_read(rig, 0x200000), level);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x200100), 0);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x200200), 12);
}

/* Mostly SDO requests for entries that exist, with small numbers, so that many are accepted. */
static char *make_up_frame(GRand *rand, const NtEntry *entries, guint n_entries)
{
    static const char *const others[] = {"000#0105", "000#8205", "080#",     "080#01",
                                         "185#R",    "705#R",    "205#0700", "701#05"};
    NtAddress address = entries[g_rand_int_range(rand, 0, n_entries)].address;
    guint kind = g_rand_int_range(rand, 0, 10);
    guint32 number = g_rand_int(rand) >> g_rand_int_range(rand, 0, 32);

    if (kind == 0)
        return g_strdup(others[g_rand_int_range(rand, 0, G_N_ELEMENTS(others))]);
    return g_strdup_printf("605#%02X.%04X.%02X.%08X", kind < 5 ? 0x22 : (guint8)g_rand_int(rand),
                           GUINT16_SWAP_LE_BE(NT_ADDRESS_INDEX(address)), NT_ADDRESS_SUB(address),
                           GUINT32_SWAP_LE_BE(number));
}

NT_TEST_FULL(a_device_survives_frames_at_random, 2, NULL)
{
    g_autoptr(NtSimRig) rig = _i == 0 ? nt_sim_rig_new_generic() : nt_sim_rig_new("ax031701@5");
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    guint n_entries = 0;
    const NtEntry *entries =
        nt_dictionary_get_entries(nt_sim_device_get_dictionary(rig->device), &n_entries);

    for (guint i = 0; i < 20000; i++) {
        g_autofree char *frame = make_up_frame(rand, entries, n_entries);

        nt_sim_rig_send(rig, frame);
        nt_sim_rig_wait(rig, i % 4);
    }
    nt_assert_frames(nt_sim_rig_send(rig, "000#8105"), "705#00");
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x100100), 0);
}

typedef struct {
    NtSimNetwork *network;
    NtBus *bus;
    GCancellable *cancellable;
} Service;

static gpointer serve(gpointer data)
{
    Service *service = data;

    nt_sim_network_serve(service->network, service->bus, service->cancellable);
    return NULL;
}

NT_TEST(served_devices_answer_hear_each_other_and_obey_their_controls)
{
    g_autoptr(NtSimNetwork) network = nt_sim_network_new("sim:ax031701@1,ax031701@2", NULL);
    g_autoptr(NtBus) server = nt_socketcand_server_open(0, NULL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autofree char *url = g_strdup(nt_bus_get_name(server));
    Service service = {network, server, cancellable};
    GThread *thread = g_thread_new("serve", serve, &service);
    NtSimNetwork *none = network;
    g_autoptr(NtBus) bus = nt_sim_open_any_bus(url, &none, NULL, NULL);
    const NtFrame requests[] = {
        nt_sdo_frame_new(0x601, 0x2B, 0x101700, 10),
        nt_sdo_frame_new(0x602, 0x23, 0x101601, 0x000101F4),
    };

    ck_assert_ptr_null(none);
    for (guint i = 0; i < G_N_ELEMENTS(requests); i++) {
        ck_assert(nt_bus_send(bus, &requests[i], NULL));
        ck_assert_uint_eq(await(bus, 0x581 + i).data[0], 0x60);
    }
    await(bus, 0x701);
    await(bus, 0x701);
    nt_sim_device_set_powered(nt_sim_network_find(network, 1), FALSE);
    ck_assert_mem_eq(await(bus, 0x082).data, "\x30\x81\x01\x01\x80", 5);
    nt_sim_device_set_powered(nt_sim_network_find(network, 1), TRUE);
    ck_assert_uint_eq(await(bus, 0x701).data[0], NT_NMT_BOOT_UP);

    g_cancellable_cancel(cancellable);
    g_thread_join(thread);
}

static void exercise(const char *path)
{
    g_autofree char *device = g_strconcat(path, "@5", NULL);
    g_autoptr(NtSimRig) rig = nt_sim_rig_new(device);
    guint n_entries = 0;
    const NtEntry *entries =
        nt_dictionary_get_entries(nt_sim_device_get_dictionary(rig->device), &n_entries);

    for (guint i = 0; i < n_entries; i++) {
        guint16 index = entries[i].object->index;
        g_autofree char *request = g_strdup_printf("605#40.%02X%02X.%02X.00000000", index & 0xFF,
                                                   index >> 8, NT_ADDRESS_SUB(entries[i].address));
        const char *reply = nt_sim_rig_send(rig, request);

        if (nt_entry_is_readable(&entries[i]) && index != 0x1003)
            ck_assert_msg(g_str_has_prefix(reply, "585#4"), "%s: %s: %s", path, request, reply);
    }

    nt_sim_rig_send(rig, "605#80.00000000000000 000#0105");
    for (guint i = 0; i < 20; i++) {
        nt_sim_rig_send(rig, "080#");
        nt_sim_rig_wait(rig, 100);
    }
    nt_assert_contains(nt_sim_rig_send(rig, "000#8105"), "705#00");
}

NT_CORPUS_TEST(every_file_of_the_corpus_boots_and_answers_for_each_entry)
{
    g_autoptr(GDir) folder = g_dir_open(nt_test_corpus_path("eds"), 0, NULL);
    guint count = 0;

    for (const char *name; (name = g_dir_read_name(folder)) != NULL; count++) {
        g_autofree char *path = g_build_filename(nt_test_corpus_path("eds"), name, NULL);
        exercise(path);
    }
    ck_assert_uint_ge(count, 62);
}
