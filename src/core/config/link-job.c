#include "core/config/link-job.h"

#include "core/config/apply-private.h"
#include "core/config/backup.h"
#include "core/config/remote-private.h"

#include <glib/gi18n-lib.h>

static void on_progress(const NtProgress *progress, gpointer data)
{
    NtLinkJob *self = data;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    if (strcmp(self->text, progress->text) != 0) {
        g_free(self->text);
        self->text = g_strdup(progress->text);
    }
    self->fraction = progress->total > 0 ? (double)progress->done / progress->total : 0;
}

static void on_notice(const char *text, gpointer data)
{
    NtLinkJob *self = data;
    g_autofree char *earlier = g_steal_pointer(&self->notice);

    self->notice = earlier ? g_strjoin(" ", earlier, text, NULL) : g_strdup(text);
}

static NtNmtState find_state(const NtRemote *remote)
{
    return ((const NtLinkJob *)remote->data)->state;
}

NtLinkJob *nt_link_job_new(NtJobKind kind, NtSession *session, NtNode *node)
{
    NtLinkJob *self = g_new0(NtLinkJob, 1);

    self->kind = kind;
    self->state = nt_node_get_state(node);
    self->remote = (NtRemote){
        .client = g_object_ref(nt_session_get_client(session)),
        .node_id = nt_node_get_id(node),
        .datasheet = nt_datasheet_ref(nt_node_get_datasheet_or_generic(node)),
        .cancellable = g_cancellable_new(),
        .read_flags = kind == NT_JOB_LOAD ? NT_SDO_PACED : 0,
        .progress = on_progress,
        .notice = on_notice,
        .find_state = find_state,
        .data = self,
    };
    self->text = g_strdup(_("Checking the device's identity"));
    g_mutex_init(&self->lock);
    return self;
}

void nt_link_job_free(NtLinkJob *self)
{
    g_object_unref(self->remote.client);
    nt_datasheet_unref(self->remote.datasheet);
    g_object_unref(self->remote.cancellable);
    g_clear_object(&self->wanted);
    g_clear_pointer(&self->apply, nt_apply_free);
    g_clear_object(&self->loaded);
    g_clear_pointer(&self->report, nt_report_unref);
    g_clear_error(&self->error);
    g_free(self->notice);
    g_free(self->text);
    g_mutex_clear(&self->lock);
    g_free(self);
}

char *nt_link_job_dup_progress(NtLinkJob *self, double *fraction)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    *fraction = self->fraction;
    return g_strdup(self->text);
}

static gboolean meet_device(NtLinkJob *self)
{
    NtIdentity found;

    if (!nt_remote_identify_against(&self->remote, self->has_identity ? &self->identity : NULL,
                                    &found, &self->error) ||
        (self->has_identity &&
         !nt_apply_check_device(self->remote.node_id, &self->identity, &found, &self->error)))
        return FALSE;
    self->identity = found;
    return TRUE;
}

static gboolean load(NtLinkJob *self)
{
    if (meet_device(self))
        self->loaded = nt_remote_read_config(&self->remote, self->remote.datasheet, &self->error);
    return self->loaded != NULL;
}

static gboolean prepare(NtLinkJob *self)
{
    self->apply =
        nt_apply_prepare(&self->remote, self->wanted, self->has_identity ? &self->identity : NULL,
                         self->flags, &self->error);
    return self->apply != NULL;
}

static void restore_defaults(NtLinkJob *self)
{
    const NtRemote *remote = &self->remote;

    if (!load(self))
        return;
    g_autofree char *backup = nt_backup_save(self->loaded, &self->identity, &self->error);
    if (!backup) {
        g_prefix_error(&self->error, _("No backup could be saved. "));
        return;
    }
    if (nt_remote_restore_defaults(remote, remote->datasheet, &self->error) && self->reset &&
        !nt_profile_get_timing(nt_datasheet_get_profile(remote->datasheet))->restore_resets &&
        nt_client_send_nmt(remote->client, remote->node_id, NT_NMT_RESET_NODE, &self->error))
        nt_client_flush(remote->client, &self->error);
}

void nt_link_job_run(NtLinkJob *self)
{
    switch (self->kind) {
    case NT_JOB_LOAD:
        load(self);
        break;
    case NT_JOB_PLAN:
        prepare(self);
        break;
    case NT_JOB_APPLY:
        self->report = prepare(self) ? nt_apply_run(self->apply, &self->remote)
                                     : nt_report_new_untouched(self->remote.node_id,
                                                               g_steal_pointer(&self->error));
        break;
    case NT_JOB_FINISH:
        self->report = nt_apply_finish(self->apply, &self->remote);
        break;
    case NT_JOB_UNDO:
        self->report = nt_apply_undo(self->apply, &self->remote);
        break;
    case NT_JOB_STORE:
        if (meet_device(self))
            nt_remote_store(&self->remote, self->remote.datasheet, &self->error);
        break;
    case NT_JOB_RESTORE_DEFAULTS:
        restore_defaults(self);
        break;
    }
}
