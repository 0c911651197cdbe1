#include "cli/output.h"

#include "cli/command.h"
#include "core/base/error.h"
#include "core/base/text.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <stdlib.h>
#include <unistd.h>

G_GNUC_PRINTF(2, 0)
static void print_message(const char *prefix, const char *format, va_list arguments)
{
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    g_autofree char *safe = nt_text_sanitize(message, -1);

    fprintf(stderr, "%s: %s%s\n", NT_PROGRAM, prefix, safe);
}

void nt_tell(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    print_message("", format, arguments);
    va_end(arguments);
}

void nt_warn(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    print_message(_("warning: "), format, arguments);
    va_end(arguments);
}

gboolean nt_output_flush(FILE *stream, GError **error)
{
    if (fflush(stream) == 0 && !ferror(stream))
        return TRUE;

    int code = errno;
    clearerr(stream);
    if (code != EPIPE)
        g_set_error(error, G_IO_ERROR, g_io_error_from_errno(code),
                    _("The results cannot be written: %s"), g_strerror(code));
    return FALSE;
}

gboolean nt_can_ask(void)
{
    return isatty(STDIN_FILENO) && isatty(STDERR_FILENO);
}

gboolean nt_confirm(const char *question, GCancellable *interrupted, GError **error)
{
    GPollFD watched[2] = {{.fd = STDIN_FILENO, .events = G_IO_IN}};
    gboolean can_interrupt = g_cancellable_make_pollfd(interrupted, &watched[1]);
    char answer[64] = "";

    fprintf(stderr, _("%s [y/N] "), question);
    g_poll(watched, can_interrupt ? 2 : 1, -1);
    if (can_interrupt)
        g_cancellable_release_fd(interrupted);
    if (g_cancellable_set_error_if_cancelled(interrupted, error))
        return FALSE;
    if (fgets(answer, sizeof answer, stdin) != NULL && rpmatch(answer) == 1)
        return TRUE;

    g_set_error_literal(error, NT_ERROR, NT_ERROR_FAILED, _("Nothing was written."));
    return FALSE;
}
