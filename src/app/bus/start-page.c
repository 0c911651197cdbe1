#include "app/bus/start-page.h"

#include "app/bus/bus-list.h"
#include "app/widgets/shorthand.h"
#include "core/base/text.h"

#include <glib/gi18n.h>

struct _NtStartPage {
    AdwBin parent_instance;

    GtkStack *stack;
    GtkLabel *failure;
    GtkLabel *activity;
};

G_DEFINE_FINAL_TYPE(NtStartPage, nt_start_page, ADW_TYPE_BIN)

static void update(NtStartPage *self, NtWorkbench *workbench)
{
    NtSession *session = nt_workbench_get_session(workbench);
    const char *connecting = nt_workbench_get_connecting(workbench);
    g_autofree char *shown = nt_text_sanitize(connecting != NULL ? connecting : "", -1);
    const char *view = "busy";

    if (connecting != NULL)
        nt_label_printf(self->activity, _("Connecting to %s…"), shown);
    else if (nt_workbench_get_loading(workbench, NULL) != NULL)
        nt_label_update(self->activity, _("Reading the recording…"));
    else if (nt_workbench_is_scanning(workbench))
        nt_label_update(self->activity, _("Looking for nodes…"));
    else if (session == NULL)
        view = "choose";
    else
        view = nt_session_is_listen_only(session) ? "listening" : "empty";

    nt_label_show(self->failure, nt_workbench_get_failure(workbench));
    gtk_stack_set_visible_child_name(self->stack, view);
}

void nt_start_page_set_workbench(NtStartPage *self, NtWorkbench *workbench)
{
    g_signal_connect_object(workbench, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    update(self, workbench);
}

static void nt_start_page_class_init(NtStartPageClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    g_type_ensure(NT_TYPE_BUS_LIST);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "start-page.ui");
    gtk_widget_class_bind_template_child(widget_class, NtStartPage, stack);
    gtk_widget_class_bind_template_child(widget_class, NtStartPage, failure);
    gtk_widget_class_bind_template_child(widget_class, NtStartPage, activity);
}

static void nt_start_page_init(NtStartPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
