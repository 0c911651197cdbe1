/* States, resets, flash, heartbeat and guarding, as in CiA 301. */
#include "sim/rig.h"

#define SAVE 0x65766173
#define LOAD 0x64616F6C

NT_TEST(the_heartbeat_tells_the_state_that_commands_bring)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_sim_rig_write(rig, 0x180002, 1);
    nt_sim_rig_write(rig, 0x101700, 100);
    nt_assert_frames(nt_sim_rig_wait(rig, 199), "705#7F 705#7F");
    nt_sim_rig_send(rig, "000#0105");
    nt_assert_frames(nt_sim_rig_wait(rig, 1), "705#05");
    nt_sim_rig_send(rig, "000#0200");
    nt_assert_frames(nt_sim_rig_wait(rig, 100), "705#04");
    nt_sim_rig_send(rig, "000#8005 000#0106 000#01 000#0305");
    nt_assert_frames(nt_sim_rig_wait(rig, 100), "705#7F");
    nt_sim_rig_write(rig, 0x101700, 0);
    nt_assert_frames(nt_sim_rig_wait(rig, 1000), "");
}

NT_TEST(a_stopped_node_answers_no_sdo)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_assert_frames(nt_sim_rig_send(rig, "000#0205 605#40.0010.00.00000000"), "");
}

NT_TEST(a_reset_of_communication_keeps_the_application_and_one_of_the_node_does_not)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_sim_rig_write(rig, 0x100C00, 250);
    nt_sim_rig_write(rig, 0x600100, 9);
    nt_assert_frames(nt_sim_rig_send(rig, "000#8205"), "705#00");
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x100C00), 0);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x600100), 9);
    nt_assert_frames(nt_sim_rig_send(rig, "000#8100"), "705#00");
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x600100), 7);
}

static const struct {
    NtAddress command;
    gint64 guard_time;
    gint64 maker;
    gint64 profile;
} groups[] = {
    {0x101001, 250, 3, 9},
    {0x101002, 250, 0, 7},
    {0x101003, 0, 0, 9},
};

NT_TEST_EACH(what_was_stored_outlasts_a_loss_of_power, groups)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_sim_rig_write(rig, 0x100C00, 250);
    nt_sim_rig_write(rig, 0x200100, 55);
    nt_sim_rig_write(rig, 0x200200, 3);
    nt_sim_rig_write(rig, 0x600100, 9);
    nt_sim_rig_write(rig, groups[_i].command, SAVE);
    ck_assert_int_eq(nt_sim_rig_read(rig, groups[_i].command), 1);

    nt_sim_device_set_powered(rig->device, FALSE);
    ck_assert(!nt_sim_device_is_powered(rig->device));
    nt_assert_frames(nt_sim_rig_send(rig, "605#40.0010.00.00000000"), "");
    nt_assert_frames(nt_sim_rig_wait(rig, 1000), "");
    nt_sim_device_set_powered(rig->device, TRUE);
    nt_assert_frames(nt_sim_rig_wait(rig, 0), "705#00");

    ck_assert_int_eq(nt_sim_rig_read(rig, 0x100C00), groups[_i].guard_time);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x200200), groups[_i].maker);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x600100), groups[_i].profile);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x200100), 0);
}

NT_TEST(restored_defaults_count_from_the_next_reset)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_sim_rig_write(rig, 0x600100, 9);
    nt_sim_rig_write(rig, 0x101001, SAVE);
    nt_sim_rig_write(rig, 0x101101, LOAD);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x600100), 9);
    nt_sim_rig_send(rig, "000#8105");
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x600100), 7);
}

NT_TEST(a_wrong_signature_is_refused)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    ck_assert_uint_eq(nt_sim_rig_try_write(rig, 0x101001, LOAD), 0x08000020);
    ck_assert_uint_eq(nt_sim_rig_try_write(rig, 0x101101, 1), 0x08000020);
}

NT_TEST(a_stored_heartbeat_starts_a_period_after_the_boot_up)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_sim_rig_write(rig, 0x101700, 100);
    nt_sim_rig_write(rig, 0x101001, SAVE);
    nt_sim_rig_wait(rig, 30);
    nt_assert_frames(nt_sim_rig_send(rig, "000#8105"), "705#00");
    nt_assert_frames(nt_sim_rig_wait(rig, 99), "");
    nt_assert_frames(nt_sim_rig_wait(rig, 1), "705#7F");
}

NT_TEST(guarding_toggles_from_0_and_gives_way_to_the_heartbeat)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_assert_frames(nt_sim_rig_send(rig, "705#R 705#R 000#0205 705#R 706#R"),
                     "705#7F 705#FF 705#04");
    nt_assert_frames(nt_sim_rig_send(rig, "000#8205 705#R"), "705#00 705#7F");
    nt_sim_rig_write(rig, 0x101700, 100);
    nt_sim_rig_wait(rig, 1);
    nt_assert_frames(nt_sim_rig_send(rig, "705#R"), "");
}

NT_TEST(a_sync_producer_counts_and_obeys_its_own_sync)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_sim_rig_write(rig, 0x180002, 3);
    nt_sim_rig_write(rig, 0x101900, 2);
    nt_sim_rig_write(rig, 0x100600, 10000);
    nt_sim_rig_write(rig, 0x100500, 0x40000080);
    nt_sim_rig_send(rig, "000#0105");
    nt_assert_frames(nt_sim_rig_wait(rig, 30), "080#01 080#02 080#01 185#3412");
    ck_assert_uint_eq(nt_sim_rig_try_write(rig, 0x100500, 0x40000090), 0x06090030);
}
