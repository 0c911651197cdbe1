#include "blocks/joystick.h"
#include "blocks/port.h"
#include "blocks/trigger.h"
#include "support/test.h"

#define FIRST_THREE (NT_TRIGGER_LIMITS | NT_TRIGGER_DELTA)

/* The DAT 7016's guide: (at or above the upper limit XOR below the lower) AND delta. */
static const struct {
    int32_t upper;
    int32_t lower;
    int32_t sent;
    int32_t value;
    NtTriggerOutcome outcome;
} exclusive[] = {
    {100, -100, 0, 100, NT_TRIGGER_FIRES},
    {100, -100, 0, 99, NT_TRIGGER_WITHIN_LIMITS},
    {100, -100, 0, -100, NT_TRIGGER_WITHIN_LIMITS},
    {100, -100, 0, -101, NT_TRIGGER_FIRES},
    {100, -100, 100, 110, NT_TRIGGER_SMALL_CHANGE},
    {100, -100, 100, 111, NT_TRIGGER_FIRES},
    {-100, 100, 500, 0, NT_TRIGGER_PAST_BOTH_LIMITS},
    {0, 0, 0, -11, NT_TRIGGER_FIRES},
    {0, 0, -11, 0, NT_TRIGGER_FIRES},
};

NT_TEST_EACH(exactly_one_limit_and_the_delta_must_hold, exclusive)
{
    NtTriggerConfig config = {
        .rule = NT_TRIGGER_ONE_LIMIT_AND_CHANGE,
        .upper_inclusive = true,
        .enabled = true,
        .selected = FIRST_THREE,
        .upper = exclusive[_i].upper,
        .lower = exclusive[_i].lower,
        .delta = 10,
    };

    ck_assert_int_eq(nt_trigger_judge(&config, exclusive[_i].sent, exclusive[_i].value),
                     exclusive[_i].outcome);
}

/* Sections 8.8.3 to 8.8.8 of the ChipF40's manual. */
static const struct {
    uint8_t selected;
    int32_t sent;
    int32_t value;
    NtTriggerOutcome outcome;
} both[] = {
    {0x04, 0x1000, 0x10A0, NT_TRIGGER_SMALL_CHANGE},
    {0x04, 0x1000, 0x10C0, NT_TRIGGER_FIRES},
    {0x05, 0x0000, 0x2000, NT_TRIGGER_WITHIN_LIMITS},
    {0x05, 0x0000, 0x2020, NT_TRIGGER_FIRES},
    {0x05, 0x2020, 0x2040, NT_TRIGGER_SMALL_CHANGE},
    {0x01, 0x2020, 0x2040, NT_TRIGGER_FIRES},
    {0x01, 0x2020, 0x2020, NT_TRIGGER_UNCHANGED},
    {0x07, 0x3000, 0x1800, NT_TRIGGER_WITHIN_LIMITS},
    {0x07, 0x3000, 0x0FE0, NT_TRIGGER_FIRES},
    {0x00, 0x0000, 0x7000, NT_TRIGGER_NONE_SELECTED},
};

NT_TEST_EACH(a_selected_limit_and_a_selected_delta_must_both_hold, both)
{
    NtTriggerConfig config = {
        .rule = NT_TRIGGER_LIMIT_AND_CHANGE,
        .enabled = true,
        .selected = both[_i].selected,
        .upper = 0x2000,
        .lower = 0x1000,
        .delta = 0xA0,
    };

    ck_assert_int_eq(nt_trigger_judge(&config, both[_i].sent, both[_i].value), both[_i].outcome);
}

NT_TEST(under_the_rule_of_the_co4013_each_trigger_fires_alone)
{
    NtTriggerConfig config = {NT_TRIGGER_ANY, false, true, 0x1F, 1000, -1000, 500, 20, 50};

    ck_assert_uint_eq(nt_trigger_test(&config, 1000, 1001), NT_TRIGGER_ABOVE);
    ck_assert_uint_eq(nt_trigger_test(&config, -1000, -1001), NT_TRIGGER_BELOW);
    ck_assert_uint_eq(nt_trigger_test(&config, 0, -21), NT_TRIGGER_FALL);
    ck_assert_uint_eq(nt_trigger_test(&config, 0, 501), NT_TRIGGER_DELTA | NT_TRIGGER_RISE);
    ck_assert_int_eq(nt_trigger_judge(&config, 0, 51), NT_TRIGGER_FIRES);
    ck_assert_int_eq(nt_trigger_judge(&config, 0, 50), NT_TRIGGER_NONE_HOLDS);
    ck_assert_int_eq(nt_trigger_judge(&config, INT32_MAX, INT32_MIN), NT_TRIGGER_FIRES);
    config.enabled = false;
    ck_assert_int_eq(nt_trigger_judge(&config, 0, 51), NT_TRIGGER_DISABLED);
}

/* Objects 5401h and 6431h in the MCB-402's manual. */
static const struct {
    NtJoystickConfig config;
    int32_t reading;
    int32_t value;
    int32_t back;
} axes[] = {
    {{0x1000, 0}, 0x1000, 0, 0},           {{0x1000, 0}, -0x1000, 0, 0},
    {{0x1000, 0}, 0x1001, 1, 0x1001},      {{0x1000, 0}, -0x1001, -1, -0x1001},
    {{0x1000, 0}, 0x7FFF, 0x6FFF, 0x7FFF}, {{0, 0x8000}, -0x8000, 0, -0x8000},
    {{0, 0x8000}, 0x7FFF, 0xFFFF, 0x7FFF}, {{0x1000, 0x8000}, 5, 0x8000, 0},
    {{0, INT32_MAX}, 5, INT32_MAX, 0},
};

NT_TEST_EACH(an_axis_loses_its_neutral_zone_and_gains_its_offset, axes)
{
    ck_assert_int_eq(nt_joystick_value(&axes[_i].config, axes[_i].reading), axes[_i].value);
    ck_assert_int_eq(nt_joystick_reading(&axes[_i].config, axes[_i].value), axes[_i].back);
}

NT_TEST(edge_masks_choose_the_changes_that_count)
{
    NtInputPort port = {0x1, true, .any_edge = 0x1, .rising_edge = 0x2, .falling_edge = 0x4};

    ck_assert_uint_eq(nt_input_port_read(&port, 0x3), 0x2);
    ck_assert_uint_eq(nt_input_port_events(&port, 0x0, 0xF), 0x3);
    ck_assert_uint_eq(nt_input_port_events(&port, 0xF, 0x0), 0x5);
    ck_assert_uint_eq(nt_input_port_events(&port, 0xF, 0xF), 0);
    port.events_enabled = false;
    ck_assert_uint_eq(nt_input_port_events(&port, 0x0, 0xF), 0);
}

/* The error is that of table 30 in the ChipF40's manual. */
NT_TEST(outputs_obey_polarity_filter_and_error_mode)
{
    NtOutputPort port = {.polarity = 0x1, .filter = 0x7, .error_mode = 0x3, .error_value = 0x1};

    ck_assert_uint_eq(nt_output_port_write(&port, 0x8, 0x3), 0xA);
    ck_assert_uint_eq(nt_output_port_fail(&port, 0x6), 0x5);
}

NT_TEST(a_duty_of_4000h_is_a_quarter_of_the_period)
{
    ck_assert_uint_eq(nt_pwm_pulse_width(1000, 0x4000), 250);
    ck_assert_uint_eq(nt_pwm_pulse_width(1000, 0), 0);
    ck_assert_uint_eq(nt_pwm_pulse_width(UINT16_MAX, 0xFFFF), UINT16_MAX);
}
