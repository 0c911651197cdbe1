#include "app/lss/lss-runner.h"

#include "core/commission/search.h"

struct _NtLssRunner {
    GObject parent_instance;
    NtClient *client;
    GCancellable *cancellable; /* NULL while idle */

    /* The thread's, while it runs. */
    gboolean by_product;
    NtLssAddress product;
    NtLssPlan plan; /* with a reference to its datasheet */
    NtLssOutcome outcome;
    GArray *found;
    GError *error;
};

G_DEFINE_FINAL_TYPE(NtLssRunner, nt_lss_runner, G_TYPE_OBJECT)

enum {
    PROGRESS,
    PAUSED,
    FOUND,
    ENDED,
    N_SIGNALS
};
static guint signals[N_SIGNALS];

/* A copy of a progress or a pause, on its way to the main thread. */
typedef struct {
    NtLssRunner *runner;
    GStringChunk *texts;
    NtProgress progress;
    NtLssPause pause;
} News;

static const char *keep(News *news, const char *text)
{
    return text != NULL ? g_string_chunk_insert(news->texts, text) : NULL;
}

static News *news_new(NtLssRunner *runner)
{
    News *news = g_new0(News, 1);

    news->runner = g_object_ref(runner);
    news->texts = g_string_chunk_new(0);
    return news;
}

static gboolean deliver(gpointer data)
{
    g_autofree News *news = data;

    if (news->pause.text != NULL)
        g_signal_emit(news->runner, signals[PAUSED], 0, &news->pause);
    else
        g_signal_emit(news->runner, signals[PROGRESS], 0, &news->progress);
    g_string_chunk_free(news->texts);
    g_object_unref(news->runner);
    return G_SOURCE_REMOVE;
}

/* At the priority of the task's own end, which must not overtake it. */
static void post(News *news)
{
    g_idle_add_full(G_PRIORITY_DEFAULT, deliver, news, NULL);
}

static void on_progress(const NtProgress *progress, gpointer data)
{
    News *news = news_new(data);

    news->progress = (NtProgress){keep(news, progress->text), progress->done, progress->total};
    post(news);
}

static void on_pause(const NtLssPause *pause, gpointer data)
{
    News *news = news_new(data);

    news->pause = (NtLssPause){keep(news, pause->text), keep(news, pause->command),
                               keep(news, pause->interface), pause->bit_rate};
    post(news);
}

static NtLssWork make_work(NtLssRunner *self, GCancellable *cancellable)
{
    return (NtLssWork){
        .client = self->client,
        .cancellable = cancellable,
        .progress = on_progress,
        .pause = on_pause,
        .data = self,
    };
}

static void start(NtLssRunner *self, GTaskThreadFunc work, GAsyncReadyCallback done)
{
    self->cancellable = g_cancellable_new();

    g_autoptr(GTask) task = g_task_new(self, self->cancellable, done, NULL);
    g_task_run_in_thread(task, work);
}

static void search_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    NtLssRunner *self = source;
    NtLssWork work = make_work(self, cancellable);
    const guint32 *parts = self->product.parts;

    self->found = self->by_product ? nt_lss_find_product(&work, parts[NT_LSS_VENDOR],
                                                         parts[NT_LSS_PRODUCT], &self->error)
                                   : nt_lss_find_unconfigured(&work, &self->error);
    g_task_return_boolean(task, TRUE);
}

static void on_searched(GObject *source, GAsyncResult *result, gpointer data)
{
    NtLssRunner *self = NT_LSS_RUNNER(source);
    g_autoptr(GArray) found = g_steal_pointer(&self->found);
    g_autoptr(GError) error = g_steal_pointer(&self->error);

    g_clear_object(&self->cancellable);
    g_signal_emit(self, signals[FOUND], 0, found, error);
}

void nt_lss_runner_search(NtLssRunner *self, const NtLssAddress *product)
{
    g_return_if_fail(!nt_lss_runner_is_busy(self));

    self->by_product = product != NULL;
    if (product != NULL)
        self->product = *product;
    start(self, search_in_thread, on_searched);
}

static void commission_in_thread(GTask *task, gpointer source, gpointer data,
                                 GCancellable *cancellable)
{
    NtLssRunner *self = source;
    NtLssWork work = make_work(self, cancellable);

    nt_lss_commission(&work, &self->plan, &self->outcome, &self->error);
    g_task_return_boolean(task, TRUE);
}

static void on_commissioned(GObject *source, GAsyncResult *result, gpointer data)
{
    NtLssRunner *self = NT_LSS_RUNNER(source);
    g_autoptr(GError) error = g_steal_pointer(&self->error);

    g_clear_object(&self->cancellable);
    g_clear_pointer(&self->plan.datasheet, nt_datasheet_unref);
    g_signal_emit(self, signals[ENDED], 0, &self->outcome, error);
}

void nt_lss_runner_commission(NtLssRunner *self, const NtLssPlan *plan)
{
    g_return_if_fail(!nt_lss_runner_is_busy(self));

    self->plan = *plan;
    if (plan->datasheet != NULL)
        nt_datasheet_ref(plan->datasheet);
    start(self, commission_in_thread, on_commissioned);
}

gboolean nt_lss_runner_is_busy(NtLssRunner *self)
{
    return self->cancellable != NULL;
}

void nt_lss_runner_cancel(NtLssRunner *self)
{
    g_cancellable_cancel(self->cancellable);
}

NtLssRunner *nt_lss_runner_new(NtClient *client)
{
    NtLssRunner *self = g_object_new(NT_TYPE_LSS_RUNNER, NULL);

    self->client = g_object_ref(client);
    return self;
}

static void nt_lss_runner_finalize(GObject *object)
{
    g_object_unref(NT_LSS_RUNNER(object)->client);
    G_OBJECT_CLASS(nt_lss_runner_parent_class)->finalize(object);
}

static guint add_signal(const char *name, guint n_pointers)
{
    return g_signal_new(name, NT_TYPE_LSS_RUNNER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                        G_TYPE_NONE, n_pointers, G_TYPE_POINTER, G_TYPE_POINTER);
}

static void nt_lss_runner_class_init(NtLssRunnerClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_lss_runner_finalize;
    signals[PROGRESS] = add_signal("progress", 1);
    signals[PAUSED] = add_signal("paused", 1);
    signals[FOUND] = add_signal("found", 2);
    signals[ENDED] = add_signal("ended", 2);
}

static void nt_lss_runner_init(NtLssRunner *self)
{
}
