#pragma once

#include "app/model/tuner-channel.h"
#include "app/model/tuner.h"
#include "core/recording/what-if.h"
#include "core/tuning/cross-check.h"
#include "core/tuning/flow.h"

/* After a longer stall the blocks skip ahead, rather than stall the window in turn. */
#define MAX_CATCH_UP_MS 5000

struct _NtTuner {
    GObject parent_instance;

    NtLayout *layout;
    NtConfig *config;
    NtSession *session;
    NtMonitor *monitor;
    NtNode *node;
    gboolean is_file; /* it has a node all the same where it runs on a recording */

    NtWhatIf *what_if;
    gboolean is_what_if_current;

    NtPreview *preview;
    NtStimulus stimulus;
    NtCrossCheck *cross_check;
    NtBlocksConfig checked; /* the device's settings, as the cross-check has them */

    NtHistoryPool *pool;
    GArray *channels;
    NtSource focus;
    gconstpointer editor; /* that gave the focus */
    NtSourceSet unsampled;
    char *notice;

    guint timer;
    guint step_ms;
    gint64 time_us;
    gint64 recorded_us;
};

void nt_tuner_announce(NtTuner *self);
void nt_tuner_forget_sample(NtTuner *self, const NtTunerChannel *channel);

/* For a recording alone. */
void nt_tuner_follow_recording(NtTuner *self, gboolean is_edited);
void nt_tuner_update_what_if(NtTuner *self);
NtTunerTrace nt_tuner_find_recorded_trace(NtTuner *self, const NtTunerChannel *channel);
char *nt_tuner_describe_what_if(NtTuner *self);
