#include "core/protocol/lss.h"

#define NUMBER_SIZE 4

NtFrame nt_lss_frame_new(guint32 id, guint8 command, guint32 number)
{
    NtFrame frame = {.id = id, .length = NT_FRAME_MAX_LENGTH, .data = {command}};

    for (guint i = 0; i < NUMBER_SIZE; i++)
        frame.data[1 + i] = number >> 8 * i;
    return frame;
}

guint32 nt_lss_frame_get_number(const NtFrame *frame)
{
    guint32 number = 0;

    for (guint i = 0; i < NUMBER_SIZE && 1 + i < frame->length; i++)
        number |= (guint32)frame->data[1 + i] << 8 * i;
    return number;
}

guint8 nt_lss_request_length(guint8 command)
{
    if (command >= NT_LSS_CS_SELECT_FIRST && command < NT_LSS_CS_IDENTIFY_UNCONFIGURED)
        return 1 + NUMBER_SIZE;

    switch (command) {
    case NT_LSS_CS_SWITCH_GLOBAL:
    case NT_LSS_CS_NODE_ID:
        return 2;
    case NT_LSS_CS_BIT_TIMING:
    case NT_LSS_CS_ACTIVATE:
        return 3;
    case NT_LSS_CS_FASTSCAN:
        return NT_FRAME_MAX_LENGTH;
    default:
        return 1;
    }
}

guint32 nt_lss_bit_rate_at(guint index)
{
    static const guint32 rates[NT_LSS_N_BIT_RATES] = {
        1000000, 800000, 500000, 250000, 125000, 100000, 50000, 20000, 10000,
    };

    return index < NT_LSS_N_BIT_RATES ? rates[index] : 0;
}

gboolean nt_lss_bit_rate_find(guint32 bit_rate, guint8 *index)
{
    for (guint8 i = 0; i < NT_LSS_N_BIT_RATES; i++) {
        if (nt_lss_bit_rate_at(i) == bit_rate) {
            *index = i;
            return TRUE;
        }
    }
    return FALSE;
}
