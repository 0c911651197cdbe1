/* The table of a subject's objects. It emits "selection-changed" (), and "entry-activated" () for
 * Enter or a double click on an entry. */
#pragma once

#include "app/objects/object-item.h"

#include <adwaita.h>

#define NT_TYPE_OBJECT_TREE (nt_object_tree_get_type())
G_DECLARE_FINAL_TYPE(NtObjectTree, nt_object_tree, NT, OBJECT_TREE, AdwBin)

/* The subject is borrowed until the next call, and may be NULL. Returns the number of rows. */
guint nt_object_tree_show(NtObjectTree *self, NtSubject *subject, const char *query);
void nt_object_tree_update_values(NtObjectTree *self);

/* Borrowed, or NULL. */
NtObjectItem *nt_object_tree_get_selected(NtObjectTree *self);
