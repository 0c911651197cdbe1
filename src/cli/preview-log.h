/* The part of the preview command that runs along a recording. */
#pragma once

#include "cli/command.h"
#include "core/config/config.h"
#include "core/tuning/preview.h"

typedef struct {
    char *log;
    char *node;
    char *channel;
    GStrv assignments; /* each NODE=FILE */
} NtPreviewLogOptions;

/* Prints the outputs of a preview that has the configuration's settings. */
gboolean nt_preview_log(const NtPreviewLogOptions *options, const NtInvocation *invocation,
                        NtConfig *config, NtPreview *preview, GError **error);
