/* The file, what was open, and the window. */
#include "core/base/error.h"
#include "core/base/file.h"
#include "core/base/key-file.h"
#include "core/base/text.h"
#include "core/workspace/workspace-private.h"

#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>

#define HEAD_GROUP "Workspace"
#define OPEN_GROUP "Open"
#define VIEW_GROUP "View"
#define MAX_PIXELS 16384
#define MAX_SPAN_US (366 * G_TIME_SPAN_DAY)

G_DEFINE_FINAL_TYPE(NtWorkspace, nt_workspace, G_TYPE_OBJECT)

static guint changed_signal;

/* Groups */

static void copy_group(GKeyFile *to, const char *group, GKeyFile *from)
{
    g_auto(GStrv) names = g_key_file_get_keys(from, group, NULL, NULL);

    g_key_file_remove_group(to, group, NULL);
    for (char **name = names; name != NULL && *name != NULL; name++) {
        g_autofree char *value = g_key_file_get_value(from, group, *name, NULL);
        g_key_file_set_value(to, group, *name, value);
    }
}

static char *print_group(GKeyFile *keys, const char *group)
{
    g_autoptr(GKeyFile) alone = g_key_file_new();

    copy_group(alone, group, keys);
    return g_key_file_to_data(alone, NULL, NULL);
}

void nt_workspace_replace_group(NtWorkspace *self, const char *group, GKeyFile *from)
{
    g_autofree char *before = print_group(self->keys, group);
    g_autofree char *after = print_group(from, group);

    if (g_str_equal(before, after))
        return;
    copy_group(self->keys, group, from);
    g_hash_table_add(self->changed_groups, g_strdup(group));
    g_signal_emit(self, changed_signal, 0);
}

char *nt_workspace_escape(const char *text)
{
    return g_uri_escape_string(text, "/:@,", TRUE);
}

char *nt_workspace_dup_unescaped(NtWorkspace *self, const char *group, const char *key)
{
    g_autofree char *text = g_key_file_get_string(self->keys, group, key, NULL);
    return text != NULL && *text != '\0' ? g_uri_unescape_string(text, NULL) : NULL;
}

void nt_workspace_put_escaped(GKeyFile *keys, const char *group, const char *key, const char *text)
{
    if (text != NULL) {
        g_autofree char *escaped = nt_workspace_escape(text);
        g_key_file_set_string(keys, group, key, escaped);
    }
}

/* The file */

char *nt_workspace_dup_default_path(void)
{
    return g_build_filename(g_get_user_state_dir(), "nodetune", "workspace.ini", NULL);
}

/* Damage is NT_ERROR_SYNTAX or NT_ERROR_TOO_LARGE. */
static GKeyFile *read_keys(const char *path, GError **error)
{
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        return g_key_file_new();

    g_autoptr(GBytes) bytes = nt_file_load(path, NT_WORKSPACE_MAX_BYTES, error);
    if (bytes == NULL)
        return NULL;

    g_autoptr(GKeyFile) keys = nt_key_file_new_from_bytes(bytes, error);
    if (keys == NULL) {
        nt_file_prefix_error(error, path);
        return NULL;
    }

    gint64 version = g_key_file_get_int64(keys, HEAD_GROUP, "Version", NULL);
    if (version > NT_WORKSPACE_VERSION)
        g_set_error_literal(error, NT_ERROR, NT_ERROR_WRONG_KIND,
                            _("The workspace is from a newer Nodetune. It is left as it is, and "
                              "this window’s is not saved."));
    else if (version < 1)
        g_set_error_literal(error, NT_ERROR, NT_ERROR_SYNTAX, _("The workspace is damaged."));
    else
        return g_steal_pointer(&keys);
    nt_file_prefix_error(error, path);
    return NULL;
}

/* Returns the new path, or NULL. */
static char *set_aside(const char *path)
{
    g_autofree char *aside = g_strconcat(path, ".damaged", NULL);

    for (guint number = 2; g_file_test(aside, G_FILE_TEST_EXISTS); number++) {
        g_free(aside);
        aside = g_strdup_printf("%s.damaged-%u", path, number);
    }
    return g_rename(path, aside) == 0 ? g_steal_pointer(&aside) : NULL;
}

gboolean nt_workspace_load(NtWorkspace *self, const char *path, GError **error)
{
    g_autoptr(GError) cause = NULL;
    GKeyFile *keys = read_keys(path, &cause);
    gboolean is_damaged = g_error_matches(cause, NT_ERROR, NT_ERROR_SYNTAX) ||
                          g_error_matches(cause, NT_ERROR, NT_ERROR_TOO_LARGE);
    g_autofree char *aside = is_damaged ? set_aside(path) : NULL;

    g_free(self->path);
    self->path = keys != NULL || aside != NULL ? g_strdup(path) : NULL;
    g_key_file_unref(self->keys);
    self->keys = keys != NULL ? keys : g_key_file_new();
    g_hash_table_remove_all(self->changed_groups);

    g_autofree char *shown = aside != NULL ? nt_text_sanitize(aside, -1) : NULL;
    if (aside != NULL && cause != NULL && cause->code == NT_ERROR_TOO_LARGE) {
        g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX,
                    /* Translators: The first %s says which limit the file is past. */
                    _("%s, so a new workspace was begun. The old one is kept as %s."),
                    cause->message, shown);
    } else if (aside != NULL) {
        g_set_error(
            error, NT_ERROR, NT_ERROR_SYNTAX,
            _("The workspace is damaged, so a new one was begun. The old one is kept as %s."),
            shown);
    } else if (cause != NULL) {
        g_propagate_error(error, g_steal_pointer(&cause));
    }
    return keys != NULL;
}

gboolean nt_workspace_save(NtWorkspace *self, GError **error)
{
    if (self->path == NULL || g_hash_table_size(self->changed_groups) == 0)
        return TRUE;

    g_autoptr(GKeyFile) keys = read_keys(self->path, error);
    if (keys == NULL)
        return FALSE;

    GHashTableIter iter;
    gpointer group = NULL;
    g_key_file_set_integer(keys, HEAD_GROUP, "Version", NT_WORKSPACE_VERSION);
    g_hash_table_iter_init(&iter, self->changed_groups);
    while (g_hash_table_iter_next(&iter, &group, NULL))
        copy_group(keys, group, self->keys);

    gsize size = 0;
    char *text = g_key_file_to_data(keys, &size, NULL);
    g_autoptr(GBytes) bytes = g_bytes_new_take(text, size);
    g_autofree char *folder = g_path_get_dirname(self->path);

    /* Where this fails, saving does too, and says why. */
    g_mkdir_with_parents(folder, 0700);
    if (!nt_file_save(self->path, bytes, error))
        return FALSE;
    g_hash_table_remove_all(self->changed_groups);
    return TRUE;
}

/* What was open */

NtWorkspaceOpen nt_workspace_get_open(NtWorkspace *self)
{
    g_auto(GStrv) escaped = g_key_file_get_string_list(self->keys, OPEN_GROUP, "Files", NULL, NULL);
    g_autoptr(GStrvBuilder) files = g_strv_builder_new();

    for (char **file = escaped; file != NULL && *file != NULL; file++) {
        g_autofree char *path = g_uri_unescape_string(*file, NULL);
        if (path != NULL)
            g_strv_builder_add(files, path);
    }

    NtWorkspaceOpen open = {
        .bus = nt_workspace_dup_unescaped(self, OPEN_GROUP, "Bus"),
        .recording = nt_workspace_dup_unescaped(self, OPEN_GROUP, "Recording"),
        .channel = nt_workspace_dup_unescaped(self, OPEN_GROUP, "Channel"),
        .demo = g_key_file_get_boolean(self->keys, OPEN_GROUP, "Demo", NULL),
        .files = g_strv_builder_end(files),
    };
    if (open.bus != NULL && !g_utf8_validate(open.bus, -1, NULL))
        g_clear_pointer(&open.bus, g_free);

    /* Anything but a clear "no" must not make a listener send. */
    g_autofree char *listens = g_key_file_get_value(self->keys, OPEN_GROUP, "ListenOnly", NULL);
    open.listen_only = listens != NULL ? !g_str_equal(listens, "false") : open.bus != NULL;
    return open;
}

void nt_workspace_set_open(NtWorkspace *self, const NtWorkspaceOpen *open)
{
    g_autoptr(GKeyFile) keys = g_key_file_new();
    g_autoptr(GPtrArray) files = g_ptr_array_new_null_terminated(1, g_free, TRUE);

    for (char **file = open->files; *file != NULL; file++)
        g_ptr_array_add(files, nt_workspace_escape(*file));
    nt_workspace_put_escaped(keys, OPEN_GROUP, "Bus", open->bus);
    g_key_file_set_boolean(keys, OPEN_GROUP, "ListenOnly", open->listen_only);
    g_key_file_set_boolean(keys, OPEN_GROUP, "Demo", open->demo);
    nt_workspace_put_escaped(keys, OPEN_GROUP, "Recording", open->recording);
    nt_workspace_put_escaped(keys, OPEN_GROUP, "Channel", open->channel);
    if (files->len > 0)
        g_key_file_set_string_list(keys, OPEN_GROUP, "Files", (const char *const *)files->pdata,
                                   files->len);
    nt_workspace_replace_group(self, OPEN_GROUP, keys);
}

void nt_workspace_open_clear(NtWorkspaceOpen *open)
{
    g_clear_pointer(&open->bus, g_free);
    g_clear_pointer(&open->recording, g_free);
    g_clear_pointer(&open->channel, g_free);
    g_clear_pointer(&open->files, g_strfreev);
}

/* The window */

static gint64 get_number(NtWorkspace *self, const char *key, gint64 min, gint64 max,
                         gint64 fallback)
{
    g_autofree char *text = g_key_file_get_value(self->keys, VIEW_GROUP, key, NULL);
    gint64 number = 0;

    return text != NULL && g_ascii_string_to_signed(text, 10, min, max, &number, NULL) ? number
                                                                                       : fallback;
}

void nt_workspace_get_view(NtWorkspace *self, NtWorkspaceView *view)
{
    view->width = (int)get_number(self, "Width", 1, MAX_PIXELS, view->width);
    view->height = (int)get_number(self, "Height", 1, MAX_PIXELS, view->height);
    view->maximized = (gboolean)get_number(self, "Maximized", FALSE, TRUE, view->maximized);
    view->pane = (int)get_number(self, "Pane", 0, MAX_PIXELS, view->pane);
    view->span_us = get_number(self, "TrendSpan", 0, MAX_SPAN_US, view->span_us);
    view->overlay = (gboolean)get_number(self, "TrendOverlay", FALSE, TRUE, view->overlay);
}

void nt_workspace_set_view(NtWorkspace *self, const NtWorkspaceView *view)
{
    g_autoptr(GKeyFile) keys = g_key_file_new();

    g_key_file_set_integer(keys, VIEW_GROUP, "Width", view->width);
    g_key_file_set_integer(keys, VIEW_GROUP, "Height", view->height);
    g_key_file_set_integer(keys, VIEW_GROUP, "Maximized", view->maximized);
    g_key_file_set_integer(keys, VIEW_GROUP, "Pane", view->pane);
    g_key_file_set_int64(keys, VIEW_GROUP, "TrendSpan", view->span_us);
    g_key_file_set_integer(keys, VIEW_GROUP, "TrendOverlay", view->overlay);
    nt_workspace_replace_group(self, VIEW_GROUP, keys);
}

/* The type */

NtWorkspace *nt_workspace_new(void)
{
    return g_object_new(NT_TYPE_WORKSPACE, NULL);
}

static void nt_workspace_finalize(GObject *object)
{
    NtWorkspace *self = NT_WORKSPACE(object);

    g_key_file_unref(self->keys);
    g_hash_table_unref(self->changed_groups);
    g_free(self->path);
    G_OBJECT_CLASS(nt_workspace_parent_class)->finalize(object);
}

static void nt_workspace_class_init(NtWorkspaceClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_workspace_finalize;
    changed_signal = g_signal_new("changed", NT_TYPE_WORKSPACE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
}

static void nt_workspace_init(NtWorkspace *self)
{
    self->keys = g_key_file_new();
    self->changed_groups = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}
