#pragma once

#include "app/model/workbench.h"

struct _NtWorkbench {
    GObject parent_instance;

    GCancellable *opening;
    char *connecting;
    NtConnectFlags flags;
    char *failure;

    NtSession *session;
    NtSimNetwork *network;
    NtLogRecorder *recorder;
    gint64 origin_us;
    GSignalGroup *monitor_signals;
    GSignalGroup *node_list_signals;

    NtRecording *recording;
    NtRecording *waiting;
    GCancellable *load;
    char *loading;
    double loaded_fraction;

    guint scan_timer;
    GCancellable *scan;
    gboolean scan_was_asked_for;

    NtWorkspace *workspace;
    GListStore *nodes;
    GListStore *files;
    NtView view;
    NtSubject *subject;
    guint8 last_node_id; /* of the node that was shown last */
};

void nt_workbench_announce(NtWorkbench *self);
void nt_workbench_set_view(NtWorkbench *self, NtView view, NtSubject *subject);

/* Lets go of the bus or the recording, with its nodes, and announces nothing. */
void nt_workbench_close_source(NtWorkbench *self);
/* Takes in the nodes of a new session or recording, and announces it. */
void nt_workbench_open_source(NtWorkbench *self);

/* Finds each file the recorded node to run on. */
void nt_workbench_pair_files(NtWorkbench *self);

/* Gives a recording, or a bus on which nobody can be asked, the EDS files chosen for it before. */
void nt_workbench_recall_datasheets(NtWorkbench *self, const char *source,
                                    NtDatasheet *datasheets[NT_NODE_ID_MAX + 1]);
/* Keeps the user's choices applied to a node, as it and its signals become known. */
void nt_workbench_apply_choices(NtWorkbench *self, NtNode *node);
