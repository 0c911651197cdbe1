#include "cli/command.h"
#include "cli/output.h"
#include "cli/rows.h"
#include "core/base/text.h"
#include "core/dictionary/library.h"

#include <glib/gi18n-lib.h>

static const NtColumn columns[] = {
    {.key = "path"},
    {.key = "line"},
    {.key = "severity"},
    {.key = "message"},
};

static gboolean run(const NtInvocation *invocation, GError **error)
{
    const char *file = invocation->arguments[0];
    g_autoptr(NtDatasheet) datasheet = nt_library_load(nt_library_get_default(), file, error);
    if (datasheet == NULL)
        return FALSE;

    g_autofree char *path = nt_text_sanitize(file, -1);
    g_autoptr(NtRows) rows = nt_rows_new(columns, G_N_ELEMENTS(columns));
    guint count = 0;
    const NtProblem *problems = nt_eds_get_problems(nt_datasheet_get_eds(datasheet), &count);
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

const NtCommand nt_check_command = {
    .name = "check",
    .usage = "FILE",
    .summary = N_("List the problems of an EDS or DCF"),
    .min_arguments = 1,
    .max_arguments = 1,
    .takes = NT_TAKES_JSON,
    .run = run,
};
