/* The cost of a sample, and memory over eight hours of a full bus on a fake clock. */
#include "core/signal/history.h"

#include <stdio.h>
#include <sys/resource.h>
#include <time.h>

#define MIB (1024.0 * 1024.0)

/* A full bus at 1 Mbit/s, every frame a PDO with four values. */
#define FRAMES_PER_SECOND 9000
#define VALUES_PER_FRAME 4
#define N_PDOS 127
#define N_SIGNALS (N_PDOS * VALUES_PER_FRAME)

typedef struct {
    NtHistoryPool *pool;
    NtHistory *histories[N_SIGNALS];
    gint64 frames;
    guint32 noise;
} Bus;

static double get_cpu_seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

static double get_peak_mib(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return usage.ru_maxrss / 1024.0;
}

/* Returns nanoseconds a sample. */
static double run_until(Bus *bus, gint64 seconds)
{
    double start = get_cpu_seconds();
    gint64 first = bus->frames;
    for (; bus->frames < seconds * FRAMES_PER_SECOND; bus->frames++) {
        gint64 time_us = bus->frames * G_USEC_PER_SEC / FRAMES_PER_SECOND;
        NtHistory **histories = &bus->histories[bus->frames % N_PDOS * VALUES_PER_FRAME];
        for (int i = 0; i < VALUES_PER_FRAME; i++) {
            bus->noise = bus->noise * 1664525 + 1013904223;
            nt_history_append(histories[i], time_us, bus->noise >> 20);
        }
    }
    return (get_cpu_seconds() - start) * 1e9 / (double)(bus->frames - first) / VALUES_PER_FRAME;
}

int main(void)
{
    Bus bus = {.pool = nt_history_pool_new(NT_HISTORY_DEFAULT_CAP)};
    for (int i = 0; i < N_SIGNALS; i++)
        bus.histories[i] = nt_history_new(bus.pool);

    printf("append to %d histories in fresh memory, with page faults\t%.1f ns\t-\n", N_SIGNALS,
           run_until(&bus, 300));
    run_until(&bus, 3600);
    printf("peak memory of the process, 1 h of a full bus\t%.0f MiB\tlevel at the %.0f MiB cap\n",
           get_peak_mib(), NT_HISTORY_DEFAULT_CAP / MIB);
    double thinning_ns = run_until(&bus, 8 * 3600);
    printf("peak memory of the process, 8 h of a full bus\t%.0f MiB\tlevel at the %.0f MiB cap\n",
           get_peak_mib(), NT_HISTORY_DEFAULT_CAP / MIB);
    printf("append at the cap, with thinning\t%.1f ns\tabout 10 ns\n", thinning_ns);

    for (int i = 0; i < N_SIGNALS; i++)
        nt_history_free(bus.histories[i]);
    nt_history_pool_unref(bus.pool);
    return 0;
}
