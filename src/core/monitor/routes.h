/* What the nodes have configured each identifier for. */
#pragma once

#include "core/monitor/node-private.h"

#define NT_STANDARD_IDS 2048

typedef struct {
    NtPdoState *pdos; /* linked by `next_on_route`: those that send it, then those that take it */
    NtNode *emcy_node;
    gboolean is_sync;
} NtRoute;

typedef struct {
    NtRoute standard[NT_STANDARD_IDS];
    GHashTable *extended; /* of NtRoute, by identifier */
    guint32 sync_cob_id;  /* the one that nodes with synchronous TPDOs wait for */
} NtRoutes;

void nt_routes_init(NtRoutes *self);
void nt_routes_clear(NtRoutes *self);
void nt_routes_rebuild(NtRoutes *self, const GPtrArray *nodes);

/* Never NULL; the route of an unknown identifier is empty. */
static inline const NtRoute *nt_routes_find(const NtRoutes *self, const NtFrame *frame)
{
    static const NtRoute none;

    if (G_LIKELY(!(frame->flags & NT_FRAME_EXTENDED)))
        return frame->id < NT_STANDARD_IDS ? &self->standard[frame->id] : &none;

    const NtRoute *route = g_hash_table_lookup(self->extended, GUINT_TO_POINTER(frame->id));
    return route != NULL ? route : &none;
}
