/* Everything before the first write. */
#include "core/config/apply-private.h"

#include "core/base/error.h"
#include "core/config/config-private.h"
#include "core/config/identity.h"
#include "core/config/plan-private.h"
#include "core/config/planner.h"
#include "core/config/remote-private.h"
#include "core/config/variant.h"

#include <glib/gi18n-lib.h>

gboolean nt_apply_check_device(guint8 node_id, const NtIdentity *expected, const NtIdentity *found,
                               GError **error)
{
    if (nt_identity_is_same_device(expected, found))
        return TRUE;
    g_set_error(error, NT_ERROR, NT_ERROR_WRONG_KIND,
                _("Another device now has node ID %u, and nothing is written to it. Connect the "
                  "former one again."),
                node_id);
    return FALSE;
}

gboolean nt_apply_identify(NtApply *self, const NtRemote *remote, const NtIdentity *expected,
                           NtIdentity *found, GError **error)
{
    NtAbsences before = nt_client_count_absences(remote->client, self->node_id);
    if (!nt_remote_identify_against(remote, expected, found, error))
        return FALSE;

    /* It may only just have been switched on. */
    NtAbsences after = nt_client_count_absences(remote->client, self->node_id);
    gboolean has_booted = after.n_boots != before.n_boots;
    self->absences = has_booted ? after : before;
    if (has_booted && !nt_remote_identify_against(remote, expected, found, error))
        return FALSE;
    return !expected || nt_apply_check_device(self->node_id, expected, found, error);
}

static gboolean has_all_entries(const NtDictionary *whole, const NtDictionary *part)
{
    guint n_entries;
    const NtEntry *entries = nt_dictionary_get_entries(part, &n_entries);

    for (guint i = 0; i < n_entries; i++) {
        if (!nt_dictionary_find(whole, entries[i].address))
            return FALSE;
    }
    return TRUE;
}

static gboolean changes_variant(NtApply *self, const NtRemote *remote, NtConfig *wanted,
                                gboolean *changes, GError **error)
{
    const NtSchema *schema = nt_config_get_schema(wanted);
    NtValue *value = nt_config_get(wanted, schema->variant);
    g_autoptr(GArray) addresses = g_array_new(FALSE, FALSE, sizeof(NtAddress));

    *changes = FALSE;
    if (!value || (self->flags & NT_APPLY_EDITS && !nt_config_is_edited(wanted, schema->variant)))
        return TRUE;
    g_array_append_val(addresses, schema->variant);
    if (!nt_mirror_read(self->mirror, remote, schema, addresses, _("Reading the settings"), error))
        return FALSE;
    NtValue *held = nt_value_table_get(self->mirror->values, schema->variant);
    *changes = held && !nt_values_agree(held, value);
    return TRUE;
}

/* The file's dictionary and rules serve, unless the device's own say more: the backup and the undo
 * have to cover what a partial or foreign file does not mention. */
static void choose_schemas(NtApply *self, NtSchema *file, NtDatasheet *own, gboolean is_product,
                           gboolean new_variant)
{
    NtDictionary *dictionary = own ? nt_datasheet_get_dictionary(own) : NULL;
    gboolean says_more = own && (!is_product || (has_all_entries(dictionary, file->dictionary) &&
                                                 !has_all_entries(file->dictionary, dictionary)));

    self->old.schema = says_more || (own && new_variant) ? nt_schema_new(own) : nt_schema_ref(file);
    self->new.schema = nt_schema_ref(new_variant ? file : self->old.schema);
}

/* NULL for a device that only the file can tell anything about. */
static NtDatasheet *find_own_datasheet(const NtRemote *remote, const NtIdentity *identity)
{
    if (!remote->datasheet)
        return nt_remote_find_datasheet(remote, nt_library_get_default(), identity, NULL);
    return g_str_equal(nt_datasheet_get_name(remote->datasheet), NT_GENERIC_NAME)
               ? NULL
               : nt_datasheet_ref(remote->datasheet);
}

static gboolean meet_device(NtApply *self, const NtRemote *remote, NtConfig *wanted,
                            const NtIdentity *expected, gboolean *new_variant, GError **error)
{
    NtSchema *file = nt_config_get_schema(wanted);

    if (!nt_apply_identify(self, remote, expected, &self->identity, error))
        return FALSE;

    /* Edits were made on this very device, perhaps with a datasheet of the user's choice. */
    gboolean forced = (self->flags & NT_APPLY_FORCE) != 0;
    gboolean is_product = (expected && self->flags & NT_APPLY_EDITS) ||
                          nt_identity_check_product(&self->identity, self->node_id, file->datasheet,
                                                    forced ? NULL : error);
    if (!is_product && !forced)
        return FALSE;

    g_autoptr(NtDatasheet) own = find_own_datasheet(remote, &self->identity);
    if (own || is_product)
        nt_remote_set_pace(remote, own ? own : file->datasheet);
    *new_variant = FALSE;
    if (is_product && !changes_variant(self, remote, wanted, new_variant, error))
        return FALSE;
    choose_schemas(self, file, own, is_product, *new_variant);
    return nt_schema_check(self->old.schema, error) && nt_schema_check(self->new.schema, error);
}

static void list_damage(const NtSchema *schema, GPtrArray *doubts)
{
    guint n_problems;
    const NtProblem *problems =
        nt_eds_get_problems(nt_datasheet_get_eds(schema->datasheet), &n_problems);

    for (guint i = 0; i < n_problems; i++) {
        if (problems[i].severity == NT_SEVERITY_ERROR)
            g_ptr_array_add(doubts, g_strdup_printf(_("The file is damaged at line %u: %s."),
                                                    problems[i].line, problems[i].message));
    }
}

/* The values that the user asks for, as NtChange from the baseline or the default. Adds a sentence
 * to `doubts` for each part of a file that could not be read, and so asks for nothing. */
static GArray *list_requests(NtConfig *wanted, NtApplyFlags flags, GPtrArray *doubts)
{
    if (flags & NT_APPLY_EDITS)
        return nt_config_list_changes(wanted);

    const NtSchema *schema = nt_config_get_schema(wanted);
    GArray *requests = nt_changes_new();
    list_damage(schema, doubts);
    for (guint i = 0; i < schema->n_entries; i++) {
        const NtEntry *entry = &schema->entries[i];
        NtValue *value = nt_config_get(wanted, entry->address);
        g_autoptr(NtValue) factory =
            nt_stated_resolve(&entry->default_value, nt_config_get_node_id(wanted));

        if (!nt_config_is_setting(wanted, entry->address))
            continue;
        if (entry->configured.unreadable && nt_values_agree(value, factory)) {
            g_autofree char *name =
                nt_schema_name(schema, entry->address, nt_config_get_table(wanted));
            g_ptr_array_add(doubts,
                            g_strdup_printf(_("The file's value for %s cannot be read."), name));
        } else if (value) {
            nt_changes_add(requests, entry->address, factory, value);
        }
    }
    return requests;
}

/* Whatever is not asked for stays as it is. Only where a file says nothing of a setting that
 * another one resets is the device's own choice as good as any. */
static NtValueTable *list_kept(const NtApply *self)
{
    const NtSchema *schema = self->new.schema;
    NtValueTable *kept = nt_value_table_new();

    for (guint i = 0; i < schema->n_entries; i++) {
        NtAddress address = schema->entries[i].address;
        if (nt_schema_has(schema, address, NT_TRAIT_SETTING) &&
            (self->flags & NT_APPLY_EDITS || !nt_schema_get_reset_by(schema, address)))
            nt_value_table_set(kept, address, nt_value_table_get(self->mirror->values, address));
    }
    return kept;
}

/* Adds to `left_out` the names of the values that the device cannot take and that matter: an EDS
 * often lists options that a device lacks, which is harmless while they are at their defaults. */
static void set_goals(NtApply *self, NtConfig *wanted, const GArray *requests, gboolean new_variant,
                      GPtrArray *left_out)
{
    nt_value_table_free(self->old.values);
    nt_value_table_free(self->new.values);
    self->old.values = nt_value_table_copy(self->mirror->values);
    self->new.values = new_variant ? nt_value_table_new() : list_kept(self);

    g_ptr_array_set_size(left_out, 0);
    for (guint i = 0; i < requests->len; i++) {
        const NtChange *request = &g_array_index(requests, NtChange, i);
        NtAddress address = request->address;
        const NtEntry *entry = nt_dictionary_find(self->new.schema->dictionary, address);
        NtValue *held = nt_value_table_get(self->mirror->values, address);
        g_autoptr(NtValue) value =
            nt_schema_has(self->new.schema, address, NT_TRAIT_SETTING) && (held || new_variant)
                ? nt_value_convert(request->after, entry->type)
                : NULL;

        if (value)
            nt_value_table_set(self->new.values, address, value);
        else if (!nt_values_agree(request->before, request->after) &&
                 !nt_values_agree(held, request->after))
            g_ptr_array_add(left_out, nt_schema_name(nt_config_get_schema(wanted), address,
                                                     nt_config_get_table(wanted)));
    }
}

static gboolean make_plan(NtApply *self, NtConfig *wanted, const GArray *requests,
                          gboolean new_variant, GError **error)
{
    g_autoptr(GPtrArray) left_out = g_ptr_array_new_with_free_func(g_free);

    set_goals(self, wanted, requests, new_variant, left_out);
    if (left_out->len > 0 && !(self->flags & NT_APPLY_FORCE)) {
        g_set_error(error, NT_ERROR, NT_ERROR_WRONG_KIND,
                    _("Node %u has no setting %s, which the configuration changes. Check that the "
                      "file is for this device and its firmware."),
                    self->node_id, (const char *)g_ptr_array_index(left_out, 0));
        return FALSE;
    }

    g_clear_pointer(&self->plan, nt_plan_unref);
    self->plan =
        nt_planner_plan(self->new.schema, self->node_id, self->mirror, self->new.values, error);
    for (guint i = 0; self->plan && i < left_out->len; i++)
        nt_plan_warn(self->plan, _("Node %u has no setting %s, so that is left out."),
                     self->node_id, (const char *)g_ptr_array_index(left_out, i));
    return self->plan != NULL;
}

static gboolean is_quick(const NtApply *self, const GArray *requests, gboolean new_variant)
{
    for (guint i = 0; i < requests->len; i++) {
        if (nt_schema_has(self->new.schema, g_array_index(requests, NtChange, i).address,
                          NT_TRAIT_RESETTER))
            return FALSE;
    }
    return self->flags & NT_APPLY_QUICK && self->flags & NT_APPLY_EDITS && !new_variant;
}

/* A first plan on the baseline tells which objects take part. */
static gboolean read_involved(NtApply *self, const NtRemote *remote, NtConfig *wanted,
                              const GArray *requests, GError **error)
{
    guint n_steps;

    nt_value_table_set_all(self->mirror->values, nt_config_get_baseline_table(wanted));
    if (!make_plan(self, wanted, requests, FALSE, error))
        return FALSE;

    self->scope = nt_address_set_new();
    const NtStep *steps = nt_plan_get_steps(self->plan, &n_steps);
    for (guint i = 0; i < n_steps; i++) {
        if (steps[i].kind == NT_STEP_WRITE)
            nt_address_set_add(self->scope, steps[i].address);
    }
    g_autoptr(GArray) addresses = nt_address_set_list(self->scope);
    return nt_mirror_read(self->mirror, remote, self->old.schema, addresses,
                          _("Reading the settings"), error);
}

/* Plans the way back too, so that the user hears before the first write if there is none. */
static void check_way_back(NtApply *self)
{
    g_autoptr(NtValueTable) after = nt_value_table_copy(self->old.values);
    g_autoptr(GError) error = NULL;
    guint n_steps;
    const NtStep *steps = nt_plan_get_steps(self->plan, &n_steps);

    for (guint i = 0; i < n_steps; i++) {
        if (steps[i].kind == NT_STEP_WRITE)
            nt_schema_simulate(self->new.schema, after, steps[i].address, steps[i].after, NULL);
    }
    g_autoptr(NtPlan) back = nt_planner_plan_from(self->old.schema, self->node_id, self->mirror,
                                                  after, self->old.values, &error);
    if (!back)
        nt_plan_set_irreversible(self->plan, error->message);
}

/* After a change of variant, it is that one's dictionary and defaults that count. */
static void follow_variant(NtConfig **wanted, GArray **requests, NtApplyFlags flags,
                           GPtrArray *doubts)
{
    g_autoptr(GPtrArray) left_out = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(NtConfig) followed =
        nt_config_follow_variant(*wanted, (flags & NT_APPLY_EDITS) != 0, left_out);

    if (!followed)
        return;
    g_set_object(wanted, followed);
    g_array_unref(*requests);
    *requests = list_requests(followed, flags, doubts);
    for (guint i = 0; i < left_out->len; i++)
        g_ptr_array_add(doubts, g_strdup_printf(_("The chosen variant of the device has no setting "
                                                  "%s, so that is left out."),
                                                (const char *)g_ptr_array_index(left_out, i)));
}

NtApply *nt_apply_new(guint8 node_id, NtApplyFlags flags)
{
    NtApply *self = g_new0(NtApply, 1);

    self->node_id = node_id;
    self->flags = flags;
    self->mirror = nt_mirror_new();
    self->writes = nt_steps_new();
    return self;
}

NtApply *nt_apply_prepare(const NtRemote *remote, NtConfig *wanted, const NtIdentity *expected,
                          NtApplyFlags flags, GError **error)
{
    g_autoptr(NtConfig) moved = nt_config_copy_for_node(wanted, remote->node_id);
    g_autoptr(GPtrArray) doubts = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GArray) requests = list_requests(moved, flags, doubts);
    gboolean new_variant;

    if (doubts->len > 0 && !(flags & NT_APPLY_FORCE)) {
        g_set_error(error, NT_ERROR, NT_ERROR_WRONG_KIND, _("%s Correct the file first."),
                    (const char *)g_ptr_array_index(doubts, 0));
        return NULL;
    }
    follow_variant(&moved, &requests, flags, doubts);

    g_autoptr(NtApply) self = nt_apply_new(remote->node_id, flags);
    if (!meet_device(self, remote, moved, expected, &new_variant, error))
        return NULL;

    gboolean was_read = is_quick(self, requests, new_variant)
                            ? read_involved(self, remote, moved, requests, error)
                            : nt_mirror_read_all(self->mirror, remote, self->old.schema,
                                                 NT_TRAIT_SETTING | NT_TRAIT_FACT,
                                                 _("Reading the settings"), error);
    if (!was_read || !make_plan(self, moved, requests, new_variant, error))
        return NULL;

    for (guint i = 0; i < doubts->len; i++)
        nt_plan_warn(self->plan, "%s", (const char *)g_ptr_array_index(doubts, i));
    check_way_back(self);
    if (nt_plan_needs_pre_operational(self->plan, self->new.schema))
        nt_plan_add_state_changes(self->plan, self->new.schema, nt_remote_find_state(remote));
    return g_steal_pointer(&self);
}

static void clear_goal(NtGoal *goal)
{
    g_clear_pointer(&goal->schema, nt_schema_unref);
    nt_value_table_free(goal->values);
}

void nt_apply_free(NtApply *self)
{
    clear_goal(&self->old);
    clear_goal(&self->new);
    nt_mirror_free(self->mirror);
    g_clear_pointer(&self->plan, nt_plan_unref);
    g_clear_pointer(&self->scope, g_hash_table_unref);
    g_array_unref(self->writes);
    g_free(self->backup_path);
    g_free(self);
}

NtPlan *nt_apply_get_plan(const NtApply *self)
{
    return self->plan;
}

void nt_apply_confirm(NtApply *self)
{
    self->flags |= NT_APPLY_CONFIRMED;
}
