#include "core/dictionary/profile-private.h"

#include "core/base/error.h"
#include "core/base/input-limits.h"

#include <fnmatch.h>
#include <glib/gi18n-lib.h>
#include <string.h>

#define FORMAT 1
#define BASE_PROFILE "cia301"
#define VARIANT_PREFIX "Eds."
#define STORE_TIMEOUT_DEFAULT_MS 5000
#define BOOT_TIME_DEFAULT_MS 2000
#define TIME_MAX_MS 600000
/* A product code outweighs any name. */
#define PRODUCT_SCORE 100000

static gboolean check_format(const NtProfile *self, GError **error)
{
    gint64 format = 0;

    if (nt_profile_get_string(self, "Profile", "Format") == NULL) {
        g_set_error_literal(error, NT_ERROR, NT_ERROR_WRONG_KIND,
                            _("This is not a device profile: it has no [Profile] section with "
                              "Format=1"));
        return FALSE;
    }
    if (!nt_profile_get_int(self, "Profile", "Format", &format, error))
        return FALSE;
    if (format != FORMAT) {
        g_set_error(error, NT_ERROR, NT_ERROR_WRONG_KIND,
                    _("The profile has format %s, but this version of Nodetune reads format %d"),
                    nt_profile_get_string(self, "Profile", "Format"), FORMAT);
        return FALSE;
    }
    return TRUE;
}

static gboolean find_parent(NtProfile *self, NtProfileLookup lookup, gpointer data, GError **error)
{
    const char *name = nt_profile_get_string(self, "Profile", "Extends");

    if (name == NULL || *name == '\0') {
        if (g_ascii_strcasecmp(self->name, BASE_PROFILE) == 0)
            return TRUE;
        name = BASE_PROFILE;
    }
    self->parent = lookup(name, data, error);
    if (self->parent == NULL)
        return nt_profile_locate_error(error, "Profile", "Extends");

    guint depth = 0;
    for (const NtProfile *at = self->parent; at != NULL; at = at->parent)
        depth++;
    if (depth > NT_LIMIT_PROFILE_DEPTH) {
        g_set_error(error, NT_ERROR, NT_ERROR_TOO_LARGE,
                    _("The chain of profiles is longer than the limit of %d"),
                    NT_LIMIT_PROFILE_DEPTH);
        return nt_profile_locate_error(error, "Profile", "Extends");
    }
    return TRUE;
}

/* A misspelt key would otherwise be a setting that silently does nothing. */
gboolean nt_profile_check_keys(const NtProfile *self, const char *section, const char *const *known,
                               GError **error)
{
    g_auto(GStrv) keys = nt_profile_list_keys(self, section);

    for (guint i = 0; keys[i] != NULL; i++) {
        guint k = 0;
        while (known[k] != NULL && g_ascii_strcasecmp(keys[i], known[k]) != 0)
            k++;
        if (known[k] == NULL) {
            nt_profile_refuse_key(error);
            return nt_profile_locate_error(error, section, keys[i]);
        }
    }
    return TRUE;
}

static gboolean read_numbers(const NtProfile *self, const char *key, GArray *numbers,
                             GError **error)
{
    g_auto(GStrv) items = nt_profile_get_list(self, "Identity", key);

    for (guint i = 0; items[i] != NULL; i++) {
        gint64 number = 0;

        if (!nt_profile_number_parse(items[i], &number, error))
            return nt_profile_locate_error(error, "Identity", key);
        g_array_append_val(numbers, number);
    }
    return TRUE;
}

static gboolean read_identity(NtProfile *self, GError **error)
{
    static const char *const keys[] = {"Vendor",      "Products",     "DeviceTypes",
                                       "DeviceNames", "ProductNames", NULL};
    gint64 vendor = 0;

    return read_numbers(self, "Products", self->products, error) &&
           read_numbers(self, "DeviceTypes", self->device_types, error) &&
           nt_profile_check_keys(self, "Identity", keys, error) &&
           nt_profile_get_int(self, "Identity", "Vendor", &vendor, error);
}

static gboolean read_variants(NtProfile *self, GError **error)
{
    g_auto(GStrv) keys = nt_profile_list_keys(self, "Variants");

    for (guint i = 0; keys[i] != NULL; i++) {
        const char *number = nt_profile_strip_prefix(keys[i], VARIANT_PREFIX);
        gint64 value = 0;
        gboolean valid = FALSE;

        if (number != NULL)
            valid = nt_profile_number_parse(number, &value, error);
        else if (g_ascii_strcasecmp(keys[i], "Object") == 0)
            valid = nt_address_parse(nt_profile_get_string(self, "Variants", "Object"),
                                     &self->variant_object, error);
        else
            nt_profile_refuse_key(error);
        if (!valid)
            return nt_profile_locate_error(error, "Variants", keys[i]);
    }
    return TRUE;
}

static gboolean read_time(const NtProfile *self, const char *key, guint *ms, GError **error)
{
    gint64 number = *ms;

    if (!nt_profile_get_int(self, "Timing", key, &number, error))
        return FALSE;
    if (number < 0 || number > TIME_MAX_MS) {
        g_set_error(error, NT_ERROR, NT_ERROR_RANGE, _("Write milliseconds from 0 to %d"),
                    TIME_MAX_MS);
        return nt_profile_locate_error(error, "Timing", key);
    }
    *ms = (guint)number;
    return TRUE;
}

static gboolean read_timing(NtProfile *self, GError **error)
{
    static const char *const keys[] = {"RequestGap", "StoreTimeout",  "BootTime",
                                       "StoreState", "RestoreResets", NULL};
    const char *state = nt_profile_get_string(self, "Timing", "StoreState");
    NtTiming *timing = &self->timing;

    timing->store_timeout_ms = STORE_TIMEOUT_DEFAULT_MS;
    timing->boot_time_ms = BOOT_TIME_DEFAULT_MS;
    timing->store_needs_pre_operational =
        state != NULL && g_ascii_strcasecmp(state, "pre-operational") == 0;
    if (state != NULL && !timing->store_needs_pre_operational &&
        g_ascii_strcasecmp(state, "any") != 0) {
        g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX, _("“%s” is neither any nor pre-operational"),
                    state);
        return nt_profile_locate_error(error, "Timing", "StoreState");
    }
    return nt_profile_check_keys(self, "Timing", keys, error) &&
           read_time(self, "RequestGap", &timing->request_gap_ms, error) &&
           read_time(self, "StoreTimeout", &timing->store_timeout_ms, error) &&
           read_time(self, "BootTime", &timing->boot_time_ms, error) &&
           nt_profile_get_boolean(self, "Timing", "RestoreResets", &timing->restore_resets, error);
}

/* Inherited rules are read anew, so that they see this profile's changes to [Values] sections. */
static gboolean read_rules(NtProfile *self, const NtProfile *from, GError **error)
{
    if (from->parent != NULL && !read_rules(self, from->parent, error))
        return FALSE;

    for (guint i = 0; i < from->sections->len; i++) {
        const NtProfileSection *section = from->sections->pdata[i];
        const char *objects = nt_profile_strip_kind(section->name, "Object");
        const char *codes = nt_profile_strip_kind(section->name, "Emcy");

        if ((objects != NULL && !nt_profile_add_object_rule(self, section, objects, error)) ||
            (codes != NULL && !nt_profile_add_emcy_rule(self, section, codes, error)))
            return FALSE;
    }
    return TRUE;
}

NtProfile *nt_profile_new(const char *name, GBytes *bytes, NtProfileLookup lookup, gpointer data,
                          GError **error)
{
    static const char *const keys[] = {"Format", "Title", "Extends", NULL};
    g_autoptr(NtProfile) self = g_atomic_rc_box_new0(NtProfile);

    self->name = g_strdup(name);
    self->bytes = g_bytes_ref(bytes);
    self->products = g_array_new(FALSE, FALSE, sizeof(gint64));
    self->device_types = g_array_new(FALSE, FALSE, sizeof(gint64));
    self->leds = g_array_new(FALSE, FALSE, sizeof(NtLedInfo));
    self->led_rows = g_array_new(FALSE, FALSE, sizeof(NtLedRow));
    self->object_rules = g_ptr_array_new_with_free_func(nt_object_rule_free);
    self->emcy_rules = g_ptr_array_new_with_free_func(nt_emcy_rule_free);
    self->shared_choices = nt_profile_new_table(g_free, (GDestroyNotify)g_array_unref);

    if (!nt_profile_read_sections(self, bytes, error) || !check_format(self, error) ||
        !nt_profile_check_keys(self, "Profile", keys, error) ||
        !find_parent(self, lookup, data, error) || !read_identity(self, error) ||
        !read_variants(self, error) || !read_timing(self, error) ||
        !read_rules(self, self, error) || !nt_profile_read_leds(self, error))
        return NULL;
    return g_steal_pointer(&self);
}

NtProfile *nt_profile_ref(NtProfile *self)
{
    return g_atomic_rc_box_acquire(self);
}

static void clear_profile(gpointer data)
{
    NtProfile *self = data;

    g_ptr_array_unref(self->object_rules);
    g_ptr_array_unref(self->emcy_rules);
    g_hash_table_unref(self->shared_choices);
    g_array_unref(self->products);
    g_array_unref(self->device_types);
    g_array_unref(self->leds);
    g_array_unref(self->led_rows);
    g_hash_table_unref(self->sections_by_name);
    g_ptr_array_unref(self->sections);
    g_clear_pointer(&self->parent, nt_profile_unref);
    g_bytes_unref(self->bytes);
    g_free(self->name);
}

void nt_profile_unref(NtProfile *self)
{
    g_atomic_rc_box_release_full(self, clear_profile);
}

const char *nt_profile_get_name(const NtProfile *self)
{
    return self->name;
}

GBytes *nt_profile_get_bytes(const NtProfile *self)
{
    return self->bytes;
}

NtProfile *nt_profile_get_parent(const NtProfile *self)
{
    return self->parent;
}

const char *nt_profile_get_title(const NtProfile *self)
{
    const char *title = nt_profile_get_text(self, "Profile", "Title");
    return title != NULL && *title != '\0' ? title : self->name;
}

gboolean nt_profile_is_a(const NtProfile *self, const char *name)
{
    while (self != NULL && g_ascii_strcasecmp(self->name, name) != 0)
        self = self->parent;
    return self != NULL;
}

/* Gives the length of the longest pattern that fits: 0 where none does, and -1 where there is no
 * name or no pattern. */
static int match_name(const NtProfile *self, const char *key, const char *name)
{
    g_auto(GStrv) patterns = nt_profile_get_list(self, "Identity", key);
    g_autofree char *trimmed = g_strstrip(g_strdup(name != NULL ? name : ""));
    int longest = 0;

    if (*trimmed == '\0' || patterns[0] == NULL)
        return -1;
    for (guint i = 0; patterns[i] != NULL; i++) {
        if (fnmatch(patterns[i], trimmed, FNM_NOESCAPE | FNM_CASEFOLD) == 0)
            longest = MAX(longest, (int)MIN(strlen(patterns[i]), NT_LIMIT_EDS_NAME));
    }
    return longest;
}

static gboolean has_number(const GArray *numbers, guint32 number)
{
    for (guint i = 0; i < numbers->len; i++) {
        if (g_array_index(numbers, gint64, i) == number)
            return TRUE;
    }
    return FALSE;
}

guint nt_profile_match(const NtProfile *self, const NtIdentity *identity, const char *product_name)
{
    gint64 vendor = -1;
    int by_device_name = match_name(self, "DeviceNames", identity->name);
    int by_product_name = MAX(match_name(self, "ProductNames", product_name), 0);
    gboolean has_vendor = (identity->known & NT_IDENTITY_VENDOR) != 0;
    gboolean has_product = (identity->known & NT_IDENTITY_PRODUCT) != 0;
    gboolean same_product = has_product && has_number(self->products, identity->product);

    nt_profile_get_int(self, "Identity", "Vendor", &vendor, NULL);
    if (vendor < 0 || (has_vendor ? identity->vendor != vendor : by_product_name == 0))
        return 0;
    if (by_device_name == 0 && by_product_name == 0)
        return 0;
    if (identity->known & NT_IDENTITY_DEVICE_TYPE && self->device_types->len > 0 &&
        !has_number(self->device_types, identity->device_type))
        return 0;
    if (has_product && identity->product != 0 && self->products->len > 0 && !same_product)
        return 0;
    return (same_product ? PRODUCT_SCORE : 0) + MAX(by_device_name, 0) + by_product_name;
}

NtAddress nt_profile_get_variant_object(const NtProfile *self)
{
    return self->variant_object;
}

const char *nt_profile_get_variant(const NtProfile *self, gint64 value)
{
    g_auto(GStrv) keys = nt_profile_list_keys(self, "Variants");

    for (guint i = 0; keys[i] != NULL; i++) {
        const char *text = nt_profile_strip_prefix(keys[i], VARIANT_PREFIX);
        gint64 number = 0;
        if (text != NULL && nt_profile_number_parse(text, &number, NULL) && number == value)
            return nt_profile_get_string(self, "Variants", keys[i]);
    }
    return NULL;
}

const NtTiming *nt_profile_get_timing(const NtProfile *self)
{
    return &self->timing;
}
