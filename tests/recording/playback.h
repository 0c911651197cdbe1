/* Loads recordings, and waits for them. */
#pragma once

#include "core/recording/recording.h"

/* Fails the test on an error, unless `error` is given. */
NtRecording *nt_test_load_recording(const char *path, const NtRecordingOptions *options,
                                    GError **error);
/* With one node's datasheet chosen. */
NtRecording *nt_test_load_recording_as(const char *path, guint8 node_id, NtDatasheet *datasheet);

/* Borrowed. Fails the test if there is none. */
NtNode *nt_test_recorded_node(NtRecording *recording, guint8 node_id);
