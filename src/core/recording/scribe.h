/* The thread that writes a log and its notes, so that a slow disk holds up nobody. */
#pragma once

#include "core/can/frame.h"

/* With this much waiting, the disk is given up as too slow. */
#define NT_SCRIBE_MAX_BACKLOG_MIB 64

typedef struct NtScribe NtScribe;

/* Creates the files. If only that for the notes fails, `warning` says so. */
NtScribe *nt_scribe_new(const char *path, const char *bus_name, char **warning, GError **error);
/* Finishes first. */
void nt_scribe_free(NtScribe *self);

/* Copies the frames, and takes the notes, which may be NULL. Fails once writing has. */
gboolean nt_scribe_add(NtScribe *self, const NtFrame *frames, gsize n_frames, GBytes *notes,
                       GError **error);
/* Waits until all is written and the files are closed. Any thread may call it, and more than once.
 */
gboolean nt_scribe_finish(NtScribe *self, GError **error);
