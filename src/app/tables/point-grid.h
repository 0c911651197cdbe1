/* A table's points as rows of X, Y and segment, to type into. */
#pragma once

#include "app/model/subject.h"
#include "app/tables/table-editor.h"

#include <adwaita.h>

#define NT_TYPE_POINT_GRID (nt_point_grid_get_type())
G_DECLARE_FINAL_TYPE(NtPointGrid, nt_point_grid, NT, POINT_GRID, AdwBin)

/* Borrows both until the next call, which may give NULL. */
void nt_point_grid_set_editor(NtPointGrid *self, NtTableEditor *editor, NtSubject *subject);
/* Call this when the editor has changed. */
void nt_point_grid_refresh(NtPointGrid *self);
