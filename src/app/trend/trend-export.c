#include "app/trend/trend-export.h"

#include "app/trend/trend-csv.h"
#include "app/trend/trend-render.h"
#include "core/base/error.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <glib/gi18n.h>

#define PICTURE_WIDTH 1200
#define PICTURE_MIN_HEIGHT 600
#define PICTURE_HEIGHT_PER_TRACE 96
#define PNG_SCALE 2
#define COPY_PAUSE_MS 15

/* Has either a table or a picture. */
typedef struct {
    GFile *file;
    NtTrendFormat format;
    NtTrendTable *table;
    cairo_surface_t *picture;
    GByteArray *picture_bytes;
    gboolean thinned;
} Export;

static void free_export(gpointer data)
{
    Export *export = data;
    g_object_unref(export->file);
    g_clear_pointer(&export->table, nt_trend_table_free);
    g_clear_pointer(&export->picture, cairo_surface_destroy);
    g_byte_array_unref(export->picture_bytes);
    g_free(export);
}

static cairo_status_t append_bytes(void *bytes, const unsigned char *data, unsigned int size)
{
    g_byte_array_append(bytes, data, size);
    return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *create_picture(const Export *export, int width, int height)
{
    if (export->format == NT_TREND_FORMAT_SVG)
        return cairo_svg_surface_create_for_stream(append_bytes, export->picture_bytes, width,
                                                   height);
    if (export->format == NT_TREND_FORMAT_PDF)
        return cairo_pdf_surface_create_for_stream(append_bytes, export->picture_bytes, width,
                                                   height);
    cairo_surface_t *image =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, width * PNG_SCALE, height * PNG_SCALE);
    cairo_surface_set_device_scale(image, PNG_SCALE, PNG_SCALE);
    return image;
}

static void draw_picture(Export *export, NtTrendScene scene)
{
    guint n_traces;
    nt_trend_model_get_traces(scene.model, &n_traces);
    scene.theme = nt_plot_theme_get(FALSE, FALSE);
    scene.width = PICTURE_WIDTH;
    scene.height = MAX(PICTURE_MIN_HEIGHT, (int)n_traces * PICTURE_HEIGHT_PER_TRACE);
    scene.as_paths = export->format != NT_TREND_FORMAT_PNG;
    scene.scale = scene.as_paths ? 1 : PNG_SCALE;
    scene.hovering = FALSE;
    nt_trend_view_pause(&scene.view, &scene.extent);
    scene.extent.has_playhead = FALSE;

    export->picture = create_picture(export, scene.width, scene.height);
    g_autoptr(NtTrendRenderer) renderer = nt_trend_renderer_new(NULL);
    cairo_t *cr = cairo_create(export->picture);
    nt_trend_renderer_draw(renderer, cr, &scene);
    cairo_destroy(cr);
    /* A document embeds fonts, which stay on this thread. */
    if (scene.as_paths)
        cairo_surface_finish(export->picture);
}

static gboolean write_picture(Export *export, NtReplacement *file, GError **error)
{
    GByteArray *bytes = export->picture_bytes;
    cairo_status_t status =
        export->format == NT_TREND_FORMAT_PNG
            ? cairo_surface_write_to_png_stream(export->picture, append_bytes, bytes)
            : cairo_surface_status(export->picture);
    if (status != CAIRO_STATUS_SUCCESS) {
        g_set_error_literal(error, NT_ERROR, NT_ERROR_FAILED, cairo_status_to_string(status));
        return FALSE;
    }
    return nt_replacement_write(file, bytes->data, bytes->len, error);
}

static gboolean write_file(Export *export, GError **error)
{
    const char *path = g_file_peek_path(export->file);
    if (path == NULL) {
        g_set_error_literal(error, NT_ERROR, NT_ERROR_FAILED,
                            _("This place cannot be written to. Choose a folder on this machine."));
        return FALSE;
    }

    g_autoptr(NtReplacement) file = nt_replacement_new(path, error);
    if (file == NULL)
        return FALSE;

    gboolean written = export->table != NULL ? nt_trend_table_write(export->table, file, error)
                                             : write_picture(export, file, error);
    return written && nt_replacement_commit(file, error);
}

static void write_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    GError *error = NULL;
    if (write_file(data, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

/* Histories belong to this thread, so a large range is copied between the window's other work. */
static gboolean copy_and_write(gpointer task)
{
    Export *export = g_task_get_task_data(task);

    if (export->table != NULL && !nt_trend_table_fill(export->table))
        return G_SOURCE_CONTINUE;
    g_task_run_in_thread(task, write_in_thread);
    return G_SOURCE_REMOVE;
}

void nt_trend_export_async(const NtTrendScene *scene, NtTrendFormat format, GFile *file,
                           GAsyncReadyCallback callback, gpointer user_data)
{
    NtTrendRange range = nt_trend_view_get_range(&scene->view, &scene->extent);
    Export *export = g_new0(Export, 1);
    export->file = g_object_ref(file);
    export->format = format;
    export->picture_bytes = g_byte_array_new();
    export->thinned = nt_trend_model_is_thinned_after(scene->model, range.from_us);
    if (format == NT_TREND_FORMAT_CSV)
        export->table = nt_trend_table_new(scene->model, range, scene->extent.origin_us);
    else
        draw_picture(export, *scene);

    g_autoptr(GTask) task = g_task_new(NULL, NULL, callback, user_data);
    g_task_set_task_data(task, export, free_export);
    if (copy_and_write(task) == G_SOURCE_CONTINUE)
        g_timeout_add_full(G_PRIORITY_DEFAULT, COPY_PAUSE_MS, copy_and_write, g_object_ref(task),
                           g_object_unref);
}

gboolean nt_trend_export_finish(GAsyncResult *result, gboolean *thinned, GError **error)
{
    const Export *export = g_task_get_task_data(G_TASK(result));
    *thinned = export->thinned;
    return g_task_propagate_boolean(G_TASK(result), error);
}
