/* Blocking work on one device: who it is, what it holds, and its flash. Call these on a worker
 * thread, or on a bus with a virtual clock.
 */
#pragma once

#include "core/client/client.h"
#include "core/config/config.h"
#include "core/dictionary/library.h"

typedef struct {
    const char *text; /* what is going on, for people */
    guint done;
    guint total; /* 0 where it is not known */
} NtProgress;

/* Everything is borrowed, and only the first two are needed. Callbacks run in the working thread.
 */
typedef struct NtRemote NtRemote;
struct NtRemote {
    NtClient *client;
    guint8 node_id;
    NtDatasheet *datasheet; /* the device's own; without it, the default library is asked */
    GCancellable *cancellable;
    NtSdoFlags read_flags;
    void (*progress)(const NtProgress *progress, gpointer data);
    /* Tells of something that the user did not ask for in so many words, such as a change of NMT
     * state. */
    void (*notice)(const char *text, gpointer data);
    /* Is asked only where the state matters. A node of unknown state is never started. */
    NtNmtState (*find_state)(const NtRemote *remote);
    gpointer data;
};

/* Fails only where the device does not answer, or two do; what it refuses stays unknown. */
gboolean nt_remote_identify(const NtRemote *self, NtIdentity *identity, GError **error);
/* The library's datasheet for the device and its present variant, or NT_ERROR_NOT_FOUND. */
NtDatasheet *nt_remote_find_datasheet(const NtRemote *self, NtLibrary *library,
                                      const NtIdentity *identity, GError **error);

/* Reads the settings, and the read-only values that give them their meaning. An object that the
 * device refuses has no value. */
NtConfig *nt_remote_read_config(const NtRemote *self, NtDatasheet *datasheet, GError **error);

/* 1010h and 1011h, for all parameters: one attempt with the profile's timeout, in the NMT state
 * that it needs. After NT_ERROR_TIMEOUT the outcome is unknown. Factory settings take effect at
 * the next reset. */
gboolean nt_remote_store(const NtRemote *self, NtDatasheet *datasheet, GError **error);
gboolean nt_remote_restore_defaults(const NtRemote *self, NtDatasheet *datasheet, GError **error);
