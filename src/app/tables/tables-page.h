#pragma once

#include "app/widgets/page.h"

#define NT_TYPE_TABLES_PAGE (nt_tables_page_get_type())
G_DECLARE_FINAL_TYPE(NtTablesPage, nt_tables_page, NT, TABLES_PAGE, NtPage)
