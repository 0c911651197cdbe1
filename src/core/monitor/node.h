/* What is known of one node. Its monitor changes it, and announces that once a batch:
 *
 *   "changed" (guint changes)       NtNodeChanges
 *   "value-changed" (guint address) an object's last known value came, changed or was forgotten
 *   "rebooted" ()                   values that were not stored are gone, so all are forgotten
 *   "replaced" ()                   another device has this ID; all about the old one is forgotten
 *
 * Borrowed results are valid until the monitor is next fed or advanced. A node that outlives its
 * monitor keeps its last state.
 */
#pragma once

#include "core/dictionary/datasheet.h"
#include "core/monitor/event.h"
#include "core/protocol/led.h"
#include "core/protocol/pdo.h"
#include "core/protocol/sdo.h"
#include "core/signal/signal.h"

#define NT_TYPE_NODE (nt_node_get_type())
G_DECLARE_FINAL_TYPE(NtNode, nt_node, NT, NODE, GObject)

typedef enum {
    NT_NODE_CHANGED_IDENTITY = 1 << 0,  /* also the name */
    NT_NODE_CHANGED_DATASHEET = 1 << 1, /* also the name */
    NT_NODE_CHANGED_STATUS =
        1 << 2, /* state, loss, heartbeat, identifying, other master, silence */
    NT_NODE_CHANGED_FAULTS = 1 << 3, /* also the error register and history */
    NT_NODE_CHANGED_PDOS = 1 << 4,   /* also their rates, at most once a second */
} NtNodeChanges;

guint8 nt_node_get_id(NtNode *self);
/* Plain text: the device's own name or its datasheet's, else "". */
const char *nt_node_get_name(NtNode *self);
/* As the device reported it. */
const NtIdentity *nt_node_get_identity(NtNode *self);
/* NULL for an unknown device. */
NtDatasheet *nt_node_get_datasheet(NtNode *self);
/* The same, or for an unknown device the objects of CiA 301 with the profile of its kind. */
NtDatasheet *nt_node_get_datasheet_or_generic(NtNode *self);
/* Whether the user chose the datasheet, rather than the library. */
gboolean nt_node_has_assigned_datasheet(NtNode *self);

NtNmtState nt_node_get_state(NtNode *self);
/* Whether the state follows from PDOs, an NMT command or a boot-up, and no heartbeat confirms it.
 */
gboolean nt_node_is_state_inferred(NtNode *self);
/* FALSE for a node that only has a datasheet assigned, and has sent nothing yet. */
gboolean nt_node_was_heard(NtNode *self);
gboolean nt_node_is_lost(NtNode *self);
gint64 nt_node_get_last_seen_us(NtNode *self);
/* 0 if there is no heartbeat, or none is known. */
guint nt_node_get_heartbeat_ms(NtNode *self);
/* Whether a session is still reading the node's identity, PDOs and units. */
gboolean nt_node_is_identifying(NtNode *self);
/* Whether someone else has used the node's SDO channel in the last NT_OTHER_MASTER_HOLD_S. */
#define NT_OTHER_MASTER_HOLD_S 10
gboolean nt_node_has_other_master(NtNode *self);
/* Whether two devices answer under this ID. What they answer is passed over meanwhile. */
gboolean nt_node_has_shared_id(NtNode *self);

/* Why no process data comes from a node, which tells the next step. */
typedef enum {
    NT_SILENCE_NONE,            /* it does come */
    NT_SILENCE_ABSENT,          /* the node or the link is lost, or it was never heard */
    NT_SILENCE_NOT_STARTED,     /* it is not operational, as far as is known */
    NT_SILENCE_WAITS_FOR_SYNC,  /* its TPDOs need a SYNC, and there is none */
    NT_SILENCE_WAITS_FOR_EVENT, /* its TPDOs are sent only on a change or on request */
    NT_SILENCE_NO_TPDO,         /* none is enabled and mapped */
    NT_SILENCE_UNKNOWN_MAPPING, /* its PDOs are not known yet: an EDS would tell them */
} NtSilence;

NtSilence nt_node_get_silence(NtNode *self);
/* A translated sentence; "" for NT_SILENCE_NONE. */
const char *nt_silence_describe(NtSilence silence);

/* Both are inferred, and are to be labelled so. */
NtLed nt_node_get_run_led(NtNode *self);
NtLed nt_node_get_error_led(NtNode *self);

/* One error code that the node has raised and not taken back; on one channel, where the profile
 * names that. */
typedef struct {
    NtEmcy emcy; /* the latest of them */
    gint64 since_us;
    gboolean uncertain;
} NtFault;

/* Oldest first. */
const NtFault *nt_node_get_faults(NtNode *self, guint *n_faults);
/* By the latest EMCY or reading of 1001h. FALSE if there was neither. */
gboolean nt_node_get_error_register(NtNode *self, guint8 *error_register);
/* The entries of 1003h that have been read, newest first: the code, and two of the maker's bytes.
 */
const NtEmcy *nt_node_get_error_history(NtNode *self, guint *n_entries);
/* A fault or an entry of the history in words, as nt_event_dup_title() gives it. */
char *nt_node_dup_emcy_title(NtNode *self, const NtEmcy *emcy);

/* The last value that anyone read or wrote, or that a PDO carried: borrowed, or NULL. Without an
 * entry in the datasheet, its type is a guess. */
NtValue *nt_node_get_value(NtNode *self, NtAddress address);
/* The same values, for as long as the node lives. */
NtValueSource nt_node_get_value_source(NtNode *self);
/* The abort code with which the node refused the last read of an object, or 0. */
guint32 nt_node_get_refusal(NtNode *self, NtAddress address);
/* A request for an object of this node, with the width that its datasheet gives. */
NtSdoRequest nt_node_make_request(NtNode *self, NtAddress address);

typedef struct {
    gboolean is_rpdo;
    guint16 number; /* from 1 */
    guint32 cob_id; /* with its flag bits */
    gboolean enabled;
    guint8 transmission;
    guint16 event_timer_ms;
    NtPdoLayout layout; /* empty where the mapping is, or is not known */
    gboolean assumed;   /* the identifier or the mapping is a default, not read from the device */
    guint64 n_frames;
    guint64 n_short; /* frames that lacked some of the mapped bytes */
    gint64 last_us;
    double rate_hz; /* over the last second or so */
} NtPdo;

/* TPDOs by number, then RPDOs. */
guint nt_node_get_n_pdos(NtNode *self);
const NtPdo *nt_node_get_pdo(NtNode *self, guint position);

/* A list of NtSignal, in the order they came: what enabled TPDOs map, what RPDOs have carried, and
 * what is polled. One that has samples stays when its source ends. */
GListModel *nt_node_get_signals(NtNode *self);
/* Borrowed, or NULL. */
NtSignal *nt_node_find_signal(NtNode *self, NtAddress address);
/* Whether an enabled TPDO maps the object, so that there is no need to poll it. */
gboolean nt_node_transmits(NtNode *self, NtAddress address);
