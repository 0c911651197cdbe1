#include "app/tables/fit-job.h"

#include "core/base/file.h"
#include "core/base/input-limits.h"

typedef struct {
    NtFitJob *job;
    NtFitJobDone done;
    gpointer data;
} Call;

void nt_fit_job_free(NtFitJob *self)
{
    g_clear_pointer(&self->sheet, nt_sheet_unref);
    g_clear_pointer(&self->bytes, g_bytes_unref);
    g_clear_pointer(&self->fit, nt_fit_free);
    g_clear_error(&self->error);
    g_free(self->path);
    g_free(self);
}

static void run(NtFitJob *self, GCancellable *cancellable)
{
    if (self->bytes == NULL)
        self->bytes = nt_file_load(self->path, NT_LIMIT_SHEET_SIZE, &self->error);
    if (self->bytes != NULL && self->sheet == NULL)
        self->sheet = nt_sheet_new(self->bytes, self->decimal_mark, &self->error);
    if (self->sheet == NULL)
        return;

    if (MAX(self->x_series, self->y_series) >= nt_sheet_count(self->sheet)) {
        self->x_series = nt_sheet_suggest_x(self->sheet);
        self->y_series = self->x_series + 1;
    }
    self->fit = nt_fit_new(&self->curve, nt_sheet_get(self->sheet, self->x_series),
                           nt_sheet_get(self->sheet, self->y_series), self->max_points,
                           self->y_decimals, cancellable, &self->error);
}

static void run_in_thread(GTask *task, gpointer source, gpointer job, GCancellable *cancellable)
{
    run(job, cancellable);
    g_task_return_boolean(task, TRUE);
}

static void on_finished(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autofree Call *call = data;

    if (g_task_propagate_boolean(G_TASK(result), NULL))
        call->done(call->data, call->job);
    else
        nt_fit_job_free(call->job);
}

void nt_fit_job_start(NtFitJob *self, GCancellable *cancellable, NtFitJobDone done, gpointer data)
{
    Call *call = g_new(Call, 1);
    g_autoptr(GTask) task = g_task_new(NULL, cancellable, on_finished, call);

    *call = (Call){self, done, data};
    g_task_set_task_data(task, self, NULL);
    g_task_run_in_thread(task, run_in_thread);
}
