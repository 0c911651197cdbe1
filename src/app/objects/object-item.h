/* A row of the object tree, and the lists of them. */
#pragma once

#include "app/model/subject.h"

#define NT_TYPE_OBJECT_ITEM (nt_object_item_get_type())
G_DECLARE_FINAL_TYPE(NtObjectItem, nt_object_item, NT, OBJECT_ITEM, GObject)

/* The dictionary's objects; or, for a query that is not empty, the entries that match all its words
 * by address or name. A query for an address that a node's EDS lacks gives an unlisted entry. */
GListModel *nt_object_items_new(NtSubject *subject, const char *query);
/* The entries of an array or record, or NULL. It is a GtkTreeListModelCreateModelFunc. */
GListModel *nt_object_item_list_children(gpointer item, gpointer unused);

/* What the row shows and edits: for an array of one, that one. NULL for other arrays and records.
 */
const NtEntry *nt_object_item_get_entry(NtObjectItem *self);
/* Whether the entry is made up, so that its type is only a guess. */
gboolean nt_object_item_is_unlisted(NtObjectItem *self);

char *nt_object_item_dup_address(NtObjectItem *self);
char *nt_object_item_dup_name(NtObjectItem *self);
