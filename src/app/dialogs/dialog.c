#include "app/dialogs/dialog.h"

#include <glib/gi18n.h>

#define QUESTION_KEY "nt-question"
#define BUSY_KEY "nt-busy"
#define CANCEL "cancel"

typedef struct {
    GObject *about;
    NtAnsweredFunc answered;
} Question;

/* GTK 4.8 would leave a dangling pointer in a closed dialog that outlives its parent, as one does
 * while its last click or some work is still being handled. */
static void forget_parent(GtkWindow *dialog)
{
    gtk_window_set_transient_for(dialog, NULL);
}

void nt_dialog_show_over(gpointer dialog, gpointer parent)
{
    g_object_set(dialog, "transient-for", gtk_widget_get_root(parent), "destroy-with-parent", TRUE,
                 NULL);
    g_signal_connect_after(dialog, "unrealize", G_CALLBACK(forget_parent), NULL);
    gtk_window_present(dialog);
}

void nt_dialog_present(gpointer dialog, gpointer parent)
{
    GtkEventController *keys = gtk_shortcut_controller_new();

    gtk_shortcut_controller_add_shortcut(GTK_SHORTCUT_CONTROLLER(keys),
                                         gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_Escape, 0),
                                                          gtk_named_action_new("window.close")));
    gtk_widget_add_controller(dialog, keys);
    gtk_window_set_modal(dialog, TRUE);
    nt_dialog_show_over(dialog, parent);
}

gboolean nt_dialog_is_open(gpointer window)
{
    return gtk_widget_get_visible(window);
}

guint nt_dialog_count_over(gpointer window)
{
    g_autoptr(GList) windows = gtk_window_list_toplevels();
    guint count = 0;

    for (GList *link = windows; link != NULL; link = link->next)
        count +=
            nt_dialog_is_open(link->data) && gtk_window_get_transient_for(link->data) == window;
    return count;
}

void nt_dialog_set_busy(gpointer dialog, gboolean is_busy)
{
    g_object_set_data(dialog, BUSY_KEY, GINT_TO_POINTER(is_busy));
}

GtkWindow *nt_dialog_find_busy(gpointer window)
{
    g_autoptr(GList) windows = gtk_window_list_toplevels();

    for (GList *link = windows; link != NULL; link = link->next) {
        if (gtk_window_get_transient_for(link->data) == window &&
            g_object_get_data(link->data, BUSY_KEY) != NULL)
            return link->data;
    }
    return NULL;
}

void nt_tell(gpointer parent, const char *heading, const char *body)
{
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(adw_message_dialog_new(NULL, heading, body));

    adw_message_dialog_add_response(dialog, "close", _("_Close"));
    adw_message_dialog_set_default_response(dialog, "close");
    nt_dialog_show_over(dialog, parent);
}

static void free_question(gpointer data)
{
    Question *question = data;

    g_clear_object(&question->about);
    g_free(question);
}

static void on_response(GObject *dialog, const char *answer, gpointer parent)
{
    const Question *question = g_object_get_data(dialog, QUESTION_KEY);

    if (!g_str_equal(answer, CANCEL))
        question->answered(parent, question->about, answer);
}

void nt_ask(gpointer parent, gpointer about, const char *heading, const char *body,
            const NtAnswer *answers, NtAnsweredFunc answered)
{
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(adw_message_dialog_new(NULL, heading, body));
    Question *question = g_new0(Question, 1);

    adw_message_dialog_add_response(dialog, CANCEL, _("_Cancel"));
    adw_message_dialog_set_close_response(dialog, CANCEL);
    adw_message_dialog_set_default_response(dialog, CANCEL);
    for (const NtAnswer *answer = answers; answer->id != NULL; answer++) {
        adw_message_dialog_add_response(dialog, answer->id, _(answer->label));
        adw_message_dialog_set_response_appearance(dialog, answer->id, answer->appearance);
        if (answer->appearance == ADW_RESPONSE_SUGGESTED)
            adw_message_dialog_set_default_response(dialog, answer->id);
    }

    g_set_object(&question->about, about);
    question->answered = answered;
    g_object_set_data_full(G_OBJECT(dialog), QUESTION_KEY, question, free_question);
    g_signal_connect_object(dialog, "response", G_CALLBACK(on_response), parent, 0);
    nt_dialog_show_over(dialog, parent);
}
