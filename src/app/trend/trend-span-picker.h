/* A drop-down of spans from a second to everything, which also shows one reached by zooming.
 * Its property "span" is in microseconds, with 0 for everything. */
#pragma once

#include <adwaita.h>

#define NT_TYPE_TREND_SPAN_PICKER (nt_trend_span_picker_get_type())
G_DECLARE_FINAL_TYPE(NtTrendSpanPicker, nt_trend_span_picker, NT, TREND_SPAN_PICKER, AdwBin)
