/* A list model back to front, which asks its source only for the items it is asked for. */
#pragma once

#include <gio/gio.h>

#define NT_TYPE_REVERSED_LIST (nt_reversed_list_get_type())
G_DECLARE_FINAL_TYPE(NtReversedList, nt_reversed_list, NT, REVERSED_LIST, GObject)

GListModel *nt_reversed_list_new(GListModel *source);
