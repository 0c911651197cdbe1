/* A subject at a glance: state, LEDs, faults, identity and PDOs. */
#pragma once

#include "app/widgets/page.h"

#define NT_TYPE_OVERVIEW_PAGE (nt_overview_page_get_type())
G_DECLARE_FINAL_TYPE(NtOverviewPage, nt_overview_page, NT, OVERVIEW_PAGE, NtPage)
