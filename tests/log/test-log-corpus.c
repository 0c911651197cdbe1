/* Real recordings, against tshark and python-can. */
#include "log/reading.h"
#include "support/test.h"

#define PEER_CANNOT_READ 3

/* In the form of list-frames. */
static char *list_frames(const char *path, gboolean without_remote)
{
    g_autoptr(NtLogReader) reader = nt_log_reader_open(path, NULL, NULL);
    GString *text = g_string_new(NULL);
    NtLogRecord record;

    while (nt_log_reader_read(reader, &record, 1, NULL) > 0) {
        const NtFrame *frame = &record.frame;
        gboolean is_fd = (frame->flags & NT_FRAME_FD) != 0;

        if (without_remote && (frame->flags & NT_FRAME_REMOTE))
            continue;
        g_string_append_printf(text, "%" G_GINT64_FORMAT " ", frame->time_us);
        if (frame->flags & NT_FRAME_ERROR) {
            g_string_append(text, "E\n");
            continue;
        }
        g_string_append_printf(text, "%X %s", frame->id, frame->flags & NT_FRAME_REMOTE ? "R" : "");
        for (guint i = 0;
             !(frame->flags & NT_FRAME_REMOTE) && i < (is_fd ? record.fd_length : frame->length);
             i++)
            g_string_append_printf(text, "%02X", is_fd ? record.fd_data[i] : frame->data[i]);
        g_string_append_c(text, '\n');
    }
    return g_string_free(text, FALSE);
}

static gboolean compare_with_peer(const char *path)
{
    g_auto(NtTestRun) peer = nt_test_run_args(nt_test_source_path("tests/log/list-frames"), path);

    if (peer.status == PEER_CANNOT_READ)
        return FALSE;
    ck_assert_msg(peer.status == 0, "%s", peer.err);

    /* Not every version of python-can reads the remote frames of a PEAK trace. */
    g_autofree char *ours =
        list_frames(path, g_str_has_suffix(path, ".trc") && !strstr(peer.out, " R"));
    gsize n_same = 0;
    while (ours[n_same] != '\0' && ours[n_same] == peer.out[n_same])
        n_same++;
    ck_assert_msg(ours[n_same] == peer.out[n_same], "%s: “%.60s” for “%.60s”", path, ours + n_same,
                  peer.out + n_same);
    return TRUE;
}

NT_CORPUS_TEST(every_recording_reads_whole_and_as_other_tools_read_it)
{
    g_autoptr(GDir) folder = g_dir_open(nt_test_corpus_path("logs"), 0, NULL);
    guint n_compared = 0;

    for (const char *name; (name = g_dir_read_name(folder)) != NULL;) {
        g_autofree char *path = g_build_filename(nt_test_corpus_path("logs"), name, NULL);
        g_auto(NtTestReading) reading = nt_test_read_log(path, NULL);

        ck_assert_str_eq(reading.error, "");
        const NtLogInfo *info = nt_log_reader_get_info(reading.reader);
        ck_assert_msg(info->n_frames > 0 && info->n_bad == 0 && !info->cut_off, "%s: %s", name,
                      reading.warnings);
        n_compared += compare_with_peer(path);
    }
    ck_assert_uint_ge(n_compared, 12);
}

/* Those that no other tool here reads, with the number of their lines that are frames. */
static const struct {
    const char *name;
    guint64 n_frames;
    const char *last;
} counted[] = {
    {"logs/hilch__canopen-message-interpreter__ixxat1.trc", 781,
     "214.480000 1 389#D801490023002300\n"},
    {"logs/jclinton830__canopen_test__candump.txt", 596, " can0 080#\n"},
    {"logs/hardbyte__python-can__test_CanMessage_V1_0_BUS1.trc", 11, "48.937000 1 704#R1\n"},
    {"logs/hardbyte__python-can__test_CanMessage_V1_3.trc", 11, "48.937600 1 704#R1\n"},
    {"logs/hardbyte__python-can__test_CanMessage_V2_0_BUS1.trc", 11, "48.937600 1 704#R1\n"},
};

NT_CORPUS_TEST(the_others_give_a_frame_for_each_line_that_is_one)
{
    for (gsize i = 0; i < G_N_ELEMENTS(counted); i++) {
        g_auto(NtTestReading) reading =
            nt_test_read_log(nt_test_corpus_path(counted[i].name), NULL);

        ck_assert_uint_eq(nt_log_reader_get_info(reading.reader)->n_frames, counted[i].n_frames);
        ck_assert(g_str_has_suffix(reading.frames, counted[i].last));
    }
}

NT_CORPUS_TEST(no_device_description_is_taken_for_a_recording)
{
    static const char *const folders[] = {"eds", "wrong-kind"};

    for (gsize i = 0; i < G_N_ELEMENTS(folders); i++) {
        const char *folder_path = nt_test_corpus_path(folders[i]);
        g_autoptr(GDir) folder = g_dir_open(folder_path, 0, NULL);

        for (const char *name; (name = g_dir_read_name(folder)) != NULL;) {
            g_autofree char *path = g_build_filename(folder_path, name, NULL);
            g_auto(NtTestReading) reading = nt_test_read_log(path, NULL);

            nt_assert_contains(reading.error, ", not a recording.");
        }
    }
}
