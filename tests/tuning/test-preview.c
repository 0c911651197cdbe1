#include "core/tuning/preview.h"
#include "support/test.h"
#include "tuning/settings.h"

#include <math.h>

/* Table 1 runs from 0 at 0.5 V to 100 at 4.5 V. */
#define TABLE_ON_INPUT "3010=2 3011=1 "
#define NOT_AVAILABLE (-1)

static NtTestSettings *settings;
static NtPreview *preview;

static void edit(const char *writes)
{
    g_autofree char *trimmed = g_strstrip(g_strdup(writes));

    ck_assert_pstr_eq(nt_test_settings_write(settings, trimmed), NULL);
    nt_preview_load(preview, &settings->values);
}

static void start(const char *file, const char *writes)
{
    settings = nt_test_settings_open(file);
    preview = nt_preview_new(settings->layout);
    edit(writes);
}

static void feed(NtAddress address, double raw, guint32 ms)
{
    g_autoptr(GError) error = NULL;

    nt_preview_set_input(preview, address, raw, &error);
    nt_assert_no_error(error);
    nt_preview_run(preview, ms);
}

static int output(NtAddress address)
{
    double raw;

    return nt_preview_get_output(preview, address, &raw) ? (int)raw : NOT_AVAILABLE;
}

NT_TEST(every_block_output_is_reported_or_not_available)
{
    start("ax031701", TABLE_ON_INPUT "7121:01=0 7123:01=1000 4000:01=1 4000:02=1 4102:01=0");
    feed(0x710001, 2500, 1);
    ck_assert_str_eq(nt_test_join_addresses(nt_preview_list_outputs(preview)),
                     "3017:00 3027:00 3037:00 3047:00 3057:00 3067:00 4010:01 4010:02 4010:03 "
                     "4010:04 4020:01 4020:02 4020:03 4020:04 6020:01 7100:01 7130:01");
    ck_assert_int_eq(output(0x713001), 500);
    ck_assert_int_eq(output(0x602001), 0);
    ck_assert_int_eq(output(0x301700), 50);
    ck_assert_int_eq(output(0x302700), NOT_AVAILABLE);
    ck_assert_int_eq(output(0x402001), 500);
    ck_assert_int_eq(output(0x401002), 6);
    ck_assert_int_eq(output(0x402002), NOT_AVAILABLE);
    ck_assert_int_eq(output(0x401003), NOT_AVAILABLE);
    ck_assert_int_eq(output(0x250001), NOT_AVAILABLE);
}

NT_TEST(conditions_and_the_winner_are_reported)
{
    start("ax031701", TABLE_ON_INPUT "4000:01=1 4112:01=0 4113:01=6,1,3,3,4");
    feed(0x250003, 25, 1);
    feed(0x502000, 25.5, 1);
    ck_assert_int_eq(nt_preview_get_condition(preview, 1, 0, 0), NT_CONDITION_TRUE);
    ck_assert_int_eq(nt_preview_get_condition(preview, 1, 0, 1), NT_CONDITION_UNUSED);
    ck_assert_int_eq(nt_preview_get_condition(preview, 1, 0, 2), NT_CONDITION_FALSE);
    ck_assert_int_eq(nt_preview_get_blocks(preview)->state.logic[0].function, 1);
    ck_assert_str_eq(nt_test_join_addresses(nt_preview_list_inputs(preview, TRUE)),
                     "2500:03 5020:00 7100:01");
}

NT_TEST(holding_reaches_exactly_that_time_of_a_time_table)
{
    start("ax031701", "3014:01=1 3015:02=1000 3016:02=2000 " TABLE_ON_INPUT);
    feed(0x710001, 4500, 77);
    nt_preview_hold(preview, 250);
    ck_assert_int_eq(output(0x301700), 500);
    nt_preview_hold(preview, 0);
    ck_assert_int_eq(output(0x301700), 0);
    nt_preview_hold(preview, G_MAXUINT32);
    ck_assert_int_eq(output(0x301700), 100);
}

NT_TEST(new_settings_keep_the_run_state_and_a_copy_goes_its_own_way)
{
    start("ax031701", "3014:01=1 3015:02=1000 3016:02=1000 " TABLE_ON_INPUT);
    feed(0x710001, 4500, 400);

    g_autoptr(NtPreview) copy = nt_preview_copy(preview);

    edit("3016:02=2000");
    nt_preview_run(preview, 1);
    ck_assert_int_eq(output(0x301700), 800);
    nt_preview_run(copy, 101);
    ck_assert_int_eq(nt_preview_get_blocks(copy)->state.tables[0].output, 500);
}

NT_TEST(a_stimulus_goes_through_the_whole_input)
{
    start("ax031701", TABLE_ON_INPUT "61A0:01=1");
    nt_preview_set_stimulus(preview, &(NtStimulus){.level = 0.2});
    nt_preview_run(preview, 5);
    nt_preview_set_stimulus(preview, &(NtStimulus){.level = 0.4});
    nt_preview_run(preview, 1);
    ck_assert_int_eq(output(0x710001), 1100);

    nt_preview_set_stimulus(preview, &(NtStimulus){.waveform = NT_WAVEFORM_OPEN_WIRE});
    nt_preview_run(preview, 1100);
    ck_assert_int_eq(nt_preview_get_blocks(preview)->state.input.span.fault, NT_SPAN_LOW);

    feed(0x710001, 2500, 1);
    ck_assert_int_eq(output(0x301700), 50);
}

/* The field value one step after a sample has moved from 1000 to 2000. */
static const struct {
    const char *device;
    const char *edits;
    NtFidelity fidelity;
    int field_value;
} edits[] = {
    {"61A0:01=1", "7120:01=900", NT_FIDELITY_EXACT, 2000},
    {"", "2100:01=1", NT_FIDELITY_EXACT, 2000},
    {"", "61A0:01=1", NT_FIDELITY_FILTERED, 1100},
    {"61A0:01=1", "61A1:01=50", NT_FIDELITY_AS_MEASURED, 2000},
    {"6110:01=60", "2101:01=2", NT_FIDELITY_AS_MEASURED, 2000},
    {"", "6110:01=50", NT_FIDELITY_NO_INPUT, NOT_AVAILABLE},
    {"6112:01=0", "6112:01=1", NT_FIDELITY_NO_INPUT, NOT_AVAILABLE},
};

NT_TEST_EACH(samples_are_never_filtered_twice_or_read_in_another_unit, edits)
{
    start("ax031701", edits[_i].device);
    nt_preview_set_origin(preview, &settings->values);
    edit(edits[_i].edits);
    feed(0x710001, 1000, 10);
    feed(0x710001, 2000, 1);
    ck_assert_int_eq(nt_preview_get_fidelity(preview), edits[_i].fidelity);
    ck_assert_int_eq(output(0x710001), edits[_i].field_value);
    ck_assert_int_eq(nt_fidelity_describe(edits[_i].fidelity) == NULL,
                     edits[_i].fidelity == NT_FIDELITY_EXACT);
}

NT_TEST(a_counter_takes_unsigned_samples_and_a_digital_input_its_state)
{
    start("ax031701", "6110:01=10010 " TABLE_ON_INPUT);
    feed(0x710001, 45000, 1);
    ck_assert_int_eq(output(0x713001), 45000);
    ck_assert_int_eq(output(0x301700), 75);

    edit("6112:01=10");
    feed(0x602001, 1, 1);
    ck_assert_int_eq(output(0x710001), 1);
}

static const struct {
    NtAddress address;
    double raw;
    const char *reason;
} bad_inputs[] = {
    {0x301700, 1, "3017:00 is not an input of the function blocks. The inputs are 2500:01, "},
    {0x602001, 1, "not an input"},
    {0x710001, 32768, "between -32768 and 32767"},
    {0x250006, -32769, "between -32768 and 32767"},
    {0x502000, NAN, "finite"},
};

NT_TEST_EACH(a_bad_input_is_refused_with_the_reason, bad_inputs)
{
    g_autoptr(GError) error = NULL;

    start("ax031701", "");
    ck_assert(!nt_preview_set_input(preview, bad_inputs[_i].address, bad_inputs[_i].raw, &error));
    nt_assert_contains(error->message, bad_inputs[_i].reason);
}

NT_TEST(another_profile_previews_its_own_tables)
{
    start(nt_test_three_tables_path(), "5100=9 5106:05=1000 5107:05=80 "
                                       "5200=7 5206:05=100 5207:05=-1000 "
                                       "5302=2 5300=4 5301=2 5306:05=400 5306:04=300 5307:05=10");
    feed(0x710001, 500, 0);
    feed(0x220002, 100, 0);
    nt_preview_hold(preview, 350);
    ck_assert_str_eq(nt_test_join_addresses(nt_preview_list_outputs(preview)),
                     "5108:00 5208:00 5308:00 7100:01 7130:01");
    ck_assert_int_eq(output(0x510800), 40);
    ck_assert_int_eq(output(0x520800), -400);
    ck_assert_int_eq(output(0x530800), 5);
}
