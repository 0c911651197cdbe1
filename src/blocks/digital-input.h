/* A switch on a pin: pull resistor, debounce, polarity and latch. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    NT_LEVEL_OPEN,
    NT_LEVEL_LOW,
    NT_LEVEL_HIGH,
} NtLevel;

typedef enum {
    NT_PULL_NONE, /* active high */
    NT_PULL_UP,   /* active low */
    NT_PULL_DOWN, /* active high */
} NtPull;

typedef enum {
    NT_POLARITY_NORMAL,
    NT_POLARITY_INVERSE,
    NT_POLARITY_LATCHED, /* changes each time the pin becomes active */
} NtPolarity;

typedef struct {
    NtPull pull;
    NtPolarity polarity;
    uint16_t debounce_ms;
} NtDigitalConfig;

/* Starts as zeros. */
typedef struct {
    uint16_t changed_ms;
    bool active;
    bool latched;
} NtDigitalState;

/* Advances by 1 ms, and returns whether the input is on. */
bool nt_digital_step(const NtDigitalConfig *config, NtDigitalState *state, NtLevel level);
