/* The small files that Nodetune keeps: a recording's notes, a draft, or else the workspace. */
#include "core/config/config-file.h"
#include "core/recording/decoder.h"
#include "core/recording/notes.h"
#include "core/workspace/workspace.h"
#include "fuzz/fuzz.h"

#include <glib/gstdio.h>

#define DRAFT_HEADING "[Draft]"
#define SOURCE "can0"
#define NODE_ID 2

static const char log_text[] = "(1.000000) can0 702#05\n"
                               "(1.100000) can0 182#0102030405060708\n"
                               "(1.200000) can0 582#4B00210134120000\n"
                               "(1.300000) can0 082#3050210100000000\n"
                               "(9.000000) can0 702#00\n";

static void use_notes(const guint8 *data, gsize size)
{
    g_autofree char *path = nt_fuzz_write_file("bus.log", log_text, strlen(log_text));

    g_free(nt_fuzz_write_file("bus.log" NT_NOTES_SUFFIX, data, size));
    g_autoptr(NtDecoder) decoder = nt_decoder_open(path, NULL, NULL);
    g_autoptr(NtMonitor) monitor = nt_fuzz_monitor_new();
    while (nt_decoder_step(decoder, monitor, NULL) > 0)
        continue;

    g_auto(GStrv) warnings = nt_decoder_list_warnings(decoder);
    for (guint i = 0; warnings[i] != NULL; i++)
        nt_fuzz_check_text(warnings[i]);
    nt_notes_writer_free(nt_notes_writer_new(monitor));
    nt_fuzz_use_monitor(monitor);
}

static void use_draft(const guint8 *data, gsize size)
{
    g_autoptr(NtDatasheet) datasheet = nt_fuzz_load("dat7016");
    gsize saved_size = 0;
    const void *saved =
        g_bytes_get_data(nt_eds_get_bytes(nt_datasheet_get_eds(datasheet)), &saved_size);

    g_free(nt_fuzz_write_file("nodetune/drafts/one/saved.dcf", saved, saved_size));
    g_free(nt_fuzz_write_file("nodetune/drafts/one/edits.ini", data, size));
    g_autoptr(GPtrArray) drafts = nt_draft_list();
    if (drafts->len == 0)
        return;

    NtDraft *draft = drafts->pdata[0];
    nt_fuzz_check_text(draft->title);
    nt_fuzz_check_text(draft->identity.name);

    /* Whatever file the input names, none of this machine's is to be opened. */
    g_free(draft->file);
    draft->file = g_strdup("dat7016");
    g_autoptr(GError) error = NULL;
    g_autoptr(NtConfigFile) file = nt_config_file_restore(nt_fuzz_get_library(), draft, &error);
    nt_fuzz_check_error(error);
    if (file != NULL)
        nt_config_file_discard_draft(file);
}

static void use_workspace(const guint8 *data, gsize size)
{
    g_autofree char *path = nt_fuzz_write_file("workspace.ini", data, size);
    g_autofree char *aside = g_strconcat(path, ".damaged", NULL);
    g_autoptr(NtWorkspace) workspace = nt_workspace_new();
    g_autoptr(GError) error = NULL;

    nt_workspace_load(workspace, path, &error);
    nt_fuzz_check_error(error);
    g_unlink(aside);

    g_auto(NtWorkspaceOpen) open = nt_workspace_get_open(workspace);
    g_autoptr(GArray) pins = nt_workspace_list_pins(workspace, SOURCE);
    NtAddress address = NT_ADDRESS(0x7130, 1);
    NtSignalCustom custom = nt_workspace_get_custom(workspace, "mcan4sg", NODE_ID, address);
    NtWorkspaceView view = {0};
    guint64 device = 0;

    nt_fuzz_check_text(custom.name);
    nt_fuzz_check_text(custom.unit);
    g_free(nt_workspace_dup_eds(workspace, SOURCE, NODE_ID, &device));
    nt_workspace_get_view(workspace, &view);

    nt_workspace_set_open(workspace, &open);
    nt_workspace_set_view(workspace, &view);
    nt_workspace_set_pins(workspace, SOURCE, pins);
    nt_workspace_set_custom(workspace, "mcan4sg", NODE_ID, address, &custom);
}

int LLVMFuzzerTestOneInput(const guint8 *data, gsize size)
{
    if (memmem(data, size, NT_NOTES_MAGIC, strlen(NT_NOTES_MAGIC)) != NULL)
        use_notes(data, size);
    else if (memmem(data, size, DRAFT_HEADING, strlen(DRAFT_HEADING)) != NULL)
        use_draft(data, size);
    else
        use_workspace(data, size);
    return 0;
}
