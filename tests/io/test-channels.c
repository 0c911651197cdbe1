#include "core/dictionary/library.h"
#include "core/io/carrier.h"
#include "support/test.h"
#include "tuning/settings.h"

static NtIo *open_io(const char *file)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(NtDatasheet) datasheet = nt_library_load(nt_library_get_default(), file, &error);
    NtIo *io = datasheet != NULL ? nt_io_new(datasheet, &error) : NULL;

    nt_assert_no_error(error);
    return io;
}

static guint count(const NtIo *io, NtIoKind kind)
{
    guint n_channels = 0;

    nt_io_get_channels(io, kind, &n_channels);
    return n_channels;
}

static const NtIoChannel *pick(const NtIo *io, NtIoKind kind, guint position)
{
    guint n_channels = 0;
    const NtIoChannel *channels = nt_io_get_channels(io, kind, &n_channels);

    ck_assert_uint_lt(position, n_channels);
    return &channels[position];
}

/* Tables 6 and 8 of the ChipF40's manual, and the other manuals' first pages. */
static const struct {
    const char *file;
    guint counts[NT_IO_N_KINDS];
} devices[] = {
    {"chipf40", {14, 8, 2, 0, 0, 4}},   {"chipf40-1", {8, 8, 8, 0, 0, 4}},
    {"chipf40-2", {16, 8, 0, 0, 0, 4}}, {"chipf40-3", {8, 16, 0, 0, 0, 4}},
    {"chipf40-4", {16, 0, 8, 0, 0, 4}}, {"chipf40-5", {24, 0, 0, 0, 0, 4}},
    {"chipf40-6", {16, 4, 4, 0, 0, 4}}, {"chipf40-3301002", {8, 8, 8, 0, 0, 4}},
    {"chipf40-v3", {18, 8, 2}},         {"chipf40-v3-1", {12, 8, 8}},
    {"chipf40-v3-2", {20, 8}},          {"chipf40-v3-3", {12, 16}},
    {"chipf40-v3-4", {20, 0, 8}},       {"chipf40-v3-5", {28}},
    {"chipf40-v3-6", {20, 4, 4}},       {"dat7016", {0, 0, 4}},
    {"mcb402", {7, 4, 0, 4}},           {"ax031701", {0}},
};

NT_TEST_EACH(a_device_has_the_channels_of_its_manual, devices)
{
    g_autoptr(NtIo) io = open_io(devices[_i].file);
    guint total = 0;

    for (NtIoKind kind = 0; kind < NT_IO_N_KINDS; kind++) {
        ck_assert_uint_eq(count(io, kind), devices[_i].counts[kind]);
        total += devices[_i].counts[kind];
    }
    ck_assert_int_eq(nt_io_is_empty(io), total == 0);
}

static const struct {
    const char *file;
    NtIoKind kind;
    guint position;
    const char *label;
    const char *pin;
    NtAddress address;
    int bit;
} names[] = {
    {"chipf40", NT_IO_DIGITAL_INPUT, 13, "DI 13", "18", 0x600002, 5},
    {"chipf40", NT_IO_DIGITAL_OUTPUT, 0, "DO 0", "30", 0x620001, 0},
    {"chipf40-6", NT_IO_ANALOG_INPUT, 3, "AI 3", "14", 0x640104, NT_IO_WHOLE},
    {"chipf40", NT_IO_PWM_OUTPUT, 2, "PWM 2", "33", 0x650003, NT_IO_WHOLE},
    {"chipf40-v3-5", NT_IO_DIGITAL_INPUT, 27, "DI 27", "34", 0x600004, 3},
    {"dat7016", NT_IO_ANALOG_INPUT, 0, "Channel 1", "", 0x640101, NT_IO_WHOLE},
    {"mcb402", NT_IO_DIGITAL_INPUT, 6, "Button 7", "CN6 1", 0x600003, 6},
    {"mcb402", NT_IO_DIGITAL_OUTPUT, 3, "OUT3", "CN10 5", 0x620001, 3},
    {"mcb402", NT_IO_AXIS, 1, "Y axis", "CN9 2", 0x640102, NT_IO_WHOLE},
};

NT_TEST_EACH(a_channel_has_the_name_and_pin_of_its_manual, names)
{
    g_autoptr(NtIo) io = open_io(names[_i].file);
    const NtIoChannel *channel = pick(io, names[_i].kind, names[_i].position);

    ck_assert_str_eq(channel->label, names[_i].label);
    ck_assert_str_eq(channel->pin, names[_i].pin);
    ck_assert_uint_eq(nt_io_channel_get_address(channel, NT_IO_VALUE), names[_i].address);
    ck_assert_int_eq(channel->fields[NT_IO_VALUE].bit, names[_i].bit);
}

NT_TEST(a_button_has_its_own_debounce_time_and_a_bit_of_the_masks)
{
    NtTestSettings *settings = nt_test_settings_open("mcb402");
    g_autoptr(NtIo) io = nt_io_new(settings->datasheet, NULL);
    const NtIoChannel *button = pick(io, NT_IO_DIGITAL_INPUT, 1);
    g_autoptr(NtValue) mask =
        nt_io_channel_new_value(button, NT_IO_ANY_EDGE, &settings->values, 0, NULL);
    g_autoptr(GError) error = NULL;
    double raw = 0;

    ck_assert_uint_eq(nt_io_channel_get_address(button, NT_IO_DEBOUNCE), NT_ADDRESS(0x5003, 18));
    ck_assert(nt_io_channel_get(button, NT_IO_DEBOUNCE, &settings->values, &raw) && raw == 40);
    ck_assert(!nt_io_channel_get(button, NT_IO_FILTER, &settings->values, &raw));
    ck_assert_int_eq(nt_value_get_int(mask), 0xFD);

    nt_test_settings_store(settings, NT_ADDRESS(0x6006, 3), NULL);
    ck_assert_ptr_null(
        nt_io_channel_new_value(button, NT_IO_ANY_EDGE, &settings->values, 0, &error));
    nt_assert_contains(error->message, "Button 2 shares");
}

NT_TEST(the_dat7016_is_enabled_by_255_alone)
{
    NtTestSettings *settings = nt_test_settings_open("dat7016");
    g_autoptr(NtIo) io = nt_io_new(settings->datasheet, NULL);
    const NtIoChannel *channel = pick(io, NT_IO_ANALOG_INPUT, 0);
    g_autoptr(NtValue) on =
        nt_io_channel_new_value(channel, NT_IO_ENABLE, &settings->values, 1, NULL);
    double raw = 1;

    ck_assert_int_eq(nt_value_get_int(on), 255);
    nt_test_settings_put(settings, "6423=1");
    ck_assert(nt_io_channel_get(channel, NT_IO_ENABLE, &settings->values, &raw) && raw == 0);
    ck_assert_uint_eq(channel->triggers, NT_TRIGGER_LIMITS | NT_TRIGGER_DELTA);
    ck_assert_uint_eq(nt_io_channel_get_address(channel, NT_IO_SENSOR_TYPE), NT_ADDRESS(0x2107, 1));
}

NT_TEST(the_standard_profile_alone_finds_the_channels)
{
    g_autoptr(NtDatasheet) datasheet = nt_test_datasheet_with("mcb402", "cia401", "");
    g_autoptr(NtIo) io = nt_io_new(datasheet, NULL);

    ck_assert_uint_eq(count(io, NT_IO_DIGITAL_INPUT), 32);
    ck_assert_str_eq(pick(io, NT_IO_DIGITAL_INPUT, 31)->label, "Input 32");
    ck_assert_uint_eq(count(io, NT_IO_DIGITAL_OUTPUT), 8);
    ck_assert(pick(io, NT_IO_AXIS, 3)->rule_assumed);
    ck_assert(pick(io, NT_IO_AXIS, 3)->low == -32768 && pick(io, NT_IO_AXIS, 3)->high == 32767);
}

#define ARRAY(index, count, type, access)                                                 \
    "[" index "]\nParameterName=A\nObjectType=8\nCompactSubObj=" count "\nDataType=" type \
    "\nAccessType=" access "\n"

NT_TEST(lines_are_found_in_any_width_and_only_once)
{
    g_autoptr(NtIo) io = open_io(nt_test_write_file(
        "wide.eds",
        "[1000]\nParameterName=T\nDataType=7\nAccessType=ro\nDefaultValue=0x191\n" ARRAY(
            "6100", "1", "6", "ro") ARRAY("6102", "1", "6", "rw") ARRAY("6120", "1", "7", "ro")
            ARRAY("6220", "3", "1", "rww") ARRAY("6240", "3", "1", "rw")
                ARRAY("6403", "2", "8", "ro") ARRAY("6411", "2", "3", "rww")
                    ARRAY("6443", "2", "5", "rw")));
    const NtIoField *polarity = &pick(io, NT_IO_DIGITAL_OUTPUT, 2)->fields[NT_IO_POLARITY];

    ck_assert_uint_eq(count(io, NT_IO_DIGITAL_INPUT), 16);
    ck_assert_int_eq(pick(io, NT_IO_DIGITAL_INPUT, 15)->fields[NT_IO_POLARITY].bit, 15);
    ck_assert_uint_eq(count(io, NT_IO_DIGITAL_OUTPUT), 3);
    ck_assert(polarity->entry->address == NT_ADDRESS(0x6240, 3) && polarity->bit == NT_IO_WHOLE);
    ck_assert_uint_eq(count(io, NT_IO_ANALOG_INPUT), 2);
    ck_assert_str_eq(pick(io, NT_IO_ANALOG_OUTPUT, 1)->label, "Analog output 2");
}

NT_CORPUS_TEST(every_cia_401_file_of_the_corpus_binds)
{
    g_autoptr(GDir) folder = g_dir_open(nt_test_corpus_path("eds"), 0, NULL);
    guint n_modules = 0;

    for (const char *name; (name = g_dir_read_name(folder)) != NULL;) {
        g_autofree char *path = g_build_filename(nt_test_corpus_path("eds"), name, NULL);
        g_autoptr(NtDatasheet) datasheet = nt_library_load(nt_library_get_default(), path, NULL);
        if (datasheet == NULL || !nt_profile_is_a(nt_datasheet_get_profile(datasheet), "cia401"))
            continue;

        g_autoptr(NtIo) io = nt_io_new(datasheet, NULL);
        const NtDictionary *dictionary = nt_datasheet_get_dictionary(datasheet);
        ck_assert_msg(io != NULL, "%s", name);
        if (nt_dictionary_find(dictionary, NT_ADDRESS(0x6000, 1)) != NULL ||
            nt_dictionary_find(dictionary, NT_ADDRESS(0x6401, 1)) != NULL) {
            ck_assert_msg(!nt_io_is_empty(io), "%s", name);
            n_modules++;
        }
    }
    ck_assert_uint_ge(n_modules, 8);
}

static const struct {
    const char *sections;
    const char *complaint;
} mistakes[] = {
    {"[Channels relay]\nValue=6200\n", "digital-output"},
    {"[Channels]\nValue=6200\n", "kind of channel"},
    {"[Channels digital-input]\nDelta=6426:s\n",
     "[Channels digital-input] Delta: There is no such"},
    {"[Channels analog-input]\nValue=64\n", "Value"},
    {"[Channels analog-input]\nDelta=6426:q\n", "Delta"},
    {"[Channels analog-input]\nRule=often\n", "limit-and-change"},
    {"[Channels analog-input]\nLow=5\nHigh=1\n", "above High"},
    {"[Channels analog-input]\nUpperInclusive=perhaps\n", "UpperInclusive"},
    {"[Channels analog-input]\nAxisWhen=always\n", "AxisWhen"},
    {"[Pins digital-input if 2000=1]\nPins=1\n", "“when”"},
    {"[Pins digital-input]\nSkip=some\n", "Skip"},
};

NT_TEST_EACH(a_mistake_in_the_profile_is_named, mistakes)
{
    g_autoptr(NtDatasheet) datasheet =
        nt_test_datasheet_with("chipf40", "cia401", mistakes[_i].sections);
    g_autoptr(GError) error = NULL;

    ck_assert_ptr_null(nt_io_new(datasheet, &error));
    nt_assert_contains(error->message, mistakes[_i].complaint);
}

NT_TEST(an_rpdo_sets_one_output_and_repeats_the_others)
{
    NtTestSettings *settings = nt_test_settings_open("chipf40-3");
    g_autoptr(NtIo) io = nt_io_new(settings->datasheet, NULL);
    const NtIoChannel *line = pick(io, NT_IO_DIGITAL_OUTPUT, 9);
    const NtIoChannel *pwm = pick(io, NT_IO_PWM_OUTPUT, 1);
    NtIoCarrier carrier;
    NtFrame frame;

    nt_test_settings_put(settings, "1400:01=0x240 1402:01=0x20000440 6200:01=0x81,0x10 6500:04=7");
    ck_assert(nt_io_find_carrier(line, &settings->values, &carrier) && carrier.number == 1);
    ck_assert(nt_io_make_frame(line, &carrier, &settings->values, 1, &frame, NULL));
    ck_assert(frame.id == 0x240 && frame.flags == 0 && frame.length == 2);
    ck_assert_mem_eq(frame.data, "\x81\x12", 2);

    ck_assert(nt_io_find_carrier(pwm, &settings->values, &carrier) && carrier.number == 3);
    ck_assert(nt_io_make_frame(pwm, &carrier, &settings->values, 0x4000, &frame, NULL));
    ck_assert(frame.id == 0x440 && frame.flags == NT_FRAME_EXTENDED && frame.length == 8);
    ck_assert_mem_eq(frame.data, "\0\0\0\x40\0\0\x07\0", 8);
    ck_assert(!nt_io_make_frame(pwm, &carrier, &settings->values, 0x10000, &frame, NULL));
}

NT_TEST(an_rpdo_is_not_made_from_guesses)
{
    NtTestSettings *settings = nt_test_settings_open("chipf40");
    g_autoptr(NtIo) io = nt_io_new(settings->datasheet, NULL);
    const NtIoChannel *pwm = pick(io, NT_IO_PWM_OUTPUT, 0);
    g_autoptr(GError) error = NULL;
    NtIoCarrier carrier;
    NtFrame frame;

    nt_test_settings_store(settings, NT_ADDRESS(0x6500, 3), NULL);
    ck_assert(nt_io_find_carrier(pwm, &settings->values, &carrier));
    ck_assert(!nt_io_make_frame(pwm, &carrier, &settings->values, 1, &frame, &error));
    nt_assert_contains(error->message, "RPDO 3 also sets 6500:03");

    nt_test_settings_store(settings, NT_ADDRESS(0x1602, 2), NULL);
    ck_assert(!nt_io_find_carrier(pwm, &settings->values, &carrier));
    nt_test_settings_put(settings, "1602:02=0x65000210 1402:01=0x80000440");
    ck_assert(!nt_io_find_carrier(pwm, &settings->values, &carrier));
}
