/* Everything about one entry, and the means to change it. A setting is edited in the subject's
 * configuration; anything else is written to the device on request. */
#pragma once

#include "app/objects/object-item.h"

#include <adwaita.h>

#define NT_TYPE_ENTRY_EDITOR (nt_entry_editor_get_type())
G_DECLARE_FINAL_TYPE(NtEntryEditor, nt_entry_editor, NT, ENTRY_EDITOR, AdwBin)

/* The subject is borrowed until the next call. Either may be NULL. */
void nt_entry_editor_show(NtEntryEditor *self, NtSubject *subject, NtObjectItem *item);
void nt_entry_editor_update(NtEntryEditor *self);
void nt_entry_editor_focus(NtEntryEditor *self);
