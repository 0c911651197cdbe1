/* Text from files and devices: finding its encoding, turning it into UTF-8 and back, and making it
 * safe to show.
 */
#pragma once

#include <glib.h>

typedef enum {
    NT_ENCODING_UTF8,
    NT_ENCODING_UTF16LE,
    NT_ENCODING_UTF16BE,
    NT_ENCODING_UTF32LE,
    NT_ENCODING_UTF32BE,
    NT_ENCODING_WINDOWS_1252,
    NT_ENCODING_DOS_850,
    /* UTF-8 with stray bytes. They decode to private characters, which nt_text_encode() turns back
     * and nt_text_sanitize() shows as Windows-1252. */
    NT_ENCODING_MIXED,
} NtEncoding;

typedef struct {
    NtEncoding encoding;
    guint bom_size; /* in bytes; 0 without a byte-order mark */
} NtTextFormat;

/* Finds the encoding of a file from all of it or from its start, which may end inside a character.
 */
NtTextFormat nt_text_detect(const void *data, gsize size);

/* Says what a file is if it is clearly not plain text, in words that follow "This is": "a PDF
 * document", "an XML file", "a binary file". Otherwise NULL. The file's start is enough. */
const char *nt_text_name_other_kind(const void *data, gsize size);

/* Gives a whole file as UTF-8 with a NUL after it, without its byte-order mark and with its line
 * ends as they are. NULs within are kept. `format` and `length` may be NULL. */
char *nt_text_decode(const void *data, gsize size, NtTextFormat *format, gsize *length,
                     GError **error);
/* The reverse of nt_text_decode(). A character that the encoding lacks becomes "?". */
GBytes *nt_text_encode(const char *text, gsize length, NtTextFormat format);

/* Returns the length of the line at `*cursor` without its LF, CRLF or CR, and moves to the next. */
gsize nt_text_take_line(const char **cursor, const char *end);

/* Makes one line of valid UTF-8 from untrusted bytes, up to their first NUL; `size` is -1 for a C
 * string. Stray bytes are read as Windows-1252. Tabs and line ends become spaces; other control
 * codes, and those that turn the writing direction, become U+FFFD. Markup is not escaped. */
char *nt_text_sanitize(const void *data, gssize size);
/* The same, cut between characters to fit a buffer. */
void nt_text_sanitize_into(char *buffer, gsize buffer_size, const void *data, gssize size);
/* Whether nt_text_sanitize() would leave the bytes as they are. */
gboolean nt_text_is_safe(const char *text, gsize length);

/* Makes untrusted text into the name of a visible file, with no folder part. Never empty. */
char *nt_text_to_file_name(const char *text);
