/* What the user asks of a link. */
#include "core/config/device-link-private.h"

#include "core/base/error.h"
#include "core/config/apply-private.h"

#include <glib/gi18n-lib.h>

#define USER_FLAGS (NT_APPLY_FORCE | NT_APPLY_CONFIRMED)

static GError *new_busy_error(void)
{
    return g_error_new_literal(G_IO_ERROR, G_IO_ERROR_BUSY,
                               _("The device is busy. Wait until that is done, or cancel it."));
}

/* Why a job of this kind cannot start, or NULL. */
static GError *find_obstacle(NtDeviceLink *self, NtJobKind kind, gboolean needs_config)
{
    gboolean is_incomplete = self->record && self->record->incomplete;
    gboolean resumes = kind == NT_JOB_FINISH || kind == NT_JOB_UNDO;

    if (self->is_closed)
        return g_error_new_literal(NT_ERROR, NT_ERROR_LINK, _("The connection has been closed."));
    if (self->job)
        return new_busy_error();
    if (needs_config && !self->record)
        return g_error_new_literal(NT_ERROR, NT_ERROR_FAILED,
                                   _("The device's settings have not been read yet."));
    if (resumes && !is_incomplete)
        return g_error_new_literal(NT_ERROR, NT_ERROR_FAILED,
                                   _("There is nothing to finish or to undo."));
    if (is_incomplete && !resumes && kind != NT_JOB_RESTORE_DEFAULTS)
        return g_error_new_literal(
            NT_ERROR, NT_ERROR_FAILED,
            _("The device was left half-way. Finish or undo that change first."));
    return NULL;
}

static NtLinkJob *new_job(NtDeviceLink *self, NtJobKind kind)
{
    NtLinkJob *job = nt_link_job_new(kind, self->session, self->node);

    job->has_identity = self->record != NULL;
    if (self->record)
        job->identity = self->record->identity;
    return job;
}

static NtLinkJob *new_apply_job(NtDeviceLink *self, NtJobKind kind, NtConfig *file,
                                NtApplyFlags flags)
{
    NtLinkJob *job = new_job(self, kind);

    job->wanted = nt_config_copy(file ? file : self->record->config);
    job->flags = flags | (file ? 0 : NT_APPLY_EDITS);
    return job;
}

/* A device that is not the expected one shows as such once it is read. */
static void check_for_stranger(NtDeviceLink *self, const GError *error)
{
    if (g_error_matches(error, NT_ERROR, NT_ERROR_WRONG_KIND) && self->job->flags & NT_APPLY_EDITS)
        self->is_stale = TRUE;
}

static void on_planned(GObject *source, GAsyncResult *result, gpointer data)
{
    NtDeviceLink *self = NT_DEVICE_LINK(source);
    g_autoptr(GTask) task = data;
    NtLinkJob *job = self->job;
    GError *error = g_steal_pointer(&job->error);
    NtPlan *plan = job->apply ? nt_plan_ref(nt_apply_get_plan(job->apply)) : NULL;

    check_for_stranger(self, error);
    nt_device_link_end_job(self);
    if (plan)
        g_task_return_pointer(task, plan, (GDestroyNotify)nt_plan_unref);
    else
        g_task_return_error(task, error);
}

void nt_device_link_plan_async(NtDeviceLink *self, NtConfig *file, NtApplyFlags flags,
                               GAsyncReadyCallback callback, gpointer user_data)
{
    g_autoptr(GTask) task = g_task_new(self, NULL, callback, user_data);
    GError *obstacle = find_obstacle(self, NT_JOB_PLAN, !file);

    if (obstacle)
        g_task_return_error(task, obstacle);
    else
        nt_device_link_start_job(self, new_apply_job(self, NT_JOB_PLAN, file, flags & USER_FLAGS),
                                 on_planned, g_steal_pointer(&task));
}

NtPlan *nt_device_link_plan_finish(NtDeviceLink *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_pointer(G_TASK(result), error);
}

static void take_outcome(NtDeviceRecord *record, NtLinkJob *job)
{
    NtOutcome outcome = job->report->outcome;
    g_autoptr(NtConfig) edits = job->flags & NT_APPLY_EDITS
                                    ? g_steal_pointer(&job->wanted)
                                    : g_steal_pointer(&record->incomplete_edits);

    nt_device_record_forget_incomplete(record);
    record->has_backup |= job->report->backup_path != NULL;
    if (outcome == NT_OUTCOME_INCOMPLETE) {
        record->incomplete = g_steal_pointer(&job->apply);
        record->incomplete_report = nt_report_ref(job->report);
        record->incomplete_edits = g_steal_pointer(&edits);
    } else {
        nt_device_record_take_written(record, job->apply->mirror->values,
                                      outcome == NT_OUTCOME_APPLIED ? edits : NULL);
    }
    nt_draft_keeper_flush(record->keeper);
}

/* Ends an apply, a finish or an undo, and returns its report. */
static NtReport *end_apply(NtDeviceLink *self)
{
    NtLinkJob *job = self->job;
    NtReport *report = nt_report_ref(job->report);

    if (self->job_record && job->apply)
        take_outcome(self->job_record, job);
    check_for_stranger(self, report->cause);
    self->is_live &= report->outcome == NT_OUTCOME_APPLIED;
    nt_device_link_end_job(self);
    return report;
}

static void on_applied(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;

    g_task_return_pointer(task, end_apply(NT_DEVICE_LINK(source)), (GDestroyNotify)nt_report_unref);
}

static void return_untouched(NtDeviceLink *self, GTask *task, GError *cause)
{
    g_task_return_pointer(task, nt_report_new_untouched(nt_node_get_id(self->node), cause),
                          (GDestroyNotify)nt_report_unref);
}

void nt_device_link_apply_async(NtDeviceLink *self, NtConfig *file, NtApplyFlags flags,
                                GAsyncReadyCallback callback, gpointer user_data)
{
    g_autoptr(GTask) task = g_task_new(self, NULL, callback, user_data);
    GError *obstacle = find_obstacle(self, NT_JOB_APPLY, TRUE);

    if (obstacle) {
        return_untouched(self, task, obstacle);
        return;
    }
    nt_device_link_take_notice(self, NULL);
    nt_device_link_start_job(self, new_apply_job(self, NT_JOB_APPLY, file, flags & USER_FLAGS),
                             on_applied, g_steal_pointer(&task));
}

void nt_device_link_resume_async(NtDeviceLink *self, gboolean undo, GAsyncReadyCallback callback,
                                 gpointer user_data)
{
    g_autoptr(GTask) task = g_task_new(self, NULL, callback, user_data);
    NtJobKind kind = undo ? NT_JOB_UNDO : NT_JOB_FINISH;
    GError *obstacle = find_obstacle(self, kind, TRUE);

    if (obstacle) {
        return_untouched(self, task, obstacle);
        return;
    }
    NtLinkJob *job = new_job(self, kind);
    job->apply = g_steal_pointer(&self->record->incomplete);
    nt_device_link_start_job(self, job, on_applied, g_steal_pointer(&task));
}

NtReport *nt_device_link_apply_finish(NtDeviceLink *self, GAsyncResult *result)
{
    return g_task_propagate_pointer(G_TASK(result), NULL);
}

static void fail_live(NtDeviceLink *self, const char *message)
{
    self->is_live = FALSE;
    if (self->is_closed)
        return;
    g_signal_emit_by_name(self, "changed");
    g_signal_emit_by_name(self, "live-write-failed", message);
}

static void on_written_live(GObject *source, GAsyncResult *result, gpointer data)
{
    NtDeviceLink *self = NT_DEVICE_LINK(source);
    g_autoptr(NtReport) report = end_apply(self);

    if (report->outcome != NT_OUTCOME_APPLIED) {
        g_autofree char *message = nt_report_describe(report);
        fail_live(self, message);
    }
}

void nt_device_link_write_live(NtDeviceLink *self)
{
    if (self->job || !self->live_is_due)
        return;
    self->live_is_due = FALSE;
    if (!self->is_live || !self->record || !nt_config_is_modified(self->record->config) ||
        nt_config_is_in_group(self->record->config))
        return;

    g_autoptr(GError) obstacle = find_obstacle(self, NT_JOB_APPLY, TRUE);
    if (obstacle) {
        fail_live(self, obstacle->message);
        return;
    }
    /* The first write saves a backup, and the others then need not read the whole device. */
    NtApplyFlags flags = self->record->has_backup && !self->is_stale ? NT_APPLY_QUICK : 0;
    nt_device_link_start_job(self, new_apply_job(self, NT_JOB_APPLY, NULL, flags), on_written_live,
                             NULL);
}

void nt_device_link_set_live(NtDeviceLink *self, gboolean live)
{
    if (self->is_live == !!live)
        return;
    self->is_live = !!live;
    g_signal_emit_by_name(self, "changed");
}

gboolean nt_device_link_get_live(NtDeviceLink *self)
{
    return self->is_live;
}

static void on_flash_written(GObject *source, GAsyncResult *result, gpointer data)
{
    NtDeviceLink *self = NT_DEVICE_LINK(source);
    g_autoptr(GTask) task = data;
    NtDeviceRecord *record = self->job_record;
    gboolean is_store = self->job->kind == NT_JOB_STORE;
    GError *error = g_steal_pointer(&self->job->error);

    if (record && (!error || g_error_matches(error, NT_ERROR, NT_ERROR_TIMEOUT)))
        record->was_stored = is_store && !error;
    /* After a return to the factory settings, the loss of what was written is no news. */
    if (record && !error && (is_store || self->job->reset)) {
        nt_device_record_abandon_incomplete(record);
        nt_device_record_forget_unstored(record);
    }
    nt_device_link_end_job(self);
    if (error)
        g_task_return_error(task, error);
    else
        g_task_return_boolean(task, TRUE);
}

static void write_flash(NtDeviceLink *self, NtJobKind kind, gboolean reset,
                        GAsyncReadyCallback callback, gpointer user_data)
{
    g_autoptr(GTask) task = g_task_new(self, NULL, callback, user_data);
    GError *obstacle = find_obstacle(self, kind, FALSE);

    if (obstacle) {
        g_task_return_error(task, obstacle);
        return;
    }
    NtLinkJob *job = new_job(self, kind);
    job->reset = reset;
    nt_device_link_start_job(self, job, on_flash_written, g_steal_pointer(&task));
}

void nt_device_link_store_async(NtDeviceLink *self, GAsyncReadyCallback callback,
                                gpointer user_data)
{
    write_flash(self, NT_JOB_STORE, FALSE, callback, user_data);
}

void nt_device_link_restore_defaults_async(NtDeviceLink *self, gboolean reset,
                                           GAsyncReadyCallback callback, gpointer user_data)
{
    write_flash(self, NT_JOB_RESTORE_DEFAULTS, reset, callback, user_data);
}

static GError *check_write(NtDeviceLink *self, NtAddress address, NtApplyFlags flags)
{
    NtDatasheet *datasheet = nt_node_get_datasheet_or_generic(self->node);
    const NtEntry *entry = nt_dictionary_find(nt_datasheet_get_dictionary(datasheet), address);
    NtValueSource values = nt_node_get_value_source(self->node);
    NtMeaning meaning;

    if (self->job && self->job->kind != NT_JOB_LOAD && self->job->kind != NT_JOB_PLAN)
        return new_busy_error();
    if (!entry || flags & NT_APPLY_CONFIRMED)
        return NULL;
    nt_datasheet_describe(datasheet, entry, &values, &meaning);
    return meaning.hazard ? g_error_new(NT_ERROR, NT_ERROR_PERMISSION,
                                        _("Writing %s (%04X:%02X) needs your confirmation. %s"),
                                        meaning.label, NT_ADDRESS_ARGS(address), meaning.hazard)
                          : NULL;
}

static void on_value_written(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    GError *error = NULL;

    if (nt_client_write_finish(NT_CLIENT(source), result, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

void nt_device_link_write_async(NtDeviceLink *self, NtAddress address, NtValue *value,
                                NtApplyFlags flags, GAsyncReadyCallback callback,
                                gpointer user_data)
{
    g_autoptr(GTask) task = g_task_new(self, NULL, callback, user_data);
    GError *obstacle = check_write(self, address, flags);

    if (obstacle) {
        g_task_return_error(task, obstacle);
        return;
    }
    NtSdoRequest request = nt_node_make_request(self->node, address);
    g_autoptr(GBytes) bytes = nt_value_to_bytes(value);
    nt_client_write_async(nt_session_get_client(self->session), &request, bytes, NULL,
                          on_value_written, g_steal_pointer(&task));
}

gboolean nt_device_link_finish(NtDeviceLink *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}
