/* pcap and pcapng, laid out as their specifications and tcpdump.org's link types say. */
#include "log/reading.h"
#include "support/test.h"

#define SOCKETCAN 227
#define COOKED 113
#define COOKED_2 276
#define ETHERNET 1
#define OUTGOING 4

#define THREE_FRAMES(channel)                                                                 \
    "10.000123 " channel " 181#0102\n11.000123 " channel " 12345678#0102\n12.000123 " channel \
    " 705#R2\n"

static const guint32 three_ids[] = {0x181, 0x92345678, 0x40000705};

typedef struct {
    guint link_type;
    gboolean big_endian;
    gboolean nanoseconds;
    gboolean swapped_ids;
    const char *frames;
} Kind;

static void put(GByteArray *bytes, guint64 number, guint size, gboolean big_endian)
{
    for (guint i = 0; i < size; i++) {
        guint8 byte = number >> 8 * (big_endian ? size - 1 - i : i);
        g_byte_array_append(bytes, &byte, 1);
    }
}

static GByteArray *packet_new(const Kind *kind, guint32 id, guint length, guint packet_type)
{
    GByteArray *packet = g_byte_array_new();
    guint protocol = length > 8 ? 0x0D : 0x0C;

    if (kind->link_type == COOKED) {
        put(packet, (guint64)packet_type << 32 | 280 << 16, 6, TRUE);
        put(packet, 0, 8, TRUE);
        put(packet, protocol, 2, TRUE);
    } else if (kind->link_type == COOKED_2) {
        put(packet, (guint64)protocol << 48 | 3, 8, TRUE);
        put(packet, 280 << 16 | packet_type << 8, 4, TRUE);
        put(packet, 0, 8, TRUE);
    }
    put(packet, id, 4, kind->link_type == SOCKETCAN ? !kind->swapped_ids : kind->big_endian);
    put(packet, length, 4, FALSE);
    for (guint i = 0; i < (length > 8 ? 64 : 8); i++)
        put(packet, i + 1, 1, FALSE);
    return packet;
}

static GByteArray *pcap_new(const Kind *kind)
{
    GByteArray *file = g_byte_array_new();
    gboolean big = kind->big_endian;

    put(file, kind->nanoseconds ? 0xA1B23C4D : 0xA1B2C3D4, 4, big);
    put(file, 2, 2, big);
    put(file, 4, 2, big);
    put(file, 0, 8, big);
    put(file, 65535, 4, big);
    put(file, kind->link_type, 4, big);
    return file;
}

static void add_record(GByteArray *file, const Kind *kind, guint seconds, GByteArray *packet)
{
    put(file, seconds, 4, kind->big_endian);
    put(file, kind->nanoseconds ? 123456 : 123, 4, kind->big_endian);
    put(file, packet->len, 4, kind->big_endian);
    put(file, packet->len, 4, kind->big_endian);
    g_byte_array_append(file, packet->data, packet->len);
    g_byte_array_unref(packet);
}

static GByteArray *three_frames_new(const Kind *kind)
{
    GByteArray *file = pcap_new(kind);

    for (guint i = 0; i < G_N_ELEMENTS(three_ids); i++)
        add_record(file, kind, 10 + i, packet_new(kind, three_ids[i], 2, 0));
    return file;
}

static const Kind kinds[] = {
    {SOCKETCAN, FALSE, FALSE, FALSE, THREE_FRAMES("1")},
    {SOCKETCAN, TRUE, TRUE, FALSE, THREE_FRAMES("1")},
    {SOCKETCAN, FALSE, FALSE, TRUE, THREE_FRAMES("1")},
    {COOKED, FALSE, TRUE, FALSE, THREE_FRAMES("1")},
    {COOKED, TRUE, FALSE, FALSE, THREE_FRAMES("1")},
    {COOKED_2, FALSE, FALSE, FALSE, THREE_FRAMES("3")},
    {COOKED_2, TRUE, TRUE, FALSE, THREE_FRAMES("3")},
};

NT_TEST_EACH(pcap_is_read_with_any_header_byte_order_and_resolution, kinds)
{
    g_autoptr(GByteArray) file = three_frames_new(&kinds[_i]);
    g_auto(NtTestReading) reading = nt_test_read_log_data(file->data, file->len);

    ck_assert_str_eq(reading.frames, kinds[_i].frames);
    ck_assert_str_eq(reading.warnings, "");
    ck_assert_int_eq(nt_log_reader_get_info(reading.reader)->format, NT_LOG_PCAP);
}

static GBytes *convert_to_pcapng(const GByteArray *file)
{
    const char *from = nt_test_scratch_path("in.pcap");
    const char *to = nt_test_scratch_path("out.pcapng");
    char *data;
    gsize size;

    ck_assert(g_file_set_contents(from, (const char *)file->data, file->len, NULL));
    g_auto(NtTestRun) run =
        nt_test_run_args("editcap", "-F", "pcapng", "-a", "1:a remark", from, to);
    ck_assert_msg(g_file_get_contents(to, &data, &size, NULL), "%s", run.err);
    return g_bytes_new_take(data, size);
}

NT_TEST_EACH(what_wireshark_makes_of_it_as_pcapng_reads_the_same, kinds)
{
    g_autoptr(GByteArray) file = three_frames_new(&kinds[_i]);
    g_autoptr(GBytes) converted = convert_to_pcapng(file);
    g_auto(NtTestReading) reading = nt_test_read_log_data(g_bytes_get_data(converted, NULL),
                                                          (gssize)g_bytes_get_size(converted));

    ck_assert_str_eq(reading.frames,
                     kinds[_i].link_type == COOKED_2 ? THREE_FRAMES("3") : THREE_FRAMES("0"));
    ck_assert_int_eq(nt_log_reader_get_info(reading.reader)->format, NT_LOG_PCAPNG);
}

/* Takes the body. */
static void add_block(GByteArray *file, guint32 type, GByteArray *body, gboolean big)
{
    put(file, type, 4, big);
    put(file, body->len + 12, 4, big);
    g_byte_array_append(file, body->data, body->len);
    put(file, body->len + 12, 4, big);
    g_byte_array_unref(body);
}

static void add_section(GByteArray *file, gboolean big)
{
    GByteArray *body = g_byte_array_new();

    put(body, 0x1A2B3C4D, 4, big);
    put(body, 1, 2, big);
    put(body, 0, 2, big);
    put(body, G_MAXUINT64, 8, big);
    add_block(file, 0x0A0D0D0A, body, big);
}

static void add_option(GByteArray *body, guint code, guint size, gboolean big)
{
    put(body, code, 2, big);
    put(body, size, 2, big);
}

/* With a name of four letters, and times in 1/1024 s from 100 s on. */
static void add_interface(GByteArray *file, guint link_type, const char *name, gboolean big)
{
    GByteArray *body = g_byte_array_new();

    put(body, link_type, 2, big);
    put(body, 0, 6, big);
    add_option(body, 2, 4, big);
    g_byte_array_append(body, (const guint8 *)name, 4);
    add_option(body, 9, 1, big);
    put(body, 0x8A, 4, FALSE);
    add_option(body, 14, 8, big);
    put(body, 100, 8, big);
    add_block(file, 1, body, big);
}

static void add_packet(GByteArray *file, guint interface, guint ticks, guint32 id, guint length,
                       gboolean big)
{
    g_autoptr(GByteArray) packet = packet_new(&kinds[0], id, length, 0);
    GByteArray *body = g_byte_array_new();

    put(body, interface, 4, big);
    put(body, 0, 4, big);
    put(body, ticks, 4, big);
    put(body, packet->len, 4, big);
    put(body, packet->len, 4, big);
    g_byte_array_append(body, packet->data, packet->len);
    add_block(file, 6, body, big);
}

static GByteArray *sections_new(gsize other_block_size)
{
    GByteArray *file = g_byte_array_new();

    add_section(file, TRUE);
    add_interface(file, ETHERNET, "eth0", TRUE);
    add_interface(file, SOCKETCAN, "can0", TRUE);
    add_packet(file, 1, 512, 0x181, 1, TRUE);
    add_packet(file, 0, 513, 0x182, 1, TRUE);
    add_block(file, 0xBAD, g_byte_array_new_take(g_malloc0(other_block_size), other_block_size),
              TRUE);
    add_section(file, FALSE);
    add_interface(file, SOCKETCAN, "can1", FALSE);
    add_packet(file, 0, 1024, 0x183, 12, FALSE);
    add_packet(file, 0, 1024, 0x20000040, 8, FALSE);
    return file;
}

NT_TEST(pcapng_may_have_several_sections_interfaces_and_large_other_blocks)
{
    g_autoptr(GByteArray) file = sections_new(1000000);
    g_auto(NtTestReading) reading = nt_test_read_log_data(file->data, file->len);

    ck_assert_str_eq(reading.frames, "100.500000 can0 181#01\n"
                                     "101.000000 can1 183##00102030405060708090A0B0C\n"
                                     "101.000000 can1 20000040#0102030405060708\n");
    ck_assert(!nt_log_reader_get_info(reading.reader)->cut_off);
}

NT_TEST(a_capture_cut_in_its_last_packet_keeps_the_others)
{
    g_autoptr(GByteArray) pcap = three_frames_new(&kinds[0]);
    g_autoptr(GByteArray) pcapng = sections_new(4);

    for (guint n_lost = 1; n_lost < 32; n_lost++) {
        g_auto(NtTestReading) first = nt_test_read_log_data(pcap->data, pcap->len - n_lost);
        g_auto(NtTestReading) second = nt_test_read_log_data(pcapng->data, pcapng->len - n_lost);

        ck_assert_uint_eq(nt_log_reader_get_info(first.reader)->n_frames, 2);
        ck_assert_uint_eq(nt_log_reader_get_info(second.reader)->n_frames, 2);
        nt_assert_contains(first.warnings, "cut off");
        nt_assert_contains(second.warnings, "cut off");
    }
}

NT_TEST(any_one_damaged_byte_invents_no_further_frame)
{
    g_autoptr(GByteArray) file = sections_new(4);

    for (guint i = 0; i < 2 * file->len; i++) {
        guint8 old = file->data[i / 2];

        file->data[i / 2] = i % 2 == 0 ? 0xFF : 0x0C;
        g_auto(NtTestReading) reading = nt_test_read_log_data(file->data, file->len);
        file->data[i / 2] = old;
        ck_assert(reading.reader == NULL || nt_log_reader_get_info(reading.reader)->n_frames <= 3);
    }
}

NT_TEST(a_packet_that_is_too_short_is_skipped_and_named)
{
    g_autoptr(GByteArray) file = three_frames_new(&kinds[0]);

    add_record(file, &kinds[0], 13, g_byte_array_set_size(packet_new(&kinds[0], 0x181, 8, 0), 12));
    g_auto(NtTestReading) reading = nt_test_read_log_data(file->data, file->len);
    ck_assert_str_eq(reading.warnings, "1 packet was skipped, packet 4: it ends too early.");
}

NT_TEST(a_capture_of_another_network_is_refused_by_name)
{
    g_autoptr(GByteArray) file = three_frames_new(&(Kind){.link_type = ETHERNET});
    g_auto(NtTestReading) reading = nt_test_read_log_data(file->data, file->len);

    nt_assert_contains(reading.error, "a capture of Ethernet, not of a CAN interface");
}

NT_TEST(the_looped_back_copy_of_an_outgoing_frame_is_marked)
{
    static const guint types[] = {OUTGOING, 1, 1};
    const Kind *kind = &kinds[3];
    g_autoptr(GByteArray) file = pcap_new(kind);
    NtLogRecord records[4];

    for (guint i = 0; i < G_N_ELEMENTS(types); i++)
        add_record(file, kind, 1, packet_new(kind, 0x605, 8, types[i]));
    g_auto(NtTestReading) reading = nt_test_read_log_data(file->data, file->len);
    g_autoptr(NtLogReader) reader =
        nt_log_reader_open(nt_test_scratch_path("recording"), NULL, NULL);

    ck_assert_int_eq(nt_log_reader_read(reader, records, 4, NULL), 3);
    for (guint i = 0; i < G_N_ELEMENTS(types); i++)
        ck_assert_uint_eq(records[i].frame.flags, i == 1 ? NT_FRAME_ECHO : 0);
}
