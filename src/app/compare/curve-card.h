/* One table that differs: both curves, and buttons that activate "compare.take-block" with an
 * address of the table and whether it goes to the left. */
#pragma once

#include "app/dialogs/row-view.h"
#include "core/config/config.h"

#define NT_TYPE_CURVE_CARD (nt_curve_card_get_type())
G_DECLARE_FINAL_TYPE(NtCurveCard, nt_curve_card, NT, CURVE_CARD, GtkBox)

/* Returns NULL unless both sides have that table. `address` is any of its objects. */
GtkWidget *nt_curve_card_new(NtConfig *const sides[2], guint table, NtAddress address,
                             NtArrows arrows);
