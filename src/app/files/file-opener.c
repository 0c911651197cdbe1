#include "app/files/file-opener.h"

#include "app/dialogs/dialog.h"
#include "app/files/recent.h"
#include "app/widgets/feedback.h"
#include "core/base/error.h"
#include "core/base/text.h"
#include "core/tuning/examples.h"

#include <glib/gi18n.h>
#include <sys/stat.h>

typedef struct {
    NtOpenKind kind;
    GStrv names;

    GPtrArray *files;
    char *recording;     /* the path of one among the files */
    GPtrArray *failures; /* messages */
    GPtrArray *missing;  /* paths */
} Opening;

typedef struct {
    GtkWindow *window;
    NtWorkbench *workbench;
} Destination;

/* Also through a link, or a folder that is mounted twice. */
static gboolean is_same_path(const char *one, const char *other)
{
    struct stat a;
    struct stat b;

    if (one == NULL || other == NULL)
        return FALSE;
    return g_str_equal(one, other) || (stat(one, &a) == 0 && stat(other, &b) == 0 &&
                                       a.st_dev == b.st_dev && a.st_ino == b.st_ino);
}

static gboolean is_same_file(NtConfigFile *one, NtConfigFile *other)
{
    if (nt_config_file_get_path(one) == NULL && nt_config_file_get_path(other) == NULL)
        return g_str_equal(nt_config_file_get_name(one), nt_config_file_get_name(other));
    return is_same_path(nt_config_file_get_path(one), nt_config_file_get_path(other));
}

static NtSubject *find_open(NtWorkbench *workbench, NtConfigFile *file)
{
    GListModel *files = nt_workbench_get_files(workbench);

    for (guint i = 0; i < g_list_model_get_n_items(files); i++) {
        g_autoptr(NtSubject) subject = g_list_model_get_item(files, i);
        if (is_same_file(nt_subject_get_file(subject), file))
            return subject;
    }
    return NULL;
}

void nt_files_close_outdated(NtWorkbench *workbench, const char *path, NtSubject *writer)
{
    GListModel *files = nt_workbench_get_files(workbench);

    for (guint i = g_list_model_get_n_items(files); i-- > 0;) {
        g_autoptr(NtSubject) subject = g_list_model_get_item(files, i);
        if (subject != writer && !nt_config_is_modified(nt_subject_get_config(subject)) &&
            is_same_path(nt_config_file_get_path(nt_subject_get_file(subject)), path))
            nt_workbench_remove_file(workbench, subject);
    }
}

static void tell_of_problems(GtkWindow *window, NtConfigFile *file)
{
    NtDatasheet *datasheet = nt_config_get_datasheet(nt_config_file_get_config(file));
    guint n_problems = 0;
    const NtProblem *problems = nt_eds_get_problems(nt_datasheet_get_eds(datasheet), &n_problems);

    /* Most vendors' files break some rule, and the change bar says so. Damage has to be noticed. */
    for (guint i = 0; i < n_problems; i++) {
        if (problems[i].severity == NT_SEVERITY_ERROR) {
            nt_toast(window, _("The file is damaged, and part of it was left out"));
            return;
        }
    }
}

void nt_files_show(GtkWindow *window, NtWorkbench *workbench, NtConfigFile *file)
{
    NtSubject *open = find_open(workbench, file);
    gboolean open_has_edits = open != NULL && nt_config_is_modified(nt_subject_get_config(open));
    gboolean has_edits = nt_config_is_modified(nt_config_file_get_config(file));

    if (nt_config_file_get_path(file) != NULL)
        nt_recent_add(nt_config_file_get_path(file));
    if (open != NULL && !has_edits &&
        (open_has_edits || !nt_config_file_has_changed_on_disk(nt_subject_get_file(open)))) {
        nt_workbench_show_subject(workbench, open);
        return;
    }

    g_signal_connect_object(file, "draft-failed", G_CALLBACK(nt_toast), window, G_CONNECT_SWAPPED);
    nt_config_file_keep_draft(file);
    nt_workbench_add_file(workbench, file);
    if (open != NULL && !open_has_edits)
        nt_workbench_remove_file(workbench, open);
    tell_of_problems(window, file);
}

/* On a worker thread */

static NtConfigFile *open_file(Opening *opening, const char *name, GError **error)
{
    g_autofree char *path =
        g_str_has_prefix(name, "file:") ? g_filename_from_uri(name, NULL, NULL) : NULL;
    const char *wanted = path != NULL ? path : name;
    NtConfigFile *file = nt_config_file_open(nt_library_get_default(), wanted, error);

    if (file == NULL && !g_file_test(wanted, G_FILE_TEST_EXISTS))
        g_ptr_array_add(opening->missing, g_strdup(wanted));
    return file;
}

/* A window shows one recording, so any further one is refused. */
static gboolean take_recording(Opening *opening, const char *name)
{
    g_autofree char *path =
        g_str_has_prefix(name, "file:") ? g_filename_from_uri(name, NULL, NULL) : g_strdup(name);

    if (opening->kind != NT_OPEN_FILE || path == NULL || !nt_log_is_recording(path))
        return FALSE;

    g_autofree char *shown = nt_text_sanitize(path, -1);
    if (opening->recording == NULL)
        opening->recording = g_canonicalize_filename(path, NULL);
    else
        g_ptr_array_add(opening->failures,
                        g_strdup_printf(_("%s: A window shows one recording at a time."), shown));
    return TRUE;
}

static NtConfigFile *open_example(const char *name, GError **error)
{
    g_autoptr(NtDatasheet) example = nt_example_load(nt_library_get_default(), name, error);
    return example != NULL ? nt_config_file_new_unnamed(example) : NULL;
}

static NtConfigFile *open_draft(const char *id, GError **error)
{
    g_autoptr(GPtrArray) drafts = nt_draft_list();

    for (guint i = 0; i < drafts->len; i++) {
        const NtDraft *draft = g_ptr_array_index(drafts, i);
        if (draft->file != NULL && g_str_equal(draft->id, id))
            return nt_config_file_restore(nt_library_get_default(), draft, error);
    }
    g_set_error_literal(error, NT_ERROR, NT_ERROR_NOT_FOUND,
                        _("This draft has been restored or discarded in another window."));
    return NULL;
}

static void open_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Opening *opening = data;

    for (char **name = opening->names; *name != NULL; name++) {
        if (take_recording(opening, *name))
            continue;

        g_autoptr(GError) error = NULL;
        NtConfigFile *file = opening->kind == NT_OPEN_FILE      ? open_file(opening, *name, &error)
                             : opening->kind == NT_OPEN_EXAMPLE ? open_example(*name, &error)
                                                                : open_draft(*name, &error);
        if (file != NULL)
            g_ptr_array_add(opening->files, file);
        else
            g_ptr_array_add(opening->failures, g_utf8_make_valid(error->message, -1));
    }
    g_task_return_boolean(task, TRUE);
}

/* Back on the main thread */

static void deliver(const Opening *opening, GtkWindow *window, NtWorkbench *workbench)
{
    gtk_widget_set_cursor(GTK_WIDGET(window), NULL);
    if (opening->recording != NULL)
        gtk_widget_activate_action(GTK_WIDGET(window), "win.open-recording", "^ay",
                                   opening->recording);
    for (guint i = 0; i < opening->files->len; i++)
        nt_files_show(window, workbench, g_ptr_array_index(opening->files, i));
    for (guint i = 0; i < opening->missing->len; i++)
        nt_recent_remove(g_ptr_array_index(opening->missing, i));
    if (opening->failures->len == 0)
        return;

    g_autofree char *text = g_strjoinv("\n\n", (char **)opening->failures->pdata);
    nt_tell(window,
            ngettext("Could Not Open the File", "Could Not Open the Files", opening->failures->len),
            text);
}

static void on_opened(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autofree Destination *destination = data;
    g_autoptr(GtkWindow) window = destination->window;
    g_autoptr(NtWorkbench) workbench = destination->workbench;
    Opening *opening = g_task_get_task_data(G_TASK(result));

    if (nt_dialog_is_open(window))
        deliver(opening, window, workbench);

    /* Freed here, since the task's last reference may be the worker's. */
    g_strfreev(opening->names);
    g_free(opening->recording);
    g_ptr_array_unref(opening->files);
    g_ptr_array_unref(opening->failures);
    g_ptr_array_unref(opening->missing);
    g_free(opening);
}

void nt_files_open(GtkWindow *window, NtWorkbench *workbench, NtOpenKind kind,
                   const char *const *names)
{
    Destination *destination = g_new(Destination, 1);
    Opening *opening = g_new(Opening, 1);
    g_autoptr(GTask) task = g_task_new(NULL, NULL, on_opened, destination);

    *destination = (Destination){g_object_ref(window), g_object_ref(workbench)};
    *opening = (Opening){
        .kind = kind,
        .names = g_strdupv((char **)names),
        .files = g_ptr_array_new_with_free_func(g_object_unref),
        .failures = g_ptr_array_new_null_terminated(0, g_free, TRUE),
        .missing = g_ptr_array_new_with_free_func(g_free),
    };
    gtk_widget_set_cursor_from_name(GTK_WIDGET(window), "progress");
    g_task_set_task_data(task, opening, NULL);
    g_task_run_in_thread(task, open_in_thread);
}

static void on_chosen(gpointer over, const char *path)
{
    GtkWindow *window = GTK_IS_APPLICATION_WINDOW(over) ? over : gtk_window_get_transient_for(over);
    g_autofree char *uri = g_filename_to_uri(path, NULL, NULL);

    gtk_widget_activate_action(GTK_WIDGET(window), "win.open-file", "s", uri);
}

void nt_files_choose(GtkWindow *over)
{
    static const char *const log_suffixes[] = {"log", "txt", "trc", "asc", "pcap", "pcapng"};
    GtkFileFilter *filter = nt_eds_file_filter_new();

    /* Dialogs over the window ask for a configuration alone. */
    if (GTK_IS_APPLICATION_WINDOW(over)) {
        gtk_file_filter_set_name(filter, _("Configurations and recordings"));
        for (gsize i = 0; i < G_N_ELEMENTS(log_suffixes); i++)
            gtk_file_filter_add_suffix(filter, log_suffixes[i]);
    }
    nt_choose_file(over, _("Open a File"), filter, NULL, on_chosen);
}
