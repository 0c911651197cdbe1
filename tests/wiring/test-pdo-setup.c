#include "core/wiring/pdo-review.h"
#include "support/test.h"

#include <math.h>

#define TABLE_1 0x30170010
#define SUPPLY 0x50200020

static NtConfig *open_defaults(void)
{
    g_autoptr(NtDatasheet) datasheet = nt_library_load(nt_library_get_default(), "ax031701", NULL);
    return nt_config_new_defaults(datasheet, 127);
}

static GArray *list_setups(NtConfig *config)
{
    NtValueSource values = nt_config_get_source(config);
    return nt_pdo_setups_list(nt_config_get_dictionary(config), &values);
}

/* The result stays until the next call. */
static const NtPdoSetup *tpdo(NtConfig *config, guint number)
{
    static NtPdoSetup setup;
    g_autoptr(GArray) setups = list_setups(config);

    setup = g_array_index(setups, NtPdoSetup, number - 1);
    return &setup;
}

static gboolean offers(const GArray *entries, guint32 entry)
{
    for (guint i = 0; i < entries->len; i++)
        if (g_array_index(entries, guint32, i) == entry)
            return TRUE;
    return FALSE;
}

NT_TEST(the_factory_pdos_are_those_of_the_manual)
{
    g_autoptr(NtConfig) config = open_defaults();
    g_autoptr(GArray) setups = list_setups(config);
    const NtPdoSetup *rpdo_1 = &g_array_index(setups, NtPdoSetup, 4);

    ck_assert_uint_eq(setups->len, 8);
    ck_assert_uint_eq(tpdo(config, 1)->cob_id, 0x400001FF);
    ck_assert_uint_eq(tpdo(config, 1)->event_timer_ms, 100);
    ck_assert_uint_eq(nt_pdo_setup_count_bits(tpdo(config, 1)), 32);
    ck_assert(!nt_pdo_setup_is_enabled(tpdo(config, 4)));
    ck_assert(rpdo_1->is_rpdo);
    ck_assert_uint_eq(rpdo_1->entries[3], 0x25000410);
}

NT_TEST(only_what_suits_the_direction_is_offered)
{
    g_autoptr(NtConfig) config = open_defaults();
    g_autoptr(GArray) sendable = nt_pdo_list_mappable(nt_config_get_dictionary(config), FALSE);
    g_autoptr(GArray) receivable = nt_pdo_list_mappable(nt_config_get_dictionary(config), TRUE);

    ck_assert(offers(sendable, TABLE_1));
    ck_assert(!offers(sendable, 0x71200110));
    ck_assert(offers(receivable, 0x25000110));
    ck_assert(!offers(receivable, TABLE_1));
}

static const struct {
    guint granularity;
    guint32 flag_entry;
} granularities[] = {{1, 0x20000001}, {8, 0x20000008}};

NT_TEST_EACH(a_flag_takes_a_bit_or_a_byte_by_the_granularity, granularities)
{
    g_autofree char *text =
        g_strdup_printf("[DeviceInfo]\nGranularity=%u\n[DummyUsage]\nDummy0005=1\n"
                        "[2000]\nDataType=1\nAccessType=rw\nPDOMapping=1\n",
                        granularities[_i].granularity);
    g_autoptr(NtEds) eds = nt_eds_load(nt_test_write_file("flag.eds", text), NULL);
    g_autoptr(GArray) entries = nt_pdo_list_mappable(nt_eds_get_dictionary(eds), TRUE);

    ck_assert_uint_eq(entries->len, 2);
    ck_assert(offers(entries, granularities[_i].flag_entry));
    ck_assert(offers(entries, 0x00050008));
}

NT_TEST(objects_are_added_moved_and_removed_without_leaving_changes_behind)
{
    g_autoptr(NtConfig) config = open_defaults();

    ck_assert(nt_pdo_setup_append(tpdo(config, 1), config, TABLE_1, NULL));
    ck_assert(nt_pdo_setup_move(tpdo(config, 1), config, 2, 0, NULL));
    ck_assert_uint_eq(tpdo(config, 1)->n_entries, 3);
    ck_assert_uint_eq(tpdo(config, 1)->entries[0], TABLE_1);
    ck_assert_uint_eq(tpdo(config, 1)->entries[2], 0x71000210);

    ck_assert(nt_pdo_setup_remove(tpdo(config, 1), config, 0, NULL));
    ck_assert(!nt_config_is_modified(config));
}

NT_TEST(a_mapping_past_64_bits_or_the_last_entry_is_refused)
{
    g_autoptr(NtConfig) config = open_defaults();
    g_autoptr(GError) too_long = NULL;
    g_autoptr(GError) too_many = NULL;

    ck_assert(!nt_pdo_setup_append(tpdo(config, 4), config, TABLE_1, &too_long));
    nt_assert_contains(too_long->message, "80 bits");

    for (int i = 0; i < 4; i++)
        ck_assert(nt_pdo_setup_append(tpdo(config, 2), config, 0x60200108, NULL));
    ck_assert(!nt_pdo_setup_append(tpdo(config, 2), config, SUPPLY, &too_many));
    nt_assert_contains(too_many->message, "room for 4");
}

NT_TEST(a_read_only_mapping_is_refused)
{
    const char *path = nt_test_write_file(
        "fixed.eds", "[1800sub1]\nDataType=7\nAccessType=rw\nDefaultValue=0x181\n"
                     "[1A00sub0]\nDataType=5\nAccessType=ro\nDefaultValue=4\n"
                     "[1A00sub1]\nDataType=7\nAccessType=ro\nDefaultValue=0x20000010\n");
    g_autoptr(NtDatasheet) datasheet = nt_library_load(nt_library_get_default(), path, NULL);
    g_autoptr(NtConfig) config = nt_config_new(datasheet, 1);
    g_autoptr(GError) error = NULL;

    ck_assert_uint_eq(tpdo(config, 1)->n_entries, 1);
    ck_assert(!nt_pdo_setup_remove(tpdo(config, 1), config, 0, &error));
    nt_assert_contains(error->message, "fixed");
}

static const struct {
    const char *text;
    guint32 cob_id; /* 0 where it is refused */
} identifiers[] = {
    {"190", 0x40000190}, {" 0x57F ", 0x4000057F},
    {"2aH", 0},          {"1ABCDEF", 0x61ABCDEF},
    {"601h", 0},         {"180", 0},
    {"fast", 0},         {"", 0},
};

NT_TEST_EACH(an_identifier_keeps_the_flags_and_avoids_what_cia_301_reserves, identifiers)
{
    g_autoptr(NtConfig) config = open_defaults();
    gboolean accepted =
        nt_pdo_setup_set_identifier(tpdo(config, 1), config, identifiers[_i].text, NULL);

    ck_assert_int_eq(accepted, identifiers[_i].cob_id != 0);
    ck_assert_uint_eq(tpdo(config, 1)->cob_id, accepted ? identifiers[_i].cob_id : 0x400001FF);
}

NT_TEST(the_load_follows_timer_inhibit_time_and_sync)
{
    NtPdoSetup setup = {.cob_id = 0x181,
                        .transmission = 254,
                        .event_timer_ms = 100,
                        .entries = {SUPPLY},
                        .n_entries = 1};

    ck_assert_uint_eq(nt_pdo_setup_estimate(&setup, 0).frame_bits, 55 + 40);
    ck_assert_double_eq(nt_pdo_setup_estimate(&setup, 0).steady_hz, 10);
    ck_assert(isinf(nt_pdo_setup_estimate(&setup, 0).most_hz));

    setup.inhibit_100us = 2000;
    ck_assert_double_eq(nt_pdo_setup_estimate(&setup, 0).steady_hz, 5);

    setup.transmission = 4;
    ck_assert_double_eq(nt_pdo_setup_estimate(&setup, 10).steady_hz, 25);
}

NT_TEST(a_second_sender_of_an_identifier_is_warned_of)
{
    g_autoptr(NtConfig) config = open_defaults();
    g_autoptr(NtMonitor) monitor = nt_monitor_new(NULL);
    nt_monitor_assign_datasheet(monitor, 5, nt_config_get_datasheet(config));
    nt_monitor_assign_datasheet(monitor, 127, nt_config_get_datasheet(config));
    g_autoptr(GArray) setups = list_setups(config);

    g_auto(GStrv) none = nt_pdo_setup_list_warnings(tpdo(config, 1), setups, monitor, 127);
    ck_assert_uint_eq(g_strv_length(none), 0);

    ck_assert(nt_pdo_setup_set_identifier(tpdo(config, 1), config, "185", NULL));
    g_auto(GStrv) clash = nt_pdo_setup_list_warnings(tpdo(config, 1), setups, monitor, 127);
    nt_assert_contains(clash[0], "Node 5 sends its TPDO 1");
}
