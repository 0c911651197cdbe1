/* The objects through which values enter and leave a layout's blocks, and where an NtBlocks keeps
 * each. Private to this folder. */
#pragma once

#include "core/tuning/layout.h"

typedef enum {
    NT_PORT_VALUE, /* what other blocks read as the source's value */
    NT_PORT_PROCESS_VALUE,
    NT_PORT_STATE,
    NT_PORT_SELECTED_TABLE,
} NtPortKind;

typedef struct {
    NtAddress address;
    NtSource block;
    NtPortKind kind;
} NtPort;

#define NT_MAX_PORTS (3 + NT_BLOCKS_RECEIVED + 2 + NT_BLOCKS_TABLES + 2 * NT_BLOCKS_LOGIC)

#define NT_PORT_SLOT_BITS 7
G_STATIC_ASSERT(NT_MAX_PORTS < 1 << NT_PORT_SLOT_BITS);

typedef struct {
    NtPort ports[NT_MAX_PORTS]; /* in dictionary order */
    guint count;
    /* A hash table of positions from 1, since a what-if looks up millions of samples. */
    guint8 slots[1 << NT_PORT_SLOT_BITS];
} NtPorts;

void nt_ports_init(NtPorts *self, const NtLayout *layout);
/* NULL where the object is no port. */
const NtPort *nt_ports_find(const NtPorts *self, NtAddress address);

/* Whether its value comes from outside the blocks. */
gboolean nt_port_is_input(const NtPort *port);
/* Returns FALSE where the value is not available. */
gboolean nt_port_read(const NtPort *port, const NtBlocks *blocks, double *raw);
/* Gives an input a value, which must be a number, rounding and saturating it. */
void nt_port_write(const NtPort *port, NtBlocks *blocks, double raw);
