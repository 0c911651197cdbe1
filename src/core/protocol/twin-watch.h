/* Finds out that two devices share a node ID, from SDO requests that are answered twice. */
#pragma once

#include "core/protocol/sdo.h"

/* An ID counts as one device's again this long after a single answer, unless a double one follows.
 * That takes more than one request, since replies with the same bytes can merge on the wire. */
#define NT_TWIN_QUIET_US (2 * G_TIME_SPAN_SECOND)

typedef struct NtTwinWatch NtTwinWatch;

NtTwinWatch *nt_twin_watch_new(void);
void nt_twin_watch_free(NtTwinWatch *self);

/* Takes any frame, sent or received, in the order of the wire. */
void nt_twin_watch_receive(NtTwinWatch *self, const NtFrame *frame);
/* Forgets the requests that it has seen, for when frames have been lost. */
void nt_twin_watch_reset(NtTwinWatch *self);

gboolean nt_twin_watch_is_shared(const NtTwinWatch *self, guint8 node_id, gint64 now_us);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtTwinWatch, nt_twin_watch_free)
