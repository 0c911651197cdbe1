/* What the commands that read a recording have in common. */
#pragma once

#include "core/recording/decoder.h"

/* clang-format off */
#define NT_CHANNEL_OPTION_ENTRY(channel)                                       \
    {"channel", 0, 0, G_OPTION_ARG_FILENAME, &(channel),                       \
     N_("Read only this channel of the recording, such as can1 or 2"), "NAME"}
/* clang-format on */

/* The path to open for an argument, where "-" is stdin. */
const char *nt_log_argument_path(const char *argument);

/* A monitor that keeps nothing, with the user's library. */
NtMonitor *nt_log_monitor_new(void);

/* Prints warnings about a recording, and frees them. */
void nt_log_warn(const char *argument, GStrv warnings);
