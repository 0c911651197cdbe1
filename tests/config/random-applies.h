/* The property that any legal configuration can be applied over any legal state. */
#pragma once

#include "sim/device.h"

/* Makes 500 applies, and fails the test at an abort or where the device ends otherwise. With
 * `strays`, the start, the target or both have points outside their source's range. Each case is a
 * program of its own, so that they run side by side. */
void nt_test_apply_at_random(guint32 seed, NtSimOptions options, gboolean strays);
