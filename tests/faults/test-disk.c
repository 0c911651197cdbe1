/* A disk that is full or read-only, and a process that dies while it saves or records. */
#include "cli/cli-helpers.h"
#include "config/device-bench.h"
#include "core/config/backup.h"
#include "core/config/config-file.h"
#include "core/config/draft-keeper.h"
#include "core/recording/notes.h"
#include "core/workspace/workspace.h"
#include "faults/disk.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define FAULT_DELAY NT_ADDRESS(0x2112, 1)
#define OLD 111
#define NEW 222
/* Less than any of the files. */
#define SIZE_LIMIT 20

static const NtIdentity identity = {.known = NT_IDENTITY_SERIAL, .serial = 1};

static NtConfig *new_config(guint number)
{
    NtConfig *config = nt_test_config("ax031701", 5);

    nt_config_set_number(config, FAULT_DELAY, number, NULL);
    return config;
}

/* A file that was cut short lacks its last objects. */
static guint load_dcf(const char *path)
{
    g_autoptr(NtConfig) config = nt_test_config(path, 5);
    g_autoptr(NtConfig) whole = nt_test_config("ax031701", 5);
    guint n_entries;
    guint n_expected;

    nt_dictionary_get_entries(nt_config_get_dictionary(config), &n_entries);
    nt_dictionary_get_entries(nt_config_get_dictionary(whole), &n_expected);
    ck_assert_uint_eq(n_entries, n_expected);
    return nt_test_get(config, "2112:01");
}

static gboolean save_configuration(guint number, GError **error)
{
    g_autoptr(NtConfigFile) file = nt_config_file_open(nt_library_get_default(), "ax031701", NULL);

    nt_config_set_number(nt_config_file_get_config(file), FAULT_DELAY, number, NULL);
    return nt_config_file_save_as(file, nt_test_scratch_path("valve.dcf"), error);
}

static guint load_configuration(void)
{
    return load_dcf(nt_test_scratch_path("valve.dcf"));
}

static gboolean save_backup(guint number, GError **error)
{
    g_autoptr(NtConfig) config = new_config(number);
    g_autofree char *path = nt_backup_save(config, &identity, error);

    return path != NULL;
}

static guint load_backup(void)
{
    g_autoptr(GPtrArray) backups = nt_backup_list(&identity, 5);

    return load_dcf(((const NtBackup *)g_ptr_array_index(backups, 0))->path);
}

static void keep_message(const char *message, gpointer error)
{
    g_set_error_literal(error, G_FILE_ERROR, G_FILE_ERROR_FAILED, message);
}

static NtDraftKeeper *resume_draft(NtConfig *config, GError **error)
{
    g_autoptr(GPtrArray) drafts = nt_draft_list();
    NtDraftKeeper *keeper = nt_draft_keeper_new(config, keep_message, error);

    nt_draft_keeper_set_device(keeper, "Valve", &identity);
    if (drafts->len > 0)
        nt_draft_keeper_resume(keeper, g_ptr_array_index(drafts, 0), NULL);
    return keeper;
}

static gboolean save_draft(guint number, GError **error)
{
    g_autoptr(NtConfig) config = nt_test_config("ax031701", 5);
    NtDraftKeeper *keeper = resume_draft(config, error);

    nt_config_set_number(config, FAULT_DELAY, number, NULL);
    gboolean is_kept = nt_draft_keeper_flush(keeper);
    nt_draft_keeper_free(keeper);
    return is_kept;
}

static guint load_draft(void)
{
    g_autoptr(NtConfig) config = nt_test_config("ax031701", 5);

    nt_draft_keeper_free(resume_draft(config, NULL));
    return nt_test_get(config, "2112:01");
}

static gboolean save_workspace(guint number, GError **error)
{
    g_autoptr(NtWorkspace) workspace = nt_workspace_new();
    g_autofree char *path = nt_workspace_dup_default_path();

    nt_workspace_load(workspace, path, NULL);
    nt_workspace_set_eds(workspace, "can0", 5, "valve.eds", number);
    return nt_workspace_save(workspace, error);
}

static guint load_workspace(void)
{
    g_autoptr(NtWorkspace) workspace = nt_workspace_new();
    g_autofree char *path = nt_workspace_dup_default_path();
    guint64 number = 0;

    ck_assert(nt_workspace_load(workspace, path, NULL));
    g_free(nt_workspace_dup_eds(workspace, "can0", 5, &number));
    return number;
}

/* Each keeps a number in a file of its kind, and finds it there again. */
static const struct {
    gboolean (*save)(guint number, GError **error);
    guint (*load)(void);
} kinds[] = {
    {save_configuration, load_configuration},
    {save_backup, load_backup},
    {save_draft, load_draft},
    {save_workspace, load_workspace},
};

static void try_on_bad_disk(int kind, void (*set_bad)(gboolean bad), const char *cause)
{
    g_autoptr(GError) error = NULL;

    nt_disk_mount();
    ck_assert(kinds[kind].save(OLD, NULL));
    set_bad(TRUE);
    ck_assert(!kinds[kind].save(NEW, &error));
    nt_assert_contains(error->message, cause);
    nt_assert_contains(error->message, nt_test_scratch_path(""));
    ck_assert_uint_eq(kinds[kind].load(), OLD);
    nt_disk_assert_tidy();

    set_bad(FALSE);
    ck_assert(kinds[kind].save(NEW, NULL));
    ck_assert_uint_eq(kinds[kind].load(), NEW);
}

NT_DISK_TEST_EACH(a_full_disk_is_named_and_the_old_file_stays_whole, kinds)
{
    try_on_bad_disk(_i, nt_disk_set_full, "No space left on device");
}

NT_DISK_TEST_EACH(a_read_only_disk_is_named_and_the_old_file_stays_whole, kinds)
{
    try_on_bad_disk(_i, nt_disk_set_read_only, "Read-only file system");
}

static void die_now(int signal_number)
{
    kill(getpid(), SIGKILL);
}

/* The kernel signals the write that passes the limit, which is in the middle of the file. */
NT_TEST_EACH(a_process_that_is_killed_in_the_middle_of_a_file_leaves_the_old_one, kinds)
{
    int status = 0;

    ck_assert(kinds[_i].save(OLD, NULL));
    pid_t child = fork();
    if (child == 0) {
        signal(SIGXFSZ, die_now);
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){SIZE_LIMIT, SIZE_LIMIT});
        _exit(kinds[_i].save(NEW, NULL));
    }

    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL);
    ck_assert_uint_eq(kinds[_i].load(), OLD);
    nt_disk_assert_tidy();
}

NT_TEST_EACH(a_process_that_is_killed_at_any_moment_leaves_the_old_file_or_the_new, kinds)
{
    ck_assert(kinds[_i].save(OLD, NULL));
    for (gulong delay_ms = 0; delay_ms < 60; delay_ms += 5) {
        pid_t child = fork();
        for (guint round = 0; child == 0; round++)
            kinds[_i].save(round % 2 == 0 ? NEW : OLD, NULL);

        g_usleep(delay_ms * G_TIME_SPAN_MILLISECOND);
        kill(child, SIGKILL);
        ck_assert_int_eq(waitpid(child, NULL, 0), child);
        guint number = kinds[_i].load();
        ck_assert(number == OLD || number == NEW);
    }
}

NT_DISK_TEST(nothing_is_written_to_a_device_when_the_disk_has_no_room_for_its_backup)
{
    nt_disk_mount();
    g_autoptr(NtDeviceBench) bench = nt_device_bench_new("ax031701@5");
    g_autoptr(NtConfig) wanted = new_config(NEW);

    nt_disk_set_full(TRUE);
    g_autoptr(NtReport) report = nt_device_bench_apply(bench, wanted, 0);
    ck_assert_int_eq(report->outcome, NT_OUTCOME_UNTOUCHED);
    nt_assert_contains(report->cause->message, "No space left on device");
    ck_assert_int_eq(nt_test_peek(bench->device, "2112:01"), 1000);
}

static void assert_decodes(const char *path, const char *line)
{
    g_auto(NtTestRun) run = nt_test_run_cli("decode", path, "--format=summary");

    nt_assert_contains(run.out, line);
    ck_assert_str_eq(run.err, "");
}

static void await_pdo_in(const char *path)
{
    g_auto(NtTestRun) waited =
        nt_test_run_args("sh", "-c", "until grep -qs ' 1FF#' \"$0\"; do sleep 0.1; done", path);
}

NT_DISK_TEST(a_disk_that_fills_up_ends_a_recording_which_decodes_by_its_notes)
{
    const char *path = nt_test_scratch_path("bus.log");

    nt_disk_mount();
    g_auto(NtTestJob) job = nt_test_job_start("monitor", "--bus=sim:ax031701@127", "--start",
                                              "--sync=5", "--format=summary", "--record", path);
    await_pdo_in(path);
    nt_disk_set_full(TRUE);

    g_auto(NtTestRun) run = nt_test_job_end(&job, 0);
    ck_assert_int_eq(run.status, 1);
    nt_assert_contains(run.out, "The disk is full");
    assert_decodes(path, "127\t7100:01\t");
}

NT_DISK_TEST(a_recording_is_not_begun_on_a_read_only_disk)
{
    nt_disk_mount();
    const char *path = nt_test_write_file("bus.log", "(1.000000) can0 705#00\n");

    nt_disk_set_read_only(TRUE);
    nt_assert_cli_fails(1, "Read-only file system", "monitor", "--bus=sim:", "--record", path);
    assert_decodes(path, "frames\t1\n");
}

/* A kill or a power cut can end either file anywhere. */
NT_TEST(a_recording_decodes_wherever_its_notes_end)
{
    const char *path = nt_test_scratch_path("bus.log");
    g_autofree char *notes = g_strconcat(path, NT_NOTES_SUFFIX, NULL);
    g_auto(NtTestJob) job = nt_test_job_start("monitor", "--bus=sim:ax031701@127", "--start",
                                              "--format=summary", "--record", path);
    struct stat status;

    await_pdo_in(path);
    g_auto(NtTestRun) killed = nt_test_job_end(&job, SIGKILL);
    ck_assert_int_eq(stat(notes, &status), 0);
    for (off_t size = status.st_size; size > 0;) {
        size = size * 2 / 3;
        ck_assert_int_eq(truncate(notes, size), 0);
        g_auto(NtTestRun) run = nt_test_run_cli("decode", path, "--format=summary");
        ck_assert_msg(run.status == 0, "%s", run.err);
        nt_assert_contains(run.out, "127\t7100:01\t");
    }
}

static const char *const writing_commands[][4] = {
    {"set", "ax031701", "2112:01=5"},
    {"dump", "127", "--bus=sim:ax031701@127"},
    {"read", "2", "1008", "--bus=sim:mcan4sg@2"},
    {"decode", "bus.log", "--format=candump"},
    {"decode", "bus.log", "--format=text"},
};

NT_TEST_EACH(a_command_that_cannot_write_its_whole_result_leaves_the_old_file, writing_commands)
{
    const char *const *words = writing_commands[_i];
    g_autofree char *contents = NULL;

    ck_assert_int_eq(chdir(nt_test_scratch_path("")), 0);
    nt_test_write_file("bus.log", "(1.000000) can0 705#00\n");
    nt_test_write_file("result", "old");
    g_auto(NtTestRun) run =
        nt_test_run_args("prlimit", "--fsize=4", nt_test_build_path("nodetune-cli"), words[0], "-o",
                         "result", words[1], words[2], words[3]);

    nt_assert_contains(run.err, "File too large");
    ck_assert_int_eq(run.status, 1);
    ck_assert(g_file_get_contents("result", &contents, NULL, NULL));
    ck_assert_str_eq(contents, "old");
    nt_disk_assert_tidy();
}

static void keep_result(GObject *source, GAsyncResult *result, gpointer slot)
{
    g_set_object((GAsyncResult **)slot, result);
}

NT_TEST(an_edit_that_is_made_while_the_file_is_written_stays_unsaved)
{
    g_autoptr(NtConfigFile) file = nt_config_file_open(nt_library_get_default(), "ax031701", NULL);
    NtConfig *config = nt_config_file_get_config(file);
    g_autoptr(GAsyncResult) result = NULL;

    nt_config_set_number(config, FAULT_DELAY, OLD, NULL);
    nt_config_file_save_async(file, nt_test_scratch_path("valve.dcf"), keep_result, &result);
    nt_config_set_number(config, FAULT_DELAY, NEW, NULL);
    while (result == NULL)
        g_main_context_iteration(NULL, TRUE);

    ck_assert(nt_config_file_save_finish(file, result, NULL));
    ck_assert_uint_eq(load_configuration(), OLD);
    ck_assert_int_eq(nt_test_get(config, "2112:01"), NEW);
    ck_assert(nt_config_is_modified(config));
}
