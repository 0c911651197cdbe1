/* A copy of the plotted samples in a range, which another thread can write as CSV. */
#pragma once

#include "app/trend/trend-view.h"
#include "core/base/replacement.h"

typedef struct NtTrendTable NtTrendTable;

NtTrendTable *nt_trend_table_new(NtTrendModel *model, NtTrendRange range, gint64 origin_us);
void nt_trend_table_free(NtTrendTable *table);

/* Copies a few milliseconds' worth of samples, and returns whether it has all of them. */
gboolean nt_trend_table_fill(NtTrendTable *table);
/* Can be called once, when it is full. */
gboolean nt_trend_table_write(NtTrendTable *table, NtReplacement *file, GError **error);
