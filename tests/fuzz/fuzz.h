/* What the libFuzzer targets share. A target hands its input to the product and uses the result as
 * the programs would. GLib's warnings are fatal, and so is a failed g_assert().
 */
#pragma once

#include "core/log/reader.h"
#include "core/monitor/monitor.h"

/* Each target defines the second, which returns 0. */
int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const guint8 *data, gsize size);

/* The bundled devices alone; borrowed. */
NtLibrary *nt_fuzz_get_library(void);
/* A bundled device, or a file under tests/. */
NtDatasheet *nt_fuzz_load(const char *name);

/* Writes a file under the process's own folder, which is also its $XDG_STATE_HOME. Returns the
 * path. */
char *nt_fuzz_write_file(const char *relative, const void *data, gsize size);

/* Assert that text for people has no control codes. All accept NULL, and the second frees. */
void nt_fuzz_check_text(const char *text);
void nt_fuzz_take_text(char *text);
void nt_fuzz_check_error(const GError *error);

void nt_fuzz_check_frame(const NtFrame *frame);

/* Input read as frames of twelve bytes: a pause, whose cube is microseconds; NtFrameFlags in the
 * high five bits of a big-endian 11-bit identifier; the length; and the data. */
typedef struct {
    const guint8 *at;
    gsize left;
    gint64 now_us;
    gint64 longest_pause_us;
} NtFuzzScript;

NtFuzzScript nt_fuzz_script_new(const guint8 *data, gsize size, gint64 longest_pause_us);
gboolean nt_fuzz_script_next(NtFuzzScript *self, NtFrame *frame);

/* Does with a datasheet what opening it in the window does. */
void nt_fuzz_use_datasheet(NtDatasheet *datasheet);

/* Reads the input as a recording, to its end if it is of a format from `first` to `last`. */
void nt_fuzz_use_log(const guint8 *data, gsize size, NtLogFormat first, NtLogFormat last);

/* A monitor that keeps its frames and describes each. */
NtMonitor *nt_fuzz_monitor_new(void);
/* Asks it for all that the window shows, now and in the past. It cannot be fed afterwards. */
void nt_fuzz_use_monitor(NtMonitor *monitor);
