#include "core/dictionary/eds-document.h"

#include "core/base/error.h"
#include "core/base/input-limits.h"

#include <glib/gi18n-lib.h>
#include <stdlib.h>
#include <string.h>

#define QUOTE_LENGTH_MAX 40
#define INDEX_DIGITS 4
#define DOS_END_OF_FILE 0x1A
/* Western text hardly has so many bytes past ASCII in a row, and other scripts nearly always. */
#define FOREIGN_RUN 3
#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

int nt_span_get_quote_length(NtSpan span)
{
    if (span.length <= QUOTE_LENGTH_MAX)
        return (int)span.length;
    return (int)(g_utf8_prev_char(span.text + QUOTE_LENGTH_MAX + 1) - span.text);
}

/* Besides white space: padding, and what joining files or pasting from a manual leaves behind. */
static gboolean is_blank(const char *at)
{
    if ((guint8)*at < 0x80)
        return g_ascii_isspace(*at) || *at == '\0' || *at == DOS_END_OF_FILE;

    gunichar character = g_utf8_get_char(at);
    return character == 0xFEFF || g_unichar_isspace(character);
}

NtSpan nt_span_trim(NtSpan span)
{
    const char *start = span.text;
    const char *end = start + span.length;

    /* Nearly every span is trim already, and this runs several times a line. */
    if (start < end && g_ascii_isgraph(*start) && g_ascii_isgraph(end[-1]))
        return span;

    while (start < end && is_blank(start))
        start = g_utf8_next_char(start);
    while (start < end && is_blank(g_utf8_prev_char(end)))
        end = g_utf8_prev_char(end);
    return (NtSpan){start, end - start};
}

static int compare_spans(NtSpan a, NtSpan b)
{
    if (a.length != b.length)
        return ORDER(a.length, b.length);
    for (guint i = 0; i < a.length; i++) {
        int order =
            a.text[i] == b.text[i] ? 0 : g_ascii_tolower(a.text[i]) - g_ascii_tolower(b.text[i]);
        if (order != 0)
            return order;
    }
    return 0;
}

gboolean nt_span_is(NtSpan span, const char *word)
{
    return compare_spans(span, (NtSpan){word, strlen(word)}) == 0;
}

G_GNUC_PRINTF(4, 0)
static void report(NtEdsDocument *self, guint line, NtSeverity severity, const char *format,
                   va_list arguments)
{
    if (self->problems->len >= NT_LIMIT_EDS_PROBLEMS) {
        self->n_unlisted_problems++;
        self->unlisted_severity = MAX(self->unlisted_severity, severity);
        return;
    }

    g_autofree char *message = g_strdup_vprintf(format, arguments);
    NtProblem problem = {line, severity, nt_text_sanitize(message, -1)};
    g_array_append_val(self->problems, problem);
}

void nt_eds_document_warn(NtEdsDocument *self, guint line, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    report(self, line, NT_SEVERITY_WARNING, format, arguments);
    va_end(arguments);
}

G_GNUC_PRINTF(3, 4)
static void report_damage(NtEdsDocument *self, guint line, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    report(self, line, NT_SEVERITY_ERROR, format, arguments);
    va_end(arguments);
}

static int compare_problems(const void *a, const void *b)
{
    return ORDER(((const NtProblem *)a)->line, ((const NtProblem *)b)->line);
}

void nt_eds_document_finish(NtEdsDocument *self)
{
    guint count = self->n_unlisted_problems;

    g_array_sort(self->problems, compare_problems);
    if (count > 0) {
        NtProblem rest = {
            g_array_index(self->problems, NtProblem, self->problems->len - 1).line,
            self->unlisted_severity,
            g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%u more problem is not listed",
                                        "%u more problems are not listed", count),
                            count),
        };
        g_array_append_val(self->problems, rest);
    }
}

static gboolean take_word(NtSpan *span, const char *word)
{
    guint length = strlen(word);

    if (span->length < length || g_ascii_strncasecmp(span->text, word, length) != 0)
        return FALSE;
    *span = nt_span_trim((NtSpan){span->text + length, span->length - length});
    return TRUE;
}

/* Returns how many digits it took. The number saturates. */
static guint take_hex(NtSpan *span, guint *number)
{
    guint count = 0;

    take_word(span, "0x");
    for (*number = 0; count < span->length && g_ascii_isxdigit(span->text[count]); count++)
        *number = MIN(*number * 16 + g_ascii_xdigit_value(span->text[count]), G_MAXUINT16 + 1);
    *span = nt_span_trim((NtSpan){span->text + count, span->length - count});
    take_word(span, "h");
    return count;
}

/* Returns FALSE for a heading that is meant for an object, but names none. */
static gboolean classify(NtEdsSection *section)
{
    NtSpan rest = section->name;
    guint index = 0;
    guint sub = 0;
    guint n_digits = take_hex(&rest, &index);
    NtEdsSectionKind kind = NT_SECTION_OBJECT;

    if (n_digits == 0)
        return TRUE;
    if (take_word(&rest, "sub")) {
        take_word(&rest, "index");
        if (take_hex(&rest, &sub) == 0 || sub > G_MAXUINT8 || rest.length > 0)
            return FALSE;
        kind = NT_SECTION_SUB;
    } else if (nt_span_is(rest, "Name")) {
        kind = NT_SECTION_NAMES;
    } else if (nt_span_is(rest, "Value")) {
        kind = NT_SECTION_VALUES;
    } else if (rest.length > 0) {
        return TRUE;
    }
    if (index > G_MAXUINT16)
        return !g_ascii_isdigit(*section->name.text);
    if (n_digits < INDEX_DIGITS && kind != NT_SECTION_SUB)
        return TRUE;

    section->kind = n_digits < INDEX_DIGITS ? NT_SECTION_TYPE : kind;
    section->index = index;
    section->sub = sub;
    return TRUE;
}

/* Returns whether the section describes an object or an entry. */
static gboolean read_heading(NtEdsDocument *self, NtSpan text, guint line)
{
    const char *close = memchr(text.text, ']', text.length);
    const char *name_end = close != NULL ? close : text.text + text.length;
    NtEdsSection section = {
        .name = nt_span_trim((NtSpan){text.text + 1, name_end - text.text - 1}),
        .line = line,
        .end = text.text + text.length,
        .first_key = self->keys->len,
    };

    if (close == NULL)
        nt_eds_document_warn(self, line, _("The heading “%.*s” lacks its closing bracket"),
                             NT_SPAN_QUOTE(text));
    if (!classify(&section))
        report_damage(self, line,
                      _("[%.*s] is no index and sub-index, such as [1018sub1]; the section is left "
                        "out"),
                      NT_SPAN_QUOTE(section.name));
    g_array_append_val(self->sections, section);
    return section.kind == NT_SECTION_OBJECT || section.kind == NT_SECTION_SUB;
}

static void read_key(NtEdsDocument *self, NtSpan text, guint line)
{
    const char *end = text.text + text.length;
    const char *separator = text.text;

    /* The first of the two, since a value may hold the other. */
    while (separator < end && *separator != '=' && *separator != ':')
        separator++;
    if (separator == end || separator == text.text || self->sections->len == 0) {
        nt_eds_document_warn(self, line, _("“%.*s” is no key of a section, and is ignored"),
                             NT_SPAN_QUOTE(text));
        return;
    }

    NtEdsSection *section = &g_array_index(self->sections, NtEdsSection, self->sections->len - 1);
    NtEdsKey key = {
        .name = nt_span_trim((NtSpan){text.text, separator - text.text}),
        .value = nt_span_trim((NtSpan){separator + 1, end - separator - 1}),
        .line = line,
        .section_line = section->line,
    };
    g_array_append_val(self->keys, key);
    section->n_keys++;
    section->end = end;
}

static gboolean is_comment(NtSpan text)
{
    return text.length == 0 || text.text[0] == ';' || text.text[0] == '#' ||
           (text.text[0] == '/' && text.text[1] == '/');
}

static gboolean read_lines(NtEdsDocument *self, GError **error)
{
    const char *cursor = self->text;
    const char *end = cursor + self->length;
    guint n_entries = 0;

    for (guint line = 1; cursor < end; line++) {
        NtSpan text = {cursor, 0};
        text.length = nt_text_take_line(&cursor, end);
        text = nt_span_trim(text);

        if (is_comment(text))
            continue;
        if (text.text[0] == '[')
            n_entries += read_heading(self, text, line);
        else if (text.text[0] == '<' && strncmp(text.text, "<<<<<<< ", strlen("<<<<<<< ")) == 0)
            report_damage(
                self, line, "%s",
                _("The file has an unresolved merge conflict; the later values are used"));
        else
            read_key(self, text, line);

        if (n_entries > NT_LIMIT_EDS_ENTRIES) {
            g_set_error(error, NT_ERROR, NT_ERROR_TOO_LARGE,
                        _("The file describes more objects and entries than the limit of %u"),
                        NT_LIMIT_EDS_ENTRIES);
            return FALSE;
        }
        if (self->sections->len + self->keys->len > NT_LIMIT_EDS_ITEMS) {
            g_set_error(error, NT_ERROR, NT_ERROR_TOO_LARGE,
                        _("The file has more sections and keys than the limit of %u"),
                        NT_LIMIT_EDS_ITEMS);
            return FALSE;
        }
    }
    return TRUE;
}

static gboolean is_in_foreign_code_page(const char *line, gsize length)
{
    guint run = 0;

    for (gsize i = 0; i < length && run < FOREIGN_RUN; i++)
        run = (guint8)line[i] > G_MAXINT8 ? run + 1 : 0;
    return run == FOREIGN_RUN && memchr(line, '=', length) != NULL &&
           !g_utf8_validate_len(line, length, NULL);
}

static void check_code_page(NtEdsDocument *self, GBytes *bytes)
{
    NtEncoding encoding = self->format.encoding;
    const char *cursor = g_bytes_get_data(bytes, NULL);

    if (encoding != NT_ENCODING_WINDOWS_1252 && encoding != NT_ENCODING_DOS_850 &&
        encoding != NT_ENCODING_MIXED)
        return;

    const char *end = cursor + g_bytes_get_size(bytes);
    for (guint line = 1; cursor < end; line++) {
        const char *start = cursor;

        if (is_in_foreign_code_page(start, nt_text_take_line(&cursor, end))) {
            nt_eds_document_warn(self, line, "%s",
                                 _("The text seems to be in a code page that is not Western, so "
                                   "names are shown wrongly; save the file as UTF-8"));
            return;
        }
    }
}

static NtSpan get_standard_name(const NtEdsSection *section)
{
    if (nt_span_is(section->name, "DeviceCommissioning"))
        return (NtSpan){NT_COMMISSIONING, strlen(NT_COMMISSIONING)};
    return section->name;
}

static int compare_sections(const void *first, const void *second)
{
    const NtEdsSection *a = first;
    const NtEdsSection *b = second;

    if (a->index != b->index)
        return ORDER(a->index, b->index);
    if (a->kind != b->kind)
        return ORDER(a->kind, b->kind);
    if (a->kind != NT_SECTION_NAMED)
        return ORDER(a->sub, b->sub);
    return compare_spans(get_standard_name(a), get_standard_name(b));
}

static int compare_keys(const void *a, const void *b)
{
    return compare_spans(((const NtEdsKey *)a)->name, ((const NtEdsKey *)b)->name);
}

static int compare_keys_with_data(const void *a, const void *b, gpointer unused)
{
    return compare_keys(a, b);
}

/* Makes one section of a run of namesakes, with a copy of all their keys in a row. */
static NtEdsSection merge_sections(NtEdsDocument *self, const NtEdsSection *run, guint count)
{
    NtEdsSection merged = run[count - 1];

    merged.first_key = self->keys->len;
    merged.n_keys = 0;
    for (guint i = 0; i < count; i++) {
        if (i > 0)
            nt_eds_document_warn(self, run[i].line,
                                 _("[%.*s] is also on line %u; the two are merged, and the later "
                                   "keys win"),
                                 NT_SPAN_QUOTE(run[i].name), run[0].line);
        for (guint k = 0; k < run[i].n_keys; k++) {
            NtEdsKey key = g_array_index(self->keys, NtEdsKey, run[i].first_key + k);
            g_array_append_val(self->keys, key);
        }
        merged.n_keys += run[i].n_keys;
    }
    return merged;
}

static void sort_keys(NtEdsDocument *self, NtEdsSection *section)
{
    if (section->n_keys < 2)
        return;

    NtEdsKey *keys = &g_array_index(self->keys, NtEdsKey, section->first_key);
    guint kept = 1;

    /* GLib's sort is stable, so the last of equal keys is the last in the file. */
    g_qsort_with_data(keys, (int)section->n_keys, sizeof *keys, compare_keys_with_data, NULL);
    for (guint i = 1; i < section->n_keys; i++) {
        const NtEdsKey *before = &keys[kept - 1];
        if (compare_keys(before, &keys[i]) != 0)
            kept++;
        else if (before->section_line == keys[i].section_line)
            nt_eds_document_warn(self, keys[i].line,
                                 _("%.*s is also on line %u; the later one is used"),
                                 NT_SPAN_QUOTE(keys[i].name), before->line);
        keys[kept - 1] = keys[i];
    }
    section->n_keys = kept;
}

static void sort_sections(NtEdsDocument *self)
{
    g_array_sort(self->sections, compare_sections);

    NtEdsSection *sections = (NtEdsSection *)self->sections->data;
    guint kept = 0;
    for (guint i = 0, count = 0; i < self->sections->len; i += count) {
        count = 1;
        while (i + count < self->sections->len &&
               compare_sections(&sections[i], &sections[i + count]) == 0)
            count++;
        sections[kept] = count > 1 ? merge_sections(self, &sections[i], count) : sections[i];
        sort_keys(self, &sections[kept++]);
    }
    g_array_set_size(self->sections, kept);
}

static void clear_problem(gpointer problem)
{
    g_free((char *)((NtProblem *)problem)->message);
}

gboolean nt_eds_document_init(NtEdsDocument *self, GBytes *bytes, GError **error)
{
    /* A reserve, so that even an empty array has an address to search. */
    *self = (NtEdsDocument){
        .sections = g_array_sized_new(FALSE, FALSE, sizeof(NtEdsSection), 1),
        .keys = g_array_sized_new(FALSE, FALSE, sizeof(NtEdsKey), 1),
        .problems = g_array_new(FALSE, FALSE, sizeof(NtProblem)),
    };
    g_array_set_clear_func(self->problems, clear_problem);

    self->text = nt_text_decode(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes),
                                &self->format, &self->length, error);
    if (self->text == NULL || !read_lines(self, error))
        return FALSE;
    check_code_page(self, bytes);
    sort_sections(self);
    return TRUE;
}

void nt_eds_document_clear(NtEdsDocument *self)
{
    g_clear_pointer(&self->text, g_free);
    g_clear_pointer(&self->sections, g_array_unref);
    g_clear_pointer(&self->keys, g_array_unref);
    g_clear_pointer(&self->problems, g_array_unref);
}

static const NtEdsSection *find_section(const NtEdsDocument *self, NtEdsSection wanted)
{
    return bsearch(&wanted, self->sections->data, self->sections->len, sizeof wanted,
                   compare_sections);
}

const NtEdsSection *nt_eds_document_find_named(const NtEdsDocument *self, const char *name)
{
    return find_section(self, (NtEdsSection){.name = {name, strlen(name)}});
}

const NtEdsSection *nt_eds_document_find(const NtEdsDocument *self, NtEdsSectionKind kind,
                                         guint16 index, guint8 sub)
{
    return find_section(self, (NtEdsSection){.kind = kind, .index = index, .sub = sub});
}

const NtEdsKey *nt_eds_document_list_keys(const NtEdsDocument *self, const NtEdsSection *section,
                                          guint *n_keys)
{
    *n_keys = section != NULL ? section->n_keys : 0;
    return &g_array_index(self->keys, NtEdsKey, section != NULL ? section->first_key : 0);
}

const NtEdsKey *nt_eds_document_find_key(const NtEdsDocument *self, const NtEdsSection *section,
                                         const char *name)
{
    NtEdsKey wanted = {.name = {name, strlen(name)}};
    guint n_keys = 0;
    const NtEdsKey *keys = nt_eds_document_list_keys(self, section, &n_keys);

    return bsearch(&wanted, keys, n_keys, sizeof wanted, compare_keys);
}

const NtEdsKey *nt_eds_document_get(const NtEdsDocument *self, const NtEdsSection *section,
                                    const char *name)
{
    const NtEdsKey *key = nt_eds_document_find_key(self, section, name);
    return key != NULL && key->value.length > 0 ? key : NULL;
}

const char *nt_eds_document_find_line_end(const NtEdsDocument *self, const char *at)
{
    const char *cursor = at;
    return at + nt_text_take_line(&cursor, self->text + self->length);
}
