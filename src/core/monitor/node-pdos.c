/* A node's PDOs, worked out from its known values and, for the rest, from its datasheet. */
#include "core/monitor/pdo-view.h"
#include "core/protocol/service.h"

#include <math.h>
#include <string.h>

/* A rate that has moved by less than this is not worth a redraw. */
#define RATE_TOLERANCE 0.01

/* From the least trusted to the most. */
typedef enum {
    FROM_NOWHERE,
    FROM_DATASHEET,
    FROM_MEMORY, /* read before the last boot-up */
    FROM_DEVICE,
} Source;

typedef struct {
    guint32 number;
    Source source;
} Parameter;

void nt_pdo_state_free(NtPdoState *state)
{
    nt_pdo_view_unref(state->view);
    g_free(state);
}

static Parameter get_default(NtNode *self, NtAddress address)
{
    const NtEntry *entry = self->datasheet_is_generic ? NULL : nt_node_find_entry(self, address);
    g_autoptr(NtValue) value = entry != NULL ? nt_entry_resolve(entry, self->id) : NULL;

    return (Parameter){nt_value_get_int(value), value != NULL ? FROM_DATASHEET : FROM_NOWHERE};
}

static Parameter get_parameter(NtNode *self, NtAddress address)
{
    const NtValue *value = nt_node_recall_value(self, address);

    if (value != NULL)
        return (Parameter){nt_value_get_int(value),
                           nt_node_get_value(self, address) != NULL ? FROM_DEVICE : FROM_MEMORY};
    if (nt_abort_means_missing(nt_node_get_refusal(self, address)))
        return (Parameter){0, FROM_DEVICE};
    return get_default(self, address);
}

/* A file may state the predefined identifier for another node, or forget to add $NODEID. */
static guint32 move_to_node(NtNode *self, guint32 cob_id, guint32 base)
{
    const NtDeviceInfo *info = nt_dictionary_get_info(nt_datasheet_get_dictionary(self->datasheet));
    guint32 identifier = nt_cob_id_get_identifier(cob_id);

    if (identifier != base && identifier != base + info->node_id)
        return cob_id;
    return cob_id - identifier + base + self->id;
}

guint32 nt_node_get_cob_id(NtNode *self, NtAddress address, guint32 predefined)
{
    const NtValue *value = nt_node_recall_value(self, address);
    return value != NULL ? (guint32)nt_value_get_int(value) : predefined;
}

static gboolean read_cob_id(NtNode *self, NtPdo *pdo)
{
    guint16 index = nt_pdo_communication_index(pdo->is_rpdo, pdo->number);
    Parameter cob_id = get_parameter(self, NT_ADDRESS(index, NT_PDO_SUB_COB_ID));
    guint32 base = pdo->is_rpdo ? NT_RPDO_ID(pdo->number) : NT_TPDO_ID(pdo->number);
    gboolean is_predefined = pdo->number <= NT_PREDEFINED_PDOS;

    if (cob_id.source == FROM_NOWHERE)
        pdo->cob_id = is_predefined ? base + self->id : NT_COB_ID_DISABLED;
    else if (cob_id.source == FROM_DATASHEET && is_predefined)
        pdo->cob_id = move_to_node(self, cob_id.number, base);
    else
        pdo->cob_id = cob_id.number;
    pdo->enabled =
        !(pdo->cob_id & NT_COB_ID_DISABLED) && nt_cob_id_get_identifier(pdo->cob_id) != NT_NMT_ID;
    return cob_id.source == FROM_DEVICE;
}

/* Returns whether all of it is the device's own. */
static gboolean read_mapping(NtNode *self, NtPdo *pdo)
{
    guint16 index = nt_pdo_mapping_index(pdo->is_rpdo, pdo->number);
    Parameter count = get_parameter(self, NT_ADDRESS(index, 0));
    gboolean certain = count.source == FROM_DEVICE;
    gboolean is_default = TRUE;
    guint32 entries[NT_PDO_MAX_BITS];
    guint n_entries = 0;

    /* Higher counts stand for multiplexed PDOs, which have no fixed layout. */
    for (guint sub = 1; count.number <= NT_PDO_MAX_BITS && sub <= count.number; sub++) {
        Parameter entry = get_parameter(self, NT_ADDRESS(index, sub));

        /* Once the device differs from its datasheet, the rest of the defaults say nothing. */
        if (entry.source == FROM_NOWHERE || (entry.source == FROM_DATASHEET && !is_default)) {
            certain = FALSE;
            break;
        }
        certain &= entry.source == FROM_DEVICE;
        is_default &= entry.number == get_default(self, NT_ADDRESS(index, sub)).number;
        entries[n_entries++] = entry.number;
    }
    nt_pdo_layout_init(&pdo->layout, entries, n_entries, NULL);
    return certain;
}

static void read_parameters(NtNode *self, NtPdoState *state)
{
    NtPdo *pdo = &state->pdo;
    guint16 index = nt_pdo_communication_index(pdo->is_rpdo, pdo->number);
    Parameter transmission = get_parameter(self, NT_ADDRESS(index, NT_PDO_SUB_TRANSMISSION));
    Parameter timer = get_parameter(self, NT_ADDRESS(index, NT_PDO_SUB_EVENT_TIMER));
    gboolean cob_id_certain = read_cob_id(self, pdo);

    pdo->assumed = !read_mapping(self, pdo) || !cob_id_certain;
    pdo->transmission =
        transmission.source != FROM_NOWHERE ? transmission.number : NT_PDO_EVENT_PROFILE;
    pdo->event_timer_ms = timer.number;
    state->timer_assumed = transmission.source != FROM_DEVICE || timer.source != FROM_DEVICE;
}

static gboolean exists(NtNode *self, gboolean is_rpdo, guint number)
{
    NtAddress cob_id = NT_ADDRESS(nt_pdo_communication_index(is_rpdo, number), NT_PDO_SUB_COB_ID);
    NtAddress count = NT_ADDRESS(nt_pdo_mapping_index(is_rpdo, number), 0);

    if (nt_node_recall_value(self, cob_id) != NULL || nt_node_recall_value(self, count) != NULL)
        return TRUE;
    if (self->datasheet_is_generic || nt_abort_means_missing(nt_node_get_refusal(self, cob_id)))
        return FALSE;
    return nt_node_find_entry(self, cob_id) != NULL || nt_node_find_entry(self, count) != NULL;
}

static guint sort_key(gboolean is_rpdo, guint number)
{
    return is_rpdo ? NT_PDO_MAX_COUNT + number : number;
}

/* Gives the position that the PDO has, or would have. */
static NtPdoState *find_pdo(NtNode *self, gboolean is_rpdo, guint number, guint *position)
{
    guint key = sort_key(is_rpdo, number);

    for (*position = 0; *position < self->pdos->len; (*position)++) {
        NtPdoState *state = nt_node_get_pdo_state(self, *position);
        guint other = sort_key(state->pdo.is_rpdo, state->pdo.number);
        if (other >= key)
            return other == key ? state : NULL;
    }
    return NULL;
}

static gboolean has_field(const NtPdo *pdo, const NtPdoField *field)
{
    for (guint i = 0; i < pdo->layout.n_fields; i++) {
        const NtPdoField *other = &pdo->layout.fields[i];
        if (other->address == field->address && other->offset == field->offset &&
            other->bits == field->bits)
            return TRUE;
    }
    return FALSE;
}

static void retract_wrong_fields(NtNode *self, const NtPdo *old, const NtPdo *now)
{
    gboolean moved = nt_cob_id_get_identifier(old->cob_id) != nt_cob_id_get_identifier(now->cob_id);

    for (guint i = 0; old->assumed && old->n_frames > 0 && i < old->layout.n_fields; i++) {
        if (moved || !has_field(now, &old->layout.fields[i]))
            nt_node_retract_field(self, &old->layout.fields[i]);
    }
}

/* With `corrects`, a difference means that what we assumed was wrong all along. */
static void update_pdo(NtNode *self, gboolean is_rpdo, guint number, gboolean corrects)
{
    guint position;
    NtPdoState *state = find_pdo(self, is_rpdo, number, &position);

    if (!exists(self, is_rpdo, number)) {
        if (state != NULL && corrects)
            retract_wrong_fields(self, &state->pdo, &(NtPdo){0});
        if (state != NULL)
            g_ptr_array_remove_index(self->pdos, position);
        return;
    }
    if (state == NULL) {
        state = g_new0(NtPdoState, 1);
        state->node = self;
        state->pdo.is_rpdo = is_rpdo;
        state->pdo.number = number;
        g_ptr_array_insert(self->pdos, (int)position, state);
    }

    NtPdo old = state->pdo;
    read_parameters(self, state);
    if (corrects)
        retract_wrong_fields(self, &old, &state->pdo);
    if (old.cob_id != state->pdo.cob_id || old.transmission != state->pdo.transmission ||
        old.event_timer_ms != state->pdo.event_timer_ms || state->pdo.layout.n_fields == 0)
        state->run = 0;
}

static void finish_update(NtNode *self)
{
    self->context->routes_stale = TRUE;
    self->changes |= NT_NODE_CHANGED_PDOS;
    nt_node_bind_pdos(self);
}

void nt_node_update_pdo(NtNode *self, guint16 index, gboolean written)
{
    update_pdo(self, index < NT_TPDO_COMMUNICATION_INDEX, index % NT_PDO_MAX_COUNT + 1, !written);
    finish_update(self);
}

void nt_node_update_all_pdos(NtNode *self)
{
    for (guint number = 1; number <= NT_PDO_MAX_COUNT; number++) {
        update_pdo(self, FALSE, number, FALSE);
        update_pdo(self, TRUE, number, FALSE);
    }
    finish_update(self);
}

void nt_node_measure_rates(NtNode *self)
{
    for (guint i = 0; i < self->pdos->len; i++) {
        NtPdoState *state = nt_node_get_pdo_state(self, i);
        NtRateMark latest = {state->pdo.n_frames, state->pdo.last_us};
        double rate_hz =
            nt_rate_measure(&state->rate_mark, latest, state->pdo.rate_hz, self->context->now_us);

        if (fabs(rate_hz - state->pdo.rate_hz) > RATE_TOLERANCE * rate_hz) {
            state->pdo.rate_hz = rate_hz;
            self->changes |= NT_NODE_CHANGED_PDOS;
        }
    }
}

guint nt_node_get_n_pdos(NtNode *self)
{
    return self->pdos->len;
}

const NtPdo *nt_node_get_pdo(NtNode *self, guint position)
{
    g_return_val_if_fail(position < self->pdos->len, NULL);
    return &nt_node_get_pdo_state(self, position)->pdo;
}
