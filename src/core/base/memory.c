#include "core/base/memory.h"

#include <sys/mman.h>
#include <unistd.h>

void nt_memory_prefault(gpointer memory, gsize size)
{
#ifdef MADV_POPULATE_WRITE
    gsize page_size = sysconf(_SC_PAGESIZE);
    gsize n_before = (page_size - GPOINTER_TO_SIZE(memory) % page_size) % page_size;

    /* An older kernel refuses, which changes nothing. */
    if (size > n_before)
        madvise((char *)memory + n_before, (size - n_before) / page_size * page_size,
                MADV_POPULATE_WRITE);
#endif
}
