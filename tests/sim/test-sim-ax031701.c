/* The simulated AX031701 at work. Expected values are from its manual, UMAX031701. */
#include "core/dictionary/library.h"
#include "sim/rig.h"

#define START "000#017F"
#define ALL_CLEAR "0FF#0000.00.0000000000"
#define TOO_LOW "0FF#01F0.01.0140000000"
#define TOO_HIGH "0FF#01F0.01.0120000000"

/* Without TPDO 1, so that only what a test is about is heard. */
static NtSimRig *quiet_rig_new(void)
{
    NtSimRig *rig = nt_sim_rig_new("ax031701@127");

    nt_sim_rig_write(rig, 0x180005, 0);
    return rig;
}

static void drive(NtSimRig *rig, double level)
{
    NtStimulus stimulus = {NT_WAVEFORM_CONSTANT, .level = level};

    ck_assert(nt_sim_device_set_input(rig->device, 0, &stimulus));
}

NT_TEST(its_eds_has_no_problems)
{
    g_autoptr(NtDatasheet) datasheet = nt_library_load(nt_library_get_default(), "ax031701", NULL);
    guint n_problems = 0;

    nt_eds_get_problems(nt_datasheet_get_eds(datasheet), &n_problems);
    ck_assert_uint_eq(n_problems, 0);
}

NT_TEST(it_leaves_the_factory_silent_and_without_a_name)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new("ax031701@127");

    ck_assert_int_eq(nt_sim_rig_read(rig, 0x100000), 0xE01F0194);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x101801), 0x55);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x101802), 0xAA031701);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x102001), 0x31052016);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x502000), 24);
    nt_assert_frames(nt_sim_rig_send(rig, "67F#40.0810.00.00000000"), "5FF#80.0810.00.00000206");
    nt_assert_frames(nt_sim_rig_wait(rig, 60000), "");
}

NT_TEST(tpdo_1_comes_every_100_ms_and_not_on_a_change)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new("ax031701@127");

    drive(rig, 0.5);
    nt_sim_rig_write(rig, 0x180301, 0x400004FF);
    nt_sim_rig_wait(rig, 1);
    nt_assert_frames(nt_sim_rig_send(rig, START " 1FF#R"), "1FF#C409.0000");
    drive(rig, 0.2);
    nt_assert_frames(nt_sim_rig_wait(rig, 99), "");
    nt_assert_frames(nt_sim_rig_wait(rig, 101), "1FF#E803.0000 1FF#E803.0000");
}

NT_TEST(tpdo_4_has_supply_and_temperature_as_floats)
{
    g_autoptr(NtSimRig) rig = quiet_rig_new();

    nt_sim_rig_poke(rig, 0x502000, 12);
    nt_sim_rig_write(rig, 0x180305, 100);
    nt_sim_rig_write(rig, 0x180301, 0x400004FF);
    nt_sim_rig_wait(rig, 1);
    nt_assert_frames(nt_sim_rig_send(rig, START), "4FF#00004041.00002042");
}

NT_TEST(its_input_moves_by_itself_within_the_scaling_range)
{
    g_autoptr(NtSimRig) rig = quiet_rig_new();
    gint64 least = G_MAXINT64;
    gint64 most = 0;

    for (guint i = 0; i < 100; i++) {
        gint64 value = nt_sim_rig_read(rig, 0x710001);
        least = MIN(least, value);
        most = MAX(most, value);
        nt_sim_rig_wait(rig, 100);
    }
    ck_assert(least >= 500 && least < 1000);
    ck_assert(most <= 4500 && most > 4000);
}

NT_TEST(its_input_is_described_by_the_sensor_that_is_set)
{
    g_autoptr(NtSimRig) rig = quiet_rig_new();
    NtSimInput input;

    ck_assert(nt_sim_device_get_input(rig->device, 0, &input));
    ck_assert_str_eq(input.quantity.unit, "V");
    ck_assert_double_eq_tol(nt_quantity_from_raw(&input.quantity, input.high), 5, 1e-9);
    nt_sim_rig_write(rig, 0x611001, 50);
    ck_assert(nt_sim_device_get_input(rig->device, 0, &input));
    ck_assert_str_eq(input.quantity.unit, "mA");
    ck_assert_double_eq_tol(nt_quantity_from_raw(&input.quantity, input.high), 20, 1e-9);
    ck_assert(nt_sim_device_get_input(rig->device, 2, &input));
    ck_assert_str_eq(input.quantity.unit, "°C");
    ck_assert(!nt_sim_device_get_input(rig->device, 3, &input));
}

NT_TEST(a_frequency_input_reads_rpm_and_hertz)
{
    g_autoptr(NtSimRig) rig = quiet_rig_new();

    nt_sim_rig_write(rig, 0x611001, 60);
    nt_sim_rig_write(rig, 0x210101, 2);
    drive(rig, 0.75);
    nt_sim_rig_wait(rig, 1);
    ck_assert_int_eq((guint16)nt_sim_rig_read(rig, 0x710001), 45000);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x710002), 150);
}

NT_TEST(the_filter_is_stepped_every_millisecond_however_seldom_it_is_read)
{
    g_autoptr(NtSimRig) rig = quiet_rig_new();

    drive(rig, 0.2);
    nt_sim_rig_write(rig, 0x61A001, 1);
    nt_sim_rig_wait(rig, 1000);
    drive(rig, 0.4);
    nt_sim_rig_wait(rig, 10);
    /* 2000 - 1000 × 0.9^10 */
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x710001), 1651);
}

NT_TEST(scaling_tables_and_logic_follow_the_input_and_a_received_value)
{
    g_autoptr(NtSimRig) rig = quiet_rig_new();

    nt_sim_rig_write(rig, 0x712101, 0);
    nt_sim_rig_write(rig, 0x712301, 1000);
    nt_sim_rig_write(rig, 0x301000, 2);
    nt_sim_rig_write(rig, 0x301100, 1);
    nt_sim_rig_write(rig, 0x303000, 1);
    nt_sim_rig_write(rig, 0x303100, 1);
    nt_sim_rig_write(rig, 0x400001, 1);
    nt_sim_rig_poke(rig, 0x710001, 1500);

    /* By default, function A holds while received value 3 equals constant 3, which is 25. */
    nt_sim_rig_send(rig, START " 27F#2003.0000.1900.0000");
    nt_sim_rig_wait(rig, 1);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x713001), 250);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x301700), 25);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x401001), 1);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x402001), 250);

    nt_sim_rig_write(rig, 0x501003, 26);
    nt_sim_rig_wait(rig, 1);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x401001), 3);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x402001), 800);
}

NT_TEST(an_open_wire_is_reported_after_the_delay_and_listed_while_it_lasts)
{
    g_autoptr(NtSimRig) rig = quiet_rig_new();

    ck_assert(nt_sim_device_set_fault(rig->device, "open-wire", TRUE));
    nt_assert_frames(nt_sim_rig_wait(rig, 990), "");
    nt_assert_frames(nt_sim_rig_wait(rig, 60), TOO_LOW);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x100100), 1);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x100301), 0x4001F001);

    ck_assert(nt_sim_device_set_fault(rig->device, "open-wire", FALSE));
    nt_assert_frames(nt_sim_rig_wait(rig, 50), ALL_CLEAR);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x100300), 0);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x100301), 0);
}

NT_TEST(an_overload_ends_only_past_the_hysteresis)
{
    g_autoptr(NtSimRig) rig = quiet_rig_new();

    nt_sim_rig_poke(rig, 0x710001, 4801);
    nt_assert_frames(nt_sim_rig_wait(rig, 1050), TOO_HIGH);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x100301), 0x2001F001);
    nt_sim_rig_poke(rig, 0x710001, 4701);
    nt_assert_frames(nt_sim_rig_wait(rig, 1000), "");
    nt_sim_rig_poke(rig, 0x710001, 4700);
    nt_assert_frames(nt_sim_rig_wait(rig, 50), ALL_CLEAR);
}

NT_TEST(a_fault_that_is_over_before_anyone_looks_is_still_reported)
{
    g_autoptr(NtSimRig) rig = quiet_rig_new();
    const NtStimulus swing = {NT_WAVEFORM_SINE, .level = 0.9, .amplitude = 0.2, .period_ms = 40};

    nt_sim_rig_write(rig, 0x211201, 0);
    ck_assert(nt_sim_device_set_input(rig->device, 0, &swing));
    nt_assert_frames(nt_sim_rig_wait(rig, 50), TOO_HIGH " " ALL_CLEAR " " TOO_HIGH);
}

NT_TEST(an_input_fault_brings_the_state_of_1029h_sub_3)
{
    g_autoptr(NtSimRig) rig = quiet_rig_new();

    nt_sim_rig_write(rig, 0x102903, 2);
    nt_sim_rig_send(rig, START);
    ck_assert(nt_sim_device_set_fault(rig->device, "over-range", TRUE));
    nt_assert_frames(nt_sim_rig_wait(rig, 1050), TOO_HIGH);
    nt_assert_frames(nt_sim_rig_send(rig, "77F#R"), "77F#04");
}

NT_TEST(an_rpdo_is_awaited_from_the_start_and_reacts_by_1029h_sub_1)
{
    g_autoptr(NtSimRig) rig = quiet_rig_new();

    nt_sim_rig_write(rig, 0x140005, 200);
    nt_sim_rig_write(rig, 0x102901, 0);
    nt_assert_frames(nt_sim_rig_wait(rig, 1000), "");
    nt_assert_frames(nt_sim_rig_send(rig, START " 27F#00"), "");
    nt_assert_frames(nt_sim_rig_wait(rig, 200), "0FF#0081.01.0000000000");
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x100301), 0x00008100);
    nt_assert_frames(nt_sim_rig_send(rig, "77F#R"), "77F#7F");
}

NT_TEST(life_guarding_has_its_own_code)
{
    g_autoptr(NtSimRig) rig = quiet_rig_new();

    nt_sim_rig_write(rig, 0x100C00, 100);
    nt_sim_rig_write(rig, 0x100D00, 2);
    nt_sim_rig_send(rig, "77F#R");
    nt_assert_frames(nt_sim_rig_wait(rig, 200), "0FF#3081.01.0010000000");
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x100301), 0x10008130);
}

NT_TEST(the_list_has_the_four_newest_errors_and_closes_up_when_one_ends)
{
    g_autoptr(NtSimRig) rig = quiet_rig_new();

    nt_sim_rig_poke(rig, 0x710001, 0);
    nt_sim_rig_wait(rig, 1050);
    for (guint node = 1; node <= 4; node++)
        nt_sim_rig_write(rig, NT_ADDRESS(0x1016, node), node << 16 | node * 100);
    nt_sim_rig_send(rig, "701#05 702#05 703#05 704#05");
    nt_assert_frames(nt_sim_rig_wait(rig, 100), "0FF#3081.01.0180000000");
    nt_sim_rig_wait(rig, 300);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x100300), 4);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x100304), 0x80018130);

    nt_assert_frames(nt_sim_rig_send(rig, "703#05"), "0FF#0000.01.0000000000");
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x100300), 3);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x100301), 0x80048130);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x100302), 0x80028130);

    nt_sim_rig_write(rig, 0x100300, 0);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x100301), 0);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x100100), 1);
}

NT_TEST(it_starts_by_itself_with_5555h_and_its_stored_sensor)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new("ax031701@127");

    drive(rig, 0.5);
    nt_sim_rig_write(rig, 0x555500, 1);
    nt_sim_rig_write(rig, 0x611001, 10000);
    nt_sim_rig_write(rig, 0x101001, 0x65766173);
    nt_assert_frames(nt_sim_rig_send(rig, "000#817F"), "77F#00 1FF#F401.E803");
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x210201), 1);
}

NT_TEST(it_maps_whole_objects_only)
{
    g_autoptr(NtSimRig) rig = quiet_rig_new();

    ck_assert_uint_eq(nt_sim_rig_try_write(rig, 0x1A0101, 0x30170008), 0x06040041);
    ck_assert_uint_eq(nt_sim_rig_try_write(rig, 0x1A0101, 0x60200101), 0x06040041);
    nt_sim_rig_write(rig, 0x1A0101, 0x60200108);
    nt_sim_rig_write(rig, 0x1A0102, 0x30170010);
}
