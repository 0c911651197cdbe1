#include "app/model/subject.h"

#include "app/model/recorded-settings.h"
#include "app/model/subject-custom.h"
#include "core/base/text.h"

#include <glib/gi18n.h>

struct _NtSubject {
    GObject parent_instance;

    NtSession *session;
    NtMonitor *monitor;
    NtNode *node;
    NtRecordedSettings *recorded;
    NtSubject *partner; /* the recorded node that a file runs on */
    NtDeviceLink *link;
    NtSimNetwork *network;
    NtConfigFile *file;
    NtWorkspace *workspace;
    gboolean shown;

    /* Made when first asked for, and again for another datasheet or configuration. */
    NtDatasheet *laid_out;
    NtLayout *layout;
    GError *layout_error;
    NtConfig *tuned;
    NtTuner *tuner;
};

G_DEFINE_FINAL_TYPE(NtSubject, nt_subject, G_TYPE_OBJECT)

static guint changed_signal;

static void announce(NtSubject *self)
{
    g_signal_emit(self, changed_signal, 0);
}

static void follow(NtSubject *self, gpointer object, const char *signal)
{
    g_signal_connect_object(object, signal, G_CALLBACK(announce), self, G_CONNECT_SWAPPED);
}

NtSubject *nt_subject_new_for_node(NtSession *session, NtNode *node, NtSimNetwork *network)
{
    NtSubject *self = g_object_new(NT_TYPE_SUBJECT, NULL);

    self->session = g_object_ref(session);
    self->monitor = g_object_ref(nt_session_get_monitor(session));
    self->node = g_object_ref(node);
    self->network = network != NULL ? nt_sim_network_ref(network) : NULL;
    follow(self, node, "changed");
    return self;
}

NtSubject *nt_subject_new_for_recorded(NtMonitor *monitor, NtNode *node)
{
    NtSubject *self = g_object_new(NT_TYPE_SUBJECT, NULL);

    self->monitor = g_object_ref(monitor);
    self->node = g_object_ref(node);
    follow(self, node, "changed");
    return self;
}

NtSubject *nt_subject_new_for_file(NtConfigFile *file)
{
    NtSubject *self = g_object_new(NT_TYPE_SUBJECT, NULL);

    self->file = g_object_ref(file);
    follow(self, file, "notify::name");
    follow(self, nt_config_file_get_config(file), "notify::modified");
    return self;
}

NtWorkspace *nt_subject_get_workspace(NtSubject *self)
{
    return self->workspace;
}

void nt_subject_set_workspace(NtSubject *self, NtWorkspace *workspace)
{
    g_set_object(&self->workspace, workspace);
}

void nt_subject_set_shown(NtSubject *self, gboolean shown)
{
    self->shown = shown;
    if (nt_subject_get_tuner(self) != NULL)
        nt_tuner_set_running(self->tuner, shown);
    if (shown)
        nt_subject_open_link(self);
}

NtDeviceLink *nt_subject_open_link(NtSubject *self)
{
    if (self->session != NULL && self->link == NULL) {
        self->link = nt_device_link_new(self->session, self->node);
        follow(self, self->link, "changed");
        announce(self);
    } else if (self->session == NULL && self->node != NULL && self->recorded == NULL) {
        self->recorded = nt_recorded_settings_new(self->monitor, self->node);
        announce(self);
    }
    return self->link;
}

void nt_subject_close(NtSubject *self)
{
    nt_subject_set_shown(self, FALSE);
    if (self->link != NULL)
        nt_device_link_close(self->link);
}

const char *nt_subject_get_title(NtSubject *self)
{
    if (self->file != NULL)
        return nt_config_file_get_name(self->file);

    const char *name = nt_node_get_name(self->node);
    if (*name != '\0')
        return name;
    return nt_node_is_identifying(self->node) ? _("Identifying…") : _("Unknown device");
}

NtDatasheet *nt_subject_get_datasheet(NtSubject *self)
{
    NtConfig *config = nt_subject_get_config(self);
    return config != NULL ? nt_config_get_datasheet(config)
                          : nt_node_get_datasheet_or_generic(self->node);
}

NtConfig *nt_subject_get_config(NtSubject *self)
{
    if (self->file != NULL)
        return nt_config_file_get_config(self->file);
    if (self->recorded != NULL)
        return nt_recorded_settings_get_config(self->recorded);
    return self->link != NULL ? nt_device_link_get_config(self->link) : NULL;
}

static void forget_layout(NtSubject *self)
{
    g_clear_pointer(&self->laid_out, nt_datasheet_unref);
    g_clear_pointer(&self->layout, nt_layout_unref);
    g_clear_error(&self->layout_error);
}

NtLayout *nt_subject_get_layout(NtSubject *self)
{
    NtDatasheet *datasheet = nt_subject_get_datasheet(self);

    if (datasheet != self->laid_out) {
        forget_layout(self);
        self->laid_out = nt_datasheet_ref(datasheet);
        self->layout = nt_layout_new(datasheet, &self->layout_error);
    }
    return self->layout;
}

const char *nt_subject_get_layout_problem(NtSubject *self)
{
    return nt_subject_get_layout(self) == NULL ? self->layout_error->message : NULL;
}

static gboolean can_preview(const NtLayout *layout)
{
    return nt_layout_count(layout, NT_SOURCE_INPUT) > 0 ||
           nt_layout_count(layout, NT_SOURCE_TABLE) > 0;
}

static NtTuner *make_tuner(NtSubject *self)
{
    const NtSubject *source = self->partner != NULL ? self->partner : self;

    if (source->node != NULL && source->session == NULL)
        return nt_tuner_new_for_recording(self->layout, self->tuned, source->monitor, source->node,
                                          self->file != NULL);
    return nt_tuner_new(self->layout, self->tuned, self->session, self->node);
}

NtTuner *nt_subject_get_tuner(NtSubject *self)
{
    if (!g_set_object(&self->tuned, nt_subject_get_config(self)))
        return self->tuner;

    if (self->tuner != NULL)
        nt_tuner_set_running(self->tuner, FALSE);
    g_clear_object(&self->tuner);
    if (self->tuned != NULL && nt_subject_get_layout(self) != NULL && can_preview(self->layout)) {
        self->tuner = make_tuner(self);
        nt_tuner_set_running(self->tuner, self->shown);
    }
    return self->tuner;
}

gboolean nt_subject_can_try_on(NtSubject *self, NtSubject *recorded)
{
    const char *ours =
        nt_profile_get_name(nt_datasheet_get_profile(nt_subject_get_datasheet(self)));
    const char *theirs =
        nt_profile_get_name(nt_datasheet_get_profile(nt_subject_get_datasheet(recorded)));

    return g_str_equal(ours, theirs) && nt_subject_get_layout(self) != NULL &&
           can_preview(self->layout);
}

void nt_subject_try_on(NtSubject *self, NtSubject *recorded)
{
    if (g_set_object(&self->partner, recorded)) {
        g_clear_object(&self->tuned);
        nt_subject_get_tuner(self);
        announce(self);
    }
}

const char *nt_subject_get_notice(NtSubject *self)
{
    const char *notice =
        nt_subject_get_tuner(self) != NULL ? nt_tuner_get_notice(self->tuner) : NULL;

    if (notice == NULL && self->recorded != NULL)
        return nt_recorded_settings_get_notice(self->recorded);
    return notice;
}

NtMonitor *nt_subject_get_monitor(NtSubject *self)
{
    return self->monitor;
}

NtSession *nt_subject_get_session(NtSubject *self)
{
    return self->session;
}

NtNode *nt_subject_get_node(NtSubject *self)
{
    return self->node;
}

NtDeviceLink *nt_subject_get_link(NtSubject *self)
{
    return self->link;
}

NtSimDevice *nt_subject_get_sim_device(NtSubject *self)
{
    if (self->network == NULL)
        return NULL;
    return nt_sim_network_find(self->network, nt_node_get_id(self->node));
}

NtConfigFile *nt_subject_get_file(NtSubject *self)
{
    return self->file;
}

guint8 nt_subject_get_node_id(NtSubject *self)
{
    return self->node != NULL ? nt_node_get_id(self->node)
                              : nt_config_get_node_id(nt_subject_get_config(self));
}

gboolean nt_subject_can_send(NtSubject *self)
{
    return self->session != NULL && !nt_session_is_listen_only(self->session);
}

NtValue *nt_subject_get_value(NtSubject *self, NtAddress address)
{
    NtConfig *config = nt_subject_get_config(self);
    NtValue *configured = config != NULL ? nt_config_get(config, address) : NULL;

    if (self->node == NULL)
        return configured;

    /* A read-only value can differ from its baseline too, as the side effect of an edit. */
    if (configured != NULL &&
        (nt_config_is_setting(config, address) ||
         !nt_value_equal(configured, nt_config_get_baseline(config, address))))
        return configured;
    return nt_node_get_value(self->node, address);
}

static NtValue *look_up(gpointer data, NtAddress address)
{
    return nt_subject_get_value(data, address);
}

NtValueSource nt_subject_get_source(NtSubject *self)
{
    return (NtValueSource){look_up, self};
}

void nt_subject_describe(NtSubject *self, const NtEntry *entry, NtMeaning *meaning)
{
    NtValueSource values = nt_subject_get_source(self);
    nt_datasheet_describe(nt_subject_get_datasheet(self), entry, &values, meaning);

    NtSignal *signal = self->node != NULL ? nt_node_find_signal(self->node, entry->address) : NULL;
    if (signal == NULL)
        return;

    const NtSignalCustom *custom = nt_signal_get_custom(signal);
    if (*custom->name != '\0')
        nt_text_sanitize_into(meaning->label, sizeof meaning->label, custom->name, -1);
    /* What can be written stays in the units of its limits, and of the review. */
    if (!nt_entry_is_writable(entry))
        nt_meaning_apply_custom(meaning, custom);
}

NtPlace nt_subject_get_place(NtSubject *self, NtAddress address)
{
    NtConfig *config = nt_subject_get_config(self);

    if (config == NULL)
        return NT_PLACE_FOUND;
    if (self->link != NULL)
        return nt_device_link_get_place(self->link, address);
    return nt_config_is_edited(config, address) ? NT_PLACE_EDITED : NT_PLACE_FOUND;
}

NtPlace nt_subject_get_common_place(NtSubject *self, const NtAddress *addresses, guint n_addresses)
{
    NtPlace common = NT_PLACE_FOUND;

    for (guint i = 0; i < n_addresses; i++) {
        NtPlace place =
            addresses[i] != 0 ? nt_subject_get_place(self, addresses[i]) : NT_PLACE_FOUND;
        if (place != NT_PLACE_FOUND && (common == NT_PLACE_FOUND || place < common))
            common = place;
    }
    return common;
}

static void nt_subject_finalize(GObject *object)
{
    NtSubject *self = NT_SUBJECT(object);

    g_clear_object(&self->tuner);
    g_clear_object(&self->tuned);
    forget_layout(self);
    g_clear_object(&self->link);
    g_clear_object(&self->recorded);
    g_clear_object(&self->partner);
    g_clear_object(&self->node);
    g_clear_object(&self->monitor);
    g_clear_object(&self->session);
    g_clear_pointer(&self->network, nt_sim_network_unref);
    g_clear_object(&self->file);
    g_clear_object(&self->workspace);
    G_OBJECT_CLASS(nt_subject_parent_class)->finalize(object);
}

static void nt_subject_class_init(NtSubjectClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_subject_finalize;
    changed_signal = g_signal_new("changed", NT_TYPE_SUBJECT, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
}

static void nt_subject_init(NtSubject *self)
{
}
