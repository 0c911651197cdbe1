/* How much input is accepted. Each limit lies well above real use, and a refusal names it. */
#pragma once

#include <glib.h>

#define NT_KIB ((gsize)1024)
#define NT_MIB (1024 * NT_KIB)

/* An EDS or DCF file. */
#define NT_LIMIT_EDS_SIZE (32 * NT_MIB)
/* Its sections and keys together. */
#define NT_LIMIT_EDS_ITEMS 3000000
/* Entries that it may imply through CompactSubObj and CompactPDO without writing them out. */
#define NT_LIMIT_EDS_IMPLIED_ENTRIES 100000
/* Bytes of a name that are kept. */
#define NT_LIMIT_EDS_NAME 255
/* Problems listed for one file; the rest are counted. */
#define NT_LIMIT_EDS_PROBLEMS 1000

/* A device profile, and the length of its chain of Extends. */
#define NT_LIMIT_PROFILE_SIZE (1 * NT_MIB)
#define NT_LIMIT_PROFILE_DEPTH 8

/* The values that are remembered of one node. Further ones are passed over. */
#define NT_LIMIT_NODE_VALUES_SIZE (8 * NT_MIB)
/* The signals of one node, and the error codes that it can have active at once. */
#define NT_LIMIT_NODE_SIGNALS 1024
#define NT_LIMIT_NODE_FAULTS 64

/* An SDO transfer from or to a file. */
#define NT_LIMIT_SDO_FILE_SIZE (256 * NT_MIB)

/* A line of a recording, and the channels that it may have. */
#define NT_LIMIT_LOG_LINE (64 * NT_KIB)
#define NT_LIMIT_LOG_CHANNELS 256
/* The notes beside a recording. */
#define NT_LIMIT_NOTES_SIZE (128 * NT_MIB)

/* Measured points that are pasted or imported: their text, its cells, and its columns of numbers.
 */
#define NT_LIMIT_SHEET_SIZE (32 * NT_MIB)
#define NT_LIMIT_SHEET_CELLS 4000000
#define NT_LIMIT_SHEET_SERIES 256
