/* Counts the samples of each signal and keeps their extremes, in constant memory. */
#pragma once

#include "core/monitor/monitor.h"

typedef struct NtTally NtTally;

NtTally *nt_tally_new(void);
void nt_tally_free(NtTally *self);

/* An NtMonitorSampleFunc. */
void nt_tally_add(const NtMonitorSample *sample, gpointer tally);

/* Appends the number of frames and a line for each signal, or one JSON object. */
void nt_tally_append(NtTally *self, GString *text, guint64 n_frames, gboolean json, gboolean units);
