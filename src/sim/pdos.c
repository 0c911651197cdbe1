#include "sim/pdos.h"

#include "sim/access.h"
#include "sim/objects.h"
#include "sim/server.h"

typedef struct {
    NtSimPdoObject object;

    gboolean usable;
    guint32 cob_id;
    guint8 type;
    guint8 sync_start;
    gint64 inhibit_us;
    gint64 timer_us;
    NtPdoLayout layout;

    /* What a TPDO last sent or sampled; what an RPDO keeps until the next SYNC. */
    NtFrame held;
    gboolean holds;
    gboolean triggered;
    gboolean greets;  /* it is sent at the start of operation, whatever its type */
    guint syncs_left; /* 0 while it waits for the SYNC that it starts at */
    gint64 free_us;   /* the end of the inhibit time */
    gint64 due_us;    /* the end of the event timer */
} Pdo;

static guint count_pdos(const NtSimServer *server)
{
    return server->pdos.all->len;
}

static Pdo *get_pdo(const NtSimServer *server, guint position)
{
    return &g_array_index(server->pdos.all, Pdo, position);
}

void nt_sim_pdos_init(NtSimServer *server)
{
    guint n_objects = 0;
    const NtObject *objects = nt_dictionary_get_objects(server->dictionary, &n_objects);

    server->pdos.all = g_array_new(FALSE, FALSE, sizeof(Pdo));
    for (guint i = 0; i < n_objects; i++) {
        Pdo pdo = {0};

        if (nt_sim_pdo_classify(objects[i].index, &pdo.object) && !pdo.object.is_mapping)
            g_array_append_val(server->pdos.all, pdo);
    }
}

void nt_sim_pdos_clear(NtSimServer *server)
{
    g_array_unref(server->pdos.all);
}

static gboolean load_mapping(const NtSimServer *server, Pdo *pdo)
{
    guint32 entries[G_MAXUINT8];
    guint8 count = nt_sim_memory_get_int(server->memory, pdo->object.mapping_index, 0);

    for (guint i = 0; i < count; i++)
        entries[i] = nt_sim_memory_get_int(server->memory, pdo->object.mapping_index, i + 1);
    return nt_pdo_layout_init(&pdo->layout, entries, count, NULL) && pdo->layout.length > 0;
}

static void load(const NtSimServer *server, Pdo *pdo)
{
    const NtSimMemory *memory = server->memory;
    guint16 index = pdo->object.communication_index;
    guint16 inhibit = nt_sim_memory_get_int(memory, index, NT_PDO_SUB_INHIBIT_TIME);
    guint16 timer_ms = nt_sim_memory_get_int(memory, index, NT_PDO_SUB_EVENT_TIMER);
    gint64 step_ms = MAX(server->behaviour->timer_step_ms, 1);

    pdo->cob_id = nt_sim_memory_get_int(memory, index, NT_PDO_SUB_COB_ID);
    pdo->type = nt_sim_memory_has(memory, index, NT_PDO_SUB_TRANSMISSION)
                    ? nt_sim_memory_get_int(memory, index, NT_PDO_SUB_TRANSMISSION)
                    : NT_PDO_EVENT_PROFILE;
    pdo->sync_start = nt_sim_memory_get_int(memory, index, NT_PDO_SUB_SYNC_START);
    pdo->inhibit_us = inhibit * NT_INHIBIT_UNIT_US;
    pdo->timer_us = (timer_ms + step_ms - 1) / step_ms * step_ms * G_TIME_SPAN_MILLISECOND;
    if (pdo->type == NT_PDO_SYNC_ACYCLIC && server->behaviour->traits & NT_SIM_TPDO_AT_START)
        pdo->type = 1;
    /* Files give the identifier 0 to PDOs that they do not use; it belongs to NMT. */
    pdo->usable = load_mapping(server, pdo) && !(pdo->cob_id & NT_COB_ID_DISABLED) &&
                  nt_cob_id_get_identifier(pdo->cob_id) != 0;
}

static void start_timer(const NtSimServer *server, Pdo *pdo)
{
    pdo->due_us = nt_sim_server_next_period(server, server->now_us, pdo->timer_us);
}

static void start(const NtSimServer *server, Pdo *pdo)
{
    NtSimTraits traits = server->behaviour->traits;

    pdo->holds = FALSE;
    pdo->syncs_left = 0;
    pdo->triggered = pdo->timer_us != 0 || !(traits & NT_SIM_TPDO_BY_TIMER);
    pdo->due_us = NT_NEVER;
    if (pdo->object.is_rpdo && traits & NT_SIM_RPDO_AWAITED)
        start_timer(server, pdo);
}

void nt_sim_pdos_reset(NtSimServer *server)
{
    for (guint i = 0; i < count_pdos(server); i++) {
        load(server, get_pdo(server, i));
        get_pdo(server, i)->free_us = 0;
    }
}

void nt_sim_pdos_start(NtSimServer *server)
{
    for (guint i = 0; i < count_pdos(server); i++) {
        start(server, get_pdo(server, i));
        get_pdo(server, i)->greets = (server->behaviour->traits & NT_SIM_TPDO_AT_START) != 0;
    }
}

static void set_error(NtSimServer *server, const Pdo *pdo, NtEmcyCode code, gboolean present)
{
    nt_sim_emergency_set_standard(server, code, pdo->object.number, present);
}

void nt_sim_pdos_changed(NtSimServer *server, const NtSimPdoObject *object)
{
    for (guint i = 0; i < count_pdos(server); i++) {
        Pdo *pdo = get_pdo(server, i);
        if (pdo->object.communication_index != object->communication_index)
            continue;

        load(server, pdo);
        start(server, pdo);
        pdo->greets = FALSE;
        if (pdo->object.is_rpdo) {
            set_error(server, pdo, NT_EMCY_CODE_RPDO_TIMEOUT, FALSE);
            set_error(server, pdo, NT_EMCY_CODE_PDO_TOO_SHORT, FALSE);
        }
    }
}

/* Objects that are mapped but missing are sent as zeros. */
static NtFrame sample(const NtSimServer *server, const Pdo *pdo)
{
    NtFrame frame = nt_sim_frame_for(pdo->cob_id);

    frame.length = pdo->layout.length;
    for (guint i = 0; i < pdo->layout.n_fields; i++) {
        const NtPdoField *field = &pdo->layout.fields[i];
        const NtEntry *entry = nt_dictionary_find(server->dictionary, field->address);

        if (entry != NULL)
            nt_pdo_put(&frame, field, nt_value_get_bits(nt_sim_memory_get(server->memory, entry)));
        if (nt_sim_server_has_flag(server, server->behaviour->big_endian_flag))
            nt_pdo_reverse(&frame, field);
    }
    return frame;
}

static gboolean has_changed(const NtSimServer *server, const Pdo *pdo)
{
    NtFrame frame = sample(server, pdo);

    return !pdo->holds || memcmp(frame.data, pdo->held.data, sizeof frame.data) != 0;
}

static void hold(Pdo *pdo, NtFrame frame)
{
    pdo->held = frame;
    pdo->holds = TRUE;
}

static void transmit(NtSimServer *server, Pdo *pdo)
{
    hold(pdo, sample(server, pdo));
    nt_sim_server_send(server, &pdo->held);
    for (guint i = 0; server->behaviour->sent != NULL && i < pdo->layout.n_fields; i++)
        server->behaviour->sent(server->behaviour_data, pdo->layout.fields[i].address, TRUE);
}

void nt_sim_pdos_trigger(NtSimServer *server, NtAddress address)
{
    for (guint i = 0; i < count_pdos(server); i++) {
        Pdo *pdo = get_pdo(server, i);

        for (guint k = 0; !pdo->object.is_rpdo && k < pdo->layout.n_fields; k++)
            pdo->triggered |= pdo->layout.fields[k].address == address;
    }
}

static void apply_field(NtSimServer *server, const NtPdoField *field, const NtFrame *frame)
{
    const NtEntry *entry = nt_dictionary_find(server->dictionary, field->address);
    if (entry == NULL)
        return;

    gsize size = nt_data_type_size(entry->type);
    guint64 bits = GUINT64_TO_LE(nt_data_type_kind(entry->type) == NT_KIND_SIGNED
                                     ? (guint64)nt_pdo_get_signed(frame, field)
                                     : nt_pdo_get_unsigned(frame, field));
    g_autoptr(NtValue) value =
        nt_value_new_from_bytes(entry->type, &bits, size != 0 ? size : field->bits / 8U);

    /* A PDO has no reply, so a value that is refused is just left out. */
    if (value != NULL && nt_entry_is_writable(entry) && entry->object->index >= NT_INDEX_MAKER_AREA)
        nt_sim_access_write(server, entry, value);
}

static void apply(NtSimServer *server, const Pdo *pdo, const NtFrame *frame)
{
    for (guint i = 0; i < pdo->layout.n_fields; i++)
        apply_field(server, &pdo->layout.fields[i], frame);
}

static void take_rpdo(NtSimServer *server, Pdo *pdo, const NtFrame *frame)
{
    gboolean is_short = frame->length < pdo->layout.length;

    set_error(server, pdo, NT_EMCY_CODE_PDO_TOO_SHORT, is_short);
    if (is_short)
        return;

    start_timer(server, pdo);
    set_error(server, pdo, NT_EMCY_CODE_RPDO_TIMEOUT, FALSE);
    if (pdo->type <= NT_PDO_SYNC_MAX)
        hold(pdo, *frame);
    else
        apply(server, pdo, frame);
}

static void answer_request(NtSimServer *server, Pdo *pdo)
{
    if (pdo->type >= NT_PDO_EVENT_MAKER)
        pdo->triggered = TRUE;
    else if (pdo->type != NT_PDO_RTR_SYNC)
        transmit(server, pdo);
    else if (pdo->holds)
        nt_sim_server_send(server, &pdo->held);
}

static gboolean is_at_work(const NtSimServer *server, const Pdo *pdo)
{
    return pdo->usable && server->state == NT_NMT_OPERATIONAL;
}

static gboolean hears(const NtSimServer *server, const Pdo *pdo, const NtFrame *frame)
{
    if (!is_at_work(server, pdo) || !nt_cob_id_matches(pdo->cob_id, frame))
        return FALSE;
    if (frame->flags & NT_FRAME_REMOTE)
        return !pdo->object.is_rpdo && !(pdo->cob_id & NT_COB_ID_NO_RTR);
    return pdo->object.is_rpdo;
}

gboolean nt_sim_pdos_listen(const NtSimServer *server, const NtFrame *frame)
{
    for (guint i = 0; i < count_pdos(server); i++) {
        if (hears(server, get_pdo(server, i), frame))
            return TRUE;
    }
    return FALSE;
}

void nt_sim_pdos_receive(NtSimServer *server, const NtFrame *frame)
{
    for (guint i = 0; i < count_pdos(server); i++) {
        Pdo *pdo = get_pdo(server, i);
        if (!hears(server, pdo, frame))
            continue;

        if (pdo->object.is_rpdo)
            take_rpdo(server, pdo, frame);
        else
            answer_request(server, pdo);
    }
}

static gboolean count_sync(Pdo *pdo, guint8 counter)
{
    if (pdo->syncs_left == 0) {
        gboolean has_start = pdo->sync_start != 0 && counter != 0;
        if (has_start && counter != pdo->sync_start)
            return FALSE;
        pdo->syncs_left = has_start ? 1 : pdo->type;
    }
    if (--pdo->syncs_left > 0)
        return FALSE;

    pdo->syncs_left = pdo->type;
    return TRUE;
}

static void sync_tpdo(NtSimServer *server, Pdo *pdo, guint8 counter)
{
    if (pdo->type == NT_PDO_RTR_SYNC)
        hold(pdo, sample(server, pdo));
    else if (pdo->type == NT_PDO_SYNC_ACYCLIC
                 ? has_changed(server, pdo)
                 : pdo->type <= NT_PDO_SYNC_MAX && count_sync(pdo, counter))
        transmit(server, pdo);
}

void nt_sim_pdos_sync(NtSimServer *server, guint8 counter)
{
    for (guint i = 0; i < count_pdos(server); i++) {
        Pdo *pdo = get_pdo(server, i);
        if (!is_at_work(server, pdo))
            continue;

        if (!pdo->object.is_rpdo) {
            sync_tpdo(server, pdo, counter);
        } else if (pdo->holds) {
            pdo->holds = FALSE;
            apply(server, pdo, &pdo->held);
        }
    }
}

static gint64 advance_rpdo(NtSimServer *server, Pdo *pdo)
{
    if (pdo->due_us <= server->now_us) {
        pdo->due_us = NT_NEVER;
        set_error(server, pdo, NT_EMCY_CODE_RPDO_TIMEOUT, TRUE);
    }
    return pdo->due_us;
}

/* The event of type 254 is the maker's choice. Here it is the timer if there is one. */
static gboolean is_sent_on_change(const NtSimServer *server, const Pdo *pdo)
{
    return !(server->behaviour->traits & (NT_SIM_TPDO_BY_TIMER | NT_SIM_TPDO_BY_EVENT)) &&
           (pdo->type == NT_PDO_EVENT_PROFILE || pdo->timer_us == 0);
}

static gint64 advance_tpdo(NtSimServer *server, Pdo *pdo)
{
    if (pdo->greets && pdo->type < NT_PDO_EVENT_MAKER)
        transmit(server, pdo);
    pdo->greets = FALSE;
    if (pdo->type < NT_PDO_EVENT_MAKER)
        return NT_NEVER;

    gboolean is_due = pdo->due_us <= server->now_us;
    if (is_due || (is_sent_on_change(server, pdo) && has_changed(server, pdo)))
        pdo->triggered = TRUE;
    if (!pdo->triggered)
        return pdo->due_us;
    if (server->now_us < pdo->free_us)
        return pdo->free_us;

    transmit(server, pdo);
    pdo->triggered = FALSE;
    pdo->due_us = nt_sim_server_next_period(
        server, is_due ? MAX(pdo->due_us, pdo->free_us) : server->now_us, pdo->timer_us);
    pdo->free_us = server->now_us + pdo->inhibit_us;
    return pdo->due_us;
}

gint64 nt_sim_pdos_advance(NtSimServer *server)
{
    gint64 next_us = NT_NEVER;

    for (guint i = 0; i < count_pdos(server); i++) {
        Pdo *pdo = get_pdo(server, i);
        if (!is_at_work(server, pdo))
            continue;

        gint64 due_us = pdo->object.is_rpdo ? advance_rpdo(server, pdo) : advance_tpdo(server, pdo);
        next_us = MIN(next_us, due_us);
    }
    return next_us;
}
