#include "app/frames/frame-list.h"

#include "app/widgets/shorthand.h"

#include <math.h>

#define LINES_PER_WHEEL_STEP 3
#define NONE GTK_INVALID_LIST_POSITION

struct _NtFrameList {
    GtkWidget parent_instance;

    GtkAdjustment *adjustment; /* in lines */
    GtkWidget *scrollbar;
    GPtrArray *lines;
    int line_height;
    guint n_fitting;
    guint refit_idle;

    guint count;
    guint selected;
    gboolean can_follow;
    gboolean following;
    gboolean is_adjusting;
};

G_DEFINE_FINAL_TYPE(NtFrameList, nt_frame_list, GTK_TYPE_WIDGET)

enum {
    FILL,
    CHOSEN,
    MOVED,
    N_SIGNALS
};
static guint signals[N_SIGNALS];

static guint get_top(NtFrameList *self)
{
    return (guint)gtk_adjustment_get_value(self->adjustment);
}

static guint get_last_top(NtFrameList *self)
{
    return self->count - MIN(self->count, self->n_fitting);
}

static void add_line(NtFrameList *self)
{
    GtkWidget *line = g_object_new(NT_TYPE_FRAME_LINE, NULL);

    gtk_widget_insert_before(line, GTK_WIDGET(self), self->scrollbar);
    g_ptr_array_add(self->lines, line);
}

static void fill_lines(NtFrameList *self)
{
    guint top = get_top(self);

    /* One more fills the rest of the height. */
    while (self->lines->len <= self->n_fitting)
        add_line(self);
    for (guint i = 0; i < self->lines->len; i++) {
        GtkWidget *line = g_ptr_array_index(self->lines, i);
        gboolean is_used = i <= self->n_fitting && top + i < self->count;

        gtk_widget_set_child_visible(line, is_used);
        if (!is_used)
            continue;
        g_signal_emit(self, signals[FILL], 0, line, top + i);
        nt_widget_set_class(line, "selected", top + i == self->selected);
        gtk_accessible_update_state(GTK_ACCESSIBLE(line), GTK_ACCESSIBLE_STATE_SELECTED,
                                    top + i == self->selected, -1);
    }
    gtk_widget_queue_allocate(GTK_WIDGET(self));
}

static void place(NtFrameList *self, double top)
{
    self->is_adjusting = TRUE;
    gtk_adjustment_configure(self->adjustment, self->following ? get_last_top(self) : top, 0,
                             self->count, 1, self->n_fitting, MIN(self->count, self->n_fitting));
    self->is_adjusting = FALSE;
    fill_lines(self);
}

static void set_following(NtFrameList *self, gboolean following)
{
    following = following && self->can_follow;
    if (following != self->following) {
        self->following = following;
        g_signal_emit(self, signals[MOVED], 0);
    }
}

void nt_frame_list_reset(NtFrameList *self, guint count, gboolean can_follow)
{
    self->count = count;
    self->selected = NONE;
    self->can_follow = can_follow;
    set_following(self, TRUE);
    place(self, 0);
}

void nt_frame_list_update(NtFrameList *self, guint count, guint n_removed)
{
    self->count = count;
    if (self->selected != NONE)
        self->selected = self->selected >= n_removed ? self->selected - n_removed : NONE;
    place(self, gtk_adjustment_get_value(self->adjustment) - n_removed);
}

void nt_frame_list_select(NtFrameList *self, guint position)
{
    double top = get_top(self);

    if (position >= self->count)
        return;
    self->selected = position;
    set_following(self, FALSE);
    /* A step scrolls by a line, and a jump lands in the middle. */
    if (position < top - 1 || position > top + self->n_fitting)
        top = position - floor(self->n_fitting / 2.0);
    place(self, CLAMP(top, position + 1.0 - self->n_fitting, position));
}

guint nt_frame_list_get_selected(NtFrameList *self)
{
    return self->selected;
}

void nt_frame_list_follow(NtFrameList *self)
{
    self->selected = NONE;
    set_following(self, TRUE);
    place(self, get_last_top(self));
}

gboolean nt_frame_list_is_following(NtFrameList *self)
{
    return self->following;
}

/* Input */

static void on_scrolled(NtFrameList *self)
{
    if (self->is_adjusting)
        return;
    set_following(self, get_top(self) >= get_last_top(self));
    fill_lines(self);
}

static gboolean on_wheel(NtFrameList *self, double dx, double dy, GtkEventControllerScroll *wheel)
{
    double lines = gtk_event_controller_scroll_get_unit(wheel) == GDK_SCROLL_UNIT_WHEEL
                       ? dy * LINES_PER_WHEEL_STEP
                       : dy / self->line_height;

    gtk_adjustment_set_value(self->adjustment, gtk_adjustment_get_value(self->adjustment) + lines);
    return TRUE;
}

static void choose(NtFrameList *self, gint64 position)
{
    if (self->count == 0)
        return;
    nt_frame_list_select(self, (guint)CLAMP(position, 0, self->count - 1));
    g_signal_emit(self, signals[CHOSEN], 0, self->selected);
}

static void on_pressed(NtFrameList *self, int n_presses, double x, double y)
{
    guint position = get_top(self) + (guint)MAX(y, 0) / self->line_height;
    GtkWidget *picked = gtk_widget_pick(GTK_WIDGET(self), x, y, GTK_PICK_DEFAULT);

    gtk_widget_grab_focus(GTK_WIDGET(self));
    if (picked != NULL && gtk_widget_get_ancestor(picked, NT_TYPE_FRAME_LINE) != NULL)
        choose(self, position);
}

static void step(NtFrameList *self, gint64 lines)
{
    guint bottom = MIN(self->count, get_top(self) + self->n_fitting) - 1;

    if (self->selected != NONE)
        choose(self, self->selected + lines);
    else
        choose(self, self->following ? bottom : get_top(self));
}

static gboolean on_key(NtFrameList *self, guint key, guint code, GdkModifierType modifiers)
{
    if (modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK))
        return FALSE;

    if (key == GDK_KEY_Up || key == GDK_KEY_Down)
        step(self, key == GDK_KEY_Up ? -1 : 1);
    else if (key == GDK_KEY_Page_Up || key == GDK_KEY_Page_Down)
        step(self, (key == GDK_KEY_Page_Up ? -1 : 1) * (gint64)self->n_fitting);
    else if (key == GDK_KEY_Home)
        choose(self, 0);
    else if (key == GDK_KEY_End && self->can_follow)
        nt_frame_list_follow(self);
    else if (key == GDK_KEY_End)
        choose(self, self->count);
    else
        return FALSE;
    return TRUE;
}

/* Layout */

static int measure_child(gpointer child, GtkOrientation orientation)
{
    int size = 0;

    gtk_widget_measure(child, orientation, -1, &size, NULL, NULL, NULL);
    return size;
}

static void nt_frame_list_measure(GtkWidget *widget, GtkOrientation orientation, int for_size,
                                  int *minimum, int *natural, int *minimum_baseline,
                                  int *natural_baseline)
{
    NtFrameList *self = NT_FRAME_LIST(widget);
    int line = measure_child(g_ptr_array_index(self->lines, 0), orientation);
    int bar = measure_child(self->scrollbar, orientation);

    *minimum = orientation == GTK_ORIENTATION_HORIZONTAL ? line + bar : MAX(line, bar);
    *natural = *minimum;
}

/* Lines cannot be made or filled while they are being laid out. */
static gboolean refit(gpointer data)
{
    NtFrameList *self = data;

    self->refit_idle = 0;
    self->n_fitting = MAX(1, gtk_widget_get_height(data) / self->line_height);
    place(self, get_top(self));
    return G_SOURCE_REMOVE;
}

static void nt_frame_list_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    NtFrameList *self = NT_FRAME_LIST(widget);
    int bar = measure_child(self->scrollbar, GTK_ORIENTATION_HORIZONTAL);

    self->line_height =
        MAX(1, measure_child(g_ptr_array_index(self->lines, 0), GTK_ORIENTATION_VERTICAL));
    for (guint i = 0; i < self->lines->len; i++) {
        GtkWidget *line = g_ptr_array_index(self->lines, i);
        GtkAllocation box = {0, (int)i * self->line_height,
                             MAX(width - bar, measure_child(line, GTK_ORIENTATION_HORIZONTAL)),
                             MAX(self->line_height, measure_child(line, GTK_ORIENTATION_VERTICAL))};

        if (gtk_widget_get_child_visible(line))
            gtk_widget_size_allocate(line, &box, -1);
    }
    gtk_widget_size_allocate(self->scrollbar, &(GtkAllocation){width - bar, 0, bar, height}, -1);
    if ((guint)MAX(1, height / self->line_height) != self->n_fitting && self->refit_idle == 0)
        self->refit_idle = g_idle_add_full(G_PRIORITY_DEFAULT, refit, self, NULL);
}

/* The type */

static void nt_frame_list_dispose(GObject *object)
{
    NtFrameList *self = NT_FRAME_LIST(object);
    GtkWidget *child = NULL;

    g_clear_handle_id(&self->refit_idle, g_source_remove);
    while ((child = gtk_widget_get_first_child(GTK_WIDGET(self))) != NULL)
        gtk_widget_unparent(child);
    g_clear_pointer(&self->lines, g_ptr_array_unref);
    G_OBJECT_CLASS(nt_frame_list_parent_class)->dispose(object);
}

static void nt_frame_list_class_init(NtFrameListClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = nt_frame_list_dispose;
    widget_class->measure = nt_frame_list_measure;
    widget_class->size_allocate = nt_frame_list_size_allocate;
    gtk_widget_class_set_css_name(widget_class, "framelist");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_LIST);

    signals[FILL] = g_signal_new("fill", NT_TYPE_FRAME_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 2, NT_TYPE_FRAME_LINE, G_TYPE_UINT);
    signals[CHOSEN] = g_signal_new("chosen", NT_TYPE_FRAME_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
    signals[MOVED] = g_signal_new("moved", NT_TYPE_FRAME_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
}

static void add_controller(NtFrameList *self, gpointer controller, const char *signal,
                           GCallback handler)
{
    g_signal_connect_swapped(controller, signal, handler, self);
    gtk_widget_add_controller(GTK_WIDGET(self), controller);
}

static void nt_frame_list_init(NtFrameList *self)
{
    self->selected = NONE;
    self->n_fitting = 1;
    self->line_height = 1;
    self->lines = g_ptr_array_new();
    self->adjustment = gtk_adjustment_new(0, 0, 0, 1, 1, 0);
    self->scrollbar = gtk_scrollbar_new(GTK_ORIENTATION_VERTICAL, self->adjustment);
    gtk_widget_set_parent(self->scrollbar, GTK_WIDGET(self));
    add_line(self);
    g_object_set(self, "focusable", TRUE, "overflow", GTK_OVERFLOW_HIDDEN, NULL);

    g_signal_connect_swapped(self->adjustment, "value-changed", G_CALLBACK(on_scrolled), self);
    add_controller(self, gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_VERTICAL),
                   "scroll", G_CALLBACK(on_wheel));
    add_controller(self, gtk_gesture_click_new(), "pressed", G_CALLBACK(on_pressed));
    add_controller(self, gtk_event_controller_key_new(), "key-pressed", G_CALLBACK(on_key));
}
