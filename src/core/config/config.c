#include "core/config/config-private.h"

#include "core/config/node-move.h"
#include "core/config/undo-history.h"

#include <glib/gi18n-lib.h>

enum {
    PROP_MODIFIED = 1,
    PROP_CAN_UNDO,
    PROP_CAN_REDO,
    N_PROPS
};
enum {
    SIGNAL_CHANGED,
    SIGNAL_EDIT_FINISHED,
    N_SIGNALS
};

struct _NtConfig {
    GObject parent_instance;

    NtSchema *schema;
    guint8 node_id;
    NtValueTable *values;
    NtValueTable *baseline;
    NtUndoHistory *history;

    guint group_depth;
    char *group_label;
    NtValueTable *group_start; /* the values that undoing the open group returns to */

    gboolean announced[N_PROPS]; /* the properties as last notified */
};

G_DEFINE_FINAL_TYPE(NtConfig, nt_config, G_TYPE_OBJECT)

static GParamSpec *properties[N_PROPS];
static guint signals[N_SIGNALS];

static void announce(NtConfig *self)
{
    g_autoptr(GArray) changes = nt_config_list_changes(self);
    gboolean former[N_PROPS];

    memcpy(former, self->announced, sizeof former);
    self->announced[PROP_MODIFIED] = changes->len > 0;
    self->announced[PROP_CAN_UNDO] = nt_config_get_undo_label(self) != NULL;
    self->announced[PROP_CAN_REDO] = nt_config_get_redo_label(self) != NULL;
    for (guint id = PROP_MODIFIED; id < N_PROPS; id++) {
        if (self->announced[id] != former[id])
            g_object_notify_by_pspec(G_OBJECT(self), properties[id]);
    }
    g_signal_emit(self, signals[SIGNAL_CHANGED], 0);
}

static void announce_edit(NtConfig *self)
{
    announce(self);
    if (self->group_depth == 0)
        g_signal_emit(self, signals[SIGNAL_EDIT_FINISHED], 0);
}

/* Changes the table in place, since value sources point at it. */
static GArray *take_values(NtValueTable *table, const NtValueTable *wanted)
{
    GArray *changes = nt_value_table_diff(table, wanted);

    for (guint i = 0; i < changes->len; i++) {
        const NtChange *change = &g_array_index(changes, NtChange, i);
        nt_value_table_set(table, change->address, change->after);
    }
    return changes;
}

static void commit(NtConfig *self, const NtValueTable *after, const char *label)
{
    g_autoptr(GArray) changes = take_values(self->values, after);

    if (changes->len == 0)
        return;
    if (self->group_depth == 0)
        nt_undo_history_push(self->history, label, changes);
    announce_edit(self);
}

NtConfig *nt_config_new_with_values(NtSchema *schema, guint8 node_id, NtValueTable *values)
{
    NtConfig *self = g_object_new(NT_TYPE_CONFIG, NULL);

    self->schema = nt_schema_ref(schema);
    self->node_id = node_id;
    self->values = values;
    self->baseline = nt_value_table_copy(values);
    return self;
}

static NtConfig *new_from_file(NtDatasheet *datasheet, guint8 node_id, gboolean configured)
{
    g_autoptr(NtSchema) schema = nt_schema_new(datasheet);
    NtValueTable *values = nt_value_table_new();
    guint8 own_id = nt_dictionary_get_info(schema->dictionary)->node_id;

    if (node_id == 0)
        node_id = own_id;
    for (guint i = 0; i < schema->n_entries; i++) {
        const NtEntry *entry = &schema->entries[i];
        g_autoptr(NtValue) stated = configured ? nt_entry_resolve(entry, own_id)
                                               : nt_stated_resolve(&entry->default_value, own_id);
        g_autoptr(NtValue) value =
            stated ? nt_entry_move_value(entry, stated, own_id, node_id) : NULL;
        nt_value_table_set(values, entry->address, value);
    }
    return nt_config_new_with_values(schema, node_id, values);
}

NtConfig *nt_config_new(NtDatasheet *datasheet, guint8 node_id)
{
    return new_from_file(datasheet, node_id, TRUE);
}

NtConfig *nt_config_new_defaults(NtDatasheet *datasheet, guint8 node_id)
{
    return new_from_file(datasheet, node_id, FALSE);
}

static NtValueTable *move_table(NtConfig *self, const NtValueTable *table, guint8 node_id)
{
    NtValueTable *moved = nt_value_table_copy(table);

    for (guint i = 0; node_id != self->node_id && i < self->schema->n_entries; i++) {
        const NtEntry *entry = &self->schema->entries[i];
        NtValue *value = nt_value_table_get(table, entry->address);
        if (value) {
            g_autoptr(NtValue) there = nt_entry_move_value(entry, value, self->node_id, node_id);
            nt_value_table_set(moved, entry->address, there);
        }
    }
    return moved;
}

NtConfig *nt_config_copy_for_node(NtConfig *self, guint8 node_id)
{
    NtConfig *copy = g_object_new(NT_TYPE_CONFIG, NULL);

    copy->schema = nt_schema_ref(self->schema);
    copy->node_id = node_id;
    copy->values = move_table(self, self->values, node_id);
    copy->baseline = move_table(self, self->baseline, node_id);
    copy->announced[PROP_MODIFIED] = self->announced[PROP_MODIFIED];
    return copy;
}

NtConfig *nt_config_copy(NtConfig *self)
{
    return nt_config_copy_for_node(self, self->node_id);
}

NtSchema *nt_config_get_schema(NtConfig *self)
{
    return self->schema;
}

NtDatasheet *nt_config_get_datasheet(NtConfig *self)
{
    return self->schema->datasheet;
}

const NtDictionary *nt_config_get_dictionary(NtConfig *self)
{
    return self->schema->dictionary;
}

NtRules *nt_config_get_rules(NtConfig *self, GError **error)
{
    return nt_schema_check(self->schema, error) ? self->schema->rules : NULL;
}

guint8 nt_config_get_node_id(NtConfig *self)
{
    return self->node_id;
}

const NtValueTable *nt_config_get_table(NtConfig *self)
{
    return self->values;
}

const NtValueTable *nt_config_get_baseline_table(NtConfig *self)
{
    return self->baseline;
}

NtValue *nt_config_get(NtConfig *self, NtAddress address)
{
    return nt_value_table_get(self->values, address);
}

NtValue *nt_config_get_baseline(NtConfig *self, NtAddress address)
{
    return nt_value_table_get(self->baseline, address);
}

NtValueSource nt_config_get_source(NtConfig *self)
{
    return nt_value_table_get_source(self->values);
}

NtValueSource nt_config_get_baseline_source(NtConfig *self)
{
    return nt_value_table_get_source(self->baseline);
}

gboolean nt_config_is_setting(NtConfig *self, NtAddress address)
{
    return nt_schema_has(self->schema, address, NT_TRAIT_SETTING);
}

void nt_config_describe(NtConfig *self, NtAddress address, NtMeaning *meaning)
{
    nt_schema_describe(self->schema, address, self->values, meaning);
}

static char *make_label(NtConfig *self, const NtSetting *settings, guint n_settings)
{
    NtMeaning meaning;

    if (n_settings != 1)
        return g_strdup_printf(
            g_dngettext(GETTEXT_PACKAGE, "Change %u setting", "Change %u settings", n_settings),
            n_settings);
    nt_config_describe(self, settings[0].address, &meaning);
    return g_strdup_printf(_("Change %s"), meaning.label);
}

gboolean nt_config_edit(NtConfig *self, const NtSetting *settings, guint n_settings,
                        NtEditKind kind, const char *label, GError **error)
{
    g_autoptr(NtValueTable) after =
        nt_edit_perform(self->schema, self->values, settings, n_settings, kind, error);
    if (!after)
        return FALSE;

    g_autofree char *made_up = label ? NULL : make_label(self, settings, n_settings);
    commit(self, after, label ? label : made_up);
    return TRUE;
}

gboolean nt_config_set_many(NtConfig *self, const NtSetting *settings, guint n_settings,
                            const char *label, GError **error)
{
    return nt_config_edit(self, settings, n_settings, NT_EDIT_TYPED, label, error);
}

gboolean nt_config_set(NtConfig *self, NtAddress address, NtValue *value, GError **error)
{
    g_return_val_if_fail(value, FALSE);
    return nt_config_set_many(self, &(NtSetting){address, value}, 1, NULL, error);
}

gboolean nt_config_set_number(NtConfig *self, NtAddress address, double raw, GError **error)
{
    NtMeaning meaning;

    if (!nt_edit_check_setting(self->schema, address, self->values, error))
        return FALSE;
    nt_config_describe(self, address, &meaning);
    g_autoptr(NtValue) value = nt_meaning_new_value(&meaning, raw, error);
    if (!value) {
        g_autofree char *name = nt_schema_name(self->schema, address, self->values);
        g_prefix_error(error, "%s: ", name);
        return FALSE;
    }
    return nt_config_set(self, address, value, error);
}

GArray *nt_config_predict(NtConfig *self, const NtSetting *settings, guint n_settings,
                          GError **error)
{
    g_autoptr(NtValueTable) after =
        nt_edit_perform(self->schema, self->values, settings, n_settings, NT_EDIT_TYPED, error);
    if (!after)
        return NULL;

    for (guint i = 0; i < n_settings; i++)
        nt_value_table_set(after, settings[i].address, nt_config_get(self, settings[i].address));
    return nt_value_table_diff(self->values, after);
}

void nt_config_put_edits(NtConfig *self, const GArray *changes, const char *label)
{
    g_autoptr(NtValueTable) after = nt_value_table_copy(self->values);

    for (guint i = 0; i < changes->len; i++) {
        const NtChange *change = &g_array_index(changes, NtChange, i);
        const NtEntry *entry = nt_dictionary_find(self->schema->dictionary, change->address);
        g_autoptr(NtValue) value =
            entry && change->after ? nt_value_convert(change->after, entry->type) : NULL;
        if (value)
            nt_value_table_set(after, change->address, value);
    }
    commit(self, after, label);
}

void nt_config_begin_group(NtConfig *self, const char *label)
{
    g_return_if_fail(label);

    if (self->group_depth++ > 0)
        return;
    self->group_label = g_strdup(label);
    self->group_start = nt_value_table_copy(self->values);
}

static void close_group(NtConfig *self)
{
    self->group_depth = 0;
    g_clear_pointer(&self->group_label, g_free);
    g_clear_pointer(&self->group_start, nt_value_table_free);
}

void nt_config_end_group(NtConfig *self)
{
    /* An inner group may have been cancelled, which ends them all. */
    if (self->group_depth == 0 || --self->group_depth > 0)
        return;

    g_autoptr(GArray) changes = nt_value_table_diff(self->group_start, self->values);
    nt_undo_history_push(self->history, self->group_label, changes);
    close_group(self);
    if (changes->len > 0)
        announce_edit(self);
}

void nt_config_cancel_group(NtConfig *self)
{
    if (self->group_depth == 0)
        return;

    g_autoptr(GArray) changes = take_values(self->values, self->group_start);
    close_group(self);
    if (changes->len > 0)
        announce(self);
}

gboolean nt_config_is_in_group(NtConfig *self)
{
    return self->group_depth > 0;
}

const char *nt_config_get_undo_label(NtConfig *self)
{
    return nt_undo_history_get_undo_label(self->history);
}

const char *nt_config_get_redo_label(NtConfig *self)
{
    return nt_undo_history_get_redo_label(self->history);
}

void nt_config_undo(NtConfig *self)
{
    if (self->group_depth > 0 || !nt_config_get_undo_label(self))
        return;
    nt_undo_history_undo(self->history, self->values);
    announce_edit(self);
}

void nt_config_redo(NtConfig *self)
{
    if (self->group_depth > 0 || !nt_config_get_redo_label(self))
        return;
    nt_undo_history_redo(self->history, self->values);
    announce_edit(self);
}

void nt_config_revert(NtConfig *self)
{
    commit(self, self->baseline, _("Revert"));
}

gboolean nt_config_is_edited(NtConfig *self, NtAddress address)
{
    return nt_config_is_setting(self, address) &&
           !nt_values_agree(nt_config_get(self, address), nt_config_get_baseline(self, address));
}

gboolean nt_config_is_modified(NtConfig *self)
{
    return self->announced[PROP_MODIFIED];
}

GArray *nt_config_list_changes(NtConfig *self)
{
    GArray *changes = nt_value_table_diff(self->baseline, self->values);

    for (guint i = changes->len; i-- > 0;) {
        const NtChange *change = &g_array_index(changes, NtChange, i);
        if (!change->after || !nt_config_is_setting(self, change->address))
            g_array_remove_index(changes, i);
    }
    return changes;
}

static gboolean follow(NtValueTable *table, NtAddress address, NtValue *unedited, NtValue *held)
{
    NtValue *value = nt_value_table_get(table, address);

    if ((value && !nt_values_agree(value, unedited)) || nt_values_agree(value, held))
        return FALSE;
    nt_value_table_set(table, address, held);
    return TRUE;
}

/* Returns whether anything changed. */
static gboolean rebase_one(NtConfig *self, NtAddress address, NtValue *value,
                           const NtValueTable *reference)
{
    const NtEntry *entry = nt_dictionary_find(self->schema->dictionary, address);
    g_autoptr(NtValue) held = entry && value ? nt_value_convert(value, entry->type) : NULL;
    if (!held)
        return FALSE;

    NtValue *unedited = nt_value_table_get(reference ? reference : self->baseline, address);
    gboolean changed = follow(self->values, address, unedited, held);
    if (self->group_start)
        follow(self->group_start, address, unedited, held);
    changed |= !nt_values_agree(nt_config_get_baseline(self, address), held);
    nt_value_table_set(self->baseline, address, held);
    return changed;
}

void nt_config_update_baseline(NtConfig *self, const NtSetting *values, guint n_values)
{
    gboolean changed = FALSE;

    for (guint i = 0; i < n_values; i++)
        changed |= rebase_one(self, values[i].address, values[i].value, NULL);
    if (changed)
        announce(self);
}

void nt_config_rebase(NtConfig *self, const NtValueTable *held, const NtValueTable *reference)
{
    gboolean changed = FALSE;

    for (guint i = 0; i < self->schema->n_entries; i++) {
        NtAddress address = self->schema->entries[i].address;
        changed |= rebase_one(self, address, nt_value_table_get(held, address), reference);
    }
    if (changed)
        announce(self);
}

void nt_config_mark_saved(NtConfig *self, NtConfig *saved)
{
    g_autoptr(GArray) changes = take_values(self->baseline, saved->values);

    if (changes->len > 0)
        announce(self);
}

static void nt_config_get_property(GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
    g_value_set_boolean(value, NT_CONFIG(object)->announced[id]);
}

static void nt_config_finalize(GObject *object)
{
    NtConfig *self = NT_CONFIG(object);

    close_group(self);
    nt_undo_history_free(self->history);
    nt_value_table_free(self->values);
    nt_value_table_free(self->baseline);
    nt_schema_unref(self->schema);
    G_OBJECT_CLASS(nt_config_parent_class)->finalize(object);
}

static void nt_config_class_init(NtConfigClass *klass)
{
    GObjectClass *object_class = G_OBJECT_CLASS(klass);
    GParamFlags flags = G_PARAM_READABLE | G_PARAM_STATIC_STRINGS;

    object_class->get_property = nt_config_get_property;
    object_class->finalize = nt_config_finalize;

    properties[PROP_MODIFIED] = g_param_spec_boolean("modified", NULL, NULL, FALSE, flags);
    properties[PROP_CAN_UNDO] = g_param_spec_boolean("can-undo", NULL, NULL, FALSE, flags);
    properties[PROP_CAN_REDO] = g_param_spec_boolean("can-redo", NULL, NULL, FALSE, flags);
    g_object_class_install_properties(object_class, N_PROPS, properties);

    signals[SIGNAL_CHANGED] = g_signal_new("changed", NT_TYPE_CONFIG, G_SIGNAL_RUN_LAST, 0, NULL,
                                           NULL, NULL, G_TYPE_NONE, 0);
    signals[SIGNAL_EDIT_FINISHED] = g_signal_new("edit-finished", NT_TYPE_CONFIG, G_SIGNAL_RUN_LAST,
                                                 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void nt_config_init(NtConfig *self)
{
    self->history = nt_undo_history_new();
}
