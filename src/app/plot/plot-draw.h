/* Text, grids and symbols, as every plot draws them. */
#pragma once

#include "app/plot/axis.h"
#include "app/plot/plot-theme.h"

/* Draws plain text on one line, and remembers layouts from one frame to the next. */
typedef struct NtPlotText NtPlotText;

/* Uses a smaller size of the context's font, with figures of equal width. Pass a widget's context,
 * or NULL for a default one. */
NtPlotText *nt_plot_text_new(PangoContext *context);
void nt_plot_text_free(NtPlotText *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtPlotText, nt_plot_text_free)

double nt_plot_text_get_height(NtPlotText *self);
double nt_plot_text_get_width(NtPlotText *self, const char *text);
/* Draws in cr's source. The alignments say which point of the text lies at x, y: 0 is its left or
 * top, 0.5 its middle, 1 its right or bottom. */
void nt_plot_text_draw(NtPlotText *self, cairo_t *cr, const char *text, double x, double y,
                       double x_align, double y_align);
/* The same, shortened with an ellipsis to max_width. Returns the width drawn. */
double nt_plot_text_draw_within(NtPlotText *self, cairo_t *cr, const char *text, double x, double y,
                                double y_align, double max_width);

/* Grid lines across the area that two axes span, with the ticks' labels to its left or below it. */
void nt_plot_draw_y_grid(cairo_t *cr, NtPlotText *text, const NtPlotTheme *theme, const NtAxis *x,
                         const NtAxis *y, const NtTicks *ticks);
void nt_plot_draw_x_grid(cairo_t *cr, NtPlotText *text, const NtPlotTheme *theme, const NtAxis *x,
                         const NtAxis *y, const NtTicks *ticks);

/* Sharp lines of one pixel, in cr's source. */
void nt_plot_draw_horizontal(cairo_t *cr, double x0, double x1, double y);
void nt_plot_draw_vertical(cairo_t *cr, double x, double y0, double y1);

/* These add to the path. There is one symbol for each trace colour, so that no trace is told by
 * its colour alone: circle, square, triangle, diamond and so on. */
void nt_plot_add_symbol(cairo_t *cr, guint symbol, double x, double y, double radius);
void nt_plot_add_rounded_box(cairo_t *cr, double x, double y, double width, double height,
                             double radius);
