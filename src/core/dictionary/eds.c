#include "core/dictionary/eds.h"

#include "core/base/error.h"
#include "core/base/file.h"
#include "core/base/input-limits.h"
#include "core/dictionary/dictionary-private.h"
#include "core/dictionary/eds-reader.h"
#include "core/dictionary/eds-value.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define NAME_CHUNK_SIZE (16 * NT_KIB)
/* How much of a file is searched for the marks of another format. */
#define SAMPLE_SIZE (16 * NT_KIB)

struct NtEds {
    GBytes *bytes;
    NtEdsDocument document;
    NtDictionary *dictionary;
};

/* Names the formats that get mistaken for an EDS, or gives NULL. */
static const char *name_lookalike(GBytes *bytes)
{
    static const struct {
        const char *pattern;
        const char *name;
    } kinds[] = {
        {"^\\s*VendCode\\s*=|^\\s*\\[Device Classification\\]",
         N_("an EtherNet/IP or DeviceNet EDS")},
        {"<(\\w+:)?ISO15745Profile", N_("an XML device description (XDD or XDC)")},
        {"<EtherCATInfo", N_("an EtherCAT device description (ESI)")},
        {"<IODevice", N_("an IO-Link device description (IODD)")},
        {"^#Profibus_DP", N_("a PROFIBUS device description (GSD)")},
        {"^(BU_|NS_) ?:", N_("a CAN database (DBC)")},
        {"^\\[Topology\\]", N_("a CANopen node list (CPJ)")},
        {"^\\[Profile\\]", N_("a device profile")},
        {"^\\([0-9.]+\\) \\S+ [0-9A-F]+#|^;\\$FILEVERSION=|^base (hex|dec) ",
         N_("a CAN recording")},
        {"\\Aversion https://git-lfs", N_("a Git LFS pointer, which stands for the real file")},
        {"\\A\\s*\\{\\s*\"", N_("a JSON file")},
    };
    gsize size = MIN(g_bytes_get_size(bytes), SAMPLE_SIZE);
    g_autofree char *start = nt_text_decode(g_bytes_get_data(bytes, NULL), size, NULL, NULL, NULL);

    for (guint i = 0; start != NULL && i < G_N_ELEMENTS(kinds); i++) {
        if (g_regex_match_simple(kinds[i].pattern, start, G_REGEX_CASELESS | G_REGEX_MULTILINE, 0))
            return _(kinds[i].name);
    }
    return NULL;
}

/* `general_kind` is what the file is known to be so far, or NULL. */
static gboolean refuse_kind(GBytes *bytes, const char *general_kind, GError **error)
{
    const char *lookalike = name_lookalike(bytes);
    const char *kind = lookalike != NULL ? lookalike : general_kind;

    if (kind != NULL)
        g_set_error(error, NT_ERROR, NT_ERROR_WRONG_KIND,
                    /* Translators: %s is a kind of file, such as “a PDF document”. */
                    _("This is %s, not a CANopen EDS or DCF file"), kind);
    else if (g_bytes_get_size(bytes) == 0)
        g_set_error_literal(error, NT_ERROR, NT_ERROR_WRONG_KIND, _("The file is empty"));
    else
        g_set_error_literal(error, NT_ERROR, NT_ERROR_WRONG_KIND,
                            _("This is not a CANopen EDS or DCF file: it has no section for an "
                              "object, such as [1000]"));
    return FALSE;
}

static gboolean read_dictionary(NtEds *self, GError **error)
{
    NtEdsReader reader = {.document = &self->document};
    guint64 implied_size = 0;

    reader.granularity = nt_eds_reader_read_granularity(&reader);
    guint n_implied = nt_eds_reader_plan_pdos(&reader) +
                      nt_eds_reader_count_compact_entries(&reader, &implied_size);
    if (n_implied > NT_LIMIT_EDS_IMPLIED_ENTRIES) {
        g_set_error(error, NT_ERROR, NT_ERROR_TOO_LARGE,
                    _("CompactSubObj and CompactPDO imply %u entries, more than the limit of %u"),
                    n_implied, NT_LIMIT_EDS_IMPLIED_ENTRIES);
        return FALSE;
    }
    if (implied_size > NT_LIMIT_EDS_IMPLIED_SIZE) {
        g_set_error(
            error, NT_ERROR, NT_ERROR_TOO_LARGE,
            _("The defaults that CompactSubObj repeats take more than the limit of %zu MiB"),
            NT_LIMIT_EDS_IMPLIED_SIZE / NT_MIB);
        return FALSE;
    }

    reader.objects = g_array_new(FALSE, FALSE, sizeof(NtObject));
    reader.entries =
        g_array_sized_new(FALSE, FALSE, sizeof(NtEntry), self->document.sections->len + n_implied);
    reader.names = g_string_chunk_new(NAME_CHUNK_SIZE);
    nt_eds_reader_add_objects(&reader);
    self->dictionary = nt_dictionary_new(reader.objects, reader.entries, reader.names);
    if (reader.entries->len == 0)
        return refuse_kind(self->bytes, NULL, error);

    nt_eds_reader_read_info(&reader, self->dictionary);
    nt_eds_reader_check_lists(&reader, self->dictionary);
    nt_eds_document_finish(&self->document);
    return TRUE;
}

NtEds *nt_eds_new_from_bytes(GBytes *bytes, GError **error)
{
    gsize size = 0;
    const void *data = g_bytes_get_data(bytes, &size);

    if (size > NT_LIMIT_EDS_SIZE) {
        g_set_error(error, NT_ERROR, NT_ERROR_TOO_LARGE,
                    _("The file is larger than the limit of %zu MiB"), NT_LIMIT_EDS_SIZE / NT_MIB);
        return NULL;
    }
    const char *other_kind = nt_text_name_other_kind(data, size);
    if (other_kind != NULL) {
        refuse_kind(bytes, other_kind, error);
        return NULL;
    }

    g_autoptr(NtEds) self = g_atomic_rc_box_new0(NtEds);
    self->bytes = g_bytes_ref(bytes);
    if (!nt_eds_document_init(&self->document, bytes, error) || !read_dictionary(self, error))
        return NULL;
    return g_steal_pointer(&self);
}

NtEds *nt_eds_load(const char *path, GError **error)
{
    g_autoptr(GBytes) bytes = nt_file_load(path, NT_LIMIT_EDS_SIZE, error);
    if (bytes == NULL)
        return NULL;

    NtEds *self = nt_eds_new_from_bytes(bytes, error);
    if (self == NULL)
        nt_file_prefix_error(error, path);
    return self;
}

NtEds *nt_eds_ref(NtEds *self)
{
    return g_atomic_rc_box_acquire(self);
}

static void clear_eds(gpointer data)
{
    NtEds *self = data;

    g_clear_pointer(&self->dictionary, nt_dictionary_unref);
    nt_eds_document_clear(&self->document);
    g_bytes_unref(self->bytes);
}

void nt_eds_unref(NtEds *self)
{
    g_atomic_rc_box_release_full(self, clear_eds);
}

NtDictionary *nt_eds_get_dictionary(const NtEds *self)
{
    return self->dictionary;
}

GBytes *nt_eds_get_bytes(const NtEds *self)
{
    return self->bytes;
}

const NtEdsDocument *nt_eds_get_document(const NtEds *self)
{
    return &self->document;
}

const NtProblem *nt_eds_get_problems(const NtEds *self, guint *n_problems)
{
    *n_problems = self->document.problems->len;
    return (const NtProblem *)self->document.problems->data;
}

char *nt_eds_dup_key(const NtEds *self, const char *section, const char *key)
{
    const NtEdsSection *found_section = nt_eds_document_find_named(&self->document, section);
    const NtEdsKey *found = nt_eds_document_get(&self->document, found_section, key);
    if (found == NULL)
        return NULL;

    NtSpan text = nt_eds_unquote(found->value);
    return nt_text_sanitize(text.text, text.length);
}
