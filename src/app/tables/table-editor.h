/* The table that is being edited and its selected point, which the plot, the grid and the toolbar
 * share. It turns edits of the curve into undo steps of the configuration.
 *
 * Signals:
 *   "changed" ()                  the table, its curve, the selected point or the problem
 *   "reported" (const char *text) what an edit did besides what was asked for
 */
#pragma once

#include "core/config/config.h"
#include "core/curve/curve.h"

#define NT_TYPE_TABLE_EDITOR (nt_table_editor_get_type())
G_DECLARE_FINAL_TYPE(NtTableEditor, nt_table_editor, NT, TABLE_EDITOR, GObject)

/* The configuration has rules, and a table of that number. */
NtTableEditor *nt_table_editor_new(NtConfig *config, guint number);

/* All borrowed. */
NtConfig *nt_table_editor_get_config(NtTableEditor *self);
const NtLayout *nt_table_editor_get_layout(NtTableEditor *self);
const NtTableLayout *nt_table_editor_get_objects(NtTableEditor *self);
const NtCurve *nt_table_editor_get_curve(NtTableEditor *self);
/* The curve of the device or the saved file; NULL where that is the same, or has another X. */
const NtCurve *nt_table_editor_get_baseline(NtTableEditor *self);
/* Why the last edit was refused, or NULL. */
const char *nt_table_editor_get_problem(NtTableEditor *self);
void nt_table_editor_set_problem(NtTableEditor *self, const char *message);

guint nt_table_editor_get_number(NtTableEditor *self);
/* Both pass over a table that does not exist, and a point that is not in use. */
void nt_table_editor_set_number(NtTableEditor *self, guint number);
void nt_table_editor_select(NtTableEditor *self, guint point);
guint nt_table_editor_get_selected(NtTableEditor *self);

/* Each of these is one undo step, or else sets the problem and changes nothing. */

/* Takes the points and the Y decimals of a curve. */
gboolean nt_table_editor_apply(NtTableEditor *self, const NtCurve *curve, const char *label);
void nt_table_editor_set_source(NtTableEditor *self, NtSource source);
void nt_table_editor_set_axis(NtTableEditor *self, NtTableAxis axis);
void nt_table_editor_set_y_decimals(NtTableEditor *self, int decimals);
void nt_table_editor_set_response(NtTableEditor *self, guint point, NtResponse response);
void nt_table_editor_insert(NtTableEditor *self, double position, double y);
/* Adds a point on the curve, near the selected one. */
void nt_table_editor_add(NtTableEditor *self);
void nt_table_editor_remove(NtTableEditor *self);

/* Moves the selected point. All moves up to the next finish or cancel are one undo step. */
void nt_table_editor_move(NtTableEditor *self, double position, double y);
gboolean nt_table_editor_is_moving(NtTableEditor *self);
void nt_table_editor_finish_move(NtTableEditor *self);
void nt_table_editor_cancel_move(NtTableEditor *self);
