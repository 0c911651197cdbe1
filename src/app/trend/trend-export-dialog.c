#include "app/trend/trend-export-dialog.h"

#include "app/trend/trend-export.h"
#include "core/base/text.h"

#include <glib/gi18n-lib.h>

static const struct {
    const char *extension;
    const char *description;
} formats[] = {
    [NT_TREND_FORMAT_CSV] = {"csv", N_("CSV tables")},
    [NT_TREND_FORMAT_PNG] = {"png", N_("PNG images")},
    [NT_TREND_FORMAT_SVG] = {"svg", N_("SVG drawings")},
    [NT_TREND_FORMAT_PDF] = {"pdf", N_("PDF documents")},
};

typedef struct {
    GtkWidget *owner;
    NtTrendPlot *plot;
    NtTrendMessageFunc report;
    NtTrendView view;
    NtTrendFormat format;
    char *file_name;
} Request;

static void free_request(Request *request)
{
    g_object_unref(request->plot);
    g_object_unref(request->owner);
    g_free(request->file_name);
    g_free(request);
}

static NtTrendFormat find_format(const char *name, NtTrendFormat fallback)
{
    g_autofree char *lower = g_ascii_strdown(name, -1);
    for (gsize i = 0; i < G_N_ELEMENTS(formats); i++) {
        if (g_str_has_suffix(lower, formats[i].extension))
            return (NtTrendFormat)i;
    }
    return fallback;
}

static void on_exported(GObject *source, GAsyncResult *result, gpointer data)
{
    Request *request = data;
    g_autoptr(GError) error = NULL;
    g_autofree char *text = NULL;
    gboolean thinned;
    if (!nt_trend_export_finish(result, &thinned, &error))
        text = g_strdup_printf(_("Could not export “%s”: %s"), request->file_name, error->message);
    else if (thinned)
        text = g_strdup_printf(_("Exported “%s”. Its older data is thinned to minima and maxima."),
                               request->file_name);
    else
        text = g_strdup_printf(_("Exported “%s”"), request->file_name);
    if (gtk_widget_get_root(request->owner) != NULL)
        request->report(request->owner, text);
    free_request(request);
}

static void on_response(GtkNativeDialog *dialog, int response, Request *request)
{
    g_autoptr(GFile) file = response == GTK_RESPONSE_ACCEPT
                                ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(dialog))
                                : NULL;
    g_object_unref(dialog);
    if (file == NULL || gtk_widget_get_root(request->owner) == NULL) {
        free_request(request);
        return;
    }

    g_autofree char *name = g_file_get_basename(file);
    request->file_name = nt_text_sanitize(name, -1);
    NtTrendScene scene = nt_trend_plot_get_scene(request->plot);
    scene.view = request->view;
    nt_trend_export_async(&scene, find_format(name, request->format), file, on_exported, request);
}

void nt_trend_export_dialog_run(GtkWidget *owner, NtTrendPlot *plot, const char *extension,
                                NtTrendMessageFunc report)
{
    NtTrendScene scene = nt_trend_plot_get_scene(plot);
    nt_trend_view_pause(&scene.view, &scene.extent);
    NtTrendFormat format = find_format(extension, NT_TREND_FORMAT_CSV);
    Request *request = g_new(Request, 1);
    *request = (Request){g_object_ref(owner), g_object_ref(plot), report, scene.view, format, NULL};

    GtkFileChooserNative *dialog =
        gtk_file_chooser_native_new(_("Export Trend"), GTK_WINDOW(gtk_widget_get_root(owner)),
                                    GTK_FILE_CHOOSER_ACTION_SAVE, _("_Export"), NULL);
    g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();
    gtk_file_filter_set_name(filter, _(formats[format].description));
    gtk_file_filter_add_suffix(filter, formats[format].extension);
    gtk_file_chooser_add_filter(GTK_FILE_CHOOSER(dialog), filter);

    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    g_autofree char *stem = g_date_time_format(now, "trend-%Y-%m-%d-%H%M%S");
    g_autofree char *name = g_strjoin(".", stem, formats[format].extension, NULL);
    gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(dialog), name);

    g_signal_connect(dialog, "response", G_CALLBACK(on_response), request);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(dialog), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(dialog));
}
