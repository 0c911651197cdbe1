/* EMCY, 1001h, 1003h and 1029h, and the watchers that raise errors, as in CiA 301. */
#include "sim/rig.h"

#define FAULT "085#0010.01.0000000000"
#define ALL_CLEAR "085#0000.00.0000000000"
#define LOST_NODE_9 "085#3081.11.0900000000"

static const char *set_fault(NtSimRig *rig, gboolean active)
{
    ck_assert(nt_sim_device_set_fault(rig->device, "device-fault", active));
    return nt_sim_rig_wait(rig, 0);
}

NT_TEST(a_fault_is_announced_once_and_stays_in_the_history)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_assert_frames(set_fault(rig, TRUE), FAULT);
    nt_assert_frames(set_fault(rig, TRUE), "");
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x100100), 1);
    nt_assert_frames(set_fault(rig, FALSE), ALL_CLEAR);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x100100), 0);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x100300), 1);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x100301), 0x1000);
    nt_assert_frames(nt_sim_rig_send(rig, "605#40.0310.02.00000000"), "585#80.0310.02.24000008");
}

NT_TEST(the_history_has_the_newest_first_and_is_cleared_by_0_alone)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    set_fault(rig, TRUE);
    set_fault(rig, FALSE);
    set_fault(rig, TRUE);
    nt_sim_rig_write(rig, 0x101601, 0x00090064);
    nt_sim_rig_send(rig, "709#05");
    nt_sim_rig_wait(rig, 100);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x100300), 2);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x100301), 0x00098130);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x100302), 0x1000);

    ck_assert_uint_eq(nt_sim_rig_try_write(rig, 0x100300, 1), 0x06090030);
    nt_sim_rig_write(rig, 0x100300, 0);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x100300), 0);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x100100), 0x11);
    nt_assert_frames(nt_sim_rig_send(rig, "709#05"), "085#0000.01.0000000000");
}

NT_TEST(messages_keep_the_inhibit_time_apart)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_sim_rig_write(rig, 0x101500, 500);
    nt_assert_frames(set_fault(rig, TRUE), FAULT);
    nt_assert_frames(set_fault(rig, FALSE), "");
    nt_assert_frames(nt_sim_rig_wait(rig, 49), "");
    nt_assert_frames(nt_sim_rig_wait(rig, 1), ALL_CLEAR);
}

NT_TEST(a_stopped_node_holds_its_messages_back)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_sim_rig_send(rig, "000#0205");
    nt_assert_frames(set_fault(rig, TRUE), "");
    nt_assert_frames(nt_sim_rig_send(rig, "000#8005"), FAULT);
}

NT_TEST(a_lasting_fault_is_announced_again_after_a_reset)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    set_fault(rig, TRUE);
    nt_assert_frames(nt_sim_rig_send(rig, "000#8205"), "705#00 " FAULT);
}

NT_TEST(the_identifier_of_emcy_changes_only_while_it_is_off)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    ck_assert_uint_eq(nt_sim_rig_try_write(rig, 0x101400, 0x90), 0x06090030);
    nt_sim_rig_write(rig, 0x101400, 0x80000085);
    nt_assert_frames(set_fault(rig, TRUE), "");
    nt_sim_rig_write(rig, 0x101400, 0x90);
    nt_assert_frames(set_fault(rig, FALSE), "090#0000.00.0000000000");
}

static const struct {
    gint64 reaction;
    const char *state;
} reactions[] = {{0, "705#7F"}, {1, "705#05"}, {2, "705#04"}};

NT_TEST_EACH(a_lost_heartbeat_brings_the_state_of_1029h, reactions)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_sim_rig_write(rig, 0x102901, reactions[_i].reaction);
    nt_sim_rig_write(rig, 0x101601, 0x00090064);
    nt_sim_rig_send(rig, "000#0105 709#00");
    nt_assert_frames(nt_sim_rig_wait(rig, 1000), "");
    nt_sim_rig_send(rig, "709#7F");
    nt_assert_frames(nt_sim_rig_wait(rig, 99), "");
    nt_assert_frames(nt_sim_rig_wait(rig, 1), LOST_NODE_9);
    nt_assert_frames(nt_sim_rig_send(rig, "705#R"), reactions[_i].state);
}

NT_TEST(a_node_is_consumed_only_once_and_its_error_ends_with_the_entry)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_sim_rig_write(rig, 0x101601, 0x00090064);
    ck_assert_uint_eq(nt_sim_rig_try_write(rig, 0x101602, 0x000900C8), 0x06040043);
    nt_sim_rig_write(rig, 0x101602, 0x00090000);
    nt_sim_rig_send(rig, "709#05");
    nt_assert_frames(nt_sim_rig_wait(rig, 100), LOST_NODE_9);
    nt_sim_rig_write(rig, 0x101601, 0);
    nt_assert_frames(nt_sim_rig_wait(rig, 0), ALL_CLEAR);
}

NT_TEST(life_guarding_starts_with_the_first_request)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_sim_rig_write(rig, 0x100C00, 100);
    nt_sim_rig_write(rig, 0x100D00, 3);
    nt_assert_frames(nt_sim_rig_wait(rig, 1000), "");
    nt_sim_rig_send(rig, "705#R");
    nt_assert_frames(nt_sim_rig_wait(rig, 299), "");
    nt_assert_frames(nt_sim_rig_wait(rig, 1), "085#3081.11.0000000000");
    nt_assert_frames(nt_sim_rig_send(rig, "705#R"), "705#FF " ALL_CLEAR);
}

NT_TEST(a_sync_of_the_wrong_length_is_an_error)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_assert_frames(nt_sim_rig_send(rig, "080#01 080#"), "085#4082.11.0000000000 " ALL_CLEAR);
}

NT_TEST(an_unplugged_device_runs_on_unheard)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_sim_rig_write(rig, 0x101700, 100);
    nt_sim_rig_wait(rig, 0);
    ck_assert(nt_sim_device_set_fault(rig->device, "unplugged", TRUE));
    nt_sim_rig_send(rig, "000#0205");
    nt_assert_frames(nt_sim_rig_wait(rig, 1000), "");
    ck_assert(nt_sim_device_set_fault(rig->device, "unplugged", FALSE));
    nt_assert_frames(nt_sim_rig_wait(rig, 100), "705#7F");
}

NT_TEST(faults_are_listed_with_their_state)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();
    NtSimFault fault;

    set_fault(rig, TRUE);
    ck_assert(nt_sim_device_get_fault(rig->device, 0, &fault));
    ck_assert_str_eq(fault.label, "Device fault");
    ck_assert(fault.active);
    ck_assert(nt_sim_device_get_fault(rig->device, 1, &fault));
    ck_assert_str_eq(fault.id, "unplugged");
    ck_assert(!fault.active);
    ck_assert(!nt_sim_device_get_fault(rig->device, 2, &fault));
    ck_assert(!nt_sim_device_set_fault(rig->device, "open-wire", TRUE));
}
