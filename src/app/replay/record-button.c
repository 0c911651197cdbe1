#include "app/replay/record-button.h"

#include "app/widgets/shorthand.h"
#include "core/base/path.h"

#include <glib/gi18n.h>

#define REFRESH_MS 500

struct _NtRecordButton {
    GtkButton parent_instance;

    NtLogRecorder *recorder;
    GCancellable *measuring;
    guint64 size;
    guint timer;

    GtkImage *icon;
    GtkLabel *verb;
    GtkLabel *progress;
};

G_DEFINE_FINAL_TYPE(NtRecordButton, nt_record_button, GTK_TYPE_BUTTON)

static void show_progress(NtRecordButton *self)
{
    guint seconds = (guint)(nt_log_recorder_get_duration_us(self->recorder) / G_USEC_PER_SEC);
    g_autofree char *size = g_format_size(self->size);

    nt_label_printf(self->progress, "%u:%02u · %s", seconds / 60, seconds % 60, size);
}

static void on_measured(GObject *file, GAsyncResult *result, gpointer data)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GFileInfo) info = g_file_query_info_finish(G_FILE(file), result, &error);
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;

    NtRecordButton *self = data;
    g_clear_object(&self->measuring);
    if (info != NULL)
        self->size = g_file_info_get_size(info);
    show_progress(self);
}

static gboolean refresh(gpointer data)
{
    NtRecordButton *self = data;
    g_autoptr(GFile) file = g_file_new_for_path(nt_log_recorder_get_path(self->recorder));

    show_progress(self);
    if (self->measuring == NULL) {
        self->measuring = g_cancellable_new();
        g_file_query_info_async(file, G_FILE_ATTRIBUTE_STANDARD_SIZE, G_FILE_QUERY_INFO_NONE,
                                G_PRIORITY_DEFAULT, self->measuring, on_measured, self);
    }
    return G_SOURCE_CONTINUE;
}

static void stop_refreshing(NtRecordButton *self)
{
    g_clear_handle_id(&self->timer, g_source_remove);
    g_cancellable_cancel(self->measuring);
    g_clear_object(&self->measuring);
}

static void show_state(NtRecordButton *self)
{
    gboolean is_on = self->recorder != NULL;
    g_autofree char *name =
        is_on ? nt_path_dup_shown_name(nt_log_recorder_get_path(self->recorder)) : NULL;
    g_autofree char *tooltip = is_on ? g_strdup_printf(_("Stop Recording to “%s”"), name)
                                     : g_strdup(_("Record Every Frame to a File"));

    gtk_image_set_from_icon_name(self->icon,
                                 is_on ? "media-playback-stop-symbolic" : "media-record-symbolic");
    nt_label_update(self->verb, is_on ? _("Recording") : _("Record…"));
    gtk_widget_set_visible(GTK_WIDGET(self->progress), is_on);
    nt_widget_set_class(self, "destructive-action", is_on);
    nt_widget_update_tooltip(self, tooltip);
    nt_widget_set_accessible_name(self, tooltip);
}

static void update(NtRecordButton *self, NtWorkbench *workbench)
{
    gtk_widget_set_visible(GTK_WIDGET(self), nt_workbench_get_session(workbench) != NULL);
    if (!g_set_object(&self->recorder, nt_workbench_get_recorder(workbench)))
        return;

    stop_refreshing(self);
    show_state(self);
    self->size = 0;
    if (self->recorder != NULL) {
        self->timer = g_timeout_add(REFRESH_MS, refresh, self);
        refresh(self);
    }
}

void nt_record_button_set_workbench(NtRecordButton *self, NtWorkbench *workbench)
{
    g_signal_connect_object(workbench, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    update(self, workbench);
}

static void nt_record_button_dispose(GObject *object)
{
    stop_refreshing(NT_RECORD_BUTTON(object));
    g_clear_object(&NT_RECORD_BUTTON(object)->recorder);
    G_OBJECT_CLASS(nt_record_button_parent_class)->dispose(object);
}

static void nt_record_button_class_init(NtRecordButtonClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = nt_record_button_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "record-button.ui");
    gtk_widget_class_bind_template_child(widget_class, NtRecordButton, icon);
    gtk_widget_class_bind_template_child(widget_class, NtRecordButton, verb);
    gtk_widget_class_bind_template_child(widget_class, NtRecordButton, progress);
}

static void nt_record_button_init(NtRecordButton *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    show_state(self);
}
