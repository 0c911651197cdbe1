#include "core/commission/procedure.h"

#include "core/base/error.h"
#include "core/can/interface.h"
#include "core/commission/adapter.h"
#include "core/config/objects.h"

#include <glib/gi18n-lib.h>

/* On top of the switch delay, which the device counts by its own clock. */
#define SWITCH_MARGIN_MS 100
/* On top of the profile's boot time. */
#define BOOT_MARGIN_MS 1000
#define RETRY_US (50 * G_TIME_SPAN_MILLISECOND)

#define NODE_ID_STEPS 3
#define BIT_RATE_STEPS 4

typedef struct {
    const NtLssWork *work;
    const NtLssPlan *plan;
    NtLssChannel channel;
    NtLssOutcome *outcome;
    guint step;

    /* What went wrong and what came of it, sentence by sentence. The first cause gives the code. */
    GString *account;
    GError *cause;
} Run;

G_GNUC_PRINTF(2, 3) static void begin_step(Run *self, const char *format, ...)
{
    const NtLssPlan *plan = self->plan;
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    nt_lss_work_tell_progress(self->work, text, self->step++,
                              1 + (plan->node_id != 0 ? NODE_ID_STEPS : 0) +
                                  (plan->bit_rate != 0 ? BIT_RATE_STEPS : 0));
}

G_GNUC_PRINTF(2, 3) static void say(Run *self, const char *format, ...)
{
    va_list arguments;

    if (self->account->len > 0)
        g_string_append(self->account, g_str_has_suffix(self->account->str, ".") ? " " : ". ");
    va_start(arguments, format);
    g_string_append_vprintf(self->account, format, arguments);
    va_end(arguments);
}

/* Takes the error. Both return FALSE. */
static gboolean fail_with(Run *self, GError *error)
{
    say(self, "%s", error->message);
    if (self->cause == NULL)
        self->cause = error;
    else
        g_error_free(error);
    return FALSE;
}

G_GNUC_PRINTF(3, 4) static gboolean fail(Run *self, NtError code, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    GError *error = g_error_new_valist(NT_ERROR, code, format, arguments);
    va_end(arguments);
    return fail_with(self, error);
}

/* Finding the device */

/* A refusal is an answer too. */
static gboolean probe(const Run *self, guint8 node_id, gboolean *answers, GError **error)
{
    NtSdoRequest request = {
        .node_id = node_id,
        .address = NT_DEVICE_TYPE_ADDRESS,
        .timeout_ms = self->work->timeout_ms,
        .flags = NT_SDO_PROBE,
    };
    g_autoptr(GError) failure = NULL;

    g_bytes_unref(nt_client_read(self->work->client, &request, NULL, &failure));
    *answers = failure == NULL || failure->domain == NT_SDO_ABORT ||
               g_error_matches(failure, NT_ERROR, NT_ERROR_PROTOCOL);
    if (*answers || g_error_matches(failure, NT_ERROR, NT_ERROR_TIMEOUT))
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&failure));
    return FALSE;
}

static gboolean is_at(Run *self, guint8 node_id, GError **error)
{
    NtRemote remote = {.client = self->work->client, .node_id = node_id};
    NtIdentity identity;
    gboolean answers = FALSE;

    if (!probe(self, node_id, &answers, error))
        return FALSE;
    if (!answers) {
        g_set_error(error, NT_ERROR, NT_ERROR_TIMEOUT,
                    _("Node %u does not answer. If it is stopped, make it pre-operational first."),
                    node_id);
        return FALSE;
    }
    if (!nt_remote_identify(&remote, &identity, error))
        return FALSE;
    if (!nt_lss_device_may_be(&self->channel.device, &identity)) {
        g_set_error(error, NT_ERROR, NT_ERROR_WRONG_KIND,
                    _("Node %u is another device than the one that was meant."), node_id);
        return FALSE;
    }

    self->channel.device.node_id = node_id;
    if (!nt_lss_device_get_address(&self->channel.device, NULL))
        self->channel.device.identity = identity;
    return TRUE;
}

/* Gives the device the time to restart. */
static gboolean turns_up_at(Run *self, guint8 node_id)
{
    NtClient *client = self->work->client;
    gint64 deadline_us =
        nt_client_now(client) +
        (self->channel.traits.boot_time_ms + BOOT_MARGIN_MS) * G_TIME_SPAN_MILLISECOND;

    while (!is_at(self, node_id, NULL)) {
        if (nt_client_now(client) >= deadline_us || nt_client_is_closed(client))
            return FALSE;
        nt_client_run_for(client, RETRY_US);
    }
    return TRUE;
}

/* Under the node ID that it was last known by, or by LSS where it has none. */
static gboolean turns_up(Run *self)
{
    if (nt_lss_device_has_node_id(&self->channel.device))
        return turns_up_at(self, self->channel.device.node_id);
    return !self->channel.traits.global_only && nt_lss_channel_meet(&self->channel, NULL);
}

static void say_whereabouts(Run *self)
{
    const NtLssDevice *device = &self->channel.device;
    g_autofree char *rate = nt_bit_rate_format(self->outcome->bit_rate);

    if (!self->outcome->found)
        say(self, _("The device was not found again. Switch it off and on, and scan for it."));
    else if (!nt_lss_device_has_node_id(device))
        say(self, _("The device is there, and has no node ID."));
    else if (self->outcome->bit_rate != 0)
        say(self, _("The device now answers as node %u at %s."), device->node_id, rate);
    else
        say(self, _("The device now answers as node %u."), device->node_id);
}

/* The steps that both changes have */

static gboolean open_channel(Run *self)
{
    GError *error = NULL;

    if (!nt_lss_channel_open(&self->channel, &error))
        return fail_with(self, error);
    self->outcome->found = FALSE;
    return TRUE;
}

static gboolean close_channel(Run *self)
{
    if (nt_lss_channel_close(&self->channel, NULL))
        return TRUE;
    return fail(self, NT_ERROR_LINK,
                _("The device could not be told to leave its configuration state."));
}

static gboolean ask(Run *self, NtLssService service, guint number, NtLssResult *result)
{
    GError *error = NULL;

    return nt_lss_channel_ask(&self->channel, service, number, result, &error) ||
           fail_with(self, error);
}

/* `setting` names the new value, as in "node ID 5" or "250 kbit/s". */
static gboolean configure(Run *self, NtLssService service, guint number, const char *setting)
{
    NtLssResult result;

    if (!ask(self, service, number, &result) || result.n_answers == 0)
        return fail(self, NT_ERROR_TIMEOUT,
                    _("No device confirmed %s, and nothing was stored. One that took it all the "
                      "same forgets it when it is switched off."),
                    setting);
    if (result.n_answers > 1)
        return fail(self, NT_ERROR_PROTOCOL,
                    _("Several devices answered when given %s. Nothing was stored: switch them all "
                      "off and on, so that they forget it, and leave only one on the bus."),
                    setting);
    if (result.code == NT_LSS_MAKER_ERROR)
        return fail(self, NT_ERROR_RANGE,
                    _("The device refused %s with its maker's error %02Xh, and keeps what it had."),
                    setting, result.maker_code);
    if (result.code != NT_LSS_DONE)
        return fail(self, NT_ERROR_RANGE,
                    _("The device does not support %s, and keeps what it had."), setting);
    return TRUE;
}

/* Is tried once: a second attempt could meet the device while it erases its flash. */
static gboolean store(Run *self, const char *setting)
{
    NtLssResult result;

    begin_step(self, _("Storing %s"), setting);
    if (!ask(self, NT_LSS_STORE, 0, &result) || result.n_answers == 0)
        return fail(self, NT_ERROR_TIMEOUT,
                    _("The device took %s, but did not confirm storing it, so it is not known "
                      "what it has after a restart."),
                    setting);
    if (result.code == NT_LSS_UNSUPPORTED)
        return fail(self, NT_ERROR_FAILED,
                    _("The device took %s, but does not support storing it, and loses it at a "
                      "restart."),
                    setting);
    if (result.code != NT_LSS_DONE)
        return fail(self, NT_ERROR_FAILED,
                    _("The device took %s, but failed to store it (error %02Xh, %02Xh), and loses "
                      "it at a restart."),
                    setting, result.code, result.maker_code);
    return TRUE;
}

/* `took_effect` is whether the device was found with the new setting. */
static gboolean conclude(Run *self, const char *setting, gboolean took_effect)
{
    if (self->cause == NULL && took_effect)
        return TRUE;

    if (self->cause == NULL)
        fail(self, NT_ERROR_NOT_FOUND,
             _("The device stored %s, but does not answer with it. It may need a restart."),
             setting);
    say_whereabouts(self);
    return FALSE;
}

/* The node ID */

/* By CiA 305, only a device that had no node ID takes on the new one by itself. */
static void reset_communication(Run *self)
{
    NtClient *client = self->work->client;
    const NtLssDevice *device = &self->channel.device;
    GError *error = NULL;

    if (self->channel.traits.restarts || !nt_lss_device_has_node_id(device) ||
        device->node_id == self->plan->node_id)
        return;
    if (!nt_client_send_nmt(client, device->node_id, NT_NMT_RESET_COMMUNICATION, &error) ||
        !nt_client_flush(client, &error))
        fail_with(self, error);
}

static gboolean change_node_id(Run *self)
{
    guint8 node_id = self->plan->node_id;
    /* Translators: goes into sentences such as “The device refused %s”. */
    g_autofree char *setting = g_strdup_printf(_("node ID %u"), node_id);

    begin_step(self, _("Setting %s"), setting);
    if (!open_channel(self)) {
        say(self, _("Nothing was changed."));
        return FALSE;
    }

    gboolean taken = configure(self, NT_LSS_CONFIGURE_NODE_ID, node_id, setting);
    if (taken)
        store(self, setting);
    if (close_channel(self) && taken)
        reset_communication(self);

    begin_step(self, _("Looking for the device"));
    gboolean moved = taken ? turns_up_at(self, node_id) : FALSE;
    self->outcome->found = moved || turns_up(self) || (!taken && is_at(self, node_id, NULL));
    return conclude(self, setting, moved);
}

/* The bit rate */

/* The device is silent for the delay, changes its rate, and is silent for the delay again. */
static gboolean activate(Run *self, const char *setting)
{
    guint delay_ms = self->channel.traits.switch_delay_ms;
    NtLssResult result;
    GError *error = NULL;

    nt_client_set_quiet(self->work->client, TRUE);
    begin_step(self, _("Changing over to %s"), setting);
    gboolean done = ask(self, NT_LSS_ACTIVATE_BIT_TIMING, delay_ms, &result);
    if (done) {
        nt_client_run_for(self->work->client, delay_ms * G_TIME_SPAN_MILLISECOND);
        done = nt_lss_adapter_follow(&self->channel, self->plan->bit_rate,
                                     delay_ms + SWITCH_MARGIN_MS, &error) ||
               fail_with(self, error);
    }
    nt_client_set_quiet(self->work->client, FALSE);
    return done;
}

/* A device that never changed over is still in the configuration state at the old rate, and one
 * that restarted without storing is back there. */
static gboolean turns_up_at_old_rate(Run *self, guint32 bit_rate)
{
    GError *error = NULL;

    if (bit_rate == 0 || bit_rate == self->plan->bit_rate)
        return FALSE;

    g_autofree char *rate = nt_bit_rate_format(bit_rate);
    self->step--;
    begin_step(self, _("Looking for the device at %s"), rate);
    if (!nt_lss_adapter_follow(&self->channel, bit_rate, 0, &error))
        return fail_with(self, error);
    self->outcome->bit_rate = bit_rate;
    return close_channel(self) && turns_up(self);
}

static void finish_at_new_rate(Run *self, const char *setting)
{
    guint32 old_rate = self->outcome->bit_rate;

    self->outcome->bit_rate = self->plan->bit_rate;
    store(self, setting);
    /* Where this fails, nothing is acknowledged at the new rate; the old one gets its turn. */
    gboolean closed = nt_lss_channel_close(&self->channel, NULL);

    begin_step(self, _("Looking for the device"));
    gboolean moved = closed && turns_up(self);
    self->outcome->found = moved || turns_up_at_old_rate(self, old_rate);
    conclude(self, setting, moved);
}

static void change_bit_rate(Run *self)
{
    g_autofree char *setting = nt_bit_rate_format(self->plan->bit_rate);
    guint8 index = 0;

    nt_lss_bit_rate_find(self->plan->bit_rate, &index);
    begin_step(self, _("Setting %s"), setting);
    if (!open_channel(self)) {
        say(self, _("The bit rate was not changed."));
        return;
    }
    if (!configure(self, NT_LSS_CONFIGURE_BIT_TIMING, index, setting)) {
        self->outcome->found = close_channel(self) && turns_up(self);
        conclude(self, setting, FALSE);
        return;
    }
    if (activate(self, setting)) {
        finish_at_new_rate(self, setting);
        return;
    }

    nt_lss_channel_close(&self->channel, NULL);
    say(self,
        _("The device was told to change to %s, where it is out of reach and still in its "
          "configuration state. That rate is not stored: switch the device off and on, and it is "
          "back at the old one."),
        setting);
}

/* The whole */

static gboolean check_vacancy(const Run *self, GError **error)
{
    guint8 node_id = self->plan->node_id;
    gboolean answers = FALSE;

    if (node_id == 0 || node_id == self->channel.device.node_id)
        return TRUE;
    if (!probe(self, node_id, &answers, error))
        return FALSE;
    if (answers)
        g_set_error(error, NT_ERROR, NT_ERROR_RANGE, _("Node ID %u is taken. Choose another."),
                    node_id);
    return !answers;
}

static gboolean prepare(Run *self, GError **error)
{
    NtLssChannel *channel = &self->channel;

    if (!nt_lss_plan_check(self->plan, NULL, error) ||
        !nt_lss_channel_init(channel, self->work, self->plan, error))
        return FALSE;

    begin_step(self, _("Checking the device"));
    if (nt_lss_device_has_node_id(&channel->device)) {
        if (!is_at(self, channel->device.node_id, error))
            return FALSE;
    } else if (!channel->traits.global_only) {
        if (!nt_lss_channel_open(channel, error) || !nt_lss_channel_close(channel, error))
            return FALSE;
    }

    if (self->plan->node_id == 0 && !nt_lss_device_has_node_id(&channel->device) &&
        !channel->has_answered) {
        g_set_error_literal(error, NT_ERROR, NT_ERROR_NOT_FOUND,
                            _("No device answers an LSS inquiry, so a change could not be "
                              "confirmed. Name the device by its node ID, or give it one too."));
        return FALSE;
    }
    return check_vacancy(self, error) &&
           !g_cancellable_set_error_if_cancelled(self->work->cancellable, error);
}

static void change(Run *self)
{
    const NtLssPlan *plan = self->plan;

    if ((plan->node_id != 0 && !change_node_id(self)) || plan->bit_rate == 0)
        return;

    if (plan->node_id != 0)
        say(self, _("The device has stored node ID %u."), plan->node_id);
    if (plan->node_id != 0 && g_cancellable_is_cancelled(self->work->cancellable))
        fail(self, NT_ERROR_FAILED, _("The bit rate was not changed."));
    else
        change_bit_rate(self);
}

gboolean nt_lss_commission(const NtLssWork *work, const NtLssPlan *plan, NtLssOutcome *outcome,
                           GError **error)
{
    g_autoptr(GString) account = g_string_new(NULL);
    Run run = {.work = work, .plan = plan, .outcome = outcome, .account = account};
    GError *refusal = NULL;

    *outcome = (NtLssOutcome){
        .device = plan->device,
        .bit_rate = nt_client_get_status(work->client).bit_rate,
    };
    if (prepare(&run, &refusal)) {
        outcome->former_node_id = run.channel.device.node_id;
        change(&run);
        outcome->device = run.channel.device;
    } else {
        fail_with(&run, refusal);
        say(&run, _("Nothing was changed."));
    }

    g_autoptr(GError) cause = run.cause;
    if (cause != NULL)
        g_set_error_literal(error, cause->domain, cause->code, account->str);
    return cause == NULL;
}
