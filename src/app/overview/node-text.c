#include "app/overview/node-text.h"

#include <glib/gi18n.h>

char *nt_node_dup_state_text(NtNode *node)
{
    NtNmtState state = nt_node_get_state(node);

    if (nt_node_is_lost(node))
        return g_strdup(nt_node_get_heartbeat_ms(node) != 0 ? _("Heartbeat lost") : _("Lost"));
    if (nt_node_has_shared_id(node))
        return g_strdup(_("Two devices, one ID"));
    if (!nt_node_was_heard(node))
        return g_strdup(_("Not heard yet"));
    if (state == NT_NMT_UNKNOWN)
        return g_strdup(_("State unknown"));
    if (nt_node_is_state_inferred(node))
        return g_strdup_printf(_("%s (inferred)"), nt_nmt_state_describe(state));
    return g_strdup(nt_nmt_state_describe(state));
}

char *nt_format_time_of_day(gint64 time_us)
{
    /* So early a time counts from the start of a recording, and has no time zone. */
    gboolean is_relative = time_us < 365 * G_TIME_SPAN_DAY;
    g_autoptr(GDateTime) time = is_relative
                                    ? g_date_time_new_from_unix_utc(time_us / G_USEC_PER_SEC)
                                    : g_date_time_new_from_unix_local(time_us / G_USEC_PER_SEC);
    if (time == NULL)
        return g_strdup("");

    return g_strdup_printf("%02d:%02d:%02d.%03d", g_date_time_get_hour(time),
                           g_date_time_get_minute(time), g_date_time_get_second(time),
                           (int)(time_us % G_USEC_PER_SEC / 1000));
}
