/* A few digital inputs or outputs side by side: a column for each, and a row for each setting. */
#pragma once

#include "app/io/desk.h"

#define NT_LINE_BANK_SIZE 8

#define NT_TYPE_LINE_BANK (nt_line_bank_get_type())
G_DECLARE_FINAL_TYPE(NtLineBank, nt_line_bank, NT, LINE_BANK, GtkGrid)

/* Takes up to NT_LINE_BANK_SIZE channels of one kind. A lamp or
 * switch has a widget name such as "Output 3: Value". */
GtkWidget *nt_line_bank_new(NtDesk *desk, const NtIoChannel *channels, guint n_channels);
