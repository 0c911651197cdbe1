/* Listing interfaces and setting them up. */
#include "core/base/error.h"
#include "core/can/interface.h"
#include "socketcan/kernel.h"

#include <glib/gstdio.h>
#include <unistd.h>

#define NOBODY 65534

static gboolean set_bit_rate(const char *name, guint32 bit_rate, GError **error)
{
    return nt_interface_change(&(NtInterfaceChange){name, NT_INTERFACE_SET_BIT_RATE, bit_rate},
                               error);
}

VM_TEST(adapters_are_listed_before_virtual_interfaces)
{
    must_run("ip link add bench type vcan");
    g_autoptr(GArray) list = nt_interface_list(NULL);
    must_run("ip link delete bench");

    const NtInterface expected[] = {
        {"can0", NT_BUS_ACTIVE, 125000, .is_virtual = FALSE},
        {"can1", NT_BUS_ACTIVE, 125000, .is_virtual = FALSE},
        {"bench", NT_BUS_DOWN, 0, .is_virtual = TRUE},
        {"vcan0", NT_BUS_ACTIVE, 0, .is_virtual = TRUE},
    };
    ck_assert_uint_eq(list->len, G_N_ELEMENTS(expected));
    for (guint i = 0; i < list->len; i++) {
        const NtInterface *interface = &g_array_index(list, NtInterface, i);

        ck_assert_str_eq(interface->name, expected[i].name);
        ck_assert_int_eq(interface->state, expected[i].state);
        ck_assert_uint_eq(interface->bit_rate, expected[i].bit_rate);
        ck_assert_int_eq(interface->is_virtual, expected[i].is_virtual);
    }
}

VM_TEST(an_open_bus_follows_a_change_of_bit_rate)
{
    g_autoptr(NtBus) sender = nt_test_bus_open("can0");
    g_autoptr(NtBus) receiver = nt_test_bus_open("can1");
    NtBus *const buses[] = {sender, receiver};
    const guint32 rates[] = {250000, 125000};

    for (gsize i = 0; i < G_N_ELEMENTS(rates); i++) {
        for (gsize j = 0; j < G_N_ELEMENTS(buses); j++) {
            g_autofree char *shown = g_strdup_printf("bitrate %u ", rates[i]);

            ck_assert(set_bit_rate(nt_bus_get_name(buses[j]), rates[i], NULL));
            assert_link_shows(nt_bus_get_name(buses[j]), shown);
            while (nt_bus_get_status(buses[j]).bit_rate != rates[i])
                nt_test_bus_idle(buses[j]);
            nt_test_bus_await_state(buses[j], NT_BUS_ACTIVE);
        }
        nt_test_bus_send(sender, 0x123, 0);
        nt_test_bus_next(sender);
        ck_assert_uint_eq(nt_test_bus_next(receiver).id, 0x123);
    }
}

VM_TEST(a_refused_bit_rate_leaves_the_old_one_working)
{
    g_autoptr(GError) error = NULL;
    NtInterface interface;

    ck_assert(!set_bit_rate("can0", 1000, &error));
    ck_assert_str_eq(error->message, "can0 cannot run at 1 kbit/s");
    ck_assert(nt_interface_query("can0", &interface, NULL));
    ck_assert_int_eq(interface.state, NT_BUS_ACTIVE);
    ck_assert_uint_eq(interface.bit_rate, 125000);
}

VCAN_TEST(a_virtual_interface_is_brought_up_but_has_no_bit_rate)
{
    g_autoptr(GError) error = NULL;

    must_run("ip link add vcan3 type vcan");
    ck_assert(!set_bit_rate("vcan3", 250000, &error));
    nt_assert_contains(error->message, "virtual");
    ck_assert(nt_interface_change(&(NtInterfaceChange){"vcan3", NT_INTERFACE_BRING_UP, 0}, NULL));
    assert_link_shows("vcan3", ",UP");
    must_run("ip link delete vcan3");
}

VM_TEST(without_the_right_the_refusal_has_a_command_that_works)
{
    const NtInterfaceChange change = {"can0", NT_INTERFACE_SET_BIT_RATE, 500000};
    g_autofree char *command = nt_interface_change_command(&change);
    g_autoptr(GError) error = NULL;

    ck_assert_int_eq(seteuid(NOBODY), 0);
    gboolean changed = nt_interface_change(&change, &error);
    g_autoptr(NtBus) bus = nt_bus_open("can0", NULL, NULL);
    ck_assert_int_eq(seteuid(0), 0);

    ck_assert(!changed && g_error_matches(error, NT_ERROR, NT_ERROR_PERMISSION));
    nt_assert_contains(error->message, command);
    ck_assert_int_eq(nt_bus_get_status(bus).state, NT_BUS_ACTIVE);
    ck_assert_uint_eq(nt_bus_get_status(bus).bit_rate, 125000);

    must_run("bash -c 'sudo() { \"$@\"; }; %s'", command);
    assert_link_shows("can0", "bitrate 500000 ");
    ck_assert(set_bit_rate("can0", 125000, NULL));
}

static void install_pkexec(const char *body)
{
    g_autofree char *script = g_strconcat("#!/bin/sh\n", body, "\n", NULL);
    g_autofree char *path = g_strconcat(nt_test_scratch_path("bin"), ":", g_getenv("PATH"), NULL);

    g_chmod(nt_test_write_file("bin/pkexec", script), 0700);
    g_setenv("PATH", path, TRUE);
}

VM_TEST(pkexec_is_asked_once_for_the_whole_change)
{
    g_autofree char *calls = NULL;
    g_autoptr(GError) error = NULL;

    install_pkexec("echo \"$*\" >>\"$HOME/calls\"; exec \"$@\"");
    ck_assert(nt_interface_can_ask_admin());
    nt_interface_change_as_admin(&(NtInterfaceChange){"can1", NT_INTERFACE_SET_BIT_RATE, 50000},
                                 NULL, &error);
    nt_assert_no_error(error);
    assert_link_shows("can1", "bitrate 50000 ");
    ck_assert(g_file_get_contents(nt_test_scratch_path("calls"), &calls, NULL, NULL));
    ck_assert(g_regex_match_simple("\\A/[a-z/]+/ip -batch -\n\\z", calls, 0, 0));
    ck_assert(set_bit_rate("can1", 125000, NULL));
}

VCAN_TEST(each_way_that_pkexec_fails_is_told_apart)
{
    const NtInterfaceChange change = {"vcan0", NT_INTERFACE_RESTART, 0};
    g_autoptr(GError) dismissed = NULL;
    g_autoptr(GError) refused = NULL;
    g_autoptr(GError) failed = NULL;

    install_pkexec("exit 126");
    ck_assert(!nt_interface_change_as_admin(&change, NULL, &dismissed));
    ck_assert(g_error_matches(dismissed, G_IO_ERROR, G_IO_ERROR_CANCELLED));

    install_pkexec("exit 127");
    ck_assert(!nt_interface_change_as_admin(&change, NULL, &refused));
    ck_assert(g_error_matches(refused, NT_ERROR, NT_ERROR_PERMISSION));

    install_pkexec("echo 'Device is busy' >&2; exit 1");
    ck_assert(!nt_interface_change_as_admin(&change, NULL, &failed));
    ck_assert_str_eq(failed->message, "vcan0 cannot be changed: Device is busy");
}

/* libsocketcan complains there about whatever an interface lacks. */
VCAN_TEST(asking_about_a_virtual_interface_prints_nothing)
{
    const char *path = nt_test_scratch_path("stderr");
    g_autofree char *printed = NULL;

    ck_assert_ptr_nonnull(freopen(path, "w", stderr));
    g_array_unref(nt_interface_list(NULL));
    nt_bus_free(nt_test_bus_open("vcan0"));
    fflush(stderr);
    ck_assert(g_file_get_contents(path, &printed, NULL, NULL));
    ck_assert_str_eq(printed, "");
}

VM_TEST(a_refused_bit_rate_prints_nothing)
{
    const char *path = nt_test_scratch_path("stderr");
    g_autofree char *printed = NULL;

    ck_assert_ptr_nonnull(freopen(path, "w", stderr));
    setbuf(stderr, NULL);
    ck_assert(!set_bit_rate("can0", 1000, NULL));
    fputs("ours", stderr);
    ck_assert(g_file_get_contents(path, &printed, NULL, NULL));
    ck_assert_str_eq(printed, "ours");
}
