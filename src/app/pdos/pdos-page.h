/* The device's PDOs: what each carries, under which identifier, and when it is sent. */
#pragma once

#include "app/widgets/page.h"

#define NT_TYPE_PDOS_PAGE (nt_pdos_page_get_type())
G_DECLARE_FINAL_TYPE(NtPdosPage, nt_pdos_page, NT, PDOS_PAGE, NtPage)
