/* Inputs that are not universal, in the preview and the cross-check. The figures are those of table
 * 28 in the µCAN.4.sg-BOX's manual. */
#include "core/tuning/cross-check.h"
#include "core/tuning/preview.h"
#include "support/test.h"
#include "tuning/settings.h"

#define FIELD NT_ADDRESS(0x9100, 2)
#define PROCESS NT_ADDRESS(0x9130, 2)
#define COUNTS_AT_50_MV 6553600

static double get_output(NtPreview *preview, NtAddress address)
{
    double raw = 0;

    nt_preview_run(preview, 1);
    ck_assert(nt_preview_get_output(preview, address, &raw));
    return raw;
}

NT_TEST(an_edited_factor_is_previewed_on_samples_that_the_device_sends_unscaled)
{
    NtTestSettings *device = nt_test_settings_open("mcan4sg");
    NtTestSettings *edited = nt_test_settings_open("mcan4sg");
    g_autoptr(NtPreview) preview = nt_preview_new(edited->layout);

    nt_preview_set_origin(preview, &device->values);
    ck_assert(nt_preview_set_input(preview, FIELD, COUNTS_AT_50_MV, NULL));
    ck_assert_double_eq(get_output(preview, PROCESS), 5000000);

    nt_test_settings_put(edited, "6126:02=2 6127:02=-7");
    nt_preview_load(preview, &edited->values);
    ck_assert_double_eq(get_output(preview, FIELD), 5000000);
    ck_assert_double_eq(get_output(preview, PROCESS), 9999993);
    ck_assert_int_eq(nt_preview_get_fidelity(preview), NT_FIDELITY_EXACT);

    nt_test_settings_put(edited, "61A0:02=1");
    nt_preview_load(preview, &edited->values);
    ck_assert_int_eq(nt_preview_get_fidelity(preview), NT_FIDELITY_AS_MEASURED);
}

NT_TEST(a_channel_that_is_off_or_has_no_sample_has_no_output)
{
    NtTestSettings *settings = nt_test_settings_open("mcan4sg");
    g_autoptr(NtPreview) preview = nt_preview_new(settings->layout);
    double raw;

    nt_test_settings_put(settings, "6112:01=0");
    nt_preview_load(preview, &settings->values);
    nt_preview_clear_input(preview, FIELD);

    ck_assert(!nt_preview_get_output(preview, NT_ADDRESS(0x9130, 1), &raw));
    ck_assert(!nt_preview_get_output(preview, PROCESS, &raw));
    ck_assert(nt_preview_get_output(preview, NT_ADDRESS(0x9130, 3), &raw));
    ck_assert(!nt_preview_set_input(preview, PROCESS, 1, NULL));
}

NT_TEST(a_test_signal_covers_the_range_that_the_profile_states)
{
    NtTestSettings *settings = nt_test_settings_open("mcan4sg");
    g_autoptr(NtPreview) preview = nt_preview_new(settings->layout);

    nt_preview_set_stimulus(preview, &(NtStimulus){NT_WAVEFORM_CONSTANT, 0, 0, 1000});
    ck_assert_double_eq(get_output(preview, FIELD), -COUNTS_AT_50_MV);
    ck_assert_double_eq(get_output(preview, PROCESS), -5000000);
}

static guint count_disagreements(double process)
{
    NtTestSettings *settings = nt_test_settings_open("mcan4sg");
    g_autoptr(NtCrossCheck) check = nt_cross_check_new(settings->layout);
    gint64 now_us = 0;

    nt_cross_check_load(check, &settings->values);
    for (guint i = 0; i < 50; i++) {
        now_us += 100 * G_TIME_SPAN_MILLISECOND;
        nt_cross_check_observe(check, FIELD, COUNTS_AT_50_MV + i % 5 * 100, now_us);
        nt_cross_check_observe(check, PROCESS, process, now_us);
    }

    g_autoptr(GArray) found = nt_cross_check_list(check, now_us);
    return found->len;
}

NT_TEST(a_device_that_scales_otherwise_is_noticed)
{
    ck_assert_uint_eq(count_disagreements(5000100), 0);
    ck_assert_uint_eq(count_disagreements(COUNTS_AT_50_MV), 1);
}

static const char *const bad_keys[] = {"FieldRange=5", "FieldRange=a;b", "FactorDecimals=10"};

NT_TEST_EACH(a_bad_range_or_count_of_decimals_is_refused_with_its_key, bad_keys)
{
    g_autofree char *section = g_strconcat("[Block input]\n", bad_keys[_i], "\n", NULL);
    g_autofree char *key = g_strndup(bad_keys[_i], strcspn(bad_keys[_i], "="));
    g_autoptr(NtDatasheet) datasheet = nt_test_datasheet_with("mcan4sg", "mcan4sg", section);
    g_autoptr(GError) error = NULL;

    ck_assert_ptr_null(nt_layout_new(datasheet, &error));
    nt_assert_contains(error->message, key);
}
