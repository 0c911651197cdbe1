/* How the EDS reader makes a dictionary. */
#pragma once

#include "core/dictionary/dictionary.h"

/* Takes both arrays, which are in dictionary order, and the chunk that holds every name. Each
 * object needs its n_entries; the pointers between objects and entries are set here. */
NtDictionary *nt_dictionary_new(GArray *objects, GArray *entries, GStringChunk *names);

/* For the reader to fill in before it shares the dictionary. */
NtDeviceInfo *nt_dictionary_edit_info(NtDictionary *self);
