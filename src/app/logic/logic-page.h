/* The logic blocks: conditions as sentences, lit by their live results. */
#pragma once

#include "app/widgets/page.h"

#define NT_TYPE_LOGIC_PAGE (nt_logic_page_get_type())
G_DECLARE_FINAL_TYPE(NtLogicPage, nt_logic_page, NT, LOGIC_PAGE, NtPage)
