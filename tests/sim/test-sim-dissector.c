/* Has Wireshark's CANopen dissector read what the server sends. */
#include "sim/rig.h"

static const char *tshark_obstacle(void)
{
    g_autofree char *path = g_find_program_in_path("tshark");

    return path == NULL ? "tshark is not installed" : NULL;
}

static const char *write_log(const NtSimRig *rig)
{
    g_autoptr(GString) log = g_string_new(NULL);

    for (guint i = 0; i < rig->traffic->len; i++) {
        const NtFrame *frame = &g_array_index(rig->traffic, NtFrame, i);
        if (frame->flags & NT_FRAME_SENT)
            continue;

        g_string_append_printf(log, "(%u.000000) can0 %03X#", i, frame->id);
        for (guint byte = 0; byte < frame->length; byte++)
            g_string_append_printf(log, "%02X", frame->data[byte]);
        g_string_append_c(log, '\n');
    }
    return nt_test_write_file("server.log", log->str);
}

/* A line for each of the device's frames, with the fields separated by commas. */
static void assert_dissected(const NtSimRig *rig, const char *fields, const char *expected)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_auto(GStrv) names = g_strsplit(fields, ",", -1);

    g_strv_builder_add_many(builder, "tshark", "-n", "-r", write_log(rig), "-d",
                            "can.subdissector,canopen", "-Y", "!_ws.malformed", "-T", "fields",
                            "-E", "separator=,", NULL);
    for (guint i = 0; names[i] != NULL; i++) {
        g_autofree char *option = g_strconcat("-ecanopen.", names[i], NULL);
        g_strv_builder_add(builder, option);
    }

    g_auto(GStrv) argv = g_strv_builder_end(builder);
    g_auto(NtTestRun) run = nt_test_run((const char *const *)argv);
    ck_assert_msg(run.status == 0, "%s", run.err);
    ck_assert_str_eq(run.out, expected);
}

NT_TEST_FULL(tshark_reads_expedited_and_segmented_replies, 1, tshark_obstacle)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    g_array_set_size(rig->traffic, 0);
    nt_sim_rig_read(rig, 0x200000);
    nt_sim_rig_write(rig, 0x101602, 0);
    nt_sim_rig_try_write(rig, 0x200200, 11);
    nt_sim_rig_send(rig, "605#40.0810.00.00000000 605#60.00000000000000 605#70.00000000000000");
    assert_dissected(rig,
                     "sdo.scs,sdo.main_idx,sdo.sub_idx,sdo.e,sdo.n,sdo.toggle,sdo.c,"
                     "sdo.data.bytes,sdo.abort_code",
                     "2,0x2000,0x00,1,2,,,34120000,\n"
                     "3,0x1016,0x02,,,,,,\n"
                     "4,0x2002,0x00,,,,,,0x06090031\n"
                     "2,0x1008,0x00,0,0,,,0b000000,\n"
                     "0,,,,0,0,0,54657374206465,\n"
                     "0,,,,3,1,1,76696365000000,\n");
}

NT_TEST_FULL(tshark_reads_the_replies_of_block_mode, 1, tshark_obstacle)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    /* Version 4.0 reads no frame that starts a block transfer with a size or a CRC, and it cannot
     * tell a block's segments from commands. */
    nt_sim_rig_send(rig, "605#A4.0420.00.7F000000 605#A3.00000000000000");
    g_array_set_size(rig->traffic, 0);
    nt_sim_rig_send(rig, "605#A2.027F.0000000000 605#A1.00000000000000");
    nt_sim_rig_send(rig, "605#C2.0520.00.09000000 605#01.31323334353637 605#82.38390000000000 "
                         "605#D5.0000.0000000000");
    assert_dissected(rig, "sdo.scs,sdo.ss,sdo.main_idx,sdo.n,sdo.ackseq,sdo.blksize",
                     "6,1,,6,,\n"
                     "5,0,0x2005,,,127\n"
                     "5,2,,,2,127\n"
                     "5,1,,,,\n");
}

NT_TEST_FULL(tshark_reads_boot_up_guarding_pdo_and_emcy, 1, tshark_obstacle)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new("ax031701@127");

    nt_sim_device_set_fault(rig->device, "open-wire", TRUE);
    nt_sim_rig_send(rig, "77F#R");
    nt_sim_rig_wait(rig, 1050);
    nt_sim_rig_send(rig, "000#017F 77F#R");
    assert_dissected(rig,
                     "function_code,node_id,nmt_guard.toggle,nmt_guard.state,em.err_code,"
                     "em.err_reg,em.err_field,pdo.data.bytes",
                     "0x0000000e,0x0000007f,0,0x00,,,,\n"
                     "0x0000000e,0x0000007f,0,0x7f,,,,\n"
                     "0x00000001,0x0000007f,,,0xf001,0x01,0140000000,\n"
                     "0x00000003,0x0000007f,,,,,,00000000\n"
                     "0x0000000e,0x0000007f,1,0x05,,,,\n");
}
