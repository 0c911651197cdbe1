#include "core/monitor/event-private.h"

#include <string.h>

/* Repeats closer than this are a run. Faulty traffic is one event for as long as it lasts. */
#define RUN_GAP_US G_TIME_SPAN_SECOND
#define TRAFFIC_RUN_GAP_US (10 * G_TIME_SPAN_SECOND)
/* Events that alternate with others, such as a fault and its reset, keep their order this often. */
#define MAX_SEPARATE_REPEATS 3
/* Forgetting many events at a time keeps the cost for each low. */
#define TRIM_COUNT (NT_EVENT_LOG_MAX_EVENTS / 10)

/* The latest event of one kind, node and subject. */
typedef struct {
    guint64 key;
    guint64 serial;
    guint length;
} Run;

struct _NtEventLog {
    GObject parent_instance;

    GArray *events; /* of NtEvent, with consecutive serials */
    guint64 first_serial;
    guint n_announced;
    gboolean changed;

    GHashTable *runs; /* a set of Run */
    guint64 latest_of_node[NT_NODE_ID_MAX + 1];
    GHashTable *rows; /* the rows that someone holds, by their own serial */
};

static void list_model_init(GListModelInterface *iface);

G_DEFINE_FINAL_TYPE_WITH_CODE(NtEventLog, nt_event_log, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(G_TYPE_LIST_MODEL, list_model_init))

static guint changed_signal;

static NtEvent *event_at(NtEventLog *self, guint position)
{
    return &g_array_index(self->events, NtEvent, position);
}

static NtEvent *find_event(NtEventLog *self, guint64 serial)
{
    if (serial < self->first_serial || serial >= nt_event_log_get_next_serial(self))
        return NULL;
    return event_at(self, serial - self->first_serial);
}

static const guint64 *key_of_row(NtEventRow *row)
{
    return &nt_event_row_get_event(row)->serial;
}

static void on_row_dropped(gpointer data, GObject *row)
{
    NtEventLog *self = data;
    g_hash_table_remove(self->rows, key_of_row((NtEventRow *)row));
}

static GType get_item_type(GListModel *model)
{
    return NT_TYPE_EVENT_ROW;
}

static guint get_n_items(GListModel *model)
{
    return NT_EVENT_LOG(model)->n_announced;
}

static gpointer get_item(GListModel *model, guint position)
{
    NtEventLog *self = NT_EVENT_LOG(model);
    if (position >= self->n_announced)
        return NULL;

    const NtEvent *event = event_at(self, position);
    NtEventRow *row = g_hash_table_lookup(self->rows, &event->serial);
    if (row != NULL)
        return g_object_ref(row);

    row = nt_event_row_new(event);
    g_object_weak_ref(G_OBJECT(row), on_row_dropped, self);
    g_hash_table_insert(self->rows, (gpointer)key_of_row(row), row);
    return row;
}

static void list_model_init(GListModelInterface *iface)
{
    iface->get_item_type = get_item_type;
    iface->get_n_items = get_n_items;
    iface->get_item = get_item;
}

static void nt_event_log_finalize(GObject *object)
{
    NtEventLog *self = NT_EVENT_LOG(object);
    GHashTableIter iter;
    gpointer row;

    g_hash_table_iter_init(&iter, self->rows);
    while (g_hash_table_iter_next(&iter, NULL, &row))
        g_object_weak_unref(row, on_row_dropped, self);
    g_hash_table_unref(self->rows);
    g_hash_table_unref(self->runs);
    g_array_unref(self->events);
    G_OBJECT_CLASS(nt_event_log_parent_class)->finalize(object);
}

static void nt_event_log_class_init(NtEventLogClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_event_log_finalize;
    changed_signal = g_signal_new("changed", NT_TYPE_EVENT_LOG, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
}

static void nt_event_log_init(NtEventLog *self)
{
    self->events = g_array_new(FALSE, FALSE, sizeof(NtEvent));
    g_array_set_clear_func(self->events, (GDestroyNotify)nt_event_clear);
    self->first_serial = 1;
    self->runs = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    self->rows = g_hash_table_new(g_int64_hash, g_int64_equal);
}

NtEventLog *nt_event_log_new(void)
{
    return g_object_new(NT_TYPE_EVENT_LOG, NULL);
}

guint64 nt_event_log_get_next_serial(NtEventLog *self)
{
    return self->first_serial + self->events->len;
}

static gboolean is_run_forgotten(gpointer key, gpointer value, gpointer data)
{
    const Run *run = key;
    return find_event(data, run->serial) == NULL;
}

static void forget_oldest(NtEventLog *self, guint count)
{
    guint shown = MIN(count, self->n_announced);

    g_array_remove_range(self->events, 0, count);
    self->first_serial += count;
    self->n_announced -= shown;
    self->changed = TRUE;
    g_hash_table_foreach_remove(self->runs, is_run_forgotten, self);
    if (shown > 0)
        g_list_model_items_changed(G_LIST_MODEL(self), 0, shown, 0);
}

static gboolean is_about_traffic(const NtEvent *event)
{
    return event->kind == NT_EVENT_MALFORMED || event->kind == NT_EVENT_BUS_ERROR ||
           event->kind == NT_EVENT_FRAMES_LOST;
}

static Run *get_run(NtEventLog *self, const NtEvent *event)
{
    guint32 subject = is_about_traffic(event) ? event->frame.id : event->emcy.code;
    guint64 key = (guint64)event->kind << 56 | (guint64)(guint8)event->detail << 48 |
                  (guint64)event->node_id << 40 | subject;

    Run *run = g_hash_table_lookup(self->runs, &key);
    if (run == NULL) {
        run = g_new0(Run, 1);
        run->key = key;
        g_hash_table_add(self->runs, run);
    }
    return run;
}

static gboolean says_the_same(const NtEmcy *a, const NtEmcy *b)
{
    return a->error_register == b->error_register &&
           memcmp(a->maker, b->maker, sizeof a->maker) == 0;
}

/* Returns the event that this one only repeats, or NULL if it gets a record of its own. */
static NtEvent *find_repeated(NtEventLog *self, Run *run, const NtEvent *event)
{
    NtEvent *latest = find_event(self, run->serial);
    gint64 gap_us = is_about_traffic(event) ? TRAFFIC_RUN_GAP_US : RUN_GAP_US;

    if (latest == NULL || event->time_us - latest->last_us >= gap_us) {
        run->length = 0;
        return NULL;
    }
    if (is_about_traffic(event) || run->length >= MAX_SEPARATE_REPEATS)
        return latest;
    if (self->latest_of_node[event->node_id] == latest->serial &&
        says_the_same(&latest->emcy, &event->emcy))
        return latest;
    return NULL;
}

guint64 nt_event_log_add(NtEventLog *self, const NtEvent *event)
{
    /* Only a batch with more events than the log holds cannot wait for its announcement. */
    if (self->events->len >= 2 * NT_EVENT_LOG_MAX_EVENTS)
        forget_oldest(self, NT_EVENT_LOG_MAX_EVENTS);
    self->changed = TRUE;

    Run *run = get_run(self, event);
    NtEvent *repeated = find_repeated(self, run, event);
    if (repeated != NULL) {
        repeated->count += MAX(event->count, 1);
        repeated->last_us = MAX(repeated->last_us, event->time_us);
        repeated->emcy = event->emcy;
        repeated->fault = event->fault;
        if (event->earlier != repeated->serial)
            repeated->earlier = event->earlier;
        return repeated->serial;
    }

    NtEvent record;
    nt_event_copy(&record, event);
    record.serial = nt_event_log_get_next_serial(self);
    if (self->events->len > 0)
        record.time_us = MAX(record.time_us, event_at(self, self->events->len - 1)->time_us);
    record.last_us = record.time_us;
    record.count = MAX(record.count, 1);
    g_array_append_val(self->events, record);

    run->serial = record.serial;
    run->length++;
    self->latest_of_node[record.node_id] = record.serial;
    return record.serial;
}

void nt_event_log_set_fault(NtEventLog *self, guint64 serial, NtFaultState state, gint64 time_us)
{
    NtEvent *event = find_event(self, serial);

    for (; event != NULL; event = find_event(self, event->earlier)) {
        event->fault = state;
        event->cleared_us = time_us;
        self->changed = TRUE;
    }
}

static gboolean is_emcy(const NtEvent *event)
{
    return event->kind == NT_EVENT_EMCY || event->kind == NT_EVENT_EMCY_RESET;
}

void nt_event_log_set_datasheet(NtEventLog *self, guint8 node_id, guint64 first_serial,
                                NtDatasheet *datasheet)
{
    guint64 end = self->latest_of_node[node_id] + 1;

    for (guint64 serial = MAX(first_serial, self->first_serial); serial < end; serial++) {
        NtEvent *event = find_event(self, serial);
        if (event->node_id != node_id || !is_emcy(event))
            continue;
        nt_event_clear(event);
        event->datasheet = nt_datasheet_ref(datasheet);
        self->changed = TRUE;
    }
}

static void update_rows(NtEventLog *self)
{
    /* A handler may drop or fetch rows. */
    GList *rows = g_hash_table_get_values(self->rows);

    for (GList *link = rows; link != NULL; link = link->next)
        g_object_ref(link->data);
    for (GList *link = rows; link != NULL; link = link->next) {
        const NtEvent *event = find_event(self, *key_of_row(link->data));
        if (event != NULL)
            nt_event_row_update(link->data, event);
    }
    g_list_free_full(rows, g_object_unref);
}

void nt_event_log_announce(NtEventLog *self)
{
    if (!self->changed)
        return;
    if (self->events->len > NT_EVENT_LOG_MAX_EVENTS)
        forget_oldest(self, self->events->len - NT_EVENT_LOG_MAX_EVENTS + TRIM_COUNT);
    self->changed = FALSE;
    update_rows(self);

    guint position = self->n_announced;
    self->n_announced = self->events->len;
    if (self->n_announced > position)
        g_list_model_items_changed(G_LIST_MODEL(self), position, 0, self->n_announced - position);
    g_signal_emit(self, changed_signal, 0);
}

const NtEvent *nt_event_log_get_events(NtEventLog *self, guint *n_events)
{
    *n_events = self->events->len;
    return (const NtEvent *)self->events->data;
}

static gboolean concerns_signals(const NtEvent *event)
{
    return is_emcy(event) || event->kind == NT_EVENT_LINK || event->kind == NT_EVENT_FRAMES_LOST ||
           event->kind == NT_EVENT_LOST || event->kind == NT_EVENT_RETURNED ||
           event->kind == NT_EVENT_SHARED_ID;
}

void nt_event_log_foreach_mark(NtEventLog *self, gint64 from_us, gint64 to_us, NtEventFunc func,
                               gpointer data)
{
    guint low = 0;
    guint high = self->events->len;

    while (low < high) {
        guint middle = low + (high - low) / 2;
        if (event_at(self, middle)->time_us < from_us)
            low = middle + 1;
        else
            high = middle;
    }
    for (guint i = low; i < self->events->len && event_at(self, i)->time_us <= to_us; i++) {
        if (concerns_signals(event_at(self, i)))
            func(event_at(self, i), data);
    }
}

void nt_event_log_clear(NtEventLog *self)
{
    forget_oldest(self, self->events->len);
    nt_event_log_announce(self);
}
