/* A node's active faults, and the history that the device keeps in 1003h. */
#pragma once

#include "app/widgets/page.h"

#define NT_TYPE_FAULT_CARD (nt_fault_card_get_type())
G_DECLARE_FINAL_TYPE(NtFaultCard, nt_fault_card, NT, FAULT_CARD, NtPage)
