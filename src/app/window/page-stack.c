#include "app/window/page-stack.h"

#include "app/inputs/inputs-page.h"
#include "app/io/io-page.h"
#include "app/logic/logic-page.h"
#include "app/objects/objects-page.h"
#include "app/overview/overview-page.h"
#include "app/pdos/pdos-page.h"
#include "app/supervision/supervision-page.h"
#include "app/tables/tables-page.h"
#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

static const struct {
    const char *name;
    const char *title;
    GType (*get_type)(void);
} page_kinds[] = {
    {"overview", N_("Overview"), nt_overview_page_get_type},
    {"inputs", N_("Inputs"), nt_inputs_page_get_type},
    {"io", N_("I/O"), nt_io_page_get_type},
    {"tables", N_("Tables"), nt_tables_page_get_type},
    {"logic", N_("Logic"), nt_logic_page_get_type},
    {"pdos", N_("PDOs"), nt_pdos_page_get_type},
    {"supervision", N_("Supervision"), nt_supervision_page_get_type},
    {"objects", N_("Objects"), nt_objects_page_get_type},
};

#define N_PAGES G_N_ELEMENTS(page_kinds)

struct _NtPageStack {
    AdwBin parent_instance;

    NtSubject *subject;
    NtDatasheet *fitted; /* the datasheet for which the pages were chosen */
    NtPage *pages[N_PAGES];

    GtkStack *outer;
    GtkStack *stack;
    GtkLabel *status;
    GtkProgressBar *progress;
    GtkWidget *read_button;
};

G_DEFINE_FINAL_TYPE(NtPageStack, nt_page_stack, ADW_TYPE_BIN)

GtkStack *nt_page_stack_get_stack(NtPageStack *self)
{
    return self->stack;
}

static void update_waiting(NtPageStack *self)
{
    GtkWidget *page = gtk_stack_get_visible_child(self->stack);
    NtDeviceLink *link = self->subject != NULL ? nt_subject_get_link(self->subject) : NULL;
    gboolean waiting = page != NULL && nt_page_needs_config(NT_PAGE(page)) && link != NULL &&
                       nt_device_link_get_config(link) == NULL;

    gtk_stack_set_visible_child_name(self->outer, waiting ? "waiting" : "pages");
    if (!waiting)
        return;

    NtLinkState state = nt_device_link_get_state(link);
    nt_label_show(self->status, nt_device_link_get_status(link));
    gtk_progress_bar_set_fraction(self->progress, nt_device_link_get_progress(link));
    gtk_widget_set_visible(GTK_WIDGET(self->progress), state == NT_LINK_LOADING);
    gtk_widget_set_visible(self->read_button,
                           (state == NT_LINK_HELD_BACK || state == NT_LINK_FAILED) &&
                               nt_subject_can_send(self->subject));
}

static void fit_pages(NtPageStack *self)
{
    for (gsize i = 0; i < N_PAGES; i++) {
        GtkWidget *page = GTK_WIDGET(self->pages[i]);
        gboolean fits = nt_page_fits(self->pages[i], self->subject);

        if (!fits && page == gtk_stack_get_visible_child(self->stack))
            gtk_stack_set_visible_child(self->stack, GTK_WIDGET(self->pages[0]));
        gtk_stack_page_set_visible(gtk_stack_get_page(self->stack, page), fits);
    }
}

void nt_page_stack_update(NtPageStack *self, NtSubject *subject)
{
    NtDatasheet *datasheet = subject != NULL ? nt_subject_get_datasheet(subject) : NULL;

    if (g_set_object(&self->subject, subject) || datasheet != self->fitted) {
        g_clear_pointer(&self->fitted, nt_datasheet_unref);
        if (subject != NULL) {
            self->fitted = nt_datasheet_ref(datasheet);
            fit_pages(self);
        }
        for (gsize i = 0; i < N_PAGES; i++)
            nt_page_set_subject(self->pages[i], subject);
    }
    update_waiting(self);
}

static gboolean focus_once_laid_out(GtkWidget *page, GdkFrameClock *clock, gpointer data)
{
    if (!gtk_widget_get_mapped(page))
        return G_SOURCE_REMOVE;
    if (gtk_widget_get_width(page) == 0)
        return G_SOURCE_CONTINUE;
    gtk_widget_grab_focus(page);
    return G_SOURCE_REMOVE;
}

void nt_page_stack_step(NtPageStack *self, int direction)
{
    gsize position = 0;
    while (GTK_WIDGET(self->pages[position]) != gtk_stack_get_visible_child(self->stack))
        position++;

    GtkWidget *page = NULL;
    do {
        position = (position + N_PAGES + direction) % N_PAGES;
        page = GTK_WIDGET(self->pages[position]);
    } while (!gtk_stack_page_get_visible(gtk_stack_get_page(self->stack, page)));
    gtk_stack_set_visible_child(self->stack, page);
    if (gtk_widget_get_mapped(page) && !gtk_widget_grab_focus(page))
        gtk_widget_add_tick_callback(page, focus_once_laid_out, NULL, NULL);
}

void nt_page_stack_reveal(NtPageStack *self, const char *name, guint item)
{
    GtkWidget *page = gtk_stack_get_child_by_name(self->stack, name);

    if (page != NULL && gtk_stack_page_get_visible(gtk_stack_get_page(self->stack, page))) {
        gtk_stack_set_visible_child(self->stack, page);
        nt_page_reveal(NT_PAGE(page), item);
    }
}

static void nt_page_stack_dispose(GObject *object)
{
    NtPageStack *self = NT_PAGE_STACK(object);

    g_clear_object(&self->subject);
    g_clear_pointer(&self->fitted, nt_datasheet_unref);
    G_OBJECT_CLASS(nt_page_stack_parent_class)->dispose(object);
}

static void nt_page_stack_class_init(NtPageStackClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = nt_page_stack_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "page-stack.ui");
    gtk_widget_class_bind_template_child(widget_class, NtPageStack, outer);
    gtk_widget_class_bind_template_child(widget_class, NtPageStack, stack);
    gtk_widget_class_bind_template_child(widget_class, NtPageStack, status);
    gtk_widget_class_bind_template_child(widget_class, NtPageStack, progress);
    gtk_widget_class_bind_template_child(widget_class, NtPageStack, read_button);
}

static void nt_page_stack_init(NtPageStack *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    for (gsize i = 0; i < N_PAGES; i++) {
        self->pages[i] = g_object_new(page_kinds[i].get_type(), NULL);
        gtk_stack_add_titled(self->stack, GTK_WIDGET(self->pages[i]), page_kinds[i].name,
                             _(page_kinds[i].title));
    }
    g_signal_connect_object(self->stack, "notify::visible-child", G_CALLBACK(update_waiting), self,
                            G_CONNECT_SWAPPED);
}
