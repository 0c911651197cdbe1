/* Undo, redo and revert, and how they get along with typing. */
#include "app/window/window.h"

#include "app/widgets/feedback.h"
#include "app/widgets/value-field.h"

#include <glib/gi18n.h>

#define WATCHED_KEY "nt-typing-is-watched"

static NtConfig *get_config(NtWindow *self)
{
    NtSubject *subject = nt_window_get_subject(self);
    return subject != NULL ? nt_subject_get_config(subject) : NULL;
}

static void undo(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_config_undo(get_config(data));
}

static void redo(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_config_redo(get_config(data));
}

static void revert(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_config_revert(get_config(data));
}

/* Typing */

static GtkText *get_focused_text(NtWindow *self)
{
    GtkWidget *focus = gtk_root_get_focus(GTK_ROOT(self));
    return GTK_IS_TEXT(focus) ? GTK_TEXT(focus) : NULL;
}

void nt_window_finish_typing(NtWindow *self)
{
    if (get_focused_text(self) == NULL)
        return;

    g_autoptr(GtkWidget) text = g_object_ref(GTK_WIDGET(get_focused_text(self)));
    gtk_root_set_focus(GTK_ROOT(self), NULL);
    if (gtk_widget_get_mapped(text))
        gtk_text_grab_focus_without_selecting(GTK_TEXT(text));
}

gboolean nt_window_has_all_typing(NtWindow *self)
{
    nt_window_finish_typing(self);

    GtkWidget *refused = nt_value_field_find_refused(GTK_WIDGET(self));
    if (refused == NULL)
        return TRUE;
    gtk_widget_grab_focus(refused);
    nt_toast(self, _("Correct the marked value first, or press Escape to drop it"));
    return FALSE;
}

/* Text that was entered is an edit from then on, and is undone as one. */
static void forget_typing(GtkEditable *text)
{
    if (gtk_editable_get_enable_undo(text)) {
        gtk_editable_set_enable_undo(text, FALSE);
        gtk_editable_set_enable_undo(text, TRUE);
    }
}

static void watch_typing(NtWindow *self)
{
    GtkText *text = get_focused_text(self);

    if (text == NULL)
        return;
    forget_typing(GTK_EDITABLE(text));
    if (g_object_get_data(G_OBJECT(text), WATCHED_KEY) == NULL)
        g_signal_connect(text, "activate", G_CALLBACK(forget_typing), NULL);
    g_object_set_data(G_OBJECT(text), WATCHED_KEY, text);
}

/* What the keys do. GTK does not tell whether a field has typing to undo, other than by trying. */
static void step_history(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    const char *direction = g_variant_get_string(parameter, NULL);
    GtkText *text = get_focused_text(data);

    if (text != NULL) {
        g_autofree char *before = g_strdup(gtk_editable_get_text(GTK_EDITABLE(text)));
        g_autofree char *name = g_strconcat("text.", direction, NULL);

        gtk_widget_activate_action(GTK_WIDGET(text), name, NULL);
        if (!g_str_equal(before, gtk_editable_get_text(GTK_EDITABLE(text))))
            return;
    }

    /* With its typing taken back, a field has to follow the value again. */
    GtkWidget *field = text != NULL && g_str_equal(direction, "undo")
                           ? gtk_widget_get_ancestor(GTK_WIDGET(text), NT_TYPE_VALUE_FIELD)
                           : NULL;
    if (field != NULL)
        nt_value_field_reset(NT_VALUE_FIELD(field));
    g_action_group_activate_action(data, direction, NULL);
}

static void update(NtWindow *self)
{
    NtConfig *config = get_config(self);

    nt_window_enable_action(self, "undo", config != NULL && nt_config_get_undo_label(config));
    nt_window_enable_action(self, "redo", config != NULL && nt_config_get_redo_label(config));
    nt_window_enable_action(self, "revert", config != NULL && nt_config_is_modified(config));
}

void nt_window_add_edit_actions(NtWindow *self)
{
    static const GActionEntry actions[] = {
        {.name = "undo", .activate = undo},
        {.name = "redo", .activate = redo},
        {.name = "revert", .activate = revert},
        {.name = "step-history", .activate = step_history, .parameter_type = "s"},
    };

    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
    g_signal_connect(self, "notify::focus-widget", G_CALLBACK(watch_typing), NULL);
    nt_window_watch(self, update);
}
