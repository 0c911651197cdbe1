/* Nothing in a file, nor a link beside it, leads out of the file's folder. */
#include "core/config/config-file.h"
#include "core/config/draft-private.h"
#include "support/test.h"

#include <glib/gstdio.h>
#include <unistd.h>

#define EDS "[1000]\nDataType=7\nAccessType=ro\n[2000]\nDataType=5\nAccessType=rw\n"
#define PROFILE "[Profile]\nFormat=1\nTitle=Elsewhere\n"
#define DRAFTS ".local/state/nodetune/drafts/"
#define DRAFT "[Draft]\nFormat=1\nTitle=Pump\nFile=dat7016\n[Edits]\n2000:00=0005 07\n"

static void make_link(const char *name, const char *target)
{
    const char *path = nt_test_write_file(name, "");

    g_unlink(path);
    ck_assert_int_eq(symlink(nt_test_scratch_path(target), path), 0);
}

static NtDatasheet *load(const char *name, GError **error)
{
    return nt_library_load(nt_library_get_default(), nt_test_scratch_path(name), error);
}

static void assert_holds(const char *name, const char *expected)
{
    g_autofree char *text = NULL;

    ck_assert(g_file_get_contents(nt_test_scratch_path(name), &text, NULL, NULL));
    ck_assert_str_eq(text, expected);
}

NT_TEST(a_profile_that_links_out_of_the_folder_is_refused)
{
    g_autoptr(GError) error = NULL;

    nt_test_write_file("private/other.profile", PROFILE);
    nt_test_write_file("received/pump.eds", EDS);
    make_link("received/pump.profile", "private/other.profile");
    ck_assert_ptr_null(load("received/pump.eds", &error));
    nt_assert_contains(error->message, "pump.profile: This is a link");
}

NT_TEST(a_profile_may_link_within_the_folder_or_along_with_its_eds)
{
    nt_test_write_file("project/common.profile", PROFILE);
    nt_test_write_file("project/pump.eds", EDS);
    make_link("project/pump.profile", "project/common.profile");
    make_link("desk/pump.eds", "project/pump.eds");
    make_link("desk/pump.profile", "project/pump.profile");

    g_autoptr(NtDatasheet) near = load("project/pump.eds", NULL);
    g_autoptr(NtDatasheet) far = load("desk/pump.eds", NULL);
    ck_assert_str_eq(nt_profile_get_title(nt_datasheet_get_profile(near)), "Elsewhere");
    ck_assert_str_eq(nt_profile_get_title(nt_datasheet_get_profile(far)), "Elsewhere");
}

NT_TEST(extends_and_variants_name_devices_and_never_paths)
{
    const char *profile = nt_test_write_file("private/other.profile", PROFILE);
    const char *eds = nt_test_write_file("private/other.eds", EDS);
    const char *const names[] = {"../private/other", "../private/other.profile", profile, eds};

    nt_test_write_file("received/pump.eds", EDS);
    ck_assert_int_eq(g_chdir(nt_test_scratch_path("received")), 0);
    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *extending = g_strconcat(PROFILE "Extends=", names[i], NULL);
        g_autofree char *varying =
            g_strconcat(PROFILE "[Variants]\nObject=2000\nEds.1=", names[i], NULL);
        g_autoptr(GError) error = NULL;

        nt_test_write_file("received/pump.profile", extending);
        ck_assert_ptr_null(load("received/pump.eds", &error));
        nt_assert_contains(error->message, "There is no profile called");

        nt_test_write_file("received/pump.profile", varying);
        g_autoptr(NtDatasheet) datasheet = load("received/pump.eds", NULL);
        ck_assert_ptr_null(nt_library_match_variant(nt_library_get_default(), datasheet, 1));
    }
}

NT_TEST(profiles_that_extend_each_other_are_refused)
{
    g_autoptr(GError) error = NULL;

    nt_test_write_file("devices/one.profile", PROFILE "Extends=two\n");
    nt_test_write_file("devices/two.profile", PROFILE "Extends=one\n");
    g_autoptr(NtLibrary) library = nt_library_new(nt_test_scratch_path("devices"));
    ck_assert_ptr_null(nt_library_load_profile(library, "one", &error));
    nt_assert_contains(error->message, "ends up extending itself");
}

NT_TEST(the_files_that_a_dcf_names_are_neither_read_nor_written)
{
    const char *secret = nt_test_write_file("private/secret", "secret");
    const char *planted = nt_test_scratch_path("private/planted");
    g_autofree char *text =
        g_strdup_printf(EDS "[2001]\nParameterName=Program\nObjectType=2\nDataType=15\n"
                            "AccessType=rw\nDownloadFile=%s\nUploadFile=%s\n",
                        secret, planted);
    const char *dcf = nt_test_write_file("received/pump.dcf", text);
    g_autofree char *bus = g_strdup_printf("sim:%s@5", dcf);
    g_auto(NtTestRun) read =
        nt_test_run_cli("read", "5", "2001", "--eds", dcf, "--bus", bus, "--timeout=60000");
    g_auto(NtTestRun) applied = nt_test_run_cli("apply", "5", dcf, "--bus", bus, "--timeout=60000");
    g_auto(NtTestRun) dumped = nt_test_run_cli("dump", "5", "--eds", dcf, "--bus", bus, "-o",
                                               nt_test_scratch_path("dump.dcf"), "--timeout=60000");

    ck_assert_str_eq(read.out, "\n");
    ck_assert_int_eq(applied.status, 0);
    ck_assert_str_eq(applied.out, "");
    ck_assert_int_eq(dumped.status, 0);
    ck_assert(!g_file_test(planted, G_FILE_TEST_EXISTS));
}

NT_TEST(a_draft_is_not_read_through_a_link)
{
    nt_test_write_file("private/edits.ini", DRAFT);
    nt_test_write_file("private/saved.dcf", EDS);
    make_link(DRAFTS "linked-folder", "private");
    make_link(DRAFTS "linked-edits/edits.ini", "private/edits.ini");
    nt_test_write_file(DRAFTS "linked-file/edits.ini", DRAFT);
    make_link(DRAFTS "linked-file/saved.dcf", "private/saved.dcf");

    g_autoptr(GPtrArray) drafts = nt_draft_list();
    g_autoptr(GError) error = NULL;
    ck_assert_uint_eq(drafts->len, 1);
    ck_assert_ptr_null(nt_config_file_restore(nt_library_get_default(), drafts->pdata[0], &error));
    nt_assert_contains(error->message, "saved.dcf: This is a link");
}

NT_TEST(a_draft_is_not_written_through_a_link)
{
    char id[] = "one";
    g_autoptr(GArray) edits = g_array_new(FALSE, FALSE, sizeof(NtChange));
    g_autoptr(GBytes) saved = g_bytes_new_static(EDS, strlen(EDS));

    nt_test_write_file("private/secret", "secret");
    make_link(DRAFTS "one/edits.ini", "private/secret");
    make_link(DRAFTS "one/saved.dcf", "private/secret");
    ck_assert(nt_draft_write(&(NtDraft){.id = id, .title = id, .file = id}, edits, saved, NULL));
    assert_holds("private/secret", "secret");
}

NT_TEST(a_draft_cannot_be_saved_over_another_file_than_it_was_made_from)
{
    const char *secret = nt_test_write_file("private/secret", "secret");
    g_autofree char *edits =
        g_strdup_printf("[Draft]\nFormat=1\nFile=%s\n[Edits]\n2000:00=0005 07\n", secret);

    nt_test_write_file(DRAFTS "one/edits.ini", edits);
    nt_test_write_file(DRAFTS "one/saved.dcf", EDS);
    g_autoptr(GPtrArray) drafts = nt_draft_list();
    g_autoptr(NtConfigFile) file =
        nt_config_file_restore(nt_library_get_default(), drafts->pdata[0], NULL);
    ck_assert(!nt_config_file_save(file, NULL));
    assert_holds("private/secret", "secret");
}
