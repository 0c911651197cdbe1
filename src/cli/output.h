/* Messages and questions for the user, and the end of the results. */
#pragma once

#include <gio/gio.h>
#include <stdio.h>

/* Print one line on stderr, without any control code that the arguments may hold. */
void nt_tell(const char *format, ...) G_GNUC_PRINTF(1, 2);
void nt_warn(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Fails if anything printed so far could not be written. A reader that has had enough, as with
 * "| head", gives FALSE and no error. */
gboolean nt_output_flush(FILE *stream, GError **error);

/* Whether a person is there to answer. */
gboolean nt_can_ask(void);

/* Asks a question on stderr. Any answer but yes is an error. */
gboolean nt_confirm(const char *question, GCancellable *interrupted, GError **error);
