#include "core/recording/what-if.h"

#include "core/recording/trial.h"

#include <glib/gi18n-lib.h>

/* For the outputs of one computation. Past it, their older parts are thinned. */
#define RESULT_CAP ((gsize)96 * 1024 * 1024)

/* Never changed, so that any thread can read it. */
typedef struct {
    NtAddress address;
    NtHistory *history;
} Series;

typedef struct {
    NtLayout *layout;
    NtPreview *preview;
    GArray *inputs;       /* of Series */
    GArray *meanings;     /* of NtMeaning, by output */
    GPtrArray *histories; /* by output */
    GArray *wanted;       /* of NtAddress; NULL for all */
    char *notice;
} Job;

struct _NtWhatIf {
    GObject parent_instance;

    NtLayout *layout;
    NtPreview *preview;
    GArray *inputs;
    gboolean is_thinned;
    GPtrArray *signals; /* by output */
    char *notice;

    GCancellable *running; /* NULL while idle */
    Job *waiting;
};

G_DEFINE_FINAL_TYPE(NtWhatIf, nt_what_if, G_TYPE_OBJECT)

static guint changed_signal;

static void job_free(gpointer data)
{
    Job *job = data;

    g_free(job->notice);
    g_ptr_array_unref(job->histories);
    g_clear_pointer(&job->wanted, g_array_unref);
    g_array_unref(job->meanings);
    g_array_unref(job->inputs);
    nt_preview_free(job->preview);
    nt_layout_unref(job->layout);
    g_free(job);
}

static void give_up(NtWhatIf *self)
{
    g_cancellable_cancel(self->running);
    g_clear_object(&self->running);
    g_clear_pointer(&self->waiting, job_free);
}

static void nt_what_if_finalize(GObject *object)
{
    NtWhatIf *self = NT_WHAT_IF(object);

    give_up(self);
    g_free(self->notice);
    g_ptr_array_unref(self->signals);
    g_array_unref(self->inputs);
    nt_preview_free(self->preview);
    nt_layout_unref(self->layout);
    G_OBJECT_CLASS(nt_what_if_parent_class)->finalize(object);
}

static void nt_what_if_class_init(NtWhatIfClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_what_if_finalize;

    changed_signal = g_signal_new("changed", NT_TYPE_WHAT_IF, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
}

static void clear_series(gpointer data)
{
    nt_history_free(((Series *)data)->history);
}

static void nt_what_if_init(NtWhatIf *self)
{
    self->inputs = g_array_new(FALSE, FALSE, sizeof(Series));
    g_array_set_clear_func(self->inputs, clear_series);
    self->signals = g_ptr_array_new_with_free_func(g_object_unref);
}

static void copy_input(NtWhatIf *self, NtSignal *signal)
{
    const NtHistory *history = nt_signal_get_history(signal);
    Series series = {nt_signal_get_address(signal), nt_history_copy(history)};
    gint64 until_us;

    g_array_append_val(self->inputs, series);
    self->is_thinned |= nt_history_get_thinned_until(history, &until_us);
}

NtWhatIf *nt_what_if_new(NtLayout *layout, NtNode *node)
{
    NtWhatIf *self = g_object_new(NT_TYPE_WHAT_IF, NULL);
    NtValueSource origin = nt_node_get_value_source(node);

    self->layout = nt_layout_ref(layout);
    self->preview = nt_preview_new(layout);
    nt_preview_set_origin(self->preview, &origin);

    g_autoptr(GArray) inputs = nt_trial_list_inputs(layout);
    for (guint i = 0; i < inputs->len; i++) {
        NtSignal *signal = nt_node_find_signal(node, g_array_index(inputs, NtAddress, i));
        if (signal != NULL)
            copy_input(self, signal);
    }

    g_autoptr(GArray) outputs = nt_preview_list_outputs(self->preview);
    g_autoptr(NtHistoryPool) pool = nt_history_pool_new(RESULT_CAP);
    for (guint i = 0; i < outputs->len; i++)
        g_ptr_array_add(self->signals, nt_signal_new(pool, nt_node_get_id(node),
                                                     g_array_index(outputs, NtAddress, i),
                                                     NT_SIGNAL_ORIGIN_PREVIEW));
    return self;
}

/* Of a stretch of equal samples, only the ends are kept. */
typedef struct {
    NtHistory *history;
    NtSample last;
    gboolean is_held; /* `last` is not in the history yet */
} Trace;

static void end_stretch(Trace *trace)
{
    if (trace->is_held)
        nt_history_append(trace->history, trace->last.time_us, trace->last.value);
    trace->is_held = FALSE;
}

static void add_output(guint output, gint64 time_us, double raw, gpointer traces)
{
    Trace *trace = (Trace *)traces + output;

    if (raw == trace->last.value) {
        trace->is_held = TRUE;
    } else {
        end_stretch(trace);
        nt_history_append(trace->history, time_us, raw);
    }
    trace->last = (NtSample){time_us, raw};
}

typedef struct {
    NtAddress address;
    NtHistoryIter iter;
    NtSample next; /* at NT_NEVER after the last */
} Cursor;

static void move_on(Cursor *cursor)
{
    if (!nt_history_iter_next(&cursor->iter, &cursor->next))
        cursor->next.time_us = NT_NEVER;
}

static void feed_in_order(NtTrial *trial, const GArray *inputs, GCancellable *cancellable)
{
    g_autofree Cursor *cursors = g_new(Cursor, inputs->len);

    for (guint i = 0; i < inputs->len; i++) {
        cursors[i].address = g_array_index(inputs, Series, i).address;
        nt_history_iter_init(&cursors[i].iter, g_array_index(inputs, Series, i).history,
                             G_MININT64);
        move_on(&cursors[i]);
    }
    while (inputs->len > 0 && !g_cancellable_is_cancelled(cancellable)) {
        Cursor *first = cursors;

        for (guint i = 1; i < inputs->len; i++)
            first = cursors[i].next.time_us < first->next.time_us ? &cursors[i] : first;
        if (first->next.time_us == NT_NEVER)
            break;
        nt_trial_take(trial, first->address, first->next.time_us, first->next.value);
        move_on(first);
    }
    nt_trial_finish(trial);
}

static void compute(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Job *job = data;
    g_autoptr(NtHistoryPool) pool = nt_history_pool_new(RESULT_CAP);
    g_autofree Trace *traces = g_new(Trace, job->meanings->len);
    g_autoptr(NtTrial) trial = nt_trial_new(job->layout, job->preview, add_output, traces);

    if (job->wanted != NULL)
        nt_trial_keep_outputs(trial, job->wanted);
    for (guint i = 0; i < job->meanings->len; i++) {
        traces[i] = (Trace){.history = nt_history_new(pool), .last.value = NAN};
        g_ptr_array_add(job->histories, traces[i].history);
    }
    feed_in_order(trial, job->inputs, cancellable);
    for (guint i = 0; i < job->meanings->len; i++)
        end_stretch(&traces[i]);
    job->notice = nt_trial_dup_notice(trial);
    g_task_return_boolean(task, TRUE);
}

static void show_result(NtWhatIf *self, Job *job)
{
    for (guint i = 0; i < self->signals->len; i++) {
        NtSignal *signal = g_ptr_array_index(self->signals, i);
        const NtMeaning *meaning = &g_array_index(job->meanings, NtMeaning, i);

        nt_history_swap(nt_signal_get_history(signal), g_ptr_array_index(job->histories, i));
        nt_signal_set_label(signal, meaning->label);
        nt_signal_set_plain_label(signal, meaning->plain_label);
        nt_signal_set_quantity(signal, &meaning->quantity);
        if (meaning->type == NT_BOOLEAN)
            nt_signal_set_shape(signal, NT_SIGNAL_SHAPE_DIGITAL);
    }
    /* The worker may be the last to let go of the job, and a pool belongs to one thread. */
    g_ptr_array_set_size(job->histories, 0);

    g_free(self->notice);
    self->notice = g_steal_pointer(&job->notice);
    if (self->notice == NULL && self->is_thinned)
        self->notice = g_strdup(_("The recording is so long that its older samples were thinned, "
                                  "so the preview of that part is coarse."));
}

static void start_waiting(NtWhatIf *self);

/* The object may be gone if the task was cancelled. */
static void on_computed(GObject *source, GAsyncResult *result, gpointer data)
{
    if (!g_task_propagate_boolean(G_TASK(result), NULL))
        return;

    g_autoptr(NtWhatIf) self = g_object_ref(data);
    g_clear_object(&self->running);
    start_waiting(self);
    show_result(self, g_task_get_task_data(G_TASK(result)));
    g_signal_emit(self, changed_signal, 0);
}

static void start_waiting(NtWhatIf *self)
{
    if (self->waiting == NULL)
        return;

    self->running = g_cancellable_new();
    g_autoptr(GTask) task = g_task_new(NULL, self->running, on_computed, self);
    g_task_set_task_data(task, g_steal_pointer(&self->waiting), job_free);
    g_task_run_in_thread(task, compute);
}

static Job *job_new(NtWhatIf *self, const NtValueSource *values)
{
    const NtDatasheet *datasheet = nt_layout_get_datasheet(self->layout);
    Job *job = g_new0(Job, 1);

    job->layout = nt_layout_ref(self->layout);
    job->preview = nt_preview_copy(self->preview);
    nt_preview_load(job->preview, values);
    job->inputs = g_array_ref(self->inputs);
    job->histories = g_ptr_array_new_with_free_func((GDestroyNotify)nt_history_free);
    job->meanings = g_array_new(FALSE, TRUE, sizeof(NtMeaning));
    g_array_set_size(job->meanings, self->signals->len);

    for (guint i = 0; i < self->signals->len; i++) {
        NtAddress address = nt_signal_get_address(g_ptr_array_index(self->signals, i));

        nt_datasheet_describe(datasheet,
                              nt_dictionary_find(nt_datasheet_get_dictionary(datasheet), address),
                              values, &g_array_index(job->meanings, NtMeaning, i));
    }
    return job;
}

void nt_what_if_update(NtWhatIf *self, const NtValueSource *values, GArray *wanted)
{
    g_clear_pointer(&self->waiting, job_free);
    self->waiting = job_new(self, values);
    self->waiting->wanted = wanted != NULL ? g_array_copy(wanted) : NULL;
    if (self->running != NULL)
        return;
    start_waiting(self);
    g_signal_emit(self, changed_signal, 0);
}

gboolean nt_what_if_is_busy(NtWhatIf *self)
{
    return self->running != NULL;
}

NtSignal *nt_what_if_find_signal(NtWhatIf *self, NtAddress address)
{
    for (guint i = 0; i < self->signals->len; i++) {
        if (nt_signal_get_address(g_ptr_array_index(self->signals, i)) == address)
            return g_ptr_array_index(self->signals, i);
    }
    return NULL;
}

const char *nt_what_if_get_notice(NtWhatIf *self)
{
    return self->notice;
}
