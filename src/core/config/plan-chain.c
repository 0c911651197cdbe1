/* Chains such as X1 ≤ … ≤ X11, in which each write is checked against its two neighbours.
 *
 * Going up the chain, each member is lowered to its target, or further to the least value above it;
 * going down, each is raised to its target. From an ordered start that writes each member at most
 * once. It also works from an unordered one, such as the times that a table keeps when it becomes a
 * data table.
 */
#include "core/config/planner-private.h"

#include "core/config/value-table.h"

#include <glib/gi18n-lib.h>
#include <math.h>

typedef struct {
    NtAddress address;
    NtMeaning meaning;
    gboolean writable;
    double held;
    double lowered;
    double wanted;
} Member;

static Member *list_members(const NtPlanner *self, const GArray *chain)
{
    Member *members = g_new(Member, chain->len);
    double least = INFINITY;

    for (guint i = chain->len; i-- > 0;) {
        Member *member = &members[i];
        NtAddress address = g_array_index(chain, NtAddress, i);
        NtValue *held = nt_value_table_get(self->state, address);
        NtValue *wanted = nt_value_table_get(self->target, address);

        member->address = address;
        nt_schema_describe(self->schema, address, self->state, &member->meaning);
        member->writable = held && nt_schema_has(self->schema, address, NT_TRAIT_SETTING);
        member->held = nt_meaning_get_raw(&member->meaning, held);
        member->wanted = nt_meaning_get_raw(&member->meaning, wanted ? wanted : held);
        least = held ? MIN(least, member->held) : least;
        member->lowered = MIN(member->wanted, least);
    }
    return members;
}

/* Returns the writes that undo it, as NtChange in the order in which they were made. */
static GArray *widen_source(NtPlanner *self, const Member *members, guint n_members, GError **error)
{
    g_autoptr(GArray) widened = nt_changes_new();
    NtInterval needed = {.low = INFINITY, .high = -INFINITY};
    NtAddress address = 0;

    for (const Member *member = members; member < members + n_members; member++) {
        if (!member->writable ||
            (member->lowered == member->held && member->wanted == member->held))
            continue;
        address = member->address;
        needed.low =
            MIN(needed.low, member->lowered < member->held ? member->lowered : member->wanted);
        needed.high = MAX(needed.high, member->wanted);
    }

    NtInterval admitted;
    if (!address ||
        !nt_rules_get_interval(self->schema->rules, address, NT_BOUND_SOURCE, &self->source,
                               &admitted) ||
        (needed.low >= admitted.low && needed.high <= admitted.high))
        return g_steal_pointer(&widened);

    g_autoptr(GArray) writes =
        nt_rules_widen_source(self->schema->rules, address, needed.low, needed.high, &self->source,
                              self->regardless ? NULL : error);
    if (!writes && !self->regardless) {
        self->stuck = address;
        return NULL;
    }
    for (guint i = 0; writes && i < writes->len; i++) {
        const NtEffect *write = &g_array_index(writes, NtEffect, i);
        nt_changes_add(widened, write->address, nt_value_table_get(self->state, write->address),
                       write->value);
        if (!nt_planner_write(self, write->address, write->value,
                              _("This widens the table's source for a moment, since points lie "
                                "outside its range."),
                              error))
            return NULL;
    }
    return g_steal_pointer(&widened);
}

static gboolean write_number(NtPlanner *self, const Member *member, double raw, GError **error)
{
    if (!member->writable)
        return TRUE;
    if (raw == member->wanted && nt_value_table_get(self->target, member->address))
        return nt_planner_write_target(self, member->address, NULL, error);

    g_autoptr(NtValue) value = nt_meaning_new_value(&member->meaning, raw, NULL);
    return !value || nt_planner_write(self, member->address, value,
                                      _("This keeps the values in order on the way."), error);
}

static gboolean move_members(NtPlanner *self, const Member *members, guint n_members,
                             GError **error)
{
    for (guint i = 0; i < n_members; i++) {
        if (!write_number(self, &members[i], members[i].lowered, error))
            return FALSE;
    }
    for (guint i = n_members; i-- > 0;) {
        if (!write_number(self, &members[i], members[i].wanted, error))
            return FALSE;
    }
    return TRUE;
}

gboolean nt_planner_write_chain(NtPlanner *self, const GArray *chain, GError **error)
{
    g_autofree Member *members = list_members(self, chain);
    g_autoptr(GArray) widened = widen_source(self, members, chain->len, error);

    if (!widened || !move_members(self, members, chain->len, error))
        return FALSE;
    for (guint i = widened->len; i-- > 0;) {
        const NtChange *change = &g_array_index(widened, NtChange, i);
        if (change->before && !nt_planner_write(self, change->address, change->before,
                                                _("This narrows the source again."), error))
            return FALSE;
    }
    return TRUE;
}
