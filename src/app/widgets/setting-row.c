#include "app/widgets/setting-row.h"

#include "app/model/subject-custom.h"
#include "app/widgets/feedback.h"
#include "app/widgets/place-mark.h"
#include "app/widgets/shorthand.h"
#include "app/widgets/value-field.h"

#include <glib/gi18n.h>

#define MAX_LISTED_RESETS 12

struct _NtSettingRow {
    AdwBin parent_instance;

    NtSubject *subject;
    NtAddress address;
    NtMeaning meaning;
    NtValue *shown;
    NtValue *unconfirmed;
    GArray *choices;
    NtSignalCustom custom;
    gboolean has_own_title;

    GtkLabel *title;
    GtkWidget *editor;
    NtValueField *field;
    GtkMenuButton *suggestions;
    GtkLabel *fixed;
    GtkBox *line;
    GtkWidget *mark;
    GtkLabel *problem;
};

G_DEFINE_FINAL_TYPE(NtSettingRow, nt_setting_row, ADW_TYPE_BIN)

static NtConfig *get_config(NtSettingRow *self)
{
    return self->subject != NULL ? nt_subject_get_config(self->subject) : NULL;
}

static const NtEntry *get_entry(NtSettingRow *self)
{
    NtConfig *config = get_config(self);
    return config != NULL ? nt_dictionary_find(nt_config_get_dictionary(config), self->address)
                          : NULL;
}

static void show_problem(NtSettingRow *self, const char *message)
{
    nt_label_show(self->problem, message);
}

/* Showing */

static void update_tooltip(NtSettingRow *self)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_autofree char *raw = nt_value_to_string(self->shown);

    g_string_printf(text, "%s\n" NT_ADDRESS_FORMAT, self->meaning.label,
                    NT_ADDRESS_ARGS(self->address));
    if (self->shown != NULL)
        g_string_append_printf(text, " = %s", raw);
    if (self->meaning.note != NULL)
        g_string_append_printf(text, "\n%s", self->meaning.note);
    if (self->meaning.quantity.assumed)
        g_string_append_printf(text, "\n%s",
                               _("The unit is assumed: the manual does not give it."));
    nt_widget_update_tooltip(self->line, text->str);
}

static void update(NtSettingRow *self)
{
    const NtEntry *entry = get_entry(self);

    gtk_widget_set_visible(GTK_WIDGET(self), entry != NULL);
    if (entry == NULL)
        return;

    NtValue *value = nt_subject_get_value(self->subject, self->address);
    gboolean editable = nt_config_is_setting(get_config(self), self->address);

    /* A refusal was about the value before an undo, or before a side effect. */
    if (!nt_value_equal(value, self->shown)) {
        nt_value_field_reset(self->field);
        show_problem(self, NULL);
        nt_value_unref(self->shown);
        self->shown = value != NULL ? nt_value_ref(value) : NULL;
    }
    double former_factor = self->meaning.quantity.factor;
    nt_subject_describe(self->subject, entry, &self->meaning);
    nt_meaning_apply_custom(&self->meaning, &self->custom);
    /* So was one before the decimals changed. */
    if (self->meaning.quantity.factor != former_factor) {
        nt_value_field_reset(self->field);
        show_problem(self, NULL);
    }
    if (self->choices->len > 0) {
        self->meaning.choices = &g_array_index(self->choices, NtChoice, 0);
        self->meaning.n_choices = self->choices->len;
        self->meaning.other_values = FALSE;
    }

    g_autofree char *text = nt_meaning_format(&self->meaning, value);
    if (!self->has_own_title)
        nt_label_update(self->title, self->meaning.label);
    nt_label_show(self->fixed, editable ? NULL : value != NULL ? text : "–");
    gtk_widget_set_visible(self->editor, editable);
    gtk_widget_set_visible(GTK_WIDGET(self->suggestions),
                           self->meaning.n_choices > 0 && self->meaning.other_values);
    nt_value_field_show(self->field, &self->meaning, value);
    nt_place_mark_set(self->mark, nt_subject_get_place(self->subject, self->address),
                      nt_subject_get_file(self->subject) != NULL);
    update_tooltip(self);
}

void nt_setting_row_show(NtSettingRow *self, NtSubject *subject, NtAddress address)
{
    if (g_set_object(&self->subject, subject) || address != self->address) {
        g_autofree char *name = g_strdup_printf(NT_ADDRESS_FORMAT, NT_ADDRESS_ARGS(address));

        self->address = address;
        gtk_widget_set_name(GTK_WIDGET(self), name);
        g_clear_pointer(&self->unconfirmed, nt_value_unref);
        nt_value_field_reset(self->field);
        show_problem(self, NULL);
    }
    update(self);
}

void nt_setting_row_set_choices(NtSettingRow *self, const NtChoice *choices, guint n_choices)
{
    g_array_set_size(self->choices, 0);
    g_array_append_vals(self->choices, choices, n_choices);
}

void nt_setting_row_set_custom(NtSettingRow *self, const NtSignalCustom *custom)
{
    self->custom = *custom;
}

/* Editing */

static char *format_in(NtConfig *config, NtAddress address, NtMeaning *meaning)
{
    NtValue *value = nt_config_get(config, address);

    nt_config_describe(config, address, meaning);
    return value != NULL ? nt_meaning_format(meaning, value) : g_strdup("–");
}

/* A line for each other setting that would change, or NULL if none would. */
static char *describe_resets(NtSettingRow *self, NtValue *value)
{
    NtConfig *config = get_config(self);
    const NtSetting setting = {self->address, value};
    g_autoptr(GArray) changes = nt_config_predict(config, &setting, 1, NULL);
    if (changes == NULL || changes->len == 0)
        return NULL;

    /* The new values may be in other units, which only the changed configuration can tell. */
    g_autoptr(NtConfig) changed = nt_config_copy(config);
    g_autoptr(GString) lines = g_string_new(NULL);
    guint count = 0;

    nt_config_set(changed, self->address, value, NULL);
    for (guint i = 0; i < changes->len; i++) {
        NtAddress address = g_array_index(changes, NtChange, i).address;
        if (!nt_config_is_setting(config, address) || ++count > MAX_LISTED_RESETS)
            continue;

        NtMeaning meaning;
        g_autofree char *before = format_in(config, address, &meaning);
        g_autofree char *after = format_in(changed, address, &meaning);
        g_string_append_printf(lines, "\n%s: %s → %s", meaning.label, before, after);
    }
    if (count > MAX_LISTED_RESETS) {
        guint rest = count - MAX_LISTED_RESETS;
        g_string_append_c(lines, '\n');
        g_string_append_printf(lines, ngettext("and %u more", "and %u more", rest), rest);
    }
    if (count == 0)
        return NULL;
    return g_strdup_printf("%s\n%s",
                           ngettext("With this change, the device resets another setting:",
                                    "With this change, the device resets other settings:", count),
                           lines->str);
}

static void commit(NtSettingRow *self, NtValue *value)
{
    g_autoptr(GError) error = NULL;

    if (nt_config_set(get_config(self), self->address, value, &error))
        update(self);
    else
        nt_value_field_refuse(self->field, error->message);
}

static void on_confirmed(gpointer widget)
{
    NtSettingRow *self = widget;
    g_autoptr(NtValue) value = g_steal_pointer(&self->unconfirmed);

    if (value != NULL && get_entry(self) != NULL)
        commit(self, value);
}

static void on_entered(NtSettingRow *self, NtValue *value)
{
    show_problem(self, NULL);
    if (get_entry(self) == NULL || nt_value_equal(value, self->shown))
        return;

    g_autofree char *resets = describe_resets(self, value);
    if (resets == NULL) {
        commit(self, value);
        return;
    }

    g_autofree char *text = nt_meaning_format(&self->meaning, value);
    g_autofree char *heading = g_strdup_printf(_("Change “%s” to %s?"), self->meaning.label, text);
    nt_value_unref(self->unconfirmed);
    self->unconfirmed = nt_value_ref(value);
    nt_confirm(self, heading, resets, _("C_hange"), on_confirmed);
}

static gboolean on_key_pressed(NtSettingRow *self, guint key)
{
    if (key == GDK_KEY_Escape)
        show_problem(self, NULL);
    return GDK_EVENT_PROPAGATE;
}

/* Named values, where others may be typed as well */

static void on_suggested(GtkWidget *widget, const char *action, GVariant *parameter)
{
    NtSettingRow *self = NT_SETTING_ROW(widget);
    g_autoptr(NtValue) value =
        nt_meaning_new_value(&self->meaning, (double)g_variant_get_int64(parameter), NULL);

    nt_value_field_reset(self->field);
    update(self);
    if (value != NULL)
        on_entered(self, value);
}

static void list_suggestions(GtkMenuButton *button, gpointer data)
{
    NtSettingRow *self = data;
    g_autoptr(GMenu) menu = g_menu_new();

    for (guint i = 0; i < self->meaning.n_choices; i++) {
        const NtChoice *choice = &self->meaning.choices[i];
        g_autoptr(NtValue) value =
            nt_meaning_new_value(&self->meaning, (double)choice->value, NULL);
        if (value == NULL ||
            !nt_entry_check(get_entry(self), nt_subject_get_node_id(self->subject), value, NULL))
            continue;

        g_autoptr(GString) label = g_string_new(choice->name);
        g_string_replace(label, "_", "__", 0);
        g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
        g_menu_item_set_action_and_target(item, "setting.choose", "x", choice->value);
        g_menu_append_item(menu, item);
    }
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

/* The type */

NtSettingRow *nt_setting_row_new(const char *title, GtkSizeGroup *titles)
{
    NtSettingRow *self = g_object_new(NT_TYPE_SETTING_ROW, NULL);

    self->has_own_title = title != NULL;
    if (title != NULL) {
        nt_label_show(self->title, title);
        gtk_label_set_ellipsize(self->title, PANGO_ELLIPSIZE_NONE);
    }
    if (titles != NULL)
        gtk_size_group_add_widget(titles, GTK_WIDGET(self->title));
    return self;
}

static void nt_setting_row_finalize(GObject *object)
{
    NtSettingRow *self = NT_SETTING_ROW(object);

    g_clear_object(&self->subject);
    nt_value_unref(self->shown);
    nt_value_unref(self->unconfirmed);
    g_array_unref(self->choices);
    G_OBJECT_CLASS(nt_setting_row_parent_class)->finalize(object);
}

static void nt_setting_row_class_init(NtSettingRowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = nt_setting_row_finalize;
    g_type_ensure(NT_TYPE_VALUE_FIELD);
    gtk_widget_class_set_css_name(widget_class, "setting");
    gtk_widget_class_install_action(widget_class, "setting.choose", "x", on_suggested);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "setting-row.ui");
    gtk_widget_class_bind_template_child(widget_class, NtSettingRow, title);
    gtk_widget_class_bind_template_child(widget_class, NtSettingRow, editor);
    gtk_widget_class_bind_template_child(widget_class, NtSettingRow, field);
    gtk_widget_class_bind_template_child(widget_class, NtSettingRow, suggestions);
    gtk_widget_class_bind_template_child(widget_class, NtSettingRow, fixed);
    gtk_widget_class_bind_template_child(widget_class, NtSettingRow, line);
    gtk_widget_class_bind_template_child(widget_class, NtSettingRow, problem);
    gtk_widget_class_bind_template_callback(widget_class, on_entered);
    gtk_widget_class_bind_template_callback(widget_class, on_key_pressed);
    gtk_widget_class_bind_template_callback(widget_class, show_problem);
}

static void nt_setting_row_init(NtSettingRow *self)
{
    self->custom = NT_SIGNAL_CUSTOM_NONE;
    self->choices = g_array_new(FALSE, FALSE, sizeof(NtChoice));
    gtk_widget_init_template(GTK_WIDGET(self));
    self->mark = nt_place_mark_new();
    gtk_box_append(self->line, self->mark);
    gtk_menu_button_set_create_popup_func(self->suggestions, list_suggestions, self, NULL);
}
