/* Control sources: how one block names and reads the output of another. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Not a device's own numbering, which differs between models. */
typedef enum {
    NT_SOURCE_NONE,
    NT_SOURCE_RECEIVED,
    NT_SOURCE_INPUT,
    NT_SOURCE_CONSTANT,
    NT_SOURCE_TABLE,
    NT_SOURCE_LOGIC,
    NT_SOURCE_SUPPLY,
    NT_SOURCE_TEMPERATURE,
} NtSourceKind;

#define NT_SOURCE_KINDS (NT_SOURCE_TEMPERATURE + 1)

typedef struct {
    NtSourceKind kind;
    uint8_t number; /* from 1 */
} NtSource;

typedef enum {
    NT_READING_VALID,
    NT_READING_FAULTY, /* has a value, but it stems from an input with a fault */
    NT_READING_ABSENT, /* not available; the value is 0 */
} NtReadingStatus;

/* A raw value. A float holds every 16-bit value and every constant exactly. */
typedef struct {
    NtReadingStatus status;
    float value;
} NtReading;

/* A source's two scaling values, raw. */
typedef struct {
    int32_t low;
    int32_t high;
} NtRange;

static inline bool nt_source_equal(NtSource a, NtSource b)
{
    return a.kind == b.kind && (a.kind == NT_SOURCE_NONE || a.number == b.number);
}

/* An analog value read as a switch: on from `high`, off from `low`, unchanged between. */
static inline bool nt_range_switch(NtRange range, int32_t value, bool was_on)
{
    return value >= range.high || (was_on && value > range.low);
}
