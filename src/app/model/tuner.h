/* Keeps the preview of a subject running: its edited settings on the node's live inputs, or for a
 * file on a test signal. It works only while the subject is shown.
 *
 * Signal:
 *   "changed" ()  the traces or the notice
 */
#pragma once

#include "core/config/config.h"
#include "core/monitor/session.h"
#include "core/tuning/preview.h"

#define NT_TYPE_TUNER (nt_tuner_get_type())
G_DECLARE_FINAL_TYPE(NtTuner, nt_tuner, NT, TUNER, GObject)

#define NT_NO_BLOCK ((NtSource){NT_SOURCE_NONE, 0})

/* `session` and `node` are NULL for a file. */
NtTuner *nt_tuner_new(NtLayout *layout, NtConfig *config, NtSession *session, NtNode *node);
/* On a recorded node, whose own settings `config` holds unless `is_file`. The traces then show what
 * the settings would have given over the whole recording. */
NtTuner *nt_tuner_new_for_recording(NtLayout *layout, NtConfig *config, NtMonitor *monitor,
                                    NtNode *node, gboolean is_file);
gboolean nt_tuner_is_on_recording(NtTuner *self);
void nt_tuner_set_running(NtTuner *self, gboolean running);

/* The block whose editor is on screen, or NT_NO_BLOCK. The trend shows it with its inputs, which
 * are polled where no PDO brings them. An editor can only take away the focus that it gave, since
 * the next page comes on screen before the last one leaves. */
void nt_tuner_set_focus(NtTuner *self, gconstpointer editor, NtSource block);
gboolean nt_tuner_has_focus(NtTuner *self);

/* Borrowed. It always has the edited settings. */
NtPreview *nt_tuner_get_preview(NtTuner *self);
/* Whether every input that a block depends on has a sample, so that its preview means something. */
gboolean nt_tuner_is_live(NtTuner *self, NtSource block);
/* A source's value in the preview, such as "2.513 V", or "–" where there is none. */
char *nt_tuner_format(NtTuner *self, NtSource source);

/* A block's input or output in the preview, raw. Returns FALSE where it has no value. */
gboolean nt_tuner_read(NtTuner *self, NtAddress address, double *raw);
/* The samples of an object that is traced or polled: the node's own, or for a file the preview's.
 * Borrowed, or NULL. Their clock is nt_tuner_get_now_us(). */
NtSignal *nt_tuner_find_signal(NtTuner *self, NtAddress address);
gint64 nt_tuner_get_now_us(NtTuner *self);

/* What drives the inputs of a file. */
const NtStimulus *nt_tuner_get_stimulus(NtTuner *self);
void nt_tuner_set_stimulus(NtTuner *self, const NtStimulus *stimulus);

typedef struct {
    NtSignal *signal;    /* the node's own, or for a file the preview's */
    NtSignal *companion; /* what the edits would make of it, or NULL */
} NtTunerTrace;

/* What the trend should show, as NtTunerTrace whose signals are borrowed. */
GArray *nt_tuner_list_traces(NtTuner *self);
/* A sentence on what the preview cannot show, or on where the device differs from it; or NULL. */
const char *nt_tuner_get_notice(NtTuner *self);

/* The clock of a file's signals. */
gint64 nt_tuner_offline_now_us(void);
