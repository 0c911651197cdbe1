/* From the first write on: carrying a plan out, verifying, and going back. */
#include "core/config/apply-private.h"

#include "core/base/error.h"
#include "core/config/backup.h"
#include "core/config/config-private.h"
#include "core/config/objects.h"
#include "core/config/plan-private.h"
#include "core/config/planner.h"
#include "core/config/remote-private.h"
#include "core/config/unfinished.h"

#include <glib/gi18n-lib.h>

/* A new plan follows each time that a device resets something otherwise than its profile says. */
#define MAX_PLANS 8

typedef struct {
    NtApply *apply;
    const NtRemote *remote;
    const NtGoal *goal;
    gboolean undoing;
    GError *refusal;         /* the first one while undoing, which goes on regardless */
    GHashTable *broken_pdos; /* which then stay switched off */
} Journey;

typedef enum {
    STEP_DONE,
    STEP_SURPRISED,
    STEP_FAILED,
} StepResult;

static gboolean confirm_identity(NtApply *self, const NtRemote *remote, GError **error)
{
    NtIdentity identity;

    return nt_apply_identify(self, remote, &self->identity, &identity, error);
}

static GError *new_restart_error(const NtApply *self)
{
    return g_error_new(NT_ERROR, NT_ERROR_FAILED,
                       _("Node %u restarted meanwhile. Check its power supply, and write again."),
                       self->node_id);
}

/* Makes sure that it is still the one device that was read, and that it has lost nothing. */
static gboolean check_presence(NtApply *self, const NtRemote *remote, gboolean even_if_unmissed,
                               GError **error)
{
    NtAbsences before = self->absences;
    NtAbsences now = nt_client_count_absences(remote->client, self->node_id);

    if (!even_if_unmissed && now.n_boots == before.n_boots && now.n_silences == before.n_silences)
        return nt_client_check_node_id(remote->client, self->node_id, error);
    if (!confirm_identity(self, remote, error))
        return FALSE;
    if (self->absences.n_boots == before.n_boots || self->may_restart)
        return TRUE;
    g_propagate_error(error, new_restart_error(self));
    return FALSE;
}

static gboolean pause_node(NtApply *self, const NtRemote *remote, GError **error)
{
    if (self->is_paused)
        return TRUE;

    NtNmtState state = nt_remote_find_state(remote);
    self->was_operational |= state == NT_NMT_OPERATIONAL;
    self->is_paused = nt_remote_enter_pre_operational(remote, state, error);
    return self->is_paused;
}

/* The report tells if this fails. */
static void resume_node(NtApply *self, const NtRemote *remote)
{
    if (self->was_operational && nt_remote_start(remote, NULL))
        self->was_operational = FALSE;
    self->is_paused = FALSE;
}

/* The index of a PDO's communication parameter for any of its objects, else 0. */
static guint16 find_pdo(NtAddress address)
{
    guint16 index = NT_ADDRESS_INDEX(address);

    if (!nt_index_is_pdo_parameter(index))
        return 0;
    return nt_index_is_pdo_mapping(index) ? index - NT_PDO_MAPPING_OFFSET : index;
}

static gboolean take_write(Journey *journey, const NtStep *step, GError **error)
{
    NtApply *self = journey->apply;
    const NtSchema *schema = journey->goal->schema;
    guint16 pdo = find_pdo(step->address);
    GError *failure = NULL;

    if (pdo && nt_address_set_has(journey->broken_pdos, pdo))
        return TRUE;
    if (g_cancellable_set_error_if_cancelled(journey->remote->cancellable, error) ||
        !check_presence(self, journey->remote, FALSE, error) ||
        (nt_schema_has(schema, step->address, NT_TRAIT_NEEDS_PRE_OPERATIONAL) &&
         !pause_node(self, journey->remote, error)))
        return FALSE;

    self->has_written = TRUE;
    self->may_restart = step->address == schema->variant ||
                        nt_schema_has(schema, step->address, NT_TRAIT_SELF_SAVING);
    nt_steps_add_copy(self->writes, step);
    if (self->scope)
        nt_address_set_add(self->scope, step->address);
    if (nt_mirror_write(self->mirror, journey->remote, schema, step->address, step->after,
                        &failure))
        return TRUE;

    if (g_error_matches(failure, NT_ERROR, NT_ERROR_TIMEOUT) &&
        nt_client_count_absences(journey->remote->client, self->node_id).n_boots !=
            self->absences.n_boots) {
        g_error_free(failure);
        failure = new_restart_error(self);
    }
    g_prefix_error(&failure, _("Writing %s to %s failed. "), step->after_text, step->label);
    if (!journey->undoing || failure->domain != NT_SDO_ABORT) {
        g_propagate_error(error, failure);
        return FALSE;
    }
    nt_address_set_add(journey->broken_pdos, pdo);
    if (journey->refusal)
        g_error_free(failure);
    else
        journey->refusal = failure;
    return TRUE;
}

static StepResult read_again(Journey *journey, gboolean new_variant, GError **error)
{
    NtMirror *mirror = journey->apply->mirror;
    g_autoptr(GArray) addresses = nt_address_set_list(mirror->unsure);
    g_autoptr(NtValueTable) expected = nt_value_table_copy(mirror->values);

    if (!nt_mirror_read(mirror, journey->remote, journey->goal->schema, addresses,
                        _("Reading what was reset"), error))
        return STEP_FAILED;
    g_autoptr(GArray) surprises = nt_value_table_diff(expected, mirror->values);
    /* After a refusal, a new plan would only repeat that write. */
    return (surprises->len > 0 || new_variant) && !journey->refusal ? STEP_SURPRISED : STEP_DONE;
}

static StepResult follow_plan(Journey *journey, const NtPlan *plan, GError **error)
{
    const char *text = journey->undoing ? _("Restoring the former settings") : _("Writing");
    NtAddress last_written = 0;
    guint n_steps;
    const NtStep *steps = nt_plan_get_steps(plan, &n_steps);

    if (!(journey->apply->flags & NT_APPLY_CONFIRMED) && !nt_plan_check_harmless(plan, error))
        return STEP_FAILED;
    /* Changes of NMT state follow from the writes themselves, which also covers undoing. */
    for (guint i = 0; i < n_steps; i++) {
        nt_remote_tell_progress(journey->remote, text, i, n_steps);
        if (steps[i].kind == NT_STEP_WRITE) {
            if (!take_write(journey, &steps[i], error))
                return STEP_FAILED;
            last_written = steps[i].address;
        } else if (steps[i].kind == NT_STEP_READ_AGAIN) {
            StepResult result =
                read_again(journey, last_written == journey->goal->schema->variant, error);
            if (result != STEP_DONE)
                return result;
        }
    }
    return STEP_DONE;
}

static gboolean read_device(NtApply *self, const NtRemote *remote, const NtSchema *schema,
                            const char *text, GError **error)
{
    if (!self->scope &&
        !nt_mirror_read_all(self->mirror, remote, schema, NT_TRAIT_SETTING, text, error))
        return FALSE;
    if (self->scope) {
        g_autoptr(GArray) involved = nt_address_set_list(self->scope);
        if (!nt_mirror_read(self->mirror, remote, schema, involved, text, error))
            return FALSE;
    }
    g_autoptr(GArray) rest = nt_address_set_list(self->mirror->unsure);
    return nt_mirror_read(self->mirror, remote, schema, rest, text, error);
}

static void set_mismatch(const Journey *journey, NtAddress address, GError **error)
{
    const NtValueTable *values = journey->apply->mirror->values;
    NtValue *held = nt_value_table_get(values, address);
    NtMeaning meaning;

    nt_schema_describe(journey->goal->schema, address, values, &meaning);
    g_autofree char *name = nt_schema_name(journey->goal->schema, address, values);
    g_autofree char *found = nt_meaning_format(&meaning, held);
    g_autofree char *wanted =
        nt_meaning_format(&meaning, nt_value_table_get(journey->goal->values, address));
    if (held)
        g_set_error(error, NT_ERROR, NT_ERROR_FAILED,
                    _("%s reads back as %s instead of %s. The device may have limited or reset it, "
                      "or restarted; check the value against its manual."),
                    name, found, wanted);
    else
        g_set_error(error, NT_ERROR, NT_ERROR_FAILED,
                    _("%s cannot be read back. Check that the file is for this device."), name);
}

static gboolean verify(const Journey *journey, GError **error)
{
    const NtSchema *schema = journey->goal->schema;

    if (!read_device(journey->apply, journey->remote, schema, _("Reading back"), error) ||
        !check_presence(journey->apply, journey->remote, FALSE, error))
        return FALSE;
    for (guint i = 0; i < schema->n_entries; i++) {
        NtAddress address = schema->entries[i].address;
        NtValue *wanted = nt_value_table_get(journey->goal->values, address);
        NtValue *held = nt_value_table_get(journey->apply->mirror->values, address);
        /* Only a new variant can have objects that were never seen. */
        gboolean is_lacking = !held && !nt_value_table_get(journey->apply->old.values, address);

        if (wanted && !is_lacking && nt_schema_has(schema, address, NT_TRAIT_SETTING) &&
            !nt_values_agree(held, wanted)) {
            set_mismatch(journey, address, error);
            return FALSE;
        }
    }
    return TRUE;
}

static NtPlan *plan_from_here(const Journey *journey, GError **error)
{
    const NtApply *self = journey->apply;
    const NtGoal *goal = journey->goal;

    if (journey->undoing)
        return nt_planner_plan_regardless(goal->schema, self->node_id, self->mirror, goal->values);
    return nt_planner_plan(goal->schema, self->node_id, self->mirror, goal->values, error);
}

/* `first` is the plan to start with, or NULL. */
static gboolean travel(NtApply *self, const NtRemote *remote, const NtGoal *goal, NtPlan *first,
                       GError **error)
{
    g_autoptr(GHashTable) broken_pdos = nt_address_set_new();
    Journey journey = {self, remote, goal, goal == &self->old, NULL, broken_pdos};
    StepResult result = STEP_SURPRISED;
    g_autoptr(GError) failure = NULL;

    for (int i = 0; i < MAX_PLANS && result == STEP_SURPRISED; i++) {
        g_autoptr(NtPlan) plan =
            i == 0 && first ? nt_plan_ref(first) : plan_from_here(&journey, &failure);
        result = plan ? follow_plan(&journey, plan, &failure) : STEP_FAILED;
    }

    g_autoptr(GError) refusal = journey.refusal;
    if (result != STEP_FAILED && verify(&journey, &failure))
        return TRUE;
    g_propagate_error(error, refusal ? g_steal_pointer(&refusal) : g_steal_pointer(&failure));
    return FALSE;
}

/* After a failure, it may be another device that answers, or this one after a restart. */
static gboolean meet_again(NtApply *self, const NtRemote *remote, const NtGoal *goal,
                           GError **error)
{
    self->is_paused = FALSE;
    self->may_restart = FALSE;
    return confirm_identity(self, remote, error) &&
           read_device(self, remote, goal->schema, _("Reading the settings"), error);
}

/* Takes the errors, and keeps an apply on disk for as long as it is incomplete. */
static NtReport *conclude(NtApply *self, NtOutcome outcome, GError *cause, GError *obstacle)
{
    if (outcome == NT_OUTCOME_INCOMPLETE && !self->is_kept)
        self->is_kept = nt_unfinished_save(self, NULL);
    else if (outcome != NT_OUTCOME_INCOMPLETE && self->is_kept)
        nt_unfinished_delete(&self->identity, self->node_id);
    return nt_report_new(self, outcome, cause, obstacle);
}

/* Takes the cause. Going back cannot be cancelled. */
static NtReport *go_back(NtApply *self, const NtRemote *remote, GError *cause)
{
    NtRemote patient = *remote;
    GError *obstacle = NULL;

    patient.cancellable = NULL;
    if (self->has_written && (!meet_again(self, &patient, &self->old, &obstacle) ||
                              !travel(self, &patient, &self->old, NULL, &obstacle)))
        return conclude(self, NT_OUTCOME_INCOMPLETE, cause, obstacle);
    resume_node(self, &patient);
    return conclude(self, self->has_written ? NT_OUTCOME_UNDONE : NT_OUTCOME_UNTOUCHED, cause,
                    NULL);
}

static NtReport *succeed(NtApply *self, const NtRemote *remote)
{
    GError *cause = NULL;

    resume_node(self, remote);
    if (self->flags & NT_APPLY_STORE &&
        !nt_remote_store(remote, self->new.schema->datasheet, &cause))
        g_prefix_error(&cause, _("The settings could not be stored. "));
    return conclude(self, NT_OUTCOME_APPLIED, cause, NULL);
}

static NtReport *go_ahead(NtApply *self, const NtRemote *remote, NtPlan *plan)
{
    GError *cause = NULL;

    return travel(self, remote, &self->new, plan, &cause) ? succeed(self, remote)
                                                          : go_back(self, remote, cause);
}

static gboolean save_backup(NtApply *self, GError **error)
{
    g_autoptr(NtConfig) held = nt_config_new_with_values(self->old.schema, self->node_id,
                                                         nt_value_table_copy(self->old.values));

    self->backup_path = nt_backup_save(held, &self->identity, error);
    self->is_kept = self->backup_path && nt_unfinished_save(self, error);
    if (!self->is_kept)
        g_prefix_error(error, _("No backup could be saved. "));
    return self->is_kept;
}

NtReport *nt_apply_run(NtApply *self, const NtRemote *remote)
{
    GError *cause = NULL;

    g_return_val_if_fail(!self->has_written, NULL);

    /* Any time may have passed since it was prepared, as for a confirmation. */
    if (!check_presence(self, remote, !self->scope, &cause))
        return nt_report_new(self, NT_OUTCOME_UNTOUCHED, cause, NULL);
    if (nt_plan_count_writes(self->plan) == 0)
        return succeed(self, remote);
    if ((!(self->flags & NT_APPLY_CONFIRMED) && !nt_plan_check_harmless(self->plan, &cause)) ||
        (!self->scope && !save_backup(self, &cause)))
        return nt_report_new(self, NT_OUTCOME_UNTOUCHED, cause, NULL);
    return go_ahead(self, remote, self->plan);
}

NtReport *nt_apply_finish(NtApply *self, const NtRemote *remote)
{
    GError *cause = NULL;

    if (!meet_again(self, remote, &self->new, &cause))
        return nt_report_new(self, NT_OUTCOME_INCOMPLETE, cause, NULL);
    return go_ahead(self, remote, NULL);
}

NtReport *nt_apply_undo(NtApply *self, const NtRemote *remote)
{
    return go_back(self, remote, NULL);
}
