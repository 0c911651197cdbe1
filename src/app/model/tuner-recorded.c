/* The tuner on a recording: its preview stands at the position, and a what-if covers the whole. */
#include "app/model/tuner-private.h"

#include <glib/gi18n.h>

/* How long the blocks run after a jump back or an edit, so that their filters settle. */
#define SETTLE_MS 1000

void nt_tuner_follow_recording(NtTuner *self, gboolean is_edited)
{
    gint64 now_us = nt_tuner_get_now_us(self);
    gint64 elapsed_ms = (now_us - self->time_us) / 1000;

    if (!is_edited && now_us == self->time_us)
        return;
    for (guint i = 0; i < self->channels->len; i++) {
        const NtTunerChannel *channel = &g_array_index(self->channels, NtTunerChannel, i);
        NtSignal *signal = nt_node_find_signal(self->node, channel->address);
        NtSample sample;

        if (!channel->is_input)
            continue;
        if (signal != NULL && nt_history_get_at(nt_signal_get_history(signal), now_us, &sample) &&
            nt_preview_set_input(self->preview, channel->address, sample.value, NULL))
            self->unsampled &= ~nt_source_set_of(channel->block);
        else
            nt_tuner_forget_sample(self, channel);
    }
    nt_preview_run(self->preview, elapsed_ms > 0 ? MIN(elapsed_ms, MAX_CATCH_UP_MS) : SETTLE_MS);
    self->time_us = now_us;
}

static NtSignal *find_recorded(NtTuner *self, NtAddress address)
{
    NtSignal *signal = nt_node_find_signal(self->node, address);
    return signal != NULL && nt_history_get_count(nt_signal_get_history(signal)) > 0 ? signal
                                                                                     : NULL;
}

/* An output that was not recorded is computed, edited or not. */
static gboolean is_computed(NtTuner *self, const NtTunerChannel *channel)
{
    return channel->traced && !channel->is_input &&
           (channel->previewed || find_recorded(self, channel->address) == NULL);
}

NtTunerTrace nt_tuner_find_recorded_trace(NtTuner *self, const NtTunerChannel *channel)
{
    NtSignal *recorded = find_recorded(self, channel->address);
    NtSignal *computed = self->what_if != NULL && is_computed(self, channel)
                             ? nt_what_if_find_signal(self->what_if, channel->address)
                             : NULL;

    return recorded != NULL ? (NtTunerTrace){recorded, computed} : (NtTunerTrace){computed, NULL};
}

void nt_tuner_update_what_if(NtTuner *self)
{
    NtValueSource values = nt_config_get_source(self->config);
    g_autoptr(GArray) wanted = g_array_new(FALSE, FALSE, sizeof(NtAddress));

    for (guint i = 0; self->timer != 0 && i < self->channels->len; i++) {
        NtTunerChannel *channel = &g_array_index(self->channels, NtTunerChannel, i);
        gboolean is_wanted = is_computed(self, channel);

        if (is_wanted)
            g_array_append_val(wanted, channel->address);
        if (is_wanted && !channel->is_in_what_if)
            self->is_what_if_current = FALSE;
        channel->is_in_what_if = is_wanted;
    }
    if (wanted->len == 0 || self->is_what_if_current)
        return;

    if (self->what_if == NULL) {
        self->what_if = nt_what_if_new(self->layout, self->node);
        g_signal_connect_object(self->what_if, "changed", G_CALLBACK(nt_tuner_announce), self,
                                G_CONNECT_SWAPPED);
    }
    self->is_what_if_current = TRUE;
    nt_what_if_update(self->what_if, &values, wanted);
}

char *nt_tuner_describe_what_if(NtTuner *self)
{
    const char *problem = self->what_if != NULL && self->is_what_if_current
                              ? nt_what_if_get_notice(self->what_if)
                              : NULL;

    if (problem != NULL || !self->is_file)
        return g_strdup(problem);
    return g_strdup_printf(_("This file runs on the recorded inputs of node %u."),
                           nt_node_get_id(self->node));
}
