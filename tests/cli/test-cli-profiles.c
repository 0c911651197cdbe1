/* check, given a profile. */
#include "cli/cli-helpers.h"

#define HEAD "# A comment\n[Profile]\nFormat=1\n\n"

static const struct {
    const char *text;
    const char *problem;
    int status;
} mistakes[] = {
    {HEAD "[Object 2000]\nLabel=A\nHazrd=B\n", ":7: error: [Object 2000] Hazrd: ", 1},
    {HEAD "[Objekt 2000]\nHazard=B\n", ":5: warning: “Objekt” is no kind of section", 0},
    {HEAD "[LSS]\nGlobalOnly=perhaps\n", ":6: error: [LSS] GlobalOnly: ", 1},
    {HEAD "[lss]\nSwitchDelay=70000\n", ":6: error: [LSS] SwitchDelay: ", 1},
    {HEAD "[LSS]\nRestart=true\n", ":5: error: [LSS] has no key called Restart", 1},
    {HEAD "[Limit 1017]\nMost=5\n", ":6: error: [Limit 1017] Most: ", 1},
    {HEAD "[Block valve]\nEach=2000\n", ":5: error: [Block valve]", 1},
    {HEAD "[Channels digital-input]\nValue=nowhere\n", ":6: error: [Channels digital-input] Value",
     1},
    {HEAD "[Group pumps]\nObjects=nowhere\n", ":6: error: [Group pumps] Objects: ", 1},
    {HEAD "[Apply]\nPreOp=2000\n", ":6: error: [Apply] PreOp: ", 1},
    {HEAD "Extends=cia999\n", ":5: error: [Profile] Extends: There is no profile", 1},
    {"[1000]\nDataType=7\n", ":1: error: This is not a device profile", 1},
};

NT_TEST_EACH(a_mistake_is_reported_with_its_line, mistakes)
{
    const char *path = nt_test_write_file("valve.profile", mistakes[_i].text);
    g_autofree char *start = g_strconcat(path, mistakes[_i].problem, NULL);
    g_auto(NtTestRun) run = nt_test_run_cli("check", path);

    nt_assert_contains(run.out, start);
    ck_assert_str_eq(strchr(run.out, '\n'), "\n");
    ck_assert_int_eq(run.status, mistakes[_i].status);
}

NT_TEST(mistakes_in_different_parts_are_all_listed_in_json)
{
    const char *path =
        nt_test_write_file("valve.profile", HEAD "[LSS]\nRestarts=7\n[Limit 1017]\nMost=5\n");
    g_auto(NtTestRun) run = nt_test_run_cli("check", path, "--json");

    nt_assert_contains(run.out, "\"line\":6,\"severity\":\"error\",\"message\":\"[LSS]");
    nt_assert_contains(run.out, "\"line\":8,\"severity\":\"error\",\"message\":\"[Limit");
}

NT_TEST(the_bundled_profiles_have_no_problem)
{
    g_autoptr(GDir) folder = g_dir_open(nt_test_source_path("eds"), 0, NULL);
    guint count = 0;

    for (const char *name; (name = g_dir_read_name(folder)) != NULL;) {
        g_autofree char *path = g_build_filename(nt_test_source_path("eds"), name, NULL);

        if (!g_str_has_suffix(name, ".profile"))
            continue;
        nt_assert_cli_prints("", "check", path);
        count++;
    }
    ck_assert_uint_gt(count, 0);
}
