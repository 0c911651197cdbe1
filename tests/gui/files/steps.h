/* Steps that the tests of files, writing, comparing and applying share. */
#pragma once

#include "gui/window-harness.h"

#define AX031701 "sim:ax031701@127"
#define SPAN_START NT_ADDRESS(0x7148, 1)  /* 200 mV at the factory */
#define FAULT_DELAY NT_ADDRESS(0x2112, 1) /* 1000 ms */
#define TABLE_1_X(n) NT_ADDRESS(0x3015, n)
#define TABLE_1_Y(n) NT_ADDRESS(0x3016, n)

NtConfig *nt_step_config(NtWindow *window);
/* Edits the shown configuration past the pages. */
void nt_step_edit(NtWindow *window, NtAddress address, double raw);
gint64 nt_step_get(NtConfig *config, NtAddress address);
/* A value in a file, as a program that opens it anew finds it. */
gint64 nt_step_read_file(const char *path, NtAddress address);
/* Writes a DCF of the AX031701 for node 127 into the test's folder, and returns its path. */
const char *nt_step_write_file(const char *name, NtAddress address, double raw);
/* Gives the AX031701's profile further sections. Call it first. */
void nt_step_extend_profile(const char *sections);

/* Activates an action that opens something, and waits for that to be shown. */
NtSubject *nt_step_open(NtWindow *window, const char *action, const char *name);
guint nt_step_count_files(NtWindow *window);
/* Waits for a window over the main one that has this text. */
GtkWidget *nt_step_dialog(const char *text);
void nt_step_answer(const char *question, const char *answer);
void nt_step_wait_ready(NtWindow *window);
void nt_step_screenshots(const char *name);

/* What a simulated device does with the writes that it gets. */
typedef struct {
    NtClient *client;
    guint8 node_id;
    NtAddress refused;
    int slow_from; /* from this write on, counted from 1, each request takes a second */
    int n_writes;  /* atomic */
} NtWriteWatch;

void nt_step_watch_writes(NtWriteWatch *watch, NtSubject *node);
/* The same for a device outside the process's own bus, with `client` and `node_id` given. */
void nt_step_watch_device(NtWriteWatch *watch, NtSimDevice *device);
void nt_step_speed_up(NtWriteWatch *watch);
gint64 nt_step_peek(NtSubject *node, NtAddress address);
