#include "app/flow/flow-graph.h"

#include "core/tuning/flow.h"
#include "core/wiring/pdo-setup.h"

static NtFlowNode *node_at(const NtFlowGraph *self, guint position)
{
    return &g_array_index(self->nodes, NtFlowNode, position);
}

/* Returns the position of an equal node, which is added if there is none. */
static guint add_node(NtFlowGraph *self, NtFlowNode node)
{
    for (guint i = 0; i < self->nodes->len; i++) {
        const NtFlowNode *other = node_at(self, i);
        if (other->kind == node.kind && nt_source_equal(other->source, node.source) &&
            other->pdo == node.pdo &&
            (node.kind != NT_FLOW_PASSAGE || other->column == node.column))
            return i;
    }
    g_array_append_val(self->nodes, node);
    self->n_columns = MAX(self->n_columns, node.column + 1);
    return self->nodes->len - 1;
}

static void add_edge(NtFlowGraph *self, guint from, guint to)
{
    NtFlowEdge edge = {from, to};

    for (guint i = 0; i < self->edges->len; i++)
        if (memcmp(&g_array_index(self->edges, NtFlowEdge, i), &edge, sizeof edge) == 0)
            return;
    g_array_append_val(self->edges, edge);
}

/* Constants are part of the conditions that use them, rather than signals. */
static NtSourceSet list_sources(const NtBlocksConfig *blocks, NtSource block)
{
    NtSourceSet sources = nt_flow_get_sources(blocks, block);

    for (guint i = 1; block.kind == NT_SOURCE_LOGIC && i <= NT_BLOCKS_CONSTANTS; i++)
        sources &= ~nt_source_set_of((NtSource){NT_SOURCE_CONSTANT, i});
    return sources;
}

/* Adds a block after all that it reads. `path` holds the blocks that are waiting for it. */
static guint add_block(NtFlowGraph *self, const NtBlocksConfig *blocks, NtSource block,
                       NtSourceSet path)
{
    for (guint i = 0; i < self->nodes->len; i++)
        if (nt_source_equal(node_at(self, i)->source, block))
            return i;

    NtFlowNode node = {.kind = NT_FLOW_BLOCK, .source = block};
    NtSource source;

    path |= nt_source_set_of(block);
    node.column = block.kind == NT_SOURCE_TABLE || block.kind == NT_SOURCE_LOGIC;
    for (NtSourceSet set = list_sources(blocks, block) & ~path;
         nt_source_set_next(&set, &source);) {
        guint position = add_block(self, blocks, source, path);
        node.column = MAX(node.column, node_at(self, position)->column + 1);
    }
    return add_node(self, node);
}

static void connect(NtFlowGraph *self, NtSource source, guint to)
{
    guint from = add_node(self, (NtFlowNode){.kind = NT_FLOW_BLOCK, .source = source});

    for (guint column = node_at(self, from)->column + 1; column < node_at(self, to)->column;
         column++) {
        guint passage = add_node(
            self, (NtFlowNode){.kind = NT_FLOW_PASSAGE, .source = source, .column = column});
        add_edge(self, from, passage);
        from = passage;
    }
    add_edge(self, from, to);
}

/* The blocks that a PDO sends. */
static NtSourceSet list_sent(const NtLayout *layout, const NtPdoSetup *pdo)
{
    NtSourceSet sent = 0;

    for (guint i = 0; !pdo->is_rpdo && nt_pdo_setup_is_enabled(pdo) && i < pdo->n_entries; i++)
        sent |=
            nt_source_set_of(nt_layout_find_block(layout, NT_PDO_ENTRY_ADDRESS(pdo->entries[i])));
    return sent;
}

static void add_blocks(NtFlowGraph *self, const NtLayout *layout, const GArray *pdos,
                       const NtBlocksConfig *blocks)
{
    g_autoptr(GArray) all = nt_layout_list_sources(layout);
    NtSourceSet sent = 0;
    NtSource source;

    for (guint i = 0; i < pdos->len; i++)
        sent |= list_sent(layout, &g_array_index(pdos, NtPdoSetup, i));
    for (guint i = 0; i < all->len; i++) {
        NtSource block = g_array_index(all, NtSource, i);
        gboolean computes = block.kind == NT_SOURCE_TABLE || block.kind == NT_SOURCE_LOGIC;

        if (block.kind == NT_SOURCE_INPUT || sent & nt_source_set_of(block) ||
            (computes && nt_flow_is_active(blocks, block)))
            add_block(self, blocks, block, 0);
    }
    for (guint i = 0, n_blocks = self->nodes->len; i < n_blocks; i++)
        for (NtSourceSet set = list_sources(blocks, node_at(self, i)->source);
             nt_source_set_next(&set, &source);)
            connect(self, source, i);
}

static void add_pdos(NtFlowGraph *self, const NtLayout *layout, const GArray *pdos)
{
    NtFlowNode node = {.kind = NT_FLOW_PDO, .column = self->n_columns};
    NtSource source;

    for (guint i = 0; i < pdos->len; i++) {
        const NtPdoSetup *pdo = &g_array_index(pdos, NtPdoSetup, i);

        node.pdo = pdo->number;
        node.identifier = nt_cob_id_get_identifier(pdo->cob_id);
        for (NtSourceSet sent = list_sent(layout, pdo); nt_source_set_next(&sent, &source);)
            connect(self, source, add_node(self, node));
    }
}

NtFlowGraph *nt_flow_graph_new(NtSubject *subject)
{
    NtFlowGraph *self = g_new0(NtFlowGraph, 1);
    NtPreview *preview = nt_tuner_get_preview(nt_subject_get_tuner(subject));
    NtLayout *layout = nt_subject_get_layout(subject);
    NtValueSource values = nt_subject_get_source(subject);
    g_autoptr(GArray) pdos =
        nt_pdo_setups_list(nt_config_get_dictionary(nt_subject_get_config(subject)), &values);

    self->nodes = g_array_new(FALSE, FALSE, sizeof(NtFlowNode));
    self->edges = g_array_new(FALSE, FALSE, sizeof(NtFlowEdge));
    add_blocks(self, layout, pdos, &nt_preview_get_blocks(preview)->config);
    add_pdos(self, layout, pdos);
    return self;
}

void nt_flow_graph_free(NtFlowGraph *self)
{
    g_array_unref(self->nodes);
    g_array_unref(self->edges);
    g_free(self);
}

gboolean nt_flow_graph_equal(const NtFlowGraph *a, const NtFlowGraph *b)
{
    if (a->nodes->len != b->nodes->len || a->edges->len != b->edges->len)
        return FALSE;

    for (guint i = 0; i < a->nodes->len; i++) {
        const NtFlowNode *one = node_at(a, i);
        const NtFlowNode *other = node_at(b, i);
        if (one->kind != other->kind || !nt_source_equal(one->source, other->source) ||
            one->pdo != other->pdo || one->identifier != other->identifier ||
            one->column != other->column)
            return FALSE;
    }
    return a->edges->len == 0 ||
           memcmp(a->edges->data, b->edges->data, a->edges->len * sizeof(NtFlowEdge)) == 0;
}
