/* The property that any legal configuration can be applied over any legal state. */
#pragma once

#include "sim/device.h"

/* Applies so many, and fails the test at an abort or where the device ends otherwise. */
void nt_test_apply_at_random(guint32 seed, guint count, NtSimOptions options);
