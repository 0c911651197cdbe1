/* Saves what is in view: its samples as CSV, or its picture. */
#pragma once

#include "app/trend/trend-layout.h"

typedef enum {
    NT_TREND_FORMAT_CSV,
    NT_TREND_FORMAT_PNG,
    NT_TREND_FORMAT_SVG,
    NT_TREND_FORMAT_PDF,
} NtTrendFormat;

/* Keeps nothing of the scene but its signals, and writes in a thread. An existing file is replaced
 * only by a whole one. Pictures are light, and have a size of their own.
 *
 * CSV has a row for each sample, in order of time: time,node,object,name,raw,value,unit. The time
 * is in seconds from the origin. A row without raw and value starts a gap. A companion's name
 * ends in " (preview)". */
void nt_trend_export_async(const NtTrendScene *scene, NtTrendFormat format, GFile *file,
                           GAsyncReadyCallback callback, gpointer user_data);
/* `thinned` tells whether samples are missing from the range because they were thinned out. */
gboolean nt_trend_export_finish(GAsyncResult *result, gboolean *thinned, GError **error);
