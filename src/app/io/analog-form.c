#include "app/io/analog-form.h"

#include "app/io/flag-check.h"
#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

static const struct {
    NtTriggers trigger;
    NtIoPart part;
} triggers[] = {
    {NT_TRIGGER_ABOVE, NT_IO_UPPER_LIMIT}, {NT_TRIGGER_BELOW, NT_IO_LOWER_LIMIT},
    {NT_TRIGGER_DELTA, NT_IO_DELTA},       {NT_TRIGGER_FALL, NT_IO_FALL},
    {NT_TRIGGER_RISE, NT_IO_RISE},
};

static GtkWidget *new_trigger_row(NtDesk *desk, const NtIoChannel *channel, guint position,
                                  GtkSizeGroup *titles)
{
    NtIoPart part = triggers[position].part;
    const char *title = nt_io_part_label(channel->kind, part);

    if (channel->fields[NT_IO_TRIGGERS].entry == NULL)
        return nt_desk_new_row(desk, channel, part, title, titles);

    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    GtkWidget *check = nt_flag_check_new_trigger(desk, channel, triggers[position].trigger, title);
    gtk_widget_set_valign(check, GTK_ALIGN_START);
    gtk_size_group_add_widget(titles, check);
    gtk_box_append(GTK_BOX(box), check);
    gtk_box_append(GTK_BOX(box), nt_desk_new_row(desk, channel, part, "", NULL));
    return box;
}

static GtkWidget *new_rule(const NtIoChannel *channel)
{
    GtkWidget *label = nt_label_new(nt_io_describe_rule(channel), "caption dim-label");

    if (channel->rule_assumed && channel->triggers != 0)
        nt_label_printf(label, "%s %s", nt_io_describe_rule(channel),
                        _("This rule is assumed, since devices differ."));
    g_object_set(label, "wrap", TRUE, "max-width-chars", 1, NULL);
    return label;
}

void nt_analog_form_fill(GtkBox *box, NtDesk *desk, const NtIoChannel *channel)
{
    static const NtIoPart shaping[] = {NT_IO_SENSOR_TYPE, NT_IO_NEUTRAL_ZONE, NT_IO_OFFSET};
    g_autoptr(GtkSizeGroup) titles = gtk_size_group_new(GTK_SIZE_GROUP_HORIZONTAL);

    nt_box_clear(box);
    for (guint i = 0; i < G_N_ELEMENTS(shaping); i++)
        gtk_box_append(box, nt_desk_new_row(desk, channel, shaping[i],
                                            nt_io_part_label(channel->kind, shaping[i]), titles));
    for (guint i = 0; i < G_N_ELEMENTS(triggers); i++) {
        if (channel->triggers & triggers[i].trigger)
            gtk_box_append(box, new_trigger_row(desk, channel, i, titles));
    }
    gtk_box_append(box, new_rule(channel));
}
