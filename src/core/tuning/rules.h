/* What a device accepts, and what a write does besides, as its profile states them
 * (docs/profile-blocks.md). Immutable, counted by reference, and safe to share between threads.
 *
 * Numbers are raw, with the signedness that the profile gives them for the present values. A rule
 * that needs a value which is not known does not apply.
 */
#pragma once

#include "core/tuning/layout.h"

typedef struct NtRules NtRules;

/* Fails where the profile's block or rule sections cannot be read. A profile without any gives
 * rules that know only types, the EDS's limits and the profile's named values. */
NtRules *nt_rules_new(NtDatasheet *datasheet, GError **error);
void nt_rules_unref(NtRules *self);

/* Borrowed. */
NtLayout *nt_rules_get_layout(const NtRules *self);

/* Both ends are included. Nothing is legal where `low` exceeds `high`. */
typedef struct {
    double low;
    double high;
    NtAddress low_from; /* the entry whose value sets this end, or 0 */
    NtAddress high_from;
} NtInterval;

typedef enum {
    NT_BOUND_FIXED = 1 << 0,  /* the type, the EDS and the profile's limits */
    NT_BOUND_CHAIN = 1 << 1,  /* the neighbours in a chain */
    NT_BOUND_SOURCE = 1 << 2, /* the range of a table's source */
    NT_BOUND_ALL = NT_BOUND_FIXED | NT_BOUND_CHAIN | NT_BOUND_SOURCE,
} NtBounds;

/* What may be written to a number entry now. Named values and gaps may rule out more. Returns
 * FALSE for any other address. */
gboolean nt_rules_get_interval(const NtRules *self, NtAddress address, NtBounds bounds,
                               const NtValueSource *values, NtInterval *interval);

/* Checks one write as the device would. The error names the object, the cause and the remedy. */
gboolean nt_rules_check_write(const NtRules *self, NtAddress address, const NtValue *value,
                              const NtValueSource *values, GError **error);

/* An array of these owns the values. */
typedef struct {
    NtAddress address;
    NtValue *value;   /* what it becomes; NULL where that is not known */
    gboolean certain; /* if not, the device may do otherwise: read it again */
} NtEffect;

/* What an accepted write does to other entries, read-only ones included, as NtEffect. `values` are
 * those before the write. Each entry appears once, also where it keeps its value. */
GArray *nt_rules_list_effects(const NtRules *self, NtAddress address, NtValue *value,
                              const NtValueSource *values);
/* Every NtAddress that a write here can reset, whatever the values. */
GArray *nt_rules_list_resets(const NtRules *self, NtAddress address);

/* An array of these owns the messages. */
typedef struct {
    NtAddress address;
    NtAddress other;     /* the entry that it conflicts with, or 0 */
    NtSeverity severity; /* a warning is a state that a device can hold, but would not accept now */
    char *message;
} NtViolation;

/* Checks all known settings together, and returns NtViolation in dictionary order. */
GArray *nt_rules_validate(const NtRules *self, const NtValueSource *values);

/* For planning writes. */

/* The other entries (NtAddress) that decide what may be written here, chain neighbours aside: the
 * ones to write first. With the range of a table's source, that may be any of a table's Y. */
GArray *nt_rules_list_prerequisites(const NtRules *self, NtAddress address,
                                    const NtValueSource *values);

/* The chain that holds this entry for the present values, as NtAddress from least to greatest;
 * empty if none does. A write is checked against its two neighbours only. `strict` may be NULL. */
GArray *nt_rules_get_chain(const NtRules *self, NtAddress address, const NtValueSource *values,
                           gboolean *strict);

/* The writes, as NtEffect in a legal order and without side effects, after which the source of the
 * table that holds `address` admits X from `low` to `high`. Empty where it does already; NULL, with
 * the reason, where it cannot. Writing the former values back in reverse order undoes them. */
GArray *nt_rules_widen_source(const NtRules *self, NtAddress address, double low, double high,
                              const NtValueSource *values, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtRules, nt_rules_unref)
