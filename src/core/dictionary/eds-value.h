/* Values as EDS files write them. Private to the reader and the writer. */
#pragma once

#include "core/dictionary/eds-document.h"

/* Text that a line cannot hold exactly is followed by this comment, with its bytes in hexadecimal.
 */
#define NT_EXACT_BYTES_MARK ";ExactBytes="

/* A number's text without the comment after it. */
NtSpan nt_eds_cut_comment(NtSpan text);
/* A text without the quotes around it, and without a comment that follows them. */
NtSpan nt_eds_unquote(NtSpan text);

/* Reads a count, flag or type, without warnings. */
gboolean nt_eds_parse_count(NtSpan text, guint32 *number);
/* The same for a key, which may be NULL. Warns of what it cannot read, and then leaves `number`. */
gboolean nt_eds_read_count(NtEdsDocument *document, const NtEdsKey *key, guint32 *number);

/* Reads a key, which may be NULL, and warns where it had to guess or give up. */
NtStated nt_eds_read_value(NtEdsDocument *document, const NtEdsKey *key, NtDataType type);
/* The same, except that a negative limit on an unsigned type is not taken for its bits. */
NtStated nt_eds_read_limit(NtEdsDocument *document, const NtEdsKey *key, NtDataType type);

/* The NT_EXACT_BYTES_MARK line that follows a key, or an empty span. */
NtSpan nt_eds_find_exact_bytes(const NtEdsDocument *document, const NtEdsKey *key);

/* Appends what follows a key's "=". It holds `line_end` only before NT_EXACT_BYTES_MARK. */
void nt_eds_append_value(GString *out, const NtEdsDocument *document, const NtStated *stated,
                         gboolean hex, const char *line_end);

/* The section that describes a variable: [2000], unless [2000sub0] says more. */
const NtEdsSection *nt_eds_find_variable(const NtEdsDocument *document, guint16 index);

/* Sorts the keys of a [1016Name] or [1016Value] section, which may be NULL, by sub-index. */
void nt_eds_number_keys(const NtEdsDocument *document, const NtEdsSection *section,
                        const NtEdsKey *keys[NT_N_SUBS]);
