/* Shows ThreadSanitizer the ordering that GLib provides with futexes and atomics of its own, which
 * it cannot see. tools/check-threads links this into every program, where it stands in front of
 * GLib's functions. Run with G_SLICE=always-malloc. */
#include <dlfcn.h>
#include <gio/gio.h>
#include <sanitizer/tsan_interface.h>
#include <stdlib.h>

#define REAL(name)                           \
    ({                                       \
        static void *_Atomic found;          \
        if (found == NULL)                   \
            found = dlsym(RTLD_NEXT, #name); \
        (__typeof__(&(name)))found;          \
    })

/* GLib frees its own records after an atomic count or under a lock of its own. What it does to
 * memory is therefore passed over; all that our code does is checked. */
const char *__tsan_default_suppressions(void)
{
    return "called_from_lib:libglib-2.0.so\n"
           "called_from_lib:libgobject-2.0.so\n"
           "called_from_lib:libgio-2.0.so\n";
}

/* Locks */

void g_mutex_lock(GMutex *mutex)
{
    REAL(g_mutex_lock)(mutex);
    __tsan_acquire(mutex);
}

void g_mutex_unlock(GMutex *mutex)
{
    __tsan_release(mutex);
    REAL(g_mutex_unlock)(mutex);
}

void g_rec_mutex_lock(GRecMutex *mutex)
{
    REAL(g_rec_mutex_lock)(mutex);
    __tsan_acquire(mutex);
}

void g_rec_mutex_unlock(GRecMutex *mutex)
{
    __tsan_release(mutex);
    REAL(g_rec_mutex_unlock)(mutex);
}

void g_cond_wait(GCond *cond, GMutex *mutex)
{
    __tsan_release(mutex);
    REAL(g_cond_wait)(cond, mutex);
    __tsan_acquire(mutex);
}

gboolean g_cond_wait_until(GCond *cond, GMutex *mutex, gint64 end_time)
{
    __tsan_release(mutex);
    gboolean signalled = REAL(g_cond_wait_until)(cond, mutex, end_time);
    __tsan_acquire(mutex);
    return signalled;
}

gboolean(g_once_init_enter)(volatile void *location)
{
    gboolean is_first = REAL(g_once_init_enter)(location);
    __tsan_acquire((void *)location);
    return is_first;
}

void(g_once_init_leave)(volatile void *location, gsize result)
{
    __tsan_release((void *)location);
    REAL(g_once_init_leave)(location, result);
}

/* Queues */

void g_async_queue_push(GAsyncQueue *queue, gpointer item)
{
    __tsan_release(item);
    REAL(g_async_queue_push)(queue, item);
}

gpointer g_async_queue_pop(GAsyncQueue *queue)
{
    gpointer item = REAL(g_async_queue_pop)(queue);
    __tsan_acquire(item);
    return item;
}

/* Idle sources: from whoever makes one to the thread that dispatches it. */

typedef struct {
    GSourceFunc func;
    gpointer data;
    GDestroyNotify free_data;
} Idle;

static gboolean run_idle(gpointer data)
{
    __tsan_acquire(data);
    return ((Idle *)data)->func(((Idle *)data)->data);
}

static void free_idle(gpointer data)
{
    Idle *idle = data;

    if (idle->free_data != NULL)
        idle->free_data(idle->data);
    free(idle);
}

void g_source_set_callback(GSource *source, GSourceFunc func, gpointer data,
                           GDestroyNotify free_data)
{
    if (source->source_funcs != dlsym(RTLD_DEFAULT, "g_idle_funcs")) {
        REAL(g_source_set_callback)(source, func, data, free_data);
        return;
    }

    Idle *idle = malloc(sizeof(Idle));
    *idle = (Idle){func, data, free_data};
    __tsan_release(idle);
    REAL(g_source_set_callback)(source, run_idle, idle, free_idle);
}

/* Counted references */

static _Thread_local GDestroyNotify box_clear_func;

static void clear_box(gpointer box)
{
    __tsan_acquire(box);
    if (box_clear_func != NULL)
        box_clear_func(box);
}

void g_atomic_rc_box_release_full(gpointer box, GDestroyNotify clear_func)
{
    box_clear_func = clear_func;
    __tsan_release(box);
    REAL(g_atomic_rc_box_release_full)(box, clear_box);
}

/* Tasks: from the caller to the worker, and from there to the callback. */

typedef struct {
    GAsyncReadyCallback callback;
    gpointer user_data;
    GTaskThreadFunc work;
} Hooks;

#define HOOKS_KEY "tsan-hooks"

static void call_back(GObject *source, GAsyncResult *result, gpointer data)
{
    const Hooks *hooks = data;

    __tsan_acquire(result);
    if (hooks->callback != NULL)
        hooks->callback(source, result, hooks->user_data);
    __tsan_release(result);
}

GTask *g_task_new(gpointer source, GCancellable *cancellable, GAsyncReadyCallback callback,
                  gpointer user_data)
{
    Hooks *hooks = calloc(1, sizeof(Hooks));
    GTask *task = REAL(g_task_new)(source, cancellable, call_back, hooks);

    *hooks = (Hooks){.callback = callback, .user_data = user_data};
    REAL(g_object_set_data_full)((GObject *)task, HOOKS_KEY, hooks, free);
    // cppcheck-suppress memleak
    return task;
}

static void run_work(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    const Hooks *hooks = REAL(g_object_get_data)((GObject *)task, HOOKS_KEY);

    __tsan_acquire(task);
    hooks->work(task, source, data, cancellable);
    __tsan_release(task);
}

void g_task_run_in_thread(GTask *task, GTaskThreadFunc work)
{
    Hooks *hooks = REAL(g_object_get_data)((GObject *)task, HOOKS_KEY);

    hooks->work = work;
    __tsan_release(task);
    REAL(g_task_run_in_thread)(task, run_work);
}
