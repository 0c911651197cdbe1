/* Which changes of COB-IDs, PDO parameters and mappings CiA 301 allows. */
#pragma once

#include "core/dictionary/dictionary.h"
#include "core/protocol/pdo.h"

typedef struct NtSimServer NtSimServer;

typedef struct {
    gboolean is_rpdo;
    gboolean is_mapping;
    guint number; /* from 1 */
    guint16 communication_index;
    guint16 mapping_index;
} NtSimPdoObject;

/* Returns FALSE for an object that belongs to no PDO. */
gboolean nt_sim_pdo_classify(guint16 index, NtSimPdoObject *pdo);

/* These return an abort code, or 0. */
guint32 nt_sim_pdo_check(const NtSimServer *server, const NtSimPdoObject *pdo, const NtEntry *entry,
                         guint32 value);
/* For the COB-ID of any service that is on or off before and after the write. */
guint32 nt_sim_cob_id_check(const NtSimServer *server, const NtEntry *entry, guint32 cob_id,
                            gboolean was_on, gboolean is_on);
