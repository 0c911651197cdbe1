#include "app/model/tuner-channel.h"

#include "core/tuning/flow.h"

#define TRACE_POLL_MS 100
/* Enough for the cross-check, which only judges steady values. */
#define CHECK_POLL_MS 400

static void clear_channel(gpointer data)
{
    g_clear_object(&((NtTunerChannel *)data)->computed);
}

static void add_channels(GArray *channels, const NtLayout *layout, const GArray *addresses,
                         gboolean is_input)
{
    guint n_earlier = channels->len;

    for (guint i = 0; i < addresses->len; i++) {
        NtAddress address = g_array_index(addresses, NtAddress, i);
        NtTunerChannel channel = {
            .address = address,
            .block = nt_layout_find_block(layout, address),
            .is_input = is_input,
        };
        gboolean is_new = TRUE;

        for (guint j = 0; j < n_earlier; j++)
            is_new = is_new && g_array_index(channels, NtTunerChannel, j).address != address;
        if (is_new)
            g_array_append_val(channels, channel);
    }
}

GArray *nt_tuner_channels_new(const NtLayout *layout, const NtPreview *preview)
{
    GArray *channels = g_array_new(FALSE, FALSE, sizeof(NtTunerChannel));
    g_autoptr(GArray) inputs = nt_preview_list_inputs(preview, FALSE);
    g_autoptr(GArray) outputs = nt_preview_list_outputs(preview);

    g_array_set_clear_func(channels, clear_channel);
    add_channels(channels, layout, inputs, TRUE);
    add_channels(channels, layout, outputs, FALSE);
    return channels;
}

static NtSourceSet find_edited_blocks(const NtLayout *layout, NtConfig *config)
{
    g_autoptr(GArray) changes = nt_config_list_changes(config);
    NtSourceSet edited = 0;

    for (guint i = 0; i < changes->len; i++)
        edited |= nt_source_set_of(
            nt_layout_find_block(layout, g_array_index(changes, NtChange, i).address));
    return edited;
}

static NtSourceSet with_upstream(const NtBlocksConfig *blocks, NtSource block)
{
    return nt_source_set_of(block) | nt_flow_get_upstream(blocks, block);
}

/* An input has several outputs, of which its mode leaves one or two a meaning. */
static gboolean is_main_output(const NtTunerChannel *channel, const NtLayout *layout,
                               NtConfig *config)
{
    if (channel->block.kind != NT_SOURCE_INPUT)
        return channel->address == nt_layout_get_value_address(layout, channel->block);

    const NtInputLayout *input = nt_layout_get_input(layout, channel->block.number);
    NtValueSource values = nt_config_get_source(config);
    const NtInputPart outputs[] = {NT_INPUT_PROCESS_VALUE, NT_INPUT_STATE};

    for (gsize i = 0; i < G_N_ELEMENTS(outputs); i++)
        if (channel->address == input->parts[outputs[i]])
            return nt_layout_input_applies(layout, channel->block.number, outputs[i], &values);
    return FALSE;
}

void nt_tuner_channels_plan(GArray *channels, const NtLayout *layout, const NtPreview *preview,
                            NtConfig *config, NtSource focus, gboolean is_node)
{
    const NtBlocksConfig *blocks = &nt_preview_get_blocks(preview)->config;
    NtSourceSet edited = find_edited_blocks(layout, config);
    gboolean has_focus = focus.kind != NT_SOURCE_NONE;
    NtSourceSet in_focus = with_upstream(blocks, focus);
    NtSourceSet in_use = 0;

    for (guint i = 0; i < channels->len; i++) {
        const NtTunerChannel *channel = &g_array_index(channels, NtTunerChannel, i);
        if (!channel->is_input && nt_flow_is_active(blocks, channel->block))
            in_use |= with_upstream(blocks, channel->block);
    }

    for (guint i = 0; i < channels->len; i++) {
        NtTunerChannel *channel = &g_array_index(channels, NtTunerChannel, i);
        NtSourceSet own = nt_source_set_of(channel->block);
        gboolean is_the_input = channel->block.kind == NT_SOURCE_INPUT;
        gboolean affected = (with_upstream(blocks, channel->block) & edited) != 0;
        gboolean used = channel->is_input
                            ? is_the_input || (own & in_use) != 0
                            : (own & in_use) != 0 && is_main_output(channel, layout, config);

        if (!used)
            channel->traced = FALSE;
        else if (channel->is_input)
            /* A block that reads nothing yet is most likely about to read the input. */
            channel->traced = has_focus ? (own & in_focus) != 0 ||
                                              (is_the_input && !nt_flow_is_active(blocks, focus))
                                        : !is_node;
        else if (has_focus)
            channel->traced = nt_source_equal(channel->block, focus);
        else
            channel->traced = is_node ? affected : !is_the_input;

        gboolean differs = channel->is_input ? is_the_input && nt_preview_get_fidelity(preview) ==
                                                                   NT_FIDELITY_FILTERED
                                             : affected;
        channel->previewed = channel->traced && (!is_node || differs);
        channel->wanted_poll_ms = !used                                  ? 0
                                  : channel->traced || channel->is_input ? TRACE_POLL_MS
                                                                         : CHECK_POLL_MS;
    }
}
