/* One simulated device, and the controls that a person at a test bench would have: its inputs,
 * faults and power. Any thread may call anything here, while the device runs on a bus or before.
 */
#pragma once

#include "core/can/frame.h"
#include "core/dictionary/dictionary.h"
#include "core/dictionary/quantity.h"
#include "core/tuning/stimulus.h"

typedef struct NtSimDevice NtSimDevice;

/* The bundled name, or the file's name without its folder. */
const char *nt_sim_device_get_name(const NtSimDevice *self);
/* The one in use now; NT_LSS_UNCONFIGURED for a device that waits to be given one. */
guint8 nt_sim_device_get_node_id(NtSimDevice *self);
/* The present one, for a device that has several. It lives as long as the device. */
NtDictionary *nt_sim_device_get_dictionary(NtSimDevice *self);

/* Switching off loses whatever was not stored; switching on boots. */
void nt_sim_device_set_powered(NtSimDevice *self, gboolean powered);
gboolean nt_sim_device_is_powered(NtSimDevice *self);

/* Puts a DCF's configured values into the device's flash, unchecked, and restarts it if it runs.
 * Entries that the device lacks or does not store are left out. */
void nt_sim_device_preload(NtSimDevice *self, const NtDictionary *configuration);

/* The present value as a new reference, or NULL where there is no such entry. */
NtValue *nt_sim_device_peek(NtSimDevice *self, NtAddress address);
/* Sets a value of the entry's type past every check and side effect, read-only ones included. An
 * input that moved by itself stays there. Returns FALSE where there is no such entry. */
gboolean nt_sim_device_poke(NtSimDevice *self, NtAddress address, NtValue *value);

/* A signal that the device measures. */
typedef struct {
    char name[128];    /* safe to show */
    NtAddress address; /* where the device shows its reading */
    NtStimulus stimulus;
    /* The raw readings for the signals 0 and 1, and their unit, as the device is set up now. */
    double low;
    double high;
    NtQuantity quantity;
} NtSimInput;

/* Returns FALSE past the last one. An input keeps its position while the dictionary stays; a remap
 * may add further ones. */
gboolean nt_sim_device_get_input(NtSimDevice *self, guint position, NtSimInput *input);
/* The stimulus outlasts resets. Returns FALSE where there is no such input. */
gboolean nt_sim_device_set_input(NtSimDevice *self, guint position, const NtStimulus *stimulus);

/* Something that can go wrong around the device, such as "open-wire". */
typedef struct {
    const char *id;
    const char *label; /* translated */
    gboolean active;
} NtSimFault;

/* Returns FALSE past the last one. */
gboolean nt_sim_device_get_fault(NtSimDevice *self, guint position, NtSimFault *fault);
/* Returns FALSE where the device has no such fault. */
gboolean nt_sim_device_set_fault(NtSimDevice *self, const char *id, gboolean active);

/* What a manual leaves open, so that clients can be tried against both readings. */
typedef enum {
    /* A lookup table's X points stay, rather than being spread, when its source changes. */
    NT_SIM_KEEP_X_POINTS = 1 << 0,
    /* LSS refuses to store the node ID and bit rate. */
    NT_SIM_LSS_CANNOT_STORE = 1 << 1,
} NtSimOptions;

void nt_sim_device_set_options(NtSimDevice *self, NtSimOptions options);

typedef enum {
    NT_SIM_WRITE_NORMALLY,
    NT_SIM_WRITE_REFUSE,       /* abort with 08000020h, and change nothing */
    NT_SIM_WRITE_DROP_REPLY,   /* carry it out, and say nothing */
    NT_SIM_WRITE_DROP_REQUEST, /* change nothing, and say nothing */
} NtSimWriteFate;

/* Is asked about every SDO write whose data has arrived whole, before the device's own checks. It
 * runs in the bus's thread and must not call the device. */
typedef NtSimWriteFate (*NtSimWriteHook)(NtAddress address, const NtValue *value, gpointer data);

/* NULL removes the hook. */
void nt_sim_device_set_write_hook(NtSimDevice *self, NtSimWriteHook hook, gpointer data);

/* How many SDO transfers the device has aborted so far. */
guint nt_sim_device_count_aborts(NtSimDevice *self);
