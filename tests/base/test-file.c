#include "core/base/error.h"
#include "core/base/file.h"
#include "core/base/input-limits.h"
#include "support/test.h"

#include <glib/gstdio.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static gboolean save(const char *path, const char *text, GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    return nt_file_save(path, bytes, error);
}

static void assert_holds(const char *path, const char *text)
{
    g_autofree char *contents = NULL;

    ck_assert(g_file_get_contents(path, &contents, NULL, NULL));
    ck_assert_str_eq(contents, text);
}

NT_TEST(a_file_loads_up_to_the_limit_and_no_further)
{
    const char *path = nt_test_write_file("five", "12345");
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes = nt_file_load(path, 5, NULL);

    ck_assert_uint_eq(g_bytes_get_size(bytes), 5);
    ck_assert_ptr_null(nt_file_load(path, 4, &error));
    ck_assert(g_error_matches(error, NT_ERROR, NT_ERROR_TOO_LARGE));
}

NT_TEST(an_endless_file_is_refused_naming_the_limit)
{
    g_autoptr(GError) error = NULL;

    ck_assert_ptr_null(nt_file_load("/dev/zero", 2 * NT_MIB, &error));
    nt_assert_contains(error->message, "limit of 2 MiB");
}

NT_TEST(an_error_names_the_file_safely)
{
    g_autoptr(GError) error = NULL;

    ck_assert_ptr_null(nt_file_load(nt_test_scratch_path("no\x1Bne"), NT_MIB, &error));
    ck_assert(g_error_matches(error, G_FILE_ERROR, G_FILE_ERROR_NOENT));
    nt_assert_contains(error->message, "no\uFFFDne: ");
}

NT_TEST(saving_keeps_permissions_and_links)
{
    const char *path = nt_test_write_file("real", "old");
    const char *link = nt_test_scratch_path("link");
    GStatBuf status;

    ck_assert_int_eq(g_chmod(path, 0640), 0);
    ck_assert_int_eq(symlink(path, link), 0);
    ck_assert(save(link, "new", NULL));

    assert_holds(path, "new");
    ck_assert(g_file_test(link, G_FILE_TEST_IS_SYMLINK));
    ck_assert_int_eq(g_stat(path, &status), 0);
    ck_assert_int_eq(status.st_mode & 0777, 0640);
}

NT_TEST(a_failed_save_leaves_the_old_file_and_nothing_else)
{
    static const rlim_t room = 64 * NT_KIB;
    const char *path = nt_test_write_file("file", "old");
    g_autofree char *large = g_strnfill(2 * room, 'x');
    g_autoptr(GError) error = NULL;
    struct rlimit limit;

    signal(SIGXFSZ, SIG_IGN);
    ck_assert_int_eq(getrlimit(RLIMIT_FSIZE, &limit), 0);
    ck_assert_int_eq(setrlimit(RLIMIT_FSIZE, &(struct rlimit){room, limit.rlim_max}), 0);
    gboolean saved = save(path, large, &error);
    ck_assert_int_eq(setrlimit(RLIMIT_FSIZE, &limit), 0);

    ck_assert(!saved);
    nt_assert_contains(error->message, path);
    assert_holds(path, "old");

    g_autoptr(GDir) folder = g_dir_open(nt_test_scratch_path("."), 0, NULL);
    ck_assert_str_eq(g_dir_read_name(folder), "file");
    ck_assert_ptr_null(g_dir_read_name(folder));
}
