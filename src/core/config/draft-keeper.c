#include "core/config/draft-keeper.h"

#include "core/config/config-private.h"
#include "core/config/draft-private.h"

#include <glib/gi18n-lib.h>
#include <unistd.h>

/* A burst of edits, such as a held key, then costs one write to the disk. */
#define DELAY_MS 500

/* One writing of the draft. Until it is done, a thread has this and the keeper's `draft`, `saved`
 * and `lock` to itself. */
typedef struct {
    GThread *thread;
    GArray *edits;
    GError *error;
    gint is_done; /* atomic */
} Writing;

struct NtDraftKeeper {
    NtConfig *config;
    NtDraft draft;
    int lock; /* -1 while there is no draft on disk */
    GBytes *saved;
    gboolean saved_is_written;
    gboolean is_due;
    Writing writing;
    GSource *timer; /* set while the draft is due or being written */
    NtDraftFailedFunc failed;
    gpointer data;
    gboolean is_failing;
};

static void stop_timer(NtDraftKeeper *self)
{
    if (self->timer)
        g_source_destroy(self->timer);
    g_clear_pointer(&self->timer, g_source_unref);
    self->is_due = FALSE;
}

static gpointer write_draft(gpointer data)
{
    NtDraftKeeper *self = data;
    Writing *writing = &self->writing;

    if (self->lock < 0)
        self->lock = nt_draft_lock(self->draft.id, TRUE, &writing->error);
    if (self->lock >= 0 &&
        nt_draft_write(&self->draft, writing->edits, self->saved_is_written ? NULL : self->saved,
                       &writing->error))
        self->saved_is_written = TRUE;
    g_atomic_int_set(&writing->is_done, TRUE);
    return NULL;
}

static void begin_writing(NtDraftKeeper *self)
{
    g_autoptr(GArray) settings = nt_config_list_changes(self->config);

    self->is_due = FALSE;
    self->draft.n_edits = settings->len;
    self->draft.time = g_get_real_time() / G_USEC_PER_SEC;
    /* Read-only values that followed from an edit belong to it. */
    self->writing = (Writing){
        .edits = nt_value_table_diff(nt_config_get_baseline_table(self->config),
                                     nt_config_get_table(self->config)),
    };
    self->writing.thread = g_thread_new("nt-draft", write_draft, self);
}

/* Waits for the writing, if there is one. */
static void end_writing(NtDraftKeeper *self)
{
    if (!self->writing.thread)
        return;

    g_clear_pointer(&self->writing.thread, g_thread_join);
    g_array_unref(self->writing.edits);
    g_autoptr(GError) error = self->writing.error;
    gboolean was_failing = self->is_failing;

    self->is_failing = error != NULL;
    if (error && !was_failing && self->failed) {
        g_autofree char *message = g_strdup_printf(
            _("Your edits would not survive a crash, as no draft can be kept. %s"), error->message);
        self->failed(message, self->data);
    }
}

void nt_draft_keeper_discard(NtDraftKeeper *self)
{
    end_writing(self);
    stop_timer(self);
    self->is_failing = FALSE;
    if (self->lock < 0)
        return;
    nt_draft_delete(self->draft.id, NULL);
    close(self->lock);
    self->lock = -1;
    self->saved_is_written = FALSE;
}

gboolean nt_draft_keeper_flush(NtDraftKeeper *self)
{
    if (!nt_config_is_modified(self->config)) {
        nt_draft_keeper_discard(self);
        return TRUE;
    }
    end_writing(self);
    stop_timer(self);
    begin_writing(self);
    end_writing(self);
    return !self->is_failing;
}

static gboolean on_timer(gpointer data)
{
    NtDraftKeeper *self = data;

    if (self->writing.thread && !g_atomic_int_get(&self->writing.is_done))
        return G_SOURCE_CONTINUE;
    end_writing(self);

    /* A drag is one edit, and is kept once it has ended. */
    if (!self->is_due)
        stop_timer(self);
    else if (!nt_config_is_modified(self->config))
        nt_draft_keeper_discard(self);
    else if (!nt_config_is_in_group(self->config))
        begin_writing(self);
    return G_SOURCE_CONTINUE;
}

static void on_changed(NtDraftKeeper *self)
{
    self->is_due = TRUE;
    if (self->timer || (self->lock < 0 && !nt_config_is_modified(self->config)))
        return;
    self->timer = g_timeout_source_new(DELAY_MS);
    g_source_set_callback(self->timer, on_timer, self, NULL);
    g_source_attach(self->timer, g_main_context_get_thread_default());
}

NtDraftKeeper *nt_draft_keeper_new(NtConfig *config, NtDraftFailedFunc failed, gpointer data)
{
    NtDraftKeeper *self = g_new0(NtDraftKeeper, 1);

    self->config = g_object_ref(config);
    self->draft.id = g_uuid_string_random();
    self->lock = -1;
    self->failed = failed;
    self->data = data;
    g_signal_connect_swapped(config, "changed", G_CALLBACK(on_changed), self);
    on_changed(self);
    return self;
}

void nt_draft_keeper_free(NtDraftKeeper *self)
{
    if (!self)
        return;
    self->failed = NULL;
    if (self->timer || self->is_failing)
        nt_draft_keeper_flush(self);
    if (self->lock >= 0)
        close(self->lock);
    g_signal_handlers_disconnect_by_data(self->config, self);
    g_object_unref(self->config);
    g_clear_pointer(&self->saved, g_bytes_unref);
    nt_draft_clear(&self->draft);
    g_free(self);
}

void nt_draft_keeper_set_file(NtDraftKeeper *self, const char *title, const char *file,
                              GBytes *saved)
{
    end_writing(self);
    g_free(self->draft.title);
    g_free(self->draft.file);
    g_clear_pointer(&self->saved, g_bytes_unref);
    self->draft.title = g_strdup(title);
    self->draft.file = g_strdup(file);
    self->saved = g_bytes_ref(saved);
    self->saved_is_written = FALSE;
}

void nt_draft_keeper_set_device(NtDraftKeeper *self, const char *title, const NtIdentity *identity)
{
    end_writing(self);
    g_free(self->draft.title);
    self->draft.title = g_strdup(title);
    self->draft.node_id = nt_config_get_node_id(self->config);
    self->draft.identity = *identity;
}

gboolean nt_draft_keeper_resume(NtDraftKeeper *self, const NtDraft *draft, GError **error)
{
    int lock = nt_draft_lock(draft->id, FALSE, error);
    if (lock < 0)
        return FALSE;
    g_autoptr(GArray) edits = nt_draft_read_edits(draft, error);
    if (!edits) {
        close(lock);
        return FALSE;
    }

    nt_draft_keeper_discard(self);
    g_free(self->draft.id);
    self->draft.id = g_strdup(draft->id);
    self->lock = lock;
    nt_config_put_edits(self->config, edits, _("Restore draft"));
    /* Even with no change: a draft of what has since been written is to go. */
    on_changed(self);
    return TRUE;
}
