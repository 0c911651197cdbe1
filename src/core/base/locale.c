#include "core/base/locale.h"

#include "core/base/locale-folders.h"

#include <libintl.h>
#include <string.h>

#define DIGITS "0123456789"
#define NUMBER_MARK '#'

static gboolean translates_names;

static const struct {
    const char *built;     /* from the top of a build folder */
    const char *installed; /* from the prefix, unless it was configured outside it */
} folders[] = {
    [NT_LOCALE_MESSAGES] = {"po", NT_LOCALEDIR},
    [NT_LOCALE_HELP] = {"help", NT_DATADIR "/help"},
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
    setlocale(LC_NUMERIC, "C");
    bindtextdomain(GETTEXT_PACKAGE, catalogues);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);

    /* Only a catalogue has a header. GLib also decides at its first look-up whether it will ever
     * translate, so that one must not be in a plain scope. */
    translates_names = *g_dgettext(GETTEXT_PACKAGE, "") != '\0';
}

void nt_locale_keep_names(void)
{
    translates_names = FALSE;
}

gboolean nt_locale_translates_names(void)
{
    return translates_names;
}

const char *nt_locale_translate_name(const char *name)
{
    return translates_names && *name != '\0' ? g_dgettext(GETTEXT_PACKAGE, name) : name;
}

/* "Table 2 X10" gives "Table # X#". */
static char *mark_numbers(const char *name)
{
    GString *pattern = g_string_new(NULL);

    for (const char *at = name; *at != '\0'; at += MAX(1, strspn(at, DIGITS)))
        g_string_append_c(pattern, g_ascii_isdigit(*at) ? NUMBER_MARK : *at);
    return g_string_free(pattern, FALSE);
}

/* The reverse, with the numbers of `name` in their order. */
static char *fill_in_numbers(const char *pattern, const char *name)
{
    GString *text = g_string_new(NULL);

    for (const char *at = pattern; *at != '\0'; at++) {
        if (*at != NUMBER_MARK) {
            g_string_append_c(text, *at);
            continue;
        }
        name += strcspn(name, DIGITS);
        g_string_append_len(text, name, (gssize)strspn(name, DIGITS));
        name += strspn(name, DIGITS);
    }
    return g_string_free(text, FALSE);
}

char *nt_locale_translate_object_name(const char *name)
{
    if (!translates_names || strchr(name, NUMBER_MARK) != NULL)
        return g_strdup(name);

    g_autofree char *pattern = mark_numbers(name);
    return fill_in_numbers(g_dpgettext2(GETTEXT_PACKAGE, "object name", pattern), name);
}

NtPlainScope nt_locale_enter_plain(void)
{
    /* The C library has this locale built in, so that making it costs nothing. */
    return uselocale(newlocale(LC_ALL_MASK, "C", NULL));
}

void nt_locale_leave_plain(NtPlainScope scope)
{
    freelocale(uselocale(scope));
}
