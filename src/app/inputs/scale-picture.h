/* What the plot of an input's scaling shows, and how it is drawn. Numbers are raw, and the axes are
 * in engineering units. */
#pragma once

#include "app/plot/plot-draw.h"
#include "core/tuning/input-scale.h"

typedef enum {
    NT_GRIP_NONE,
    NT_GRIP_POINT_1,
    NT_GRIP_POINT_2,
    NT_GRIP_SPAN_START,
    NT_GRIP_SPAN_END,
} NtGrip;

typedef struct {
    NtInputScale scale;
    /* The scaling that it would replace, and what to call that; NULL where it is the same. */
    NtInputScale former;
    const char *former_name;

    gboolean has_span;
    NtSpanConfig span;

    gboolean has_reading;
    double reading;
    gboolean is_faulty;

    NtGrip lit; /* under the pointer, or being dragged */
    NtAxis x;
    NtAxis y;
} NtScalePicture;

/* Sets the axes' values, so that they hold the range, the span and the line. */
void nt_scale_picture_fit(NtScalePicture *self);
/* Sets the axes' pixels. */
void nt_scale_picture_place(NtScalePicture *self, NtPlotText *text, int width, int height);

/* Where a grip is, in pixels. Returns FALSE where the picture lacks it. */
gboolean nt_scale_picture_locate(const NtScalePicture *self, NtGrip grip, double *x, double *y);
NtGrip nt_scale_picture_pick(const NtScalePicture *self, double x, double y);

void nt_scale_picture_draw(const NtScalePicture *self, cairo_t *cr, NtPlotText *text,
                           const NtPlotTheme *theme);
