/* What needs no CAN interface; tests/socketcan has the rest. */
#include "core/base/error.h"
#include "core/can/interface.h"
#include "support/test.h"

static const struct {
    NtInterfaceChange change;
    const char *command;
} commands[] = {
    {{"can0", NT_INTERFACE_BRING_UP, 0}, "sudo ip link set can0 up"},
    {{"can0", NT_INTERFACE_RESTART, 0}, "sudo ip link set can0 down && sudo ip link set can0 up"},
    {{"can1", NT_INTERFACE_SET_BIT_RATE, 250000},
     "sudo ip link set can1 down && sudo ip link set can1 up type can bitrate 250000"},
    {{"a;b$c", NT_INTERFACE_BRING_UP, 0}, "sudo ip link set 'a;b$c' up"},
};

NT_TEST_EACH(a_change_has_a_command_to_copy, commands)
{
    g_autofree char *command = nt_interface_change_command(&commands[_i].change);
    ck_assert_str_eq(command, commands[_i].command);
}

NT_TEST(the_standard_bit_rates_are_those_of_cia_301)
{
    g_autoptr(GString) text = g_string_new(NULL);
    gsize n_rates = 0;
    const guint32 *rates = nt_standard_bit_rates(&n_rates);

    for (gsize i = 0; i < n_rates; i++) {
        g_autofree char *rate = nt_bit_rate_format(rates[i]);
        g_string_append_printf(text, "%s,", rate);
    }
    ck_assert_str_eq(text->str, "10 kbit/s,20 kbit/s,50 kbit/s,125 kbit/s,250 kbit/s,500 kbit/s,"
                                "800 kbit/s,1 Mbit/s,");
}

static const struct {
    const char *name;
    NtError code;
} wrong_names[] = {
    {"nosuchcan", NT_ERROR_NOT_FOUND},
    {"", NT_ERROR_NOT_FOUND},
    {"a-name-longer-than-any-interface", NT_ERROR_NOT_FOUND},
    {"lo:1", NT_ERROR_NOT_FOUND},
    {"lo", NT_ERROR_WRONG_KIND},
    {"/dev/ttyACM0", NT_ERROR_SYNTAX},
    {"tcp://127.0.0.1/can0", NT_ERROR_SYNTAX},
    {"socketcand://127.0.0.1", NT_ERROR_SYNTAX},
    {"socketcand:///can0", NT_ERROR_SYNTAX},
    {"socketcand://127.0.0.1:70000/can0", NT_ERROR_SYNTAX},
    {"socketcand://127.0.0.1/can0%20%3E", NT_ERROR_SYNTAX},
};

NT_TEST_EACH(a_name_that_is_no_bus_is_refused_by_name, wrong_names)
{
    g_autoptr(GError) error = NULL;

    ck_assert_ptr_null(nt_bus_open(wrong_names[_i].name, NULL, &error));
    ck_assert_msg(g_error_matches(error, NT_ERROR, wrong_names[_i].code), "%s", error->message);
    nt_assert_contains(error->message, wrong_names[_i].name);
}
