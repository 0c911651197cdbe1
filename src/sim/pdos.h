/* A server's TPDOs and RPDOs at work. */
#pragma once

#include "sim/pdo-rules.h"

typedef struct {
    GArray *all; /* in dictionary order, so RPDOs come first */
} NtSimPdos;

void nt_sim_pdos_init(NtSimServer *server);
void nt_sim_pdos_clear(NtSimServer *server);
/* Reads the parameters and mappings of all, or of the one whose object has changed. */
void nt_sim_pdos_reset(NtSimServer *server);
void nt_sim_pdos_changed(NtSimServer *server, const NtSimPdoObject *object);
/* The server has become operational. */
void nt_sim_pdos_start(NtSimServer *server);
/* An event for the TPDOs that map an object. */
void nt_sim_pdos_trigger(NtSimServer *server, NtAddress address);

gboolean nt_sim_pdos_listen(const NtSimServer *server, const NtFrame *frame);
void nt_sim_pdos_receive(NtSimServer *server, const NtFrame *frame);
/* `counter` is the SYNC's, or 0 if it has none. */
void nt_sim_pdos_sync(NtSimServer *server, guint8 counter);
gint64 nt_sim_pdos_advance(NtSimServer *server);
