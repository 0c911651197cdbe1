/* Reads the frames of a recording, whose format it tells by the content (docs/recordings.md). It
 * streams, in constant memory. One thread at a time uses it.
 */
#pragma once

#include "core/can/frame.h"

#define NT_LOG_CHANNEL_NAME_SIZE 64
#define NT_LOG_MAX_FD_LENGTH 64
/* How far apart the frames of a file without times are put. */
#define NT_LOG_UNTIMED_GAP_US 1000

typedef enum {
    NT_LOG_CANDUMP, /* the log, and every screen form */
    NT_LOG_PEAK,
    NT_LOG_IXXAT,
    NT_LOG_VECTOR,
    NT_LOG_PCAP,
    NT_LOG_PCAPNG,
} NtLogFormat;

/* Such as "PEAK trace", translated. */
const char *nt_log_format_describe(NtLogFormat format);

typedef struct {
    char name[NT_LOG_CHANNEL_NAME_SIZE]; /* "can0" or "1"; safe to show */
    guint64 n_frames;
} NtLogChannel;

/* What has been found so far. */
typedef struct {
    NtLogFormat format;
    gboolean untimed; /* the file has no times, so those of the frames are made up */
    guint64 n_frames; /* of the chosen channels */

    const NtLogChannel *channels; /* chosen or not, in the order they came */
    guint n_channels;

    guint64 n_bad;         /* lines or packets that were skipped */
    guint64 first_bad;     /* its number, from 1 */
    const char *bad_cause; /* a translated phrase */
    gboolean cut_off;      /* the file ends in the middle of a frame, or is damaged from there */
    guint64 n_steps_back;  /* how often the time went back by more than a second */
} NtLogInfo;

/* A frame with all that the file says of it. */
typedef struct {
    NtFrame frame;
    guint channel; /* its position in the info's channels */
    /* With NT_FRAME_FD. The flags are those of linux/can.h. */
    guint8 fd_flags;
    guint8 fd_length;
    guint8 fd_data[NT_LOG_MAX_FD_LENGTH];
} NtLogRecord;

typedef struct NtLogReader NtLogReader;

/* Opens a file or a pipe; what is no recording is refused with NT_ERROR_WRONG_KIND. `channel` is
 * the name of the only one to read, or NULL for all. Errors name the file. */
NtLogReader *nt_log_reader_open(const char *path, const char *channel, GError **error);
void nt_log_reader_free(NtLogReader *self);

/* Stores the next frames and returns how many: 0 at the end, or -1 after an error. It returns
 * early rather than wait for a pipe. Reaching the end without the chosen channel is an error. */
gssize nt_log_reader_read(NtLogReader *self, NtLogRecord *records, gsize capacity, GError **error);

/* Borrowed, and kept up to date. */
const NtLogInfo *nt_log_reader_get_info(const NtLogReader *self);
/* From 0 to 1; always 0 for a pipe. */
double nt_log_reader_get_progress(const NtLogReader *self);
/* Whatever the user should know once the file is read, as translated sentences. */
GStrv nt_log_reader_list_warnings(const NtLogReader *self);

/* Whether the start of a regular file shows it to be a recording. */
gboolean nt_log_is_recording(const char *path);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtLogReader, nt_log_reader_free)
