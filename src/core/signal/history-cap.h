/* For those who choose how much memory the histories of a pool may take. */
#pragma once

#include "core/signal/history.h"

/* A pool that already holds more is thinned when its histories next grow. */
void nt_history_pool_set_cap(NtHistoryPool *pool, gsize cap_bytes);
