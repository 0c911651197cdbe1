#include "app/window/change-bar.h"

#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

struct _NtChangeBar {
    AdwBin parent_instance;

    GtkLabel *summary;
};

G_DEFINE_FINAL_TYPE(NtChangeBar, nt_change_bar, ADW_TYPE_BIN)

void nt_change_bar_update(NtChangeBar *self, NtSubject *subject)
{
    NtConfig *config = subject != NULL ? nt_subject_get_config(subject) : NULL;
    g_autoptr(GArray) changes = config != NULL ? nt_config_list_changes(config) : NULL;
    guint count = changes != NULL ? changes->len : 0;

    gtk_widget_set_visible(GTK_WIDGET(self), count > 0);
    nt_label_printf(self->summary,
                    ngettext("%u change not on the device", "%u changes not on the device", count),
                    count);
}

static void nt_change_bar_class_init(NtChangeBarClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "change-bar.ui");
    gtk_widget_class_bind_template_child(widget_class, NtChangeBar, summary);
}

static void nt_change_bar_init(NtChangeBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
