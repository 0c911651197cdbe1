#include "core/signal/signal.h"
#include "support/test.h"

static const NtQuantity millivolts = {.factor = 0.001, .decimals = 3, .unit = "V"};
static const NtSignalValueName states[] = {{0, "Idle"}, {-1, "Open wire"}};

static NtSignal *new_signal(void)
{
    g_autoptr(NtHistoryPool) pool = nt_history_pool_new(NT_HISTORY_DEFAULT_CAP);
    return nt_signal_new(pool, 127, NT_ADDRESS(0x7100, 1), NT_SIGNAL_ORIGIN_PDO);
}

static void note_property(GObject *object, GParamSpec *pspec, GString *names)
{
    g_string_append_printf(names, "%s ", pspec->name);
}

static void assert_formats(NtSignal *signal, double raw, const char *expected)
{
    g_autofree char *text = nt_signal_format_value(signal, raw);
    ck_assert_str_eq(text, expected);
}

NT_TEST(a_signal_without_a_name_is_called_by_its_address)
{
    g_autoptr(NtSignal) signal = new_signal();
    ck_assert_str_eq(nt_signal_get_label(signal), "7100:01");
    nt_signal_set_label(signal, "Input \xFF");
    ck_assert_str_eq(nt_signal_get_label(signal), "Input \uFFFD");
    nt_signal_set_label(signal, NULL);
    ck_assert_str_eq(nt_signal_get_label(signal), "7100:01");
}

NT_TEST(only_a_changed_description_is_announced)
{
    g_autoptr(NtSignal) signal = new_signal();
    g_autoptr(GString) names = g_string_new(NULL);
    g_signal_connect(signal, "notify", G_CALLBACK(note_property), names);

    for (int round = 0; round < 2; round++) {
        nt_history_append(nt_signal_get_history(signal), round, 1);
        nt_signal_set_label(signal, "Input");
        nt_signal_set_quantity(signal, &millivolts);
        nt_signal_set_shape(signal, NT_SIGNAL_SHAPE_STEPS);
        nt_signal_set_origin(signal, NT_SIGNAL_ORIGIN_POLLED);
        nt_signal_set_value_names(signal, states, G_N_ELEMENTS(states));
        nt_signal_set_assumed(signal, TRUE);
    }
    ck_assert_str_eq(names->str, "label quantity shape origin value-names assumed ");
}

NT_TEST(values_read_as_names_states_or_quantities)
{
    g_autoptr(NtSignal) signal = new_signal();
    nt_signal_set_quantity(signal, &millivolts);
    nt_signal_set_value_names(signal, states, G_N_ELEMENTS(states));
    assert_formats(signal, 2513, "2.513 V");
    assert_formats(signal, -1, "Open wire");

    nt_signal_set_value_names(signal, NULL, 0);
    nt_signal_set_shape(signal, NT_SIGNAL_SHAPE_DIGITAL);
    assert_formats(signal, 0, "Off");
    assert_formats(signal, 1, "On");
}

NT_TEST(the_users_scale_applies_to_the_devices_reading_and_outlasts_a_new_description)
{
    g_autoptr(NtHistoryPool) pool = nt_history_pool_new(NT_HISTORY_DEFAULT_CAP);
    g_autoptr(NtSignal) signal =
        nt_signal_new(pool, 5, NT_ADDRESS(0x6401, 1), NT_SIGNAL_ORIGIN_PDO);

    /* A sensor of 0 to 100 bar on 4 to 20 mA. */
    nt_signal_set_custom(signal, &(NtSignalCustom){"Pressure", "bar", 6.25, -25});
    nt_signal_set_label(signal, "Analog input 1");
    nt_signal_set_quantity(signal, &(NtQuantity){.factor = 0.001, .decimals = 3, .unit = "mA"});
    g_autofree char *own = nt_signal_format_value(signal, 12000);
    ck_assert_str_eq(own, "50.000 bar");
    ck_assert_str_eq(nt_signal_get_label(signal), "Pressure");

    nt_signal_set_custom(signal, &NT_SIGNAL_CUSTOM_NONE);
    g_autofree char *native = nt_signal_format_value(signal, 12000);
    ck_assert_str_eq(native, "12.000 mA");
    ck_assert_str_eq(nt_signal_get_label(signal), "Analog input 1");
}

NT_TEST(scaled_counts_get_the_decimals_that_one_count_needs)
{
    NtQuantity volts =
        nt_signal_custom_apply(&(NtSignalCustom){"", "V", 3.3 / 32767, 0}, &NT_QUANTITY_RAW, FALSE);
    g_autofree char *text = nt_quantity_format(&volts, 16384);

    ck_assert_str_eq(text, "1.6501 V");
}
