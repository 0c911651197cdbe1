/* Values by address: what a configuration, a device or a step of a plan holds. */
#pragma once

#include "core/config/config.h"

typedef struct NtValueTable NtValueTable;

NtValueTable *nt_value_table_new(void);
NtValueTable *nt_value_table_copy(const NtValueTable *self);
/* Accepts NULL. */
void nt_value_table_free(NtValueTable *self);

/* Borrowed, or NULL. */
NtValue *nt_value_table_get(const NtValueTable *self, NtAddress address);
/* Takes its own reference. NULL removes the value. */
void nt_value_table_set(NtValueTable *self, NtAddress address, NtValue *value);
void nt_value_table_set_all(NtValueTable *self, const NtValueTable *from);
/* Valid as long as the table is. */
NtValueSource nt_value_table_get_source(const NtValueTable *self);

/* Where the two differ, as NtChange in dictionary order. */
GArray *nt_value_table_diff(const NtValueTable *before, const NtValueTable *after);

/* An empty array of NtChange, and a way to add to it that takes its own references. */
GArray *nt_changes_new(void);
void nt_changes_add(GArray *changes, NtAddress address, NtValue *before, NtValue *after);

/* Equal as settings: what follows the NUL of a text does not count. Accepts NULL. */
gboolean nt_values_agree(const NtValue *a, const NtValue *b);
/* The same value in another type, as a new reference; NULL where it does not fit. */
NtValue *nt_value_convert(NtValue *value, NtDataType type);

/* Sets of addresses. */
#define nt_address_set_new() g_hash_table_new(NULL, NULL)
#define nt_address_set_add(set, address) g_hash_table_add(set, GUINT_TO_POINTER(address))
#define nt_address_set_remove(set, address) g_hash_table_remove(set, GUINT_TO_POINTER(address))
#define nt_address_set_has(set, address) g_hash_table_contains(set, GUINT_TO_POINTER(address))
/* The members as NtAddress, in dictionary order. */
GArray *nt_address_set_list(GHashTable *set);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtValueTable, nt_value_table_free)
