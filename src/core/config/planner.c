#include "core/config/planner-private.h"

#include "core/base/error.h"
#include "core/config/plan-private.h"

#include <glib/gi18n-lib.h>

/* One is enough unless settings reset each other. */
#define MAX_PASSES 4

gboolean nt_planner_is_pending(const NtPlanner *self, NtAddress address)
{
    NtValue *wanted = nt_value_table_get(self->target, address);
    NtValue *held = nt_value_table_get(self->state, address);

    return wanted && held && !nt_values_agree(wanted, held) &&
           nt_schema_has(self->schema, address, NT_TRAIT_SETTING);
}

static void read_again(NtPlanner *self)
{
    if (self->must_read)
        nt_plan_add_read_again(self->plan);
    self->must_read = FALSE;
}

static void assume_defaults(NtPlanner *self)
{
    for (guint i = 0; i < self->schema->n_entries; i++) {
        const NtEntry *entry = &self->schema->entries[i];
        g_autoptr(NtValue) value = nt_stated_resolve(&entry->default_value, self->node_id);
        if (entry->address != self->schema->variant)
            nt_value_table_set(self->state, entry->address, value);
    }
}

static void add_write(NtPlanner *self, NtAddress address, NtValue *value, const char *remark)
{
    gboolean is_variant = address == self->schema->variant;
    g_autoptr(NtValueTable) before = NULL;
    g_autoptr(GHashTable) reset = NULL;

    if (!is_variant && !nt_schema_has(self->schema, address, NT_TRAIT_RESETTER)) {
        read_again(self);
        nt_plan_add_write(self->plan, self->schema, self->state, address, value, remark);
        nt_value_table_set(self->state, address, value);
        return;
    }

    before = nt_value_table_copy(self->state);
    reset = nt_address_set_new();
    nt_schema_simulate(self->schema, self->state, address, value, reset);
    if (is_variant || g_hash_table_size(reset) > 0) {
        self->must_read = TRUE;
        remark = _("This resets other settings, so it is written before them.");
    }
    nt_plan_add_write(self->plan, self->schema, before, address, value, remark);
    if (is_variant) {
        assume_defaults(self);
        read_again(self);
    }
}

static gboolean check_write(const NtPlanner *self, NtAddress address, NtValue *value,
                            GError **error)
{
    if (!nt_rules_check_write(self->schema->rules, address, value, &self->source, error))
        return FALSE;
    if (nt_mirror_fits(self->mirror, address, value))
        return TRUE;

    g_autofree char *name = nt_schema_name(self->schema, address, self->state);
    g_autofree char *text = nt_value_to_string(value);
    g_set_error(error, NT_ERROR, NT_ERROR_RANGE,
                _("%s cannot be %s, as this device keeps it in fewer bytes than its EDS says. "
                  "Choose a smaller value."),
                name, text);
    return FALSE;
}

gboolean nt_planner_write(NtPlanner *self, NtAddress address, NtValue *value, const char *remark,
                          GError **error)
{
    if (nt_values_agree(nt_value_table_get(self->state, address), value))
        return TRUE;
    if (!self->regardless && !check_write(self, address, value, error)) {
        self->stuck = address;
        return FALSE;
    }
    add_write(self, address, value, remark);
    return TRUE;
}

gboolean nt_planner_write_target(NtPlanner *self, NtAddress address, const char *remark,
                                 GError **error)
{
    return !nt_planner_is_pending(self, address) ||
           nt_planner_write(self, address, nt_value_table_get(self->target, address), remark,
                            error);
}

void nt_planner_write_interim(NtPlanner *self, NtAddress address, guint32 number,
                              const char *remark)
{
    NtValue *held = nt_value_table_get(self->state, address);
    if (!held || !nt_schema_has(self->schema, address, NT_TRAIT_SETTING))
        return;

    g_autoptr(NtValue) value = nt_value_new_int(nt_value_get_type(held), number);
    if (!nt_value_table_get(self->target, address))
        nt_value_table_set(self->target, address, held);
    if (!nt_values_agree(held, value))
        add_write(self, address, value, remark);
}

static gboolean settle(NtPlanner *self, NtAddress address, GError **error);

static gboolean settle_all(NtPlanner *self, const GArray *addresses, GError **error)
{
    for (guint i = 0; addresses && i < addresses->len; i++) {
        if (!settle(self, g_array_index(addresses, NtAddress, i), error))
            return FALSE;
    }
    return TRUE;
}

/* Writing one prerequisite, such as a table's source, can bring up others. */
static gboolean settle_prerequisites(NtPlanner *self, NtAddress address, GError **error)
{
    guint n_writes;

    if (!settle_all(self, nt_schema_get_reset_by(self->schema, address), error))
        return FALSE;
    do {
        g_autoptr(GArray) prerequisites =
            nt_rules_list_prerequisites(self->schema->rules, address, &self->source);
        n_writes = nt_plan_count_writes(self->plan);
        if (!settle_all(self, prerequisites, error))
            return FALSE;
    } while (nt_plan_count_writes(self->plan) != n_writes);
    return TRUE;
}

/* Writes a setting, or the chain that it is in, with no regard to what it depends on. */
static gboolean write_in_place(NtPlanner *self, NtAddress address, GError **error)
{
    g_autoptr(GArray) chain = nt_rules_get_chain(self->schema->rules, address, &self->source, NULL);

    return chain->len > 0 ? nt_planner_write_chain(self, chain, error)
                          : nt_planner_write_target(self, address, NULL, error);
}

/* Writes a setting after all that can reset it or decides on its limits. */
static gboolean settle(NtPlanner *self, NtAddress address, GError **error)
{
    if (nt_address_has_procedure(address) || !nt_address_set_add(self->visited, address))
        return TRUE;
    if (!settle_all(self, nt_schema_get_reset_by(self->schema, address), error))
        return FALSE;
    if (!nt_planner_is_pending(self, address))
        return TRUE;
    if (!settle_prerequisites(self, address, error))
        return FALSE;

    g_autoptr(GArray) chain = nt_rules_get_chain(self->schema->rules, address, &self->source, NULL);
    for (guint i = 0; i < chain->len; i++) {
        NtAddress member = g_array_index(chain, NtAddress, i);
        if (nt_planner_is_pending(self, member) && nt_address_set_add(self->visited, member) &&
            !settle_prerequisites(self, member, error))
            return FALSE;
    }
    return write_in_place(self, address, error);
}

static gboolean settle_those(NtPlanner *self, gboolean self_saving, GError **error)
{
    for (guint i = 0; i < self->schema->n_entries; i++) {
        NtAddress address = self->schema->entries[i].address;
        if (nt_planner_is_pending(self, address) &&
            nt_schema_has(self->schema, address, NT_TRAIT_SELF_SAVING) == self_saving &&
            !settle(self, address, error))
            return FALSE;
    }
    return TRUE;
}

static NtAddress find_pending(const NtPlanner *self)
{
    for (guint i = 0; i < self->schema->n_entries; i++) {
        if (nt_planner_is_pending(self, self->schema->entries[i].address))
            return self->schema->entries[i].address;
    }
    return 0;
}

static gboolean run_pass(NtPlanner *self, GError **error)
{
    g_hash_table_remove_all(self->visited);
    return settle_all(self, self->schema->resetters, error) && settle_those(self, FALSE, error) &&
           nt_planner_write_communication(self, error) && settle_those(self, TRUE, error);
}

static gboolean run_passes(NtPlanner *self, const GArray *early, GError **error)
{
    if (!nt_planner_write_target(self, self->schema->variant, NULL, error))
        return FALSE;
    for (guint i = 0; i < early->len; i++) {
        if (!write_in_place(self, g_array_index(early, NtAddress, i), error)) {
            self->stuck = 0;
            return FALSE;
        }
    }
    for (int pass = 0; pass < MAX_PASSES && find_pending(self); pass++) {
        if (!run_pass(self, error))
            return FALSE;
    }
    read_again(self);

    NtAddress pending = self->regardless ? 0 : find_pending(self);
    if (pending) {
        g_autofree char *name = nt_schema_name(self->schema, pending, self->state);
        g_set_error(error, NT_ERROR, NT_ERROR_RANGE,
                    _("%s cannot keep its value, as another setting resets it in every order. "
                      "Choose the value that it is reset to."),
                    name);
    }
    return !pending;
}

/* `self` holds the first four fields. */
static NtPlan *attempt(NtPlanner *self, const NtValueTable *start, const NtValueTable *target,
                       const GArray *early, GError **error)
{
    g_autoptr(NtValueTable) state = nt_value_table_copy(start);
    g_autoptr(NtValueTable) own_target = nt_value_table_copy(target);
    g_autoptr(GHashTable) visited = nt_address_set_new();
    g_autoptr(NtPlan) plan = nt_plan_new();

    self->state = state;
    self->source = nt_value_table_get_source(state);
    self->target = own_target;
    self->plan = plan;
    self->visited = visited;
    self->must_read = FALSE;
    self->stuck = 0;
    return run_passes(self, early, error) ? g_steal_pointer(&plan) : NULL;
}

/* A limit is checked only when a value is written. So what the final settings refuse may still be
 * written before them, and each failure is followed by an attempt with that setting first. */
NtPlan *nt_planner_plan_from(const NtSchema *schema, guint8 node_id, const NtMirror *mirror,
                             const NtValueTable *start, const NtValueTable *target, GError **error)
{
    NtPlanner planner = {.schema = schema, .node_id = node_id, .mirror = mirror};
    g_autoptr(GArray) early = g_array_new(FALSE, FALSE, sizeof(NtAddress));
    g_autoptr(GHashTable) tried = nt_address_set_new();
    g_autoptr(GError) reason = NULL;

    for (;;) {
        g_autoptr(GError) failure = NULL;
        NtPlan *plan = attempt(&planner, start, target, early, &failure);
        if (plan)
            return plan;

        /* Why writing it first did not help either would only puzzle. */
        gboolean is_news = planner.stuck && nt_address_set_add(tried, planner.stuck);
        if (is_news || !reason) {
            g_clear_error(&reason);
            reason = g_steal_pointer(&failure);
        }
        if (!is_news || nt_address_has_procedure(planner.stuck) ||
            nt_schema_has(schema, planner.stuck, NT_TRAIT_SELF_SAVING)) {
            g_set_error_literal(error, NT_ERROR, NT_ERROR_RANGE, reason->message);
            return NULL;
        }
        g_array_append_val(early, planner.stuck);
    }
}

NtPlan *nt_planner_plan(const NtSchema *schema, guint8 node_id, const NtMirror *mirror,
                        const NtValueTable *target, GError **error)
{
    return nt_planner_plan_from(schema, node_id, mirror, mirror->values, target, error);
}

NtPlan *nt_planner_plan_regardless(const NtSchema *schema, guint8 node_id, const NtMirror *mirror,
                                   const NtValueTable *target)
{
    NtPlanner planner = {
        .schema = schema, .node_id = node_id, .mirror = mirror, .regardless = TRUE};
    g_autoptr(GArray) none = g_array_new(FALSE, FALSE, sizeof(NtAddress));
    NtPlan *plan = nt_planner_plan(schema, node_id, mirror, target, NULL);

    return plan ? plan : attempt(&planner, mirror->values, target, none, NULL);
}
