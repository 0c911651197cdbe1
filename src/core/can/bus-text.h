/* The state of a bus and its controller's reports, in words. */
#pragma once

#include "core/can/bus.h"

/* For programs, in any language: "active", "warning", "passive", "bus-off", "down" or "gone". */
const char *nt_bus_state_token(NtBusState state);

/* For people: a word or two, such as "Error passive". */
const char *nt_bus_state_label(NtBusState state);

/* What is wrong and what to do about it, in whole sentences; NULL where all is well. */
const char *nt_bus_status_advice(const NtBusStatus *status);

/* What a frame with NT_FRAME_ERROR reports, such as "No acknowledgement; Error passive". */
char *nt_error_frame_describe(const NtFrame *frame);
