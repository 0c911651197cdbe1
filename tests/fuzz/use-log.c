#include "core/log/candump.h"
#include "fuzz/fuzz.h"

#define BATCH 16

/* Returns the frames as a candump log, or NULL after an error. */
static GString *convert(NtLogReader *reader)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GError) error = NULL;
    NtLogRecord records[BATCH];
    gssize count;

    while ((count = nt_log_reader_read(reader, records, BATCH, &error)) > 0) {
        for (const NtLogRecord *record = records; record < records + count; record++) {
            char line[NT_CANDUMP_RECORD_SIZE];

            nt_fuzz_check_frame(&record->frame);
            g_assert_cmpuint(record->channel, <, nt_log_reader_get_info(reader)->n_channels);
            g_string_append_len(text, line, (gssize)nt_candump_format_record(record, "can0", line));
        }
    }
    nt_fuzz_check_error(error);
    return count == 0 ? g_steal_pointer(&text) : NULL;
}

static void show_info(NtLogReader *reader)
{
    const NtLogInfo *info = nt_log_reader_get_info(reader);
    g_auto(GStrv) warnings = nt_log_reader_list_warnings(reader);

    for (guint i = 0; warnings[i] != NULL; i++)
        nt_fuzz_check_text(warnings[i]);
    for (guint i = 0; i < info->n_channels; i++) {
        nt_fuzz_check_text(info->channels[i].name);
        nt_fuzz_take_text(nt_candump_channel_name(info, i));
    }
}

/* What Nodetune writes, it reads whole. */
static void check_conversion(const GString *text, guint64 n_frames)
{
    g_autofree char *path = nt_fuzz_write_file("converted.log", text->str, text->len);
    g_autoptr(GError) error = NULL;
    g_autoptr(NtLogReader) reader = nt_log_reader_open(path, NULL, &error);

    g_assert_no_error(error);
    g_autoptr(GString) again = convert(reader);
    g_assert_nonnull(again);
    g_assert_cmpuint(nt_log_reader_get_info(reader)->n_frames, ==, n_frames);
}

void nt_fuzz_use_log(const guint8 *data, gsize size, NtLogFormat first, NtLogFormat last)
{
    g_autofree char *path = nt_fuzz_write_file("input", data, size);
    g_autoptr(GError) error = NULL;
    g_autoptr(NtLogReader) reader = nt_log_reader_open(path, NULL, &error);

    nt_fuzz_check_error(error);
    if (reader == NULL)
        return;

    const NtLogInfo *info = nt_log_reader_get_info(reader);
    if (info->format < first || info->format > last)
        return;

    g_autoptr(GString) text = convert(reader);
    if (text == NULL)
        return;
    show_info(reader);
    if (info->n_frames > 0)
        check_conversion(text, info->n_frames);
}
