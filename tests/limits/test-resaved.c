/* Nodetune's own files give the same result after an editor or a copy has changed their form. */
#include "core/config/draft-private.h"
#include "core/recording/notes.h"
#include "core/workspace/workspace.h"
#include "support/test.h"

static const struct {
    const char *start;
    const char *line_end;
    const char *charset;
} forms[] = {
    {"", "\n", "UTF-8"},    {"\uFEFF", "\r\n", "UTF-8"},  {"", "\r", "UTF-8"},
    {"", "\n\n", "UTF-8"},  {"", " \t\n", "UTF-8"},       {"\uFEFF", "\r\n", "UTF-16LE"},
    {"", "\n", "UTF-16BE"}, {"", "\r\n", "WINDOWS-1252"},
};

static const char *write_in_form(int form, const char *name, const char *lines)
{
    g_autoptr(GString) text = g_string_new(lines);
    const char *path = nt_test_write_file(name, "");
    gsize size = 0;

    g_string_replace(text, "\n", forms[form].line_end, 0);
    g_string_prepend(text, forms[form].start);
    g_autofree char *data =
        g_convert(text->str, -1, forms[form].charset, "UTF-8", NULL, &size, NULL);
    ck_assert(g_file_set_contents(path, data, (gssize)size, NULL));
    return path;
}

NT_TEST_EACH(the_workspace_is_read_in_any_form, forms)
{
    const char *path =
        write_in_form(_i, "workspace.ini",
                      "[Workspace]\nVersion=1\n[Open]\nBus=can0\nListenOnly=false\n"
                      "[View]\nWidth=900\n"
                      "[Signal 2 7130:01 mcan4sg]\nName=Zugkraft für A\nScale=0.5\n");
    g_autoptr(NtWorkspace) workspace = nt_workspace_new();
    NtWorkspaceView view = {0};

    ck_assert(nt_workspace_load(workspace, path, NULL));
    g_auto(NtWorkspaceOpen) open = nt_workspace_get_open(workspace);
    NtSignalCustom custom = nt_workspace_get_custom(workspace, "mcan4sg", 2, NT_ADDRESS(0x7130, 1));
    nt_workspace_get_view(workspace, &view);
    ck_assert_str_eq(open.bus, "can0");
    ck_assert(!open.listen_only);
    ck_assert_int_eq(view.width, 900);
    ck_assert_str_eq(custom.name, "Zugkraft für A");
    ck_assert_double_eq(custom.scale, 0.5);
}

NT_TEST_EACH(a_draft_is_read_in_any_form, forms)
{
    write_in_form(_i, ".local/state/nodetune/drafts/one/edits.ini",
                  "[Draft]\nFormat=1\nTitle=Kühler\nFile=dat7016\n[Edits]\n1017:00=0006 6400\n");
    g_autoptr(GPtrArray) drafts = nt_draft_list();
    ck_assert_uint_eq(drafts->len, 1);

    const NtDraft *draft = drafts->pdata[0];
    g_autoptr(GArray) edits = nt_draft_read_edits(draft, NULL);
    ck_assert_str_eq(draft->title, "Kühler");
    ck_assert_str_eq(draft->file, "dat7016");
    ck_assert_int_eq(nt_value_get_int(g_array_index(edits, NtChange, 0).after), 100);
}

NT_TEST_EACH(notes_are_read_in_any_form, forms)
{
    write_in_form(_i, "bus.log" NT_NOTES_SUFFIX,
                  "nodetune-notes\t1\nidentity\t0\t2\t0\t0\t0\t0\t0\t0\tKühler\nbegin\nframe\t7\n");
    g_autoptr(NtNotes) notes = nt_notes_load(nt_test_scratch_path("bus.log"), NULL);

    ck_assert_ptr_nonnull(notes);
    ck_assert_uint_eq(notes->n_initial, 1);
    ck_assert_str_eq(g_array_index(notes->notes, NtNote, 0).identity.name, "Kühler");
    ck_assert_int_eq(notes->first_us, 7);
}
