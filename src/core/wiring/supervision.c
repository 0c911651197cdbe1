#include "core/wiring/supervision.h"

#include "core/config/objects.h"

#include <glib/gi18n-lib.h>

#define AT_SYNC_WINDOW NT_ADDRESS(0x1007, 0)
#define CONSUMER_NODE_SHIFT 16

gboolean nt_address_is_consumer(NtAddress address)
{
    return NT_ADDRESS_INDEX(address) == NT_INDEX_HEARTBEAT_CONSUMER && NT_ADDRESS_SUB(address) > 0;
}

NtConsumer nt_consumer_unpack(guint32 entry)
{
    return (NtConsumer){(guint8)(entry >> CONSUMER_NODE_SHIFT), (guint16)entry};
}

guint32 nt_consumer_pack(NtConsumer consumer)
{
    return (guint32)consumer.node_id << CONSUMER_NODE_SHIFT | consumer.time_ms;
}

/* 0 where it is not known. */
static guint32 get(const NtValueSource *values, NtAddress address)
{
    return (guint32)nt_value_get_int(values->get(values->data, address));
}

/* The first entry in use that watches a node: its sub-index, or 0. */
static guint find_consumer(const NtValueSource *values, guint8 node_id, NtConsumer *consumer)
{
    for (guint sub = 1; sub <= NT_NODE_ID_MAX; sub++) {
        *consumer = nt_consumer_unpack(get(values, NT_ADDRESS(NT_INDEX_HEARTBEAT_CONSUMER, sub)));
        if (consumer->node_id == node_id && consumer->time_ms != 0)
            return sub;
    }
    return 0;
}

static NtNode *find_heard_node(const NtSupervision *self, guint8 node_id)
{
    NtNode *node = self->monitor != NULL && node_id >= 1 && node_id <= NT_NODE_ID_MAX
                       ? nt_monitor_find_node(self->monitor, node_id)
                       : NULL;

    return node != NULL && nt_node_was_heard(node) ? node : NULL;
}

static guint64 get_life_time_ms(const NtSupervision *self)
{
    return (guint64)get(&self->values, NT_GUARD_TIME_ADDRESS) *
           get(&self->values, NT_LIFE_TIME_FACTOR_ADDRESS);
}

/* Explanations */

static char *explain_consumer(const NtSupervision *self, NtConsumer consumer)
{
    NtNode *node = find_heard_node(self, consumer.node_id);

    if (consumer.node_id == 0)
        return g_strdup(_("Enter a node, and the device reports a fault when that node’s heartbeat "
                          "stays away."));
    if (consumer.time_ms == 0)
        return g_strdup_printf(_("Node %u is not watched until there is a time."),
                               consumer.node_id);
    if (node != NULL && *nt_node_get_name(node) != '\0')
        return g_strdup_printf(_("The device reports a fault after %u ms without a heartbeat from "
                                 "node %u (%s)."),
                               consumer.time_ms, consumer.node_id, nt_node_get_name(node));
    return g_strdup_printf(_("The device reports a fault after %u ms without a heartbeat from "
                             "node %u."),
                           consumer.time_ms, consumer.node_id);
}

static char *explain_guarding(const NtSupervision *self)
{
    g_autofree char *life_time = g_strdup_printf("%" G_GUINT64_FORMAT, get_life_time_ms(self));

    if (get_life_time_ms(self) == 0)
        return g_strdup(_("Life guarding is off."));
    return g_strdup_printf(_("Once it has been guarded, the device reports a fault after %s ms "
                             "without a request."),
                           life_time);
}

static char *explain_sync(guint32 cob_id)
{
    guint32 identifier = nt_cob_id_get_identifier(cob_id);

    return cob_id & NT_SYNC_PRODUCER
               ? g_strdup_printf(_("The device sends the SYNC, with identifier %03Xh."), identifier)
               : g_strdup_printf(_("The device takes frames with identifier %03Xh for the SYNC."),
                                 identifier);
}

char *nt_supervision_explain(const NtSupervision *self, NtAddress address)
{
    guint32 number = get(&self->values, address);

    if (self->values.get(self->values.data, address) == NULL)
        return NULL;
    if (nt_address_is_consumer(address))
        return explain_consumer(self, nt_consumer_unpack(number));

    switch (address) {
    case NT_HEARTBEAT_TIME_ADDRESS:
        return number == 0
                   ? g_strdup(
                         _("The device sends no heartbeat. With one, others can tell its state "
                           "and notice when it fails."))
                   : g_strdup_printf(_("The device tells its state every %u ms."), number);
    case NT_LIFE_TIME_FACTOR_ADDRESS:
        return explain_guarding(self);
    case NT_SYNC_COB_ID_ADDRESS:
        return explain_sync(number);
    default:
        return NULL;
    }
}

/* Warnings */

static char *warn_of_producer(const NtSupervision *self, NtConsumer consumer)
{
    NtNode *node = find_heard_node(self, consumer.node_id);

    if (node == NULL)
        return g_strdup_printf(_("Node %u has not been seen on this bus. Watching starts only with "
                                 "its first heartbeat."),
                               consumer.node_id);

    guint period_ms = nt_node_get_heartbeat_ms(node);
    if (period_ms == 0)
        return g_strdup_printf(_("Node %u sends no heartbeat, so its failure would go unnoticed. "
                                 "Give it a heartbeat period."),
                               consumer.node_id);
    if (consumer.time_ms > period_ms)
        return NULL;
    return g_strdup_printf(_("Node %u sends its heartbeat only every %u ms, so the device would "
                             "take it for lost. Allow more time than that."),
                           consumer.node_id, period_ms);
}

static char *warn_of_consumer(const NtSupervision *self, NtAddress address)
{
    NtConsumer consumer = nt_consumer_unpack(get(&self->values, address));
    NtConsumer first;

    if (consumer.node_id == 0 || consumer.time_ms == 0)
        return NULL;
    if (consumer.node_id > NT_NODE_ID_MAX)
        return g_strdup_printf(_("There can be no node %u: node IDs run from 1 to %u."),
                               consumer.node_id, NT_NODE_ID_MAX);
    if (consumer.node_id == self->node_id)
        return g_strdup_printf(_("Node %u is this device, which does not hear its own heartbeat."),
                               consumer.node_id);
    if (find_consumer(&self->values, consumer.node_id, &first) != NT_ADDRESS_SUB(address))
        return g_strdup_printf(_("Node %u is watched twice, which devices refuse."),
                               consumer.node_id);
    return self->monitor != NULL ? warn_of_producer(self, consumer) : NULL;
}

/* Of the other nodes, only those whose settings have been read can tell. */
static char *warn_of_watchers(const NtSupervision *self, guint period_ms)
{
    for (guint id = 1; id <= NT_NODE_ID_MAX; id++) {
        NtNode *node = id != self->node_id ? find_heard_node(self, id) : NULL;
        if (node == NULL)
            continue;

        NtValueSource values = nt_node_get_value_source(node);
        NtConsumer consumer;
        if (find_consumer(&values, self->node_id, &consumer) != 0 &&
            (period_ms == 0 || period_ms >= consumer.time_ms))
            return g_strdup_printf(_("Node %u expects this device’s heartbeat within %u ms. Choose "
                                     "a period below that, other than 0."),
                                   id, consumer.time_ms);
    }
    return NULL;
}

static char *warn_of_guarding(const NtSupervision *self)
{
    if (get_life_time_ms(self) == 0)
        return NULL;
    if (get(&self->values, NT_HEARTBEAT_TIME_ADDRESS) != 0)
        return g_strdup(_("Heartbeat and life guarding cannot work together, and the heartbeat "
                          "wins. Set the heartbeat period or the guard time to 0."));
    if (get(&self->values, NT_LIFE_TIME_FACTOR_ADDRESS) == 1)
        return g_strdup(
            _("With a factor of 1, a request that is a moment late is a fault. Choose 2 "
              "or more."));
    return NULL;
}

char *nt_supervision_warn(const NtSupervision *self, NtAddress address)
{
    guint32 number = get(&self->values, address);
    guint32 sync_period_us = get(&self->values, NT_SYNC_PERIOD_ADDRESS);

    if (nt_address_is_consumer(address))
        return warn_of_consumer(self, address);

    switch (address) {
    case NT_HEARTBEAT_TIME_ADDRESS:
        return warn_of_watchers(self, number);
    case NT_LIFE_TIME_FACTOR_ADDRESS:
        return warn_of_guarding(self);
    case NT_SYNC_PERIOD_ADDRESS:
        return number == 0 && get(&self->values, NT_SYNC_COB_ID_ADDRESS) & NT_SYNC_PRODUCER
                   ? g_strdup(_("The device is to send the SYNC, but sends none without a period."))
                   : NULL;
    case AT_SYNC_WINDOW:
        return sync_period_us != 0 && number > sync_period_us
                   ? g_strdup(_("The window is longer than the SYNC period, so it has no effect."))
                   : NULL;
    default:
        return NULL;
    }
}
