/* A calibration that the device does itself: it is told what its present reading stands for. */
#pragma once

#include "app/model/subject.h"

/* Whether the subject is a node that has the commands, on a bus that we may send to. */
gboolean nt_device_calibration_is_offered(NtSubject *subject, guint input);

/* Writes the command of point 0 or 1 with a raw process value. After the second, it reads the
 * scaling that the device has worked out, which replaces any edit of it. */
void nt_device_calibration_send_async(NtSubject *subject, guint input, guint point, double raw,
                                      GCancellable *cancellable, GAsyncReadyCallback callback,
                                      gpointer user_data);
gboolean nt_device_calibration_send_finish(GAsyncResult *result, GError **error);
