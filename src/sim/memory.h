/* A device's values: those in use, those in its flash, and those that it left the factory with. */
#pragma once

#include "core/dictionary/dictionary.h"

typedef struct NtSimMemory NtSimMemory;

typedef enum {
    NT_SIM_AREA_COMMUNICATION = 1 << 0,
    NT_SIM_AREA_MAKER = 1 << 1,
    NT_SIM_AREA_PROFILE = 1 << 2,
    NT_SIM_AREA_ALL = NT_SIM_AREA_COMMUNICATION | NT_SIM_AREA_MAKER | NT_SIM_AREA_PROFILE,
} NtSimAreas;

/* Every entry has a value, even where the file gives none. A DCF's own start out as stored. */
NtSimMemory *nt_sim_memory_new(NtDictionary *dictionary, guint8 node_id);
/* With the factory's values, and those of the former memory's fixed entries. */
NtSimMemory *nt_sim_memory_new_after(const NtSimMemory *former, NtDictionary *dictionary);
void nt_sim_memory_free(NtSimMemory *self);

/* From flash into use, from use into flash, and from the factory's values into flash. */
void nt_sim_memory_load(NtSimMemory *self, NtSimAreas areas);
void nt_sim_memory_store(NtSimMemory *self, NtSimAreas areas);
void nt_sim_memory_restore(NtSimMemory *self, NtSimAreas areas);
/* Puts one entry into flash, where restoring leaves it alone from now on. */
void nt_sim_memory_fix(NtSimMemory *self, const NtEntry *entry);
/* Whether the flash differs from the factory's values, fixed entries aside. */
gboolean nt_sim_memory_has_stored(const NtSimMemory *self);
/* From a DCF into flash. COB-IDs that end in the file's node ID move to this one. */
void nt_sim_memory_preload(NtSimMemory *self, const NtDictionary *configuration);

/* For a new node ID. Values that follow from it move along, unless they have been changed; the
 * flag bits of a COB-ID do not count as a change. */
void nt_sim_memory_move(NtSimMemory *self, guint8 node_id);
/* Makes a device differ from others of the same file. */
void nt_sim_memory_add_to_serial(NtSimMemory *self, guint32 offset);

/* These take entries of the memory's own dictionary. Values are borrowed. */
NtValue *nt_sim_memory_get(const NtSimMemory *self, const NtEntry *entry);
NtValue *nt_sim_memory_get_factory(const NtSimMemory *self, const NtEntry *entry);
void nt_sim_memory_set(NtSimMemory *self, const NtEntry *entry, NtValue *value);

/* An entry that is missing, or no number, reads as 0 and ignores what is written. */
gint64 nt_sim_memory_get_int(const NtSimMemory *self, guint16 index, guint8 sub);
double nt_sim_memory_get_real(const NtSimMemory *self, guint16 index, guint8 sub);
/* Keeps the low bits. */
void nt_sim_memory_set_int(NtSimMemory *self, guint16 index, guint8 sub, gint64 number);
/* Rounds, and ignores what the type cannot hold. */
void nt_sim_memory_set_real(NtSimMemory *self, guint16 index, guint8 sub, double number);

gboolean nt_sim_memory_has(const NtSimMemory *self, guint16 index, guint8 sub);
