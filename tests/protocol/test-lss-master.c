#include "core/protocol/lss-master.h"
#include "protocol/frame-script.h"
#include "support/test.h"

static NtLssMaster master;
static gint64 now_us;

/* Lets time pass, and returns the frame that the master then sends, or "". */
static const char *after(guint ms, gboolean leaves)
{
    g_autoptr(GArray) frames = g_array_new(FALSE, FALSE, sizeof(NtFrame));
    NtFrameSink sink = nt_script_sink(frames);

    now_us += ms * NT_MS;
    nt_lss_master_advance(&master, now_us, &sink);
    if (frames->len == 0)
        return "";

    ck_assert_uint_eq(frames->len, 1);
    NtFrame echo = g_array_index(frames, NtFrame, 0);
    echo.flags |= NT_FRAME_SENT;
    echo.time_us = now_us;
    if (leaves)
        nt_lss_master_receive(&master, &echo);
    return nt_script_format(&echo);
}

static const char *start(NtLssRequest request)
{
    nt_lss_master_start(&master, &request);
    return after(0, TRUE);
}

static void hear(const char *text)
{
    NtFrame frame = nt_script_frame(text, now_us);

    nt_lss_master_receive(&master, &frame);
}

static gboolean is_over_after(guint ms)
{
    ck_assert_str_eq(after(ms, TRUE), "");
    return !master.busy;
}

/* The short ones are the AX031701's, from section 3.1 of its manual. */
static const struct {
    NtLssService service;
    guint number;
    const char *full;
    const char *shortened;
} requests[] = {
    {NT_LSS_SWITCH_GLOBAL, NT_LSS_CONFIGURATION, "7E5#0401000000000000", "7E5#0401"},
    {NT_LSS_SWITCH_GLOBAL, NT_LSS_WAITING, "7E5#0400000000000000", "7E5#0400"},
    {NT_LSS_CONFIGURE_NODE_ID, 80, "7E5#1150000000000000", "7E5#1150"},
    {NT_LSS_CONFIGURE_BIT_TIMING, 3, "7E5#1300030000000000", "7E5#130003"},
    {NT_LSS_ACTIVATE_BIT_TIMING, 5000, "7E5#1588130000000000", "7E5#158813"},
    {NT_LSS_STORE, 0, "7E5#1700000000000000", "7E5#17"},
};

NT_TEST_EACH(requests_have_eight_bytes_unless_asked_to_be_short, requests)
{
    NtLssRequest request = {.service = requests[_i].service, .number = requests[_i].number};

    ck_assert_str_eq(start(request), requests[_i].full);
    nt_lss_master_stop(&master);
    request.short_frames = TRUE;
    ck_assert_str_eq(start(request), requests[_i].shortened);
}

NT_TEST(the_bit_rates_are_those_of_table_20)
{
    const guint32 kbit[] = {1000, 800, 500, 250, 125, 100, 50, 20, 10, 0};

    for (guint i = 0; i < G_N_ELEMENTS(kbit); i++)
        ck_assert_uint_eq(nt_lss_bit_rate_at(i), kbit[i] * 1000);
}

static const struct {
    const char *answer;
    guint n_answers;
    guint8 code;
    guint8 maker_code;
} answers[] = {
    {"7E4#170000", 1, 0, 0}, {"7E4#1701", 1, 1, 0},   {"7E4#17FF2A0000000000", 1, 0xFF, 0x2A},
    {"7E4#17", 0, 0, 0},     {"7E4#", 0, 0, 0},       {"7E4#110000", 0, 0, 0},
    {"7E4#R3", 0, 0, 0},     {"7E5#170000", 0, 0, 0}, {"000007E4#170000", 0, 0, 0},
};

NT_TEST_EACH(an_answer_counts_if_it_has_the_bytes_that_matter, answers)
{
    start((NtLssRequest){.service = NT_LSS_STORE});
    hear(answers[_i].answer);
    ck_assert(is_over_after(500));
    ck_assert_uint_eq(master.result.n_answers, answers[_i].n_answers);
    ck_assert_uint_eq(master.result.code, answers[_i].code);
    ck_assert_uint_eq(master.result.maker_code, answers[_i].maker_code);
}

NT_TEST(the_timeout_counts_from_when_the_request_has_left)
{
    nt_lss_master_start(&master, &(NtLssRequest){.service = NT_LSS_STORE, .timeout_ms = 200});
    NtFrame echo = nt_script_frame(after(0, FALSE), 900 * NT_MS);

    ck_assert(!is_over_after(900));
    echo.flags |= NT_FRAME_SENT;
    nt_lss_master_receive(&master, &echo);
    ck_assert(!is_over_after(199));
    ck_assert(is_over_after(1));
}

NT_TEST(an_answer_may_overtake_the_echo_of_its_request)
{
    nt_lss_master_start(&master, &(NtLssRequest){.service = NT_LSS_INQUIRE_NODE_ID});
    NtFrame echo = nt_script_frame(after(0, FALSE), 0);

    hear("7E4#5E7F");
    echo.flags |= NT_FRAME_SENT;
    nt_lss_master_receive(&master, &echo);
    ck_assert(is_over_after(100));
    ck_assert_uint_eq(master.result.node_id, 127);
}

NT_TEST(a_second_devices_answer_is_counted)
{
    start((NtLssRequest){.service = NT_LSS_INQUIRE_ADDRESS});
    hear("7E4#5A55000000");
    ck_assert(!is_over_after(60));
    hear("7E4#5A3F000000");
    ck_assert(is_over_after(40));
    ck_assert_uint_eq(master.result.n_answers, 2);
}

NT_TEST(the_frames_of_a_selection_are_spaced_and_its_answer_may_be_one_byte)
{
    NtLssRequest request = {.service = NT_LSS_SWITCH_SELECTIVE, .address = {{1, 2, 3, 0xA0B0C0D}}};

    ck_assert_str_eq(start(request), "7E5#4001000000000000");
    ck_assert_str_eq(after(9, TRUE), "");
    ck_assert_str_eq(after(1, TRUE), "7E5#4102000000000000");
    hear("7E4#44");
    ck_assert_str_eq(after(10, TRUE), "7E5#4203000000000000");
    ck_assert_str_eq(after(10, TRUE), "7E5#430D0C0B0A000000");
    ck_assert_uint_eq(master.result.n_answers, 0);
    hear("7E4#44");
    ck_assert(is_over_after(100));
    ck_assert_uint_eq(master.result.n_answers, 1);
}

static const char *answer_and_go_on(void)
{
    hear("7E4#4F");
    return after(50, TRUE);
}

NT_TEST(fastscan_asks_for_both_values_of_each_bit_and_notes_the_forks)
{
    ck_assert_str_eq(start((NtLssRequest){.service = NT_LSS_FASTSCAN, .timeout_ms = 50}),
                     "7E5#5100000000800000");
    ck_assert_str_eq(answer_and_go_on(), "7E5#51000000001F0000");
    ck_assert_str_eq(after(50, TRUE), "7E5#51000000801F0000");
    ck_assert_str_eq(answer_and_go_on(), "7E5#51000000801E0000");
    ck_assert_str_eq(answer_and_go_on(), "7E5#51000000C01E0000");
    ck_assert_str_eq(answer_and_go_on(), "7E5#51000000801D0000");
    ck_assert_uint_eq(master.result.forks.parts[NT_LSS_VENDOR], 0x40000000);

    after(50, TRUE);
    ck_assert(is_over_after(50));
    ck_assert(master.result.garbled);
}

NT_TEST(fastscan_has_known_parts_only_confirmed)
{
    start((NtLssRequest){
        .service = NT_LSS_FASTSCAN, .address = {{1, 2, 3, 4}}, .number = 127, .timeout_ms = 50});
    ck_assert_str_eq(answer_and_go_on(), "7E5#5101000000000001");
    ck_assert_str_eq(answer_and_go_on(), "7E5#5102000000000102");
    ck_assert_str_eq(answer_and_go_on(), "7E5#5103000000000203");
    ck_assert_str_eq(answer_and_go_on(), "7E5#5104000000000303");
    ck_assert_str_eq(after(50, TRUE), "7E5#5105000000000303");
    ck_assert_str_eq(answer_and_go_on(), "7E5#5105000000000300");
    ck_assert_str_eq(answer_and_go_on(), "");
    ck_assert(!master.busy && !master.result.garbled);
    ck_assert_uint_eq(master.result.address.parts[NT_LSS_SERIAL], 5);
}
