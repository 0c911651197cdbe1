#pragma once

#include "core/recording/recording.h"

struct _NtRecording {
    GObject parent_instance;

    char *path;
    char *channel;
    NtRecordingOptions options;
    NtMonitor *monitor;
    NtLogInfo info;
    NtLogChannel *channels;
    GStrv warnings;

    gint64 start_us;
    gint64 end_us;
    gint64 position_us;

    gboolean playing;
    double speed;
    gboolean has_tick;
    gint64 tick_us;
    double fraction_us; /* that has been played, and is not in the position yet */
};
