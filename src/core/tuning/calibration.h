/* Two-point calibration of an input: how steady its reading is, and the settings that put its
 * scaling through two readings. */
#pragma once

#include "core/signal/history.h"
#include "core/tuning/input-scale.h"
#include "core/tuning/rules.h"

/* A reading is the mean of the samples of so long. */
#define NT_CALIBRATION_WINDOW_US G_USEC_PER_SEC

/* In the history's raw numbers. */
typedef struct {
    double mean;
    double spread; /* from the least sample to the greatest */
    guint n_samples;
    gboolean steady; /* the spread is small beside the input's range */
} NtAverage;

/* `range` is the width of what the input measures. A value that is sent only on change counts as
 * held. Returns FALSE where there is no sample, or the window has a gap. */
gboolean nt_calibration_average(const NtHistory *history, gint64 now_us, double range,
                                NtAverage *average);

/* In engineering units, not raw. */
typedef struct {
    double field;
    double process;
} NtCalibrationPoint;

/* What a calibration does besides the scaling. */
typedef enum {
    NT_CALIBRATION_FALLS = 1 << 0,          /* the process value falls as the reading rises */
    NT_CALIBRATION_WIDENS_SPAN = 1 << 1,    /* a reading lies outside it */
    NT_CALIBRATION_MOVES_POINT = 1 << 2,    /* along the line, since the device would refuse it */
    NT_CALIBRATION_DROPS_DECIMALS = 1 << 3, /* the process values would not fit otherwise */
} NtCalibrationNotes;

typedef struct {
    struct {
        NtAddress address;
        double raw;
    } settings[7];
    guint n_settings;
    NtCalibrationNotes notes;
    NtInputScale scale; /* with those settings */
    NtRange span;       /* likewise, for a universal input */
} NtCalibration;

/* The points may come in either order. The error says why they give no scaling. */
gboolean nt_calibration_plan(NtCalibration *self, const NtRules *rules, guint input,
                             const NtValueSource *values, const NtCalibrationPoint points[2],
                             GError **error);
