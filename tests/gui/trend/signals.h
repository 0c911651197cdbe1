/* Made-up signals for the trend's tests. */
#pragma once

#include "core/signal/signal.h"

#define SECOND G_TIME_SPAN_SECOND
#define MILLISECOND G_TIME_SPAN_MILLISECOND

/* Has three decimals if it has a unit. */
static inline NtSignal *make_signal_with_cap(gsize cap_bytes, guint8 node_id, guint8 sub,
                                             const char *label, const char *unit)
{
    g_autoptr(NtHistoryPool) pool = nt_history_pool_new(cap_bytes);
    NtSignal *signal = nt_signal_new(pool, node_id, NT_ADDRESS(0x7100, sub), NT_SIGNAL_ORIGIN_PDO);
    nt_signal_set_label(signal, label);
    if (unit != NULL)
        nt_signal_set_quantity(signal, &(NtQuantity){0.001, 0, 3, g_intern_string(unit), FALSE});
    return signal;
}

static inline NtSignal *make_signal(guint8 node_id, guint8 sub, const char *label, const char *unit)
{
    return make_signal_with_cap(NT_HISTORY_DEFAULT_CAP, node_id, sub, label, unit);
}

static inline void feed(NtSignal *signal, gint64 time_us, double raw)
{
    nt_history_append(nt_signal_get_history(signal), time_us, raw);
}
