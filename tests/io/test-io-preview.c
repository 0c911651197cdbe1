#include "core/io/io-preview.h"
#include "sim/rig.h"
#include "tuning/settings.h"

static const NtIoChannel *pick(const NtTestSettings *settings, NtIoKind kind)
{
    static NtIo *io;
    guint n_channels = 0;

    g_clear_pointer(&io, nt_io_unref);
    io = nt_io_new(settings->datasheet, NULL);

    const NtIoChannel *channels = nt_io_get_channels(io, kind, &n_channels);
    ck_assert_uint_gt(n_channels, 0);
    return channels;
}

static const struct {
    const char *values;
    double reading;
    double value;
} axes[] = {
    {"6431:01=0", 0x7FFF, 0x6FFF},
    {"6431:01=0", -0x1400, -0x400},
    {"5401:01=0 6431:01=0x8000", 0x7FFF, 0xFFFF},
    {"5401:01=0 6431:01=0x100", 0x7FFF, -0x7F01},
};

NT_TEST_EACH(an_axis_is_previewed_as_it_is_reported_and_back, axes)
{
    NtTestSettings *settings = nt_test_settings_open("mcb402");
    const NtIoChannel *axis = pick(settings, NT_IO_AXIS);
    double result = 0;

    nt_test_settings_put(settings, axes[_i].values);
    ck_assert(nt_io_preview_value(axis, &settings->values, axes[_i].reading, &result));
    ck_assert_double_eq(result, axes[_i].value);
    ck_assert(nt_io_preview_reading(axis, &settings->values, axes[_i].value, &result));
    ck_assert_double_eq(result, axes[_i].reading);
}

static const struct {
    const char *file;
    NtIoKind kind;
    NtIoSending sending;
    const char *values;
    double before;
    double value;
    const char *reason;
} verdicts[] = {
    {"chipf40", NT_IO_ANALOG_INPUT, NT_IO_SILENT, "6423=0", 0, 0x1000, "switched off"},
    {"chipf40", NT_IO_ANALOG_INPUT, NT_IO_SENDS, "6423=1", 0, 0xC0, "more than the delta"},
    {"chipf40", NT_IO_ANALOG_INPUT, NT_IO_SILENT, "6423=1 6421:01=5 6424:01=0x2000", 0, 0x2000,
     "not past a limit"},
    {"chipf40", NT_IO_ANALOG_INPUT, NT_IO_SENDS_LATER, "1801:05=250", 0, 0xC0,
     "off. The timer of TPDO 2 sends it within 250 ms."},
    {"chipf40", NT_IO_ANALOG_INPUT, NT_IO_SILENT, "6423=1 1A01:00=0", 0, 0xC0, "no enabled TPDO"},
    {"chipf40", NT_IO_DIGITAL_INPUT, NT_IO_SENDS, "6423=0", 1, 0, "falling edge"},
    {"dat7016", NT_IO_ANALOG_INPUT, NT_IO_SILENT, "6423=255 6425:01=900", 0, 50, "both limits"},
    {"dat7016", NT_IO_ANALOG_INPUT, NT_IO_SENDS_LATER, "1801:02=3", 0, 0, "by SYNC"},
    {"dat7016", NT_IO_ANALOG_INPUT, NT_IO_SENDS_LATER, "1801:02=0", 0, 1, "next SYNC"},
    {"mcb402", NT_IO_AXIS, NT_IO_SILENT, "6423=1 1801:02=253", 0, 50, "only on request"},
    {"mcb402", NT_IO_AXIS, NT_IO_SENDS, "6423=1 6421:01=8", 0, -1, "negative delta"},
    {"mcb402", NT_IO_DIGITAL_INPUT, NT_IO_SILENT, "6006:03=0 6008:03=1", 0, 1,
     "rising edge is not"},
};

NT_TEST_EACH(a_verdict_says_whether_the_device_transmits_and_why, verdicts)
{
    NtTestSettings *settings = nt_test_settings_open(verdicts[_i].file);

    nt_test_settings_put(settings, verdicts[_i].values);

    NtIoVerdict verdict =
        nt_io_preview_sending(pick(settings, verdicts[_i].kind), &settings->values,
                              verdicts[_i].before, verdicts[_i].value);
    nt_assert_contains(verdict.reason, verdicts[_i].reason);
    ck_assert_int_eq(verdict.sending, verdicts[_i].sending);
}

NT_TEST(nothing_is_previewed_from_settings_that_are_not_known)
{
    NtTestSettings *settings = nt_test_settings_open("mcb402");
    const NtIoChannel *axis = pick(settings, NT_IO_AXIS);
    double value = 0;

    nt_test_settings_store(settings, NT_ADDRESS(0x5401, 1), NULL);
    nt_test_settings_store(settings, NT_ADDRESS(0x6426, 1), NULL);
    ck_assert(!nt_io_preview_value(axis, &settings->values, 1, &value));
    ck_assert_int_eq(nt_io_preview_sending(axis, &settings->values, 0, 1).sending, NT_IO_UNKNOWN);
}

NT_TEST(an_output_is_inverted_but_its_error_value_is_not)
{
    NtTestSettings *settings = nt_test_settings_open("mcb402");
    const NtIoChannel *output = pick(settings, NT_IO_DIGITAL_OUTPUT);
    double state = 0;

    nt_test_settings_put(settings, "6202:01=1 6207:01=1");
    ck_assert(nt_io_preview_output(output, &settings->values, 1, 1, &state) && state == 0);
    ck_assert(nt_io_preview_error(output, &settings->values, 0, &state) && state == 1);
}

/* Table 31 of the ChipF40's manual. */
NT_TEST(a_pwm_output_keeps_its_duty_or_takes_its_error_value)
{
    NtTestSettings *settings = nt_test_settings_open("chipf40");
    const NtIoChannel *pwm = pick(settings, NT_IO_PWM_OUTPUT);
    double result = 0;

    nt_test_settings_put(settings, "6544:01=0x4000");
    ck_assert(nt_io_preview_error(pwm, &settings->values, 77, &result) && result == 77);
    nt_test_settings_put(settings, "6543:01=1");
    ck_assert(nt_io_preview_error(pwm, &settings->values, 77, &result) && result == 0x4000);
    ck_assert(nt_io_preview_pulse(pwm, &settings->values, result, &result) && result == 250);
}

static const struct {
    const char *file;
    NtIoKind kind;
} modules[] = {
    {"chipf40", NT_IO_ANALOG_INPUT},
    {"dat7016", NT_IO_ANALOG_INPUT},
    {"mcb402", NT_IO_AXIS},
};

static void set_both(NtSimRig *rig, NtTestSettings *settings, const NtIoChannel *channel,
                     NtIoPart part, double raw)
{
    if (channel->fields[part].entry == NULL)
        return;

    g_autoptr(NtValue) value = nt_io_channel_new_value(channel, part, &settings->values, raw, NULL);
    nt_sim_rig_write(rig, nt_io_channel_get_address(channel, part), nt_value_get_int(value));
    nt_test_settings_store(settings, nt_io_channel_get_address(channel, part), value);
}

/* The profile states each rule as data, and the simulator in C. */
NT_TEST_EACH(the_preview_and_the_simulator_agree_on_every_transmission, modules)
{
    g_autofree char *device = g_strdup_printf("%s@1", modules[_i].file);
    g_autoptr(NtSimRig) rig = nt_sim_rig_new(device);
    g_autoptr(GRand) rand = g_rand_new_with_seed(401);
    NtTestSettings *settings = nt_test_settings_open(modules[_i].file);
    const NtIoChannel *channel = pick(settings, modules[_i].kind);
    guint n_sent = 0;
    int sent = 0;

    nt_sim_rig_drive_all(rig, 0.25);
    nt_sim_rig_poke(rig, NT_ADDRESS(0x6401, 1), 0);
    nt_sim_rig_send(rig, "000#01.01");
    nt_sim_rig_wait(rig, 100);
    for (int round = 0; round < 1000; round++) {
        int value = g_rand_int_range(rand, -6, 7);

        /* Back at the value last sent, new settings make no event of their own. */
        nt_sim_rig_poke(rig, NT_ADDRESS(0x6401, 1), sent);
        set_both(rig, settings, channel, NT_IO_ENABLE, round % 10 != 0);
        set_both(rig, settings, channel, NT_IO_TRIGGERS, g_rand_int(rand) & channel->triggers);
        for (NtIoPart part = NT_IO_UPPER_LIMIT; part <= NT_IO_RISE; part++)
            set_both(rig, settings, channel, part,
                     g_rand_int_range(rand, part < NT_IO_DELTA ? -4 : 0, 5));

        NtIoVerdict verdict = nt_io_preview_sending(channel, &settings->values, sent, value);
        nt_sim_rig_poke(rig, NT_ADDRESS(0x6401, 1), value);
        gboolean was_sent = strstr(nt_sim_rig_wait(rig, 100), "281#") != NULL;
        ck_assert_msg(was_sent == (verdict.sending == NT_IO_SENDS), "round %d: %s", round,
                      verdict.reason);
        sent = was_sent ? value : sent;
        n_sent += was_sent;
    }
    ck_assert(n_sent > 100 && n_sent < 900);
}
