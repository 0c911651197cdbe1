/* Tables are those of the AX031701's manual, numbered as in their captions. */
#include "support/test.h"
#include "tuning/settings.h"

static NtTestSettings *settings;

static void start_with(const char *writes)
{
    settings = nt_test_settings_open("ax031701");
    ck_assert_pstr_eq(nt_test_settings_write(settings, writes), NULL);
}

static NtInterval interval_of(const char *address, NtBounds bounds)
{
    NtInterval interval;

    ck_assert(nt_rules_get_interval(settings->rules, nt_test_address(address), bounds,
                                    &settings->values, &interval));
    return interval;
}

#define assert_value(address, expected) \
    ck_assert_double_eq(nt_test_settings_get(settings, address), expected)

static const struct {
    const char *writes;
    const char *address;
    double low;
    double high;
} intervals[] = {
    /* Table 11. */
    {"", "7148:01", 0, 500},
    {"", "7120:01", 200, 4500},
    {"", "7122:01", 500, 4800},
    {"7149:01=5500", "7122:01", 500, 5000},
    {"", "7149:01", 4500, 5500},
    {"", "2111:01", 0, 500},
    {"2100:01=1", "7149:01", 9500, 11000},
    {"6110:01=50", "7120:01", 0, 20000},
    {"6110:01=50 2100:01=1", "7120:01", 4000, 20000},
    {"6110:01=50 2100:01=1", "7148:01", 0, 4000},
    {"6110:01=60 2101:01=0", "7148:01", 1, 150},
    {"6110:01=60", "7149:01", 30000, 65535},
    {"6110:01=60", "7122:01", 1000, 33000},
    {"6110:01=60", "2111:01", 0, 6000},
    {"6110:01=10000", "7149:01", 950, 1100},
    /* The pages of the objects. */
    {"", "7121:01", -32768, 32767},
    {"6110:01=10010", "7121:01", 0, 65535},
    {"", "61A1:01", 1, 1000},
    {"", "2520:03", -32768, 999},
    {"", "2522:03", 1, 32767},
    {"", "4201:03", 1, 6},
    /* X in a data table, and in a time table. */
    {"", "3015:05", 30, 50},
    {"", "3015:0B", 90, G_MAXINT32},
    {"3010=2 3011=1", "3015:01", 0, 900},
    {"3010=2 3011=1", "3015:0B", 4100, 4500},
    {"2520:02=-400 3010=1 3011=2", "3015:01", -400, -260},
    {"3026:03=250 3010=4 3011=2", "3015:0B", 225, 250},
    {"3010=3 3011=3", "3015:01", G_MININT32, 10},
    {"3010=2 3011=1 3014:01=1", "3015:01", 0, 0},
    {"3010=2 3011=1 3014:01=1", "3015:05", 1, 86400000},
};

NT_TEST_EACH(an_entry_takes_just_its_interval, intervals)
{
    start_with(intervals[_i].writes);

    NtInterval interval = interval_of(intervals[_i].address, NT_BOUND_ALL);

    ck_assert_double_eq(interval.low, intervals[_i].low);
    ck_assert_double_eq(interval.high, intervals[_i].high);
}

NT_TEST(an_interval_can_leave_out_neighbours_or_the_source)
{
    start_with("3010=2 3011=1");
    ck_assert_uint_eq(interval_of("3015:05", NT_BOUND_ALL).high_from, 0x301506);
    ck_assert_double_eq(interval_of("3015:05", NT_BOUND_FIXED | NT_BOUND_SOURCE).high, 4500);
    ck_assert_double_eq(interval_of("3015:05", NT_BOUND_FIXED).high, G_MAXINT32);
}

static const char *const refusals[][2] = {
    {"7120:01=4600", "Scaling point 1, field value (7120:01) cannot be 4.600 V: it must not be "
                     "above Scaling point 2, field value (7122:01), which is 4.500 V. Raise that "
                     "first."},
    {"2522:01=0", "must be above Received 1 low (2520:01), which is 0.0"},
    {"7149:01=5501", "must be at most 5.500 V"},
    {"6112:01=2", "one of 0 (Off), 1 (Analog), 10 (Digital), 20 (Analog and on/off)"},
    {"6110:01=41", "one of 40 (Voltage)"},
    {"2100:01=2", "one of 0 (0 to 5 V), 1 (0 to 10 V)."},
    {"6110:01=10000 2100:01=1", "one of 0 (0.5 Hz to 20 kHz)."},
    {"2103:01=4", "3 (50 Hz and 60 Hz)."},
    {"2030:01=4", "0 (Off), 1 (111 ns), 2 (1.78 µs), 3 (14.22 µs)."},
    {"3014:01=2", "one of 0 (Data), 1 (Time)."},
    {"3014:02=3", "one of 0 (Ignore), 1 (Ramp), 2 (Jump)."},
    {"3010=2 3011=1 3015:0B=4501", "above the range of Input 1, which ends at 4.500 V"},
    {"1017=9", "must be below 1 ms or above 9 ms"},
    {"2102:01=1", "(2102:01) is read-only"},
};

NT_TEST_EACH(a_refusal_names_the_object_the_cause_and_the_remedy, refusals)
{
    start_with("");
    nt_assert_contains(nt_test_settings_write(settings, refusals[_i][0]), refusals[_i][1]);
}

static const char *const sensors[] = {
    "6110:01=40",
    "2100:01=1",
    "6110:01=50",
    "6110:01=50 2100:01=1",
    "6110:01=60",
    "6110:01=60 2101:01=0",
    "6110:01=10000",
    "6110:01=10010",
    "6110:01=10010 2100:01=1",
    "6110:01=10010 2100:01=2",
    "6112:01=10",
    "6112:01=10 6110:01=60",
    "6112:01=10 6112:01=20",
};

/* The blocks' own copy of tables 9 and 10 is tested against the manual. */
NT_TEST_EACH(a_change_of_sensor_reloads_the_same_defaults_as_the_blocks, sensors)
{
    NtBlocksConfig config;

    start_with("7120:01=600 7121:01=-5 7123:01=9 6132:01=4 2111:01=7");
    ck_assert_pstr_eq(nt_test_settings_write(settings, sensors[_i]), NULL);
    ck_assert(nt_layout_load(settings->layout, &settings->values, &config));

    const NtMeasureDefaults *defaults =
        nt_measure_defaults(nt_sensor_measure(&config.input.sensor));
    g_autoptr(GArray) violations = nt_rules_validate(settings->rules, &settings->values);

    assert_value("2102:01", defaults->decimals);
    assert_value("6132:01", defaults->decimals);
    assert_value("7148:01", defaults->span_start);
    assert_value("7120:01", defaults->scaling_1);
    assert_value("7121:01", defaults->scaling_1);
    assert_value("7122:01", defaults->scaling_2);
    assert_value("7123:01", defaults->scaling_2);
    assert_value("7149:01", defaults->span_end);
    assert_value("2111:01", defaults->hysteresis);
    ck_assert_uint_eq(violations->len, 0);
}

NT_TEST(only_some_changes_of_mode_and_pulses_reload)
{
    start_with("7120:01=600 6112:01=20 6112:01=0 2101:01=0");
    assert_value("7120:01", 600);
    start_with("6110:01=60 7120:01=600 2101:01=36");
    assert_value("7120:01", 600);
}

NT_TEST(a_new_type_resets_the_range_and_for_analog_types_the_pull)
{
    start_with("2100:01=1 2020:01=2 6110:01=10010");
    assert_value("2100:01", 0);
    assert_value("2020:01", 2);
    start_with("2020:01=2 6110:01=50");
    assert_value("2020:01", 0);
}

NT_TEST(selecting_time_zeroes_the_first_point)
{
    start_with("3020=2 3021=1 3022=3 3026:01=9 3024:01=1");
    assert_value("3022", 0);
    assert_value("3025:01", 0);
    assert_value("3026:01", 0);
    assert_value("3025:02", 900);
}

static GArray *effects_of(NtAddress address, NtDataType type, gint64 number)
{
    g_autoptr(NtValue) value = nt_value_new_int(type, number);

    return nt_rules_list_effects(settings->rules, address, value, &settings->values);
}

NT_TEST(a_new_source_may_spread_the_points)
{
    start_with("3010=2");

    g_autoptr(GArray) effects = effects_of(0x301100, NT_UNSIGNED8, 1);
    g_autoptr(GArray) unchanged = effects_of(0x301000, NT_UNSIGNED8, 2);

    ck_assert_uint_eq(effects->len, 11);
    for (guint i = 0; i < effects->len; i++) {
        NtEffect effect = g_array_index(effects, NtEffect, i);

        ck_assert_uint_eq(effect.address, 0x301501 + i);
        ck_assert_int_eq(nt_value_get_int(effect.value), 500 + 400 * i);
        ck_assert(!effect.certain);
    }
    ck_assert_uint_eq(unchanged->len, 0);
}

NT_TEST(an_effect_that_depends_on_an_unknown_value_is_unknown)
{
    start_with("");
    nt_test_settings_store(settings, 0x611201, NULL);

    g_autoptr(GArray) effects = effects_of(0x210001, NT_UNSIGNED8, 1);

    ck_assert_uint_eq(effects->len, 9);
    for (guint i = 0; i < effects->len; i++)
        ck_assert_ptr_null(g_array_index(effects, NtEffect, i).value);
}

NT_TEST(a_planner_learns_resets_prerequisites_and_chains)
{
    gboolean strict;

    start_with("3010=1 3011=4");

    const NtRules *rules = settings->rules;
    const NtValueSource *values = &settings->values;

    ck_assert_str_eq(nt_test_join_addresses(nt_rules_list_resets(rules, 0x611001)),
                     "2020:01 2100:01 2102:01 2111:01 6132:01 7120:01 7121:01 7122:01 7123:01 "
                     "7148:01 7149:01");
    ck_assert_str_eq(nt_test_join_addresses(nt_rules_list_resets(rules, 0x301401)),
                     "3012:00 3015:01 3016:01");
    nt_assert_contains(nt_test_join_addresses(nt_rules_list_resets(rules, 0x301000)), "3015:0B");
    ck_assert_str_eq(nt_test_join_addresses(nt_rules_list_resets(rules, 0x712001)), "");

    ck_assert_str_eq(nt_test_join_addresses(nt_rules_list_prerequisites(rules, 0x301503, values)),
                     "2520:04 2522:04 3010:00 3011:00 3014:01");
    ck_assert_str_eq(nt_test_join_addresses(nt_rules_list_prerequisites(rules, 0x210001, values)),
                     "6110:01");

    ck_assert_str_eq(nt_test_join_addresses(nt_rules_get_chain(rules, 0x712201, values, &strict)),
                     "7148:01 7120:01 7122:01 7149:01");
    ck_assert(!strict);
    ck_assert_str_eq(nt_test_join_addresses(nt_rules_get_chain(rules, 0x252206, values, &strict)),
                     "2520:06 2522:06");
    ck_assert(strict);
    nt_test_settings_put(settings, "3014:01=1");
    ck_assert_str_eq(nt_test_join_addresses(nt_rules_get_chain(rules, 0x301503, values, NULL)), "");
}

static const struct {
    const char *values;
    NtViolation expected;
} violations[] = {
    {"3015:04=45", {0x301505, 0x301504, NT_SEVERITY_ERROR, NULL}},
    {"2522:02=0", {0x252202, 0x252002, NT_SEVERITY_ERROR, NULL}},
    {"2111:01=501", {0x211101, 0, NT_SEVERITY_ERROR, NULL}},
    {"4112:05=6", {0x411205, 0, NT_SEVERITY_ERROR, NULL}},
    {"3014:01=1 3015:07=0", {0x301507, 0, NT_SEVERITY_ERROR, NULL}},
    {"3010=1 3011=1 2522:01=95", {0x30150B, 0x301000, NT_SEVERITY_WARNING, NULL}},
};

NT_TEST_EACH(validation_names_each_fault_once, violations)
{
    start_with("");
    nt_test_settings_put(settings, violations[_i].values);

    g_autoptr(GArray) found = nt_rules_validate(settings->rules, &settings->values);

    ck_assert_uint_eq(found->len, 1);
    ck_assert_uint_eq(g_array_index(found, NtViolation, 0).address,
                      violations[_i].expected.address);
    ck_assert_uint_eq(g_array_index(found, NtViolation, 0).other, violations[_i].expected.other);
    ck_assert_int_eq(g_array_index(found, NtViolation, 0).severity,
                     violations[_i].expected.severity);
}

static const struct {
    const char *source;
    double low;
    double high;
    int writes; /* -1 where it cannot be done */
} widenings[] = {
    {"3010=2 3011=1", 0, 4500, 0},       {"3010=2 3011=1", 0, 4700, 1},
    {"3010=2 3011=1", 0, 5000, 2},       {"3010=2 3011=1", 0, 5001, -1},
    {"3010=2 3011=1", -1, 4500, -1},     {"6110:01=60 3010=2 3011=1", 0, 60000, 2},
    {"3010=1 3011=3", -32768, 32767, 2}, {"3010=1 3011=3", 0, 32768, -1},
    {"3010=4 3011=2", -5, 50, 2},        {"3026:0B=-300 3010=4 3011=2", -300, 2000, 2},
    {"3010=5 3011=1", 0, 1001, -1},      {"3010=6 3011=1", -99999, 99999, 0},
};

NT_TEST_EACH(a_source_is_widened_and_restored_by_legal_writes, widenings)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) former = g_ptr_array_new_with_free_func((GDestroyNotify)nt_value_unref);

    start_with(widenings[_i].source);

    const NtValueSource *values = &settings->values;
    g_autoptr(GArray) writes = nt_rules_widen_source(settings->rules, 0x301501, widenings[_i].low,
                                                     widenings[_i].high, values, &error);

    ck_assert_int_eq(writes != NULL ? (int)writes->len : -1, widenings[_i].writes);
    if (writes == NULL) {
        nt_assert_contains(error->message, "Table 1 has points outside the range of");
        return;
    }

    for (guint i = 0; i < writes->len; i++) {
        NtEffect write = g_array_index(writes, NtEffect, i);

        ck_assert(nt_rules_check_write(settings->rules, write.address, write.value, values, NULL));
        g_ptr_array_add(former, nt_value_ref(values->get(values->data, write.address)));
        nt_test_settings_store(settings, write.address, write.value);
    }
    ck_assert_double_le(interval_of("3015:01", NT_BOUND_SOURCE).low, widenings[_i].low);
    ck_assert_double_ge(interval_of("3015:01", NT_BOUND_SOURCE).high, widenings[_i].high);

    for (guint i = writes->len; i-- > 0;) {
        NtAddress address = g_array_index(writes, NtEffect, i).address;

        ck_assert(nt_rules_check_write(settings->rules, address, former->pdata[i], values, NULL));
        nt_test_settings_store(settings, address, former->pdata[i]);
    }
}

NT_TEST(another_profile_has_rules_of_its_own)
{
    settings = nt_test_settings_open(nt_test_three_tables_path());
    nt_assert_contains(nt_test_settings_write(settings, "5200=2"), "9 (Input)");
    ck_assert_pstr_eq(nt_test_settings_write(settings, "5200=4 5206:05=100 5206:01=-100"), NULL);
    nt_assert_contains(nt_test_settings_write(settings, "5206:05=101"), "range of Received 1");
    nt_assert_contains(nt_test_settings_write(settings, "5206:03=1"), "(5206:04)");
}

NT_TEST(limits_can_list_values_name_entries_and_hold_only_at_a_write)
{
    settings = nt_test_settings_new(nt_test_datasheet_with(
        "ax031701", "cia301",
        "[Limit 2021 when 2020:s=0]\nValues=10;20\n[Limit 2041]\nMax=2040:s\nOnWrite=true\n"));
    nt_assert_contains(nt_test_settings_write(settings, "2021:01=15"), "one of 10, 20.");
    nt_assert_contains(nt_test_settings_write(settings, "2041:01=1001"), "(2040:01)");
    ck_assert_pstr_eq(nt_test_settings_write(settings, "2020:01=1 2021:01=15 2040:01=5"), NULL);

    g_autoptr(GArray) found = nt_rules_validate(settings->rules, &settings->values);

    ck_assert_uint_eq(found->len, 1);
    ck_assert_int_eq(g_array_index(found, NtViolation, 0).severity, NT_SEVERITY_WARNING);
}

NT_TEST(a_write_can_restore_defaults_or_leave_values_unknown)
{
    settings = nt_test_settings_new(
        nt_test_datasheet_with("ax031701", "cia301",
                               "[Effect 5555]\nDefault=1800-1AFF\n[Effect 30z0]\nDefault=30z6\n"
                               "[Effect 2502]\nForget=2520:s\n"));
    nt_test_settings_put(settings, "1800:05=7 1A00:00=0 3016:02=1 3026:02=1");
    ck_assert_pstr_eq(nt_test_settings_write(settings, "5555=1 3020=1 2502:04=0"), NULL);
    assert_value("1800:05", 100);
    assert_value("1A00:00", 2);
    assert_value("3016:02", 1);
    assert_value("3026:02", 10);
    ck_assert_ptr_null(settings->values.get(settings, 0x180001));
    ck_assert_ptr_null(settings->values.get(settings, 0x252004));
    ck_assert_ptr_nonnull(settings->values.get(settings, 0x252003));
}
