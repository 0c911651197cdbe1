#include "app/io/flag-check.h"

#include "app/widgets/place-mark.h"
#include "app/widgets/shorthand.h"

struct _NtFlagCheck {
    GtkBox parent_instance;

    NtDesk *desk;
    const NtIoChannel *channel;
    NtIoPart part;
    guint mask; /* within the part's number */
    gboolean updating;

    GtkCheckButton *check;
    GtkWidget *mark;
};

G_DEFINE_FINAL_TYPE(NtFlagCheck, nt_flag_check, GTK_TYPE_BOX)

static gboolean get_flags(NtFlagCheck *self, const NtValueSource *values, guint *flags)
{
    double number = 0;
    gboolean known = nt_io_channel_get(self->channel, self->part, values, &number);

    *flags = number >= 0 && number <= G_MAXUINT ? (guint)number : 0;
    return known;
}

static NtPlace get_place(NtFlagCheck *self, guint flags)
{
    NtPlace place = nt_desk_get_place(self->desk, self->channel, self->part);
    guint before = 0;

    if (place != NT_PLACE_EDITED)
        return place;

    NtValueSource baseline =
        nt_config_get_baseline_source(nt_subject_get_config(nt_desk_get_subject(self->desk)));
    return get_flags(self, &baseline, &before) && ((before ^ flags) & self->mask) == 0
               ? NT_PLACE_FOUND
               : place;
}

static void refresh(NtFlagCheck *self)
{
    g_autofree char *tooltip = nt_desk_dup_tooltip(self->desk, self->channel, self->part);
    guint flags = 0;
    gboolean known = get_flags(self, nt_desk_get_settings(self->desk), &flags);

    self->updating = TRUE;
    gtk_check_button_set_active(self->check, (flags & self->mask) != 0);
    gtk_check_button_set_inconsistent(self->check, !known);
    self->updating = FALSE;
    gtk_widget_set_sensitive(GTK_WIDGET(self->check),
                             nt_desk_can_edit(self->desk, self->channel, self->part));
    nt_widget_update_tooltip(self, tooltip);
    nt_place_mark_set(self->mark, get_place(self, flags), nt_desk_is_file(self->desk));
}

static void on_toggled(NtFlagCheck *self)
{
    guint flags = 0;

    if (self->updating)
        return;

    get_flags(self, nt_desk_get_settings(self->desk), &flags);
    double number =
        gtk_check_button_get_active(self->check) ? flags | self->mask : flags & ~self->mask;
    nt_desk_edit(self->desk, self->channel, &self->part, &number, 1);
}

static GtkWidget *create(NtDesk *desk, const NtIoChannel *channel, NtIoPart part, guint mask,
                         const char *label)
{
    NtFlagCheck *self = g_object_new(NT_TYPE_FLAG_CHECK, NULL);
    const char *what = label != NULL ? label : nt_io_part_label(channel->kind, part);
    g_autofree char *name =
        part == NT_IO_ENABLE ? g_strdup(what) : g_strdup_printf("%s: %s", channel->label, what);

    self->desk = g_object_ref(desk);
    self->channel = channel;
    self->part = part;
    self->mask = mask;
    if (label != NULL)
        gtk_check_button_set_label(self->check, label);
    gtk_widget_set_name(GTK_WIDGET(self->check), name);
    nt_widget_set_accessible_name(self->check, name);
    nt_desk_follow(desk, self, G_CALLBACK(refresh), NULL);
    return GTK_WIDGET(self);
}

GtkWidget *nt_flag_check_new(NtDesk *desk, const NtIoChannel *channel, NtIoPart part,
                             const char *label)
{
    return create(desk, channel, part, 1, label);
}

GtkWidget *nt_flag_check_new_trigger(NtDesk *desk, const NtIoChannel *channel, NtTriggers trigger,
                                     const char *label)
{
    return create(desk, channel, NT_IO_TRIGGERS, trigger, label);
}

static void nt_flag_check_finalize(GObject *object)
{
    g_clear_object(&NT_FLAG_CHECK(object)->desk);
    G_OBJECT_CLASS(nt_flag_check_parent_class)->finalize(object);
}

static void nt_flag_check_class_init(NtFlagCheckClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_flag_check_finalize;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(klass), "flagcheck");
}

static void nt_flag_check_init(NtFlagCheck *self)
{
    self->check = GTK_CHECK_BUTTON(gtk_check_button_new());
    self->mark = nt_place_mark_new();
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->check));
    gtk_box_append(GTK_BOX(self), self->mark);
    g_signal_connect_object(self->check, "toggled", G_CALLBACK(on_toggled), self,
                            G_CONNECT_SWAPPED);
}
