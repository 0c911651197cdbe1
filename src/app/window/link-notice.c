#include "app/window/link-notice.h"

#include "app/apply/device-work.h"
#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

/* On a link: the notice that the user has read, for as long as the link still gives it. */
#define DISMISSED_KEY "nt-dismissed-notice"

struct _NtLinkNotice {
    GtkBox parent_instance;

    NtDeviceLink *link; /* weak */

    GtkImage *icon;
    GtkLabel *text;
    GtkWidget *resume_buttons;
    GtkWidget *read_button;
    GtkWidget *dismiss_button;
};

G_DEFINE_FINAL_TYPE(NtLinkNotice, nt_link_notice, GTK_TYPE_BOX)

static const char *get_unread_notice(NtDeviceLink *link)
{
    const char *notice = nt_device_link_get_notice(link);

    if (g_strcmp0(notice, g_object_get_data(G_OBJECT(link), DISMISSED_KEY)) == 0)
        return NULL;
    g_object_set_data(G_OBJECT(link), DISMISSED_KEY, NULL);
    return notice;
}

static void on_dismiss_clicked(NtLinkNotice *self)
{
    g_object_set_data_full(G_OBJECT(self->link), DISMISSED_KEY,
                           g_strdup(nt_device_link_get_notice(self->link)), g_free);
    gtk_widget_set_visible(GTK_WIDGET(self), FALSE);
}

static char *describe_incomplete(NtDeviceLink *link, const NtReport *report)
{
    if (nt_device_link_get_state(link) != NT_LINK_LOST)
        return g_strdup(report->summary);
    if (nt_node_has_shared_id(nt_device_link_get_node(link)))
        return g_strjoin(" ", report->summary, nt_device_link_get_status(link), NULL);
    return g_strjoin(" ", report->summary, _("Finish or undo that once it is back."), NULL);
}

void nt_link_notice_update(NtLinkNotice *self, NtSubject *subject)
{
    NtDeviceLink *link = subject != NULL ? nt_subject_get_link(subject) : NULL;

    g_set_weak_pointer(&self->link, link);
    if (link == NULL) {
        gtk_widget_set_visible(GTK_WIDGET(self), FALSE);
        return;
    }

    /* The change bar tells of work in progress, and of a node that has not been read yet. */
    NtReport *incomplete = nt_device_link_get_incomplete(link);
    gboolean has_status =
        !nt_link_is_working(link) && (nt_device_link_get_config(link) != NULL ||
                                      nt_node_has_shared_id(nt_subject_get_node(subject)));
    const char *status = has_status ? nt_device_link_get_status(link) : NULL;
    gboolean is_notice = incomplete == NULL && status == NULL;
    g_autofree char *text = incomplete != NULL
                                ? describe_incomplete(link, incomplete)
                                : g_strdup(is_notice ? get_unread_notice(link) : status);

    gtk_widget_set_visible(GTK_WIDGET(self), text != NULL);
    nt_label_show(self->text, text);
    gtk_image_set_from_icon_name(self->icon, incomplete != NULL ? "dialog-error-symbolic"
                                             : is_notice        ? "dialog-information-symbolic"
                                                                : "dialog-warning-symbolic");
    nt_widget_set_class(self, "urgent", incomplete != NULL);
    gtk_widget_set_visible(self->resume_buttons, incomplete != NULL);
    gtk_widget_set_visible(self->read_button, incomplete == NULL && status != NULL &&
                                                  nt_subject_is_reachable(subject));
    gtk_widget_set_visible(self->dismiss_button, is_notice);
}

static void nt_link_notice_finalize(GObject *object)
{
    g_clear_weak_pointer(&NT_LINK_NOTICE(object)->link);
    G_OBJECT_CLASS(nt_link_notice_parent_class)->finalize(object);
}

static void nt_link_notice_class_init(NtLinkNoticeClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = nt_link_notice_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "link-notice.ui");
    gtk_widget_class_bind_template_child(widget_class, NtLinkNotice, icon);
    gtk_widget_class_bind_template_child(widget_class, NtLinkNotice, text);
    gtk_widget_class_bind_template_child(widget_class, NtLinkNotice, resume_buttons);
    gtk_widget_class_bind_template_child(widget_class, NtLinkNotice, read_button);
    gtk_widget_class_bind_template_child(widget_class, NtLinkNotice, dismiss_button);
    gtk_widget_class_bind_template_callback(widget_class, on_dismiss_clicked);
}

static void nt_link_notice_init(NtLinkNotice *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
