#include "core/base/locale.h"

#include "core/base/locale-folders.h"

#include <libintl.h>
#include <locale.h>
#include <string.h>

static const struct {
    const char *built;     /* from the top of a build folder */
    const char *installed; /* from the prefix, unless it was configured outside it */
} folders[] = {
    [NT_LOCALE_MESSAGES] = {"po", NT_LOCALEDIR},
    [NT_LOCALE_HELP] = {"help/pages", NT_DATADIR "/help"},
};

static char *find_program_folder(void)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);

    return program != NULL ? g_path_get_dirname(program) : g_strdup("/");
}

/* The build folder that holds `folder`, or NULL. */
static char *find_build_folder(const char *folder)
{
    g_autofree char *mark = g_build_filename(folder, "meson-info", NULL);
    g_autofree char *parent = g_path_get_dirname(folder);

    if (g_file_test(mark, G_FILE_TEST_IS_DIR))
        return g_strdup(folder);
    return g_str_equal(parent, folder) ? NULL : find_build_folder(parent);
}

/* The prefix whose folder of programs is `folder`, or NULL. */
static char *find_prefix(const char *folder)
{
    if (!g_str_has_suffix(folder, "/" NT_BINDIR))
        return NULL;
    return g_strndup(folder, strlen(folder) - strlen(NT_BINDIR));
}

char *nt_locale_find_folder(NtLocaleFolder which)
{
    g_return_val_if_fail(which < G_N_ELEMENTS(folders), NULL);

    g_autofree char *program_folder = find_program_folder();
    g_autofree char *prefix = find_prefix(program_folder);
    g_autofree char *build_folder = prefix == NULL ? find_build_folder(program_folder) : NULL;

    if (build_folder != NULL)
        return g_build_filename(build_folder, folders[which].built, NULL);
    return g_canonicalize_filename(folders[which].installed, prefix != NULL ? prefix : NT_PREFIX);
}

void nt_locale_init(void)
{
    g_autofree char *catalogues = nt_locale_find_folder(NT_LOCALE_MESSAGES);

    setlocale(LC_ALL, "");
    bindtextdomain(GETTEXT_PACKAGE, catalogues);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
}
