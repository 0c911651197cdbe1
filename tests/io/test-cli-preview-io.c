#include "cli/cli-helpers.h"

NT_TEST(preview_gives_what_a_joystick_reports)
{
    nt_assert_cli_prints("6000:03\t65\n6200:01\t5\n6401:01\t28671\n6401:02\t0\n6401:03\t-904\n"
                         "6401:04\t0\n",
                         "preview", "mcb402", "--input", "6401:01=32767", "--input", "6401:02=4096",
                         "--input", "6401:03=-5000", "--input", "6000:03=0x41", "--input",
                         "6200:01=5");
}

NT_TEST(preview_says_whether_the_device_transmits)
{
    const char *path = nt_test_scratch_path("on.dcf");
    g_auto(NtTestRun) set = nt_test_run_cli("set", "chipf40", "6423=1", "-o", path);
    g_auto(NtTestRun) run =
        nt_test_run_cli("preview", path, "--units", "--since", "6401:01=2.5", "--input",
                        "6401:01=2.51", "--input", "6401:02=1.25", "--input", "6000:02=0x20");

    ck_assert_int_eq(set.status, 0);
    nt_assert_contains(run.out,
                       "6401:01\t2.510 V\tno\tNo event: the value has not changed by more");
    nt_assert_contains(run.out, "6401:02\t1.250 V\tnow\tSent: changed by more than the delta.");
    nt_assert_contains(run.out, "6000:02\t0x20\tnow\tSent: a rising edge.");
    nt_assert_contains(run.out, "6200:01\t0x00\t-\t-\n");
}

NT_TEST(preview_refuses_what_is_no_channel)
{
    g_auto(NtTestRun) setting = nt_test_run_cli("preview", "dat7016", "--input", "6424:01=5");
    g_auto(NtTestRun) since = nt_test_run_cli("preview", "ax031701", "--since", "7100:01=5");

    ck_assert_int_eq(setting.status, 1);
    nt_assert_contains(setting.err, "6424:01 holds no input");
    ck_assert_int_eq(since.status, 1);
    nt_assert_contains(since.err, "for I/O modules");
}
