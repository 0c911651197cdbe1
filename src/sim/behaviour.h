/* What makes a kind of device more than its dictionary. Each has a file or folder in sim/devices,
 * and a line in behaviour.c. */
#pragma once

#include "sim/device.h"
#include "sim/emergency.h"

typedef enum {
    /* Event-driven TPDOs are sent by their event timer alone, not on a change of value. */
    NT_SIM_TPDO_BY_TIMER = 1 << 0,
    /* An RPDO is awaited from the start of operation, not from its first arrival. */
    NT_SIM_RPDO_AWAITED = 1 << 1,
    /* An error leaves 1003h when it is over, and the empty entries read as 0. */
    NT_SIM_LISTS_ACTIVE_ERRORS = 1 << 2,
    /* Event-driven TPDOs are sent by their timer and by nt_sim_pdos_trigger(), not on any change.
     */
    NT_SIM_TPDO_BY_EVENT = 1 << 3,
    /* A PDO need not be disabled to be changed, and a TPDO may map dummies too. */
    NT_SIM_LENIENT_PDOS = 1 << 4,
    /* 1010h and 1011h are refused in any other state. */
    NT_SIM_STORES_PRE_OPERATIONAL = 1 << 5,
    /* The device restarts once it has answered a write to 1011h. */
    NT_SIM_RESTORE_RESETS = 1 << 6,
    /* LSS has only the global switch, configuring and storing. Requests may be short and answers
     * are, and the device restarts when it leaves the configuration state. */
    NT_SIM_MINIMAL_LSS = 1 << 8,
    /* A new node ID brings back the factory's values. */
    NT_SIM_NEW_ID_RESTORES = 1 << 9,
    /* LSS takes the reserved entry of its table for 100 kbit/s. */
    NT_SIM_HAS_100_KBIT = 1 << 10,
    /* Every TPDO is sent once when operation starts, and type 0 on every SYNC. */
    NT_SIM_TPDO_AT_START = 1 << 11,
    /* Any identifier may be written at any time, restricted ones included. */
    NT_SIM_ANY_COB_ID = 1 << 12,
    /* There are no block transfers, one-byte objects travel as two bytes, and the empty entries of
     * 1003h read as 0. */
    NT_SIM_PLAIN_SDO = 1 << 13,
    /* A node ID that the device starts with is set by switches, which turn LSS off. */
    NT_SIM_SWITCHES_BAR_LSS = 1 << 14,
} NtSimTraits;

typedef struct {
    const char *id;
    const char *label; /* marked for translation */
} NtSimFaultKind;

/* `data` is what `create` returned. `fits`, `booted`, `check`, `written`, `sent`, `halted` and
 * `adapt_error` may be NULL. */
typedef struct {
    guint32 vendor;
    guint32 product;
    /* Whether a file without that vendor and product is for this device too. */
    gboolean (*fits)(const NtDeviceInfo *info);
    NtSimTraits traits;
    NtAddress start_flag;       /* makes the device operational after its boot-up; or 0 */
    NtAddress silent_boot_flag; /* leaves the boot-up message out; or 0 */
    NtAddress big_endian_flag;  /* reverses the bytes of each value in a TPDO; or 0 */
    guint request_gap_ms;       /* an SDO frame that follows another sooner is dropped */
    guint timer_step_ms;        /* event timers are rounded up to this; or 0 */
    /* Bit n of the server's `faults` tells whether the nth of these is switched on. */
    const NtSimFaultKind *faults;
    guint n_faults;

    gpointer (*create)(NtSimServer *server);
    GDestroyNotify destroy;
    /* All values have been loaded from flash, and the uptime starts again. */
    void (*reset)(gpointer data);
    /* It has left the boot-up state. */
    void (*booted)(gpointer data);
    /* Brings values and errors up to date. It is called before any are used or changed, and at the
     * uptime that it returns, which may be NT_NEVER. */
    gint64 (*advance)(gpointer data, gint64 uptime_ms);

    /* Returns an abort code, or 0, for a value that has passed the checks of CiA 301. */
    guint32 (*check)(gpointer data, const NtEntry *entry, const NtValue *value);
    /* Carries out the side effects of a write by SDO or RPDO. */
    void (*written)(gpointer data, const NtEntry *entry, const NtValue *previous);
    /* Takes note of a value that was poked, without side effects. */
    void (*poked)(gpointer data, const NtEntry *entry);
    /* A value has gone out, in a TPDO or by SDO. It must not be changed before `advance`. */
    void (*sent)(gpointer data, NtAddress address, gboolean by_pdo);
    /* The device was stopped, or an error has changed its state: its outputs are on their own. */
    void (*halted)(gpointer data);
    /* Recasts one of the server's own errors. Returns FALSE if the device does not report it. */
    gboolean (*adapt_error)(NtSimError *error);

    /* As nt_sim_device_get_input() and nt_sim_device_set_input(), for an input that exists. */
    gboolean (*get_input)(gpointer data, guint position, NtSimInput *input);
    void (*set_input)(gpointer data, guint position, const NtStimulus *stimulus);
} NtSimBehaviour;

extern const NtSimBehaviour nt_sim_generic_behaviour;
extern const NtSimBehaviour nt_sim_ax031701_behaviour;
extern const NtSimBehaviour nt_sim_chipf40_behaviour;
extern const NtSimBehaviour nt_sim_dat7016_behaviour;
extern const NtSimBehaviour nt_sim_mcan4sg_behaviour;
extern const NtSimBehaviour nt_sim_mcb402_behaviour;

/* Goes by identity, so that a DCF or the vendor's EDS behaves like the bundled file. */
const NtSimBehaviour *nt_sim_behaviour_find(const NtDeviceInfo *info);
