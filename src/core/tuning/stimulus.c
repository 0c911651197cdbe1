#include "core/tuning/stimulus.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Far enough past the range to reach any legal end of the span. */
#define OVERRANGE 1.1
#define STEP_LEVELS 5
#define MILLIHZ_PER_HZ 1000
#define DECI_RPM_PER_HZ 600

const char *nt_waveform_label(NtWaveform waveform)
{
    switch (waveform) {
    case NT_WAVEFORM_SINE:
        return _("Sine");
    case NT_WAVEFORM_RAMP:
        return _("Ramp");
    case NT_WAVEFORM_STEPS:
        return _("Steps");
    case NT_WAVEFORM_NOISE:
        return _("Noise");
    case NT_WAVEFORM_OPEN_WIRE:
        return _("Open wire");
    default:
        return _("Constant");
    }
}

/* Evenly spread from -1 to 1, by the SplitMix64 mixing function. */
static double noise_at(guint64 time_ms)
{
    guint64 bits = (time_ms + 1) * 0x9E3779B97F4A7C15U;

    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBU;
    return (double)(bits >> 32) / G_MAXUINT32 * 2 - 1;
}

/* From -1 to 1. */
static double shape_at(const NtStimulus *stimulus, guint64 time_ms)
{
    guint32 period_ms = MAX(stimulus->period_ms, 1);
    guint64 into_ms = time_ms % period_ms;
    double phase = (double)into_ms / period_ms;
    guint64 level = into_ms * STEP_LEVELS / period_ms;

    switch (stimulus->waveform) {
    case NT_WAVEFORM_SINE:
        return sin(2 * G_PI * phase);
    case NT_WAVEFORM_RAMP:
        return 1 - 4 * fabs(phase - 0.5);
    case NT_WAVEFORM_STEPS:
        return 2.0 * (double)level / (STEP_LEVELS - 1) - 1;
    case NT_WAVEFORM_NOISE:
        return noise_at(time_ms);
    default:
        return 0;
    }
}

double nt_stimulus_value(const NtStimulus *stimulus, guint64 time_ms)
{
    if (stimulus->waveform == NT_WAVEFORM_OPEN_WIRE)
        return 0;
    return fmin(fmax(stimulus->level + stimulus->amplitude * shape_at(stimulus, time_ms), 0),
                OVERRANGE);
}

static guint32 to_millihz(double hz)
{
    return (guint32)fmin(round(hz * MILLIHZ_PER_HZ), G_MAXUINT32);
}

NtPin nt_stimulus_step(const NtStimulus *stimulus, NtStimulusState *state,
                       const NtInputConfig *input)
{
    NtMeasure measure = nt_sensor_measure(&input->sensor);
    double signal = nt_stimulus_value(stimulus, state->time_ms++);
    double field_value = signal * nt_measure_defaults(measure)->full_scale;
    NtPin pin = {.level = NT_LEVEL_OPEN};

    if (stimulus->waveform == NT_WAVEFORM_OPEN_WIRE)
        return pin;

    switch (measure) {
    case NT_MEASURE_FREQUENCY:
        pin.frequency_millihz = to_millihz(field_value);
        break;
    case NT_MEASURE_RPM:
        pin.frequency_millihz =
            to_millihz(field_value * input->sensor.pulses_per_revolution / DECI_RPM_PER_HZ);
        break;
    case NT_MEASURE_PWM:
        pin.frequency_millihz = to_millihz(NT_STIMULUS_PWM_HZ);
        pin.duty_permille = (guint16)lround(fmin(signal, 1) * 1000);
        break;
    case NT_MEASURE_PULSE_COUNT:
    case NT_MEASURE_TIME_WINDOW:
    case NT_MEASURE_PULSE_WINDOW:
        state->pulse_fraction += signal * NT_STIMULUS_PULSES_PER_S / 1000;
        pin.pulses = (guint16)state->pulse_fraction;
        state->pulse_fraction -= pin.pulses;
        break;
    case NT_MEASURE_DIGITAL:
        /* The switch is wired to whichever side the resistor does not pull to. */
        pin.level =
            (signal >= 0.5) == (input->digital.pull == NT_PULL_UP) ? NT_LEVEL_LOW : NT_LEVEL_HIGH;
        break;
    default:
        pin.analog = (gint32)lround(field_value);
    }
    return pin;
}
