/* Keeps a configuration's pending edits as a draft, shortly after each change and on a thread. */
#pragma once

#include "core/config/draft.h"

typedef struct NtDraftKeeper NtDraftKeeper;

typedef void (*NtDraftFailedFunc)(const char *message, gpointer data);

/* It works from the thread-default main context. `failed` is called once until a draft can be
 * written again. */
NtDraftKeeper *nt_draft_keeper_new(NtConfig *config, NtDraftFailedFunc failed, gpointer data);
/* Writes what is due, and leaves the draft for nt_draft_list(). Accepts NULL. */
void nt_draft_keeper_free(NtDraftKeeper *self);

/* One of these says whose edits they are. `saved` is the file that they are edits of. */
void nt_draft_keeper_set_file(NtDraftKeeper *self, const char *title, const char *file,
                              GBytes *saved);
void nt_draft_keeper_set_device(NtDraftKeeper *self, const char *title, const NtIdentity *identity);

/* Puts a draft's edits into the configuration, and keeps that draft from now on. */
gboolean nt_draft_keeper_resume(NtDraftKeeper *self, const NtDraft *draft, GError **error);
/* Brings the draft up to date now, and returns whether the edits are safe in it. */
gboolean nt_draft_keeper_flush(NtDraftKeeper *self);
/* Deletes the draft, until the next change. */
void nt_draft_keeper_discard(NtDraftKeeper *self);
