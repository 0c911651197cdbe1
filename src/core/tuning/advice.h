/* Settings that a device accepts, but that are unlikely to be what was meant. */
#pragma once

#include "core/tuning/layout.h"

typedef enum {
    NT_ADVICE_NO_SOURCE,       /* a table that another block reads has no source */
    NT_ADVICE_INACTIVE_SOURCE, /* a block reads one that does not exist or is switched off */
    NT_ADVICE_LOOP,
    NT_ADVICE_NEVER_WINS,
    NT_ADVICE_NO_DEFAULT, /* at times no function holds, and the first one's table is used */
    NT_ADVICE_DECIMALS,   /* a table's X decimals are not those of its source */
    NT_ADVICE_FLAT_SCALING,
} NtAdviceKind;

/* An array of these owns the messages. */
typedef struct {
    NtAdviceKind kind;
    NtSource block; /* whose editor shows it */
    int function;   /* of a logic block, from 0; -1 for the whole block */
    char *message;
} NtAdvice;

/* Returns NtAdvice in the order of the blocks; none while a setting is not known. */
GArray *nt_advice_list(const NtLayout *layout, const NtValueSource *values);
