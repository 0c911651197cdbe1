#include "app/lss/lss-steps.h"

#include "app/widgets/shorthand.h"
#include "core/can/interface.h"

#include <glib/gi18n.h>

struct _NtLssSteps {
    GtkBox parent_instance;

    GtkProgressBar *bar;
    GtkBox *lines;
    GtkWidget *pause;
    GtkLabel *pause_text;
    GtkLabel *command;
    GtkWidget *copy;
    GtkWidget *authenticate;
    GtkLabel *feedback;

    NtInterface wanted; /* the name and rate that the pause asks for */
};

G_DEFINE_FINAL_TYPE(NtLssSteps, nt_lss_steps, GTK_TYPE_BOX)

void nt_lss_steps_clear(NtLssSteps *self)
{
    nt_box_clear(self->lines);
    gtk_progress_bar_set_fraction(self->bar, 0);
    gtk_widget_hide(self->pause);
}

static void tick_off(GtkWidget *line)
{
    GtkWidget *tick = gtk_image_new_from_icon_name("object-select-symbolic");

    nt_widget_set_accessible_name(tick, _("Done"));
    gtk_box_remove(GTK_BOX(line), gtk_widget_get_first_child(line));
    gtk_box_prepend(GTK_BOX(line), tick);
    gtk_widget_add_css_class(line, "dim-label");
}

void nt_lss_steps_add(NtLssSteps *self, const NtProgress *progress)
{
    GtkWidget *previous = gtk_widget_get_last_child(GTK_WIDGET(self->lines));
    GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 10);

    if (previous != NULL)
        tick_off(previous);
    gtk_box_append(GTK_BOX(line), g_object_new(GTK_TYPE_SPINNER, "spinning", TRUE, NULL));
    gtk_box_append(GTK_BOX(line), nt_label_new(progress->text, NULL));
    gtk_box_append(self->lines, line);
    gtk_progress_bar_set_fraction(self->bar, (double)progress->done / MAX(progress->total, 1));
    gtk_widget_hide(self->pause);
}

void nt_lss_steps_pause(NtLssSteps *self, const NtLssPause *pause)
{
    g_strlcpy(self->wanted.name, pause->interface != NULL ? pause->interface : "",
              sizeof self->wanted.name);
    self->wanted.bit_rate = pause->bit_rate;
    nt_label_update(self->pause_text, pause->text);
    nt_label_update(self->command, pause->command);
    nt_label_show(self->feedback, NULL);
    gtk_widget_set_visible(self->authenticate,
                           pause->interface != NULL && nt_interface_can_ask_admin());
    gtk_widget_show(self->pause);
    gtk_widget_grab_focus(self->copy);
}

static void on_copy(NtLssSteps *self)
{
    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(self)),
                           gtk_label_get_text(self->command));
    nt_label_show(self->feedback, _("Copied. Paste the command into a terminal."));
}

static void change_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    const NtInterface *wanted = data;
    NtInterfaceChange change = {wanted->name, NT_INTERFACE_SET_BIT_RATE, wanted->bit_rate};
    GError *error = NULL;

    if (nt_interface_change_as_admin(&change, NULL, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void on_changed(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autofree GWeakRef *weak = data;
    g_autoptr(NtLssSteps) self = g_weak_ref_get(weak);
    g_autoptr(GError) error = NULL;

    g_weak_ref_clear(weak);
    if (self == NULL)
        return;
    gtk_widget_set_sensitive(self->authenticate, TRUE);
    if (!g_task_propagate_boolean(G_TASK(result), &error))
        nt_label_show(self->feedback, error->message);
}

static void on_authenticate(NtLssSteps *self)
{
    GWeakRef *weak = g_new0(GWeakRef, 1);
    g_autoptr(GTask) task = g_task_new(NULL, NULL, on_changed, weak);

    g_weak_ref_init(weak, self);
    gtk_widget_set_sensitive(self->authenticate, FALSE);
    g_task_set_task_data(task, g_memdup2(&self->wanted, sizeof self->wanted), g_free);
    g_task_run_in_thread(task, change_in_thread);
}

static void nt_lss_steps_class_init(NtLssStepsClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "lss-steps.ui");
    gtk_widget_class_bind_template_child(widget_class, NtLssSteps, bar);
    gtk_widget_class_bind_template_child(widget_class, NtLssSteps, lines);
    gtk_widget_class_bind_template_child(widget_class, NtLssSteps, pause);
    gtk_widget_class_bind_template_child(widget_class, NtLssSteps, pause_text);
    gtk_widget_class_bind_template_child(widget_class, NtLssSteps, command);
    gtk_widget_class_bind_template_child(widget_class, NtLssSteps, copy);
    gtk_widget_class_bind_template_child(widget_class, NtLssSteps, authenticate);
    gtk_widget_class_bind_template_child(widget_class, NtLssSteps, feedback);
    gtk_widget_class_bind_template_callback(widget_class, on_copy);
    gtk_widget_class_bind_template_callback(widget_class, on_authenticate);
}

static void nt_lss_steps_init(NtLssSteps *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
