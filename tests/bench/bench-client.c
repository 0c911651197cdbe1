/* What NtClient itself costs on an in-process bus, before any decoding. */
#include "client/client-peer.h"

#include <stdio.h>
#include <time.h>

#define MEASURE_MS 3000
#define N_IDENTITY_READS 5

static gboolean set_flag(gpointer flag)
{
    *(gboolean *)flag = TRUE;
    return G_SOURCE_REMOVE;
}

/* The share includes the simulated wire. */
static void measure_load(const char *what, guint per_ms, const char *target)
{
    NtBus *bus = nt_local_bus_new("bench", per_ms > 0 ? per_ms * 135000 : 125000, NT_CLOCK_REAL);
    if (per_ms > 0)
        nt_peer_attach_flood(bus, 0x181, per_ms, G_MAXINT, NULL);
    g_autoptr(NtListener) listener = nt_listener_new(bus, FALSE);
    gboolean done = FALSE;
    clock_t began = clock();

    g_timeout_add(MEASURE_MS, set_flag, &done);
    while (!done)
        g_main_context_iteration(NULL, TRUE);

    double cpu_ms = 1000.0 * (double)(clock() - began) / CLOCKS_PER_SEC;
    printf("%s\t%.2f %% of a core\t%s\n", what, 100 * cpu_ms / MEASURE_MS, target);
}

typedef struct {
    NtSdoRequest request;
    guint *n_busy;
} Visit;

static void visit_on(GObject *client, GAsyncResult *result, gpointer data)
{
    Visit *visit = data;
    g_autoptr(GBytes) value = nt_client_read_finish(NT_CLIENT(client), result, NULL);
    guint8 sub = NT_ADDRESS_SUB(visit->request.address);

    if (value == NULL || sub == N_IDENTITY_READS) {
        --*visit->n_busy;
        return;
    }
    visit->request.address = NT_ADDRESS(0x1018, sub + 1);
    nt_client_read_async(NT_CLIENT(client), &visit->request, NULL, visit_on, visit);
}

static void measure_probes(void)
{
    const guint8 present[] = {2, 3, 16, 64, 127};
    NtBus *bus = nt_local_bus_new("bench", 125000, NT_CLOCK_REAL);
    for (gsize i = 0; i < G_N_ELEMENTS(present); i++)
        nt_peer_attach_node(bus, present[i], NT_MS);
    g_autoptr(NtListener) listener = nt_listener_new(bus, FALSE);
    Visit visits[NT_NODE_ID_MAX];
    guint n_busy = NT_NODE_ID_MAX;
    gint64 began_us = g_get_monotonic_time();

    for (guint8 i = 0; i < NT_NODE_ID_MAX; i++) {
        visits[i] = (Visit){
            {.node_id = i + 1, .address = 0x100000, .timeout_ms = 200, .flags = NT_SDO_PROBE},
            &n_busy,
        };
        nt_client_read_async(listener->client, &visits[i].request, NULL, visit_on, &visits[i]);
    }
    while (n_busy > 0)
        g_main_context_iteration(NULL, TRUE);

    printf("Client: 127 probes of 200 ms and five identities at 125 kbit/s\t%.3f s\t0.5 s\n",
           (double)(g_get_monotonic_time() - began_us) / G_USEC_PER_SEC);
}

int main(void)
{
    measure_probes();
    measure_load("Client: idle", 0, "1 %");
    measure_load("Client: receiving 9,000 frames/s", 9, "5 %");
    return 0;
}
