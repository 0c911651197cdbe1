/* An [Object] section of a profile, ready to apply. Private to the profile. */
#pragma once

#include "core/dictionary/profile-private.h"

#define NT_DECIMALS_MAX 15

/* What a section can state. Those up to FIELD_LIKE are the scale, which Like shares. */
typedef enum {
    FIELD_UNIT,
    FIELD_DECIMALS,
    FIELD_FACTOR,
    FIELD_OFFSET,
    FIELD_SHOWN_DECIMALS,
    FIELD_SIGNED,
    FIELD_ASSUMED,
    FIELD_LIKE,
    FIELD_LABEL,
    FIELD_NOTE,
    FIELD_HAZARD,
    FIELD_ROLE,
    FIELD_HEX,
    FIELD_OTHER_VALUES,
    FIELD_SELF_SAVING,
    FIELD_PDO_BIG_ENDIAN,
    FIELD_INVALID,
    FIELD_CHOICES,
    FIELD_BITS,
    N_FIELDS,
} Field;

typedef enum {
    SYNTAX_NONE,  /* the key is absent */
    SYNTAX_EMPTY, /* it takes back what earlier sections said */
    SYNTAX_TEXT,
    SYNTAX_UNIT,
    SYNTAX_DIGITS,
    SYNTAX_INTEGER,
    SYNTAX_FRACTION,
    SYNTAX_FLAG,
    SYNTAX_ROLE,
    SYNTAX_REFERENCE,
    SYNTAX_CHOICES,
} Syntax;

typedef struct {
    Syntax syntax;
    union {
        const char *text;
        gint64 number;
        double fraction;
        NtReference reference;
        GArray *choices;
    };
} Statement;

typedef struct {
    NtSelector selector;
    Statement statements[N_FIELDS];
} Rule;
