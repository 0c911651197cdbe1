/* A server's SYNC consumer and, where 1005h asks for one, producer. */
#pragma once

#include "core/can/frame.h"

typedef struct NtSimServer NtSimServer;

/* In 1005h. */
#define NT_SYNC_PRODUCE 0x40000000u

typedef struct {
    guint32 cob_id;
    gint64 period_us; /* 0 unless it produces */
    gint64 due_us;
    guint8 overflow; /* 0 if the frames have no counter */
    guint8 counter;
} NtSimSync;

/* Reads 1005h, 1006h and 1019h. */
void nt_sim_sync_configure(NtSimServer *server);

gboolean nt_sim_sync_listens(const NtSimServer *server, const NtFrame *frame);
void nt_sim_sync_receive(NtSimServer *server, const NtFrame *frame);
gint64 nt_sim_sync_advance(NtSimServer *server);
