/* Asks the kernel about CAN network interfaces. Every call blocks, briefly. */
#pragma once

#include "core/can/interface.h"

typedef struct {
    NtInterface interface;
    int index; /* the kernel's number, which changes when an adapter is plugged in again */
    gboolean is_up;
} NtLink;

/* Returns an array of NtLink. */
GArray *nt_link_list(GError **error);

/* Fails as nt_interface_query() does. */
gboolean nt_link_query(const char *name, NtLink *link, GError **error);
