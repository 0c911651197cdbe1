/* The readers here run on a message that is known to end in '>', which stops every one of them. */
#include "core/can/socketcand-message.h"

#include <linux/can.h>
#include <string.h>

#define STANDARD_ID_DIGITS 3
#define EXTENDED_ID_DIGITS 8
#define MAX_SECONDS_DIGITS 12
#define MICROSECONDS_DIGITS 6
#define FRAME_TEXT_SIZE 80

static inline int hex_value(char c)
{
    guint digit = (guchar)c - '0';
    guint letter = ((guchar)c | ('a' - 'A')) - 'a';

    if (digit < 10)
        return (int)digit;
    return letter < 6 ? (int)letter + 10 : -1;
}

static inline gboolean is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline const char *skip_spaces(const char *at)
{
    while (*at == ' ')
        at++;
    return at;
}

static inline gboolean ends_word(char c)
{
    return c == ' ' || c == '>';
}

/* Each of these returns where the next word starts, or NULL. */

static const char *take_word(const char *at, const char *word)
{
    for (; *word != '\0'; word++, at++) {
        if (*at != *word)
            return NULL;
    }
    return ends_word(*at) ? skip_spaces(at) : NULL;
}

static const char *take_hex(const char *at, guint32 max, guint32 *number)
{
    int digits = 0;

    for (*number = 0; digits < EXTENDED_ID_DIGITS && hex_value(*at) >= 0; digits++)
        *number = *number << 4 | hex_value(*at++);
    return digits > 0 && *number <= max && ends_word(*at) ? skip_spaces(at) : NULL;
}

static const char *take_id(const char *at, NtFrame *frame)
{
    const char *next = take_hex(at, CAN_EFF_MASK, &frame->id);
    int digits = 0;

    while (hex_value(at[digits]) >= 0)
        digits++;
    /* python-can does not pad a 29-bit identifier to eight digits. */
    if (digits == EXTENDED_ID_DIGITS || frame->id > CAN_SFF_MASK)
        frame->flags = NT_FRAME_EXTENDED;
    return next;
}

static const char *take_time(const char *at, gint64 *time_us)
{
    gint64 number = 0;
    int digits = 0;

    for (; digits < MAX_SECONDS_DIGITS && is_digit(*at); digits++)
        number = number * 10 + (*at++ - '0');
    if (digits == 0 || *at++ != '.')
        return NULL;

    for (int i = 0; i < MICROSECONDS_DIGITS; i++)
        number = number * 10 + (is_digit(*at) ? *at++ - '0' : 0);
    while (is_digit(*at))
        at++;
    *time_us = number;
    return ends_word(*at) ? skip_spaces(at) : NULL;
}

static gboolean read_frame(const char *at, NtFrame *frame)
{
    at = take_id(at, frame);
    at = at != NULL ? take_time(at, &frame->time_us) : NULL;
    if (at == NULL)
        return FALSE;

    for (; *at != '>'; at = skip_spaces(at + 2)) {
        int high = hex_value(at[0]);
        int low = hex_value(at[1]);

        if (high < 0 || low < 0)
            return FALSE;
        if (frame->length < NT_FRAME_MAX_LENGTH)
            frame->data[frame->length++] = high << 4 | low;
        else
            frame->flags |= NT_FRAME_FD;
    }
    return TRUE;
}

static gboolean read_error_frame(const char *at, NtFrame *frame)
{
    frame->flags = NT_FRAME_ERROR;
    frame->length = NT_FRAME_MAX_LENGTH;
    at = take_hex(at, CAN_ERR_MASK, &frame->id);
    return at != NULL && take_time(at, &frame->time_us) != NULL;
}

static gboolean read_send(const char *at, NtFrame *frame)
{
    guint32 number = 0;

    at = take_id(at, frame);
    at = at != NULL ? take_hex(at, NT_FRAME_MAX_LENGTH, &number) : NULL;
    frame->length = number;
    for (guint i = 0; at != NULL && i < frame->length; i++) {
        at = take_hex(at, G_MAXUINT8, &number);
        frame->data[i] = number;
    }
    return at != NULL && *at == '>';
}

static NtSocketcandVerb read_body(const char *at, NtFrame *frame)
{
    static const char *const plain_verbs[] = {
        [NT_SOCKETCAND_HI] = "hi",     [NT_SOCKETCAND_OK] = "ok",
        [NT_SOCKETCAND_OPEN] = "open", [NT_SOCKETCAND_RAWMODE] = "rawmode",
        [NT_SOCKETCAND_ECHO] = "echo",
    };

    const char *rest = take_word(at, "frame");
    if (rest != NULL)
        return read_frame(rest, frame) ? NT_SOCKETCAND_FRAME : NT_SOCKETCAND_UNKNOWN;
    rest = take_word(at, "send");
    if (rest != NULL)
        return read_send(rest, frame) ? NT_SOCKETCAND_SEND : NT_SOCKETCAND_UNKNOWN;
    rest = take_word(at, "error");
    if (rest != NULL)
        return read_error_frame(rest, frame) ? NT_SOCKETCAND_FRAME : NT_SOCKETCAND_REFUSAL;

    for (guint verb = NT_SOCKETCAND_HI; verb < G_N_ELEMENTS(plain_verbs); verb++) {
        if (take_word(at, plain_verbs[verb]) != NULL)
            return verb;
    }
    return NT_SOCKETCAND_UNKNOWN;
}

gboolean nt_socketcand_message_read(const char **cursor, const char *end,
                                    NtSocketcandMessage *message)
{
    const char *close = memchr(*cursor, '>', end - *cursor);
    const char *stop = close != NULL ? close : end;
    /* The last one, so that a message that was cut short does not take the next with it. */
    const char *open = memrchr(*cursor, '<', stop - *cursor);
    gboolean fits = open != NULL && stop - open < NT_SOCKETCAND_MAX_MESSAGE;

    if (close == NULL) {
        *cursor = fits ? open : end;
        return FALSE;
    }

    *cursor = close + 1;
    *message = (NtSocketcandMessage){0};
    if (fits)
        message->verb = read_body(skip_spaces(open + 1), &message->frame);
    return TRUE;
}

static char *put_digits(char *at, guint64 number, guint base, int digits)
{
    for (int i = digits - 1; i >= 0; i--, number /= base)
        at[i] = "0123456789ABCDEF"[number % base];
    return at + digits;
}

static char *put_id(char *at, const NtFrame *frame)
{
    gboolean extended = (frame->flags & NT_FRAME_EXTENDED) != 0;

    at = put_digits(at, frame->id, 16, extended ? EXTENDED_ID_DIGITS : STANDARD_ID_DIGITS);
    return stpcpy(at, " ");
}

void nt_socketcand_append_send(GString *text, const NtFrame *frame)
{
    char message[FRAME_TEXT_SIZE];
    char *at = put_id(stpcpy(message, "< send "), frame);

    at = put_digits(at, frame->length, 10, 1);
    for (guint i = 0; i < frame->length; i++)
        at = put_digits(stpcpy(at, " "), frame->data[i], 16, 2);
    g_string_append_len(text, message, stpcpy(at, " >") - message);
}

void nt_socketcand_append_frame(GString *text, const NtFrame *frame)
{
    char message[FRAME_TEXT_SIZE];
    char *at = put_id(stpcpy(message, "< frame "), frame);
    guint64 seconds = frame->time_us / G_USEC_PER_SEC;
    int digits = 1;

    for (guint64 rest = seconds; rest >= 10; rest /= 10)
        digits++;
    at = stpcpy(put_digits(at, seconds, 10, digits), ".");
    at = stpcpy(put_digits(at, frame->time_us % G_USEC_PER_SEC, 10, MICROSECONDS_DIGITS), " ");
    for (guint i = 0; i < frame->length; i++)
        at = put_digits(at, frame->data[i], 16, 2);
    g_string_append_len(text, message, stpcpy(at, " >") - message);
}
