/* Input of awkward shapes and sizes, and reading it as the window does. */
#pragma once

#include "core/base/input-limits.h"

/* All that a process may map while it reads any of these. */
#define NT_TEST_ADDRESS_SPACE (1024 * NT_MIB)

typedef enum {
    NT_TEST_READ_EDS,
    NT_TEST_READ_PROFILE, /* beside a copy of the AX031701's EDS */
    NT_TEST_READ_LOG,
    NT_TEST_READ_NOTES,
    NT_TEST_READ_SHEET,
    NT_TEST_READ_WORKSPACE,
    NT_TEST_READ_DRAFT,
    NT_TEST_READ_SDO_FILE,
} NtTestReader;

typedef enum {
    NT_TEST_WRITTEN,
    NT_TEST_SPARSE,    /* of `count` bytes */
    NT_TEST_DEVICE,    /* /dev/zero */
    NT_TEST_PIPE,      /* whose writer repeats `part` for ever */
    NT_TEST_CAPTURE,   /* a pcap file of `count` packets */
    NT_TEST_EMBEDDING, /* notes that hold, `count` times, the file that `part` makes */
    NT_TEST_EXTENDING, /* notes with that profile, and `count` small ones that extend it */
} NtTestMedium;

/* `head`, then `part` so many times, then `tail`. A part's position is put for "^" in decimal, for
 * "@" as an index from 2000h, and for "`" as an index and a sub-index. "~" is 1000 letters, and "|"
 * 1000 cells. In the tail, "&" is all the parts again, and "*" 100 letters for each of them. */
typedef struct {
    const char *name;
    NtTestReader reader;
    const char *head;
    const char *part;
    const char *tail;
    guint count;
    const char *refusal; /* words of it, for a shape that is past a limit */
    NtTestMedium medium;
} NtTestShape;

#define NT_TEST_N_EXCESSIVE 28
#define NT_TEST_N_TOLERATED 31

extern const NtTestShape nt_test_excessive_shapes[NT_TEST_N_EXCESSIVE];
/* These are within the limits even at ten times their count. */
extern const NtTestShape nt_test_tolerated_shapes[NT_TEST_N_TOLERATED];

/* Makes the input in `folder`, which must be $XDG_STATE_HOME. A
 * pipe's writer is a child process, which ends with its reader. */
void nt_test_shape_make(const NtTestShape *shape, guint count, const char *folder);

/* Returns the refusal or the first warning, or NULL. */
char *nt_test_shape_read(const NtTestShape *shape, const char *folder);

/* Does nothing under a sanitizer, which maps far more for itself. */
void nt_test_limit_address_space(void);
