/* A CANopen client on one bus: runs the passive protocol code on a thread of its own, so that
 * transfers, SYNC and guarding keep time whatever the caller is doing. Any thread may call it.
 *
 * On a bus with a virtual clock there is no thread: the blocking calls and nt_client_run_for()
 * run the bus themselves.
 */
#pragma once

#include "core/can/bus.h"
#include "core/protocol/lss-master.h"
#include "core/protocol/nmt.h"
#include "core/protocol/sdo-client.h"

/* Frames kept for a main context that is not running: over 11 s of ten full buses, in 24 MiB. Those
 * that come on top are dropped and counted. */
#define NT_CLIENT_MAX_STORED_FRAMES ((gsize)1024 * 1024)
/* Frames that may wait to be sent. */
#define NT_CLIENT_MAX_UNSENT_FRAMES 4096

#define NT_TYPE_CLIENT (nt_client_get_type())
G_DECLARE_FINAL_TYPE(NtClient, nt_client, NT, CLIENT, GObject)

typedef struct {
    const NtFrame *frames; /* received and sent, oldest first; valid during the call */
    gsize n_frames;
    gint64 now_us;      /* every frame up to this time has been handed over */
    NtBusStatus status; /* `dropped` includes what overflowed the client's own store */
} NtBatch;

typedef void (*NtBatchFunc)(const NtBatch *batch, gpointer data);

/* Takes the bus. With `listen_only`, whatever would send fails with NT_ERROR_LISTEN_ONLY.
 * `on_batch`, which may be NULL, is called on the caller's thread-default main context: when frames
 * or a new status have come (gathered for up to 10 ms), and else ten times a second. The frames of
 * an asynchronous transfer begun on that context are announced before its callback runs. */
NtClient *nt_client_new(NtBus *bus, gboolean listen_only, NtBatchFunc on_batch, gpointer data);

/* Stops the announcements, fails what is pending and releases the bus, without waiting for it.
 * From now on whatever would send fails with NT_ERROR_LINK. */
void nt_client_close(NtClient *self);

gboolean nt_client_is_closed(NtClient *self);

const char *nt_client_get_bus_name(NtClient *self);
gint64 nt_client_now(NtClient *self);
NtBusStatus nt_client_get_status(NtClient *self);

/* Lets that much of the bus's time pass. With a virtual clock it also dispatches the main context
 * as it goes. */
void nt_client_run_for(NtClient *self, gint64 duration_us);

/* SDO: one transfer at a time for each node, in the order asked, and all nodes in parallel.
 * A device's refusal is an error in NT_SDO_ABORT. Nothing is ever repeated. A lost link, or a
 * frame that cannot leave for a second, fails every transfer with NT_ERROR_LINK. After that, after
 * NT_ERROR_TIMEOUT and after NT_ERROR_PROTOCOL, the outcome of a write is unknown.
 *
 * A cancelled write that has begun is carried through and reports its true outcome, so
 * G_IO_ERROR_CANCELLED means that it was not made. Only one longer than NT_SDO_UNBROKEN_WRITE_SIZE
 * is aborted half-way. One that still waits when its node restarts is not made either, and fails
 * with G_IO_ERROR_NOT_CONNECTED. */
GBytes *nt_client_read(NtClient *self, const NtSdoRequest *request, GCancellable *cancellable,
                       GError **error);
gboolean nt_client_write(NtClient *self, const NtSdoRequest *request, GBytes *data,
                         GCancellable *cancellable, GError **error);
void nt_client_read_async(NtClient *self, const NtSdoRequest *request, GCancellable *cancellable,
                          GAsyncReadyCallback callback, gpointer user_data);
GBytes *nt_client_read_finish(NtClient *self, GAsyncResult *result, GError **error);
void nt_client_write_async(NtClient *self, const NtSdoRequest *request, GBytes *data,
                           GCancellable *cancellable, GAsyncReadyCallback callback,
                           gpointer user_data);
gboolean nt_client_write_finish(NtClient *self, GAsyncResult *result, GError **error);

/* Fails with G_IO_ERROR_ADDRESS_IN_USE while two devices are seen to answer under the ID. So does
 * every write to it, which is then not made. */
gboolean nt_client_check_node_id(NtClient *self, guint8 node_id, GError **error);

/* Counts, each of which grows whenever another device may have come to answer under an ID. */
typedef struct {
    guint n_boots;
    guint n_silences; /* requests that timed out, and times that frames or the link were lost */
} NtAbsences;

NtAbsences nt_client_count_absences(NtClient *self, guint8 node_id);

/* The timeout of requests that name none. */
void nt_client_set_timeout(NtClient *self, guint timeout_ms);

/* The least time between two requests to a node, or to each with node 0: 10 ms until set. */
void nt_client_set_request_gap(NtClient *self, guint8 node_id, guint gap_ms);

/* Carries out one LSS service, and fails only where that cannot be done: what was answered, if
 * anything, is in the result. After a failure, a request may or may not have left. */
gboolean nt_client_run_lss(NtClient *self, const NtLssRequest *request, NtLssResult *result,
                           GCancellable *cancellable, GError **error);

/* While the client is quiet, SDO transfers, SYNC and guarding wait. That is for a change of bit
 * rate, during which any frame would disturb the bus. */
void nt_client_set_quiet(NtClient *self, gboolean quiet);

/* Sets the bit rate of a SocketCAN interface or an in-process bus, which the status then follows.
 * It blocks, and fails as nt_interface_change() does. */
gboolean nt_client_set_bit_rate(NtClient *self, guint32 bit_rate, GError **error);

/* These only queue. Node 0 stands for all nodes, and a period of 0 for off. Periodic frames
 * pause while the link is lost. */
gboolean nt_client_send_frame(NtClient *self, const NtFrame *frame, GError **error);
gboolean nt_client_send_nmt(NtClient *self, guint8 node_id, NtNmtCommand command, GError **error);
gboolean nt_client_send_sync(NtClient *self, GError **error);
gboolean nt_client_set_sync_period(NtClient *self, guint period_ms, GError **error);
gboolean nt_client_set_guard_period(NtClient *self, guint8 node_id, guint period_ms,
                                    GError **error);

/* The COB-ID of SYNC, as in 1005h: 80h until set. */
void nt_client_set_sync_id(NtClient *self, guint32 cob_id);

/* Blocks until the queued frames have left, and fails if any that was queued since the last flush
 * did not. */
gboolean nt_client_flush(NtClient *self, GError **error);
