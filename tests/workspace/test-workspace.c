#include "core/base/error.h"
#include "core/workspace/workspace.h"
#include "support/test.h"

#define COUNTS NT_ADDRESS(0x6401, 1)

static const NtSignalCustom pressure = {"Pressure; [bar]", "bar", 0.25, -1};

static NtWorkspace *load(const char *path)
{
    NtWorkspace *workspace = nt_workspace_new();
    g_autoptr(GError) error = NULL;

    nt_workspace_load(workspace, path, &error);
    nt_assert_no_error(error);
    return workspace;
}

static char *read_text(const char *path)
{
    char *text = NULL;

    ck_assert(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

NT_TEST(what_was_open_comes_back_whatever_its_name)
{
    const char *path = nt_test_scratch_path("new/folder/workspace.ini");
    const char *files[] = {"/a b;c/[x].dcf", "/latin-\xe4\n.dcf", NULL};
    g_autoptr(NtWorkspace) first = load(path);

    nt_workspace_set_open(first, &(NtWorkspaceOpen){.bus = (char *)"socketcand://[::1]:5/can0",
                                                    .listen_only = TRUE,
                                                    .files = (GStrv)files});
    ck_assert(nt_workspace_save(first, NULL));

    g_autoptr(NtWorkspace) second = load(path);
    g_auto(NtWorkspaceOpen) open = nt_workspace_get_open(second);
    ck_assert_str_eq(open.bus, "socketcand://[::1]:5/can0");
    ck_assert(open.listen_only);
    ck_assert_ptr_null(open.recording);
    ck_assert(g_strv_equal((const char *const *)open.files, files));
}

NT_TEST(two_instances_keep_each_others_choices)
{
    const char *path = nt_test_scratch_path("workspace.ini");
    g_autoptr(NtWorkspace) one = load(path);
    g_autoptr(NtWorkspace) other = load(path);
    guint64 device = 0;

    nt_workspace_set_custom(one, "dat7016", 5, COUNTS, &pressure);
    nt_workspace_set_eds(other, "can0", 9, "valve", 0x5500000007);
    ck_assert(nt_workspace_save(one, NULL));
    ck_assert(nt_workspace_save(other, NULL));

    g_autoptr(NtWorkspace) next = load(path);
    NtSignalCustom custom = nt_workspace_get_custom(next, "dat7016", 5, COUNTS);
    NtSignalCustom of_another = nt_workspace_get_custom(next, "mcb402", 5, COUNTS);
    g_autofree char *eds = nt_workspace_dup_eds(next, "can0", 9, &device);
    ck_assert_str_eq(custom.name, pressure.name);
    ck_assert(custom.scale == 0.25 && custom.offset == -1);
    ck_assert(nt_signal_custom_is_none(&of_another));
    ck_assert_str_eq(eds, "valve");
    ck_assert_uint_eq(device, 0x5500000007);
    ck_assert_ptr_null(nt_workspace_dup_eds(next, "can1", 9, &device));
}

static const char *const damaged[] = {"", "[Workspace\n", "[Open]\nBus=can0\n", "\xff\xfe["};

NT_TEST_EACH(a_damaged_file_is_set_aside_and_named, damaged)
{
    const char *path = nt_test_write_file("workspace.ini", damaged[_i]);
    g_autoptr(NtWorkspace) workspace = nt_workspace_new();
    g_autoptr(GError) error = NULL;

    nt_test_write_file("workspace.ini.damaged", "an earlier one");
    ck_assert(!nt_workspace_load(workspace, path, &error));
    nt_assert_contains(error->message, "workspace.ini.damaged-2");
    nt_workspace_set_custom(workspace, "dat7016", 5, COUNTS, &pressure);
    ck_assert(nt_workspace_save(workspace, NULL));

    g_autofree char *kept = read_text(nt_test_scratch_path("workspace.ini.damaged-2"));
    g_autofree char *saved = read_text(path);
    ck_assert_str_eq(kept, damaged[_i]);
    nt_assert_contains(saved, "Version=1");
}

NT_TEST(a_newer_file_is_never_written)
{
    const char *newer = "[Workspace]\nVersion=2\n";
    const char *path = nt_test_scratch_path("workspace.ini");
    g_autoptr(NtWorkspace) earlier = load(path);
    g_autoptr(NtWorkspace) later = nt_workspace_new();
    g_autoptr(GError) error = NULL;

    nt_test_write_file("workspace.ini", newer);
    ck_assert(!nt_workspace_load(later, path, &error));
    nt_assert_contains(error->message, "newer");
    nt_workspace_set_custom(later, "dat7016", 5, COUNTS, &pressure);
    nt_workspace_set_custom(earlier, "dat7016", 5, COUNTS, &pressure);
    ck_assert(nt_workspace_save(later, NULL));
    ck_assert(!nt_workspace_save(earlier, NULL));

    g_autofree char *text = read_text(path);
    ck_assert_str_eq(text, newer);
}

NT_TEST(senseless_values_are_passed_over_and_never_end_listen_only)
{
    g_autoptr(NtWorkspace) workspace = load(
        nt_test_write_file("workspace.ini", "[Workspace]\nVersion=1\n"
                                            "[Open]\nBus=can0\nListenOnly=tr\n"
                                            "[View]\nWidth=-4\nHeight=600\nTrendSpan=x\n"
                                            "[Trend can0]\nPinned=200 6401:01;5;5 6401:01 polled\n"
                                            "[Signal 5 6401:01 d]\nName=P\nUnit=bar\nScale=nan\n"));
    g_auto(NtWorkspaceOpen) open = nt_workspace_get_open(workspace);
    g_autoptr(GArray) pins = nt_workspace_list_pins(workspace, "can0");
    NtSignalCustom custom = nt_workspace_get_custom(workspace, "d", 5, COUNTS);
    NtWorkspaceView view = {.width = 1280, .span_us = 7};

    nt_workspace_get_view(workspace, &view);
    ck_assert(open.listen_only);
    ck_assert(view.width == 1280 && view.height == 600 && view.span_us == 7);
    ck_assert_uint_eq(pins->len, 1);
    ck_assert(g_array_index(pins, NtWorkspacePin, 0).polled);
    ck_assert_str_eq(custom.name, "P");
    ck_assert(!nt_signal_custom_converts(&custom));
}
