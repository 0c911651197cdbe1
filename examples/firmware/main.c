/* The function blocks in firmware: a voltage goes through a lookup table once a millisecond. The
 * two variables stand where a product has its ADC and output drivers. docs/blocks.md says how to
 * build it. */
#include "blocks/controller.h"

#define CORE_CLOCK_HZ 8000000

/* The SysTick timer of every Cortex-M. */
typedef struct {
    uint32_t control;
    uint32_t reload;
    uint32_t current;
} SysTick;

#define SYSTICK ((volatile SysTick *)0xE000E010)
#define SYSTICK_ENABLE (1U << 0)
#define SYSTICK_USE_CORE_CLOCK (1U << 2)
#define SYSTICK_HAS_WRAPPED (1U << 16)

volatile int32_t input_mv;
volatile int16_t output_percent;

static NtBlocks blocks;

/* 0 % up to 1 V, then a straight line to 100 % at 4.5 V. */
static void configure(NtBlocksConfig *config)
{
    NtTableConfig *table = &config->tables[0];

    config->input.filter = (NtFilterConfig){NT_FILTER_MOVING, 20};
    table->source = (NtSource){NT_SOURCE_INPUT, 1};
    for (int i = 0; i < NT_TABLE_POINTS; i++)
        table->x[i] = 1000 + 350 * i;
}

int main(void)
{
    nt_blocks_init(&blocks);
    configure(&blocks.config);

    SYSTICK->reload = CORE_CLOCK_HZ / 1000 - 1;
    SYSTICK->current = 0;
    SYSTICK->control = SYSTICK_ENABLE | SYSTICK_USE_CORE_CLOCK;

    for (;;) {
        while ((SYSTICK->control & SYSTICK_HAS_WRAPPED) == 0)
            continue;

        const NtTableState *table = &blocks.state.tables[0];

        blocks.inputs.pin.analog = input_mv;
        nt_blocks_step(&blocks);
        output_percent = table->status == NT_READING_VALID ? table->output : 0;
    }
}
