/* How an input's field value becomes its process value, for given settings. The arithmetic is that
 * of blocks/scaling.h and blocks/gain.h. All numbers are raw. */
#pragma once

#include "blocks/gain.h"
#include "core/tuning/layout.h"

typedef enum {
    NT_SCALE_NONE, /* the input lacks the objects, or their values are not known */
    NT_SCALE_POINTS,
    NT_SCALE_GAIN,
} NtScaleKind;

/* A plain struct with nothing to free. */
typedef struct {
    NtScaleKind kind;
    NtQuantity field_quantity;
    NtQuantity process_quantity;
    /* What the input measures, as far as the profile and the EDS tell; low < high. */
    double field_low;
    double field_high;
    gboolean field_is_whole;

    double field[2]; /* for NT_SCALE_POINTS */
    double process[2];
    NtGain gain;          /* for NT_SCALE_GAIN */
    double factor_weight; /* what one count of the field value is to the factor */

    gboolean process_is_whole;
    NtRange process_limits; /* where it is whole */
} NtInputScale;

/* An input that has both kinds of object is scaled by its points. */
void nt_input_scale_load(NtInputScale *self, const NtLayout *layout, guint input,
                         const NtValueSource *values);

/* The process value as the device gives it, rounded and saturated. Not for NT_SCALE_NONE. */
double nt_input_scale_apply(const NtInputScale *self, double field_value);
