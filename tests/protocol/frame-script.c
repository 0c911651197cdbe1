#include "protocol/frame-script.h"

#include "support/test.h"

#define EXTENDED_DIGITS 8

NtFrame nt_script_frame(const char *text, gint64 time_us)
{
    char *at = NULL;
    NtFrame frame = {.time_us = time_us, .id = g_ascii_strtoull(text, &at, 16)};

    ck_assert_msg(*at == '#', "“%s” is not a frame", text);
    if (at++ - text == EXTENDED_DIGITS)
        frame.flags |= NT_FRAME_EXTENDED;
    if (*at == 'R') {
        frame.flags |= NT_FRAME_REMOTE;
        frame.length = at[1] != '\0' ? g_ascii_digit_value(at[1]) : 0;
        return frame;
    }
    while (*at != '\0') {
        ck_assert_msg(frame.length < NT_FRAME_MAX_LENGTH, "“%s” is too long", text);
        frame.data[frame.length++] = g_ascii_xdigit_value(at[0]) << 4 | g_ascii_xdigit_value(at[1]);
        at += at[2] == ' ' ? 3 : 2;
    }
    return frame;
}

const char *nt_script_hex(const guint8 *data, gsize size)
{
    g_autoptr(GString) text = g_string_new(NULL);

    for (gsize i = 0; i < size; i++)
        g_string_append_printf(text, "%02X", data[i]);
    return g_intern_string(text->str);
}

const char *nt_script_format(const NtFrame *frame)
{
    g_autoptr(GString) text = g_string_new(NULL);

    g_string_printf(text, "%0*X#", frame->flags & NT_FRAME_EXTENDED ? EXTENDED_DIGITS : 3,
                    frame->id);
    if (frame->flags & NT_FRAME_REMOTE)
        g_string_append_printf(text, "R%u", frame->length);
    else
        g_string_append(text, nt_script_hex(frame->data, frame->length));
    return g_intern_string(text->str);
}

static void append_frame(const NtFrame *frame, gpointer frames)
{
    g_array_append_vals(frames, frame, 1);
}

NtFrameSink nt_script_sink(GArray *frames)
{
    return (NtFrameSink){append_frame, frames};
}
