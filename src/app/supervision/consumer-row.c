#include "app/supervision/consumer-row.h"

#include "app/widgets/place-mark.h"
#include "app/widgets/shorthand.h"
#include "app/widgets/value-field.h"
#include "core/wiring/supervision.h"

#include <glib/gi18n.h>

struct _NtConsumerRow {
    AdwBin parent_instance;

    NtSubject *subject;
    NtAddress address;
    guint32 shown;

    GtkBox *line;
    NtValueField *node;
    NtValueField *time;
    GtkWidget *clear_button;
    GtkWidget *mark;
    GtkLabel *problem;
};

G_DEFINE_FINAL_TYPE(NtConsumerRow, nt_consumer_row, ADW_TYPE_BIN)

static void show_problem(NtConsumerRow *self, const char *message)
{
    nt_label_show(self->problem, message);
}

static void show_node(NtConsumerRow *self, guint8 node_id)
{
    NtMeaning meaning = {
        .type = NT_UNSIGNED8, .read_as = NT_UNSIGNED8, .quantity = NT_QUANTITY_RAW};
    g_autoptr(NtValue) value = node_id != 0 ? nt_value_new_int(NT_UNSIGNED8, node_id) : NULL;

    g_snprintf(meaning.label, sizeof meaning.label, _("Watched node %u"),
               NT_ADDRESS_SUB(self->address));
    nt_value_field_show(self->node, &meaning, value);
}

static void show_time(NtConsumerRow *self, guint16 time_ms)
{
    NtMeaning meaning = {
        .type = NT_UNSIGNED16,
        .read_as = NT_UNSIGNED16,
        .quantity = {.factor = 1, .unit = g_intern_static_string("ms")},
    };
    g_autoptr(NtValue) value = nt_value_new_int(NT_UNSIGNED16, time_ms);

    g_snprintf(meaning.label, sizeof meaning.label, _("Time for watched node %u"),
               NT_ADDRESS_SUB(self->address));
    nt_value_field_show(self->time, &meaning, value);
}

static void forget_typing(NtConsumerRow *self)
{
    nt_value_field_reset(self->node);
    nt_value_field_reset(self->time);
    show_problem(self, NULL);
}

void nt_consumer_row_refresh(NtConsumerRow *self)
{
    guint32 entry = (guint32)nt_value_get_int(nt_subject_get_value(self->subject, self->address));
    NtConsumer consumer = nt_consumer_unpack(entry);
    g_autofree char *tooltip =
        g_strdup_printf(NT_ADDRESS_FORMAT " = 0x%08X", NT_ADDRESS_ARGS(self->address), entry);

    if (entry != self->shown)
        forget_typing(self);
    self->shown = entry;
    show_node(self, consumer.node_id);
    show_time(self, consumer.time_ms);
    gtk_widget_set_sensitive(
        GTK_WIDGET(self->line),
        nt_config_is_setting(nt_subject_get_config(self->subject), self->address));
    gtk_widget_set_sensitive(self->clear_button, entry != 0);
    nt_widget_update_tooltip(self->line, tooltip);
    nt_place_mark_set(self->mark, nt_subject_get_place(self->subject, self->address),
                      nt_subject_get_file(self->subject) != NULL);
}

static void commit(NtConsumerRow *self, NtValueField *field, NtConsumer consumer)
{
    g_autoptr(GError) error = NULL;

    show_problem(self, NULL);
    if (nt_config_set_number(nt_subject_get_config(self->subject), self->address,
                             nt_consumer_pack(consumer), &error))
        nt_consumer_row_refresh(self);
    else
        nt_value_field_refuse(field, error->message);
}

static void on_node_entered(NtConsumerRow *self, NtValue *value)
{
    NtConsumer consumer = nt_consumer_unpack(self->shown);

    consumer.node_id = (guint8)nt_value_get_int(value);
    if (consumer.node_id <= NT_NODE_ID_MAX)
        commit(self, self->node, consumer);
    else
        nt_value_field_refuse(self->node, _("Node IDs run from 1 to 127."));
}

static void on_time_entered(NtConsumerRow *self, NtValue *value)
{
    NtConsumer consumer = nt_consumer_unpack(self->shown);

    consumer.time_ms = (guint16)nt_value_get_int(value);
    commit(self, self->time, consumer);
}

static void on_clear_clicked(NtConsumerRow *self)
{
    forget_typing(self);
    commit(self, self->node, (NtConsumer){0});
}

GtkWidget *nt_consumer_row_new(NtSubject *subject, NtAddress address)
{
    g_autofree char *name = g_strdup_printf(NT_ADDRESS_FORMAT, NT_ADDRESS_ARGS(address));
    NtConsumerRow *self = g_object_new(NT_TYPE_CONSUMER_ROW, "name", name, NULL);

    self->subject = g_object_ref(subject);
    self->address = address;
    return GTK_WIDGET(self);
}

static void nt_consumer_row_finalize(GObject *object)
{
    g_clear_object(&NT_CONSUMER_ROW(object)->subject);
    G_OBJECT_CLASS(nt_consumer_row_parent_class)->finalize(object);
}

static void nt_consumer_row_class_init(NtConsumerRowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = nt_consumer_row_finalize;
    g_type_ensure(NT_TYPE_VALUE_FIELD);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "consumer-row.ui");
    gtk_widget_class_bind_template_child(widget_class, NtConsumerRow, line);
    gtk_widget_class_bind_template_child(widget_class, NtConsumerRow, node);
    gtk_widget_class_bind_template_child(widget_class, NtConsumerRow, time);
    gtk_widget_class_bind_template_child(widget_class, NtConsumerRow, clear_button);
    gtk_widget_class_bind_template_child(widget_class, NtConsumerRow, problem);
    gtk_widget_class_bind_template_callback(widget_class, on_clear_clicked);
    gtk_widget_class_bind_template_callback(widget_class, on_node_entered);
    gtk_widget_class_bind_template_callback(widget_class, on_time_entered);
    gtk_widget_class_bind_template_callback(widget_class, show_problem);
}

static void nt_consumer_row_init(NtConsumerRow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->mark = nt_place_mark_new();
    gtk_box_append(self->line, self->mark);
}
