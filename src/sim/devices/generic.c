/* A device that is known by its file alone. The read-only numbers that its TPDOs map are taken for
 * inputs and moved, so that there is something to watch. */
#include "core/base/text.h"
#include "sim/objects.h"
#include "sim/server.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Inputs change in steps of this, which bounds the rate of TPDOs that are sent on a change. */
#define SAMPLE_MS 50

#define FIRST_PERIOD_MS 8000
#define PERIOD_STEP_MS 1700
#define PERIODS 7

#define MAX_UNMAPPED_INPUTS 32

#define EMCY_CODE_GENERIC 0x1000

typedef struct {
    const NtEntry *entry;
    NtStimulus stimulus;
    gboolean held; /* at the value that it has, whatever the stimulus */
    double low;
    double high;
} Input;

typedef struct {
    NtSimServer *server;
    GArray *inputs;
    gint64 sampled_ms; /* -1 when the values are out of date */
    gboolean moves;
} Generic;

enum {
    FAULT_DEVICE,
};

static const NtSimFaultKind faults[] = {
    [FAULT_DEVICE] = {"device-fault", N_("Device fault")},
};

static gpointer create(NtSimServer *server)
{
    Generic *self = g_new0(Generic, 1);

    self->server = server;
    self->inputs = g_array_new(FALSE, FALSE, sizeof(Input));
    return self;
}

static void destroy(gpointer data)
{
    Generic *self = data;

    g_array_unref(self->inputs);
    g_free(self);
}

static Input *find_input(const Generic *self, const NtEntry *entry)
{
    for (guint i = 0; i < self->inputs->len; i++) {
        if (g_array_index(self->inputs, Input, i).entry == entry)
            return &g_array_index(self->inputs, Input, i);
    }
    return NULL;
}

/* Moving these would look like a stream of faults. */
static gboolean is_status(const NtEntry *entry)
{
    static const char *const words[] = {"status", "error", "fault", "alarm", "warn", "mode"};
    g_autofree char *both = g_strconcat(entry->object->name, " ", entry->name, NULL);
    g_autofree char *name = g_ascii_strdown(both, -1);

    for (guint i = 0; i < G_N_ELEMENTS(words); i++) {
        if (strstr(name, words[i]) != NULL)
            return TRUE;
    }
    return FALSE;
}

/* Few measurements use all of their type, even where the file's limits say that they may. */
static double usual_maximum(NtDataType type, guint bits)
{
    if (type == NT_BOOLEAN || bits == 1)
        return 1;
    if (nt_data_type_kind(type) == NT_KIND_REAL)
        return 100;
    if (bits < 8)
        return (1 << (bits - 1)) - 1;
    if (bits < 16 || nt_data_type_size(type) == 1)
        return 100;
    return 5000;
}

static void choose_range(const Generic *self, Input *input, guint bits)
{
    const NtEntry *entry = input->entry;
    g_autoptr(NtValue) low = nt_stated_resolve(&entry->low_limit, self->server->node_id);
    g_autoptr(NtValue) high = nt_stated_resolve(&entry->high_limit, self->server->node_id);
    double least = low != NULL ? nt_value_get_number(low) : -INFINITY;
    double most = high != NULL ? nt_value_get_number(high) : INFINITY;
    double width = usual_maximum(entry->type, bits);

    input->low = fmax(least, most > 0 ? 0 : most - width);
    input->high = fmin(most, input->low + width);
}

static void hold(const Generic *self, Input *input)
{
    double value = nt_value_get_number(nt_sim_memory_get(self->server->memory, input->entry));
    double width = input->high - input->low;

    input->held = TRUE;
    input->stimulus.waveform = NT_WAVEFORM_CONSTANT;
    input->stimulus.level = width > 0 ? CLAMP((value - input->low) / width, 0, 1) : 0;
}

static void add_input(Generic *self, guint32 mapped)
{
    const NtEntry *entry =
        nt_dictionary_find(self->server->dictionary, NT_PDO_ENTRY_ADDRESS(mapped));

    if (entry == NULL || entry->access != NT_ACCESS_RO || !nt_data_type_is_number(entry->type) ||
        entry->object->index < NT_INDEX_MAKER_AREA || NT_PDO_ENTRY_BITS(mapped) == 0 ||
        find_input(self, entry) != NULL)
        return;

    Input input = {.entry = entry};
    input.stimulus = (NtStimulus){
        .waveform = nt_data_type_size(entry->type) == 1 ? NT_WAVEFORM_STEPS : NT_WAVEFORM_SINE,
        .level = 0.5,
        .amplitude = 0.4,
        .period_ms = FIRST_PERIOD_MS + self->inputs->len % PERIODS * PERIOD_STEP_MS,
    };
    choose_range(self, &input, NT_PDO_ENTRY_BITS(mapped));
    if (is_status(entry))
        hold(self, &input);
    g_array_append_val(self->inputs, input);
    self->sampled_ms = -1;
}

static void add_mapped_inputs(Generic *self, guint16 index)
{
    const NtSimMemory *memory = self->server->memory;
    NtSimPdoObject pdo;

    if (!nt_sim_pdo_classify(index, &pdo) || pdo.is_rpdo || !pdo.is_mapping)
        return;

    guint8 count = nt_sim_memory_get_int(memory, index, 0);
    for (guint sub = 1; sub <= count; sub++)
        add_input(self, nt_sim_memory_get_int(memory, index, sub));
}

/* Gives a device that maps no input something to poll. A value that the file states is kept. */
static void add_mappable_inputs(Generic *self)
{
    guint n_entries = 0;
    const NtEntry *entries = nt_dictionary_get_entries(self->server->dictionary, &n_entries);

    for (guint i = 0; i < n_entries && self->inputs->len < MAX_UNMAPPED_INPUTS; i++) {
        const NtEntry *entry = &entries[i];

        if (entry->mappable &&
            nt_value_get_number(nt_sim_memory_get(self->server->memory, entry)) == 0)
            add_input(self, NT_PDO_ENTRY(entry->address, 8 * nt_data_type_size(entry->type)));
    }
}

static void reset(gpointer data)
{
    Generic *self = data;

    for (guint i = 0; i < NT_PDO_MAX_COUNT; i++)
        add_mapped_inputs(self, NT_TPDO_MAPPING_INDEX + i);
    if (self->inputs->len == 0)
        add_mappable_inputs(self);
    self->sampled_ms = -1;
}

/* Returns whether the input will move on. */
static gboolean sample(const Generic *self, const Input *input, gint64 time_ms)
{
    NtAddress address = input->entry->address;

    if (input->held)
        return FALSE;

    double signal = nt_stimulus_value(&input->stimulus, time_ms);
    nt_sim_memory_set_real(self->server->memory, NT_ADDRESS_INDEX(address), NT_ADDRESS_SUB(address),
                           input->low + signal * (input->high - input->low));
    return input->stimulus.waveform != NT_WAVEFORM_CONSTANT;
}

static gint64 advance(gpointer data, gint64 uptime_ms)
{
    Generic *self = data;
    NtSimServer *server = self->server;
    gint64 sample_ms = uptime_ms - uptime_ms % SAMPLE_MS;

    nt_sim_emergency_set(server, &(NtSimError){.code = EMCY_CODE_GENERIC},
                         server->faults & 1U << FAULT_DEVICE);
    if (sample_ms != self->sampled_ms) {
        self->sampled_ms = sample_ms;
        self->moves = FALSE;
        for (guint i = 0; i < self->inputs->len; i++)
            self->moves |= sample(self, &g_array_index(self->inputs, Input, i), sample_ms);
    }
    return self->moves && server->state == NT_NMT_OPERATIONAL ? sample_ms + SAMPLE_MS : NT_NEVER;
}

static void written(gpointer data, const NtEntry *entry, const NtValue *previous)
{
    add_mapped_inputs(data, entry->object->index);
}

static void poked(gpointer data, const NtEntry *entry)
{
    Input *input = find_input(data, entry);

    if (input != NULL)
        hold(data, input);
    add_mapped_inputs(data, entry->object->index);
}

static gboolean get_input(gpointer data, guint position, NtSimInput *out)
{
    const Generic *self = data;
    if (position >= self->inputs->len)
        return FALSE;

    const Input *input = &g_array_index(self->inputs, Input, position);
    *out = (NtSimInput){
        .address = input->entry->address,
        .stimulus = input->stimulus,
        .low = input->low,
        .high = input->high,
        .quantity = NT_QUANTITY_RAW,
    };
    nt_text_sanitize_into(out->name, sizeof out->name, input->entry->name, -1);
    return TRUE;
}

static void set_input(gpointer data, guint position, const NtStimulus *stimulus)
{
    Generic *self = data;
    Input *input = &g_array_index(self->inputs, Input, position);

    input->stimulus = *stimulus;
    input->held = FALSE;
    self->sampled_ms = -1;
}

const NtSimBehaviour nt_sim_generic_behaviour = {
    .faults = faults,
    .n_faults = G_N_ELEMENTS(faults),
    .create = create,
    .destroy = destroy,
    .reset = reset,
    .advance = advance,
    .written = written,
    .poked = poked,
    .get_input = get_input,
    .set_input = set_input,
};
