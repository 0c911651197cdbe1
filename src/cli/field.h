/* Appends the fields of a line. These run for every frame, so the common cases avoid printf. */
#pragma once

#include "core/monitor/monitor.h"

void nt_field_append_unsigned(GString *line, guint64 number);
void nt_field_append_hex(GString *line, guint32 number, guint digits);
void nt_field_append_address(GString *line, NtAddress address);

/* Seconds, with six decimals. */
void nt_field_append_time(GString *line, gint64 time_us);

/* A finite sample as the device sent it, and in its signal's units without the unit's name. */
void nt_field_append_raw(GString *line, const NtMonitorSample *sample);
void nt_field_append_scaled(GString *line, const NtMonitorSample *sample);

/* Text without control codes, in quotes. */
void nt_field_append_json(GString *line, const char *text);
