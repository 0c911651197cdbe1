#include "app/widgets/place-mark.h"

#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

static const char *const icon_names[] = {
    [NT_PLACE_FOUND] = NULL,
    [NT_PLACE_EDITED] = "document-edit-symbolic",
    [NT_PLACE_WRITTEN] = "emblem-ok-symbolic",
    [NT_PLACE_STORED] = "media-flash-symbolic",
};

const char *nt_place_describe(NtPlace place, gboolean in_file)
{
    switch (place) {
    case NT_PLACE_EDITED:
        return in_file ? _("Edited, and not saved") : _("Edited here, and not on the device");
    case NT_PLACE_WRITTEN:
        return _("Written to the device, until it restarts");
    case NT_PLACE_STORED:
        return _("Stored in the device’s flash");
    default:
        return NULL;
    }
}

GtkWidget *nt_place_mark_new(void)
{
    return g_object_new(GTK_TYPE_IMAGE, "pixel-size", 14, "width-request", 14, NULL);
}

void nt_place_mark_set(gpointer mark, NtPlace place, gboolean in_file)
{
    const char *description = nt_place_describe(place, in_file);

    if (g_strcmp0(gtk_image_get_icon_name(mark), icon_names[place]) == 0)
        return;
    gtk_image_set_from_icon_name(mark, icon_names[place]);
    gtk_widget_set_tooltip_text(mark, description);
    nt_widget_set_accessible_name(mark, description != NULL ? description : "");
    nt_widget_set_class(mark, "accent", place == NT_PLACE_EDITED);
    nt_widget_set_class(mark, "dim-label", place != NT_PLACE_EDITED);
}
