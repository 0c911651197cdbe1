/* Sections and tables are those of the manual L-1062e_9. */
#include "core/protocol/sdo.h"
#include "sim/rig.h"

#define AT NT_ADDRESS
/* Longer than the inhibit time. */
#define SETTLE_MS 100
#define ADC_STEP (1.0 / 1024)

static NtSimRig *new_still(const char *device)
{
    NtSimRig *rig = nt_sim_rig_new(device);

    nt_sim_rig_drive_all(rig, 0);
    return rig;
}

static NtSimRig *new_started(const char *device)
{
    NtSimRig *rig = new_still(device);

    nt_sim_rig_send(rig, "000#01.00");
    nt_sim_rig_wait(rig, SETTLE_MS);
    return rig;
}

static const char *move(NtSimRig *rig, guint position, double level)
{
    nt_sim_rig_drive(rig, position, level);
    return nt_sim_rig_wait(rig, SETTLE_MS);
}

static gboolean has(NtSimRig *rig, NtAddress address)
{
    return nt_dictionary_find(nt_sim_device_get_dictionary(rig->device), address) != NULL;
}

NT_TEST(it_boots_starts_and_is_guarded_as_in_chapter_5)
{
    g_autoptr(NtSimRig) rig = new_still("chipf40@0x49");

    nt_assert_frames(nt_sim_rig_send(rig, "000#81.49"), "749#00");
    nt_assert_frames(nt_sim_rig_send(rig, "000#01.49"), "1C9#0000 2C9#0000.0000");
    nt_assert_frames(nt_sim_rig_send(rig, "749#R 749#R"), "749#05 749#85");
    nt_assert_frames(nt_sim_rig_send(rig, "000#80.00 749#R"), "749#7F");
}

/* Tables 6, 8, 11 and 12. */
static const struct {
    guint lines;
    guint analog;
    const char *frames;
} configurations[] = {
    {14, 2, "1C0#0000 2C0#00000000"},
    {8, 8, "1C0#00 2C0#0000000000000000 3C0#0000000000000000"},
    {16, 0, "1C0#0000"},
    {8, 0, "1C0#00"},
    {16, 8, "1C0#0000 2C0#0000000000000000 3C0#0000000000000000"},
    {24, 0, "1C0#000000"},
    {16, 4, "1C0#0000 2C0#0000000000000000"},
};

NT_TEST_EACH(writing_2000h_brings_that_configuration_s_inputs_and_pdos, configurations)
{
    static const char *const devices[] = {"chipf40@64", "chipf40-3301002@64", "chipf40-v3@64"};

    for (guint i = 0; i < G_N_ELEMENTS(devices); i++) {
        g_autoptr(NtSimRig) rig = nt_sim_rig_new(devices[i]);
        gboolean is_v3 = i == 2;
        guint n_inputs = configurations[_i].lines + configurations[_i].analog + (is_v3 ? 4 : 0);
        NtSimInput input;

        nt_sim_rig_write(rig, AT(0x2000, 0), _i);
        ck_assert(nt_sim_device_get_input(rig->device, n_inputs - 1, &input));
        ck_assert(!nt_sim_device_get_input(rig->device, n_inputs, &input));
        nt_sim_rig_drive_all(rig, 0);
        nt_sim_rig_wait(rig, SETTLE_MS);
        nt_assert_frames(nt_sim_rig_send(rig, "000#01.40"), configurations[_i].frames);
        ck_assert_int_eq(nt_sim_rig_read(rig, AT(0x1018, 2)), i == 1 ? 3301002 : 0x217);
        ck_assert_int_eq(has(rig, AT(0x6500, 1)), !is_v3);
    }
}

NT_TEST(writing_2000h_resets_the_settings_and_outlasts_a_restore)
{
    g_autoptr(NtSimRig) rig = new_still("chipf40@64");

    nt_sim_rig_write(rig, AT(0x1017, 0), 50);
    nt_sim_rig_write(rig, AT(0x2001, 2), 1000);
    nt_sim_rig_write(rig, AT(0x1010, 1), 0x65766173);
    nt_assert_contains(nt_sim_rig_wait(rig, 60), "740#7F");
    ck_assert_uint_eq(nt_sim_rig_try_write(rig, AT(0x2000, 0), 7), NT_SDO_ABORT_TOO_HIGH);
    nt_sim_rig_write(rig, AT(0x2000, 0), 5);
    nt_assert_frames(nt_sim_rig_wait(rig, 200), "");
    ck_assert(!has(rig, AT(0x6200, 1)));

    nt_sim_rig_write(rig, AT(0x1011, 1), 0x64616F6C);
    nt_assert_frames(nt_sim_rig_send(rig, "000#81.40"), "740#00");
    ck_assert_int_eq(nt_sim_rig_read(rig, AT(0x2000, 0)), 5);
    ck_assert_int_eq(nt_sim_rig_read(rig, AT(0x2001, 2)), 1000);
    ck_assert_int_eq(nt_sim_rig_read(rig, AT(0x1017, 0)), 0);
}

NT_TEST(the_frames_of_table_24_make_it_start_the_network_from_its_next_reset)
{
    g_autoptr(NtSimRig) rig = new_still("chipf40@64");

    nt_assert_frames(nt_sim_rig_send(rig, "640#2F.0120.01.01000000"), "5C0#60.0120.01.00000000");
    nt_assert_frames(nt_sim_rig_send(rig, "640#2B.0120.02.E8030000"), "5C0#60.0120.02.00000000");
    nt_assert_frames(nt_sim_rig_wait(rig, 2000), "");
    nt_assert_frames(nt_sim_rig_send(rig, "000#81.40"), "740#00");
    nt_assert_frames(nt_sim_rig_wait(rig, 999), "");
    nt_assert_frames(nt_sim_rig_wait(rig, 2), "000#0100 1C0#0000 2C0#0000.0000");

    nt_assert_frames(nt_sim_rig_send(rig, "640#2F.0120.01.00000000"), "5C0#60.0120.01.00000000");
    nt_sim_rig_send(rig, "000#81.40");
    nt_assert_frames(nt_sim_rig_wait(rig, 2000), "");
}

NT_TEST(with_stored_settings_it_takes_one_and_a_half_seconds_to_boot)
{
    g_autoptr(NtSimRig) rig = new_still("chipf40-v3@64");

    nt_sim_rig_write(rig, AT(0x6426, 1), 0x200);
    nt_assert_frames(nt_sim_rig_send(rig, "640#23.1010.01.73617665"), "5C0#60.1010.01.00000000");
    nt_assert_frames(nt_sim_rig_send(rig, "000#81.40 640#40.0010.00.00000000"), "");
    nt_assert_frames(nt_sim_rig_wait(rig, 1499), "");
    nt_assert_frames(nt_sim_rig_wait(rig, 2), "740#00");
    ck_assert_int_eq(nt_sim_rig_read(rig, AT(0x6426, 1)), 0x200);

    nt_assert_frames(nt_sim_rig_send(rig, "640#23.1110.01.6C6F6164"), "5C0#60.1110.01.00000000");
    nt_assert_frames(nt_sim_rig_send(rig, "000#81.40"), "740#00");
    ck_assert_int_eq(nt_sim_rig_read(rig, AT(0x6426, 1)), 0xA0);
}

NT_TEST(an_analog_value_is_ten_bits_aligned_left)
{
    g_autoptr(NtSimRig) rig = new_still("chipf40@64");

    nt_sim_rig_drive(rig, 0, 0.728 / 5);
    nt_sim_rig_drive(rig, 1, 1.1);
    nt_assert_frames(nt_sim_rig_send(rig, "000#01.40"), "1C0#0000 2C0#A012.E07F");
}

NT_TEST(by_default_it_sends_after_more_than_five_digits_once_events_are_on)
{
    g_autoptr(NtSimRig) rig = new_started("chipf40@64");

    nt_assert_frames(move(rig, 0, 0.5), "");
    nt_sim_rig_drive(rig, 0, 0);
    nt_sim_rig_write(rig, AT(0x6423, 0), 1);
    nt_assert_frames(move(rig, 0, 5 * ADC_STEP), "");
    nt_assert_frames(move(rig, 0, 6 * ADC_STEP), "2C0#C000.0000");
    ck_assert_int_eq(nt_sim_rig_read(rig, AT(0x6422, 1)), 0x01);
    ck_assert_int_eq(nt_sim_rig_read(rig, AT(0x6422, 1)), 0);
}

NT_TEST(the_example_of_section_8_8_6_needs_the_limit_and_the_delta)
{
    g_autoptr(NtSimRig) rig = new_started("chipf40@64");

    nt_sim_rig_write(rig, AT(0x6421, 1), 0x05);
    nt_sim_rig_write(rig, AT(0x6424, 1), 0x2000);
    nt_sim_rig_write(rig, AT(0x6423, 0), 1);
    nt_assert_frames(move(rig, 0, 256 * ADC_STEP), "");
    nt_assert_frames(move(rig, 0, 257 * ADC_STEP), "2C0#2020.0000");
    nt_assert_frames(move(rig, 0, 262 * ADC_STEP), "");
    nt_assert_frames(move(rig, 0, 263 * ADC_STEP), "2C0#E020.0000");
    ck_assert_uint_ne(nt_sim_rig_try_write(rig, AT(0x6421, 1), 0x08), 0);
}

NT_TEST(a_digital_input_is_sent_on_either_edge)
{
    g_autoptr(NtSimRig) rig = new_started("chipf40@64");

    nt_assert_frames(move(rig, 2 + 13, 1), "1C0#0020");
    nt_assert_frames(move(rig, 2 + 13, 0), "1C0#0000");
}

NT_TEST(inputs_2_and_3_can_be_mapped_as_in_table_20)
{
    g_autoptr(NtSimRig) rig = new_still("chipf40-5@64");

    nt_sim_rig_write(rig, AT(0x1800, 1), 0x800001C0);
    nt_sim_rig_write(rig, AT(0x1A00, 0), 0);
    nt_sim_rig_write(rig, AT(0x1A00, 1), 0x60000208);
    nt_sim_rig_write(rig, AT(0x1A00, 2), 0x60000308);
    nt_sim_rig_write(rig, AT(0x1A00, 0), 2);
    nt_sim_rig_write(rig, AT(0x1800, 1), 501);
    move(rig, 8, 1);
    move(rig, 17, 1);
    nt_assert_frames(nt_sim_rig_send(rig, "000#01.40"), "1F5#0102");
}

static const struct {
    const char *device;
    NtAddress behaviour;
} versions[] = {{"chipf40@64", AT(0x1029, 1)}, {"chipf40-v3@64", AT(0x67FE, 1)}};

/* The life time of section 5.6, and the outputs of table 30. */
NT_TEST_EACH(outputs_take_their_error_values_only_if_the_state_changes, versions)
{
    for (int keeps_state = 0; keeps_state <= 1; keeps_state++) {
        g_autoptr(NtSimRig) rig = new_started(versions[_i].device);

        nt_sim_rig_write(rig, versions[_i].behaviour, keeps_state);
        nt_sim_rig_write(rig, AT(0x100C, 0), 1000);
        nt_sim_rig_write(rig, AT(0x100D, 0), 3);
        nt_sim_rig_write(rig, AT(0x6206, 1), 0x03);
        nt_sim_rig_write(rig, AT(0x6207, 1), 0x01);
        nt_sim_rig_send(rig, "240#06 740#R");
        nt_assert_frames(nt_sim_rig_wait(rig, 2999), "");
        nt_assert_frames(nt_sim_rig_wait(rig, 2), "0C0#3081.11.0000000000");
        ck_assert_int_eq(nt_sim_rig_read(rig, AT(0x6200, 1)), keeps_state ? 0x06 : 0x05);
    }
}

NT_TEST(stopping_it_gives_the_pwm_outputs_of_table_31)
{
    g_autoptr(NtSimRig) rig = new_started("chipf40@64");

    nt_sim_rig_write(rig, AT(0x6544, 1), 0x4000);
    nt_sim_rig_write(rig, AT(0x6544, 2), 0x4000);
    nt_sim_rig_write(rig, AT(0x6543, 2), 1);
    nt_sim_rig_send(rig, "440#FFFF.FFFF.0000.0000 000#02.40 000#80.40");
    ck_assert_int_eq(nt_sim_rig_read(rig, AT(0x6500, 1)), 0xFFFF);
    ck_assert_int_eq(nt_sim_rig_read(rig, AT(0x6500, 2)), 0x4000);
    ck_assert_uint_eq(nt_sim_rig_try_write(rig, AT(0x6510, 1), 42), NT_SDO_ABORT_TOO_LOW);
    nt_sim_rig_write(rig, AT(0x6510, 1), 43);
}

NT_TEST(its_emergencies_are_those_of_section_8_10)
{
    g_autoptr(NtSimRig) rig = new_started("chipf40@64");

    nt_assert_frames(nt_sim_rig_send(rig, "440#00"), "0C0#1082.11.0000000000");
    nt_sim_rig_send(rig, "000#81.40");
    nt_sim_rig_write(rig, AT(0x1016, 1), 0x00050064);
    nt_sim_rig_send(rig, "705#05");
    nt_assert_frames(nt_sim_rig_wait(rig, 101), "0C0#3081.11.0500000000");
    nt_assert_frames(nt_sim_rig_send(rig, "705#05"), "0C0#0000.00.0000000000");

    nt_sim_device_set_fault(rig->device, "message-lost", TRUE);
    nt_assert_frames(nt_sim_rig_wait(rig, 1), "0C0#1081.11.0000000000");
    nt_sim_device_set_fault(rig->device, "error-passive", TRUE);
    nt_assert_frames(nt_sim_rig_wait(rig, 1), "0C0#2081.11.0000000000");
}

NT_TEST(only_a_reset_ends_a_stack_overrun)
{
    g_autoptr(NtSimRig) rig = new_started("chipf40@64");

    nt_sim_rig_write(rig, AT(0x6206, 1), 0xFF);
    nt_sim_device_set_fault(rig->device, "stack-overrun", TRUE);
    nt_assert_frames(nt_sim_rig_wait(rig, 1), "0C0#0261.81.0000000000");
    nt_sim_device_set_fault(rig->device, "stack-overrun", FALSE);
    nt_sim_rig_write(rig, AT(0x6200, 1), 0xFF);
    ck_assert_int_eq(nt_sim_rig_read(rig, AT(0x6200, 1)), 0);
    nt_assert_frames(nt_sim_rig_send(rig, "000#81.40"), "740#00");
    ck_assert_int_eq(nt_sim_rig_read(rig, AT(0x1001, 0)), 0);
}

NT_TEST(a_new_node_id_resets_the_dictionary)
{
    g_autoptr(NtSimRig) rig = new_still("chipf40@64");

    nt_sim_rig_write(rig, AT(0x2000, 0), 6);
    nt_sim_rig_write(rig, AT(0x6426, 4), 0x200);
    nt_sim_rig_send(rig, "7E5#0401000000000000 7E5#1110000000000000 7E5#0400000000000000");
    nt_assert_contains(nt_sim_rig_send(rig, "000#82.00"), "710#00");
    rig->node_id = 0x10;
    ck_assert_int_eq(nt_sim_rig_read(rig, AT(0x6426, 4)), 0xA0);
    ck_assert_int_eq(nt_sim_rig_read(rig, AT(0x1800, 1)), 0x190);
}
