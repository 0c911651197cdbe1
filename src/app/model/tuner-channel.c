#include "app/model/tuner-channel.h"

#include "core/tuning/flow.h"

#define TRACE_POLL_MS 100
/* Enough for the cross-check, which only judges steady values. */
#define CHECK_POLL_MS 400
/* For the inputs beside the one in focus, which are only read as numbers. */
#define GLANCE_POLL_MS 700
/* More would crowd the trend of a file, where all get the same test signal. */
#define MAX_UNFOCUSED_TRACES 4

static void clear_channel(gpointer data)
{
    g_clear_object(&((NtTunerChannel *)data)->computed);
}

static void add_channels(GArray *channels, const NtLayout *layout, const GArray *addresses,
                         gboolean is_input)
{
    for (guint i = 0; i < addresses->len; i++) {
        NtAddress address = g_array_index(addresses, NtAddress, i);
        NtTunerChannel channel = {
            .address = address,
            .block = nt_layout_find_block(layout, address),
            .is_input = is_input,
        };
        gboolean is_new = address != 0;

        for (guint j = 0; j < channels->len; j++)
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

    /* An editor shows these even where the preview cannot compute them. */
    for (guint number = 1; number <= nt_layout_count(layout, NT_SOURCE_INPUT); number++) {
        const NtAddress *parts = nt_layout_get_input(layout, number)->parts;
        g_array_append_val(outputs, parts[NT_INPUT_PROCESS_VALUE]);
        g_array_append_val(outputs, parts[NT_INPUT_STATUS]);
    }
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

static gboolean is_input_edited(const NtInputLayout *input, NtConfig *config)
{
    for (guint part = 0; part < NT_INPUT_N_PARTS; part++)
        if (input->parts[part] != 0 && nt_config_is_edited(config, input->parts[part]))
            return TRUE;
    return FALSE;
}

/* An input that is not universal stands alone: a field value, a process value and a status. */
static void plan_standard(NtTunerChannel *channel, const NtLayout *layout, NtConfig *config,
                          NtSource focus, gboolean is_node)
{
    const NtInputLayout *input = nt_layout_get_input(layout, channel->block.number);
    NtValueSource values = nt_config_get_source(config);
    NtInputPart main_part =
        input->parts[NT_INPUT_PROCESS_VALUE] != 0 ? NT_INPUT_PROCESS_VALUE : NT_INPUT_FIELD_VALUE;
    gboolean is_main = channel->address == input->parts[main_part];
    gboolean is_on = nt_layout_input_applies(layout, channel->block.number, main_part, &values);
    gboolean edited = is_input_edited(input, config);
    gboolean in_focus = nt_source_equal(channel->block, focus);
    gboolean wanted = in_focus;

    if (focus.kind == NT_SOURCE_NONE)
        wanted = is_node ? edited : channel->block.number <= MAX_UNFOCUSED_TRACES;

    channel->traced = is_on && wanted && (is_main || (in_focus && channel->is_input));
    channel->previewed = channel->traced && (!is_node || (edited && !channel->is_input));
    if (is_on && wanted)
        channel->wanted_poll_ms = is_main || channel->is_input ? TRACE_POLL_MS : CHECK_POLL_MS;
    else if (is_on && focus.kind == NT_SOURCE_INPUT && (is_main || !channel->is_input))
        channel->wanted_poll_ms = GLANCE_POLL_MS;
    else
        channel->wanted_poll_ms = 0;
}

/* While tables read the first input, its field value goes with them. */
static gboolean stands_alone(const NtTunerChannel *channel, const NtLayout *layout, NtSource focus)
{
    if (channel->block.kind != NT_SOURCE_INPUT ||
        nt_layout_get_input(layout, channel->block.number)->universal)
        return FALSE;
    return !channel->is_input || channel->block.number > 1 || focus.kind == NT_SOURCE_INPUT ||
           nt_layout_count(layout, NT_SOURCE_TABLE) == 0;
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
        if (stands_alone(channel, layout, focus)) {
            plan_standard(channel, layout, config, focus, is_node);
            continue;
        }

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
