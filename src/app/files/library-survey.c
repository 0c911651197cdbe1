#include "app/files/library-survey.h"

#include "app/dialogs/dialog.h"
#include "core/dictionary/library.h"

typedef struct {
    GtkWindow *window;
    NtSurveyDepth depth;
    char *added;
    NtSurveyedFunc surveyed;
    NtLibrarySurvey survey;
} Request;

static void clear_device(gpointer data)
{
    NtLibraryDevice *device = data;

    g_free(device->name);
    g_free(device->title);
    g_free(device->subtitle);
}

static void add_device(GArray *devices, const char *name)
{
    g_autoptr(NtDatasheet) datasheet = nt_library_load(nt_library_get_default(), name, NULL);
    if (datasheet == NULL || !g_utf8_validate(name, -1, NULL))
        return;

    const NtDeviceInfo *info = nt_dictionary_get_info(nt_datasheet_get_dictionary(datasheet));
    NtLibraryDevice device = {
        .name = g_strdup(name),
        .title = g_strdup(*info->product_name != '\0' ? info->product_name : name),
        .subtitle = *info->vendor_name != '\0' ? g_strdup_printf("%s · %s", info->vendor_name, name)
                                               : g_strdup(name),
    };
    g_array_append_val(devices, device);
}

static void survey_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Request *request = data;
    NtLibrary *library = nt_library_get_default();

    if (request->added != NULL)
        g_free(nt_library_add(library, request->added, &request->survey.add_error));
    if (request->depth == NT_SURVEY_DEVICES) {
        nt_library_reload(library);
        g_auto(GStrv) names = nt_library_list(library);
        for (char **name = names; *name != NULL; name++)
            add_device(request->survey.devices, *name);
    }
    request->survey.problems = nt_library_list_problems(library);
    g_task_return_boolean(task, TRUE);
}

static void on_surveyed(GObject *source, GAsyncResult *result, gpointer data)
{
    Request *request = data;

    if (nt_dialog_is_open(request->window))
        request->surveyed(request->window, &request->survey);
    g_array_unref(request->survey.devices);
    g_strfreev(request->survey.problems);
    g_clear_error(&request->survey.add_error);
    g_free(request->added);
    g_object_unref(request->window);
    g_free(request);
}

void nt_library_survey(GtkWindow *window, NtSurveyDepth depth, const char *added,
                       NtSurveyedFunc surveyed)
{
    Request *request = g_new0(Request, 1);
    g_autoptr(GTask) task = g_task_new(NULL, NULL, on_surveyed, request);

    request->window = g_object_ref(window);
    request->depth = depth;
    request->added = g_strdup(added);
    request->surveyed = surveyed;
    request->survey.devices = g_array_new(FALSE, FALSE, sizeof(NtLibraryDevice));
    g_array_set_clear_func(request->survey.devices, clear_device);
    g_task_set_task_data(task, request, NULL);
    g_task_run_in_thread(task, survey_in_thread);
}
