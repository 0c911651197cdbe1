/* What dialogs have in common, and questions with several answers. All text is plain. */
#pragma once

#include <adwaita.h>

/* Shows a dialog over the window that holds `parent`, for no longer than that is there. */
void nt_dialog_show_over(gpointer dialog, gpointer parent);
/* The same for a window of our own, which becomes modal and closes with Escape. */
void nt_dialog_present(gpointer dialog, gpointer parent);
/* Whether a window is still there to show the end of some work that held a reference to it. */
gboolean nt_dialog_is_open(gpointer window);
/* How many dialogs lie directly over a window. */
guint nt_dialog_count_over(gpointer window);

/* Marks a dialog whose work must not be cut short by closing its parent. */
void nt_dialog_set_busy(gpointer dialog, gboolean is_busy);
/* Such a dialog over the window, or NULL. */
GtkWindow *nt_dialog_find_busy(gpointer window);

void nt_tell(gpointer parent, const char *heading, const char *body);

/* Lists of these end with an empty one. The suggested answer is also the default. */
typedef struct {
    const char *id;
    const char *label; /* untranslated, with a mnemonic */
    AdwResponseAppearance appearance;
} NtAnswer;

typedef void (*NtAnsweredFunc)(gpointer parent, gpointer about, const char *answer);

/* Offers Cancel and the answers, and calls `answered` for one of the latter while `parent` lives.
 * It keeps a reference to `about`, which is an object or NULL. */
void nt_ask(gpointer parent, gpointer about, const char *heading, const char *body,
            const NtAnswer *answers, NtAnsweredFunc answered);
