/* A node's inferred LEDs, and how it shows that it is alive. */
#pragma once

#include "app/widgets/page.h"

#define NT_TYPE_STATUS_CARD (nt_status_card_get_type())
G_DECLARE_FINAL_TYPE(NtStatusCard, nt_status_card, NT, STATUS_CARD, NtPage)
