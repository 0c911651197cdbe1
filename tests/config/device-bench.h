/* Simulated devices on a virtual clock, and short ways to state and check values. Values are
 * written as "3015:03=900 6110:01=50", in raw numbers.
 */
#pragma once

#include "core/config/apply.h"
#include "sim/network.h"
#include "support/test.h"
#include "tuning/settings.h"

typedef struct {
    NtSimNetwork *network;
    NtSimDevice *device; /* the first */
    NtBus *bus;          /* the client's */
    NtRemote remote;     /* for the first device */
} NtDeviceBench;

/* From "DEVICE@NODE,…". Returns once the devices have booted. */
NtDeviceBench *nt_device_bench_new(const char *devices);
void nt_device_bench_free(NtDeviceBench *self);

/* Puts values into the first device, past its checks. */
void nt_device_bench_poke(NtDeviceBench *self, const char *values);
/* Prepares and runs an apply, of which the first must succeed. */
NtReport *nt_device_bench_apply(NtDeviceBench *self, NtConfig *wanted, NtApplyFlags flags);
/* Reads the first device. */
NtConfig *nt_device_bench_read(NtDeviceBench *self);
/* Fails the test unless the device holds every setting of the configuration. */
void nt_device_bench_assert_holds(NtSimDevice *device, NtConfig *config);

gint64 nt_test_peek(NtSimDevice *device, const char *address);
gint64 nt_test_get(NtConfig *config, const char *address);

/* From a library name or a path. */
NtConfig *nt_test_config(const char *file, guint8 node_id);
/* As one edit. */
gboolean nt_test_try_edit(NtConfig *config, const char *values, GError **error);
void nt_test_edit(NtConfig *config, const char *values);
/* Into the values and the baseline, past the rules. */
void nt_test_force(NtConfig *config, const char *values);

/* "1800:01=0xC0000185 1A00:00=0 …" for the writes among these steps. */
char *nt_test_list_writes(const NtStep *steps, guint n_steps);

/* Writes a copy of a bundled EDS, and beside it a profile that extends the device's own by these
 * sections. Returns the path of the EDS. */
const char *nt_test_derive_device(const char *name, const char *sections);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtDeviceBench, nt_device_bench_free)

/* Plans and applies to any node on the bench's bus, by the datasheet that fits it. */
NtReport *nt_test_apply_to(NtDeviceBench *bench, guint8 node_id, NtConfig *wanted,
                           NtApplyFlags flags);
