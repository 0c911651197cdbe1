/* What a device is known to hold, kept true by making every read and write through it. */
#pragma once

#include "core/config/remote.h"
#include "core/config/schema.h"

/* Read the fields freely. */
typedef struct {
    NtValueTable *values; /* without what the device refuses to read */
    GHashTable *unsure;   /* addresses whose value is only expected, until they are read again */
    GHashTable *widths;   /* bytes by address, where the device answered with fewer than its EDS */
} NtMirror;

NtMirror *nt_mirror_new(void);
void nt_mirror_free(NtMirror *self);

/* `text` is for the progress. A failure keeps what was read until then. */
gboolean nt_mirror_read(NtMirror *self, const NtRemote *remote, const NtSchema *schema,
                        const GArray *addresses, const char *text, GError **error);
/* Reads the entries that have any of these traits. */
gboolean nt_mirror_read_all(NtMirror *self, const NtRemote *remote, const NtSchema *schema,
                            NtTraits traits, const char *text, GError **error);

/* Writes once, whether cancelled or not. Without an answer it reads back, and succeeds if the value
 * is there. */
gboolean nt_mirror_write(NtMirror *self, const NtRemote *remote, const NtSchema *schema,
                         NtAddress address, NtValue *value, GError **error);

/* Whether the value survives being cut to the device's width. */
gboolean nt_mirror_fits(const NtMirror *self, NtAddress address, const NtValue *value);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtMirror, nt_mirror_free)
