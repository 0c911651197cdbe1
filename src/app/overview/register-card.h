/* The status registers that a node's profile lists, in its words. They are read when the node is
 * shown, and whenever its state or its faults change. */
#pragma once

#include "app/widgets/page.h"

#define NT_TYPE_REGISTER_CARD (nt_register_card_get_type())
G_DECLARE_FINAL_TYPE(NtRegisterCard, nt_register_card, NT, REGISTER_CARD, NtPage)
