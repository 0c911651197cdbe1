/* Test signals for an input, shared by the simulator and the offline preview. */
#pragma once

#include "blocks/input.h"

#include <glib.h>

/* A counter is driven at this rate by a signal of 1. */
#define NT_STIMULUS_PULSES_PER_S 1000
/* The frequency of the signal on a PWM input. */
#define NT_STIMULUS_PWM_HZ 1000

typedef enum {
    NT_WAVEFORM_CONSTANT,
    NT_WAVEFORM_SINE,
    NT_WAVEFORM_RAMP,  /* up, then down again */
    NT_WAVEFORM_STEPS, /* five levels, rising */
    NT_WAVEFORM_NOISE, /* ignores the period */
    NT_WAVEFORM_OPEN_WIRE,
} NtWaveform;

/* The signal moves between level - amplitude and level + amplitude. Both are fractions of the
 * input's range, which runs from 0 to the `full_scale` of nt_measure_defaults(). */
typedef struct {
    NtWaveform waveform;
    double level;
    double amplitude;
    guint32 period_ms;
} NtStimulus;

/* Starts as zeros. */
typedef struct {
    guint64 time_ms;
    double pulse_fraction;
} NtStimulusState;

/* The waveform's name for people. */
const char *nt_waveform_label(NtWaveform waveform);

/* The signal as a fraction of the range, from 0 to 1.1; 0 for an open wire. It depends on nothing
 * else, noise included. */
double nt_stimulus_value(const NtStimulus *stimulus, guint64 time_ms);

/* What the input's pin sees in the next millisecond. For a digital input, a signal of one half or
 * more closes the switch. */
NtPin nt_stimulus_step(const NtStimulus *stimulus, NtStimulusState *state,
                       const NtInputConfig *input);
