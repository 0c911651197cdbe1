#include "app/files/drafts-dialog.h"

#include "app/dialogs/dialog.h"
#include "app/dialogs/help.h"
#include "app/dialogs/list-dialog.h"
#include "core/base/text.h"
#include "core/config/draft.h"

#include <glib/gi18n.h>

#define DRAFT_KEY "nt-draft"   /* on a row, borrowed from… */
#define DRAFTS_KEY "nt-drafts" /* …the array on the dialog */
#define N_LEFT_KEY "nt-left"

static void remove_row(GtkWidget *row)
{
    GObject *dialog = G_OBJECT(gtk_widget_get_root(row));
    GtkWidget *group = gtk_widget_get_ancestor(row, ADW_TYPE_PREFERENCES_GROUP);
    guint n_left = GPOINTER_TO_UINT(g_object_get_data(dialog, N_LEFT_KEY)) - 1;

    g_object_set_data(dialog, N_LEFT_KEY, GUINT_TO_POINTER(n_left));
    if (n_left == 0)
        gtk_window_close(GTK_WINDOW(dialog));
    else if (gtk_widget_get_prev_sibling(row) == NULL && gtk_widget_get_next_sibling(row) == NULL)
        gtk_widget_set_visible(group, FALSE);
    else
        adw_preferences_group_remove(ADW_PREFERENCES_GROUP(group), row);
}

static void restore(GtkWidget *row)
{
    const NtDraft *draft = g_object_get_data(G_OBJECT(row), DRAFT_KEY);
    GtkWindow *window = gtk_window_get_transient_for(GTK_WINDOW(gtk_widget_get_root(row)));

    gtk_widget_activate_action(GTK_WIDGET(window), "win.restore-draft", "s", draft->id);
    remove_row(row);
}

static void discard(gpointer row, gpointer about, const char *answer)
{
    g_autoptr(GError) error = NULL;

    if (nt_draft_discard(g_object_get_data(row, DRAFT_KEY), &error))
        remove_row(row);
    else
        nt_tell(row, _("Could Not Discard the Draft"), error->message);
}

static void ask_to_discard(GtkWidget *row)
{
    static const NtAnswer answers[] = {
        {"discard", N_("_Discard"), ADW_RESPONSE_DESTRUCTIVE},
        {0},
    };
    const NtDraft *draft = g_object_get_data(G_OBJECT(row), DRAFT_KEY);
    g_autofree char *body = g_strdup_printf(_("The edits of %s are lost for good."), draft->title);

    nt_ask(row, NULL, _("Discard the Draft?"), body, answers, discard);
}

static GtkWidget *draft_row_new(NtDraft *draft)
{
    g_autofree char *date = nt_date_format(draft->time);
    g_autofree char *subtitle = g_strdup_printf(
        ngettext("%u change, made %s", "%u changes, the last made %s", draft->n_edits),
        draft->n_edits, date);
    GtkWidget *row = nt_choice_row_new(draft->title, subtitle);

    g_object_set_data(G_OBJECT(row), DRAFT_KEY, draft);
    nt_choice_row_add_button(row, _("Discard…"), ask_to_discard);
    if (draft->file != NULL) {
        g_autofree char *path = nt_text_sanitize(draft->file, -1);
        gtk_widget_set_tooltip_text(row, path);
        gtk_widget_add_css_class(nt_choice_row_add_button(row, _("Restore"), restore),
                                 "suggested-action");
    }
    return row;
}

static void present(GtkWindow *window, GPtrArray *drafts)
{
    NtListDialog *dialog = nt_list_dialog_new(_("Unsaved Work"));
    GtkWidget *files = GTK_WIDGET(nt_list_dialog_add_group(
        dialog, _("Files"),
        _("These edits were not saved when Nodetune ended. Restoring brings them back, and leaves "
          "the file as it is until you save.")));
    GtkWidget *nodes = GTK_WIDGET(nt_list_dialog_add_group(
        dialog, _("Devices"),
        _("These edits were never written. They come back when their device is next shown.")));

    gtk_widget_set_visible(files, FALSE);
    gtk_widget_set_visible(nodes, FALSE);
    for (guint i = 0; i < drafts->len; i++) {
        NtDraft *draft = g_ptr_array_index(drafts, i);
        GtkWidget *group = draft->file != NULL ? files : nodes;

        adw_preferences_group_add(ADW_PREFERENCES_GROUP(group), draft_row_new(draft));
        gtk_widget_set_visible(group, TRUE);
    }
    if (drafts->len == 0)
        nt_list_dialog_show_empty(dialog, "emblem-ok-symbolic", _("Nothing to Recover"),
                                  _("Edits that were neither saved nor written when Nodetune ended "
                                    "are kept here."));

    g_object_set_data_full(G_OBJECT(dialog), DRAFTS_KEY, g_ptr_array_ref(drafts),
                           (GDestroyNotify)g_ptr_array_unref);
    g_object_set_data(G_OBJECT(dialog), N_LEFT_KEY, GUINT_TO_POINTER(drafts->len));
    gtk_window_set_default_size(GTK_WINDOW(dialog), 620, 400);
    nt_help_offer(dialog, NT_HELP_WORK_OFFLINE);
    nt_dialog_present(dialog, window);
}

void nt_drafts_dialog_present(GtkWindow *window)
{
    g_autoptr(GPtrArray) drafts = nt_draft_list();
    present(window, drafts);
}

void nt_drafts_dialog_offer(GtkWindow *window)
{
    g_autoptr(GPtrArray) drafts = nt_draft_list();

    for (guint i = 0; i < drafts->len; i++) {
        if (((const NtDraft *)g_ptr_array_index(drafts, i))->file != NULL) {
            present(window, drafts);
            return;
        }
    }
}
