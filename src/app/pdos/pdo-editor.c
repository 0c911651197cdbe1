#include "app/pdos/pdo-editor.h"

#include "app/pdos/mapping-editor.h"
#include "app/pdos/pdo-text.h"
#include "app/widgets/shorthand.h"
#include "app/widgets/value-field.h"

#include <glib/gi18n.h>

/* Every nth SYNC is one choice, with a number beside it. */
static const guint8 tpdo_types[] = {NT_PDO_EVENT_MAKER,  NT_PDO_EVENT_PROFILE, 1,
                                    NT_PDO_SYNC_ACYCLIC, NT_PDO_RTR_EVENT,     NT_PDO_RTR_SYNC};
static const guint8 rpdo_types[] = {NT_PDO_EVENT_MAKER, NT_PDO_EVENT_PROFILE, NT_PDO_SYNC_ACYCLIC};

struct _NtPdoEditor {
    GtkBox parent_instance;

    NtSubject *subject;
    NtPdoSetup setup;
    GByteArray *types; /* the transmission type of each item in the list */
    gboolean updating;

    GtkSwitch *enabled;
    GtkEditable *identifier;
    GtkDropDown *transmission;
    GtkStringList *transmission_names;
    GtkWidget *syncs_column;
    GtkSpinButton *syncs;
    GtkWidget *inhibit_column;
    NtValueField *inhibit;
    GtkWidget *timer_column;
    GtkLabel *timer_title;
    NtValueField *timer;
    GtkLabel *problem;
    NtMappingEditor *mapping;
    GtkLabel *traffic;
    GtkWidget *warnings;
    GtkLabel *warnings_text;
};

G_DEFINE_FINAL_TYPE(NtPdoEditor, nt_pdo_editor, GTK_TYPE_BOX)

static NtConfig *get_config(NtPdoEditor *self)
{
    return nt_subject_get_config(self->subject);
}

static NtAddress address_of(NtPdoEditor *self, guint sub)
{
    return NT_ADDRESS(self->setup.communication_index, sub);
}

static gboolean is_cyclic(const NtPdoSetup *setup)
{
    return !setup->is_rpdo && setup->transmission >= 1 && setup->transmission <= NT_PDO_SYNC_MAX;
}

/* Showing */

static void describe_control(NtPdoEditor *self, gpointer control, guint sub)
{
    NtAddress address = address_of(self, sub);
    g_autofree char *tooltip =
        g_strdup_printf(NT_ADDRESS_FORMAT " = %Xh", NT_ADDRESS_ARGS(address),
                        (guint)nt_value_get_int(nt_subject_get_value(self->subject, address)));

    nt_widget_update_tooltip(control, tooltip);
    gtk_widget_set_sensitive(control, nt_config_is_setting(get_config(self), address));
}

static void show_transmission(NtPdoEditor *self)
{
    const NtPdoSetup *setup = &self->setup;
    guint8 present = is_cyclic(setup) ? 1 : setup->transmission;
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

    g_byte_array_set_size(self->types, 0);
    g_byte_array_append(self->types, setup->is_rpdo ? rpdo_types : tpdo_types,
                        setup->is_rpdo ? sizeof rpdo_types : sizeof tpdo_types);
    if (memchr(self->types->data, present, self->types->len) == NULL)
        g_byte_array_append(self->types, &present, 1);

    for (guint i = 0; i < self->types->len; i++) {
        guint8 type = self->types->data[i];
        g_autofree char *words = nt_pdo_transmission_describe(type, setup->is_rpdo);
        g_autofree char *name = type == 1 && !setup->is_rpdo
                                    ? g_strdup(_("Cyclically, on SYNC"))
                                    : g_strdup_printf("%s (%u)", words, type);
        g_strv_builder_add(builder, name);
    }

    g_auto(GStrv) names = g_strv_builder_end(builder);
    const guint8 *found = memchr(self->types->data, present, self->types->len);
    nt_string_list_update(self->transmission_names, (const char *const *)names);
    gtk_drop_down_set_selected(self->transmission, found - self->types->data);
    describe_control(self, self->transmission, NT_PDO_SUB_TRANSMISSION);

    gtk_widget_set_visible(self->syncs_column, is_cyclic(setup));
    describe_control(self, self->syncs, NT_PDO_SUB_TRANSMISSION);
    if (is_cyclic(setup))
        gtk_spin_button_set_value(self->syncs, setup->transmission);
}

static void show_time(NtPdoEditor *self, GtkWidget *column, NtValueField *field, guint sub,
                      gboolean applies)
{
    NtAddress address = address_of(self, sub);
    const NtEntry *entry = nt_dictionary_find(nt_config_get_dictionary(get_config(self)), address);
    NtValue *value = nt_subject_get_value(self->subject, address);
    NtMeaning meaning;

    gtk_widget_set_visible(column, applies && entry != NULL && value != NULL);
    if (entry == NULL)
        return;
    nt_subject_describe(self->subject, entry, &meaning);
    nt_value_field_show(field, &meaning, value);
    describe_control(self, field, sub);
}

static void show_identifier(NtPdoEditor *self, gboolean is_other_pdo, guint32 shown_cob_id)
{
    g_autofree char *text = g_strdup_printf("%03Xh", nt_cob_id_get_identifier(self->setup.cob_id));

    /* What is being typed stays. */
    if (is_other_pdo || shown_cob_id != self->setup.cob_id) {
        gtk_editable_set_text(self->identifier, text);
        nt_widget_set_class(self->identifier, "error", FALSE);
    }
    gtk_switch_set_active(self->enabled, nt_pdo_setup_is_enabled(&self->setup));
    describe_control(self, self->identifier, NT_PDO_SUB_COB_ID);
    describe_control(self, self->enabled, NT_PDO_SUB_COB_ID);
}

static void show_review(NtPdoEditor *self, const GArray *setups)
{
    g_autofree char *traffic = nt_pdo_traffic_describe(self->subject, &self->setup, setups);
    g_auto(GStrv) warnings =
        nt_pdo_setup_list_warnings(&self->setup, setups, nt_subject_get_monitor(self->subject),
                                   nt_subject_get_node_id(self->subject));
    g_autofree char *text = g_strjoinv("\n", warnings);

    nt_label_show(self->traffic, traffic);
    nt_label_update(self->warnings_text, text);
    gtk_widget_set_visible(self->warnings, *text != '\0');
}

void nt_pdo_editor_show(NtPdoEditor *self, NtSubject *subject, const NtPdoSetup *setup,
                        const GArray *setups)
{
    gboolean is_other_pdo =
        subject != self->subject ||
        (subject != NULL && setup->communication_index != self->setup.communication_index);
    guint32 shown_cob_id = self->setup.cob_id;

    if (is_other_pdo) {
        nt_value_field_reset(self->inhibit);
        nt_value_field_reset(self->timer);
        nt_label_show(self->problem, NULL);
    }
    self->subject = subject;
    nt_mapping_editor_show(self->mapping, subject, setup);
    if (subject == NULL)
        return;

    gboolean by_event = setup->transmission >= NT_PDO_EVENT_MAKER;
    self->setup = *setup;
    self->updating = TRUE;
    show_identifier(self, is_other_pdo, shown_cob_id);
    show_transmission(self);
    show_time(self, self->inhibit_column, self->inhibit, NT_PDO_SUB_INHIBIT_TIME,
              by_event && !setup->is_rpdo);
    show_time(self, self->timer_column, self->timer, NT_PDO_SUB_EVENT_TIMER,
              by_event || setup->is_rpdo);
    nt_label_update(self->timer_title, setup->is_rpdo ? _("Timeout") : _("Event timer"));
    show_review(self, setups);
    self->updating = FALSE;
}

/* Editing */

static gboolean is_users_change(NtPdoEditor *self)
{
    return !self->updating && self->subject != NULL;
}

static void show_problem(NtPdoEditor *self, const char *message)
{
    nt_label_show(self->problem, message);
}

static void on_switched(NtPdoEditor *self)
{
    gboolean enabled = gtk_switch_get_active(self->enabled);
    g_autoptr(GError) error = NULL;

    if (!is_users_change(self) || enabled == nt_pdo_setup_is_enabled(&self->setup))
        return;
    if (!nt_pdo_setup_set_enabled(&self->setup, get_config(self), enabled, &error))
        gtk_switch_set_active(self->enabled, !enabled);
    show_problem(self, error != NULL ? error->message : NULL);
}

static void on_identifier_entered(NtPdoEditor *self)
{
    g_autoptr(GError) error = NULL;

    if (!is_users_change(self))
        return;
    nt_pdo_setup_set_identifier(&self->setup, get_config(self),
                                gtk_editable_get_text(self->identifier), &error);
    nt_widget_set_class(self->identifier, "error", error != NULL);
    show_problem(self, error != NULL ? error->message : NULL);
}

static void set_transmission(NtPdoEditor *self, guint type)
{
    g_autoptr(GError) error = NULL;

    nt_config_set_number(get_config(self), address_of(self, NT_PDO_SUB_TRANSMISSION), type, &error);
    show_problem(self, error != NULL ? error->message : NULL);
}

static void on_transmission_chosen(NtPdoEditor *self)
{
    if (is_users_change(self))
        set_transmission(self, self->types->data[gtk_drop_down_get_selected(self->transmission)]);
}

static void on_syncs_changed(NtPdoEditor *self)
{
    if (is_users_change(self) && is_cyclic(&self->setup))
        set_transmission(self, gtk_spin_button_get_value_as_int(self->syncs));
}

static void on_time_entered(NtPdoEditor *self, NtValue *value, NtValueField *field)
{
    guint sub = field == self->inhibit ? NT_PDO_SUB_INHIBIT_TIME : NT_PDO_SUB_EVENT_TIMER;
    g_autoptr(GError) error = NULL;

    show_problem(self, NULL);
    if (is_users_change(self) &&
        !nt_config_set(get_config(self), address_of(self, sub), value, &error))
        nt_value_field_refuse(field, error->message);
}

static void nt_pdo_editor_finalize(GObject *object)
{
    g_byte_array_unref(NT_PDO_EDITOR(object)->types);
    G_OBJECT_CLASS(nt_pdo_editor_parent_class)->finalize(object);
}

static void nt_pdo_editor_class_init(NtPdoEditorClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = nt_pdo_editor_finalize;
    g_type_ensure(NT_TYPE_MAPPING_EDITOR);
    g_type_ensure(NT_TYPE_VALUE_FIELD);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "pdo-editor.ui");
    gtk_widget_class_bind_template_child(widget_class, NtPdoEditor, enabled);
    gtk_widget_class_bind_template_child(widget_class, NtPdoEditor, identifier);
    gtk_widget_class_bind_template_child(widget_class, NtPdoEditor, transmission);
    gtk_widget_class_bind_template_child(widget_class, NtPdoEditor, transmission_names);
    gtk_widget_class_bind_template_child(widget_class, NtPdoEditor, syncs_column);
    gtk_widget_class_bind_template_child(widget_class, NtPdoEditor, syncs);
    gtk_widget_class_bind_template_child(widget_class, NtPdoEditor, inhibit_column);
    gtk_widget_class_bind_template_child(widget_class, NtPdoEditor, inhibit);
    gtk_widget_class_bind_template_child(widget_class, NtPdoEditor, timer_column);
    gtk_widget_class_bind_template_child(widget_class, NtPdoEditor, timer_title);
    gtk_widget_class_bind_template_child(widget_class, NtPdoEditor, timer);
    gtk_widget_class_bind_template_child(widget_class, NtPdoEditor, problem);
    gtk_widget_class_bind_template_child(widget_class, NtPdoEditor, mapping);
    gtk_widget_class_bind_template_child(widget_class, NtPdoEditor, traffic);
    gtk_widget_class_bind_template_child(widget_class, NtPdoEditor, warnings);
    gtk_widget_class_bind_template_child(widget_class, NtPdoEditor, warnings_text);
    gtk_widget_class_bind_template_callback(widget_class, on_identifier_entered);
    gtk_widget_class_bind_template_callback(widget_class, on_switched);
    gtk_widget_class_bind_template_callback(widget_class, on_syncs_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_time_entered);
    gtk_widget_class_bind_template_callback(widget_class, on_transmission_chosen);
    gtk_widget_class_bind_template_callback(widget_class, show_problem);
}

static void nt_pdo_editor_init(NtPdoEditor *self)
{
    self->types = g_byte_array_new();
    gtk_widget_init_template(GTK_WIDGET(self));
    nt_drop_down_ellipsize(self->transmission);
}
