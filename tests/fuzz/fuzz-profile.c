/* Profiles: read, and bound to the dictionary that they fit best. */
#include "fuzz/fuzz.h"

static const char *const devices[] = {
    "tuning/data/three-tables.eds", "ax031701", "chipf40", "dat7016", "mcan4sg", "mcb402",
};

static NtEds *choose_eds(const NtProfile *profile)
{
    static NtDatasheet *datasheets[G_N_ELEMENTS(devices)];
    gsize chosen = 0;

    for (gsize i = 0; i < G_N_ELEMENTS(devices); i++) {
        if (datasheets[i] == NULL)
            datasheets[i] = nt_fuzz_load(devices[i]);

        const NtDeviceInfo *info =
            nt_dictionary_get_info(nt_datasheet_get_dictionary(datasheets[i]));
        if (nt_profile_match(profile, &info->identity, info->product_name) > 0)
            chosen = i;
    }
    return nt_datasheet_get_eds(datasheets[chosen]);
}

static void describe_faults(const NtProfile *profile)
{
    static const guint16 codes[] = {0x0000, 0x1000, 0x5010, 0x5030, 0x6100, 0x8130, 0xF001, 0xFF00};
    static const guint8 maker[] = {0x01, 0x40, 0xFF, 0x00, 0x12};

    for (gsize i = 0; i < G_N_ELEMENTS(codes); i++) {
        gsize size = sizeof maker - i % 2 * 3;

        nt_fuzz_take_text(nt_profile_describe_emcy(profile, codes[i], maker, size, NULL));
        nt_fuzz_take_text(nt_profile_describe_error_field(profile, 0x40010000U | codes[i], NULL));
        nt_profile_get_emcy_channel(profile, codes[i], maker, size);
    }
}

int LLVMFuzzerTestOneInput(const guint8 *data, gsize size)
{
    g_autoptr(GBytes) bytes = g_bytes_new(data, size);
    g_autoptr(GError) error = NULL;
    g_autoptr(NtProfile) profile =
        nt_library_parse_profile(nt_fuzz_get_library(), "input", bytes, &error);

    nt_fuzz_check_error(error);
    if (profile == NULL)
        return 0;

    g_autoptr(NtDatasheet) datasheet =
        nt_datasheet_new("input", NULL, choose_eds(profile), profile);
    nt_fuzz_check_text(nt_profile_get_title(profile));
    nt_fuzz_check_text(nt_profile_get_variant(profile, 1));
    describe_faults(profile);
    nt_fuzz_use_datasheet(datasheet);
    return 0;
}
