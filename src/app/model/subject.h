/* What the pages show: a live node, a recorded one, or a file. Most of them only need its
 * configuration.
 *
 * Signal:
 *   "changed" ()  the title, the node's status, the link's state, or which configuration it has
 */
#pragma once

#include "app/model/tuner.h"
#include "core/config/config-file.h"
#include "core/config/device-link.h"
#include "core/workspace/workspace.h"
#include "sim/network.h"

#define NT_TYPE_SUBJECT (nt_subject_get_type())
G_DECLARE_FINAL_TYPE(NtSubject, nt_subject, NT, SUBJECT, GObject)

/* `network` is NULL unless the bus is simulated. */
NtSubject *nt_subject_new_for_node(NtSession *session, NtNode *node, NtSimNetwork *network);
/* It has neither session nor link. Its settings can be edited, to try them on the recording. */
NtSubject *nt_subject_new_for_recorded(NtMonitor *monitor, NtNode *node);
NtSubject *nt_subject_new_for_file(NtConfigFile *file);

/* Where the user's names and scales are. Borrowed; NULL until it is set. */
NtWorkspace *nt_subject_get_workspace(NtSubject *self);
void nt_subject_set_workspace(NtSubject *self, NtWorkspace *workspace);

/* Showing a node starts reading its settings; nodes that nobody looks at are left alone. The
 * preview runs while a subject is shown. */
void nt_subject_set_shown(NtSubject *self, gboolean shown);
/* Starts reading the settings of a node that need not be shown. Borrowed; NULL for a file and for
 * a recorded node. */
NtDeviceLink *nt_subject_open_link(NtSubject *self);
/* Ends its work on the bus. Pending edits are kept as a draft. */
void nt_subject_close(NtSubject *self);

/* Whether a file is for the same kind of device as a recorded node, and has blocks to run. */
gboolean nt_subject_can_try_on(NtSubject *self, NtSubject *recorded);
/* Runs a file's preview on a recorded node's inputs, or with NULL on its test signal again. */
void nt_subject_try_on(NtSubject *self, NtSubject *recorded);
/* A sentence on what the preview or the recording cannot show, or NULL. */
const char *nt_subject_get_notice(NtSubject *self);

/* Plain text, never empty. */
const char *nt_subject_get_title(NtSubject *self);

/* All borrowed. The datasheet is never NULL; an unknown device has the generic one. */
NtDatasheet *nt_subject_get_datasheet(NtSubject *self);
/* NULL until a node's settings have been read. */
NtConfig *nt_subject_get_config(NtSubject *self);
/* The datasheet's blocks. NULL where its profile cannot be read, and the problem says why. */
NtLayout *nt_subject_get_layout(NtSubject *self);
const char *nt_subject_get_layout_problem(NtSubject *self);
/* Belongs to the configuration. NULL without one, or where there is nothing to preview. */
NtTuner *nt_subject_get_tuner(NtSubject *self);

/* NULL for a file; the link also until the subject is first shown, the simulated device also on a
 * real bus. A recorded node has only the node and the monitor. */
NtSession *nt_subject_get_session(NtSubject *self);
NtMonitor *nt_subject_get_monitor(NtSubject *self);
NtNode *nt_subject_get_node(NtSubject *self);
NtDeviceLink *nt_subject_get_link(NtSubject *self);
NtSimDevice *nt_subject_get_sim_device(NtSubject *self);
/* NULL for a node. */
NtConfigFile *nt_subject_get_file(NtSubject *self);

guint8 nt_subject_get_node_id(NtSubject *self);
/* Whether it is a node, on a bus that we may send to. */
gboolean nt_subject_can_send(NtSubject *self);

/* A setting as edited, anything else as last seen on the bus. Borrowed, or NULL. */
NtValue *nt_subject_get_value(NtSubject *self, NtAddress address);
/* The same values, for as long as the subject lives. */
NtValueSource nt_subject_get_source(NtSubject *self);
/* What an entry means, given those values. */
void nt_subject_describe(NtSubject *self, const NtEntry *entry, NtMeaning *meaning);
/* Where a setting's value is. A file's is either edited or found. */
NtPlace nt_subject_get_place(NtSubject *self, NtAddress address);
/* The same for a group: edited if any is, else written if any is, and so on. 0 is passed over. */
NtPlace nt_subject_get_common_place(NtSubject *self, const NtAddress *addresses, guint n_addresses);
