/* Feeds a monitor from a recording and from the notes saved beside it, a batch at a time. */
#pragma once

#include "core/log/reader.h"
#include "core/monitor/monitor.h"

typedef struct NtDecoder NtDecoder;

/* As nt_log_reader_open(). Notes that cannot be used only give a warning. */
NtDecoder *nt_decoder_open(const char *path, const char *channel, GError **error);
void nt_decoder_free(NtDecoder *self);

/* Whether the notes give a node a datasheet, at any time. */
gboolean nt_decoder_knows_datasheet(const NtDecoder *self, guint8 node_id);

/* Feeds and advances the monitor, which must be the same each time and have no other frames.
 * Returns how many frames that were: 0 at the end, or -1 after an error; neither may be followed
 * by another step. */
gssize nt_decoder_step(NtDecoder *self, NtMonitor *monitor, GError **error);

/* As nt_log_reader_get_progress(). */
double nt_decoder_get_progress(const NtDecoder *self);

/* Both only once the end is reached. The info is borrowed. The warnings are those of the reader,
 * and those about the notes. */
const NtLogInfo *nt_decoder_get_info(const NtDecoder *self);
GStrv nt_decoder_list_warnings(const NtDecoder *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtDecoder, nt_decoder_free)
