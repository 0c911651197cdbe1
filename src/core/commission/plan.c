#include "core/commission/plan.h"

#include "core/base/error.h"
#include "core/can/interface.h"

#include <glib/gi18n-lib.h>

gboolean nt_lss_plan_needs_global(const NtLssPlan *self)
{
    NtLssTraits traits;

    return !nt_lss_device_get_address(&self->device, NULL) ||
           (nt_lss_traits_read(self->datasheet, &traits, NULL) && traits.global_only);
}

gboolean nt_lss_plan_read_traits(const NtLssPlan *self, NtLssTraits *traits, GError **error)
{
    if (!nt_lss_traits_read(self->datasheet, traits, error))
        return FALSE;
    if (traits->supported || !nt_lss_device_has_node_id(&self->device))
        return TRUE;

    const char *instead = traits->note != NULL
                              ? traits->note
                              : _("According to its EDS it has no LSS, so look for switches or "
                                  "jumpers on the device.");
    /* Translators: %s is whole sentences. */
    g_set_error(error, NT_ERROR, NT_ERROR_WRONG_KIND,
                _("The node ID and bit rate of node %u cannot be changed from here. %s"),
                self->device.node_id, instead);
    return FALSE;
}

static NtNode *find_present(NtMonitor *monitor, guint8 node_id)
{
    NtNode *node = nt_monitor_find_node(monitor, node_id);

    return node != NULL && nt_node_was_heard(node) && !nt_node_is_lost(node) ? node : NULL;
}

static gboolean is_own(const NtLssPlan *self, NtNode *node)
{
    NtLssDevice seen = {nt_node_get_id(node), *nt_node_get_identity(node)};

    if (self->device.node_id != 0)
        return self->device.node_id == seen.node_id;
    return nt_lss_device_get_address(&seen, NULL) &&
           nt_lss_device_get_address(&self->device, NULL) &&
           nt_lss_device_may_be(&self->device, &seen.identity);
}

/* The node of that ID, if it is there and is another device than the plan's. */
static NtNode *find_other(const NtLssPlan *self, NtMonitor *monitor, guint8 node_id)
{
    NtNode *node = find_present(monitor, node_id);

    return node != NULL && !is_own(self, node) ? node : NULL;
}

static gboolean is_a_node(const NtLssPlan *self, NtMonitor *monitor)
{
    for (guint8 node_id = 1; node_id <= NT_NODE_ID_MAX; node_id++) {
        NtNode *node = find_present(monitor, node_id);

        if (node != NULL && is_own(self, node))
            return TRUE;
    }
    return FALSE;
}

static gboolean check_node_id(const NtLssPlan *self, NtMonitor *monitor, GError **error)
{
    if (self->node_id > NT_NODE_ID_MAX) {
        g_set_error(error, NT_ERROR, NT_ERROR_RANGE, _("A node ID is a number from 1 to %d."),
                    NT_NODE_ID_MAX);
        return FALSE;
    }

    NtNode *node = monitor != NULL ? find_other(self, monitor, self->node_id) : NULL;
    if (node != NULL && *nt_node_get_name(node) != '\0')
        g_set_error(error, NT_ERROR, NT_ERROR_RANGE,
                    _("Node ID %u is taken by “%s”. Choose another."), self->node_id,
                    nt_node_get_name(node));
    else if (node != NULL)
        g_set_error(error, NT_ERROR, NT_ERROR_RANGE, _("Node ID %u is taken. Choose another."),
                    self->node_id);
    return node == NULL;
}

static gboolean check_bit_rate(guint32 bit_rate, GError **error)
{
    guint8 index = 0;

    if (nt_lss_bit_rate_find(bit_rate, &index))
        return TRUE;

    g_autofree char *rate = nt_bit_rate_format(bit_rate);
    g_set_error(error, NT_ERROR, NT_ERROR_RANGE,
                _("LSS cannot set %s. It has 10, 20, 50, 100, 125, 250, 500 and 800 kbit/s, and "
                  "1 Mbit/s."),
                rate);
    return FALSE;
}

gboolean nt_lss_plan_check(const NtLssPlan *self, NtMonitor *monitor, GError **error)
{
    NtLssTraits traits;

    return nt_lss_plan_read_traits(self, &traits, error) &&
           (self->node_id == 0 || check_node_id(self, monitor, error)) &&
           (self->bit_rate == 0 || check_bit_rate(self->bit_rate, error));
}

/* Short requests pass by the devices that keep to CiA 305. */
static gboolean would_obey(NtNode *node, const NtLssTraits *target)
{
    NtLssTraits traits;

    return nt_node_get_datasheet(node) != NULL &&
           nt_lss_traits_read(nt_node_get_datasheet(node), &traits, NULL) && traits.supported &&
           (traits.short_requests || !target->short_requests);
}

/* "2, 3, 64". With `target`, only the nodes that are known to obey requests made for it. */
static char *list_others(const NtLssPlan *self, NtMonitor *monitor, const NtLssTraits *target,
                         guint *count)
{
    GString *list = g_string_new(NULL);

    *count = 0;
    for (guint8 node_id = 1; node_id <= NT_NODE_ID_MAX; node_id++) {
        NtNode *node = find_other(self, monitor, node_id);

        if (node != NULL && (target == NULL || would_obey(node, target)))
            g_string_append_printf(list, (*count)++ > 0 ? ", %u" : "%u", node_id);
    }
    return g_string_free(list, FALSE);
}

static char *warn_of_global_switch(const NtLssPlan *self, NtMonitor *monitor,
                                   const NtLssTraits *traits)
{
    guint count = 0;
    g_autofree char *obeying = list_others(self, monitor, traits, &count);

    if (count > 0)
        return g_strdup_printf(
            ngettext("Node %s has LSS too, and would take the same settings. Disconnect it first.",
                     "Nodes %s have LSS too, and would take the same settings. Disconnect them "
                     "first.",
                     count),
            obeying);

    g_autofree char *others = list_others(self, monitor, NULL, &count);
    if (count == 0)
        return NULL;
    return g_strdup_printf(
        ngettext("Node %s is on this bus too. If it has LSS, it may take the same settings.",
                 "Nodes %s are on this bus too. Those with LSS may take the same settings.", count),
        others);
}

static char *warn_of_stranding(const NtLssPlan *self, NtMonitor *monitor)
{
    guint count = 0;
    g_autofree char *others = list_others(self, monitor, NULL, &count);

    if (count == 0 || self->bit_rate == nt_monitor_get_bus_status(monitor)->bit_rate)
        return NULL;
    return g_strdup_printf(
        ngettext("Node %s would be left at the old bit rate and out of reach. Two rates on one bus "
                 "disturb each other.",
                 "Nodes %s would be left at the old bit rate and out of reach. Two rates on one "
                 "bus disturb each other.",
                 count),
        others);
}

GStrv nt_lss_plan_list_warnings(const NtLssPlan *self, NtMonitor *monitor, gboolean *harms_others)
{
    g_autoptr(GStrvBuilder) warnings = g_strv_builder_new();
    NtLssTraits traits;

    nt_lss_traits_read(self->datasheet, &traits, NULL);
    g_autofree char *global = self->global || nt_lss_plan_needs_global(self)
                                  ? warn_of_global_switch(self, monitor, &traits)
                                  : NULL;
    g_autofree char *stranding = self->bit_rate != 0 ? warn_of_stranding(self, monitor) : NULL;

    if (harms_others != NULL)
        *harms_others = global != NULL || stranding != NULL;
    if (global != NULL)
        g_strv_builder_add(warnings, global);
    if (stranding != NULL)
        g_strv_builder_add(warnings, stranding);
    if (traits.restarts)
        g_strv_builder_add(warnings, _("The device restarts, and loses every setting that is not "
                                       "stored in its flash."));
    else if (self->node_id != 0 && is_a_node(self, monitor))
        g_strv_builder_add(warnings, _("The device stops its PDOs, and loses the communication "
                                       "settings that are not stored in its flash."));
    if (traits.note != NULL)
        g_strv_builder_add(warnings, traits.note);
    return g_strv_builder_end(warnings);
}
