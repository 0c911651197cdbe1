#include "core/dictionary/library.h"
#include "support/test.h"

#define HEAD "[Profile]\nFormat=1\n"

static NtProfile *parse(const char *text, GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));

    return nt_library_parse_profile(nt_library_get_default(), "test", bytes, error);
}

NT_TEST(without_a_table_of_its_own_a_device_is_assumed_to_follow_cia_303_3)
{
    g_autoptr(NtProfile) profile = parse(HEAD, NULL);
    const NtLedTable *table = nt_profile_get_leds(profile);

    ck_assert_int_eq(nt_led_table_infer_run(table, NT_NMT_OPERATIONAL).pattern, NT_LED_ON);
    ck_assert_int_eq(nt_led_table_infer_run(table, NT_NMT_PRE_OPERATIONAL).pattern,
                     NT_LED_BLINKING);
    ck_assert_int_eq(nt_led_table_infer_run(table, NT_NMT_STOPPED).pattern, NT_LED_SINGLE_FLASH);
    nt_assert_contains(nt_led_table_infer_run(table, NT_NMT_STOPPED).meaning, "stopped");
    nt_assert_contains(nt_led_table_infer_run(table, NT_NMT_UNKNOWN).meaning, "not known");
    for (guint i = 0; i < table->n_rows; i++)
        ck_assert(table->rows[i].assumed);
}

NT_TEST(the_error_led_shows_the_gravest_fault_of_communication)
{
    g_autoptr(NtProfile) profile = parse(HEAD, NULL);
    const NtLedTable *table = nt_profile_get_leds(profile);
    NtLedFaults passive = nt_led_faults_from_emcy(0x8120);
    NtLedFaults guarding = nt_led_faults_from_emcy(0x8130);

    ck_assert_int_eq(nt_led_table_infer_error(table, nt_led_faults_from_emcy(0x5030)).pattern,
                     NT_LED_OFF);
    ck_assert_int_eq(nt_led_table_infer_error(table, passive).pattern, NT_LED_SINGLE_FLASH);
    ck_assert_int_eq(nt_led_table_infer_error(table, passive | guarding).pattern,
                     NT_LED_DOUBLE_FLASH);
    ck_assert_int_eq(nt_led_table_infer_error(table, guarding | NT_LED_FAULT_BUS_OFF).pattern,
                     NT_LED_ON);
    nt_assert_contains(nt_led_table_infer_error(table, guarding).meaning, "heartbeat");
}

static const char own_leds[] = HEAD "[Leds]\nNames=net;module\nAssumed=false\n"
                                    "[Led net]\nLabel=Network\nColours=green;red\n"
                                    "[Led module]\nLabel=Module\nColours=yellow\n"
                                    "[LedPattern net green blinking]\nText=Running\n"
                                    "Shows=operational\n"
                                    "[LedPattern net red blinking]\nText=Warning\nAssumed=true\n"
                                    "[LedPattern module on]\nText=Powered\n"
                                    "[LedPattern net green blinking & net red blinking]\n"
                                    "Text=Searching\nAlternating=true\n"
                                    "[LedMeaning module address]\nText=Wrong address\n";

NT_TEST(leds_with_other_names_start_from_an_empty_table)
{
    g_autoptr(NtProfile) profile = parse(own_leds, NULL);
    const NtLedTable *table = nt_profile_get_leds(profile);
    g_autofree char *combination = nt_led_table_describe_row(table, &table->rows[3]);
    g_autofree char *unknown = nt_led_table_describe_row(table, &table->rows[4]);

    ck_assert_uint_eq(table->n_rows, 5);
    ck_assert(!table->rows[0].assumed && table->rows[1].assumed);
    ck_assert_str_eq(combination, "Network (green): Blinking; Network (red): Blinking, by turns");
    ck_assert_str_eq(unknown, "Module: pattern not known");
    ck_assert_int_eq(nt_led_table_infer_run(table, NT_NMT_OPERATIONAL).pattern, NT_LED_BLINKING);
    ck_assert_str_eq(nt_led_table_infer_run(table, NT_NMT_OPERATIONAL).meaning, "Running");
    nt_assert_contains(nt_led_table_infer_run(table, NT_NMT_STOPPED).meaning, "No pattern");
}

NT_TEST(a_combination_takes_the_place_of_its_parts)
{
    static const NtLedPart seen[] = {{0, NT_LED_GREEN, NT_LED_BLINKING},
                                     {1, NT_LED_YELLOW, NT_LED_ON},
                                     {0, NT_LED_RED, NT_LED_BLINKING}};
    g_autoptr(NtProfile) profile = parse(own_leds, NULL);
    g_autoptr(GPtrArray) two = nt_led_table_look_up(nt_profile_get_leds(profile), seen, 2);
    g_autoptr(GPtrArray) three = nt_led_table_look_up(nt_profile_get_leds(profile), seen, 3);

    ck_assert_uint_eq(two->len, 2);
    ck_assert_str_eq(((const NtLedRow *)two->pdata[0])->meaning, "Running");
    ck_assert_uint_eq(three->len, 2);
    ck_assert_str_eq(((const NtLedRow *)three->pdata[0])->meaning, "Searching");
    ck_assert_str_eq(((const NtLedRow *)three->pdata[1])->meaning, "Powered");
}

static const struct {
    const char *text;
    const char *complaint;
} mistakes[] = {
    {HEAD "[Leds]\nNames=power\n", "[Led power]: An LED needs"},
    {HEAD "[Led run]\nColours=pink\n", "“pink” is not a colour"},
    {HEAD "[LedPattern rum on]\nText=A\n", "must name an LED"},
    {HEAD "[LedPattern run red on]\nText=A\n", "one of its colours"},
    {HEAD "[LedPattern run]\nText=A\n", "one of its colours"},
    {HEAD "[LedPattern run strobe]\nText=A\n", "not an LED pattern"},
    {HEAD "[LedPattern run on &]\nText=A\n", "must name an LED"},
    {HEAD "[LedPattern]\nText=A\n", "from 1 to 4 parts"},
    {HEAD "[LedPattern run double-flash]\n", "needs a Text"},
    {HEAD "[LedPattern run on]\nShows=joy\n", "pre-operational"},
    {HEAD "[LedMeaning]\nText=A\n", "must name an LED"},
    {HEAD "[LedMeaning run a]\nText=A\nShows=stopped\n", "no such key"},
};

NT_TEST_EACH(a_mistake_in_the_table_is_named, mistakes)
{
    g_autoptr(GError) error = NULL;

    ck_assert_ptr_null(parse(mistakes[_i].text, &error));
    nt_assert_contains(error->message, mistakes[_i].complaint);
}
