/* The simulator's end of LSS, in frames from CiA 305 and the AX031701's manual. */
#include "commission/lss-rig.h"
#include "sim/rig.h"

#define CONFIGURE "7E5#04.01.000000000000"
#define WAIT "7E5#04.00.000000000000"
#define STORE "7E5#17.00000000000000"
#define VENDOR_AND_PRODUCT "7E5#40.34120000.000000 7E5#41.43000080.000000 "

static NtSimRig *valve_new(guint8 node_id)
{
    g_autofree char *device = g_strdup_printf("%s@%u", NT_TEST_VALVE_EDS, node_id);

    return nt_sim_rig_new(device);
}

static gint64 peek(NtSimDevice *device, NtAddress address)
{
    g_autoptr(NtValue) value = nt_sim_device_peek(device, address);

    return nt_value_get_int(value);
}

NT_TEST(the_ax031701_sets_its_node_id_as_in_its_manual)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new("ax031701@127");

    nt_assert_frames(nt_sim_rig_send(rig, "7E5#04.01"), "");
    nt_assert_frames(nt_sim_rig_send(rig, "7E5#11.50"), "7E4#11.00.00");
    nt_assert_frames(nt_sim_rig_send(rig, "7E5#17"), "7E4#17.00.00");
    nt_assert_frames(nt_sim_rig_send(rig, "7E5#04.00"), "750#00");
    ck_assert_int_eq(peek(rig->device, 0x180001) & 0x7FF, 0x1D0);
    ck_assert_int_eq(peek(rig->device, 0x140001) & 0x7FF, 0x250);
    ck_assert_int_eq(peek(rig->device, 0x101804), 100127);
}

NT_TEST(the_ax031701_is_silent_for_twice_the_switch_delay)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new("ax031701@127");

    nt_assert_frames(nt_sim_rig_send(rig, "7E5#04.01 7E5#13.00.03"), "7E4#13.00.00");
    nt_sim_rig_send(rig, "7E5#15.8813");
    nt_sim_rig_wait(rig, 9999);
    nt_assert_frames(nt_sim_rig_send(rig, "7E5#17"), "");
    nt_sim_rig_wait(rig, 1);
    nt_assert_frames(nt_sim_rig_send(rig, "7E5#17"), "7E4#17.00.00");
}

NT_TEST(the_ax031701_knows_only_the_global_switch)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new("ax031701@127");

    nt_assert_frames(nt_sim_rig_send(rig, "7E5#40.55000000.000000 7E5#41.011703AA.000000 "
                                          "7E5#42.00010100.000000 7E5#43.1F870100.000000"),
                     "");
    nt_assert_frames(nt_sim_rig_send(rig, "7E5#11.05 7E5#04.01 7E5#5E00000000000000 7E5#11"), "");
}

NT_TEST(a_device_whose_eds_denies_lss_ignores_it)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();
    g_autoptr(GError) error = NULL;

    nt_assert_frames(nt_sim_rig_send(rig, CONFIGURE " " STORE), "");
    ck_assert_ptr_null(nt_sim_network_new("sim:generic/cia301@255", &error));
    nt_assert_contains(error->message, "has no LSS");
}

NT_TEST(other_devices_ignore_short_requests)
{
    g_autoptr(NtSimRig) rig = valve_new(5);

    nt_assert_frames(nt_sim_rig_send(rig, "7E5#04.01 " STORE), "");
}

NT_TEST(a_selection_needs_the_whole_identity_in_order)
{
    g_autoptr(NtSimRig) rig = valve_new(5);

    nt_assert_frames(nt_sim_rig_send(rig, VENDOR_AND_PRODUCT "7E5#43.A5860100.000000"), "");
    nt_assert_frames(
        nt_sim_rig_send(rig, VENDOR_AND_PRODUCT "7E5#42.02000200.000000 7E5#43.A5860100.000000"),
        "");
    nt_assert_frames(
        nt_sim_rig_send(rig, VENDOR_AND_PRODUCT "7E5#42.01000200.000000 7E5#43.A5860100.000000"),
        "7E4#44.00000000000000");
    nt_assert_frames(nt_sim_rig_send(rig, "7E5#5B.00000000000000 7E5#5E.00000000000000"),
                     "7E4#5B.43000080.000000 7E4#5E.05.000000000000");
}

NT_TEST(values_out_of_range_are_refused)
{
    g_autoptr(NtSimRig) rig = valve_new(5);

    nt_sim_rig_send(rig, CONFIGURE);
    nt_assert_frames(nt_sim_rig_send(rig, "7E5#11.80.000000000000"), "7E4#11.01.000000000000");
    nt_assert_frames(nt_sim_rig_send(rig, "7E5#13.00.09.0000000000"), "7E4#13.01.000000000000");
    nt_assert_frames(nt_sim_rig_send(rig, "7E5#13.80.00.0000000000"), "7E4#13.01.000000000000");
}

NT_TEST(a_new_id_counts_from_a_reset_of_communication_and_lasts_only_if_stored)
{
    g_autoptr(NtSimRig) rig = valve_new(5);

    nt_sim_rig_send(rig, CONFIGURE " 7E5#11.09.000000000000");
    nt_assert_frames(nt_sim_rig_send(rig, WAIT), "");
    nt_assert_frames(nt_sim_rig_send(rig, "000#8205"), "709#00");
    nt_assert_frames(nt_sim_rig_send(rig, "000#8109"), "705#00");
    nt_sim_rig_send(rig, CONFIGURE " 7E5#11.09.000000000000 " STORE " " WAIT);
    nt_assert_frames(nt_sim_rig_send(rig, "000#8105"), "709#00");
}

NT_TEST(default_cob_ids_move_with_the_id_and_chosen_ones_stay)
{
    g_autoptr(NtSimRig) rig = valve_new(5);

    nt_sim_rig_write(rig, 0x180001, 0x80000185);
    nt_sim_rig_write(rig, 0x180101, 0x80000285);
    nt_sim_rig_write(rig, 0x180101, 0x80000333);
    nt_sim_rig_write(rig, 0x101001, 0x65766173);
    nt_sim_rig_send(rig, CONFIGURE " 7E5#11.09.000000000000 " WAIT " 000#8205");
    ck_assert_int_eq(peek(rig->device, 0x101400), 0x89);
    ck_assert_int_eq(peek(rig->device, 0x180001), 0x80000189);
    ck_assert_int_eq(peek(rig->device, 0x180101), 0x80000333);
}

NT_TEST(a_device_without_an_id_is_silent_until_it_gets_one)
{
    g_autoptr(NtSimRig) rig = valve_new(5);

    nt_sim_rig_send(rig, CONFIGURE " 7E5#11.FF.000000000000 " WAIT);
    nt_assert_frames(nt_sim_rig_send(rig, "000#8205 000#8100 605#40.0010.00.00000000"), "");
    nt_assert_frames(nt_sim_rig_send(rig, "7E5#4C.00000000000000"), "7E4#50.00000000000000");
    nt_assert_frames(nt_sim_rig_send(rig, "7E5#51.00000000.80.00.00"), "7E4#4F.00000000000000");
    nt_assert_frames(nt_sim_rig_send(rig, "7E5#51.00100000.0C.00.00"), "7E4#4F.00000000000000");
    nt_assert_frames(nt_sim_rig_send(rig, "7E5#51.00100000.09.00.00 7E5#51.00000000.20.00.00"), "");
    nt_sim_rig_send(rig, CONFIGURE " 7E5#11.0A.000000000000");
    nt_assert_frames(nt_sim_rig_send(rig, WAIT), "70A#00");
    ck_assert_int_eq(peek(rig->device, 0x180101), 0x28A);
}

NT_TEST(no_device_hears_or_is_heard_at_the_wrong_bit_rate)
{
    g_autoptr(NtLssRig) rig = nt_lss_rig_new("ax031701@127,generic/cia301@5");

    nt_sim_network_start_all(rig->network);
    nt_lss_rig_set_bit_rate(rig, 250000);
    g_array_set_size(rig->frames, 0);
    nt_client_run_for(rig->work.client, G_TIME_SPAN_SECOND);
    ck_assert_uint_eq(rig->frames->len, 0);
    ck_assert(!nt_lss_rig_answers(rig, 127) && !nt_lss_rig_answers(rig, 5));
    nt_lss_rig_set_bit_rate(rig, 125000);
    ck_assert(nt_lss_rig_answers(rig, 127) && nt_lss_rig_answers(rig, 5));
}
