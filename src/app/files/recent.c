#include "app/files/recent.h"

#include "core/base/text.h"
#include "core/sandbox/portal.h"

#include <glib/gi18n.h>

/* File choosers list whatever else was chosen here, such as exported plots, too. */
#define GROUP "nodetune-configurations"
#define MENU_LENGTH 10
#define PRIVATE_FOLDER 0700

void nt_recent_add(const char *path)
{
    g_autofree char *uri = g_filename_to_uri(path, NULL, NULL);
    g_autofree char *content_type = g_content_type_guess(path, NULL, 0, NULL);
    char group[] = GROUP;
    char application[] = "Nodetune";
    char command[] = "nodetune %u";
    GtkRecentData data = {
        .mime_type = content_type,
        .app_name = application,
        .app_exec = command,
        .groups = (char *[]){group, NULL},
    };

    /* GTK does not make the folder that it keeps the list in. */
    if (uri != NULL && g_mkdir_with_parents(g_get_user_data_dir(), PRIVATE_FOLDER) == 0)
        gtk_recent_manager_add_full(gtk_recent_manager_get_default(), uri, &data);
}

void nt_recent_remove(const char *path)
{
    g_autofree char *uri = g_filename_to_uri(path, NULL, NULL);

    if (uri != NULL)
        gtk_recent_manager_remove_item(gtk_recent_manager_get_default(), uri, NULL);
}

static int compare_latest_first(gconstpointer a, gconstpointer b)
{
    return g_date_time_compare(gtk_recent_info_get_modified((GtkRecentInfo *)b),
                               gtk_recent_info_get_modified((GtkRecentInfo *)a));
}

static void clear_recent(gpointer data)
{
    NtRecent *recent = data;

    g_free(recent->uri);
    g_free(recent->name);
    g_free(recent->folder);
}

static char *describe_folder(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *known = nt_portal_strip_folder(folder);

    /* A sandbox is not told where its files really are. */
    if (known != NULL) {
        g_autofree char *ending = g_strconcat(*known != '\0' ? "…" : "", known, NULL);
        return nt_text_sanitize(ending, -1);
    }

    const char *home = g_get_home_dir();
    const char *rest = g_str_has_prefix(folder, home) ? folder + strlen(home) : NULL;
    g_autofree char *shortened = rest != NULL && (*rest == '\0' || *rest == G_DIR_SEPARATOR)
                                     ? g_strconcat("~", rest, NULL)
                                     : g_strdup(folder);

    return nt_text_sanitize(shortened, -1);
}

GArray *nt_recent_list(guint max_count)
{
    g_autolist(GtkRecentInfo) items = g_list_sort(
        gtk_recent_manager_get_items(gtk_recent_manager_get_default()), compare_latest_first);
    GArray *list = g_array_new(FALSE, FALSE, sizeof(NtRecent));

    g_array_set_clear_func(list, clear_recent);
    for (GList *link = items; link != NULL && list->len < max_count; link = link->next) {
        const char *uri = gtk_recent_info_get_uri(link->data);
        g_autofree char *path = g_filename_from_uri(uri, NULL, NULL);
        if (path == NULL || !gtk_recent_info_has_group(link->data, GROUP))
            continue;

        g_autofree char *name = g_path_get_basename(path);
        NtRecent recent = {g_strdup(uri), nt_text_sanitize(name, -1), describe_folder(path)};
        g_array_append_val(list, recent);
    }
    return list;
}

void nt_recent_watch(gpointer object, void (*changed)(gpointer object))
{
    g_signal_connect_object(gtk_recent_manager_get_default(), "changed", G_CALLBACK(changed),
                            object, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    changed(object);
}

static void update_menu(gpointer menu)
{
    g_autoptr(GArray) list = nt_recent_list(MENU_LENGTH);

    g_menu_remove_all(menu);
    for (guint i = 0; i < list->len; i++) {
        const NtRecent *recent = &g_array_index(list, NtRecent, i);
        g_autoptr(GString) label = g_string_new(recent->name);

        g_string_replace(label, "_", "__", 0);
        g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
        g_menu_item_set_action_and_target(item, "win.open-file", "s", recent->uri);
        g_menu_append_item(menu, item);
    }
    /* An item whose action does not exist is greyed out. */
    if (list->len == 0)
        g_menu_append(menu, _("No Recent Files"), "win.none");
}

void nt_recent_fill_menu(GMenu *menu)
{
    nt_recent_watch(menu, update_menu);
}
