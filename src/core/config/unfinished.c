#include "core/config/unfinished.h"

#include "core/base/companion.h"
#include "core/base/input-limits.h"
#include "core/base/key-file.h"
#include "core/config/config-private.h"
#include "core/config/key-values.h"

#include <glib/gstdio.h>

#define FORMAT 1
#define PRIVATE_FOLDER 0700
/* Storing and starting the node are not taken up again: by then they would come as a surprise. */
#define KEPT_FLAGS (NT_APPLY_EDITS | NT_APPLY_CONFIRMED)

/* The node ID counts too, since not every device has a serial number of its own. */
static char *build_path(const NtIdentity *identity, guint8 node_id)
{
    g_autofree char *name = g_strdup_printf("%08X-%08X-%08X-node%u.ini", identity->vendor,
                                            identity->product, identity->serial, node_id);

    return g_build_filename(g_get_user_state_dir(), "nodetune", "unfinished", name, NULL);
}

static void write_goal(GKeyFile *keys, const char *group, const NtGoal *goal)
{
    g_autoptr(NtValueTable) nothing = nt_value_table_new();
    g_autoptr(GArray) values = nt_value_table_diff(nothing, goal->values);

    nt_keys_set_values(keys, group, values);
}

gboolean nt_unfinished_save(const NtApply *apply, GError **error)
{
    g_autoptr(GKeyFile) keys = g_key_file_new();
    g_autofree char *path = build_path(&apply->identity, apply->node_id);
    g_autofree char *folder = g_path_get_dirname(path);

    g_key_file_set_integer(keys, "Apply", "Format", FORMAT);
    g_key_file_set_integer(keys, "Apply", "Flags", (int)(apply->flags & KEPT_FLAGS));
    g_key_file_set_string(keys, "Apply", "Name", apply->identity.name);
    write_goal(keys, "Old", &apply->old);
    write_goal(keys, "New", &apply->new);

    /* Where this fails, saving does too, and says why. */
    g_mkdir_with_parents(folder, PRIVATE_FOLDER);
    return nt_keys_save(keys, path, error);
}

void nt_unfinished_delete(const NtIdentity *identity, guint8 node_id)
{
    g_autofree char *path = build_path(identity, node_id);

    g_unlink(path);
}

/* NULL where there is none, or none that this version can read. */
static GKeyFile *load_keys(const NtIdentity *identity, guint8 node_id)
{
    g_autofree char *path = build_path(identity, node_id);
    g_autoptr(GBytes) bytes = nt_companion_load(path, NULL, NT_LIMIT_EDS_SIZE, NULL);
    g_autoptr(GKeyFile) keys = bytes ? nt_key_file_new_from_bytes(bytes, NULL) : NULL;

    if (!keys || g_key_file_get_integer(keys, "Apply", "Format", NULL) != FORMAT)
        return NULL;

    g_autofree char *name = g_key_file_get_string(keys, "Apply", "Name", NULL);
    return g_strcmp0(name, identity->name) == 0 ? g_steal_pointer(&keys) : NULL;
}

/* The values may be those of another variant than the device is now. */
static NtSchema *choose_schema(const GArray *values, NtConfig *held)
{
    NtSchema *schema = nt_config_get_schema(held);

    for (guint i = 0; i < values->len; i++) {
        const NtChange *value = &g_array_index(values, NtChange, i);
        if (value->address != schema->variant ||
            nt_values_agree(value->after, nt_config_get(held, schema->variant)))
            continue;

        g_autoptr(NtDatasheet) variant = nt_library_match_variant(
            nt_library_get_default(), schema->datasheet, nt_value_get_int(value->after));
        if (variant)
            return nt_schema_new(variant);
    }
    return nt_schema_ref(schema);
}

static gboolean read_goal(GKeyFile *keys, const char *group, NtConfig *held, NtGoal *goal)
{
    g_autoptr(GArray) values = nt_keys_get_values(keys, group);
    if (!values || values->len == 0)
        return FALSE;

    goal->schema = choose_schema(values, held);
    goal->values = nt_value_table_new();
    for (guint i = 0; i < values->len; i++) {
        const NtChange *kept = &g_array_index(values, NtChange, i);
        const NtEntry *entry = nt_dictionary_find(goal->schema->dictionary, kept->address);
        g_autoptr(NtValue) value = entry ? nt_value_convert(kept->after, entry->type) : NULL;

        nt_value_table_set(goal->values, kept->address, value);
    }
    return nt_schema_check(goal->schema, NULL);
}

static gboolean is_reached(const NtGoal *goal, NtConfig *held)
{
    for (guint i = 0; i < goal->schema->n_entries; i++) {
        NtAddress address = goal->schema->entries[i].address;
        NtValue *wanted = nt_value_table_get(goal->values, address);
        NtValue *value = nt_config_get(held, address);

        if (wanted && value && nt_schema_has(goal->schema, address, NT_TRAIT_SETTING) &&
            !nt_values_agree(wanted, value))
            return FALSE;
    }
    return TRUE;
}

NtApply *nt_unfinished_load(const NtIdentity *identity, NtConfig *held)
{
    guint8 node_id = nt_config_get_node_id(held);
    g_autoptr(GKeyFile) keys = load_keys(identity, node_id);
    if (!keys)
        return NULL;

    g_autoptr(NtApply) apply =
        nt_apply_new(node_id, g_key_file_get_integer(keys, "Apply", "Flags", NULL) & KEPT_FLAGS);
    if (!read_goal(keys, "Old", held, &apply->old) || !read_goal(keys, "New", held, &apply->new))
        return NULL;
    if (is_reached(&apply->old, held) || is_reached(&apply->new, held)) {
        nt_unfinished_delete(identity, node_id);
        return NULL;
    }

    apply->identity = *identity;
    apply->has_written = TRUE;
    apply->is_kept = TRUE;
    nt_value_table_set_all(apply->mirror->values, nt_config_get_table(held));
    return g_steal_pointer(&apply);
}
