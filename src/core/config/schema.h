/* What editing and planning need to know of a datasheet, worked out once: which entries are
 * settings, and which of them reset which. Immutable, counted by reference, and safe to share
 * between threads.
 */
#pragma once

#include "core/config/value-table.h"
#include "core/tuning/rules.h"

typedef enum {
    NT_TRAIT_SETTING = 1 << 0,
    NT_TRAIT_FACT = 1 << 1,     /* no setting, but worth reading along with them */
    NT_TRAIT_RESETTER = 1 << 2, /* a setting whose write can reset others */
    NT_TRAIT_HAZARD = 1 << 3,
    NT_TRAIT_SELF_SAVING = 1 << 4,
    NT_TRAIT_NEEDS_PRE_OPERATIONAL = 1 << 5,
} NtTraits;

typedef struct {
    NtDatasheet *datasheet;
    NtDictionary *dictionary;
    const NtEntry *entries;
    guint n_entries;
    NtRules *rules; /* NULL where the profile cannot be used, for the reason in `flaw` */
    GError *flaw;
    NtAddress variant; /* the setting that chooses among the device's dictionaries, or 0 */
    GArray *resetters; /* NtAddress, each before those that it can reset */

    /* Private. */
    guint8 *traits;
    GHashTable *reset_by;
} NtSchema;

NtSchema *nt_schema_new(NtDatasheet *datasheet);
NtSchema *nt_schema_ref(NtSchema *self);
void nt_schema_unref(NtSchema *self);

/* Fails with the flaw, if there is one. */
gboolean nt_schema_check(const NtSchema *self, GError **error);
/* Whether the entry exists and has any of these traits. */
gboolean nt_schema_has(const NtSchema *self, NtAddress address, NtTraits traits);
/* The settings (NtAddress) whose write can reset this entry: borrowed, or NULL for none. */
const GArray *nt_schema_get_reset_by(const NtSchema *self, NtAddress address);

/* Stores an accepted write and its side effects in `values`. Adds what it reset to the set `reset`,
 * which may be NULL. */
void nt_schema_simulate(const NtSchema *self, NtValueTable *values, NtAddress address,
                        NtValue *value, GHashTable *reset);

/* An address that the dictionary lacks is described as a nameless value of the type that it has in
 * `values`. */
void nt_schema_describe(const NtSchema *self, NtAddress address, const NtValueTable *values,
                        NtMeaning *meaning);
/* "Table 1 X3 (3015:03)", for messages. */
char *nt_schema_name(const NtSchema *self, NtAddress address, const NtValueTable *values);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtSchema, nt_schema_unref)
