#include "cli/command.h"
#include "cli/output.h"
#include "cli/profile-check.h"
#include "cli/rows.h"
#include "core/base/locale.h"
#include "core/base/text.h"
#include "core/dictionary/library.h"

#include <glib/gi18n-lib.h>

static const NtColumn columns[] = {
    {.key = "path"},
    {.key = "line"},
    {.key = "severity"},
    {.key = "message"},
};

/* Returns whether none is an error. */
static gboolean print_problems(const NtInvocation *invocation, const NtProblem *problems,
                               guint count)
{
    g_autofree char *path = nt_text_sanitize(invocation->arguments[0], -1);
    g_autoptr(NtRows) rows = nt_rows_new(columns, G_N_ELEMENTS(columns));
    gboolean usable = TRUE;

    for (guint i = 0; i < count; i++) {
        const NtProblem *problem = &problems[i];
        /* Editors look for these words, so they are not translated. */
        const char *severity = problem->severity == NT_SEVERITY_ERROR ? "error" : "warning";

        usable &= problem->severity != NT_SEVERITY_ERROR;
        if (invocation->json) {
            nt_rows_add_text(rows, path);
            nt_rows_add_number(rows, problem->line, TRUE);
            nt_rows_add_text(rows, severity);
            nt_rows_add_text(rows, problem->message);
        } else {
            printf("%s:%u: %s: %s\n", path, problem->line, severity, problem->message);
        }
    }
    if (invocation->json)
        nt_rows_print(rows, TRUE);
    return usable;
}

static gboolean run(const NtInvocation *invocation, GError **error)
{
    /* The problems are results, and are put into words while the file is read. */
    G_GNUC_UNUSED g_auto(NtPlainScope) plain = nt_locale_enter_plain();
    const char *file = invocation->arguments[0];

    if (nt_is_profile_path(file)) {
        g_autoptr(GArray) found = nt_profile_check(file, error);

        return found != NULL &&
               print_problems(invocation, (const NtProblem *)(gconstpointer)found->data,
                              found->len);
    }

    g_autoptr(NtDatasheet) datasheet = nt_library_load(nt_library_get_default(), file, error);
    if (datasheet == NULL)
        return FALSE;

    guint count = 0;
    const NtProblem *problems = nt_eds_get_problems(nt_datasheet_get_eds(datasheet), &count);
    return print_problems(invocation, problems, count);
}

const NtCommand nt_check_command = {
    .name = "check",
    .usage = "FILE",
    .summary = N_("List the problems of an EDS, DCF or profile"),
    .min_arguments = 1,
    .max_arguments = 1,
    .takes = NT_TAKES_JSON,
    .run = run,
};
