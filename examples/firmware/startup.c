/* All that a Cortex-M3 needs in place of a C library: the vector table, memory set-up, and the two
 * functions that a compiler may call for structs. */
#include <stddef.h>
#include <stdint.h>

/* From stm32f100.ld. A size is the address of its symbol. */
extern char data_image[], data_start[], data_size[], bss_start[], bss_size[], stack_top[];

int main(void);
void reset(void);
void *memcpy(void *to, const void *from, size_t size);
void *memset(void *to, int byte, size_t size);

void *memcpy(void *to, const void *from, size_t size)
{
    for (size_t i = 0; i < size; i++)
        ((char *)to)[i] = ((const char *)from)[i];
    return to;
}

void *memset(void *to, int byte, size_t size)
{
    for (size_t i = 0; i < size; i++)
        ((char *)to)[i] = (char)byte;
    return to;
}

static void halt(void)
{
    for (;;)
        continue;
}

void reset(void)
{
    memcpy(data_start, data_image, (uintptr_t)data_size);
    memset(bss_start, 0, (uintptr_t)bss_size);
    main();
    halt();
}

/* The stack pointer, then the handlers for reset, NMI and hard fault. */
__attribute__((section(".vectors"), used)) static const uintptr_t vectors[] = {
    (uintptr_t)stack_top,
    (uintptr_t)reset,
    (uintptr_t)halt,
    (uintptr_t)halt,
};
