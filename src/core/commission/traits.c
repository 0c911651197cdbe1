#include "core/commission/traits.h"

#include "core/base/error.h"
#include "core/dictionary/library.h"

#include <glib/gi18n-lib.h>

#define SECTION "LSS"
#define DEFAULT_SWITCH_DELAY_MS 500

static gboolean check_keys(const NtProfile *profile, GError **error)
{
    static const char *const known[] = {"globalonly",  "shortrequests", "restarts",
                                        "switchdelay", "note",          NULL};
    g_auto(GStrv) keys = nt_profile_list_keys(profile, SECTION);

    for (guint i = 0; keys[i] != NULL; i++) {
        g_autofree char *key = g_ascii_strdown(keys[i], -1);

        if (!g_strv_contains(known, key)) {
            g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX, _("[LSS] has no key called %s"), keys[i]);
            return FALSE;
        }
    }
    return TRUE;
}

static gboolean read_switch_delay(const NtProfile *profile, guint *delay_ms, GError **error)
{
    gint64 number = DEFAULT_SWITCH_DELAY_MS;

    if (!nt_profile_get_int(profile, SECTION, "SwitchDelay", &number, error))
        return FALSE;
    if (number < 0 || number > G_MAXUINT16) {
        g_set_error(error, NT_ERROR, NT_ERROR_RANGE,
                    _("[LSS] SwitchDelay: Write milliseconds from 0 to %d"), G_MAXUINT16);
        return FALSE;
    }
    *delay_ms = number;
    return TRUE;
}

gboolean nt_lss_traits_read(NtDatasheet *datasheet, NtLssTraits *traits, GError **error)
{
    g_autoptr(NtDatasheet) sheet = datasheet != NULL
                                       ? nt_datasheet_ref(datasheet)
                                       : nt_library_get_generic(nt_library_get_default(), NULL);
    const NtProfile *profile = nt_datasheet_get_profile(sheet);

    *traits = (NtLssTraits){
        .supported = g_str_equal(nt_datasheet_get_name(sheet), NT_GENERIC_NAME) ||
                     nt_dictionary_get_info(nt_datasheet_get_dictionary(sheet))->has_lss,
        .store_timeout_ms = nt_profile_get_timing(profile)->store_timeout_ms,
        .boot_time_ms = nt_profile_get_timing(profile)->boot_time_ms,
        .note = datasheet != NULL ? nt_profile_get_text(profile, SECTION, "Note") : NULL,
    };
    if (check_keys(profile, error) && read_switch_delay(profile, &traits->switch_delay_ms, error) &&
        nt_profile_get_boolean(profile, SECTION, "GlobalOnly", &traits->global_only, error) &&
        nt_profile_get_boolean(profile, SECTION, "ShortRequests", &traits->short_requests, error) &&
        nt_profile_get_boolean(profile, SECTION, "Restarts", &traits->restarts, error))
        return TRUE;

    g_prefix_error(error, "%s.profile: ", nt_profile_get_name(profile));
    return FALSE;
}
