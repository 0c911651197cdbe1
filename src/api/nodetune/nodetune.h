/* libnodetune: CANopen for test benches. Build with `pkg-config --cflags --libs nodetune`.
 *
 * Whatever is declared here keeps working in later releases. Those may add functions, and values to
 * the enumerations.
 *
 * Calls block until they are done, need no main loop and print nothing. One thread at a time may
 * use a bus. Node IDs are from 1 to 127. `error` may be NULL, as everywhere in GLib.
 */
#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* The release of the library that is running, such as "0.1.0". */
const char *nodetune_get_version(void);

/* Every error is in one of these two domains. Its message is a sentence for people. */
#define NODETUNE_ERROR (nodetune_error_quark())
/* The device refused. The error's code is the SDO abort code of CiA 301, such as 0x06020000. */
#define NODETUNE_SDO_ABORT (nodetune_sdo_abort_quark())

GQuark nodetune_error_quark(void);
GQuark nodetune_sdo_abort_quark(void);

/* After LINK, TIMEOUT and PROTOCOL, a write may or may not have been made: read the object back. */
typedef enum {
    NODETUNE_ERROR_FAILED = 0,     /* anything else; treat an unknown code the same */
    NODETUNE_ERROR_INVALID = 1,    /* a name, node ID, type or value that cannot be used */
    NODETUNE_ERROR_NOT_FOUND = 2,  /* no such interface or simulated device */
    NODETUNE_ERROR_PERMISSION = 3, /* this process may not use CAN */
    NODETUNE_ERROR_LINK = 4,       /* the bus is down or gone, or no frame can leave */
    NODETUNE_ERROR_TIMEOUT = 5,    /* the node does not answer */
    NODETUNE_ERROR_PROTOCOL = 6,   /* its answer breaks the protocol */
    NODETUNE_ERROR_WRONG_TYPE = 7, /* its answer cannot be a value of the type asked for */
} NodetuneError;

/* The bus */

typedef struct NodetuneBus NodetuneBus;

/* Opens "can0", "socketcand://HOST[:PORT]/IFACE", "sim:" or "sim:DEVICE@NODE,…", and sends nothing.
 * While the link is lost, calls fail with NODETUNE_ERROR_LINK; it reconnects by itself. */
NodetuneBus *nodetune_bus_open(const char *name, GError **error);
/* Releases the bus and frees it. Accepts NULL. */
void nodetune_bus_close(NodetuneBus *bus);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NodetuneBus, nodetune_bus_close)

/* How long to wait for each answer. With 0, as at first, that is 500 ms, and 200 ms in a scan. A
 * write to 1010h or 1011h waits at least 10 s. */
void nodetune_bus_set_timeout(NodetuneBus *bus, guint timeout_ms);
/* The least time between two requests to one node: 10 ms at first, as some devices need. */
void nodetune_bus_set_request_gap(NodetuneBus *bus, guint gap_ms);

/* Asks every node ID for object 1000h, and returns the IDs that answer, lowest first. Free the
 * array with g_byte_array_unref(). */
GByteArray *nodetune_scan(NodetuneBus *bus, GError **error);

/* Network management */

#define NODETUNE_ALL_NODES 0

/* Numbered as on the wire. */
typedef enum {
    NODETUNE_NMT_START = 0x01,
    NODETUNE_NMT_STOP = 0x02,
    NODETUNE_NMT_ENTER_PRE_OPERATIONAL = 0x80,
    NODETUNE_NMT_RESET_NODE = 0x81,
    NODETUNE_NMT_RESET_COMMUNICATION = 0x82,
} NodetuneNmtCommand;

/* Returns once the frame has left. Nodes do not confirm it. */
gboolean nodetune_send_nmt(NodetuneBus *bus, guint node_id, NodetuneNmtCommand command,
                           GError **error);

/* Objects, by SDO. Nothing is ever repeated, and nothing is asked before a write. */

/* The number types of CiA 301, numbered as the DataType of an EDS. */
typedef enum {
    NODETUNE_BOOLEAN = 0x01,
    NODETUNE_INTEGER8 = 0x02,
    NODETUNE_INTEGER16 = 0x03,
    NODETUNE_INTEGER32 = 0x04,
    NODETUNE_UNSIGNED8 = 0x05,
    NODETUNE_UNSIGNED16 = 0x06,
    NODETUNE_UNSIGNED32 = 0x07,
    NODETUNE_REAL32 = 0x08,
    NODETUNE_INTEGER24 = 0x10,
    NODETUNE_REAL64 = 0x11,
    NODETUNE_INTEGER40 = 0x12,
    NODETUNE_INTEGER48 = 0x13,
    NODETUNE_INTEGER56 = 0x14,
    NODETUNE_INTEGER64 = 0x15,
    NODETUNE_UNSIGNED24 = 0x16,
    NODETUNE_UNSIGNED40 = 0x18,
    NODETUNE_UNSIGNED48 = 0x19,
    NODETUNE_UNSIGNED56 = 0x1A,
    NODETUNE_UNSIGNED64 = 0x1B,
} NodetuneType;

/* The bytes as they are on the wire; up to 16 MiB are read. Free them with g_bytes_unref(). */
GBytes *nodetune_read_bytes(NodetuneBus *bus, guint node_id, guint16 index, guint8 sub,
                            GError **error);
gboolean nodetune_write_bytes(NodetuneBus *bus, guint node_id, guint16 index, guint8 sub,
                              const void *data, gsize size, GError **error);

/* For NODETUNE_BOOLEAN and the integer types. An answer of up to four bytes is cut to the type's
 * width, since devices pad it. Cast an UNSIGNED64 to and from guint64. A value that the type cannot
 * hold is refused, and nothing is sent. */
gboolean nodetune_read_integer(NodetuneBus *bus, guint node_id, guint16 index, guint8 sub,
                               NodetuneType type, gint64 *value, GError **error);
gboolean nodetune_write_integer(NodetuneBus *bus, guint node_id, guint16 index, guint8 sub,
                                NodetuneType type, gint64 value, GError **error);

/* For NODETUNE_REAL32 and NODETUNE_REAL64. Only finite values are written. */
gboolean nodetune_read_real(NodetuneBus *bus, guint node_id, guint16 index, guint8 sub,
                            NodetuneType type, double *value, GError **error);
gboolean nodetune_write_real(NodetuneBus *bus, guint node_id, guint16 index, guint8 sub,
                             NodetuneType type, double value, GError **error);

/* A VISIBLE_STRING, up to its NUL, as valid UTF-8 without control codes. Free it with g_free(). */
char *nodetune_read_text(NodetuneBus *bus, guint node_id, guint16 index, guint8 sub,
                         GError **error);
/* Writes the text without its NUL. */
gboolean nodetune_write_text(NodetuneBus *bus, guint node_id, guint16 index, guint8 sub,
                             const char *text, GError **error);

G_END_DECLS
