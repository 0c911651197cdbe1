#include "core/tuning/flow.h"

#define BITS_PER_KIND 8

static const guint8 counts[NT_SOURCE_KINDS] = {
    [NT_SOURCE_RECEIVED] = NT_BLOCKS_RECEIVED,
    [NT_SOURCE_INPUT] = 1,
    [NT_SOURCE_CONSTANT] = NT_BLOCKS_CONSTANTS,
    [NT_SOURCE_TABLE] = NT_BLOCKS_TABLES,
    [NT_SOURCE_LOGIC] = NT_BLOCKS_LOGIC,
    [NT_SOURCE_SUPPLY] = 1,
    [NT_SOURCE_TEMPERATURE] = 1,
};

G_STATIC_ASSERT(sizeof(NtSourceSet) * 8 / BITS_PER_KIND >= NT_SOURCE_KINDS);

NtSourceSet nt_source_set_of(NtSource source)
{
    if (source.kind >= NT_SOURCE_KINDS || source.number < 1 || source.number > counts[source.kind])
        return 0;
    return (NtSourceSet)1 << (source.kind * BITS_PER_KIND + source.number - 1);
}

gboolean nt_source_set_next(NtSourceSet *set, NtSource *source)
{
    if (*set == 0)
        return FALSE;

    int bit = __builtin_ctzll(*set);

    *source = (NtSource){bit / BITS_PER_KIND, bit % BITS_PER_KIND + 1};
    *set &= *set - 1;
    return TRUE;
}

guint nt_flow_count_functions(const NtLogicConfig *logic)
{
    for (guint f = 0; f < NT_LOGIC_FUNCTIONS; f++) {
        if (logic->functions[f].combination == NT_COMBINE_DEFAULT)
            return f + 1;
    }
    return NT_LOGIC_FUNCTIONS;
}

static NtSourceSet logic_sources(const NtLogicConfig *logic)
{
    NtSourceSet set = 0;

    for (guint f = 0; logic->enabled && f < nt_flow_count_functions(logic); f++) {
        const NtLogicFunction *function = &logic->functions[f];

        set |= nt_source_set_of((NtSource){NT_SOURCE_TABLE, function->table});
        for (guint c = 0; function->combination != NT_COMBINE_DEFAULT && c < NT_LOGIC_CONDITIONS;
             c++) {
            NtSourceSet left = nt_source_set_of(function->conditions[c].left);
            NtSourceSet right = nt_source_set_of(function->conditions[c].right);

            /* A condition that lacks either side is unused. */
            if (left != 0 && right != 0)
                set |= left | right;
        }
    }
    return set;
}

NtSourceSet nt_flow_get_sources(const NtBlocksConfig *config, NtSource block)
{
    if (nt_source_set_of(block) == 0)
        return 0;
    if (block.kind == NT_SOURCE_TABLE)
        return nt_source_set_of(config->tables[block.number - 1].source);
    return block.kind == NT_SOURCE_LOGIC ? logic_sources(&config->logic[block.number - 1]) : 0;
}

NtSourceSet nt_flow_get_upstream(const NtBlocksConfig *config, NtSource block)
{
    NtSourceSet found = nt_flow_get_sources(config, block);
    NtSourceSet waiting = found;
    NtSource next;

    while (nt_source_set_next(&waiting, &next)) {
        NtSourceSet sources = nt_flow_get_sources(config, next);

        waiting |= sources & ~found;
        found |= sources;
    }
    return found;
}

gboolean nt_flow_is_in_loop(const NtBlocksConfig *config, NtSource block)
{
    return (nt_flow_get_upstream(config, block) & nt_source_set_of(block)) != 0;
}

gboolean nt_flow_is_active(const NtBlocksConfig *config, NtSource source)
{
    if (nt_source_set_of(source) == 0)
        return FALSE;

    switch (source.kind) {
    case NT_SOURCE_INPUT:
        return config->input.sensor.mode != NT_INPUT_OFF;
    case NT_SOURCE_TABLE:
        return config->tables[source.number - 1].source.kind != NT_SOURCE_NONE;
    case NT_SOURCE_LOGIC:
        return config->logic[source.number - 1].enabled;
    default:
        return TRUE;
    }
}
