/* Asks the kernel about CAN network interfaces, and changes them. Every call blocks, briefly. */
#pragma once

#include "core/can/interface.h"

typedef struct {
    NtInterface interface;
    int index; /* the kernel's number, which changes when an adapter is plugged in again */
    gboolean is_up;
    gboolean is_muted; /* the controller is in listen-only mode */
} NtLink;

/* Returns an array of NtLink. */
GArray *nt_link_list(GError **error);

/* Fails as nt_interface_query() does. */
gboolean nt_link_query(const char *name, NtLink *link, GError **error);

typedef enum {
    NT_LINK_CONTROL_STOP,
    NT_LINK_CONTROL_START,
    NT_LINK_CONTROL_BIT_RATE, /* of an interface that is stopped */
} NtLinkControl;

/* Returns 0, or the kernel's reason for refusing as an errno. */
int nt_link_control(const char *name, NtLinkControl control, guint32 bit_rate);
