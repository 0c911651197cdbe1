/* A live connection: a client, the monitor that it feeds, and the reads that keep the monitor
 * informed. By itself it only listens and reads; all else is one of the calls below. It belongs to
 * the thread that made it, and works from that thread's default main context.
 *
 * Its own reads, polls included, wait while another master uses a node's SDO channel. In
 * listen-only there are none, and every call that would send fails with NT_ERROR_LISTEN_ONLY.
 *
 *   "batch" (const NtBatch *batch)  after the monitor has taken it, for those who record
 *   "changed" ()                    the SYNC period, or a guarding period
 */
#pragma once

#include "core/client/client.h"
#include "core/monitor/monitor.h"

#define NT_TYPE_SESSION (nt_session_get_type())
G_DECLARE_FINAL_TYPE(NtSession, nt_session, NT, SESSION, GObject)

/* Takes the bus. The library is as for nt_monitor_new(). */
NtSession *nt_session_new(NtBus *bus, gboolean listen_only, NtLibrary *library);

/* Releases the bus. Operations under way fail with G_IO_ERROR_CANCELLED; each holds a reference to
 * the session until then, so close it before dropping yours. The monitor keeps its data. */
void nt_session_close(NtSession *self);

/* All borrowed. Whatever is read or written through the client, the monitor learns. */
NtClient *nt_session_get_client(NtSession *self);
NtMonitor *nt_session_get_monitor(NtSession *self);
const char *nt_session_get_bus_name(NtSession *self);
gboolean nt_session_is_listen_only(NtSession *self);

/* Is given the operation's `user_data`, and is not called once that has been cancelled. */
typedef void (*NtSessionProgressFunc)(guint done, guint total, gpointer user_data);

#define NT_SCAN_DEFAULT_TIMEOUT_MS 200

/* Asks all 127 IDs, and finishes when the identities of those that answer are known. They are then
 * in the monitor, where their PDOs follow. `timeout_ms` may be 0, and `progress` NULL. */
void nt_session_scan_async(NtSession *self, guint timeout_ms, GCancellable *cancellable,
                           NtSessionProgressFunc progress, GAsyncReadyCallback callback,
                           gpointer user_data);
gboolean nt_session_scan_finish(NtSession *self, GAsyncResult *result, GError **error);

/* Reads objects one after another; with NULL for `addresses`, all that
 * nt_node_get_datasheet_or_generic() calls readable, except domains. See nt_node_get_value() and
 * nt_node_get_refusal() for the results. A refusal is counted and passed over; a node that stops
 * answering is an error. */
void nt_session_read_objects_async(NtSession *self, NtNode *node, const NtAddress *addresses,
                                   guint n_addresses, GCancellable *cancellable,
                                   NtSessionProgressFunc progress, GAsyncReadyCallback callback,
                                   gpointer user_data);
/* `n_refused` may be NULL. */
gboolean nt_session_read_objects_finish(NtSession *self, GAsyncResult *result, guint *n_refused,
                                        GError **error);

/* Reads 1001h and 1003h, for nt_node_get_error_history(); with `clear`, empties 1003h first. */
void nt_session_read_errors_async(NtSession *self, NtNode *node, gboolean clear,
                                  GCancellable *cancellable, GAsyncReadyCallback callback,
                                  gpointer user_data);
gboolean nt_session_read_errors_finish(NtSession *self, GAsyncResult *result, GError **error);

/* Reads a number again and again into a signal, which nt_node_find_signal() gives from now on.
 * Returns an ID for stopping, or 0 on failure. Of several polls of one object the shortest period
 * counts; a slow node is asked less often. An object is not asked for while PDOs bring it. */
guint nt_session_start_poll(NtSession *self, NtNode *node, NtAddress address, guint period_ms,
                            GError **error);
/* Does nothing for a poll that has ended, as all do when their node is replaced. */
void nt_session_stop_poll(NtSession *self, guint poll_id);

/* For the user's actions. Node 0 stands for all nodes, and a period of 0 for off. SYNC has the
 * identifier that the nodes expect by their 1005h. Periods end when the link is lost. */
gboolean nt_session_send_nmt(NtSession *self, guint8 node_id, NtNmtCommand command, GError **error);
gboolean nt_session_send_sync(NtSession *self, GError **error);
gboolean nt_session_set_sync_period(NtSession *self, guint period_ms, GError **error);
guint nt_session_get_sync_period(NtSession *self);
gboolean nt_session_set_guard_period(NtSession *self, guint8 node_id, guint period_ms,
                                     GError **error);
guint nt_session_get_guard_period(NtSession *self, guint8 node_id);
