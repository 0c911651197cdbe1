/* The master's end of LSS: one service at a time. */
#pragma once

#include "core/protocol/lss.h"

#define NT_LSS_DEFAULT_TIMEOUT_MS 500
/* The least time between two frames of ours: some devices drop a request that comes sooner. */
#define NT_LSS_GAP_MS 10

typedef enum {
    NT_LSS_SWITCH_GLOBAL,        /* `number` is an NtLssState; has no answer */
    NT_LSS_SWITCH_SELECTIVE,     /* puts the device of `address` into the configuration state */
    NT_LSS_CONFIGURE_NODE_ID,    /* `number` is the node ID */
    NT_LSS_CONFIGURE_BIT_TIMING, /* `number` is an index of the standard table */
    NT_LSS_ACTIVATE_BIT_TIMING,  /* `number` is the switch delay in ms; has no answer */
    NT_LSS_STORE,
    NT_LSS_INQUIRE_ADDRESS,
    NT_LSS_INQUIRE_NODE_ID,
    NT_LSS_IDENTIFY, /* is there a device from `address` to `highest`, in revision and serial? */
    NT_LSS_IDENTIFY_UNCONFIGURED,
    /* Finds the lowest of the devices without a node ID, and leaves it in the configuration state.
     * Only those count that begin with the first `number` bits of `address`; its others are 0. */
    NT_LSS_FASTSCAN,
} NtLssService;

typedef struct {
    NtLssService service;
    guint number;
    NtLssAddress address;
    NtLssAddress highest;
    gboolean short_frames; /* leave out the reserved bytes, which CiA 305 does not allow */
    guint timeout_ms;      /* for each answer, from when the request has left; 0 for the default */
} NtLssRequest;

typedef struct {
    /* Of the last request. All devices answer on one identifier, so equal answers at the same
     * moment are one frame: more than one proves several devices, and one proves nothing. */
    guint n_answers;
    guint8 code;       /* of configuring and storing: NT_LSS_DONE, or why not */
    guint8 maker_code; /* with NT_LSS_MAKER_ERROR */
    guint8 node_id;
    NtLssAddress address; /* of the inquiry, and of fastscan */
    /* Of fastscan: the bits at which other devices branch off, with a 1 where this one has a 0. */
    NtLssAddress forks;
    /* A device answered fastscan, but then not to the bits worked out for it. An answer that came
     * after its timeout does that. */
    gboolean garbled;
} NtLssResult;

/* All zeros is an idle one. Only `busy` and `result` are for others to read. */
typedef struct {
    gboolean busy;
    NtLssResult result;

    NtLssRequest request;
    guint step;
    enum {
        NT_LSS_DUE,
        NT_LSS_LEAVING,
        NT_LSS_LISTENING,
    } phase;
    NtFrame sent;
    gint64 left_us;
    gint64 deadline_us;
    guint n_scanned;   /* how many answered the start of fastscan */
    gboolean has_zero; /* whether one of them has a 0 at the present bit */
} NtLssMaster;

void nt_lss_master_start(NtLssMaster *self, const NtLssRequest *request);
/* Ends the service at once, and leaves the devices in whatever state they are. */
void nt_lss_master_stop(NtLssMaster *self);

/* Takes any frame. Each that was put into the sink must come back with NT_FRAME_SENT: a timeout
 * counts from then. Whoever drives the bus bounds that wait. An answer may be short, as long as it
 * has the bytes that matter. */
void nt_lss_master_receive(NtLssMaster *self, const NtFrame *frame);
/* Sends what is due, and returns the next deadline or NT_NEVER. Call it after all of the above. */
gint64 nt_lss_master_advance(NtLssMaster *self, gint64 now_us, const NtFrameSink *sink);
