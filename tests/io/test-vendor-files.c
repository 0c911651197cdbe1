/* Our EDS files beside the vendors' own. docs/devices.md explains the differences. */
#include "config/device-bench.h"
#include "core/io/channels.h"

static const struct {
    const char *ours;
    const char *theirs;
    const char *profile;
    const char *differences;
} pairs[] = {
    {"chipf40-4", "eds/KITmedical__kacanopen__MM217_Y_4.eds", "chipf40", ""},
    {"chipf40-3301002", "eds/KITmedical__kacanopen__3301002_1.eds", "chipf40", ""},
    {"chipf40-v3", "eds/KITmedical__kacanopen__MM217_V3Y_0.eds", "chipf40-v3", ""},
    {"mcb402", "eds/ngblume__python-canopen-tests__CO4013A4.eds", "mcb402",
     /* The manual has both mappable. */
     "1001:00 mapping\n1002:00 mapping\n"
     /* The manual gives the RPDO five entries, and every mapping eight. */
     "1400:03 ours\n1400:04 ours\n1400:05 ours\n"
     "1600:02 ours\n1600:03 ours\n1600:04 ours\n1600:05 ours\n1600:06 ours\n1600:07 ours\n"
     "1600:08 ours\n"
     "1A00:05 ours\n1A00:06 ours\n1A00:07 ours\n1A00:08 ours\n"
     "1A01:05 ours\n1A01:06 ours\n1A01:07 ours\n1A01:08 ours\n"
     /* Unsigned in the manual. Within the vendor's limits, the bytes are the same. */
     "5401:01 type\n5401:02 type\n5401:03 type\n5401:04 type\n"
     /* The manual ends the identity at the revision. */
     "1018:04 theirs\n"},
};

static NtDatasheet *load(const char *file)
{
    g_autoptr(GError) error = NULL;
    NtDatasheet *datasheet = nt_library_load(nt_library_get_default(), file, &error);

    nt_assert_no_error(error);
    return datasheet;
}

static const char *find_difference(const NtEntry *ours, const NtEntry *theirs)
{
    if (theirs == NULL)
        return "ours";
    if (ours->type != theirs->type)
        return "type";
    if (ours->access != theirs->access)
        return "access";
    return ours->mappable != theirs->mappable ? "mapping" : NULL;
}

static char *list_differences(const NtDictionary *ours, const NtDictionary *theirs)
{
    GString *text = g_string_new(NULL);
    guint count = 0;
    const NtEntry *entries = nt_dictionary_get_entries(ours, &count);

    for (guint i = 0; i < count; i++) {
        NtAddress address = entries[i].address;
        const char *word = find_difference(&entries[i], nt_dictionary_find(theirs, address));

        if (word != NULL)
            g_string_append_printf(text, NT_ADDRESS_FORMAT " %s\n", NT_ADDRESS_ARGS(address), word);
    }
    entries = nt_dictionary_get_entries(theirs, &count);
    for (guint i = 0; i < count; i++) {
        if (nt_dictionary_find(ours, entries[i].address) == NULL)
            g_string_append_printf(text, NT_ADDRESS_FORMAT " theirs\n",
                                   NT_ADDRESS_ARGS(entries[i].address));
    }
    return g_string_free(text, FALSE);
}

NT_TEST_FULL(objects_types_and_access_differ_only_where_explained, G_N_ELEMENTS(pairs),
             nt_test_corpus_obstacle)
{
    g_autoptr(NtDatasheet) ours = load(pairs[_i].ours);
    g_autoptr(NtDatasheet) theirs = load(nt_test_corpus_path(pairs[_i].theirs));
    g_autofree char *differences =
        list_differences(nt_datasheet_get_dictionary(ours), nt_datasheet_get_dictionary(theirs));

    ck_assert_str_eq(differences, pairs[_i].differences);
}

NT_TEST_FULL(a_vendor_s_file_and_a_node_made_from_it_get_our_profile, G_N_ELEMENTS(pairs),
             nt_test_corpus_obstacle)
{
    const char *path = nt_test_corpus_path(pairs[_i].theirs);
    g_autofree char *device = g_strdup_printf("%s@9", path);
    g_autoptr(NtDatasheet) theirs = load(path);
    g_autoptr(NtDeviceBench) bench = nt_device_bench_new(device);
    g_autoptr(NtConfig) read = nt_device_bench_read(bench);
    g_autoptr(NtIo) io = nt_io_new(theirs, NULL);
    NtSimFault fault;

    ck_assert_str_eq(nt_profile_get_name(nt_datasheet_get_profile(theirs)), pairs[_i].profile);
    ck_assert_str_eq(nt_profile_get_name(nt_datasheet_get_profile(nt_config_get_datasheet(read))),
                     pairs[_i].profile);
    ck_assert(!nt_io_is_empty(io));
    /* A device that is known by its file alone has two. */
    ck_assert(nt_sim_device_get_fault(bench->device, 2, &fault));
}

static const char *const relatives[] = {
    "eds/kleini__ewa__CO4011A0.eds",
    "eds/ngblume__python-canopen-tests__CO4013A0.eds",
};

NT_TEST_FULL(another_chip_or_mode_of_that_vendor_gets_the_standard_profile, G_N_ELEMENTS(relatives),
             nt_test_corpus_obstacle)
{
    g_autoptr(NtDatasheet) datasheet = load(nt_test_corpus_path(relatives[_i]));

    ck_assert_str_eq(nt_profile_get_name(nt_datasheet_get_profile(datasheet)), "cia401");
}
