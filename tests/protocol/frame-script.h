/* Frames written as cansend takes them: "601#4000100000000000", "701#R", "00000181#01". Spaces
 * between bytes are allowed. */
#pragma once

#include "core/can/frame.h"

#define NT_MS G_TIME_SPAN_MILLISECOND

NtFrame nt_script_frame(const char *text, gint64 time_us);

/* Both stay valid for the whole test. */
const char *nt_script_format(const NtFrame *frame);
const char *nt_script_hex(const guint8 *data, gsize size);

/* A sink that appends to a GArray of NtFrame. */
NtFrameSink nt_script_sink(GArray *frames);
