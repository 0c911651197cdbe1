/* What receiving ten saturated buses over socketcand costs the receiving thread. */
#include "core/can/socketcand.h"

#include <stdio.h>
#include <time.h>

#define FRAMES_PER_MS 90
#define DURATION_MS 3000
#define TOTAL (FRAMES_PER_MS * DURATION_MS)

static gint received_all;

static gpointer serve(gpointer server)
{
    NtFrame frames[FRAMES_PER_MS];
    gint64 due_us = 0;
    guint sent = 0;

    while (!g_atomic_int_get(&received_all)) {
        gint64 now_us = nt_bus_now(server);

        if (nt_socketcand_server_count_clients(server) == 0 || sent == TOTAL) {
            due_us = now_us + G_TIME_SPAN_MILLISECOND;
        } else if (now_us >= due_us) {
            for (guint i = 0; i < FRAMES_PER_MS; i++, sent++)
                nt_bus_send(server, &(NtFrame){.id = 0x181 + i, .length = 8}, NULL);
            due_us += G_TIME_SPAN_MILLISECOND;
        }
        nt_bus_receive(server, frames, G_N_ELEMENTS(frames), due_us);
    }
    return NULL;
}

static double thread_seconds(void)
{
    struct timespec used;

    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
    return used.tv_sec + used.tv_nsec / 1e9;
}

int main(void)
{
    g_autoptr(NtBus) server = nt_socketcand_server_open(0, NULL);
    GThread *thread = g_thread_new("server", serve, server);
    g_autoptr(NtBus) client = nt_bus_open(nt_bus_get_name(server), NULL, NULL);
    NtFrame frames[256];
    gsize count = 0;

    double start = thread_seconds();
    while (count < TOTAL && nt_bus_get_status(client).state == NT_BUS_ACTIVE)
        count += nt_bus_receive(client, frames, G_N_ELEMENTS(frames), NT_NEVER);
    double share = (thread_seconds() - start) / (DURATION_MS / 1000.0);

    g_atomic_int_set(&received_all, TRUE);
    g_thread_join(thread);
    printf("socketcand client at 90,000 frames/s\t%.1f %% of a core, %zu lost\tnone lost\n",
           share * 100, TOTAL - count);
    return count == TOTAL ? 0 : 1;
}
