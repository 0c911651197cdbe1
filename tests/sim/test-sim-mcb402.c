#include "core/protocol/sdo.h"
#include "sim/rig.h"

#define AT NT_ADDRESS
#define N_AXES 4
#define BUTTON(number) (N_AXES + (number)-1)

static NtSimRig *new_at_rest(void)
{
    NtSimRig *rig = nt_sim_rig_new("mcb402@3");

    nt_sim_rig_drive_all(rig, 0);
    for (guint axis = 0; axis < N_AXES; axis++)
        nt_sim_rig_drive(rig, axis, 0.5);
    return rig;
}

static NtSimRig *new_started(void)
{
    NtSimRig *rig = new_at_rest();

    nt_assert_frames(nt_sim_rig_send(rig, "000#01.03"), "183#00000000 283#0000.0000.0000.0000");
    return rig;
}

static const char *move(NtSimRig *rig, guint position, double level)
{
    nt_sim_rig_drive(rig, position, level);
    return nt_sim_rig_wait(rig, 100);
}

NT_TEST(it_can_be_used_without_a_master_as_in_chapter_4)
{
    g_autoptr(NtSimRig) rig = new_at_rest();

    nt_sim_device_set_fault(rig->device, "bus-warning", TRUE);
    nt_sim_rig_wait(rig, 1);
    nt_assert_frames(nt_sim_rig_send(rig, "000#81.03"), "703#00 083#0081.11.0000000000");
    nt_assert_frames(nt_sim_rig_send(rig, "000#01.03"), "183#00000000 283#0000.0000.0000.0000");
    nt_assert_frames(move(rig, BUTTON(7), 1), "183#00004000");
    nt_assert_frames(move(rig, BUTTON(7), 0), "183#00000000");

    nt_assert_frames(move(rig, 0, 1), "");
    nt_assert_contains(nt_sim_rig_send(rig, "603#22.0118.05.FA000000"), "583#6001180500000000");
    nt_assert_frames(nt_sim_rig_wait(rig, 249), "");
    nt_assert_frames(nt_sim_rig_wait(rig, 2), "283#FF6F.0000.0000.0000");
}

static const struct {
    gint64 zone;
    gint64 offset;
    double volts;
    guint16 word;
} positions[] = {
    {0, 0, 2.5, 0x0000},      {0, 0, 5, 0x7FFF},        {0, 0, 0, 0x8000},
    {0x1000, 0, 2.8, 0x0000}, {0x1000, 0, 2.2, 0x0000}, {0x1000, 0, 1.25, 0xD000},
    {0, 0x8000, 0, 0x0000},   {0, 0x8000, 5, 0xFFFF},
};

NT_TEST_EACH(an_axis_reads_by_its_voltage_neutral_zone_and_offset, positions)
{
    g_autoptr(NtSimRig) rig = new_at_rest();

    nt_sim_rig_write(rig, AT(0x5401, 2), positions[_i].zone);
    nt_sim_rig_write(rig, AT(0x6431, 2), positions[_i].offset);
    nt_sim_rig_drive(rig, 1, positions[_i].volts / 5);
    ck_assert_uint_eq((guint16)nt_sim_rig_read(rig, AT(0x6401, 2)), positions[_i].word);
}

NT_TEST(a_button_must_be_held_for_its_debounce_time)
{
    g_autoptr(NtSimRig) rig = new_started();

    nt_sim_rig_drive(rig, BUTTON(1), 1);
    nt_assert_frames(nt_sim_rig_wait(rig, 35), "");
    nt_assert_frames(move(rig, BUTTON(1), 0), "");
    nt_sim_rig_drive(rig, BUTTON(1), 1);
    nt_assert_frames(nt_sim_rig_wait(rig, 40), "");
    nt_assert_frames(nt_sim_rig_wait(rig, 11), "183#00000100");

    nt_sim_rig_write(rig, AT(0x5003, 17), 0);
    nt_sim_rig_drive(rig, BUTTON(1), 0);
    nt_assert_frames(nt_sim_rig_wait(rig, 10), "183#00000000");
}

NT_TEST(edges_are_those_of_the_value_after_its_polarity)
{
    g_autoptr(NtSimRig) rig = new_started();

    nt_sim_rig_write(rig, AT(0x6006, 3), 0);
    nt_sim_rig_write(rig, AT(0x6002, 3), 0x01);
    nt_sim_rig_write(rig, AT(0x6007, 3), 0x01);
    nt_assert_frames(move(rig, BUTTON(1), 1), "");
    nt_assert_frames(move(rig, BUTTON(1), 0), "183#00000100");

    nt_sim_rig_write(rig, AT(0x6008, 3), 0x01);
    nt_sim_rig_write(rig, AT(0x6005, 0), 0);
    nt_assert_frames(move(rig, BUTTON(1), 1), "");
}

NT_TEST(it_stores_and_restores_only_when_pre_operational)
{
    g_autoptr(NtSimRig) rig = new_started();

    ck_assert_uint_eq(nt_sim_rig_try_write(rig, AT(0x1010, 1), 0x65766173),
                      NT_SDO_ABORT_DEVICE_STATE);
    ck_assert_uint_eq(nt_sim_rig_try_write(rig, AT(0x1011, 1), 0x64616F6C),
                      NT_SDO_ABORT_DEVICE_STATE);
    nt_sim_rig_send(rig, "000#80.03");
    ck_assert_uint_eq(nt_sim_rig_try_write(rig, AT(0x1010, 1), 1), NT_SDO_ABORT_CANNOT_STORE);
    nt_sim_rig_write(rig, AT(0x1010, 1), 0x65766173);
    ck_assert_int_eq(nt_sim_rig_read(rig, AT(0x1010, 1)), 1);
}

NT_TEST(an_enabled_pdo_can_be_remapped_with_dummies_and_sent_on_request)
{
    g_autoptr(NtSimRig) rig = new_started();

    nt_sim_rig_write(rig, AT(0x1800, 2), 253);
    nt_sim_rig_write(rig, AT(0x1A00, 0), 0);
    nt_sim_rig_write(rig, AT(0x1A00, 1), 0x00060010);
    nt_sim_rig_write(rig, AT(0x1A00, 2), 0x10020020);
    nt_sim_rig_write(rig, AT(0x1A00, 0), 3);
    nt_assert_frames(move(rig, BUTTON(2), 1), "");
    nt_assert_frames(nt_sim_rig_send(rig, "183#R"), "183#0000.00000080.02");
}

NT_TEST(a_lost_master_gives_the_emergency_the_status_and_the_error_values)
{
    g_autoptr(NtSimRig) rig = new_started();

    nt_sim_rig_write(rig, AT(0x100C, 0), 100);
    nt_sim_rig_write(rig, AT(0x100D, 0), 2);
    nt_sim_rig_write(rig, AT(0x6207, 1), 0x08);
    nt_sim_rig_send(rig, "203#07 703#R");
    ck_assert_int_eq(nt_sim_rig_read(rig, AT(0x6200, 1)), 0x07);
    nt_assert_frames(nt_sim_rig_wait(rig, 201), "083#3081.11.0000000000");
    ck_assert_int_eq(nt_sim_rig_read(rig, AT(0x1002, 0)), 0x40000000);
    ck_assert_int_eq(nt_sim_rig_read(rig, AT(0x6200, 1)), 0x08);
}

NT_TEST(a_cable_break_names_its_axes_in_byte_4)
{
    g_autoptr(NtSimRig) rig = new_started();

    nt_sim_device_set_fault(rig->device, "cable-break-y", TRUE);
    nt_assert_frames(nt_sim_rig_wait(rig, 1), "083#2031.81.00.82.000000");
    nt_sim_device_set_input(rig->device, 3, &(NtStimulus){.waveform = NT_WAVEFORM_OPEN_WIRE});
    nt_assert_contains(nt_sim_rig_wait(rig, 1), "083#203181008A000000");
    ck_assert_int_eq(nt_sim_rig_read(rig, AT(0x6401, 4)), 0);
    nt_sim_rig_drive(rig, 3, 0.5);
    nt_sim_rig_wait(rig, 1);
    nt_sim_device_set_fault(rig->device, "cable-break-y", FALSE);
    nt_assert_frames(nt_sim_rig_wait(rig, 1), "083#0000.00.0000000000");
}
