/* What all blocking LSS work needs. Do it on a worker thread, or on a bus with a virtual clock.
 * Whatever its outcome, it ends by telling all devices to leave the configuration state. */
#pragma once

#include "core/config/remote.h"

/* The adapter has to go to another bit rate, and we may not make it. */
typedef struct {
    const char *text;      /* says so, for people */
    const char *command;   /* to paste into a terminal */
    const char *interface; /* NULL where it is on another machine */
    guint32 bit_rate;
} NtLssPause;

/* Everything is borrowed, and only the client is needed. Callbacks run in the working thread. */
typedef struct {
    NtClient *client;
    guint timeout_ms; /* for each answer; 0 for the defaults */
    GCancellable *cancellable;
    void (*progress)(const NtProgress *progress, gpointer data);
    /* The work goes on by itself once the rate has changed, and says so by its next progress. */
    void (*pause)(const NtLssPause *pause, gpointer data);
    gpointer data;
} NtLssWork;
