#include "core/dictionary/library.h"
#include "dictionary/eds-samples.h"
#include "support/test.h"

#include <string.h>

#define HEAD "[Profile]\nFormat=1\nExtends=cia404\n"
#define ARRAY(index, type)                                           \
    "[" index "]\nParameterName=Array\nObjectType=8\nDataType=" type \
    "\nAccessType=rw\nCompactSubObj=2\n"

static const char device[] =
    "[1003]\nObjectType=8\n[1003sub0]\nDataType=5\nAccessType=rw\n" ARRAY("1010", "7") ARRAY(
        "1020",
        "7") "[1600]\nObjectType=9\n[1600sub1]\nDataType=7\nAccessType=rw\nDefaultValue="
             "0x25000110\n"
             "[1802]\nObjectType=9\n[1802sub3]\nDataType=6\nAccessType=rw\n" ARRAY("2101", "6")
                 ARRAY("2500", "3") "[3020]\nDataType=5\n[3021]\nDataType=5\n" ARRAY("3025", "4")
                     ARRAY("6110", "6") ARRAY("6131", "7") ARRAY("6132", "5") ARRAY("6150", "5")
                         ARRAY("7100", "3") ARRAY("7130", "3");

static const char sensor[] =
    HEAD "[Object 7100 when 6110:s=40]\nUnit=V\nDecimals=3\n"
         "[Object 7100 when 6110:s=60,10010]\nUnit=Hz\nSigned=false\n"
         "[Object 7100 when 6110:s=60 & 2101:s!=0]\nUnit=RPM\nDecimals=1\n"
         "[Object 7100 when 6150:s mask 0x01 != 0]\nInvalid=0x8888\n"
         "[Object 30z5]\nLabel=Table {z} X{s}\n"
         "[Object 30z5 when 30z0=2]\nLike=7100:(30z1)\n"
         "[Object 30z0]\nValues=sources\nSelfSaving=true\nHazard=Mind the pins.\n"
         "[Values sources]\nValue.2=Analog input\nValue.0=None\nAssumedValues=2\n"
         "[Object 2500:02]\nUnit=V\nFactor=5/32768\nShownDecimals=3\nAssumed=yes\n";

static NtProfile *parse(const char *text, GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    return nt_library_parse_profile(nt_library_get_default(), "test", bytes, error);
}

static NtProfile *parse_valid(const char *text)
{
    g_autoptr(GError) error = NULL;
    NtProfile *profile = parse(text, &error);

    nt_assert_no_error(error);
    return profile;
}

/* The device, with values such as "6110:01=40 2101:01=0". */
static NtDatasheet *make(const char *profile_text, const char *settings)
{
    g_autoptr(NtProfile) profile = parse_valid(profile_text);
    g_autoptr(GString) text = g_string_new(device);
    g_auto(GStrv) items = g_strsplit(settings, " ", -1);

    for (guint i = 0; items[i] != NULL; i++) {
        if (items[i][4] == ':')
            g_string_append_printf(text, "[%.4sValue]\n%s\n", items[i], items[i] + 5);
        else
            g_string_append_printf(text, "[%.4s]\nParameterValue%s\n", items[i], items[i] + 4);
    }
    g_autoptr(NtEds) eds = sample_read(text->str);
    return nt_datasheet_new("test", NULL, eds, profile);
}

static NtMeaning describe(const NtDatasheet *datasheet, guint16 index, guint8 sub)
{
    NtMeaning meaning;

    nt_datasheet_describe(datasheet, sample_find(nt_datasheet_get_eds(datasheet), index, sub), NULL,
                          &meaning);
    return meaning;
}

static const struct {
    const char *settings;
    guint16 index;
    guint8 sub;
    gint64 raw;
    const char *shown;
} readings[] = {
    {"6110:01=40", 0x7100, 1, 2513, "2.513 V"},
    {"6110:01=40", 0x7100, 2, 2513, "2513"},
    {"6110:01=40", 0x7100, 0, 2, "2"},
    {"6110:02=60 2101:02=0", 0x7100, 2, 60000, "60000 Hz"},
    {"6110:01=60 2101:01=1", 0x7100, 1, 33000, "3300.0 RPM"},
    {"6110:02=40 3020=2 3021=2", 0x3025, 1, 4500, "4.500 V"},
    {"6110:02=40 3020=2 3021=1", 0x3025, 1, 4500, "4500"},
    {"6131:01=0xFD260000 6132:01=2", 0x7130, 1, -150, "-1.50 mV"},
    {"6131:01=0xFD260000", 0x7130, 1, -150, "-150"},
    {"", 0x2500, 2, 16384, "2.500 V"},
    {"", 0x3020, 0, 2, "Analog input"},
    {"", 0x1802, 3, 25, "2.5 ms"},
    {"", 0x1600, 1, 0x25000110, "0x25000110"},
    {"", 0x6150, 1, 0x83, "Not valid, Positive overload, 0x80"},
};

NT_TEST_EACH(a_value_is_shown_by_the_other_values_and_read_back, readings)
{
    g_autoptr(NtDatasheet) datasheet = make(sensor, readings[_i].settings);
    NtMeaning meaning = describe(datasheet, readings[_i].index, readings[_i].sub);
    g_autoptr(NtValue) value = nt_value_new_int(meaning.type, readings[_i].raw);
    g_autofree char *shown = nt_meaning_format(&meaning, value);
    g_autoptr(NtValue) read = nt_meaning_parse(&meaning, readings[_i].shown, NULL);

    ck_assert_str_eq(shown, readings[_i].shown);
    ck_assert_double_eq(nt_meaning_get_raw(&meaning, value), readings[_i].raw);
    ck_assert(nt_value_equal(read, value));
}

NT_TEST(a_refusal_speaks_in_units_and_choices)
{
    g_autoptr(NtDatasheet) datasheet = make(sensor, "6110:01=40");
    NtMeaning volts = describe(datasheet, 0x7100, 1);
    NtMeaning source = describe(datasheet, 0x3020, 0);
    g_autoptr(GError) range = NULL;
    g_autoptr(GError) choice = NULL;

    ck_assert_ptr_null(nt_meaning_parse(&volts, "40 V", &range));
    nt_assert_contains(range->message, "between -32.768 V and 32.767 V");
    ck_assert_ptr_null(nt_meaning_parse(&source, "1", &choice));
    nt_assert_contains(choice->message, "None (0), Analog input (2)");
}

NT_TEST(a_comma_is_decimal_where_thousands_would_not_fit)
{
    g_autoptr(NtDatasheet) datasheet = make(sensor, "6110:02=40 3020=2 3021=2");
    NtMeaning narrow = describe(datasheet, 0x7100, 2);
    NtMeaning wide = describe(datasheet, 0x3025, 1);
    g_autoptr(NtValue) value = nt_meaning_parse(&narrow, "2,513 V", NULL);

    ck_assert_int_eq(nt_value_get_int(value), 2513);
    ck_assert_ptr_null(nt_meaning_parse(&wide, "2,513 V", NULL));
}

NT_TEST(a_mark_stands_for_no_reading_only_during_a_fault)
{
    g_autoptr(NtDatasheet) datasheet = make(sensor, "6150:01=3 6150:02=2");
    NtMeaning faulty = describe(datasheet, 0x7100, 1);
    NtMeaning sound = describe(datasheet, 0x7100, 2);

    ck_assert(nt_meaning_is_invalid(&faulty, -30584));
    ck_assert(!nt_meaning_is_invalid(&faulty, 1));
    ck_assert(!nt_meaning_is_invalid(&sound, -30584));
}

NT_TEST(labels_marks_and_warnings_come_from_the_profile)
{
    g_autoptr(NtDatasheet) datasheet = make(sensor, "");
    NtMeaning point = describe(datasheet, 0x3025, 2);
    NtMeaning pdo = describe(datasheet, 0x1802, 3);
    NtMeaning source = describe(datasheet, 0x3020, 0);

    ck_assert_str_eq(point.label, "Table 2 X2");
    ck_assert_str_eq(pdo.label, "TPDO 3 inhibit time");
    ck_assert_str_eq(source.hazard, "Mind the pins.");
    ck_assert(source.self_saving);
    ck_assert(!source.choices[0].assumed && source.choices[1].assumed);
    ck_assert(describe(datasheet, 0x2500, 2).quantity.assumed);
}

NT_TEST(commands_and_process_data_are_no_settings)
{
    g_autoptr(NtDatasheet) datasheet = make(HEAD, "");

    ck_assert_int_eq(describe(datasheet, 0x1003, 0).role, NT_ROLE_COMMAND);
    ck_assert_int_eq(describe(datasheet, 0x1010, 1).role, NT_ROLE_COMMAND);
    ck_assert_int_eq(describe(datasheet, 0x1020, 1).role, NT_ROLE_STATUS);
    ck_assert_int_eq(describe(datasheet, 0x7100, 1).role, NT_ROLE_INPUT);
    ck_assert_int_eq(describe(datasheet, 0x2500, 1).role, NT_ROLE_OUTPUT);
    ck_assert_int_eq(describe(datasheet, 0x2500, 2).role, NT_ROLE_SETTING);
    ck_assert_int_eq(describe(datasheet, 0x1600, 1).role, NT_ROLE_SETTING);
}

static const char *list_dependencies(const char *settings)
{
    g_autoptr(NtDatasheet) datasheet = make(sensor, settings);
    const NtEntry *entry = sample_find(nt_datasheet_get_eds(datasheet), 0x3025, 1);
    g_autoptr(GArray) addresses = nt_datasheet_list_dependencies(datasheet, entry, NULL);
    g_autoptr(GString) text =
        g_string_new(describe(datasheet, 0x3025, 1).incomplete ? "needs" : "has");

    for (guint i = 0; i < addresses->len; i++)
        g_string_append_printf(text, " " NT_ADDRESS_FORMAT,
                               NT_ADDRESS_ARGS(g_array_index(addresses, NtAddress, i)));
    return g_intern_string(text->str);
}

NT_TEST(each_value_that_arrives_shows_what_to_read_next)
{
    ck_assert_str_eq(list_dependencies(""), "needs 3020:00");
    ck_assert_str_eq(list_dependencies("3020=0"), "has 3020:00");
    ck_assert_str_eq(list_dependencies("3020=2"), "needs 3020:00 3021:00");
    ck_assert_str_eq(list_dependencies("3020=2 3021=1"),
                     "needs 3020:00 3021:00 6110:01 2101:01 6150:01");
}

NT_TEST(a_circle_of_like_keys_ends)
{
    g_autoptr(NtDatasheet) datasheet =
        make(HEAD "[Object 2500]\nLike=2101:s\n[Object 2101]\nLike=2500:s\nUnit=V\n", "");

    ck_assert_str_eq(describe(datasheet, 0x2500, 1).quantity.unit, "V");
}

static const struct {
    const char *text;
    NtTruth truth;
} conditions[] = {
    {"6110:01=40 & 2101:01!=0", NT_TRUTH_TRUE},
    {"6110:01 != 40,50", NT_TRUTH_FALSE},
    {"6110:01>=0x28 & 6110:01<29h", NT_TRUTH_TRUE},
    {"2101:01<6110:01", NT_TRUTH_TRUE},
    {"6110:01=1 & 2101:01=1 | z=2", NT_TRUTH_TRUE},
    {"6110:02=40 & z=2", NT_TRUTH_UNKNOWN},
    {"6110:02=40 & z=1", NT_TRUTH_FALSE},
    {"6110:02=40 | z=2", NT_TRUTH_TRUE},
    {"30z0=7", NT_TRUTH_TRUE},
    {"30y0=7", NT_TRUTH_UNKNOWN},
};

NT_TEST_EACH(a_condition_is_true_false_or_unknown, conditions)
{
    g_autoptr(NtDatasheet) datasheet = make(HEAD, "6110:01=40 2101:01=1 3020=7");
    g_autoptr(NtCondition) condition = nt_condition_parse(conditions[_i].text, NULL);
    NtBindings bindings = {0};

    ck_assert_ptr_nonnull(condition);
    nt_bindings_set(&bindings, NT_VARIABLE_Z, 2);
    ck_assert_int_eq(
        nt_condition_evaluate(condition, &bindings, nt_datasheet_get_values(datasheet)),
        conditions[_i].truth);
}

static const struct {
    guint16 code;
    guint8 maker[5];
    gsize size;
    const char *text;
} emergencies[] = {
    {0x5030, {0, 1, 1, 0, 0}, 5, "Sensor fault, channels 2 and 3"},
    {0x5030, {1, 1, 1, 0, 0}, 5, "Sensor fault, channels 1, 2 and 3"},
    {0x5030, {0, 1, 1, 0, 0}, 2, "Sensor fault, channel 2"},
    {0x5030, {0}, 5, "Sensor fault"},
    {0x8130, {12, 0x80}, 2, "Lost the heartbeat of node 12"},
    {0x8130, {12, 0x80}, 1, NULL},
    {0xFF03, {0}, 0, "Fault 3"},
    {0x1000, {0}, 5, NULL},
};

NT_TEST_EACH(an_emcy_is_put_into_the_devices_own_words, emergencies)
{
    g_autoptr(NtProfile) profile =
        parse_valid(HEAD "[Emcy 5030]\nText=Sensor fault, channel {flags}\nTextPlural=Sensor "
                         "fault, channels {flags}\n"
                         "Flag.3.0=1\nFlag.4.0=2\nFlag.5.0=3\n"
                         "[Emcy 8130 when b4=0x80]\nText=Lost the heartbeat of node {b3}\n"
                         "[Emcy FF0x]\nText=Fault {x}\n");
    g_autofree char *text = nt_profile_describe_emcy(
        profile, emergencies[_i].code, emergencies[_i].maker, emergencies[_i].size, NULL);

    ck_assert_pstr_eq(text, emergencies[_i].text);
}

NT_TEST(an_entry_of_the_error_history_has_two_of_the_makers_bytes)
{
    g_autoptr(NtProfile) profile =
        parse_valid(HEAD "[Emcy F001 when b4=0x20]\nText=Input {b3} high\nAssumed=true\n");
    gboolean assumed = FALSE;
    g_autofree char *text = nt_profile_describe_error_field(profile, 0x2001F001, &assumed);

    ck_assert_str_eq(text, "Input 1 high");
    ck_assert(assumed);
}

NT_TEST(a_profile_reads_the_same_however_it_was_saved)
{
    static const char text[] = "\uFEFF; note\r\n[PROFILE]\r\n format = 1 \r\nTITLE=Gerät\r\n\r\n"
                               "[timing]\r\nrequestgap=0xA\r\nStoreState=Pre-Operational";
    gsize size = 0;
    char *wide = g_convert(text, -1, "UTF-16LE", "UTF-8", NULL, &size, NULL);
    g_autoptr(GBytes) bytes = g_bytes_new_take(wide, size);
    g_autoptr(NtProfile) profile =
        nt_library_parse_profile(nt_library_get_default(), "x", bytes, NULL);

    ck_assert_str_eq(nt_profile_get_title(profile), "Gerät");
    ck_assert_uint_eq(nt_profile_get_timing(profile)->request_gap_ms, 10);
    ck_assert(nt_profile_get_timing(profile)->store_needs_pre_operational);
    ck_assert(nt_profile_is_a(profile, "cia301"));
}

static const char *const broken[][2] = {
    {"[Identity]\nVendor=1\n", "no [Profile] section"},
    {"[Profile]\nFormat=2\n", "format 2"},
    {"%PDF-1.4", "PDF"},
    {"[Profile]\nFormat=1\nExtends=../none\n",
     "[Profile] Extends: There is no profile called “../none”"},
    {HEAD "stray words\n", "stray words"},
    {HEAD "[Identity]\nVendr=1\n", "[Identity] Vendr: This section has no such key"},
    {HEAD "[Identity]\nProducts=1;x\n", "“x” is not a whole number"},
    {HEAD "[Timing]\nRequestGap=-1\n", "from 0 to"},
    {HEAD "[Variants]\nEds.x=a\n", "[Variants] Eds.x"},
    {HEAD "[Object 71000]\n", "not a pattern"},
    {HEAD "[Object]\n", "not a pattern"},
    {HEAD "[Object 7100 when 6110]\n", "not a comparison"},
    {HEAD "[Object 7100]\nRole=thing\n", "[Object 7100] Role: “thing” is not a role"},
    {HEAD "[Object 7100]\nFactor=0\n", "cannot be 0"},
    {HEAD "[Object 7100]\nFactor=1/0\n", "not a finite number"},
    {HEAD "[Object 7100]\nBit.64=x\n", "from 0 to 63"},
    {HEAD "[Object 7100]\nValues=none\n", "no section [Values none]"},
    {HEAD "[Object 7100]\nLike=71\n", "not a reference"},
    {HEAD "[Emcy 1000]\nAssumed=maybe\n", "neither true nor false"},
    {HEAD "[Emcy 1000]\nText=x\nFlag.8.0=y\n", "byte from 3 to 7"},
};

NT_TEST_EACH(a_broken_profile_is_refused_with_the_place_and_the_cause, broken)
{
    g_autoptr(GError) error = NULL;

    ck_assert_ptr_null(parse(broken[_i][0], &error));
    nt_assert_contains(error->message, broken[_i][1]);
}

static const struct {
    NtIdentity identity;
    const char *product_name;
    gboolean fits;
} identities[] = {
    {{NT_IDENTITY_VENDOR | NT_IDENTITY_PRODUCT, .vendor = 63, .product = 2}, NULL, TRUE},
    {{NT_IDENTITY_VENDOR | NT_IDENTITY_PRODUCT, .vendor = 63, .product = 3}, NULL, FALSE},
    {{NT_IDENTITY_VENDOR | NT_IDENTITY_PRODUCT, .vendor = 64, .product = 2}, "CO4013", FALSE},
    {{NT_IDENTITY_VENDOR | NT_IDENTITY_PRODUCT, .vendor = 63, .product = 2, .name = "Other"},
     NULL,
     FALSE},
    {{NT_IDENTITY_VENDOR, .vendor = 63}, NULL, FALSE},
    {{NT_IDENTITY_VENDOR, .vendor = 63, .name = "chip F40 "}, NULL, TRUE},
    {{NT_IDENTITY_VENDOR, .vendor = 63, .name = "CO4011"}, "CO4013A4", TRUE},
};

NT_TEST_EACH(a_profile_fits_by_product_code_or_else_by_name, identities)
{
    g_autoptr(NtProfile) profile = parse_valid(
        HEAD
        "[Identity]\nVendor=0x3F\nProducts=1;2\nDeviceNames=Chip F40*\nProductNames=CO4013*\n");

    ck_assert_int_eq(
        nt_profile_match(profile, &identities[_i].identity, identities[_i].product_name) > 0,
        identities[_i].fits);
}

NT_TEST(a_label_with_a_letter_that_its_pattern_lacks_gives_way_to_the_eds_s_name)
{
    g_autoptr(NtProfile) profile = parse_valid(HEAD "[Object 2000]\nLabel=Table {z}\n");
    g_autoptr(NtEds) eds = sample_read("[2000]\nParameterName=Gain\nDataType=5\n");
    NtMeaning meaning;

    nt_profile_describe(profile, sample_find(eds, 0x2000, 0), NULL, &meaning);
    ck_assert_str_eq(meaning.label, "Gain");
}
