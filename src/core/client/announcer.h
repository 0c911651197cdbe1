/* Carries frames and finished tasks from the thread that runs the bus to a main context, in
 * batches and in that order. Any thread may call it. */
#pragma once

#include "core/client/client.h"

typedef struct NtAnnouncer NtAnnouncer;

/* Announces on the thread-default main context. `on_batch` may be NULL. `finish_task` is called
 * with each GTask on that task's own context, drops the reference, and returns G_SOURCE_REMOVE. */
NtAnnouncer *nt_announcer_new(NtBatchFunc on_batch, gpointer data, GSourceFunc finish_task);
void nt_announcer_free(NtAnnouncer *self);

/* Ends the batches. Tasks are still finished. */
void nt_announcer_close(NtAnnouncer *self);

/* Stores the news for the next batch, and takes over the tasks, which leaves their queue empty.
 * `urgent` announces it without gathering more. Returns whether an announcement has fallen due. */
gboolean nt_announcer_publish(NtAnnouncer *self, const NtBatch *news, GQueue *tasks,
                              gboolean urgent);

/* By when, on the bus's clock, it needs publishing to again. */
gint64 nt_announcer_get_deadline(NtAnnouncer *self);

/* How many frames have found the store full. */
guint64 nt_announcer_count_overflow(NtAnnouncer *self);

/* Runs what is ready on the main context, for when no time may pass meanwhile. */
void nt_announcer_dispatch(NtAnnouncer *self);
