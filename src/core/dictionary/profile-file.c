/* A profile as sections and keys, merged over those that it extends. */
#include "core/dictionary/profile-private.h"

#include "core/base/error.h"
#include "core/base/input-limits.h"
#include "core/base/text.h"

#include <glib/gi18n-lib.h>
#include <string.h>

static guint hash_name(gconstpointer name)
{
    guint hash = 0;

    for (const char *at = name; *at != '\0'; at++)
        hash = *at != ' ' ? hash * 33 + g_ascii_tolower(*at) : hash;
    return hash;
}

static gboolean equal_names(gconstpointer first, gconstpointer second)
{
    for (const char *a = first, *b = second;; a++, b++) {
        a += strspn(a, " ");
        b += strspn(b, " ");
        if (*a == '\0' || g_ascii_tolower(*a) != g_ascii_tolower(*b))
            return *a == *b;
    }
}

GHashTable *nt_profile_new_table(GDestroyNotify free_name, GDestroyNotify free_value)
{
    return g_hash_table_new_full(hash_name, equal_names, free_name, free_value);
}

static void free_section(gpointer data)
{
    NtProfileSection *section = data;

    g_hash_table_unref(section->values);
    g_ptr_array_unref(section->keys);
    g_free(section->name);
    g_free(section);
}

/* Gives the text as GKeyFile needs it: UTF-8, LF, and no comments or control codes. */
static char *clean_text(GBytes *bytes, GError **error)
{
    gsize size = 0;
    const void *data = g_bytes_get_data(bytes, &size);
    const char *other_kind = nt_text_name_other_kind(data, size);

    if (size > NT_LIMIT_PROFILE_SIZE) {
        g_set_error(error, NT_ERROR, NT_ERROR_TOO_LARGE,
                    _("The file is larger than the limit of %zu MiB"),
                    NT_LIMIT_PROFILE_SIZE / NT_MIB);
        return NULL;
    }
    if (other_kind != NULL) {
        /* Translators: %s is a kind of file, such as “a PDF document”. */
        g_set_error(error, NT_ERROR, NT_ERROR_WRONG_KIND, _("This is %s, not a device profile"),
                    other_kind);
        return NULL;
    }

    gsize length = 0;
    g_autofree char *text = nt_text_decode(data, size, NULL, &length, error);
    if (text == NULL)
        return NULL;
    /* DOS ends a file with Ctrl-Z. */
    if (length > 0 && text[length - 1] == '\x1A')
        length--;

    GString *clean = g_string_sized_new(length);
    for (const char *cursor = text; cursor < text + length;) {
        const char *start = cursor;
        gsize line_length = nt_text_take_line(&cursor, text + length);
        g_autofree char *line = g_strstrip(nt_text_sanitize(start, (gssize)line_length));
        if (*line != '\0' && *line != '#' && *line != ';')
            g_string_append_printf(clean, "%s\n", line);
    }
    return g_string_free(clean, FALSE);
}

static void add_section(NtProfile *self, GKeyFile *file, const char *group)
{
    NtProfileSection *section = g_hash_table_lookup(self->sections_by_name, group);
    g_auto(GStrv) keys = g_key_file_get_keys(file, group, NULL, NULL);

    if (section == NULL) {
        section = g_new(NtProfileSection, 1);
        section->name = g_strstrip(g_strdup(group));
        section->keys = g_ptr_array_new_with_free_func(g_free);
        section->values = nt_profile_new_table(NULL, g_free);
        g_ptr_array_add(self->sections, section);
        g_hash_table_insert(self->sections_by_name, section->name, section);
    }
    for (guint i = 0; keys[i] != NULL; i++) {
        char *key = keys[i];
        if (!g_hash_table_contains(section->values, key)) {
            key = g_strdup(key);
            g_ptr_array_add(section->keys, key);
        }
        g_hash_table_insert(section->values, key, g_key_file_get_value(file, group, keys[i], NULL));
    }
}

gboolean nt_profile_read_sections(NtProfile *self, GBytes *bytes, GError **error)
{
    g_autoptr(GKeyFile) file = g_key_file_new();
    g_autoptr(GError) cause = NULL;
    g_autofree char *text = clean_text(bytes, error);

    self->sections = g_ptr_array_new_with_free_func(free_section);
    self->sections_by_name = nt_profile_new_table(NULL, NULL);
    if (text == NULL)
        return FALSE;
    if (!g_key_file_load_from_data(file, text, strlen(text), G_KEY_FILE_KEEP_TRANSLATIONS,
                                   &cause)) {
        char quote[NT_LABEL_SIZE];
        nt_text_sanitize_into(quote, sizeof quote, cause->message, -1);
        g_set_error_literal(error, NT_ERROR, NT_ERROR_SYNTAX, quote);
        return FALSE;
    }

    gsize n_groups = 0;
    g_auto(GStrv) groups = g_key_file_get_groups(file, &n_groups);
    if (n_groups > NT_LIMIT_PROFILE_SECTIONS) {
        g_set_error(error, NT_ERROR, NT_ERROR_TOO_LARGE,
                    _("The profile has more sections than the limit of %d"),
                    NT_LIMIT_PROFILE_SECTIONS);
        return FALSE;
    }
    for (guint i = 0; groups[i] != NULL; i++)
        add_section(self, file, groups[i]);
    return TRUE;
}

const char *nt_profile_strip_prefix(const char *key, const char *prefix)
{
    gsize length = strlen(prefix);
    return g_ascii_strncasecmp(key, prefix, length) == 0 ? key + length : NULL;
}

const char *nt_profile_strip_kind(const char *heading, const char *kind)
{
    const char *rest = nt_profile_strip_prefix(heading, kind);
    return rest != NULL && (*rest == ' ' || *rest == '\0') ? rest + strspn(rest, " ") : NULL;
}

gboolean nt_profile_locate_error(GError **error, const char *section, const char *key)
{
    g_prefix_error(error, "[%s]%s%s: ", section, key != NULL ? " " : "", key != NULL ? key : "");
    return FALSE;
}

gboolean nt_profile_refuse_key(GError **error)
{
    g_set_error_literal(error, NT_ERROR, NT_ERROR_SYNTAX, _("This section has no such key"));
    return FALSE;
}

gboolean nt_profile_flag_parse(const char *text, gboolean *flag, GError **error)
{
    g_autoptr(NtValue) value = nt_value_parse(NT_BOOLEAN, text, NULL);

    if (value == NULL) {
        g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX, _("“%s” is neither true nor false"), text);
        return FALSE;
    }
    *flag = nt_value_get_int(value) != 0;
    return TRUE;
}

const char *nt_profile_translate(const char *text)
{
    /* The empty string would give the catalogue's header. */
    return text != NULL && *text != '\0' ? g_dgettext(GETTEXT_PACKAGE, text) : text;
}

/* The next profile in which to look for a section. What says which device a profile is for passes
 * on only to a profile of the same name, which corrects it. */
static const NtProfile *get_next(const NtProfile *self, const char *section)
{
    gboolean is_personal = equal_names(section, "Profile") || equal_names(section, "Identity") ||
                           equal_names(section, "Variants");

    if (is_personal && self->parent != NULL && !equal_names(self->name, self->parent->name))
        return NULL;
    return self->parent;
}

static void add_once(GStrvBuilder *builder, GHashTable *seen, const char *name)
{
    if (g_hash_table_add(seen, (gpointer)name))
        g_strv_builder_add(builder, name);
}

static gboolean reaches(const NtProfile *self, const NtProfile *ancestor, const char *section)
{
    while (self != NULL && self != ancestor)
        self = get_next(self, section);
    return self != NULL;
}

static void collect_sections(const NtProfile *self, const NtProfile *from, const char *kind,
                             GStrvBuilder *builder, GHashTable *seen)
{
    if (from->parent != NULL)
        collect_sections(self, from->parent, kind, builder, seen);
    for (guint i = 0; i < from->sections->len; i++) {
        const char *name = ((const NtProfileSection *)from->sections->pdata[i])->name;
        if ((kind == NULL || nt_profile_strip_kind(name, kind) != NULL) &&
            reaches(self, from, name))
            add_once(builder, seen, name);
    }
}

GStrv nt_profile_list_sections(const NtProfile *self, const char *kind)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_autoptr(GHashTable) seen = nt_profile_new_table(NULL, NULL);

    collect_sections(self, self, kind, builder, seen);
    return g_strv_builder_end(builder);
}

static void collect_keys(const NtProfile *from, const char *name, GStrvBuilder *builder,
                         GHashTable *seen)
{
    if (from == NULL)
        return;
    collect_keys(get_next(from, name), name, builder, seen);

    const NtProfileSection *section = g_hash_table_lookup(from->sections_by_name, name);
    for (guint i = 0; section != NULL && i < section->keys->len; i++)
        add_once(builder, seen, section->keys->pdata[i]);
}

GStrv nt_profile_list_keys(const NtProfile *self, const char *section)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_autoptr(GHashTable) seen = nt_profile_new_table(NULL, NULL);

    collect_keys(self, section, builder, seen);
    return g_strv_builder_end(builder);
}

const char *nt_profile_get_string(const NtProfile *self, const char *section, const char *key)
{
    for (; self != NULL; self = get_next(self, section)) {
        const NtProfileSection *found = g_hash_table_lookup(self->sections_by_name, section);
        const char *value = found != NULL ? g_hash_table_lookup(found->values, key) : NULL;
        if (value != NULL)
            return value;
    }
    return NULL;
}

const char *nt_profile_get_text(const NtProfile *self, const char *section, const char *key)
{
    return nt_profile_translate(nt_profile_get_string(self, section, key));
}

GStrv nt_profile_split_list(const char *text)
{
    g_auto(GStrv) items = g_strsplit(text != NULL ? text : "", ";", -1);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

    for (guint i = 0; items[i] != NULL; i++) {
        if (*g_strstrip(items[i]) != '\0')
            g_strv_builder_add(builder, items[i]);
    }
    return g_strv_builder_end(builder);
}

GStrv nt_profile_get_list(const NtProfile *self, const char *section, const char *key)
{
    return nt_profile_split_list(nt_profile_get_string(self, section, key));
}

gboolean nt_profile_get_int(const NtProfile *self, const char *section, const char *key,
                            gint64 *number, GError **error)
{
    const char *text = nt_profile_get_string(self, section, key);

    return text == NULL || nt_profile_number_parse(text, number, error) ||
           nt_profile_locate_error(error, section, key);
}

gboolean nt_profile_get_boolean(const NtProfile *self, const char *section, const char *key,
                                gboolean *flag, GError **error)
{
    const char *text = nt_profile_get_string(self, section, key);

    return text == NULL || nt_profile_flag_parse(text, flag, error) ||
           nt_profile_locate_error(error, section, key);
}

gboolean nt_selector_init(NtSelector *self, const char *text, GError **error)
{
    const char *when = strcasestr(text, " when ");
    g_autofree char *list = g_strndup(text, when != NULL ? (gsize)(when - text) : strlen(text));
    g_auto(GStrv) items = g_strsplit_set(*list != '\0' ? list : " ", ",;", -1);

    self->patterns = g_array_new(FALSE, FALSE, sizeof(NtPattern));
    for (guint i = 0; items[i] != NULL; i++) {
        NtPattern pattern;
        if (!nt_pattern_parse(g_strstrip(items[i]), &pattern, error))
            return FALSE;
        g_array_append_val(self->patterns, pattern);
    }
    self->condition = when != NULL ? nt_condition_parse(when + strlen(" when "), error) : NULL;
    return when == NULL || self->condition != NULL;
}

void nt_selector_clear(NtSelector *self)
{
    g_clear_pointer(&self->patterns, g_array_unref);
    g_clear_pointer(&self->condition, nt_condition_free);
}

NtTruth nt_selector_match(const NtSelector *self, NtAddress address, gboolean is_count,
                          const NtValueSource *values, NtBindings *bindings)
{
    for (guint i = 0; i < self->patterns->len; i++) {
        const NtPattern *pattern = &g_array_index(self->patterns, NtPattern, i);
        if ((pattern->has_sub || !is_count) && nt_pattern_match(pattern, address, bindings))
            return nt_condition_evaluate(self->condition, bindings, values);
    }
    return NT_TRUTH_FALSE;
}
