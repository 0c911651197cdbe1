#include "fuzz/fuzz.h"

#include "core/base/text.h"
#include "core/can/local-bus.h"

#include <fcntl.h>
#include <ftw.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <unistd.h>

#define STEP_SIZE 12
#define ID_BITS 11
#define STANDARD_ID_MASK 0x7FFU
#define EXTENDED_ID_MASK 0x1FFFFFFFU
#define MAX_OPEN_FOLDERS 8

static char *folder;
static NtLibrary *library;

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    return g_remove(path);
}

static void remove_folder(void)
{
    nftw(folder, remove_entry, MAX_OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

/* GLib's own way to stop is a breakpoint, after which libFuzzer would not keep the input. */
static void on_log(const char *domain, GLogLevelFlags level, const char *message, gpointer data)
{
    g_log_default_handler(domain, level, message, data);
    if (level & (G_LOG_LEVEL_ERROR | G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING))
        abort();
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    g_log_set_default_handler(on_log, NULL);
    folder = g_dir_make_tmp("nodetune-fuzz-XXXXXX", NULL);
    g_assert_nonnull(folder);
    atexit(remove_folder);
    g_setenv("XDG_STATE_HOME", folder, TRUE);
    g_setenv("XDG_DATA_HOME", folder, TRUE);
    library = nt_library_new(NULL);
    return 0;
}

NtLibrary *nt_fuzz_get_library(void)
{
    return library;
}

NtDatasheet *nt_fuzz_load(const char *name)
{
    g_autofree char *path = g_build_filename(NT_TEST_SOURCE_DIR, "tests", name, NULL);
    g_autoptr(GError) error = NULL;
    NtDatasheet *datasheet = nt_library_load(library, strchr(name, '.') ? path : name, &error);

    g_assert_no_error(error);
    return datasheet;
}

char *nt_fuzz_write_file(const char *relative, const void *data, gsize size)
{
    char *path = g_build_filename(folder, relative, NULL);
    g_autofree char *parent = g_path_get_dirname(path);

    /* A new file, since emptying an old one makes some file systems write it out. */
    if (g_unlink(path) != 0)
        g_mkdir_with_parents(parent, S_IRWXU);
    int fd = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
    g_assert_cmpint(write(fd, data, size), ==, size);
    close(fd);
    return path;
}

void nt_fuzz_check_text(const char *text)
{
    if (text != NULL && !nt_text_is_safe(text, strlen(text))) {
        g_autofree char *escaped = g_strescape(text, NULL);
        g_error("Not safe to show: %s", escaped);
    }
}

void nt_fuzz_take_text(char *text)
{
    nt_fuzz_check_text(text);
    g_free(text);
}

void nt_fuzz_check_error(const GError *error)
{
    if (error != NULL)
        nt_fuzz_check_text(error->message);
}

void nt_fuzz_check_frame(const NtFrame *frame)
{
    gboolean is_long = frame->flags & (NT_FRAME_EXTENDED | NT_FRAME_ERROR);

    g_assert_cmpuint(frame->length, <=, NT_FRAME_MAX_LENGTH);
    g_assert_cmphex(frame->id, <=, is_long ? EXTENDED_ID_MASK : STANDARD_ID_MASK);
}

NtFuzzScript nt_fuzz_script_new(const guint8 *data, gsize size, gint64 longest_pause_us)
{
    return (NtFuzzScript){data, size, NT_VIRTUAL_CLOCK_START_US, longest_pause_us};
}

gboolean nt_fuzz_script_next(NtFuzzScript *self, NtFrame *frame)
{
    if (self->left < STEP_SIZE)
        return FALSE;

    const guint8 *step = self->at;
    guint word = step[1] << 8 | step[2];

    self->at += STEP_SIZE;
    self->left -= STEP_SIZE;
    self->now_us += MIN(step[0] * step[0] * step[0], self->longest_pause_us);
    *frame = (NtFrame){
        .time_us = self->now_us,
        .id = word & STANDARD_ID_MASK,
        .flags = word >> ID_BITS,
        .length = MIN(step[3], NT_FRAME_MAX_LENGTH),
    };
    memcpy(frame->data, step + STEP_SIZE - NT_FRAME_MAX_LENGTH,
           frame->flags & NT_FRAME_REMOTE ? 0 : frame->length);
    return TRUE;
}
