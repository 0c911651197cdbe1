/* The objects that CiA 301 lets change only while their service is switched off. Everything is
 * switched off first and on last, so that two services can swap identifiers without a clash.
 */
#include "core/config/planner-private.h"

#include "core/config/objects.h"

#include <glib/gi18n-lib.h>

/* In 1005h and 1012h. */
#define COB_ID_PRODUCER 0x40000000u
#define COB_ID_FLAGS (NT_COB_ID_DISABLED | COB_ID_PRODUCER)

/* An entry of 1016h. */
#define CONSUMER_NODE(entry) (((entry) >> 16) & 0xFF)
#define CONSUMER_TIME(entry) ((entry)&0xFFFF)

gboolean nt_address_has_procedure(NtAddress address)
{
    return nt_index_is_pdo_parameter(NT_ADDRESS_INDEX(address)) ||
           NT_ADDRESS_INDEX(address) == NT_INDEX_HEARTBEAT_CONSUMER ||
           address == NT_EMCY_COB_ID_ADDRESS || address == NT_SYNC_COB_ID_ADDRESS ||
           address == NT_TIME_COB_ID_ADDRESS || address == NT_SYNC_PERIOD_ADDRESS ||
           address == NT_SYNC_OVERFLOW_ADDRESS;
}

static guint32 get_held(const NtPlanner *self, NtAddress address)
{
    return nt_value_get_int(nt_value_table_get(self->state, address));
}

static guint32 get_wanted(const NtPlanner *self, NtAddress address)
{
    return nt_planner_is_pending(self, address)
               ? nt_value_get_int(nt_value_table_get(self->target, address))
               : get_held(self, address);
}

/* The entries of an object; none where the device lacks it. */
static const NtEntry *list_entries(const NtPlanner *self, guint16 index, guint *n_entries)
{
    const NtObject *object = nt_dictionary_find_object(self->schema->dictionary, index);

    *n_entries = object ? object->n_entries : 0;
    return object ? object->entries : NULL;
}

static gboolean has_pending_from(const NtPlanner *self, guint16 index, guint8 first_sub)
{
    guint n_entries;
    const NtEntry *entries = list_entries(self, index, &n_entries);

    for (guint i = 0; i < n_entries; i++) {
        if (NT_ADDRESS_SUB(entries[i].address) >= first_sub &&
            nt_planner_is_pending(self, entries[i].address))
            return TRUE;
    }
    return FALSE;
}

static gboolean write_all_but(NtPlanner *self, NtAddress left_out, GError **error)
{
    guint n_entries;
    const NtEntry *entries = list_entries(self, NT_ADDRESS_INDEX(left_out), &n_entries);

    for (guint i = 0; i < n_entries; i++) {
        if (entries[i].address != left_out &&
            !nt_planner_write_target(self, entries[i].address, NULL, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean changes_identifier(const NtPlanner *self, NtAddress cob_id)
{
    return ((get_held(self, cob_id) ^ get_wanted(self, cob_id)) & ~NT_COB_ID_DISABLED) != 0;
}

static void disable(NtPlanner *self, NtAddress cob_id)
{
    nt_planner_write_interim(self, cob_id, nt_cob_id_set_enabled(get_held(self, cob_id), FALSE),
                             _("This switches it off while it is changed."));
}

/* Some devices take a new identifier only in a write that leaves the service off. */
static gboolean finish_cob_id(NtPlanner *self, NtAddress cob_id, GError **error)
{
    guint32 wanted = get_wanted(self, cob_id);

    if (changes_identifier(self, cob_id) && !(wanted & NT_COB_ID_DISABLED))
        nt_planner_write_interim(self, cob_id, nt_cob_id_set_enabled(wanted, FALSE),
                                 _("This sets the identifier while it is switched off."));
    return nt_planner_write_target(self, cob_id, NULL, error);
}

/* The transmission type and the event timer may change while a PDO exists. */
static void disable_pdo(NtPlanner *self, guint16 index)
{
    NtAddress cob_id = NT_ADDRESS(index, NT_PDO_SUB_COB_ID);

    if (changes_identifier(self, cob_id) || get_wanted(self, cob_id) & NT_COB_ID_DISABLED ||
        has_pending_from(self, index + NT_PDO_MAPPING_OFFSET, 0) ||
        nt_planner_is_pending(self, NT_ADDRESS(index, NT_PDO_SUB_INHIBIT_TIME)) ||
        nt_planner_is_pending(self, NT_ADDRESS(index, NT_PDO_SUB_SYNC_START)))
        disable(self, cob_id);
}

static gboolean change_pdo(NtPlanner *self, guint16 index, GError **error)
{
    NtAddress count = NT_ADDRESS(index + NT_PDO_MAPPING_OFFSET, 0);

    if (has_pending_from(self, NT_ADDRESS_INDEX(count), 1))
        nt_planner_write_interim(self, count, 0,
                                 _("This empties the mapping while it is changed."));
    return write_all_but(self, count, error) && nt_planner_write_target(self, count, NULL, error) &&
           write_all_but(self, NT_ADDRESS(index, NT_PDO_SUB_COB_ID), error);
}

/* The indexes (guint16) of the communication parameters of the PDOs that change. */
static GArray *list_pending_pdos(const NtPlanner *self)
{
    GArray *indexes = g_array_new(FALSE, FALSE, sizeof(guint16));

    for (guint16 index = NT_RPDO_COMMUNICATION_INDEX; nt_index_is_pdo_parameter(index); index++) {
        if (!nt_index_is_pdo_mapping(index) &&
            (has_pending_from(self, index, 0) ||
             has_pending_from(self, index + NT_PDO_MAPPING_OFFSET, 0)))
            g_array_append_val(indexes, index);
    }
    return indexes;
}

static gboolean write_producer(NtPlanner *self, NtAddress cob_id, GError **error)
{
    guint32 held = get_held(self, cob_id);

    if ((held ^ get_wanted(self, cob_id)) & ~COB_ID_FLAGS)
        nt_planner_write_interim(self, cob_id, held & ~COB_ID_PRODUCER,
                                 _("This switches it off while it is changed."));
    return nt_planner_write_target(self, cob_id, NULL, error);
}

static gboolean write_sync(NtPlanner *self, GError **error)
{
    if (nt_planner_is_pending(self, NT_SYNC_OVERFLOW_ADDRESS))
        nt_planner_write_interim(self, NT_SYNC_PERIOD_ADDRESS, 0,
                                 _("This switches it off while it is changed."));
    return nt_planner_write_target(self, NT_SYNC_OVERFLOW_ADDRESS, NULL, error) &&
           write_producer(self, NT_SYNC_COB_ID_ADDRESS, error) &&
           nt_planner_write_target(self, NT_SYNC_PERIOD_ADDRESS, NULL, error);
}

static gboolean watch_same_node(guint32 a, guint32 b)
{
    return CONSUMER_TIME(a) != 0 && CONSUMER_TIME(b) != 0 && CONSUMER_NODE(a) == CONSUMER_NODE(b);
}

/* A device refuses to watch one node in two entries, even for a moment. */
static gboolean write_consumers(NtPlanner *self, GError **error)
{
    guint n_entries;
    const NtEntry *entries = list_entries(self, NT_INDEX_HEARTBEAT_CONSUMER, &n_entries);

    for (guint i = 0; i < n_entries; i++) {
        NtAddress address = entries[i].address;
        for (guint j = i + 1; j < n_entries && nt_planner_is_pending(self, address); j++) {
            NtAddress later = entries[j].address;
            if (nt_planner_is_pending(self, later) &&
                watch_same_node(get_wanted(self, address), get_held(self, later)))
                nt_planner_write_interim(self, later, 0,
                                         _("This frees the node for another entry."));
        }
        if (!nt_planner_write_target(self, address, NULL, error))
            return FALSE;
    }
    return TRUE;
}

gboolean nt_planner_write_communication(NtPlanner *self, GError **error)
{
    g_autoptr(GArray) pdos = list_pending_pdos(self);

    for (guint i = 0; i < pdos->len; i++)
        disable_pdo(self, g_array_index(pdos, guint16, i));
    if (changes_identifier(self, NT_EMCY_COB_ID_ADDRESS))
        disable(self, NT_EMCY_COB_ID_ADDRESS);

    for (guint i = 0; i < pdos->len; i++) {
        if (!change_pdo(self, g_array_index(pdos, guint16, i), error))
            return FALSE;
    }
    if (!write_sync(self, error) || !write_producer(self, NT_TIME_COB_ID_ADDRESS, error) ||
        !write_consumers(self, error) || !finish_cob_id(self, NT_EMCY_COB_ID_ADDRESS, error))
        return FALSE;

    for (guint i = 0; i < pdos->len; i++) {
        if (!finish_cob_id(self, NT_ADDRESS(g_array_index(pdos, guint16, i), NT_PDO_SUB_COB_ID),
                           error))
            return FALSE;
    }
    return TRUE;
}
