/* The user's own names and scales for a subject's values, which the workspace keeps. */
#pragma once

#include "app/model/subject.h"

NtSignalCustom nt_subject_get_custom(NtSubject *self, NtAddress address);
/* Also changes the node's signal, if it has one for that object. */
void nt_subject_set_custom(NtSubject *self, NtAddress address, const NtSignalCustom *custom);

/* Converts the meaning's quantity, and leaves its label. */
void nt_meaning_apply_custom(NtMeaning *meaning, const NtSignalCustom *custom);
