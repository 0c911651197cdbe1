#include "core/base/companion.h"
#include "core/base/error.h"
#include "core/base/file.h"
#include "core/base/input-limits.h"
#include "core/base/text.h"
#include "core/log/span.h"
#include "core/recording/notes.h"

#include <glib/gi18n-lib.h>
#include <sys/stat.h>

/* More than any line of this version has. */
#define MAX_FIELDS 16

/* What is left of a line. A field that cannot be read gives 0 or nothing, and marks the line. */
typedef struct {
    char **fields;
    gboolean is_bad;
} Line;

static const char *take_field(Line *line)
{
    line->is_bad |= *line->fields == NULL;
    return *line->fields != NULL ? g_strstrip(*line->fields++) : "";
}

static gint64 take_number(Line *line, gint64 max)
{
    const char *text = take_field(line);
    gboolean is_hex = g_str_has_prefix(text, "0x");
    guint64 number = 0;

    line->is_bad |= !g_ascii_string_to_unsigned(text + (is_hex ? strlen("0x") : 0),
                                                is_hex ? 16 : 10, 0, max, &number, NULL);
    return (gint64)number;
}

static gboolean take_flag(Line *line)
{
    return take_number(line, TRUE) != 0;
}

static char *take_text(Line *line)
{
    g_autofree char *text = g_uri_unescape_string(take_field(line), NULL);

    line->is_bad |= text == NULL;
    return nt_text_sanitize(text != NULL ? text : "", -1);
}

static GBytes *take_bytes(Line *line)
{
    const char *text = take_field(line);
    gsize size = 0;
    guchar *data = g_base64_decode(text, &size);

    line->is_bad |= strlen(text) != (size + 2) / 3 * 4;
    return g_bytes_new_take(data, size);
}

static guint8 take_data(Line *line, guint8 *data, gsize capacity)
{
    g_autoptr(GBytes) bytes = take_bytes(line);
    gsize size = g_bytes_get_size(bytes);

    line->is_bad |= size > capacity;
    if (line->is_bad || size == 0)
        return 0;
    memcpy(data, g_bytes_get_data(bytes, NULL), size);
    return size;
}

/* Borrowed; NULL for the number 0. */
static gpointer take_reference(Line *line, const GPtrArray *items)
{
    gint64 number = take_number(line, items->len);

    return number > 0 ? g_ptr_array_index(items, number - 1) : NULL;
}

static NtProfile *give_parent(const char *name, gpointer parent, GError **error)
{
    if (parent != NULL)
        return nt_profile_ref(parent);
    g_set_error_literal(error, NT_ERROR, NT_ERROR_NOT_FOUND, _("That profile is missing"));
    return NULL;
}

/* A profile reads the rules of those that it extends anew, so they count for each. */
static gsize measure_profiles(const NtNotes *self)
{
    gsize size = 0;

    for (guint i = 0; i < self->profiles->len; i++) {
        for (NtProfile *at = self->profiles->pdata[i]; at != NULL; at = nt_profile_get_parent(at))
            size += g_bytes_get_size(nt_profile_get_bytes(at));
    }
    return size;
}

static guint count_entries(const NtNotes *self)
{
    guint total = 0;

    for (guint i = 0; i < self->datasheets->len; i++) {
        guint count = 0;

        nt_dictionary_get_entries(nt_datasheet_get_dictionary(self->datasheets->pdata[i]), &count);
        total += count;
    }
    return total;
}

static gboolean check_files(const NtNotes *self, GError **error)
{
    if (self->profiles->len + self->datasheets->len > NT_LIMIT_NOTES_FILES)
        g_set_error(error, NT_ERROR, NT_ERROR_TOO_LARGE,
                    _("The notes hold more EDS files and profiles than the limit of %d"),
                    NT_LIMIT_NOTES_FILES);
    else if (count_entries(self) > NT_LIMIT_NOTES_ENTRIES)
        g_set_error(error, NT_ERROR, NT_ERROR_TOO_LARGE,
                    _("The EDS files in the notes have more entries than the limit of %d"),
                    NT_LIMIT_NOTES_ENTRIES);
    else if (measure_profiles(self) > NT_LIMIT_NOTES_PROFILES_SIZE)
        g_set_error(error, NT_ERROR, NT_ERROR_TOO_LARGE,
                    _("The profiles in the notes take more than the limit of %zu MiB"),
                    NT_LIMIT_NOTES_PROFILES_SIZE / NT_MIB);
    else
        return TRUE;
    return FALSE;
}

static gboolean read_profile(NtNotes *self, Line *line, GError **error)
{
    NtProfile *parent = take_reference(line, self->profiles);
    g_autofree char *name = take_text(line);
    g_autoptr(GBytes) bytes = take_bytes(line);
    NtProfile *profile =
        line->is_bad ? NULL : nt_profile_new(name, bytes, give_parent, parent, error);

    if (profile != NULL)
        g_ptr_array_add(self->profiles, profile);
    return profile != NULL;
}

static gboolean read_datasheet(NtNotes *self, Line *line, GError **error)
{
    NtProfile *profile = take_reference(line, self->profiles);
    g_autofree char *name = take_text(line);
    g_autoptr(GBytes) bytes = take_bytes(line);
    g_autoptr(NtEds) eds =
        line->is_bad || profile == NULL ? NULL : nt_eds_new_from_bytes(bytes, error);

    /* The name may come to be suggested as a file's. */
    g_strdelimit(name, "/\\", '-');
    if (eds != NULL)
        g_ptr_array_add(self->datasheets, nt_datasheet_new(name, NULL, eds, profile));
    return eds != NULL;
}

static void read_identity(Line *line, NtIdentity *identity)
{
    identity->known = take_number(line, 2 * NT_IDENTITY_SERIAL - 1);
    identity->device_type = take_number(line, G_MAXUINT32);
    identity->vendor = take_number(line, G_MAXUINT32);
    identity->product = take_number(line, G_MAXUINT32);
    identity->revision = take_number(line, G_MAXUINT32);
    identity->serial = take_number(line, G_MAXUINT32);

    g_autofree char *name = take_text(line);
    nt_text_sanitize_into(identity->name, sizeof identity->name, name, -1);
}

static NtAddress take_address(Line *line)
{
    return take_number(line, NT_ADDRESS(G_MAXUINT16, G_MAXUINT8));
}

static void read_value(Line *line, NtNote *note)
{
    note->value.address = take_address(line);
    note->value.lasting = take_flag(line);
    note->value.doubted = take_flag(line);
    note->value.refusal = take_number(line, G_MAXUINT32);
    note->value.bytes = note->value.refusal == 0 ? take_bytes(line) : NULL;
}

static void read_status(Line *line, NtNote *note)
{
    NtNmtState state = take_number(line, NT_NMT_UNKNOWN);

    line->is_bad |= state != NT_NMT_STOPPED && state != NT_NMT_OPERATIONAL &&
                    state != NT_NMT_PRE_OPERATIONAL && state != NT_NMT_UNKNOWN;
    note->status.state = state;
    note->status.inferred = take_flag(line);
    note->status.lost = take_flag(line);
}

static void read_fault(Line *line, NtFault *fault)
{
    fault->since_us = take_number(line, NT_LOG_MAX_TIME_US);
    fault->uncertain = take_flag(line);
    fault->emcy.kind = NT_EMCY_FAULT;
    fault->emcy.code = take_number(line, G_MAXUINT16);
    fault->emcy.has_register = take_flag(line);
    fault->emcy.error_register = take_number(line, G_MAXUINT8);
    fault->emcy.n_maker = take_data(line, fault->emcy.maker, sizeof fault->emcy.maker);
}

static void read_details(const NtNotes *self, Line *line, NtNote *note)
{
    switch (note->kind) {
    case NT_NOTE_BUS:
        note->bus.state = take_number(line, NT_BUS_GONE);
        note->bus.bit_rate = take_number(line, G_MAXUINT32);
        note->bus.unacknowledged = take_flag(line);
        note->bus.dropped = take_number(line, G_MAXINT64);
        break;
    case NT_NOTE_IDENTITY:
        read_identity(line, &note->identity);
        break;
    case NT_NOTE_DATASHEET:
        note->datasheet = take_reference(line, self->datasheets);
        break;
    case NT_NOTE_VALUE:
        read_value(line, note);
        break;
    case NT_NOTE_STATUS:
        read_status(line, note);
        break;
    case NT_NOTE_FAULT:
        read_fault(line, &note->fault);
        break;
    case NT_NOTE_POLL:
        note->poll.address = take_address(line);
        note->poll.on = take_flag(line);
        break;
    case NT_NOTE_SDO_FRAME:
        note->frame.time_us = note->time_us;
        note->frame.id = take_number(line, NT_HEARTBEAT_ID);
        note->frame.length = take_data(line, note->frame.data, sizeof note->frame.data);
        break;
    }
}

static void read_note(NtNotes *self, NtNoteKind kind, Line *line)
{
    g_array_set_size(self->notes, self->notes->len + 1);

    NtNote *note = &g_array_index(self->notes, NtNote, self->notes->len - 1);
    note->kind = kind;
    note->time_us = take_number(line, NT_LOG_MAX_TIME_US);
    note->node_id = take_number(line, NT_NODE_ID_MAX);
    line->is_bad |= note->node_id == 0 && kind != NT_NOTE_BUS;
    read_details(self, line, note);
}

/* Lines of other kinds, and further fields, are left to later versions. */
static gboolean read_line(NtNotes *self, Line *line, GError **error)
{
    const char *word = take_field(line);

    if (g_str_equal(word, "profile"))
        return read_profile(self, line, error) && check_files(self, error);
    if (g_str_equal(word, "datasheet"))
        return read_datasheet(self, line, error) && check_files(self, error);
    if (g_str_equal(word, "begin"))
        self->n_initial = self->notes->len;
    if (g_str_equal(word, "frame")) {
        gint64 time_us = take_number(line, NT_LOG_MAX_TIME_US);
        self->first_us = MIN(self->first_us, time_us);
        self->last_us = MAX(self->last_us, time_us);
    }
    for (NtNoteKind kind = 0; nt_note_kind_token(kind) != NULL; kind++) {
        if (g_str_equal(word, nt_note_kind_token(kind)))
            read_note(self, kind, line);
    }
    return !line->is_bad;
}

static gboolean check_version(Line *line, GError **error)
{
    gboolean has_magic = g_str_equal(take_field(line), NT_NOTES_MAGIC);
    gint64 version = take_number(line, G_MAXINT);

    if (has_magic && version > NT_NOTES_VERSION)
        g_set_error(error, NT_ERROR, NT_ERROR_WRONG_KIND,
                    _("The notes have format %d, which needs a later version of Nodetune"),
                    (int)version);
    return has_magic && version == NT_NOTES_VERSION;
}

static gboolean check_length(const char *cursor, const char *end, GError **error)
{
    for (guint n_lines = 0; cursor < end; n_lines++) {
        if (n_lines == NT_LIMIT_NOTES_LINES) {
            g_set_error(error, NT_ERROR, NT_ERROR_TOO_LARGE,
                        _("The file has more lines than the limit of %d"), NT_LIMIT_NOTES_LINES);
            return FALSE;
        }
        nt_text_take_line(&cursor, end);
    }
    return TRUE;
}

/* A last line without an end was being written in a crash. */
static gboolean read_text(NtNotes *self, const char *cursor, const char *end, GError **error)
{
    for (guint number = 1; number == 1 || cursor < end; number++) {
        const char *start = cursor;
        g_autofree char *text = g_strndup(start, nt_text_take_line(&cursor, end));
        g_auto(GStrv) fields = g_strsplit(text, "\t", MAX_FIELDS);
        g_autoptr(GError) cause = NULL;
        Line line = {.fields = fields};

        if (number > 1 && (*text == '\0' || (cursor[-1] != '\n' && cursor[-1] != '\r')))
            continue;
        if (number == 1 ? check_version(&line, &cause) : read_line(self, &line, &cause))
            continue;
        if (cause != NULL)
            g_propagate_error(error, g_steal_pointer(&cause));
        else
            g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX, _("Line %u is damaged"), number);
        return FALSE;
    }
    return TRUE;
}

static void clear_note(gpointer data)
{
    NtNote *note = data;

    if (note->kind == NT_NOTE_VALUE)
        g_bytes_unref(note->value.bytes);
}

static NtNotes *notes_new(void)
{
    NtNotes *self = g_new0(NtNotes, 1);

    self->notes = g_array_new(FALSE, TRUE, sizeof(NtNote));
    g_array_set_clear_func(self->notes, clear_note);
    self->first_us = G_MAXINT64;
    self->last_us = G_MININT64;
    self->profiles = g_ptr_array_new_with_free_func((GDestroyNotify)nt_profile_unref);
    self->datasheets = g_ptr_array_new_with_free_func((GDestroyNotify)nt_datasheet_unref);
    return self;
}

NtNotes *nt_notes_load(const char *log_path, GError **error)
{
    g_autofree char *path = g_strconcat(log_path, NT_NOTES_SUFFIX, NULL);
    struct stat status;

    if (lstat(path, &status) != 0)
        return NULL;

    g_autoptr(GBytes) bytes = nt_companion_load(path, NULL, NT_LIMIT_NOTES_SIZE, error);
    if (bytes == NULL)
        return NULL;

    gsize size = 0;
    g_autofree char *text =
        nt_text_decode(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), NULL, &size, error);
    g_autoptr(NtNotes) self = notes_new();
    if (text == NULL || !check_length(text, text + size, error) ||
        !read_text(self, text, text + size, error)) {
        nt_file_prefix_error(error, path);
        return NULL;
    }
    return g_steal_pointer(&self);
}

void nt_notes_free(NtNotes *self)
{
    g_array_unref(self->notes);
    g_ptr_array_unref(self->datasheets);
    g_ptr_array_unref(self->profiles);
    g_free(self);
}
