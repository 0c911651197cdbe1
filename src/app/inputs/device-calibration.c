#include "app/inputs/device-calibration.h"

#include <glib/gi18n.h>

static const NtInputPart scaling_parts[] = {
    NT_INPUT_FIELD_1,   NT_INPUT_PROCESS_1, NT_INPUT_FIELD_2,
    NT_INPUT_PROCESS_2, NT_INPUT_FACTOR,    NT_INPUT_OFFSET,
};

/* The objects to read afterwards. */
typedef struct {
    NtAddress addresses[G_N_ELEMENTS(scaling_parts)];
    guint count;
} Results;

gboolean nt_device_calibration_is_offered(NtSubject *subject, guint input)
{
    const NtAddress *parts = nt_layout_get_input(nt_subject_get_layout(subject), input)->parts;

    return nt_subject_can_send(subject) && parts[NT_INPUT_CALIBRATE_1] != 0 &&
           parts[NT_INPUT_CALIBRATE_2] != 0;
}

static gboolean adopt_results(NtSubject *subject, const Results *results, GError **error)
{
    NtSetting settings[G_N_ELEMENTS(scaling_parts)];
    NtConfig *config = nt_subject_get_config(subject);
    gboolean is_edited = FALSE;

    for (guint i = 0; i < results->count; i++) {
        NtAddress address = results->addresses[i];

        settings[i] =
            (NtSetting){address, nt_node_get_value(nt_subject_get_node(subject), address)};
        if (config == NULL || settings[i].value == NULL) {
            g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED,
                        _("The device took both points, but its new scaling could not be read."));
            return FALSE;
        }
    }
    nt_config_update_baseline(config, settings, results->count);
    for (guint i = 0; i < results->count; i++)
        is_edited |= nt_config_is_edited(config, settings[i].address);
    return !is_edited ||
           nt_config_set_many(config, settings, results->count, _("Calibrate"), error);
}

static void on_read(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    GError *error = NULL;

    if (nt_session_read_objects_finish(NT_SESSION(session), result, NULL, &error) &&
        adopt_results(g_task_get_source_object(task), g_task_get_task_data(task), &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void on_written(GObject *link, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    NtSubject *subject = g_task_get_source_object(task);
    const Results *results = g_task_get_task_data(task);
    GError *error = NULL;

    if (!nt_device_link_finish(NT_DEVICE_LINK(link), result, &error))
        g_task_return_error(task, error);
    else if (results->count == 0)
        g_task_return_boolean(task, TRUE);
    else
        /* Also when nobody waits any more: the configuration must not go stale. */
        nt_session_read_objects_async(nt_subject_get_session(subject), nt_subject_get_node(subject),
                                      results->addresses, results->count, NULL, NULL, on_read,
                                      g_object_ref(task));
}

void nt_device_calibration_send_async(NtSubject *subject, guint input, guint point, double raw,
                                      GCancellable *cancellable, GAsyncReadyCallback callback,
                                      gpointer user_data)
{
    const NtAddress *parts = nt_layout_get_input(nt_subject_get_layout(subject), input)->parts;
    NtAddress command = parts[point == 0 ? NT_INPUT_CALIBRATE_1 : NT_INPUT_CALIBRATE_2];
    g_autoptr(GTask) task = g_task_new(subject, cancellable, callback, user_data);
    Results *results = g_new0(Results, 1);
    GError *error = NULL;
    NtMeaning meaning;

    g_task_set_task_data(task, results, g_free);
    for (gsize i = 0; i < G_N_ELEMENTS(scaling_parts) && point > 0; i++)
        if (parts[scaling_parts[i]] != 0)
            results->addresses[results->count++] = parts[scaling_parts[i]];

    nt_config_describe(nt_subject_get_config(subject), command, &meaning);
    g_autoptr(NtValue) value = nt_meaning_new_value(&meaning, raw, &error);
    if (value == NULL)
        g_task_return_error(task, error);
    else
        nt_device_link_write_async(nt_subject_get_link(subject), command, value, 0, on_written,
                                   g_object_ref(task));
}

gboolean nt_device_calibration_send_finish(GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}
