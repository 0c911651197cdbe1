/* Chooses the EDS and the profile for an identity. */
#include "core/dictionary/library-private.h"

#include <string.h>

#define BASE_PROFILE "cia301"
#define PROFILE_NUMBER_BITS 0xFFFF
#define MAJOR_REVISION_SHIFT 16

/* What speaks for an EDS, the weightiest first. */
typedef enum {
    MERIT_PROFILE,
    MERIT_PRODUCT,
    MERIT_USERS,
    MERIT_NAME,
    MERIT_MAJOR_REVISION,
    MERIT_NOT_NEWER, /* a newer EDS may have objects that the device lacks */
    MERIT_CLOSE_REVISION,
    MERIT_DEVICE_TYPE,
    MERIT_MAIN_VARIANT,
    N_MERITS,
} Merit;

NtProfile *nt_library_match_profile(NtLibrary *self, const NtIdentity *identity,
                                    const char *product_name)
{
    NtProfile *best = NULL;
    guint best_score = 0;

    for (GTreeNode *node = g_tree_node_first(self->profile_files); node != NULL;
         node = g_tree_node_next(node)) {
        NtLibraryFile *file = g_tree_node_value(node);
        NtProfile *profile = nt_library_get_profile(self, file);
        guint fit = profile != NULL ? nt_profile_match(profile, identity, product_name) : 0;
        guint score = fit > 0 ? fit * 2 + file->is_users : 0;

        if (score > best_score) {
            best = profile;
            best_score = score;
        }
    }
    return best;
}

static NtProfile *find_profile(NtLibrary *self, const char *name)
{
    NtLibraryFile *file = nt_library_find_file(self->profile_files, name);
    return file != NULL ? nt_library_get_profile(self, file) : NULL;
}

NtProfile *nt_library_choose_profile(NtLibrary *self, const NtIdentity *identity,
                                     const char *product_name)
{
    NtProfile *profile = nt_library_match_profile(self, identity, product_name);

    if (profile == NULL && (identity->known & NT_IDENTITY_DEVICE_TYPE) != 0) {
        g_autofree char *name =
            g_strdup_printf("cia%u", identity->device_type & PROFILE_NUMBER_BITS);
        profile = find_profile(self, name);
    }
    return profile != NULL ? profile : find_profile(self, BASE_PROFILE);
}

static gboolean both_know(const NtIdentity *a, const NtIdentity *b, NtIdentityField field)
{
    return (a->known & b->known & field) != 0;
}

static gboolean same_name(const NtIdentity *a, const NtIdentity *b)
{
    g_autofree char *first = g_strstrip(g_strdup(a->name));
    g_autofree char *second = g_strstrip(g_strdup(b->name));

    return *first != '\0' && g_ascii_strcasecmp(first, second) == 0;
}

/* Returns whether the EDS may be the device's at all. `profile` is the device's, or NULL. */
static gboolean judge(const NtDatasheet *datasheet, const NtIdentity *device,
                      const NtProfile *profile, guint32 merits[N_MERITS])
{
    const NtIdentity *own =
        &nt_dictionary_get_info(nt_datasheet_get_dictionary(datasheet))->identity;
    const NtProfile *own_profile = nt_datasheet_get_profile(datasheet);
    gboolean has_products = both_know(own, device, NT_IDENTITY_PRODUCT) && device->product != 0;
    guint32 device_vendor = (device->known & NT_IDENTITY_VENDOR) != 0 ? device->vendor : 0;

    merits[MERIT_PROFILE] = own_profile == profile;
    merits[MERIT_PRODUCT] = has_products && own->product == device->product;
    merits[MERIT_USERS] = nt_datasheet_get_path(datasheet) != NULL;
    merits[MERIT_NAME] = same_name(own, device);
    merits[MERIT_DEVICE_TYPE] =
        both_know(own, device, NT_IDENTITY_DEVICE_TYPE) && own->device_type == device->device_type;
    merits[MERIT_MAIN_VARIANT] =
        g_ascii_strcasecmp(nt_datasheet_get_name(datasheet), nt_profile_get_name(own_profile)) == 0;

    if (both_know(own, device, NT_IDENTITY_REVISION)) {
        guint32 distance =
            MAX(own->revision, device->revision) - MIN(own->revision, device->revision);
        merits[MERIT_MAJOR_REVISION] =
            (own->revision ^ device->revision) >> MAJOR_REVISION_SHIFT == 0;
        merits[MERIT_NOT_NEWER] = own->revision <= device->revision;
        merits[MERIT_CLOSE_REVISION] = G_MAXUINT32 - distance;
    }

    if (merits[MERIT_PROFILE])
        return TRUE;
    if (own->vendor != device_vendor)
        return FALSE;
    /* Product codes without a vendor are anybody's. */
    if (has_products && own->vendor == 0)
        return merits[MERIT_PRODUCT] && (merits[MERIT_NAME] || merits[MERIT_DEVICE_TYPE]);
    return has_products ? merits[MERIT_PRODUCT] : merits[MERIT_NAME];
}

static gboolean is_better(const guint32 a[N_MERITS], const guint32 b[N_MERITS])
{
    guint i = 0;

    while (i + 1 < N_MERITS && a[i] == b[i])
        i++;
    return a[i] > b[i];
}

NtDatasheet *nt_library_match(NtLibrary *self, const NtIdentity *identity)
{
    g_autoptr(GRecMutexLocker) locker = nt_library_enter(self);
    const NtProfile *profile = nt_library_match_profile(self, identity, NULL);
    NtDatasheet *best = NULL;
    guint32 best_merits[N_MERITS] = {0};

    for (GTreeNode *node = g_tree_node_first(self->eds_files); node != NULL;
         node = g_tree_node_next(node)) {
        NtLibraryFile *file = g_tree_node_value(node);
        NtDatasheet *datasheet =
            nt_library_file_is_device(file) ? nt_library_get_datasheet(self, file) : NULL;
        guint32 merits[N_MERITS] = {0};

        if (datasheet != NULL && judge(datasheet, identity, profile, merits) &&
            (best == NULL || is_better(merits, best_merits))) {
            best = datasheet;
            memcpy(best_merits, merits, sizeof merits);
        }
    }
    return best != NULL ? nt_datasheet_ref(best) : NULL;
}

NtDatasheet *nt_library_match_variant(NtLibrary *self, const NtDatasheet *datasheet, gint64 value)
{
    g_autoptr(GRecMutexLocker) locker = nt_library_enter(self);
    NtProfile *profile = nt_datasheet_get_profile(datasheet);
    const char *name = nt_profile_get_variant(profile, value);
    NtLibraryFile *file = name != NULL ? nt_library_find_file(self->eds_files, name) : NULL;
    NtDatasheet *variant = file != NULL ? nt_library_get_datasheet(self, file) : NULL;

    if (variant == NULL)
        return NULL;
    if (nt_datasheet_get_profile(variant) == profile)
        return nt_datasheet_ref(variant);

    /* Several profiles may share the EDS of a variant. */
    return nt_datasheet_new(nt_datasheet_get_name(variant), nt_datasheet_get_path(variant),
                            nt_datasheet_get_eds(variant), profile);
}

NtDatasheet *nt_library_get_generic(NtLibrary *self, const NtIdentity *identity)
{
    g_autoptr(GRecMutexLocker) locker = nt_library_enter(self);
    NtDatasheet *generic =
        nt_library_get_datasheet(self, nt_library_find_file(self->eds_files, NT_GENERIC_NAME));

    if (identity == NULL)
        return nt_datasheet_ref(generic);
    return nt_datasheet_new(NT_GENERIC_NAME, NULL, nt_datasheet_get_eds(generic),
                            nt_library_choose_profile(self, identity, NULL));
}
