/* The edited curve with its handles, the baseline behind it, and the operating point. */
#pragma once

#include "app/tables/curve-canvas.h"
#include "app/tables/table-editor.h"

#define NT_TYPE_CURVE_PLOT (nt_curve_plot_get_type())
G_DECLARE_FINAL_TYPE(NtCurvePlot, nt_curve_plot, NT, CURVE_PLOT, GtkWidget)

#define NT_READOUT_SIZE 128

typedef struct {
    gboolean is_on_curve; /* otherwise there is only the readout */
    double position;      /* raw */
    int y;
    char readout[NT_READOUT_SIZE];
} NtOperatingPoint;

/* Borrows the editor until the next call, which may give NULL. `in_file` names the baseline. */
void nt_curve_plot_set_editor(NtCurvePlot *self, NtTableEditor *editor, gboolean in_file);
NtTableEditor *nt_curve_plot_get_editor(NtCurvePlot *self);
/* Call this when the editor has changed. */
void nt_curve_plot_refresh(NtCurvePlot *self);

void nt_curve_plot_set_operating_point(NtCurvePlot *self, const NtOperatingPoint *point);
const NtOperatingPoint *nt_curve_plot_get_operating_point(NtCurvePlot *self);

/* Borrowed: where things are drawn now. */
const NtCurveCanvas *nt_curve_plot_get_canvas(NtCurvePlot *self);
/* While a point is held, the axes keep their values and their pixels. */
void nt_curve_plot_set_held(NtCurvePlot *self, gboolean held);
/* -1 for none. */
void nt_curve_plot_set_hovered(NtCurvePlot *self, int point);
