#include "core/tuning/cross-check.h"
#include "core/tuning/preview.h"
#include "support/test.h"
#include "tuning/settings.h"

#define TABLE_ON_INPUT "3010=2 3011=1 3013=1 3016:01=0,100,200,300,400,500,600,700,800,900,1000"
#define US_PER_MS 1000

/* The device is played by a preview, whose settings may differ from those that the check has. */
static NtTestSettings *settings;
static NtCrossCheck *check;
static NtPreview *device;
static gint64 now_ms;

static void start(const char *writes, const char *secret_difference)
{
    settings = nt_test_settings_open("ax031701");
    ck_assert_pstr_eq(nt_test_settings_write(settings, writes), NULL);
    check = nt_cross_check_new(settings->layout);
    nt_cross_check_load(check, &settings->values);
    nt_test_settings_put(settings, secret_difference);
    device = nt_preview_new(settings->layout);
    nt_preview_load(device, &settings->values);
}

/* Reports each output every 100 ms, each at another moment. Returns in how many of those rounds
 * there was a disagreement. */
static guint watch(NtStimulus stimulus, guint seconds)
{
    g_autoptr(GArray) outputs = nt_preview_list_outputs(device);
    guint alarms = 0;

    nt_preview_set_stimulus(device, &stimulus);
    for (guint step = 0; step < seconds * 200; step++) {
        guint turn = step % 20;
        double raw;

        nt_preview_run(device, 5);
        now_ms += 5;
        if (turn < outputs->len) {
            NtAddress address = g_array_index(outputs, NtAddress, turn);

            if (nt_preview_get_output(device, address, &raw))
                nt_cross_check_observe(check, address, raw, now_ms * US_PER_MS);
        } else if (turn == 19) {
            g_autoptr(GArray) found = nt_cross_check_list(check, now_ms * US_PER_MS);

            alarms += found->len > 0;
        }
    }
    return alarms;
}

NT_TEST(a_settled_output_that_differs_by_one_is_reported_until_it_goes_stale)
{
    start(TABLE_ON_INPUT, "3016:06=501");
    ck_assert_uint_eq(watch((NtStimulus){.level = 0.5}, 1), 0);
    watch((NtStimulus){.level = 0.5}, 1);

    g_autoptr(GArray) found = nt_cross_check_list(check, now_ms * US_PER_MS);
    g_autoptr(GArray) later = nt_cross_check_list(check, (now_ms + 6000) * US_PER_MS);
    NtDisagreement first = g_array_index(found, NtDisagreement, 0);

    ck_assert_uint_eq(found->len, 1);
    ck_assert_uint_eq(first.address, 0x301700);
    ck_assert_int_eq(first.block.kind, NT_SOURCE_TABLE);
    ck_assert_double_eq(first.device, 501);
    ck_assert_double_eq(first.ours, 500);
    ck_assert_uint_eq(later->len, 0);
}

NT_TEST(a_difference_shows_through_noise)
{
    start(TABLE_ON_INPUT, "3016:06=550");
    ck_assert_uint_gt(watch((NtStimulus){NT_WAVEFORM_NOISE, 0.5, 0.002, 0}, 3), 10);
}

static const NtStimulus signals[] = {
    {NT_WAVEFORM_SINE, 0.5, 0.5, 3000},     {NT_WAVEFORM_RAMP, 0.5, 0.05, 120000},
    {NT_WAVEFORM_STEPS, 0.5, 0.5, 9000},    {NT_WAVEFORM_NOISE, 0.5, 0.003, 0},
    {NT_WAVEFORM_STEPS, 0.05, 0.02, 15000}, {NT_WAVEFORM_OPEN_WIRE, 0, 0, 0},
};

/* With a jump at 2.5 V, a switch, a time table, a later table as a source, and a condition. */
NT_TEST_EACH(a_device_that_agrees_never_raises_an_alarm, signals)
{
    start(TABLE_ON_INPUT " 3014:07=2 6112:01=20 3024:01=1 3025:02=5000 3020=2 3021=1 "
                         "3030=4 3031=4 3040=2 3041=1 4000:01=1 5010:03=2500 4101:02=3 4102:02=0 "
                         "4111:01=2,1,3,3,4 4112:01=0 4113:01=0",
          "");
    ck_assert_uint_eq(watch(signals[_i], 60), 0);
}

/* Settings, and a difference in a place that cannot be judged. */
static const char *const unjudged[][2] = {
    {"3014:01=1 3010=3 3011=2", "3016:0B=7"},
    {"3010=4 3011=1", "3016:01=7"},
    {"3010=1 3011=1", "3016:01=7"},
    {"6112:01=20", "7122:01=600 7123:01=600"},
};

NT_TEST_EACH(history_and_unseen_inputs_are_not_judged, unjudged)
{
    start(unjudged[_i][0], unjudged[_i][1]);
    ck_assert_uint_eq(watch((NtStimulus){.level = 0.5}, 4), 0);
}

NT_TEST(nothing_is_judged_while_a_setting_is_unknown)
{
    start(TABLE_ON_INPUT, "3016:06=900");
    nt_test_settings_store(settings, 0x301606, NULL);
    nt_cross_check_load(check, &settings->values);
    ck_assert_uint_eq(watch((NtStimulus){.level = 0.5}, 3), 0);
}
