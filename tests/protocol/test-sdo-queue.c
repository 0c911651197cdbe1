/* Transfers in time and in company: order, timeouts, late replies, cancelling, other masters. */
#include "core/base/error.h"
#include "protocol/sdo-rig.h"
#include "support/test.h"

#include <gio/gio.h>

#define FIRST ((NtSdoRequest){.address = 0x200001})
#define SECOND ((NtSdoRequest){.address = 0x200002})

#define READ_FIRST ">40 0020 01;"
#define READ_SECOND ">40 0020 02;"
#define FIRST_TIMES_OUT "+500; >80 0020 01 00000405;"

NT_TEST(jobs_for_one_node_run_in_order_and_other_nodes_do_not_wait)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();
    NtSdoJob *first = nt_sdo_rig_add(rig, FIRST, NULL);
    NtSdoJob *second = nt_sdo_rig_add(rig, SECOND, NULL);
    nt_sdo_rig_add(rig, (NtSdoRequest){.node_id = 127, .address = 0x100000}, NULL);

    nt_sdo_rig_play(rig, ">40 0020 01");
    ck_assert_uint_eq(rig->unsent->len, 1);
    ck_assert_str_eq(nt_script_format((NtFrame *)rig->unsent->data), "67F#4000100000000000");
    g_array_set_size(rig->unsent, 0);

    nt_sdo_rig_play(rig, "<4F 0020 01 11;" READ_SECOND "<4F 0020 02 22; .");
    nt_sdo_rig_assert_read(rig, first, "11");
    nt_sdo_rig_assert_read(rig, second, "22");
}

NT_TEST(the_gap_separates_all_requests_from_when_they_left)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();
    nt_sdo_queue_set_gap(rig->queue, 1, 10);
    nt_sdo_rig_add(rig, FIRST, NULL);
    nt_sdo_rig_add(rig, SECOND, NULL);

    nt_sdo_rig_play(rig,
                    "+30;" READ_FIRST "<41 0020 01 01000000; +9; .; +1; >60; +2; <0D 11; +7; .;"
                    "+1; >40 0020 02");
}

NT_TEST(a_timeout_counts_from_when_the_request_left)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();
    NtSdoJob *job = nt_sdo_rig_add(rig, FIRST, NULL);

    nt_sdo_rig_play(rig, "+900;" READ_FIRST "+499; .; +1; >80 0020 01 00000405; .");
    nt_sdo_rig_assert_failed(rig, job, NT_ERROR, NT_ERROR_TIMEOUT);
    nt_assert_contains(job->error->message, "2000:01 within 500 ms");
}

NT_TEST(a_requests_own_timeout_wins_over_the_default)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();
    nt_sdo_queue_set_timeout(rig->queue, 50);
    nt_sdo_rig_add(rig, FIRST, NULL);
    nt_sdo_rig_add(rig, (NtSdoRequest){.address = 0x200002, .timeout_ms = 70}, NULL);

    nt_sdo_rig_play(rig, READ_FIRST "+49; .; +1; >80 0020 01 00000405;" READ_SECOND
                                    "+69; .; +1; >80 0020 02 00000405");
}

NT_TEST(a_store_gets_longer_and_is_never_repeated)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();
    NtSdoJob *slow = nt_sdo_rig_add(rig, (NtSdoRequest){.address = 0x101001}, "73617665");
    NtSdoJob *lost = nt_sdo_rig_add(rig, (NtSdoRequest){.address = 0x101101}, "6C6F6164");

    nt_sdo_rig_play(rig, ">23 1010 01 73617665; +9000; .; <60 1010 01; >23 1110 01 6C6F6164;"
                         "+10000; >80 1110 01 00000405; +60000; .");
    nt_sdo_rig_assert_written(rig, slow);
    nt_sdo_rig_assert_failed(rig, lost, NT_ERROR, NT_ERROR_TIMEOUT);
    nt_assert_contains(lost->error->message, "may or may not have taken effect");
}

NT_TEST(the_queue_goes_on_after_a_timeout_and_ignores_the_late_reply)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();
    nt_sdo_rig_add(rig, FIRST, NULL);
    NtSdoJob *next = nt_sdo_rig_add(rig, SECOND, NULL);

    nt_sdo_rig_play(rig, READ_FIRST FIRST_TIMES_OUT READ_SECOND "<4F 0020 01 11; <4F 0020 02 22");
    nt_sdo_rig_assert_read(rig, next, "22");
}

NT_TEST(a_late_reply_for_the_same_object_is_waited_out)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();
    nt_sdo_rig_add(rig, FIRST, "11");
    NtSdoJob *again = nt_sdo_rig_add(rig, FIRST, "22");

    nt_sdo_rig_play(rig, ">2F 0020 01 11;" FIRST_TIMES_OUT "+100; .; <60 0020 01; >2F 0020 01 22;"
                         "<80 0020 01 31000906");
    nt_sdo_rig_assert_failed(rig, again, NT_SDO_ABORT, NT_SDO_ABORT_TOO_HIGH);
}

NT_TEST(a_late_reply_is_not_waited_for_longer_than_one_more_timeout)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();
    nt_sdo_rig_add(rig, FIRST, NULL);
    NtSdoJob *again = nt_sdo_rig_add(rig, FIRST, NULL);

    nt_sdo_rig_play(rig, READ_FIRST FIRST_TIMES_OUT "+499; .; +1;" READ_FIRST "<4F 0020 01 22");
    nt_sdo_rig_assert_read(rig, again, "22");
}

NT_TEST(a_reply_before_the_request_has_left_is_not_its_answer)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();
    NtFrame late = nt_script_frame("581#4F 0020 01 11", 0);
    nt_sdo_rig_add(rig, (NtSdoRequest){.address = 0x200001, .flags = NT_SDO_PROBE}, NULL);
    NtSdoJob *again = nt_sdo_rig_add(rig, FIRST, NULL);

    nt_sdo_rig_play(rig, READ_FIRST "+500");
    ck_assert(!nt_sdo_queue_is_overtaken(rig->queue, &late));
    nt_sdo_rig_play(rig, "<4F 0020 01 11;" READ_FIRST "<4F 0020 01 22");
    nt_sdo_rig_assert_read(rig, again, "22");
}

NT_TEST(a_job_that_has_not_begun_is_cancelled_without_a_frame)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();
    nt_sdo_rig_add(rig, FIRST, NULL);
    NtSdoJob *job = nt_sdo_rig_add(rig, SECOND, "22");

    nt_sdo_rig_play(rig, ">40 0020 01");
    nt_sdo_queue_cancel(rig->queue, job);
    nt_sdo_rig_assert_failed(rig, job, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    nt_sdo_rig_play(rig, "<4F 0020 01 11; +1000; .");
}

NT_TEST(a_cancelled_read_is_aborted)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();
    NtSdoJob *job = nt_sdo_rig_add(rig, FIRST, NULL);

    nt_sdo_rig_play(rig, READ_FIRST "<41 0020 01 09000000; >60");
    nt_sdo_queue_cancel(rig->queue, job);
    nt_sdo_rig_play(rig, ">80 0020 01 00000008; <00 31323334353637; .");
    nt_sdo_rig_assert_failed(rig, job, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

NT_TEST(a_cancelled_write_that_has_begun_is_carried_through)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();
    NtSdoJob *job = nt_sdo_rig_add(rig, FIRST, "3132333435");

    nt_sdo_rig_play(rig, ">21 0020 01 05");
    nt_sdo_queue_cancel(rig->queue, job);
    nt_sdo_rig_play(rig, ".; <60 0020 01; >05 3132333435; <20");
    nt_sdo_rig_assert_written(rig, job);
}

NT_TEST(a_cancelled_long_write_is_aborted_before_its_end)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();
    g_autofree char *zeros = g_strnfill(2 * 0x800, '0');
    NtSdoJob *job = nt_sdo_rig_add(rig, FIRST, zeros);

    nt_sdo_rig_play(rig, ">21 0020 01 0008; <60 0020 01; >00");
    nt_sdo_queue_cancel(rig->queue, job);
    nt_sdo_rig_play(rig, ">80 0020 01 00000008; <20; .");
    nt_sdo_rig_assert_failed(rig, job, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

NT_TEST(a_job_waits_for_the_end_of_another_masters_transfer)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();

    nt_sdo_rig_play(rig, "?40 0810 00 00000000");
    NtSdoJob *job = nt_sdo_rig_add(rig, FIRST, NULL);
    nt_sdo_rig_play(rig, "+20; <41 0810 00 01000000; +20; ?60; +20; .; <0D 41;" READ_FIRST
                         "<4F 0020 01 11");
    nt_sdo_rig_assert_read(rig, job, "11");
}

NT_TEST(another_master_cannot_hold_a_job_back_for_ever)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();

    nt_sdo_rig_play(rig, "?40 0810 00 00000000");
    nt_sdo_rig_add(rig, FIRST, NULL);
    nt_sdo_rig_play(rig, "+400; ?40 0810 00 00000000; +400; ?40 0810 00 00000000; +199; .; +1;"
                         ">40 0020 01");
}

NT_TEST(a_single_exchange_survives_another_masters_request_for_another_object)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();
    NtSdoJob *job = nt_sdo_rig_add(rig, FIRST, NULL);

    nt_sdo_rig_play(rig, READ_FIRST "?40 0010 00 00000000; <4F 0020 01 11; <43 0010 00 91010000");
    nt_sdo_rig_assert_read(rig, job, "11");
}

static const struct {
    const char *input;
    const char *script;
} collisions[] = {
    {NULL, READ_FIRST "<41 0020 01 07000000; >60; ?40 0810 00 00000000; <41 0810 00 07000000;"
                      "<01 41424344454647"},
    {NULL, READ_FIRST "?40 0810 00 00000000; <41 0020 01 07000000; <41 0810 00 07000000"},
    {"11", ">2F 0020 01 11; ?2F 0020 01 22000000; <60 0020 01"},
};

NT_TEST_EACH(a_transfer_that_another_master_breaks_into_fails_and_sends_no_abort, collisions)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();
    NtSdoJob *job = nt_sdo_rig_add(rig, FIRST, collisions[_i].input);

    nt_sdo_rig_play(rig, collisions[_i].script);
    nt_sdo_rig_play(rig, "+1000; .");
    nt_sdo_rig_assert_failed(rig, job, NT_ERROR, NT_ERROR_PROTOCOL);
    nt_assert_contains(job->error->message, "Another master");
}

NT_TEST(frames_of_other_formats_stay_out_of_a_transfer)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();
    NtSdoJob *job = nt_sdo_rig_add(rig, FIRST, NULL);
    const NtFrameFlags kinds[] = {NT_FRAME_EXTENDED, NT_FRAME_ERROR, NT_FRAME_FD, NT_FRAME_REMOTE};

    nt_sdo_rig_play(rig, ">40 0020 01");
    for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++) {
        NtFrame frame = nt_script_frame("581#4F 0020 01 99", 0);
        frame.flags = kinds[i];
        nt_sdo_queue_receive(rig->queue, &frame);
    }
    nt_sdo_rig_play(rig, "<4F 0020 01 11");
    nt_sdo_rig_assert_read(rig, job, "11");
}

static NtFrame make_noise(GRand *random, gint64 time_us)
{
    static const guint8 commands[] = {0x00, 0x01, 0x02, 0x10, 0x11, 0x20, 0x30, 0x40, 0x41, 0x43,
                                      0x60, 0x80, 0x81, 0x82, 0xA1, 0xA2, 0xA4, 0xC0, 0xC1, 0xDD};
    NtFrame frame = nt_sdo_frame_new(g_rand_int_range(random, 0, 20) == 0 ? 0x601 : 0x581,
                                     commands[g_rand_int_range(random, 0, G_N_ELEMENTS(commands))],
                                     0x200001, g_rand_int_range(random, 0, 20));

    frame.time_us = time_us;
    if (g_rand_int_range(random, 0, 4) == 0) {
        frame.data[g_rand_int_range(random, 0, 8)] = g_rand_int_range(random, 0, 4);
        frame.length = g_rand_int_range(random, 0, 9);
    }
    return frame;
}

NT_TEST(every_job_ends_exactly_once_whatever_the_node_sends)
{
    g_autoptr(NtSdoRig) rig = nt_sdo_rig_new();
    g_autoptr(GRand) random = g_rand_new_with_seed(301);

    for (int i = 0; i < 2000; i++) {
        NtSdoRequest request = {.address = 0x200001, .flags = i & 1 ? NT_SDO_BLOCK : 0};
        NtSdoJob *job = nt_sdo_rig_add(rig, request, i & 2 ? "313233343536373839" : NULL);

        for (int step = 0; step < 10000 && !nt_sdo_queue_is_empty(rig->queue); step++) {
            rig->now_us += 20 * NT_MS;
            nt_sdo_queue_advance(rig->queue, rig->now_us);
            for (guint k = 0; k < rig->unsent->len; k++) {
                NtFrame echo = g_array_index(rig->unsent, NtFrame, k);
                echo.flags = NT_FRAME_SENT;
                echo.time_us = rig->now_us;
                nt_sdo_queue_receive(rig->queue, &echo);
            }
            g_array_set_size(rig->unsent, 0);

            NtFrame noise = make_noise(random, rig->now_us);
            nt_sdo_queue_receive(rig->queue, &noise);
        }
        ck_assert(nt_sdo_rig_is_over(rig, job));
        ck_assert_int_eq(job->output != NULL, job->input == NULL && job->error == NULL);
    }
}
