#include "blocks/random-blocks.h"
#include "core/tuning/advice.h"
#include "core/tuning/flow.h"
#include "core/tuning/outcomes.h"
#include "support/test.h"
#include "tuning/settings.h"

#include <math.h>

/* Logic 1 over three working tables, with every condition unused. Constants 3 and 4 are 1 V and
 * 3 V, and the input reports no faults. */
#define LOGIC                                                                          \
    "3010=3 3011=1 3020=3 3021=1 3030=3 3031=1 4000:01=1 5010:03=1000,3000 2110:01=0 " \
    "4111:01=0 4112:01=0 4113:01=0 4121:01=0 4122:01=0 4123:01=0 4131:01=0 4132:01=0 " \
    "4133:01=0 "
#define BELOW_1_V "=2,1,3,3,4 "
#define BELOW_3_V "=2,1,3,4,4 "
#define FROM_1_V "=2,1,3,3,3 "
#define FROM_3_V "=2,1,3,4,3 "

static const char *const cases[][2] = {
    {"", ""},
    {"7120:01=4500", "Input 1: Both scaling points of Input 1 are at the same field value, so its "
                     "process value never changes.\n"},
    {"3010=4 3011=2", "Table 1: Table 1 reads Table 2, which has no source.\n"
                      "Table 2: Table 2 has no source, so it gives nothing to Table 1. Choose a "
                      "source.\n"},
    {"3010=2 3011=2", "Table 1: Table 1 reads Input 2, which does not exist.\n"},
    {"3010=5 3011=1 3012=1", "Table 1: Table 1 reads Logic 1, which is switched off.\n"},
    {"3010=2 3011=1", "Table 1: The X decimals of Table 1 are set to 0, but should match those of "
                      "Input 1, which are 3.\n"},
    {"3010=4 3011=1", "Table 1: Table 1 reads its own output. Such a loop may never settle.\n"},
    {LOGIC "4102:01=0 3010=5 3011=1 3012=1",
     "Table 1: Table 1 reads its own output through Logic 1. Such a loop may never settle.\n"
     "Logic 1: Logic 1 reads its own output through Table 1. Such a loop may never settle.\n"},

    {LOGIC "4111:01" BELOW_1_V "4121:01" BELOW_3_V, ""},
    {LOGIC "4111:01" BELOW_1_V "4102:02=0", ""},
    {LOGIC "4111:01" BELOW_3_V "4121:01" BELOW_1_V,
     "Logic 1 B: Function B of Logic 1 can never win: whenever it holds, so does a function before "
     "it.\n"},
    {LOGIC "4111:01" BELOW_1_V "4112:01" FROM_3_V "4121:01" BELOW_3_V,
     "Logic 1 A: Function A of Logic 1 can never win: its conditions cannot be met.\n"},
    {LOGIC "4102:01=0 4121:01" BELOW_1_V,
     "Logic 1 B: Function B of Logic 1 can never win: function A before it is the default.\n"},
    /* The default is left nothing, unless the input can have a fault. */
    {LOGIC "4111:01" BELOW_1_V "4121:01" FROM_1_V,
     "Logic 1 C: Function C of Logic 1 can never win: whenever it holds, so does a function before "
     "it.\n"},
    {LOGIC "4111:01" BELOW_1_V "4121:01" FROM_1_V "2110:01=1", ""},
    /* An integer never equals a fraction, but the supply voltage can. */
    {LOGIC "5010:05=12.5 4111:01=2,1,3,5,0 4121:01=6,1,3,5,0",
     "Logic 1 A: Function A of Logic 1 can never win: its conditions cannot be met.\n"},
    /* The same comparison of two sources, written both ways round. */
    {LOGIC "4111:01=2,1,1,1,2 4121:01=1,1,2,1,4",
     "Logic 1 B: Function B of Logic 1 can never win: whenever it holds, so does a function before "
     "it.\n"},
    {LOGIC "4111:01" BELOW_1_V "4121:01" FROM_3_V "4102:03=1 4131:01=1,1,3,3,0",
     "Logic 1: When none of its functions holds, Logic 1 uses the table of function A. Make the "
     "last function the default.\n"},
    {LOGIC "4111:01" BELOW_1_V "4121:01" BELOW_3_V "4101:03=6",
     "Table 6: Table 6 has no source, so it gives nothing to Logic 1. Choose a source.\n"
     "Logic 1 C: Logic 1 reads Table 6, which has no source.\n"},
};

NT_TEST_EACH(advice_is_given_where_it_is_due_and_only_there, cases)
{
    NtTestSettings *settings = nt_test_settings_open("ax031701");
    g_autofree char *values = g_strstrip(g_strdup(cases[_i][0]));
    g_autoptr(GString) text = g_string_new(NULL);

    nt_test_settings_put(settings, values);

    g_autoptr(GArray) list = nt_advice_list(settings->layout, &settings->values);

    for (guint i = 0; i < list->len; i++) {
        const NtAdvice *advice = &g_array_index(list, NtAdvice, i);
        g_autofree char *block = nt_source_name(advice->block);

        g_string_append(text, block);
        if (advice->function >= 0)
            g_string_append_printf(text, " %c", 'A' + advice->function);
        g_string_append_printf(text, ": %s\n", advice->message);
    }
    ck_assert_str_eq(text->str, cases[_i][1]);
}

NT_TEST(a_function_that_is_seen_to_win_is_never_said_not_to)
{
    uint32_t seed = 11;
    guint ruled_out = 0;

    for (int round = 0; round < 2000; round++) {
        NtBlocks blocks = {0};

        nt_test_randomize_config(&seed, &blocks.config);
        if (!blocks.config.logic[0].enabled ||
            nt_flow_is_in_loop(&blocks.config, (NtSource){NT_SOURCE_LOGIC, 1}))
            continue;

        NtOutcomes outcomes = nt_logic_find_outcomes(&blocks.config, &blocks.config.logic[0]);

        outcomes.wins[0] |= outcomes.none_holds;
        ruled_out += !outcomes.wins[0];
        for (int i = 0; i < 300; i++) {
            nt_test_move_inputs(&seed, &blocks.inputs);
            blocks.inputs.unmeasured = false;
            if (!isfinite(blocks.inputs.supply_v + blocks.inputs.temperature_c))
                continue;
            nt_blocks_run(&blocks, NT_BLOCKS_TABLES + NT_BLOCKS_LOGIC);
            if (!outcomes.wins[blocks.state.logic[0].function])
                ck_abort_msg("round %d: function %d won", round, blocks.state.logic[0].function);
        }
    }
    ck_assert_uint_gt(ruled_out, 10);
}
