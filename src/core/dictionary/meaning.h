/* What one entry means to people, and its values in their words and units. */
#pragma once

#include "core/dictionary/quantity.h"

#define NT_LABEL_SIZE 192

typedef enum {
    NT_ROLE_SETTING, /* the only role that is compared, and applied from a file */
    NT_ROLE_COMMAND, /* writing it does something */
    NT_ROLE_INPUT,   /* process data that the device produces */
    NT_ROLE_OUTPUT,  /* process data that the device is given */
    NT_ROLE_STATUS,  /* anything else that is no setting */
} NtRole;

/* The name of a value, or of a bit by its number. */
typedef struct {
    gint64 value;
    const char *name;
    gboolean assumed;
} NtChoice;

/* A plain struct with nothing to free. Its pointers live as long as the profile. */
typedef struct {
    char label[NT_LABEL_SIZE];       /* the profile's short name, else made from the EDS's names */
    char plain_label[NT_LABEL_SIZE]; /* the same untranslated, for files */
    const char *note;                /* a sentence of help, or NULL */
    const char *hazard;              /* a warning to confirm before any write, or NULL */
    NtRole role;
    NtDataType type;    /* the entry's own */
    NtDataType read_as; /* the same, or its twin of the other signedness */
    NtQuantity quantity;
    const NtChoice *choices;
    guint n_choices;
    const NtChoice *bits;
    guint n_bits;
    gint64 invalid; /* the raw value that stands for no reading */
    gboolean has_invalid;
    gboolean other_values; /* values without a name are legal too */
    gboolean hex;
    gboolean self_saving;    /* a write goes to flash at once */
    gboolean pdo_big_endian; /* a PDO carries its high byte first */
    gboolean role_is_stated; /* by the profile, and not guessed from the access type */
    gboolean incomplete;     /* it depends on a value that is not known yet */
} NtMeaning;

/* The raw number of a value, with the signedness that the profile gives it. 0 for NULL. */
double nt_meaning_get_raw(const NtMeaning *self, const NtValue *value);
/* The reverse: a value of the entry's type, rounded. Fails outside the range. */
NtValue *nt_meaning_new_value(const NtMeaning *self, double raw, GError **error);
/* Whether a raw number stands for no reading. */
gboolean nt_meaning_is_invalid(const NtMeaning *self, double raw);
const NtChoice *nt_meaning_find_choice(const NtMeaning *self, gint64 value);

/* "2.513 V", "Voltage", "0x00000181", or the names of the bits that are set. "" for NULL. */
char *nt_meaning_format(const NtMeaning *self, const NtValue *value);
/* Reads what nt_meaning_format() gives and what people type, as a value of the entry's type. */
NtValue *nt_meaning_parse(const NtMeaning *self, const char *text, GError **error);
