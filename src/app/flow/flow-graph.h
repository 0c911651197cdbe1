/* The blocks that are in use and the PDOs that send them, arranged in columns from left to right.
 */
#pragma once

#include "app/model/subject.h"

typedef enum {
    NT_FLOW_BLOCK,
    NT_FLOW_PDO,
    NT_FLOW_PASSAGE, /* room for an edge that crosses the column */
} NtFlowKind;

typedef struct {
    NtFlowKind kind;
    NtSource source; /* of a block; for a passage, where its edge comes from */
    guint pdo;       /* a TPDO's number, from 1 */
    guint32 identifier;
    guint column;
} NtFlowNode;

typedef struct {
    guint from; /* positions among the nodes */
    guint to;
} NtFlowEdge;

typedef struct {
    GArray *nodes; /* NtFlowNode, in their order within each column */
    GArray *edges; /* NtFlowEdge; only one in a loop leads leftwards */
    guint n_columns;
} NtFlowGraph;

/* The subject has a tuner. */
NtFlowGraph *nt_flow_graph_new(NtSubject *subject);
void nt_flow_graph_free(NtFlowGraph *self);
gboolean nt_flow_graph_equal(const NtFlowGraph *a, const NtFlowGraph *b);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtFlowGraph, nt_flow_graph_free)
