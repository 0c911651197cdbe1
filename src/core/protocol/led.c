#include "core/protocol/led.h"

#include "core/base/error.h"
#include "core/protocol/emcy.h"

#include <glib/gi18n-lib.h>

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
