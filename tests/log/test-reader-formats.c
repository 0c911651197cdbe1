/* The lines that each tool writes. */
#include "log/reading.h"
#include "support/test.h"

typedef struct {
    const char *text;
    const char *frames;
} Row;

static void check(const Row *row, NtLogFormat format)
{
    g_auto(NtTestReading) reading = nt_test_read_log_data(row->text, -1);

    ck_assert_str_eq(reading.error, "");
    ck_assert_str_eq(reading.frames, row->frames);

    const NtLogInfo *info = nt_log_reader_get_info(reading.reader);
    ck_assert_int_eq(info->format, format);
    ck_assert_msg(info->n_bad == 0 && !info->cut_off, "%s", reading.warnings);
}

static const Row candump_rows[] = {
    {"(1700000000.000123) can0 1FF#D109\n(1700000000.000124) can0 080#\n",
     "1700000000.000123 can0 1FF#D109\n1700000000.000124 can0 080#\n"},
    {"(1.5) vcan0 705#R\n(1.6) vcan0 705#R1 T\n(1.7) vcan0 00000123#aa.bb R\n",
     "1.500000 vcan0 705#R\n1.600000 vcan0 705#R1\n1.700000 vcan0 00000123#AABB\n"},
    {"(1.123456789) can0 123#0102030405060708_C\n", "1.123456 can0 123#0102030405060708\n"},
    {"(1,25) can0 123##3000102030405060708090A0B\n",
     "1.250000 can0 123##3000102030405060708090A0B\n"},
    {"(1.0) can0 20000004#0008000000000000\n", "1.000000 can0 20000004#0008000000000000\n"},
    {"# made by hand\n000#0100\n181#01\n", "0.000000 1 000#0100\n0.001000 1 181#01\n"},
    {"pi@rig:~ $ candump can0\n  can0  080   [0] \n  can0  20C   [2]  00 A5\n^Cpi@rig:~ $ \n",
     "0.000000 can0 080#\n0.001000 can0 20C#00A5\n"},
    {" (1700000000.250000)  can0  TX - -  705   [1]  remote request\n",
     "1700000000.250000 can0 705#R1\n"},
    {"  can0  RX B -  123  [12]  00 01 02 03 04 05 06 07 08 09 0A 0B\n",
     "0.000000 can0 123##1000102030405060708090A0B\n"},
    {"  can0  181   [3]  27 23 41                  ''#A'\n", "0.000000 can0 181#272341\n"},
    {"  can0  181   [2]  11010001 00001001\n", "0.000000 can0 181#D109\n"},
    {"  can0  181   [3]  03`02`01\n", "0.000000 can0 181#010203\n"},
    {"  can0  12345678   {C}  01 02 03 04 05 06 07 08\n",
     "0.000000 can0 12345678#0102030405060708\n"},
    {"  can0  20000004   [8]  00 08 00 00 00 00 60 00   ERRORFRAME\n"
     "\tcontroller-problem{tx-error-warning}\n\terror-counter-tx-rx{{96}{0}}\n"
     "DROPCOUNT: dropped 1 CAN frame on 'can0' socket (total drops 1)\n",
     "0.000000 can0 20000004#0008000000006000\n"},
    {" \033[1m\033[31m can0\033[0m  181   [1]  01\033[0m\n", "0.000000 can0 181#01\n"},
    {"interface = can0, family = 29, type = 3, proto = 1\n<0x701> [1] 05 \n<0x00000701> [0] \n",
     "0.000000 1 701#05\n0.001000 1 00000701#\n"},
    /* -t z, -t d, and -t d of frames that come as regularly as can be. */
    {" (000.000000)  can0  080   [0] \n (000.000200)  can0  181   [0] \n"
     " (000.100000)  can0  080   [0] \n",
     "0.000000 can0 080#\n0.000200 can0 181#\n0.100000 can0 080#\n"},
    {" (000.000000)  can0  181   [0] \n (000.099800)  can0  080   [0] \n"
     " (000.000200)  can0  181   [0] \n",
     "0.000000 can0 181#\n0.099800 can0 080#\n0.100000 can0 181#\n"},
    {" (000.000000)  can0  080   [0] \n (000.100000)  can0  080   [0] \n"
     " (000.100000)  can0  080   [0] \n",
     "0.000000 can0 080#\n0.100000 can0 080#\n0.200000 can0 080#\n"},
    /* -t A is local time, here an hour ahead. 1700000000 is 2023-11-14 22:13:20 UTC. */
    {" (2023-11-14 23:13:20.000123)  can0  080   [0] \n (2023-11-14 23:14:00.5)  can0  080   [0] "
     "\n",
     "1700000000.000123 can0 080#\n1700000040.500000 can0 080#\n"},
};

NT_TEST_EACH(candump_is_read_in_every_form, candump_rows)
{
    g_setenv("TZ", "CET-1", TRUE);
    check(&candump_rows[_i], NT_LOG_CANDUMP);
}

static const Row peak_rows[] = {
    {";####\n     1)     17535  00000100  2  01 02\n"
     "     2)     17540  FFFFFFFF  4  00 00 00 08 -- -- -- -- BUSHEAVY\n"
     "     3)     17541      0008  4  ERROR 00 19 08 08\n     4)     48937      0704  1  RTR",
     "17.535000 1 00000100#0102\n17.541000 1 20000080#0000000000000000\n48.937000 1 704#R1\n"},
    {";$FILEVERSION=1.1\n     1)       144,5  Rx         0728  1  7F \n"
     "     2)       145.0  Warng  FFFFFFFF  4  00 00 00 08  BUSHEAVY\n"
     "     3)       146.0  Error      0008  4  00 19 08 08\n",
     "0.144500 1 728#7F\n0.146000 1 20000080#0000000000000000\n"},
    {";$FILEVERSION=1.2\n     1)      1059.900 2  Tx        0300 2  01 02\n",
     "1.059900 2 300#0102\n"},
    {";$FILEVERSION=1.3\n     1)      1059.901 2  Rx        0300 -  0\n", "1.059901 2 300#\n"},
    {";$FILEVERSION=2.0\n;$COLUMNS=N,O,T,I,d,l,D\n"
     "      1      1059.900 FB     0400 Rx 12 01 02 03 04 05 06 07 08 09 0A 0B 0C\n"
     "      2      1060.000 ST          Rx    00 00 00 08\n"
     "      3      1061.000 ER          Rx    04 00 02 00 00\n"
     "      4      1062.000 EC          Rx    02 02\n      5      1063.000 RR     0100 Rx 3\n",
     "1.059900 1 400##10102030405060708090A0B0C\n1.061000 1 20000080#0000000000000000\n"
     "1.063000 1 100#R3\n"},
    {";$FILEVERSION=2.1\n;$COLUMNS=N,O,T,B,I,d,R,L,D\n"
     "      1      1059.900 FD 2      0400 Rx -  9    01 02 03 04 05 06 07 08 09 0A 0B 0C\n"
     "      2      1060.000 EV 1  User-defined event for bus 1\n"
     "      3      1061.000 DT 1  18EFC034 Tx -  1    FF\n",
     "1.059900 2 400##00102030405060708090A0B0C\n1.061000 1 18EFC034#FF\n"},
    {";$FILEVERSION=2.1\n;$COLUMNS=O,T,I,d,L,D\n 1.000 DT 0181 Rx 1 05\n", "0.001000 1 181#05\n"},
    /* In one letter case throughout. */
    {";$FILEVERSION=2.0\n;$COLUMNS=N,O,T,I,D,L,D\n"
     " 1 1.000 FD 0181 RX 12 01 02 03 04 05 06 07 08 09 0A 0B 0C\n",
     "0.001000 1 181##00102030405060708090A0B0C\n"},
    {";$fileversion=2.1\n;$columns=n,o,t,b,i,d,r,l,d\n"
     " 1 1.000 fd 2 0181 rx - 9 01 02 03 04 05 06 07 08 09 0a 0b 0c\n",
     "0.001000 2 181##00102030405060708090A0B0C\n"},
    {"      7  1.000 DT 0181 Rx 1  05\n      8  2.000 DT 3  0181 Rx -  1  06\n",
     "0.001000 1 181#05\n0.002000 3 181#06\n"},
};

NT_TEST_EACH(peak_traces_are_read_in_every_version, peak_rows)
{
    check(&peak_rows[_i], NT_LOG_PEAK);
}

static const Row ixxat_rows[] = {
    {"ASCII Trace IXXAT MiniMon V3  Version: 1.0.0.1271\r\nDate: 28.01.2025\r\n"
     "Start time: 10:47:15\r\nOverruns: 0    \r\nBaudrate: 500 kbit/s\r\n"
     "\"Time\";\"Identifier (hex)\";\"Format\";\"Flags\";\"Data (hex)\"\r\n"
     "\"01:02:20.66\";\"83\";\"Std\";\"\";\"20 81 "
     "\"\r\n\"01:02:20.67\";\"80\";\"Std\";\"\";\"\"\r\n"
     "\"01:02:21.00\";\"709\";\"Std\";\"Rtr \";\"Remote request  DLC = 1 \"\r\n"
     "\"01:02:22.00\";\"83\";\"Ext\";\"Self \";\"01 \"\r\n",
     "3740.660000 1 083#2081\n3740.670000 1 080#\n3741.000000 1 709#R1\n3742.000000 1 "
     "00000083#01\n"},
    {"Time;Identifier (dec);Format;Flags;Data (dec)\n00:00:01,5;385;Std;;209 "
     "9\n00:00:02;128;Std;;\n",
     "1.500000 1 181#D109\n2.000000 1 080#\n"},
    {"\"Bus\",\"No\",\"Time (rel)\",\"State\",\"ID (hex)\",\"DLC\",\"Data (hex)\",\"ASCII\"\n"
     "\"CAN-1\",\"1\",\"0.5\",\"\",\"181\",\"2\",\"2C 22\",\",\"\"\"\n"
     "\"CAN-1\",\"2\",\"0.25\",\" E \",\"181\",\"0\",\"\",\"\"\n",
     "0.500000 CAN-1 181#2C22\n0.750000 CAN-1 00000181#\n"},
    {"Time\tIdentifier (hex)\tFormat\tFlags\tData (hex)\n00:00:02\t80\tStd\t\t\n",
     "2.000000 1 080#\n"},
    {"\"00:00:01.00\";\"703\";\"Std\";\"\";\"7F \"\n", "1.000000 1 703#7F\n"},
};

NT_TEST_EACH(ixxat_traces_are_read_by_their_heading, ixxat_rows)
{
    check(&ixxat_rows[_i], NT_LOG_IXXAT);
}

#define ASC_HEADER(base) "date Mit M\xE4r 1 09:00:00.000 2023\nbase " base "\n"

static const Row vector_rows[] = {
    {ASC_HEADER("hex  timestamps absolute") "no internal events logged\n// version 9.0.0\n"
                                            "Begin Triggerblock Mit M\xE4r 1 09:00:00.000 2023\n"
                                            "   0.000000 Start der Messung\n"
                                            "   0.015991 CAN 1 Status:chip status error active\n"
                                            "   1.015991 1  Statistic: D 0 R 0 B 0.00%\n"
                                            "   1.100000 1  181  TxRq d 1 01\n"
                                            "   1.200000 1  181  Tx   d 1 01  Length = 0\n"
                                            "   1.300000 L1 21   Rx   2 01 02\n"
                                            "   1.400000    SV: 1 0 1 ::Rig::Valve = 1\n"
                                            "End TriggerBlock\n",
     "1.200000 1 181#01\n"},
    {ASC_HEADER("hex") " 1,5 2 705 Rx r\n 1,6 2 705x Rx r 1\n 1,7 2 ErrorFrame ECC: 10100010\n",
     "1.500000 2 705#R\n1.600000 2 00000705#R1\n1.700000 2 20000080#0000000000000000\n"},
    {ASC_HEADER("dec  timestamps absolute") " 1.0 1 385 Rx d 2 209 9\n 2.0 1 385x Rx d 0\n",
     "1.000000 1 181#D109\n2.000000 1 00000181#\n"},
    {ASC_HEADER("hex  timestamps relative") " 0.5 1 80 Rx d 0\n 0.25 1 Statistic: D 0\n"
                                            " 0.25 1 80 Rx d 0\n",
     "0.500000 1 080#\n1.000000 1 080#\n"},
    {ASC_HEADER("hex") " 1.0 1 Brake_1 Rx d 1 05  Length = 0 BitCount = 0 ID = 385\n"
                       " 2.0 1 FACE Rx d 1 05  Length = 0 BitCount = 0 ID = 386x\n"
                       " 3.0 1 A1 Rx d 1 05  Length = 0 BitCount = 0 ID = 161\n",
     "1.000000 1 181#05\n2.000000 1 00000182#05\n3.000000 1 0A1#05\n"},
    {ASC_HEADER("hex") " 1.0 1 123 Rx d f 01 02 03 04 05 06 07 08\n",
     "1.000000 1 123#0102030405060708\n"},
    {ASC_HEADER("hex") " 1.0 CANFD 2 Rx 300 Name 1 0 9 12 01 02 03 04 05 06 07 08 09 0a 0b 0c 1 1 "
                       "303000 0 0 0 0 0\n"
                       " 2.0 CANFD 2 Rx 181  0 0 1 1 05 130000 130 0 0 0 0 0 0\n"
                       " 3.0 CANFD 2 Tx 705  0 0 1 0 130000 130 10 0 0 0 0 0\n"
                       " 4.0 CANFD 2 Tx ErrorFrame Not Acknowledge error\n",
     "1.000000 2 300##10102030405060708090A0B0C\n2.000000 2 181#05\n3.000000 2 705#R1\n"
     "4.000000 2 20000080#0000000000000000\n"},
};

NT_TEST_EACH(vector_logs_give_their_frames_and_nothing_else, vector_rows)
{
    check(&vector_rows[_i], NT_LOG_VECTOR);
}

static const char *const conversions[] = {
    "log2asc -I \"$0\" can0",
    "log2asc -f -I \"$0\" can0",
    "log2asc -4 -n -I \"$0\" can0",
    "log2long <\"$0\"",
};

NT_TEST_EACH(what_can_utils_convert_reads_the_same, conversions)
{
    const char *path =
        nt_test_write_file("bus.log", "(1.000000) can0 1FF#D109\n"
                                      "(1.100000) can0 080#\n"
                                      "(1.200000) can0 705#R1\n"
                                      "(1.300000) can0 12345678#2760275B23060708\n"
                                      "(1.400000) can0 123##1000102030405060708090A0B\n");
    g_auto(NtTestRun) run = nt_test_run_args("sh", "-c", conversions[_i], path);
    g_auto(NtTestReading) reading = nt_test_read_log_data(run.out, -1);
    g_autoptr(GRegex) start = g_regex_new("^\\d\\.(\\d)00000 \\S+", G_REGEX_MULTILINE, 0, NULL);
    g_autofree char *frames = g_regex_replace(start, reading.frames, -1, 0, "\\1", 0, NULL);

    ck_assert_str_eq(reading.warnings, "");
    /* log2long does not show the flags of CAN FD. */
    ck_assert(g_str_has_prefix(
        frames, "0 1FF#D109\n1 080#\n2 705#R1\n3 12345678#2760275B23060708\n4 123##"));
    ck_assert(g_str_has_suffix(frames, "000102030405060708090A0B\n"));
}

NT_TEST(relative_times_that_add_up_too_far_end_at_one_that_can_be_read_again)
{
    g_auto(NtTestReading) asc = nt_test_read_log_data("date Wed Mar 1 10:00:00 2023\n"
                                                      "base hex  timestamps relative\n"
                                                      "99999999999.0 1 181 Rx d 1 01\n"
                                                      "99999999999.0 1 181 Rx d 1 02\n",
                                                      -1);
    g_auto(NtTestReading) log = nt_test_read_log_data("(99999999999.999999) can0 181#02\n", -1);

    nt_assert_contains(asc.frames, "99999999999.999999 1 181#02");
    nt_assert_contains(log.frames, "99999999999.999999 can0 181#02");
}
