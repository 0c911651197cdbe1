/* The inputs and outputs of an I/O module, line by line, from the [Channels] and [Pins] sections of
 * its profile (docs/profile-channels.md). Immutable, counted by reference, and safe to share
 * between threads. Numbers are raw; nt_datasheet_describe() gives a field's unit and named values.
 */
#pragma once

#include "blocks/trigger.h"
#include "core/dictionary/datasheet.h"

/* Of each kind. Further ones are left out. */
#define NT_IO_MAX_CHANNELS 2048
#define NT_IO_PIN_SIZE 32

typedef enum {
    NT_IO_DIGITAL_INPUT,
    NT_IO_DIGITAL_OUTPUT,
    NT_IO_ANALOG_INPUT,
    NT_IO_AXIS, /* an analog input of a joystick, which rests at its centre */
    NT_IO_ANALOG_OUTPUT,
    NT_IO_PWM_OUTPUT,
    NT_IO_N_KINDS,
} NtIoKind;

/* A channel has NT_IO_VALUE, and may lack any other. */
typedef enum {
    NT_IO_VALUE,  /* the duty of a PWM output */
    NT_IO_ENABLE, /* of the events of all inputs of this kind; reads as 0 or 1 */

    NT_IO_POLARITY,
    NT_IO_FILTER, /* a digital input is filtered; a digital output takes what is written */
    NT_IO_DEBOUNCE,
    NT_IO_ANY_EDGE,
    NT_IO_RISING_EDGE,
    NT_IO_FALLING_EDGE,

    NT_IO_SENSOR_TYPE,
    NT_IO_NEUTRAL_ZONE,
    NT_IO_OFFSET,
    NT_IO_TRIGGERS, /* NtTriggers */
    NT_IO_UPPER_LIMIT,
    NT_IO_LOWER_LIMIT,
    NT_IO_DELTA,
    NT_IO_FALL,
    NT_IO_RISE,

    NT_IO_PERIOD,
    NT_IO_ERROR_MODE, /* 0 keeps the output as it is, anything else takes the error value */
    NT_IO_ERROR_VALUE,
    NT_IO_N_PARTS,
} NtIoPart;

#define NT_IO_WHOLE (-1)

typedef struct {
    const NtEntry *entry; /* NULL where the channel lacks this part */
    int bit;              /* or NT_IO_WHOLE */
} NtIoField;

typedef struct {
    const NtDatasheet *datasheet;
    NtIoKind kind;
    char label[NT_LABEL_SIZE];
    char pin[NT_IO_PIN_SIZE]; /* such as "13" or "CN5 2"; empty where it is not known */
    NtIoField fields[NT_IO_N_PARTS];

    /* The range of an input's readings or an output's values, for a scale to draw. */
    double low;
    double high;

    /* When an analog input or an axis is sent. */
    NtTriggerRule rule;
    gboolean upper_inclusive;
    gboolean rule_assumed; /* the rule is not from this device's manual */
    guint8 triggers;       /* the NtTriggers that it has */
    gint64 enabled_value;  /* the only value of NT_IO_ENABLE that enables, or 0 for any but 0 */
} NtIoChannel;

typedef struct NtIo NtIo;

/* Has no channels for a device that is no I/O module. Fails where the profile has a mistake. */
NtIo *nt_io_new(NtDatasheet *datasheet, GError **error);
NtIo *nt_io_ref(NtIo *self);
void nt_io_unref(NtIo *self);

gboolean nt_io_is_empty(const NtIo *self);
/* They live as long as `self`. */
const NtIoChannel *nt_io_get_channels(const NtIo *self, NtIoKind kind, guint *n_channels);

/* For people: "Digital inputs", and "Rising edge". */
const char *nt_io_kind_label(NtIoKind kind);
const char *nt_io_part_label(NtIoKind kind, NtIoPart part);
gboolean nt_io_kind_is_output(NtIoKind kind);

/* 0 where the channel lacks the part. */
NtAddress nt_io_channel_get_address(const NtIoChannel *self, NtIoPart part);
/* The channel's own bit or number. FALSE where it lacks the part, or the value is not known. */
gboolean nt_io_channel_get(const NtIoChannel *self, NtIoPart part, const NtValueSource *values,
                           double *raw);
/* The value to give the part's entry so that it reads as `raw`, with the other channels' bits as
 * they are in `values`. Fails where those are not known, or `raw` does not fit. */
NtValue *nt_io_channel_new_value(const NtIoChannel *self, NtIoPart part,
                                 const NtValueSource *values, double raw, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtIo, nt_io_unref)
