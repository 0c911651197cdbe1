#include "core/config/identity.h"

#include "core/base/error.h"
#include "core/config/objects.h"

#include <glib/gi18n-lib.h>

/* The part of 1000h that gives the device profile. The rest may change with the settings. */
#define PROFILE_NUMBER_MASK 0xFFFF

gboolean nt_identity_is_same_device(const NtIdentity *a, const NtIdentity *b)
{
    guint fields = NT_IDENTITY_VENDOR | NT_IDENTITY_PRODUCT | NT_IDENTITY_SERIAL;
    guint both = a->known & b->known;

    return (a->known & fields) == (b->known & fields) &&
           (!(both & NT_IDENTITY_VENDOR) || a->vendor == b->vendor) &&
           (!(both & NT_IDENTITY_PRODUCT) || a->product == b->product) &&
           (!(both & NT_IDENTITY_SERIAL) || a->serial == b->serial) &&
           (!(both & NT_IDENTITY_DEVICE_TYPE) ||
            ((a->device_type ^ b->device_type) & PROFILE_NUMBER_MASK) == 0) &&
           (!a->name[0] || !b->name[0] || strcmp(a->name, b->name) == 0);
}

/* Files write 0 where their author did not know, and some have another number in the object than in
 * [DeviceInfo]. */
static gboolean contradicts(NtDatasheet *datasheet, NtAddress address, guint32 stated,
                            guint32 reported)
{
    const NtValueSource *values = nt_datasheet_get_values(datasheet);
    const NtValue *in_object = values->get(values->data, address);

    return stated != 0 && stated != reported &&
           (!in_object || (guint32)nt_value_get_int(in_object) != reported);
}

static gboolean fits(const NtIdentity *device, NtDatasheet *datasheet)
{
    const NtDeviceInfo *info = nt_dictionary_get_info(nt_datasheet_get_dictionary(datasheet));
    const NtIdentity *file = &info->identity;
    NtProfile *profile = nt_datasheet_get_profile(datasheet);

    /* A profile that knows the file also knows which product codes and names are one product. */
    if (nt_profile_match(profile, file, info->product_name) > 0)
        return nt_profile_match(profile, device, NULL) > 0;
    if (!(device->known & NT_IDENTITY_VENDOR) &&
        nt_dictionary_find(nt_datasheet_get_dictionary(datasheet), NT_VENDOR_ADDRESS) &&
        file->vendor != 0)
        return FALSE;

    guint both = file->known & device->known;
    guint32 profile_number = file->device_type & PROFILE_NUMBER_MASK;
    return !(both & NT_IDENTITY_VENDOR &&
             contradicts(datasheet, NT_VENDOR_ADDRESS, file->vendor, device->vendor)) &&
           !(both & NT_IDENTITY_PRODUCT &&
             contradicts(datasheet, NT_PRODUCT_ADDRESS, file->product, device->product)) &&
           !(both & NT_IDENTITY_DEVICE_TYPE && profile_number != 0 &&
             profile_number != (device->device_type & PROFILE_NUMBER_MASK));
}

static char *describe(const NtIdentity *identity, const char *name)
{
    if (*name)
        return g_strdup_printf(_("%s (vendor 0x%X, product 0x%X)"), name, identity->vendor,
                               identity->product);
    return g_strdup_printf(_("vendor 0x%X, product 0x%X"), identity->vendor, identity->product);
}

gboolean nt_identity_check_product(const NtIdentity *device, guint8 node_id, NtDatasheet *datasheet,
                                   GError **error)
{
    if (fits(device, datasheet))
        return TRUE;

    const NtDeviceInfo *info = nt_dictionary_get_info(nt_datasheet_get_dictionary(datasheet));
    g_autofree char *wanted = describe(&info->identity, info->product_name);
    g_autofree char *found = describe(device, device->name);
    g_set_error(error, NT_ERROR, NT_ERROR_WRONG_KIND,
                _("Node %u is another product: it is %s, and the configuration is for %s. Check "
                  "the node ID and the file."),
                node_id, found, wanted);
    return FALSE;
}
