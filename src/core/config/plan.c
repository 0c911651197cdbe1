#include "core/config/plan-private.h"

#include "core/base/error.h"

#include <glib/gi18n-lib.h>

struct NtPlan {
    GArray *steps;
    guint n_writes;
    GHashTable *last_writes; /* by address, the position after it */
    GPtrArray *warnings;
    const char *irreversible; /* one of the warnings, or NULL */
    NtDatasheet *datasheet;   /* owns the texts of hazards */
};

static void clear_step(gpointer data)
{
    NtStep *step = data;

    nt_value_unref(step->before);
    nt_value_unref(step->after);
    g_free(step->label);
    g_free(step->before_text);
    g_free(step->after_text);
}

GArray *nt_steps_new(void)
{
    GArray *steps = g_array_new(FALSE, FALSE, sizeof(NtStep));
    g_array_set_clear_func(steps, clear_step);
    return steps;
}

void nt_steps_add_copy(GArray *steps, const NtStep *step)
{
    NtStep copy = *step;

    copy.before = step->before ? nt_value_ref(step->before) : NULL;
    copy.after = step->after ? nt_value_ref(step->after) : NULL;
    copy.label = g_strdup(step->label);
    copy.before_text = g_strdup(step->before_text);
    copy.after_text = g_strdup(step->after_text);
    copy.hazard = NULL;
    g_array_append_val(steps, copy);
}

NtPlan *nt_plan_new(void)
{
    NtPlan *self = g_atomic_rc_box_new0(NtPlan);

    self->steps = nt_steps_new();
    self->last_writes = g_hash_table_new(NULL, NULL);
    self->warnings = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    return self;
}

NtPlan *nt_plan_ref(NtPlan *self)
{
    return g_atomic_rc_box_acquire(self);
}

static void clear_plan(gpointer data)
{
    NtPlan *self = data;

    g_array_unref(self->steps);
    g_hash_table_unref(self->last_writes);
    g_ptr_array_unref(self->warnings);
    g_clear_pointer(&self->datasheet, nt_datasheet_unref);
}

void nt_plan_unref(NtPlan *self)
{
    g_atomic_rc_box_release_full(self, clear_plan);
}

void nt_plan_add_write(NtPlan *self, const NtSchema *schema, const NtValueTable *values,
                       NtAddress address, NtValue *value, const char *remark)
{
    NtValue *before = nt_value_table_get(values, address);
    NtMeaning meaning;

    nt_schema_describe(schema, address, values, &meaning);
    if (!self->datasheet)
        self->datasheet = nt_datasheet_ref(schema->datasheet);
    if (!remark && meaning.self_saving)
        remark = _("The device saves this to its flash at once, so it is written last.");
    NtStep step = {
        .kind = NT_STEP_WRITE,
        .address = address,
        .before = before ? nt_value_ref(before) : NULL,
        .after = nt_value_ref(value),
        .label = g_strdup(meaning.label),
        .before_text = nt_meaning_format(&meaning, before),
        .after_text = nt_meaning_format(&meaning, value),
        .remark = remark,
        .hazard = meaning.hazard,
        .self_saving = meaning.self_saving,
    };
    g_array_append_val(self->steps, step);
    self->n_writes++;

    gpointer key = GUINT_TO_POINTER(address);
    guint earlier = GPOINTER_TO_UINT(g_hash_table_lookup(self->last_writes, key));
    if (earlier > 0)
        g_array_index(self->steps, NtStep, earlier - 1).temporary = TRUE;
    g_hash_table_insert(self->last_writes, key, GUINT_TO_POINTER(self->steps->len));
}

static void insert_step(NtPlan *self, guint position, NtStepKind kind, const char *label)
{
    NtStep step = {
        .kind = kind,
        .label = g_strdup(label),
        .before_text = g_strdup(""),
        .after_text = g_strdup(""),
    };
    g_array_insert_val(self->steps, position, step);
}

void nt_plan_add_read_again(NtPlan *self)
{
    insert_step(self, self->steps->len, NT_STEP_READ_AGAIN,
                _("Read again what the device may have reset"));
}

/* The number of steps where there is none. */
static guint find_pre_operational(const NtPlan *self, const NtSchema *schema)
{
    guint position = 0;

    while (position < self->steps->len &&
           !nt_schema_has(schema, g_array_index(self->steps, NtStep, position).address,
                          NT_TRAIT_NEEDS_PRE_OPERATIONAL))
        position++;
    return position;
}

gboolean nt_plan_needs_pre_operational(const NtPlan *self, const NtSchema *schema)
{
    return find_pre_operational(self, schema) < self->steps->len;
}

void nt_plan_add_state_changes(NtPlan *self, const NtSchema *schema, NtNmtState state)
{
    if (state != NT_NMT_OPERATIONAL && state != NT_NMT_UNKNOWN)
        return;
    insert_step(self, find_pre_operational(self, schema), NT_STEP_ENTER_PRE_OPERATIONAL,
                _("Make the node pre-operational, which pauses its PDOs"));
    if (state == NT_NMT_OPERATIONAL)
        insert_step(self, self->steps->len, NT_STEP_START, _("Start the node again"));
}

void nt_plan_warn(NtPlan *self, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_ptr_array_add(self->warnings, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

void nt_plan_set_irreversible(NtPlan *self, const char *reason)
{
    nt_plan_warn(self, _("The present settings could not all be written back afterwards. %s"),
                 reason);
    self->irreversible = g_ptr_array_index(self->warnings, self->warnings->len - 1);
}

gboolean nt_plan_check_harmless(const NtPlan *self, GError **error)
{
    for (guint i = 0; i < self->steps->len; i++) {
        const NtStep *step = &g_array_index(self->steps, NtStep, i);
        if (step->hazard) {
            g_set_error(error, NT_ERROR, NT_ERROR_PERMISSION,
                        _("Writing %s (%04X:%02X) needs your confirmation. %s"), step->label,
                        NT_ADDRESS_ARGS(step->address), step->hazard);
            return FALSE;
        }
    }
    if (self->irreversible)
        g_set_error(error, NT_ERROR, NT_ERROR_PERMISSION, _("This needs your confirmation. %s"),
                    self->irreversible);
    return !self->irreversible;
}

const NtStep *nt_plan_get_steps(const NtPlan *self, guint *n_steps)
{
    *n_steps = self->steps->len;
    return (const NtStep *)self->steps->data;
}

guint nt_plan_count_writes(const NtPlan *self)
{
    return self->n_writes;
}

gboolean nt_plan_needs_confirmation(const NtPlan *self)
{
    return !nt_plan_check_harmless(self, NULL);
}

const char *const *nt_plan_get_warnings(const NtPlan *self)
{
    return (const char *const *)self->warnings->pdata;
}

char *nt_step_describe(const NtStep *step)
{
    if (step->kind != NT_STEP_WRITE)
        return g_strdup(step->label);
    /* Translators: an object, its old value and its new one. */
    return g_strdup_printf(_("%s: %s → %s"), step->label, step->before_text, step->after_text);
}
