/* A node's status in words, for the sidebar and the overview alike. */
#pragma once

#include "core/monitor/node.h"

/* "Operational", "Operational (inferred)", "Heartbeat lost"… */
char *nt_node_dup_state_text(NtNode *node);

/* The local time of day, to the millisecond. */
char *nt_format_time_of_day(gint64 time_us);
