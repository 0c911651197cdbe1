/* When an analog input of CiA 401 asks for its PDO to be sent. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* The bits of object 6421h. Changes count from the value that was last sent. */
typedef enum {
    NT_TRIGGER_ABOVE = 1 << 0,
    NT_TRIGGER_BELOW = 1 << 1,
    NT_TRIGGER_DELTA = 1 << 2,
    NT_TRIGGER_FALL = 1 << 3,
    NT_TRIGGER_RISE = 1 << 4,
} NtTriggers;

#define NT_TRIGGER_LIMITS (NT_TRIGGER_ABOVE | NT_TRIGGER_BELOW)
#define NT_TRIGGER_CHANGES (NT_TRIGGER_DELTA | NT_TRIGGER_FALL | NT_TRIGGER_RISE)

/* How the selected triggers combine. Where no limit or no change is selected, none is needed. */
typedef enum {
    NT_TRIGGER_ONE_LIMIT_AND_CHANGE, /* (above XOR below) AND a change */
    NT_TRIGGER_LIMIT_AND_CHANGE,     /* (above OR below) AND a change */
    NT_TRIGGER_ANY,
} NtTriggerRule;

typedef struct {
    NtTriggerRule rule;
    bool upper_inclusive; /* a value at the upper limit counts as above it */
    bool enabled;
    uint8_t selected; /* NtTriggers */
    int32_t upper;
    int32_t lower;
    int32_t delta;
    int32_t fall;
    int32_t rise;
} NtTriggerConfig;

typedef enum {
    NT_TRIGGER_FIRES,
    NT_TRIGGER_DISABLED,
    NT_TRIGGER_NONE_SELECTED,
    NT_TRIGGER_UNCHANGED,
    NT_TRIGGER_WITHIN_LIMITS,
    NT_TRIGGER_PAST_BOTH_LIMITS, /* which cancel each other */
    NT_TRIGGER_SMALL_CHANGE,
    NT_TRIGGER_NONE_HOLDS,
} NtTriggerOutcome;

/* The selected triggers that hold, as NtTriggers. */
uint8_t nt_trigger_test(const NtTriggerConfig *config, int32_t sent, int32_t value);
NtTriggerOutcome nt_trigger_judge(const NtTriggerConfig *config, int32_t sent, int32_t value);
