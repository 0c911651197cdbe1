#include "support/test.h"
#include "tuning/settings.h"

static const NtSource input_1 = {NT_SOURCE_INPUT, 1};

static void assert_counts(const NtLayout *layout, const char *expected)
{
    char counts[NT_SOURCE_KINDS] = "";

    for (guint kind = 1; kind < NT_SOURCE_KINDS; kind++)
        counts[kind - 1] = (char)('0' + nt_layout_count(layout, kind));
    ck_assert_str_eq(counts, expected);
}

static void assert_shows(NtQuantity quantity, double raw, const char *expected)
{
    g_autofree char *text = nt_quantity_format(&quantity, raw);

    ck_assert_str_eq(text, expected);
}

NT_TEST(the_ax031701_has_its_blocks_at_the_manuals_indexes)
{
    NtLayout *layout = nt_test_settings_open("ax031701")->layout;
    const NtLogicLayout *logic = nt_layout_get_logic(layout, 4);

    assert_counts(layout, "6166411");
    ck_assert(nt_layout_get_input(layout, 1)->universal);
    ck_assert_uint_eq(nt_layout_get_input(layout, 1)->parts[NT_INPUT_SPAN_END], 0x714901);
    ck_assert_uint_eq(nt_layout_get_received(layout, 5)->high, 0x252205);
    ck_assert_uint_eq(nt_layout_get_table(layout, 6)->x[10], 0x30650B);
    ck_assert_uint_eq(nt_layout_get_table(layout, 6)->axis, 0x306401);
    ck_assert_uint_eq(logic->output, 0x402004);
    ck_assert_uint_eq(logic->functions[1].conditions[2].right.number, 0x442304);
    ck_assert_ptr_null(nt_layout_get_table(layout, 7));

    ck_assert(
        nt_source_equal(nt_layout_find_block(layout, 0x432305), (NtSource){NT_SOURCE_LOGIC, 3}));
    ck_assert(nt_source_equal(nt_layout_find_block(layout, 0x211101), input_1));
    ck_assert_int_eq(nt_layout_find_block(layout, 0x101700).kind, NT_SOURCE_NONE);
}

NT_TEST(source_numbers_that_the_manual_lacks_are_marked)
{
    NtLayout *layout = nt_test_settings_open("ax031701")->layout;

    for (int code = 0; code < 8; code++) {
        int kind = nt_layout_decode(layout, NT_CODES_SOURCE, code);

        ck_assert_int_eq(nt_layout_encode(layout, NT_CODES_SOURCE, kind), code);
        ck_assert_int_eq(nt_layout_is_assumed(layout, NT_CODES_SOURCE, kind),
                         code == 2 || code > 3);
    }
    ck_assert_int_eq(nt_layout_decode(layout, NT_CODES_SOURCE, 8), -1);
}

NT_TEST(the_eds_defaults_load_as_the_factory_settings_of_the_blocks)
{
    NtTestSettings *settings = nt_test_settings_open("ax031701");
    NtBlocksConfig config;
    NtBlocks factory;

    nt_blocks_init(&factory);
    ck_assert(nt_layout_load(settings->layout, &settings->values, &config));
    ck_assert_int_eq(config.input.sensor.mode, NT_INPUT_ANALOG);
    ck_assert_int_eq(config.input.digital.debounce_ms, factory.config.input.digital.debounce_ms);
    ck_assert_int_eq(config.input.span.delay_ms, factory.config.input.span.delay_ms);
    ck_assert_mem_eq(&config.input.counter, &factory.config.input.counter, sizeof(NtCounterConfig));
    ck_assert_mem_eq(&config.input.scaling, &factory.config.input.scaling, sizeof(NtScaling));
    ck_assert_mem_eq(config.received, factory.config.received, sizeof config.received);
    ck_assert_mem_eq(config.constants, factory.config.constants, sizeof config.constants);
    ck_assert_mem_eq(config.tables[5].x, factory.config.tables[5].x, sizeof config.tables[5].x);
    ck_assert_int_eq(config.logic[3].functions[2].table, 6);
    ck_assert_int_eq(config.logic[3].functions[0].conditions[2].right.kind, NT_SOURCE_CONSTANT);

    nt_test_settings_store(settings, 0x30460B, NULL);
    ck_assert(!nt_layout_load(settings->layout, &settings->values, &config));
    nt_assert_contains(nt_test_join_addresses(nt_layout_list_settings(settings->layout)),
                       "3046:0B");
}

static const struct {
    const char *writes;
    const char *upper_scaling;
} units[] = {
    {"6110:01=40", "4.500 V"},           {"6110:01=50", "20.000 mA"},
    {"6110:01=60", "3000.0 rpm"},        {"6110:01=60 7149:01=65000 7122:01=60000", "6000.0 rpm"},
    {"6110:01=60 2101:01=0", "2400 Hz"}, {"6110:01=10000", "95.0 %"},
    {"6110:01=10010", "60000 pulses"},   {"6110:01=10010 2100:01=2", "60.000 s"},
    {"6110:01=10010 6112:01=10", "1"},
};

NT_TEST_EACH(an_input_has_the_unit_and_range_of_its_type, units)
{
    NtTestSettings *settings = nt_test_settings_open("ax031701");
    NtSourceInfo info;

    ck_assert_pstr_eq(nt_test_settings_write(settings, units[_i].writes), NULL);
    ck_assert(nt_layout_describe_source(settings->layout, input_1, &settings->values, &info));
    ck_assert(info.has_range && info.assumed);
    assert_shows(info.quantity, info.range.high, units[_i].upper_scaling);
}

static const char *const x_units[][2] = {
    {"3012=2", "12.34"},
    {"3010=2 3011=1", "1.234 V"},
    {"3010=1 3011=2", "123.4"},
    {"3010=4 3011=2 3023=3", "1.234"},
    {"3010=5 3011=1", "123.4 %"},
    {"3010=6 3011=1 3012=2", "12.34 V"},
    {"3010=2 3011=1 3014:01=1", "1234 ms"},
};

NT_TEST_EACH(x_is_in_the_units_of_the_source_or_of_time, x_units)
{
    NtTestSettings *settings = nt_test_settings_open("ax031701");

    nt_test_settings_put(settings, x_units[_i][0]);
    nt_test_settings_put(settings, "3013=1");
    assert_shows(nt_layout_get_x_quantity(settings->layout, 1, &settings->values), 1234,
                 x_units[_i][1]);
    assert_shows(nt_layout_get_y_quantity(settings->layout, 1, &settings->values), 1234, "123.4");
}

NT_TEST(only_constants_3_to_6_can_be_edited)
{
    NtTestSettings *settings = nt_test_settings_open("ax031701");
    NtSourceInfo info;

    for (guint8 number = 1; number <= 7; number++) {
        ck_assert_int_eq(nt_layout_describe_source(settings->layout,
                                                   (NtSource){NT_SOURCE_CONSTANT, number},
                                                   &settings->values, &info),
                         number < 7);
        ck_assert_int_eq(info.is_editable, number >= 3 && number < 7);
        ck_assert(!info.has_range);
    }
}

/* The settings that apply, up to the scaling points. */
static const char *const applying[][2] = {
    {"6112:01=0", "6112:01"},
    {"6112:01=10", "6112:01 2020:01 6030:01 2021:01"},
    {"61A0:01=1", "6112:01 6110:01 2100:01 2103:01 61A0:01 61A1:01 7120:01"},
    {"6110:01=60", "6112:01 6110:01 2101:01 2020:01 2030:01 2031:01 61A0:01 7120:01"},
    {"6110:01=10010 2100:01=2", "6112:01 6110:01 2100:01 2020:01 2042:01 61A0:01 7120:01"},
};

NT_TEST_EACH(only_settings_of_the_present_type_and_mode_apply, applying)
{
    NtTestSettings *settings = nt_test_settings_open("ax031701");
    GArray *shown = g_array_new(FALSE, FALSE, sizeof(NtAddress));

    nt_test_settings_put(settings, applying[_i][0]);
    for (guint part = 0; part <= NT_INPUT_FIELD_1; part++) {
        if (nt_layout_input_applies(settings->layout, 1, part, &settings->values))
            g_array_append_val(shown, nt_layout_get_input(settings->layout, 1)->parts[part]);
    }
    ck_assert_str_eq(nt_test_join_addresses(shown), applying[_i][1]);
}

NT_TEST(another_profile_puts_tables_at_other_indexes_with_other_codes)
{
    NtTestSettings *settings = nt_test_settings_open(nt_test_three_tables_path());
    g_autoptr(GArray) sources = nt_layout_list_sources(settings->layout);
    g_autoptr(GString) names = g_string_new(NULL);
    NtTableConfig table;

    assert_counts(settings->layout, "2103000");
    for (guint i = 0; i < sources->len; i++) {
        g_autofree char *name = nt_source_name(g_array_index(sources, NtSource, i));

        g_string_append_printf(names, "%s;", name);
    }
    ck_assert_str_eq(names->str, "Not used;Input 1;Received 1;Received 2;Table 1;Table 2;Table 3;");

    nt_test_settings_put(settings, "5300=9 5305:03=1 5307:05=-7");
    ck_assert(nt_layout_load_table(settings->layout, 3, &settings->values, &table));
    ck_assert(nt_source_equal(table.source, input_1));
    ck_assert_int_eq(table.response[2], NT_RESPONSE_JUMP);
    ck_assert_uint_eq(nt_table_used_points(&table), 5);
    ck_assert_int_eq(nt_table_range(&table).low, -7);
    assert_shows(nt_layout_get_x_quantity(settings->layout, 3, &settings->values), 250, "2.50 bar");
}

NT_TEST(blocks_whose_objects_are_missing_are_not_bound)
{
    NtDatasheet *mismatched = nt_test_datasheet_with(nt_test_three_tables_path(), "ax031701", "");

    assert_counts(nt_test_settings_new(mismatched)->layout, "0100000");
}

NT_CORPUS_TEST(no_vendors_file_gets_tables_and_cia_404_ones_get_channels)
{
    g_autoptr(GDir) folder = g_dir_open(nt_test_corpus_path("eds"), 0, NULL);
    guint with_channels = 0;
    const char *name;

    while ((name = g_dir_read_name(folder)) != NULL) {
        g_autofree char *path = g_build_filename(nt_test_corpus_path("eds"), name, NULL);
        NtTestSettings *settings = nt_test_settings_open(path);
        guint inputs = nt_layout_count(settings->layout, NT_SOURCE_INPUT);

        ck_assert_msg(nt_layout_count(settings->layout, NT_SOURCE_TABLE) == 0, "%s", name);
        ck_assert(inputs == 0 || !nt_layout_get_input(settings->layout, 1)->universal);
        /* The first is the AX020421. */
        if (strstr(name, "EDS-23123") != NULL || strcasestr(name, "X4") != NULL) {
            ck_assert_msg(inputs > 1, "%s has %u inputs", name, inputs);
            with_channels++;
        }
    }
    ck_assert_uint_ge(with_channels, 2);
}

static const char *const mistakes[][2] = {
    {"[Block tables]\nEach=30z0", "[Block tables]: The heading must end in one of"},
    {"[Block table]\nOutptu=30z7", "[Block table] Outptu: There is no such key"},
    {"[Block table]\nX=thirty", "[Block table] X: "},
    {"[Block table]\nTimeBase=now", "one of: previous, start"},
    {"[Codes source]\ntable=four", "[Codes source] table: "},
    {"[Codes source]\nAssumed=tables", "“tables” is not a key"},
    {"[Limit]\nMax=1", "does not say what"},
    {"[Limit 2021 when 2020]\nMax=1", "mine.profile: [Limit 2021 when 2020]: "},
    {"[Limit 2021]\nExcept=5", "such as 1..9"},
    {"[Order 2520]\nStrict=perhaps", "Strict"},
    {"[Effect 2021]\nSet=2020:s", "not an entry and its value"},
    {"[Effect 2021]\nPreset=other", "no section [Preset other]"},
};

NT_TEST_EACH(a_mistake_in_a_profile_is_named_with_its_place, mistakes)
{
    g_autoptr(GError) error = NULL;

    ck_assert_ptr_null(
        nt_rules_new(nt_test_datasheet_with("ax031701", "ax031701", mistakes[_i][0]), &error));
    nt_assert_contains(error->message, mistakes[_i][1]);
}
