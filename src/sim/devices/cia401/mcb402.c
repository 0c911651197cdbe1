/* The MCB-402 joystick controller: a frenzel + berg CO4013A in mode 4. */
#include "blocks/joystick.h"
#include "sim/devices/cia401/module.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define VENDOR 0x58
#define N_AXES 4
#define FIRST_BUTTON_LINE 16
#define N_BUTTONS 7
#define FIRST_PRESS_PERIOD_MS 5000
#define SECOND_PRESS_PERIOD_MS 13000

#define ADC_STEPS 1024
#define ADC_CENTRE 512
#define SUPPLY_V 5.0

#define EMCY_CODE_CABLE_BREAK 0x3120
#define EMCY_CODE_BUS_WARNING 0x8100
/* Byte 4 of a cable break, beside a bit for each axis. */
#define CABLE_BREAK_FLAG 0x80

#define STATUS_GUARDING_ERROR 0x40000000U
#define STATUS_OPERATIONAL 0x80000000U

enum {
    INDEX_STATUS = 0x1002,
    INDEX_DEBOUNCE = 0x5003,
    INDEX_NEUTRAL_ZONE = 0x5401,
    INDEX_OFFSET = 0x6431,
};

enum {
    FAULT_BUS_WARNING = N_AXES,
};

/* The axes come first, in their order. */
static const NtSimFaultKind faults[] = {
    {"cable-break-x", N_("Cable break, X axis")},
    {"cable-break-y", N_("Cable break, Y axis")},
    {"cable-break-z", N_("Cable break, Z axis")},
    {"cable-break-t", N_("Cable break, T axis")},
    [FAULT_BUS_WARNING] = {"bus-warning", N_("CAN controller in the error warning state")},
};

typedef struct {
    NtSimModule module;
    guint8 broken_axes;
} Mcb402;

/* The chip vendor's EDS has no product code. */
static gboolean fits(const NtDeviceInfo *info)
{
    return info->identity.vendor == VENDOR && g_str_equal(info->product_name, "CO4013A4");
}

/* Ten bits, stretched so that 0 V, 2.5 V and 5 V read 8000h, 0 and 7FFFh. */
static gint32 measure(double signal)
{
    int steps = (int)fmin(floor(signal * ADC_STEPS), ADC_STEPS - 1) - ADC_CENTRE;

    return steps > 0 ? steps * G_MAXINT16 / (ADC_CENTRE - 1) : steps * (-G_MININT16 / ADC_CENTRE);
}

static gint32 convert(const NtSimModule *module, guint axis, double signal)
{
    const Mcb402 *self = (const Mcb402 *)module;
    NtJoystickConfig config = {
        .neutral_zone = nt_sim_memory_get_int(module->server->memory, INDEX_NEUTRAL_ZONE, axis + 1),
        .offset = (gint32)nt_sim_memory_get_int(module->server->memory, INDEX_OFFSET, axis + 1),
    };

    return nt_joystick_value(&config, self->broken_axes & 1U << axis ? 0 : measure(signal));
}

static void describe_axis(const NtSimModule *module, guint axis, NtSimInput *input)
{
    static const char *const names[N_AXES] = {N_("X axis"), N_("Y axis"), N_("Z axis"),
                                              N_("T axis")};

    g_strlcpy(input->name, _(names[axis % N_AXES]), sizeof input->name);
    input->low = G_MININT16;
    input->high = -G_MININT16;
    input->quantity = (NtQuantity){
        .factor = SUPPLY_V / (input->high - input->low),
        .offset = SUPPLY_V / 2,
        .decimals = 2,
        .unit = g_intern_static_string("V"),
    };
}

static void describe_button(guint button, NtSimInput *input)
{
    g_snprintf(input->name, sizeof input->name, _("Button %u"), button + 1);
}

static const NtSimModuleKind kind = {
    .rule = NT_TRIGGER_ANY,
    .debounce_index = INDEX_DEBOUNCE,
    .convert = convert,
    .describe_analog = describe_axis,
    .describe_line = describe_button,
};

static gpointer create(NtSimServer *server)
{
    Mcb402 *self = g_new0(Mcb402, 1);
    NtSimModule *module = &self->module;

    nt_sim_module_init(module, server, &kind);
    module->first_line = FIRST_BUTTON_LINE;
    module->n_lines = N_BUTTONS;
    /* A hand moves the stick, and leaves the last axis at rest. */
    module->analog[2].stimulus.waveform = NT_WAVEFORM_RAMP;
    module->analog[3].stimulus.waveform = NT_WAVEFORM_NOISE;
    module->analog[3].stimulus.amplitude = 0.01;
    nt_sim_module_toggle_line(module, FIRST_BUTTON_LINE, FIRST_PRESS_PERIOD_MS);
    nt_sim_module_toggle_line(module, FIRST_BUTTON_LINE + 1, SECOND_PRESS_PERIOD_MS);
    return self;
}

static void report_cable_break(NtSimServer *server, guint8 axes, gboolean present)
{
    NtSimError error = {
        .code = EMCY_CODE_CABLE_BREAK,
        .maker = {0, CABLE_BREAK_FLAG | axes},
        .register_bits = NT_ERROR_REGISTER_MAKER,
    };

    if (axes != 0)
        nt_sim_emergency_set(server, &error, present);
}

static void check_cables(Mcb402 *self)
{
    NtSimServer *server = self->module.server;
    guint8 broken = 0;

    for (guint i = 0; i < N_AXES; i++) {
        if (server->faults & 1U << i ||
            self->module.analog[i].stimulus.waveform == NT_WAVEFORM_OPEN_WIRE)
            broken |= 1U << i;
    }
    if (broken != self->broken_axes) {
        report_cable_break(server, self->broken_axes, FALSE);
        self->module.sampled_ms = -1;
    }
    self->broken_axes = broken;
    report_cable_break(server, broken, TRUE);
}

static gint64 advance(gpointer data, gint64 uptime_ms)
{
    Mcb402 *self = data;
    NtSimServer *server = self->module.server;
    NtSimError warning = {
        .code = EMCY_CODE_BUS_WARNING,
        .register_bits = NT_ERROR_REGISTER_COMMUNICATION,
    };
    guint32 status = server->state == NT_NMT_OPERATIONAL ? STATUS_OPERATIONAL : 0;

    check_cables(self);
    nt_sim_emergency_set(server, &warning, (server->faults & 1U << FAULT_BUS_WARNING) != 0);
    if (nt_sim_emergency_is_active(server, NT_EMCY_CODE_ERROR_CONTROL))
        status |= STATUS_GUARDING_ERROR;
    nt_sim_memory_set_int(server->memory, INDEX_STATUS, 0, status);
    return nt_sim_module_advance(self, uptime_ms);
}

static gboolean adapt_error(NtSimError *error)
{
    return error->code == NT_EMCY_CODE_ERROR_CONTROL;
}

const NtSimBehaviour nt_sim_mcb402_behaviour = {
    .vendor = VENDOR,
    .product = 0x01040131,
    .fits = fits,
    .traits = NT_SIM_TPDO_BY_EVENT | NT_SIM_STORES_PRE_OPERATIONAL | NT_SIM_LENIENT_PDOS,
    .faults = faults,
    .n_faults = G_N_ELEMENTS(faults),
    .create = create,
    .destroy = g_free,
    .reset = nt_sim_module_reset,
    .advance = advance,
    .written = nt_sim_module_written,
    .poked = nt_sim_module_poked,
    .sent = nt_sim_module_sent,
    .halted = nt_sim_module_halted,
    .adapt_error = adapt_error,
    .get_input = nt_sim_module_get_input,
    .set_input = nt_sim_module_set_input,
};
