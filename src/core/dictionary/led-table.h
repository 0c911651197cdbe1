/* A device's LEDs and what their patterns mean, from the [Leds] sections of its profile
 * (docs/profiles.md). Everything here belongs to the profile, and its texts are translated.
 */
#pragma once

#include "core/protocol/led.h"

#define NT_LED_MAX_PARTS 4

typedef enum {
    NT_LED_GREEN,
    NT_LED_RED,
    NT_LED_YELLOW,
    NT_LED_ORANGE,
    NT_LED_BLUE,
    NT_LED_WHITE,
    NT_LED_N_COLOURS,
} NtLedColour;

/* "green", in any language; and the same for people. */
const char *nt_led_colour_token(NtLedColour colour);
const char *nt_led_colour_describe(NtLedColour colour);

typedef struct {
    const char *label;
    const char *note; /* where to find it, or NULL */
    guint colours;    /* bit n is set where it has NtLedColour n */
} NtLedInfo;

/* What one colour of one LED does. */
typedef struct {
    guint led; /* its position in the table */
    NtLedColour colour;
    NtLedPattern pattern;
} NtLedPart;

/* One row of the device's table. */
typedef struct {
    guint led; /* that of the first part */
    NtLedPart parts[NT_LED_MAX_PARTS];
    guint n_parts;        /* 0 for a meaning whose pattern is not known */
    gboolean alternating; /* the parts light by turns, not together */
    const char *meaning;
    gboolean assumed; /* the device's manual does not give this */

    /* What Nodetune infers it from: a state other than NT_NMT_UNKNOWN, a fault, or having none. */
    NtNmtState state;
    NtLedFaults fault;
    gboolean shows_no_fault;
} NtLedRow;

typedef struct {
    const NtLedInfo *leds;
    guint n_leds; /* 0 for a device without any */
    const NtLedRow *rows;
    guint n_rows;
} NtLedTable;

/* What is seen, such as "Run LED: Single flash" or "Run LED: Blinking; Error LED: Blinking, by
 * turns". An LED's colour is named where it has several. */
char *nt_led_table_describe_row(const NtLedTable *self, const NtLedRow *row);

/* The rows (const NtLedRow *) all of whose parts are among those seen. A combination comes first,
 * and takes the place of the rows for its single parts. */
GPtrArray *nt_led_table_look_up(const NtLedTable *self, const NtLedPart *seen, guint n_seen);

typedef struct {
    NtLedPattern pattern;
    const char *meaning; /* a sentence */
} NtLed;

/* What the LEDs should show by what a node has sent, which is to be labelled as inferred. Of the
 * faults that the device can show, the gravest counts. */
NtLed nt_led_table_infer_run(const NtLedTable *self, NtNmtState state);
NtLed nt_led_table_infer_error(const NtLedTable *self, NtLedFaults faults);
