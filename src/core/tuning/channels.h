/* The inputs that are not universal, as a preview runs them: a field value that is sampled or
 * driven by a test signal, and its scaling. Private to this folder. */
#pragma once

#include "core/tuning/input-scale.h"
#include "core/tuning/preview.h"

/* How a channel is set up. */
typedef struct {
    gboolean enabled;
    double sensor[2]; /* its type and range */
    double filter[2]; /* its type and constant */
    NtInputScale scale;
} NtChannelSetup;

typedef struct {
    guint number;
    NtAddress field;   /* the process value, for an input that has nothing else */
    NtAddress process; /* 0 where there is no scaling that gives it */

    NtChannelSetup setup;
    gboolean has_origin;
    NtChannelSetup origin; /* under which it is sampled */

    /* In engineering units, since a raw count may stand for another amount after an edit. */
    double reading; /* NAN where there is none */
} NtChannel;

/* An array of NtChannel, which are plain structs. */
GArray *nt_channels_new(const NtLayout *layout);
/* The channel with this field or process value, or NULL. */
NtChannel *nt_channels_find(const GArray *channels, NtAddress address);

void nt_channel_setup_load(NtChannelSetup *self, const NtLayout *layout, guint number,
                           const NtValueSource *values);

NtFidelity nt_channel_get_fidelity(const NtChannel *self);
/* A raw field value; NAN for none. */
void nt_channel_sample(NtChannel *self, double raw);
/* A fraction of its range. */
void nt_channel_drive(NtChannel *self, double signal);
/* Its field or process value. Returns FALSE where that is not available. */
gboolean nt_channel_read(const NtChannel *self, NtAddress address, double *raw);
