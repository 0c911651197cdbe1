#include "core/base/path.h"

#include "core/base/text.h"

char *nt_path_dup_shown_name(const char *path)
{
    g_autofree char *name = g_path_get_basename(path);

    return nt_text_sanitize(name, -1);
}
