#include "app/bus/start-page.h"

#include "app/bus/bus-list.h"
#include "app/widgets/shorthand.h"
#include "core/base/text.h"

#include <glib/gi18n.h>

struct _NtStartPage {
    AdwBin parent_instance;

    GtkStack *stack;
    GtkWidget *buses;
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

static gboolean focus_buses(GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
    GtkWidget *buses = NT_START_PAGE(widget)->buses;

    if (gtk_widget_get_mapped(buses) && gtk_widget_get_width(buses) == 0)
        return G_SOURCE_CONTINUE;
    if (gtk_widget_get_mapped(buses))
        gtk_widget_child_focus(buses, GTK_DIR_TAB_FORWARD);
    return G_SOURCE_REMOVE;
}

static void nt_start_page_map(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(nt_start_page_parent_class)->map(widget);
    gtk_widget_add_tick_callback(widget, focus_buses, NULL, NULL);
}

static void nt_start_page_class_init(NtStartPageClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    g_type_ensure(NT_TYPE_BUS_LIST);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "start-page.ui");
    gtk_widget_class_bind_template_child(widget_class, NtStartPage, stack);
    gtk_widget_class_bind_template_child(widget_class, NtStartPage, buses);
    widget_class->map = nt_start_page_map;
    gtk_widget_class_bind_template_child(widget_class, NtStartPage, failure);
    gtk_widget_class_bind_template_child(widget_class, NtStartPage, activity);
}

static void nt_start_page_init(NtStartPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
