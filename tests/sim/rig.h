/* One simulated device on a bus with a virtual clock, on which frames take no time. A test talks to
 * it in frames as candump writes them, with dots between bytes where they help: "605#40.0010.00".
 */
#pragma once

#include "sim/network.h"
#include "support/test.h"

typedef struct {
    NtSimNetwork *network;
    NtSimDevice *device;
    NtBus *bus;
    guint8 node_id;
    GArray *traffic; /* every frame so far, the test's own included */
    GString *unread;
    char *returned;
} NtSimRig;

/* From "DEVICE@NODE". The device has booted, and its boot-up message is taken as read. */
NtSimRig *nt_sim_rig_new(const char *device);
/* Node 5, from an EDS that has all that CiA 301 offers; see rig-device.c. */
NtSimRig *nt_sim_rig_new_generic(void);
const char *nt_sim_rig_write_generic_eds(void);
void nt_sim_rig_free(NtSimRig *self);

/* Lets time pass, or sends frames and lets none pass. Both return the device's frames since they
 * last did, separated by spaces and valid until the next call. */
const char *nt_sim_rig_wait(NtSimRig *self, guint ms);
const char *nt_sim_rig_send(NtSimRig *self, const char *frames);

/* Expedited transfers, of the size in the EDS. The write returns the abort code, or 0. */
guint32 nt_sim_rig_try_write(NtSimRig *self, NtAddress address, gint64 number);
gint64 nt_sim_rig_read(NtSimRig *self, NtAddress address);
void nt_sim_rig_poke(NtSimRig *self, NtAddress address, gint64 number);

/* Holds one input, or all, at a fraction of its range. */
void nt_sim_rig_drive(NtSimRig *self, guint position, double level);
void nt_sim_rig_drive_all(NtSimRig *self, double level);

#define nt_sim_rig_write(self, address, number) \
    ck_assert_uint_eq(nt_sim_rig_try_write(self, address, number), 0)

/* Compares frames, whatever dots the expected ones have. */
#define nt_assert_frames(heard, expected) \
    nt_sim_rig_check_frames(heard, expected, __FILE__, __LINE__)
void nt_sim_rig_check_frames(const char *heard, const char *expected, const char *file, int line);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtSimRig, nt_sim_rig_free)
