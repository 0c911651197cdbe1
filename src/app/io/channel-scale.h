/* The user's own name and scale of an analog channel. Its limits and deltas follow the scale. */
#pragma once

#include "app/io/desk.h"

/* What applies to one part of the channel, which is nothing for a part in another unit. */
NtSignalCustom nt_channel_scale_get(NtSubject *subject, const NtIoChannel *channel, NtIoPart part);

/* Asks for the name and scale of `channel`, and offers the scale to all of `channels`. */
void nt_channel_scale_ask(GtkWidget *owner, NtDesk *desk, const NtIoChannel *channel,
                          const NtIoChannel *channels, guint n_channels);
