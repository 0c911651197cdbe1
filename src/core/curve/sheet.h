/* The numbers in what a spreadsheet or a logger exports (docs/tables.md). Immutable, counted by
 * reference, and safe to share between threads.
 */
#pragma once

#include "core/curve/series.h"

typedef struct NtSheet NtSheet;

/* `decimal_mark` is '.' or ',' to settle numbers like 1,234, or 0 to go by the other numbers. A
 * fault in one series is left to that series, since it may not be needed. */
NtSheet *nt_sheet_new(GBytes *bytes, char decimal_mark, GError **error);
NtSheet *nt_sheet_ref(NtSheet *self);
void nt_sheet_unref(NtSheet *self);

/* Two or more, all of one length. Borrowed. */
guint nt_sheet_count(const NtSheet *self);
const NtSeries *nt_sheet_get(const NtSheet *self, guint position);
/* The series that most likely is X. The next most likely is Y. */
guint nt_sheet_suggest_x(const NtSheet *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtSheet, nt_sheet_unref)
