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
