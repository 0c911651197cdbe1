/* What the window brings back on its next start (docs/window.md). One thread at a time uses it.
 *
 * Signal:
 *   "changed" ()  there is something new to save
 */
#pragma once

#include "core/signal/signal.h"

#define NT_WORKSPACE_VERSION 1
#define NT_WORKSPACE_MAX_BYTES ((gsize)4 * 1024 * 1024)

#define NT_TYPE_WORKSPACE (nt_workspace_get_type())
G_DECLARE_FINAL_TYPE(NtWorkspace, nt_workspace, NT, WORKSPACE, GObject)

/* Empty, and without a file until it is loaded. */
NtWorkspace *nt_workspace_new(void);

/* $XDG_STATE_HOME/nodetune/workspace.ini */
char *nt_workspace_dup_default_path(void);

/* A missing file is an empty workspace. After an error it is empty too: a damaged file has been set
 * aside under the name that the error gives, and a newer or unreadable one is never written. */
gboolean nt_workspace_load(NtWorkspace *self, const char *path, GError **error);
/* Writes what has changed here, and keeps what other instances have saved meanwhile. Does nothing
 * without a file. */
gboolean nt_workspace_save(NtWorkspace *self, GError **error);

/* What was open. */
typedef struct {
    char *bus; /* at most one of these two */
    char *recording;
    char *channel;
    gboolean listen_only;
    gboolean demo;
    GStrv files; /* paths; never NULL */
} NtWorkspaceOpen;

NtWorkspaceOpen nt_workspace_get_open(NtWorkspace *self);
void nt_workspace_set_open(NtWorkspace *self, const NtWorkspaceOpen *open);
void nt_workspace_open_clear(NtWorkspaceOpen *open);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(NtWorkspaceOpen, nt_workspace_open_clear)

typedef struct {
    int width;
    int height;
    gboolean maximized;
    int pane;
    gint64 span_us;
    gboolean overlay;
} NtWorkspaceView;

/* Changes only the members for which it has a sensible value. */
void nt_workspace_get_view(NtWorkspace *self, NtWorkspaceView *view);
void nt_workspace_set_view(NtWorkspace *self, const NtWorkspaceView *view);

/* A `source` is the name of a bus, or the path of a recording. */

typedef struct {
    guint8 node_id;
    NtAddress address;
    gboolean polled;
} NtWorkspacePin;

/* NtWorkspacePin, in the order of plotting. */
GArray *nt_workspace_list_pins(NtWorkspace *self, const char *source);
void nt_workspace_set_pins(NtWorkspace *self, const char *source, const GArray *pins);

/* The EDS that the user chose for a node, as a path or a name in the library, or NULL. `device`
 * gets the vendor ID and product code that the node had then, in the high and the low half. */
char *nt_workspace_dup_eds(NtWorkspace *self, const char *source, guint8 node_id, guint64 *device);
void nt_workspace_set_eds(NtWorkspace *self, const char *source, guint8 node_id, const char *file,
                          guint64 device);

/* These go by the datasheet's name and not by the source, so that they hold in a recording too. */
NtSignalCustom nt_workspace_get_custom(NtWorkspace *self, const char *datasheet, guint8 node_id,
                                       NtAddress address);
void nt_workspace_set_custom(NtWorkspace *self, const char *datasheet, guint8 node_id,
                             NtAddress address, const NtSignalCustom *custom);
