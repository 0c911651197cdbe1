/* What one PDO carries: the picture of its bits, and adding, moving and removing objects. */
#pragma once

#include "app/model/subject.h"
#include "core/wiring/pdo-setup.h"

#include <gtk/gtk.h>

#define NT_TYPE_MAPPING_EDITOR (nt_mapping_editor_get_type())
G_DECLARE_FINAL_TYPE(NtMappingEditor, nt_mapping_editor, NT, MAPPING_EDITOR, GtkBox)

/* The subject is borrowed until the next call. NULL lets go of it. */
void nt_mapping_editor_show(NtMappingEditor *self, NtSubject *subject, const NtPdoSetup *setup);
