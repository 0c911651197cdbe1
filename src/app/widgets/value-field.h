/* A field for one value in people's words and units: a list for named values, a switch for a
 * boolean, and otherwise text. It holds no value of its own, and is told what to show.
 *
 * Signals:
 *   "entered" (NtValue *value)       the user chose a value, pressed Enter or left the field
 *   "refused" (const char *message)  what was typed is no such value; it stays for correcting
 */
#pragma once

#include "core/dictionary/meaning.h"

#include <adwaita.h>

#define NT_TYPE_VALUE_FIELD (nt_value_field_get_type())
G_DECLARE_FINAL_TYPE(NtValueField, nt_value_field, NT, VALUE_FIELD, AdwBin)

/* Copies the meaning, whose profile must stay alive. Text that is being typed stays. */
void nt_value_field_show(NtValueField *self, const NtMeaning *meaning, const NtValue *value);
/* Drops what was typed, so that the next value shows. */
void nt_value_field_reset(NtValueField *self);
/* From a handler of "entered": marks the field as wrong, and keeps what was typed. */
void nt_value_field_refuse(NtValueField *self, const char *message);

/* What the field holds now, typed or shown, as a new reference. */
NtValue *nt_value_field_dup_value(NtValueField *self, GError **error);
/* With TRUE it emits nothing, and keeps what the user put in until it is reset: for a value that a
 * button sends. */
void nt_value_field_set_held(NtValueField *self, gboolean held);

/* The first field on screen below `root` that still shows what it has refused, or NULL. */
GtkWidget *nt_value_field_find_refused(GtkWidget *root);
