/* A device's heartbeat, guarding and SYNC settings in plain words, and what is wrong with them. */
#pragma once

#include "core/monitor/monitor.h"

/* In 1005h: the device sends the SYNC itself. */
#define NT_SYNC_PRODUCER 0x40000000u

/* An entry of 1016h. It is in use where neither is 0. */
typedef struct {
    guint8 node_id;
    guint16 time_ms;
} NtConsumer;

gboolean nt_address_is_consumer(NtAddress address);
NtConsumer nt_consumer_unpack(guint32 entry);
guint32 nt_consumer_pack(NtConsumer consumer);

typedef struct {
    NtValueSource values;
    guint8 node_id;     /* 0 where a file has none */
    NtMonitor *monitor; /* the network that the device is on, or NULL */
} NtSupervision;

/* Translated sentences about one object, or NULL where there is nothing to say: what its value
 * does, and why that cannot work with the other settings or the other nodes. */
char *nt_supervision_explain(const NtSupervision *self, NtAddress address);
char *nt_supervision_warn(const NtSupervision *self, NtAddress address);
