/* SYS TEC CANopen ChipF40: the standard version, the V3 and the 3301002. */
#include "core/dictionary/library.h"
#include "sim/devices/cia401/module.h"
#include "sim/objects.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define VENDOR 0x3F
#define PRODUCT 0x217
#define PRODUCT_3301002 3301002

#define ADC_STEPS 1024
#define ADC_SHIFT 5
#define REFERENCE_V 5.0
#define N_PWM_OUTPUTS 4
/* The V3 has inputs on the pins of the PWM outputs. */
#define V3_MORE_LINES N_PWM_OUTPUTS
#define SUPPORTED_TRIGGERS (NT_TRIGGER_LIMITS | NT_TRIGGER_DELTA)
#define SHORTEST_PERIOD_US 43
#define STORED_BOOT_MS 1500
#define N_TOGGLING_LINES 4
#define TOGGLE_STEP_MS 3100

#define EMCY_CODE_STACK_OVERRUN 0x6102

enum {
    INDEX_HARDWARE_VERSION = 0x1009,
    INDEX_SOFTWARE_VERSION = 0x100A,
    INDEX_CONFIGURATION = 0x2000,
    INDEX_BOOT_MASTER = 0x2001,
    INDEX_TRIGGERS = 0x6421,
    INDEX_PWM_DUTY = 0x6500,
    INDEX_PWM_PERIOD = 0x6510,
    INDEX_PWM_ERROR_MODE = 0x6543,
    INDEX_PWM_ERROR_VALUE = 0x6544,
};

enum {
    BOOT_MASTER_ENABLE = 1,
    BOOT_MASTER_DELAY,
};

enum {
    FAULT_STACK_OVERRUN,
    FAULT_MESSAGE_LOST,
    FAULT_ERROR_PASSIVE,
};

static const NtSimFaultKind faults[] = {
    [FAULT_STACK_OVERRUN] = {"stack-overrun", N_("Stack overrun")},
    [FAULT_MESSAGE_LOST] = {"message-lost", N_("CAN message lost")},
    [FAULT_ERROR_PASSIVE] = {"error-passive", N_("CAN controller error-passive")},
};

/* Of the standard version, by I/O configuration. */
static const guint8 line_counts[] = {14, 8, 16, 8, 16, 24, 16};

typedef struct {
    NtSimModule module;
    gboolean is_v3;
    /* What the dictionary in use was made for. */
    gint64 configuration;
    guint8 node_id;
    gboolean needs_defaults;
    gboolean has_overrun;
    gint64 start_network_ms; /* or NT_NEVER */
} Chip;

static gboolean fits(const NtDeviceInfo *info)
{
    return info->identity.vendor == VENDOR && info->identity.product == PRODUCT_3301002;
}

static gint64 get(const Chip *self, guint16 index, guint8 sub)
{
    return nt_sim_memory_get_int(self->module.server->memory, index, sub);
}

static gint32 convert(const NtSimModule *module, guint channel, double signal)
{
    return (gint32)fmin(floor(signal * ADC_STEPS), ADC_STEPS - 1) << ADC_SHIFT;
}

static void describe_analog(const NtSimModule *module, guint channel, NtSimInput *input)
{
    g_snprintf(input->name, sizeof input->name, _("AI %u"), channel);
    input->high = ADC_STEPS << ADC_SHIFT;
    input->quantity = (NtQuantity){
        .factor = REFERENCE_V / input->high,
        .decimals = 3,
        .unit = g_intern_static_string("V"),
    };
}

static void describe_line(guint line, NtSimInput *input)
{
    g_snprintf(input->name, sizeof input->name, _("DI %u"), line);
}

static const NtSimModuleKind kind = {
    .rule = NT_TRIGGER_LIMIT_AND_CHANGE,
    .convert = convert,
    .describe_analog = describe_analog,
    .describe_line = describe_line,
};

/* These outlast 1011h and a change of dictionary. */
static void fix_lasting_entries(NtSimServer *server)
{
    static const guint16 indexes[] = {
        NT_INDEX_DEVICE_NAME, INDEX_HARDWARE_VERSION, INDEX_SOFTWARE_VERSION,
        NT_INDEX_IDENTITY,    INDEX_CONFIGURATION,    INDEX_BOOT_MASTER,
    };

    for (guint i = 0; i < G_N_ELEMENTS(indexes); i++) {
        const NtObject *object = nt_dictionary_find_object(server->dictionary, indexes[i]);

        for (guint k = 0; object != NULL && k < object->n_entries; k++)
            nt_sim_memory_fix(server->memory, &object->entries[k]);
    }
}

static gboolean is_configuration(gint64 number)
{
    return number >= 0 && number < (gint64)G_N_ELEMENTS(line_counts);
}

static void take_configuration(Chip *self, gint64 configuration)
{
    self->configuration = configuration;
    self->node_id = self->module.server->node_id;
    self->module.n_lines = line_counts[is_configuration(configuration) ? configuration : 0] +
                           (self->is_v3 ? V3_MORE_LINES : 0);
}

static gpointer create(NtSimServer *server)
{
    const NtEntry *entry =
        nt_dictionary_find(server->dictionary, NT_ADDRESS(INDEX_CONFIGURATION, 0));
    Chip *self = g_new0(Chip, 1);

    nt_sim_module_init(&self->module, server, &kind);
    for (guint i = 0; i < N_TOGGLING_LINES; i++)
        nt_sim_module_toggle_line(&self->module, i, (i + 1) * TOGGLE_STEP_MS);
    self->is_v3 = !nt_sim_memory_has(server->memory, INDEX_PWM_DUTY, 1);
    take_configuration(
        self,
        entry != NULL ? nt_value_get_int(nt_sim_memory_get_factory(server->memory, entry)) : 0);
    fix_lasting_entries(server);
    return self;
}

static void load_defaults(Chip *self)
{
    NtSimServer *server = self->module.server;
    gint64 configuration = get(self, INDEX_CONFIGURATION, 0);
    g_autoptr(NtDatasheet) variant = NULL;

    if (configuration != self->configuration) {
        NtLibrary *library = nt_library_get_default();
        g_autoptr(NtDatasheet) first =
            nt_library_load(library, self->is_v3 ? "chipf40-v3" : "chipf40", NULL);

        variant = first != NULL ? nt_library_match_variant(library, first, configuration) : NULL;
    }
    nt_sim_server_renew(server, variant != NULL ? nt_datasheet_get_dictionary(variant)
                                                : server->dictionary);
    take_configuration(self, configuration);
    nt_sim_module_reset(self);
    self->needs_defaults = FALSE;
}

static void reset(gpointer data)
{
    Chip *self = data;
    NtSimServer *server = self->module.server;

    nt_sim_module_reset(self);
    server->boot_ms = nt_sim_memory_has_stored(server->memory) ? STORED_BOOT_MS : 0;
    self->has_overrun = FALSE;
    self->start_network_ms = get(self, INDEX_BOOT_MASTER, BOOT_MASTER_ENABLE) != 0
                                 ? server->boot_ms + get(self, INDEX_BOOT_MASTER, BOOT_MASTER_DELAY)
                                 : NT_NEVER;
}

static void halted(gpointer data)
{
    const Chip *self = data;

    nt_sim_module_halted(data);
    for (guint sub = 1; sub <= N_PWM_OUTPUTS; sub++) {
        if (get(self, INDEX_PWM_ERROR_MODE, sub) != 0)
            nt_sim_memory_set_int(self->module.server->memory, INDEX_PWM_DUTY, sub,
                                  get(self, INDEX_PWM_ERROR_VALUE, sub));
    }
}

static void report(NtSimServer *server, guint16 code, guint8 register_bits, gboolean present)
{
    NtSimError error = {
        .code = code,
        .register_bits = register_bits,
        .reaction = NT_SIM_REACTION_COMMUNICATION,
    };

    nt_sim_emergency_set(server, &error, present);
}

static void report_faults(Chip *self)
{
    NtSimServer *server = self->module.server;

    self->has_overrun |= (server->faults & 1U << FAULT_STACK_OVERRUN) != 0;
    report(server, EMCY_CODE_STACK_OVERRUN, NT_ERROR_REGISTER_MAKER, self->has_overrun);
    report(server, NT_EMCY_CODE_CAN_OVERRUN, NT_ERROR_REGISTER_COMMUNICATION,
           (server->faults & 1U << FAULT_MESSAGE_LOST) != 0);
    report(server, NT_EMCY_CODE_ERROR_PASSIVE, NT_ERROR_REGISTER_COMMUNICATION,
           (server->faults & 1U << FAULT_ERROR_PASSIVE) != 0);
    if (self->has_overrun)
        halted(self);
}

static void start_network(Chip *self)
{
    NtSimServer *server = self->module.server;
    NtFrame frame = nt_nmt_frame_new(NT_NMT_ALL_NODES, NT_NMT_START);

    self->start_network_ms = NT_NEVER;
    nt_sim_server_send(server, &frame);
    nt_sim_server_enter(server, NT_NMT_OPERATIONAL);
}

static gint64 advance(gpointer data, gint64 uptime_ms)
{
    Chip *self = data;

    /* A new node ID resets the dictionary too. */
    if (self->needs_defaults || self->node_id != self->module.server->node_id ||
        self->configuration != get(self, INDEX_CONFIGURATION, 0))
        load_defaults(self);
    if (uptime_ms >= self->start_network_ms)
        start_network(self);
    report_faults(self);

    gint64 next_ms = nt_sim_module_advance(self, uptime_ms);
    return MIN(next_ms, self->start_network_ms);
}

/* The vendor's EDS files state no limits. */
static guint32 check(gpointer data, const NtEntry *entry, const NtValue *value)
{
    gint64 number = nt_value_get_int(value);

    switch (entry->object->index) {
    case INDEX_CONFIGURATION:
        return is_configuration(number) ? 0 : NT_SDO_ABORT_TOO_HIGH;
    case INDEX_TRIGGERS:
        return number & ~SUPPORTED_TRIGGERS ? NT_SDO_ABORT_INVALID_VALUE : 0;
    case INDEX_PWM_PERIOD:
        return number < SHORTEST_PERIOD_US ? NT_SDO_ABORT_TOO_LOW : 0;
    default:
        return 0;
    }
}

static void written(gpointer data, const NtEntry *entry, const NtValue *previous)
{
    Chip *self = data;
    guint16 index = entry->object->index;

    if (index == INDEX_CONFIGURATION || index == INDEX_BOOT_MASTER)
        nt_sim_memory_fix(self->module.server->memory, entry);
    /* The transfer that is under way still needs the present dictionary. */
    if (index == INDEX_CONFIGURATION)
        self->needs_defaults = TRUE;
    nt_sim_module_written(data, entry, previous);
}

static gboolean adapt_error(NtSimError *error)
{
    if (error->code == NT_EMCY_CODE_PDO_TOO_SHORT) {
        memset(error->maker, 0, sizeof error->maker);
        error->reaction = NT_SIM_REACTION_COMMUNICATION;
    }
    return error->code == NT_EMCY_CODE_ERROR_CONTROL || error->code == NT_EMCY_CODE_PDO_TOO_SHORT;
}

const NtSimBehaviour nt_sim_chipf40_behaviour = {
    .vendor = VENDOR,
    .product = PRODUCT,
    .fits = fits,
    .traits = NT_SIM_TPDO_BY_EVENT | NT_SIM_NEW_ID_RESTORES | NT_SIM_HAS_100_KBIT,
    .faults = faults,
    .n_faults = G_N_ELEMENTS(faults),
    .create = create,
    .destroy = g_free,
    .reset = reset,
    .advance = advance,
    .check = check,
    .written = written,
    .poked = nt_sim_module_poked,
    .sent = nt_sim_module_sent,
    .halted = halted,
    .adapt_error = adapt_error,
    .get_input = nt_sim_module_get_input,
    .set_input = nt_sim_module_set_input,
};
