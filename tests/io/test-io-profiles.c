/* What the bundled files of the I/O modules say, against their manuals. */
#include "core/dictionary/library.h"
#include "core/tuning/rules.h"
#include "support/test.h"
#include "tuning/settings.h"

static NtProfile *load_profile(const char *name)
{
    g_autoptr(GError) error = NULL;
    NtProfile *profile = nt_library_load_profile(nt_library_get_default(), name, &error);

    nt_assert_no_error(error);
    return profile;
}

NT_TEST(every_bundled_eds_is_free_of_warnings_and_says_whose_it_is)
{
    g_auto(GStrv) names = nt_library_list(nt_library_get_default());

    ck_assert_uint_ge(g_strv_length(names), 18);
    for (guint i = 0; names[i] != NULL; i++) {
        g_autoptr(NtDatasheet) datasheet =
            nt_library_load(nt_library_get_default(), names[i], NULL);
        g_autofree char *relative = g_strdup_printf("eds/%s.eds", names[i]);
        g_autofree char *text = NULL;
        guint n_problems = 0;

        nt_eds_get_problems(nt_datasheet_get_eds(datasheet), &n_problems);
        ck_assert_msg(n_problems == 0, "%s", names[i]);
        ck_assert(g_file_get_contents(nt_test_source_path(relative), &text, NULL, NULL));
        nt_assert_contains(text, "not the vendor's");
    }
}

static const struct {
    guint32 product;
    const char *name;
    gint64 configuration;
    const char *eds;
    const char *profile;
} chips[] = {
    {0x217, "CANopen Chip F40", 0, "chipf40", "chipf40"},
    {0x217, "CANopen Chip F40", 4, "chipf40-4", "chipf40"},
    {0x217, "CANopen Chip F40 V3", 0, "chipf40-v3", "chipf40-v3"},
    {0x217, "CANopen Chip F40 V3", 6, "chipf40-v3-6", "chipf40-v3"},
    {3301002, "CANopen Chip F40, 3301002", 3, "chipf40-3", "chipf40"},
};

NT_TEST_EACH(a_chipf40_is_told_by_its_name_and_object_2000h, chips)
{
    NtIdentity identity = {NT_IDENTITY_VENDOR | NT_IDENTITY_PRODUCT, .vendor = 0x3F,
                           .product = chips[_i].product};

    g_strlcpy(identity.name, chips[_i].name, sizeof identity.name);
    g_autoptr(NtDatasheet) first = nt_library_match(nt_library_get_default(), &identity);
    g_autoptr(NtDatasheet) variant =
        nt_library_match_variant(nt_library_get_default(), first, chips[_i].configuration);
    ck_assert_str_eq(nt_datasheet_get_name(variant), chips[_i].eds);
    ck_assert_str_eq(nt_profile_get_name(nt_datasheet_get_profile(variant)), chips[_i].profile);
}

static const struct {
    const char *file;
    NtAddress address;
    gint64 raw;
    const char *text;
} readings[] = {
    /* The manual cuts 0.72754 V off at 0.727. */
    {"chipf40", 0x640101, 0x12A0, "0.728 V"},
    {"chipf40", 0x642601, 0x20, "0.005 V"},
    {"chipf40", 0x642401, 0x2000, "1.250 V"},
    {"chipf40", 0x642201, 0x01, "AI 0"},
    {"chipf40", 0x650001, 0xFFFF, "100.0 %"},
    {"chipf40", 0x654401, 0x4000, "25.0 %"},
    {"chipf40", 0x651001, 1000, "1000 µs"},
    {"chipf40", 0x200102, 0x3E8, "1000 ms"},
    {"dat7016", 0x640101, -1234, "-1234 counts"},
    {"dat7016", 0x210701, 0x19, "Thermocouple K"},
    {"dat7016", 0x210200, 3, "125 kbit/s"},
    {"mcb402", 0x640101, -0x8000, "-100.0 %"},
    {"mcb402", 0x540101, 0x1000, "12.5 %"},
    {"mcb402", 0x180103, 10, "1.0 ms"},
    {"mcb402", 0x100200, 0xC0000000, "Node guarding error, Operational"},
    {"mcb402", 0x600003, 0x41, "Button 1, Button 7"},
};

NT_TEST_EACH(a_value_reads_as_in_the_manual, readings)
{
    NtTestSettings *settings = nt_test_settings_open(readings[_i].file);
    const NtEntry *entry =
        nt_dictionary_find(nt_datasheet_get_dictionary(settings->datasheet), readings[_i].address);
    g_autoptr(NtValue) value = nt_value_new_int(entry->type, readings[_i].raw);
    NtMeaning meaning;

    nt_datasheet_describe(settings->datasheet, entry, NULL, &meaning);
    g_autofree char *text = nt_meaning_format(&meaning, value);
    ck_assert_str_eq(text, readings[_i].text);
}

static const struct {
    const char *profile;
    guint16 code;
    guint8 maker[5];
    const char *text;
} faults[] = {
    {"mcb402", 0x3120, {0, 0x82}, "Cable break, Y axis"},
    {"mcb402", 0x3120, {0, 0x8D}, "Cable break, X, Z and T axes"},
    {"mcb402", 0x3120, {0, 0x80}, "Cable break"},
    {"mcb402", 0x8100, {0}, "CAN controller in the error warning state"},
    {"mcb402", 0x8130, {0}, "Life guarding timeout"},
    {"mcb402", 0x8140, {0}, "Back from bus-off"},
    {"chipf40", 0x6101, {0}, "Restarted by the watchdog"},
    {"chipf40-v3", 0x8130, {5}, "Heartbeat of node 5 lost"},
};

NT_TEST_EACH(an_emergency_has_the_device_s_own_words, faults)
{
    g_autoptr(NtProfile) profile = load_profile(faults[_i].profile);
    g_autofree char *text = nt_profile_describe_emcy(profile, faults[_i].code, faults[_i].maker,
                                                     sizeof faults[_i].maker, NULL);

    ck_assert_str_eq(text, faults[_i].text);
}

/* Tables 28 and 29. */
static const struct {
    NtLedPattern run;
    NtLedPattern error;
    const char *meanings[2];
} lights[] = {
    {NT_LED_ON, NT_LED_OFF, {"is operational", "no communication error"}},
    {NT_LED_BLINKING, NT_LED_DOUBLE_FLASH, {"pre-operational", "heartbeat"}},
    {NT_LED_SINGLE_FLASH, NT_LED_SINGLE_FLASH, {"stopped", "warning limit"}},
    {NT_LED_ON, NT_LED_ON, {"is operational", "bus-off"}},
    {NT_LED_TRIPLE_FLASH, NT_LED_TRIPLE_FLASH, {"stack"}},
    {NT_LED_BLINKING, NT_LED_BLINKING, {"LSS"}},
    {NT_LED_FLICKERING, NT_LED_FLICKERING, {"factory settings"}},
    {NT_LED_ON, NT_LED_QUADRUPLE_FLASH, {"is operational"}},
};

NT_TEST_EACH(the_leds_of_a_chipf40_mean_what_its_manual_says, lights)
{
    g_autoptr(NtProfile) profile = load_profile("chipf40-v3");
    NtLedPart seen[] = {{0, NT_LED_GREEN, lights[_i].run}, {1, NT_LED_RED, lights[_i].error}};
    g_autoptr(GPtrArray) rows = nt_led_table_look_up(nt_profile_get_leds(profile), seen, 2);

    ck_assert_uint_eq(rows->len, lights[_i].meanings[1] != NULL ? 2 : 1);
    for (guint i = 0; i < rows->len; i++) {
        const NtLedRow *row = rows->pdata[i];

        nt_assert_contains(row->meaning, lights[_i].meanings[i]);
        ck_assert(!row->assumed);
    }
}

NT_TEST(a_fault_that_a_chipf40_cannot_show_leaves_a_lesser_one_in_sight)
{
    g_autoptr(NtProfile) profile = load_profile("chipf40");
    NtLed led = nt_led_table_infer_error(nt_profile_get_leds(profile),
                                         NT_LED_FAULT_EVENT_TIMER | NT_LED_FAULT_WARNING_LIMIT);

    ck_assert_int_eq(led.pattern, NT_LED_SINGLE_FLASH);
}

static const struct {
    const char *file;
    const char *accepted;
    const char *refused;
} writes[] = {
    {"chipf40", "2000=6", "2000=7"},        {"chipf40", "6510:01=43", "6510:01=42"},
    {"chipf40", "6421:01=7", "6421:01=8"},  {"chipf40-v3", "67FE:01=2", "67FE:01=3"},
    {"dat7016", "6423=255", "6423=1"},      {"dat7016", "2107:04=31", "2107:04=23"},
    {"mcb402", "6421:01=31", "6421:01=32"},
};

NT_TEST_EACH(the_rules_refuse_what_the_manual_does, writes)
{
    NtTestSettings *settings = nt_test_settings_open(writes[_i].file);

    ck_assert_ptr_null(nt_test_settings_write(settings, writes[_i].accepted));
    ck_assert_ptr_nonnull(nt_test_settings_write(settings, writes[_i].refused));
}
