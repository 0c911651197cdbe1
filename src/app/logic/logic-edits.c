#include "app/logic/logic-edits.h"

#include "app/logic/logic-text.h"

#include <glib/gi18n.h>

static const NtSource no_source = {NT_SOURCE_NONE, 0};

const NtConditionLayout *nt_condition_place_get_layout(NtConditionPlace place,
                                                       const NtLayout *layout)
{
    return &nt_layout_get_logic(layout, place.block)
                ->functions[place.function]
                .conditions[place.condition];
}

static gboolean has_default(NtConfig *config, NtAddress address)
{
    const NtEntry *entry = nt_dictionary_find(nt_config_get_dictionary(config), address);
    return entry == NULL ||
           nt_value_equal(entry->default_value.value, nt_config_get(config, address));
}

static gboolean is_untouched(NtConfig *config, const NtConditionLayout *condition)
{
    return has_default(config, condition->left.kind) &&
           has_default(config, condition->left.number) &&
           has_default(config, condition->right.kind) &&
           has_default(config, condition->right.number) &&
           has_default(config, condition->comparison);
}

static void add_emptying(NtEdit *edit, const NtConditionLayout *condition)
{
    nt_edit_add_source(edit, condition->left, no_source);
    nt_edit_add_source(edit, condition->right, no_source);
}

gboolean nt_logic_set_enabled(NtConfig *config, const NtLayout *layout, guint block,
                              gboolean enabled, GError **error)
{
    const NtLogicLayout *logic = nt_layout_get_logic(layout, block);
    g_autoptr(NtEdit) edit = nt_edit_new(config, layout);
    g_autofree char *name = nt_source_name((NtSource){NT_SOURCE_LOGIC, block});
    g_autofree char *label =
        g_strdup_printf(enabled ? _("Switch on %s") : _("Switch off %s"), name);
    gboolean untouched = enabled;

    for (guint f = 0; f < NT_LOGIC_FUNCTIONS; f++)
        for (guint c = 0; c < NT_LOGIC_CONDITIONS; c++)
            untouched = untouched && is_untouched(config, &logic->functions[f].conditions[c]);
    for (guint f = 0; untouched && f < NT_LOGIC_FUNCTIONS; f++)
        for (guint c = 0; c < NT_LOGIC_CONDITIONS; c++)
            add_emptying(edit, &logic->functions[f].conditions[c]);

    nt_edit_add_number(edit, logic->enable, enabled);
    return nt_edit_commit(edit, label, error);
}

static guint count_in_function(const NtLogicFunction *function, NtSource source)
{
    guint count = 0;

    for (guint i = 0; i < NT_LOGIC_CONDITIONS; i++)
        count += nt_source_equal(function->conditions[i].left, source) +
                 nt_source_equal(function->conditions[i].right, source);
    return function->combination != NT_COMBINE_DEFAULT ? count : 0;
}

guint nt_blocks_count_readers(const NtBlocksConfig *blocks, NtSource source)
{
    guint count = 0;

    for (guint i = 0; i < NT_BLOCKS_TABLES; i++)
        count += nt_source_equal(blocks->tables[i].source, source);
    for (guint i = 0; i < NT_BLOCKS_LOGIC; i++)
        for (guint f = 0; blocks->logic[i].enabled && f < NT_LOGIC_FUNCTIONS; f++)
            count += count_in_function(&blocks->logic[i].functions[f], source);
    return count;
}

/* A free constant, else one that can at least be edited, else the first. */
static NtSource find_constant(const NtLayout *layout, const NtValueSource *values,
                              const NtBlocksConfig *blocks, gboolean *is_free)
{
    NtSource found = {NT_SOURCE_CONSTANT, 1};

    for (guint i = 1; i <= nt_layout_count(layout, NT_SOURCE_CONSTANT) && !*is_free; i++) {
        NtSource constant = {NT_SOURCE_CONSTANT, i};
        NtSourceInfo info;

        if (nt_layout_describe_source(layout, constant, values, &info) && info.is_editable) {
            found = constant;
            *is_free = nt_blocks_count_readers(blocks, constant) == 0;
        }
    }
    return found;
}

static void add_first_comparison(NtEdit *edit, const NtLayout *layout, const NtValueSource *values,
                                 const NtBlocksConfig *blocks, const NtConditionLayout *condition,
                                 NtSource left)
{
    gboolean is_free = FALSE;
    NtSource constant = find_constant(layout, values, blocks, &is_free);
    NtSourceInfo info;

    nt_edit_add_source(edit, condition->right, constant);
    nt_edit_add_option(edit, condition->comparison, NT_CODES_OPERATOR, NT_OPERATOR_GREATER);
    if (is_free && nt_layout_describe_source(layout, left, values, &info) && info.has_range) {
        gint32 middle = (info.range.low + info.range.high) / 2;
        nt_edit_add_number(edit, nt_layout_get_value_address(layout, constant), middle);
    }
}

gboolean nt_logic_set_left(NtConfig *config, const NtLayout *layout, NtConditionPlace place,
                           NtSource source, GError **error)
{
    const NtConditionLayout *condition = nt_condition_place_get_layout(place, layout);
    g_autoptr(NtEdit) edit = nt_edit_new(config, layout);
    NtValueSource values = nt_config_get_source(config);
    NtBlocksConfig blocks;

    if (source.kind == NT_SOURCE_NONE) {
        add_emptying(edit, condition);
        return nt_edit_commit(edit, _("Remove a condition"), error);
    }

    nt_layout_load(layout, &values, &blocks);
    nt_edit_add_source(edit, condition->left, source);
    if (!nt_condition_is_used(
            &blocks.logic[place.block - 1].functions[place.function].conditions[place.condition]))
        add_first_comparison(edit, layout, &values, &blocks, condition, source);
    return nt_edit_commit(edit, _("Change a condition"), error);
}
