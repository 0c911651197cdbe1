/* The ways in which EDS files are laid out, well or badly. */
#include "core/base/error.h"
#include "core/base/input-limits.h"
#include "dictionary/eds-samples.h"
#include "support/test.h"

#include <string.h>

#define U8 "ParameterName=X\nDataType=5\nAccessType=rw\n"

static guint count_entries(const NtEds *eds, guint16 index)
{
    const NtObject *object = nt_dictionary_find_object(nt_eds_get_dictionary(eds), index);
    return object != NULL ? object->n_entries : 0;
}

NT_TEST(blank_is_absent_and_case_never_matters)
{
    g_autoptr(NtEds) eds =
        sample_read("[100a]\nparametername = Version \nDATATYPE=7\nAccessType=RO\n"
                    "PDOMapping=\nDefaultValue=\n"
                    "[1018]\nObjectType=9\n"
                    "  [ 1018Sub1 ] ; vendor\n" U8 "pdomapping=0x1\n"
                    "[1018subA]\n" U8 "[1018sub10]\n" U8);
    const NtEntry *entry = sample_find(eds, 0x100A, 0);

    ck_assert_str_eq(entry->name, "Version");
    ck_assert_int_eq(entry->type, NT_UNSIGNED32);
    ck_assert_int_eq(entry->access, NT_ACCESS_RO);
    ck_assert_int_eq(entry->object->kind, NT_OBJECT_VARIABLE);
    ck_assert(!entry->mappable);
    ck_assert_ptr_null(entry->default_value.value);
    ck_assert(sample_find(eds, 0x1018, 1)->mappable);
    ck_assert_ptr_eq(sample_find(eds, 0x1018, 10) + 1, sample_find(eds, 0x1018, 16));
}

static const struct {
    const char *name;
    const char *charset;
    gboolean warns;
} code_pages[] = {
    {"Давление", "WINDOWS-1251", TRUE}, {"压力传感器", "GBK", TRUE},
    {"圧力センサ", "CP932", TRUE},      {"Größe in °C", "WINDOWS-1252", FALSE},
    {"Давление", "UTF-8", FALSE},
};

NT_TEST_EACH(a_code_page_that_is_not_read_is_named_as_the_cause, code_pages)
{
    g_autofree char *text = g_strdup_printf(
        SAMPLE_HEAD "[2000]\nParameterName=%s\nDataType=5\nAccessType=rw\n", code_pages[_i].name);
    g_autofree char *saved = g_convert(text, -1, code_pages[_i].charset, "UTF-8", NULL, NULL, NULL);
    g_autoptr(NtEds) eds = sample_read(saved);

    if (code_pages[_i].warns)
        nt_assert_contains(sample_problems(eds), "7: warning: The text seems to be in a code page");
    else
        ck_assert_str_eq(sample_problems(eds), "");
}

NT_TEST(a_name_keeps_its_semicolon_and_loses_its_control_codes)
{
    g_autoptr(NtEds) eds = sample_read("[2000]\nParameterName=A; B\n;ParameterName=C\nDataType=5\n"
                                       "[2001]\nParameterName=\"quoted\"\n"
                                       "[2002]\nParameterName=a\x1B[2Jb\n");

    ck_assert_str_eq(sample_find(eds, 0x2000, 0)->name, "A; B");
    ck_assert_str_eq(sample_find(eds, 0x2001, 0)->name, "quoted");
    ck_assert_str_eq(sample_find(eds, 0x2002, 0)->name, "a\uFFFD[2Jb");
}

NT_TEST(types_and_access_may_be_spelled_out)
{
    g_autoptr(NtEds) eds =
        sample_read("[2000]\nObjectType=ARRAY\n[2000sub1]\nDataType=Integer16\nAccessType=R/W\n"
                    "[0x2001]\nDataType=0016\nAccessType=read only\n"
                    "[2002h]\nObjectType=0x2\n");

    ck_assert_int_eq(sample_find(eds, 0x2000, 1)->object->kind, NT_OBJECT_ARRAY);
    ck_assert_int_eq(sample_find(eds, 0x2000, 1)->type, NT_INTEGER16);
    ck_assert_int_eq(sample_find(eds, 0x2000, 1)->access, NT_ACCESS_RW);
    ck_assert_int_eq(sample_find(eds, 0x2001, 0)->type, NT_UNSIGNED24);
    ck_assert_int_eq(sample_find(eds, 0x2002, 0)->type, NT_DOMAIN);
    ck_assert_int_eq(sample_find(eds, 0x2002, 0)->access, NT_ACCESS_RW);
}

/* Each follows SAMPLE_HEAD, and must give 2000h the default 7 at `sub`. */
static const struct {
    const char *text;
    guint8 sub;
    const char *problem;
} faults[] = {
    {"[2000]\n" U8 "DefaultValue=1\nDefaultValue=7\n", 0,
     "11: warning: DefaultValue is also on line 10"},
    {"[2000]\n" U8 "[2000]\nDefaultValue=7\n", 0, "10: warning: [2000] is also on line 6"},
    {"[2000]\nObjectType=8\nSubNumber=5\n[2000sub1]\n" U8 "DefaultValue=7\n", 1,
     "8: warning: SubNumber is 5"},
    {"[2000]\n" U8 "DefaultValue=7\n[2001]\n" U8, 0,
     "11: warning: [2001] is missing from the lists"},
    {"2=0x2001\n[2000]\n" U8 "DefaultValue=7\n", 0, "6: warning: Object 2001 is listed"},
    {"[2000sub0]\n" U8 "DefaultValue=7\n", 0, "6: warning: [2000] is missing"},
    {"[2000sub1]\n" U8 "DefaultValue=7\n[2000]\nParameterName=X\n", 1,
     "11: warning: [2000] is a variable but"},
    {"[2000]\n" U8 "DefaultValue=7\n[2000sub0]\nSubNumber=1\n", 0,
     "11: warning: [2000] is a variable, so"},
    {"[2000]\nObjectType=8\n" U8 "[2000sub1]\nDefaultValue=7\n", 1,
     "11: warning: [2000sub1] has no DataType"},
    {"[Comments]\nLines=5\nLine1=a\nLine2=\nLine3=c\nLine4=d\n[2000]\n" U8 "DefaultValue=7", 0,
     "7: warning: Lines is 5, but the lines that follow count 4"},
    {"[2000\n" U8 "DefaultValue=7\n", 0, "6: warning: The heading “[2000” lacks"},
    {"[2000]\nwrapped text\n" U8 "DefaultValue=7\n", 0, "7: warning: “wrapped text” is no key"},
    {"[2000]\n" U8 "DefaultValue=7\n[2000sub100]\nDefaultValue=1\n", 0,
     "11: error: [2000sub100] is no index"},
    {"[2000]\n" U8 "<<<<<<< HEAD\nDefaultValue=7\n", 0,
     "10: error: The file has an unresolved merge"},
};

NT_TEST_EACH(a_fault_is_reported_on_its_line_and_the_sections_are_the_truth, faults)
{
    g_autofree char *text = g_strconcat(SAMPLE_HEAD, faults[_i].text, NULL);
    g_autoptr(NtEds) eds = sample_read(text);

    ck_assert_str_eq(sample_show(&sample_find(eds, 0x2000, faults[_i].sub)->default_value), "7");
    nt_assert_contains(sample_problems(eds), faults[_i].problem);
}

NT_TEST(a_file_without_its_header_opens_with_a_warning)
{
    g_autoptr(NtEds) eds = sample_read("[2000]\n" U8);

    nt_assert_contains(sample_problems(eds), "1: warning: The file has no [FileInfo] section");
    ck_assert_str_eq(nt_dictionary_get_info(nt_eds_get_dictionary(eds))->vendor_name, "");
}

NT_TEST(a_compact_array_is_expanded_with_its_names_and_values)
{
    g_autoptr(NtEds) eds =
        sample_read("[2000]\nObjectType=8\n" U8 "DefaultValue=9\nCompactSubObj=0x3\n"
                    "[2000Name]\nNrOfEntries=1\n2=Second\n"
                    "[2000value]\nNrOfEntries=2\n3=0x10\n4=1\n");

    ck_assert_uint_eq(count_entries(eds, 0x2000), 4);
    ck_assert_str_eq(sample_show(&sample_find(eds, 0x2000, 0)->default_value), "3");
    ck_assert_int_eq(sample_find(eds, 0x2000, 0)->access, NT_ACCESS_RO);
    ck_assert_str_eq(sample_find(eds, 0x2000, 1)->name, "X 1");
    ck_assert_str_eq(sample_find(eds, 0x2000, 2)->name, "Second");
    ck_assert_str_eq(sample_show(&sample_find(eds, 0x2000, 2)->default_value), "9");
    ck_assert_str_eq(sample_show(&sample_find(eds, 0x2000, 2)->configured), "absent");
    ck_assert_str_eq(sample_show(&sample_find(eds, 0x2000, 3)->configured), "16");
    nt_assert_contains(sample_problems(eds), "no sub-index 4");
}

NT_TEST(compact_sub_obj_0_is_not_compact)
{
    g_autoptr(NtEds) eds = sample_read("[2000]\nObjectType=8\nCompactSubObj=0\n"
                                       "[2000sub0]\n" U8 "[2000sub5]\n" U8);

    ck_assert_uint_eq(count_entries(eds, 0x2000), 2);
}

NT_TEST(compact_pdos_are_made_unless_written_out)
{
    g_autoptr(NtEds) eds =
        sample_read("[DeviceInfo]\nCompactPDO=0x13\nNrOfRxPDO=5\nNrOfTXPDO=2\nGranularity=8\n"
                    "[1815]\nObjectType=9\n[1815sub1]\n" U8 "[2000]\n" U8);

    ck_assert_str_eq(sample_show(&sample_find(eds, 0x1401, 1)->default_value), "773");
    ck_assert_str_eq(sample_show(&sample_find(eds, 0x1404, 1)->default_value), "2147483648");
    ck_assert_str_eq(sample_show(&sample_find(eds, 0x1800, 1)->default_value), "389");
    ck_assert_str_eq(sample_show(&sample_find(eds, 0x1800, 0)->default_value), "5");
    ck_assert_int_eq(sample_find(eds, 0x1800, 5)->type, NT_UNSIGNED16);
    ck_assert_uint_eq(count_entries(eds, 0x1800), 4);
    ck_assert_uint_eq(count_entries(eds, 0x1604), 9);
    ck_assert_uint_eq(count_entries(eds, 0x1405), 0);
    ck_assert_uint_eq(count_entries(eds, 0x1801), 0);
    ck_assert_uint_eq(count_entries(eds, 0x1815), 1);
    ck_assert_uint_eq(count_entries(eds, 0x1A15), 9);
}

static const char *const commissioning[] = {"DeviceComissioning", "DeviceCommissioning"};

NT_TEST_EACH(the_device_and_its_commissioning_are_read, commissioning)
{
    g_autofree char *text = g_strdup_printf(
        "[FileInfo]\nDescription=Test\n[DeviceInfo]\nVendorName=Acme\nVendorNumber=0x55\n"
        "ProductNumber=1\nRevisionNumber=0\nLSS_Supported=1\n[DummyUsage]\nDummy0005=1\n"
        "[%s]\nNodeID=0x10\nBaudrate=250\n[1008]\nDataType=9\nDefaultValue=Box\n"
        "[1018sub2]\nDataType=7\nDefaultValue=2\n",
        commissioning[_i]);
    g_autoptr(NtEds) eds = sample_read(text);
    const NtDeviceInfo *info = nt_dictionary_get_info(nt_eds_get_dictionary(eds));
    g_autofree char *description = nt_eds_dup_key(eds, "fileinfo", "description");

    ck_assert_str_eq(description, "Test");
    ck_assert_str_eq(info->vendor_name, "Acme");
    ck_assert_str_eq(info->identity.name, "Box");
    ck_assert_uint_eq(info->identity.known, NT_IDENTITY_VENDOR | NT_IDENTITY_PRODUCT);
    ck_assert_uint_eq(info->identity.vendor, 0x55);
    ck_assert_uint_eq(info->identity.product, 2);
    ck_assert_uint_eq(info->node_id, 16);
    ck_assert_uint_eq(info->bit_rate, 250000);
    ck_assert_uint_eq(info->dummy_types, 1 << NT_UNSIGNED8);
    ck_assert(info->has_lss);
}

static GError *get_refusal(const char *text, gsize length)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, length);
    GError *error = NULL;

    ck_assert_ptr_null(nt_eds_new_from_bytes(bytes, &error));
    return error;
}

static const char *const other_kinds[][2] = {
    {"$ EZ-EDS\n[File]\n  DescText = \"x\";\n[Device]\n  VendCode = 1;\n", "EtherNet/IP"},
    {"<?xml version=\"1.0\"?>\n<ISO15745ProfileContainer>\n", "XDD"},
    {"<ISO15745ProfileContainer>\n", "XDD"},
    {"<?xml version=\"1.0\"?>\n<EtherCATInfo>\n", "EtherCAT"},
    {"%PDF-1.4\n[1000]\n", "PDF"},
    {"<!DOCTYPE html>\n<pre>\n[1000]\n", "web page"},
    {"(1.000000) can0 181#00\n", "CAN recording"},
    {"[Profile]\nFormat=1\n", "device profile"},
    {"", "empty"},
    {"[General]\nColour=red\n", "no section for an object"},
};

NT_TEST_EACH(another_kind_of_file_is_refused_by_name, other_kinds)
{
    g_autoptr(GError) error = get_refusal(other_kinds[_i][0], strlen(other_kinds[_i][0]));

    ck_assert(g_error_matches(error, NT_ERROR, NT_ERROR_WRONG_KIND));
    nt_assert_contains(error->message, other_kinds[_i][1]);
}

NT_TEST(a_file_past_the_size_limit_is_refused_naming_it)
{
    g_autofree char *text = g_malloc0(NT_LIMIT_EDS_SIZE + 1);
    g_autoptr(GError) error = get_refusal(text, NT_LIMIT_EDS_SIZE + 1);

    nt_assert_contains(error->message, "32 MiB");
}

NT_TEST(a_small_file_cannot_expand_into_a_huge_dictionary)
{
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint index = 0x2000; index < 0x3000; index++)
        g_string_append_printf(text, "[%X]\nCompactSubObj=254\n", index);
    g_autoptr(GError) error = get_refusal(text->str, text->len);

    ck_assert(g_error_matches(error, NT_ERROR, NT_ERROR_TOO_LARGE));
    nt_assert_contains(error->message, "limit of 100000");
}

NT_TEST(problems_past_the_limit_are_counted)
{
    g_autoptr(GString) text = g_string_new(SAMPLE_HEAD "[2000]\n" U8);
    guint count = 0;

    for (guint i = 0; i < NT_LIMIT_EDS_PROBLEMS + 20; i++)
        g_string_append(text, "stray\n");
    g_autoptr(NtEds) eds = sample_read(text->str);
    const NtProblem *problems = nt_eds_get_problems(eds, &count);

    ck_assert_uint_eq(count, NT_LIMIT_EDS_PROBLEMS + 1);
    ck_assert_str_eq(problems[count - 1].message, "20 more problems are not listed");
}

/* The expected values are python-canopen's. */
NT_CORPUS_TEST(a_vendors_file_gives_what_an_independent_reader_finds)
{
    g_autoptr(NtEds) eds =
        nt_eds_load(nt_test_corpus_path("eds/canopen-python__canopen__sample.eds"), NULL);

    ck_assert_str_eq(sample_show(&sample_find(eds, 0x1400, 1)->default_value), "517");
    ck_assert_str_eq(sample_show(&sample_find(eds, 0x3030, 0)->low_limit), "-2147483648");
    ck_assert_str_eq(sample_find(eds, 0x3004, 3)->name, "Sensor Status 3");
    ck_assert_uint_eq(count_entries(eds, 0x3006), 25);
}
