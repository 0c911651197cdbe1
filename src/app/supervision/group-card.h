/* The settings of one of a profile's groups, each with what it does and what is wrong with it. */
#pragma once

#include "app/model/subject.h"
#include "core/wiring/object-group.h"

#include <adwaita.h>

#define NT_TYPE_GROUP_CARD (nt_group_card_get_type())
G_DECLARE_FINAL_TYPE(NtGroupCard, nt_group_card, NT, GROUP_CARD, GtkBox)

/* The subject must have a configuration, and the card serves only that one. Cards that share
 * `titles`, which may be NULL, line up. The widget's name is the group's. */
NtGroupCard *nt_group_card_new(NtSubject *subject, const NtObjectGroup *group,
                               GtkSizeGroup *titles);
/* Returns how many settings it shows; with none, it hides itself. */
guint nt_group_card_refresh(NtGroupCard *self);
