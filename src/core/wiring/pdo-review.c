#include "core/wiring/pdo-review.h"

#include "core/protocol/service.h"

#include <glib/gi18n-lib.h>
#include <math.h>

NtPdoTraffic nt_pdo_setup_estimate(const NtPdoSetup *self, double sync_period_ms)
{
    NtFrame frame = {.flags = self->cob_id & NT_COB_ID_EXTENDED ? NT_FRAME_EXTENDED : 0,
                     .length = (MIN(nt_pdo_setup_count_bits(self), NT_PDO_MAX_BITS) + 7) / 8};
    NtPdoTraffic traffic = {0};
    double sync_hz = sync_period_ms > 0 ? 1000 / sync_period_ms : 0;

    if (self->is_rpdo || !nt_pdo_setup_is_enabled(self) || frame.length == 0)
        return traffic;

    traffic.frame_bits = nt_frame_wire_bits(&frame);
    if (self->transmission == NT_PDO_SYNC_ACYCLIC) {
        traffic.most_hz = sync_hz;
    } else if (self->transmission <= NT_PDO_SYNC_MAX) {
        traffic.steady_hz = traffic.most_hz = sync_hz / self->transmission;
    } else if (self->transmission >= NT_PDO_EVENT_MAKER) {
        traffic.most_hz = self->inhibit_100us != 0 ? 10000.0 / self->inhibit_100us : INFINITY;
        if (self->event_timer_ms != 0)
            traffic.steady_hz = MIN(1000.0 / self->event_timer_ms, traffic.most_hz);
    }
    return traffic;
}

G_GNUC_PRINTF(2, 3) static void warn(GStrvBuilder *warnings, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_strv_builder_add(warnings, text);
}

/* Both are enabled, with one identifier in one format. */
static gboolean meet(guint32 a, guint32 b)
{
    return !((a | b) & NT_COB_ID_DISABLED) && !((a ^ b) & NT_COB_ID_EXTENDED) &&
           nt_cob_id_get_identifier(a) == nt_cob_id_get_identifier(b);
}

static void check_own(GStrvBuilder *warnings, const NtPdoSetup *self, const GArray *setups)
{
    for (guint i = 0; i < setups->len; i++) {
        const NtPdoSetup *other = &g_array_index(setups, NtPdoSetup, i);
        g_autofree char *name = nt_pdo_setup_dup_name(other);

        if (other->communication_index != self->communication_index &&
            meet(other->cob_id, self->cob_id))
            warn(warnings, _("%s of this device has the same identifier."), name);
    }
}

/* A receiver and a sender with one identifier are linked, which is what PDOs are for. */
static void check_node(GStrvBuilder *warnings, const NtPdoSetup *self, NtNode *node)
{
    guint id = nt_node_get_id(node);

    for (guint i = 0; i < nt_node_get_n_pdos(node); i++) {
        const NtPdo *other = nt_node_get_pdo(node, i);
        if (!other->enabled || other->layout.length == 0 || !meet(other->cob_id, self->cob_id))
            continue;

        if (!self->is_rpdo && !other->is_rpdo)
            warn(warnings,
                 _("Node %u sends its TPDO %u with the same identifier, so the two clash."), id,
                 other->number);
        else if (!self->is_rpdo)
            warn(warnings, _("Node %u takes this frame as its RPDO %u, and acts on it."), id,
                 other->number);
        else if (!other->is_rpdo && 8U * other->layout.length < nt_pdo_setup_count_bits(self))
            warn(warnings,
                 _("TPDO %u of node %u has this identifier, but is shorter than this PDO."),
                 other->number, id);
    }
}

GStrv nt_pdo_setup_list_warnings(const NtPdoSetup *self, const GArray *setups, NtMonitor *monitor,
                                 guint8 node_id)
{
    g_autoptr(GStrvBuilder) warnings = g_strv_builder_new();
    GListModel *nodes = monitor != NULL ? nt_monitor_get_nodes(monitor) : NULL;

    check_own(warnings, self, setups);
    if (meet(self->cob_id, NT_SYNC_ID))
        warn(warnings, "%s", _("This is the identifier of SYNC."));

    for (guint i = 0; nodes != NULL && i < g_list_model_get_n_items(nodes); i++) {
        g_autoptr(NtNode) node = g_list_model_get_item(nodes, i);

        if (meet(self->cob_id, NT_EMCY_ID + nt_node_get_id(node)))
            warn(warnings, _("Node %u sends its emergencies with this identifier."),
                 nt_node_get_id(node));
        if (nt_node_get_id(node) != node_id)
            check_node(warnings, self, node);
    }
    if (nt_pdo_setup_count_bits(self) > NT_PDO_MAX_BITS)
        warn(warnings, "%s", _("The mapping is longer than the 64 bits of a frame."));
    return g_strv_builder_end(warnings);
}
