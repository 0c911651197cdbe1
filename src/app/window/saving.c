#include "app/window/saving.h"

#include "app/dialogs/dialog.h"
#include "app/files/file-opener.h"
#include "app/files/recent.h"
#include "app/widgets/feedback.h"
#include "core/base/text.h"

#include <glib/gi18n.h>

/* The dialogs are modal, so a window asks about one saving at a time. */
#define SAVING_KEY "nt-saving"
/* Files are written one after another, each with the values that it has when its turn comes. */
#define WRITES_KEY "nt-writes"
#define SEQUEL_KEY "nt-saving-sequel"

typedef struct {
    GWeakRef subject;
    gboolean has_subject;
    NtSavedFunc saved;
} Saving;

typedef struct {
    NtWindow *window;
    NtSubject *subject;
    NtConfig *config;
    NtSavedFunc saved;
    char *path; /* NULL for the file's own */
    gboolean has_edits;
    GApplication *application; /* held, so that the process outlives its window until the end */
} Write;

static void free_saving(gpointer data)
{
    g_weak_ref_clear(&((Saving *)data)->subject);
    g_free(data);
}

static void keep(NtWindow *self, const char *key, NtSubject *subject, NtSavedFunc saved)
{
    Saving *saving = g_new0(Saving, 1);

    g_weak_ref_init(&saving->subject, subject);
    saving->has_subject = subject != NULL;
    saving->saved = saved;
    g_object_set_data_full(G_OBJECT(self), key, saving, free_saving);
}

static void begin(NtWindow *self, NtSubject *subject, NtSavedFunc saved)
{
    keep(self, SAVING_KEY, subject, saved);
}

static void free_write(Write *write)
{
    g_application_release(write->application);
    g_object_unref(write->config);
    g_object_unref(write->subject);
    g_object_unref(write->window);
    g_free(write->path);
    g_free(write);
}

static void succeed(const Write *write)
{
    NtConfigFile *file = nt_subject_get_file(write->subject);
    g_autofree char *absolute =
        g_canonicalize_filename(file != NULL ? nt_config_file_get_path(file) : write->path, NULL);

    if (file == NULL && nt_subject_get_link(write->subject) == NULL)
        nt_toast(write->window, _("Saved the settings as they are shown"));
    else if (file == NULL)
        nt_toast(write->window,
                 write->has_edits
                     ? _("Saved the settings, with the changes that are not on the device")
                     : _("Saved the device’s settings"));
    nt_recent_add(absolute);
    nt_files_close_outdated(nt_window_get_workbench(write->window), absolute, write->subject);
    if (write->saved != NULL)
        write->saved(write->window, write->subject);
}

static void run_sequel(NtWindow *self)
{
    if (!nt_dialog_is_open(self) || nt_window_is_saving(self))
        return;

    Saving *sequel = g_object_steal_data(G_OBJECT(self), SEQUEL_KEY);
    if (sequel == NULL)
        return;

    g_autoptr(NtSubject) subject = g_weak_ref_get(&sequel->subject);
    if (subject != NULL || !sequel->has_subject)
        sequel->saved(self, subject);
    free_saving(sequel);
}

static void choose_path(NtWindow *self, NtSubject *subject);
static void write_to(NtWindow *self, NtSubject *subject, const char *path);

static void on_way_out_chosen(gpointer self, gpointer subject, const char *answer)
{
    if (g_str_equal(answer, "overwrite"))
        write_to(self, subject, nt_config_file_get_path(nt_subject_get_file(subject)));
    else
        choose_path(self, subject);
}

static void fail(const Write *write, const GError *error)
{
    static const NtAnswer answers[] = {
        {"overwrite", N_("_Overwrite"), ADW_RESPONSE_DESTRUCTIVE},
        {"elsewhere", N_("Save _As…"), ADW_RESPONSE_SUGGESTED},
        {0},
    };
    gboolean has_changed = g_error_matches(error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG);
    g_autofree char *body = g_utf8_make_valid(error->message, -1);

    g_object_set_data(G_OBJECT(write->window), SEQUEL_KEY, NULL);
    begin(write->window, write->subject, write->saved);
    nt_ask(write->window, write->subject,
           has_changed ? _("The File Has Changed") : _("Could Not Save the File"), body,
           has_changed ? answers : &answers[1], on_way_out_chosen);
}

static void start_write(Write *write);

/* `error` is NULL on success. */
static void end_write(Write *write, const GError *error)
{
    GQueue *writes = g_object_get_data(G_OBJECT(write->window), WRITES_KEY);

    g_queue_pop_head(writes);
    if (!g_queue_is_empty(writes))
        start_write(g_queue_peek_head(writes));
    if (nt_dialog_is_open(write->window) && error != NULL)
        fail(write, error);
    else if (nt_dialog_is_open(write->window))
        succeed(write);
    run_sequel(write->window);
    free_write(write);
}

static void on_written(GObject *file, GAsyncResult *result, gpointer write)
{
    g_autoptr(GError) error = NULL;

    if (file != NULL)
        nt_config_file_save_finish(NT_CONFIG_FILE(file), result, &error);
    else
        nt_config_dump_finish(result, &error);
    end_write(write, error);
}

static void start_write(Write *write)
{
    NtConfigFile *file = nt_subject_get_file(write->subject);

    write->has_edits = nt_config_is_modified(write->config);
    if (file != NULL)
        nt_config_file_save_async(file, write->path, on_written, write);
    else
        nt_config_dump_async(write->config, write->path, on_written, write);
}

static void write_to(NtWindow *self, NtSubject *subject, const char *path)
{
    const Saving *saving = g_object_get_data(G_OBJECT(self), SAVING_KEY);
    GQueue *writes = g_object_get_data(G_OBJECT(self), WRITES_KEY);

    if (nt_subject_get_config(subject) == NULL) {
        nt_toast(self, _("Nothing was saved, as another device has taken this node ID"));
        return;
    }

    Write *write = g_new(Write, 1);
    *write = (Write){
        .window = g_object_ref(self),
        .subject = g_object_ref(subject),
        .config = g_object_ref(nt_subject_get_config(subject)),
        .saved = saving->saved,
        .path = g_strdup(path),
        .application = G_APPLICATION(gtk_window_get_application(GTK_WINDOW(self))),
    };
    g_application_hold(write->application);
    if (writes == NULL) {
        writes = g_queue_new();
        g_object_set_data_full(G_OBJECT(self), WRITES_KEY, writes, (GDestroyNotify)g_queue_free);
    }
    g_queue_push_tail(writes, write);
    if (writes->length == 1)
        start_write(write);
}

gboolean nt_window_is_saving(NtWindow *self)
{
    GQueue *writes = g_object_get_data(G_OBJECT(self), WRITES_KEY);

    return writes != NULL && !g_queue_is_empty(writes);
}

void nt_window_after_saving(NtWindow *self, NtSubject *subject, NtSavedFunc sequel)
{
    keep(self, SEQUEL_KEY, subject, sequel);
}

static void on_path_chosen(gpointer self, const char *path)
{
    Saving *saving = g_object_get_data(self, SAVING_KEY);
    g_autoptr(NtSubject) subject = g_weak_ref_get(&saving->subject);

    if (subject != NULL)
        write_to(self, subject, path);
}

static char *suggest_path(NtSubject *subject)
{
    NtConfigFile *file = nt_subject_get_file(subject);

    if (file == NULL) {
        g_autofree char *stem = nt_text_to_file_name(nt_subject_get_title(subject));
        return g_strdup_printf("%s-node%u.dcf", stem, nt_subject_get_node_id(subject));
    }
    if (nt_config_file_needs_name(file))
        return nt_config_file_suggest_name(file);
    return g_strdup(nt_config_file_get_path(file));
}

static void choose_path(NtWindow *self, NtSubject *subject)
{
    GtkFileFilter *filter = gtk_file_filter_new();
    g_autofree char *suggestion = suggest_path(subject);

    gtk_file_filter_set_name(filter, _("DCF files"));
    gtk_file_filter_add_suffix(filter, "dcf");
    nt_choose_file(self, _("Save the Configuration"), filter, suggestion, on_path_chosen);
}

void nt_window_save(NtWindow *self, NtSubject *subject, NtSavedFunc saved)
{
    NtConfigFile *file = nt_subject_get_file(subject);

    begin(self, subject, saved);
    if (file == NULL || nt_config_file_needs_name(file))
        choose_path(self, subject);
    else
        write_to(self, subject, NULL);
}

void nt_window_save_as(NtWindow *self, NtSubject *subject)
{
    begin(self, subject, NULL);
    choose_path(self, subject);
}

void nt_window_save_to(NtWindow *self, NtSubject *subject, const char *path)
{
    begin(self, subject, NULL);
    write_to(self, subject, path);
}
