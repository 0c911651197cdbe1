/* Has Wireshark's CANopen dissector read the frames that we produce. */
#include "core/protocol/lss-master.h"
#include "core/protocol/nmt.h"
#include "core/protocol/producer.h"
#include "protocol/sdo-rig.h"
#include "support/test.h"

#include <string.h>

#define DIGITS "313233343536373839"

static const char *tshark_obstacle(void)
{
    g_autofree char *path = g_find_program_in_path("tshark");
    return path != NULL ? NULL : "tshark is not installed";
}

#define TSHARK_TEST(name) NT_TEST_FULL(name, 1, tshark_obstacle)

/* Returns a line for each frame, with the fields that it has as "name=value", or the dissector's
 * complaint. */
static char *dissect(const NtFrame *frames, gsize n_frames, const char *const *fields)
{
    g_autoptr(GString) log = g_string_new(NULL);
    for (gsize i = 0; i < n_frames; i++)
        g_string_append_printf(log, "(1.%06zu) can0 %s\n", i, nt_script_format(&frames[i]));

    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, "tshark", "-n", "-r", nt_test_write_file("log", log->str),
                            "-d", "can.subdissector,canopen", "-T", "fields", "-e", "_ws.expert",
                            NULL);
    for (const char *const *field = fields; *field != NULL; field++)
        g_strv_builder_add_many(builder, "-e", *field, NULL);
    g_auto(GStrv) argv = g_strv_builder_end(builder);
    g_auto(NtTestRun) run = nt_test_run((const char *const *)argv);
    ck_assert_msg(run.status == 0, "tshark failed: %s", run.err);

    GString *text = g_string_new(NULL);
    g_auto(GStrv) lines = g_strsplit(run.out, "\n", -1);
    for (char **line = lines; *line != NULL && **line != '\0'; line++) {
        g_auto(GStrv) values = g_strsplit(*line, "\t", -1);

        g_string_append(text, values[0]);
        for (gsize i = 0; fields[i] != NULL; i++) {
            if (*values[i + 1] != '\0')
                g_string_append_printf(text, "%s=%s ", strrchr(fields[i], '.') + 1, values[i + 1]);
        }
        g_string_append_c(text, '\n');
    }
    return g_string_free(text, FALSE);
}

static char *dissect_requests(const NtSdoRig *rig)
{
    static const char *const fields[] = {
        "canopen.sdo.ccs",        "canopen.sdo.cs",         "canopen.sdo.crc_support",
        "canopen.sdo.toggle",     "canopen.sdo.n",          "canopen.sdo.e",
        "canopen.sdo.s",          "canopen.sdo.c",          "canopen.sdo.main_idx",
        "canopen.sdo.sub_idx",    "canopen.sdo.ackseq",     "canopen.sdo.blksize",
        "canopen.sdo.data.bytes", "canopen.sdo.abort_code", NULL,
    };
    g_autoptr(GArray) requests = g_array_new(FALSE, FALSE, sizeof(NtFrame));

    for (guint i = 0; i < rig->wire->len; i++) {
        if (g_array_index(rig->wire, NtFrame, i).flags & NT_FRAME_SENT)
            g_array_append_val(requests, g_array_index(rig->wire, NtFrame, i));
    }
    return dissect((const NtFrame *)requests->data, requests->len, fields);
}

static void add(NtSdoRig *rig, NtSdoFlags flags, const char *hex)
{
    nt_sdo_rig_add(rig, (NtSdoRequest){.address = 0x1A0203, .flags = flags}, hex);
}

TSHARK_TEST(expedited_transfers_and_aborts_are_read_as_we_mean_them)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();

    add(rig, 0, "1122");
    add(rig, 0, NULL);
    nt_sdo_rig_play(rig, ">*; <60 021A 03; >*; +500; >*; .");

    g_autofree char *text = dissect_requests(rig);
    ck_assert_str_eq(text, "ccs=1 n=2 e=1 s=1 main_idx=0x1a02 sub_idx=0x03 bytes=11220000 \n"
                           "ccs=2 main_idx=0x1a02 sub_idx=0x03 \n"
                           "ccs=4 main_idx=0x1a02 sub_idx=0x03 abort_code=0x05040000 \n");
}

TSHARK_TEST(segmented_transfers_are_read_as_we_mean_them)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();

    add(rig, 0, DIGITS);
    add(rig, 0, NULL);
    nt_sdo_rig_play(rig, ">*; <60 021A 03; >*; <20; >*; <30;"
                         ">*; <41 021A 03 09000000; >*; <00 31323334353637; >*; <1B 3839; .");

    g_autofree char *text = dissect_requests(rig);
    ck_assert_str_eq(text, "ccs=1 n=0 e=0 s=1 main_idx=0x1a02 sub_idx=0x03 bytes=09000000 \n"
                           "ccs=0 toggle=0 n=0 c=0 bytes=31323334353637 \n"
                           "ccs=0 toggle=1 n=5 c=1 bytes=38390000000000 \n"
                           "ccs=2 main_idx=0x1a02 sub_idx=0x03 \n"
                           "ccs=3 toggle=0 \n"
                           "ccs=3 toggle=1 \n");
}

/* Wireshark 4.0 shows bit 2 as "CRC support", yet skips a first request in which it is set. */
static void take_crc_bit(NtSdoRig *rig)
{
    NtFrame *first = &g_array_index(rig->wire, NtFrame, 0);

    ck_assert(first->data[0] & 1 << 2);
    first->data[0] ^= 1 << 2;
}

TSHARK_TEST(a_block_read_is_read_as_we_mean_it)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();

    add(rig, NT_SDO_BLOCK, NULL);
    nt_sdo_rig_play(rig, ">*; <C6 021A 03 09000000; >*; <01 31323334353637; <82 3839; >*;"
                         "<D5 C331; >*; .");
    take_crc_bit(rig);

    g_autofree char *text = dissect_requests(rig);
    ck_assert_str_eq(text, "ccs=5 cs=0 crc_support=0 main_idx=0x1a02 sub_idx=0x03 blksize=127 \n"
                           "ccs=5 cs=3 \n"
                           "ccs=5 cs=2 ackseq=2 blksize=127 \n"
                           "ccs=5 cs=1 \n");
}

TSHARK_TEST(a_block_write_is_read_as_we_mean_it)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();

    add(rig, NT_SDO_BLOCK, DIGITS);
    nt_sdo_rig_play(rig, ">*; <A4 021A 03 7F; >*; >*; <A2 02 7F; >*; <A1; .");
    /* The dissector keeps no state, and would take the two segments for commands. */
    g_array_remove_range(rig->wire, 2, 2);
    take_crc_bit(rig);

    g_autofree char *text = dissect_requests(rig);
    ck_assert_str_eq(text,
                     "ccs=6 cs=0 crc_support=0 s=1 main_idx=0x1a02 sub_idx=0x03 bytes=09000000 \n"
                     "ccs=6 cs=1 n=5 bytes=c331 \n");
}

TSHARK_TEST(nmt_sync_and_guarding_are_read_as_we_mean_them)
{
    static const char *const fields[] = {"_ws.col.Info", NULL};
    const NtFrame frames[] = {
        nt_nmt_frame_new(NT_NMT_ALL_NODES, NT_NMT_START),
        nt_nmt_frame_new(2, NT_NMT_STOP),
        nt_nmt_frame_new(3, NT_NMT_ENTER_PRE_OPERATIONAL),
        nt_nmt_frame_new(4, NT_NMT_RESET_NODE),
        nt_nmt_frame_new(127, NT_NMT_RESET_COMMUNICATION),
        nt_sync_frame_new(),
        nt_guard_request_new(5),
    };

    g_autofree char *text = dissect(frames, G_N_ELEMENTS(frames), fields);
    /* Remote frames do not reach the CANopen dissector. */
    ck_assert_str_eq(text, "Info=NMT: Start remote node [All] \n"
                           "Info=NMT: Stop remote node [0x2] \n"
                           "Info=NMT: Enter pre-operational state [0x3] \n"
                           "Info=NMT: Reset node [0x4] \n"
                           "Info=NMT: Reset communication [0x7f] \n"
                           "Info=SYNC \n"
                           "Info=ID: 1797 (0x705), Length: 1(Remote Transmission Request) \n");
}

/* Runs a service for so many frames at most. Fastscan meets a device whose highest bit is 1. */
static void add_lss(GArray *frames, NtLssRequest request, guint max_frames)
{
    NtFrameSink sink = nt_script_sink(frames);
    NtLssMaster master = {0};
    guint first = frames->len;

    nt_lss_master_start(&master, &request);
    for (gint64 now_us = 0; frames->len - first < max_frames; now_us += G_TIME_SPAN_SECOND) {
        nt_lss_master_advance(&master, now_us, &sink);
        if (!master.busy)
            return;

        NtFrame echo = g_array_index(frames, NtFrame, frames->len - 1);
        NtFrame answer = nt_lss_frame_new(NT_LSS_REPLY_ID, echo.data[0], 0);
        echo.flags |= NT_FRAME_SENT;
        nt_lss_master_receive(&master, &echo);
        if (request.service == NT_LSS_FASTSCAN && (now_us == 0 || echo.data[4] != 0))
            answer.data[0] = NT_LSS_CS_IDENTIFIED;
        nt_lss_master_receive(&master, &answer);
    }
}

TSHARK_TEST(lss_requests_are_read_as_we_mean_them)
{
    static const char *const fields[] = {
        "canopen.lss.cs",
        "canopen.lss.switch.mode",
        "canopen.lss.nid",
        "canopen.lss.bt.tbl_selector",
        "canopen.lss.bt.tbl_index",
        "canopen.lss.abt_delay",
        "canopen.lss.addr.vendor",
        "canopen.lss.addr.product",
        "canopen.lss.addr.revision",
        "canopen.lss.addr.serial",
        "canopen.lss.addr.revision_low",
        "canopen.lss.addr.revision_high",
        "canopen.lss.addr.serial_low",
        "canopen.lss.addr.serial_high",
        "canopen.lss.fastscan.id",
        "canopen.lss.fastscan.check",
        "canopen.lss.fastscan.sub",
        "canopen.lss.fastscan.next",
        NULL,
    };
    const NtLssAddress address = {{0x55, 0xAA031701, 0x10100, 7}};
    const NtLssRequest requests[] = {
        {.service = NT_LSS_SWITCH_GLOBAL, .number = NT_LSS_CONFIGURATION},
        {.service = NT_LSS_SWITCH_SELECTIVE, .address = address},
        {.service = NT_LSS_CONFIGURE_NODE_ID, .number = 80},
        {.service = NT_LSS_CONFIGURE_BIT_TIMING, .number = 3},
        {.service = NT_LSS_ACTIVATE_BIT_TIMING, .number = 5000},
        {.service = NT_LSS_STORE},
        {.service = NT_LSS_INQUIRE_ADDRESS},
        {.service = NT_LSS_INQUIRE_NODE_ID},
        {.service = NT_LSS_IDENTIFY, .address = address, .highest = {{0, 0, 0x20000, 9}}},
        {.service = NT_LSS_IDENTIFY_UNCONFIGURED},
    };
    g_autoptr(GArray) frames = g_array_new(FALSE, FALSE, sizeof(NtFrame));

    for (gsize i = 0; i < G_N_ELEMENTS(requests); i++)
        add_lss(frames, requests[i], G_MAXUINT);
    add_lss(frames, (NtLssRequest){.service = NT_LSS_FASTSCAN}, 4);
    add_lss(frames, (NtLssRequest){.service = NT_LSS_FASTSCAN, .address = address, .number = 32},
            2);

    g_autofree char *text = dissect((const NtFrame *)frames->data, frames->len, fields);
    nt_assert_contains(text, "cs=0x04 mode=0x01 \n"
                             "cs=0x40 vendor=0x00000055 \ncs=0x41 product=0xaa031701 \n"
                             "cs=0x42 revision=0x00010100 \ncs=0x43 serial=0x00000007 \n"
                             "cs=0x11 nid=0x50 \n"
                             "cs=0x13 tbl_selector=0x00 tbl_index=0x03 \n"
                             "cs=0x15 abt_delay=5000 \n"
                             "cs=0x17 \n"
                             "cs=0x5a \ncs=0x5b \ncs=0x5c \ncs=0x5d \ncs=0x5e \n"
                             "cs=0x46 vendor=0x00000055 \ncs=0x47 product=0xaa031701 \n"
                             "cs=0x48 revision_low=0x00010100 \ncs=0x49 revision_high=0x00020000 \n"
                             "cs=0x4a serial_low=0x00000007 \ncs=0x4b serial_high=0x00000009 \n"
                             "cs=0x4c \n"
                             "cs=0x51 id=0x00000000 check=0x80 sub=0x00 next=0x00 \n"
                             "cs=0x51 id=0x00000000 check=0x1f sub=0x00 next=0x00 \n"
                             "cs=0x51 id=0x80000000 check=0x1f sub=0x00 next=0x00 \n"
                             "cs=0x51 id=0x80000000 check=0x1e sub=0x00 next=0x00 \n");
    nt_assert_contains(text, "cs=0x51 id=0x00000055 check=0x00 sub=0x00 next=0x01 \n");
}
