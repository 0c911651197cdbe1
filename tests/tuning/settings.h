/* A device's values for tests, with its rules and layout. Lives as long as the test. */
#pragma once

#include "core/tuning/rules.h"

typedef struct {
    NtDatasheet *datasheet;
    NtRules *rules;
    NtLayout *layout;
    NtValueSource values; /* the file's own, under those that were put */
    GHashTable *changed;
} NtTestSettings;

/* From a bundled name or a path. */
NtTestSettings *nt_test_settings_open(const char *file);
NtTestSettings *nt_test_settings_new(NtDatasheet *datasheet);
/* A bundled EDS with another profile, whose [Profile] section gets `extends`. */
NtDatasheet *nt_test_datasheet_with(const char *file, const char *extends, const char *sections);
const char *nt_test_three_tables_path(void);

NtAddress nt_test_address(const char *text);
double nt_test_settings_get(const NtTestSettings *self, const char *address);
/* Takes a reference; NULL makes the value unknown. */
void nt_test_settings_store(NtTestSettings *self, NtAddress address, NtValue *value);

/* Both take "3010=2 3015:01=0,500,900", where a list fills the following sub-indexes. Putting is
 * unchecked. Writing is checked, has side effects, and returns the first refusal or NULL. */
void nt_test_settings_put(NtTestSettings *self, const char *assignments);
const char *nt_test_settings_write(NtTestSettings *self, const char *assignments);
/* Stores a value with its side effects. */
void nt_test_settings_accept(NtTestSettings *self, NtAddress address, NtValue *value);

/* Takes an array of NtAddress, and gives "2100:01 7120:01". */
const char *nt_test_join_addresses(GArray *addresses);
