#include "core/config/device-record.h"

#include "core/config/config-private.h"
#include "core/config/identity.h"
#include "core/config/unfinished.h"

#include <glib/gi18n-lib.h>

NtDeviceRecord *nt_device_record_new(const NtIdentity *identity, NtConfig *config,
                                     const char *title, NtDraftFailedFunc failed, gpointer data)
{
    NtDeviceRecord *self = g_new0(NtDeviceRecord, 1);

    self->identity = *identity;
    self->config = g_object_ref(config);
    self->unstored = nt_value_table_new();
    self->keeper = nt_draft_keeper_new(config, failed, data);
    nt_draft_keeper_set_device(self->keeper, title, identity);
    return self;
}

void nt_device_record_free(NtDeviceRecord *self)
{
    nt_device_record_forget_incomplete(self);
    nt_draft_keeper_free(self->keeper);
    nt_value_table_free(self->unstored);
    g_object_unref(self->config);
    g_free(self);
}

void nt_device_record_resume_apply(NtDeviceRecord *self)
{
    NtApply *apply = nt_unfinished_load(&self->identity, self->config);
    if (!apply)
        return;

    self->incomplete = apply;
    self->incomplete_report = nt_report_new(apply, NT_OUTCOME_INCOMPLETE, NULL, NULL);
    nt_config_rebase(self->config, apply->old.values, NULL);
    if (apply->flags & NT_APPLY_EDITS)
        self->incomplete_edits = nt_config_new_with_values(apply->new.schema, apply->node_id,
                                                           nt_value_table_copy(apply->new.values));
}

gboolean nt_device_record_resume_draft(NtDeviceRecord *self)
{
    g_autoptr(GPtrArray) drafts = nt_draft_list();

    /* The node ID counts too, since not every device has a serial number of its own. */
    for (guint i = 0; i < drafts->len; i++) {
        const NtDraft *draft = g_ptr_array_index(drafts, i);
        if (!draft->file && draft->node_id == nt_config_get_node_id(self->config) &&
            nt_identity_is_same_device(&draft->identity, &self->identity) &&
            nt_draft_keeper_resume(self->keeper, draft, NULL))
            break;
    }
    return nt_config_is_modified(self->config);
}

static gboolean can_hold(NtConfig *config, const GArray *changes)
{
    for (guint i = 0; i < changes->len; i++) {
        if (!nt_config_is_setting(config, g_array_index(changes, NtChange, i).address))
            return FALSE;
    }
    return TRUE;
}

void nt_device_record_inherit(NtDeviceRecord *self, NtDeviceRecord *former)
{
    g_autoptr(GArray) settings = nt_config_list_changes(former->config);
    g_autoptr(GArray) edits = nt_value_table_diff(nt_config_get_baseline_table(former->config),
                                                  nt_config_get_table(former->config));

    nt_config_put_edits(self->config, edits, _("Keep edits"));
    nt_draft_keeper_flush(self->keeper);
    /* Edits for which the new dictionary has no place live on in the former draft. */
    if (can_hold(self->config, settings))
        nt_draft_keeper_discard(former->keeper);

    nt_value_table_set_all(self->unstored, former->unstored);
    self->was_stored = former->was_stored;
    self->incomplete = g_steal_pointer(&former->incomplete);
    self->incomplete_report = g_steal_pointer(&former->incomplete_report);
    self->incomplete_edits = g_steal_pointer(&former->incomplete_edits);
}

/* The settings that have moved from the baseline, as NtChange. */
static GArray *list_moved(const NtDeviceRecord *self, const NtValueTable *held)
{
    GArray *changes = nt_value_table_diff(nt_config_get_baseline_table(self->config), held);

    for (guint i = changes->len; i-- > 0;) {
        const NtChange *change = &g_array_index(changes, NtChange, i);
        if (!change->before || !change->after ||
            !nt_config_is_setting(self->config, change->address))
            g_array_remove_index(changes, i);
    }
    return changes;
}

void nt_device_record_take_written(NtDeviceRecord *self, const NtValueTable *held, NtConfig *edits)
{
    g_autoptr(GArray) moved = list_moved(self, held);

    for (guint i = 0; i < moved->len; i++) {
        const NtChange *change = &g_array_index(moved, NtChange, i);
        NtValue *former = nt_value_table_get(self->unstored, change->address);
        if (!former)
            nt_value_table_set(self->unstored, change->address, change->before);
        else if (nt_values_agree(former, change->after))
            nt_value_table_set(self->unstored, change->address, NULL);
    }
    nt_config_rebase(self->config, held, edits ? nt_config_get_table(edits) : NULL);
}

guint nt_device_record_take_read(NtDeviceRecord *self, const NtValueTable *held)
{
    g_autoptr(GArray) moved = list_moved(self, held);
    guint n_lost = 0;

    for (guint i = 0; i < moved->len; i++) {
        const NtChange *change = &g_array_index(moved, NtChange, i);
        NtValue *former = nt_value_table_get(self->unstored, change->address);
        n_lost += former != NULL;
        /* Anything but a return to the stored value was someone else's doing. */
        self->was_stored &= nt_values_agree(former, change->after);
        nt_value_table_set(self->unstored, change->address, NULL);
    }
    nt_config_rebase(self->config, held, NULL);
    return n_lost;
}

void nt_device_record_forget_unstored(NtDeviceRecord *self)
{
    nt_value_table_free(self->unstored);
    self->unstored = nt_value_table_new();
}

void nt_device_record_forget_incomplete(NtDeviceRecord *self)
{
    g_clear_pointer(&self->incomplete, nt_apply_free);
    g_clear_pointer(&self->incomplete_report, nt_report_unref);
    g_clear_object(&self->incomplete_edits);
}

void nt_device_record_abandon_incomplete(NtDeviceRecord *self)
{
    if (self->incomplete)
        nt_unfinished_delete(&self->identity, nt_config_get_node_id(self->config));
    nt_device_record_forget_incomplete(self);
}

static NtPlace get_place_on_device(const NtDeviceRecord *self, NtAddress address)
{
    if (nt_schema_has(nt_config_get_schema(self->config), address, NT_TRAIT_SELF_SAVING))
        return NT_PLACE_STORED;
    if (nt_value_table_get(self->unstored, address))
        return NT_PLACE_WRITTEN;
    return self->was_stored ? NT_PLACE_STORED : NT_PLACE_FOUND;
}

NtPlace nt_device_record_get_place(const NtDeviceRecord *self, NtAddress address)
{
    if (!nt_config_is_setting(self->config, address))
        return NT_PLACE_FOUND;
    return nt_config_is_edited(self->config, address) ? NT_PLACE_EDITED
                                                      : get_place_on_device(self, address);
}

guint nt_device_record_count_unstored(const NtDeviceRecord *self)
{
    const NtSchema *schema = nt_config_get_schema(self->config);
    guint count = 0;

    for (guint i = 0; i < schema->n_entries; i++) {
        NtAddress address = schema->entries[i].address;
        count += nt_value_table_get(self->unstored, address) &&
                 get_place_on_device(self, address) == NT_PLACE_WRITTEN;
    }
    return count;
}
