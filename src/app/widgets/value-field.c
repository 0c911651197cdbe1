#include "app/widgets/value-field.h"

#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

struct _NtValueField {
    AdwBin parent_instance;

    NtMeaning meaning;
    NtValue *value;
    gboolean held;
    gboolean touched; /* it holds the user's input, not `value` */
    gboolean refused;
    gboolean updating;

    GtkStack *stack;
    GtkEntry *entry;
    GtkDropDown *list;
    GtkStringList *names;
    GtkSwitch *toggle;
};

G_DEFINE_FINAL_TYPE(NtValueField, nt_value_field, ADW_TYPE_BIN)

enum {
    ENTERED,
    REFUSED,
    N_SIGNALS
};
static guint signals[N_SIGNALS];

static GtkWidget *choose_control(NtValueField *self)
{
    if (self->meaning.n_choices > 0 && !self->meaning.other_values)
        return GTK_WIDGET(self->list);
    return self->meaning.type == NT_BOOLEAN ? GTK_WIDGET(self->toggle) : GTK_WIDGET(self->entry);
}

/* A value without a name gets a last row of its own, so that the list never shows a wrong one. */
static void show_choices(NtValueField *self)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    guint selected = self->meaning.n_choices;

    for (guint i = 0; i < self->meaning.n_choices; i++) {
        const NtChoice *choice = &self->meaning.choices[i];
        g_autofree char *name = choice->assumed ? g_strdup_printf(_("%s (assumed)"), choice->name)
                                                : g_strdup(choice->name);
        g_strv_builder_add(builder, name);
        if (self->value != NULL &&
            choice->value == (gint64)nt_meaning_get_raw(&self->meaning, self->value))
            selected = i;
    }
    if (selected == self->meaning.n_choices) {
        g_autofree char *text = nt_meaning_format(&self->meaning, self->value);
        g_strv_builder_add(builder, self->value != NULL ? text : "–");
    }

    g_auto(GStrv) names = g_strv_builder_end(builder);
    nt_string_list_update(self->names, (const char *const *)names);
    gtk_drop_down_set_selected(self->list, selected);
}

static void show_value(NtValueField *self)
{
    GtkWidget *control = choose_control(self);

    self->updating = TRUE;
    gtk_stack_set_visible_child(self->stack, control);
    nt_widget_set_accessible_name(control, self->meaning.label);
    if (control == GTK_WIDGET(self->list)) {
        show_choices(self);
    } else if (control == GTK_WIDGET(self->toggle)) {
        gtk_switch_set_active(self->toggle, nt_value_get_int(self->value) != 0);
    } else {
        g_autofree char *text = nt_meaning_format(&self->meaning, self->value);
        if (!g_str_equal(text, gtk_editable_get_text(GTK_EDITABLE(self->entry)))) {
            gtk_editable_set_text(GTK_EDITABLE(self->entry), text);
            /* So that the next number replaces it. */
            if (gtk_widget_get_state_flags(control) & GTK_STATE_FLAG_FOCUS_WITHIN)
                gtk_editable_select_region(GTK_EDITABLE(self->entry), 0, -1);
        }
    }
    self->updating = FALSE;
}

void nt_value_field_show(NtValueField *self, const NtMeaning *meaning, const NtValue *value)
{
    NtValue *previous = self->value;

    self->meaning = *meaning;
    self->value = value != NULL ? nt_value_ref((NtValue *)value) : NULL;
    nt_value_unref(previous);
    if (!self->touched)
        show_value(self);
}

static void set_refusal(NtValueField *self, const char *message)
{
    self->refused = message != NULL;
    nt_widget_set_class(self->entry, "error", self->refused);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->entry), message);
}

void nt_value_field_reset(NtValueField *self)
{
    self->touched = FALSE;
    set_refusal(self, NULL);
}

void nt_value_field_refuse(NtValueField *self, const char *message)
{
    if (choose_control(self) == GTK_WIDGET(self->entry)) {
        self->touched = TRUE;
        set_refusal(self, message);
    }
    g_signal_emit(self, signals[REFUSED], 0, message);
}

NtValue *nt_value_field_dup_value(NtValueField *self, GError **error)
{
    GtkWidget *control = choose_control(self);
    guint selected = gtk_drop_down_get_selected(self->list);

    if (control == GTK_WIDGET(self->toggle))
        return nt_value_new_int(NT_BOOLEAN, gtk_switch_get_active(self->toggle));
    if (control == GTK_WIDGET(self->list) && selected < self->meaning.n_choices)
        return nt_meaning_new_value(&self->meaning, (double)self->meaning.choices[selected].value,
                                    error);
    /* Shown text may be rounded, so it is read only if the user has changed it. */
    if (self->value != NULL && (control == GTK_WIDGET(self->list) || !self->touched))
        return nt_value_ref(self->value);
    return nt_meaning_parse(&self->meaning, gtk_editable_get_text(GTK_EDITABLE(self->entry)),
                            error);
}

void nt_value_field_set_held(NtValueField *self, gboolean held)
{
    self->held = held;
}

GtkWidget *nt_value_field_find_refused(GtkWidget *root)
{
    GtkWidget *found = NULL;

    if (!gtk_widget_get_mapped(root))
        return NULL;
    if (NT_IS_VALUE_FIELD(root))
        return NT_VALUE_FIELD(root)->refused && !NT_VALUE_FIELD(root)->held ? root : NULL;
    for (GtkWidget *child = gtk_widget_get_first_child(root); child != NULL && found == NULL;
         child = gtk_widget_get_next_sibling(child))
        found = nt_value_field_find_refused(child);
    return found;
}

static void commit(NtValueField *self)
{
    if (self->held || !self->touched)
        return;

    g_autoptr(GError) error = NULL;
    g_autoptr(NtValue) value = nt_value_field_dup_value(self, &error);
    if (error != NULL) {
        nt_value_field_refuse(self, error->message);
        return;
    }

    nt_value_field_reset(self);
    g_signal_emit(self, signals[ENTERED], 0, value);
    if (!self->touched)
        show_value(self);
}

static void on_typed(NtValueField *self)
{
    if (!self->updating) {
        self->touched = TRUE;
        set_refusal(self, NULL);
    }
}

static void on_chosen(NtValueField *self)
{
    if (!self->updating) {
        self->touched = TRUE;
        commit(self);
    }
}

static void on_left(NtValueField *self)
{
    if (!self->refused && gtk_widget_get_mapped(GTK_WIDGET(self)))
        commit(self);
}

static gboolean select_all(gpointer entry)
{
    if (gtk_widget_get_state_flags(entry) & GTK_STATE_FLAG_FOCUS_WITHIN)
        gtk_editable_select_region(entry, 0, -1);
    return G_SOURCE_REMOVE;
}

/* A click into the field selects its value, as Tab does, once the click has placed the cursor. */
static void on_pressed(NtValueField *self)
{
    if (!(gtk_widget_get_state_flags(GTK_WIDGET(self->entry)) & GTK_STATE_FLAG_FOCUS_WITHIN))
        g_idle_add_full(G_PRIORITY_HIGH, select_all, g_object_ref(self->entry), g_object_unref);
}

static gboolean on_escape(GtkWidget *widget, GVariant *arguments, gpointer data)
{
    NtValueField *self = NT_VALUE_FIELD(widget);
    if (!self->touched)
        return FALSE;

    nt_value_field_reset(self);
    show_value(self);
    return TRUE;
}

static gboolean nt_value_field_grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(choose_control(NT_VALUE_FIELD(widget)));
}

static void nt_value_field_finalize(GObject *object)
{
    nt_value_unref(NT_VALUE_FIELD(object)->value);
    G_OBJECT_CLASS(nt_value_field_parent_class)->finalize(object);
}

static void nt_value_field_class_init(NtValueFieldClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_value_field_finalize;
    GTK_WIDGET_CLASS(klass)->grab_focus = nt_value_field_grab_focus;
    gtk_widget_class_add_binding(GTK_WIDGET_CLASS(klass), GDK_KEY_Escape, 0, on_escape, NULL);
    signals[ENTERED] = g_signal_new("entered", NT_TYPE_VALUE_FIELD, G_SIGNAL_RUN_LAST, 0, NULL,
                                    NULL, NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
    signals[REFUSED] = g_signal_new("refused", NT_TYPE_VALUE_FIELD, G_SIGNAL_RUN_LAST, 0, NULL,
                                    NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void nt_value_field_init(NtValueField *self)
{
    GtkEventController *focus = gtk_event_controller_focus_new();
    GtkEventController *click = GTK_EVENT_CONTROLLER(gtk_gesture_click_new());

    self->stack = g_object_new(GTK_TYPE_STACK, "hhomogeneous", FALSE, NULL);
    self->entry = g_object_new(GTK_TYPE_ENTRY, "width-chars", 6, "max-width-chars", 10, NULL);
    self->names = gtk_string_list_new(NULL);
    self->list = GTK_DROP_DOWN(gtk_drop_down_new(G_LIST_MODEL(self->names), NULL));
    self->toggle =
        g_object_new(GTK_TYPE_SWITCH, "halign", GTK_ALIGN_START, "valign", GTK_ALIGN_CENTER, NULL);

    nt_drop_down_ellipsize(self->list);
    gtk_widget_add_css_class(GTK_WIDGET(self->entry), "numeric");
    gtk_widget_add_controller(GTK_WIDGET(self->entry), focus);
    gtk_event_controller_set_propagation_phase(click, GTK_PHASE_CAPTURE);
    gtk_widget_add_controller(GTK_WIDGET(self->entry), click);
    gtk_stack_add_child(self->stack, GTK_WIDGET(self->entry));
    gtk_stack_add_child(self->stack, GTK_WIDGET(self->list));
    gtk_stack_add_child(self->stack, GTK_WIDGET(self->toggle));
    adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->stack));

    g_signal_connect_swapped(self->entry, "changed", G_CALLBACK(on_typed), self);
    g_signal_connect_swapped(self->entry, "activate", G_CALLBACK(commit), self);
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(on_left), self);
    g_signal_connect_swapped(click, "pressed", G_CALLBACK(on_pressed), self);
    g_signal_connect_object(self->list, "notify::selected", G_CALLBACK(on_chosen), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_swapped(self->toggle, "notify::active", G_CALLBACK(on_chosen), self);
}
