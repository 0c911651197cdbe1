/* A CAN frame as a plain record, and the ways that passive code is handed and emits them. */
#pragma once

#include <glib.h>

/* A deadline that never comes. */
#define NT_NEVER G_MAXINT64

#define NT_FRAME_MAX_LENGTH 8

typedef enum {
    NT_FRAME_EXTENDED = 1 << 0, /* 29-bit identifier */
    NT_FRAME_REMOTE = 1 << 1,   /* a request without data; `length` is the length asked for */
    NT_FRAME_ERROR = 1 << 2,    /* a controller's report, laid out as in linux/can/error.h */
    NT_FRAME_FD = 1 << 3,       /* CAN FD; only the first eight bytes are kept */
    NT_FRAME_SENT = 1 << 4,     /* sent by this process, and now on the wire */
    NT_FRAME_ECHO = 1 << 5,     /* in a capture, the looped-back copy of a frame that was sent */
} NtFrameFlags;

typedef struct {
    gint64 time_us; /* on the clock of the bus or recording it came from */
    guint32 id;     /* without flag bits */
    guint8 flags;   /* NtFrameFlags */
    guint8 length;
    guint8 data[NT_FRAME_MAX_LENGTH];
} NtFrame;

/* Where passive code puts the frames it wants sent. `send` copies the frame and never re-enters
 * the caller. */
typedef struct {
    void (*send)(const NtFrame *frame, gpointer data);
    gpointer data;
} NtFrameSink;

/* A passive participant of a bus, such as a simulated device. Its driver hands it every frame
 * that others sent, and calls `advance` after each one and whenever the deadline has come. */
typedef struct {
    void (*receive)(gpointer data, const NtFrame *frame, const NtFrameSink *sink);
    /* Returns the next deadline, or NT_NEVER. */
    gint64 (*advance)(gpointer data, gint64 now_us, const NtFrameSink *sink);
    GDestroyNotify destroy;
    gpointer data;
} NtStation;

/* The most bits that the frame can take on the wire, with stuffing and the gap after it. */
static inline guint nt_frame_wire_bits(const NtFrame *frame)
{
    guint bytes = frame->flags & NT_FRAME_REMOTE ? 0 : frame->length;
    return (frame->flags & NT_FRAME_EXTENDED ? 80 : 55) + 10 * bytes;
}
