#include "log/reading.h"

#include "core/log/candump.h"
#include "support/test.h"

#include <glib/gstdio.h>

/* Small and odd, so that batches end everywhere. */
#define BATCH_SIZE 7

static void append_record(GString *text, const NtLogReader *reader, const NtLogRecord *record)
{
    char line[NT_CANDUMP_RECORD_SIZE];

    nt_candump_format_record(record, "x", line);
    g_string_append_printf(
        text, "%" G_GINT64_FORMAT ".%06d %s%s", record->frame.time_us / G_USEC_PER_SEC,
        (int)(record->frame.time_us % G_USEC_PER_SEC),
        nt_log_reader_get_info(reader)->channels[record->channel].name, strrchr(line, ' '));
}

NtTestReading nt_test_read_log(const char *path, const char *channel)
{
    g_autoptr(GError) error = NULL;
    NtLogReader *reader = nt_log_reader_open(path, channel, &error);
    GString *frames = g_string_new(NULL);

    for (gssize count = reader != NULL; count > 0;) {
        NtLogRecord records[BATCH_SIZE];

        count = nt_log_reader_read(reader, records, BATCH_SIZE, &error);
        for (gssize i = 0; i < count; i++)
            append_record(frames, reader, &records[i]);
    }

    g_auto(GStrv) warnings = reader != NULL ? nt_log_reader_list_warnings(reader) : NULL;
    return (NtTestReading){
        .reader = reader,
        .frames = g_string_free(frames, FALSE),
        .warnings = warnings != NULL ? g_strjoinv("\n", warnings) : g_strdup(""),
        .error = g_strdup(error != NULL ? error->message : ""),
    };
}

NtTestReading nt_test_read_log_data(const void *data, gssize size)
{
    const char *path = nt_test_scratch_path("recording");

    g_unlink(path);
    ck_assert(g_file_set_contents_full(path, data, size, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    return nt_test_read_log(path, NULL);
}

void nt_test_reading_clear(NtTestReading *reading)
{
    g_clear_pointer(&reading->reader, nt_log_reader_free);
    g_free(reading->frames);
    g_free(reading->warnings);
    g_free(reading->error);
}
