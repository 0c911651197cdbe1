#include "dictionary/eds-samples.h"

#include "support/test.h"

#include <string.h>

NtEds *sample_read_bytes(GBytes *bytes)
{
    g_autoptr(GError) error = NULL;
    NtEds *eds = nt_eds_new_from_bytes(bytes, &error);

    nt_assert_no_error(error);
    return eds;
}

NtEds *sample_read(const char *text)
{
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    return sample_read_bytes(bytes);
}

const NtEntry *sample_find(const NtEds *eds, guint16 index, guint8 sub)
{
    const NtEntry *entry = nt_dictionary_find(nt_eds_get_dictionary(eds), NT_ADDRESS(index, sub));

    ck_assert_msg(entry != NULL, "no entry %04X:%02X", index, sub);
    return entry;
}

const char *sample_show(const NtStated *stated)
{
    g_autoptr(NtValue) value = nt_stated_resolve(stated, 5);
    g_autofree char *text = nt_value_to_string(value);

    return value != NULL ? g_intern_string(text) : "absent";
}

const char *sample_problems(const NtEds *eds)
{
    g_autoptr(GString) text = g_string_new(NULL);
    guint count = 0;
    const NtProblem *problems = nt_eds_get_problems(eds, &count);

    for (guint i = 0; i < count; i++)
        g_string_append_printf(text, "%u: %s: %s\n", problems[i].line,
                               problems[i].severity == NT_SEVERITY_ERROR ? "error" : "warning",
                               problems[i].message);
    return g_intern_string(text->str);
}
