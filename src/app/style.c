#include "app/style.h"

#include <gtk/gtk.h>

#define COMMON_CSS "window.css"

GResource *nt_ui_get_resource(void);

static void import(GString *imports, const char *name)
{
    g_string_append_printf(imports, "@import url(\"resource://" NT_UI_PATH "%s\");\n", name);
}

void nt_style_load(void)
{
    GdkDisplay *display = gdk_display_get_default();
    g_auto(GStrv) names = g_resource_enumerate_children(nt_ui_get_resource(), NT_UI_PATH, 0, NULL);
    g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();
    g_autoptr(GString) imports = g_string_new(NULL);

    /* One provider for all, since a more specific rule only wins within its own. */
    import(imports, COMMON_CSS);
    for (char **name = names; *name != NULL; name++) {
        if (g_str_has_suffix(*name, ".css") && !g_str_equal(*name, COMMON_CSS))
            import(imports, *name);
    }
    /* Without a compositor a shadow would be drawn as a black frame. */
    if (!gdk_display_is_composited(display))
        g_string_append(imports, "popover > contents { box-shadow: none; }");
    gtk_css_provider_load_from_data(provider, imports->str, -1);
    gtk_style_context_add_provider_for_display(display, GTK_STYLE_PROVIDER(provider),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    gtk_icon_theme_add_resource_path(gtk_icon_theme_get_for_display(display), NT_UI_PATH "icons");
}
