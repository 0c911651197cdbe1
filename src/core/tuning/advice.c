#include "core/tuning/advice.h"

#include "core/tuning/flow.h"
#include "core/tuning/outcomes.h"

#include <glib/gi18n-lib.h>

#define WHOLE_BLOCK (-1)

/* The block under review. */
typedef struct {
    const NtLayout *layout;
    const NtValueSource *values;
    NtBlocksConfig config;
    GArray *advice;
    NtSource block;
    char *name;
} Review;

/* Takes the message. */
static void advise(Review *review, NtAdviceKind kind, int function, char *message)
{
    NtAdvice advice = {kind, review->block, function, message};

    g_array_append_val(review->advice, advice);
}

static char function_letter(guint function)
{
    return (char)('A' + function);
}

static void review_input(Review *review)
{
    const NtInputConfig *input = &review->config.input;

    if (nt_layout_get_input(review->layout, review->block.number)->universal &&
        nt_flow_is_active(&review->config, review->block) &&
        input->scaling.field_1 == input->scaling.field_2) {
        advise(review, NT_ADVICE_FLAT_SCALING, WHOLE_BLOCK,
               g_strdup_printf(_("Both scaling points of %s are at the same field value, so its "
                                 "process value never changes."),
                               review->name));
    }
}

static void review_source(Review *review, int function, NtSource source)
{
    g_autofree char *name = nt_source_name(source);
    char *message;

    if (nt_layout_get_value_address(review->layout, source) == 0)
        message = g_strdup_printf(_("%s reads %s, which does not exist."), review->name, name);
    else if (nt_flow_is_active(&review->config, source))
        return;
    else if (source.kind == NT_SOURCE_TABLE)
        message = g_strdup_printf(_("%s reads %s, which has no source."), review->name, name);
    else
        message = g_strdup_printf(_("%s reads %s, which is switched off."), review->name, name);
    advise(review, NT_ADVICE_INACTIVE_SOURCE, function, message);
}

static void review_loop(Review *review)
{
    NtSourceSet upstream = nt_flow_get_upstream(&review->config, review->block);
    NtSourceSet self = nt_source_set_of(review->block);
    g_autoptr(GString) through = g_string_new(NULL);
    NtSource other;

    if ((upstream & self) == 0)
        return;

    upstream &= ~self;
    while (nt_source_set_next(&upstream, &other)) {
        g_autofree char *name = nt_source_name(other);

        if (nt_flow_get_upstream(&review->config, other) & self)
            g_string_append_printf(through, "%s%s", through->len > 0 ? ", " : "", name);
    }
    advise(review, NT_ADVICE_LOOP, WHOLE_BLOCK,
           through->len == 0
               ? g_strdup_printf(_("%s reads its own output. Such a loop may never settle."),
                                 review->name)
               : g_strdup_printf(
                     _("%s reads its own output through %s. Such a loop may never settle."),
                     review->name, through->str));
}

/* The first block that reads the one under review, or none. */
static NtSource find_reader(const Review *review)
{
    for (guint kind = NT_SOURCE_TABLE; kind <= NT_SOURCE_LOGIC; kind++) {
        for (guint number = 1; number <= nt_layout_count(review->layout, kind); number++) {
            NtSource reader = {kind, number};

            if (nt_flow_get_sources(&review->config, reader) & nt_source_set_of(review->block))
                return reader;
        }
    }
    return (NtSource){NT_SOURCE_NONE, 0};
}

static void review_decimals(Review *review, const NtTableConfig *table)
{
    NtSourceInfo info;

    /* Sources without a range are read at whatever decimals the table has. */
    if (table->axis != NT_AXIS_DATA ||
        nt_layout_get_table(review->layout, review->block.number)->x_decimals == 0 ||
        !nt_layout_describe_source(review->layout, table->source, review->values, &info) ||
        !info.has_range || info.decimals == table->x_decimals)
        return;

    g_autofree char *source = nt_source_name(table->source);

    advise(review, NT_ADVICE_DECIMALS, WHOLE_BLOCK,
           g_strdup_printf(_("The X decimals of %s are set to %u, but should match those of %s, "
                             "which are %u."),
                           review->name, table->x_decimals, source, info.decimals));
}

static void review_table(Review *review)
{
    const NtTableConfig *table = &review->config.tables[review->block.number - 1];

    if (table->source.kind != NT_SOURCE_NONE) {
        review_source(review, WHOLE_BLOCK, table->source);
        review_loop(review);
        review_decimals(review, table);
        return;
    }

    NtSource reader = find_reader(review);
    g_autofree char *reader_name = nt_source_name(reader);

    if (reader.kind != NT_SOURCE_NONE) {
        advise(review, NT_ADVICE_NO_SOURCE, WHOLE_BLOCK,
               g_strdup_printf(_("%s has no source, so it gives nothing to %s. Choose a source."),
                               review->name, reader_name));
    }
}

static void review_function_sources(Review *review, const NtLogicFunction *function, int position)
{
    NtSource seen[1 + 2 * NT_LOGIC_CONDITIONS] = {{NT_SOURCE_TABLE, function->table}};
    guint count = 1;

    for (guint c = 0; function->combination != NT_COMBINE_DEFAULT && c < NT_LOGIC_CONDITIONS; c++) {
        const NtLogicCondition *condition = &function->conditions[c];

        if (condition->left.kind != NT_SOURCE_NONE && condition->right.kind != NT_SOURCE_NONE) {
            seen[count++] = condition->left;
            seen[count++] = condition->right;
        }
    }
    for (guint i = 0; i < count; i++) {
        guint first = 0;

        while (!nt_source_equal(seen[first], seen[i]))
            first++;
        if (first == i)
            review_source(review, position, seen[i]);
    }
}

static gboolean has_conditions(const NtLogicFunction *function)
{
    for (guint c = 0; c < NT_LOGIC_CONDITIONS; c++) {
        if (function->conditions[c].left.kind != NT_SOURCE_NONE &&
            function->conditions[c].right.kind != NT_SOURCE_NONE)
            return TRUE;
    }
    return FALSE;
}

static char *explain_loser(const Review *review, const NtLogicConfig *logic,
                           const NtOutcomes *outcomes, guint f)
{
    guint evaluated = nt_flow_count_functions(logic);

    if (f >= evaluated) {
        return g_strdup_printf(_("Function %c of %s can never win: function %c before it is the "
                                 "default."),
                               function_letter(f), review->name, function_letter(evaluated - 1));
    }
    if (!outcomes->holds[f]) {
        return g_strdup_printf(_("Function %c of %s can never win: its conditions cannot be met."),
                               function_letter(f), review->name);
    }
    return g_strdup_printf(_("Function %c of %s can never win: whenever it holds, so does a "
                             "function before it."),
                           function_letter(f), review->name);
}

static void review_logic(Review *review)
{
    const NtLogicConfig *logic = &review->config.logic[review->block.number - 1];

    if (!logic->enabled)
        return;

    NtOutcomes outcomes = nt_logic_find_outcomes(&review->config, logic);
    guint evaluated = nt_flow_count_functions(logic);

    review_loop(review);
    for (guint f = 0; f < NT_LOGIC_FUNCTIONS; f++) {
        const NtLogicFunction *function = &logic->functions[f];
        /* Two functions are enough for many uses, and a third cannot be taken away. */
        gboolean is_spare = f >= evaluated && (function->combination == NT_COMBINE_DEFAULT ||
                                               !has_conditions(function));

        if (f < evaluated)
            review_function_sources(review, function, (int)f);
        if (!outcomes.wins[f] && !(f == 0 && outcomes.none_holds) && !is_spare)
            advise(review, NT_ADVICE_NEVER_WINS, (int)f,
                   explain_loser(review, logic, &outcomes, f));
    }
    if (outcomes.none_holds) {
        advise(review, NT_ADVICE_NO_DEFAULT, WHOLE_BLOCK,
               g_strdup_printf(_("When none of its functions holds, %s uses the table of function "
                                 "A. Make the last function the default."),
                               review->name));
    }
}

static void review_each(Review *review, NtSourceKind kind, void (*review_block)(Review *review))
{
    for (guint number = 1; number <= nt_layout_count(review->layout, kind); number++) {
        review->block = (NtSource){kind, number};
        review->name = nt_source_name(review->block);
        review_block(review);
        g_clear_pointer(&review->name, g_free);
    }
}

static void advice_clear(gpointer data)
{
    g_free(((NtAdvice *)data)->message);
}

GArray *nt_advice_list(const NtLayout *layout, const NtValueSource *values)
{
    Review review = {.layout = layout, .values = values};

    review.advice = g_array_new(FALSE, FALSE, sizeof(NtAdvice));
    g_array_set_clear_func(review.advice, advice_clear);
    if (nt_layout_load(layout, values, &review.config)) {
        review_each(&review, NT_SOURCE_INPUT, review_input);
        review_each(&review, NT_SOURCE_TABLE, review_table);
        review_each(&review, NT_SOURCE_LOGIC, review_logic);
    }
    return review.advice;
}
