#include "app/style.h"

#include <gtk/gtk.h>

GResource *nt_ui_get_resource(void);

void nt_style_load(void)
{
    GdkDisplay *display = gdk_display_get_default();
    g_auto(GStrv) names = g_resource_enumerate_children(nt_ui_get_resource(), NT_UI_PATH, 0, NULL);

    for (char **name = names; *name != NULL; name++) {
        if (!g_str_has_suffix(*name, ".css"))
            continue;

        g_autofree char *path = g_strconcat(NT_UI_PATH, *name, NULL);
        g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();
        gtk_css_provider_load_from_resource(provider, path);
        gtk_style_context_add_provider_for_display(display, GTK_STYLE_PROVIDER(provider),
                                                   GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    }
    gtk_icon_theme_add_resource_path(gtk_icon_theme_get_for_display(display), NT_UI_PATH "icons");
}
