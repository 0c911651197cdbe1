/* The small language of profiles (docs/profiles.md): patterns such as "30z5:01-0B", references such
 * as "6132:s", and conditions such as "6110:01=40 & 2101:01!=0".
 */
#pragma once

#include "core/dictionary/dictionary.h"

typedef enum {
    NT_VARIABLE_X,
    NT_VARIABLE_Y,
    NT_VARIABLE_Z,
    NT_VARIABLE_N,  /* the position in a range of indexes, from 1 */
    NT_VARIABLE_S,  /* the sub-index */
    NT_VARIABLE_B3, /* the maker's bytes of an EMCY */
    NT_VARIABLE_B4,
    NT_VARIABLE_B5,
    NT_VARIABLE_B6,
    NT_VARIABLE_B7,
    NT_N_VARIABLES,
} NtVariable;

/* What the letters stand for. Start from {0}. Every function here takes NULL for none. */
typedef struct {
    guint known; /* bit n is set where variable n has a value */
    guint values[NT_N_VARIABLES];
} NtBindings;

void nt_bindings_set(NtBindings *self, NtVariable variable, guint value);
/* Replaces {s}, {z}, {b3}, {s-1}… in a text by decimal numbers. NULL if one has no value. */
char *nt_bindings_expand(const NtBindings *self, const char *text);

/* Reads a whole number of a profile: decimal, 0x1F or 1Fh, perhaps negative. */
gboolean nt_profile_number_parse(const char *text, gint64 *number, GError **error);

/* An index in which x, y and z stand for hexadecimal digits. */
typedef struct {
    guint16 fixed;
    gint8 variables[4]; /* an NtVariable for each digit from the right, or -1 */
} NtIndexTemplate;

/* A set of addresses: "7100", "7100:01", "30z5:02-0B", "1800-19FF:01". */
typedef struct {
    NtIndexTemplate index;
    guint16 last_index; /* of a range, else 0 */
    gboolean has_sub;
    guint8 first_sub;
    guint8 last_sub;
} NtPattern;

gboolean nt_pattern_parse(const char *text, NtPattern *pattern, GError **error);
/* Without a sub-index, a pattern takes all. On a match, `bindings` gets x, y, z, n and s. */
gboolean nt_pattern_match(const NtPattern *self, NtAddress address, NtBindings *bindings);

/* One address, given the bindings: "2000", "6132:s", "30z2", "7100:(30z1)". Its fields are private.
 */
typedef struct {
    NtIndexTemplate index;
    gint8 sub_variable;
    guint8 sub;
    gboolean indirect; /* the sub-index is the value at sub_holder and sub */
    NtIndexTemplate sub_holder;
} NtReference;

gboolean nt_reference_parse(const char *text, NtReference *reference, GError **error);
/* Returns 0 where a letter or a value that it needs is unknown. `values` may be NULL. */
NtAddress nt_reference_resolve(const NtReference *self, const NtBindings *bindings,
                               const NtValueSource *values);

/* Passes on the requests for values, and adds each address once to an array of NtAddress. */
typedef struct {
    const NtValueSource *values; /* may be NULL */
    GArray *addresses;
} NtRecorder;

NtValueSource nt_recorder_get_source(NtRecorder *self);

typedef struct NtCondition NtCondition;

typedef enum {
    NT_TRUTH_FALSE,
    NT_TRUTH_TRUE,
    NT_TRUTH_UNKNOWN, /* it depends on a value that is not known */
} NtTruth;

NtCondition *nt_condition_parse(const char *text, GError **error);
/* Accepts NULL. */
void nt_condition_free(NtCondition *self);
/* A NULL condition is true. */
NtTruth nt_condition_evaluate(const NtCondition *self, const NtBindings *bindings,
                              const NtValueSource *values);
/* Adds the addresses that it reads to an array of NtAddress, unless they are in it. */
void nt_condition_list_addresses(const NtCondition *self, const NtBindings *bindings,
                                 const NtValueSource *values, GArray *addresses);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtCondition, nt_condition_free)
