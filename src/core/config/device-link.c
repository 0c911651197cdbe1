#include "core/config/device-link-private.h"

#include "core/config/config-private.h"
#include "core/config/identity.h"
#include "core/config/objects.h"

#include <glib/gi18n-lib.h>

#define PROGRESS_PERIOD_MS 50

enum {
    PROP_CONFIG = 1,
    PROP_STATE,
    N_PROPS
};

G_DEFINE_FINAL_TYPE(NtDeviceLink, nt_device_link, G_TYPE_OBJECT)

static GParamSpec *properties[N_PROPS];
static guint changed_signal;

static void update(NtDeviceLink *self);

static void announce(NtDeviceLink *self)
{
    if (!self->is_closed)
        g_signal_emit(self, changed_signal, 0);
}

static void set_state(NtDeviceLink *self, NtLinkState state, const char *status)
{
    gboolean is_new = state != self->state;

    if (!is_new && g_strcmp0(status, self->status) == 0)
        return;
    self->state = state;
    g_free(self->status);
    self->status = g_strdup(status);
    if (is_new)
        g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_STATE]);
    announce(self);
}

void nt_device_link_take_notice(NtDeviceLink *self, char *text)
{
    g_free(self->notice);
    self->notice = text;
}

static gboolean show_progress(gpointer data)
{
    NtDeviceLink *self = data;
    double former = self->progress;
    g_autofree char *text = nt_link_job_dup_progress(self->job, &self->progress);

    if (self->progress != former)
        announce(self);
    set_state(self, self->job->kind == NT_JOB_LOAD ? NT_LINK_LOADING : NT_LINK_BUSY, text);
    return G_SOURCE_CONTINUE;
}

static void run_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    nt_link_job_run(data);
    g_task_return_boolean(task, TRUE);
}

static void on_job_done(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(NtDeviceLink) self = data;

    self->job_done(G_OBJECT(self), result, self->job_data);
}

void nt_device_link_start_job(NtDeviceLink *self, NtLinkJob *job, GAsyncReadyCallback done,
                              gpointer data)
{
    /* The task's last reference may go on the worker, and the link's must not go with it. */
    g_autoptr(GTask) task = g_task_new(NULL, NULL, on_job_done, g_object_ref(self));

    self->job = job;
    self->job_done = done;
    self->job_data = data;
    self->job_record = self->record;
    self->progress_timer = g_timeout_source_new(PROGRESS_PERIOD_MS);
    g_source_set_callback(self->progress_timer, show_progress, self, NULL);
    g_source_attach(self->progress_timer, g_main_context_get_thread_default());
    show_progress(self);
    g_task_set_task_data(task, job, NULL);
    g_task_run_in_thread(task, run_in_thread);
}

void nt_device_link_end_job(NtDeviceLink *self)
{
    if (self->job->notice)
        nt_device_link_take_notice(self, g_steal_pointer(&self->job->notice));
    self->deaf_until_us = nt_client_now(self->job->remote.client);
    g_source_destroy(self->progress_timer);
    g_clear_pointer(&self->progress_timer, g_source_unref);
    g_clear_pointer(&self->job, nt_link_job_free);
    self->progress = 0;
    nt_device_link_write_live(self);
    update(self);
}

static void on_edit_finished(NtDeviceLink *self)
{
    self->live_is_due = self->is_live;
    nt_device_link_write_live(self);
}

static void set_record(NtDeviceLink *self, NtDeviceRecord *record)
{
    if (record == self->record)
        return;
    if (self->record)
        g_signal_handlers_disconnect_by_data(self->record->config, self);
    self->record = record;
    self->is_live = FALSE;
    if (record) {
        g_signal_connect_swapped(record->config, "edit-finished", G_CALLBACK(on_edit_finished),
                                 self);
        g_signal_connect_swapped(record->config, "changed", G_CALLBACK(announce), self);
    }
    if (!self->is_closed)
        g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_CONFIG]);
}

static void put_record_aside(NtDeviceLink *self)
{
    if (self->record && nt_config_is_modified(self->record->config))
        nt_device_link_take_notice(
            self, g_strdup(_("Another device has taken this node ID. Your edits are kept for the "
                             "former one, and come back with it.")));
    set_record(self, NULL);
}

static void on_draft_failed(const char *message, gpointer data)
{
    nt_device_link_take_notice(data, g_strdup(message));
    announce(data);
}

static NtDeviceRecord *find_record(NtDeviceLink *self, const NtIdentity *identity)
{
    for (guint i = 0; i < self->records->len; i++) {
        NtDeviceRecord *record = g_ptr_array_index(self->records, i);
        if (nt_identity_is_same_device(&record->identity, identity))
            return record;
    }
    return NULL;
}

/* A test bench may see thousands of devices under one ID. */
static void drop_idle_records(NtDeviceLink *self)
{
    for (guint i = self->records->len; i-- > 0;) {
        NtDeviceRecord *record = g_ptr_array_index(self->records, i);
        if (record != self->record && !record->incomplete && !nt_config_is_modified(record->config))
            g_ptr_array_remove_index(self->records, i);
    }
}

static void resume_work(NtDeviceLink *self, NtDeviceRecord *record)
{
    nt_device_record_resume_apply(record);
    if (nt_device_record_resume_draft(record) && !record->incomplete)
        nt_device_link_take_notice(
            self, g_strdup(_("Edits that were never written to this device have been restored.")));
}

static void add_record(NtDeviceLink *self, const NtLinkJob *job, NtDeviceRecord *former)
{
    g_autofree char *title =
        g_strdup_printf(_("Node %u %s"), job->remote.node_id, nt_node_get_name(self->node));
    NtDeviceRecord *record =
        nt_device_record_new(&job->identity, job->loaded, g_strchomp(title), on_draft_failed, self);

    if (former)
        nt_device_record_inherit(record, former);
    else
        resume_work(self, record);
    g_ptr_array_add(self->records, record);
    set_record(self, record);
    g_ptr_array_remove(self->records, former);
    drop_idle_records(self);
}

static void take_loaded(NtDeviceLink *self, const NtLinkJob *job)
{
    NtDeviceRecord *record = find_record(self, &job->identity);

    if (record != self->record)
        put_record_aside(self);
    if (!record || nt_config_get_datasheet(record->config) != job->remote.datasheet) {
        add_record(self, job, record);
        return;
    }
    if (record != self->record)
        nt_device_link_take_notice(self, NULL);
    guint n_lost = record->incomplete
                       ? 0
                       : nt_device_record_take_read(record, nt_config_get_table(job->loaded));
    if (n_lost > 0)
        nt_device_link_take_notice(
            self,
            g_strdup_printf(
                g_dngettext(GETTEXT_PACKAGE,
                            "The device has lost %u setting that was written but not stored.",
                            "The device has lost %u settings that were written but not stored.",
                            n_lost),
                n_lost));
    set_record(self, record);
}

static void on_loaded(GObject *source, GAsyncResult *result, gpointer data)
{
    NtDeviceLink *self = NT_DEVICE_LINK(source);
    const NtLinkJob *job = self->job;

    /* If the node restarted meanwhile, what was read may be a mixture. */
    if (!self->is_stale && !self->is_closed) {
        if (job->loaded)
            take_loaded(self, job);
        else if (g_error_matches(job->error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
            self->failure = g_strdup(_("Reading the settings was cancelled."));
        else
            self->failure = g_strdup(job->error->message);
        self->is_stale = !job->loaded;
        self->is_unconfirmed &= !job->loaded;
    }
    nt_device_link_end_job(self);
}

static void start_loading(NtDeviceLink *self)
{
    self->is_stale = FALSE;
    g_clear_pointer(&self->failure, g_free);
    nt_device_link_start_job(self, nt_link_job_new(NT_JOB_LOAD, self->session, self->node),
                             on_loaded, NULL);
}

static void doubt(NtDeviceLink *self)
{
    self->is_stale = TRUE;
    self->is_unconfirmed = TRUE;
    g_clear_pointer(&self->failure, g_free);
    if (self->job && self->job->kind == NT_JOB_LOAD)
        g_cancellable_cancel(self->job->remote.cancellable);
}

static void update(NtDeviceLink *self)
{
    const NtBusStatus *bus = nt_monitor_get_bus_status(nt_session_get_monitor(self->session));
    gboolean is_lost = nt_bus_state_is_lost(bus->state) || nt_node_is_lost(self->node);

    if (is_lost || nt_node_has_shared_id(self->node))
        doubt(self);
    if (self->job || self->is_closed)
        return;

    if (is_lost)
        set_state(self, NT_LINK_LOST,
                  _("The device cannot be reached. Edits are kept until it is back."));
    else if (nt_node_has_shared_id(self->node))
        set_state(self, NT_LINK_LOST,
                  _("Two devices share this node ID, so nothing is read or written. Unplug one, or "
                    "give it another node ID."));
    else if (!self->is_stale)
        set_state(self, NT_LINK_READY, NULL);
    else if (nt_session_is_listen_only(self->session))
        set_state(self, NT_LINK_HELD_BACK,
                  _("Settings cannot be read in listen-only mode. Connect without it."));
    else if (self->failure)
        set_state(self, NT_LINK_FAILED, self->failure);
    else if (nt_node_has_other_master(self->node))
        set_state(self, NT_LINK_HELD_BACK,
                  _("Another master is using this device, and reading its settings could disturb "
                    "that."));
    else if (nt_node_is_identifying(self->node) || !nt_node_was_heard(self->node))
        set_state(self, NT_LINK_WAITING, _("Waiting for the device to be identified"));
    else
        start_loading(self);
}

static void on_node_changed(NtDeviceLink *self, guint changes)
{
    NtDatasheet *datasheet = nt_node_get_datasheet_or_generic(self->node);
    gboolean is_loading = self->job && self->job->kind == NT_JOB_LOAD;

    if (changes & NT_NODE_CHANGED_DATASHEET &&
        datasheet != (is_loading     ? self->job->remote.datasheet
                      : self->record ? nt_config_get_datasheet(self->record->config)
                                     : NULL))
        doubt(self);
    update(self);
}

static void on_rebooted(NtDeviceLink *self)
{
    doubt(self);
    update(self);
}

static void on_replaced(NtDeviceLink *self)
{
    /* What is being written was meant for the former device. */
    nt_device_link_cancel(self);
    put_record_aside(self);
    on_rebooted(self);
    announce(self);
}

static void on_value_changed(NtDeviceLink *self, guint address)
{
    NtDeviceRecord *record = self->record;

    if (!record || record->incomplete || self->job || self->is_unconfirmed ||
        nt_monitor_get_now_us(nt_session_get_monitor(self->session)) < self->deaf_until_us)
        return;

    const NtSchema *schema = nt_config_get_schema(record->config);
    NtValue *value = nt_node_get_value(self->node, address);
    if (!value || !nt_schema_has(schema, address, NT_TRAIT_SETTING | NT_TRAIT_FACT) ||
        nt_values_agree(value, nt_config_get_baseline(record->config, address)))
        return;

    g_autoptr(NtValueTable) held = nt_value_table_new();
    nt_value_table_set(held, address, value);
    nt_device_record_take_written(record, held, NULL);
    if (nt_schema_has(schema, address, NT_TRAIT_RESETTER)) {
        self->is_stale = TRUE;
        update(self);
    }
}

NtDeviceLink *nt_device_link_new(NtSession *session, NtNode *node)
{
    NtDeviceLink *self = g_object_new(NT_TYPE_DEVICE_LINK, NULL);

    self->session = g_object_ref(session);
    self->node = g_object_ref(node);
    g_signal_connect_swapped(node, "changed", G_CALLBACK(on_node_changed), self);
    g_signal_connect_swapped(node, "value-changed", G_CALLBACK(on_value_changed), self);
    g_signal_connect_swapped(node, "rebooted", G_CALLBACK(on_rebooted), self);
    g_signal_connect_swapped(node, "replaced", G_CALLBACK(on_replaced), self);
    g_signal_connect_swapped(nt_session_get_monitor(session), "changed", G_CALLBACK(update), self);
    on_rebooted(self);
    return self;
}

void nt_device_link_close(NtDeviceLink *self)
{
    if (self->is_closed)
        return;
    self->is_closed = TRUE;
    self->is_live = FALSE;
    nt_device_link_cancel(self);
    g_signal_handlers_disconnect_by_data(self->node, self);
    g_signal_handlers_disconnect_by_data(nt_session_get_monitor(self->session), self);
    nt_device_link_keep_edits(self);
}

gboolean nt_device_link_keep_edits(NtDeviceLink *self)
{
    gboolean are_kept = TRUE;

    for (guint i = 0; i < self->records->len; i++) {
        const NtDeviceRecord *record = g_ptr_array_index(self->records, i);
        are_kept &= nt_draft_keeper_flush(record->keeper);
    }
    return are_kept;
}

void nt_device_link_load(NtDeviceLink *self)
{
    if (self->job || self->is_closed || nt_session_is_listen_only(self->session))
        return;
    if (self->record)
        nt_device_record_abandon_incomplete(self->record);
    start_loading(self);
}

void nt_device_link_cancel(NtDeviceLink *self)
{
    if (self->job)
        g_cancellable_cancel(self->job->remote.cancellable);
}

NtNode *nt_device_link_get_node(NtDeviceLink *self)
{
    return self->node;
}

NtConfig *nt_device_link_get_config(NtDeviceLink *self)
{
    return self->record ? self->record->config : NULL;
}

NtLinkState nt_device_link_get_state(NtDeviceLink *self)
{
    return self->state;
}

const char *nt_device_link_get_status(NtDeviceLink *self)
{
    return self->status;
}

double nt_device_link_get_progress(NtDeviceLink *self)
{
    return self->progress;
}

const char *nt_device_link_get_notice(NtDeviceLink *self)
{
    return self->notice;
}

NtPlace nt_device_link_get_place(NtDeviceLink *self, NtAddress address)
{
    return self->record ? nt_device_record_get_place(self->record, address) : NT_PLACE_FOUND;
}

guint nt_device_link_count_unstored(NtDeviceLink *self)
{
    return self->record ? nt_device_record_count_unstored(self->record) : 0;
}

static gboolean has_command(NtDeviceLink *self, NtAddress address)
{
    NtDatasheet *datasheet = nt_node_get_datasheet_or_generic(self->node);
    const NtEntry *entry = nt_dictionary_find(nt_datasheet_get_dictionary(datasheet), address);

    return entry && nt_entry_is_writable(entry);
}

gboolean nt_device_link_can_store(NtDeviceLink *self)
{
    return has_command(self, NT_STORE_ALL_ADDRESS);
}

gboolean nt_device_link_can_restore_defaults(NtDeviceLink *self)
{
    return has_command(self, NT_RESTORE_ALL_ADDRESS);
}

NtReport *nt_device_link_get_incomplete(NtDeviceLink *self)
{
    return self->record ? self->record->incomplete_report : NULL;
}

GPtrArray *nt_device_link_list_backups(NtDeviceLink *self)
{
    return nt_backup_list(self->record ? &self->record->identity : nt_node_get_identity(self->node),
                          nt_node_get_id(self->node));
}

static void nt_device_link_get_property(GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
    NtDeviceLink *self = NT_DEVICE_LINK(object);

    if (id == PROP_CONFIG)
        g_value_set_object(value, nt_device_link_get_config(self));
    else
        g_value_set_int(value, self->state);
}

static void nt_device_link_finalize(GObject *object)
{
    NtDeviceLink *self = NT_DEVICE_LINK(object);

    nt_device_link_close(self);
    set_record(self, NULL);
    g_ptr_array_unref(self->records);
    g_object_unref(self->node);
    g_object_unref(self->session);
    g_free(self->status);
    g_free(self->notice);
    g_free(self->failure);
    G_OBJECT_CLASS(nt_device_link_parent_class)->finalize(object);
}

static void nt_device_link_class_init(NtDeviceLinkClass *klass)
{
    GObjectClass *object_class = G_OBJECT_CLASS(klass);
    GParamFlags flags = G_PARAM_READABLE | G_PARAM_STATIC_STRINGS;

    object_class->get_property = nt_device_link_get_property;
    object_class->finalize = nt_device_link_finalize;

    properties[PROP_CONFIG] = g_param_spec_object("config", NULL, NULL, NT_TYPE_CONFIG, flags);
    properties[PROP_STATE] =
        g_param_spec_int("state", NULL, NULL, 0, NT_LINK_FAILED, NT_LINK_WAITING, flags);
    g_object_class_install_properties(object_class, N_PROPS, properties);

    changed_signal = g_signal_new("changed", NT_TYPE_DEVICE_LINK, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
    g_signal_new("live-write-failed", NT_TYPE_DEVICE_LINK, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void nt_device_link_init(NtDeviceLink *self)
{
    self->records = g_ptr_array_new_with_free_func((GDestroyNotify)nt_device_record_free);
}
