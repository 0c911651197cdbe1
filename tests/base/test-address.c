#include "core/base/address.h"
#include "support/test.h"

static const struct {
    const char *text;
    NtAddress address;
} spellings[] = {
    {"1018", 0x101800},   {"1018:01", 0x101801},  {"0x1018:1", 0x101801},   {"1018h", 0x101800},
    {"1a00:a", 0x1A000A}, {"1018sub1", 0x101801}, {"1018H:0x10", 0x101810},
};

NT_TEST_EACH(an_object_is_read_in_each_spelling, spellings)
{
    NtAddress address = 0;
    ck_assert(nt_address_parse(spellings[_i].text, &address, NULL));
    ck_assert_uint_eq(address, spellings[_i].address);
}

static const char *const not_objects[] = {"", "0x", "10180", "1018:", "1018:100", "1018:1x", "-1"};

NT_TEST_EACH(what_is_not_an_object_is_refused, not_objects)
{
    g_autoptr(GError) error = NULL;
    NtAddress address = 0;
    ck_assert(!nt_address_parse(not_objects[_i], &address, &error));
    nt_assert_contains(error->message, "1018:01");
}

NT_TEST(a_node_id_is_decimal_or_hexadecimal_from_1_to_127)
{
    guint8 node_id = 0;
    ck_assert(nt_node_id_parse("010", &node_id, NULL));
    ck_assert_uint_eq(node_id, 10);
    ck_assert(nt_node_id_parse("0x7F", &node_id, NULL));
    ck_assert_uint_eq(node_id, 127);
    ck_assert(!nt_node_id_parse("0", &node_id, NULL));
    ck_assert(!nt_node_id_parse("128", &node_id, NULL));
}
