#include "core/config/config-file.h"

#include "core/base/error.h"
#include "core/base/file.h"
#include "core/base/input-limits.h"
#include "core/base/text.h"
#include "core/config/draft-keeper.h"
#include "core/config/draft-private.h"

#include <glib/gi18n-lib.h>

struct _NtConfigFile {
    GObject parent_instance;

    NtConfig *config;
    char *file; /* an absolute path, or a name in the library */
    char *name;
    gboolean needs_name;
    GBytes *saved; /* what the file held when it was last read or saved here */
    NtDraftKeeper *keeper;
};

G_DEFINE_FINAL_TYPE(NtConfigFile, nt_config_file, G_TYPE_OBJECT)

static GParamSpec *name_property;
static guint draft_failed_signal;

static gboolean has_extension(const char *name, const char *extension)
{
    const char *dot = strrchr(name, '.');
    return dot && g_ascii_strcasecmp(dot, extension) == 0;
}

static void set_file(NtConfigFile *self, const char *file, GBytes *saved)
{
    char *copy = g_strdup(file);
    g_autofree char *base = g_path_get_basename(file);

    g_free(self->file);
    g_free(self->name);
    g_clear_pointer(&self->saved, g_bytes_unref);
    self->file = copy;
    self->name = nt_text_sanitize(base, -1);
    self->saved = g_bytes_ref(saved);
}

static NtConfigFile *new_from_datasheet(NtDatasheet *datasheet, const char *file)
{
    NtConfigFile *self = g_object_new(NT_TYPE_CONFIG_FILE, NULL);

    self->config = nt_config_new(datasheet, 0);
    self->needs_name = !g_path_is_absolute(file) || has_extension(file, ".eds");
    set_file(self, file, nt_eds_get_bytes(nt_datasheet_get_eds(datasheet)));
    return self;
}

NtConfigFile *nt_config_file_open(NtLibrary *library, const char *file, GError **error)
{
    g_autoptr(NtDatasheet) datasheet = nt_library_load(library, file, error);
    if (!datasheet)
        return NULL;

    const char *path = nt_datasheet_get_path(datasheet);
    g_autofree char *absolute = path ? g_canonicalize_filename(path, NULL) : NULL;
    return new_from_datasheet(datasheet, absolute ? absolute : file);
}

NtConfigFile *nt_config_file_new_unnamed(NtDatasheet *datasheet)
{
    return new_from_datasheet(datasheet, nt_datasheet_get_name(datasheet));
}

/* The draft has the file as it was. The file as it is, if any, tells of a profile beside it. */
static NtDatasheet *load_saved(NtLibrary *library, const NtDraft *draft, GError **error)
{
    g_autoptr(GBytes) saved = nt_draft_read_saved(draft, error);
    g_autoptr(NtEds) eds = saved ? nt_eds_new_from_bytes(saved, error) : NULL;
    if (!eds)
        return NULL;

    g_autoptr(NtDatasheet) present = nt_library_load(library, draft->file, NULL);
    if (!present ||
        nt_dictionary_get_info(nt_eds_get_dictionary(eds))->identity.product !=
            nt_dictionary_get_info(nt_datasheet_get_dictionary(present))->identity.product)
        return nt_library_adopt(library, draft->title, eds);
    return nt_datasheet_new(nt_datasheet_get_name(present), nt_datasheet_get_path(present), eds,
                            nt_datasheet_get_profile(present));
}

NtConfigFile *nt_config_file_restore(NtLibrary *library, const NtDraft *draft, GError **error)
{
    g_return_val_if_fail(draft->file, NULL);

    g_autoptr(NtDatasheet) datasheet = load_saved(library, draft, error);
    if (!datasheet)
        return NULL;

    g_autoptr(NtConfigFile) self = new_from_datasheet(datasheet, draft->file);
    nt_config_file_keep_draft(self);
    return nt_draft_keeper_resume(self->keeper, draft, error) ? g_steal_pointer(&self) : NULL;
}

NtConfig *nt_config_file_get_config(NtConfigFile *self)
{
    return self->config;
}

const char *nt_config_file_get_name(NtConfigFile *self)
{
    return self->name;
}

const char *nt_config_file_get_path(NtConfigFile *self)
{
    return g_path_is_absolute(self->file) ? self->file : NULL;
}

gboolean nt_config_file_needs_name(NtConfigFile *self)
{
    return self->needs_name;
}

char *nt_config_file_suggest_name(NtConfigFile *self)
{
    g_autofree char *stem = nt_text_to_file_name(self->name);

    if (has_extension(stem, ".eds") || has_extension(stem, ".dcf"))
        *strrchr(stem, '.') = '\0';
    return g_strconcat(stem, ".dcf", NULL);
}

static gboolean has_changed(const char *path, GBytes *saved)
{
    /* Where the file is gone, saving overwrites nobody's work. */
    if (!path || !g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return FALSE;
    g_autoptr(GBytes) present = nt_file_load(path, NT_LIMIT_EDS_SIZE, NULL);
    return !present || !g_bytes_equal(present, saved);
}

gboolean nt_config_file_has_changed_on_disk(NtConfigFile *self)
{
    return has_changed(nt_config_file_get_path(self), self->saved);
}

static GBytes *write_dcf(NtConfig *config, NtEdsWriteMode mode)
{
    NtValueSource values = nt_config_get_source(config);

    return nt_eds_write(nt_datasheet_get_eds(nt_config_get_datasheet(config)), &values,
                        nt_config_get_node_id(config), 0, mode);
}

/* All that writing a file takes, so that any thread can do it. */
typedef struct {
    NtConfig *config; /* a copy */
    NtEdsWriteMode mode;
    char *path;
    GBytes *expected; /* what the file has to hold until then; NULL for anything */
    GBytes *written;
} Saving;

static Saving *new_saving(NtConfig *config, NtEdsWriteMode mode, const char *path)
{
    Saving *saving = g_new0(Saving, 1);

    *saving = (Saving){.config = nt_config_copy(config), .mode = mode, .path = g_strdup(path)};
    return saving;
}

static void free_saving(Saving *saving)
{
    g_object_unref(saving->config);
    g_bytes_unref(saving->expected);
    g_bytes_unref(saving->written);
    g_free(saving->path);
    g_free(saving);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Saving, free_saving)

/* `path` is NULL for the file's own. */
static Saving *begin_saving(NtConfigFile *self, const char *path, GError **error)
{
    if (path)
        return new_saving(self->config, NT_EDS_WRITE_CHANGES, path);
    if (self->needs_name) {
        g_set_error(error, NT_ERROR, NT_ERROR_WRONG_KIND,
                    _("%s describes the device and is left as it is. Save your settings as a new "
                      "DCF file."),
                    self->name);
        return NULL;
    }

    Saving *saving = new_saving(self->config, NT_EDS_WRITE_CHANGES, self->file);
    saving->expected = g_bytes_ref(self->saved);
    return saving;
}

static gboolean write_saving(Saving *saving, GError **error)
{
    if (saving->expected && has_changed(saving->path, saving->expected)) {
        g_autofree char *base = g_path_get_basename(saving->path);
        g_autofree char *name = nt_text_sanitize(base, -1);
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG,
                    _("%s has changed on disk since it was opened. Save under another name, or "
                      "choose to overwrite it."),
                    name);
        return FALSE;
    }
    saving->written = write_dcf(saving->config, saving->mode);
    return nt_file_save(saving->path, saving->written, error);
}

static void end_saving(NtConfigFile *self, const Saving *saving)
{
    g_autofree char *absolute = g_canonicalize_filename(saving->path, NULL);

    set_file(self, absolute, saving->written);
    self->needs_name = FALSE;
    nt_config_mark_saved(self->config, saving->config);
    if (self->keeper) {
        nt_draft_keeper_set_file(self->keeper, self->name, self->file, self->saved);
        nt_draft_keeper_flush(self->keeper);
    }
    g_object_notify_by_pspec(G_OBJECT(self), name_property);
}

gboolean nt_config_file_save_as(NtConfigFile *self, const char *path, GError **error)
{
    g_autoptr(Saving) saving = begin_saving(self, path, error);

    if (!saving || !write_saving(saving, error))
        return FALSE;
    end_saving(self, saving);
    return TRUE;
}

gboolean nt_config_file_save(NtConfigFile *self, GError **error)
{
    return nt_config_file_save_as(self, NULL, error);
}

static void save_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    GError *error = NULL;

    if (write_saving(data, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

/* The task has no source object, since its last reference may go on the worker. */
static void start_saving(Saving *saving, GAsyncReadyCallback callback, gpointer user_data)
{
    g_autoptr(GTask) task = g_task_new(NULL, NULL, callback, user_data);

    g_task_set_task_data(task, saving, (GDestroyNotify)free_saving);
    g_task_run_in_thread(task, save_in_thread);
}

static void on_saved(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    GError *error = NULL;

    if (!g_task_propagate_boolean(G_TASK(result), &error)) {
        g_task_return_error(task, error);
        return;
    }
    end_saving(g_task_get_source_object(task), g_task_get_task_data(G_TASK(result)));
    g_task_return_boolean(task, TRUE);
}

void nt_config_file_save_async(NtConfigFile *self, const char *path, GAsyncReadyCallback callback,
                               gpointer user_data)
{
    g_autoptr(GTask) task = g_task_new(self, NULL, callback, user_data);
    GError *error = NULL;
    Saving *saving = begin_saving(self, path, &error);

    if (saving)
        start_saving(saving, on_saved, g_steal_pointer(&task));
    else
        g_task_return_error(task, error);
}

gboolean nt_config_file_save_finish(NtConfigFile *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

static void on_draft_failed(const char *message, gpointer data)
{
    g_signal_emit(data, draft_failed_signal, 0, message);
}

void nt_config_file_keep_draft(NtConfigFile *self)
{
    if (self->keeper)
        return;
    self->keeper = nt_draft_keeper_new(self->config, on_draft_failed, self);
    nt_draft_keeper_set_file(self->keeper, self->name, self->file, self->saved);
}

void nt_config_file_discard_draft(NtConfigFile *self)
{
    if (self->keeper)
        nt_draft_keeper_discard(self->keeper);
}

gboolean nt_config_dump(NtConfig *config, const char *path, GError **error)
{
    g_autoptr(GBytes) bytes = write_dcf(config, NT_EDS_WRITE_ALL);
    return nt_file_save(path, bytes, error);
}

void nt_config_dump_async(NtConfig *config, const char *path, GAsyncReadyCallback callback,
                          gpointer user_data)
{
    start_saving(new_saving(config, NT_EDS_WRITE_ALL, path), callback, user_data);
}

gboolean nt_config_dump_finish(GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

gboolean nt_config_save_copy(NtConfig *config, const char *path, GError **error)
{
    g_autoptr(GBytes) bytes = write_dcf(config, NT_EDS_WRITE_CHANGES);
    return nt_file_save(path, bytes, error);
}

static void nt_config_file_get_property(GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
    g_value_set_string(value, NT_CONFIG_FILE(object)->name);
}

static void nt_config_file_finalize(GObject *object)
{
    NtConfigFile *self = NT_CONFIG_FILE(object);

    nt_draft_keeper_free(self->keeper);
    g_object_unref(self->config);
    g_bytes_unref(self->saved);
    g_free(self->file);
    g_free(self->name);
    G_OBJECT_CLASS(nt_config_file_parent_class)->finalize(object);
}

static void nt_config_file_class_init(NtConfigFileClass *klass)
{
    GObjectClass *object_class = G_OBJECT_CLASS(klass);

    object_class->get_property = nt_config_file_get_property;
    object_class->finalize = nt_config_file_finalize;

    name_property =
        g_param_spec_string("name", NULL, NULL, NULL, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS);
    g_object_class_install_property(object_class, 1, name_property);
    draft_failed_signal = g_signal_new("draft-failed", NT_TYPE_CONFIG_FILE, G_SIGNAL_RUN_LAST, 0,
                                       NULL, NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void nt_config_file_init(NtConfigFile *self)
{
}
