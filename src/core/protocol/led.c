#include "core/protocol/led.h"

#include "core/base/error.h"
#include "core/protocol/emcy.h"

#include <glib/gi18n-lib.h>

#define LSS_MEANING N_("The device is detecting the bit rate, or is being set up by LSS.")

/* A cycle is `flashes` times lit for `lit_ms`, as long apart, and dark for `dark_ms` at its end. */
static const struct {
    const char *token;
    const char *label;
    int flashes;
    int lit_ms;
    int dark_ms;
} patterns[] = {
    [NT_LED_OFF] = {"off", NC_("LED", "Off"), 0, 0, 0},
    [NT_LED_ON] = {"on", NC_("LED", "On"), 0, 0, 0},
    [NT_LED_FLICKERING] = {"flickering", NC_("LED", "Flickering"), 1, 50, 50},
    [NT_LED_BLINKING] = {"blinking", NC_("LED", "Blinking"), 1, 200, 200},
    [NT_LED_SINGLE_FLASH] = {"single-flash", NC_("LED", "Single flash"), 1, 200, 1000},
    [NT_LED_DOUBLE_FLASH] = {"double-flash", NC_("LED", "Double flash"), 2, 200, 1000},
    [NT_LED_TRIPLE_FLASH] = {"triple-flash", NC_("LED", "Triple flash"), 3, 200, 1000},
    [NT_LED_QUADRUPLE_FLASH] = {"quadruple-flash", NC_("LED", "Quadruple flash"), 4, 200, 1000},
};

static const char *const run_meanings[G_N_ELEMENTS(patterns)] = {
    [NT_LED_OFF] = N_("The device has no power, or is resetting."),
    [NT_LED_ON] = N_("The device is operational: it sends and takes PDOs."),
    [NT_LED_FLICKERING] = LSS_MEANING,
    [NT_LED_BLINKING] = N_("The device is pre-operational: it can be set up, but sends no PDOs."),
    [NT_LED_SINGLE_FLASH] = N_("The device is stopped: it answers neither SDOs nor PDOs."),
    [NT_LED_TRIPLE_FLASH] = N_("Software is being downloaded to the device."),
};

static const char *const error_meanings[G_N_ELEMENTS(patterns)] = {
    [NT_LED_OFF] = N_("The device has no communication error."),
    [NT_LED_ON] = N_("The device’s CAN controller is bus-off."),
    [NT_LED_FLICKERING] = LSS_MEANING,
    [NT_LED_BLINKING] = N_("The device’s configuration is not valid."),
    [NT_LED_SINGLE_FLASH] = N_("The device’s CAN error counters have reached the warning limit."),
    [NT_LED_DOUBLE_FLASH] = N_("The device has missed a heartbeat or a guarding request."),
    [NT_LED_TRIPLE_FLASH] = N_("The device has not received SYNC in time."),
    [NT_LED_QUADRUPLE_FLASH] = N_("The device has not received an expected PDO in time."),
};

static const struct {
    NtLedFaults fault;
    NtLedPattern pattern;
} gravest_first[] = {
    {NT_LED_FAULT_BUS_OFF, NT_LED_ON},
    {NT_LED_FAULT_EVENT_TIMER, NT_LED_QUADRUPLE_FLASH},
    {NT_LED_FAULT_SYNC, NT_LED_TRIPLE_FLASH},
    {NT_LED_FAULT_ERROR_CONTROL, NT_LED_DOUBLE_FLASH},
    {NT_LED_FAULT_WARNING_LIMIT, NT_LED_SINGLE_FLASH},
    {NT_LED_FAULT_CONFIGURATION, NT_LED_BLINKING},
};

typedef struct {
    gboolean lit;
    gint64 until_us;
} Phase;

static Phase find_phase(NtLedPattern pattern, gint64 time_us)
{
    if (patterns[pattern].flashes == 0)
        return (Phase){pattern == NT_LED_ON, NT_NEVER};

    gint64 step_us = patterns[pattern].lit_ms * G_TIME_SPAN_MILLISECOND;
    gint64 flashing_us = (2 * patterns[pattern].flashes - 1) * step_us;
    gint64 cycle_us = flashing_us + patterns[pattern].dark_ms * G_TIME_SPAN_MILLISECOND;
    gint64 at_us = (time_us % cycle_us + cycle_us) % cycle_us;

    if (at_us >= flashing_us)
        return (Phase){FALSE, time_us + cycle_us - at_us};
    return (Phase){at_us / step_us % 2 == 0, time_us + step_us - at_us % step_us};
}

gboolean nt_led_is_lit(NtLedPattern pattern, gint64 time_us)
{
    return find_phase(pattern, time_us).lit;
}

gint64 nt_led_next_change(NtLedPattern pattern, gint64 time_us)
{
    return find_phase(pattern, time_us).until_us;
}

const char *nt_led_pattern_token(NtLedPattern pattern)
{
    return patterns[pattern].token;
}

gboolean nt_led_pattern_parse(const char *token, NtLedPattern *pattern, GError **error)
{
    for (gsize i = 0; i < G_N_ELEMENTS(patterns); i++) {
        if (g_ascii_strcasecmp(token, patterns[i].token) == 0) {
            *pattern = (NtLedPattern)i;
            return TRUE;
        }
    }
    g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX,
                _("“%s” is not an LED pattern: write off, on, flickering, blinking, single-flash, "
                  "double-flash, triple-flash or quadruple-flash"),
                token);
    return FALSE;
}

const char *nt_led_pattern_describe(NtLedPattern pattern)
{
    return g_dpgettext2(GETTEXT_PACKAGE, "LED", patterns[pattern].label);
}

NtLedFaults nt_led_faults_from_emcy(guint16 code)
{
    switch (code) {
    case NT_EMCY_CODE_ERROR_PASSIVE:
        return NT_LED_FAULT_WARNING_LIMIT;
    case NT_EMCY_CODE_ERROR_CONTROL:
        return NT_LED_FAULT_ERROR_CONTROL;
    case NT_EMCY_CODE_RPDO_TIMEOUT:
        return NT_LED_FAULT_EVENT_TIMER;
    default:
        return 0;
    }
}

const char *nt_led_run_meaning(NtLedPattern pattern)
{
    return run_meanings[pattern] != NULL ? _(run_meanings[pattern]) : NULL;
}

const char *nt_led_error_meaning(NtLedPattern pattern)
{
    return _(error_meanings[pattern]);
}

static NtLed run_led(NtLedPattern pattern)
{
    return (NtLed){pattern, nt_led_run_meaning(pattern)};
}

NtLed nt_led_infer_run(NtNmtState state)
{
    switch (state) {
    case NT_NMT_OPERATIONAL:
        return run_led(NT_LED_ON);
    case NT_NMT_PRE_OPERATIONAL:
        return run_led(NT_LED_BLINKING);
    case NT_NMT_STOPPED:
        return run_led(NT_LED_SINGLE_FLASH);
    case NT_NMT_BOOT_UP:
        return run_led(NT_LED_OFF);
    default:
        return (NtLed){NT_LED_OFF, _("The device’s state is not known.")};
    }
}

NtLed nt_led_infer_error(NtLedFaults faults)
{
    for (gsize i = 0; i < G_N_ELEMENTS(gravest_first); i++) {
        NtLedPattern pattern = gravest_first[i].pattern;
        if (faults & gravest_first[i].fault)
            return (NtLed){pattern, nt_led_error_meaning(pattern)};
    }
    return (NtLed){NT_LED_OFF, nt_led_error_meaning(NT_LED_OFF)};
}
