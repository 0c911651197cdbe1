/* What simulated devices cost, on a virtual clock. */
#include "sim/network.h"

#include <stdio.h>
#include <time.h>

/* Returns the share of a core, in per cent, that the running devices would take in real time. */
static double measure(guint n_devices, guint seconds)
{
    g_autoptr(GString) name = g_string_new(NT_SIM_BUS_PREFIX "ax031701@1");
    NtFrame frames[256];

    for (guint node_id = 2; node_id <= n_devices; node_id++)
        g_string_append_printf(name, ",ax031701@%u", node_id);

    g_autoptr(NtSimNetwork) network = nt_sim_network_new(name->str, NULL);
    g_autoptr(NtBus) bus = nt_sim_network_open_bus(network, NT_CLOCK_VIRTUAL);
    gint64 end_us = nt_bus_now(bus) + seconds * G_TIME_SPAN_SECOND;
    clock_t start = clock();

    nt_sim_network_start_all(network);
    while (nt_bus_now(bus) < end_us)
        nt_bus_receive(bus, frames, G_N_ELEMENTS(frames), end_us);
    return 100.0 * (double)(clock() - start) / CLOCKS_PER_SEC / seconds;
}

int main(void)
{
    printf("one running ax031701\t%.3f %% of a core\tunder 0.1 %%\n", measure(1, 1800));
    printf("100 running ax031701 on one bus\t%.1f %% of a core\t-\n", measure(100, 20));
    return 0;
}
