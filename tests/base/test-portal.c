/* The portal's layout, made of plain folders. flatpak/check tries the real one. */
#include "core/sandbox/portal.h"
#include "support/test.h"

#include <unistd.h>

#define LONE "run/doc/1a2b/bus.log"
#define IN_FOLDER "run/doc/3c4d/logs/bus.log"

static void make_portal(void)
{
    g_setenv("XDG_RUNTIME_DIR", nt_test_scratch_path("run"), TRUE);
    nt_test_write_file(LONE, "frames");
    nt_test_write_file("run/doc/5e6f/other/bus.log", "other frames");
}

static void expect_found(const char *path, const char *expected)
{
    g_autofree char *found = nt_portal_find_in_folder(nt_test_scratch_path(path));
    ck_assert_str_eq(found, nt_test_scratch_path(expected));
}

NT_TEST(only_a_file_that_was_chosen_by_itself_is_lone)
{
    make_portal();
    ck_assert_int_eq(symlink(nt_test_scratch_path("run/doc"), nt_test_scratch_path("link")), 0);

    ck_assert(nt_portal_is_lone(nt_test_scratch_path(LONE)));
    ck_assert(nt_portal_is_lone(nt_test_scratch_path("link/1a2b/bus.log")));
    ck_assert(!nt_portal_is_lone(nt_test_scratch_path("run/doc/5e6f/other/bus.log")));
    ck_assert(!nt_portal_is_lone(nt_test_write_file("doc/1a2b/bus.log", "")));
    ck_assert(!nt_portal_is_lone("-"));
}

NT_TEST(a_lone_file_is_found_in_its_folder_and_not_in_a_namesakes)
{
    make_portal();
    expect_found(LONE, LONE);

    nt_test_write_file("run/doc/3c4d/logs/.keep", "");
    ck_assert_int_eq(link(nt_test_scratch_path(LONE), nt_test_scratch_path(IN_FOLDER)), 0);
    expect_found(LONE, IN_FOLDER);
    expect_found("elsewhere/bus.log", "elsewhere/bus.log");
}

NT_TEST(the_portals_own_part_of_a_folder_is_stripped)
{
    make_portal();
    g_autofree char *chosen = nt_portal_strip_folder(nt_test_scratch_path("run/doc/5e6f/other/a"));
    g_autofree char *own = nt_portal_strip_folder(nt_test_scratch_path("run/doc/1a2b"));

    ck_assert_str_eq(chosen, "/other/a");
    ck_assert_str_eq(own, "");
    ck_assert_ptr_null(nt_portal_strip_folder(nt_test_scratch_path("run")));
}
