#include "core/can/socketcand-message.h"
#include "support/test.h"

static NtSocketcandMessage read_one(const char *text)
{
    /* Without a NUL after it, so that the sanitizer sees any read past the end. */
    g_autofree char *copy = g_memdup2(text, strlen(text));
    const char *cursor = copy;
    NtSocketcandMessage message;

    ck_assert(nt_socketcand_message_read(&cursor, copy + strlen(text), &message));
    return message;
}

static const struct {
    const char *text;
    NtFrame frame;
} frames[] = {
    {"< frame 581 23.424242 4300100091010F00 >",
     {23424242, 0x581, 0, 8, {0x43, 0, 0x10, 0, 0x91, 1, 0x0F, 0}}},
    {"< frame 080 1.000001  >", {1000001, 0x80, 0, 0, {0}}},
    {"< frame 00000123 1.5 ab >", {1500000, 0x123, NT_FRAME_EXTENDED, 1, {0xAB}}},
    {"\n< frame 123 1.123456789 11 22 >", {1123456, 0x123, 0, 2, {0x11, 0x22}}},
    {"< frame 123 0.0 010203040506070809 >", {0, 0x123, NT_FRAME_FD, 8, {1, 2, 3, 4, 5, 6, 7, 8}}},
    {"< error 040 2.000000 >", {2000000, 0x40, NT_FRAME_ERROR, 8, {0}}},
    {"< frame 7< frame 701 1.0 05 >", {1000000, 0x701, 0, 1, {5}}},
    {"< send 601 8 40 0 10 0 0 0 0 0 >", {0, 0x601, 0, 8, {0x40, 0, 0x10}}},
    {"< send 80 0  >", {0, 0x80, 0, 0, {0}}},
    {"< send 1ABCD 1 f >", {0, 0x1ABCD, NT_FRAME_EXTENDED, 1, {0x0F}}},
};

NT_TEST_EACH(a_frame_is_read, frames)
{
    NtSocketcandMessage message = read_one(frames[_i].text);
    const NtFrame *expected = &frames[_i].frame;

    ck_assert_int_eq(message.verb,
                     strstr(frames[_i].text, "send") ? NT_SOCKETCAND_SEND : NT_SOCKETCAND_FRAME);
    ck_assert_int_eq(message.frame.time_us, expected->time_us);
    ck_assert_uint_eq(message.frame.id, expected->id);
    ck_assert_uint_eq(message.frame.flags, expected->flags);
    ck_assert_uint_eq(message.frame.length, expected->length);
    ck_assert_mem_eq(message.frame.data, expected->data, sizeof expected->data);
}

static const char *const malformed[] = {
    ">",
    "<>",
    "< frame >",
    "< frames 123 1.0 >",
    "< frame 123 >",
    "< frame 123 1.0 1>",
    "< frame 123 1.0 XY >",
    "< frame 123456789 1.0 >",
    "< frame 20000000 1.0 >",
    "< frame 123 99999999999999999999.0 >",
    "< send 123 9 1 2 3 4 5 6 7 8 9 >",
    "< send 123 2 1 >",
    "< send 123 1 1 2 >",
    "< send 123 1 100 >",
};

NT_TEST_EACH(a_malformed_message_is_passed_over, malformed)
{
    ck_assert_int_eq(read_one(malformed[_i]).verb, NT_SOCKETCAND_UNKNOWN);
}

NT_TEST(an_endless_message_is_not_kept)
{
    g_autofree char *text = g_strnfill(4 * NT_SOCKETCAND_MAX_MESSAGE, 'x');
    const char *end = text + strlen(text);
    const char *cursor = text;
    NtSocketcandMessage message;

    text[0] = '<';
    ck_assert(!nt_socketcand_message_read(&cursor, end, &message));
    ck_assert_ptr_eq(cursor, end);
}

NT_TEST(frames_are_written_as_socketcand_does)
{
    g_autoptr(GString) text = g_string_new(NULL);

    nt_socketcand_append_frame(text, &frames[0].frame);
    nt_socketcand_append_frame(text, &frames[1].frame);
    nt_socketcand_append_send(text, &frames[1].frame);
    nt_socketcand_append_send(text, &frames[2].frame);
    ck_assert_str_eq(text->str, "< frame 581 23.424242 4300100091010F00 >< frame 080 1.000001  >"
                                "< send 080 0 >< send 00000123 1 AB >");
}
