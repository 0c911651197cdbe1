#include "limits/shapes.h"

#include "core/base/file.h"
#include "core/config/config-file.h"
#include "core/config/draft-private.h"
#include "core/curve/sheet.h"
#include "core/io/channels.h"
#include "core/recording/decoder.h"
#include "core/recording/notes.h"
#include "core/wiring/object-group.h"
#include "core/workspace/workspace.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/resource.h>
#include <unistd.h>

#define FIRST_INDEX 0x2000
#define N_INDEXES 0xE000
#define N_SUBS 256
#define RUN_LENGTH 1000
#define LETTERS_A_PART 100
#define PIPE_PARTS 10000
#define EMBEDDED_PARTS 50
#define EXTENDED_PARTS 4000
#define PROFILE_HEAD "[Profile]\nFormat=1\n"
#define DRAFT_ID "one"

/* Making */

static void append_run(GString *text, const char *word, gsize count)
{
    for (gsize i = 0; i < count; i++)
        g_string_append(text, word);
}

static void append_parts(GString *text, const char *part, guint count)
{
    for (guint i = 0; i < count; i++) {
        for (const char *at = part; *at != '\0'; at++) {
            if (*at == '^')
                g_string_append_printf(text, "%u", i);
            else if (*at == '@')
                g_string_append_printf(text, "%04X", FIRST_INDEX + i % N_INDEXES);
            else if (*at == '`')
                g_string_append_printf(text, "%04Xsub%X", FIRST_INDEX + i / N_SUBS, i % N_SUBS);
            else if (*at == '~')
                append_run(text, "xxxxxxxxxx", RUN_LENGTH / strlen("xxxxxxxxxx"));
            else if (*at == '|')
                append_run(text, "1;", RUN_LENGTH);
            else
                g_string_append_c(text, *at);
        }
    }
}

static void append_text(GString *text, const NtTestShape *shape, guint count)
{
    g_string_append(text, shape->head);
    append_parts(text, shape->part, count);
    for (const char *at = shape->tail; *at != '\0'; at++) {
        if (*at == '&')
            append_parts(text, shape->part, count);
        else if (*at == '*')
            append_run(text, "x", (gsize)count * LETTERS_A_PART);
        else
            g_string_append_c(text, *at);
    }
}

/* Little-endian, with the link type of SocketCAN. */
static void append_capture(GString *text, guint count)
{
    static const guint8 header[24] = {0xD4, 0xC3, 0xB2, 0xA1, 2, 0, 4, [16] = 0xFF, [20] = 227};
    static const guint8 packet[32] = {1, [8] = 16, [12] = 16, [18] = 0x01, 0x81, 8};

    g_string_append_len(text, (const char *)header, sizeof header);
    for (guint i = 0; i < count; i++)
        g_string_append_len(text, (const char *)packet, sizeof packet);
}

static char *encode(const char *head, const char *part, guint count)
{
    g_autoptr(GString) text = g_string_new(head);

    append_parts(text, part, count);
    return g_base64_encode((const guchar *)text->str, text->len);
}

static void append_extending(GString *text, const char *part, guint count)
{
    g_autofree char *parent_data = encode(PROFILE_HEAD, part, EXTENDED_PARTS);
    g_autofree char *child_data = encode(PROFILE_HEAD, "", 0);

    g_string_append_printf(text, "nodetune-notes\t1\nprofile\t0\tcia301\t%s\n", parent_data);
    for (guint i = 0; i < count; i++)
        g_string_append_printf(text, "profile\t1\tdevice\t%s\n", child_data);
}

static void append_embedding(GString *text, const char *part, guint count)
{
    g_autofree char *profile_data = encode(PROFILE_HEAD, "", 0);
    g_autofree char *eds_data = encode("", part, EMBEDDED_PARTS);

    g_string_append_printf(text, "nodetune-notes\t1\nprofile\t0\tcia301\t%s\n", profile_data);
    for (guint i = 0; i < count; i++)
        g_string_append_printf(text, "datasheet\t1\tdevice\t%s\n", eds_data);
}

static void start_pipe(const char *path, const char *part)
{
    g_autoptr(GString) text = g_string_new(NULL);

    append_parts(text, part, PIPE_PARTS);
    g_assert_cmpint(mkfifo(path, S_IRUSR | S_IWUSR), ==, 0);
    if (fork() != 0)
        return;

    int fd = open(path, O_WRONLY);
    signal(SIGPIPE, SIG_IGN);
    while (write(fd, text->str, text->len) > 0)
        continue;
    _exit(0);
}

static void write_file(const char *path, const void *data, gsize size)
{
    g_autofree char *folder = g_path_get_dirname(path);

    g_mkdir_with_parents(folder, S_IRWXU);
    g_assert_true(g_file_set_contents_full(path, size > 0 ? data : "", (gssize)size,
                                           G_FILE_SET_CONTENTS_NONE, S_IRUSR | S_IWUSR, NULL));
}

static void write_eds(const char *path)
{
    g_autoptr(NtLibrary) library = nt_library_new(NULL);
    g_autoptr(NtDatasheet) datasheet = nt_library_load(library, "ax031701", NULL);
    GBytes *bytes = nt_eds_get_bytes(nt_datasheet_get_eds(datasheet));

    write_file(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

void nt_test_shape_make(const NtTestShape *shape, guint count, const char *folder)
{
    static const char *const names[] = {
        [NT_TEST_READ_PROFILE] = "input.profile",
        [NT_TEST_READ_NOTES] = "input" NT_NOTES_SUFFIX,
        [NT_TEST_READ_DRAFT] = "nodetune/drafts/" DRAFT_ID "/edits.ini",
        [NT_TEST_READ_SDO_FILE] = NULL,
    };
    static const char frame[] = "(1700000000.000000) can0 701#05\n";
    g_autofree char *opened = g_build_filename(folder, "input", NULL);
    g_autofree char *path =
        g_build_filename(folder, names[shape->reader] ? names[shape->reader] : "input", NULL);
    g_autoptr(GString) text = g_string_new(NULL);

    g_mkdir_with_parents(folder, S_IRWXU);
    if (shape->medium == NT_TEST_DEVICE)
        return;
    if (shape->medium == NT_TEST_PIPE) {
        start_pipe(path, shape->part);
        return;
    }

    if (shape->reader == NT_TEST_READ_PROFILE)
        write_eds(opened);
    else if (shape->reader == NT_TEST_READ_NOTES)
        write_file(opened, frame, strlen(frame));

    if (shape->medium == NT_TEST_WRITTEN)
        append_text(text, shape, count);
    else if (shape->medium == NT_TEST_CAPTURE)
        append_capture(text, count);
    else if (shape->medium == NT_TEST_EMBEDDING)
        append_embedding(text, shape->part, count);
    else if (shape->medium == NT_TEST_EXTENDING)
        append_extending(text, shape->part, count);
    write_file(path, text->str, text->len);
    if (shape->medium == NT_TEST_SPARSE)
        g_assert_cmpint(truncate(path, count), ==, 0);
}

/* Reading */

static void read_eds(const char *path, GError **error)
{
    g_autoptr(NtLibrary) library = nt_library_new(NULL);
    g_autoptr(NtConfigFile) file = nt_config_file_open(library, path, error);
    NtConfig *config = file != NULL ? nt_config_file_get_config(file) : NULL;
    NtRules *rules = config != NULL ? nt_config_get_rules(config, error) : NULL;
    if (rules == NULL)
        return;

    NtDatasheet *datasheet = nt_config_get_datasheet(config);
    NtValueSource values = nt_config_get_source(config);
    g_autoptr(NtIo) io = nt_io_new(datasheet, error);
    GPtrArray *groups = io != NULL ? nt_object_groups_list(datasheet, error) : NULL;

    g_clear_pointer(&groups, g_ptr_array_unref);
    g_array_unref(nt_rules_validate(rules, &values));
    g_bytes_unref(nt_eds_write(nt_datasheet_get_eds(datasheet), &values, 1, 0, NT_EDS_WRITE_ALL));
}

static char *read_log(const char *path, GError **error)
{
    g_autoptr(NtDecoder) decoder = nt_decoder_open(path, NULL, error);
    g_autoptr(NtMonitor) monitor = nt_monitor_new(NULL);

    if (decoder == NULL)
        return NULL;
    nt_monitor_keep_frames(monitor, NT_FRAME_STORE_LIVE_CAP);
    while (nt_decoder_step(decoder, monitor, error) > 0)
        continue;

    g_auto(GStrv) warnings = nt_decoder_list_warnings(decoder);
    return g_strdup(warnings[0]);
}

static void read_sheet(const char *path, GError **error)
{
    g_autoptr(GBytes) bytes = nt_file_load(path, NT_LIMIT_SHEET_SIZE, error);
    NtSheet *sheet = bytes != NULL ? nt_sheet_new(bytes, 0, error) : NULL;

    g_clear_pointer(&sheet, nt_sheet_unref);
}

static void read_workspace(const char *path, GError **error)
{
    g_autoptr(NtWorkspace) workspace = nt_workspace_new();

    nt_workspace_load(workspace, path, error);
}

static void read_draft(GError **error)
{
    char id[] = DRAFT_ID;
    GArray *edits = nt_draft_read_edits(&(NtDraft){.id = id}, error);

    g_clear_pointer(&edits, g_array_unref);
}

char *nt_test_shape_read(const NtTestShape *shape, const char *folder)
{
    g_autofree char *path = shape->medium == NT_TEST_DEVICE
                                ? g_strdup("/dev/zero")
                                : g_build_filename(folder, "input", NULL);
    g_autoptr(GError) error = NULL;
    char *warning = NULL;

    switch (shape->reader) {
    case NT_TEST_READ_EDS:
    case NT_TEST_READ_PROFILE:
        read_eds(path, &error);
        break;
    case NT_TEST_READ_LOG:
    case NT_TEST_READ_NOTES:
        warning = read_log(path, &error);
        break;
    case NT_TEST_READ_SHEET:
        read_sheet(path, &error);
        break;
    case NT_TEST_READ_WORKSPACE:
        read_workspace(path, &error);
        break;
    case NT_TEST_READ_DRAFT:
        read_draft(&error);
        break;
    case NT_TEST_READ_SDO_FILE:
        g_bytes_unref(nt_file_load(path, NT_LIMIT_SDO_FILE_SIZE, &error));
        break;
    }
    return warning == NULL && error != NULL ? g_strdup(error->message) : warning;
}

void nt_test_limit_address_space(void)
{
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
    struct rlimit limit = {NT_TEST_ADDRESS_SPACE, NT_TEST_ADDRESS_SPACE};

    g_assert_cmpint(setrlimit(RLIMIT_AS, &limit), ==, 0);
#endif
}
