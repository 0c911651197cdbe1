#include "core/protocol/pdo.h"
#include "protocol/frame-script.h"
#include "support/test.h"

#include <math.h>

static NtPdoLayout lay_out(const guint32 *entries, gsize n_entries)
{
    NtPdoLayout layout;
    ck_assert(nt_pdo_layout_init(&layout, entries, n_entries, NULL));
    return layout;
}

NT_TEST(bits_signed_fields_and_dummies_form_one_little_endian_string)
{
    const guint32 entries[] = {0x60200101, 0x60200201, 0x6401010C, 0x00050008, 0, 0x60000108};
    NtPdoLayout layout = lay_out(entries, G_N_ELEMENTS(entries));
    /* 0 | 1 << 1 | (-1000 & FFFh) << 2 | FFh << 14 | A5h << 22 */
    NtFrame frame = nt_script_frame("181#62F07F29", 0);

    ck_assert_uint_eq(layout.n_fields, 4);
    ck_assert_uint_eq(layout.length, 4);
    ck_assert_uint_eq(layout.fields[3].address, 0x600001);
    ck_assert_uint_eq(nt_pdo_get_unsigned(&frame, &layout.fields[0]), 0);
    ck_assert_uint_eq(nt_pdo_get_unsigned(&frame, &layout.fields[1]), 1);
    ck_assert_int_eq(nt_pdo_get_signed(&frame, &layout.fields[2]), -1000);
    ck_assert_uint_eq(nt_pdo_get_unsigned(&frame, &layout.fields[3]), 0xA5);
}

/* CiA 301 gives INTEGER16 -266 as F6h FEh, and REAL32 6.25 as 00h 00h C8h 40h. */
NT_TEST(the_standards_examples_of_encoding_hold)
{
    NtFrame frame = nt_script_frame("181#F6FE 0000C840", 0);
    NtFrame wide = nt_script_frame("181#0000000000001940", 0);

    ck_assert_int_eq(nt_pdo_get_signed(&frame, &(NtPdoField){0, 0, 16}), -266);
    ck_assert_double_eq(nt_pdo_get_real(&frame, &(NtPdoField){0, 16, 32}), 6.25);
    ck_assert_double_eq(nt_pdo_get_real(&wide, &(NtPdoField){0, 0, 64}), 6.25);
    ck_assert_double_nan(nt_pdo_get_real(&frame, &(NtPdoField){0, 0, 16}));
}

static gboolean bit_at(const NtFrame *frame, guint position)
{
    return frame->data[position / 8] >> (position % 8) & 1;
}

static void check_field(const NtPdoField *field, guint64 number)
{
    const NtFrame before = nt_script_frame("181#5AC33CA5F00F9966", 0);
    NtFrame frame = before;
    guint64 low = 0;
    guint64 extended = 0;
    gboolean all_in_place = TRUE;

    nt_pdo_put(&frame, field, number);
    for (guint i = 0; i < NT_PDO_MAX_BITS; i++) {
        gboolean inside = i >= field->offset && i < field->offset + field->bits;
        gboolean expected =
            inside ? (gboolean)(number >> (i - field->offset) & 1) : bit_at(&before, i);

        all_in_place &= bit_at(&frame, i) == expected;
        low |= i < field->bits ? (number >> i & 1) << i : 0;
        extended |= (number >> MIN(i, field->bits - 1u) & 1) << i;
    }
    ck_assert(all_in_place);
    ck_assert_uint_eq(nt_pdo_get_unsigned(&frame, field), low);
    ck_assert_int_eq(nt_pdo_get_signed(&frame, field), (gint64)extended);
}

NT_TEST(every_width_at_every_offset_agrees_with_counting_bits_one_by_one)
{
    for (guint8 bits = 1; bits <= NT_PDO_MAX_BITS; bits++) {
        for (guint8 offset = 0; offset + bits <= NT_PDO_MAX_BITS; offset++) {
            check_field(&(NtPdoField){0, offset, bits}, 0x8123456789ABCDEF);
            check_field(&(NtPdoField){0, offset, bits}, ~0x8123456789ABCDEF);
        }
    }
}

NT_TEST(putting_a_field_lengthens_the_frame)
{
    NtFrame frame = {.id = 0x201};

    nt_pdo_put(&frame, &(NtPdoField){0, 4, 16}, 0x1234);
    ck_assert_str_eq(nt_script_format(&frame), "201#402301");
}

NT_TEST(a_short_frame_lacks_its_last_fields_and_a_long_one_has_them_all)
{
    const guint32 entries[] = {0x71000110, 0x71000210};
    NtPdoLayout layout = lay_out(entries, G_N_ELEMENTS(entries));
    NtFrame cut = nt_script_frame("181#111122", 0);
    NtFrame padded = nt_script_frame("181#11112222FFFFFFFF", 0);
    NtFrame request = nt_script_frame("181#R4", 0);

    ck_assert(nt_pdo_has_field(&cut, &layout.fields[0]));
    ck_assert(!nt_pdo_has_field(&cut, &layout.fields[1]));
    ck_assert(!nt_pdo_has_field(&request, &layout.fields[0]));
    ck_assert(nt_pdo_has_field(&padded, &layout.fields[1]));
    ck_assert_int_eq(nt_pdo_get_signed(&padded, &layout.fields[1]), 0x2222);
}

NT_TEST(a_mapping_of_more_than_64_bits_is_refused_and_keeps_what_fits)
{
    const guint32 entries[] = {0x20000120, 0x20000220, 0x20000301};
    g_autoptr(GError) error = NULL;
    NtPdoLayout layout;

    ck_assert(!nt_pdo_layout_init(&layout, entries, G_N_ELEMENTS(entries), &error));
    nt_assert_contains(error->message, "64 bits");
    ck_assert_uint_eq(layout.n_fields, 2);
}

NT_TEST(disabling_changes_bit_31_only)
{
    ck_assert_uint_eq(nt_cob_id_set_enabled(0x40000181, FALSE), 0xC0000181);
    ck_assert_uint_eq(nt_cob_id_set_enabled(0xE0012345, TRUE), 0x60012345);
}

static const struct {
    guint32 cob_id;
    const char *frame;
    gboolean matches;
} routes[] = {
    {0x40000181, "181#", TRUE},  {0x40000181, "00000181#", FALSE}, {0x20000181, "00000181#", TRUE},
    {0x20000181, "181#", FALSE}, {0x3ABCDEF0, "1ABCDEF0#", TRUE},  {0x80000181, "181#", FALSE},
    {0x00000205, "205#", TRUE},  {0x00000181, "182#", FALSE},
};

NT_TEST_EACH(a_frame_is_routed_by_the_configured_identifier_and_format, routes)
{
    NtFrame frame = nt_script_frame(routes[_i].frame, 0);
    ck_assert_int_eq(nt_cob_id_matches(routes[_i].cob_id, &frame), routes[_i].matches);
}

static const struct {
    guint8 type;
    gboolean needs_sync;
    const char *as_tpdo;
    const char *as_rpdo;
} types[] = {
    {0, TRUE, "after a change", "next SYNC"}, {1, TRUE, "every SYNC", "next SYNC"},
    {240, TRUE, "240 SYNCs", "next SYNC"},    {241, FALSE, "Reserved", "Reserved"},
    {252, TRUE, "sampled", "Reserved"},       {253, FALSE, "On request", "Reserved"},
    {254, FALSE, "manufacturer", "at once"},  {255, FALSE, "profile", "at once"},
};

NT_TEST_EACH(a_transmission_type_has_words_for_each_direction, types)
{
    g_autofree char *as_tpdo = nt_pdo_transmission_describe(types[_i].type, FALSE);
    g_autofree char *as_rpdo = nt_pdo_transmission_describe(types[_i].type, TRUE);

    ck_assert_int_eq(nt_pdo_transmission_needs_sync(types[_i].type), types[_i].needs_sync);
    nt_assert_contains(as_tpdo, types[_i].as_tpdo);
    nt_assert_contains(as_rpdo, types[_i].as_rpdo);
}
