#include "cli/profile-check.h"

#include "core/base/file.h"
#include "core/base/input-limits.h"
#include "core/base/text.h"
#include "core/commission/traits.h"
#include "core/config/schema.h"
#include "core/dictionary/library.h"
#include "core/io/channels.h"
#include "core/tuning/section.h"
#include "core/wiring/object-group.h"

#include <glib/gi18n-lib.h>

#define SUFFIX ".profile"

typedef struct {
    char *name;
    GPtrArray *lines; /* trimmed */
    GArray *problems;
} Check;

gboolean nt_is_profile_path(const char *path)
{
    const char *dot = strrchr(path, '.');

    return dot != NULL && g_ascii_strcasecmp(dot, SUFFIX) == 0;
}

static GPtrArray *split_lines(GBytes *bytes)
{
    GPtrArray *lines = g_ptr_array_new_with_free_func(g_free);
    gsize length = 0;
    g_autofree char *text =
        nt_text_decode(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), NULL, &length, NULL);

    for (const char *cursor = text; text != NULL && cursor < text + length;) {
        const char *start = cursor;
        gsize line_length = nt_text_take_line(&cursor, text + length);

        g_ptr_array_add(lines, g_strstrip(nt_text_sanitize(start, (gssize)line_length)));
    }
    return lines;
}

static gboolean starts_with_key(const char *text, const char *line)
{
    gsize length = strcspn(line, " =");

    return length > 0 && g_ascii_strncasecmp(text, line, length) == 0 && text[length] == ':';
}

/* A profile's errors start with "[Section] Key: ". Those that do not are put on the first line. */
static guint find_line(const Check *self, const char *message)
{
    const char *after_heading = NULL;
    guint found = 1;

    for (guint i = 0; i < self->lines->len; i++) {
        const char *line = self->lines->pdata[i];

        if (*line == '[') {
            gboolean is_named = g_ascii_strncasecmp(message, line, strlen(line)) == 0;

            after_heading = is_named ? message + strlen(line) : NULL;
            found = is_named ? i + 1 : found;
        } else if (after_heading != NULL && *after_heading == ' ' &&
                   starts_with_key(after_heading + 1, line)) {
            return i + 1;
        }
    }
    return found;
}

static void add_problem(Check *self, guint line, NtSeverity severity, const char *message)
{
    NtProblem problem = {line, severity, nt_text_sanitize(message, -1)};

    g_array_append_val(self->problems, problem);
}

/* Takes the error, if there is one. */
static void add_error(Check *self, GError **error)
{
    g_autoptr(GError) cause = g_steal_pointer(error);
    g_autofree char *prefix = g_strconcat(self->name, SUFFIX ": ", NULL);

    if (cause == NULL)
        return;

    const char *message = cause->message;
    message += g_str_has_prefix(message, prefix) ? strlen(prefix) : 0;
    add_problem(self, find_line(self, message), NT_SEVERITY_ERROR, message);
}

/* Other programs may keep sections of their own, but a misspelt [Object] would hide a hazard. */
static void check_headings(Check *self)
{
    static const char *const kinds[] = {
        "Apply", "Block",  "Channels",   "Codes",      "Effect", "Emcy",     "Group",  "Identity",
        "Led",   "Leds",   "LedMeaning", "LedPattern", "Limit",  "LSS",      "Object", "Order",
        "Pins",  "Preset", "Profile",    "Timing",     "Values", "Variants", NULL,
    };

    for (guint i = 0; i < self->lines->len && self->problems->len < NT_LIMIT_EDS_PROBLEMS; i++) {
        const char *line = self->lines->pdata[i];
        if (*line != '[')
            continue;

        const char *start = line + strspn(line, "[ ");
        g_autofree char *kind = g_strndup(start, strcspn(start, " ]"));
        if (nt_find_word(kinds, kind) >= 0)
            continue;

        g_autofree char *message =
            g_strdup_printf(_("“%s” is no kind of section, so this one is ignored"), kind);
        add_problem(self, i + 1, NT_SEVERITY_WARNING, message);
    }
}

/* The EDS of the same name beside it or in the library, else the objects of CiA 301. */
static NtEds *find_eds(NtLibrary *library, const char *path, const char *name)
{
    static const char *const suffixes[] = {".eds", ".EDS", ".dcf", ".DCF"};
    g_autofree char *stem = g_strndup(path, strlen(path) - strlen(SUFFIX));

    for (gsize i = 0; i < G_N_ELEMENTS(suffixes); i++) {
        g_autofree char *beside = g_strconcat(stem, suffixes[i], NULL);
        NtEds *eds = g_file_test(beside, G_FILE_TEST_IS_REGULAR) ? nt_eds_load(beside, NULL) : NULL;

        if (eds != NULL)
            return eds;
    }

    g_autoptr(NtDatasheet) known = nt_library_load(library, name, NULL);
    g_autoptr(NtDatasheet) generic = nt_library_get_generic(library, NULL);
    return nt_eds_ref(nt_datasheet_get_eds(known != NULL ? known : generic));
}

static void check_use(Check *self, NtDatasheet *datasheet)
{
    static const char *const apply_keys[] = {"PreOperational", NULL};
    g_autoptr(NtSchema) schema = nt_schema_new(datasheet);
    GError *error = NULL;
    NtLssTraits traits;

    nt_schema_check(schema, &error);
    add_error(self, &error);

    nt_section_check_keys((NtSection){nt_datasheet_get_profile(datasheet), "Apply"}, apply_keys,
                          &error);
    add_error(self, &error);

    NtIo *io = nt_io_new(datasheet, &error);
    g_clear_pointer(&io, nt_io_unref);
    add_error(self, &error);

    GPtrArray *groups = nt_object_groups_list(datasheet, &error);
    g_clear_pointer(&groups, g_ptr_array_unref);
    add_error(self, &error);

    nt_lss_traits_read(datasheet, &traits, &error);
    add_error(self, &error);
}

static void clear_problem(gpointer problem)
{
    g_free((char *)((NtProblem *)problem)->message);
}

static int compare_problems(gconstpointer a, gconstpointer b)
{
    return (int)((const NtProblem *)a)->line - (int)((const NtProblem *)b)->line;
}

GArray *nt_profile_check(const char *path, GError **error)
{
    g_autoptr(GBytes) bytes = nt_file_load(path, NT_LIMIT_PROFILE_SIZE, error);
    if (bytes == NULL)
        return NULL;

    NtLibrary *library = nt_library_get_default();
    g_autofree char *file_name = g_path_get_basename(path);
    g_autofree char *name = nt_text_sanitize(file_name, strrchr(file_name, '.') - file_name);
    g_autoptr(GPtrArray) lines = split_lines(bytes);
    Check self = {name, lines, g_array_new(FALSE, FALSE, sizeof(NtProblem))};
    GError *cause = NULL;
    g_autoptr(NtProfile) profile = nt_library_parse_profile(library, name, bytes, &cause);

    g_array_set_clear_func(self.problems, clear_problem);
    add_error(&self, &cause);
    if (profile != NULL) {
        g_autoptr(NtEds) eds = find_eds(library, path, name);
        g_autoptr(NtDatasheet) datasheet = nt_datasheet_new(name, NULL, eds, profile);

        check_use(&self, datasheet);
        check_headings(&self);
    }
    g_array_sort(self.problems, compare_problems);
    return self.problems;
}
