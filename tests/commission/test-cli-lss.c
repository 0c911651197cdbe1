#include "cli/cli-helpers.h"
#include "commission/lss-rig.h"

#define AX "--bus=sim:ax031701@127"
#define AX_IDENTITY "0x55:0xAA031701:0x10100:100127"
/* Absent nodes are waited for too, so it cannot be as patient as other tests. */
#define TIMEOUT "--timeout=1500"

static const char *bus_of_valve(guint8 node_id)
{
    g_autofree char *option = g_strdup_printf("--bus=sim:%s@%u", NT_TEST_VALVE_EDS, node_id);

    return g_intern_string(option);
}

NT_TEST(set_id_takes_the_demos_ax031701_to_a_new_id_and_rate)
{
    g_auto(NtTestRun) run = nt_test_run_cli("lss", "set-id", "127", "80", "--bitrate=250k",
                                            "--global", "--bus=sim:", TIMEOUT);

    ck_assert_msg(run.status == 0, "%s", run.err);
    ck_assert_str_eq(run.out, "80\t250000\t" AX_IDENTITY "\tax031701\n");
}

NT_TEST(a_global_switch_needs_the_option_or_a_yes)
{
    nt_assert_cli_fails(1, "say so with --global", "lss", "set-id", "127", "5", AX, TIMEOUT);

    g_auto(NtTestRun) no =
        nt_test_run_cli_on_terminal("n\n", "lss", "set-id", "127", "5", AX, TIMEOUT);
    ck_assert_int_eq(no.status, 1);
    g_auto(NtTestRun) yes =
        nt_test_run_cli_on_terminal("y\n", "lss", "set-id", "127", "5", AX, TIMEOUT);
    nt_assert_contains(yes.out, "Is this the only device with LSS on the bus?");
    nt_assert_contains(yes.out, "Storing node ID 5…");
    ck_assert_int_eq(yes.status, 0);
}

NT_TEST(a_taken_id_and_an_absent_node_are_refused)
{
    nt_assert_cli_fails(1, "Node ID 9 is taken", "lss", "set-id", "127", "9", "--global",
                        AX ",ax031701@9", TIMEOUT);
    nt_assert_cli_fails(1, "Node 3 does not answer", "lss", "set-id", "3", "9", AX);
}

NT_TEST(scan_prints_an_identity_that_set_id_takes)
{
    nt_assert_cli_prints("255\t125000\t" NT_TEST_VALVE "100255\t-\n", "lss", "scan",
                         bus_of_valve(255));
    nt_assert_cli_prints("[{\"node\":7,\"bit_rate\":125000,\"identity\":\"" NT_TEST_VALVE
                         "100255\",\"match\":null}]\n",
                         "lss", "set-id", NT_TEST_VALVE "100255", "7", "--json", "--eds",
                         NT_TEST_VALVE_EDS, bus_of_valve(255), TIMEOUT);
}

NT_TEST(the_one_unconfigured_device_needs_no_name)
{
    nt_assert_cli_prints("7\t125000\t" NT_TEST_VALVE "100255\t-\n", "lss", "set-id", "unconfigured",
                         "7", bus_of_valve(255));
}

NT_TEST(inquire_asks_the_only_device_or_a_named_one)
{
    const char *row = "7\t125000\t" NT_TEST_VALVE "100007\t-\n";

    nt_assert_cli_prints(row, "lss", "inquire", "--global", bus_of_valve(7), TIMEOUT);
    nt_assert_cli_prints(row, "lss", "inquire", "7", bus_of_valve(7), TIMEOUT);
    nt_assert_cli_fails(1, "object 1018h", "lss", "inquire", "127", AX, TIMEOUT);
}

NT_TEST(over_socketcand_it_shows_the_command_and_goes_on_when_the_device_answers)
{
    g_auto(NtTestJob) sim = nt_test_job_start_simulator(NULL);
    g_auto(NtTestRun) run =
        nt_test_run_cli("lss", "set-bitrate", "127", "0.5M", "--global", "--bus", sim.bus, TIMEOUT);

    nt_assert_contains(run.err, "Node 5 would be left at the old bit rate");
    nt_assert_contains(run.err, "up type can bitrate 500000\n");
    ck_assert_str_eq(run.out, "127\t500000\t" AX_IDENTITY "\tax031701\n");
}

NT_TEST(wrong_usage_is_named_before_the_bus_is_opened)
{
    nt_assert_cli_fails(2, "is none of scan", "lss", "store");
    nt_assert_cli_fails(2, "takes DEVICE NODE", "lss", "set-id", "5");
    nt_assert_cli_fails(2, "1 to 127", "lss", "set-id", "5", "128");
    nt_assert_cli_fails(2, "is not an identity", "lss", "set-id", "1:2:3", "5");
    nt_assert_cli_fails(2, "is not a product", "lss", "scan", "85");
    nt_assert_cli_fails(2, "is not a bit rate", "lss", "set-bitrate", "5", "fast");
    nt_assert_cli_fails(2, "is not a bit rate", "lss", "set-bitrate", "5", "0");
    nt_assert_cli_fails(2, "LSS cannot set 300 kbit/s", "lss", "set-bitrate", "5", "300");
    nt_assert_cli_fails(2, "only with “lss set-id”", "lss", "scan", "--bitrate=250k");
    nt_assert_cli_fails(2, "--global", "lss", "inquire");
}
