/* What a channel's settings do, by the arithmetic of src/blocks. `settings` is a configuration's
 * values or its baseline. Numbers are raw, and those of a digital channel 0 or 1. What returns a
 * gboolean returns FALSE while a setting that it needs is not known.
 */
#pragma once

#include "core/io/carrier.h"

/* The value that an input reports for a reading, after polarity, neutral zone and offset. */
gboolean nt_io_preview_value(const NtIoChannel *channel, const NtValueSource *settings,
                             double reading, double *value);
/* The reverse. With the device's own settings it gives the reading behind a live value, from which
 * edited settings can be previewed; within a neutral zone that is the centre. */
gboolean nt_io_preview_reading(const NtIoChannel *channel, const NtValueSource *settings,
                               double value, double *reading);

/* The limits and deltas of an analog input or an axis, to draw around its value. */
gboolean nt_io_preview_trigger(const NtIoChannel *channel, const NtValueSource *settings,
                               NtTriggerConfig *config);
/* A sentence on how this device combines the triggers of an analog input or an axis. */
const char *nt_io_describe_rule(const NtIoChannel *channel);

typedef enum {
    NT_IO_SENDS,
    NT_IO_SENDS_LATER, /* not for this value, but by its event timer or at a SYNC */
    NT_IO_SILENT,
    NT_IO_UNKNOWN,
} NtIoSending;

typedef struct {
    NtIoSending sending;
    guint8 holding;   /* the selected NtTriggers that hold for an analog input or an axis */
    char reason[256]; /* whole sentences for people */
} NtIoVerdict;

/* Whether an operational device transmits when an input comes to report `value`, and why. `before`
 * is what an analog input last sent, or what a digital one last reported. */
NtIoVerdict nt_io_preview_sending(const NtIoChannel *channel, const NtValueSource *settings,
                                  double before, double value);

/* What an output that is in the state `before` goes to once it is given `value`, after polarity
 * and filter mask; and on an error. */
gboolean nt_io_preview_output(const NtIoChannel *channel, const NtValueSource *settings,
                              double before, double value, double *state);
gboolean nt_io_preview_error(const NtIoChannel *channel, const NtValueSource *settings,
                             double before, double *state);
/* The width of a PWM output's pulses, in the unit of its period. */
gboolean nt_io_preview_pulse(const NtIoChannel *channel, const NtValueSource *settings, double duty,
                             double *width);
