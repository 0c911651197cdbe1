#include "core/protocol/nmt.h"

#include "core/base/error.h"
#include "core/protocol/service.h"

#include <glib/gi18n-lib.h>

#define COMMAND_LENGTH 2

typedef struct {
    NtNmtState state;
    const char *token;
    const char *label;
} State;

typedef struct {
    NtNmtCommand command;
    NtNmtState result;
    const char *token;
    const char *label;
} Command;

static const State states[] = {
    {NT_NMT_UNKNOWN, "unknown", NC_("NMT state", "Unknown")},
    {NT_NMT_BOOT_UP, "boot-up", NC_("NMT state", "Booting")},
    {NT_NMT_STOPPED, "stopped", NC_("NMT state", "Stopped")},
    {NT_NMT_OPERATIONAL, "operational", NC_("NMT state", "Operational")},
    {NT_NMT_PRE_OPERATIONAL, "pre-operational", NC_("NMT state", "Pre-operational")},
};

static const Command commands[] = {
    {NT_NMT_START, NT_NMT_OPERATIONAL, "start", NC_("NMT command", "Start")},
    {NT_NMT_STOP, NT_NMT_STOPPED, "stop", NC_("NMT command", "Stop")},
    {NT_NMT_ENTER_PRE_OPERATIONAL, NT_NMT_PRE_OPERATIONAL, "pre-op",
     NC_("NMT command", "Enter pre-operational")},
    {NT_NMT_RESET_NODE, NT_NMT_BOOT_UP, "reset", NC_("NMT command", "Reset node")},
    {NT_NMT_RESET_COMMUNICATION, NT_NMT_BOOT_UP, "reset-comm",
     NC_("NMT command", "Reset communication")},
};

static const State *find_state(NtNmtState state)
{
    for (gsize i = 0; i < G_N_ELEMENTS(states); i++) {
        if (states[i].state == state)
            return &states[i];
    }
    return &states[0];
}

static const Command *find_command(guint number)
{
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
        if (commands[i].command == number)
            return &commands[i];
    }
    return NULL;
}

const char *nt_nmt_state_token(NtNmtState state)
{
    return find_state(state)->token;
}

const char *nt_nmt_state_describe(NtNmtState state)
{
    return g_dpgettext2(GETTEXT_PACKAGE, "NMT state", find_state(state)->label);
}

const char *nt_nmt_command_token(NtNmtCommand command)
{
    const Command *row = find_command(command);
    g_return_val_if_fail(row != NULL, NULL);
    return row->token;
}

const char *nt_nmt_command_describe(NtNmtCommand command)
{
    const Command *row = find_command(command);
    g_return_val_if_fail(row != NULL, NULL);
    return g_dpgettext2(GETTEXT_PACKAGE, "NMT command", row->label);
}

NtNmtState nt_nmt_command_get_result(NtNmtCommand command)
{
    const Command *row = find_command(command);
    g_return_val_if_fail(row != NULL, NT_NMT_UNKNOWN);
    return row->result;
}

gboolean nt_nmt_command_parse(const char *token, NtNmtCommand *command, GError **error)
{
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
        if (g_ascii_strcasecmp(token, commands[i].token) == 0) {
            *command = commands[i].command;
            return TRUE;
        }
    }
    g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX,
                _("“%s” is not an NMT command: write start, stop, pre-op, reset or reset-comm"),
                token);
    return FALSE;
}

NtFrame nt_nmt_frame_new(guint8 node_id, NtNmtCommand command)
{
    return (NtFrame){.id = NT_NMT_ID, .length = COMMAND_LENGTH, .data = {command, node_id}};
}

gboolean nt_nmt_decode(const NtFrame *frame, guint8 *node_id, NtNmtCommand *command)
{
    /* Some masters pad the command to eight bytes, and devices obey it. */
    if (nt_service_classify(frame).service != NT_SERVICE_NMT || frame->length < COMMAND_LENGTH ||
        find_command(frame->data[0]) == NULL || frame->data[1] > NT_NODE_ID_MAX)
        return FALSE;

    *command = frame->data[0];
    *node_id = frame->data[1];
    return TRUE;
}
