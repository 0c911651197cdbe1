/* Compares what a device reports with what the blocks compute from the same settings and inputs. A
 * difference means that the profile assumes something wrongly. Passive: samples and the time go in.
 *
 * An output is judged only once it and all the inputs that it depends on have been seen steady
 * together for a while, and never where it depends on history: time tables, loops and hysteresis.
 */
#pragma once

#include "core/tuning/layout.h"

/* How long everything must be steady together, and how old the last samples may be. */
#define NT_CROSS_CHECK_STEADY_US G_USEC_PER_SEC
#define NT_CROSS_CHECK_STALE_US (5 * (gint64)G_USEC_PER_SEC)

typedef struct NtCrossCheck NtCrossCheck;

typedef struct {
    NtAddress address;
    NtSource block;
    double device; /* both raw */
    double ours;
} NtDisagreement;

/* Judges nothing until it has all of the device's settings. */
NtCrossCheck *nt_cross_check_new(NtLayout *layout);
void nt_cross_check_free(NtCrossCheck *self);

/* The settings that the device holds. Forgets all samples, so call it only when they change. */
void nt_cross_check_load(NtCrossCheck *self, const NtValueSource *values);
/* A raw sample of a block's input or output. Other objects are ignored. */
void nt_cross_check_observe(NtCrossCheck *self, NtAddress address, double raw, gint64 time_us);
/* The outputs that differ now, as NtDisagreement in dictionary order. */
GArray *nt_cross_check_list(const NtCrossCheck *self, gint64 now_us);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtCrossCheck, nt_cross_check_free)
