/* Writes frames as a candump log, which can-utils and python-can read. */
#pragma once

#include "core/log/reader.h"

/* Longer interface names are cut, as no interface has one. */
#define NT_CANDUMP_MAX_INTERFACE 15
#define NT_CANDUMP_LINE_SIZE 80
#define NT_CANDUMP_RECORD_SIZE (NT_CANDUMP_LINE_SIZE + 2 * NT_LOG_MAX_FD_LENGTH)

/* The name to log a bus under: "can0" for "socketcand://host/can0", and for any bus whose name
 * could not be an interface's. */
char *nt_candump_interface_name(const char *bus_name);
/* The same for a channel of a recording. Those that count from 1 become can0, can1 and so on. */
char *nt_candump_channel_name(const NtLogInfo *info, guint channel);

/* Stores "(1700000000.000123) can0 1FF#D109\n" and a NUL, and returns the length. Of a CAN FD
 * frame there are only the first eight bytes. */
gsize nt_candump_format(const NtFrame *frame, const char *interface,
                        char line[NT_CANDUMP_LINE_SIZE]);

/* The same with all of a CAN FD frame. */
gsize nt_candump_format_record(const NtLogRecord *record, const char *interface,
                               char line[NT_CANDUMP_RECORD_SIZE]);

/* Why a file of a recording cannot be written, from an errno. */
GError *nt_candump_error_new(const char *path, int code);

typedef struct NtCandumpWriter NtCandumpWriter;

/* Creates or empties the file. */
NtCandumpWriter *nt_candump_writer_new(const char *path, const char *bus_name, GError **error);

/* Adds frames, of which there may be none. By `now_us`, on their clock, it hands the system all
 * that it has at least once a second. After a failure, such as G_IO_ERROR_NO_SPACE, the file ends
 * with a whole line and every later call fails too. */
gboolean nt_candump_writer_write(NtCandumpWriter *self, const NtFrame *frames, gsize n_frames,
                                 gint64 now_us, GError **error);

/* Writes the rest and closes the file. Freeing does so too, but cannot report a failure. */
gboolean nt_candump_writer_close(NtCandumpWriter *self, GError **error);
void nt_candump_writer_free(NtCandumpWriter *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtCandumpWriter, nt_candump_writer_free)
