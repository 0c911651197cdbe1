/* The outputs that edited settings would have given on a node's recorded inputs, as signals. It
 * computes on a worker thread, and belongs to the thread that made it.
 *
 * Signal:
 *   "changed" ()  a result has come, or it has become busy or idle
 */
#pragma once

#include "core/monitor/node.h"
#include "core/tuning/preview.h"

#define NT_TYPE_WHAT_IF (nt_what_if_get_type())
G_DECLARE_FINAL_TYPE(NtWhatIf, nt_what_if, NT, WHAT_IF, GObject)

/* Copies the node's samples of the blocks' inputs, and the settings under which it measured them as
 * far as they are known. Nothing is computed yet. Dropping it cancels its work. */
NtWhatIf *nt_what_if_new(NtLayout *layout, NtNode *node);

/* Copies the settings and computes for them. Call it on every edit: a computation under way ends
 * first and is shown, and then only the latest settings are taken up.
 * Only the outputs in `wanted` (NtAddress) get samples; NULL stands for all. */
void nt_what_if_update(NtWhatIf *self, const NtValueSource *values, GArray *wanted);
gboolean nt_what_if_is_busy(NtWhatIf *self);

/* The signal of one of nt_preview_list_outputs(), or NULL. Borrowed, and always the same object:
 * a result replaces its history and description. It is empty while its block is not in use, and has
 * a gap where an input that it depends on has no sample. Of a stretch of equal samples, it has the
 * ends. */
NtSignal *nt_what_if_find_signal(NtWhatIf *self, NtAddress address);

/* A sentence on what the last result cannot show, such as an input that was not recorded; or NULL.
 */
const char *nt_what_if_get_notice(NtWhatIf *self);
