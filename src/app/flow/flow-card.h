/* The signal flow from inputs through tables and logic to PDOs, with live values. A click on a
 * block opens its editor. */
#pragma once

#include "app/widgets/page.h"

#define NT_TYPE_FLOW_CARD (nt_flow_card_get_type())
G_DECLARE_FINAL_TYPE(NtFlowCard, nt_flow_card, NT, FLOW_CARD, NtPage)
