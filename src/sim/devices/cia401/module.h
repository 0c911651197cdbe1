/* What the simulated CiA 401 modules share: their lines and analog inputs, the events that send
 * their TPDOs, and their outputs' error values. An object that a device lacks is left out.
 *
 * A device's own struct starts with an NtSimModule, so the functions that take a gpointer serve as
 * its behaviour's.
 */
#pragma once

#include "blocks/digital-input.h"
#include "blocks/trigger.h"
#include "sim/server.h"

#define NT_SIM_MAX_ANALOG 8
#define NT_SIM_MAX_PORTS 4
#define NT_SIM_PORT_LINES 8
#define NT_SIM_MAX_LINES (NT_SIM_MAX_PORTS * NT_SIM_PORT_LINES)

enum {
    NT_INDEX_DIGITAL_INPUT = 0x6000,
    NT_INDEX_ANALOG_INPUT = 0x6401,
    NT_INDEX_ANALOG_ENABLE = 0x6423,
};

typedef struct NtSimModule NtSimModule;

/* Channels count from 0. */
typedef struct {
    NtTriggerRule rule;
    gboolean upper_inclusive;
    guint16 debounce_index; /* or 0 */
    /* The value of an analog input for a signal from 0 to 1. Its object keeps the low 16 bits. */
    gint32 (*convert)(const NtSimModule *self, guint channel, double signal);
    /* Fills in the name, range and quantity of an analog input; the name of a wired line. */
    void (*describe_analog)(const NtSimModule *self, guint channel, NtSimInput *input);
    void (*describe_line)(guint line, NtSimInput *input);
} NtSimModuleKind;

typedef struct {
    NtStimulus stimulus;
    gboolean held; /* at the value that was poked */
    gint32 value;
    gint32 sent;
} NtSimAnalog;

typedef struct {
    NtStimulus stimulus;
    NtDigitalState state;
} NtSimLine;

struct NtSimModule {
    NtSimServer *server;
    const NtSimModuleKind *kind;
    /* The lines that are wired. */
    guint first_line;
    guint n_lines;

    NtSimAnalog analog[NT_SIM_MAX_ANALOG];
    NtSimLine lines[NT_SIM_MAX_LINES];
    guint8 reported[NT_SIM_MAX_PORTS];
    guint held_ports;  /* a bit for each that stays as it was poked */
    gint64 stepped_ms; /* how far the lines have been debounced */
    gint64 sampled_ms; /* -1 when the values are out of date */
    gboolean source_was_read;
};

/* `self` starts as zeros. Analog inputs get slow sines, and lines are off. */
void nt_sim_module_init(NtSimModule *self, NtSimServer *server, const NtSimModuleKind *kind);
/* Makes a line go on and off, each time for two fifths of the period or more. */
void nt_sim_module_toggle_line(NtSimModule *self, guint line, guint32 period_ms);

void nt_sim_module_reset(gpointer data);
gint64 nt_sim_module_advance(gpointer data, gint64 uptime_ms);
void nt_sim_module_written(gpointer data, const NtEntry *entry, const NtValue *previous);
void nt_sim_module_poked(gpointer data, const NtEntry *entry);
void nt_sim_module_sent(gpointer data, NtAddress address, gboolean by_pdo);
void nt_sim_module_halted(gpointer data);
gboolean nt_sim_module_get_input(gpointer data, guint position, NtSimInput *input);
void nt_sim_module_set_input(gpointer data, guint position, const NtStimulus *stimulus);
