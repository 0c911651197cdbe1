#include "core/config/apply-private.h"

#include "core/config/plan-private.h"

#include <glib/gi18n-lib.h>

typedef struct {
    NtReport report;
    GArray *items;
    GArray *writes;
} Report;

static NtValue *ref_or_null(NtValue *value)
{
    return value ? nt_value_ref(value) : NULL;
}

static void clear_item(gpointer data)
{
    NtReportItem *item = data;

    nt_value_unref(item->old_value);
    nt_value_unref(item->new_value);
    nt_value_unref(item->value);
    g_free(item->label);
    g_free(item->text);
}

static void add_item(GArray *items, const NtApply *apply, const NtSchema *schema, NtAddress address,
                     NtOutcome outcome)
{
    gboolean is_unsure = nt_address_set_has(apply->mirror->unsure, address);
    NtValue *held = is_unsure ? NULL : nt_value_table_get(apply->mirror->values, address);
    NtValue *old = nt_value_table_get(apply->old.values, address);
    NtValue *new = nt_value_table_get(apply->new.values, address);
    NtHolds holds = NT_HOLDS_OTHER;
    NtMeaning meaning;

    /* What the configuration left to the device is as it should be once that is applied. */
    if (outcome == NT_OUTCOME_APPLIED)
        new = held;
    if (!is_unsure && (nt_values_agree(held, old) || (!held && outcome == NT_OUTCOME_APPLIED)) &&
        (!new || !old || nt_values_agree(new, old)))
        return;
    if (!held)
        holds = NT_HOLDS_UNKNOWN;
    else if (nt_values_agree(held, old))
        holds = NT_HOLDS_OLD;
    else if (nt_values_agree(held, new))
        holds = NT_HOLDS_NEW;

    nt_schema_describe(schema, address, apply->mirror->values, &meaning);
    NtReportItem item = {
        .address = address,
        .holds = holds,
        .old_value = ref_or_null(old),
        .new_value = ref_or_null(new),
        .value = ref_or_null(held),
        .label = g_strdup(meaning.label),
        .text = nt_meaning_format(&meaning, held),
    };
    g_array_append_val(items, item);
}

static void list_items(GArray *items, const NtApply *apply, NtOutcome outcome)
{
    const NtSchema *schema = outcome == NT_OUTCOME_UNDONE ? apply->old.schema : apply->new.schema;

    for (guint i = 0; i < schema->n_entries; i++) {
        if (nt_schema_has(schema, schema->entries[i].address, NT_TRAIT_SETTING))
            add_item(items, apply, schema, schema->entries[i].address, outcome);
    }
}

static char *summarize(const NtReport *self)
{
    guint counts[NT_HOLDS_UNKNOWN + 1] = {0};

    for (guint i = 0; i < self->n_items; i++)
        counts[self->items[i].holds]++;
    switch (self->outcome) {
    case NT_OUTCOME_APPLIED:
        if (self->n_items == 0)
            return g_strdup_printf(_("Node %u holds these settings already."), self->node_id);
        return g_strdup_printf(
            g_dngettext(GETTEXT_PACKAGE, "%u setting was changed on node %u and read back.",
                        "%u settings were changed on node %u and read back.", self->n_items),
            self->n_items, self->node_id);
    case NT_OUTCOME_UNTOUCHED:
        return g_strdup_printf(_("Nothing was written to node %u."), self->node_id);
    case NT_OUTCOME_UNDONE:
        return g_strdup_printf(_("The change was undone: node %u holds its former settings."),
                               self->node_id);
    case NT_OUTCOME_INCOMPLETE:
    default:
        return g_strdup_printf(_("Node %u was left half-way. Settings that are new: %u, old: %u, "
                                 "in between: %u, unknown: %u."),
                               self->node_id, counts[NT_HOLDS_NEW], counts[NT_HOLDS_OLD],
                               counts[NT_HOLDS_OTHER], counts[NT_HOLDS_UNKNOWN]);
    }
}

static Report *new_report(guint8 node_id, NtOutcome outcome, GError *cause)
{
    Report *self = g_atomic_rc_box_new0(Report);

    self->report = (NtReport){.node_id = node_id, .outcome = outcome, .cause = cause};
    self->items = g_array_new(FALSE, FALSE, sizeof(NtReportItem));
    g_array_set_clear_func(self->items, clear_item);
    return self;
}

NtReport *nt_report_new(NtApply *apply, NtOutcome outcome, GError *cause, GError *obstacle)
{
    Report *self = new_report(apply->node_id, outcome, cause);
    NtReport *report = &self->report;

    list_items(self->items, apply, outcome);
    self->writes = apply->writes;
    apply->writes = nt_steps_new();

    report->obstacle = obstacle;
    report->backup_path = g_strdup(apply->backup_path);
    report->left_pre_operational = apply->was_operational;
    report->items = (NtReportItem *)self->items->data;
    report->n_items = self->items->len;
    report->writes = (NtStep *)self->writes->data;
    report->n_writes = self->writes->len;
    report->summary = summarize(report);
    return report;
}

NtReport *nt_report_new_untouched(guint8 node_id, GError *cause)
{
    NtReport *report = &new_report(node_id, NT_OUTCOME_UNTOUCHED, cause)->report;

    report->summary = summarize(report);
    return report;
}

NtReport *nt_report_ref(NtReport *self)
{
    return g_atomic_rc_box_acquire(self);
}

static void clear_report(gpointer data)
{
    Report *self = data;

    g_clear_error(&self->report.cause);
    g_clear_error(&self->report.obstacle);
    g_free(self->report.summary);
    g_free(self->report.backup_path);
    g_array_unref(self->items);
    g_clear_pointer(&self->writes, g_array_unref);
}

void nt_report_unref(NtReport *self)
{
    g_atomic_rc_box_release_full(self, clear_report);
}

char *nt_report_describe(const NtReport *self)
{
    GString *text = g_string_new(self->summary);

    if (g_error_matches(self->cause, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        g_string_append_printf(text, " %s", _("It was cancelled."));
    else if (self->cause)
        g_string_append_printf(text, " %s", self->cause->message);
    if (self->obstacle) {
        g_string_append_c(text, ' ');
        g_string_append_printf(text, _("It could not be undone. %s"), self->obstacle->message);
    }
    if (self->left_pre_operational)
        g_string_append_printf(text, " %s", _("The node has not been started again."));
    return g_string_free(text, FALSE);
}

const char *nt_holds_token(NtHolds holds)
{
    static const char *const tokens[] = {"old", "new", "other", "unknown"};
    return tokens[holds];
}

const char *nt_holds_describe(NtHolds holds)
{
    static const char *const labels[] = {N_("Old"), N_("New"), N_("In between"), N_("Unknown")};
    return _(labels[holds]);
}
