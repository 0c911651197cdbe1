/* One input or output of a device's blocks, as the tuner follows it. */
#pragma once

#include "core/config/config.h"
#include "core/signal/signal.h"
#include "core/tuning/preview.h"

typedef struct {
    NtAddress address;
    NtSource block;
    gboolean is_input;

    /* What is wanted of it now. */
    gboolean traced;
    gboolean previewed;
    guint wanted_poll_ms;

    guint poll_id;
    guint poll_ms;
    gint64 seen_us;     /* the time of the last sample that was taken from the node */
    NtSignal *computed; /* made when it is first previewed */
    gboolean is_in_what_if;
} NtTunerChannel;

/* An array of NtTunerChannel, inputs first. */
GArray *nt_tuner_channels_new(const NtLayout *layout, const NtPreview *preview);

/* Decides what to trace, preview and poll. `is_node` is FALSE for a file. */
void nt_tuner_channels_plan(GArray *channels, const NtLayout *layout, const NtPreview *preview,
                            NtConfig *config, NtSource focus, gboolean is_node);
