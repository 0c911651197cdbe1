#include "core/monitor/routes.h"

#include "core/protocol/service.h"

#include <string.h>

void nt_routes_init(NtRoutes *self)
{
    self->extended = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    self->sync_cob_id = NT_SYNC_ID;
}

void nt_routes_clear(NtRoutes *self)
{
    g_clear_pointer(&self->extended, g_hash_table_unref);
}

/* CiA 301 keeps these identifiers for their services, whatever a node is configured to use. */
static gboolean is_restricted(guint32 cob_id)
{
    NtFrame frame = {
        .id = nt_cob_id_get_identifier(cob_id),
        .flags = cob_id & NT_COB_ID_EXTENDED ? NT_FRAME_EXTENDED : 0,
    };
    NtService service = nt_service_classify(&frame).service;

    return service == NT_SERVICE_NMT || service == NT_SERVICE_SDO_REQUEST ||
           service == NT_SERVICE_SDO_REPLY || service == NT_SERVICE_HEARTBEAT;
}

static NtRoute *get_route(NtRoutes *self, guint32 cob_id)
{
    guint32 identifier = nt_cob_id_get_identifier(cob_id);

    if (!(cob_id & NT_COB_ID_EXTENDED))
        return &self->standard[identifier];

    NtRoute *route = g_hash_table_lookup(self->extended, GUINT_TO_POINTER(identifier));
    if (route == NULL) {
        route = g_new0(NtRoute, 1);
        g_hash_table_insert(self->extended, GUINT_TO_POINTER(identifier), route);
    }
    return route;
}

static void add_pdo(NtRoutes *self, NtPdoState *state)
{
    NtRoute *route = get_route(self, state->pdo.cob_id);

    /* An identifier has one sender, and one that was read counts for more than a default. */
    if (route->pdos != NULL && !state->pdo.is_rpdo && state->pdo.assumed)
        return;

    NtPdoState **link = &route->pdos;
    while (*link != NULL)
        link = &(*link)->next_on_route;
    state->next_on_route = NULL;
    *link = state;
}

typedef enum {
    READ_TPDOS,
    ASSUMED_TPDOS,
    RPDOS,
    N_RANKS,
} Rank;

static Rank rank_of(const NtPdo *pdo)
{
    if (pdo->is_rpdo)
        return RPDOS;
    return pdo->assumed ? ASSUMED_TPDOS : READ_TPDOS;
}

static void add_pdos(NtRoutes *self, NtNode *node, Rank rank)
{
    for (guint i = 0; i < node->pdos->len; i++) {
        NtPdoState *state = nt_node_get_pdo_state(node, i);
        if (state->pdo.enabled && !is_restricted(state->pdo.cob_id) && rank_of(&state->pdo) == rank)
            add_pdo(self, state);
    }
}

static gboolean waits_for_sync(NtNode *node)
{
    for (guint i = 0; i < node->pdos->len; i++) {
        const NtPdo *pdo = nt_node_get_pdo(node, i);
        if (!pdo->is_rpdo && pdo->enabled && nt_pdo_transmission_needs_sync(pdo->transmission))
            return TRUE;
    }
    return FALSE;
}

static void add_services(NtRoutes *self, NtNode *node)
{
    guint32 emcy = nt_node_get_cob_id(node, NT_EMCY_COB_ID_ADDRESS, NT_EMCY_ID + node->id);
    guint32 sync = nt_node_get_cob_id(node, NT_SYNC_COB_ID_ADDRESS, NT_SYNC_ID);

    /* Some devices report 80h, and add their node ID when they send. */
    if (emcy != NT_EMCY_ID && !(emcy & NT_COB_ID_DISABLED) && !is_restricted(emcy))
        get_route(self, emcy)->emcy_node = node;

    if (is_restricted(sync))
        return;
    get_route(self, sync)->is_sync = TRUE;
    if (waits_for_sync(node))
        self->sync_cob_id = nt_cob_id_get_identifier(sync) | (sync & NT_COB_ID_EXTENDED);
}

void nt_routes_rebuild(NtRoutes *self, const GPtrArray *nodes)
{
    memset(self->standard, 0, sizeof self->standard);
    g_hash_table_remove_all(self->extended);
    self->sync_cob_id = NT_SYNC_ID;

    for (Rank rank = 0; rank < N_RANKS; rank++) {
        for (guint i = 0; i < nodes->len; i++)
            add_pdos(self, g_ptr_array_index(nodes, i), rank);
    }
    /* Backwards, so that the lowest node ID has the last word. */
    for (guint i = nodes->len; i-- > 0;)
        add_services(self, g_ptr_array_index(nodes, i));
}
