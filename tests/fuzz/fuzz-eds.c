/* EDS and DCF files: read, used, saved with other values, and read again. */
#include "fuzz/fuzz.h"

#define NODE_ID 5
#define BIT_RATE 250000
/* Past this many entries a file is only read: implied ones would take all the time. */
#define MAX_USED_ENTRIES 1000

/* What a device may send, and what a careless writer would turn into keys and sections. */
static const char awkward_text[] = " a;b\r\nAccessType=ro\n[2FFF]\n\xE9\x1B ";

static NtValue *make_value(const NtEntry *entry, guint position)
{
    if (nt_data_type_is_number(entry->type))
        return nt_value_new_int(entry->type, entry->type == NT_BOOLEAN ? 1 : position % 100);
    if (entry->type == NT_VISIBLE_STRING || entry->type == NT_OCTET_STRING)
        return nt_value_new_from_bytes(entry->type, awkward_text, strlen(awkward_text));
    return NULL;
}

static NtValue *look_up(gpointer values, NtAddress address)
{
    return g_hash_table_lookup(values, GUINT_TO_POINTER(address));
}

static void check_saving(const NtEds *eds, NtEdsWriteMode mode)
{
    g_autoptr(GHashTable) values =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)nt_value_unref);
    guint n_entries = 0;
    const NtEntry *entries = nt_dictionary_get_entries(nt_eds_get_dictionary(eds), &n_entries);

    for (guint i = 0; i < n_entries; i++) {
        if (NT_ADDRESS_SUB(entries[i].address) != 0 ||
            entries[i].object->kind == NT_OBJECT_VARIABLE)
            g_hash_table_insert(values, GUINT_TO_POINTER(entries[i].address),
                                make_value(&entries[i], i));
    }

    g_autoptr(GBytes) saved =
        nt_eds_write(eds, &(NtValueSource){look_up, values}, NODE_ID, BIT_RATE, mode);
    g_autoptr(GError) error = NULL;
    g_autoptr(NtEds) again = nt_eds_new_from_bytes(saved, &error);
    guint n_again = 0;

    g_assert_no_error(error);
    nt_dictionary_get_entries(nt_eds_get_dictionary(again), &n_again);
    g_assert_cmpuint(n_again, ==, n_entries);
    for (const NtEntry *entry = entries; entry < entries + n_entries; entry++) {
        const NtEntry *twin = nt_dictionary_find(nt_eds_get_dictionary(again), entry->address);
        const NtValue *given = look_up(values, entry->address);

        g_assert_nonnull(twin);
        g_assert_cmpint(twin->access, ==, entry->access);
        g_autoptr(NtValue) value = nt_entry_resolve(twin, NODE_ID);
        if (given != NULL && !nt_value_equal(given, value))
            g_error(NT_ADDRESS_FORMAT " was not saved", NT_ADDRESS_ARGS(entry->address));
    }
}

int LLVMFuzzerTestOneInput(const guint8 *data, gsize size)
{
    g_autoptr(GBytes) bytes = g_bytes_new(data, size);
    g_autoptr(GError) error = NULL;
    g_autoptr(NtEds) eds = nt_eds_new_from_bytes(bytes, &error);
    guint count = 0;

    nt_fuzz_check_error(error);
    if (eds == NULL)
        return 0;

    const NtProblem *problems = nt_eds_get_problems(eds, &count);
    for (guint i = 0; i < count; i++)
        nt_fuzz_check_text(problems[i].message);
    nt_dictionary_get_entries(nt_eds_get_dictionary(eds), &count);
    if (count > MAX_USED_ENTRIES)
        return 0;

    g_autoptr(GBytes) unchanged = nt_eds_write(eds, NULL, 0, 0, NT_EDS_WRITE_CHANGES);
    g_assert_true(g_bytes_equal(unchanged, bytes));
    check_saving(eds, size % 2 == 0 ? NT_EDS_WRITE_CHANGES : NT_EDS_WRITE_ALL);

    g_autoptr(NtDatasheet) datasheet = nt_library_adopt(nt_fuzz_get_library(), "input", eds);
    nt_fuzz_use_datasheet(datasheet);
    return 0;
}
