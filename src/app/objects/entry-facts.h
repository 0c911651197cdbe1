#pragma once

#include "app/model/subject.h"
#include "app/widgets/facts.h"

/* Lists an entry's raw value, where that value is, its default and its limits. */
void nt_entry_facts_show(NtFacts *facts, NtSubject *subject, const NtEntry *entry,
                         const NtMeaning *meaning);
