#include "monitor/traffic.h"
#include "support/test.h"

static NtMonitor *monitor;

static void describe(const NtFrame *frame, gpointer text)
{
    g_string_truncate(text, 0);
    nt_monitor_describe_frame(monitor, frame, text);
}

#define BLOCK_READ "605#A40520007F000000 585#C605200000020000 605#A300000000000000 "

/* The words are for the last of the frames. */
static const struct {
    const char *frames;
    const char *words;
} lines[] = {
    {"185#D204FEFF", "Node 5 (Gauge) TPDO1: Pressure = 12.34 bar, Offset = -2 (assumed mapping)"},
    {"185#FF7F01", "TPDO1: Pressure = no reading, Offset = missing"},
    {"285#02", "TPDO2: Alarm = Off, Ready = On"},
    {"205#0100", "RPDO1: Setpoint = 1"},
    {"185#R", "TPDO1: remote request"},
    {"286#00", "Unknown PDO, by default TPDO2 of node 6"},
    {"000#0100", "All nodes NMT: Start"},
    {"000#01", "Malformed NMT command"},
    {"080#", "SYNC"},
    {"085#3050010200000000", "Node 5 (Gauge) EMCY: Sensor fault, channel 2. Code 5030h."},
    {"706#00", "Node 6 boot-up"},
    {"706#85", "Node 6 heartbeat: Operational"},
    {"706#R", "Node 6 guarding request"},
    {"605#4000200100000000", "Node 5 (Gauge) SDO: read 2000:01 Pressure"},
    {"605#4000200100000000 585#4B002001D2040000", "SDO: 2000:01 Pressure is 12.34 bar"},
    {"605#2F01200003000000", "SDO: write 2001:00 Decimals"},
    {"605#2F01200003000000 585#6001200000000000", "SDO: 2001:00 Decimals is now 3"},
    {"606#4000300000000000 586#4B00300002010000", "Node 6 SDO: 3000:00 is 258"},
    {"605#4000300000000000 585#8000300000000206", "SDO: 3000:00 refused. "},
    {"605#4005200000000000 585#4105200005000000", "SDO: reply for 2005:00 Tag"},
    {"605#4005200000000000 585#4105200005000000 605#6000000000000000 585#0548656C6C6F0000",
     "SDO: 2005:00 Tag is Hello"},
    {BLOCK_READ "585#0141414141414141", "SDO: block segment 1"},
    /* The AX031701 manual's change of node ID and bit rate, then the rest of CiA 305. */
    {"7E5#0401", "LSS request: all devices enter configuration"},
    {"7E5#1150", "LSS request: set node ID 80"},
    {"7E4#110000", "LSS reply: node ID accepted"},
    {"7E5#130003", "LSS request: set bit rate 250 kbit/s"},
    {"7E4#130100", "LSS reply: bit rate refused"},
    {"7E5#151027", "LSS request: switch to the new bit rate in 10000 ms"},
    {"7E5#17", "LSS request: store the node ID and bit rate"},
    {"7E4#170200", "LSS reply: settings not stored"},
    {"7E5#4055000000000000", "LSS request: select by vendor ID 00000055h"},
    {"7E5#5D00000000000000", "LSS request: ask for the serial number"},
    {"7E4#5D1F870100000000", "LSS reply: serial number = 0001871Fh"},
    {"7E5#5100000000800000", "LSS request: fastscan begins"},
    {"7E5#51000000801F0101", "LSS request: fastscan: product code 80000000h, down to bit 31"},
    {"7E5#99", "LSS request"},
    {"18FEF100#00", "Frame with a 29-bit identifier"},
    {"001#", "Frame of no known service"},
};

NT_TEST_EACH(a_frame_is_told_with_the_names_and_units_of_its_node, lines)
{
    g_autoptr(GString) text = g_string_new(NULL);

    monitor = nt_test_monitor_new();
    nt_test_assign(monitor, 5, "gauge");
    nt_monitor_set_frame_func(monitor, describe, text);
    nt_test_feed(monitor, lines[_i].frames);
    nt_assert_contains(text->str, lines[_i].words);
}

NT_TEST(error_and_fd_frames_are_not_read_as_canopen)
{
    g_autoptr(GString) text = g_string_new(NULL);
    NtFrame frame = nt_test_frame("080#0000000000000000");

    monitor = nt_test_monitor_new();
    frame.flags = NT_FRAME_ERROR;
    describe(&frame, text);
    ck_assert(g_str_has_prefix(text->str, "Bus error: "));
    frame.flags = NT_FRAME_FD;
    describe(&frame, text);
    ck_assert_str_eq(text->str, "CAN FD frame");
}
