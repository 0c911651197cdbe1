/* How a device shows that it is alive, watches others, meets errors and starts. */
#pragma once

#include "app/widgets/page.h"

#define NT_TYPE_SUPERVISION_PAGE (nt_supervision_page_get_type())
G_DECLARE_FINAL_TYPE(NtSupervisionPage, nt_supervision_page, NT, SUPERVISION_PAGE, NtPage)
