/* The steps from an EDS document to its dictionary. Private to the reader. */
#pragma once

#include "core/dictionary/eds-document.h"

#define NT_EDS_PDO_FIRST 0x1400
#define NT_EDS_PDO_LAST 0x1BFF

typedef struct {
    NtEdsDocument *document;
    GArray *objects;
    GArray *entries;
    GStringChunk *names;
    guint8 granularity;
    guint32 compact_pdo; /* bit n is set where the PDO parameters have sub-index n + 1 */
    gboolean implied_pdos[NT_EDS_PDO_LAST - NT_EDS_PDO_FIRST + 1];
} NtEdsReader;

/* eds-objects.c */

/* Counts what CompactSubObj implies, before any of it is made. `defaults_size` gets the bytes that
 * their defaults would take if written out. */
guint nt_eds_reader_count_compact_entries(const NtEdsReader *self, guint64 *defaults_size);
void nt_eds_reader_add_objects(NtEdsReader *self);
/* Keeps a name from the file, unquoted, safe to show and cut to the limit. */
const char *nt_eds_reader_keep_name(NtEdsReader *self, NtSpan name);

/* eds-pdos.c */

/* Finds the objects that CompactPDO implies, and counts their entries. */
guint nt_eds_reader_plan_pdos(NtEdsReader *self);
/* Adds the planned objects that lie between two indexes, without those two. */
void nt_eds_reader_add_pdos(NtEdsReader *self, guint after, guint before);

/* eds-info.c */

guint8 nt_eds_reader_read_granularity(NtEdsReader *self);
void nt_eds_reader_read_info(NtEdsReader *self, NtDictionary *dictionary);
/* Warns where the file's lists and counts differ from what it holds. */
void nt_eds_reader_check_lists(NtEdsReader *self, const NtDictionary *dictionary);
