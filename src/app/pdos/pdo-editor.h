/* One PDO: its identifier, its timing, its mapping, and what they mean for the bus. */
#pragma once

#include "app/model/subject.h"
#include "core/wiring/pdo-setup.h"

#include <gtk/gtk.h>

#define NT_TYPE_PDO_EDITOR (nt_pdo_editor_get_type())
G_DECLARE_FINAL_TYPE(NtPdoEditor, nt_pdo_editor, NT, PDO_EDITOR, GtkBox)

/* The subject is borrowed until the next call. NULL lets go of it. `setups` are all of its PDOs. */
void nt_pdo_editor_show(NtPdoEditor *self, NtSubject *subject, const NtPdoSetup *setup,
                        const GArray *setups);
