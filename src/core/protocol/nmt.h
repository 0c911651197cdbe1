/* Network management: the states of a node and the commands that change them. */
#pragma once

#include "core/base/address.h"
#include "core/can/frame.h"

#define NT_NMT_ALL_NODES 0

/* Numbered as on the wire. */
typedef enum {
    NT_NMT_START = 0x01,
    NT_NMT_STOP = 0x02,
    NT_NMT_ENTER_PRE_OPERATIONAL = 0x80,
    NT_NMT_RESET_NODE = 0x81,
    NT_NMT_RESET_COMMUNICATION = 0x82,
} NtNmtCommand;

/* Numbered as in a heartbeat, so a zeroed state is not an unknown one. */
typedef enum {
    NT_NMT_BOOT_UP = 0x00,
    NT_NMT_STOPPED = 0x04,
    NT_NMT_OPERATIONAL = 0x05,
    NT_NMT_PRE_OPERATIONAL = 0x7F,
    NT_NMT_UNKNOWN = 0xFF,
} NtNmtState;

/* Tokens never change with the language: "boot-up", "stopped", "operational", "pre-operational",
 * "unknown"; and "start", "stop", "pre-op", "reset", "reset-comm". */
const char *nt_nmt_state_token(NtNmtState state);
const char *nt_nmt_command_token(NtNmtCommand command);
gboolean nt_nmt_command_parse(const char *token, NtNmtCommand *command, GError **error);

/* Translated, and capitalised as labels. */
const char *nt_nmt_state_describe(NtNmtState state);
const char *nt_nmt_command_describe(NtNmtCommand command);

/* The state that a node takes on obeying the command: NT_NMT_BOOT_UP for a reset. */
NtNmtState nt_nmt_command_get_result(NtNmtCommand command);

NtFrame nt_nmt_frame_new(guint8 node_id, NtNmtCommand command);
/* Fails for every frame that is not a valid NMT command. */
gboolean nt_nmt_decode(const NtFrame *frame, guint8 *node_id, NtNmtCommand *command);
