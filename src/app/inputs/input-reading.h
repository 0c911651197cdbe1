/* What an input reads now, in words. */
#pragma once

#include "app/model/subject.h"

typedef struct {
    char *value; /* "2.513 V", "On", "Not in use" or "–" */
    char *fault; /* NULL while there is none */
} NtInputReading;

/* A node's value is the device's own, and a file's is the preview's. The subject has a tuner. */
NtInputReading nt_input_reading_take(NtSubject *subject, guint input);
void nt_input_reading_clear(NtInputReading *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(NtInputReading, nt_input_reading_clear)

/* nt_layout_input_applies() for the edited settings. */
gboolean nt_input_applies(NtSubject *subject, guint input, NtInputPart part);
/* The object of a part that applies, else 0. */
NtAddress nt_input_get_part(NtSubject *subject, guint input, NtInputPart part);
