/* LSS through the kernel. The VM's wire ignores bit rates, but a simulated device goes by that of
 * the interface on which it is served. */
#include "cli/cli-helpers.h"
#include "commission/lss-rig.h"
#include "core/can/interface.h"
#include "protocol/frame-script.h"
#include "socketcan/kernel.h"

#include <linux/capability.h>
#include <sys/prctl.h>

#define TIMEOUT "--timeout=3000"
#define AX031701 "\t0x55:0xAA031701:0x10100:100127\tax031701\n"

static void set_rate(const char *name, guint32 bit_rate)
{
    NtInterfaceChange change = {name, NT_INTERFACE_SET_BIT_RATE, bit_rate};

    ck_assert(nt_interface_change(&change, NULL));
}

static NtTestJob serve(const char *device, const char *interface)
{
    NtTestJob job = nt_test_job_start("sim", device, "--bus", interface);

    nt_test_job_await(&job, interface);
    return job;
}

VM_TEST(a_fresh_ax031701_and_the_adapter_move_to_a_new_rate)
{
    static const char *const manual[] = {
        "7E5#0401",   "7E5#1150",   "7E4#110000", "7E5#17", "7E4#170000", "7E5#0400", "7E5#0401",
        "7E5#130003", "7E4#130000", "7E5#15F401", "7E5#17", "7E4#170000", "7E5#0400",
    };
    g_auto(NtTestJob) sim = serve("ax031701@127", "can0");
    g_autoptr(NtBus) witness = nt_test_bus_open("can1");
    g_auto(NtTestRun) run = nt_test_run_cli("lss", "set-id", "127", "80", "--bitrate=250k",
                                            "--global", "--bus=can0", TIMEOUT);

    ck_assert_msg(run.status == 0, "%s", run.err);
    ck_assert_str_eq(run.out, "80\t250000" AX031701);
    assert_link_shows("can0", "bitrate 250000");
    for (gsize i = 0; i < G_N_ELEMENTS(manual); i++) {
        NtFrame frame = {0};

        while (nt_service_classify(&frame).service != NT_SERVICE_LSS)
            frame = nt_test_bus_next(witness);
        ck_assert_str_eq(nt_script_format(&frame), manual[i]);
    }
    set_rate("can0", 125000);
}

VM_TEST(without_the_right_it_pauses_until_the_rate_has_changed)
{
    g_auto(NtTestJob) sim = serve("ax031701@127", "can1");

    /* This process keeps the right, and the programs that it starts lack it. */
    ck_assert_int_eq(prctl(PR_CAPBSET_DROP, CAP_NET_ADMIN), 0);
    g_auto(NtTestJob) job =
        nt_test_job_start("lss", "set-bitrate", "127", "500k", "--global", "--bus=can0", TIMEOUT);
    nt_test_job_await(&job, "sudo ip link set can0 up type can bitrate 500000");
    assert_link_shows("can0", "bitrate 125000");

    /* The device's own controller goes first. Its heartbeat would tell that it is back, but it
     * has none, so it is asked. */
    set_rate("can1", 500000);
    for (int status = 1; status != 0;) {
        g_auto(NtTestRun) read = nt_test_run_cli("read", "127", "1000", "--bus=can1");
        status = read.status;
    }
    set_rate("can0", 500000);

    g_auto(NtTestRun) run = nt_test_job_end(&job, 0);
    nt_assert_contains(run.out, "127\t500000" AX031701);
    ck_assert_int_eq(run.status, 0);
    set_rate("can0", 125000);
    set_rate("can1", 125000);
}

VCAN_TEST(a_virtual_interface_needs_no_change_of_rate)
{
    g_auto(NtTestJob) sim = serve("ax031701@127", "vcan0");
    g_auto(NtTestRun) run =
        nt_test_run_cli("lss", "set-bitrate", "127", "1M", "--global", "--bus=vcan0", TIMEOUT);

    ck_assert_str_eq(run.out, "127\t1000000" AX031701);
    ck_assert_ptr_null(strstr(run.err, "sudo"));
}

VM_TEST(fastscan_works_between_controllers)
{
    g_autofree char *valve = g_strconcat(NT_TEST_VALVE_EDS, "@255", NULL);
    g_auto(NtTestJob) sim = serve(valve, "can1");

    nt_assert_cli_prints("255\t125000\t" NT_TEST_VALVE "100255\t-\n", "lss", "scan", "--bus=can0",
                         "--timeout=200");
}
