/* A configuration's PDOs as plain records, and the edits of their mappings. */
#pragma once

#include "core/config/config.h"
#include "core/protocol/pdo.h"

typedef struct {
    gboolean is_rpdo;
    guint16 number; /* from 1 */
    guint16 communication_index;
    guint16 mapping_index;

    guint32 cob_id;
    guint8 transmission;
    guint16 inhibit_100us; /* 0 also where the device lacks these */
    guint16 event_timer_ms;

    guint32 entries[NT_PDO_MAX_BITS];
    guint n_entries;
    guint capacity; /* how many entries the device has room for */
    gboolean mapping_is_writable;
} NtPdoSetup;

/* NtPdoSetup for each PDO whose COB-ID is known: TPDOs by number, then RPDOs. */
GArray *nt_pdo_setups_list(const NtDictionary *dictionary, const NtValueSource *values);

/* "TPDO 1", in any language. */
char *nt_pdo_setup_dup_name(const NtPdoSetup *self);
gboolean nt_pdo_setup_is_enabled(const NtPdoSetup *self);
guint nt_pdo_setup_count_bits(const NtPdoSetup *self);

/* The mapping entries (guint32) that a PDO of this direction can take, dummies last. */
GArray *nt_pdo_list_mappable(const NtDictionary *dictionary, gboolean is_rpdo);

/* Each of these is one undo step. They refuse a read-only mapping, and one that the device has no
 * room for. */
gboolean nt_pdo_setup_append(const NtPdoSetup *self, NtConfig *config, guint32 entry,
                             GError **error);
gboolean nt_pdo_setup_remove(const NtPdoSetup *self, NtConfig *config, guint position,
                             GError **error);
gboolean nt_pdo_setup_move(const NtPdoSetup *self, NtConfig *config, guint from, guint to,
                           GError **error);

/* Changes bit 31 only. */
gboolean nt_pdo_setup_set_enabled(const NtPdoSetup *self, NtConfig *config, gboolean enabled,
                                  GError **error);
/* From hexadecimal text, such as 1FF, 1FFh or 0x1FF. An identifier past 7FFh takes 29 bits. Those
 * that CiA 301 reserves are refused. */
gboolean nt_pdo_setup_set_identifier(const NtPdoSetup *self, NtConfig *config, const char *text,
                                     GError **error);
