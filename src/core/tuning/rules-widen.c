/* Widens a table's source for a moment, so that points outside its range can be written. */
#include "core/base/error.h"
#include "core/tuning/layout-private.h"
#include "core/tuning/rules-private.h"
#include "core/tuning/section.h"

#include <glib/gi18n-lib.h>

/* The writes so far, laid over the device's values. */
typedef struct {
    const NtRules *rules;
    NtOverlay overlay;
    NtValueSource values;
} Widening;

static gboolean add_write(Widening *widening, NtAddress address, double number, GError **error)
{
    const NtRules *rules = widening->rules;
    NtMeaning meaning;

    nt_datasheet_describe(rules->datasheet, nt_dictionary_find(rules->dictionary, address),
                          &widening->values, &meaning);

    g_autoptr(NtValue) value = nt_meaning_new_value(&meaning, number, error);

    if (value == NULL || !nt_rules_check_write(rules, address, value, &widening->values, error))
        return FALSE;

    g_autoptr(GArray) effects = nt_rules_list_effects(rules, address, value, &widening->values);

    if (effects->len > 0) {
        g_autofree char *name = nt_rules_name_entry(rules, address, &widening->values);

        g_set_error(error, NT_ERROR, NT_ERROR_RANGE, _("Writing %s would reset other settings."),
                    name);
        return FALSE;
    }
    nt_effects_put(widening->overlay.effects, address, g_steal_pointer(&value), TRUE);
    return TRUE;
}

/* Moves an entry outwards, after those of its chain that are in its way. `side` is -1 for down and
 * 1 for up. */
static gboolean push(Widening *widening, NtAddress address, double number, int side, GError **error)
{
    gboolean strict;
    g_autoptr(GArray) chain =
        nt_rules_get_chain(widening->rules, address, &widening->values, &strict);
    int position = nt_chain_find(&(NtChain){.addresses = chain}, address);

    for (int i = side > 0 ? (int)chain->len - 1 : 0; position >= 0 && i != position; i -= side) {
        NtAddress other = g_array_index(chain, NtAddress, i);
        double needed = number + (strict ? i - position : 0);
        double present = nt_layout_read_number(widening->rules->layout, other, &widening->values);

        if ((needed - present) * side > 0 && !add_write(widening, other, needed, error))
            return FALSE;
    }
    return add_write(widening, address, number, error);
}

static gboolean widen(Widening *widening, NtSource source, NtRange range, double low, double high,
                      GError **error)
{
    g_autoptr(GArray) objects = nt_addresses_new();

    nt_layout_list_range_objects(widening->rules->layout, source, objects);
    if (objects->len < 2) {
        g_set_error(error, NT_ERROR, NT_ERROR_RANGE, _("Its range is fixed."));
        return FALSE;
    }

    NtAddress low_object = g_array_index(objects, NtAddress, objects->len - 2);
    NtAddress high_object = g_array_index(objects, NtAddress, objects->len - 1);

    /* A table's range is that of all its Y, so its last two stand in for both ends. */
    if (source.kind == NT_SOURCE_TABLE) {
        return add_write(widening, low_object, MIN(low, range.low), error) &&
               add_write(widening, high_object, MAX(high, range.high), error);
    }
    return (high <= range.high || push(widening, high_object, high, 1, error)) &&
           (low >= MIN(range.low, 0) || push(widening, low_object, low, -1, error));
}

GArray *nt_rules_widen_source(const NtRules *self, NtAddress address, double low, double high,
                              const NtValueSource *values, GError **error)
{
    g_autoptr(GArray) writes = nt_effects_new();
    Widening widening = {.rules = self, .overlay = {values, writes}};
    const NtTableLayout *table = nt_rules_find_table(self, address);
    NtInterval admitted;
    NtRange range;

    if (table == NULL ||
        !nt_rules_get_interval(self, table->x[0], NT_BOUND_SOURCE, values, &admitted) ||
        (admitted.low_from == 0 && admitted.high_from == 0) ||
        (low >= admitted.low && high <= admitted.high))
        return g_steal_pointer(&writes);

    NtSource source = nt_layout_read_selector(self->layout, table->source, values);

    nt_layout_read_range(self->layout, source, values, &range);
    widening.values = nt_overlay_get_source(&widening.overlay);
    if (!widen(&widening, source, range, low, high, error)) {
        g_autofree char *table_name = nt_source_name(nt_layout_find_block(self->layout, address));
        g_autofree char *source_name = nt_source_name(source);

        g_prefix_error(error,
                       _("%s has points outside the range of %s, which cannot be widened "
                         "to take them. "),
                       table_name, source_name);
        return NULL;
    }
    return g_steal_pointer(&writes);
}
