/* Cells of the CSV files that Nodetune writes. */
#pragma once

#include <glib.h>

/* Appends untrusted text as one cell, which no spreadsheet takes for a formula. */
void nt_csv_append_text(GString *line, const char *text);
