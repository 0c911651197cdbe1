/* The error domain for everything that is the user's problem rather than the programmer's. */
#pragma once

#include <glib.h>

#define NT_ERROR (nt_error_quark())

typedef enum {
    NT_ERROR_FAILED,
    NT_ERROR_SYNTAX,      /* text that cannot be read as what was asked for */
    NT_ERROR_RANGE,       /* a value that its type, limits or rules do not allow */
    NT_ERROR_NOT_FOUND,   /* no such object, node, interface or device */
    NT_ERROR_WRONG_KIND,  /* a file or device of another kind than expected */
    NT_ERROR_TOO_LARGE,   /* input past a stated limit */
    NT_ERROR_PERMISSION,  /* needs a right that this process lacks */
    NT_ERROR_LINK,        /* the bus is down or gone */
    NT_ERROR_LISTEN_ONLY, /* would have had to send */
    NT_ERROR_TIMEOUT,     /* no answer; the outcome of a write is unknown */
    NT_ERROR_PROTOCOL,    /* an answer that breaks the protocol */
} NtError;

GQuark nt_error_quark(void);
