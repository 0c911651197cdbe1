#include "core/tuning/ports.h"

#include <math.h>
#include <stdlib.h>

static void add(NtPorts *self, NtAddress address, NtSource block, NtPortKind kind)
{
    if (address != 0)
        self->ports[self->count++] = (NtPort){address, block, kind};
}

static int compare_ports(const void *a, const void *b)
{
    NtAddress left = ((const NtPort *)a)->address;
    NtAddress right = ((const NtPort *)b)->address;

    return (left > right) - (left < right);
}

static guint hash(NtAddress address)
{
    return (guint32)(address * 0x9E3779B1U) >> (32 - NT_PORT_SLOT_BITS);
}

/* The slot that holds the address, or else the free one where it belongs. */
static guint find_slot(const NtPorts *self, NtAddress address)
{
    guint slot = hash(address);

    while (self->slots[slot] != 0 && self->ports[self->slots[slot] - 1].address != address)
        slot = (slot + 1) % G_N_ELEMENTS(self->slots);
    return slot;
}

void nt_ports_init(NtPorts *self, const NtLayout *layout)
{
    const NtInputLayout *input = nt_layout_get_input(layout, 1);
    NtSource first_input = {NT_SOURCE_INPUT, 1};
    gboolean universal = input != NULL && input->universal;

    *self = (NtPorts){0};
    if (universal || nt_layout_count(layout, NT_SOURCE_TABLE) > 0)
        add(self, nt_layout_get_value_address(layout, first_input), first_input, NT_PORT_VALUE);
    if (universal) {
        add(self, input->parts[NT_INPUT_PROCESS_VALUE], first_input, NT_PORT_PROCESS_VALUE);
        add(self, input->parts[NT_INPUT_STATE], first_input, NT_PORT_STATE);
    }

    for (guint kind = 0; kind < NT_SOURCE_KINDS; kind++) {
        if (kind == NT_SOURCE_INPUT || kind == NT_SOURCE_CONSTANT)
            continue;
        for (guint number = 1; number <= nt_layout_count(layout, kind); number++) {
            NtSource block = {kind, number};

            add(self, nt_layout_get_value_address(layout, block), block, NT_PORT_VALUE);
            if (kind == NT_SOURCE_LOGIC) {
                add(self, nt_layout_get_logic(layout, number)->selected_table, block,
                    NT_PORT_SELECTED_TABLE);
            }
        }
    }
    qsort(self->ports, self->count, sizeof(NtPort), compare_ports);
    for (guint i = 0; i < self->count; i++)
        self->slots[find_slot(self, self->ports[i].address)] = i + 1;
}

const NtPort *nt_ports_find(const NtPorts *self, NtAddress address)
{
    guint position = self->slots[find_slot(self, address)];

    return position != 0 ? &self->ports[position - 1] : NULL;
}

gboolean nt_port_is_input(const NtPort *port)
{
    return port->kind == NT_PORT_VALUE && port->block.kind != NT_SOURCE_TABLE &&
           port->block.kind != NT_SOURCE_LOGIC;
}

gboolean nt_port_read(const NtPort *port, const NtBlocks *blocks, double *raw)
{
    NtReading reading = nt_blocks_read(blocks, port->block);

    switch (port->kind) {
    case NT_PORT_PROCESS_VALUE:
        *raw = blocks->state.input.process_value;
        break;
    case NT_PORT_STATE:
        *raw = blocks->state.input.on;
        break;
    case NT_PORT_SELECTED_TABLE:
        /* A table is selected even if it has nothing to give. */
        *raw = blocks->state.logic[port->block.number - 1].table;
        return blocks->config.logic[port->block.number - 1].enabled;
    default:
        *raw = reading.value;
    }
    return reading.status != NT_READING_ABSENT;
}

void nt_port_write(const NtPort *port, NtBlocks *blocks, double raw)
{
    NtBlocksInputs *inputs = &blocks->inputs;

    switch (port->block.kind) {
    case NT_SOURCE_INPUT:
        inputs->follow = true;
        inputs->field_value = (gint32)lround(CLAMP(raw, G_MININT16, G_MAXUINT16));
        break;
    case NT_SOURCE_RECEIVED:
        inputs->received[port->block.number - 1] =
            (gint16)lround(CLAMP(raw, G_MININT16, G_MAXINT16));
        break;
    case NT_SOURCE_SUPPLY:
        inputs->supply_v = (float)raw;
        break;
    case NT_SOURCE_TEMPERATURE:
        inputs->temperature_c = (float)raw;
        break;
    default:
        g_return_if_reached();
    }
}
