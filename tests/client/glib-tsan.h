/* Shows ThreadSanitizer the ordering that GLib provides with futexes and atomics of its own, which
 * it cannot see. One file of a program includes this; in any other build it is empty. Run with
 * G_SLICE=always-malloc. */
#pragma once

#include <glib.h>

#ifdef __SANITIZE_THREAD__

#include <dlfcn.h>
#include <sanitizer/tsan_interface.h>

#define REAL(name) ((__typeof__(&(name)))dlsym(RTLD_NEXT, #name))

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

#endif
