/* The PDO that carries a channel's value, and the frame that drives outputs through one. */
#pragma once

#include "core/io/channels.h"
#include "core/protocol/pdo.h"

typedef struct {
    guint16 number; /* from 1 */
    guint32 cob_id;
    guint8 transmission;
    guint16 inhibit_time; /* in 100 µs */
    guint16 event_timer_ms;
    NtPdoLayout layout;
} NtIoCarrier;

/* The first enabled TPDO that maps an input, or RPDO that maps an output, by the parameters in
 * `values`. FALSE where there is none. */
gboolean nt_io_find_carrier(const NtIoChannel *channel, const NtValueSource *values,
                            NtIoCarrier *carrier);

/* The RPDO that sets an output to `raw`. It sets all else that it maps too, to what `values` has,
 * and fails where one of those is not known. A node takes it only while it is operational, and
 * with a transmission type up to NT_PDO_SYNC_MAX at the next SYNC. */
gboolean nt_io_make_frame(const NtIoChannel *channel, const NtIoCarrier *carrier,
                          const NtValueSource *values, double raw, NtFrame *frame, GError **error);
