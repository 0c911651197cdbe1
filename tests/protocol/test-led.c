#include "core/protocol/led.h"
#include "protocol/frame-script.h"
#include "support/test.h"

/* One cycle of CiA 303-3, in milliseconds lit and dark by turns. */
static const struct {
    const char *token;
    int phases_ms[9];
} cycles[] = {
    {"flickering", {50, 50}},
    {"blinking", {200, 200}},
    {"single-flash", {200, 1000}},
    {"double-flash", {200, 200, 200, 1000}},
    {"triple-flash", {200, 200, 200, 200, 200, 1000}},
    {"quadruple-flash", {200, 200, 200, 200, 200, 200, 200, 1000}},
};

NT_TEST_EACH(a_pattern_keeps_the_standards_timing, cycles)
{
    NtLedPattern pattern;
    gint64 time_us = 0;

    ck_assert(nt_led_pattern_parse(cycles[_i].token, &pattern, NULL));
    ck_assert_str_eq(nt_led_pattern_token(pattern), cycles[_i].token);
    for (int round = 0; round < 3; round++) {
        for (int i = 0; cycles[_i].phases_ms[i] != 0; i++) {
            gint64 end_us = time_us + cycles[_i].phases_ms[i] * NT_MS;

            ck_assert_int_eq(nt_led_is_lit(pattern, time_us), i % 2 == 0);
            ck_assert_int_eq(nt_led_is_lit(pattern, end_us - 1), i % 2 == 0);
            ck_assert_int_eq(nt_led_next_change(pattern, time_us + 1), end_us);
            time_us = end_us;
        }
    }
}

NT_TEST(a_steady_led_never_changes)
{
    ck_assert(nt_led_is_lit(NT_LED_ON, 12345));
    ck_assert(!nt_led_is_lit(NT_LED_OFF, 12345));
    ck_assert_int_eq(nt_led_next_change(NT_LED_ON, 12345), NT_NEVER);
}

NT_TEST(an_unknown_pattern_is_refused_with_the_choices)
{
    g_autoptr(GError) error = NULL;
    NtLedPattern pattern;

    ck_assert(!nt_led_pattern_parse("strobe", &pattern, &error));
    nt_assert_contains(error->message, "double-flash");
}

/* Tables 28 and 29 of the CANopen ChipF40's manual. */
NT_TEST(the_run_led_follows_the_nmt_state)
{
    ck_assert_int_eq(nt_led_infer_run(NT_NMT_OPERATIONAL).pattern, NT_LED_ON);
    ck_assert_int_eq(nt_led_infer_run(NT_NMT_PRE_OPERATIONAL).pattern, NT_LED_BLINKING);
    ck_assert_str_eq(nt_led_pattern_describe(nt_led_infer_run(NT_NMT_STOPPED).pattern),
                     "Single flash");
    nt_assert_contains(nt_led_infer_run(NT_NMT_STOPPED).meaning, "stopped");
    nt_assert_contains(nt_led_infer_run(NT_NMT_UNKNOWN).meaning, "not known");
    ck_assert_ptr_null(nt_led_run_meaning(NT_LED_QUADRUPLE_FLASH));
}

NT_TEST(the_error_led_shows_the_gravest_fault_of_communication)
{
    NtLedFaults passive = nt_led_faults_from_emcy(0x8120);
    NtLedFaults guarding = nt_led_faults_from_emcy(0x8130);

    ck_assert_int_eq(nt_led_infer_error(nt_led_faults_from_emcy(0x5030)).pattern, NT_LED_OFF);
    ck_assert_int_eq(nt_led_infer_error(passive).pattern, NT_LED_SINGLE_FLASH);
    ck_assert_int_eq(nt_led_infer_error(passive | guarding).pattern, NT_LED_DOUBLE_FLASH);
    ck_assert_int_eq(nt_led_infer_error(guarding | NT_LED_FAULT_BUS_OFF).pattern, NT_LED_ON);
    nt_assert_contains(nt_led_infer_error(guarding).meaning, "heartbeat");
}
