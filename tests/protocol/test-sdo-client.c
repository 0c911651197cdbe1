/* Single transfers. The frames are laid out by CiA 301, whose CRC of "123456789" is 31C3h. */
#include "core/base/error.h"
#include "protocol/sdo-rig.h"
#include "support/test.h"

#define OBJECT 0x200001
#define DIGITS "313233343536373839"

#define READ ">40 0020 01;"
#define BLOCK_READ ">A4 0020 01 7F;"
#define BLOCK_READ_STARTED BLOCK_READ "<C6 0020 01 09000000; >A3;"
#define BLOCK_WRITE ">C6 0020 01 09000000;"
#define DIGITS_BLOCK ">01 31323334353637; >82 3839;"

typedef struct {
    gsize size;
    NtSdoFlags flags;
    const char *script;
    const char *data;
} Dialogue;

static NtSdoJob *read_by(NtSdoRig *rig, const Dialogue *dialogue)
{
    NtSdoJob *job = nt_sdo_rig_add(
        rig, (NtSdoRequest){.address = OBJECT, .size = dialogue->size, .flags = dialogue->flags},
        NULL);

    nt_sdo_rig_play(rig, dialogue->script);
    nt_sdo_rig_play(rig, ".");
    return job;
}

static NtSdoJob *write_by(NtSdoRig *rig, const Dialogue *dialogue)
{
    NtSdoJob *job = nt_sdo_rig_add(rig, (NtSdoRequest){.address = OBJECT, .flags = dialogue->flags},
                                   dialogue->data);

    nt_sdo_rig_play(rig, dialogue->script);
    nt_sdo_rig_play(rig, ".");
    return job;
}

static void check_read(const Dialogue *dialogue)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();
    nt_sdo_rig_assert_read(rig, read_by(rig, dialogue), dialogue->data);
}

static void check_write(const Dialogue *dialogue)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();
    nt_sdo_rig_assert_written(rig, write_by(rig, dialogue));
}

static const Dialogue reads[] = {
    {0, 0, READ "<4F 0020 01 11000000", "11"},
    {0, 0, READ "<4B 0020 01 11220000", "1122"},
    {0, 0, READ "<47 0020 01 11223300", "112233"},
    {4, 0, READ "<43 0020 01 11223344", "11223344"},
    {0, 0, READ "<41 0020 01 09000000; >60; <00 31323334353637; >70; <1B 38390000000000", DIGITS},
    {0, 0, READ "<41 0020 01 00000000; >60; <0F 00000000000000", ""},
    {0, NT_SDO_BLOCK,
     BLOCK_READ_STARTED "<01 31323334353637; <82 38390000000000; >A2 02 7F; <D5 C331 0000000000;"
                        ">A1",
     DIGITS},
    {0, NT_SDO_BLOCK,
     BLOCK_READ
     "<C6 0020 01 00000000; >A3; <81 00000000000000; >A2 01 7F; <DD 0000 0000000000; >A1",
     ""},
};

NT_TEST_EACH(an_object_is_read_in_each_mode, reads)
{
    check_read(&reads[_i]);
}

static const Dialogue writes[] = {
    {0, 0, ">2F 0020 01 11; <60 0020 01 00000000", "11"},
    {0, 0, ">2B 0020 01 1122; <60 0020 01 00000000", "1122"},
    {0, 0, ">27 0020 01 112233; <60 0020 01 00000000", "112233"},
    {0, 0, ">23 0020 01 11223344; <60 0020 01 00000000", "11223344"},
    {0, 0, ">21 0020 01 09; <60 0020 01 00000000; >00 31323334353637; <20; >1B 3839; <30", DIGITS},
    {0, 0, ">21 0020 01 07; <60 0020 01 00000000; >01 31323334353637; <20", "31323334353637"},
    {0, 0, ">21 0020 01 00; <60 0020 01 00000000; >0F; <20", ""},
    {0, NT_SDO_BLOCK, BLOCK_WRITE "<A4 0020 01 7F;" DIGITS_BLOCK "<A2 02 7F; >D5 C331; <A1",
     DIGITS},
    {0, NT_SDO_BLOCK,
     BLOCK_WRITE "<A4 0020 01 01; >01 31323334353637; .; <A2 01 05; >81 3839; <A2 01 05;"
                 ">D5 C331; <A1",
     DIGITS},
    {0, NT_SDO_BLOCK, ">C6 0020 01 00; <A4 0020 01 7F; >81; <A2 01 7F; >DD 0000; <A1", ""},
};

NT_TEST_EACH(an_object_is_written_in_each_mode, writes)
{
    check_write(&writes[_i]);
}

static const Dialogue sizeless[] = {
    {2, 0, READ "<42 0020 01 1122AAAA", "1122"},
    {0, 0, READ "<42 0020 01 11223344", "11223344"},
    {0, 0, READ "<40 0020 01 FFFFFFFF; >60; <00 31323334353637; >70; <1B 38390000000000", DIGITS},
    {8, 0, READ "<40 0020 01 00000000; >60; <00 31323334353637; >70; <11 38AAAAAAAAAAAA",
     "3132333435363738"},
};

NT_TEST_EACH(a_reply_without_a_size_has_the_eds_width_or_runs_to_its_last_segment, sizeless)
{
    check_read(&sizeless[_i]);
}

static const Dialogue padded[] = {
    {1, 0, READ "<43 0020 01 FEAABBCC", "FE"},
    {1, 0, READ "<4B 0020 01 FEAA0000", "FE"},
    {0, 0, READ "<41 0020 01 09000000; >60; <00 31323334353637; >70; <11 3839AAAAAAAAAA", DIGITS},
};

NT_TEST_EACH(rubbish_after_the_value_is_cut_off, padded)
{
    check_read(&padded[_i]);
}

NT_TEST(a_narrower_reply_than_the_eds_says_keeps_its_width)
{
    check_read(&(Dialogue){4, 0, READ "<4B 0020 01 1122AAAA", "1122"});
}

NT_TEST(bytes_after_a_nul_are_never_trimmed)
{
    check_read(
        &(Dialogue){0, 0, READ "<41 0020 01 06000000; >60; <03 4100FFFE0000 00", "4100FFFE0000"});
}

static const Dialogue short_frames[] = {
    {0, 0, READ "<4F 0020 01 11", "11"},
    {1, 0, READ "<43 0020 01 11", "11"},
    {0, 0, READ "<42 0020 01 11", "11"},
    {0, 0, READ "<41 0020 01 09000000; >60; <00 31323334353637; >70; <1B 3839", DIGITS},
};

NT_TEST_EACH(a_short_frame_is_taken_if_the_needed_bytes_are_there, short_frames)
{
    check_read(&short_frames[_i]);
}

static const Dialogue strangers[] = {
    {0, 0, READ "<4F 0020 02 99000000; <4F 0120 01 99000000; <4F 0020 01 11000000", "11"},
    {0, 0, READ "<80 0020 02 00000206; <60 0020 01 00000000; <4F 0020 01 11000000", "11"},
    {0, 0, READ "<; <4F 0020; <00 31323334353637; <4F 0020 01 11000000", "11"},
};

NT_TEST_EACH(a_reply_for_another_object_or_request_is_ignored, strangers)
{
    check_read(&strangers[_i]);
}

static const Dialogue faulty_reads[] = {
    /* The needed bytes are missing. */
    {2, 0, READ "<4B 0020 01 11; >80 0020 01 13000706", NULL},
    {0, 0, READ "<42 0020 01; >80 0020 01 13000706", NULL},
    {0, 0, READ "<41 0020 01 09000000; >60; <00 3132; >80 0020 01 10000706", NULL},
    /* The toggle bit, an empty segment, and less or more than was announced. */
    {0, 0, READ "<41 0020 01 09000000; >60; <10 31323334353637; >80 0020 01 00000305", NULL},
    {0, 0, READ "<40 0020 01 00000000; >60; <0E 00000000000000; >80 0020 01 10000706", NULL},
    {0, 0, READ "<41 0020 01 09000000; >60; <01 31323334353637; >80 0020 01 10000706", NULL},
    {0, 0,
     READ "<41 0020 01 05000000; >60; <00 31323334353637; >70; <10 31323334353637;"
          ">80 0020 01 10000706",
     NULL},
    /* The checksum. */
    {0, NT_SDO_BLOCK,
     BLOCK_READ_STARTED "<01 31323334353637; <82 38390000000000; >A2 02 7F; <D5 C332 0000000000;"
                        ">80 0020 01 04000405",
     NULL},
};

NT_TEST_EACH(a_faulty_reply_aborts_the_read, faulty_reads)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();
    nt_sdo_rig_assert_failed(rig, read_by(rig, &faulty_reads[_i]), NT_ERROR, NT_ERROR_PROTOCOL);
}

static const Dialogue faulty_writes[] = {
    {0, 0, ">21 0020 01 09; <60 0020 01; >00 31323334353637; <30; >80 0020 01 00000305", DIGITS},
    {0, NT_SDO_BLOCK, BLOCK_WRITE "<A4 0020 01 00; >80 0020 01 02000405", DIGITS},
    {0, NT_SDO_BLOCK, BLOCK_WRITE "<A4 0020 01 80; >80 0020 01 02000405", DIGITS},
    {0, NT_SDO_BLOCK, BLOCK_WRITE "<A4 0020 01 7F;" DIGITS_BLOCK "<A2 03 7F; >80 0020 01 03000405",
     DIGITS},
};

NT_TEST_EACH(a_faulty_reply_aborts_the_write, faulty_writes)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();
    nt_sdo_rig_assert_failed(rig, write_by(rig, &faulty_writes[_i]), NT_ERROR, NT_ERROR_PROTOCOL);
}

static const Dialogue oversized[] = {
    {0, 0, READ "<41 0020 01 09000000; >80 0020 01 05000405", NULL},
    {0, 0,
     READ "<40 0020 01 00000000; >60; <00 31323334353637; >70; <10 31323334353637;"
          ">80 0020 01 05000405",
     NULL},
    {0, NT_SDO_BLOCK,
     BLOCK_READ "<C4 0020 01 00000000; >A3; <01 31323334353637; <02 31323334353637;"
                ">80 0020 01 05000405",
     NULL},
};

NT_TEST_EACH(a_read_past_its_limit_is_aborted, oversized)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();
    NtSdoJob *job = nt_sdo_rig_add(
        rig, (NtSdoRequest){.address = OBJECT, .max_size = 8, .flags = oversized[_i].flags}, NULL);

    nt_sdo_rig_play(rig, oversized[_i].script);
    nt_sdo_rig_assert_failed(rig, job, NT_ERROR, NT_ERROR_TOO_LARGE);
    nt_assert_contains(job->error->message, "8 bytes");
}

NT_TEST(the_default_limit_is_16_mib)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();
    NtSdoJob *job = read_by(rig, &(Dialogue){.script = READ "<41 0020 01 01000001;"
                                                            ">80 0020 01 05000405"});

    nt_sdo_rig_assert_failed(rig, job, NT_ERROR, NT_ERROR_TOO_LARGE);
    nt_assert_contains(job->error->message, "16.0");
}

NT_TEST(a_refusal_names_the_object_the_cause_and_the_remedy)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();
    NtSdoJob *job = write_by(rig, &(Dialogue){0, 0, ">2F 0020 01 11; <80 0020 01 22000008", "11"});

    nt_sdo_rig_assert_failed(rig, job, NT_SDO_ABORT, 0x08000022);
    nt_assert_contains(job->error->message, "Node 1 refused to write 2000:01");
    nt_assert_contains(job->error->message, "present state");
    nt_assert_contains(job->error->message, "pre-operational");
}

NT_TEST(a_makers_own_abort_code_is_kept_even_in_mid_transfer_and_without_an_address)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();
    NtSdoJob *job =
        read_by(rig, &(Dialogue){.script = READ "<41 0020 01 09000000; >60; <80 0000 00 EFBEADDE"});

    nt_sdo_rig_assert_failed(rig, job, NT_SDO_ABORT, (int)0xDEADBEEF);
    nt_assert_contains(job->error->message, "DEADBEEFh");
    nt_assert_contains(job->error->message, "manual");
}

NT_TEST(a_node_that_refuses_a_probe_is_told_from_one_that_is_not_there)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();
    NtSdoJob *refused =
        read_by(rig, &(Dialogue){0, NT_SDO_PROBE, READ "<80 0020 01 00000206", NULL});
    NtSdoJob *silent = read_by(rig, &(Dialogue){0, NT_SDO_PROBE, READ "+500", NULL});

    nt_sdo_rig_assert_failed(rig, refused, NT_SDO_ABORT, NT_SDO_ABORT_NO_OBJECT);
    nt_sdo_rig_assert_failed(rig, silent, NT_ERROR, NT_ERROR_TIMEOUT);
}

static const Dialogue partial_writes[] = {
    {0, NT_SDO_BLOCK,
     BLOCK_WRITE "<A4 0020 01 7F;" DIGITS_BLOCK "<A2 01 7F; >81 3839; <A2 01 7F; >D5 C331; <A1",
     DIGITS},
    {0, NT_SDO_BLOCK,
     BLOCK_WRITE "<A4 0020 01 7F;" DIGITS_BLOCK "<A2 00 7F;" DIGITS_BLOCK
                 "<A2 02 7F; >D5 C331; <A1",
     DIGITS},
};

NT_TEST_EACH(a_block_acknowledged_in_part_is_resent_from_the_first_missing_segment, partial_writes)
{
    check_write(&partial_writes[_i]);
}

static const Dialogue partial_reads[] = {
    {0, NT_SDO_BLOCK,
     BLOCK_READ_STARTED "<82 38390000000000; >A2 00 7F; <01 31323334353637; <82 38390000000000;"
                        ">A2 02 7F; <D5 C331; >A1",
     DIGITS},
    {0, NT_SDO_BLOCK,
     BLOCK_READ_STARTED "<01 31323334353637; +499; .; +1; >A2 01 7F; <81 3839; >A2 01 7F;"
                        "<D5 C331; >A1",
     DIGITS},
    {0, NT_SDO_BLOCK,
     BLOCK_READ_STARTED
     "<01 31323334353637; <01 31323334353637; <82 3839; >A2 02 7F; <D5 C331; >A1",
     DIGITS},
};

NT_TEST_EACH(a_lost_or_repeated_segment_of_a_block_does_not_spoil_the_read, partial_reads)
{
    check_read(&partial_reads[_i]);
}

NT_TEST(a_node_that_never_takes_a_segment_is_given_up)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();
    NtSdoJob *job =
        nt_sdo_rig_add(rig, (NtSdoRequest){.address = OBJECT, .flags = NT_SDO_BLOCK}, DIGITS);

    nt_sdo_rig_play(rig, BLOCK_WRITE "<A4 0020 01 7F");
    for (int i = 0; i < 9; i++)
        nt_sdo_rig_play(rig, DIGITS_BLOCK "<A2 00 7F");
    nt_sdo_rig_play(rig, ">80 0020 01 03000405; .");
    nt_sdo_rig_assert_failed(rig, job, NT_ERROR, NT_ERROR_PROTOCOL);
}

NT_TEST(an_abort_in_mid_block_stops_the_segments)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();
    g_autofree char *zeros = g_strnfill(2 * 700, '0');
    NtSdoJob *job =
        nt_sdo_rig_add(rig, (NtSdoRequest){.address = OBJECT, .flags = NT_SDO_BLOCK}, zeros);

    nt_sdo_rig_play(rig, ">C6 0020 01 BC02; <A4 0020 01 7F; >01; <80 0020 01 05000405;"
                         ">02; >03; >04; >05; .");
    nt_sdo_rig_assert_failed(rig, job, NT_SDO_ABORT, NT_SDO_ABORT_OUT_OF_MEMORY);
}

NT_TEST(no_checksum_is_used_with_a_node_that_has_none)
{
    check_write(&(Dialogue){0, NT_SDO_BLOCK,
                            BLOCK_WRITE "<A0 0020 01 7F;" DIGITS_BLOCK "<A2 02 7F; >D5 0000; <A1",
                            DIGITS});
    check_read(&(Dialogue){0, NT_SDO_BLOCK,
                           BLOCK_READ "<C2 0020 01 09000000; >A3; <01 31323334353637; <82 3839;"
                                      ">A2 02 7F; <D5 AAAA; >A1",
                           DIGITS});
}

static const Dialogue no_block_mode[] = {
    {0, NT_SDO_BLOCK, BLOCK_READ "<80 0020 01 01000405;" READ "<4F 0020 01 11", "11"},
    {0, NT_SDO_BLOCK, BLOCK_READ "<80 0000 00 01000405;" READ "<4F 0020 01 11", "11"},
    {0, NT_SDO_BLOCK, BLOCK_READ "<80 0020 01 00000106;" READ "<4F 0020 01 11", "11"},
    {0, NT_SDO_BLOCK, BLOCK_READ "<4F 0020 01 11", "11"},
};

NT_TEST_EACH(a_read_falls_back_where_block_mode_is_refused, no_block_mode)
{
    check_read(&no_block_mode[_i]);
}

NT_TEST(a_write_falls_back_to_segments_where_block_mode_is_refused)
{
    check_write(&(Dialogue){0, NT_SDO_BLOCK,
                            BLOCK_WRITE "<80 0020 01 01000405; >21 0020 01 09; <60 0020 01;"
                                        ">00 31323334353637; <20; >1B 3839; <30",
                            DIGITS});
}

NT_TEST(a_block_write_that_is_refused_at_its_end_is_not_made_again)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();
    NtSdoJob *job =
        write_by(rig, &(Dialogue){0, NT_SDO_BLOCK,
                                  BLOCK_WRITE "<A4 0020 01 7F;" DIGITS_BLOCK "<A2 02 7F; >D5 C331;"
                                              "<80 0020 01 20000008; +2000",
                                  DIGITS});

    nt_sdo_rig_assert_failed(rig, job, NT_SDO_ABORT, NT_SDO_ABORT_CANNOT_STORE);
}
