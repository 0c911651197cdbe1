/* Steps that the tests of the Tables page share. Points count from 1, as on the page. */
#pragma once

#include "app/tables/curve-plot.h"
#include "gui/window-harness.h"

/* The demo's joystick. Table 1 has (0.5, 0), (2.75, 0), (3.75, 30) and (4.5, 100). */
NtWindow *nt_tables_open_demo(void);
/* The AX031701's factory settings as a file, with Table 1 reading the input. */
NtWindow *nt_tables_open_file(void);

NtConfig *nt_tables_get_config(NtWindow *window);
NtCurvePlot *nt_tables_get_plot(NtWindow *window);
const NtCurve *nt_tables_get_curve(NtWindow *window);
/* An edited raw value. */
gint64 nt_tables_get(NtWindow *window, guint16 index, guint8 sub);

NtPixel nt_tables_locate_point(NtWindow *window, guint point);
/* Presses the button on a point, and takes the pointer to a place in engineering units. */
void nt_tables_hold_and_move(NtWindow *window, guint point, double x, double y);
void nt_tables_drag(NtWindow *window, guint point, double x, double y);

/* Holds the simulated device's field value. */
void nt_tables_hold_input(NtWindow *window, int raw);
