#include "core/tuning/outcomes.h"

#include "core/tuning/flow.h"

#include <math.h>

#define N_CONDITIONS (NT_LOGIC_FUNCTIONS * NT_LOGIC_CONDITIONS)
/* Faulty, absent, and the values around each constant. */
#define MAX_CASES (2 + 3 * N_CONDITIONS)

/* What conditions depend on: a source, or how one varying source stands to another. Only a few of
 * its cases differ in their effect, so trying every combination of those is a proof. */
typedef struct {
    NtSource source;
    NtSource other; /* if not none, the cases are `source` minus this */
    NtReading cases[MAX_CASES];
    guint n_cases;
    guint chosen;
} Variable;

typedef struct {
    NtBlocks blocks; /* for its constants */
    Variable variables[N_CONDITIONS];
    guint n_variables;
    Variable *of_condition[N_CONDITIONS]; /* NULL where the result is fixed */
} Search;

static const NtSource no_source = {NT_SOURCE_NONE, 0};

static void add_case(Variable *variable, NtReadingStatus status, float value)
{
    for (guint i = 0; i < variable->n_cases; i++) {
        if (variable->cases[i].status == status && variable->cases[i].value == value)
            return;
    }
    if (variable->n_cases < MAX_CASES)
        variable->cases[variable->n_cases++] = (NtReading){status, value};
}

/* Returns FALSE for a source that is not confined to whole numbers in a range. */
static gboolean get_domain(const NtBlocksConfig *config, NtSource source, NtRange *domain)
{
    NtMeasure measure = nt_sensor_measure(&config->input.sensor);

    *domain = (NtRange){G_MININT16, G_MAXINT16};
    if (source.kind == NT_SOURCE_INPUT) {
        *domain = measure == NT_MEASURE_DIGITAL ? (NtRange){0, 1} : nt_measure_limits(measure);
    } else if (source.kind == NT_SOURCE_TABLE) {
        const NtTableConfig *table = &config->tables[source.number - 1];
        int resting = table->axis == NT_AXIS_TIME ? 0 : table->y[0];

        *domain = (NtRange){resting, resting};
        for (guint i = 0; i < nt_table_used_points(table); i++)
            *domain = (NtRange){MIN(domain->low, table->y[i]), MAX(domain->high, table->y[i])};
    }
    return source.kind != NT_SOURCE_SUPPLY && source.kind != NT_SOURCE_TEMPERATURE;
}

static void add_cases_around(const NtBlocksConfig *config, Variable *variable, float constant)
{
    NtRange domain;

    if (!get_domain(config, variable->source, &domain)) {
        add_case(variable, NT_READING_VALID, nextafterf(constant, -INFINITY));
        add_case(variable, NT_READING_VALID, constant);
        add_case(variable, NT_READING_VALID, nextafterf(constant, INFINITY));
        return;
    }
    for (int offset = -1; offset <= 1; offset++) {
        float value = floorf(constant) + (float)offset;

        add_case(variable, NT_READING_VALID,
                 fminf(fmaxf(value, (float)domain.low), (float)domain.high));
    }
}

/* A source can be faulty or absent through anything that it reads. */
static void add_special_cases(const NtBlocksConfig *config, Variable *variable, NtSource source)
{
    NtSourceSet involved = nt_source_set_of(source) | nt_flow_get_upstream(config, source);
    NtSource block;

    while (nt_source_set_next(&involved, &block)) {
        gboolean reads = block.kind == NT_SOURCE_TABLE || block.kind == NT_SOURCE_LOGIC;

        if (!nt_flow_is_active(config, block) || (reads && nt_flow_get_sources(config, block) == 0))
            add_case(variable, NT_READING_ABSENT, 0);
        else if (block.kind == NT_SOURCE_INPUT && config->input.span.enabled &&
                 config->input.sensor.mode != NT_INPUT_DIGITAL)
            add_case(variable, NT_READING_FAULTY, 0);
    }
}

static Variable *get_variable(Search *search, NtSource source, NtSource other)
{
    for (guint i = 0; i < search->n_variables; i++) {
        Variable *variable = &search->variables[i];

        if (nt_source_equal(variable->source, source) && nt_source_equal(variable->other, other))
            return variable;
    }

    Variable *variable = &search->variables[search->n_variables++];

    variable->source = source;
    variable->other = other;
    add_special_cases(&search->blocks.config, variable, source);
    add_special_cases(&search->blocks.config, variable, other);
    return variable;
}

static Variable *add_condition(Search *search, const NtLogicCondition *condition)
{
    const NtBlocksConfig *config = &search->blocks.config;
    gboolean swap = condition->left.kind == NT_SOURCE_CONSTANT ||
                    (condition->right.kind != NT_SOURCE_CONSTANT &&
                     nt_source_set_of(condition->left) > nt_source_set_of(condition->right));
    NtSource first = swap ? condition->right : condition->left;
    NtSource second = swap ? condition->left : condition->right;
    Variable *variable;

    if (!nt_flow_is_active(config, first) || !nt_flow_is_active(config, second) ||
        first.kind == NT_SOURCE_CONSTANT)
        return NULL;

    if (second.kind == NT_SOURCE_CONSTANT) {
        variable = get_variable(search, first, no_source);
        add_cases_around(config, variable, config->constants[second.number - 1]);
        return variable;
    }

    variable = get_variable(search, first, second);
    add_case(variable, NT_READING_VALID, 0);
    if (!nt_source_equal(first, second)) {
        add_case(variable, NT_READING_VALID, -1);
        add_case(variable, NT_READING_VALID, 1);
    }
    return variable;
}

static NtReading read_side(const Search *search, const Variable *variable, NtSource source)
{
    if (!nt_flow_is_active(&search->blocks.config, source))
        return (NtReading){NT_READING_ABSENT, 0};
    if (variable != NULL && nt_source_equal(variable->source, source))
        return variable->cases[variable->chosen];
    if (source.kind == NT_SOURCE_CONSTANT)
        return nt_blocks_read(&search->blocks, source);
    return (NtReading){NT_READING_VALID, 0};
}

static void try_chosen_cases(const Search *search, const NtLogicConfig *logic, NtOutcomes *outcomes)
{
    gboolean taken = FALSE;

    for (guint f = 0; f < NT_LOGIC_FUNCTIONS; f++) {
        const NtLogicFunction *function = &logic->functions[f];
        NtConditionResult results[NT_LOGIC_CONDITIONS];

        for (guint c = 0; c < NT_LOGIC_CONDITIONS; c++) {
            const NtLogicCondition *condition = &function->conditions[c];
            const Variable *variable = search->of_condition[f * NT_LOGIC_CONDITIONS + c];

            results[c] = nt_logic_compare(condition->comparison,
                                          read_side(search, variable, condition->left),
                                          read_side(search, variable, condition->right));
        }
        if (nt_combination_holds(function->combination, results)) {
            outcomes->holds[f] = TRUE;
            outcomes->wins[f] |= !taken;
            taken = TRUE;
        }
    }
    outcomes->none_holds |= !taken;
}

/* Counts through the combinations like an odometer. Returns FALSE after the last. */
static gboolean choose_next(Search *search)
{
    for (guint i = 0; i < search->n_variables; i++) {
        Variable *variable = &search->variables[i];

        if (++variable->chosen < variable->n_cases)
            return TRUE;
        variable->chosen = 0;
    }
    return FALSE;
}

static gboolean all_win(const NtOutcomes *outcomes, const NtLogicConfig *logic)
{
    guint count = nt_flow_count_functions(logic);

    for (guint f = 0; f < count; f++) {
        if (!outcomes->wins[f])
            return FALSE;
    }
    return outcomes->none_holds || logic->functions[count - 1].combination == NT_COMBINE_DEFAULT;
}

NtOutcomes nt_logic_find_outcomes(const NtBlocksConfig *config, const NtLogicConfig *logic)
{
    Search search = {.blocks.config = *config};
    NtOutcomes outcomes = {0};

    for (guint i = 0; i < nt_flow_count_functions(logic) * NT_LOGIC_CONDITIONS; i++) {
        const NtLogicFunction *function = &logic->functions[i / NT_LOGIC_CONDITIONS];

        if (function->combination != NT_COMBINE_DEFAULT) {
            search.of_condition[i] =
                add_condition(&search, &function->conditions[i % NT_LOGIC_CONDITIONS]);
        }
    }

    do
        try_chosen_cases(&search, logic, &outcomes);
    while (!all_win(&outcomes, logic) && choose_next(&search));
    return outcomes;
}
