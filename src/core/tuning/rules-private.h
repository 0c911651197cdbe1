/* The inside of NtRules, for the files that implement it. */
#pragma once

#include "core/tuning/rules.h"

/* A number, or the value of an entry. */
typedef struct {
    enum {
        NT_OPERAND_ABSENT,
        NT_OPERAND_NUMBER,
        NT_OPERAND_REFERENCE,
    } kind;
    gint64 number;
    NtReference reference;
} NtOperand;

typedef struct {
    NtReference target;
    NtOperand value;
} NtAssignment;

/* Entries that a write resets: one, or all of a pattern. */
typedef struct {
    gboolean is_pattern;
    NtPattern pattern;
    NtReference reference;
    gboolean to_default; /* to the EDS's default, else to something unknown */
} NtReset;

typedef enum {
    NT_RULE_LIMIT,
    NT_RULE_ORDER,
    NT_RULE_EFFECT,
    NT_RULE_PRESET,
    NT_N_RULE_KINDS,
} NtRuleKind;

/* One section. Its kind decides which fields are used. */
typedef struct {
    GArray *patterns; /* NtPattern */
    NtCondition *condition;

    NtOperand min;
    NtOperand max;
    GArray *values; /* gint64; empty for any */
    gboolean has_gap;
    gint64 gap[2]; /* the first and last value that are not allowed */
    gboolean from_source;
    gboolean on_write;

    GArray *then; /* NtReference */
    gboolean strict;

    char *preset;        /* the name that a preset has, or that an effect loads */
    GArray *assignments; /* NtAssignment */
    GArray *resets;      /* NtReset */
    NtCondition *on_flip;
    gboolean on_change;
    gboolean spread;
    gboolean certain;
} NtRule;

/* An [Order] section, applied to one set of entries. */
typedef struct {
    const NtRule *rule;
    NtBindings bindings;
    GArray *addresses;
} NtChain;

struct NtRules {
    NtLayout *layout;
    NtDatasheet *datasheet; /* the layout's */
    const NtDictionary *dictionary;
    GPtrArray *rules[NT_N_RULE_KINDS]; /* NtRule */
    GArray *chains;                    /* NtChain */
};

/* Fills in `rules` and `chains` from the datasheet's profile. */
gboolean nt_rules_read_profile(NtRules *self, GError **error);

/* Fails where the rules, by their ranges, tie more entries together than the limits allow. */
gboolean nt_rules_check_reach(const NtRules *self, GError **error);

/* Whether one of a rule's patterns fits, whatever its condition. */
gboolean nt_rule_fits(const NtRule *rule, const NtEntry *entry, NtBindings *bindings);
gboolean nt_rule_holds(const NtRule *rule, const NtBindings *bindings, const NtValueSource *values);
/* Returns FALSE where it is absent or unknown. `from` gets the entry that was read, or 0. */
gboolean nt_rules_evaluate(const NtRules *self, const NtOperand *operand,
                           const NtBindings *bindings, const NtValueSource *values, double *number,
                           NtAddress *from);
/* An entry's position in a chain, or -1. */
int nt_chain_find(const NtChain *chain, NtAddress address);
/* "Span start (7148:01)". */
char *nt_rules_name_entry(const NtRules *self, NtAddress address, const NtValueSource *values);
/* The table that an entry belongs to, or NULL. */
const NtTableLayout *nt_rules_find_table(const NtRules *self, NtAddress address);

/* Values with `effects` laid over them. */
typedef struct {
    const NtValueSource *base;
    GArray *effects;
} NtOverlay;

NtValueSource nt_overlay_get_source(NtOverlay *overlay);
GArray *nt_effects_new(void);
/* Takes the value, and replaces an earlier effect on the same entry. */
void nt_effects_put(GArray *effects, NtAddress address, NtValue *value, gboolean certain);
