#include "config/device-bench.h"
#include "core/config/backup.h"
#include "core/config/config-file.h"

#include <glib/gstdio.h>
#include <glob.h>
#include <sys/wait.h>
#include <unistd.h>

#define DCF_WITH(value)                                                                          \
    "; Gr\xFC\xDF"                                                                               \
    "e\r\n[DeviceComissioning]\r\nNodeID=5\r\n[2000]\r\nParameterName=Gain\r\n"                  \
    "DataType=0x0006\r\nAccessType=rw\r\nOwnKey=kept\r\nDefaultValue=1\r\nParameterValue=" value \
    "\r\n[2001]\r\nParameterName=Tag\r\nDataType=0x0009\r\nAccessType=rw\r\nDefaultValue=a"

static NtConfigFile *open_file(const char *path)
{
    g_autoptr(GError) error = NULL;
    NtConfigFile *file = nt_config_file_open(nt_library_get_default(), path, &error);

    nt_assert_no_error(error);
    return file;
}

static void assert_file_is(const char *path, const char *expected)
{
    g_autofree char *contents = NULL;

    ck_assert(g_file_get_contents(path, &contents, NULL, NULL));
    ck_assert_str_eq(contents, expected);
}

static guint count_drafts(void)
{
    g_autoptr(GPtrArray) drafts = nt_draft_list();
    return drafts->len;
}

NT_TEST(an_edit_changes_only_its_own_line)
{
    const char *path = nt_test_write_file("gain.dcf", DCF_WITH("7"));
    g_autoptr(NtConfigFile) file = open_file(path);
    NtConfig *config = nt_config_file_get_config(file);

    ck_assert(nt_config_file_save(file, NULL));
    assert_file_is(path, DCF_WITH("7"));

    nt_test_edit(config, "2000=8");
    ck_assert(nt_config_file_save(file, NULL));
    assert_file_is(path, DCF_WITH("8"));
    ck_assert(!nt_config_is_modified(config));

    nt_config_undo(config);
    ck_assert(nt_config_is_modified(config));
    ck_assert(nt_config_file_save(file, NULL));
    assert_file_is(path, DCF_WITH("7"));
}

NT_TEST(an_eds_is_a_starting_point_and_is_saved_as_a_new_dcf)
{
    const char *path = nt_test_write_file("Sensor.EDS", DCF_WITH("7"));
    g_autoptr(NtConfigFile) file = open_file(path);
    g_autofree char *name = nt_config_file_suggest_name(file);

    nt_test_edit(nt_config_file_get_config(file), "2000=8");
    ck_assert(nt_config_file_needs_name(file));
    ck_assert(!nt_config_file_save(file, NULL));
    ck_assert_str_eq(name, "Sensor.dcf");

    ck_assert(nt_config_file_save_as(file, nt_test_scratch_path(name), NULL));
    ck_assert(!nt_config_file_needs_name(file));
    ck_assert_str_eq(nt_config_file_get_name(file), "Sensor.dcf");
    assert_file_is(path, DCF_WITH("7"));
}

NT_TEST(a_starting_point_is_never_saved_over_its_origin)
{
    g_autoptr(NtConfig) backup = nt_test_config(nt_test_write_file("old.dcf", DCF_WITH("7")), 0);
    g_autoptr(NtConfigFile) file = nt_config_file_new_unnamed(nt_config_get_datasheet(backup));

    ck_assert_int_eq(nt_test_get(nt_config_file_get_config(file), "2000"), 7);
    ck_assert_ptr_null(nt_config_file_get_path(file));
    ck_assert(!nt_config_file_save(file, NULL));
}

NT_TEST(side_effects_of_a_bundled_device_come_back_from_its_dcf)
{
    g_autoptr(NtConfigFile) file = open_file("ax031701");
    const char *path = nt_test_scratch_path("pwm.dcf");

    ck_assert_ptr_null(nt_config_file_get_path(file));
    nt_test_edit(nt_config_file_get_config(file), "6110:01=10000");
    ck_assert(nt_config_file_save_as(file, path, NULL));

    g_autoptr(NtConfigFile) reopened = open_file(path);
    ck_assert_int_eq(nt_test_get(nt_config_file_get_config(reopened), "7122:01"), 950);
    ck_assert_int_eq(nt_test_get(nt_config_file_get_config(reopened), "2102:01"), 1);
}

NT_TEST(a_file_changed_on_disk_is_not_overwritten_silently)
{
    const char *path = nt_test_write_file("gain.dcf", DCF_WITH("7"));
    g_autoptr(NtConfigFile) file = open_file(path);
    g_autoptr(GError) error = NULL;

    nt_test_edit(nt_config_file_get_config(file), "2000=8");
    nt_test_write_file("gain.dcf", DCF_WITH("9"));
    ck_assert(!nt_config_file_save(file, &error));
    ck_assert(g_error_matches(error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG));
    assert_file_is(path, DCF_WITH("9"));

    ck_assert(nt_config_file_save_as(file, nt_config_file_get_path(file), NULL));
    assert_file_is(path, DCF_WITH("8"));
    ck_assert(!nt_config_file_has_changed_on_disk(file));
}

NT_TEST(a_failed_save_keeps_the_edits_pending)
{
    g_autoptr(NtConfigFile) file = open_file(nt_test_write_file("gain.dcf", DCF_WITH("7")));

    nt_test_edit(nt_config_file_get_config(file), "2000=8");
    ck_assert(!nt_config_file_save_as(file, nt_test_scratch_path("missing/gain.dcf"), NULL));
    ck_assert(nt_config_is_modified(nt_config_file_get_config(file)));
    ck_assert_str_eq(nt_config_file_get_path(file), nt_test_scratch_path("gain.dcf"));
}

/* In a process of its own, which ends without any cleaning up. */
static void edit_and_crash(const char *path)
{
    int status;
    pid_t child = fork();

    if (child == 0) {
        NtConfigFile *file = nt_config_file_open(nt_library_get_default(), path, NULL);
        NtValue *tag = nt_value_parse(NT_VISIBLE_STRING, "b; c ", NULL);

        nt_config_file_keep_draft(file);
        nt_config_set_number(nt_config_file_get_config(file), NT_ADDRESS(0x2000, 0), 8, NULL);
        nt_config_set(nt_config_file_get_config(file), NT_ADDRESS(0x2001, 0), tag, NULL);
        while (glob(nt_test_scratch_path(".local/state/nodetune/drafts/*/edits.ini"), 0, NULL,
                    &(glob_t){0}) != 0)
            g_main_context_iteration(NULL, TRUE);
        raise(SIGKILL);
    }
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert(WIFSIGNALED(status));
}

NT_TEST(edits_survive_a_crash_even_if_the_file_goes)
{
    const char *path = nt_test_write_file("gain.dcf", DCF_WITH("7"));

    edit_and_crash(path);
    g_unlink(path);
    g_autoptr(GPtrArray) drafts = nt_draft_list();
    ck_assert_uint_eq(drafts->len, 1);
    const NtDraft *draft = drafts->pdata[0];
    ck_assert_str_eq(draft->title, "gain.dcf");
    ck_assert_uint_eq(draft->n_edits, 2);

    g_autoptr(NtConfigFile) file = nt_config_file_restore(nt_library_get_default(), draft, NULL);
    NtConfig *config = nt_config_file_get_config(file);
    g_autofree char *tag = nt_value_to_string(nt_config_get(config, NT_ADDRESS(0x2001, 0)));
    ck_assert_int_eq(nt_test_get(config, "2000"), 8);
    ck_assert_str_eq(tag, "b; c ");

    /* It is being kept again, so nobody else gets it. */
    ck_assert_uint_eq(count_drafts(), 0);
    ck_assert_ptr_null(nt_config_file_restore(nt_library_get_default(), draft, NULL));
    ck_assert(nt_config_file_save(file, NULL));
    g_clear_object(&file);
    ck_assert_uint_eq(count_drafts(), 0);
}

NT_TEST(a_restored_draft_knows_that_its_file_has_changed_since)
{
    edit_and_crash(nt_test_write_file("gain.dcf", DCF_WITH("7")));
    nt_test_write_file("gain.dcf", DCF_WITH("9"));

    g_autoptr(GPtrArray) drafts = nt_draft_list();
    g_autoptr(NtConfigFile) file =
        nt_config_file_restore(nt_library_get_default(), drafts->pdata[0], NULL);
    ck_assert(nt_config_file_has_changed_on_disk(file));
}

NT_TEST(a_draft_goes_only_when_it_is_discarded_or_reverted)
{
    for (int way = 0; way < 3; way++) {
        NtConfigFile *file = open_file("ax031701");

        nt_config_file_keep_draft(file);
        nt_test_edit(nt_config_file_get_config(file), "1017=100");
        if (way == 0)
            nt_config_file_discard_draft(file);
        if (way == 1)
            nt_config_revert(nt_config_file_get_config(file));
        g_object_unref(file);
        ck_assert_uint_eq(count_drafts(), way == 2);
    }

    g_autoptr(GPtrArray) drafts = nt_draft_list();
    ck_assert(nt_draft_discard(drafts->pdata[0], NULL));
    ck_assert_uint_eq(count_drafts(), 0);
}

NT_TEST(a_draft_of_a_later_format_is_left_alone)
{
    const char *folder = nt_test_scratch_path(".local/state/nodetune/drafts/a");

    g_mkdir_with_parents(folder, 0700);
    const char *path = nt_test_write_file(".local/state/nodetune/drafts/a/edits.ini",
                                          "[Draft]\nFormat=2\nFile=ax031701\n");
    ck_assert_uint_eq(count_drafts(), 0);
    ck_assert(g_file_test(path, G_FILE_TEST_EXISTS));
}

static void keep_message(char **kept, const char *message)
{
    *kept = g_strdup(message);
}

NT_TEST(a_draft_that_cannot_be_written_is_reported)
{
    g_autoptr(NtConfigFile) file = open_file("ax031701");
    g_autofree char *message = NULL;

    g_mkdir_with_parents(nt_test_scratch_path(".local/state"), 0700);
    nt_test_write_file(".local/state/nodetune", "in the way");
    g_signal_connect_swapped(file, "draft-failed", G_CALLBACK(keep_message), &message);
    nt_config_file_keep_draft(file);
    nt_test_edit(nt_config_file_get_config(file), "1017=100");
    while (!message)
        g_main_context_iteration(NULL, TRUE);
    nt_assert_contains(message, "would not survive a crash");
}

NT_TEST(backups_are_listed_for_each_device_and_bounded)
{
    g_autoptr(NtConfig) config = nt_test_config(nt_test_write_file("gain.dcf", DCF_WITH("7")), 5);
    NtIdentity one = {.known = NT_IDENTITY_SERIAL, .serial = 1, .name = "../../evil"};
    NtIdentity other = {.known = NT_IDENTITY_SERIAL, .serial = 2};

    g_free(nt_backup_save(config, &other, NULL));
    for (int i = 0; i < NT_BACKUP_MAX_COUNT + 2; i++) {
        ck_assert(nt_config_set_number(config, NT_ADDRESS(0x2000, 0), i, NULL));
        g_autofree char *path = nt_backup_save(config, &one, NULL);
        ck_assert(g_str_has_prefix(path, nt_test_scratch_path(".local/share/nodetune/backups/")));
        ck_assert_ptr_null(strstr(path, "evil"));
    }

    g_autoptr(GPtrArray) backups = nt_backup_list(&one, 9);
    g_autoptr(GPtrArray) others = nt_backup_list(&other, 5);
    ck_assert_uint_eq(backups->len, NT_BACKUP_MAX_COUNT);
    ck_assert_uint_eq(others->len, 1);
    g_autoptr(NtConfig) newest = nt_test_config(((NtBackup *)backups->pdata[0])->path, 0);
    ck_assert_int_eq(nt_test_get(newest, "2000"), NT_BACKUP_MAX_COUNT + 1);
}
