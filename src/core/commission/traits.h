/* How a kind of device does LSS, by its EDS and its profile's [LSS] section (docs/lss.md). */
#pragma once

#include "core/dictionary/datasheet.h"

typedef struct {
    gboolean supported;      /* FALSE only where the device's own EDS says so */
    gboolean global_only;    /* it has no selective switch and no inquiry */
    gboolean short_requests; /* they are sent without their reserved bytes */
    gboolean restarts;       /* by itself, on leaving the configuration state */
    guint switch_delay_ms;
    guint store_timeout_ms;
    guint boot_time_ms;
    const char *note; /* translated, and the datasheet's; or NULL */
} NtLssTraits;

/* Without a datasheet, those of a device that follows CiA 305. */
gboolean nt_lss_traits_read(NtDatasheet *datasheet, NtLssTraits *traits, GError **error);
