/* A command of nodetune-cli. Each is one file in commands/ or config/, and one row in main.c. */
#pragma once

#include <gio/gio.h>

#define NT_PROGRAM "nodetune-cli"

/* The common options that a command takes. */
typedef enum {
    NT_TAKES_BUS = 1 << 0,
    NT_TAKES_TIMEOUT = 1 << 1,
    NT_TAKES_JSON = 1 << 2,
    NT_TAKES_UNITS = 1 << 3,
} NtTakes;

typedef struct {
    GStrv arguments;  /* those that are not options */
    char *bus;        /* NULL unless given */
    guint timeout_ms; /* 0 unless given */
    gboolean json;
    gboolean units;
    /* For a command that takes a bus: cancelled by SIGINT, SIGTERM and SIGHUP. */
    GCancellable *interrupted;
} NtInvocation;

typedef struct {
    const char *name;
    const char *usage;   /* its arguments, such as "NODE OBJ" */
    const char *summary; /* marked with N_() */
    const char *details; /* likewise, for its own help; or NULL */
    guint min_arguments;
    guint max_arguments;
    NtTakes takes;
    /* Its own, or NULL. Texts are G_OPTION_ARG_FILENAME, which no locale converts. */
    const GOptionEntry *options;
    /* FALSE gives exit status 1, or 2 with an error in G_OPTION_ERROR. A command that has already
     * printed its finding, such as a difference, sets no error. */
    gboolean (*run)(const NtInvocation *invocation, GError **error);
} NtCommand;

extern const NtCommand nt_apply_command;
extern const NtCommand nt_check_command;
extern const NtCommand nt_decode_command;
extern const NtCommand nt_diff_command;
extern const NtCommand nt_dump_command;
extern const NtCommand nt_inspect_command;
extern const NtCommand nt_interfaces_command;
extern const NtCommand nt_lss_command;
extern const NtCommand nt_monitor_command;
extern const NtCommand nt_nmt_command;
extern const NtCommand nt_preview_command;
extern const NtCommand nt_read_command;
extern const NtCommand nt_restore_command;
extern const NtCommand nt_scan_command;
extern const NtCommand nt_set_command;
extern const NtCommand nt_sim_command;
extern const NtCommand nt_store_command;
extern const NtCommand nt_write_command;
