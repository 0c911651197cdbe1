#include "gui/inputs/inputs-harness.h"

#include "app/inputs/inputs-page.h"
#include "tuning/settings.h"

GtkWidget *nt_gui_show_inputs(NtWindow *window)
{
    nt_gui_show_page(window, "Inputs");
    nt_gui_wait_until(nt_gui_find_type(window, NT_TYPE_INPUTS_PAGE) != NULL);
    nt_gui_settle();
    return nt_gui_find_type(window, NT_TYPE_INPUTS_PAGE);
}

void nt_gui_enter_setting(gpointer root, const char *address, const char *text)
{
    nt_gui_enter(nt_gui_wait_name(nt_gui_wait_name(root, address), "field"), text);
}

void nt_gui_choose_setting(gpointer root, const char *address, const char *text)
{
    nt_gui_choose(nt_gui_wait_name(root, address), text);
}

void nt_gui_answer_reset(const char *button)
{
    nt_gui_click_text(gtk_widget_get_root(nt_gui_wait_text(NULL, "the device resets")), button);
    nt_gui_wait_until(nt_gui_find_text(NULL, "the device resets") == NULL);
}

NtConfig *nt_gui_get_config(NtWindow *window)
{
    return nt_subject_get_config(nt_window_get_subject(window));
}

double nt_gui_get_setting(NtWindow *window, const char *address)
{
    NtValue *value = nt_config_get(nt_gui_get_config(window), nt_test_address(address));

    ck_assert_ptr_nonnull(value);
    return nt_value_get_number(value);
}

void nt_gui_hold_input(NtWindow *window, guint input, double level)
{
    const NtStimulus held = {NT_WAVEFORM_CONSTANT, level, 0, 1000};
    NtSubject *subject = nt_window_get_subject(window);

    if (nt_subject_get_file(subject) != NULL)
        nt_tuner_set_stimulus(nt_subject_get_tuner(subject), &held);
    else
        ck_assert(nt_sim_device_set_input(nt_subject_get_sim_device(subject), input - 1, &held));
}

void nt_gui_calibrate_point(gpointer page, guint point, const char *reading, const char *value)
{
    g_autofree char *entry = g_strdup_printf("value_%u", point);
    g_autofree char *name = g_strdup_printf("capture_%u", point);
    GtkWidget *button = nt_gui_wait_name(page, name);

    nt_gui_enter(nt_gui_wait_name(page, entry), value);
    nt_gui_wait_text(nt_gui_wait_name(page, "reading"), reading);
    nt_gui_wait_text(nt_gui_wait_name(page, "steadiness"), "Steady");
    nt_gui_wait_until(gtk_widget_is_sensitive(button));
    nt_gui_click(button);
}
