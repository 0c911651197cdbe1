#include "app/trend/trend-input.h"

#include "app/trend/trend-readout.h"

#define GRAB_DISTANCE 9
#define DRAG_THRESHOLD 4
#define WHEEL_ZOOM 1.25
#define KEY_ZOOM 2.0
/* A touchpad's movement that counts as one click of a wheel. */
#define PIXELS_PER_CLICK 30

/* As shares of the view's width. */
#define PAN_STEP 0.1
#define PAGE_STEP 0.9
#define CURSOR_STEP 0.01

typedef enum {
    DRAG_NONE,
    DRAG_PENDING, /* may still turn out to be a click */
    DRAG_VIEW,
    DRAG_CURSOR,
} Drag;

typedef struct {
    NtTrendPlot *plot;
    double pointer_x;
    Drag drag;
    double drag_x;
    gint64 drag_from_us;
    gint64 pinch_span_us;
} Input;

static NtTrendRange get_range(const NtTrendScene *scene)
{
    return nt_trend_view_get_range(&scene->view, &scene->extent);
}

static gint64 get_span(const NtTrendScene *scene, double factor)
{
    NtTrendRange range = get_range(scene);
    return llround((double)(range.to_us - range.from_us) * factor);
}

static void pan(NtTrendScene *scene, double share)
{
    /* There is nothing after the present, so that is no reason to pause. */
    if (scene->view.paused || share < 0)
        nt_trend_view_pan_to(&scene->view, &scene->extent,
                             get_range(scene).from_us + get_span(scene, share));
}

static void zoom(NtTrendScene *scene, gint64 span_us, double anchor)
{
    nt_trend_view_zoom_to(&scene->view, &scene->extent, MAX(span_us, 1), CLAMP(anchor, 0, 1));
}

static double get_share(const NtTrendLayout *layout, double x)
{
    return (x - layout->left) / (layout->right - layout->left);
}

static void move_cursor(Input *input, NtTrendScene *scene, gint64 time_us)
{
    NtTrendView *view = &scene->view;
    nt_trend_view_move_cursor(view, &scene->extent, time_us);
    nt_trend_plot_set_view(input->plot, view);
    g_signal_emit_by_name(input->plot, "cursor-moved", view->cursor_us[view->active_cursor]);
}

/* Returns -1 if none is within reach. */
static int find_cursor(const NtTrendLayout *layout, const NtTrendView *view, double x)
{
    if (layout == NULL || !view->cursors)
        return -1;
    guint active = view->active_cursor;
    double to_active = fabs(nt_trend_get_cursor_x(layout, view, active) - x);
    double to_other = fabs(nt_trend_get_cursor_x(layout, view, 1 - active) - x);
    if (MIN(to_active, to_other) > GRAB_DISTANCE)
        return -1;
    return (int)(to_active <= to_other ? active : 1 - active);
}

static void on_motion(Input *input, double x, double y)
{
    input->pointer_x = x;
    if (input->drag != DRAG_NONE)
        return;
    NtTrendScene scene = nt_trend_plot_get_scene(input->plot);
    gboolean on_cursor = find_cursor(nt_trend_plot_get_layout(input->plot), &scene.view, x) >= 0;
    gtk_widget_set_cursor_from_name(GTK_WIDGET(input->plot), on_cursor ? "col-resize" : NULL);
    nt_trend_plot_set_hover(input->plot, !on_cursor, x, y);
}

static void on_leave(Input *input)
{
    nt_trend_plot_set_hover(input->plot, FALSE, 0, 0);
}

static void on_drag_begin(Input *input, double x, double y)
{
    NtTrendScene scene = nt_trend_plot_get_scene(input->plot);
    int cursor = find_cursor(nt_trend_plot_get_layout(input->plot), &scene.view, x);
    gtk_widget_grab_focus(GTK_WIDGET(input->plot));
    input->drag = cursor >= 0 ? DRAG_CURSOR : DRAG_PENDING;
    input->drag_x = x;
    if (cursor >= 0) {
        scene.view.active_cursor = cursor;
        nt_trend_plot_set_view(input->plot, &scene.view);
    }
}

static void on_drag_update(Input *input, double dx, double dy)
{
    const NtTrendLayout *layout = nt_trend_plot_get_layout(input->plot);
    NtTrendScene scene = nt_trend_plot_get_scene(input->plot);
    if (layout == NULL)
        return;

    if (input->drag == DRAG_PENDING && fabs(dx) >= DRAG_THRESHOLD) {
        input->drag = DRAG_VIEW;
        input->drag_from_us = get_range(&scene).from_us;
        gtk_widget_set_cursor_from_name(GTK_WIDGET(input->plot), "grabbing");
        on_leave(input);
    }
    if (input->drag == DRAG_VIEW) {
        gint64 shift_us = get_span(&scene, dx / (layout->right - layout->left));
        nt_trend_view_pan_to(&scene.view, &scene.extent, input->drag_from_us - shift_us);
        nt_trend_plot_set_view(input->plot, &scene.view);
    } else if (input->drag == DRAG_CURSOR) {
        NtTrendRange range = get_range(&scene);
        gint64 time_us = nt_trend_layout_get_time(layout, input->drag_x + dx);
        move_cursor(input, &scene, CLAMP(time_us, range.from_us, range.to_us));
    }
}

static void on_drag_end(Input *input)
{
    input->drag = DRAG_NONE;
    gtk_widget_set_cursor(GTK_WIDGET(input->plot), NULL);
}

static void on_pressed(Input *input, int n_presses)
{
    if (n_presses == 2)
        g_object_set(input->plot, "paused", FALSE, NULL);
}

static gboolean on_scroll(Input *input, double dx, double dy, GtkEventControllerScroll *scroll)
{
    const NtTrendLayout *layout = nt_trend_plot_get_layout(input->plot);
    if (layout == NULL)
        return FALSE;
    NtTrendScene scene = nt_trend_plot_get_scene(input->plot);
    GdkModifierType state =
        gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(scroll));
    gboolean in_pixels = gtk_event_controller_scroll_get_unit(scroll) == GDK_SCROLL_UNIT_SURFACE;
    gboolean sideways = fabs(dx) > fabs(dy);
    double clicks = (sideways ? dx : dy) / (in_pixels ? PIXELS_PER_CLICK : 1);

    if (sideways || state & GDK_SHIFT_MASK)
        pan(&scene, clicks * PAN_STEP);
    else
        zoom(&scene, get_span(&scene, pow(WHEEL_ZOOM, CLAMP(clicks, -10, 10))),
             get_share(layout, input->pointer_x));
    nt_trend_plot_set_view(input->plot, &scene.view);
    return TRUE;
}

static void on_pinch_begin(Input *input)
{
    NtTrendScene scene = nt_trend_plot_get_scene(input->plot);
    input->pinch_span_us = get_span(&scene, 1);
    on_drag_end(input);
}

static void on_pinch(Input *input, double scale, GtkGesture *gesture)
{
    const NtTrendLayout *layout = nt_trend_plot_get_layout(input->plot);
    double x;
    double y;
    if (layout == NULL || scale <= 0 || !gtk_gesture_get_bounding_box_center(gesture, &x, &y))
        return;
    NtTrendScene scene = nt_trend_plot_get_scene(input->plot);
    zoom(&scene, llround((double)input->pinch_span_us / scale), get_share(layout, x));
    nt_trend_plot_set_view(input->plot, &scene.view);
}

/* Keys zoom about the active cursor if it is in view. */
static void zoom_by_key(NtTrendScene *scene, double factor)
{
    const NtTrendView *view = &scene->view;
    double share = (double)(view->cursor_us[view->active_cursor] - get_range(scene).from_us) /
                   (double)get_span(scene, 1);
    zoom(scene, get_span(scene, factor), view->cursors && share >= 0 && share <= 1 ? share : 0.5);
}

static gboolean handle_view_key(NtTrendScene *scene, guint key)
{
    NtTrendView *view = &scene->view;
    gboolean was_paused = view->paused;
    switch (key) {
    case GDK_KEY_Left:
    case GDK_KEY_Right:
        pan(scene, key == GDK_KEY_Left ? -PAN_STEP : PAN_STEP);
        return TRUE;
    case GDK_KEY_Page_Up:
    case GDK_KEY_Page_Down:
        pan(scene, key == GDK_KEY_Page_Up ? -PAGE_STEP : PAGE_STEP);
        return TRUE;
    case GDK_KEY_Up:
    case GDK_KEY_plus:
    case GDK_KEY_equal:
    case GDK_KEY_KP_Add:
        zoom_by_key(scene, 1 / KEY_ZOOM);
        return TRUE;
    case GDK_KEY_Down:
    case GDK_KEY_minus:
    case GDK_KEY_KP_Subtract:
        zoom_by_key(scene, KEY_ZOOM);
        return TRUE;
    case GDK_KEY_Home:
        nt_trend_view_pan_to(view, &scene->extent, scene->extent.start_us);
        return TRUE;
    case GDK_KEY_End:
        view->paused = FALSE;
        return TRUE;
    case GDK_KEY_space:
        nt_trend_view_pause(view, &scene->extent);
        view->paused = !was_paused;
        return TRUE;
    default:
        return FALSE;
    }
}

static gboolean handle_cursor_key(NtTrendScene *scene, guint key)
{
    NtTrendView *view = &scene->view;
    if (view->cursors && (key == GDK_KEY_c || key == GDK_KEY_Escape)) {
        view->cursors = FALSE;
        return TRUE;
    }
    if (key != GDK_KEY_a && key != GDK_KEY_b && key != GDK_KEY_c)
        return FALSE;
    if (!view->cursors)
        nt_trend_view_show_cursors(view, &scene->extent);
    view->active_cursor = key == GDK_KEY_b ? 1 : 0;
    return TRUE;
}

static gboolean on_key(Input *input, guint key, guint code, GdkModifierType state)
{
    if (state & (GDK_CONTROL_MASK | GDK_ALT_MASK | GDK_SUPER_MASK))
        return FALSE;

    NtTrendScene scene = nt_trend_plot_get_scene(input->plot);
    NtTrendView *view = &scene.view;
    if (view->cursors && (key == GDK_KEY_Left || key == GDK_KEY_Right)) {
        double share = state & GDK_SHIFT_MASK ? 1.0 / MAX(scene.width, 1) : CURSOR_STEP;
        move_cursor(input, &scene,
                    view->cursor_us[view->active_cursor] +
                        get_span(&scene, key == GDK_KEY_Left ? -share : share));
    } else if (handle_view_key(&scene, key) ||
               handle_cursor_key(&scene, gdk_keyval_to_lower(key))) {
        nt_trend_plot_set_view(input->plot, view);
    } else {
        return FALSE;
    }
    return TRUE;
}

static gpointer add_controller(Input *input, gpointer controller)
{
    gtk_widget_add_controller(GTK_WIDGET(input->plot), controller);
    return controller;
}

void nt_trend_input_attach(NtTrendPlot *plot)
{
    Input *input = g_new0(Input, 1);
    input->plot = plot;
    g_object_set_data_full(G_OBJECT(plot), "input", input, g_free);

    GtkEventController *motion = add_controller(input, gtk_event_controller_motion_new());
    g_signal_connect_swapped(motion, "enter", G_CALLBACK(on_motion), input);
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), input);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), input);

    GtkGesture *drag = add_controller(input, gtk_gesture_drag_new());
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), input);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), input);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), input);

    GtkGesture *pinch = add_controller(input, gtk_gesture_zoom_new());
    g_signal_connect_swapped(pinch, "begin", G_CALLBACK(on_pinch_begin), input);
    g_signal_connect_swapped(pinch, "scale-changed", G_CALLBACK(on_pinch), input);

    GtkGesture *click = add_controller(input, gtk_gesture_click_new());
    g_signal_connect_swapped(click, "pressed", G_CALLBACK(on_pressed), input);

    GtkEventController *scroll = add_controller(
        input, gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES));
    g_signal_connect_swapped(scroll, "scroll", G_CALLBACK(on_scroll), input);

    GtkEventController *keys = add_controller(input, gtk_event_controller_key_new());
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), input);
}
