/* Recently used configurations, kept in the desktop's own list, which every instance shares and
 * which the user's privacy settings govern. */
#pragma once

#include <gtk/gtk.h>

void nt_recent_add(const char *path);
void nt_recent_remove(const char *path);

typedef struct {
    char *uri;
    char *name; /* both safe to show */
    char *folder;
} NtRecent;

/* NtRecent, the latest first. The array owns the strings. */
GArray *nt_recent_list(guint max_count);
/* Calls `changed` with `object` now and whenever the list changes, while that lives. */
void nt_recent_watch(gpointer object, void (*changed)(gpointer object));

/* Keeps a menu filled with "win.open-file" items. */
void nt_recent_fill_menu(GMenu *menu);
