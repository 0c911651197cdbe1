#include "core/config/draft-private.h"

#include "core/base/companion.h"
#include "core/base/error.h"
#include "core/base/file.h"
#include "core/base/input-limits.h"
#include "core/base/key-file.h"
#include "core/base/text.h"
#include "core/config/key-values.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <sys/file.h>
#include <unistd.h>

#define FORMAT 1
#define EDITS_FILE "edits.ini"
#define SAVED_FILE "saved.dcf"
#define PRIVATE_FOLDER 0700

static const struct {
    const char *key;
    NtIdentityField field;
    gsize offset;
} identity_keys[] = {
    {"DeviceType", NT_IDENTITY_DEVICE_TYPE, G_STRUCT_OFFSET(NtIdentity, device_type)},
    {"Vendor", NT_IDENTITY_VENDOR, G_STRUCT_OFFSET(NtIdentity, vendor)},
    {"Product", NT_IDENTITY_PRODUCT, G_STRUCT_OFFSET(NtIdentity, product)},
    {"Serial", NT_IDENTITY_SERIAL, G_STRUCT_OFFSET(NtIdentity, serial)},
};

/* A NULL `id` or `file` ends the path there. */
static char *build_path(const char *id, const char *file)
{
    return g_build_filename(g_get_user_state_dir(), "nodetune", "drafts", id, file, NULL);
}

static void set_system_error(GError **error, const char *path)
{
    int code = errno;

    g_set_error_literal(error, G_FILE_ERROR, g_file_error_from_errno(code), g_strerror(code));
    nt_file_prefix_error(error, path);
}

int nt_draft_lock(const char *id, gboolean create, GError **error)
{
    g_autofree char *path = build_path(id, NULL);
    int fd = create && g_mkdir_with_parents(path, PRIVATE_FOLDER) != 0
                 ? -1
                 : open(path, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    if (fd < 0) {
        set_system_error(error, path);
        return -1;
    }
    /* Where the file system has no locks, a draft is still better than none. */
    if (flock(fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        close(fd);
        g_set_error_literal(error, NT_ERROR, NT_ERROR_FAILED,
                            _("This draft is open already. Close it there first."));
        return -1;
    }
    return fd;
}

static void write_owner(GKeyFile *keys, const NtDraft *draft)
{
    if (draft->file) {
        /* A path is any bytes, and a key file holds only UTF-8. */
        g_autofree char *escaped = g_uri_escape_string(draft->file, "/", TRUE);
        g_key_file_set_string(keys, "Draft", "File", escaped);
        return;
    }
    g_key_file_set_integer(keys, "Device", "Node", draft->node_id);
    g_key_file_set_string(keys, "Device", "Name", draft->identity.name);
    for (gsize i = 0; i < G_N_ELEMENTS(identity_keys); i++) {
        if (draft->identity.known & identity_keys[i].field)
            g_key_file_set_uint64(
                keys, "Device", identity_keys[i].key,
                G_STRUCT_MEMBER(guint32, &draft->identity, identity_keys[i].offset));
    }
}

static gboolean read_owner(GKeyFile *keys, NtDraft *draft)
{
    g_autofree char *file = g_key_file_get_string(keys, "Draft", "File", NULL);
    if (file) {
        draft->file = g_uri_unescape_string(file, NULL);
        return draft->file != NULL;
    }

    g_autofree char *name = g_key_file_get_string(keys, "Device", "Name", NULL);
    nt_text_sanitize_into(draft->identity.name, sizeof draft->identity.name, name ? name : "", -1);
    for (gsize i = 0; i < G_N_ELEMENTS(identity_keys); i++) {
        if (!g_key_file_has_key(keys, "Device", identity_keys[i].key, NULL))
            continue;
        draft->identity.known |= identity_keys[i].field;
        G_STRUCT_MEMBER(guint32, &draft->identity, identity_keys[i].offset) =
            g_key_file_get_uint64(keys, "Device", identity_keys[i].key, NULL);
    }
    int node_id = g_key_file_get_integer(keys, "Device", "Node", NULL);
    draft->node_id = node_id;
    return node_id >= 1 && node_id <= NT_NODE_ID_MAX;
}

gboolean nt_draft_write(const NtDraft *draft, const GArray *edits, GBytes *saved, GError **error)
{
    g_autofree char *saved_path = build_path(draft->id, SAVED_FILE);
    if (saved && !nt_state_file_save(saved_path, saved, error))
        return FALSE;

    g_autoptr(GKeyFile) keys = g_key_file_new();
    g_key_file_set_integer(keys, "Draft", "Format", FORMAT);
    g_key_file_set_string(keys, "Draft", "Title", draft->title);
    g_key_file_set_int64(keys, "Draft", "Time", draft->time);
    g_key_file_set_uint64(keys, "Draft", "Edits", draft->n_edits);
    write_owner(keys, draft);
    nt_keys_set_values(keys, "Edits", edits);

    g_autofree char *path = build_path(draft->id, EDITS_FILE);
    return nt_keys_save(keys, path, error);
}

static void set_damaged(GError **error, const char *id)
{
    g_autofree char *path = build_path(id, EDITS_FILE);

    g_set_error_literal(error, NT_ERROR, NT_ERROR_SYNTAX,
                        _("This draft is damaged, or from a later version of Nodetune."));
    nt_file_prefix_error(error, path);
}

static GKeyFile *load_keys(const char *id, GError **error)
{
    g_autofree char *path = build_path(id, EDITS_FILE);
    g_autoptr(GBytes) bytes = nt_companion_load(path, NULL, NT_LIMIT_EDS_SIZE, error);
    if (!bytes)
        return NULL;

    g_autoptr(GKeyFile) keys = nt_key_file_new_from_bytes(bytes, error);
    if (!keys) {
        nt_file_prefix_error(error, path);
        return NULL;
    }
    if (g_key_file_get_integer(keys, "Draft", "Format", NULL) != FORMAT) {
        set_damaged(error, id);
        return NULL;
    }
    return g_steal_pointer(&keys);
}

GArray *nt_draft_read_edits(const NtDraft *draft, GError **error)
{
    g_autoptr(GKeyFile) keys = load_keys(draft->id, error);
    if (!keys)
        return NULL;

    GArray *edits = nt_keys_get_values(keys, "Edits");
    if (!edits)
        set_damaged(error, draft->id);
    return edits;
}

GBytes *nt_draft_read_saved(const NtDraft *draft, GError **error)
{
    g_autofree char *path = build_path(draft->id, SAVED_FILE);
    return nt_companion_load(path, NULL, NT_LIMIT_EDS_SIZE, error);
}

void nt_draft_clear(NtDraft *draft)
{
    g_clear_pointer(&draft->id, g_free);
    g_clear_pointer(&draft->title, g_free);
    g_clear_pointer(&draft->file, g_free);
}

static void free_draft(gpointer data)
{
    nt_draft_clear(data);
    g_free(data);
}

/* NULL for a draft that is being kept, and for one that this version cannot read. */
static NtDraft *load_draft(const char *id)
{
    int lock = nt_draft_lock(id, FALSE, NULL);
    if (lock < 0)
        return NULL;
    g_autoptr(GKeyFile) keys = load_keys(id, NULL);
    close(lock);
    if (!keys)
        return NULL;

    g_autofree char *title = g_key_file_get_string(keys, "Draft", "Title", NULL);
    NtDraft *draft = g_new0(NtDraft, 1);
    draft->id = g_strdup(id);
    draft->title = nt_text_sanitize(title ? title : "", -1);
    draft->time = g_key_file_get_int64(keys, "Draft", "Time", NULL);
    draft->n_edits = g_key_file_get_uint64(keys, "Draft", "Edits", NULL);
    if (!read_owner(keys, draft))
        g_clear_pointer(&draft, free_draft);
    return draft;
}

static int compare_newest_first(gconstpointer a, gconstpointer b)
{
    const NtDraft *left = *(const NtDraft *const *)a;
    const NtDraft *right = *(const NtDraft *const *)b;
    return (left->time < right->time) - (left->time > right->time);
}

GPtrArray *nt_draft_list(void)
{
    GPtrArray *drafts = g_ptr_array_new_with_free_func(free_draft);
    g_autofree char *folder = build_path(NULL, NULL);
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);

    for (const char *id; dir && (id = g_dir_read_name(dir));) {
        NtDraft *draft = load_draft(id);
        if (draft)
            g_ptr_array_add(drafts, draft);
    }
    g_ptr_array_sort(drafts, compare_newest_first);
    return drafts;
}

gboolean nt_draft_delete(const char *id, GError **error)
{
    g_autofree char *edits = build_path(id, EDITS_FILE);
    g_autofree char *saved = build_path(id, SAVED_FILE);
    g_autofree char *folder = build_path(id, NULL);

    /* Without its edits a draft is gone, so the rest is only tidying up. */
    if (g_unlink(edits) != 0 && errno != ENOENT) {
        set_system_error(error, edits);
        return FALSE;
    }
    g_unlink(saved);
    g_rmdir(folder);
    return TRUE;
}

gboolean nt_draft_discard(const NtDraft *draft, GError **error)
{
    int lock = nt_draft_lock(draft->id, FALSE, error);
    if (lock < 0)
        return FALSE;

    gboolean deleted = nt_draft_delete(draft->id, error);
    close(lock);
    return deleted;
}
