/* Chooses the table, and sets its source, its response and its Y decimals. */
#pragma once

#include "app/model/subject.h"
#include "app/tables/table-editor.h"

#include <adwaita.h>

#define NT_TYPE_TABLE_TOOLBAR (nt_table_toolbar_get_type())
G_DECLARE_FINAL_TYPE(NtTableToolbar, nt_table_toolbar, NT, TABLE_TOOLBAR, AdwBin)

/* Borrows both until the next call, which may give NULL. */
void nt_table_toolbar_set_editor(NtTableToolbar *self, NtTableEditor *editor, NtSubject *subject);
/* Call this when the editor has changed. */
void nt_table_toolbar_refresh(NtTableToolbar *self);
