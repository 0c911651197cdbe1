#include "app/io/level-control.h"

#include "app/widgets/place-mark.h"
#include "app/widgets/shorthand.h"
#include "app/widgets/value-field.h"

#include <glib/gi18n.h>
#include <math.h>

#define STEPS 100
#define PAGES 10

struct _NtLevelControl {
    GtkBox parent_instance;

    NtDesk *desk;
    const NtIoChannel *channel;
    NtMeaning meaning;

    GtkBox *line;
    GtkLabel *title;
    GtkRange *slider;
    NtValueField *level;
    GtkLabel *problem;
};

G_DEFINE_FINAL_TYPE(NtLevelControl, nt_level_control, GTK_TYPE_BOX)

static void refresh(NtLevelControl *self)
{
    nt_desk_describe(self->desk, self->channel, NT_IO_VALUE, &self->meaning);
    /* An offset may make the value unsigned, but not the reading behind it. */
    if (self->channel->low < 0)
        self->meaning.read_as = self->meaning.type;
    gtk_widget_set_sensitive(GTK_WIDGET(self), nt_desk_can_put(self->desk));
}

static void tick(NtLevelControl *self)
{
    double level = 0;
    double previewed = 0;
    gboolean known = nt_io_kind_is_output(self->channel->kind)
                         ? nt_desk_get_value(self->desk, self->channel, &level)
                         : nt_desk_preview(self->desk, self->channel, &level, &previewed);
    g_autoptr(NtValue) value = known ? nt_meaning_new_value(&self->meaning, level, NULL) : NULL;

    gtk_range_set_value(self->slider, known ? level : 0);
    nt_value_field_show(self->level, &self->meaning, value);
}

static void show_problem(NtLevelControl *self, const char *message)
{
    nt_label_show(self->problem, message);
}

/* Only the user's moves come here. */
static gboolean on_slid(NtLevelControl *self, GtkScrollType scroll, double level)
{
    if (nt_data_type_kind(self->meaning.type) != NT_KIND_REAL)
        level = round(level);
    nt_value_field_reset(self->level);
    show_problem(self, NULL);
    nt_desk_put(self->desk, self->channel, CLAMP(level, self->channel->low, self->channel->high));
    return GDK_EVENT_STOP;
}

static void on_entered(NtLevelControl *self, NtValue *value)
{
    show_problem(self, NULL);
    nt_desk_put(self->desk, self->channel, nt_meaning_get_raw(&self->meaning, value));
}

/* Scrolling the page must not move an output that comes under the pointer. */
static void ignore_wheel(GtkWidget *widget)
{
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(widget);

    for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
        g_autoptr(GtkEventController) controller = g_list_model_get_item(controllers, i);
        if (GTK_IS_EVENT_CONTROLLER_SCROLL(controller))
            gtk_event_controller_set_propagation_phase(controller, GTK_PHASE_NONE);
    }
}

/* The slider gets a line of its own, and the field lines up with the settings below it. */
static void lay_out_as_setting(NtLevelControl *self, GtkSizeGroup *titles)
{
    g_autoptr(GtkWidget) slider = g_object_ref(GTK_WIDGET(self->slider));

    gtk_box_remove(self->line, slider);
    gtk_box_prepend(GTK_BOX(self), slider);
    gtk_widget_set_hexpand(GTK_WIDGET(self->level), TRUE);
    gtk_box_append(self->line, nt_place_mark_new());
    gtk_size_group_add_widget(titles, GTK_WIDGET(self->title));
}

GtkWidget *nt_level_control_new(NtDesk *desk, const NtIoChannel *channel, GtkSizeGroup *titles)
{
    NtLevelControl *self = g_object_new(NT_TYPE_LEVEL_CONTROL, NULL);
    gboolean is_real = nt_data_type_kind(channel->fields[NT_IO_VALUE].entry->type) == NT_KIND_REAL;
    double span = channel->high - channel->low;
    double least_step = is_real ? 0 : 1;

    self->desk = g_object_ref(desk);
    self->channel = channel;
    nt_label_update(self->title, nt_io_kind_is_output(channel->kind)
                                     ? nt_io_part_label(channel->kind, NT_IO_VALUE)
                                     : _("Test input"));
    if (titles != NULL)
        lay_out_as_setting(self, titles);
    gtk_widget_set_visible(GTK_WIDGET(self->slider), span > 0 && isfinite(span));
    if (gtk_widget_get_visible(GTK_WIDGET(self->slider))) {
        gtk_range_set_range(self->slider, channel->low, channel->high);
        gtk_range_set_increments(self->slider, MAX(span / STEPS, least_step),
                                 MAX(span / PAGES, least_step));
    }
    nt_widget_set_accessible_name(self->slider, channel->label);
    nt_desk_follow(desk, self, G_CALLBACK(refresh), G_CALLBACK(tick));
    refresh(self);
    return GTK_WIDGET(self);
}

static void nt_level_control_finalize(GObject *object)
{
    g_clear_object(&NT_LEVEL_CONTROL(object)->desk);
    G_OBJECT_CLASS(nt_level_control_parent_class)->finalize(object);
}

static void nt_level_control_class_init(NtLevelControlClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = nt_level_control_finalize;
    g_type_ensure(NT_TYPE_VALUE_FIELD);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "level-control.ui");
    gtk_widget_class_bind_template_child(widget_class, NtLevelControl, line);
    gtk_widget_class_bind_template_child(widget_class, NtLevelControl, title);
    gtk_widget_class_bind_template_child(widget_class, NtLevelControl, slider);
    gtk_widget_class_bind_template_child(widget_class, NtLevelControl, level);
    gtk_widget_class_bind_template_child(widget_class, NtLevelControl, problem);
    gtk_widget_class_bind_template_callback(widget_class, on_entered);
    gtk_widget_class_bind_template_callback(widget_class, on_slid);
    gtk_widget_class_bind_template_callback(widget_class, show_problem);
}

static void nt_level_control_init(NtLevelControl *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    ignore_wheel(GTK_WIDGET(self->slider));
}
