/* The inside of a node, which its monitor and session share. Each node-*.c has one part of it.
 *
 * The functions here change a node and note what is to be announced. They use the context, and so
 * must not be called once the monitor is gone. The public getters never use it.
 */
#pragma once

#include "core/dictionary/library.h"
#include "core/monitor/event-private.h"
#include "core/monitor/journal.h"
#include "core/monitor/note.h"
#include "core/monitor/objects.h"
#include "core/monitor/rate.h"
#include "core/protocol/heartbeat.h"
#include "core/protocol/sdo-observer.h"

/* Earlier than any frame, yet safe to add to and subtract from. */
#define NT_LONG_AGO (G_MININT64 / 4)

/* What a node's object is kept under in the journal. */
#define NT_JOURNAL_KEY(node_id, address) ((guint32)(node_id) << 24 | (address))
#define NT_JOURNAL_KEY_NODE(key) ((key) >> 24)
#define NT_JOURNAL_KEY_ADDRESS(key) ((key)&0xFFFFFF)

/* What the nodes of one monitor have in common. */
typedef struct {
    NtLibrary *library;
    NtHistoryPool *pool;
    NtEventLog *events;
    gint64 now_us; /* never goes back, though the times in a recording may */
    gboolean link_lost;
    NtFedBy fed_by;
    NtJournal *journal; /* NULL unless frames are kept */

    guint64 n_syncs;
    gint64 last_sync_us;
    gint64 sync_interval_us;
    gboolean routes_stale; /* a PDO or an identifier has changed, and the routes may dangle */

    gboolean keep_history;
    gboolean condenses;
    NtMonitorSampleFunc sample_func;
    gpointer sample_data;
    NtNoteFunc note_func;
    gpointer note_data;
    gboolean awaits_datasheet[NT_NODE_ID_MAX + 1];
} NtNodeContext;

/* The way from one object to its signal. */
typedef struct {
    NtSignal *signal;
    NtHistory *history;
    NtAddress address;
    NtMeaning meaning;
    NtDataKind kind; /* as the profile reads it */
    guint8 width;    /* in bits, where a PDO maps it */

    guint64 bits; /* from the latest PDO */
    gint64 last_pdo_us;
    gboolean has_bits;
    gboolean bits_unstored;    /* they are newer than the table of values */
    gboolean bits_unannounced; /* "value-changed" is due */
    gboolean is_dependency;    /* the meaning of a signal depends on it */

    /* For condensing: the bits of the least sample told, how many values from there on are within
     * the extremes, and the samples not told yet. */
    guint64 told_from;
    guint64 told_range;
    guint64 n_untold;

    gboolean in_pdo;
    gboolean in_tpdo;
    gboolean on_event; /* its PDO has no period */
    gboolean mapping_assumed;
    gboolean proven; /* not all of its samples rest on an assumed mapping */
    gboolean polled;
    gboolean listed;
    gboolean frozen; /* the signal's notifications wait for the announcement */
} NtChannel;

/* For a field that is in the frame. */
static inline guint64 nt_field_get_bits(NtDataKind kind, const NtFrame *frame,
                                        const NtPdoField *field)
{
    return kind == NT_KIND_SIGNED ? (guint64)nt_pdo_get_signed(frame, field)
                                  : nt_pdo_get_unsigned(frame, field);
}

static inline double nt_field_get_raw(NtDataKind kind, const NtFrame *frame,
                                      const NtPdoField *field)
{
    if (kind == NT_KIND_REAL)
        return nt_pdo_get_real(frame, field);
    return kind == NT_KIND_SIGNED ? (double)nt_pdo_get_signed(frame, field)
                                  : (double)nt_pdo_get_unsigned(frame, field);
}

typedef struct NtPdoState NtPdoState;
typedef struct NtPdoView NtPdoView;

struct NtPdoState {
    NtPdo pdo;
    NtNode *node;
    NtPdoState *next_on_route;
    gboolean timer_assumed;
    gboolean bound;                       /* its fields have channels */
    NtChannel *channels[NT_PDO_MAX_BITS]; /* NULL for a field that is no number */

    guint64 run; /* frames since it last paused */
    gint64 interval_us;
    guint64 n_syncs_at_last;
    NtRateMark rate_mark;

    NtPdoView *view; /* NULL until needed */
    guint view_age;  /* the node's `n_dependencies` when that was last checked */
};

struct _NtNode {
    GObject parent_instance;
    guint8 id;
    NtNodeContext *context;

    /* To be announced. */
    NtNodeChanges changes;
    gboolean rebooted;
    gboolean replaced;
    GHashTable *changed_values; /* a set of addresses */
    gboolean bits_changed;
    gboolean channels_changed;

    /* For the session: each grows when something is worth reading again. */
    guint n_comebacks;
    guint n_replacements;
    guint n_settings_written;
    guint n_writes;
    guint n_emcy;
    guint n_datasheets;
    guint n_dependencies;

    /* node-identity.c */
    NtIdentity identity;
    guint fresh_fields; /* NtIdentityField: read since the node was last away */
    gboolean match_held;
    NtDatasheet *assigned;
    NtDatasheet *noted;   /* in place of the library's choice */
    NtDatasheet *matched; /* by identity alone, whatever the variant */
    NtDatasheet *datasheet;
    gboolean datasheet_is_generic;
    guint64 first_event; /* of the present device */
    gint64 replaced_us;  /* when it took the place of another */

    /* node-values.c */
    GHashTable *values;
    gsize values_size;

    /* node-status.c */
    NtHeartbeatWatcher watcher;
    NtNmtState state;
    gboolean state_inferred;
    gint64 state_since_us;
    gint64 commanded_us;
    gboolean heard;
    gboolean vacated; /* its device has moved to another ID, and no other has come */
    gboolean lost;
    gint64 last_seen_us;
    gint64 pdos_stopped_us; /* NT_NEVER unless they did, and nothing has come since */
    gint64 unanswered_us;   /* the same for a request that timed out */
    gboolean identifying;
    gboolean other_master;
    gboolean shared_id;
    NtSilence silence;

    /* node-faults.c */
    GArray *faults;       /* of NtFault */
    GArray *fault_events; /* of guint64: the latest serial of each */
    gboolean has_error_register;
    guint8 error_register;
    GArray *error_history;  /* of NtEmcy */
    guint history_count;    /* as 1003:00 gave it */
    guint history_next_sub; /* 0 unless all of it so far was read since the last EMCY */

    /* node-pdos.c */
    GPtrArray *pdos; /* of NtPdoState */

    /* node-signals.c */
    GPtrArray *channels;
    GHashTable *channel_of_address;
    GHashTable *dependencies; /* a set of the addresses that the signals' meanings depend on */
    gboolean has_big_endian;  /* by the meaning of any signal */
    GListStore *signals;

    /* monitor-past.c */
    GBytes *journaled_status;
    gint64 final_seen_us;
};

/* node.c */
NtNode *nt_node_new(NtNodeContext *context, guint8 id);
/* Fills in the node and, where it is 0, the time. */
guint64 nt_node_add_event(NtNode *self, NtEvent event);
void nt_node_take_transfer(NtNode *self, const NtSdoTransfer *transfer);
/* Forgets the device altogether, for when another has taken its ID. */
void nt_node_forget_device(NtNode *self);
void nt_node_restore_value(NtNode *self, const NtNote *note);
void nt_node_announce(NtNode *self);

/* node-identity.c */
/* Is told of every read that ends, before its result is stored. */
void nt_node_take_identity(NtNode *self, const NtSdoTransfer *transfer);
void nt_node_match_datasheet(NtNode *self);
/* Puts off matching until the whole identity is there, so that no wrong guess shows meanwhile. */
void nt_node_hold_match(NtNode *self, gboolean held);
void nt_node_assign_datasheet(NtNode *self, NtDatasheet *datasheet);
void nt_node_restore_identity(NtNode *self, const NtIdentity *identity);
void nt_node_restore_datasheet(NtNode *self, NtDatasheet *datasheet);
/* The object that chooses among the device's datasheets, or 0. */
NtAddress nt_node_get_variant_object(NtNode *self);

/* node-values.c */
GHashTable *nt_node_values_new(void);
/* Both return whether that is news. */
gboolean nt_node_store_value(NtNode *self, NtAddress address, const guint8 *data, gsize size,
                             gboolean written);
gboolean nt_node_store_refusal(NtNode *self, NtAddress address, guint32 abort_code);
void nt_node_forget_value(NtNode *self, NtAddress address);
void nt_node_forget_values(NtNode *self);
/* Gives notes without their time and node, in dictionary order. */
void nt_node_list_values(NtNode *self, NtNoteFunc func, gpointer data);
void nt_node_store_note(NtNode *self, const NtNote *note);
/* Changes a value, which may be NULL, and nothing that is derived from it. */
void nt_node_show_value(NtNode *self, NtAddress address, GBytes *bytes);
/* Says whether the present values will be there again after a boot-up. */
void nt_node_set_values_lasting(NtNode *self, gboolean lasting);
/* After a boot-up, no value is known; the lasting ones are remembered as likely. */
void nt_node_doubt_values(NtNode *self);
void nt_node_retype_values(NtNode *self);
/* The known value, else the one remembered from before a boot-up, else NULL. */
NtValue *nt_node_recall_value(NtNode *self, NtAddress address);
const NtEntry *nt_node_find_entry(NtNode *self, NtAddress address);
NtDataType nt_node_guess_type(NtNode *self, NtAddress address, guint width);
/* NULL where the bytes cannot be a value of the object. */
NtValue *nt_node_make_value(NtNode *self, NtAddress address, GBytes *bytes);

/* node-meanings.c */
/* What an object means on this node, where a value of `width` bits (0 if unknown) was seen. Returns
 * FALSE if that rests on a guess: of its type, or of a value that has not been read. */
gboolean nt_node_describe(NtNode *self, NtAddress address, guint width, NtMeaning *meaning);
/* After an EMCY: forgets the measured values that meanings depend on and no PDO brings, such as a
 * channel's status. */
void nt_node_forget_measured_dependencies(NtNode *self);
/* The same by the values of an earlier time, as far as the journal has them. */
void nt_node_describe_at(NtNode *self, NtAddress address, guint width, gint64 time_us,
                         NtMeaning *meaning);
/* Adds the addresses that this depends on to a set. */
void nt_node_list_dependencies(NtNode *self, NtAddress address, guint width, GHashTable *set);

/* node-status.c */
void nt_node_init_status(NtNode *self);
void nt_node_vacate(NtNode *self);
void nt_node_restore_status(NtNode *self, const NtNote *note);
/* For every frame that proves the node is there. */
void nt_node_hear(NtNode *self);
void nt_node_hear_tpdo(NtNode *self);
/* Returns FALSE for a malformed frame. */
gboolean nt_node_take_heartbeat(NtNode *self, const NtFrame *frame);
void nt_node_take_heartbeat_period(NtNode *self, guint period_ms);
void nt_node_take_command(NtNode *self, NtNmtCommand command);
/* A request made at that time has timed out. Telling it twice counts once. */
void nt_node_take_timeout(NtNode *self, gint64 asked_us);
/* We could not hear the node until now, or cannot from now on. */
void nt_node_take_blackout(NtNode *self);
void nt_node_take_link_change(NtNode *self);
/* Finds out whether the node is lost by now. */
void nt_node_watch(NtNode *self);
void nt_node_update_silence(NtNode *self);
/* Whether the node seems to be gone, and an answer to a request would settle it. */
gboolean nt_node_is_in_doubt(NtNode *self);
/* Whether a heartbeat tells of the node's presence, or will when it is back. */
gboolean nt_node_is_watched(NtNode *self);
void nt_node_set_identifying(NtNode *self, gboolean identifying);
void nt_node_set_other_master(NtNode *self, gboolean other_master);
void nt_node_set_shared_id(NtNode *self, gboolean shared_id);

/* node-faults.c */
void nt_node_take_emcy(NtNode *self, const NtEmcy *emcy);
/* For 1001h and the entries of 1003h. */
void nt_node_take_error_object(NtNode *self, NtAddress address, guint32 number, gboolean written);
void nt_node_restore_fault(NtNode *self, const NtFault *fault);
void nt_node_doubt_faults(NtNode *self);
void nt_node_forget_faults(NtNode *self);

/* node-pdos.c */
void nt_pdo_state_free(NtPdoState *state);
/* Follows a change of any parameter of the PDO that the index belongs to. */
void nt_node_update_pdo(NtNode *self, guint16 index, gboolean written);
void nt_node_update_all_pdos(NtNode *self);
void nt_node_measure_rates(NtNode *self);
/* The COB-ID in 1005h or 1014h, as far as it is known. */
guint32 nt_node_get_cob_id(NtNode *self, NtAddress address, guint32 predefined);

static inline NtPdoState *nt_node_get_pdo_state(NtNode *self, guint position)
{
    return g_ptr_array_index(self->pdos, position);
}

/* node-signals.c */
void nt_channel_free(NtChannel *channel);
NtChannel *nt_node_find_channel(NtNode *self, NtAddress address);
/* Gives the fields of the PDOs their channels, after any of them has changed. */
void nt_node_bind_pdos(NtNode *self);
void nt_node_describe_channels(NtNode *self);
/* Throws away what was plotted by a mapping that has turned out to be wrong. */
void nt_node_retract_field(NtNode *self, const NtPdoField *field);
void nt_node_set_polled(NtNode *self, NtAddress address, gboolean polled);
/* Leaves a gap while the object cannot be polled, unless PDOs bring it. */
void nt_node_pause_poll(NtNode *self, NtAddress address);
/* Returns FALSE if the frame is shorter than the mapping. */
gboolean nt_node_take_pdo(NtPdoState *state, const NtFrame *frame);
void nt_node_tell_condensed(NtNode *self);
/* Plots the value just read if the object is polled, or a gap if there is none. */
void nt_node_take_reading(NtNode *self, NtAddress address, const NtValue *value);
void nt_node_break_signals(NtNode *self, gint64 time_us, gboolean only_pdos);
void nt_node_drop_channels(NtNode *self);
void nt_node_announce_signals(NtNode *self);

/* monitor-notes.c */
/* Fills in the time and the node, for whoever takes notes. */
void nt_node_give_note(NtNode *self, NtNote note);

/* monitor-past.c, for a monitor that has a journal */
void nt_node_journal_status(NtNode *self);
/* An object's value at a time, by the journal or by its signal; NULL if none was known. */
GBytes *nt_node_dup_bytes_at(NtNode *self, NtAddress address, gint64 time_us);
