/* The user's language, where the files for it are, and how results stay out of it. The files are
 * found from the place of the running program, so a build folder and an installation that was moved
 * need no environment. */
#pragma once

#include <glib.h>
#include <locale.h>

typedef enum {
    NT_LOCALE_MESSAGES, /* holds LANGUAGE/LC_MESSAGES/nodetune.mo */
    NT_LOCALE_HELP,     /* holds LANGUAGE/nodetune/index.page */
} NtLocaleFolder;

/* Takes the locale from the environment, and binds the message catalogues. Numbers keep their
 * decimal point, as in files and manuals. Call it first in main. */
void nt_locale_init(void);

/* The path for the running program. The folder need not exist. Free it with g_free(). */
char *nt_locale_find_folder(NtLocaleFolder which);

/* Names are what devices' files call objects, values and faults. A program whose results hold them
 * keeps them untranslated, by calling this before it loads a file or starts a thread. */
void nt_locale_keep_names(void);
/* Whether any name can differ from its translation. */
gboolean nt_locale_translates_names(void);
/* A name from a profile. It gives the argument itself, or a static string. */
const char *nt_locale_translate_name(const char *name);
/* A name from an EDS. Names that differ only in their numbers share one entry of the catalogue. */
char *nt_locale_translate_object_name(const char *name);

/* Nothing is translated on this thread from entering to leaving, which g_auto() does. */
typedef locale_t NtPlainScope;
NtPlainScope nt_locale_enter_plain(void);
void nt_locale_leave_plain(NtPlainScope scope);
G_DEFINE_AUTO_CLEANUP_FREE_FUNC(NtPlainScope, nt_locale_leave_plain, NULL)
