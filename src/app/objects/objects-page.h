/* The whole dictionary as a searchable tree, with an editor for the selected entry. */
#pragma once

#include "app/widgets/page.h"

#define NT_TYPE_OBJECTS_PAGE (nt_objects_page_get_type())
G_DECLARE_FINAL_TYPE(NtObjectsPage, nt_objects_page, NT, OBJECTS_PAGE, NtPage)
