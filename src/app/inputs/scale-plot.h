/* An input's process value against its field value, with its span and its live reading. The scaling
 * points and the ends of the span can be dragged, which edits the configuration. */
#pragma once

#include "app/inputs/scale-picture.h"
#include "app/model/subject.h"
#include "core/tuning/calibration.h"

#define NT_TYPE_SCALE_PLOT (nt_scale_plot_get_type())
G_DECLARE_FINAL_TYPE(NtScalePlot, nt_scale_plot, NT, SCALE_PLOT, GtkDrawingArea)

/* Returns FALSE where the input has no scaling to show. A NULL subject lets go of the last one.
 * With a `proposal`, it shows that in place of the edited scaling, and nothing can be dragged. */
gboolean nt_scale_plot_show(NtScalePlot *self, NtSubject *subject, guint input,
                            const NtCalibration *proposal);
void nt_scale_plot_show_reading(NtScalePlot *self, gboolean is_faulty);

/* As last drawn. */
const NtScalePicture *nt_scale_plot_get_picture(NtScalePlot *self);
