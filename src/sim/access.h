/* Reading and writing a server's dictionary, with every check and every effect. What returns a
 * number returns an SDO abort code, or 0. */
#pragma once

#include "core/dictionary/dictionary.h"

typedef struct NtSimServer NtSimServer;

/* The value is borrowed. */
guint32 nt_sim_access_read(const NtSimServer *server, NtAddress address, NtValue **value);

guint32 nt_sim_access_find_writable(const NtSimServer *server, NtAddress address,
                                    const NtEntry **entry);
/* The value has the entry's type. */
guint32 nt_sim_access_write(NtSimServer *server, const NtEntry *entry, NtValue *value);

/* Sets a value without checks or side effects, and lets those who use it know. */
void nt_sim_access_poke(NtSimServer *server, const NtEntry *entry, NtValue *value);
