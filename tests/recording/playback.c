#include "recording/playback.h"

#include "monitor/rig.h"
#include "support/test.h"

NtRecording *nt_test_load_recording(const char *path, const NtRecordingOptions *options,
                                    GError **error)
{
    g_autoptr(GAsyncResult) result = NULL;
    g_autoptr(GError) unexpected = NULL;

    nt_recording_load_async(path, options, NULL, NULL, nt_rig_keep_result, &result);
    while (result == NULL)
        g_main_context_iteration(NULL, TRUE);

    NtRecording *recording = nt_recording_load_finish(result, error != NULL ? error : &unexpected);
    nt_assert_no_error(unexpected);
    return recording;
}

NtRecording *nt_test_load_recording_as(const char *path, guint8 node_id, NtDatasheet *datasheet)
{
    NtRecordingOptions options = {0};

    options.datasheets[node_id] = datasheet;
    return nt_test_load_recording(path, &options, NULL);
}

NtNode *nt_test_recorded_node(NtRecording *recording, guint8 node_id)
{
    NtNode *node = nt_monitor_find_node(nt_recording_get_monitor(recording), node_id);

    ck_assert_ptr_nonnull(node);
    return node;
}
