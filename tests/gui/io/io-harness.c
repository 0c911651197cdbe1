#include "gui/io/io-harness.h"

#include "app/io/io-page.h"

GtkWidget *nt_gui_show_io(NtWindow *window, const char *section)
{
    nt_gui_show_page(window, "I/O");
    nt_gui_click_text(nt_gui_wait_name(window, "sections"), section);
    return nt_gui_find_type(window, NT_TYPE_IO_PAGE);
}

void nt_gui_write_edits(NtWindow *window)
{
    NtSubject *subject = nt_window_get_subject(window);

    nt_gui_activate(window, "write", NULL);
    nt_gui_wait_until(!nt_config_is_modified(nt_subject_get_config(subject)) &&
                      nt_device_link_get_state(nt_subject_get_link(subject)) == NT_LINK_READY);
    nt_gui_settle();
}

void nt_gui_poke_number(NtWindow *window, guint16 index, guint8 sub, gint64 number)
{
    NtSimDevice *device = nt_subject_get_sim_device(nt_window_get_subject(window));
    const NtEntry *entry =
        nt_dictionary_find(nt_sim_device_get_dictionary(device), NT_ADDRESS(index, sub));
    g_autoptr(NtValue) value = nt_value_new_int(entry->type, number);

    ck_assert(nt_sim_device_poke(device, entry->address, value));
}
