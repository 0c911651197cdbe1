/* Taking the adapter along to a device's bit rate. Private to this folder. */
#pragma once

#include "core/commission/channel.h"

/* Changes the adapter's rate, or pauses for the user to do it. Returns once frames flow at that
 * rate, but no sooner than `silence_ms` from now. Where the adapter's rate cannot be read, the
 * channel's device has to be in the configuration state, and its answer is the sign. */
gboolean nt_lss_adapter_follow(NtLssChannel *channel, guint32 bit_rate, guint silence_ms,
                               GError **error);
