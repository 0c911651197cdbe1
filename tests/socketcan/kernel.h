/* For tests that run under with-socketcan. Elsewhere they are skipped, since they would reconfigure
 * the machine's real adapters. */
#pragma once

#include "can/bus-helpers.h"

const char *vcan_obstacle(void);
const char *vm_obstacle(void);

/* Needs vcan0. */
#define VCAN_TEST(name) NT_TEST_FULL(name, 1, vcan_obstacle)
/* Needs can0 and can1, or other parts of the VM's kernel. */
#define VM_TEST(name) NT_TEST_FULL(name, 1, vm_obstacle)

/* Defines a test twice: with both ends on vcan0, and with the ends on can0 and can1. */
#define WIRE_TEST(name)                                  \
    static void name(const char *near, const char *far); \
    VCAN_TEST(name##_on_vcan)                            \
    {                                                    \
        name("vcan0", "vcan0");                          \
    }                                                    \
    VM_TEST(name##_on_controllers)                       \
    {                                                    \
        name("can0", "can1");                            \
    }                                                    \
    static void name(const char *near, const char *far)

/* Runs a command line that must succeed, without a shell. */
void must_run(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Checks that `ip -details link show` says this of an interface. */
void assert_link_shows(const char *name, const char *part);

/* The emulated controllers need no acknowledgement, so the queue in front of can0 is plugged. It
 * then holds ten frames, as the default one does. */
void plug_can0(void);
void unplug_can0(void);

/* An slcan adapter that the test plays. It is can2, and up at 500 kbit/s. */
typedef struct {
    int adapter;
    int line;
    GThread *reader;
} SerialAdapter;

SerialAdapter plug_in_serial_adapter(void);
void report_from_adapter(const SerialAdapter *self, const char *report);
void pull_out_serial_adapter(SerialAdapter *self);
