#include "faults/disk.h"

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <sys/mount.h>
#include <unistd.h>

#define FILLER "filler"

const char *nt_disk_obstacle(void)
{
    g_autofree char *complaint = NULL;
    int status = -1;

    g_spawn_command_line_sync("unshare --map-root-user --mount mount -t tmpfs probe /tmp", NULL,
                              &complaint, &status, NULL);
    return status == 0 ? NULL : "no mount namespace can be made";
}

static void set_mapping(const char *path, const char *text)
{
    int fd = open(path, O_WRONLY | O_CLOEXEC);

    ck_assert_msg(write(fd, text, strlen(text)) > 0, "%s: %s", path, g_strerror(errno));
    close(fd);
}

static void enter_user_namespace(void)
{
    g_autofree char *user = g_strdup_printf("%u %u 1", getuid(), getuid());
    g_autofree char *group = g_strdup_printf("%u %u 1", getgid(), getgid());

    ck_assert_int_eq(unshare(CLONE_NEWUSER | CLONE_NEWNS), 0);
    set_mapping("/proc/self/setgroups", "deny");
    set_mapping("/proc/self/uid_map", user);
    set_mapping("/proc/self/gid_map", group);
}

void nt_disk_mount(void)
{
    if (unshare(CLONE_NEWNS) != 0)
        enter_user_namespace();
    ck_assert_int_eq(mount("none", "/", "none", MS_REC | MS_PRIVATE, NULL), 0);
    ck_assert_int_eq(mount("disk", nt_test_scratch_path(""), "tmpfs", 0, "size=16m"), 0);
}

void nt_disk_set_full(gboolean full)
{
    static const char block[4096];

    if (!full) {
        ck_assert_int_eq(unlink(nt_test_scratch_path(FILLER)), 0);
        return;
    }

    int fd = open(nt_test_scratch_path(FILLER), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0600);
    while (write(fd, block, sizeof block) > 0)
        continue;
    ck_assert_int_eq(errno, ENOSPC);
    close(fd);
}

void nt_disk_set_read_only(gboolean read_only)
{
    ck_assert_int_eq(mount("disk", nt_test_scratch_path(""), "tmpfs",
                           MS_REMOUNT | (read_only ? MS_RDONLY : 0), NULL),
                     0);
}

void nt_disk_assert_tidy(void)
{
    g_auto(NtTestRun) run =
        nt_test_run_args("find", nt_test_scratch_path(""), "-name", ".nodetune-*");

    ck_assert_str_eq(run.out, "");
}
