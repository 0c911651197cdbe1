/* A thread waits for the signals, since the main one may be inside a blocking transfer. */
#include "cli/interrupt.h"

#include <signal.h>

/* timeout(1) and terminals can deliver the same signal twice in a row. */
#define REPEAT_US G_TIME_SPAN_SECOND

static sigset_t stop_signals;

static gpointer wait_for_signals(gpointer cancellable)
{
    int number = 0;

    sigwait(&stop_signals, &number);
    gint64 first_us = g_get_monotonic_time();
    g_cancellable_cancel(cancellable);
    g_main_context_wakeup(NULL);

    do
        sigwait(&stop_signals, &number);
    while (g_get_monotonic_time() < first_us + REPEAT_US);

    signal(number, SIG_DFL);
    pthread_sigmask(SIG_UNBLOCK, &stop_signals, NULL);
    raise(number);
    return NULL;
}

GCancellable *nt_interrupt_catch(void)
{
    GCancellable *cancellable = g_cancellable_new();
    struct sigaction hangup;

    sigemptyset(&stop_signals);
    sigaddset(&stop_signals, SIGINT);
    sigaddset(&stop_signals, SIGTERM);
    /* Under nohup, a recording is meant to go on. */
    if (sigaction(SIGHUP, NULL, &hangup) == 0 && hangup.sa_handler != SIG_IGN)
        sigaddset(&stop_signals, SIGHUP);

    pthread_sigmask(SIG_BLOCK, &stop_signals, NULL);
    g_thread_unref(g_thread_new("signals", wait_for_signals, cancellable));
    return cancellable;
}
