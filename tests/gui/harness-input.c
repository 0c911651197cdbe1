/* Pointer and key events, sent through the X server. */
#include "gui/harness.h"

#include <gdk/x11/gdkx.h>

#define DRAG_STEPS 4

static void run_xdotool(const char *const *argv)
{
    g_auto(NtTestRun) run = nt_test_run(argv);
    ck_assert_msg(run.status == 0, "xdotool: %s", run.err);
    nt_gui_settle();
}

#define xdotool(...) run_xdotool((const char *const[]){"xdotool", __VA_ARGS__, NULL})

static char *window_id(GtkNative *native)
{
    return g_strdup_printf("%lu", gdk_x11_surface_get_xid(gtk_native_get_surface(native)));
}

void nt_gui_move_pointer(gpointer widget, double x, double y)
{
    GtkNative *native = gtk_widget_get_native(widget);
    graphene_point_t point;
    double left = 0;
    double top = 0;
    int scale = gtk_widget_get_scale_factor(widget);

    ck_assert(
        gtk_widget_compute_point(widget, GTK_WIDGET(native), &GRAPHENE_POINT_INIT(x, y), &point));
    gtk_native_get_surface_transform(native, &left, &top);

    g_autofree char *id = window_id(native);
    g_autofree char *column = g_strdup_printf("%.0f", (point.x + left) * scale);
    g_autofree char *row = g_strdup_printf("%.0f", (point.y + top) * scale);
    xdotool("mousemove", "--window", id, column, row);
}

/* There is no window manager to give a dialog the keyboard. */
static void focus_window_of(GtkWidget *widget)
{
    GtkRoot *root = gtk_widget_get_root(widget);
    if (gtk_window_is_active(GTK_WINDOW(root)) || gtk_widget_get_native(widget) != GTK_NATIVE(root))
        return;

    g_autofree char *id = window_id(GTK_NATIVE(root));
    xdotool("windowfocus", id);
}

static void scroll_into_view(GtkWidget *widget)
{
    GtkWidget *scroller = gtk_widget_get_ancestor(widget, GTK_TYPE_SCROLLED_WINDOW);
    graphene_rect_t bounds;

    if (scroller == NULL || gtk_widget_get_native(scroller) != gtk_widget_get_native(widget) ||
        !gtk_widget_compute_bounds(widget, scroller, &bounds))
        return;

    GtkAdjustment *adjustment = gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(scroller));
    double top = gtk_adjustment_get_value(adjustment) + bounds.origin.y;
    gtk_adjustment_clamp_page(adjustment, top, top + bounds.size.height);
    nt_gui_settle();
}

void nt_gui_press(void)
{
    xdotool("mousedown", "1");
}

void nt_gui_release(void)
{
    xdotool("mouseup", "1");
}

void nt_gui_click(gpointer widget)
{
    ck_assert_msg(widget != NULL, "nothing to click");
    g_autoptr(GtkWidget) held = g_object_ref(widget);

    nt_gui_wait_until(gtk_widget_is_sensitive(held));
    focus_window_of(held);
    scroll_into_view(held);
    nt_gui_move_pointer(held, gtk_widget_get_width(held) / 2.0, gtk_widget_get_height(held) / 2.0);
    xdotool("click", "--delay", "0", "1");
}

void nt_gui_click_text(gpointer root, const char *text)
{
    nt_gui_click(nt_gui_wait_text(root, text));
}

void nt_gui_drag(gpointer widget, double from_x, double from_y, double to_x, double to_y)
{
    nt_gui_move_pointer(widget, from_x, from_y);
    nt_gui_press();
    for (int step = 1; step <= DRAG_STEPS; step++)
        nt_gui_move_pointer(widget, from_x + (to_x - from_x) * step / DRAG_STEPS,
                            from_y + (to_y - from_y) * step / DRAG_STEPS);
    nt_gui_release();
}

void nt_gui_scroll(int steps)
{
    for (int i = 0; i < ABS(steps); i++)
        xdotool("click", "--delay", "0", steps > 0 ? "5" : "4");
}

void nt_gui_keys(const char *keys)
{
    g_auto(GStrv) names = g_strsplit(keys, " ", -1);
    for (char **name = names; *name != NULL; name++)
        xdotool("key", *name);
}

void nt_gui_type(const char *text)
{
    xdotool("type", "--delay", "2", "--", text);
}

void nt_gui_enter(gpointer entry, const char *text)
{
    nt_gui_click(entry);
    nt_gui_keys("ctrl+a BackSpace");
    nt_gui_type(text);
    nt_gui_keys("Return");
}

void nt_gui_choose(gpointer drop_down, const char *text)
{
    g_autoptr(GListModel) model = NULL;

    if (!ADW_IS_COMBO_ROW(drop_down))
        drop_down = nt_gui_find_type(drop_down, GTK_TYPE_DROP_DOWN);
    g_object_get(drop_down, "model", &model, NULL);

    for (guint i = 0; i < g_list_model_get_n_items(model); i++) {
        g_autoptr(GtkStringObject) item = g_list_model_get_item(model, i);
        if (strstr(gtk_string_object_get_string(item), text) != NULL) {
            g_object_set(drop_down, "selected", i, NULL);
            nt_gui_settle();
            return;
        }
    }
    ck_abort_msg("there is no “%s” to choose", text);
}
