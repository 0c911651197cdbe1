#include "gui/files/steps.h"

#include "app/window/saving.h"

#define SLOW_GAP_MS 1000

NtConfig *nt_step_config(NtWindow *window)
{
    return nt_subject_get_config(nt_window_get_subject(window));
}

void nt_step_edit(NtWindow *window, NtAddress address, double raw)
{
    g_autoptr(GError) error = NULL;

    nt_config_set_number(nt_step_config(window), address, raw, &error);
    nt_assert_no_error(error);
}

gint64 nt_step_get(NtConfig *config, NtAddress address)
{
    return nt_value_get_int(nt_config_get(config, address));
}

static void wait_until_saved(void)
{
    g_autoptr(GList) windows = gtk_window_list_toplevels();

    for (GList *link = windows; link != NULL; link = link->next) {
        if (NT_IS_WINDOW(link->data)) {
            nt_gui_wait_until(!nt_window_is_saving(link->data));
            return;
        }
    }
}

gint64 nt_step_read_file(const char *path, NtAddress address)
{
    wait_until_saved();

    g_autoptr(GError) error = NULL;
    g_autoptr(NtConfigFile) file = nt_config_file_open(nt_library_get_default(), path, &error);

    nt_assert_no_error(error);
    return nt_step_get(nt_config_file_get_config(file), address);
}

const char *nt_step_write_file(const char *name, NtAddress address, double raw)
{
    g_autoptr(NtDatasheet) datasheet = nt_library_load(nt_library_get_default(), "ax031701", NULL);
    g_autoptr(NtConfig) config = nt_config_new(datasheet, 127);

    ck_assert(nt_config_set_number(config, address, raw, NULL));
    ck_assert(nt_config_dump(config, nt_test_scratch_path(name), NULL));
    return nt_test_scratch_path(name);
}

void nt_step_extend_profile(const char *sections)
{
    g_autofree char *bundled = NULL;

    ck_assert(
        g_file_get_contents(nt_test_source_path("eds/ax031701.profile"), &bundled, NULL, NULL));
    g_autofree char *text = g_strconcat(bundled, "\n", sections, NULL);
    nt_test_write_file(".local/share/nodetune/devices/ax031701.profile", text);
}

NtSubject *nt_step_open(NtWindow *window, const char *action, const char *name)
{
    nt_gui_activate(window, action, name);
    nt_gui_wait_until(gtk_widget_get_cursor(GTK_WIDGET(window)) == NULL);
    nt_gui_settle();
    return nt_window_get_subject(window);
}

guint nt_step_count_files(NtWindow *window)
{
    return g_list_model_get_n_items(nt_workbench_get_files(nt_window_get_workbench(window)));
}

static GtkWidget *find_dialog(const char *text)
{
    g_autoptr(GList) windows = gtk_window_list_toplevels();

    for (GList *link = windows; link != NULL; link = link->next)
        if (!NT_IS_WINDOW(link->data) && nt_gui_find_text(link->data, text) != NULL)
            return link->data;
    return NULL;
}

GtkWidget *nt_step_dialog(const char *text)
{
    for (gint64 give_up = nt_gui_give_up_time(); find_dialog(text) == NULL; nt_gui_iterate())
        ck_assert_msg(nt_gui_may_wait(give_up), "no dialog says “%s”", text);
    nt_gui_settle();
    return find_dialog(text);
}

void nt_step_answer(const char *question, const char *answer)
{
    nt_gui_click_text(nt_step_dialog(question), answer);
}

void nt_step_wait_ready(NtWindow *window)
{
    NtDeviceLink *link = nt_subject_get_link(nt_window_get_subject(window));
    nt_gui_wait_until(nt_device_link_get_state(link) == NT_LINK_READY);
}

void nt_step_screenshots(const char *name)
{
    g_autofree char *dark_name = g_strconcat(name, "-dark", NULL);

    if (g_getenv("NODETUNE_SCREENSHOTS") == NULL)
        return;
    nt_gui_screenshot(name);
    nt_gui_set_dark(TRUE);
    nt_gui_screenshot(dark_name);
    nt_gui_set_dark(FALSE);
}

static NtSimWriteFate on_write(NtAddress address, const NtValue *value, gpointer data)
{
    NtWriteWatch *watch = data;

    if (g_atomic_int_get(&watch->n_writes) + 1 == watch->slow_from)
        nt_client_set_request_gap(watch->client, watch->node_id, SLOW_GAP_MS);
    g_atomic_int_inc(&watch->n_writes);
    return address == watch->refused ? NT_SIM_WRITE_REFUSE : NT_SIM_WRITE_NORMALLY;
}

void nt_step_watch_writes(NtWriteWatch *watch, NtSubject *node)
{
    watch->client = nt_session_get_client(nt_subject_get_session(node));
    watch->node_id = nt_subject_get_node_id(node);
    nt_step_watch_device(watch, nt_subject_get_sim_device(node));
}

void nt_step_watch_device(NtWriteWatch *watch, NtSimDevice *device)
{
    nt_sim_device_set_write_hook(device, on_write, watch);
}

void nt_step_speed_up(NtWriteWatch *watch)
{
    nt_client_set_request_gap(watch->client, watch->node_id, 0);
}

gint64 nt_step_peek(NtSubject *node, NtAddress address)
{
    g_autoptr(NtValue) value = nt_sim_device_peek(nt_subject_get_sim_device(node), address);
    return nt_value_get_int(value);
}
