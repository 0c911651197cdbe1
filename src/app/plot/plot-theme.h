/* The colours of every plot. */
#pragma once

#include <gtk/gtk.h>

#define NT_PLOT_N_COLORS 8

typedef struct {
    GdkRGBA background;
    GdkRGBA text;
    GdkRGBA dim_text; /* tick labels and notes */
    GdkRGBA grid;
    GdkRGBA frame; /* axes and borders */
    GdkRGBA accent;
    GdkRGBA success;
    GdkRGBA warning;
    GdkRGBA error;
    /* Opaque, distinct to colour-blind readers, and at least 3:1 against the background. */
    GdkRGBA traces[NT_PLOT_N_COLORS];
    double line_width; /* of a trace, in pixels */
} NtPlotTheme;

/* Themes are static. */
const NtPlotTheme *nt_plot_theme_get(gboolean is_dark, gboolean high_contrast);
/* The one for the application's present style. */
const NtPlotTheme *nt_plot_theme_get_current(void);
/* Redraws a widget whenever that changes, for as long as the widget lives. */
void nt_plot_theme_watch(GtkWidget *widget);
