/* The device's end of LSS, and the node ID and bit rate that it governs. */
#pragma once

#include "core/protocol/lss.h"

typedef struct NtSimServer NtSimServer;

typedef struct {
    guint8 node_id;
    guint32 bit_rate; /* 0 until the device has been on a bus that has one */
} NtSimLssValues;

typedef struct {
    NtSimLssValues stored;
    NtSimLssValues pending;
    guint32 bit_rate;       /* in use; the node ID in use is the server's */
    gint64 silent_until_us; /* the end of a change of bit rate */

    NtLssState state;
    guint8 expected;         /* the command that continues a selection or identification, or 0 */
    NtLssPart fastscan_part; /* that the device compares next */
    gboolean is_barred;      /* by the device's switches */
} NtSimLss;

/* A reset of the node goes back to the stored values. One of communication takes on the pending
 * node ID, and returns whether that has restored the factory's values. */
void nt_sim_lss_reset_node(NtSimServer *server);
gboolean nt_sim_lss_reset_communication(NtSimServer *server);

/* Whether the device hears, and is heard, at that time on a wire of that bit rate. It comes set up
 * for the first rate that it meets. A wire without one (0) suits every device. */
gboolean nt_sim_lss_is_in_tune(NtSimServer *server, guint32 bit_rate, gint64 time_us);

gboolean nt_sim_lss_listens(const NtSimServer *server, const NtFrame *frame);
void nt_sim_lss_receive(NtSimServer *server, const NtFrame *frame);
