/* Frames as in CiA 301, section 7.2.4. The CRC of "123456789" is the standard's own check value. */
#include "sim/rig.h"

#define WRITE_DIGITS "605#21.0520.00.09000000 605#00.31323334353637 605#1B.38390000000000"

static const struct {
    const char *requests;
    const char *replies;
} dialogues[] = {
    /* Expedited uploads of 4, 2 and 1 bytes. */
    {"605#40.0010.00.00000000", "585#43.0010.00.91010F00"},
    {"605#40.0020.00.00000000", "585#4B.0020.00.34120000"},
    {"605#40.0160.00.00000000", "585#4F.0160.00.07000000"},
    /* Expedited downloads, with a size and without. */
    {"605#2B.0020.00.CDAB0000 605#40.0020.00.00000000",
     "585#60.0020.00.00000000 585#4B.0020.00.CDAB0000"},
    {"605#22.0020.00.CDABFFFF 605#40.0020.00.00000000",
     "585#60.0020.00.00000000 585#4B.0020.00.CDAB0000"},
    /* A segmented upload, and one of nothing. */
    {"605#40.0810.00.00000000 605#60.00000000000000 605#70.00000000000000",
     "585#41.0810.00.0B000000 585#00.54657374206465 585#17.76696365000000"},
    {"605#40.0520.00.00000000 605#60.00000000000000",
     "585#41.0520.00.00000000 585#0F.00000000000000"},
    /* Segmented downloads, with a size and without. */
    {WRITE_DIGITS, "585#60.0520.00.00000000 585#20.00000000000000 585#30.00000000000000"},
    {"605#20.0020.00.00000000 605#0B.78560000000000 605#40.0020.00.00000000",
     "585#60.0020.00.00000000 585#20.00000000000000 585#4B.0020.00.78560000"},
    /* A new request replaces an unfinished transfer. */
    {"605#40.0810.00.00000000 605#40.0160.00.00000000",
     "585#41.0810.00.0B000000 585#4F.0160.00.07000000"},
    /* A small value leaves block mode if the client allows it. */
    {"605#A4.0020.00.7F040000", "585#4B.0020.00.34120000"},
    /* Another node's request, a short frame and an abort have no reply. */
    {"606#40.0010.00.00000000 605#40.0010.00 605#80.0010.00.00000405", ""},
};

NT_TEST_EACH(a_transfer_has_the_frames_of_the_standard, dialogues)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_assert_frames(nt_sim_rig_send(rig, dialogues[_i].requests), dialogues[_i].replies);
}

static const struct {
    const char *before;
    const char *request;
    const char *abort;
} refusals[] = {
    {"", "605#40.FF5F.00.00000000", "585#80.FF5F.00.00000206"}, /* no object */
    {"", "605#40.1810.02.00000000", "585#80.1810.02.11000906"}, /* no sub-index */
    {"", "605#2F.0020.01.00000000", "585#80.0020.01.11000906"},
    {"", "605#40.0620.00.00000000", "585#80.0620.00.01000106"}, /* write-only */
    {"", "605#23.0010.00.00000000", "585#80.0010.00.02000106"}, /* read-only */
    {"", "605#21.0810.00.09000000", "585#80.0810.00.02000106"},
    {"", "605#C6.0810.00.09000000", "585#80.0810.00.02000106"},
    {"", "605#23.0020.00.00000000", "585#80.0020.00.12000706"}, /* too long */
    {"", "605#21.0420.00.09000000", "585#80.0420.00.12000706"},
    {"605#20.0020.00.00000000", "605#00.01020304050607", "585#80.0020.00.12000706"},
    {"", "605#2F.0020.00.00000000", "585#80.0020.00.13000706"}, /* too short */
    {"", "605#22.0420.00.00000000", "585#80.0420.00.13000706"},
    {"605#21.0520.00.09000000", "605#01.01020304050607", "585#80.0520.00.13000706"},
    {"", "605#21.0520.00.FFFFFFFF", "585#80.0520.00.05000405"}, /* out of memory */
    {"", "605#2B.0220.00.0B000000", "585#80.0220.00.31000906"}, /* too high */
    {"", "605#2B.0220.00.F5FF0000", "585#80.0220.00.32000906"}, /* too low */
    {"", "605#2F.0320.00.02000000", "585#80.0320.00.30000906"}, /* no boolean */
    {"", "605#E0.0010.00.00000000", "585#80.0010.00.01000405"}, /* unknown command */
    {"", "605#60.00000000000000", "585#80.0000.00.01000405"},
    {"605#40.0810.00.00000000", "605#00.00000000000000", "585#80.0810.00.01000405"},
    {"605#40.0810.00.00000000 605#80.0810.00.00000008", "605#60.00000000000000",
     "585#80.0000.00.01000405"},
    {"605#40.0810.00.00000000", "605#70.00000000000000", "585#80.0810.00.00000305"}, /* toggle */
    {"605#21.0520.00.09000000", "605#10.01020304050607", "585#80.0520.00.00000305"},
    {"", "605#A4.0810.00.00000000", "585#80.0810.00.02000405"}, /* block size */
    {"", "605#A4.0810.00.80000000", "585#80.0810.00.02000405"},
    {"605#C6.0520.00.09000000", "605#00.01020304050607", "585#80.0520.00.03000405"}, /* sequence */
    {"605#A4.0810.00.7F000000 605#A3.00000000000000", "605#A2.037F.0000000000",
     "585#80.0810.00.03000405"},
    {"605#C6.0520.00.09000000 605#01.31323334353637 605#82.38390000000000",
     "605#D5.C431.0000000000", "585#80.0520.00.04000405"}, /* CRC */
};

NT_TEST_EACH(a_wrong_request_gets_the_abort_of_the_standard, refusals)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_sim_rig_send(rig, refusals[_i].before);
    nt_assert_frames(nt_sim_rig_send(rig, refusals[_i].request), refusals[_i].abort);
    ck_assert_uint_eq(nt_sim_device_count_aborts(rig->device), 1);
    nt_assert_frames(nt_sim_rig_wait(rig, 5000), "");
}

static void assert_domain(NtSimRig *rig, const char *expected)
{
    g_autoptr(NtValue) value = nt_sim_device_peek(rig->device, 0x200500);
    gsize size = 0;
    const guint8 *data = nt_value_get_data(value, &size);

    ck_assert_uint_eq(size, strlen(expected));
    ck_assert_mem_eq(data, expected, size);
}

NT_TEST(a_block_download_is_checked_by_its_crc)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_assert_frames(nt_sim_rig_send(rig, "605#C6.0520.00.09000000"), "585#A4.0520.00.7F000000");
    nt_assert_frames(nt_sim_rig_send(rig, "605#01.31323334353637 605#82.38390000000000"),
                     "585#A2.027F.0000000000");
    nt_assert_frames(nt_sim_rig_send(rig, "605#D5.C331.0000000000"), "585#A1.00000000000000");
    assert_domain(rig, "123456789");
}

NT_TEST(a_block_download_is_asked_for_again_from_the_missing_segment)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_sim_rig_send(rig, "605#C0.0520.00.00000000");
    nt_assert_frames(nt_sim_rig_send(rig, "605#01.61616161616161 605#83.63000000000000"),
                     "585#A2.017F.0000000000");
    nt_assert_frames(nt_sim_rig_send(rig, "605#01.62626262626262 605#82.63000000000000"),
                     "585#A2.027F.0000000000");
    nt_assert_frames(nt_sim_rig_send(rig, "605#D9.0000.0000000000"), "585#A1.00000000000000");
    assert_domain(rig, "aaaaaaabbbbbbbc");
}

NT_TEST(a_full_block_is_acknowledged_after_its_127th_segment)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_sim_rig_send(rig, "605#C0.0520.00.00000000");
    for (guint sequence = 1; sequence <= 127; sequence++) {
        g_autofree char *segment = g_strdup_printf("605#%02X.78787878787878", sequence);
        nt_assert_frames(nt_sim_rig_send(rig, segment),
                         sequence < 127 ? "" : "585#A2.7F7F.0000000000");
    }
    nt_sim_rig_send(rig, "605#81.78787878787878 605#C1.00000000000000");

    g_autofree char *expected = g_strnfill(128 * 7, 'x');
    assert_domain(rig, expected);
}

NT_TEST(a_block_upload_resends_what_was_not_acknowledged)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_sim_rig_send(rig, WRITE_DIGITS);
    nt_assert_frames(nt_sim_rig_send(rig, "605#A4.0520.00.01000000"), "585#C6.0520.00.09000000");
    nt_assert_frames(nt_sim_rig_send(rig, "605#A3.00000000000000"), "585#01.31323334353637");
    nt_assert_frames(nt_sim_rig_send(rig, "605#A2.007F.0000000000"),
                     "585#01.31323334353637 585#82.38390000000000");
    nt_assert_frames(nt_sim_rig_send(rig, "605#A2.017F.0000000000"), "585#81.38390000000000");
    nt_assert_frames(nt_sim_rig_send(rig, "605#A2.017F.0000000000"), "585#D5.C331.0000000000");
    nt_assert_frames(nt_sim_rig_send(rig, "605#A1.00000000000000"), "");
    nt_assert_frames(nt_sim_rig_wait(rig, 5000), "");
}

NT_TEST(a_block_upload_of_nothing_has_one_empty_segment)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_assert_frames(
        nt_sim_rig_send(rig,
                        "605#A0.0520.00.7F000000 605#A3.00000000000000 605#A2.017F.0000000000"),
        "585#C2.0520.00.00000000 585#81.00000000000000 585#DD.0000.0000000000");
}

NT_TEST(an_unfinished_transfer_is_aborted_after_a_second_and_changes_nothing)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_sim_rig_send(rig, "605#21.0420.00.08000000 605#00.FFFFFFFFFFFFFF");
    nt_assert_frames(nt_sim_rig_wait(rig, 999), "");
    nt_assert_frames(nt_sim_rig_wait(rig, 1), "585#80.0420.00.00000405");

    g_autoptr(NtValue) value = nt_sim_device_peek(rig->device, 0x200400);
    ck_assert_int_eq(nt_value_get_int(value), 0x0807060504030201);
}

NT_TEST(what_the_file_leaves_out_is_filled_in)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    ck_assert_int_eq(nt_sim_rig_read(rig, 0x101800), 4);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x101801), 0x1234);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x101804), 100005);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x101001), 1);
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x640100), 1000);
}

static const struct {
    NtSimWriteFate fate;
    const char *reply;
    gint64 value;
} fates[] = {
    {NT_SIM_WRITE_NORMALLY, "585#60.0160.00.00000000", 9},
    {NT_SIM_WRITE_REFUSE, "585#80.0160.00.20000008", 7},
    {NT_SIM_WRITE_DROP_REPLY, "", 9},
    {NT_SIM_WRITE_DROP_REQUEST, "", 7},
};

static NtSimWriteFate decide(NtAddress address, const NtValue *value, gpointer fate)
{
    ck_assert_uint_eq(address, 0x600100);
    ck_assert_int_eq(nt_value_get_int(value), 9);
    return GPOINTER_TO_INT(fate);
}

NT_TEST_EACH(a_hook_decides_the_fate_of_a_write, fates)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new_generic();

    nt_sim_device_set_write_hook(rig->device, decide, GINT_TO_POINTER(fates[_i].fate));
    nt_assert_frames(nt_sim_rig_send(rig, "605#2F.0160.00.09000000"), fates[_i].reply);
    nt_assert_frames(nt_sim_rig_wait(rig, 5000), "");
    ck_assert_int_eq(nt_sim_rig_read(rig, 0x600100), fates[_i].value);
}
