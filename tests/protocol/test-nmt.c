/* NMT, the predefined connection set and the producer of SYNC and guarding. */
#include "core/protocol/nmt.h"
#include "core/protocol/producer.h"
#include "core/protocol/service.h"
#include "protocol/frame-script.h"
#include "support/test.h"

static const struct {
    const char *token;
    const char *frame;
    const char *result;
} commands[] = {
    {"start", "000#0105", "operational"},      {"stop", "000#0205", "stopped"},
    {"pre-op", "000#8005", "pre-operational"}, {"reset", "000#8105", "boot-up"},
    {"reset-comm", "000#8205", "boot-up"},
};

NT_TEST_EACH(a_command_goes_from_its_token_to_its_frame_and_back, commands)
{
    NtNmtCommand command = 0;
    guint8 node_id = 0;

    ck_assert(nt_nmt_command_parse(commands[_i].token, &command, NULL));
    NtFrame frame = nt_nmt_frame_new(5, command);
    ck_assert_str_eq(nt_script_format(&frame), commands[_i].frame);

    command = 0;
    ck_assert(nt_nmt_decode(&frame, &node_id, &command));
    ck_assert_uint_eq(node_id, 5);
    ck_assert_str_eq(nt_nmt_command_token(command), commands[_i].token);
    ck_assert_str_eq(nt_nmt_state_token(nt_nmt_command_get_result(command)), commands[_i].result);
}

static const char *const not_commands[] = {"000#01",   "000#0305", "000#0180",
                                           "001#0105", "000#R2",   "00000000#0105"};

NT_TEST_EACH(what_is_not_a_command_is_not_decoded, not_commands)
{
    NtFrame frame = nt_script_frame(not_commands[_i], 0);
    NtNmtCommand command;
    guint8 node_id;

    ck_assert(!nt_nmt_decode(&frame, &node_id, &command));
}

NT_TEST(an_unknown_command_is_refused_with_the_choices)
{
    g_autoptr(GError) error = NULL;
    NtNmtCommand command;

    ck_assert(!nt_nmt_command_parse("go", &command, &error));
    nt_assert_contains(error->message, "reset-comm");
}

NT_TEST(states_and_commands_have_words)
{
    ck_assert_str_eq(nt_nmt_state_describe(0x7F), "Pre-operational");
    ck_assert_str_eq(nt_nmt_state_describe(0x33), "Unknown");
    ck_assert_str_eq(nt_nmt_command_describe(0x82), "Reset communication");
}

static const struct {
    const char *frame;
    const char *service;
    guint8 node_id;
    guint8 pdo_number;
} identifiers[] = {
    {"000#", "NMT", 0, 0},         {"001#", "other", 0, 0},       {"080#", "SYNC", 0, 0},
    {"081#", "EMCY", 1, 0},        {"0FF#", "EMCY", 127, 0},      {"100#", "TIME", 0, 0},
    {"101#", "other", 0, 0},       {"180#", "other", 0, 0},       {"181#", "TPDO", 1, 1},
    {"27F#", "RPDO", 127, 1},      {"290#R8", "TPDO", 16, 2},     {"482#", "TPDO", 2, 4},
    {"57F#", "RPDO", 127, 4},      {"581#", "SDO-reply", 1, 0},   {"67F#", "SDO-request", 127, 0},
    {"601#R8", "other", 0, 0},     {"681#", "other", 0, 0},       {"700#", "other", 0, 0},
    {"701#R1", "heartbeat", 1, 0}, {"77F#", "heartbeat", 127, 0}, {"7E4#", "LSS", 0, 0},
    {"7E5#", "LSS", 0, 0},         {"7FF#", "other", 0, 0},       {"00000701#", "other", 0, 0},
    {"FFFF#", "other", 0, 0},
};

NT_TEST_EACH(an_identifier_is_classified_by_the_predefined_connection_set, identifiers)
{
    NtFrame frame = nt_script_frame(identifiers[_i].frame, 0);
    NtConnection connection = nt_service_classify(&frame);

    ck_assert_str_eq(nt_service_token(connection.service), identifiers[_i].service);
    ck_assert_uint_eq(connection.node_id, identifiers[_i].node_id);
    ck_assert_uint_eq(connection.pdo_number, identifiers[_i].pdo_number);
}

NT_TEST(a_producer_that_is_always_woken_late_does_not_drift)
{
    g_autoptr(GArray) sent = g_array_new(FALSE, FALSE, sizeof(NtFrame));
    NtFrameSink sink = nt_script_sink(sent);
    NtFrame sync = nt_sync_frame_new();
    NtProducer producer;
    gint64 due_us = 0;

    nt_producer_start(&producer, &sync, 10, 0);
    for (int i = 0; i < 1000; i++)
        due_us = nt_producer_advance(&producer, due_us + 3 * NT_MS, &sink);
    ck_assert_uint_eq(sent->len, 1000);
    ck_assert_int_eq(due_us, 10000 * NT_MS);
}

NT_TEST(a_producer_sends_no_burst_after_a_stall)
{
    g_autoptr(GArray) sent = g_array_new(FALSE, FALSE, sizeof(NtFrame));
    NtFrameSink sink = nt_script_sink(sent);
    NtFrame request = nt_guard_request_new(5);
    NtProducer producer;

    nt_producer_start(&producer, &request, 10, 0);
    ck_assert_int_eq(nt_producer_advance(&producer, 999 * NT_MS, &sink), 1010 * NT_MS);
    ck_assert_int_eq(nt_producer_advance(&producer, 1009 * NT_MS, &sink), 1010 * NT_MS);
    ck_assert_uint_eq(sent->len, 1);
    ck_assert_str_eq(nt_script_format((NtFrame *)sent->data), "705#R1");

    nt_producer_start(&producer, &request, 0, 0);
    ck_assert_int_eq(nt_producer_advance(&producer, 2000 * NT_MS, &sink), NT_NEVER);
    ck_assert_uint_eq(sent->len, 1);
}
