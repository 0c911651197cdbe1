#include "core/monitor/survey.h"

#include "core/protocol/service.h"

/* Reading waits for a pause in the writes, which mostly come in numbers. */
#define WRITE_PAUSE_US (200 * G_TIME_SPAN_MILLISECOND)
/* In a storm of EMCY, the error objects are read this often. */
#define ERROR_PERIOD_US G_TIME_SPAN_SECOND
#define MAX_HISTORY_ENTRIES 32
/* Past this number, only the PDOs in use are worth reading in full. */
#define MAX_IDLE_PDO_NUMBER 8

/* In the order that brings the first plotted sample soonest. */
typedef enum {
    STAGE_IDENTITY,
    STAGE_VARIANT,
    STAGE_TPDOS,
    STAGE_TPDO_UNITS,
    STAGE_SERVICES,
    STAGE_ERRORS,
    STAGE_RPDOS,
    STAGE_UNITS,
    STAGE_DONE,
} Stage;

struct NtSurvey {
    NtNode *node;
    Stage stage;
    gboolean complete;
    gboolean repeat;

    GHashTable *asked; /* a set of addresses */
    GQueue queue;      /* the addresses of this stage that are known to be wanted */
    NtAddress last;

    /* The node's counts, as last seen. */
    guint n_comebacks;
    guint n_datasheets;
    guint n_writes;
    guint n_settings_written;
    guint n_emcy;
    guint n_dependencies;

    gint64 written_us; /* NT_NEVER unless a write waits to be followed up */
    gint64 errors_read_us;
};

static void go_back(NtSurvey *self, Stage stage)
{
    if (self->stage < stage)
        return;
    self->stage = stage;
    g_queue_clear(&self->queue);
}

static void start_over(NtSurvey *self)
{
    go_back(self, STAGE_IDENTITY);
    g_hash_table_remove_all(self->asked);
    self->last = 0;
    self->complete = FALSE;
    self->repeat = FALSE;
    self->n_comebacks = self->node->n_comebacks;
    self->n_emcy = self->node->n_emcy;
    self->written_us = NT_NEVER;
    self->errors_read_us = NT_LONG_AGO;
}

NtSurvey *nt_survey_new(NtNode *node)
{
    NtSurvey *self = g_new0(NtSurvey, 1);

    self->node = node;
    self->asked = g_hash_table_new(NULL, NULL);
    start_over(self);
    return self;
}

void nt_survey_free(NtSurvey *self)
{
    g_queue_clear(&self->queue);
    g_hash_table_unref(self->asked);
    g_free(self);
}

static gboolean was_asked(NtSurvey *self, NtAddress address)
{
    return g_hash_table_contains(self->asked, GUINT_TO_POINTER(address));
}

static void want(NtSurvey *self, NtAddress address)
{
    if (address != 0 && !was_asked(self, address))
        g_queue_push_tail(&self->queue, GUINT_TO_POINTER(address));
}

/* Spares the node a request that its datasheet says it will refuse. */
static void want_if_there(NtSurvey *self, NtAddress address)
{
    const NtEntry *entry = nt_node_find_entry(self->node, address);

    if (entry != NULL ? nt_entry_is_readable(entry) : self->node->datasheet_is_generic)
        want(self, address);
}

static guint32 get_number(NtSurvey *self, NtAddress address)
{
    return nt_value_get_int(nt_node_get_value(self->node, address));
}

static void list_identity(NtSurvey *self)
{
    static const NtAddress addresses[] = {
        NT_DEVICE_TYPE_ADDRESS, NT_VENDOR_ADDRESS, NT_PRODUCT_ADDRESS,
        NT_REVISION_ADDRESS,    NT_SERIAL_ADDRESS, NT_DEVICE_NAME_ADDRESS,
    };

    for (gsize i = 0; i < G_N_ELEMENTS(addresses); i++)
        want(self, addresses[i]);
}

static void list_pdo_details(NtSurvey *self, gboolean is_rpdo, guint number)
{
    guint16 communication = nt_pdo_communication_index(is_rpdo, number);
    guint16 mapping = nt_pdo_mapping_index(is_rpdo, number);
    guint32 count = get_number(self, NT_ADDRESS(mapping, 0));

    want(self, NT_ADDRESS(mapping, 0));
    for (guint sub = 1; count <= NT_PDO_MAX_BITS && sub <= count; sub++)
        want(self, NT_ADDRESS(mapping, sub));
    want_if_there(self, NT_ADDRESS(communication, NT_PDO_SUB_TRANSMISSION));
    if (!is_rpdo)
        want_if_there(self, NT_ADDRESS(communication, NT_PDO_SUB_EVENT_TIMER));
}

/* Without a datasheet, the search goes on for as long as the PDOs that exist are close together. */
static void list_pdos(NtSurvey *self, gboolean is_rpdo)
{
    guint end = self->node->datasheet_is_generic ? NT_PREDEFINED_PDOS : NT_PDO_MAX_COUNT;

    for (guint number = 1; number <= MIN(end, NT_PDO_MAX_COUNT); number++) {
        NtAddress cob_id =
            NT_ADDRESS(nt_pdo_communication_index(is_rpdo, number), NT_PDO_SUB_COB_ID);

        want_if_there(self, cob_id);
        if (!was_asked(self, cob_id) || nt_node_get_value(self->node, cob_id) == NULL)
            continue;
        end = MAX(end, number + NT_PREDEFINED_PDOS);
        if (number <= MAX_IDLE_PDO_NUMBER || !(get_number(self, cob_id) & NT_COB_ID_DISABLED))
            list_pdo_details(self, is_rpdo, number);
    }
}

static gint compare_addresses(gconstpointer a, gconstpointer b, gpointer data)
{
    return (gint)GPOINTER_TO_UINT(a) - (gint)GPOINTER_TO_UINT(b);
}

static void list_units(NtSurvey *self)
{
    GHashTableIter iter;
    gpointer address;

    g_hash_table_iter_init(&iter, self->node->dependencies);
    while (g_hash_table_iter_next(&iter, &address, NULL))
        want(self, GPOINTER_TO_UINT(address));
    g_queue_sort(&self->queue, compare_addresses, NULL);
}

static void list_errors(NtSurvey *self)
{
    want(self, NT_ERROR_REGISTER_ADDRESS);
    want_if_there(self, NT_ERROR_COUNT_ADDRESS);
    if (!was_asked(self, NT_ERROR_COUNT_ADDRESS))
        return;
    for (guint sub = 1; sub <= MIN(get_number(self, NT_ERROR_COUNT_ADDRESS), MAX_HISTORY_ENTRIES);
         sub++)
        want(self, NT_ADDRESS(NT_ERROR_HISTORY_INDEX, sub));
}

static void list_stage(NtSurvey *self)
{
    switch (self->stage) {
    case STAGE_IDENTITY:
        list_identity(self);
        break;
    case STAGE_VARIANT:
        nt_node_hold_match(self->node, FALSE);
        want(self, nt_node_get_variant_object(self->node));
        break;
    case STAGE_TPDOS:
    case STAGE_RPDOS:
        list_pdos(self, self->stage == STAGE_RPDOS);
        break;
    case STAGE_SERVICES:
        want_if_there(self, NT_HEARTBEAT_TIME_ADDRESS);
        want_if_there(self, NT_EMCY_COB_ID_ADDRESS);
        want_if_there(self, NT_SYNC_COB_ID_ADDRESS);
        break;
    case STAGE_ERRORS:
        list_errors(self);
        break;
    default:
        list_units(self);
    }
}

NtAddress nt_survey_take_next(NtSurvey *self)
{
    /* A stage is listed again until it wants nothing more, as each answer may lead to others. */
    while (g_queue_is_empty(&self->queue) && self->stage != STAGE_DONE) {
        list_stage(self);
        if (g_queue_is_empty(&self->queue))
            self->stage++;
    }
    self->complete |= self->stage == STAGE_DONE;

    self->last = GPOINTER_TO_UINT(g_queue_pop_head(&self->queue));
    if (self->last != 0)
        g_hash_table_add(self->asked, GUINT_TO_POINTER(self->last));
    return self->last;
}

void nt_survey_put_back(NtSurvey *self)
{
    if (self->last == 0)
        return;
    g_hash_table_remove(self->asked, GUINT_TO_POINTER(self->last));
    g_queue_clear(&self->queue);
}

void nt_survey_repeat(NtSurvey *self)
{
    self->repeat = TRUE;
}

static gboolean is_setting(gpointer address, gpointer value, gpointer data)
{
    return NT_ADDRESS_INDEX(GPOINTER_TO_UINT(address)) >= NT_FIRST_MAKER_INDEX;
}

static gboolean is_forgotten_dependency(gpointer key, gpointer value, gpointer node)
{
    NtAddress address = GPOINTER_TO_UINT(key);

    return g_hash_table_contains(NT_NODE(node)->dependencies, key) &&
           nt_node_get_value(node, address) == NULL && nt_node_get_refusal(node, address) == 0;
}

static gboolean is_error_object(gpointer address, gpointer value, gpointer data)
{
    return GPOINTER_TO_UINT(address) == NT_ERROR_REGISTER_ADDRESS ||
           NT_ADDRESS_INDEX(GPOINTER_TO_UINT(address)) == NT_ERROR_HISTORY_INDEX;
}

/* A write may have put a PDO to use, and one of a setting may have changed units on the side. */
static void follow_writes(NtSurvey *self, gint64 now_us)
{
    if (self->n_writes != self->node->n_writes)
        self->written_us = now_us;
    self->n_writes = self->node->n_writes;
    if (self->written_us == NT_NEVER || now_us - self->written_us < WRITE_PAUSE_US)
        return;

    self->written_us = NT_NEVER;
    if (self->n_settings_written != self->node->n_settings_written)
        g_hash_table_foreach_remove(self->asked, is_setting, NULL);
    self->n_settings_written = self->node->n_settings_written;
    go_back(self, STAGE_TPDOS);
}

static void follow_errors(NtSurvey *self, gint64 now_us)
{
    if (self->n_emcy == self->node->n_emcy || self->stage != STAGE_DONE ||
        now_us - self->errors_read_us < ERROR_PERIOD_US)
        return;

    self->n_emcy = self->node->n_emcy;
    self->errors_read_us = now_us;
    g_hash_table_foreach_remove(self->asked, is_error_object, NULL);
    g_hash_table_foreach_remove(self->asked, is_forgotten_dependency, self->node);
    go_back(self, STAGE_ERRORS);
}

void nt_survey_update(NtSurvey *self, gint64 now_us)
{
    NtNode *node = self->node;

    if (self->n_comebacks != node->n_comebacks || (self->repeat && self->stage == STAGE_DONE))
        start_over(self);
    if (self->n_datasheets != node->n_datasheets)
        go_back(self, STAGE_VARIANT);
    if (self->n_dependencies != node->n_dependencies)
        go_back(self, STAGE_UNITS);
    self->n_datasheets = node->n_datasheets;
    self->n_dependencies = node->n_dependencies;
    follow_writes(self, now_us);
    follow_errors(self, now_us);
}

gboolean nt_survey_reads_identity(const NtSurvey *self)
{
    return self->stage == STAGE_IDENTITY;
}

gboolean nt_survey_has_identity(const NtSurvey *self)
{
    return self->complete || self->stage > STAGE_VARIANT;
}

gboolean nt_survey_is_complete(const NtSurvey *self)
{
    return self->complete;
}
