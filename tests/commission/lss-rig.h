/* Simulated devices and a client on a virtual clock, with a way to spoil the devices' LSS. */
#pragma once

#include "core/commission/procedure.h"
#include "core/commission/search.h"
#include "sim/network.h"
#include "support/test.h"

#define NT_TEST_VALVE_EDS nt_test_source_path("tests/commission/valve.eds")
/* As text, without the serial number. */
#define NT_TEST_VALVE "0x1234:0x80000043:0x20001:"

typedef struct {
    NtSimNetwork *network;
    NtBus *bus;
    NtMonitor *monitor;
    NtLssWork work;
    GCancellable *cancellable;
    NtLssPlan plan;
    NtLssOutcome outcome;

    GArray *frames;
    GString *told;         /* a line for each progress and pause */
    const char *cancel_at; /* a text that cancels the work when it is told */

    /* Command specifiers, or 0. */
    guint8 lost_request;
    guint8 lost_answer;
    /* LSS answers from this one on, counted from 1, come `delay_ms` late: `n_late` of them. */
    guint first_late;
    guint n_late;
    guint delay_ms;
    guint n_answers;
    NtSimDevice *only_late; /* if set, no other device's answers are late */
    /* Having been found by fastscan, a device answers every fastscan request until it is released,
     * as CANopenNode does. */
    gboolean agrees_when_found;
} NtLssRig;

/* From "DEVICE@NODE,…", where "valve" stands for valve.eds. The bus is at 125 kbit/s unless given.
 */
NtLssRig *nt_lss_rig_new(const char *devices);
NtLssRig *nt_lss_rig_new_on(const char *bus_name, guint32 bit_rate, const char *devices);
void nt_lss_rig_free(NtLssRig *self);

NtSimDevice *nt_lss_rig_get_device(NtLssRig *self, guint position);
/* Makes the plan's device that one: its node ID, its identity and its datasheet. */
void nt_lss_rig_aim(NtLssRig *self, guint position);
/* Reads every device's identity, so that the monitor knows them. */
void nt_lss_rig_survey(NtLssRig *self);

/* Returns the error's message, or "done". All texts stay valid for the whole test. */
const char *nt_lss_rig_commission(NtLssRig *self, guint8 node_id, guint32 bit_rate);
/* The LSS and NMT frames so far, separated by spaces. */
const char *nt_lss_rig_get_traffic(NtLssRig *self);

gboolean nt_lss_rig_answers(NtLssRig *self, guint8 node_id);
gboolean nt_lss_rig_is_anyone_in_configuration(NtLssRig *self);
void nt_lss_rig_power_cycle(NtLssRig *self);
guint32 nt_lss_rig_get_bit_rate(NtLssRig *self);
void nt_lss_rig_set_bit_rate(NtLssRig *self, guint32 bit_rate);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtLssRig, nt_lss_rig_free)
