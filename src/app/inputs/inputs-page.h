#pragma once

#include "app/widgets/page.h"

#define NT_TYPE_INPUTS_PAGE (nt_inputs_page_get_type())
G_DECLARE_FINAL_TYPE(NtInputsPage, nt_inputs_page, NT, INPUTS_PAGE, NtPage)
