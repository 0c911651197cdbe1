/* The indicator patterns of CiA 303-3, and the faults that an error LED tells apart. */
#pragma once

#include "core/protocol/nmt.h"

typedef enum {
    NT_LED_OFF,
    NT_LED_ON,
    NT_LED_FLICKERING, /* 50 ms on, 50 ms off */
    NT_LED_BLINKING,   /* 200 ms on, 200 ms off */
    /* Flashes of 200 ms, 200 ms apart, then a second of darkness. */
    NT_LED_SINGLE_FLASH,
    NT_LED_DOUBLE_FLASH,
    NT_LED_TRIPLE_FLASH,
    NT_LED_QUADRUPLE_FLASH,
} NtLedPattern;

/* Every pattern starts lit at time 0. */
gboolean nt_led_is_lit(NtLedPattern pattern, gint64 time_us);
/* The next time after that at which it changes, or NT_NEVER. */
gint64 nt_led_next_change(NtLedPattern pattern, gint64 time_us);

/* "off", "on", "flickering", "blinking", "single-flash" … "quadruple-flash", in any language. */
const char *nt_led_pattern_token(NtLedPattern pattern);
gboolean nt_led_pattern_parse(const char *token, NtLedPattern *pattern, GError **error);
/* Translated, such as "Double flash". */
const char *nt_led_pattern_describe(NtLedPattern pattern);

/* What the error LED can show, from the least grave to the gravest. */
typedef enum {
    NT_LED_FAULT_CONFIGURATION = 1 << 0,
    NT_LED_FAULT_WARNING_LIMIT = 1 << 1,
    NT_LED_FAULT_ERROR_CONTROL = 1 << 2, /* a heartbeat or guarding event */
    NT_LED_FAULT_SYNC = 1 << 3,
    NT_LED_FAULT_EVENT_TIMER = 1 << 4,
    NT_LED_FAULT_BUS_OFF = 1 << 5,
} NtLedFaults;

/* What an active EMCY code implies: 0 for most, as the LED shows faults of communication only. */
NtLedFaults nt_led_faults_from_emcy(guint16 code);
