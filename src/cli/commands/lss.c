#include "cli/connection.h"
#include "cli/invocation.h"
#include "cli/output.h"
#include "cli/rows.h"
#include "core/base/error.h"
#include "core/base/number.h"
#include "core/commission/procedure.h"
#include "core/commission/search.h"

#include <glib/gi18n-lib.h>
#include <unistd.h>

#define UNCONFIGURED_WORD "unconfigured"

/* A stopped node answers no scan, and shows only by its heartbeat. */
#define LISTEN_US (1200 * G_TIME_SPAN_MILLISECOND)

/* A rate without a unit is in kbit/s up to this. */
#define MAX_KBIT 1000

static char *bit_rate_text;
static char *eds_file;
static gboolean global;
static gboolean yes;

static const GOptionEntry options[] = {
    {"bitrate", 0, 0, G_OPTION_ARG_FILENAME, &bit_rate_text,
     N_("With set-id, change the bit rate too"), "RATE"},
    {"global", 0, 0, G_OPTION_ARG_NONE, &global,
     N_("Address all devices at once: there is only one with LSS"), NULL},
    {"yes", 0, 0, G_OPTION_ARG_NONE, &yes, N_("Answer every question with yes"), NULL},
    {"eds", 0, 0, G_OPTION_ARG_FILENAME, &eds_file, N_("The device's EDS, or its bundled name"),
     "FILE"},
    G_OPTION_ENTRY_NULL,
};

static const NtColumn columns[] = {
    {"node", N_("NODE")},
    {"bit_rate", N_("BIT RATE")},
    {"identity", N_("IDENTITY")},
    {"match", N_("MATCH")},
};

/* Arguments */

static gboolean parse_bit_rate(const char *text, guint32 *bit_rate, GError **error)
{
    static const struct {
        const char *unit;
        double factor;
    } units[] = {
        {"bit/s", 1}, {"k", 1e3},    {"kbit", 1e3},   {"kbit/s", 1e3}, {"kbps", 1e3},
        {"M", 1e6},   {"Mbit", 1e6}, {"Mbit/s", 1e6}, {"Mbps", 1e6},
    };
    NtNumber number = {0};
    const char *unit = "";
    double factor = 0;

    if (nt_number_parse(text, &number, &unit, NULL) && *unit == '\0')
        factor = number.value <= MAX_KBIT ? 1e3 : 1;
    for (gsize i = 0; i < G_N_ELEMENTS(units); i++) {
        if (g_ascii_strcasecmp(unit, units[i].unit) == 0)
            factor = units[i].factor;
    }

    double rate = number.value * factor;
    if (!(rate >= 1 && rate <= G_MAXINT32))
        return nt_usage_error(error, _("“%s” is not a bit rate: write 250k, 250000 or 1M"), text);
    *bit_rate = (guint32)rate;
    return nt_lss_plan_check(&(NtLssPlan){.bit_rate = *bit_rate}, NULL, error) ||
           nt_as_usage_error(error);
}

static gboolean parse_device(const char *text, NtLssDevice *device, GError **error)
{
    NtLssAddress address;

    if (g_str_equal(text, UNCONFIGURED_WORD) || g_str_equal(text, "255")) {
        device->node_id = NT_LSS_UNCONFIGURED;
        return TRUE;
    }
    if (strchr(text, ':') == NULL)
        return nt_node_id_parse(text, &device->node_id, error) || nt_as_usage_error(error);
    if (!nt_lss_address_parse(text, NT_LSS_N_PARTS, &address, error))
        return nt_as_usage_error(error);

    nt_lss_device_set_address(device, &address);
    return TRUE;
}

/* Output */

static void on_progress(const NtProgress *progress, gpointer data)
{
    nt_tell("%s…", progress->text);
}

static void on_pause(const NtLssPause *pause, gpointer data)
{
    nt_tell("%s", pause->text);
    fprintf(stderr, "    %s\n", pause->command);
}

static NtLssWork make_work(const NtInvocation *invocation, NtClient *client)
{
    return (NtLssWork){
        .client = client,
        .timeout_ms = invocation->timeout_ms,
        .cancellable = invocation->interrupted,
        .progress = isatty(STDERR_FILENO) ? on_progress : NULL,
        .pause = on_pause,
    };
}

static void print_devices(const NtInvocation *invocation, const NtLssDevice *devices,
                          guint n_devices, guint32 bit_rate)
{
    g_autoptr(NtRows) rows = nt_rows_new(columns, G_N_ELEMENTS(columns));

    for (guint i = 0; i < n_devices; i++) {
        g_autofree char *address = nt_lss_device_format_address(&devices[i]);
        g_autoptr(NtDatasheet) match =
            nt_library_match(nt_library_get_default(), &devices[i].identity);

        nt_rows_add_number(rows, devices[i].node_id, devices[i].node_id != 0);
        nt_rows_add_number(rows, bit_rate, bit_rate != 0);
        nt_rows_add_text(rows, address);
        nt_rows_add_text(rows, match != NULL ? nt_datasheet_get_name(match) : NULL);
    }
    nt_rows_print(rows, invocation->json);
}

/* Searching */

static gboolean scan(const NtInvocation *invocation, char **words, GError **error)
{
    NtLssAddress product = {0};

    if (words[0] != NULL && !nt_lss_address_parse(words[0], NT_LSS_PRODUCT + 1, &product, error))
        return nt_as_usage_error(error);

    g_autoptr(NtOpenClient) client = nt_connect_client(invocation, error);
    if (client == NULL)
        return FALSE;

    NtLssWork work = make_work(invocation, client);
    g_autoptr(GArray) found = words[0] != NULL
                                  ? nt_lss_find_product(&work, product.parts[NT_LSS_VENDOR],
                                                        product.parts[NT_LSS_PRODUCT], error)
                                  : nt_lss_find_unconfigured(&work, error);
    if (found == NULL)
        return FALSE;

    print_devices(invocation, (NtLssDevice *)found->data, found->len,
                  nt_client_get_status(client).bit_rate);
    if (found->len == 0 && words[0] != NULL)
        nt_tell(_("No device of that product answers. Not every device knows this search."));
    else if (found->len == 0)
        nt_tell(_("No device without a node ID answers. “nodetune-cli scan” finds the others."));
    return TRUE;
}

/* One device */

typedef struct {
    NtSession *session;
    NtDatasheet *datasheet;
    NtLssWork work;
    NtLssPlan plan;
} Job;

static void job_clear(Job *job)
{
    g_clear_pointer(&job->session, nt_disconnect_session);
    g_clear_pointer(&job->datasheet, nt_datasheet_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Job, job_clear)

static gboolean survey(Job *job, const NtInvocation *invocation, GError **error)
{
    job->session = nt_connect_session(invocation, FALSE, error);
    if (job->session == NULL)
        return FALSE;

    NtClient *client = nt_session_get_client(job->session);
    gint64 end_us = nt_client_now(client) + LISTEN_US;
    job->work = make_work(invocation, client);
    if (!nt_connection_scan(job->session, invocation, error))
        return FALSE;
    while (nt_client_now(client) < end_us)
        g_main_context_iteration(NULL, TRUE);
    return !g_cancellable_set_error_if_cancelled(invocation->interrupted, error);
}

static gboolean find_the_unconfigured(Job *job, GError **error)
{
    g_autoptr(GArray) found = nt_lss_find_unconfigured(&job->work, error);
    if (found == NULL)
        return FALSE;
    if (found->len == 1) {
        job->plan.device = g_array_index(found, NtLssDevice, 0);
        return TRUE;
    }

    g_set_error_literal(error, NT_ERROR, NT_ERROR_NOT_FOUND,
                        found->len == 0
                            ? _("No device without a node ID answers fastscan. Name it by its "
                                "identity, or use --global.")
                            : _("Several devices have no node ID. Name one by the identity that "
                                "“nodetune-cli lss scan” shows."));
    return FALSE;
}

static gboolean find_device(Job *job, GError **error)
{
    NtLssDevice *device = &job->plan.device;
    NtNode *node = NULL;

    if (nt_lss_device_has_node_id(device)) {
        node = nt_monitor_find_node(nt_session_get_monitor(job->session), device->node_id);
        if (node == NULL) {
            g_set_error(
                error, NT_ERROR, NT_ERROR_NOT_FOUND,
                _("Node %u does not answer. Check the node ID, the power and the bit rate."),
                device->node_id);
            return FALSE;
        }
        device->identity = *nt_node_get_identity(node);
    } else if (device->node_id == NT_LSS_UNCONFIGURED && !global &&
               !find_the_unconfigured(job, error)) {
        return FALSE;
    }

    if (job->datasheet == NULL)
        job->datasheet = nt_library_match(nt_library_get_default(), &device->identity);
    job->plan.datasheet = job->datasheet;
    return TRUE;
}

static gboolean prepare(Job *job, const NtInvocation *invocation, GError **error)
{
    if (eds_file != NULL) {
        job->datasheet = nt_library_load(nt_library_get_default(), eds_file, error);
        if (job->datasheet == NULL)
            return FALSE;
    }

    job->plan.global = global;
    return survey(job, invocation, error) && find_device(job, error) &&
           nt_lss_plan_check(&job->plan, nt_session_get_monitor(job->session), error);
}

static gboolean confirm_global(NtLssPlan *plan, const NtInvocation *invocation, GError **error)
{
    if (!yes && !nt_can_ask()) {
        g_set_error_literal(error, NT_ERROR, NT_ERROR_PERMISSION,
                            _("This device can only be reached by a global switch, which all "
                              "devices obey. If it is the only one with LSS on the bus, say so "
                              "with --global."));
        return FALSE;
    }

    plan->global = yes || nt_confirm(_("This needs a global switch, which all devices obey. Is "
                                       "this the only device with LSS on the bus?"),
                                     invocation->interrupted, error);
    return plan->global;
}

static gboolean get_consent(Job *job, const NtInvocation *invocation, GError **error)
{
    gboolean harms_others = FALSE;
    g_auto(GStrv) warnings =
        nt_lss_plan_list_warnings(&job->plan, nt_session_get_monitor(job->session), &harms_others);

    for (guint i = 0; warnings[i] != NULL; i++)
        nt_warn("%s", warnings[i]);
    if (!job->plan.global && nt_lss_plan_needs_global(&job->plan))
        return confirm_global(&job->plan, invocation, error);
    return !harms_others || yes || !nt_can_ask() ||
           nt_confirm(_("Go on?"), invocation->interrupted, error);
}

static gboolean commission(Job *job, const NtInvocation *invocation, GError **error)
{
    NtLssOutcome outcome;

    if (!prepare(job, invocation, error) || !get_consent(job, invocation, error) ||
        !nt_lss_commission(&job->work, &job->plan, &outcome, error))
        return FALSE;

    print_devices(invocation, &outcome.device, 1, outcome.bit_rate);
    return TRUE;
}

static gboolean inquire(const NtInvocation *invocation, char **words, GError **error)
{
    g_auto(Job) job = {0};
    NtLssDevice device;

    if (words[0] == NULL && !global)
        return nt_usage_error(error, _("Name a device, or give --global if there is only one"));
    if ((words[0] != NULL && !parse_device(words[0], &job.plan.device, error)) ||
        !prepare(&job, invocation, error) || !nt_lss_inquire(&job.work, &job.plan, &device, error))
        return FALSE;

    print_devices(invocation, &device, 1, nt_client_get_status(job.work.client).bit_rate);
    return TRUE;
}

static gboolean set_id(const NtInvocation *invocation, char **words, GError **error)
{
    g_auto(Job) job = {0};

    return parse_device(words[0], &job.plan.device, error) &&
           (nt_node_id_parse(words[1], &job.plan.node_id, error) || nt_as_usage_error(error)) &&
           (bit_rate_text == NULL || parse_bit_rate(bit_rate_text, &job.plan.bit_rate, error)) &&
           commission(&job, invocation, error);
}

static gboolean set_bit_rate(const NtInvocation *invocation, char **words, GError **error)
{
    g_auto(Job) job = {0};

    return parse_device(words[0], &job.plan.device, error) &&
           parse_bit_rate(words[1], &job.plan.bit_rate, error) &&
           commission(&job, invocation, error);
}

static const struct {
    const char *name;
    const char *usage;
    guint min_words;
    guint max_words;
    gboolean (*run)(const NtInvocation *invocation, char **words, GError **error);
} actions[] = {
    {"scan", "[VENDOR:PRODUCT]", 0, 1, scan},
    {"inquire", "[DEVICE]", 0, 1, inquire},
    {"set-id", "DEVICE NODE", 2, 2, set_id},
    {"set-bitrate", "DEVICE RATE", 2, 2, set_bit_rate},
};

static gboolean run(const NtInvocation *invocation, GError **error)
{
    const char *name = invocation->arguments[0];
    char **words = invocation->arguments + 1;
    guint n_words = g_strv_length(words);

    for (gsize i = 0; i < G_N_ELEMENTS(actions); i++) {
        if (!g_str_equal(name, actions[i].name))
            continue;
        if (n_words < actions[i].min_words || n_words > actions[i].max_words)
            return nt_usage_error(error, _("“lss %s” takes %s"), name, actions[i].usage);
        if (bit_rate_text != NULL && actions[i].run != set_id)
            return nt_usage_error(error, _("--bitrate goes only with “lss set-id”"));
        return actions[i].run(invocation, words, error);
    }
    return nt_usage_error(error, _("“%s” is none of scan, inquire, set-id and set-bitrate"), name);
}

const NtCommand nt_lss_command = {
    .name = "lss",
    .usage = "scan [VENDOR:PRODUCT] | inquire [DEVICE] | set-id DEVICE NODE | "
             "set-bitrate DEVICE RATE",
    .summary = N_("Set a device's node ID and bit rate, or find those without an ID"),
    .details = N_("DEVICE is a node ID, an identity as VENDOR:PRODUCT:REVISION:SERIAL, or\n"
                  "“unconfigured” for the one device without a node ID. RATE is like 250k or 1M."),
    .min_arguments = 1,
    .max_arguments = G_MAXUINT,
    .takes = NT_TAKES_BUS | NT_TAKES_TIMEOUT | NT_TAKES_JSON,
    .options = options,
    .run = run,
};
