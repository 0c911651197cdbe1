/* The sections and keys of an EDS, as places in its text. Private to the reader and the writer. */
#pragma once

#include "core/base/text.h"
#include "core/dictionary/eds.h"

#define NT_N_SUBS 256
#define NT_COMMISSIONING "DeviceComissioning" /* sic: CiA 306 spells it so */

typedef struct {
    const char *text;
    guint length;
} NtSpan;

/* The arguments for "%.*s" that quote the start of a span. */
#define NT_SPAN_QUOTE(span) nt_span_get_quote_length(span), (span).text

int nt_span_get_quote_length(NtSpan span);
NtSpan nt_span_trim(NtSpan span);
/* Ignores letter case. */
gboolean nt_span_is(NtSpan span, const char *word);

typedef struct {
    NtSpan name;
    NtSpan value;
    guint line;
    guint section_line;
} NtEdsKey;

/* In the order in which the sections of one index are sorted. */
typedef enum {
    NT_SECTION_NAMED,  /* [DeviceInfo] */
    NT_SECTION_TYPE,   /* [A0sub1]: an index of fewer than four digits */
    NT_SECTION_OBJECT, /* [1018] */
    NT_SECTION_NAMES,  /* [1016Name] */
    NT_SECTION_VALUES, /* [1016Value] */
    NT_SECTION_SUB,    /* [1018sub1] */
} NtEdsSectionKind;

typedef struct {
    NtEdsSectionKind kind;
    guint16 index;
    guint8 sub;
    NtSpan name;
    guint line;
    const char *end; /* of its last key's line, before the line end */
    guint first_key;
    guint n_keys;
} NtEdsSection;

typedef struct {
    char *text;
    gsize length;
    NtTextFormat format;
    GArray *sections; /* sorted, with duplicates merged */
    GArray *keys;     /* sorted by name within a section; of duplicates, only the last */
    GArray *problems;
    guint n_unlisted_problems;
    NtSeverity unlisted_severity;
} NtEdsDocument;

/* Clear it whether this fails or not. */
gboolean nt_eds_document_init(NtEdsDocument *self, GBytes *bytes, GError **error);
void nt_eds_document_clear(NtEdsDocument *self);

void nt_eds_document_warn(NtEdsDocument *self, guint line, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
/* Puts the problems in order, after the last warning. */
void nt_eds_document_finish(NtEdsDocument *self);

const NtEdsSection *nt_eds_document_find_named(const NtEdsDocument *self, const char *name);
const NtEdsSection *nt_eds_document_find(const NtEdsDocument *self, NtEdsSectionKind kind,
                                         guint16 index, guint8 sub);

/* These take NULL for a section that is absent. nt_eds_document_get() skips a blank key. */
const NtEdsKey *nt_eds_document_find_key(const NtEdsDocument *self, const NtEdsSection *section,
                                         const char *name);
const NtEdsKey *nt_eds_document_get(const NtEdsDocument *self, const NtEdsSection *section,
                                    const char *name);
const NtEdsKey *nt_eds_document_list_keys(const NtEdsDocument *self, const NtEdsSection *section,
                                          guint *n_keys);

/* Where the line that holds `at` ends, before its LF, CRLF or CR. */
const char *nt_eds_document_find_line_end(const NtEdsDocument *self, const char *at);

const NtEdsDocument *nt_eds_get_document(const NtEds *self);
