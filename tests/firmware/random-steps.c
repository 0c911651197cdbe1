/* Steps the blocks through random settings and inputs, and prints a hash of all outputs after each
 * round. Built for the host and for a Cortex-M3, which must print the same. */
#include "../blocks/random-blocks.h"

#define ROUNDS 400
#define STEPS_PER_ROUND 500

#if __STDC_HOSTED__
#include <stdio.h>

static void print(const char *text)
{
    fputs(text, stdout);
}

static void finish(void)
{
    fflush(stdout);
}
#else
/* ARM semihosting. */
#define SYS_WRITE0 0x04
#define SYS_EXIT 0x18
#define APPLICATION_EXIT 0x20026

static void call_host(uintptr_t operation, uintptr_t argument)
{
    __asm__ volatile("mov r0, %0; mov r1, %1; bkpt 0xAB"
                     :
                     : "r"(operation), "r"(argument)
                     : "r0", "r1", "memory");
}

static void print(const char *text)
{
    call_host(SYS_WRITE0, (uintptr_t)text);
}

static void finish(void)
{
    call_host(SYS_EXIT, APPLICATION_EXIT);
}
#endif

static void print_number(uint32_t number, const char *after)
{
    char digits[11] = {0};
    int start = 10;

    do {
        digits[--start] = (char)('0' + number % 10);
        number /= 10;
    } while (number > 0);
    print(digits + start);
    print(after);
}

int main(void)
{
    static NtBlocks blocks;
    uint32_t seed = 31701;
    uint32_t hash = 0;
    uint32_t steps = 0;

    nt_blocks_init(&blocks);
    for (int round = 0; round < ROUNDS; round++) {
        for (int i = 0; i < STEPS_PER_ROUND; i++, steps++) {
            nt_test_move_inputs(&seed, &blocks.inputs);
            nt_blocks_step(&blocks);
            hash = nt_test_hash_outputs(hash, &blocks);
            hash = nt_test_hash_io(hash, &seed);
        }
        print_number(steps, " ");
        print_number(hash, "\n");
        nt_test_randomize_config(&seed, &blocks.config);
    }
    finish();
    return 0;
}
