/* Looks through the device library on a worker thread, since that reads every file in it. */
#pragma once

#include <gtk/gtk.h>

typedef struct {
    char *name;  /* in the library */
    char *title; /* both for people */
    char *subtitle;
} NtLibraryDevice;

typedef struct {
    GArray *devices; /* NtLibraryDevice; empty for NT_SURVEY_PROBLEMS */
    GStrv problems;  /* of the user's files that cannot be used */
    GError *add_error;
} NtLibrarySurvey;

typedef enum {
    NT_SURVEY_PROBLEMS,
    NT_SURVEY_DEVICES, /* and problems, after looking at the user's folder anew */
} NtSurveyDepth;

typedef void (*NtSurveyedFunc)(GtkWindow *window, const NtLibrarySurvey *survey);

/* First copies the file `added` into the library, unless that is NULL. Calls `surveyed` if the
 * window is still open by then. */
void nt_library_survey(GtkWindow *window, NtSurveyDepth depth, const char *added,
                       NtSurveyedFunc surveyed);
