#include "core/base/text.h"
#include "support/test.h"

#include <string.h>

#define BYTES(literal) literal, sizeof(literal) - 1

static const struct {
    const char *data;
    gsize size;
    NtEncoding encoding;
    const char *text;
} files[] = {
    {BYTES(""), NT_ENCODING_UTF8, ""},
    {BYTES("20 \xC2\xB0"
           "C\r\n"),
     NT_ENCODING_UTF8, "20 °C\r\n"},
    {BYTES("\xEF\xBB\xBFx=1"), NT_ENCODING_UTF8, "x=1"},
    {BYTES("\xFF\xFEx\0\xB0\0\x3D\xD8\x00\xDE"), NT_ENCODING_UTF16LE, "x°😀"},
    {BYTES("\xFE\xFF\0x\0\xB0"), NT_ENCODING_UTF16BE, "x°"},
    {BYTES("x\0=\0y\0\n\0"), NT_ENCODING_UTF16LE, "x=y\n"},
    {BYTES("\0x\0=\0y\0\n"), NT_ENCODING_UTF16BE, "x=y\n"},
    {BYTES("\xFF\xFE\0\0x\0\0\0"), NT_ENCODING_UTF32LE, "x"},
    {BYTES("\0\0\xFE\xFF\0\0\0x"), NT_ENCODING_UTF32BE, "x"},
    {BYTES("Gr\xF6\xDF"
           "e 5 \x80"),
     NT_ENCODING_WINDOWS_1252, "Größe 5 €"},
    {BYTES("\x93quoted\x94 caf\xE9"), NT_ENCODING_WINDOWS_1252, "“quoted” café"},
    {BYTES("\xEF\xBB\xBF"
           "5 \xB5s"),
     NT_ENCODING_WINDOWS_1252, "5 µs"},
    {BYTES("Gr\x94\xE1"
           "e f\x81r Ger\x84t"),
     NT_ENCODING_DOS_850,
     "Grö"
     "ße für Gerät"},
    {BYTES("20 \xF8"
           "C in 5 \xE6s"),
     NT_ENCODING_DOS_850, "20 °C in 5 µs"},
};

NT_TEST_EACH(a_file_is_decoded_and_encoded_back_to_its_bytes, files)
{
    NtTextFormat format;
    gsize length = 0;
    g_autofree char *text = nt_text_decode(files[_i].data, files[_i].size, &format, &length, NULL);

    ck_assert_str_eq(text, files[_i].text);
    ck_assert_int_eq(format.encoding, files[_i].encoding);
    ck_assert_ptr_null(nt_text_name_other_kind(files[_i].data, files[_i].size));

    g_autoptr(GBytes) original = g_bytes_new(files[_i].data, files[_i].size);
    g_autoptr(GBytes) encoded = nt_text_encode(text, length, format);
    ck_assert(g_bytes_equal(encoded, original));
}

NT_TEST(every_byte_of_a_code_page_survives)
{
    guint8 data[255];
    NtTextFormat format;
    gsize length = 0;

    for (guint i = 0; i < sizeof data; i++)
        data[i] = i + 1;
    g_autofree char *text = nt_text_decode(data, sizeof data, &format, &length, NULL);
    g_autoptr(GBytes) encoded = nt_text_encode(text, length, format);

    ck_assert(g_utf8_validate(text, -1, NULL));
    ck_assert_uint_eq(g_bytes_get_size(encoded), sizeof data);
    ck_assert_mem_eq(g_bytes_get_data(encoded, NULL), data, sizeof data);
}

NT_TEST(a_stray_byte_does_not_spoil_the_utf8_around_it)
{
    static const char data[] = "Gerät 20 \260C";
    NtTextFormat format;
    gsize length = 0;
    g_autofree char *text = nt_text_decode(data, strlen(data), &format, &length, NULL);
    g_autofree char *shown = nt_text_sanitize(text, -1);
    g_autoptr(GBytes) encoded = nt_text_encode(text, length, format);

    ck_assert_str_eq(shown, "Gerät 20 °C");
    ck_assert_uint_eq(g_bytes_get_size(encoded), strlen(data));
    ck_assert_mem_eq(g_bytes_get_data(encoded, NULL), data, strlen(data));
}

NT_TEST(a_start_cut_inside_a_character_is_still_utf8)
{
    ck_assert_int_eq(nt_text_detect(BYTES("5 \xE2\x82")).encoding, NT_ENCODING_UTF8);
}

NT_TEST(damaged_utf16_is_refused_with_a_remedy)
{
    g_autoptr(GError) error = NULL;

    ck_assert_ptr_null(nt_text_decode(BYTES("\xFF\xFEx\0\x00\xDCy\0"), NULL, NULL, &error));
    nt_assert_contains(error->message, "save it again as UTF-8");
}

NT_TEST(other_kinds_of_file_are_named)
{
    nt_assert_contains(nt_text_name_other_kind(BYTES("%PDF-1.7\n")), "PDF");
    nt_assert_contains(nt_text_name_other_kind(BYTES("PK\x03\x04\x14")), "ZIP");
    nt_assert_contains(nt_text_name_other_kind(BYTES("\n<!DOCTYPE html>")), "web page");
    nt_assert_contains(nt_text_name_other_kind(BYTES("\xFF\xFE<\0?\0x\0m\0l\0")), "XML");
    nt_assert_contains(nt_text_name_other_kind(BYTES("\x01\x02\0\0\0\x07\x13\x99")), "binary");
    ck_assert_ptr_null(nt_text_name_other_kind(BYTES("[1000]\n\0\0\0\0\0\0\0\0")));
}

NT_TEST(lines_end_at_any_line_end)
{
    static const char text[] = "a\nbb\r\n\rccc\r\r\ndddd";
    static const gsize lengths[] = {1, 2, 0, 3, 4};
    const char *cursor = text;

    for (guint i = 0; i < G_N_ELEMENTS(lengths); i++)
        ck_assert_uint_eq(nt_text_take_line(&cursor, text + strlen(text)), lengths[i]);
    ck_assert_ptr_eq(cursor, text + strlen(text));
}

static const struct {
    const char *data;
    gsize size;
    const char *shown;
} untrusted[] = {
    {BYTES("name\0rubbish"), "name"},
    {BYTES("a\r\nb\tc"), "a  b c"},
    {BYTES("\x1B[2J"), "\uFFFD[2J"},
    {BYTES("\xC2\x9B"
           "2J"),
     "\uFFFD"
     "2J"},
    {BYTES("\xB5"
           "CAN"),
     "µCAN"},
    {BYTES("a\xE2\x80\xAE"
           "b\xE2\x80\xAC"),
     "a\uFFFD"
     "b\uFFFD"},
    {BYTES("\xED\xA0\x80"), "í\u00A0€"},
};

NT_TEST_EACH(untrusted_text_is_made_safe, untrusted)
{
    g_autofree char *shown = nt_text_sanitize(untrusted[_i].data, (gssize)untrusted[_i].size);

    ck_assert_str_eq(shown, untrusted[_i].shown);
}

NT_TEST(text_is_cut_between_characters)
{
    char buffer[5];

    nt_text_sanitize_into(buffer, sizeof buffer, "ab€d", -1);
    ck_assert_str_eq(buffer, "ab");
}

static const char *const file_names[][2] = {
    {"../../etc/passwd", "etc-passwd"}, {".hidden", "hidden"}, {"-rf", "rf"},
    {"µCAN.4 sg", "µCAN.4-sg"},         {"a\n$(b);", "a---b"}, {"//", "unnamed"},
};

NT_TEST_EACH(a_file_name_stays_in_its_folder, file_names)
{
    g_autofree char *name = nt_text_to_file_name(file_names[_i][0]);

    ck_assert_str_eq(name, file_names[_i][1]);
}
