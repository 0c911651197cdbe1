/* inspect and check. */
#include "cli/cli-helpers.h"

#include <json-glib/json-glib.h>

static const char *const inspected[] = {
    "1008:00\tVISIBLE_STRING\tconst\tTest probe\tDevice name\n",
    "1018:01\tUNSIGNED32\tro\t4660\tVendor ID\n",
    "1800:01\tUNSIGNED32\trw\t$NODEID+0x180\tCOB-ID\n",
    "2000:00\tINTEGER16\trwr\t-1234\tOffset\n",
    "2001:00\tREAL32\trwr\t0.1\t",
    "2003:00\tDOMAIN\trw\t\tStore\n",
    "2004:00\tUNSIGNED64\trw\t18446744073709551615\tCounter\n",
    "2005:00\tBOOLEAN\trw\t1\tEnabled\n",
};

NT_TEST(inspect_prints_a_row_for_each_entry_and_no_header)
{
    g_auto(NtTestRun) run = nt_test_run_cli("inspect", NT_TEST_PROBE_EDS);

    ck_assert_int_eq(run.status, 0);
    ck_assert(g_str_has_prefix(run.out, "1000:00\t"));
    for (gsize i = 0; i < G_N_ELEMENTS(inspected); i++)
        nt_assert_contains(run.out, inspected[i]);
}

NT_TEST(a_terminal_gets_a_header)
{
    g_auto(NtTestRun) run = nt_test_run_cli_on_terminal("", "inspect", NT_TEST_PROBE_EDS);
    ck_assert(g_str_has_prefix(run.out, "OBJECT \tTYPE          \tACCESS\tVALUE"));
}

NT_TEST(inspect_resolves_the_node_id_of_a_bundled_device)
{
    g_auto(NtTestRun) run = nt_test_run_cli("inspect", "ax031701", "--node", "0x10");

    /* 40000180h + 10h */
    nt_assert_contains(run.out, "1800:01\tUNSIGNED32\trw\t1073742224\t");
}

static const char *write_dcf(const char *value)
{
    g_autofree char *text = g_strdup_printf("[DeviceComissioning]\nNodeID=3\n"
                                            "[1014]\nParameterName=Bell\a\tand\033[2Jtab\n"
                                            "DataType=7\nAccessType=rw\nDefaultValue=1\n"
                                            "ParameterValue=%s\n",
                                            value);
    return nt_test_write_file("device.dcf", text);
}

NT_TEST(inspect_prefers_the_configured_value_and_prints_no_control_code)
{
    g_auto(NtTestRun) run = nt_test_run_cli("inspect", write_dcf("$NODEID+0x80"));

    ck_assert_str_eq(run.out, "1014:00\tUNSIGNED32\trw\t131\tBell\uFFFD and\uFFFD[2Jtab\n");
    nt_assert_contains(run.err, "nodetune-cli check");
}

NT_TEST(inspect_gives_json_numbers_where_they_are_exact)
{
    g_auto(NtTestRun) run = nt_test_run_cli("inspect", NT_TEST_PROBE_EDS, "--json");
    g_autoptr(JsonNode) rows = json_from_string(run.out, NULL);

    ck_assert_uint_eq(json_array_get_length(json_node_get_array(rows)), 27);
    nt_assert_contains(run.out, "{\"object\":\"2000:00\",\"type\":\"INTEGER16\",\"access\":\"rwr\","
                                "\"value\":-1234,\"name\":\"Offset\"}");
    nt_assert_contains(run.out, "\"value\":\"18446744073709551615\"");
    nt_assert_contains(run.out, "\"value\":null");
}

NT_TEST(inspect_shows_units_on_request)
{
    g_auto(NtTestRun) run = nt_test_run_cli("inspect", NT_TEST_PROBE_EDS, "--units");
    nt_assert_contains(run.out, "1017:00\tUNSIGNED16\trw\t50 ms\t");
}

NT_TEST(check_says_nothing_of_a_good_file)
{
    nt_assert_cli_prints("", "check", "ax031701");
    nt_assert_cli_prints("[]\n", "check", "ax031701", "--json");
}

NT_TEST(check_fails_for_errors_but_not_for_warnings)
{
    g_auto(NtTestRun) warned = nt_test_run_cli("check", write_dcf("012"));
    g_auto(NtTestRun) failed = nt_test_run_cli("check", write_dcf("1\n[1018subXY]"));
    g_auto(NtTestRun) json = nt_test_run_cli("check", write_dcf("1\n[1018subXY]"), "--json");

    nt_assert_contains(warned.out, "/device.dcf:8: warning: ");
    ck_assert_int_eq(warned.status, 0);
    nt_assert_contains(failed.out, "/device.dcf:9: error: ");
    ck_assert_int_eq(failed.status, 1);
    nt_assert_contains(json.out, "\"line\":9,\"severity\":\"error\"");
    ck_assert_int_eq(json.status, 1);
}

NT_TEST(what_is_no_eds_is_refused)
{
    nt_assert_cli_fails(1, "PDF", "check", nt_test_write_file("manual.eds", "%PDF-1.4\n"));
    nt_assert_cli_fails(1, "missing.eds", "inspect", "missing.eds");
}
