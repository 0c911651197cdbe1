/* Draws a frame of the trend with nothing but Cairo: for the widget, for exports and for tests. */
#pragma once

#include "app/trend/trend-layout.h"

typedef struct NtTrendRenderer NtTrendRenderer;

/* Pass a widget's context, or NULL. */
NtTrendRenderer *nt_trend_renderer_new(PangoContext *context);
void nt_trend_renderer_free(NtTrendRenderer *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtTrendRenderer, nt_trend_renderer_free)

void nt_trend_renderer_draw(NtTrendRenderer *self, cairo_t *cr, const NtTrendScene *scene);
/* Call when the traces have changed. */
void nt_trend_renderer_reset(NtTrendRenderer *self);
/* That of the last frame, or NULL if nothing has been drawn since the last reset. */
const NtTrendLayout *nt_trend_renderer_get_layout(NtTrendRenderer *self);
