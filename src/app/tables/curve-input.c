#include "app/tables/curve-input.h"

#include <math.h>

/* In pixels. */
#define REACH 14
#define DRAG_THRESHOLD 3
#define DRAG_STEP 1
#define KEY_STEP 2
#define SHIFT_STEPS 10

typedef struct {
    NtCurvePlot *plot;
    GtkGesture *drag;
    gboolean holding;
    gboolean has_moved;
    NtPixel origin; /* of the held point */
    NtCurvePoint start;
} Input;

static NtTableEditor *editor_of(const Input *input)
{
    return nt_curve_plot_get_editor(input->plot);
}

static const NtCurve *curve_of(const Input *input)
{
    return nt_table_editor_get_curve(editor_of(input));
}

static NtPixel locate(const Input *input, guint point)
{
    return nt_curve_canvas_locate_point(nt_curve_plot_get_canvas(input->plot), curve_of(input),
                                        point);
}

static double distance(const Input *input, guint point, double x, double y)
{
    NtPixel at = locate(input, point);

    return hypot(at.x - x, at.y - y);
}

/* The nearest point within reach, or -1. Of several in one place, the selected one wins. */
static int find_point(const Input *input, double x, double y)
{
    if (editor_of(input) == NULL)
        return -1;

    guint nearest = nt_table_editor_get_selected(editor_of(input));

    for (guint i = 0; i < nt_curve_count(curve_of(input)); i++) {
        if (distance(input, i, x, y) < distance(input, nearest, x, y))
            nearest = i;
    }
    return distance(input, nearest, x, y) <= REACH ? (int)nearest : -1;
}

/* The roundest raw value near a pixel, within the axis. */
static double snap(const NtAxis *axis, const NtQuantity *quantity, double pixel)
{
    double step = nt_axis_get_ticks(axis, DRAG_STEP).step;
    double value = round(nt_axis_to_value(axis, pixel) / step) * step;

    return nt_quantity_to_raw(quantity, CLAMP(value, axis->min, axis->max));
}

/* The pointer */

static void on_motion(Input *input, double x, double y)
{
    if (!input->holding)
        nt_curve_plot_set_hovered(input->plot, find_point(input, x, y));
}

static void on_pointer_left(Input *input)
{
    nt_curve_plot_set_hovered(input->plot, -1);
}

static void on_pressed(Input *input, int n_presses, double x, double y)
{
    const NtCurveCanvas *canvas = nt_curve_plot_get_canvas(input->plot);

    if (n_presses == 2 && editor_of(input) != NULL && find_point(input, x, y) < 0)
        nt_table_editor_insert(editor_of(input), snap(&canvas->x, &curve_of(input)->x_quantity, x),
                               snap(&canvas->y, &curve_of(input)->y_quantity, y));
}

static void on_drag_begin(Input *input, double x, double y)
{
    gtk_widget_grab_focus(GTK_WIDGET(input->plot));

    int point = find_point(input, x, y);

    if (point < 0)
        return;
    nt_table_editor_finish_move(editor_of(input));
    nt_table_editor_select(editor_of(input), point);
    input->holding = TRUE;
    input->has_moved = FALSE;
    input->origin = locate(input, point);
    input->start = nt_curve_get_point(curve_of(input), point);
    nt_curve_plot_set_held(input->plot, TRUE);
}

/* Of several points in one place, only the outermost can go that way. */
static void take_outermost(Input *input, double dx)
{
    const NtCurve *curve = curve_of(input);
    int step = dx > 0 ? 1 : -1;
    int point = (int)nt_table_editor_get_selected(editor_of(input));

    for (int next = point + step; dx != 0 && next >= 0 && next < (int)nt_curve_count(curve);
         next += step) {
        NtCurvePoint other = nt_curve_get_point(curve, next);

        if (other.position != input->start.position || other.y != input->start.y)
            break;
        point = next;
    }
    nt_table_editor_select(editor_of(input), point);
}

static void on_drag_update(Input *input, double dx, double dy)
{
    const NtCurveCanvas *canvas = nt_curve_plot_get_canvas(input->plot);

    if (!input->holding || editor_of(input) == NULL ||
        (!input->has_moved && hypot(dx, dy) < DRAG_THRESHOLD))
        return;
    if (!input->has_moved)
        take_outermost(input, dx);
    input->has_moved = TRUE;

    gboolean straight =
        gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(input->drag)) &
        GDK_SHIFT_MASK;
    gboolean keeps_x = fabs(dx) < 1 || (straight && fabs(dx) < fabs(dy));
    gboolean keeps_y = fabs(dy) < 1 || (straight && fabs(dy) <= fabs(dx));

    nt_table_editor_move(
        editor_of(input),
        keeps_x ? (double)input->start.position
                : snap(&canvas->x, &curve_of(input)->x_quantity, input->origin.x + dx),
        keeps_y ? (double)input->start.y
                : snap(&canvas->y, &curve_of(input)->y_quantity, input->origin.y + dy));
}

static void let_go(Input *input, void (*end_move)(NtTableEditor *editor))
{
    input->holding = FALSE;
    if (editor_of(input) != NULL)
        end_move(editor_of(input));
    nt_curve_plot_set_held(input->plot, FALSE);
}

static void finish(Input *input)
{
    let_go(input, nt_table_editor_finish_move);
}

static void cancel(Input *input)
{
    let_go(input, nt_table_editor_cancel_move);
}

/* The keys */

/* In raw steps: a round amount that shows, ten of those with Shift, or one with Ctrl. */
static double find_key_step(const NtAxis *axis, const NtQuantity *quantity, GdkModifierType state)
{
    double step = MAX(round(nt_axis_get_ticks(axis, KEY_STEP).step / fabs(quantity->factor)), 1);

    if (state & GDK_CONTROL_MASK)
        return 1;
    return state & GDK_SHIFT_MASK ? step * SHIFT_STEPS : step;
}

static gboolean move_by_key(Input *input, guint key, GdkModifierType state)
{
    const NtCurveCanvas *canvas = nt_curve_plot_get_canvas(input->plot);
    const NtCurve *curve = curve_of(input);
    NtCurvePoint point = nt_curve_get_point(curve, nt_table_editor_get_selected(editor_of(input)));
    int right = (key == GDK_KEY_Right || key == GDK_KEY_KP_Right) -
                (key == GDK_KEY_Left || key == GDK_KEY_KP_Left);
    int up = (key == GDK_KEY_Up || key == GDK_KEY_KP_Up) -
             (key == GDK_KEY_Down || key == GDK_KEY_KP_Down);

    if (right == 0 && up == 0)
        return FALSE;
    nt_table_editor_move(
        editor_of(input),
        (double)point.position + right * find_key_step(&canvas->x, &curve->x_quantity, state),
        (double)point.y + up * find_key_step(&canvas->y, &curve->y_quantity, state));
    return TRUE;
}

static gboolean select_by_key(NtTableEditor *editor, guint key)
{
    guint selected = nt_table_editor_get_selected(editor);

    if (key == GDK_KEY_Page_Down || key == GDK_KEY_period)
        nt_table_editor_select(editor, selected + 1);
    else if (key == GDK_KEY_Page_Up || key == GDK_KEY_comma)
        nt_table_editor_select(editor, MAX(selected, 1) - 1);
    else if (key == GDK_KEY_Home)
        nt_table_editor_select(editor, 0);
    else if (key == GDK_KEY_End)
        nt_table_editor_select(editor, nt_curve_count(nt_table_editor_get_curve(editor)) - 1);
    else
        return FALSE;
    return TRUE;
}

static gboolean edit_by_key(NtTableEditor *editor, guint key)
{
    guint selected = nt_table_editor_get_selected(editor);

    if (key == GDK_KEY_Insert || key == GDK_KEY_plus || key == GDK_KEY_KP_Add)
        nt_table_editor_add(editor);
    else if (key == GDK_KEY_Delete || key == GDK_KEY_minus || key == GDK_KEY_KP_Subtract)
        nt_table_editor_remove(editor);
    else if ((key == GDK_KEY_j || key == GDK_KEY_r) && selected > 0)
        nt_table_editor_set_response(editor, selected,
                                     key == GDK_KEY_j ? NT_RESPONSE_JUMP : NT_RESPONSE_RAMP);
    else
        return FALSE;
    return TRUE;
}

static gboolean on_key_pressed(Input *input, guint key, guint code, GdkModifierType state)
{
    NtTableEditor *editor = editor_of(input);

    if (editor == NULL || (state & GDK_ALT_MASK))
        return FALSE;
    if (key == GDK_KEY_Escape && (input->holding || nt_table_editor_is_moving(editor))) {
        cancel(input);
        return TRUE;
    }
    if (input->holding)
        return TRUE;
    if (move_by_key(input, key, state))
        return TRUE;
    return !(state & GDK_CONTROL_MASK) &&
           (select_by_key(editor, key) || edit_by_key(editor, gdk_keyval_to_lower(key)));
}

/* A key that is held down makes one undo step, as a drag does. */
static void on_key_released(Input *input)
{
    if (!input->holding)
        finish(input);
}

void nt_curve_input_attach(NtCurvePlot *plot)
{
    GtkWidget *widget = GTK_WIDGET(plot);
    GtkEventController *motion = gtk_event_controller_motion_new();
    GtkEventController *keys = gtk_event_controller_key_new();
    GtkGesture *click = gtk_gesture_click_new();
    Input *input = g_new(Input, 1);

    *input = (Input){.plot = plot, .drag = gtk_gesture_drag_new()};
    g_object_set_data_full(G_OBJECT(plot), "curve-input", input, g_free);

    g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), input);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_pointer_left), input);
    g_signal_connect_swapped(click, "pressed", G_CALLBACK(on_pressed), input);
    g_signal_connect_swapped(input->drag, "drag-begin", G_CALLBACK(on_drag_begin), input);
    g_signal_connect_swapped(input->drag, "drag-update", G_CALLBACK(on_drag_update), input);
    g_signal_connect_swapped(input->drag, "drag-end", G_CALLBACK(finish), input);
    g_signal_connect_swapped(input->drag, "cancel", G_CALLBACK(cancel), input);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key_pressed), input);
    g_signal_connect_swapped(keys, "key-released", G_CALLBACK(on_key_released), input);
    g_signal_connect_swapped(plot, "notify::has-focus", G_CALLBACK(on_key_released), input);
    g_signal_connect_swapped(plot, "unmap", G_CALLBACK(finish), input);

    gtk_widget_add_controller(widget, motion);
    gtk_widget_add_controller(widget, keys);
    gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(click));
    gtk_widget_add_controller(widget, GTK_EVENT_CONTROLLER(input->drag));
}
