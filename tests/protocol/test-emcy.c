#include "core/protocol/emcy.h"
#include "protocol/frame-script.h"
#include "support/test.h"

static const struct {
    const char *frame;
    NtEmcyKind kind;
    guint16 code;
    int error_register; /* -1 if there is none */
    const char *maker;
} messages[] = {
    {"083#2031 05 0002000000", NT_EMCY_FAULT, 0x3120, 0x05, "0002000000"},
    {"083#2031 05 0002", NT_EMCY_FAULT, 0x3120, 0x05, "0002"},
    {"083#2031", NT_EMCY_FAULT, 0x3120, -1, ""},
    {"083#20", NT_EMCY_NO_CODE, 0, -1, ""},
    {"083#", NT_EMCY_NO_CODE, 0, -1, ""},
    {"083#R8", NT_EMCY_NO_CODE, 0, -1, ""},
    {"083#0000 00 0102030405", NT_EMCY_ALL_CLEARED, 0, 0, "0102030405"},
    {"083#0000 11 0000000000", NT_EMCY_SOME_CLEARED, 0, 0x11, "0000000000"},
    {"083#0000", NT_EMCY_SOME_CLEARED, 0, -1, ""},
};

NT_TEST_EACH(a_message_of_any_length_gives_what_it_has_and_says_what_it_clears, messages)
{
    NtFrame frame = nt_script_frame(messages[_i].frame, 0);
    NtEmcy emcy = nt_emcy_decode(&frame);

    ck_assert_int_eq(emcy.kind, messages[_i].kind);
    ck_assert_uint_eq(emcy.code, messages[_i].code);
    ck_assert_int_eq(emcy.has_register ? emcy.error_register : -1, messages[_i].error_register);
    ck_assert_str_eq(nt_script_hex(emcy.maker, emcy.n_maker), messages[_i].maker);
}

static const struct {
    guint16 code;
    const char *words;
} codes[] = {
    {0x8130, "heartbeat"}, {0x8131, "Communication"},   {0x8F00, "Monitoring"},
    {0x2310, "output"},    {0x3120, "Mains voltage"},   {0x5030, "hardware"},
    {0xF001, "function"},  {0xFF42, "Device-specific"}, {0xA000, "outside"},
};

NT_TEST_EACH(a_code_is_described_by_the_narrowest_class_that_holds_it, codes)
{
    nt_assert_contains(nt_emcy_code_describe(codes[_i].code), codes[_i].words);
}

NT_TEST(the_error_register_is_a_list_of_words)
{
    g_autofree char *none = nt_error_register_describe(0);
    g_autofree char *some = nt_error_register_describe(0x95);

    ck_assert_str_eq(none, "No error");
    ck_assert_str_eq(some, "Generic, Voltage, Communication, Manufacturer-specific");
}
