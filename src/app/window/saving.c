#include "app/window/saving.h"

#include "app/dialogs/dialog.h"
#include "app/files/file-opener.h"
#include "app/files/recent.h"
#include "app/widgets/feedback.h"
#include "core/base/text.h"

#include <glib/gi18n.h>

/* The dialogs are modal, so a window has one saving at a time. */
#define SAVING_KEY "nt-saving"

typedef struct {
    GWeakRef subject;
    NtSavedFunc saved;
} Saving;

static void free_saving(gpointer data)
{
    g_weak_ref_clear(&((Saving *)data)->subject);
    g_free(data);
}

static void begin(NtWindow *self, NtSubject *subject, NtSavedFunc saved)
{
    Saving *saving = g_new0(Saving, 1);

    g_weak_ref_init(&saving->subject, subject);
    saving->saved = saved;
    g_object_set_data_full(G_OBJECT(self), SAVING_KEY, saving, free_saving);
}

static void succeed(NtWindow *self, NtSubject *subject, const char *path)
{
    const Saving *saving = g_object_get_data(G_OBJECT(self), SAVING_KEY);
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);

    nt_recent_add(absolute);
    nt_files_close_outdated(nt_window_get_workbench(self), absolute, subject);
    if (saving->saved != NULL)
        saving->saved(self, subject);
}

static void choose_path(NtWindow *self, NtSubject *subject);
static void write_to(NtWindow *self, NtSubject *subject, const char *path);

static void on_way_out_chosen(gpointer self, gpointer subject, const char *answer)
{
    if (g_str_equal(answer, "overwrite")) {
        g_autofree char *path = g_strdup(nt_config_file_get_path(nt_subject_get_file(subject)));
        write_to(self, subject, path);
    } else {
        choose_path(self, subject);
    }
}

static void fail(NtWindow *self, NtSubject *subject, const GError *error)
{
    static const NtAnswer answers[] = {
        {"overwrite", N_("_Overwrite"), ADW_RESPONSE_DESTRUCTIVE},
        {"elsewhere", N_("Save _As…"), ADW_RESPONSE_SUGGESTED},
        {0},
    };
    gboolean has_changed = g_error_matches(error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG);
    g_autofree char *body = g_utf8_make_valid(error->message, -1);

    nt_ask(self, subject, has_changed ? _("The File Has Changed") : _("Could Not Save the File"),
           body, has_changed ? answers : &answers[1], on_way_out_chosen);
}

static void write_to(NtWindow *self, NtSubject *subject, const char *path)
{
    NtConfigFile *file = nt_subject_get_file(subject);
    NtConfig *config = nt_subject_get_config(subject);
    g_autoptr(GError) error = NULL;

    if (config == NULL) {
        nt_toast(self, _("Nothing was saved, as another device has taken this node ID"));
        return;
    }
    if (file != NULL ? !nt_config_file_save_as(file, path, &error)
                     : !nt_config_dump(config, path, &error)) {
        fail(self, subject, error);
        return;
    }
    if (file == NULL && nt_subject_get_link(subject) == NULL)
        nt_toast(self, _("Saved the settings as they are shown"));
    else if (file == NULL)
        nt_toast(self, nt_config_is_modified(config)
                           ? _("Saved the settings, with the changes that are not on the device")
                           : _("Saved the device’s settings"));
    succeed(self, subject, path);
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
    g_autoptr(GError) error = NULL;

    begin(self, subject, saved);
    if (file == NULL || nt_config_file_needs_name(file))
        choose_path(self, subject);
    else if (nt_config_file_save(file, &error))
        succeed(self, subject, nt_config_file_get_path(file));
    else
        fail(self, subject, error);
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
