/* How much input is accepted. Each limit lies well above real use, and a refusal names it.
 * docs/limits.md lists them. */
#pragma once

#include <glib.h>

#define NT_KIB ((gsize)1024)
#define NT_MIB (1024 * NT_KIB)

/* An EDS or DCF file. */
#define NT_LIMIT_EDS_SIZE (32 * NT_MIB)
/* Its sections and keys together. */
#define NT_LIMIT_EDS_ITEMS 3000000
/* Those of its sections that describe an object or an entry. */
#define NT_LIMIT_EDS_ENTRIES 200000
/* Entries that it may imply through CompactSubObj and CompactPDO without writing them out, and the
 * text that their defaults would take. */
#define NT_LIMIT_EDS_IMPLIED_ENTRIES 100000
#define NT_LIMIT_EDS_IMPLIED_SIZE (16 * NT_MIB)
/* Bytes of a name that are kept. */
#define NT_LIMIT_EDS_NAME 255
/* Problems listed for one file; the rest are counted. */
#define NT_LIMIT_EDS_PROBLEMS 1000

/* A device profile, and the length of its chain of Extends. */
#define NT_LIMIT_PROFILE_SIZE (1 * NT_MIB)
#define NT_LIMIT_PROFILE_DEPTH 8
#define NT_LIMIT_PROFILE_SECTIONS 4096
/* The pairs of entries that its [Order] and [Effect] sections tie together, and the entries that
 * one [Effect] can reset. */
#define NT_LIMIT_PROFILE_TIES 100000
#define NT_LIMIT_PROFILE_RESETS 10000

/* The values that are remembered of one node. Further ones are passed over. */
#define NT_LIMIT_NODE_VALUES_SIZE (8 * NT_MIB)
/* The signals of one node, and the error codes that it can have active at once. */
#define NT_LIMIT_NODE_SIGNALS 1024
#define NT_LIMIT_NODE_FAULTS 64

/* An SDO transfer from or to a file. */
#define NT_LIMIT_SDO_FILE_SIZE (64 * NT_MIB)

/* A line of a recording, and the channels that it may have. */
#define NT_LIMIT_LOG_LINE (64 * NT_KIB)
#define NT_LIMIT_LOG_CHANNELS 256
/* The notes beside a recording. */
#define NT_LIMIT_NOTES_SIZE (128 * NT_MIB)
#define NT_LIMIT_NOTES_LINES 1000000
/* The EDS files and profiles in them: how many, the entries of all the former, and the size of all
 * the latter, each with those that it extends. */
#define NT_LIMIT_NOTES_FILES 1024
#define NT_LIMIT_NOTES_ENTRIES 500000
#define NT_LIMIT_NOTES_PROFILES_SIZE (4 * NT_MIB)

/* The workspace, and the edits of a draft. */
#define NT_LIMIT_KEY_FILE_LINES 250000

/* Measured points that are pasted or imported: their text, its cells, and its columns of numbers.
 */
#define NT_LIMIT_SHEET_SIZE (32 * NT_MIB)
#define NT_LIMIT_SHEET_CELLS 4000000
#define NT_LIMIT_SHEET_SERIES 256
