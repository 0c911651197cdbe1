/* The user's manual in help/, shown in the desktop's help viewer. */
#pragma once

#include <gtk/gtk.h>

typedef enum {
    NT_HELP_CONNECT,
    NT_HELP_FIND_DEVICES,
    NT_HELP_WATCH_SIGNALS,
    NT_HELP_READ_FAULT,
    NT_HELP_LOOK_AT_FRAMES,
    NT_HELP_REPLAY,
    NT_HELP_SCALE_SENSOR,
    NT_HELP_DRIVE_IO,
    NT_HELP_SHAPE_CURVE,
    NT_HELP_FIT_CURVE,
    NT_HELP_SET_CONDITIONS,
    NT_HELP_MAP_PDOS,
    NT_HELP_SUPERVISE,
    NT_HELP_EDIT_OBJECT,
    NT_HELP_WRITE_CHANGES,
    NT_HELP_CHANGE_NODE_ID,
    NT_HELP_WORK_OFFLINE,
    NT_HELP_COMPARE,
    NT_HELP_COPY_SETTINGS,
    NT_HELP_N_PAGES,
} NtHelpPage;

/* The page's file in the user's language, or else in English. NULL if it is not installed. */
char *nt_help_find_page(NtHelpPage page);

/* Starts the viewer, or tells over `window` why that is not possible. */
void nt_help_show(gpointer window, NtHelpPage page);

/* Makes F1 show the page while a dialog has the focus. */
void nt_help_offer(gpointer dialog, NtHelpPage page);
