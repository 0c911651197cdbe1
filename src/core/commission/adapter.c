#include "core/commission/adapter.h"

#include "core/base/error.h"
#include "core/can/interface.h"
#include "core/can/socketcand.h"

#include <glib/gi18n-lib.h>

#define POLL_US (50 * G_TIME_SPAN_MILLISECOND)
/* A frame at the wrong rate disturbs the bus and fills the adapter's queue, so they are rare. */
#define PROBE_PERIOD_US (2 * G_TIME_SPAN_SECOND)
/* For the link to be back after a change that we have made ourselves. */
#define LINK_TIMEOUT_US (10 * G_TIME_SPAN_SECOND)

static gboolean is_remote(NtClient *client)
{
    return g_str_has_prefix(nt_client_get_bus_name(client), NT_SOCKETCAND_SCHEME);
}

static void tell_pause(const NtLssWork *work, guint32 bit_rate)
{
    const char *bus_name = nt_client_get_bus_name(work->client);
    gboolean remote = is_remote(work->client);
    const char *name = remote ? strrchr(bus_name, '/') + 1 : bus_name;
    g_autofree char *rate = nt_bit_rate_format(bit_rate);
    g_autofree char *command = nt_interface_change_command(
        &(NtInterfaceChange){name, NT_INTERFACE_SET_BIT_RATE, bit_rate});
    g_autofree char *text = g_strdup_printf(
        remote ? _("Set %s to %s on the machine that serves it. Nodetune goes on by itself once "
                   "the device answers at that rate.")
               : _("Nodetune may not set %s to %s. Run this in a terminal; it goes on by itself "
                   "once the rate has changed."),
        name, rate);

    if (work->pause != NULL)
        work->pause(&(NtLssPause){text, command, remote ? NULL : name, bit_rate}, work->data);
}

/* Giving the device the rate that it has already changes nothing, and it is the one request that
 * every device which got this far is known to answer. */
static gboolean does_answer(NtLssChannel *channel, guint32 bit_rate)
{
    NtLssResult result;
    guint8 index = 0;

    return nt_lss_bit_rate_find(bit_rate, &index) &&
           nt_lss_channel_ask(channel, NT_LSS_CONFIGURE_BIT_TIMING, index, &result, NULL) &&
           result.n_answers > 0;
}

static gboolean wait_for_rate(NtLssChannel *channel, guint32 bit_rate, gboolean by_user,
                              GError **error)
{
    NtClient *client = channel->work->client;
    gint64 deadline_us = by_user ? NT_NEVER : nt_client_now(client) + LINK_TIMEOUT_US;
    gint64 probe_us = 0;

    while (nt_client_now(client) < deadline_us && !nt_client_is_closed(client)) {
        NtBusStatus status = nt_client_get_status(client);
        gboolean is_up = !nt_bus_state_is_lost(status.state);

        if (is_up && status.bit_rate == bit_rate)
            return TRUE;
        if (is_up && status.bit_rate == 0 && nt_client_now(client) >= probe_us) {
            if (does_answer(channel, bit_rate))
                return TRUE;
            probe_us = nt_client_now(client) + PROBE_PERIOD_US;
        }
        if (by_user && g_cancellable_is_cancelled(channel->work->cancellable))
            break;
        nt_client_run_for(client, POLL_US);
    }

    g_autofree char *rate = nt_bit_rate_format(bit_rate);
    g_set_error(error, NT_ERROR, NT_ERROR_LINK, _("The adapter did not follow to %s."), rate);
    return FALSE;
}

gboolean nt_lss_adapter_follow(NtLssChannel *channel, guint32 bit_rate, guint silence_ms,
                               GError **error)
{
    NtClient *client = channel->work->client;
    guint32 present = nt_client_get_status(client).bit_rate;
    g_autoptr(GError) failure = NULL;
    gboolean by_user = present != bit_rate &&
                       (is_remote(client) || !nt_client_set_bit_rate(client, bit_rate, &failure));
    gboolean has_no_rate = g_error_matches(failure, NT_ERROR, NT_ERROR_WRONG_KIND);

    /* An adapter that does not tell its rate, such as a serial one, is set by other means. */
    if (failure != NULL && present != 0 &&
        !g_error_matches(failure, NT_ERROR, NT_ERROR_PERMISSION)) {
        g_propagate_error(error, g_steal_pointer(&failure));
        return FALSE;
    }

    if (by_user && !has_no_rate)
        tell_pause(channel->work, bit_rate);
    nt_client_run_for(client, silence_ms * G_TIME_SPAN_MILLISECOND);
    return has_no_rate || wait_for_rate(channel, bit_rate, by_user, error);
}
