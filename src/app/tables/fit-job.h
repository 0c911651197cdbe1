/* Reads measured points and fits a table to them, away from the GTK thread. */
#pragma once

#include "core/curve/fit.h"
#include "core/curve/sheet.h"

/* It owns all that it points to. */
typedef struct {
    /* The points: a sheet, or else text to read one from, or else a file to read that from. */
    NtSheet *sheet;
    GBytes *bytes;
    char *path;
    char decimal_mark;

    NtCurve curve;
    guint x_series; /* both are suggested anew where they are past the sheet's last */
    guint y_series;
    guint max_points;
    int y_decimals;

    /* One of these is the result. The bytes and the sheet are filled in as far as it got. */
    NtFit *fit;
    GError *error;
} NtFitJob;

void nt_fit_job_free(NtFitJob *self);

/* Gets the job, and must free it. */
typedef void (*NtFitJobDone)(gpointer data, NtFitJob *job);

/* Takes the job. Once it is cancelled, `done` is not called. */
void nt_fit_job_start(NtFitJob *self, GCancellable *cancellable, NtFitJobDone done, gpointer data);
