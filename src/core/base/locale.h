/* The user's language, and where the files for it are. Both are found from the place of the running
 * program, so a build folder and an installation that was moved need no environment. */
#pragma once

#include <glib.h>

typedef enum {
    NT_LOCALE_MESSAGES, /* holds LANGUAGE/LC_MESSAGES/nodetune.mo */
    NT_LOCALE_HELP,     /* holds LANGUAGE/nodetune/index.page */
} NtLocaleFolder;

/* Takes the locale from the environment, and binds the message catalogues. Call it first in main.
 */
void nt_locale_init(void);

/* The path for the running program. The folder need not exist. Free it with g_free(). */
char *nt_locale_find_folder(NtLocaleFolder which);
