/* A [Channels] section of a profile, ready to bind. Private to this folder. */
#pragma once

#include "core/io/channels.h"
#include "core/tuning/section.h"

typedef struct {
    NtIoChannel model; /* all but the names and the fields; no range where `low` equals `high` */
    GArray *patterns;  /* NtPattern: the alternatives for the value */
    NtReference references[NT_IO_N_PARTS];
    guint parts; /* bit n is set where part n has a reference */
    const char *label;
    NtCondition *axis_condition; /* or NULL for never */
} NtIoGroup;

/* Reads the kind from a heading such as "Channels digital-input 16-bit". `rest` gets what follows.
 */
gboolean nt_io_read_heading(NtSection section, NtIoKind *kind, const char **rest, GError **error);

/* Clear it whether this fails or not. */
gboolean nt_io_group_init(NtIoGroup *self, NtSection section, GError **error);
void nt_io_group_clear(NtIoGroup *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(NtIoGroup, nt_io_group_clear)
