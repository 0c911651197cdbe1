#include "limits/hostile.h"

#include "support/test.h"

#define HOSTILE_TEXT NT_TEST_HOSTILE_START "\033[2J\xC2\x9B\xE2\x80\xAE\",\a"

static const char *write_changed(const char *device, const char *extension, const char *keys,
                                 const char *tail)
{
    g_autofree char *source = g_strconcat(nt_test_source_path("eds"), "/", device, extension, NULL);
    g_autofree char *name = g_strconcat(NT_TEST_HOSTILE_NAME, extension, NULL);
    g_autoptr(GRegex) regex = g_regex_new(keys, G_REGEX_MULTILINE, 0, NULL);
    g_autofree char *text = NULL;

    ck_assert(g_file_get_contents(source, &text, NULL, NULL));
    g_autofree char *changed = g_regex_replace(regex, text, -1, 0, "\\0" HOSTILE_TEXT, 0, NULL);
    g_autofree char *whole = g_strconcat(changed, tail, NULL);
    return nt_test_write_file(name, whole);
}

const char *nt_test_write_hostile_device(const char *device)
{
    write_changed(device, ".profile",
                  "^(Title|Label|Note|Hazard|Text|Unit|Value\\.\\w+|Bit\\.\\w+)=(?=\\S)",
                  "\n[Identity]\nDeviceNames=*\n");
    return write_changed(device, ".eds", "^(ParameterName|VendorName|ProductName|Description)=",
                         "\n[1008]\nDataType=9\nAccessType=const\nDefaultValue=" HOSTILE_TEXT "\n");
}
