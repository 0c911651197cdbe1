#include "gui/tables/tables-harness.h"

NtWindow *nt_tables_open_demo(void)
{
    NtWindow *window = nt_gui_open_window();

    nt_gui_activate(window, "demo", NULL);
    NtSubject *subject = nt_gui_select_node(window, NT_DEMO_NODE_ID);
    nt_gui_wait_until(nt_device_link_get_state(nt_subject_get_link(subject)) == NT_LINK_READY);
    nt_gui_show_page(window, "Tables");
    nt_gui_wait_name(window, "x1");
    return window;
}

NtWindow *nt_tables_open_file(void)
{
    NtWindow *window = nt_gui_open_file("ax031701");

    nt_gui_show_page(window, "Tables");
    nt_gui_click_text(window, "Use Input 1");
    nt_gui_wait_name(window, "x1");
    return window;
}

NtConfig *nt_tables_get_config(NtWindow *window)
{
    return nt_subject_get_config(nt_window_get_subject(window));
}

NtCurvePlot *nt_tables_get_plot(NtWindow *window)
{
    GtkWidget *plot = nt_gui_find_type(window, NT_TYPE_CURVE_PLOT);

    if (plot == NULL)
        ck_abort_msg("no curve is shown");
    return NT_CURVE_PLOT(plot);
}

const NtCurve *nt_tables_get_curve(NtWindow *window)
{
    return nt_table_editor_get_curve(nt_curve_plot_get_editor(nt_tables_get_plot(window)));
}

gint64 nt_tables_get(NtWindow *window, guint16 index, guint8 sub)
{
    return nt_value_get_int(nt_config_get(nt_tables_get_config(window), NT_ADDRESS(index, sub)));
}

NtPixel nt_tables_locate_point(NtWindow *window, guint point)
{
    return nt_curve_canvas_locate_point(nt_curve_plot_get_canvas(nt_tables_get_plot(window)),
                                        nt_tables_get_curve(window), point - 1);
}

void nt_tables_hold_and_move(NtWindow *window, guint point, double x, double y)
{
    NtCurvePlot *plot = nt_tables_get_plot(window);
    const NtCurveCanvas *canvas = nt_curve_plot_get_canvas(plot);
    NtPixel from = nt_tables_locate_point(window, point);
    NtPixel to = {nt_axis_to_pixel(&canvas->x, x), nt_axis_to_pixel(&canvas->y, y)};

    nt_gui_move_pointer(plot, from.x, from.y);
    nt_gui_press();
    nt_gui_move_pointer(plot, (from.x + to.x) / 2, (from.y + to.y) / 2);
    nt_gui_move_pointer(plot, to.x, to.y);
}

void nt_tables_drag(NtWindow *window, guint point, double x, double y)
{
    nt_tables_hold_and_move(window, point, x, y);
    nt_gui_release();
}

void nt_tables_hold_input(NtWindow *window, int raw)
{
    g_autoptr(NtValue) value = nt_value_new_int(NT_INTEGER16, raw);

    ck_assert(nt_sim_device_poke(nt_subject_get_sim_device(nt_window_get_subject(window)),
                                 NT_ADDRESS(0x7100, 1), value));
}
