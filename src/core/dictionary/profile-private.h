/* What the parts of a profile share. */
#pragma once

#include "core/dictionary/profile.h"

typedef struct {
    char *name;
    GPtrArray *keys;    /* as written, in order */
    GHashTable *values; /* by key, in any letter case */
} NtProfileSection;

/* The entries or EMCY codes that a section's heading names. */
typedef struct {
    GArray *patterns; /* NtPattern */
    NtCondition *condition;
} NtSelector;

struct NtProfile {
    char *name;
    GBytes *bytes;
    NtProfile *parent;
    GPtrArray *sections; /* its own, in order */
    GHashTable *sections_by_name;
    NtTiming timing;
    GArray *products;     /* gint64 */
    GArray *device_types; /* gint64 */
    NtAddress variant_object;
    /* Of the whole chain, the first profile's first. */
    GPtrArray *object_rules;
    GPtrArray *emcy_rules;
    GHashTable *shared_choices; /* a [Values] section's name to its array of NtChoice */
    GArray *leds;               /* NtLedInfo */
    GArray *led_rows;           /* NtLedRow */
    NtLedTable led_table;
};

/* profile-file.c */

/* A table by names, whatever their letter case and their spaces. */
GHashTable *nt_profile_new_table(GDestroyNotify free_name, GDestroyNotify free_value);
gboolean nt_profile_read_sections(NtProfile *self, GBytes *bytes, GError **error);
/* Returns what follows a heading's first word if that is `kind`, else NULL. */
const char *nt_profile_strip_kind(const char *heading, const char *kind);
/* Returns what follows a prefix such as "Value.", else NULL. */
const char *nt_profile_strip_prefix(const char *key, const char *prefix);
/* Puts "[Section] Key: " before an error's message; `key` may be NULL. Returns FALSE. */
gboolean nt_profile_locate_error(GError **error, const char *section, const char *key);
/* Returns FALSE. */
gboolean nt_profile_refuse_key(GError **error);
/* Fails on a key that is not in the NULL-terminated list. */
gboolean nt_profile_check_keys(const NtProfile *self, const char *section, const char *const *known,
                               GError **error);
gboolean nt_profile_flag_parse(const char *text, gboolean *flag, GError **error);
const char *nt_profile_translate(const char *text);
/* Takes NULL for an empty list. */
GStrv nt_profile_split_list(const char *text);

/* Reads "PATTERN, … when CONDITION". Clear it whether this fails or not. */
gboolean nt_selector_init(NtSelector *self, const char *text, GError **error);
void nt_selector_clear(NtSelector *self);
/* `is_count` marks sub-index 0 of an array or record, which only a pattern that names it takes. */
NtTruth nt_selector_match(const NtSelector *self, NtAddress address, gboolean is_count,
                          const NtValueSource *values, NtBindings *bindings);

/* profile-objects.c, profile-emcy.c and profile-leds.c */

gboolean nt_profile_add_object_rule(NtProfile *self, const NtProfileSection *section,
                                    const char *selector, GError **error);
void nt_object_rule_free(gpointer data);
gboolean nt_profile_add_emcy_rule(NtProfile *self, const NtProfileSection *section,
                                  const char *selector, GError **error);
void nt_emcy_rule_free(gpointer data);
gboolean nt_profile_read_leds(NtProfile *self, GError **error);
