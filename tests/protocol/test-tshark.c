/* Has Wireshark's CANopen dissector read the frames that we produce. */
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
