/* Results as rows: tab-separated, with a header and aligned on a terminal, or a JSON array. */
#pragma once

#include "core/base/address.h"
#include "core/dictionary/meaning.h"

#include <json-glib/json-glib.h>

typedef struct {
    const char *key;   /* in JSON */
    const char *title; /* marked with N_() */
} NtColumn;

typedef struct NtRows NtRows;

/* `columns` must outlive the rows. */
NtRows *nt_rows_new(const NtColumn *columns, guint n_columns);
void nt_rows_free(NtRows *self);

/* Each fills the next cell. Text is made safe to show. What is absent is null in JSON. */
void nt_rows_add_text(NtRows *self, const char *text); /* NULL is printed as "-" */
void nt_rows_add_number(NtRows *self, gint64 number, gboolean known);
void nt_rows_add_address(NtRows *self, NtAddress address);
/* NULL leaves the cell empty. With a meaning, the value is in its units and names. */
void nt_rows_add_value(NtRows *self, const NtValue *value, const NtMeaning *meaning);

void nt_rows_print(const NtRows *self, gboolean json);

/* A number where JSON can hold it exactly, else the raw text. */
JsonNode *nt_json_from_value(const NtValue *value);
/* Prints one line, and takes the node. */
void nt_json_print(JsonNode *node);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtRows, nt_rows_free)
