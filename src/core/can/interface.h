/* The CAN interfaces of this machine: listing them and setting them up. The calls that reach the
 * kernel block, so a window makes them in a GTask. Any thread may call them. */
#pragma once

#include "core/can/bus.h"

#define NT_INTERFACE_NAME_SIZE 16

typedef struct {
    char name[NT_INTERFACE_NAME_SIZE];
    NtBusState state;
    guint32 bit_rate; /* bit/s; 0 where none is set, or there is none to set */
    guint tx_errors;
    guint rx_errors;
    gboolean is_virtual; /* has no controller, and so no bit rate */
} NtInterface;

/* Returns an array of NtInterface: adapters first, then by name. It is empty where there is no
 * CAN support. */
GArray *nt_interface_list(GError **error);

/* Fails with NT_ERROR_NOT_FOUND, or NT_ERROR_WRONG_KIND for a network interface that is not CAN. */
gboolean nt_interface_query(const char *name, NtInterface *interface, GError **error);

/* The bit rates of CiA 301 in bit/s, slowest first. */
const guint32 *nt_standard_bit_rates(gsize *n_rates);

/* "125 kbit/s" or "1 Mbit/s". */
char *nt_bit_rate_format(guint32 bit_rate);

typedef enum {
    NT_INTERFACE_BRING_UP,
    NT_INTERFACE_SET_BIT_RATE, /* down, set, up */
    NT_INTERFACE_RESTART,      /* down, up: ends bus-off, and empties the transmit queue */
} NtInterfaceAction;

typedef struct {
    const char *name;
    NtInterfaceAction action;
    guint32 bit_rate; /* for NT_INTERFACE_SET_BIT_RATE */
} NtInterfaceChange;

/* Makes the change, and returns once the interface carries frames. Without CAP_NET_ADMIN it fails
 * with NT_ERROR_PERMISSION and changes nothing. A refused bit rate leaves the old one working. */
gboolean nt_interface_change(const NtInterfaceChange *change, GError **error);

/* The same change as one line for the user to paste into a terminal: "sudo ip link set …". */
char *nt_interface_change_command(const NtInterfaceChange *change);

/* Whether pkexec and ip are there for nt_interface_change_as_admin(). Never so in a sandbox. */
gboolean nt_interface_can_ask_admin(void);

/* Makes the change through pkexec, which asks for a password once. Fails with G_IO_ERROR_CANCELLED
 * if the user dismisses the question, and NT_ERROR_PERMISSION if the right is refused. */
gboolean nt_interface_change_as_admin(const NtInterfaceChange *change, GCancellable *cancellable,
                                      GError **error);
