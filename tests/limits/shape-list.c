#include "limits/shapes.h"

#include "core/workspace/workspace.h"

#define OBJECT "ParameterName=Value\nDataType=6\nAccessType=rw\n"
#define EDS_HEAD "[1000]\n" OBJECT
#define ARRAY "[@]\nCompactSubObj=254\n" OBJECT
#define PROFILE_HEAD "[Profile]\nFormat=1\n"
#define FRAME "(1700000000.000000) can0 181#0102030405060708\n"
#define NOTES_HEAD "nodetune-notes\t1\nframe\t1700000000000000\n"
#define WORKSPACE_HEAD "[Workspace]\nVersion=1\n"
#define DRAFT_HEAD "[Draft]\nFormat=1\nFile=ax031701\n[Edits]\n"

/* clang-format off */
const NtTestShape nt_test_excessive_shapes[] = {
    {"EDS, size", NT_TEST_READ_EDS, .count = 4000000000U, "limit of 32 MiB", NT_TEST_SPARSE},
    {"EDS, /dev/zero", NT_TEST_READ_EDS, .refusal = "limit of 32 MiB", NT_TEST_DEVICE},
    {"EDS, endless pipe", NT_TEST_READ_EDS, .part = "[@]\n", .refusal = "limit of 32 MiB",
     NT_TEST_PIPE},
    {"EDS, sections", NT_TEST_READ_EDS, "", "[a]\n", "", .count = 3000001, "limit of 3000000"},
    {"EDS, entries", NT_TEST_READ_EDS, "", "[`]\n", "", .count = 2000000, "limit of 200000"},
    {"EDS, implied entries", NT_TEST_READ_EDS, "", ARRAY, "", .count = 50000, "limit of 100000"},
    {"EDS, implied values", NT_TEST_READ_EDS,
     "[2000]\nCompactSubObj=254\nDataType=9\nDefaultValue=", "~", "\n", .count = 10000, "limit of 16 MiB"},
    {"profile, size", NT_TEST_READ_PROFILE, PROFILE_HEAD, "#~\n", "", .count = 1100, "limit of 1 MiB"},
    {"profile, sections", NT_TEST_READ_PROFILE, PROFILE_HEAD, "[Object @]\n", "", .count = 50000,
     "limit of 4096"},
    {"profile, all reset by all", NT_TEST_READ_PROFILE, PROFILE_HEAD,
     "[Effect 1000-FFFF]\nDefault=1000-FFFF\n", "", .count = 1, "limit of 100000"},
    {"profile, resets", NT_TEST_READ_PROFILE, PROFILE_HEAD "[Effect 2020]\nDefault=", "1000-FFFF;",
     "\n", .count = 100000, "limit of 10000."},
    {"profile, orders", NT_TEST_READ_PROFILE, PROFILE_HEAD "[Order 1000-FFFF]\nThen=", "2020;", "\n",
     .count = 100000, "limit of 100000"},
    {"profile, extending itself", NT_TEST_READ_PROFILE, PROFILE_HEAD, "Extends=input\n", "",
     .count = 1, "no profile called"},
    {"log, line", NT_TEST_READ_LOG, FRAME, "~", "\n" FRAME, .count = 100000, "64 KiB"},
    {"log, channels", NT_TEST_READ_LOG, "", "(1.0) can^ 181#01\n", "", .count = 10000, "256"},
    {"log, /dev/zero", NT_TEST_READ_LOG, .refusal = "a binary file", NT_TEST_DEVICE},
    {"notes, size", NT_TEST_READ_NOTES, .count = 4000000000U, "limit of 128 MiB", NT_TEST_SPARSE},
    {"notes, lines", NT_TEST_READ_NOTES, NOTES_HEAD, "use\t0\t1\t0\n", "", .count = 6000000,
     "limit of 1000000"},
    {"notes, files", NT_TEST_READ_NOTES, .part = EDS_HEAD, .count = 2000, "limit of 1024",
     NT_TEST_EMBEDDING},
    {"notes, entries", NT_TEST_READ_NOTES, .part = ARRAY, .count = 1000, "limit of 500000",
     NT_TEST_EMBEDDING},
    {"notes, profiles", NT_TEST_READ_NOTES, .part = "[Object @]\nLabel=^\n", .count = 1000,
     "limit of 4 MiB", NT_TEST_EXTENDING},
    {"table, /dev/zero", NT_TEST_READ_SHEET, .refusal = "limit of 32 MiB", NT_TEST_DEVICE},
    {"table, cells", NT_TEST_READ_SHEET, "", "1;2;3;4\n", "", .count = 4000000, "limit of 4000000"},
    {"table, columns", NT_TEST_READ_SHEET, "", "|\n", "", .count = 300, "limit of 256"},
    {"workspace, size", NT_TEST_READ_WORKSPACE, .count = NT_WORKSPACE_MAX_BYTES + 1,
     "limit of 4 MiB", NT_TEST_SPARSE},
    {"draft, size", NT_TEST_READ_DRAFT, .count = 4000000000U, "limit of 32 MiB", NT_TEST_SPARSE},
    {"draft, lines", NT_TEST_READ_DRAFT, DRAFT_HEAD, "a=\n", "", .count = 10000000, "limit of 250000"},
    {"file to write, /dev/zero", NT_TEST_READ_SDO_FILE, .refusal = "limit of 64 MiB",
     NT_TEST_DEVICE},
};

const NtTestShape nt_test_tolerated_shapes[] = {
    {"EDS, variables", NT_TEST_READ_EDS, "", "[@]\n" OBJECT, "", .count = 5000},
    {"EDS, records", NT_TEST_READ_EDS, "", "[`]\n" OBJECT, "", .count = 15000},
    {"EDS, compact arrays", NT_TEST_READ_EDS, "", ARRAY, "", .count = 39},
    {"EDS, one huge section", NT_TEST_READ_EDS, EDS_HEAD, "Key^=1\n", "", .count = 100000},
    {"EDS, one key repeated", NT_TEST_READ_EDS, EDS_HEAD, "DefaultValue=^\n", "", .count = 100000},
    {"EDS, one section repeated", NT_TEST_READ_EDS, "", EDS_HEAD, "", .count = 15000},
    {"EDS, warnings", NT_TEST_READ_EDS, EDS_HEAD, "no key\n", "", .count = 300000},
    {"EDS, a long list of objects", NT_TEST_READ_EDS, EDS_HEAD "[OptionalObjects]\n", "^=0x@\n", "",
     .count = 50000},
    {"EDS, a long line", NT_TEST_READ_EDS, "[2000]\nDataType=9\nDefaultValue=", "~", "\n", .count = 3000},
    {"EDS, a long line that all use", NT_TEST_READ_EDS, "", "[@]\nDataType=0xA0\n",
     "[A0sub1]\nDefaultValue=*\n", .count = 2000},
    {"profile, objects", NT_TEST_READ_PROFILE, PROFILE_HEAD, "[Object @]\nLabel=^\n", "", .count = 400},
    {"profile, named values", NT_TEST_READ_PROFILE, PROFILE_HEAD "[Object 2020]\n", "Value.^=^\n",
     "", .count = 5000},
    {"profile, one key repeated", NT_TEST_READ_PROFILE, PROFILE_HEAD, "Title=^\n", "", .count = 7000},
    {"profile, the widest ranges", NT_TEST_READ_PROFILE, PROFILE_HEAD,
     "[Limit 1000-FFFF when 1000=^]\nMax=^\n", "", .count = 200},
    {"profile, groups", NT_TEST_READ_PROFILE, PROFILE_HEAD, "[Group g^]\nObjects=1000-FFFF\n", "",
     .count = 200},
    {"profile, effects", NT_TEST_READ_PROFILE, PROFILE_HEAD,
     "[Effect 2020 when 1000=^]\nDefault=1000-FFFF\n", "", .count = 10},
    {"log, candump", NT_TEST_READ_LOG, "", FRAME, "", .count = 100000},
    {"log, PEAK", NT_TEST_READ_LOG, ";$FILEVERSION=1.1\n", " ^) ^.0 Rx 0181 2 01 02\n", "", .count = 100000},
    {"log, IXXAT", NT_TEST_READ_LOG, "", "\"00:00:01.00\";\"181\";\"Std\";\"\";\"7F \"\n", "",
     .count = 100000},
    {"log, Vector", NT_TEST_READ_LOG, "base hex\n", " ^.0 1 181 Rx d 1 01\n", "", .count = 100000},
    {"log, pcap", NT_TEST_READ_LOG, .count = 100000, .medium = NT_TEST_CAPTURE},
    {"log, faults", NT_TEST_READ_LOG, "", "(^.0) can0 081#@010000000000\n", "", .count = 5000},
    {"log, comments", NT_TEST_READ_LOG, FRAME, "# ~\n", FRAME, .count = 10000},
    {"notes, values", NT_TEST_READ_NOTES, NOTES_HEAD, "value\t0\t1\t^\t1\t0\t0\tAQI=\n", "", .count = 50000},
    {"notes, a long line", NT_TEST_READ_NOTES, NOTES_HEAD "later", "\t", "\n", .count = 5000000},
    {"table, two columns", NT_TEST_READ_SHEET, "X;Y\n", "^;2,5\n", "", .count = 100000},
    {"table, two rows", NT_TEST_READ_SHEET, "", "^\t", "\n&\n", .count = 100000},
    {"table, blank rows", NT_TEST_READ_SHEET, "1;2\n3;4\n", ";;\n", "5;6\n", .count = 100000},
    {"workspace, signals", NT_TEST_READ_WORKSPACE, WORKSPACE_HEAD, "[Signal 1 @:00 d^]\nName=^\n",
     "", .count = 5000},
    {"draft, edits", NT_TEST_READ_DRAFT, DRAFT_HEAD, "@:00=0006 0100\n", "", .count = 5000},
    {"draft, one edit repeated", NT_TEST_READ_DRAFT, DRAFT_HEAD, "1017:00=0006 0100\n", "", .count = 20000},
};
/* clang-format on */
