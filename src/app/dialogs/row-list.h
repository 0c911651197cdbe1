/* A scrolling list of settings, steps or problems, of any length. It is written anew for each
 * update and replaces only the rows that differ, so that it stays where it was scrolled to. */
#pragma once

#include "app/dialogs/row-view.h"

#include <adwaita.h>

#define NT_TYPE_ROW_LIST (nt_row_list_get_type())
G_DECLARE_FINAL_TYPE(NtRowList, nt_row_list, NT, ROW_LIST, AdwBin)

void nt_row_list_begin(NtRowList *self);
/* Copies the row. */
void nt_row_list_add(NtRowList *self, const NtRow *row);
void nt_row_list_end(NtRowList *self);
