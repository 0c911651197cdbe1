/* PDO settings in words. */
#pragma once

#include "app/model/subject.h"
#include "core/wiring/pdo-review.h"

/* The name of what a mapping entry maps. */
char *nt_mapping_entry_describe(NtSubject *subject, guint32 entry);

/* How often a TPDO is sent and what that costs, alone and with the rest of `setups`. */
char *nt_pdo_traffic_describe(NtSubject *subject, const NtPdoSetup *setup, const GArray *setups);
