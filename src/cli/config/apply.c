#include "core/config/apply.h"
#include "cli/config/assignment.h"
#include "cli/config/remote-access.h"
#include "cli/invocation.h"
#include "cli/output.h"
#include "cli/rows.h"
#include "core/base/error.h"

#include <glib/gi18n-lib.h>

static gboolean dry_run;
static gboolean store;
static gboolean force;
static gboolean yes;

static const GOptionEntry options[] = {
    {"dry-run", 0, 0, G_OPTION_ARG_NONE, &dry_run, N_("Print the writes, and make none"), NULL},
    {"store", 0, 0, G_OPTION_ARG_NONE, &store, N_("Store in the device's flash once verified"),
     NULL},
    {"force", 0, 0, G_OPTION_ARG_NONE, &force,
     N_("Apply to another product too, leaving out what does not fit"), NULL},
    {"yes", 0, 0, G_OPTION_ARG_NONE, &yes,
     N_("Confirm hazardous writes, and those that could not be undone"), NULL},
    G_OPTION_ENTRY_NULL,
};

/* The last is there only for several nodes. */
static const NtColumn columns[] = {
    {"object", N_("OBJECT")}, {"value", N_("VALUE")}, {"before", N_("BEFORE")},
    {"name", N_("NAME")},     {"node", N_("NODE")},
};

typedef struct {
    const NtInvocation *invocation;
    NtRemoteAccess *access;
    NtConfig *config;
    NtRows *rows;
    gboolean names_node;
} Run;

static void add_writes(const Run *run, const NtStep *steps, guint n_steps)
{
    for (const NtStep *step = steps; step < steps + n_steps; step++) {
        if (step->kind != NT_STEP_WRITE)
            continue;
        nt_rows_add_address(run->rows, step->address);
        if (run->invocation->units) {
            nt_rows_add_text(run->rows, step->after_text);
            nt_rows_add_text(run->rows, step->before_text);
        } else {
            nt_rows_add_value(run->rows, step->after, NULL);
            nt_rows_add_value(run->rows, step->before, NULL);
        }
        nt_rows_add_text(run->rows, step->label);
        if (run->names_node)
            nt_rows_add_number(run->rows, run->access->remote.node_id, TRUE);
    }
}

static void tell_of_plan(const NtPlan *plan)
{
    guint n_steps;
    const NtStep *steps = nt_plan_get_steps(plan, &n_steps);

    for (const char *const *warning = nt_plan_get_warnings(plan); *warning; warning++)
        nt_warn("%s", *warning);
    for (const NtStep *step = steps; step < steps + n_steps; step++) {
        const char *note = step->hazard ? step->hazard : step->self_saving ? step->remark : NULL;
        if (note)
            nt_warn("%s (" NT_ADDRESS_FORMAT "): %s", step->label, NT_ADDRESS_ARGS(step->address),
                    note);
        else if (dry_run &&
                 (step->kind == NT_STEP_ENTER_PRE_OPERATIONAL || step->kind == NT_STEP_START))
            nt_tell(_("The plan includes this step: %s"), step->label);
    }
}

static gboolean confirm(const Run *run, NtApply *apply, GError **error)
{
    if (yes || !nt_plan_needs_confirmation(nt_apply_get_plan(apply)))
        return TRUE;
    if (!nt_can_ask()) {
        g_set_error(error, NT_ERROR, NT_ERROR_PERMISSION,
                    _("Nothing was written to node %u. Confirm with --yes."),
                    run->access->remote.node_id);
        return FALSE;
    }
    if (!nt_confirm(_("Apply anyway?"), run->invocation->interrupted, error))
        return FALSE;
    nt_apply_confirm(apply);
    return TRUE;
}

static void tell_of_report(const NtReport *report)
{
    g_autofree char *text = nt_report_describe(report);

    nt_tell("%s", text);
    if (report->outcome == NT_OUTCOME_INCOMPLETE) {
        for (const NtReportItem *item = report->items; item < report->items + report->n_items;
             item++)
            fprintf(stderr, NT_ADDRESS_FORMAT "\t%s\t%s\t%s\n", NT_ADDRESS_ARGS(item->address),
                    nt_holds_token(item->holds), item->text, item->label);
        nt_tell(_("To finish, apply the same file again. To undo, apply the backup %s"),
                report->backup_path);
    } else if (report->outcome == NT_OUTCOME_APPLIED) {
        if (store && !report->cause)
            nt_tell("%s", _("The settings are stored in its flash."));
        if (report->backup_path)
            nt_tell(_("Its former settings are in %s"), report->backup_path);
    }
}

/* Where a report tells of the failure, it sets no error. */
static gboolean apply_to_node(const Run *run, GError **error)
{
    NtApplyFlags flags = (force ? NT_APPLY_FORCE : 0) | (yes ? NT_APPLY_CONFIRMED : 0) |
                         (store ? NT_APPLY_STORE : 0);
    g_autoptr(NtApply) apply =
        nt_apply_prepare(&run->access->remote, run->config, NULL, flags, error);

    nt_remote_access_end_progress(run->access);
    if (!apply)
        return FALSE;
    tell_of_plan(nt_apply_get_plan(apply));
    if (dry_run) {
        guint n_steps;
        const NtStep *steps = nt_plan_get_steps(nt_apply_get_plan(apply), &n_steps);
        add_writes(run, steps, n_steps);
        return TRUE;
    }
    if (!confirm(run, apply, error))
        return FALSE;

    g_autoptr(NtReport) report = nt_apply_run(apply, &run->access->remote);
    nt_remote_access_end_progress(run->access);
    add_writes(run, report->writes, report->n_writes);
    tell_of_report(report);
    return report->outcome == NT_OUTCOME_APPLIED && !report->cause && !report->left_pre_operational;
}

static gboolean apply_to_nodes(const Run *run, const GByteArray *node_ids)
{
    gboolean all_done = TRUE;

    for (guint i = 0; i < node_ids->len; i++) {
        g_autoptr(GError) error = NULL;

        run->access->remote.node_id = node_ids->data[i];
        all_done &= apply_to_node(run, &error);
        if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
            nt_tell(_("Nothing was written to node %u."), node_ids->data[i]);
        else if (g_error_matches(error, NT_ERROR, NT_ERROR_WRONG_KIND))
            nt_tell(_("%s With --force it is applied anyway."), error->message);
        else if (error && run->names_node)
            nt_tell(_("Node %u: %s"), node_ids->data[i], error->message);
        else if (error)
            nt_tell("%s", error->message);
    }
    return all_done;
}

static GByteArray *parse_nodes(const char *text, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(text, ",", -1);
    g_autoptr(GByteArray) node_ids = g_byte_array_new();

    /* An empty text has no parts, and is refused as a node ID itself. */
    for (guint i = 0; i < MAX(g_strv_length(parts), 1); i++) {
        guint8 node_id;
        if (!nt_node_id_parse(parts[i] ? parts[i] : text, &node_id, error))
            return NULL;
        g_byte_array_append(node_ids, &node_id, 1);
    }
    return g_steal_pointer(&node_ids);
}

static gboolean run(const NtInvocation *invocation, GError **error)
{
    g_autoptr(GByteArray) node_ids = parse_nodes(invocation->arguments[0], error);
    g_auto(NtRemoteAccess) access = {0};

    if (!node_ids)
        return nt_as_usage_error(error);
    g_autoptr(NtConfig) config = nt_open_config(invocation->arguments[1], error);
    if (!config || !nt_remote_access_open(&access, invocation, error))
        return FALSE;

    gboolean several = node_ids->len > 1;
    g_autoptr(NtRows) rows = nt_rows_new(columns, G_N_ELEMENTS(columns) - (several ? 0 : 1));
    gboolean all_done =
        apply_to_nodes(&(Run){invocation, &access, config, rows, several}, node_ids);
    nt_rows_print(rows, invocation->json);
    return all_done;
}

const NtCommand nt_apply_command = {
    .name = "apply",
    .usage = "NODE[,NODE…] FILE",
    .summary = N_("Write the settings of a file to nodes, whole or not at all"),
    .min_arguments = 2,
    .max_arguments = 2,
    .takes = NT_TAKES_BUS | NT_TAKES_TIMEOUT | NT_TAKES_JSON | NT_TAKES_UNITS,
    .options = options,
    .run = run,
};
