#include "core/protocol/sdo-observer.h"
#include "protocol/frame-script.h"
#include "support/test.h"

#define READ "605#40 0020 01 00000000;"
#define BLOCK_READ "605#A4 0020 01 7F000000; 585#C6 0020 01 09000000; 605#A3;"
#define BLOCK_WRITE "605#C6 0020 01 09000000; 585#A4 0020 01 7F000000;"
#define DIGITS "313233343536373839"

typedef struct {
    const char *frames; /* separated by semicolons; "!" marks one as ours */
    const char *reports;
} Recording;

static void describe(const NtSdoTransfer *transfer, GString *text)
{
    static const char *const modes[] = {"expedited", "segmented", "block"};

    g_string_append_printf(text, "[%s%u " NT_ADDRESS_FORMAT " %s %s ",
                           transfer->ours ? "ours " : "", transfer->node_id,
                           NT_ADDRESS_ARGS(transfer->address), modes[transfer->mode],
                           transfer->is_write ? "write" : "read");
    if (transfer->outcome == NT_SDO_DONE)
        g_string_append(text, nt_script_hex(transfer->data, transfer->size));
    else
        g_string_append_printf(text, "%s %08X",
                               transfer->outcome == NT_SDO_REFUSED ? "refused" : "abandoned",
                               transfer->abort_code);
    g_string_append(text, transfer->truncated ? " truncated]" : "]");
}

static const NtSdoTransfer *feed(NtSdoObserver *observer, const char *text, gint64 time_us)
{
    NtFrame frame = nt_script_frame(text + (text[0] == '!'), time_us);

    frame.flags |= text[0] == '!' ? NT_FRAME_SENT : 0;
    return nt_sdo_observer_receive(observer, &frame);
}

static void check(const Recording *recording)
{
    g_autoptr(NtSdoObserver) observer = nt_sdo_observer_new();
    g_autoptr(GString) reports = g_string_new(NULL);
    g_auto(GStrv) frames = g_strsplit(recording->frames, ";", -1);

    for (gsize i = 0; frames[i] != NULL; i++) {
        const NtSdoTransfer *transfer = feed(observer, g_strstrip(frames[i]), i * NT_MS);
        if (transfer != NULL)
            describe(transfer, reports);
    }
    ck_assert_str_eq(reports->str, recording->reports);
}

static const Recording whole[] = {
    {READ "585#4B 0020 01 1122AAAA", "[5 2000:01 expedited read 1122]"},
    {"!" READ "585#42 0020 01 11223344", "[ours 5 2000:01 expedited read 11223344]"},
    {READ "585#4F 0020 01 11", "[5 2000:01 expedited read 11]"},
    {READ "585#43 0020 01 11", "[5 2000:01 expedited read 11 truncated]"},
    {"605#2B 1710 00 E8030000; 585#60 1710 00 00000000", "[5 1017:00 expedited write E803]"},
    {READ "585#41 0020 01 09000000; 605#60; 585#00 31323334353637; 605#70; 585#1B 3839",
     "[5 2000:01 segmented read " DIGITS "]"},
    {READ "585#40 0020 01 00000000; 605#60; 585#0F", "[5 2000:01 segmented read ]"},
    {"!605#21 0020 01 09000000; 585#60 0020 01; !605#00 31323334353637; 585#20;"
     "!605#11 3839AAAAAAAAAA; 585#30",
     "[ours 5 2000:01 segmented write " DIGITS "]"},
    {BLOCK_READ "585#01 31323334353637; 585#82 3839; 605#A2 02 7F; 585#D5 C331; 605#A1",
     "[5 2000:01 block read " DIGITS "]"},
    {BLOCK_WRITE "605#01 31323334353637; 605#82 3839; 585#A2 02 7F; 605#D5 C331; 585#A1",
     "[5 2000:01 block write " DIGITS "]"},
    {BLOCK_WRITE "605#01 31323334353637; 605#82 3839; 585#A2 01 7F; 605#81 3839; 585#A2 01 7F;"
                 "605#D5 C331; 585#A1",
     "[5 2000:01 block write " DIGITS "]"},
    {"605#A4 0020 01 7F100000; 585#4F 0020 01 11", "[5 2000:01 expedited read 11]"},
};

NT_TEST_EACH(a_transfer_is_joined_up_in_each_mode, whole)
{
    check(&whole[_i]);
}

static const Recording aborted[] = {
    {READ "585#80 0020 01 00000206", "[5 2000:01 expedited read refused 06020000]"},
    {READ "605#80 0020 01 00000405; 585#4F 0020 01 11",
     "[5 2000:01 expedited read abandoned 05040000]"},
    {READ "585#41 0020 01 09000000; 605#60; 585#80 0000 00 00000008",
     "[5 2000:01 segmented read refused 08000000]"},
    {BLOCK_WRITE "605#01 31323334353637; 605#80 0020 01 00000008",
     "[5 2000:01 block write abandoned 08000000]"},
    {"605#A4 0020 01 7F000000; 585#80 0000 00 01000405", "[5 2000:01 block read refused 05040001]"},
};

NT_TEST_EACH(an_abort_is_reported_with_its_code_and_its_side, aborted)
{
    check(&aborted[_i]);
}

static const char *const unproven[] = {
    "585#4F 0020 01 11; 585#60 0020 01; 585#80 0020 01 00000206; 605#80 0020 01 00000405",
    READ "585#4F 0020 02 11; 586#4F 0020 01 11; 585#60 0020 01; 00000585#4F 0020 01 11",
    "605#2F 0020 01 11; 585#4F 0020 01 22",
    READ "585#42 0020 01",
    /* Segments are missing, one or two at a time. */
    READ "585#41 0020 01 09000000; 605#60; 605#70; 585#1B 3839",
    READ "585#41 0020 01 10000000; 605#60; 585#0B 3839",
    BLOCK_READ "585#82 3839; 605#A2 02 7F; 585#D5 C331; 605#A1",
    /* The end is not confirmed. */
    BLOCK_WRITE "605#01 31323334353637; 605#82 3839; 585#A2 02 7F; 605#D5 C331",
    /* A second request has taken the channel over. */
    READ "585#41 0020 01 01000000; 605#40 0810 00; 605#60; 585#0D 41",
    READ "605#40 0810 00; 585#41 0020 01 01000000; 605#60; 585#0D 41",
};

NT_TEST_EACH(nothing_is_reported_that_the_frames_do_not_prove, unproven)
{
    check(&(Recording){unproven[_i], ""});
}

static const Recording crowded[] = {
    {READ "585#4F 0020 01 11; 585#4F 0020 01 22", "[5 2000:01 expedited read 11]"},
    {"!" READ "605#40 0020 02; 585#4F 0020 01 11; 585#4F 0020 02 22",
     "[ours 5 2000:01 expedited read 11][5 2000:02 expedited read 22]"},
    {READ "606#40 0020 01; 586#4F 0020 01 66; 585#4F 0020 01 55",
     "[6 2000:01 expedited read 66][5 2000:01 expedited read 55]"},
    {"605#2F 0020 01 11; 605#2F 0020 01 22; 585#60 0020 01", "[5 2000:01 expedited write 22]"},
};

NT_TEST_EACH(each_reply_goes_with_its_own_request, crowded)
{
    check(&crowded[_i]);
}

NT_TEST(a_request_is_forgotten_after_a_reset_or_a_long_silence)
{
    g_autoptr(NtSdoObserver) observer = nt_sdo_observer_new();

    feed(observer, "605#40 0020 01", 0);
    nt_sdo_observer_reset(observer);
    ck_assert_ptr_null(feed(observer, "585#4F 0020 01 11", NT_MS));

    feed(observer, "605#40 0020 01", 2 * NT_MS);
    ck_assert_ptr_null(feed(observer, "585#4F 0020 01 11", G_TIME_SPAN_HOUR));
}

NT_TEST(only_the_start_of_a_long_transfer_is_kept_even_if_its_segments_look_like_commands)
{
    g_autoptr(NtSdoObserver) observer = nt_sdo_observer_new();

    feed(observer, "605#C4 501F 01 00000000", 5);
    feed(observer, "585#A4 501F 01 7F", 6);
    for (int block = 0; block < 100; block++) {
        for (guint8 sequence = 1; sequence <= 127; sequence++) {
            NtFrame segment = nt_sdo_frame_new(0x605, sequence, 0x1F5001, 0);
            segment.time_us = 7;
            ck_assert_ptr_null(nt_sdo_observer_receive(observer, &segment));
            ck_assert(nt_sdo_observer_took_block_segment(observer));
        }
        feed(observer, "585#A2 7F 7F", 7);
    }
    feed(observer, "605#81 00", 7);
    feed(observer, "585#A2 01 7F", 7);
    feed(observer, "605#D9 0000", 7);
    ck_assert(!nt_sdo_observer_took_block_segment(observer));

    const NtSdoTransfer *transfer = feed(observer, "585#A1", 8);
    ck_assert_ptr_nonnull(transfer);
    ck_assert(transfer->truncated);
    ck_assert_uint_eq(transfer->size, NT_SDO_OBSERVER_MAX_SIZE);
    ck_assert_str_eq(nt_script_hex(transfer->data, 10), "501F0100000000501F01");
    ck_assert_int_eq(transfer->start_us, 5);
    ck_assert_int_eq(transfer->end_us, 8);
}

NT_TEST(random_frames_give_only_well_formed_reports)
{
    g_autoptr(NtSdoObserver) observer = nt_sdo_observer_new();
    g_autoptr(GRand) random = g_rand_new_with_seed(301);
    guint n_joined = 0;

    for (int i = 0; i < 1000000; i++) {
        guint32 bits = g_rand_int(random);
        NtFrame frame = nt_sdo_frame_new(bits & 0x100 ? 0x605 : 0x585, bits & 0xE3,
                                         NT_ADDRESS(0x2000 + (bits >> 9 & 1), 0), bits >> 28);
        frame.length = MIN(bits >> 12 & 0x1F, NT_FRAME_MAX_LENGTH);

        const NtSdoTransfer *transfer = nt_sdo_observer_receive(observer, &frame);
        if (transfer != NULL && transfer->outcome == NT_SDO_DONE) {
            ck_assert(transfer->data != NULL && transfer->size <= NT_SDO_OBSERVER_MAX_SIZE);
            n_joined += transfer->mode != NT_SDO_MODE_EXPEDITED;
        }
    }
    ck_assert_uint_gt(n_joined, 0);
}
