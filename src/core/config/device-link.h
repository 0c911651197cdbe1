/* Ties a live node to a configuration, without ever blocking. It reads the settings as soon as the
 * node is identified, follows what the node learns, and reads again after a reboot. Pending edits
 * outlast a lost node, are kept as a draft, and are never written to another device.
 * Main thread only.
 *
 * Signal:
 *   "changed" ()  after anything that a getter here gives has changed, progress included
 * Properties (read-only, notified): "config", "state" (an int).
 */
#pragma once

#include "core/config/apply.h"
#include "core/config/backup.h"
#include "core/monitor/session.h"

#define NT_TYPE_DEVICE_LINK (nt_device_link_get_type())
G_DECLARE_FINAL_TYPE(NtDeviceLink, nt_device_link, NT, DEVICE_LINK, GObject)

typedef enum {
    NT_LINK_WAITING,   /* for the node's identity and datasheet */
    NT_LINK_HELD_BACK, /* listen-only, or another master is seen: offer nt_device_link_load() */
    NT_LINK_LOADING,
    NT_LINK_READY,
    NT_LINK_BUSY,   /* with one of the asynchronous calls below */
    NT_LINK_LOST,   /* the node or the bus, or the ID is shared; it reads again afterwards */
    NT_LINK_FAILED, /* reading failed or was cancelled: offer nt_device_link_load() */
} NtLinkState;

/* Where a setting's value is. */
typedef enum {
    NT_PLACE_FOUND,   /* on the device, which held it before; its flash cannot be read */
    NT_PLACE_EDITED,  /* here, and not on the device */
    NT_PLACE_WRITTEN, /* on the device, until it restarts */
    NT_PLACE_STORED,  /* in its flash: stored from here, or self-saving */
} NtPlace;

NtDeviceLink *nt_device_link_new(NtSession *session, NtNode *node);
/* Cancels what is running, writes the draft, and stops following the node. An apply can undo itself
 * only while the session is open, so cancel it and wait for the end of NT_LINK_BUSY first. */
void nt_device_link_close(NtDeviceLink *self);
/* Writes the draft now, and returns whether every pending edit would outlast the link. */
gboolean nt_device_link_keep_edits(NtDeviceLink *self);

NtNode *nt_device_link_get_node(NtDeviceLink *self);
/* NULL until the settings have been read. Another device under the node's ID, or another datasheet,
 * gets a new configuration; the edits of a device that went come back with it. */
NtConfig *nt_device_link_get_config(NtDeviceLink *self);

NtLinkState nt_device_link_get_state(NtDeviceLink *self);
/* A sentence: what is going on, or why nothing is. NULL when ready. */
const char *nt_device_link_get_status(NtDeviceLink *self);
/* From 0 to 1 while loading or busy. */
double nt_device_link_get_progress(NtDeviceLink *self);
/* A sentence about what happened unasked, such as edits that were restored or put aside, or
 * settings lost in a restart; or NULL. It lasts until the next apply. */
const char *nt_device_link_get_notice(NtDeviceLink *self);

NtPlace nt_device_link_get_place(NtDeviceLink *self, NtAddress address);
/* How many settings were written from here and not stored. */
guint nt_device_link_count_unstored(NtDeviceLink *self);
/* Whether the device has 1010h and 1011h. */
gboolean nt_device_link_can_store(NtDeviceLink *self);
gboolean nt_device_link_can_restore_defaults(NtDeviceLink *self);
/* The report of an apply that is neither finished nor undone, or NULL. It may be one from an
 * earlier connection or from the command line. */
NtReport *nt_device_link_get_incomplete(NtDeviceLink *self);
/* As nt_backup_list(). */
GPtrArray *nt_device_link_list_backups(NtDeviceLink *self);

/* Reads the settings at the user's request, also where that was held back for another master. It
 * gives up an incomplete apply, and takes the device as it is. */
void nt_device_link_load(NtDeviceLink *self);
/* Cancels what is loading or busy. A cancelled apply is undone. */
void nt_device_link_cancel(NtDeviceLink *self);
/* Writes the edits whenever one is finished, except those that need a confirmation. Emits
 * "live-write-failed" (const char *message), and turns itself off, where that fails. */
void nt_device_link_set_live(NtDeviceLink *self, gboolean live);
gboolean nt_device_link_get_live(NtDeviceLink *self);

/* Of what follows, one runs at a time; another fails with G_IO_ERROR_BUSY. */

/* `file` is a configuration to apply whole, or NULL for the pending edits. The flags that count are
 * NT_APPLY_FORCE and NT_APPLY_CONFIRMED. Planning writes nothing, and fails as nt_apply_prepare().
 */
void nt_device_link_plan_async(NtDeviceLink *self, NtConfig *file, NtApplyFlags flags,
                               GAsyncReadyCallback callback, gpointer user_data);
NtPlan *nt_device_link_plan_finish(NtDeviceLink *self, GAsyncResult *result, GError **error);

/* Reads, plans and applies. NT_ERROR_PERMISSION as the cause asks for NT_APPLY_CONFIRMED, and
 * NT_ERROR_WRONG_KIND, for a file, for NT_APPLY_FORCE. Edits that were not applied stay pending. */
void nt_device_link_apply_async(NtDeviceLink *self, NtConfig *file, NtApplyFlags flags,
                                GAsyncReadyCallback callback, gpointer user_data);
/* Finishes or undoes the incomplete apply. */
void nt_device_link_resume_async(NtDeviceLink *self, gboolean undo, GAsyncReadyCallback callback,
                                 gpointer user_data);
/* For both. There is always a report. */
NtReport *nt_device_link_apply_finish(NtDeviceLink *self, GAsyncResult *result);

/* Refused while an apply is incomplete. */
void nt_device_link_store_async(NtDeviceLink *self, GAsyncReadyCallback callback,
                                gpointer user_data);
/* Ask the user first. It saves a backup; with `reset`, it then restarts the node, so that the
 * factory settings take effect. */
void nt_device_link_restore_defaults_async(NtDeviceLink *self, gboolean reset,
                                           GAsyncReadyCallback callback, gpointer user_data);
/* Writes a command or process value now, once. A hazardous object needs NT_APPLY_CONFIRMED. These
 * queue up, and may run beside anything but an apply. */
void nt_device_link_write_async(NtDeviceLink *self, NtAddress address, NtValue *value,
                                NtApplyFlags flags, GAsyncReadyCallback callback,
                                gpointer user_data);
/* For the three above. */
gboolean nt_device_link_finish(NtDeviceLink *self, GAsyncResult *result, GError **error);
