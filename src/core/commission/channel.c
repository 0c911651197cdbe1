#include "core/commission/channel.h"

#include "core/base/error.h"

#include <glib/gi18n-lib.h>

void nt_lss_work_tell_progress(const NtLssWork *work, const char *text, guint done, guint total)
{
    if (work->progress != NULL)
        work->progress(&(NtProgress){text, done, total}, work->data);
}

gboolean nt_lss_channel_init(NtLssChannel *self, const NtLssWork *work, const NtLssPlan *plan,
                             GError **error)
{
    *self = (NtLssChannel){.work = work, .device = plan->device, .global = plan->global};
    if (!nt_lss_plan_read_traits(plan, &self->traits, error))
        return FALSE;
    if (plan->global || !nt_lss_plan_needs_global(plan))
        return TRUE;

    g_set_error_literal(error, NT_ERROR, NT_ERROR_PERMISSION,
                        _("This device can only be reached by a global switch, which all devices "
                          "obey. Confirm that it is the only one with LSS on the bus."));
    return FALSE;
}

gboolean nt_lss_channel_ask(NtLssChannel *self, NtLssService service, guint number,
                            NtLssResult *result, GError **error)
{
    NtLssRequest request = {
        .service = service,
        .number = number,
        .short_frames = self->traits.short_requests,
        .timeout_ms = self->work->timeout_ms,
    };

    if (service == NT_LSS_STORE)
        request.timeout_ms = MAX(request.timeout_ms, self->traits.store_timeout_ms);
    nt_lss_device_get_address(&self->device, &request.address);
    if (!nt_client_run_lss(self->work->client, &request, result, NULL, error))
        return FALSE;
    self->has_answered |= result->n_answers > 0;
    return TRUE;
}

static gboolean switch_all(NtLssChannel *self, NtLssState state, GError **error)
{
    NtLssResult result;

    return nt_lss_channel_ask(self, NT_LSS_SWITCH_GLOBAL, state, &result, error);
}

gboolean nt_lss_channel_close(NtLssChannel *self, GError **error)
{
    return switch_all(self, NT_LSS_WAITING, error);
}

static gboolean ask_one(NtLssChannel *self, NtLssService service, NtLssResult *result,
                        GError **error)
{
    if (!nt_lss_channel_ask(self, service, 0, result, error))
        return FALSE;
    if (result->n_answers <= 1)
        return TRUE;

    g_set_error_literal(error, NT_ERROR, NT_ERROR_PROTOCOL,
                        _("Several devices answered at once. Leave only one of them on the bus."));
    return FALSE;
}

static gboolean switch_one(NtLssChannel *self, GError **error)
{
    NtLssResult result;

    /* A device that someone left in the configuration state would take our settings too. */
    if (!switch_all(self, NT_LSS_WAITING, error) ||
        !nt_lss_channel_ask(self, NT_LSS_SWITCH_SELECTIVE, 0, &result, error))
        return FALSE;

    g_autofree char *address = nt_lss_device_format_address(&self->device);
    if (result.n_answers == 0)
        g_set_error(error, NT_ERROR, NT_ERROR_NOT_FOUND,
                    _("No device answers LSS as %s. It may have no LSS, or know only the global "
                      "switch."),
                    address);
    else if (result.n_answers > 1)
        g_set_error(error, NT_ERROR, NT_ERROR_PROTOCOL,
                    _("Several devices have the identity %s. Leave only one of them on the bus."),
                    address);
    return result.n_answers == 1;
}

static gboolean fail_as_stranger(GError **error)
{
    g_set_error_literal(error, NT_ERROR, NT_ERROR_WRONG_KIND,
                        _("Another device answered LSS than the one that was meant."));
    return FALSE;
}

/* Inquiries are optional for a device, so silence is no failure. */
static gboolean inquire_node_id(NtLssChannel *self, GError **error)
{
    NtLssResult result;

    if (!ask_one(self, NT_LSS_INQUIRE_NODE_ID, &result, error))
        return FALSE;
    if (result.n_answers == 0)
        return TRUE;
    if (self->global && self->device.node_id != 0 && self->device.node_id != result.node_id)
        return fail_as_stranger(error);

    self->device.node_id = result.node_id <= NT_NODE_ID_MAX ? result.node_id : NT_LSS_UNCONFIGURED;
    return TRUE;
}

static gboolean inquire_address(NtLssChannel *self, GError **error)
{
    NtLssDevice answering = self->device;
    NtLssResult result;

    if (!ask_one(self, NT_LSS_INQUIRE_ADDRESS, &result, error))
        return FALSE;
    if (result.n_answers == 0)
        return TRUE;

    nt_lss_device_set_address(&answering, &result.address);
    if (!nt_lss_device_may_be(&self->device, &answering.identity))
        return fail_as_stranger(error);
    self->device = answering;
    return TRUE;
}

static gboolean enter(NtLssChannel *self, GError **error)
{
    if (!self->global)
        return switch_one(self, error) && inquire_node_id(self, error);
    if (!switch_all(self, NT_LSS_CONFIGURATION, error))
        return FALSE;
    return self->traits.global_only ||
           (inquire_node_id(self, error) && inquire_address(self, error));
}

gboolean nt_lss_channel_open(NtLssChannel *self, GError **error)
{
    self->has_answered = FALSE;
    if (enter(self, error))
        return TRUE;

    nt_lss_channel_close(self, NULL);
    return FALSE;
}

gboolean nt_lss_channel_meet(NtLssChannel *self, GError **error)
{
    if (!nt_lss_channel_open(self, error) || !nt_lss_channel_close(self, error))
        return FALSE;
    if (self->has_answered)
        return TRUE;

    g_set_error_literal(error, NT_ERROR, NT_ERROR_NOT_FOUND,
                        _("No device answers an LSS inquiry. Check the power, the wiring and the "
                          "bit rate."));
    return FALSE;
}
