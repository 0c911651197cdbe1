#include "dictionary/eds-samples.h"
#include "support/test.h"

#include <string.h>

#define U16 "ParameterName=X\nDataType=6\nAccessType=rw\n"
#define U32 "ParameterName=X\nDataType=7\nAccessType=rw\n"
#define COMPACT "[2000]\nObjectType=8\n" U16 "CompactSubObj=3\n"

static NtValue *look_up(gpointer table, NtAddress address)
{
    return g_hash_table_lookup(table, GUINT_TO_POINTER(address));
}

static GHashTable *new_table(void)
{
    return g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)nt_value_unref);
}

/* Takes `value`. */
static GBytes *write_one(const NtEds *eds, NtAddress address, NtValue *value, guint8 node_id,
                         NtEdsWriteMode mode)
{
    g_autoptr(GHashTable) table = new_table();

    g_hash_table_insert(table, GUINT_TO_POINTER(address), value);
    return nt_eds_write(eds, &(NtValueSource){look_up, table}, node_id, 0, mode);
}

static void assert_text(GBytes *bytes, const char *expected)
{
    g_autofree char *text = g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    ck_assert_str_eq(text, expected);
}

static const struct {
    const char *before;
    guint8 sub;
    const char *typed;
    const char *after;
} edits[] = {
    {"[2000]\n" U16 "ParameterValue = 0x1 ; note\n;Tool=data\nOdd=1\n", 0, "10",
     "[2000]\n" U16 "ParameterValue = 0x000A ; note\n;Tool=data\nOdd=1\n"},
    {"[2000]\n" U16 "DefaultValue=1\n\n; next\n", 0, "2",
     "[2000]\n" U16 "DefaultValue=1\nParameterValue=2\n\n; next\n"},
    {"[2000]\n" U16 "DefaultValue=2\n", 0, "2", "[2000]\n" U16 "DefaultValue=2\n"},
    {"[2000]\n" U16 "ParameterValue=\n", 0, "2", "[2000]\n" U16 "ParameterValue=2\n"},
    {"[2000]\n" U16 "ParameterValue=-\n", 0, "2", "[2000]\n" U16 "ParameterValue=2\n"},
    {"[2000]\r\nDataType=3", 0, "-2", "[2000]\r\nDataType=3\r\nParameterValue=-2"},
    {"[2000]\rDataType=8\r\x1A", 0, "2,5", "[2000]\rDataType=8\rParameterValue=2.5\r\x1A"},
    {"[2000]\nDataType=10\nParameterValue=01 02\n", 0, "01 02",
     "[2000]\nDataType=10\nParameterValue=01 02\n"},
    {"[2000]\n" U32 "ParameterValue=0x180 + $NodeID\n", 0, "0x180",
     "[2000]\n" U32 "ParameterValue=0x180 + $NodeID\n"},
    {"[2000]\n" U32 "DefaultValue=$NODEID+0x180\n", 0, "0x80000180",
     "[2000]\n" U32 "DefaultValue=$NODEID+0x180\nParameterValue=$NODEID+0x80000180\n"},
    {"[2000]\n" U32 "ParameterValue=$NODEID+0x180\n", 0, "0x333",
     "[2000]\n" U32 "ParameterValue=0x00000333\n"},
    {COMPACT, 2, "7", COMPACT "\n[2000Value]\nNrOfEntries=1\n2=7\n"},
    {COMPACT "[2000Value]\nNrOfEntries=1\n1=5\n[X]\n", 3, "7",
     COMPACT "[2000Value]\nNrOfEntries=2\n1=5\n3=7\n[X]\n"},
    {COMPACT "[2000Value]\nNrOfEntries=0x1\n1=5\n", 1, "7",
     COMPACT "[2000Value]\nNrOfEntries=0x1\n1=7\n"},
};

NT_TEST_EACH(an_edit_changes_only_its_own_lines, edits)
{
    g_autoptr(NtEds) eds = sample_read(edits[_i].before);
    const NtEntry *entry = sample_find(eds, 0x2000, edits[_i].sub);
    NtValue *value = nt_value_parse(entry->type, edits[_i].typed, NULL);
    g_autoptr(GBytes) saved = write_one(eds, entry->address, value, 0, NT_EDS_WRITE_CHANGES);

    assert_text(saved, edits[_i].after);
}

static const struct {
    const char *charset;
    const char *bom;
} encodings[] = {
    {"UTF-8", ""}, {"UTF-8", "\uFEFF"},    {"WINDOWS-1252", ""},   {"CP850", ""},
    {"CP437", ""}, {"UTF-16LE", "\uFEFF"}, {"UTF-16BE", "\uFEFF"}, {"UTF-16LE", ""},
};

static GBytes *make_encoded(guint row, const char *value)
{
    g_autofree char *text = g_strconcat(encodings[row].bom,
                                        "[2000]\r\nParameterName=Gerät in °C\r\nDataType=5\r\n"
                                        "ParameterValue=",
                                        value, NULL);
    gsize size = 0;
    char *data = g_convert(text, -1, encodings[row].charset, "UTF-8", NULL, &size, NULL);

    return g_bytes_new_take(data, size);
}

NT_TEST_EACH(a_file_is_saved_in_its_own_encoding, encodings)
{
    g_autoptr(GBytes) before = make_encoded(_i, "1");
    g_autoptr(GBytes) after = make_encoded(_i, "22");
    g_autoptr(NtEds) eds = sample_read_bytes(before);
    g_autoptr(GBytes) saved = write_one(
        eds, NT_ADDRESS(0x2000, 0), nt_value_new_int(NT_UNSIGNED8, 22), 0, NT_EDS_WRITE_CHANGES);

    ck_assert_str_eq(sample_find(eds, 0x2000, 0)->name, "Gerät in °C");
    ck_assert(g_bytes_equal(saved, after));
}

NT_TEST(a_new_node_id_leaves_node_id_forms_as_written)
{
    g_autoptr(NtEds) eds = sample_read("[2000]\n" U32 "ParameterValue=0x80+$NodeID\n");
    g_autoptr(GBytes) saved = write_one(
        eds, NT_ADDRESS(0x2000, 0), nt_value_new_int(NT_UNSIGNED32, 0x89), 9, NT_EDS_WRITE_CHANGES);

    assert_text(saved,
                "[2000]\n" U32 "ParameterValue=0x80+$NodeID\n\n[DeviceComissioning]\nNodeID=9\n");
}

NT_TEST(commissioning_is_written_with_one_m_once_it_changes)
{
    static const char text[] = "[DeviceCommissioning]\nNodeID=0x05\nNodeName=Pump\n[2000]\n" U16;
    g_autoptr(NtEds) eds = sample_read(text);
    g_autoptr(GBytes) same = nt_eds_write(eds, NULL, 5, 0, NT_EDS_WRITE_CHANGES);
    g_autoptr(GBytes) changed = nt_eds_write(eds, NULL, 9, 250000, NT_EDS_WRITE_CHANGES);

    assert_text(same, text);
    assert_text(changed,
                "[DeviceComissioning]\nNodeID=9\nNodeName=Pump\nBaudrate=250\n[2000]\n" U16);
}

NT_TEST(a_dump_states_defaults_too_and_drops_what_was_not_read)
{
    g_autoptr(NtEds) eds =
        sample_read("[2000]\n" U16 "DefaultValue=1\n[2001]\n" U16 "ParameterValue=4\n");
    g_autoptr(GBytes) saved = write_one(eds, NT_ADDRESS(0x2000, 0),
                                        nt_value_new_int(NT_UNSIGNED16, 1), 0, NT_EDS_WRITE_ALL);

    assert_text(saved, "[2000]\n" U16 "DefaultValue=1\nParameterValue=1\n[2001]\n" U16
                       "ParameterValue=\n");
}

NT_TEST(an_implied_pdo_is_written_out_and_listed)
{
    g_autoptr(NtEds) eds = sample_read("[FileInfo]\n[DeviceInfo]\nCompactPDO=0x13\nNrOfTXPDO=2\n"
                                       "[MandatoryObjects]\n[OptionalObjects]\nSupportedObjects=1\n"
                                       "1=0x1017\n[1017]\n" U16);
    g_autoptr(GBytes) saved = write_one(
        eds, NT_ADDRESS(0x1801, 5), nt_value_new_int(NT_UNSIGNED16, 50), 0, NT_EDS_WRITE_CHANGES);
    g_autoptr(NtEds) again = sample_read_bytes(saved);
    guint counts[2];

    ck_assert_str_eq(sample_problems(again), "");
    ck_assert_str_eq(sample_show(&sample_find(again, 0x1801, 5)->configured), "50");
    ck_assert_str_eq(sample_show(&sample_find(again, 0x1801, 1)->default_value), "645");
    nt_dictionary_get_entries(nt_eds_get_dictionary(eds), &counts[0]);
    nt_dictionary_get_entries(nt_eds_get_dictionary(again), &counts[1]);
    ck_assert_uint_eq(counts[0], counts[1]);
}

static const char *const awkward_texts[] = {
    "x\r\n[2001]\nParameterValue=6", "\x1B[2J", "  padded  ", "\"quoted\"", "", "\xB5\xFF", "✓",
};

NT_TEST_EACH(text_from_a_device_adds_no_keys_and_loses_no_bytes, awkward_texts)
{
    g_autoptr(NtEds) eds = sample_read("; 20 \xB0"
                                       "C\n[2000]\nDataType=9\nDefaultValue=a\n[2001]\n" U16);
    g_autoptr(NtValue) value = nt_value_parse(NT_VISIBLE_STRING, awkward_texts[_i], NULL);
    g_autoptr(GBytes) saved =
        write_one(eds, NT_ADDRESS(0x2000, 0), nt_value_ref(value), 0, NT_EDS_WRITE_CHANGES);
    g_autoptr(NtEds) again = sample_read_bytes(saved);

    ck_assert(nt_value_equal(sample_find(again, 0x2000, 0)->configured.value, value));
    ck_assert_ptr_null(sample_find(again, 0x2001, 0)->configured.value);
    ck_assert_ptr_null(memchr(g_bytes_get_data(saved, NULL), '\x1B', g_bytes_get_size(saved)));

    g_autoptr(GBytes) plain =
        write_one(again, NT_ADDRESS(0x2000, 0), nt_value_parse(NT_VISIBLE_STRING, "b", NULL), 0,
                  NT_EDS_WRITE_CHANGES);
    assert_text(plain, "; 20 \xB0"
                       "C\n[2000]\nDataType=9\nDefaultValue=a\nParameterValue=b\n[2001]\n" U16);
}

NT_TEST(exact_bytes_give_way_to_a_later_edit_by_hand)
{
    g_autoptr(NtEds) eds =
        sample_read("[2000]\nDataType=9\nParameterValue=new\n;ExactBytes=6f6c640a\n");

    ck_assert_str_eq(sample_show(&sample_find(eds, 0x2000, 0)->configured), "new");
}

static NtValue *make_random(GRand *random, NtDataType type)
{
    guint8 data[8];

    for (guint i = 0; i < sizeof data; i++)
        data[i] = g_rand_int_range(random, 0, 256);
    return nt_value_new_from_bytes(type, data, sizeof data);
}

static void assert_keeps_values(const NtEds *eds, const char *name, GRand *random)
{
    g_autoptr(GHashTable) table = new_table();
    NtValueSource source = {look_up, table};
    guint count = 0;
    const NtEntry *entries = nt_dictionary_get_entries(nt_eds_get_dictionary(eds), &count);
    guint8 node_id = nt_dictionary_get_info(nt_eds_get_dictionary(eds))->node_id;

    for (guint i = 0; i < count; i++)
        g_hash_table_insert(table, GUINT_TO_POINTER(entries[i].address),
                            nt_entry_resolve(&entries[i], node_id));
    g_autoptr(GBytes) unedited = nt_eds_write(eds, &source, 0, 0, NT_EDS_WRITE_CHANGES);
    ck_assert_msg(g_bytes_equal(unedited, nt_eds_get_bytes(eds)), "%s changed", name);

    for (guint i = 0; i < count; i++)
        g_hash_table_insert(table, GUINT_TO_POINTER(entries[i].address),
                            make_random(random, entries[i].type));
    g_autoptr(GBytes) saved = nt_eds_write(eds, &source, 9, 125000, NT_EDS_WRITE_ALL);
    g_autoptr(NtEds) again = sample_read_bytes(saved);

    for (guint i = 0; i < count; i++) {
        const NtEntry *entry = nt_dictionary_find(nt_eds_get_dictionary(again), entries[i].address);
        g_autoptr(NtValue) value = entry != NULL ? nt_entry_resolve(entry, 9) : NULL;
        if (!nt_value_equal(value, look_up(table, entries[i].address)))
            ck_abort_msg("%s lost " NT_ADDRESS_FORMAT, name, NT_ADDRESS_ARGS(entries[i].address));
    }
}

NT_CORPUS_TEST(every_vendors_file_opens_and_keeps_any_values)
{
    g_autoptr(GDir) folder = g_dir_open(nt_test_corpus_path("eds"), 0, NULL);
    g_autoptr(GRand) random = g_rand_new_with_seed(306);
    guint n_files = 0;

    for (const char *name = NULL; (name = g_dir_read_name(folder)) != NULL; n_files++) {
        g_autofree char *path = g_build_filename(nt_test_corpus_path("eds"), name, NULL);
        g_autoptr(GError) error = NULL;
        g_autoptr(NtEds) eds = nt_eds_load(path, &error);

        nt_assert_no_error(error);
        ck_assert_msg(strstr(sample_problems(eds), ": error: ") == NULL, "%s has errors", name);
        assert_keeps_values(eds, name, random);
    }
    ck_assert_uint_ge(n_files, 62);
}

static const char *const odd_lines[] = {
    "ParameterValue:old\n",
    "ParameterValue=old\x1A\n",
    "ParameterValue=old\xEF\xBB\xBF\n",
};

static NtValue *give_value(gpointer value, NtAddress address)
{
    return value;
}

NT_TEST_EACH(text_is_saved_whole_in_a_line_with_a_colon_or_with_padding, odd_lines)
{
    g_autofree char *text =
        g_strconcat("[2000]\nDataType=9\nAccessType=rw\n", odd_lines[_i], "PDOMapping=0\n", NULL);
    g_autoptr(NtEds) eds = sample_read(text);
    g_autoptr(NtValue) value = nt_value_new_from_bytes(NT_VISIBLE_STRING, "a=b\n", strlen("a=b\n"));
    g_autoptr(GBytes) saved =
        nt_eds_write(eds, &(NtValueSource){give_value, value}, 0, 0, NT_EDS_WRITE_CHANGES);
    g_autoptr(NtEds) again = sample_read_bytes(saved);

    ck_assert(nt_value_equal(sample_find(again, 0x2000, 0)->configured.value, value));
}
