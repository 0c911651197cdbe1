/* Reads one section of a profile, with errors that say where they are. */
#pragma once

#include "core/dictionary/datasheet.h"

typedef struct {
    const NtProfile *profile;
    const char *name;
} NtSection;

/* NULL where the key is absent or empty. */
const char *nt_section_get(NtSection section, const char *key);
/* Puts the profile, the section and the key, which may be NULL, before an error. Returns FALSE. */
gboolean nt_section_blame(NtSection section, const char *key, GError **error);
/* Fails on a key that is not in the NULL-terminated list. */
gboolean nt_section_check_keys(NtSection section, const char *const *keys, GError **error);
/* The position of a key's value among NULL-terminated words; 0 where the key is absent. */
gboolean nt_section_get_word(NtSection section, const char *key, const char *const *words,
                             int *position, GError **error);
/* -1 where the word is none of them. Ignores letter case. */
int nt_find_word(const char *const *words, const char *word);

/* As nt_pattern_match(), but a whole array or record leaves out its sub-index 0. */
gboolean nt_pattern_match_entry(const NtPattern *pattern, const NtEntry *entry,
                                NtBindings *bindings);

/* For sets of addresses. Adding leaves out 0 and those that are in the array already. */
GArray *nt_addresses_new(void);
void nt_addresses_add(GArray *addresses, NtAddress address);
void nt_addresses_sort(GArray *addresses);
