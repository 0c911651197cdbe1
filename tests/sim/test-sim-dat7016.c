#include "core/protocol/sdo.h"
#include "sim/rig.h"

#define AT NT_ADDRESS

static NtSimRig *new_started(void)
{
    NtSimRig *rig = nt_sim_rig_new("dat7016@16");

    nt_sim_rig_drive_all(rig, 0.5);
    nt_assert_frames(nt_sim_rig_send(rig, "000#01.10"), "290#0000.0000.0000.0000");
    return rig;
}

static const char *measure(NtSimRig *rig, gint64 value)
{
    nt_sim_rig_poke(rig, AT(0x6401, 1), value);
    return nt_sim_rig_wait(rig, 50);
}

NT_TEST(its_dictionary_has_the_quirks_of_its_guide)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new("dat7016@16");

    nt_assert_frames(nt_sim_rig_send(rig, "610#40.0018.00.00000000"), "590#80.0018.00.00000206");
    nt_assert_frames(nt_sim_rig_send(rig, "610#40.1510.00.00000000"), "590#43.1510.00.00000000");
    nt_assert_frames(nt_sim_rig_send(rig, "610#40.2664.01.00000000"), "590#4B.2664.01.0A000000");
    ck_assert_int_eq(nt_sim_rig_read(rig, AT(0x1801, 0)), 4);
    ck_assert_int_eq(nt_sim_rig_read(rig, AT(0x1801, 5)), 0);
    ck_assert_int_eq(nt_sim_rig_read(rig, AT(0x2101, 0)), 16);
    ck_assert_int_eq(nt_sim_rig_read(rig, AT(0x2102, 0)), 3);
    ck_assert_uint_eq(nt_sim_rig_try_write(rig, AT(0x2101, 0), 5), NT_SDO_ABORT_READ_ONLY);
}

NT_TEST(it_sends_on_exactly_one_limit_and_the_delta_once_6423h_is_255)
{
    g_autoptr(NtSimRig) rig = new_started();

    nt_sim_rig_write(rig, AT(0x6424, 1), 100);
    nt_sim_rig_write(rig, AT(0x6425, 1), -100);
    nt_assert_frames(measure(rig, 500), "");
    nt_assert_frames(measure(rig, 99), "");
    ck_assert_uint_eq(nt_sim_rig_try_write(rig, AT(0x6423, 0), 1), NT_SDO_ABORT_INVALID_VALUE);
    nt_sim_rig_write(rig, AT(0x6423, 0), 255);
    nt_assert_frames(measure(rig, 99), "");
    nt_assert_frames(measure(rig, 100), "290#6400.0000.0000.0000");
    nt_assert_frames(measure(rig, 110), "");
    nt_assert_frames(measure(rig, -100), "");
    nt_assert_frames(measure(rig, -101), "290#9BFF.0000.0000.0000");

    nt_sim_rig_write(rig, AT(0x6425, 1), 1000);
    nt_assert_frames(measure(rig, 500), "");
}

NT_TEST(its_event_timer_and_sync_send_whatever_the_value)
{
    g_autoptr(NtSimRig) rig = new_started();

    nt_sim_rig_write(rig, AT(0x1801, 5), 100);
    nt_sim_rig_wait(rig, 1);
    nt_assert_frames(nt_sim_rig_wait(rig, 100), "290#0000.0000.0000.0000");
    nt_sim_rig_write(rig, AT(0x1801, 2), 2);
    nt_assert_frames(nt_sim_rig_send(rig, "080#"), "");
    nt_assert_frames(nt_sim_rig_send(rig, "080#"), "290#0000.0000.0000.0000");
}

NT_TEST(restoring_the_defaults_restarts_it)
{
    g_autoptr(NtSimRig) rig = new_started();

    nt_sim_rig_write(rig, AT(0x2107, 2), 25);
    nt_sim_rig_write(rig, AT(0x1010, 1), 1702257011);
    nt_sim_rig_send(rig, "000#81.10");
    ck_assert_int_eq(nt_sim_rig_read(rig, AT(0x2107, 2)), 25);
    nt_assert_frames(nt_sim_rig_send(rig, "610#23.1110.01.6C6F6164"),
                     "590#60.1110.01.00000000 710#00");
    ck_assert_int_eq(nt_sim_rig_read(rig, AT(0x2107, 2)), 1);
}

NT_TEST(the_sensor_type_decides_what_a_channel_reads)
{
    g_autoptr(NtSimRig) rig = new_started();

    ck_assert_uint_eq(nt_sim_rig_try_write(rig, AT(0x2107, 1), 2), NT_SDO_ABORT_INVALID_VALUE);
    nt_sim_rig_write(rig, AT(0x2107, 1), 0x1F);
    ck_assert_int_gt(nt_sim_rig_read(rig, AT(0x6401, 1)), 0);
    nt_sim_device_set_fault(rig->device, "open-1", TRUE);
    ck_assert_int_eq(nt_sim_rig_read(rig, AT(0x6401, 1)), G_MAXINT16);
    nt_sim_rig_write(rig, AT(0x2107, 1), 0);
    ck_assert_int_eq(nt_sim_rig_read(rig, AT(0x6401, 1)), 0);
}
