/* Prints what a monitor decodes, from a live bus or a recording, in the format that was asked. */
#pragma once

#include "cli/command.h"
#include "core/monitor/monitor.h"

#include <stdio.h>

typedef struct {
    char *format;
    GStrv assignments; /* each NODE=FILE */
} NtDecodeOptions;

/* clang-format off */
#define NT_DECODE_OPTION_ENTRIES(options)                                      \
    {"eds", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &(options).assignments,         \
     N_("Decode a node by this file; may be repeated"), "NODE=FILE"},          \
    {"format", 0, 0, G_OPTION_ARG_FILENAME, &(options).format,                 \
     N_("text (the default), csv, summary or candump"), "F"}
/* clang-format on */

typedef struct NtFrameOutput NtFrameOutput;

/* Checks the options and reads the files that they name. It prints nothing yet. */
NtFrameOutput *nt_frame_output_new(const NtDecodeOptions *options, const NtInvocation *invocation,
                                   gboolean to_stdout, GError **error);
void nt_frame_output_free(NtFrameOutput *self);

/* From now on, what the monitor is fed is gathered for printing. Only the candump format needs
 * the name. */
void nt_frame_output_attach(NtFrameOutput *self, NtMonitor *monitor, const char *bus_name);
/* Gathers a row of the csv format that does not come from the monitor. */
void nt_frame_output_add_sample(NtFrameOutput *self, const NtMonitorSample *sample);

/* Prints what was gathered; call it after each batch. Both return as nt_output_flush() does. */
gboolean nt_frame_output_flush(NtFrameOutput *self, FILE *stream, GError **error);
/* Prints the rest, or the summary. */
gboolean nt_frame_output_finish(NtFrameOutput *self, FILE *stream, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtFrameOutput, nt_frame_output_free)
